//! Giving an item its index row, and a folder its index when it has none.

use std::collections::{BTreeMap, BTreeSet};

use super::{PendingEdits, Placer, row_for};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits};
use crate::index::dialect::records::Field;
use crate::index::{Coverage, Id, NewEntry, numbered_table};
use crate::snapshot::indexes;
use crate::snapshot::inventory;
use crate::snapshot::numbering;
use crate::snapshot::summary;
use crate::snapshot::{Item, Listing, Snapshot, State};
use crate::store::plans::index_head;

/// An item that is to be listed. It need not be on disk yet.
#[derive(Clone, Default)]
pub struct NewRow {
    pub path: String,
    pub is_folder: bool,
    pub id: Option<Id>,
    pub description: String,
    pub trigger: String,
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

    pub fn entry(&self, base: &str, id: Option<String>) -> NewEntry {
        let path = paths::relative(base, &self.path) + if self.is_folder { "/" } else { "" };
        NewEntry {
            id,
            path,
            description: self.description.clone(),
            trigger: self.trigger.clone(),
            cells: self.cells.clone(),
        }
    }
}

/// Gives new documents, and the folders that they bring, their rows in each index that promises to list them.
/// `texts` holds the documents, and gains or changes those indexes.
pub fn list_arrivals(disk: &Snapshot, texts: &mut BTreeMap<String, Text>) {
    let future = disk.with_texts(texts.clone());
    let arrivals: Vec<&String> = texts
        .keys()
        .filter(|path| disk.tree.node(path).is_none())
        .collect();
    let folders: BTreeSet<&str> = arrivals
        .iter()
        .flat_map(|path| paths::ancestors(paths::parent(path)))
        .collect();
    // An index of links that has no entry yet does not count as its folder's own.
    let index = |folder: &str| {
        indexes::own(&future, folder).or_else(|| future.file(&indexes::path(&future, folder)?).ok())
    };
    let mut listed = vec![];
    for file in folders.into_iter().filter_map(index) {
        if file
            .index
            .as_ref()
            .is_none_or(|index| index.dialect.coverage == Coverage::KeyFiles)
        {
            continue;
        }
        let placer = Placer::of(&future, &file);
        let is_new = |path: &String| disk.tree.node(path).is_none();
        let row = |path: String| {
            let (is_folder, description) = (
                future.tree.was_entered(&path),
                summary::description_of(&future, &path),
            );
            placer.edit_for(&NewRow {
                path,
                is_folder,
                description,
                ..NewRow::default()
            })
        };
        let edits: Vec<Edit> = inventory::unlisted(&future, &file)
            .into_iter()
            .filter(is_new)
            .filter_map(row)
            .collect();
        if !edits.is_empty() {
            listed.push((
                file.path.clone(),
                file.doc
                    .text
                    .with_content(apply_edits(file.doc.source(), &edits)),
            ));
        }
    }
    texts.extend(listed);
}

/// Lists an item in its folder's index; else in the ancestor's that lists its siblings; else in a new index.
pub fn add_row(pending: &mut PendingEdits, mut row: NewRow) -> Result<()> {
    let snapshot = pending.snapshot;
    let listing = Listing::of(snapshot, paths::parent(&row.path));
    row.id = row.id.or(Some(listing.next_id()));
    match &listing.index {
        Some(file) => pending.edit(&file.path, row_for(snapshot, file, &row)),
        None if snapshot.layer.is_store() => build_index(pending, &listing, Some(row))?,
        None => {}
    }
    Ok(())
}

/// Writes a folder's index from what is on disk, plus `extra`, and lists the folder in its parent.
fn build_index(pending: &mut PendingEdits, listing: &Listing, extra: Option<NewRow>) -> Result<()> {
    let (snapshot, folder) = (pending.snapshot, listing.folder.as_str());
    write_index(pending, listing, extra, "")?;
    let in_parent = Listing::of(snapshot, paths::parent(folder))
        .items
        .into_iter()
        .find(|item| item.path == folder);
    match in_parent {
        _ if folder.is_empty() || numbering::is_task_root(snapshot, folder) => Ok(()),
        Some(item) if item.state == State::Listed || item.listed.is_some() => Ok(()),
        Some(item) => add_row(pending, NewRow::of(snapshot, &item)),
        None => add_row(
            pending,
            NewRow {
                path: folder.to_owned(),
                is_folder: true,
                id: numbering::id_in_name(snapshot, folder),
                ..NewRow::default()
            },
        ),
    }
}

/// Gives a folder's `INDEX.md` a table of what is on disk. A file that is there already keeps its text.
pub fn write_index(
    pending: &mut PendingEdits,
    listing: &Listing,
    extra: Option<NewRow>,
    about: &str,
) -> Result<()> {
    let (snapshot, folder) = (pending.snapshot, listing.folder.as_str());
    let table = numbered_table(&entries_from_disk(snapshot, listing, extra));
    let Some(path) = indexes::path(snapshot, folder) else {
        let absolute = snapshot.absolute(folder);
        let title = absolute.file_name().unwrap_or_default().to_string_lossy();
        pending.create(
            paths::join(folder, "INDEX.md"),
            index_head(&title, about) + &table,
        );
        return Ok(());
    };
    let file = snapshot.require_file(&path)?;
    pending.edit(&path, [Edit::append_block(file.doc.source(), &table)]);
    Ok(())
}

/// The folder's visible items in ID order. Those without an ID get the next ones.
fn entries_from_disk(
    snapshot: &Snapshot,
    listing: &Listing,
    extra: Option<NewRow>,
) -> Vec<NewEntry> {
    let listable = |item: &&Item| {
        snapshot
            .tree
            .node(&item.path)
            .is_some_and(|node| node.is_visible())
            && extra.as_ref().is_none_or(|extra| extra.path != item.path)
    };
    let mut rows: Vec<NewRow> = listing
        .items
        .iter()
        .filter(listable)
        .map(|item| NewRow::of(snapshot, item))
        .collect();
    rows.extend(extra);
    let mut next = Id::after(rows.iter().filter_map(|row| row.id));
    for row in rows.iter_mut().filter(|row| row.id.is_none()) {
        row.id = Some(next.take());
    }
    rows.sort_by_key(|row| row.id);
    rows.iter()
        .map(|row| row.entry(&listing.folder, row.id.map(|id| id.to_string())))
        .collect()
}
