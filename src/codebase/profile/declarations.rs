//! What all of a project's manifests and toolchain files declare now.

use std::collections::HashMap;

use crate::base::paths;
use crate::classify::stack::subject_key;
use crate::classify::{definitions, folders};
use crate::codebase::Codebase;
use crate::codebase::manifest::declared::{Bound, Declared, Requirement};
use crate::snapshot::Snapshot;

pub struct Declarations {
    /// By path.
    pub files: Vec<(String, Declared)>,
    /// A file that cannot be read may declare anything.
    pub unreadable: Vec<String>,
    by_key: HashMap<String, Vec<Declaration>>,
}

/// One file's requirement of one subject.
#[derive(Clone)]
pub struct Declaration {
    pub path: String,
    pub requirement: Requirement,
}

impl Codebase {
    pub fn declarations(&self) -> &Declarations {
        let cache = &self.caches.declarations;
        cache.get_or_init(|| Declarations::read(&self.snapshot))
    }
}

impl Declarations {
    fn read(snapshot: &Snapshot) -> Self {
        let mut all = Self {
            files: vec![],
            unreadable: vec![],
            by_key: HashMap::new(),
        };
        for path in snapshot.tree.files(Declared::is_read_from) {
            if folders::is_vendored_or_fixture(&path) {
                continue;
            }
            let text = snapshot.text_unless_link(&path);
            match text.and_then(|text| Declared::read(&path, &text)) {
                Some(declared) => all.add(path, declared),
                None => all.unreadable.push(path),
            }
        }
        all
    }

    fn add(&mut self, path: String, declared: Declared) {
        for need in declared.tools.iter().chain(&declared.dependencies) {
            if let Some(requirement) = &need.requirement {
                let same_subject = self.by_key.entry(subject_key(&need.name)).or_default();
                same_subject.push(Declaration {
                    path: path.clone(),
                    requirement: requirement.clone(),
                });
            }
        }
        self.files.push((path, declared));
    }

    /// Whether any file asks for a version of the subject with this key.
    pub fn has(&self, key: &str) -> bool {
        self.by_key.contains_key(key)
    }

    /// The nearest floors and the nearest pins at or above a folder.
    pub fn above(&self, folder: &str, key: &str) -> Vec<&Declaration> {
        let mut nearest = vec![];
        for bound in [Bound::Floor, Bound::Pin] {
            let in_folder = |home: &str| -> Vec<&Declaration> {
                self.of(key)
                    .filter(|one| {
                        one.requirement.bound == bound && paths::parent(&one.path) == home
                    })
                    .collect()
            };
            let found = homes(folder).map(in_folder).find(|found| !found.is_empty());
            nearest.extend(found.into_iter().flatten());
        }
        nearest
    }

    /// Those of the packages under a folder, without samples and tests.
    pub fn below(&self, folder: &str, key: &str) -> Vec<&Declaration> {
        let is_below = |one: &&Declaration| {
            paths::within(&one.path, folder)
                .is_some_and(|rest| rest.contains('/') && is_part_of_product(rest))
        };
        self.of(key).filter(is_below).collect()
    }

    /// The nearest package at or above a folder that has a version, with its manifest.
    pub fn versioned_package(&self, folder: &str) -> Option<&(String, Declared)> {
        homes(folder).find_map(|home| {
            let mut files = self.files.iter();
            files.find(|(path, declared)| {
                declared.own_version.is_some() && paths::parent(path) == home
            })
        })
    }

    fn of(&self, key: &str) -> impl Iterator<Item = &Declaration> + use<'_> {
        self.by_key.get(key).into_iter().flatten()
    }
}

/// The folders whose manifests speak for a document. A manual's pages are not about its site's build.
fn homes(folder: &str) -> impl Iterator<Item = &str> {
    paths::ancestors(folder).filter(move |home| *home == folder || !folders::is_documentation(home))
}

/// Whether a manifest is neither a sample's, a test's nor the manual's.
pub fn is_part_of_product(path: &str) -> bool {
    let folder = paths::parent(path);
    folders::is_own(folder)
        && !definitions::is_in_sample(path)
        && !folders::is_test(path)
        && !folders::is_documentation(folder)
}
