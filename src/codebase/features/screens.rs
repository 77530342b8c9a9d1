//! A front end's screens and their addresses, and the API routes that a file's place defines.

use std::collections::HashMap;

use rayon::prelude::*;

use super::{Features, Route, Screen, join_url};
use crate::base::paths;
use crate::classify;
use crate::codebase::Codebase;
use crate::codebase::framework::route_config::{Destination, destinations};
use crate::codebase::resolve;

const METHODS: [&str; 7] = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];
const FRONT_ENDS: [&str; 7] = [
    "next",
    "nuxt",
    "react",
    "vue",
    "@angular/core",
    "svelte",
    "flutter",
];

/// What a file is by where it lies, in a framework that routes by folders.
enum Placed {
    Page(String),
    Endpoint(String),
}

pub fn add(codebase: &Codebase, code: &[&str], features: &mut Features) {
    let in_front_end = |path: &&str| {
        codebase
            .packages_of(path)
            .next()
            .is_some_and(|package| FRONT_ENDS.iter().any(|name| package.needs(name)))
    };
    let code: Vec<&str> = code.iter().copied().filter(in_front_end).collect();
    let configured = configured(codebase, &code);
    for path in code {
        match placed(codebase, path) {
            Some(Placed::Endpoint(url)) => {
                let facts = codebase.facts(path);
                let route = |method: &str, handler: &str, doc: &str| Route {
                    path: url.clone(),
                    method: method.into(),
                    file: path.into(),
                    handler: handler.into(),
                    doc: doc.into(),
                };
                let exported: Vec<Route> = facts
                    .symbols
                    .iter()
                    .filter(|symbol| METHODS.contains(&&*symbol.name))
                    .map(|symbol| route(&symbol.name, &symbol.name, &symbol.doc))
                    .collect();
                features.routes.extend(if exported.is_empty() {
                    vec![route("ANY", "", "")]
                } else {
                    exported
                });
            }
            Some(Placed::Page(url)) => {
                features.screens.push(Screen {
                    file: path.into(),
                    name: url.clone(),
                });
                features.navigation.push((url, path.into()));
            }
            None if is_named_a_screen(path)
                || configured.iter().any(|(_, shows)| shows == path) =>
            {
                let name = if classify::is_barrel(path) {
                    paths::name(paths::parent(path))
                } else {
                    paths::stem(path)
                };
                features.screens.push(Screen {
                    file: path.into(),
                    name: name.trim_end_matches(".component").into(),
                });
            }
            None => {}
        }
    }
    features.navigation.extend(configured);
    features.navigation.sort();
    features.navigation.dedup();
}

fn placed(codebase: &Codebase, path: &str) -> Option<Placed> {
    let package = codebase.packages_of(path).next()?;
    let inside = paths::within(path, package.folder())?;
    let (top, rest) = inside
        .strip_prefix("src/")
        .unwrap_or(inside)
        .split_once('/')?;
    let url = |steps: &str| {
        join_url(
            "",
            &steps
                .split('/')
                .filter(|step| !step.starts_with('(') && *step != "index")
                .collect::<Vec<_>>()
                .join("/"),
        )
    };
    let (in_folder, own) = (
        url(paths::parent(rest)),
        url(&paths::join(paths::parent(rest), paths::stem(rest))),
    );
    match (top, paths::stem(rest)) {
        ("app", "page") if package.needs("next") => Some(Placed::Page(in_folder)),
        ("app", "route") if package.needs("next") => Some(Placed::Endpoint(in_folder)),
        ("routes", "+page") if paths::has_extension(path, &["svelte"]) => {
            Some(Placed::Page(in_folder))
        }
        ("routes", "+server") => Some(Placed::Endpoint(in_folder)),
        ("pages", _) if package.needs("next") && rest.starts_with("api/") => {
            Some(Placed::Endpoint(own))
        }
        ("pages", stem)
            if (package.needs("next") || package.needs("nuxt")) && !stem.starts_with('_') =>
        {
            Some(Placed::Page(own))
        }
        _ => None,
    }
}

fn is_named_a_screen(path: &str) -> bool {
    let is_view = paths::has_extension(path, &["tsx", "jsx", "vue", "dart"])
        || path.ends_with(".component.ts");
    let nearest = paths::parent(path)
        .rsplit('/')
        .find(|folder| ["pages", "screens", "views", "components", "widgets"].contains(folder));
    let by_name = ["_screen", "_page", "Screen", "Page"]
        .iter()
        .any(|ending| paths::stem(path).ends_with(ending));
    is_view
        && !paths::stem(path).starts_with('_')
        && nearest.map_or(by_name, |folder| {
            ["pages", "screens", "views"].contains(&folder)
        })
}

/// The addresses in router configurations, each with its file where an import leads to one.
fn configured(codebase: &Codebase, code: &[&str]) -> Vec<(String, String)> {
    let read = |path: &&'_ str| {
        let source = codebase.snapshot.text(path).ok()?.content;
        (source.contains("Route") || source.contains("router")).then(|| destinations(path, &source))
    };
    let found: Vec<(&str, Vec<Destination>)> = code
        .par_iter()
        .filter_map(|path| Some((*path, read(path)?)))
        .collect();
    let file_of = |from: &str, shows: &str| {
        let facts = codebase.facts(from);
        let import = facts
            .imports
            .iter()
            .find(|import| import.names.iter().any(|name| name.local == shows));
        resolve::import(
            codebase,
            from,
            import.map_or(shows, |import| &import.source),
        )
    };
    let all = || {
        found
            .iter()
            .flat_map(|(path, own)| own.iter().map(move |one| (*path, one)))
    };
    let continued: HashMap<String, (&str, &str)> = all()
        .filter(|(_, one)| one.continues)
        .filter_map(|(from, one)| Some((file_of(from, &one.shows)?, (from, one.url.as_str()))))
        .collect();
    let address = |(from, one): (&str, &Destination)| {
        let outer =
            std::iter::successors(continued.get(from), |(parent, _)| continued.get(*parent))
                .take(continued.len());
        let url = outer.fold(one.url.clone(), |url, (_, start)| {
            join_url(start, url.trim_start_matches('/'))
        });
        (
            url,
            if one.shows.is_empty() {
                from.to_owned()
            } else {
                file_of(from, &one.shows).unwrap_or(one.shows.clone())
            },
        )
    };
    all()
        .filter(|(_, one)| !one.continues)
        .map(address)
        .collect()
}
