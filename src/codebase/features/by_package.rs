//! The routes that a framework reads from a whole package, and owning up to what was not found.

use super::model::Features;
use crate::base::paths;
use crate::classify::folders;
use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::definition::{Framework, Implied};
use crate::codebase::framework::route::{FoundRoutes, Parsed, RouteReader, RouteSources};
use crate::codebase::manifest::package::Package;
use crate::codebase::{Codebase, source};

/// Each package outside the tests, with each framework that it uses.
fn uses(codebase: &Codebase) -> impl Iterator<Item = (&Package, &'static Framework)> {
    let packages = codebase
        .packages()
        .iter()
        .filter(|it| !folders::is_test(&it.manifest));
    packages.flat_map(|package| {
        let used = FRAMEWORKS
            .iter()
            .filter(|framework| framework.is_used_by(package));
        used.map(move |framework| (package, *framework))
    })
}

pub fn add_routes(codebase: &Codebase, code: &[&str], features: &mut Features) {
    for (package, framework) in uses(codebase) {
        let Some(reader) = &framework.route_reader else {
            continue;
        };
        // A workspace's root may name the framework for its members.
        let is_its_own = |path: &&&str| {
            let nearest = codebase
                .packages_of(path)
                .find(|it| framework.is_used_by(it));
            reader.language.matches(path)
                && nearest.is_some_and(|it| it.manifest == package.manifest)
        };
        let own: Vec<&str> = code.iter().filter(is_its_own).copied().collect();
        let found = read(codebase, package, reader, &own);
        features.routes.extend(found.routes);
        features.doubts.extend(found.doubts);
    }
}

fn read(
    codebase: &Codebase,
    package: &Package,
    reader: &RouteReader,
    paths: &[&str],
) -> FoundRoutes {
    let snapshot = &codebase.snapshot;
    let mut texts: Vec<(&str, String)> = paths
        .iter()
        .filter_map(|path| Some((*path, snapshot.text_unless_link(path)?)))
        .collect();
    texts.retain(|(_, text)| reader.signs.iter().any(|sign| text.contains(sign)));
    let files = texts.iter().filter_map(|(path, text)| {
        Some(Parsed {
            path,
            syntax: source::parse(path, text)?,
        })
    });
    let mut found = FoundRoutes::default();
    (reader.read)(
        &RouteSources {
            snapshot,
            package,
            files: files.collect(),
        },
        &mut found,
    );
    found
}

/// Without this, a map that lacks a whole server would look complete.
pub fn note_what_gave_nothing(codebase: &Codebase, features: &mut Features) {
    for (package, framework) in uses(codebase) {
        let is_inside = |file: &String| paths::within(file, package.folder()).is_some();
        for implied in framework.implies {
            let (noun, has_any) = match implied {
                Implied::Routes => (
                    "route",
                    features.routes.iter().map(|it| &it.file).any(is_inside),
                ),
                Implied::Tables => (
                    "table",
                    features.tables.iter().map(|it| &it.file).any(is_inside),
                ),
            };
            if let Some(name) = framework.name.filter(|_| !has_any) {
                features.add_doubt(
                    &package.manifest,
                    &format!("uses {name}, but no {noun} was read from it"),
                );
            }
        }
    }
}
