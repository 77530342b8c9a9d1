//! The project's folders, and how many of them have an index.

use std::collections::{HashMap, HashSet};

use crate::base::paths;
use crate::classify::folders;
use crate::snapshot::{Snapshot, indexes};

pub struct Folder {
    pub path: String,
    pub has_index: bool,
    pub coverage: Coverage,
}

/// How many folders have an index, among a folder and all the folders under it.
#[derive(Clone, Copy, Default)]
pub struct Coverage {
    pub indexed: usize,
    pub total: usize,
}

impl Folder {
    pub fn has_subfolders(&self) -> bool {
        self.coverage.total > 1
    }

    pub fn is_root(&self) -> bool {
        self.path.is_empty()
    }
}

/// Lists the project's folders in tree order, without vendored and fixture folders.
pub fn read(snapshot: &Snapshot) -> Vec<Folder> {
    let mut all: Vec<&str> = snapshot
        .tree
        .folders()
        .filter(|folder| !folders::is_vendored_or_fixture(folder))
        .collect();
    all.sort_by_cached_key(|folder| sort_key(folder));

    let mut indexed = HashSet::new();
    let mut coverage: HashMap<&str, Coverage> = HashMap::new();
    for &folder in &all {
        let has_index = indexes::exists_in(snapshot, folder);
        if has_index {
            indexed.insert(folder);
        }
        for ancestor in paths::ancestors(folder) {
            let counts = coverage.entry(ancestor).or_default();
            counts.total += 1;
            if has_index {
                counts.indexed += 1;
            }
        }
    }

    all.into_iter()
        .map(|path| Folder {
            path: path.to_owned(),
            has_index: indexed.contains(path),
            coverage: coverage[path],
        })
        .collect()
}

/// Sorts paths one component at a time, ignoring case except to break a tie.
fn sort_key(folder: &str) -> Vec<(String, &str)> {
    folder
        .split('/')
        .map(|name| (name.to_lowercase(), name))
        .collect()
}
