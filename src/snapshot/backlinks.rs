//! Finds the documents that name a path.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use rayon::prelude::*;
use regex::Regex;

use super::{File, Inventory, Snapshot, claims, indexes, links};
use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::base::text::{Span, pattern};
use crate::classify::folders;

/// A line of a document that refers to a given path.
#[derive(Clone)]
pub struct Backlink {
    /// The path of the document that holds the line.
    pub path: String,
    pub line: usize,
    pub text: String,
}

/// The lines in other documents that refer to `path` or anything below it, apart from index rows.
pub fn backlinks(snapshot: &Snapshot, path: &str) -> Vec<Backlink> {
    let mut found = vec![];
    for file in links::documents_about(snapshot, &[path]) {
        if paths::within(&file.path, path).is_some() {
            continue;
        }
        for line in lines_naming(snapshot, &file, path) {
            let text = file.doc.lines.get(file.doc.source(), line);
            found.push(Backlink {
                path: file.path.clone(),
                line,
                text: text.unwrap_or_default().trim().to_owned(),
            });
        }
    }
    found
}

fn lines_naming(snapshot: &Snapshot, file: &File, path: &str) -> BTreeSet<usize> {
    let listed_names = listed_names(snapshot, file);
    let mut lines = BTreeSet::new();
    for claim in claims::of(snapshot, file) {
        let target = claim.target();
        if target.is_none_or(|target| paths::within(&target.path, path).is_none()) {
            continue;
        }
        let start = claim.span.start;
        if !listed_names.iter().any(|name| name.contains(&start)) {
            lines.insert(file.doc.lines.line(start));
        }
    }
    lines
}

/// The spans of the item names in an index's rows.
fn listed_names<'a>(snapshot: &Snapshot, file: &'a File) -> Vec<&'a Span> {
    let Some(index) = &file.index else {
        return vec![];
    };
    let mut spans = vec![];
    for listed in &Inventory::of(snapshot, file).listed {
        let name = listed.name(index);
        spans.push(&name.whole);
    }
    spans
}

/// The markdown files that may name any of these paths, or that lie in one. Most are never parsed.
pub fn documents_about(snapshot: &Snapshot, targets: &[&str]) -> Vec<Arc<File>> {
    let filter = DocumentFilter::new(targets);
    let documents = snapshot.tree.files(paths::is_markdown);
    documents
        .par_iter()
        .filter(|path| !folders::is_vendored_or_fixture(paths::parent(path)))
        .filter(|path| filter.may_concern(snapshot, path))
        .filter_map(|path| snapshot.file(path).ok())
        .collect()
}

/// The documents and folders that an earlier [`documents_about`] could not read, each with the reason.
pub fn unread_documents(snapshot: &Snapshot) -> Vec<FileNote> {
    let mut unread = vec![];
    for path in snapshot.tree.files(paths::is_markdown) {
        if snapshot.is_cached(&path)
            && let Err(why) = snapshot.file(&path)
        {
            unread.push(FileNote::new(path, why.to_string()));
        }
    }
    for (folder, why) in snapshot.tree.unreadable_folders() {
        if !folders::is_vendored_or_fixture(folder) {
            unread.push(FileNote::new(folder, why));
        }
    }
    unread.sort();
    unread
}

/// A quick test, without parsing, of whether a document may be about one of the target paths.
struct DocumentFilter<'a> {
    targets: HashSet<&'a str>,
    /// The targets and the folders above them.
    ancestors: HashSet<&'a str>,
    /// Matches a part of each target's name. `None` when there are too many for one pattern.
    names: Option<Regex>,
}

impl<'a> DocumentFilter<'a> {
    fn new(targets: &[&'a str]) -> Self {
        let names: Vec<String> = targets
            .iter()
            .map(|path| regex::escape(longest_plain_part(paths::name(path))))
            .collect();
        Self {
            targets: targets.iter().copied().collect(),
            ancestors: targets
                .iter()
                .flat_map(|path| paths::ancestors(path))
                .collect(),
            // A wiki link names its note in any letter case.
            names: Regex::new(&format!("(?i-u){}", names.join("|"))).ok(),
        }
    }

    fn may_concern(&self, snapshot: &Snapshot, document: &str) -> bool {
        let is_inside = paths::ancestors(document).any(|ancestor| self.targets.contains(ancestor));
        let is_index_above = self.ancestors.contains(paths::parent(document))
            && indexes::is_an_index(snapshot, document);
        if is_inside || is_index_above {
            return true;
        }
        // Nothing rules out a document that cannot be read.
        let Ok(text) = snapshot.text(document) else {
            return true;
        };
        let names = self.names.as_ref();
        names.is_none_or(|names| names.is_match(&text.content))
            || has_escaped_destination(&text.content)
    }
}

/// Whether a link may hide a name from the search, as `a\.md`, `a%2Emd` and `&#97;.md` do.
fn has_escaped_destination(text: &str) -> bool {
    pattern!(
        r"(?-u)(?:\]\(|\]:|href=|src=|srcset=|poster=)[\s>]*(?u:.)*(?:\\[-.]|%[2-7]|&#|&period;)"
    )
    .is_match(text)
}

/// The longest run of letters, digits, dashes and dots: `notes.md` in `my notes.md`.
/// A link may escape any other character, as in `my%20notes.md`.
fn longest_plain_part(name: &str) -> &str {
    name.split(|c: char| !c.is_ascii_alphanumeric() && !"-.".contains(c))
        .max_by_key(|run| run.len())
        .unwrap_or_default()
}
