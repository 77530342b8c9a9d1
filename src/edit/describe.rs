//! Setting the description of an item, or of a task itself.

use super::PendingEdits;
use super::rows::{NewRow, add_row, write_index};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::Edit;
use crate::change::Plan;
use crate::index::{dialect, retitle};
use crate::snapshot::Inventory;
use crate::snapshot::Listing;
use crate::snapshot::indexes;
use crate::snapshot::summary;
use crate::snapshot::{File, Layer, Listed, Snapshot};

/// Sets an item's description in its row, and gives it a row if it has none.
pub fn describe(snapshot: &Snapshot, path: &str, words: &str) -> Result<Plan> {
    if path.is_empty() {
        return describe_folder(snapshot, words);
    }
    let listing = Listing::of(snapshot, paths::parent(path));
    let item = listing
        .items
        .iter()
        .find(|item| item.path == path)
        .ok_or_else(|| refusal!("there is no item {path} to describe"))?;
    let mut pending = PendingEdits::new(snapshot);
    match listing.entry(item) {
        Some((file, section, entry)) => {
            let edits = section.describe(&file.doc, entry, words);
            pending.edit(
                &file.path,
                edits.ok_or_else(|| {
                    refusal!("the table in {} has no column for a description", file.path)
                })?,
            );
        }
        None if listing.index.is_none() && snapshot.layer == Layer::Project => {
            refuse!("no index lists the folder of {path}")
        }
        None => add_row(
            &mut pending,
            NewRow {
                description: words.to_owned(),
                ..NewRow::of(snapshot, item)
            },
        )?,
    }
    pending.into_plan(format!("Describe {path}"))
}

/// Sets an item's "When to read".
pub fn set_trigger(snapshot: &Snapshot, path: &str, words: &str) -> Result<Plan> {
    let listing = Listing::of(snapshot, paths::parent(path));
    let row = listing
        .items
        .iter()
        .find(|item| item.path == path)
        .and_then(|item| listing.entry(item));
    let edited = row.and_then(|(file, section, entry)| {
        Some((file, section.set_trigger(&file.doc, entry, words)?))
    });
    let (file, edits) =
        edited.ok_or_else(|| refusal!("no index has a \"When to read\" for {path}"))?;
    let mut pending = PendingEdits::new(snapshot);
    pending.edit(&file.path, edits);
    pending.into_plan(format!("Say when to read {path}"))
}

/// Sets the paragraph that opens a task's index, and builds the index if there is none.
fn describe_folder(snapshot: &Snapshot, words: &str) -> Result<Plan> {
    let mut pending = PendingEdits::new(snapshot);
    match indexes::path(snapshot, "") {
        _ if snapshot.layer == Layer::Project => {
            refuse!("only a task has a description of its own; name an item")
        }
        Some(path) => {
            let file = snapshot.require_file(&path)?;
            pending.edit(&path, [retitle(&file.doc, words)]);
        }
        None => write_index(&mut pending, &Listing::of(snapshot, ""), None, words)?,
    }
    pending.into_plan("Describe the task")
}

/// The edits that give each row its file's own words. A file that has none keeps the row's.
pub fn own_descriptions(snapshot: &Snapshot, file: &File) -> Vec<Edit> {
    let edits = |listed: &Listed| {
        let (section, entry, _) = listed.parts(file.index.as_ref()?);
        let words =
            summary::description_of(snapshot, listed.path().filter(|_| entry.names.len() == 1)?);
        section
            .describe(&file.doc, entry, &words)
            .filter(|_| !words.is_empty() && words != entry.words(&file.doc))
    };
    let manual = dialect::manual_start(&file.doc);
    Inventory::of(snapshot, file)
        .listed
        .iter()
        .filter_map(edits)
        .flatten()
        .filter(|edit| edit.range.end <= manual)
        .collect()
}
