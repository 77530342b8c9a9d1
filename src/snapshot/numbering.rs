//! The IDs of a folder's items, and the folders of a task.

use std::collections::HashMap;
use std::sync::Arc;

use super::Listing;
use super::{Kind, Layer, Snapshot};
use crate::base::paths;
use crate::index::Id;

/// The ID in a file's or folder's name.
pub fn id_in_name(snapshot: &Snapshot, path: &str) -> Option<Id> {
    Id::of_name(paths::name(path), snapshot.tree.count(paths::parent(path)))
}

/// Whether a folder is a task, in a snapshot of its whole domain.
pub fn is_task_root(snapshot: &Snapshot, folder: &str) -> bool {
    snapshot.layer == Layer::Domain && !folder.contains('/')
}

/// Each item's ID by its name, whether that is in the name or only in its row.
pub fn ids_in(snapshot: &Snapshot, folder: &str) -> Arc<HashMap<String, Id>> {
    let known = snapshot
        .ids
        .lock()
        .ok()
        .and_then(|ids| ids.get(folder).cloned());
    known.unwrap_or_else(|| {
        let ids: Arc<HashMap<_, _>> = Arc::new(
            Listing::of(snapshot, folder)
                .items
                .into_iter()
                .filter_map(|item| Some((item.name, item.id?)))
                .collect(),
        );
        snapshot
            .ids
            .lock()
            .into_iter()
            .for_each(|mut all| drop(all.insert(folder.to_owned(), ids.clone())));
        ids
    })
}

/// The folder for a purpose in the task whose root is `top`: `docs`, or `NN-docs`.
pub fn folder_for(snapshot: &Snapshot, top: &str, purpose: &str) -> Option<String> {
    let children = snapshot.tree.children(top);
    let unnumbered = |name: &str| {
        name.trim_start_matches(|c: char| c.is_ascii_digit() || "-_".contains(c))
            .to_lowercase()
    };
    children
        .iter()
        .find(|node| node.kind == Kind::Folder && unnumbered(&node.name) == purpose)
        .map(|node| paths::join(top, &node.name))
}
