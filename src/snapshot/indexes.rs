//! Which file is the index of a folder.

use std::fs;
use std::sync::Arc;

use super::{File, Inventory, Kind, Snapshot};
use crate::base::disk_paths::DiskPath;
use crate::base::paths;
use crate::classify::genres;
use crate::index::{BLOCK_MARKER, blocks, dialect};

/// The file that is, or would be read as, a folder's own index.
pub fn path(snapshot: &Snapshot, folder: &str) -> Option<String> {
    paths_in(snapshot, folder).into_iter().next()
}

/// The files in a folder that have an index's name, the preferred one first.
pub fn paths_in(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    // The store knows only the first name, `INDEX.md`.
    let names = if snapshot.layer.is_store() {
        &dialect::FILE_NAMES[..1]
    } else {
        &dialect::FILE_NAMES[..]
    };
    let children = snapshot.tree.children(folder);
    let mut found = vec![];
    for name in names {
        for node in children.iter() {
            if node.kind == Kind::File && node.name.eq_ignore_ascii_case(name) {
                found.push(paths::join(folder, &node.name));
            }
        }
    }
    found.retain(|path| !is_page_named_like_an_index(snapshot, path));
    // `CLAUDE.md` is often a link to `AGENTS.md`, and a plan must edit that file under one name.
    found.sort_by_key(|path| is_link_to_sibling(snapshot, path));
    found
}

/// Whether a file such as `docs/agents.md` is a page about agents, and not written for them.
fn is_page_named_like_an_index(snapshot: &Snapshot, path: &str) -> bool {
    genres::is_instruction_name_in_other_case(path)
        && snapshot.file(path).is_ok_and(|file| file.index.is_none())
}

fn is_link_to_sibling(snapshot: &Snapshot, path: &str) -> bool {
    if !snapshot.tree.node(path).is_some_and(|node| node.link) {
        return false;
    }
    match fs::read_link(snapshot.tree.observed(path)) {
        Ok(target) => !paths::normalise(&target.with_slashes()).contains('/'),
        Err(error) => {
            log::warn!("cannot read the link {path}: {error}");
            false
        }
    }
}

/// The index file in a folder that lists the folder's items.
pub fn own(snapshot: &Snapshot, folder: &str) -> Option<Arc<File>> {
    paths_in(snapshot, folder)
        .iter()
        .filter_map(|path| snapshot.file(path).ok())
        .find(|file| Inventory::of(snapshot, file).has_sections())
}

/// Whether a folder has a file that tells an agent about it, with or without a list of its items.
pub fn exists_in(snapshot: &Snapshot, folder: &str) -> bool {
    paths_in(snapshot, folder)
        .iter()
        .filter_map(|path| snapshot.file(path).ok())
        .any(|file| file.index.is_some())
}

/// The index that a folder's items belong in: its own, or the one above that lists some of them.
pub fn governing(snapshot: &Snapshot, folder: &str) -> Option<Arc<File>> {
    if let Some(file) = own(snapshot, folder) {
        return Some(file);
    }
    paths::ancestors(folder)
        .skip(1)
        .filter_map(|above| own(snapshot, above))
        .find(|file| Inventory::of(snapshot, file).folders.contains(folder))
}

/// Whether a file has an index's name. Such a file is never listed in an index itself.
pub fn is_an_index(snapshot: &Snapshot, path: &str) -> bool {
    if snapshot.layer.is_store() {
        paths::name(path).eq_ignore_ascii_case("index.md")
    } else {
        dialect::is_index_name(path) && !is_page_named_like_an_index(snapshot, path)
    }
}

/// Whether a folder's index or README has a section that we generated.
pub fn has_generated_section(snapshot: &Snapshot, folder: &str) -> bool {
    let mut pages = paths_in(snapshot, folder);
    pages.extend(snapshot.readme(folder));
    pages
        .iter()
        .filter_map(|path| snapshot.file(path).ok())
        .any(|file| blocks(&file.doc).next().is_some())
}

/// A quick test, which parses nothing, and passes wherever [`has_generated_section`] does.
pub fn may_have_generated_section(snapshot: &Snapshot, folder: &str) -> bool {
    let is_page = |name: &str| {
        let mut index_names = dialect::FILE_NAMES.iter();
        index_names.any(|index| name.eq_ignore_ascii_case(index))
            || paths::stem(name).eq_ignore_ascii_case("readme")
    };
    let children = snapshot.tree.children(folder);
    children
        .iter()
        .filter(|node| is_page(&node.name))
        .filter_map(|node| snapshot.text(&paths::join(folder, &node.name)).ok())
        .any(|text| text.content.contains(BLOCK_MARKER))
}
