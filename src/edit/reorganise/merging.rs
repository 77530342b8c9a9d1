//! Merging the two sides of a conflict in a numbered index, where each side added rows.

use super::entries;
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits};
use crate::edit::edited_text;
use crate::git::{self, InProgress, Repo};
use crate::index::Entry;
use crate::snapshot::File;

/// Git's names for the three versions of a file in conflict.
const BASE: &str = ":1";
const OURS: &str = ":2";
const THEIRS: &str = ":3";

pub struct MergedIndex {
    pub text: Text,
    /// The paths of the rows that only the local side added.
    pub local_items: Vec<String>,
}

/// The remote index, with the local edits and new rows merged in. `None` if the other local edits conflict too.
pub fn keep_both(repo: &Repo, path: &str) -> Option<MergedIndex> {
    let mut local = version(repo, OURS, path)?;
    let mut remote = version(repo, THEIRS, path)?;
    // A rebase replays the local commits onto the remote's, so there the sides change places.
    if repo.in_progress()? == InProgress::Rebase {
        std::mem::swap(&mut local, &mut remote);
    }
    let base = version(repo, BASE, path);
    let mut added: Vec<&Entry> = entries(&local).collect();
    if let Some(base) = &base {
        added.retain(|entry| !has_row_for(base, entry));
    }

    // If both sides created the file there is no base. Both got the same generated title, so use the remote text
    // without its rows.
    let base_text = match &base {
        Some(base) => base.doc.source().to_owned(),
        None => without_rows(&remote, entries(&remote)),
    };
    let local_text = without_rows(&local, added.iter().copied());
    let bytes = git::merge(
        base_text.as_bytes(),
        local_text.as_bytes(),
        remote.doc.source().as_bytes(),
    )?;
    let content = String::from_utf8(bytes).ok()?;
    let merged = File::parse(path, remote.doc.text.with_content(content));

    let end = end_of_numbered_table(&merged)?;
    let mut edits = vec![];
    let mut local_items = vec![];
    for entry in added
        .into_iter()
        .filter(|entry| !has_row_for(&merged, entry))
    {
        let row = local.doc.slice(&entry.range);
        edits.push(Edit::add_line_after(merged.doc.source(), end, row));
        local_items.push(paths::join(paths::parent(path), name(entry)));
    }
    let text = edited_text(&merged.doc, &edits);
    Some(MergedIndex { text, local_items })
}

fn version(repo: &Repo, stage: &str, path: &str) -> Option<File> {
    let bytes = repo.checked_out(stage, path)?;
    let text = Text::decode(&bytes).ok()?;
    Some(File::parse(path, text))
}

fn end_of_numbered_table(file: &File) -> Option<usize> {
    let index = file.index.as_ref().filter(|index| index.is_numbered())?;
    let columns = index.sections.first()?.columns.as_ref()?;
    Some(file.doc.tables[columns.table].end())
}

/// Whether a file has a row for the same item as `entry`.
fn has_row_for(file: &File, entry: &Entry) -> bool {
    entries(file).any(|other| name(other) == name(entry))
}

fn name(entry: &Entry) -> &str {
    entry
        .names
        .first()
        .map_or("", |name| name.path.trim_end_matches('/'))
}

fn without_rows<'a>(file: &File, rows: impl Iterator<Item = &'a Entry>) -> String {
    let source = file.doc.source();
    let removals: Vec<Edit> = rows
        .map(|entry| Edit::remove_lines(source, entry.range.clone()))
        .collect();
    apply_edits(source, &removals)
}
