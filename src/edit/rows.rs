//! Giving an item its index row, and a folder its index when it has none.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{PendingEdits, Placer, edited_text, row_for};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Text};
use crate::classify::headings::Field;
use crate::index::{Coverage, Id, NewEntry, numbered_table};
use crate::snapshot::{
    File, Item, Listing, Snapshot, State, indexes, inventory, numbering, summary,
};
use crate::store::plans::index_head;

/// An item that is to be listed. It need not be on disk yet.
#[derive(Clone, Default)]
pub struct NewRow {
    pub path: String,
    pub is_folder: bool,
    pub id: Option<Id>,
    pub description: String,
    /// Its "When to read".
    pub trigger: String,
    /// The values of further columns, such as a date or a status.
    pub cells: Vec<(Field, String)>,
}

impl NewRow {
    pub fn of(snapshot: &Snapshot, item: &Item) -> Self {
        let description = if item.description.is_empty() {
            summary::description_of(snapshot, &item.path)
        } else {
            item.description.clone()
        };
        Self {
            path: item.path.clone(),
            is_folder: item.is_folder(),
            id: item.id,
            description,
            trigger: item.trigger.clone(),
            cells: vec![],
        }
    }

    /// The row as an entry of a section whose names start from `base`.
    pub fn entry(&self, base: &str, id: Option<String>) -> NewEntry {
        let mut path = paths::relative(base, &self.path);
        if self.is_folder {
            path.push('/');
        }
        NewEntry {
            id,
            path,
            description: self.description.clone(),
            trigger: self.trigger.clone(),
            cells: self.cells.clone(),
        }
    }
}

/// Adds rows for new documents and their new folders to each index that is meant to list everything.
/// `texts` holds the new documents; the changed indexes are added to it.
pub fn list_new_documents(disk: &Snapshot, texts: &mut BTreeMap<String, Text>) {
    let future = disk.with_texts(texts.clone());
    let folders: BTreeSet<&str> = texts
        .keys()
        .filter(|path| disk.tree.node(path).is_none())
        .flat_map(|path| paths::ancestors(paths::parent(path)))
        .collect();

    let mut changed = vec![];
    for folder in folders {
        let Some(file) = index_of(&future, folder) else {
            continue;
        };
        let edits = rows_for_new_items(disk, &future, &file);
        if !edits.is_empty() {
            changed.push((file.path.clone(), edited_text(&file.doc, &edits)));
        }
    }
    texts.extend(changed);
}

/// A folder's index. Unlike `indexes::own`, this also finds an index of links that is still empty.
fn index_of(snapshot: &Snapshot, folder: &str) -> Option<Arc<File>> {
    if let Some(file) = indexes::own(snapshot, folder) {
        return Some(file);
    }
    snapshot.file(&indexes::path(snapshot, folder)?).ok()
}

/// The edits that add a row for each new item: an unlisted item that is in `future` but not in `disk`.
fn rows_for_new_items(disk: &Snapshot, future: &Snapshot, file: &File) -> Vec<Edit> {
    let Some(index) = &file.index else {
        return vec![];
    };
    if index.dialect.coverage == Coverage::KeyFiles {
        return vec![];
    }

    let placer = Placer::of(future, file);
    let mut edits = vec![];
    for path in inventory::unlisted(future, file) {
        if disk.tree.node(&path).is_some() {
            continue;
        }
        let row = NewRow {
            is_folder: future.tree.was_entered(&path),
            description: summary::description_of(future, &path),
            path,
            ..NewRow::default()
        };
        if let Some(edit) = placer.edit_for(&row) {
            edits.push(edit);
        }
    }
    edits
}

/// Adds a row to the index that lists the item's folder. In the store, a missing index is created.
pub fn add_row(pending: &mut PendingEdits, mut row: NewRow) -> Result<()> {
    let snapshot = pending.snapshot;
    let listing = Listing::of(snapshot, paths::parent(&row.path));
    row.id = row.id.or(Some(listing.next_id()));
    if let Some(file) = &listing.index {
        pending.edit(&file.path, row_for(snapshot, file, &row));
    } else if snapshot.layer.is_store() {
        write_index(pending, &listing, Some(row), "")?;
        list_in_parent(pending, &listing.folder)?;
    }
    Ok(())
}

/// Gives a folder a row in its parent's index, unless it has one or is a task's root.
fn list_in_parent(pending: &mut PendingEdits, folder: &str) -> Result<()> {
    let snapshot = pending.snapshot;
    if folder.is_empty() || numbering::is_task_root(snapshot, folder) {
        return Ok(());
    }
    let parent = Listing::of(snapshot, paths::parent(folder));
    let row = match parent.items.iter().find(|item| item.path == folder) {
        Some(item) if item.state == State::Listed || item.listed.is_some() => return Ok(()),
        Some(item) => NewRow::of(snapshot, item),
        None => NewRow {
            path: folder.to_owned(),
            is_folder: true,
            id: numbering::id_in_name(snapshot, folder),
            ..NewRow::default()
        },
    };
    add_row(pending, row)
}

/// Gives a folder's `INDEX.md` a table of what is on disk, plus `extra`. A file that is there already keeps its text.
pub fn write_index(
    pending: &mut PendingEdits,
    listing: &Listing,
    extra: Option<NewRow>,
    about: &str,
) -> Result<()> {
    let snapshot = pending.snapshot;
    let folder = &listing.folder;
    let table = numbered_table(&entries_from_disk(snapshot, listing, extra));
    if let Some(path) = indexes::path(snapshot, folder) {
        let file = snapshot.require_file(&path)?;
        pending.edit(&path, [Edit::append_block(file.doc.source(), &table)]);
    } else {
        let absolute = snapshot.absolute(folder);
        let title = absolute.file_name().unwrap_or_default().to_string_lossy();
        pending.create(
            paths::join(folder, "INDEX.md"),
            index_head(&title, about) + &table,
        );
    }
    Ok(())
}

/// The folder's visible items in ID order. Those without an ID get the next ones.
fn entries_from_disk(
    snapshot: &Snapshot,
    listing: &Listing,
    extra: Option<NewRow>,
) -> Vec<NewEntry> {
    let mut rows = vec![];
    for item in &listing.items {
        let is_extra = extra.as_ref().is_some_and(|extra| extra.path == item.path);
        if is_visible(snapshot, &item.path) && !is_extra {
            rows.push(NewRow::of(snapshot, item));
        }
    }
    if let Some(extra) = extra {
        rows.push(extra);
    }

    let mut next = Id::after(rows.iter().filter_map(|row| row.id));
    for row in rows.iter_mut().filter(|row| row.id.is_none()) {
        row.id = Some(next.take());
    }
    rows.sort_by_key(|row| row.id);
    rows.iter()
        .map(|row| row.entry(&listing.folder, row.id.as_ref().map(Id::to_string)))
        .collect()
}

/// Whether an item is on disk, and of a kind that an index lists.
pub(super) fn is_visible(snapshot: &Snapshot, path: &str) -> bool {
    snapshot
        .tree
        .node(path)
        .is_some_and(|node| node.is_visible())
}
