//! Taking a stale name out of an index, and whether what is left still makes sense.

use super::checked::CheckedFile;
use super::stale::StaleEntry;
use crate::base::text::Edit;
use crate::git::Fate;
use crate::index::{Certainty, Entry, Index};
use crate::markdown::Document;

pub struct Removal {
    pub edit: Edit,
    /// Whether it loses no words about anything else, and leaves no broken ones.
    pub is_clean: bool,
}

impl Removal {
    pub fn of(checked: &CheckedFile, index: &Index, stale: &StaleEntry) -> Self {
        let doc = checked.doc;
        let entry = stale.listed.entry(index);
        let position = stale.listed.name_index;
        let endings: Vec<usize> = endings_of(entry, position).collect();
        let is_deleted = |name: &usize| {
            stale_name(checked, stale, *name).is_some_and(|ending| {
                matches!(
                    ending.fate,
                    Fate::Deleted {
                        resembles: None,
                        ..
                    }
                )
            })
        };
        let tree = &checked.snapshot.tree;
        let siblings = stale.listed.siblings_in_remark(index, doc);
        let is_clean = stale.listed.section(index).claim == Certainty::Stated
            && is_aside(doc, entry)
            && !has_nested_items(doc, entry)
            && endings.iter().all(is_deleted)
            && !siblings.iter().any(|path| tree.exists(path));

        if endings.len() + 1 == entry.names.len() {
            return Self {
                edit: Edit::remove_lines(doc.source(), entry.range.clone()),
                is_clean,
            };
        }
        Self {
            edit: entry.remove(doc, position),
            is_clean: is_clean && endings.is_empty() && is_plain_series(doc, entry),
        }
    }
}

/// The positions of the names that are endings of the one at `position`.
pub fn endings_of(entry: &Entry, position: usize) -> impl Iterator<Item = usize> {
    (position + 1..entry.names.len())
        .take_while(move |&later| entry.name_before_ending(later) == Some(position))
}

/// Another name in the same row as `stale`, if that is stale too.
pub fn stale_name<'a>(
    checked: &'a CheckedFile,
    stale: &StaleEntry,
    position: usize,
) -> Option<&'a StaleEntry<'a>> {
    let wanted = (
        stale.listed.section_index,
        stale.listed.entry_index,
        position,
    );
    let all = checked.stale();
    let found = all.binary_search_by_key(&wanted, |other| {
        let listed = other.listed;
        (listed.section_index, listed.entry_index, listed.name_index)
    });
    all.get(found.ok()?)
}

/// Whether the words beside the names are no more than "(generated)", and so not a sentence.
fn is_aside(doc: &Document, entry: &Entry) -> bool {
    let remark = doc.slice(&entry.remark);
    let is_comment = remark.starts_with("<!--");
    remark.is_empty() || is_comment || (remark.starts_with('(') && remark.ends_with(')'))
}

/// Whether the names stand between commas or slashes, with no "and" and no emphasis of their own.
fn is_plain_series(doc: &Document, entry: &Entry) -> bool {
    let mut gaps = entry
        .names
        .windows(2)
        .map(|pair| pair[0].whole.end..pair[1].whole.start);
    entry.remark.is_empty()
        && gaps.all(|gap| matches!(doc.slice(&gap).trim(), "," | "/" | "<br>" | "<br/>"))
}

fn has_nested_items(doc: &Document, entry: &Entry) -> bool {
    let next = doc
        .items
        .partition_point(|item| item.range.start <= entry.range.start);
    doc.items
        .get(next)
        .is_some_and(|item| item.range.start < entry.range.end && item.nested)
}
