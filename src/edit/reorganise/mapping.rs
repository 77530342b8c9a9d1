//! Where each path goes, and which IDs change.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::OnceLock;

use super::current_id;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::index::Id;
use crate::snapshot::Snapshot;

/// The effect of a reorganisation. All paths in it are the paths before the change.
#[derive(Default)]
pub struct Mapping {
    pub moves: BTreeMap<String, Destination>,
    /// The new ID of each item, including items that keep their name and have an ID only in their row.
    pub ids: BTreeMap<String, Id>,
    pub removed: Vec<String>,
    /// In an index without IDs, the rows themselves change places.
    pub row_moves: Vec<RowMove>,
    /// Folders in which every item must have a row afterwards.
    pub fully_listed: Vec<String>,
    /// Old paths by new path. Computed on first use, so `moves` must be complete by then.
    old_paths: OnceLock<BTreeMap<String, String>>,
}

/// An item's new folder and new name.
pub struct Destination {
    pub folder: String,
    pub name: String,
}

/// The row of `item` goes where the row of `replaced` was.
pub struct RowMove {
    pub item: String,
    pub replaced: String,
}

impl Destination {
    pub fn path(&self) -> String {
        paths::join(&self.folder, &self.name)
    }
}

impl Mapping {
    pub fn add_move(&mut self, path: &str, folder: &str, name: String) {
        let folder = folder.to_owned();
        self.moves
            .insert(path.to_owned(), Destination { folder, name });
    }

    /// The items that move, get an ID, are removed, or whose rows move.
    pub fn changed_items(&self) -> impl Iterator<Item = &str> {
        let only_new_id = self
            .ids
            .keys()
            .filter(|path| !self.moves.contains_key(*path));
        let reordered = self.row_moves.iter().map(|row| &row.replaced);
        self.moves
            .keys()
            .chain(only_new_id)
            .chain(&self.removed)
            .chain(reordered)
            .map(String::as_str)
    }

    pub fn is_removed(&self, path: &str) -> bool {
        self.removed
            .iter()
            .any(|removed| paths::within(path, removed).is_some())
    }

    /// The path after the change, taking moved parent folders into account.
    pub fn new_path(&self, path: &str) -> String {
        for step in paths::ancestors(path) {
            if let Some(Destination { folder, name }) = self.moves.get(step) {
                return paths::join(&self.new_path(folder), name) + &path[step.len()..];
            }
        }
        path.to_owned()
    }

    /// Like [`Self::new_path`], but `None` for a path that is removed.
    pub fn place(&self, path: &str) -> Option<String> {
        if self.is_removed(path) {
            return None;
        }
        Some(self.new_path(path))
    }

    /// The inverse of [`Self::new_path`].
    pub fn old_path(&self, path: &str) -> String {
        let old_paths = self.old_paths.get_or_init(|| {
            self.moves
                .keys()
                .map(|old| (self.new_path(old), old.clone()))
                .collect()
        });
        for step in paths::ancestors(path) {
            if let Some(old) = old_paths.get(step) {
                return old.clone() + &path[step.len()..];
            }
        }
        path.to_owned()
    }

    /// The ID that an item will have.
    pub fn new_id(&self, snapshot: &Snapshot, path: &str) -> Option<Id> {
        self.ids
            .get(path)
            .copied()
            .or_else(|| current_id(snapshot, path))
    }

    /// The IDs of the items that move into a folder.
    pub fn ids_entering(&self, folder: &str) -> impl Iterator<Item = Id> {
        let entering = self.moves.iter().filter(move |(_, to)| to.folder == folder);
        entering.filter_map(|(path, _)| self.ids.get(path).copied())
    }

    /// The outermost of `path` and its ancestors that moves to another folder. A rename in place does not count.
    pub fn outermost_moved<'a>(&self, path: &'a str) -> Option<&'a str> {
        paths::ancestors(path)
            .filter(|step| self.changes_folder(step))
            .last()
    }

    fn changes_folder(&self, path: &str) -> bool {
        self.moves
            .get(path)
            .is_some_and(|to| to.folder != paths::parent(path))
    }

    /// Refuses a new name that is taken, even in another letter case, since many file systems ignore that.
    pub fn check_names_are_free(&self, snapshot: &Snapshot) -> Result<()> {
        let folders: BTreeSet<&String> = self.moves.values().map(|to| &to.folder).collect();
        let mut taken = HashSet::new();
        for folder in folders {
            for node in snapshot.tree.children(folder).iter() {
                if !self.moves.contains_key(&paths::join(folder, &node.name)) {
                    taken.insert((folder, node.name.to_lowercase()));
                }
            }
        }
        for to in self.moves.values() {
            if !taken.insert((&to.folder, to.name.to_lowercase())) {
                refuse!("the name {} is taken", to.path());
            }
        }
        Ok(())
    }
}
