//! ID paths such as `02-01`, which name a task's item by its ID and those of the folders above it.

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::index::Id;
use crate::snapshot::{Listing, Snapshot, State, numbering};

/// Resolves an ID path from the task's root, and then from `docs/` if the root has no match.
pub(super) fn find_by_id(snapshot: &Snapshot, id_path: &str) -> Result<String> {
    let ids: Vec<Id> = id_path.split('-').filter_map(Id::parse).collect();
    let mut found = paths_by_id(snapshot, paths::ROOT, &ids);
    if found.is_empty()
        && let Some(docs) = numbering::folder_for(snapshot, paths::ROOT, "docs")
    {
        found = paths_by_id(snapshot, &docs, &ids);
    }

    match found.as_slice() {
        [] => refuse!("this task has no item {id_path}; `ctx ls` shows what it has"),
        [only] => Ok(only.clone()),
        several => refuse!(
            "{id_path} could be any of these; name one by its path:\n  {}",
            several.join("\n  ")
        ),
    }
}

/// The paths of all items that match a sequence of IDs, starting in `folder`.
pub fn paths_by_id(snapshot: &Snapshot, folder: &str, ids: &[Id]) -> Vec<String> {
    let Some((id, deeper)) = ids.split_first() else {
        return vec![folder.to_owned()];
    };
    let mut items = Listing::of(snapshot, folder).items;
    items.retain(|item| item.id == Some(*id) && (deeper.is_empty() || item.is_folder()));

    // A row whose file is gone counts only when nothing on disk has its ID.
    if items.iter().any(|item| item.state != State::Missing) {
        items.retain(|item| item.state != State::Missing);
    }
    items
        .iter()
        .flat_map(|item| paths_by_id(snapshot, &item.path, deeper))
        .collect()
}

/// The ID path of an item, when it and every folder above it has an ID.
pub fn id_path(snapshot: &Snapshot, path: &str) -> Option<String> {
    if path.is_empty() {
        return None;
    }
    let mut ids = vec![];
    for step in paths::ancestors(path).take_while(|step| !step.is_empty()) {
        let ids_by_name = numbering::ids_in(snapshot, paths::parent(step));
        ids.push(ids_by_name.get(paths::name(step))?.to_string());
    }
    ids.reverse();
    Some(ids.join("-"))
}
