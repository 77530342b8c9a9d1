//! Updating an index's rows in a reorganisation: each row is edited in place, moved to another index, or removed.

use std::collections::BTreeMap;

use super::is_folder;
use super::mapping::Mapping;
use crate::base::paths;
use crate::base::text::{Edit, apply_edits, span_in};
use crate::edit::NewRow;
use crate::index::{Entry, Id, Name};
use crate::markdown::escape;
use crate::snapshot::{File, Inventory, Snapshot, claims, indexes};

#[derive(Default)]
pub struct RowChanges {
    /// The edits to this index.
    pub edits: Vec<Edit>,
    /// The rows that go to another index, with their new paths.
    pub leaving: Vec<NewRow>,
}

/// The changes that `mapping` requires to the rows of one index.
pub fn follow(snapshot: &Snapshot, file: &File, mapping: &Mapping) -> RowChanges {
    let mut changes = RowChanges::default();
    let Some(index) = &file.index else {
        return changes;
    };

    let mut entries: BTreeMap<&str, &Entry> = BTreeMap::new();
    for listed in &Inventory::of(snapshot, file).listed {
        let Some(path) = listed.path() else {
            continue;
        };
        let entry = listed.entry(index);
        let name = listed.name(index);
        entries.insert(path, entry);
        let can_leave = !listed.found().is_empty() && !is_pattern(name);
        if mapping.is_removed(path) {
            if !is_pattern(name) {
                changes
                    .edits
                    .push(entry.remove(&file.doc, listed.name_index));
            }
        } else if can_leave
            && let Some(index_folder) = new_index_folder(snapshot, file, path, mapping)
        {
            changes
                .edits
                .push(entry.remove(&file.doc, listed.name_index));
            changes.leaving.push(NewRow {
                path: mapping.new_path(path),
                is_folder: is_folder(snapshot, path),
                id: mapping.new_id(snapshot, path),
                description: description_from(&index_folder, snapshot, file, entry, mapping),
                trigger: entry.trigger_text(&file.doc),
                cells: vec![],
            });
        } else {
            changes.edits.extend(repoint(file, name, path, mapping));
            // A row with several names has the ID of its first.
            if index.is_numbered() && listed.name_index == 0 {
                changes.edits.extend(renumber(file, entry, path, mapping));
            }
        }
    }
    changes.edits.extend(reorder(file, &entries, mapping));
    changes
}

/// Whether a name may stand for several items.
fn is_pattern(name: &Name) -> bool {
    name.path.contains(['*', '{'])
}

/// The edits that move whole rows. `entries` is by the path of their item.
fn reorder(file: &File, entries: &BTreeMap<&str, &Entry>, mapping: &Mapping) -> Vec<Edit> {
    let mut edits = vec![];
    for row in &mapping.row_moves {
        if let Some(replaced) = entries.get(row.replaced.as_str())
            && let Some(moved) = entries.get(row.item.as_str())
        {
            edits.push(Edit::replace(
                replaced.range.clone(),
                file.doc.slice(&moved.range),
            ));
        }
    }
    edits
}

/// The folder of the index that a row must move to, or `None` when it can stay.
fn new_index_folder(
    snapshot: &Snapshot,
    file: &File,
    path: &str,
    mapping: &Mapping,
) -> Option<String> {
    let moved = mapping.outermost_moved(path)?;
    let index_moves_along = paths::within(&file.path, moved).is_some();
    if index_moves_along {
        return None;
    }
    let is_numbered = file.index.as_ref()?.is_numbered();
    if is_numbered && moved != path {
        return Some(paths::parent(&mapping.new_path(path)).to_owned());
    }

    let folder = &mapping.moves[moved].folder;
    match indexes::governing(snapshot, folder) {
        Some(other) if other.path != file.path || is_numbered => Some(other.folder().to_owned()),
        None if snapshot.layer.is_store() => Some(folder.clone()),
        _ => None,
    }
}

/// An entry's description, with links that lead to the same files from an index in `folder`.
fn description_from(
    folder: &str,
    snapshot: &Snapshot,
    file: &File,
    entry: &Entry,
    mapping: &Mapping,
) -> String {
    let document = paths::join(folder, paths::name(&file.path));
    let mut pieces = vec![];
    for piece in &entry.description {
        let mut edits: Vec<Edit> = vec![];
        for claim in claims::of(snapshot, file)
            .iter()
            .filter(|claim| piece.contains(&claim.span.start))
        {
            let followed = claim.follow(&file.doc, &document, &|path| mapping.new_path(path));
            edits.extend(followed.unwrap_or_default());
        }
        // The edits count from the start of the file, and are applied to the piece alone.
        for edit in &mut edits {
            edit.range = edit.range.start - piece.start..edit.range.end - piece.start;
        }
        pieces.push(escape::unescape(&apply_edits(
            file.doc.slice(piece),
            &edits,
        )));
    }
    pieces.join(" ")
}

/// The edits that make a name lead to its item's new path.
fn repoint(file: &File, name: &Name, path: &str, mapping: &Mapping) -> Vec<Edit> {
    if is_pattern(name) || mapping.changed_items().next().is_none() {
        return vec![];
    }
    // The folder that the name is written from.
    let old_base = paths::ancestors(path)
        .skip(1)
        .find(|base| paths::join(base, &name.path) == path)
        .unwrap_or(file.folder());
    let mut base = mapping.new_path(old_base);
    let new_path = mapping.new_path(path);
    if paths::join(&base, &name.path) == new_path {
        return vec![];
    }

    if name.style.is_link() {
        base = paths::parent(&mapping.new_path(&file.path)).to_owned();
    }
    name.repoint(&file.doc, &paths::relative(&base, &new_path))
        .unwrap_or_default()
}

/// The edits that update a row's ID cell. In `02-07`, 07 is the item's ID and 02 is its folder's.
fn renumber(file: &File, entry: &Entry, path: &str, mapping: &Mapping) -> Vec<Edit> {
    let doc = &file.doc;
    let Some(cell) = &entry.id else {
        return vec![];
    };
    if entry.own_id(doc).is_none() {
        return vec![];
    }

    let parts = doc.slice(cell).rsplit(|c: char| !c.is_ascii_digit());
    let numbers = parts.filter(|digits| !digits.is_empty());
    let mut edits = vec![];
    for (digits, step) in numbers.zip(paths::ancestors(path)) {
        if let Some(old) = Id::parse(digits)
            && let Some(&new) = mapping.ids.get(step)
            && old != new
        {
            let span = span_in(doc.source(), digits);
            edits.push(Edit::replace(span, new.padded_like(old).to_string()));
        }
    }
    edits
}
