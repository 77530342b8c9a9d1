//! Where each path goes, and which IDs change.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use crate::base::paths;
use crate::index::Id;

/// Every path in it is as things stand before the change.
#[derive(Default)]
pub struct Mapping {
    /// An item's new folder and new name.
    pub moves: BTreeMap<String, (String, String)>,
    /// Also for items whose name stays, and whose ID is only in their row.
    pub ids: BTreeMap<String, Id>,
    pub removed: Option<String>,
    /// Two items of an index without IDs, whose rows change places.
    pub swapped_rows: Vec<(String, String)>,
    /// Folders in which everything is to have a row afterwards.
    pub completed: Vec<String>,
    /// `moves` backwards, worked out once they are all known.
    origins: OnceLock<BTreeMap<String, String>>,
}

impl Mapping {
    pub fn subjects(&self) -> impl Iterator<Item = &str> {
        let swapped = self.swapped_rows.iter().map(|(item, _)| item);
        let unmoved = self
            .ids
            .keys()
            .filter(|path| !self.moves.contains_key(*path));
        self.moves
            .keys()
            .chain(unmoved)
            .chain(&self.removed)
            .chain(swapped)
            .map(String::as_str)
    }

    pub fn is_removed(&self, path: &str) -> bool {
        self.removed
            .as_ref()
            .is_some_and(|removed| paths::within(path, removed).is_some())
    }

    /// Where a path will be.
    pub fn path(&self, path: &str) -> String {
        match paths::ancestors(path).find_map(|step| Some((step, self.moves.get(step)?))) {
            Some((step, (folder, name))) => {
                paths::join(&self.path(folder), name) + &path[step.len()..]
            }
            None => path.to_owned(),
        }
    }

    /// Where what will be at a path is now.
    pub fn origin(&self, path: &str) -> String {
        let origins = self.origins.get_or_init(|| {
            self.moves
                .keys()
                .map(|old| (self.path(old), old.clone()))
                .collect()
        });
        let moved = paths::ancestors(path)
            .find_map(|step| Some(origins.get(step)?.clone() + &path[step.len()..]));
        moved.unwrap_or(path.to_owned())
    }

    /// The outermost step of a path that changes folder, if any does.
    pub fn departure<'a>(&self, path: &'a str) -> Option<&'a str> {
        paths::ancestors(path)
            .filter(|step| {
                self.moves
                    .get(*step)
                    .is_some_and(|(folder, _)| folder != paths::parent(step))
            })
            .last()
    }
}
