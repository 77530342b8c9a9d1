//! Changing the order of a folder's items, and closing the gaps in their IDs.

use std::iter;

use super::mapping::{Mapping, RowMove};
use super::relocating::{with_id, without_id};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::classify::file_names;
use crate::edit::rows::is_visible;
use crate::index::Id;
use crate::snapshot::{Item, Listing, Snapshot, State, indexes, numbering};

/// Where an item is to go among its siblings.
#[derive(Clone, Copy)]
pub enum Position<'a> {
    Up,
    Down,
    /// In front of the sibling with this path.
    Before(&'a str),
}

/// Gives an item an ID in its row, and in its name too, unless the name is a fixed one such as `README.md`.
pub fn assign_id(
    snapshot: &Snapshot,
    listing: &Listing,
    item: &Item,
    id: Id,
    mapping: &mut Mapping,
) {
    let has_fixed_name = file_names::is_exempt_from_numbering(&item.name)
        || indexes::is_an_index(snapshot, &item.path);
    if listing.conventions.is_none() && !has_fixed_name {
        let name = match numbering::id_in_name(snapshot, &item.path) {
            Some(old) => format!("{id}{}", &item.name[old.width..]),
            None => with_id(id, &item.name),
        };
        if name != item.name {
            mapping.add_move(&item.path, &listing.folder, name);
        }
    }

    let is_renamed = mapping.moves.contains_key(&item.path);
    let row_differs = listing.row_id(item).is_some_and(|written| written != id);
    if is_renamed || row_differs || item.id != Some(id) {
        mapping.ids.insert(item.path.clone(), id);
    }
}

/// Moves an item among its siblings. Only the items between its old and new positions change ID.
pub fn reorder(
    snapshot: &Snapshot,
    path: &str,
    position: Position,
    mapping: &mut Mapping,
) -> Result<()> {
    let listing = Listing::of(snapshot, paths::parent(path));
    let by_id = is_ordered_by_id(&listing);
    let mut old_order = if by_id {
        items_with_ids(&listing)
    } else {
        items_in_section_of(&listing, path)
    };
    old_order.retain(|item| item.state != State::Missing);
    let Some(from) = old_order.iter().position(|item| item.path == path) else {
        refuse!(
            "{} has no ID or row to order it by; renumber or list it first",
            paths::name(path)
        );
    };
    let mut new_order = old_order.clone();
    let moved = new_order.remove(from);
    new_order.insert(new_position(&old_order, from, position)?, moved);

    for (replaced, item) in old_order.iter().zip(new_order) {
        if replaced.path == item.path {
            continue;
        }
        if by_id && let Some(id) = replaced.id {
            if numbering::id_in_name(snapshot, &item.path).is_some() {
                assign_id(snapshot, &listing, item, id, mapping);
            } else {
                mapping.ids.insert(item.path.clone(), id);
            }
        } else {
            mapping.row_moves.push(RowMove {
                item: item.path.clone(),
                replaced: replaced.path.clone(),
            });
        }
    }
    Ok(())
}

/// Whether IDs give a folder its order, and not the rows of its index.
fn is_ordered_by_id(listing: &Listing) -> bool {
    let has_ids = listing.items.iter().any(|item| item.id.is_some());
    match &listing.index {
        Some(file) => has_ids && file.index.as_ref().is_some_and(|index| index.is_numbered()),
        None => has_ids,
    }
}

fn items_with_ids(listing: &Listing) -> Vec<&Item> {
    listing
        .items
        .iter()
        .filter(|item| item.id.is_some())
        .collect()
}

/// The items whose rows are in the same section as the row of `path`.
fn items_in_section_of<'a>(listing: &'a Listing, path: &str) -> Vec<&'a Item> {
    let section_of = |item: &Item| listing.entry(item).map(|(_, section, _)| section.start);
    let own = listing.items.iter().find(|item| item.path == path);
    let Some(section) = own.and_then(section_of) else {
        return vec![];
    };
    listing
        .items
        .iter()
        .filter(|item| section_of(item) == Some(section))
        .collect()
}

/// Where the item at `from` goes, once it has been taken out of `items`.
fn new_position(items: &[&Item], from: usize, position: Position) -> Result<usize> {
    let name = paths::name(&items[from].path);
    match position {
        Position::Up if from == 0 => refuse!("{name} is first already"),
        Position::Up => Ok(from - 1),
        Position::Down if from + 1 == items.len() => refuse!("{name} is last already"),
        Position::Down => Ok(from + 1),
        Position::Before(sibling) => match items.iter().position(|item| item.path == sibling) {
            Some(to) if to > from => Ok(to - 1),
            Some(to) => Ok(to),
            None => refuse!(
                "{} is not among the numbered items beside {name}",
                paths::name(sibling)
            ),
        },
    }
}

/// Renumbers a folder, and those below it that have an index. `top` is the task's root.
pub fn renumber_task(snapshot: &Snapshot, top: &str, listing: &Listing, mapping: &mut Mapping) {
    renumber_folder(snapshot, listing, mapping);
    for item in visible_children(snapshot, listing) {
        if !snapshot.tree.was_entered(&item.path) {
            continue;
        }
        // A folder without an index holds the user's own files, which must keep their names.
        let is_indexed = indexes::governing(snapshot, &item.path).is_some();
        let is_docs = listing.folder == top && without_id(snapshot, &item.path) == "docs";
        if is_indexed || is_docs {
            renumber_task(snapshot, top, &Listing::of(snapshot, &item.path), mapping);
        }
    }
}

/// Closes the gaps in one folder's IDs, if it is numbered.
pub fn renumber_folder(snapshot: &Snapshot, listing: &Listing, mapping: &mut Mapping) {
    if !listing.has_ids_in_names(snapshot.layer) {
        return;
    }
    // A row whose file is missing keeps its number, so that the file can still be found by it.
    let missing = listing
        .items
        .iter()
        .filter(|item| item.state == State::Missing);
    let reserved: Vec<Id> = missing.filter_map(|item| item.id).collect();
    let all_ids = iter::successors(Some(first_id(snapshot, listing)), |id| Some(id.next()));
    let free_ids = all_ids.filter(|id| !reserved.contains(id));

    let mut items = visible_children(snapshot, listing);
    // An index takes a number only if someone gave it a row.
    items.retain(|item| item.listed.is_some() || !indexes::is_an_index(snapshot, &item.path));
    if listing.index.is_none() {
        items.retain(|item| !file_names::is_exempt_from_numbering(&item.name));
    }
    let rows = items.chunk_by(|a, b| share_a_row(listing, a, b));
    for (row, id) in rows.zip(free_ids) {
        for item in row {
            assign_id(snapshot, listing, item, id, mapping);
        }
    }
    mapping.fully_listed.push(listing.folder.clone());
}

/// The items that are on disk and right inside the folder. A listing may have deeper ones too.
fn visible_children<'a>(snapshot: &Snapshot, listing: &'a Listing) -> Vec<&'a Item> {
    let items = listing.items.iter();
    items
        .filter(|item| {
            is_visible(snapshot, &item.path) && paths::parent(&item.path) == listing.folder
        })
        .collect()
}

/// The ID to start from: 1, or 0 if the folder already starts at 0. It is padded like the folder's other IDs.
fn first_id(snapshot: &Snapshot, listing: &Listing) -> Id {
    let items = &listing.items;
    let model = items
        .iter()
        .find_map(|item| numbering::id_in_name(snapshot, &item.path).or(item.id));
    let first = items.iter().find_map(|item| item.id);
    Id {
        number: first.map_or(1, |id| id.number.min(1)),
        ..model.unwrap_or(Id::FIRST)
    }
}

fn share_a_row(listing: &Listing, a: &Item, b: &Item) -> bool {
    let row_of = |item| listing.entry(item).map(|(_, _, entry)| entry.range.start);
    row_of(a).is_some() && row_of(a) == row_of(b)
}
