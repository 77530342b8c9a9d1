//! Which file is the index of a folder.

use std::sync::Arc;

use super::Inventory;
use super::{File, Kind, Snapshot};
use crate::base::paths;
use crate::index::dialect;

/// The file that is, or would be read as, a folder's own index.
pub fn path(snapshot: &Snapshot, folder: &str) -> Option<String> {
    paths_in(snapshot, folder).into_iter().next()
}

pub fn paths_in(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    let names = if snapshot.layer.is_store() {
        &dialect::FILE_NAMES[..1]
    } else {
        &dialect::FILE_NAMES[..]
    };
    let children = snapshot.tree.children(folder);
    let named = |wanted: &'static &str| {
        children
            .iter()
            .filter(|node| node.kind == Kind::File && node.name.eq_ignore_ascii_case(wanted))
    };
    names
        .iter()
        .flat_map(named)
        .map(|node| paths::join(folder, &node.name))
        .collect()
}

/// The file in a folder that lists it.
pub fn own(snapshot: &Snapshot, folder: &str) -> Option<Arc<File>> {
    let mut files = paths_in(snapshot, folder)
        .into_iter()
        .filter_map(|path| snapshot.file(&path).ok());
    files.find(|file| {
        !Inventory::of(snapshot, file)
            .bases
            .iter()
            .all(Option::is_none)
    })
}

/// Whether a folder has a file that tells an agent about it, with or without a list of its items.
pub fn exists_in(snapshot: &Snapshot, folder: &str) -> bool {
    paths_in(snapshot, folder)
        .iter()
        .any(|path| snapshot.file(path).is_ok_and(|file| file.index.is_some()))
}

/// The index that a folder's items belong in: its own, or the one above that lists some of them.
pub fn governing(snapshot: &Snapshot, folder: &str) -> Option<Arc<File>> {
    own(snapshot, folder).or_else(|| {
        let lists_some = |file: &Arc<File>| Inventory::of(snapshot, file).folders.contains(folder);
        paths::ancestors(folder)
            .skip(1)
            .filter_map(|above| own(snapshot, above))
            .find(lists_some)
    })
}

/// Whether a file is one that lists others and is never listed itself.
pub fn is_an_index(snapshot: &Snapshot, path: &str) -> bool {
    match snapshot.layer {
        super::Layer::Task | super::Layer::Domain => {
            paths::name(path).eq_ignore_ascii_case("index.md")
        }
        super::Layer::Project => dialect::is_index_name(path),
    }
}
