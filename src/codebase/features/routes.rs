//! API routes, with the prefixes of the routers that they are mounted through, across files.

use std::collections::{BTreeSet, HashMap};

use rayon::prelude::*;

use super::{Features, Route, join_url};
use crate::base::paths;
use crate::base::text::count;
use crate::codebase::Codebase;
use crate::codebase::framework::rails;
use crate::codebase::framework::wiring::{Mount, Role, Wiring};
use crate::codebase::syntax::is_parameter_key;
use crate::codebase::{lang, resolve};

/// Aliases and mounts are followed this far, which also ends a loop.
const MAX_STEPS: usize = 12;
/// A file that routes has one of these.
const SIGNS: [&str; 11] = [
    "outer",
    "app.",
    "lueprint",
    "Flask",
    "FastAPI",
    "urlpatterns",
    "express",
    "http",
    "gin.",
    "echo.",
    ".Group(",
];

/// A file, and a router's key in it.
type Router<'a> = (&'a str, &'a str);

struct Network<'a> {
    codebase: &'a Codebase,
    files: &'a HashMap<&'a str, Wiring>,
    /// By the router that is mounted: its parents, and how.
    mounts: HashMap<Router<'a>, Vec<(Router<'a>, &'a Mount)>>,
}

pub fn add(codebase: &Codebase, code: &[&str], features: &mut Features) {
    let read = |path: &&'_ str| {
        let serves = lang::of(path)?.name != "javascript"
            || codebase
                .packages_of(path)
                .any(|package| package.needs("express"));
        let source = serves.then(|| codebase.snapshot.text(path).ok())??.content;
        SIGNS
            .iter()
            .any(|sign| source.contains(sign))
            .then(|| Wiring::of(path, &source))
    };
    let files: HashMap<&str, Wiring> = code
        .par_iter()
        .filter_map(|path| Some((*path, read(path)?)))
        .collect();
    let network = Network::of(codebase, &files);
    for (file, wiring) in &files {
        let mut computed = 0;
        for route in &wiring.routes {
            for router in network.routers(file, &route.router, 0) {
                let Some(path) = &route.path else {
                    computed += 1;
                    continue;
                };
                let prefixes = network.prefixes(router, 0, &mut features.doubts);
                features.routes.extend(prefixes.iter().map(|prefix| Route {
                    path: join_url(prefix, path),
                    method: route.method.clone(),
                    file: file.to_string(),
                    handler: route.handler.clone(),
                    doc: route.doc.clone(),
                }));
            }
        }
        features.doubts.extend((computed > 0).then(|| {
            (
                file.to_string(),
                format!(
                    "{} left out, with a path that is computed",
                    count(computed, "route")
                ),
            )
        }));
    }
    for path in code
        .iter()
        .filter(|path| path.ends_with("config/routes.rb"))
    {
        codebase
            .snapshot
            .text(path)
            .into_iter()
            .for_each(|text| rails::add(path, &text.content, features));
    }
}

impl<'a> Network<'a> {
    fn of(codebase: &'a Codebase, files: &'a HashMap<&'a str, Wiring>) -> Self {
        let mut network = Self {
            codebase,
            files,
            mounts: HashMap::new(),
        };
        for (file, mount) in files
            .iter()
            .flat_map(|(file, wiring)| wiring.mounts.iter().map(move |mount| (*file, mount)))
        {
            let children = match &mount.module {
                Some(module) => resolve::import(codebase, file, module)
                    .map(|module| network.routers(&module, &mount.child, 0))
                    .unwrap_or_default(),
                None => network.routers(file, &mount.child, 0),
            };
            // A parent that leads nowhere, such as a parameter, still gives its mount's prefix.
            let parents = Some(network.routers(file, &mount.parent, 0))
                .filter(|found| !found.is_empty())
                .unwrap_or(vec![(file, &mount.parent)]);
            for child in children {
                network.mounts.entry(child).or_default().extend(
                    parents
                        .iter()
                        .filter(|parent| **parent != child)
                        .map(|parent| (*parent, mount)),
                );
            }
        }
        network
    }

    /// The routers that a key means, through aliases and imports. None when it is no router at all.
    fn routers(&self, file: &str, key: &str, steps: usize) -> Vec<Router<'a>> {
        if steps > MAX_STEPS {
            return vec![];
        }
        if let Some((file, wiring)) = self.files.get_key_value(file) {
            let aliased: Vec<Router> = wiring
                .aliases
                .get(key)
                .into_iter()
                .flatten()
                .filter(|other| *other != key)
                .flat_map(|other| self.routers(file, other, steps + 1))
                .collect();
            let own = wiring
                .routers
                .get_key_value(key)
                .map(|(key, _)| (*file, key.as_str()));
            if !aliased.is_empty() || own.is_some() {
                return if aliased.is_empty() {
                    own.into_iter().collect()
                } else {
                    aliased
                };
            }
        }
        let imported = self.imported(file, key);
        let found: Vec<Router> = imported
            .iter()
            .flat_map(|(file, key)| self.routers(file, key, steps + 1))
            .collect();
        // A function that is handed the application, or a group, registers routes on its parameter.
        let is_handed = found.is_empty()
            && imported.is_empty()
            && (["app", "router"].contains(&key) || is_parameter_key(key));
        let parameter = self
            .files
            .get_key_value(file)
            .filter(|_| is_handed)
            .and_then(|(file, wiring)| {
                let used = wiring
                    .routes
                    .iter()
                    .map(|route| &route.router)
                    .chain(wiring.mounts.iter().map(|mount| &mount.parent));
                used.into_iter()
                    .find(|own| *own == key)
                    .map(|key| (*file, key.as_str()))
            });
        found.into_iter().chain(parameter).collect()
    }

    /// Where else a key may be defined, and as what.
    fn imported(&self, file: &str, key: &str) -> Vec<(String, String)> {
        let facts = self.codebase.facts(file);
        let names = facts.imports.iter().flat_map(|import| {
            import
                .names
                .iter()
                .map(move |imported| (import, &imported.name, &imported.local))
        });
        let mut taken = names.filter_map(|(import, name, local)| {
            let rest = key
                .strip_prefix(local.as_str())
                .filter(|rest| rest.is_empty() || rest.starts_with('.'))?;
            Some((
                &import.source,
                format!("{name}{rest}").trim_start_matches('.').to_owned(),
            ))
        });
        let in_package = |folder: &str, key: &str| {
            let files = self.files.iter().filter(|(other, wiring)| {
                paths::parent(other) == folder
                    && **other != file
                    && (wiring.routers.contains_key(key)
                        || wiring.mounts.iter().any(|mount| mount.parent == key))
            });
            files
                .map(|(other, _)| (other.to_string(), key.to_owned()))
                .collect()
        };
        match (
            lang::of(file).map(|language| language.folder_is_namespace),
            taken.next(),
        ) {
            (Some(true), Some((source, key))) => resolve::import(self.codebase, file, source)
                .map(|folder| in_package(&folder, &key))
                .unwrap_or_default(),
            (Some(true), None) if is_parameter_key(key) => in_package(paths::parent(file), key),
            (_, Some((source, key))) => {
                let (mut source, mut key) = (
                    source.clone(),
                    if key.is_empty() { "default" } else { &key },
                );
                let mut module = resolve::import(self.codebase, file, &source);
                while let Some((inner, (_, rest))) = key.split_once('.').and_then(|split| {
                    Some((
                        resolve::submodule(self.codebase, file, &source, split.0)?,
                        split,
                    ))
                }) {
                    source = inner.source;
                    key = rest;
                    module = Some(inner.file);
                }
                module
                    .map(|module| (module, key.to_owned()))
                    .into_iter()
                    .collect()
            }
            _ => vec![],
        }
    }

    /// Every address at which a router's own paths start.
    fn prefixes(
        &self,
        router: Router<'a>,
        steps: usize,
        doubts: &mut Vec<(String, String)>,
    ) -> BTreeSet<String> {
        let mut doubt = |file: &str, words: &str| doubts.push((file.to_owned(), words.to_owned()));
        let (role, own) = self.files[router.0]
            .routers
            .get(router.1)
            .cloned()
            .unwrap_or((Role::Application, Some(String::new())));
        let own = own.unwrap_or_else(|| {
            doubt(router.0, "a router's prefix is computed, and shows as …");
            "/…".into()
        });
        let mounts = self
            .mounts
            .get(&router)
            .filter(|mounts| !mounts.is_empty() && steps < MAX_STEPS);
        let Some(mounts) = mounts else {
            if role == Role::Part {
                doubt(
                    router.0,
                    "a router is not seen to be mounted, so its paths may have a prefix",
                );
            }
            return [own].into();
        };
        let has_stated = mounts.iter().any(|(_, mount)| mount.prefix.is_some());
        for ((file, _), _) in mounts.iter().filter(|(_, mount)| mount.prefix.is_none()) {
            doubt(
                file,
                if has_stated {
                    "a router is also mounted at a computed prefix"
                } else {
                    "a router's prefix is computed, and shows as …"
                },
            );
        }
        let mut all = BTreeSet::new();
        for (parent, mount) in mounts
            .iter()
            .filter(|(_, mount)| mount.prefix.is_some() || !has_stated)
        {
            let below = |start: &String| {
                join_url(
                    &join_url(start, mount.prefix.as_deref().unwrap_or("/…")),
                    if mount.overrides { "" } else { &own },
                )
            };
            all.extend(self.prefixes(*parent, steps + 1, doubts).iter().map(below));
        }
        all
    }
}
