//! Trees that are not on disk: as one was at a commit, or as a plan would leave it.

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

use super::{Folder, Kind, Node, Tree};
use crate::base::paths;

impl Tree {
    /// The tree with some files put in and others taken out, along with the folders that they alone kept.
    pub fn with_files(&self, present: &HashSet<String>, absent: &HashSet<String>) -> Self {
        let mut folders = self.folders.clone();
        for path in absent {
            for step in paths::ancestors(path).take_while(|step| !step.is_empty()) {
                if folders
                    .get(step)
                    .is_some_and(|folder| folder.children.iter().any(|node| !node.ignored))
                {
                    break;
                }
                folders.remove(step);
                folders
                    .get_mut(paths::parent(step))
                    .into_iter()
                    .for_each(|folder| {
                        folder
                            .children
                            .retain(|node| node.name != paths::name(step))
                    });
            }
        }
        for path in present.iter().filter(|path| !self.is_ignored(path)) {
            insert(
                &mut folders,
                path,
                Node {
                    name: paths::name(path).to_owned(),
                    kind: Kind::File,
                    link: false,
                    ignored: false,
                },
            );
        }
        self.with_folders(folders)
    }

    /// The tree with each path where `place` puts it, and without those that it puts nowhere.
    pub fn rearranged(&self, place: &dyn Fn(&str) -> Option<String>) -> Self {
        let emptied =
            |folder: &Folder| Folder::new(vec![], folder.rules.clone(), folder.error.clone());
        let mut folders: HashMap<String, Folder> = self
            .folders
            .iter()
            .filter_map(|(path, folder)| Some((place(path)?, emptied(folder))))
            .collect();
        for (path, node) in self.folders.iter().flat_map(|(path, folder)| {
            folder
                .children
                .iter()
                .map(move |node| (paths::join(path, &node.name), node))
        }) {
            place(&path).into_iter().for_each(|new| {
                insert(
                    &mut folders,
                    &new,
                    Node {
                        name: paths::name(&new).to_owned(),
                        ..node.clone()
                    },
                )
            });
        }
        self.with_folders(folders)
    }

    fn with_folders(&self, folders: HashMap<String, Folder>) -> Self {
        Self {
            root: self.root.clone(),
            repo: self.repo.clone(),
            folders,
            elsewhere: OnceLock::new(),
            by_name: OnceLock::new(),
        }
    }
}

/// Puts a node at a path, with any folders that it needs. A node that is there already stays.
fn insert(folders: &mut HashMap<String, Folder>, path: &str, node: Node) {
    let parent = paths::parent(path);
    if !folders.contains_key(parent) {
        insert(
            folders,
            parent,
            Node {
                name: paths::name(parent).to_owned(),
                kind: Kind::Folder,
                link: false,
                ignored: false,
            },
        );
    }
    let rules = folders
        .get(paths::parent(parent))
        .map(|above| above.rules.clone())
        .unwrap_or_default();
    let children = &mut folders
        .entry(parent.to_owned())
        .or_insert(Folder::new(vec![], rules, None))
        .children;
    if let Err(at) = children.binary_search_by(|other| other.name.cmp(&node.name)) {
        children.insert(at, node);
    }
}
