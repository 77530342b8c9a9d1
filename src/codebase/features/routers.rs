//! Resolves a name to a router, following aliases and imports across files.

use std::collections::{HashMap, HashSet};

use super::wiring::Wiring;
use crate::base::paths;
use crate::classify::code::is_router_name;
use crate::codebase::facts::DEFAULT_EXPORT;
use crate::codebase::syntax::is_parameter_key;
use crate::codebase::{Codebase, lang, resolve};

/// The longest chain of aliases, imports or mounts that is followed. The limit also ends cycles.
pub const MAX_STEPS: usize = 12;

/// Identifies a router within the project.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub struct RouterId<'a> {
    pub file: &'a str,
    pub key: &'a str,
}

#[derive(Clone, Copy)]
pub struct Routers<'a> {
    pub codebase: &'a Codebase,
    /// The files that set up routes, by path.
    pub files: &'a HashMap<&'a str, Wiring>,
}

/// The routers that each file and key has led to. One that is still being followed has none.
type Followed<'a> = HashMap<(String, String), Vec<RouterId<'a>>>;

/// Another file in which a key may be defined, and what it is called there.
struct Candidate {
    file: String,
    key: String,
}

/// A key that starts with an imported name.
struct ImportedKey {
    /// The imported module, as it is written in the import.
    source: String,
    /// The key inside that module. Empty for the module itself.
    key: String,
}

impl<'a> Routers<'a> {
    /// The routers that a key refers to in a file. Empty if it is not a router.
    pub fn resolve_key(self, file: &str, key: &str) -> Vec<RouterId<'a>> {
        self.follow(file, key, 0, &mut Followed::new())
    }

    /// Follows each key once. The files of one Go package may all lead to each other.
    fn follow(
        self,
        file: &str,
        key: &str,
        steps: usize,
        followed: &mut Followed<'a>,
    ) -> Vec<RouterId<'a>> {
        if steps > MAX_STEPS {
            return vec![];
        }
        let place = (file.to_owned(), key.to_owned());
        if let Some(routers) = followed.get(&place) {
            return routers.clone();
        }
        followed.insert(place.clone(), vec![]);
        let mut routers = self.look_for(file, key, steps, followed);
        let mut seen = HashSet::new();
        routers.retain(|router| seen.insert(*router));
        followed.insert(place, routers.clone());
        routers
    }

    fn look_for(
        self,
        file: &str,
        key: &str,
        steps: usize,
        followed: &mut Followed<'a>,
    ) -> Vec<RouterId<'a>> {
        let aliased = self.follow_aliases(file, key, steps, followed);
        if !aliased.is_empty() {
            return aliased;
        }
        if let Some(router) = self.declared(file, key) {
            return vec![router];
        }

        let candidates = self.candidates_in_other_files(file, key);
        if candidates.is_empty() {
            return Vec::from_iter(self.parameter(file, key));
        }
        candidates
            .iter()
            .flat_map(|candidate| self.follow(&candidate.file, &candidate.key, steps + 1, followed))
            .collect()
    }

    fn follow_aliases(
        self,
        file: &str,
        key: &str,
        steps: usize,
        followed: &mut Followed<'a>,
    ) -> Vec<RouterId<'a>> {
        let Some(aliases) = self
            .files
            .get(file)
            .and_then(|wiring| wiring.aliases.get(key))
        else {
            return vec![];
        };
        let others = aliases.iter().filter(|other| *other != key);
        others
            .flat_map(|other| self.follow(file, other, steps + 1, followed))
            .collect()
    }

    fn declared(self, file: &str, key: &str) -> Option<RouterId<'a>> {
        let (file, wiring) = self.files.get_key_value(file)?;
        let (key, _) = wiring.routers.get_key_value(key)?;
        Some(RouterId { file, key })
    }

    /// Treats a parameter as a router if routes or mounts are added to it, as in `def register(app)`.
    fn parameter(self, file: &str, key: &str) -> Option<RouterId<'a>> {
        if !is_router_name(key) && !is_parameter_key(key) {
            return None;
        }
        let (file, wiring) = self.files.get_key_value(file)?;
        let with_routes = wiring.routes.iter().map(|route| &route.router);
        let with_mounts = wiring.mounts.iter().map(|mount| &mount.parent);
        let key = with_routes.chain(with_mounts).find(|used| *used == key)?;
        Some(RouterId { file, key })
    }

    fn candidates_in_other_files(self, file: &str, key: &str) -> Vec<Candidate> {
        let imported = self.imported_key(file, key);
        let folder_is_namespace =
            lang::of(file).is_some_and(|language| language.folder_is_namespace);
        if !folder_is_namespace {
            return Vec::from_iter(imported.and_then(|imported| self.in_module(file, imported)));
        }
        match imported {
            Some(imported) => match resolve::import(self.codebase, file, &imported.source) {
                Some(folder) => self.in_folder(file, &folder, &imported.key),
                None => vec![],
            },
            None if is_parameter_key(key) => self.in_folder(file, paths::parent(file), key),
            None => vec![],
        }
    }

    fn imported_key(self, file: &str, key: &str) -> Option<ImportedKey> {
        for import in &self.codebase.facts(file).imports {
            for imported in &import.names {
                if let Some(rest) = key.strip_prefix(&imported.local)
                    && (rest.is_empty() || rest.starts_with('.'))
                {
                    let key = format!("{}{rest}", imported.name);
                    return Some(ImportedKey {
                        source: import.source.clone(),
                        key: key.trim_start_matches('.').to_owned(),
                    });
                }
            }
        }
        None
    }

    /// The files of a folder, other than `from`, that use a key as a router.
    fn in_folder(self, from: &str, folder: &str, key: &str) -> Vec<Candidate> {
        let mut candidates = vec![];
        for (&file, wiring) in self.files {
            if file == from || paths::parent(file) != folder {
                continue;
            }
            if wiring.routers.contains_key(key)
                || wiring.mounts.iter().any(|mount| mount.parent == key)
            {
                candidates.push(Candidate {
                    file: file.to_owned(),
                    key: key.to_owned(),
                });
            }
        }
        candidates
    }

    /// The file that an imported key is in. The key's first steps may be submodules, as in `users.views.router`.
    fn in_module(self, from: &str, imported: ImportedKey) -> Option<Candidate> {
        let mut source = imported.source;
        let mut key = match imported.key.as_str() {
            "" => DEFAULT_EXPORT,
            key => key,
        };
        while let Some((step, rest)) = key.split_once('.')
            && let Some(submodule) = resolve::submodule(self.codebase, from, &source, step)
        {
            source = submodule.source;
            key = rest;
        }
        let file = resolve::import(self.codebase, from, &source)?;
        Some(Candidate {
            file,
            key: key.to_owned(),
        })
    }
}
