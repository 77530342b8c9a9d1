//! Updating the indexes to match the tree as it will be after the moves.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use super::mapping::Mapping;
use super::sorted_rows;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Text;
use crate::classify::secrets::is_secret;
use crate::edit::rows::add_row;
use crate::edit::{NewRow, PendingEdits, Placer};
use crate::snapshot::{File, Listing, Snapshot, State, indexes, inventory};

/// Adds the moved rows to their new indexes, adds rows for items that the change would leave unlisted,
/// and keeps sorted tables sorted. `texts` is by new path.
pub fn update_indexes(
    before: &Snapshot,
    mapping: &Mapping,
    mut moved_rows: Vec<NewRow>,
    texts: &mut BTreeMap<String, Text>,
) -> Result<()> {
    let tree = before.tree.rearranged(&|path| mapping.place(path));
    let after = before.with_tree(tree, |path| mapping.old_path(path));

    // A folder gets its row before the items inside it do.
    moved_rows.sort_by_key(|row| row.path.matches('/').count());
    for row in moved_rows {
        edit_texts(&after, texts, |pending| place_row(pending, row))?;
    }

    let folders = touched_folders(mapping);
    let indexes: Vec<Arc<File>> = folders
        .iter()
        .filter_map(|folder| indexes::own(before, folder))
        .filter(|file| !mapping.is_removed(&file.path))
        .collect();
    let left_out = staying_unlisted(before, &indexes, mapping);
    edit_texts(&after, texts, |pending| {
        for folder in &folders {
            list_unlisted(pending, &mapping.new_path(folder), &left_out, mapping);
        }
        Ok(())
    })?;
    edit_texts(&after, texts, |pending| {
        keep_sorted(pending, before, &indexes, mapping);
        Ok(())
    })
}

/// Makes one round of edits, which sees the texts that the earlier rounds gave.
fn edit_texts(
    after: &Snapshot,
    texts: &mut BTreeMap<String, Text>,
    edit: impl FnOnce(&mut PendingEdits) -> Result<()>,
) -> Result<()> {
    let snapshot = after.with_texts(texts.clone());
    let mut pending = PendingEdits::new(&snapshot);
    edit(&mut pending)?;
    texts.extend(pending.into_texts()?);
    Ok(())
}

/// Adds a row. If the item already has a row, updates its description instead.
fn place_row(pending: &mut PendingEdits, row: NewRow) -> Result<()> {
    let listing = Listing::of(pending.snapshot, paths::parent(&row.path));
    let item = listing.items.iter().find(|item| item.path == row.path);
    let Some((file, section, entry)) = item.and_then(|item| listing.entry(item)) else {
        return add_row(pending, row);
    };
    let edits = section.describe(&file.doc, entry, &row.description);
    pending.edit(&file.path, edits.unwrap_or_default());
    Ok(())
}

/// The folders whose items change, and all those above them, by their old paths.
fn touched_folders(mapping: &Mapping) -> BTreeSet<&str> {
    let mut folders: Vec<&str> = mapping.changed_items().map(paths::parent).collect();
    folders.extend(mapping.moves.values().map(|to| to.folder.as_str()));
    folders.extend(mapping.fully_listed.iter().map(String::as_str));
    folders.into_iter().flat_map(paths::ancestors).collect()
}

/// The new paths of the items that had no row before the change and need none after it.
fn staying_unlisted(
    before: &Snapshot,
    indexes: &[Arc<File>],
    mapping: &Mapping,
) -> HashSet<String> {
    let mut staying = HashSet::new();
    for path in indexes
        .iter()
        .flat_map(|file| inventory::unlisted(before, file))
    {
        let must_be_listed = mapping
            .fully_listed
            .iter()
            .any(|folder| folder == paths::parent(&path));
        let changes_folder = mapping.outermost_moved(&path) == Some(&path);
        if !must_be_listed && !changes_folder {
            staying.insert(mapping.new_path(&path));
        }
    }
    staying
}

/// Adds a row for each unlisted item in a folder, except the items in `left_out`.
fn list_unlisted(
    pending: &mut PendingEdits,
    folder: &str,
    left_out: &HashSet<String>,
    mapping: &Mapping,
) {
    let snapshot = pending.snapshot;
    let listing = Listing::of(snapshot, folder);
    let Some(file) = &listing.index else {
        return;
    };

    let placer = Placer::of(snapshot, file);
    let mut next = listing.next_id();
    for item in &listing.items {
        if item.state != State::Unlisted || left_out.contains(&item.path) {
            continue;
        }
        let old_path = mapping.old_path(&item.path);
        let assigned = mapping.ids.get(&old_path).copied();
        let id = item.id.or(assigned).unwrap_or_else(|| next.take());
        let mut row = NewRow {
            id: Some(id),
            ..NewRow::of(snapshot, item)
        };
        // The new name may no longer say that it is a secret.
        if is_secret(&old_path) {
            row.description.clear();
        }
        pending.edit(&file.path, placer.edit_for(&row));
    }
}

/// Sorts each index again if it was sorted before the change.
fn keep_sorted(
    pending: &mut PendingEdits,
    before: &Snapshot,
    indexes: &[Arc<File>],
    mapping: &Mapping,
) {
    for old in indexes {
        let was_sorted = sorted_rows(before, old).is_empty();
        if was_sorted && let Ok(file) = pending.snapshot.file(&mapping.new_path(&old.path)) {
            pending.edit(&file.path, sorted_rows(pending.snapshot, &file));
        }
    }
}
