//! How an agent reads one instruction file: its text, its imports and its front matter.

use std::path::{Path, PathBuf};

use crate::base::paths;
use crate::base::text::{Edit, apply_edits};
use crate::markdown::{Document, body_start, front_matter};

/// The default takes the whole text, and follows no imports.
#[derive(Default)]
pub struct LoadRules {
    /// The maximum depth of nested imports.
    pub max_depth: usize,
    /// Whether a project's files may import only from the project.
    pub imports_stay_in_project: bool,
    /// Whether a file is loaded again for each import of it.
    pub repeats_imports: bool,
    /// Whether front matter, and comments on lines of their own, are left out.
    pub strips_comments: bool,
    /// A larger file is skipped whole.
    pub max_bytes: Option<u64>,
}

impl LoadRules {
    /// The text of a document as the agent receives it.
    pub fn text_of(&self, doc: &Document) -> String {
        if self.strips_comments {
            without_comments(doc)
        } else {
            doc.source().to_owned()
        }
    }

    /// The files that the document at `path` imports.
    pub fn imports_of(&self, doc: &Document, path: &Path) -> Vec<PathBuf> {
        if self.max_depth == 0 {
            return vec![];
        }
        let folder = path.parent().unwrap_or(path);
        doc.at_mentions()
            .map(|import| import_target(folder, doc.slice(&import)))
            .collect()
    }
}

fn import_target(folder: &Path, import: &str) -> PathBuf {
    let path = import.split('#').next().unwrap_or_default();
    if let Some(in_home) = paths::in_home(path) {
        return in_home;
    }
    if path.starts_with('/') {
        return path.into();
    }
    paths::resolve(folder, &paths::normalise(path))
}

fn without_comments(doc: &Document) -> String {
    let source = doc.source();
    let mut removals = vec![];
    for html in &doc.html {
        let text = doc.slice(html);
        let is_alone = text.ends_with('\n') || html.end == source.len();
        let is_comment = text.trim_start().starts_with("<!--") && text.trim_end().ends_with("-->");
        if is_alone && is_comment {
            removals.push(Edit::replace(html.clone(), ""));
        }
    }
    let body_start = body_start(source);
    removals.push(Edit::replace(0..body_start, ""));
    apply_edits(source, &removals)
}

/// A value in front matter, with the items of a list joined by commas. It is read by hand, because
/// globs are often written bare there, which is not YAML.
pub fn front_matter_value(source: &str, key: &str) -> Option<String> {
    let span = front_matter(source)?;
    let mut lines = source[span].lines();
    let after_key = lines.find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
    let items = lines.map_while(|line| line.trim_start().strip_prefix("- "));

    let mut values = vec![without_quotes(after_key)];
    values.extend(items.map(without_quotes));
    values.retain(|value| !value.is_empty());
    if values.is_empty() {
        return None;
    }
    Some(values.join(", "))
}

/// Also drops the brackets around a list.
fn without_quotes(value: &str) -> String {
    value
        .trim()
        .trim_matches(['[', ']'])
        .replace(['"', '\''], "")
}
