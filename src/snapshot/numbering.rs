//! The IDs of a folder's items, and the folders of a task.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Kind, Layer, Listing, Snapshot};
use crate::base::inputs::Recorded;
use crate::base::paths;
use crate::index::Id;

/// The ID in a file's or folder's name.
pub fn id_in_name(snapshot: &Snapshot, path: &str) -> Option<Id> {
    let siblings = snapshot.tree.count(paths::parent(path));
    Id::of_name(paths::name(path), siblings)
}

/// Whether a folder is a task, in a snapshot of its whole domain.
pub fn is_task_root(snapshot: &Snapshot, folder: &str) -> bool {
    snapshot.layer == Layer::Domain && !folder.contains('/')
}

/// Each item's ID by its name, whether that is in the name or only in its row.
pub fn ids_in(snapshot: &Snapshot, folder: &str) -> Arc<HashMap<String, Id>> {
    if let Ok(cache) = snapshot.ids.lock()
        && let Some(ids) = cache.get(folder)
    {
        return ids.get().clone();
    }
    let ids = Recorded::of(|| Arc::new(read_ids(snapshot, folder)));
    if let Ok(mut cache) = snapshot.ids.lock() {
        cache.insert(folder.to_owned(), ids.clone());
    }
    ids.into_value()
}

fn read_ids(snapshot: &Snapshot, folder: &str) -> HashMap<String, Id> {
    let mut ids = HashMap::new();
    for item in Listing::of(snapshot, folder).items {
        if let Some(id) = item.id {
            ids.insert(item.name, id);
        }
    }
    ids
}

/// The task's subfolder named `purpose`, with or without a number: `docs` or `02-docs`.
pub fn folder_for(snapshot: &Snapshot, task_root: &str, purpose: &str) -> Option<String> {
    let children = snapshot.tree.children(task_root);
    let folder = children.iter().find(|node| {
        node.kind == Kind::Folder && without_number(&node.name).to_lowercase() == purpose
    })?;
    Some(paths::join(task_root, &folder.name))
}

fn without_number(name: &str) -> &str {
    name.trim_start_matches(|c: char| c.is_ascii_digit() || "-_".contains(c))
}
