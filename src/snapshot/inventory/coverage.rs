//! What an index is expected to list, and which of that it leaves out.

use std::collections::HashSet;

use super::{Inventory, Listed};
use crate::base::paths;
use crate::base::text::Unreadable;
use crate::classify::file_types;
use crate::index::{Coverage, Index, dialect};
use crate::snapshot::{File, Kind, Node, Snapshot, indexes};

/// What an index could list and does not, in order.
pub fn unlisted(snapshot: &Snapshot, file: &File) -> Vec<String> {
    let inventory = Inventory::of(snapshot, file);
    let Some(index) = &file.index else {
        return vec![];
    };
    if !covers_own_folder(file, index, inventory) {
        return vec![];
    }

    let covered = covered_paths(file, index, inventory);
    let partly_covered = covered
        .iter()
        .flat_map(|path| paths::ancestors(paths::parent(path)))
        .collect();
    let search = UnlistedSearch {
        snapshot,
        promise: Promise {
            coverage: index.dialect.coverage,
            is_numbered: index.is_numbered(),
        },
        covered: &covered,
        partly_covered,
    };

    let mut unlisted = vec![];
    search.collect(file.folder(), &mut unlisted);
    unlisted.sort_unstable();
    unlisted
}

/// What a new index of a folder would be expected to list, in order.
pub fn listable(snapshot: &Snapshot, folder: &str, coverage: Coverage) -> Vec<String> {
    let promise = Promise {
        coverage,
        is_numbered: false,
    };
    let children = snapshot.tree.children(folder);
    let mut found = vec![];
    for node in children.iter().filter(|node| node.is_visible()) {
        let path = paths::join(folder, &node.name);
        if coverage == Coverage::EveryFileBelow && snapshot.tree.was_entered(&path) {
            found.extend(listable(snapshot, &path, coverage));
        } else if promise.includes(snapshot, &path, node) {
            found.push(path);
        }
    }
    found
}

/// Whether an index sets out to list the folder that it is in.
fn covers_own_folder(file: &File, index: &Index, inventory: &Inventory) -> bool {
    if index.dialect.coverage == Coverage::Nothing {
        return false;
    }
    let mut bases = inventory.bases.iter().flatten();
    bases.any(|base| base == file.folder()) || index.dialect.is(&dialect::LINKS)
}

/// The paths that an index leads its reader to.
fn covered_paths(file: &File, index: &Index, inventory: &Inventory) -> HashSet<String> {
    let found = inventory.listed.iter().flat_map(Listed::found);
    let mut covered: HashSet<String> = found.cloned().collect();
    if index.is_numbered() {
        return covered;
    }

    // Outside the context layer, a sentence that names a file is as good as a row.
    for code in &file.doc.code_spans {
        covered.insert(paths::join(file.folder(), file.doc.slice(&code.inner)));
    }
    for url in file.doc.links.iter().filter_map(|link| link.local()) {
        covered.insert(paths::join(file.folder(), &url.path));
    }
    covered
}

/// A walk of the tree for what one index leaves out.
struct UnlistedSearch<'a> {
    snapshot: &'a Snapshot,
    promise: Promise,
    covered: &'a HashSet<String>,
    /// The folders above the covered paths.
    partly_covered: HashSet<&'a str>,
}

impl UnlistedSearch<'_> {
    fn collect(&self, folder: &str, unlisted: &mut Vec<String>) {
        let children = self.snapshot.tree.children(folder);
        for node in children.iter().filter(|node| node.is_visible()) {
            let path = paths::join(folder, &node.name);
            if self.should_enter(&path) {
                self.collect(&path, unlisted);
            } else if !self.is_mentioned(&path) && self.promise.includes(self.snapshot, &path, node)
            {
                unlisted.push(path);
            }
        }
    }

    /// Whether the index answers for each item in a subfolder, and not only for the subfolder.
    fn should_enter(&self, path: &str) -> bool {
        if !self.snapshot.tree.was_entered(path) {
            return false;
        }
        if self.promise.coverage == Coverage::EveryFileBelow {
            return !self.covered.contains(path);
        }
        self.promise.is_numbered
            && self.partly_covered.contains(path)
            && indexes::own(self.snapshot, path).is_none()
    }

    fn is_mentioned(&self, path: &str) -> bool {
        self.covered.contains(path) || self.partly_covered.contains(path)
    }
}

/// Which items an index promises to list.
struct Promise {
    coverage: Coverage,
    is_numbered: bool,
}

impl Promise {
    fn includes(&self, snapshot: &Snapshot, path: &str, node: &Node) -> bool {
        if node.kind == Kind::Dangling || indexes::is_an_index(snapshot, path) {
            return false;
        }
        match self.coverage {
            Coverage::MarkdownFiles => {
                paths::is_markdown(path) && !node.name.to_lowercase().starts_with("readme")
            }
            Coverage::AllButBinaries if node.kind == Kind::File => !is_binary(snapshot, path),
            // git keeps no empty folder, so a row for one would be stale in every clone.
            _ => self.is_numbered || !is_empty_to_git(snapshot, path),
        }
    }
}

fn is_binary(snapshot: &Snapshot, path: &str) -> bool {
    file_types::has_binary_extension(path) || snapshot.text(path) == Err(Unreadable::Binary)
}

/// Whether a path is a folder that holds no file that git would keep.
fn is_empty_to_git(snapshot: &Snapshot, path: &str) -> bool {
    if !snapshot.tree.was_entered(path) {
        return false;
    }
    let children = snapshot.tree.children(path);
    children
        .iter()
        .all(|node| node.ignored || is_empty_to_git(snapshot, &paths::join(path, &node.name)))
}
