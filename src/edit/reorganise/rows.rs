//! Index rows during a reorganisation: those that follow in place, and those that move to another index.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::current_id;
use super::mapping::Mapping;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Text, apply_edits};
use crate::edit::rows::add_row;
use crate::edit::{NewRow, PendingEdits, row_for};
use crate::index::{Entry, Id, Name};
use crate::markdown::escape;
use crate::snapshot::Inventory;
use crate::snapshot::Listing;
use crate::snapshot::indexes;
use crate::snapshot::inventory;
use crate::snapshot::references;
use crate::snapshot::{File, Snapshot, State};

/// The edits to a file's own rows, and the rows that leave it, at their new paths.
pub fn follow(snapshot: &Snapshot, file: &File, mapping: &Mapping) -> (Vec<Edit>, Vec<NewRow>) {
    let (mut edits, mut leaving) = (vec![], vec![]);
    let Some(index) = &file.index else {
        return (edits, leaving);
    };
    let (doc, inventory) = (&file.doc, Inventory::of(snapshot, file));
    let mut entries: BTreeMap<&str, &Entry> = BTreeMap::new();
    for (listed, path) in inventory
        .listed
        .iter()
        .filter_map(|listed| Some((listed, listed.path()?)))
    {
        let (_, entry, name) = listed.parts(index);
        entries.insert(path, entry);
        if mapping.is_removed(path) {
            edits.extend((!name.path.contains(['*', '{'])).then(|| entry.remove(doc, listed.name)));
        } else if let Some(home) = new_home(snapshot, file, path, mapping)
            .filter(|_| !listed.found().is_empty() && !name.path.contains(['*', '{']))
        {
            edits.push(entry.remove(doc, listed.name));
            let (description, trigger) = (
                words_for(snapshot, file, entry, &home, mapping),
                entry.trigger_words(doc),
            );
            let id = mapping
                .ids
                .get(path)
                .copied()
                .or_else(|| current_id(snapshot, path));
            leaving.push(NewRow {
                path: mapping.path(path),
                is_folder: snapshot
                    .tree
                    .kind_of(path)
                    .is_some_and(|kind| kind.is_folder()),
                id,
                description,
                trigger,
                cells: vec![],
            });
        } else {
            edits.extend(repoint(file, name, path, mapping));
            edits.extend(
                index
                    .is_numbered()
                    .then(|| renumber(file, entry, path, mapping))
                    .into_iter()
                    .flatten()
                    .filter(|_| listed.name == 0),
            );
        }
    }
    let swaps = mapping
        .swapped_rows
        .iter()
        .filter_map(|(place, item)| Some((entries.get(&**place)?, entries.get(&**item)?)));
    edits.extend(
        swaps.map(|(place, item)| Edit::replace(place.range.clone(), doc.slice(&item.range))),
    );
    (edits, leaving)
}

/// The folder of the index that a row must move to, or `None` when it can stay.
fn new_home(snapshot: &Snapshot, file: &File, path: &str, mapping: &Mapping) -> Option<String> {
    let departing = mapping
        .departure(path)
        .filter(|departing| paths::within(&file.path, departing).is_none())?;
    let (folder, numbered) = (
        &mapping.moves[departing].0,
        file.index.as_ref()?.is_numbered(),
    );
    match indexes::governing(snapshot, folder) {
        _ if departing != path && numbered => Some(paths::parent(&mapping.path(path)).to_owned()),
        Some(other) if other.path != file.path || numbered => Some(other.folder().to_owned()),
        None if snapshot.layer.is_store() => Some(folder.clone()),
        _ => None,
    }
}

/// A description whose links lead to the same files from an index in `folder`.
fn words_for(
    snapshot: &Snapshot,
    file: &File,
    entry: &Entry,
    folder: &str,
    mapping: &Mapping,
) -> String {
    let references = references::in_file(snapshot, file);
    let piece = |range: &crate::base::text::Span| {
        let inside = references
            .iter()
            .filter(|reference| range.contains(&reference.span.start));
        let edits = inside
            .flat_map(|reference| reference.follow(&file.doc, folder, &|path| mapping.path(path)));
        let shifted: Vec<Edit> = edits
            .map(|edit| {
                Edit::replace(
                    edit.range.start - range.start..edit.range.end - range.start,
                    edit.text,
                )
            })
            .collect();
        escape::words(&apply_edits(file.doc.slice(range), &shifted))
    };
    entry
        .description
        .iter()
        .map(piece)
        .collect::<Vec<_>>()
        .join(" ")
}

fn repoint(file: &File, name: &Name, path: &str, mapping: &Mapping) -> Vec<Edit> {
    let base = paths::ancestors(path)
        .skip(1)
        .chain([file.folder()])
        .find(|base| paths::join(base, &name.path) == path)
        .unwrap_or(file.folder());
    let (base, path) = (mapping.path(base), mapping.path(path));
    let follows = paths::join(&base, &name.path) != path
        && !name.path.contains(['*', '{'])
        && mapping.subjects().next().is_some();
    let base = if matches!(name.style, crate::index::Style::Link { .. }) {
        paths::parent(&mapping.path(&file.path)).to_owned()
    } else {
        base
    };
    follows
        .then(|| name.repoint(&file.doc, &paths::relative(&base, &path)))
        .flatten()
        .unwrap_or_default()
}

/// Each number of an ID path belongs to one step of the row's path, counting back from its end.
fn renumber(file: &File, entry: &Entry, path: &str, mapping: &Mapping) -> Vec<Edit> {
    let Some(cell) = entry
        .id
        .as_ref()
        .filter(|_| entry.own_id(&file.doc).is_some())
    else {
        return vec![];
    };
    let numbers = file
        .doc
        .slice(cell)
        .rsplit(|c: char| !c.is_ascii_digit())
        .filter(|digits| !digits.is_empty());
    let edit = |(digits, step): (&str, &str)| {
        let (old, new) = (Id::parse(digits)?, *mapping.ids.get(step)?);
        (old != new).then(|| {
            Edit::replace(
                crate::base::text::span_in(file.doc.source(), digits),
                new.padded_like(old).to_string(),
            )
        })
    };
    numbers
        .zip(paths::ancestors(path))
        .filter_map(edit)
        .collect()
}

/// With the files where they will be: gives the carried rows their new places, lists what the change
/// would leave unlisted, and keeps sorted tables sorted. `texts` is by new path.
pub fn arrive(
    before: &Snapshot,
    mapping: &Mapping,
    mut carried: Vec<NewRow>,
    texts: &mut BTreeMap<String, Text>,
) -> Result<()> {
    let moved = before.with_tree(
        before
            .tree
            .rearranged(&|path| (!mapping.is_removed(path)).then(|| mapping.path(path))),
        |path| mapping.origin(path),
    );
    let step = |texts: &mut BTreeMap<String, Text>,
                work: &dyn Fn(&mut PendingEdits) -> Result<()>| {
        let snapshot = moved.with_texts(texts.clone());
        let mut pending = PendingEdits::new(&snapshot);
        work(&mut pending)
            .and_then(|()| pending.into_texts())
            .map(|new| texts.extend(new))
    };
    carried.sort_by_key(|row| row.path.matches('/').count());
    for row in &carried {
        step(texts, &|pending| {
            let listing = Listing::of(pending.snapshot, paths::parent(&row.path));
            match listing
                .items
                .iter()
                .find(|item| item.path == row.path)
                .and_then(|item| listing.entry(item))
            {
                Some((file, section, entry)) => pending.edit(
                    &file.path,
                    section
                        .describe(&file.doc, entry, &row.description)
                        .unwrap_or_default(),
                ),
                None => add_row(pending, row.clone())?,
            }
            Ok(())
        })?;
    }

    let touched = mapping
        .subjects()
        .map(paths::parent)
        .chain(mapping.moves.values().map(|(folder, _)| folder.as_str()))
        .chain(mapping.completed.iter().map(String::as_str));
    let folders: BTreeSet<&str> = touched.flat_map(paths::ancestors).collect();
    let indexes: Vec<_> = folders
        .iter()
        .filter_map(|folder| indexes::own(before, folder))
        .filter(|file| !mapping.is_removed(&file.path))
        .collect();
    let stays_unlisted = |path: &String| {
        !mapping
            .completed
            .iter()
            .any(|folder| folder == paths::parent(path))
            && mapping.departure(path) != Some(path)
    };
    let known: HashSet<String> = indexes
        .iter()
        .flat_map(|file| inventory::unlisted(before, file))
        .filter(stays_unlisted)
        .map(|path| mapping.path(&path))
        .collect();
    step(texts, &|pending| {
        let snapshot = pending.snapshot;
        for listing in folders
            .iter()
            .map(|folder| Listing::of(snapshot, &mapping.path(folder)))
        {
            let mut next = listing.next_id();
            for item in listing
                .items
                .iter()
                .filter(|item| item.state == State::Unlisted && !known.contains(&item.path))
            {
                let id = item
                    .id
                    .or(mapping.ids.get(&mapping.origin(&item.path)).copied())
                    .unwrap_or_else(|| next.take());
                let row = NewRow {
                    id: Some(id),
                    ..NewRow::of(snapshot, item)
                };
                listing
                    .index
                    .iter()
                    .for_each(|file| pending.edit(&file.path, row_for(snapshot, file, &row)));
            }
        }
        Ok(())
    })?;
    step(texts, &|pending| {
        for was_sorted in indexes
            .iter()
            .filter(|file| sorted_rows(before, file).is_empty())
        {
            if let Ok(file) = pending.snapshot.file(&mapping.path(&was_sorted.path)) {
                pending.edit(&file.path, sorted_rows(pending.snapshot, &file));
            }
        }
        Ok(())
    })
}

/// The edits that put a numbered index's rows in the order of their ID paths. Rows without one stay where they are.
pub fn sorted_rows(snapshot: &Snapshot, file: &File) -> Vec<Edit> {
    let Some(index) = file.index.as_ref().filter(|index| index.is_numbered()) else {
        return vec![];
    };
    let id_path = |path: &str| {
        let steps = paths::ancestors(path).take_while(|step| *step != file.folder());
        steps
            .map(|step| current_id(snapshot, step))
            .collect::<Option<Vec<Id>>>()
            .map(|ids| ids.into_iter().rev().collect::<Vec<_>>())
    };
    let mut edits = vec![];
    for section in Inventory::of(snapshot, file)
        .listed
        .chunk_by(|a, b| a.section == b.section)
    {
        let firsts = section.iter().filter(|listed| listed.name == 0);
        let places: Vec<(Vec<Id>, &Entry)> = firsts
            .filter_map(|listed| Some((id_path(listed.path()?)?, listed.parts(index).1)))
            .collect();
        let mut order: Vec<_> = places.iter().collect();
        order.sort_by(|a, b| a.0.cmp(&b.0));
        let displaced = places
            .iter()
            .zip(order)
            .filter(|((_, place), (_, entry))| place.range != entry.range);
        edits.extend(displaced.map(|((_, place), (_, entry))| {
            Edit::replace(place.range.clone(), file.doc.slice(&entry.range))
        }));
    }
    edits
}
