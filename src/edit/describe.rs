//! Setting the description of an item, or of a task itself.

use super::PendingEdits;
use super::rows::{NewRow, add_row, write_index};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::Edit;
use crate::change::Plan;
use crate::index::{dialect, set_lead};
use crate::snapshot::{File, Inventory, Layer, Listed, Listing, Snapshot, indexes, summary};

/// Sets an item's description in its row, and gives it a row if it has none.
pub fn describe(snapshot: &Snapshot, path: &str, words: &str) -> Result<Plan> {
    if path.is_empty() {
        return describe_task(snapshot, words);
    }
    let listing = Listing::of(snapshot, paths::parent(path));
    let Some(item) = listing.items.iter().find(|item| item.path == path) else {
        refuse!("there is no item {path} to describe");
    };

    let mut pending = PendingEdits::new(snapshot);
    if let Some((file, section, entry)) = listing.entry(item) {
        let Some(edits) = section.describe(&file.doc, entry, words) else {
            refuse!("the table in {} has no column for a description", file.path);
        };
        pending.edit(&file.path, edits);
    } else if listing.is_index(path) {
        refuse!("{path} is the index, which has no row for itself; name one of its items");
    } else if listing.index.is_none() && snapshot.layer == Layer::Project {
        refuse!("no index lists the folder of {path}");
    } else {
        let row = NewRow {
            description: words.to_owned(),
            ..NewRow::of(snapshot, item)
        };
        add_row(&mut pending, row)?;
    }
    pending.into_plan(format!("Describe {path}"))
}

/// Sets an item's "When to read".
pub fn set_trigger(snapshot: &Snapshot, path: &str, words: &str) -> Result<Plan> {
    let no_trigger_column = || refusal!("no index has a \"When to read\" for {path}");
    let listing = Listing::of(snapshot, paths::parent(path));
    let item = listing.items.iter().find(|item| item.path == path);
    let (file, section, entry) = item
        .and_then(|item| listing.entry(item))
        .ok_or_else(no_trigger_column)?;
    let edits = section
        .set_trigger(&file.doc, entry, words)
        .ok_or_else(no_trigger_column)?;

    let mut pending = PendingEdits::new(snapshot);
    pending.edit(&file.path, edits);
    pending.into_plan(format!("Say when to read {path}"))
}

/// Sets the paragraph that opens a task's index, and builds the index if there is none.
fn describe_task(snapshot: &Snapshot, words: &str) -> Result<Plan> {
    if snapshot.layer == Layer::Project {
        refuse!("only a task has a description of its own; name an item");
    }
    let mut pending = PendingEdits::new(snapshot);
    match indexes::path(snapshot, paths::ROOT) {
        Some(path) => {
            let file = snapshot.require_file(&path)?;
            pending.edit(&path, [set_lead(&file.doc, words)]);
        }
        None => write_index(
            &mut pending,
            &Listing::of(snapshot, paths::ROOT),
            None,
            words,
        )?,
    }
    pending.into_plan("Describe the task")
}

/// The edits that replace each row's description with the one found in its file.
/// A row is left alone if its file has no description.
pub fn own_descriptions(snapshot: &Snapshot, file: &File) -> Vec<Edit> {
    let manual_start = dialect::manual_start(&file.doc);
    let rows = Inventory::of(snapshot, file).listed.iter();
    rows.filter_map(|listed| own_description(snapshot, file, listed))
        .flatten()
        .filter(|edit| edit.range.end <= manual_start)
        .collect()
}

/// The edits for one row. `None` if the row names several items or would not change.
fn own_description(snapshot: &Snapshot, file: &File, listed: &Listed) -> Option<Vec<Edit>> {
    let index = file.index.as_ref()?;
    let section = listed.section(index);
    let entry = listed.entry(index);
    if entry.names.len() != 1 {
        return None;
    }
    let words = summary::description_of(snapshot, listed.path()?);
    if words.is_empty() || words == entry.description_text(&file.doc) {
        return None;
    }
    section.describe(&file.doc, entry, &words)
}
