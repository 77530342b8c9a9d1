//! Trees that are not on disk: as one was at a commit, or as a plan would leave it.

use std::collections::HashSet;

use super::{Folder, Kind, Node, Tree};
use crate::base::hash::FastMap;
use crate::base::paths;

type Folders = FastMap<String, Folder>;

impl Tree {
    /// A copy with the `present` files added and the `absent` ones removed. Emptied folders go too.
    pub fn with_files(&self, present: &HashSet<String>, absent: &HashSet<String>) -> Self {
        let mut folders = self.folders.clone();
        for path in absent {
            remove(&mut folders, path);
        }
        for path in present {
            if !self.is_ignored(path) {
                insert(&mut folders, path, new_node(path, Kind::File));
            }
        }
        self.with_folders(folders)
    }

    /// A copy with each path moved to `place(path)`, or removed if that is `None`.
    pub fn rearranged(&self, place: &dyn Fn(&str) -> Option<String>) -> Self {
        // The folders go first, so that each keeps its own ignore rules.
        let mut folders = Folders::default();
        for (path, folder) in &self.folders {
            if let Some(new_path) = place(path) {
                let emptied = Folder::new(vec![], folder.rules.clone(), folder.error.clone());
                folders.insert(new_path, emptied);
            }
        }

        for (path, folder) in &self.folders {
            for node in &folder.children {
                if let Some(new_path) = place(&paths::join(path, &node.name)) {
                    let name = paths::name(&new_path).to_owned();
                    insert(&mut folders, &new_path, Node { name, ..*node });
                }
            }
        }
        self.with_folders(folders)
    }

    fn with_folders(&self, folders: Folders) -> Self {
        Self::new(
            self.root.clone(),
            self.repo.clone(),
            folders,
            self.walked_at,
        )
    }
}

fn new_node(path: &str, kind: Kind) -> Node {
    Node {
        name: paths::name(path).to_owned(),
        kind,
        link: false,
        special: false,
        ignored: false,
    }
}

/// Takes out a path, and each folder above it that is left with nothing that git would keep.
fn remove(folders: &mut Folders, path: &str) {
    for ancestor in paths::ancestors(path).take_while(|ancestor| !ancestor.is_empty()) {
        if let Some(folder) = folders.get(ancestor)
            && folder.children.iter().any(|node| !node.ignored)
        {
            return;
        }
        folders.remove(ancestor);
        if let Some(parent) = folders.get_mut(paths::parent(ancestor)) {
            parent
                .children
                .retain(|node| node.name != paths::name(ancestor));
        }
    }
}

/// Puts a node at a path, with any folders that it needs. A node that is there already stays.
fn insert(folders: &mut Folders, path: &str, node: Node) {
    let parent = paths::parent(path);
    if let Some(folder) = folders.get_mut(parent) {
        folder.add(node);
        return;
    }

    insert(folders, parent, new_node(parent, Kind::Folder));
    let above = folders.get(paths::parent(parent));
    let rules = above.map(|above| above.rules.clone()).unwrap_or_default();
    folders.insert(parent.to_owned(), Folder::new(vec![node], rules, None));
}
