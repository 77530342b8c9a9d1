//! How an agent reads one instruction file: its text, its imports and its front matter.

use std::iter;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::imports::ImportSyntax;
use crate::base::text::{Edit, apply_edits};
use crate::base::{paths, yaml};
use crate::markdown::{Document, body_start, front_matter};

/// The default takes the whole text, and follows no imports.
#[derive(Default)]
pub struct LoadRules {
    pub imports: Option<ImportSyntax>,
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
}

/// Where an import leads from the folder of its document.
pub fn import_target(folder: &Path, path: &str) -> PathBuf {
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

/// A value in front matter, with the items of a list joined by commas.
pub fn front_matter_value(source: &str, key: &str) -> Option<String> {
    let text = &source[front_matter(source)?];
    let mut values = match yaml::read::<Value>(text) {
        Ok(fields) => texts_of(&fields[key]),
        // Globs are often written bare, which is not YAML, and the agents take them all the same.
        Err(_) => values_by_line(text, key)?,
    };
    values.retain(|value| !value.is_empty());
    (!values.is_empty()).then(|| values.join(", "))
}

fn texts_of(value: &Value) -> Vec<String> {
    match value {
        Value::Null => vec![],
        Value::String(text) => vec![text.trim().to_owned()],
        Value::Array(items) => items.iter().flat_map(texts_of).collect(),
        other => vec![other.to_string()],
    }
}

fn values_by_line(text: &str, key: &str) -> Option<Vec<String>> {
    let mut lines = text.lines();
    let after_key = lines.find_map(|line| line.strip_prefix(key)?.strip_prefix(':'))?;
    let below =
        lines.take_while(|line| line.is_empty() || line.starts_with([' ', '\t', '-', ']', '#']));
    let written = iter::once(after_key)
        .chain(below)
        .map(str::trim)
        .filter(|line| !line.starts_with('#'));
    Some(written.map(without_quotes).collect())
}

/// Also drops a list's marks. A bracket that has its partner inside a glob stays.
fn without_quotes(line: &str) -> String {
    let mut value = line.trim_start_matches("- ").trim_end_matches(',');
    value = value.strip_prefix('[').unwrap_or(value);
    if value.matches(']').count() > value.matches('[').count() {
        value = value.strip_suffix(']').unwrap_or(value);
    }
    value.replace(['"', '\''], "")
}
