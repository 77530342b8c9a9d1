//! The paths that an index is expected to list, and those that it leaves out.

use std::collections::HashSet;

use super::{Inventory, Listed};
use crate::base::paths;
use crate::base::text::Unreadable;
use crate::classify::file_types;
use crate::index::{Coverage, Index, dialect};
use crate::snapshot::{File, Kind, Node, Snapshot, indexes};

/// The paths that an index should list but does not, sorted.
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
        rule: ListingRule {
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

/// The paths that a new index of a folder should list, in order.
pub fn listable(snapshot: &Snapshot, folder: &str, coverage: Coverage) -> Vec<String> {
    let rule = ListingRule {
        coverage,
        is_numbered: false,
    };
    let children = snapshot.tree.children(folder);
    let mut found = vec![];
    for node in children.iter().filter(|node| node.is_visible()) {
        let path = paths::join(folder, &node.name);
        if coverage == Coverage::EveryFileBelow && snapshot.tree.was_entered(&path) {
            found.extend(listable(snapshot, &path, coverage));
        } else if rule.includes(snapshot, &path, node) {
            found.push(path);
        }
    }
    found
}

/// Whether an index is meant to list the folder that it is in.
fn covers_own_folder(file: &File, index: &Index, inventory: &Inventory) -> bool {
    if index.dialect.coverage == Coverage::Nothing {
        return false;
    }
    let mut bases = inventory.bases.iter().flatten();
    bases.any(|base| base == file.folder()) || index.dialect.is(&dialect::LINKS)
}

/// The paths that an index lists or mentions.
fn covered_paths(file: &File, index: &Index, inventory: &Inventory) -> HashSet<String> {
    let found = inventory.listed.iter().flat_map(Listed::found);
    let mut covered: HashSet<String> = found.cloned().collect();
    if index.is_numbered() {
        return covered;
    }

    // In an index without IDs, a code span or a link that names a file counts as a row.
    for code in &file.doc.code_spans {
        covered.insert(paths::join(file.folder(), file.doc.slice(&code.inner)));
    }
    for listed in &inventory.listed {
        covered.extend(listed.siblings_in_remark(index, &file.doc));
    }
    for url in file.doc.links.iter().filter_map(|link| link.local()) {
        covered.insert(paths::join(file.folder(), &url.path));
    }
    covered
}

/// Walks the tree to find the paths that one index leaves out.
struct UnlistedSearch<'a> {
    snapshot: &'a Snapshot,
    rule: ListingRule,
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
            } else if !self.is_mentioned(&path) && self.rule.includes(self.snapshot, &path, node) {
                unlisted.push(path);
            }
        }
    }

    /// Whether the index should list each item in a subfolder, and not just the subfolder.
    fn should_enter(&self, path: &str) -> bool {
        if !self.snapshot.tree.was_entered(path) {
            return false;
        }
        if self.rule.coverage == Coverage::EveryFileBelow {
            return !self.covered.contains(path);
        }
        self.rule.is_numbered
            && self.partly_covered.contains(path)
            && indexes::own(self.snapshot, path).is_none()
    }

    fn is_mentioned(&self, path: &str) -> bool {
        self.covered.contains(path) || self.partly_covered.contains(path)
    }
}

/// Decides which items an index should list.
struct ListingRule {
    coverage: Coverage,
    is_numbered: bool,
}

impl ListingRule {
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
