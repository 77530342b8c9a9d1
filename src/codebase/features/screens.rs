//! A front end's screens, and the pages and API routes of file-based routing.

use std::collections::HashSet;

use super::model::{Features, Screen};
use super::navigation::{self, Address};
use crate::base::paths;
use crate::classify::code::{is_screen, screen_name};
use crate::codebase::Codebase;
use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::route::{FolderRoute, Placement, Route};

/// An endpoint exports a function with one of these names for each method that it answers.
const METHODS: [&str; 7] = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

pub fn add(codebase: &Codebase, code: &[&str], features: &mut Features) {
    let code: Vec<&str> = code
        .iter()
        .copied()
        .filter(|path| is_in_front_end(codebase, path))
        .collect();
    let addresses = navigation::addresses(codebase, &code);
    let shown: HashSet<&str> = addresses
        .iter()
        .map(|address| address.shows.as_str())
        .collect();

    for path in code {
        let file = path.to_owned();
        match folder_route(codebase, path) {
            Some(FolderRoute::Endpoint(url)) => {
                features.routes.extend(endpoint_routes(codebase, path, url));
            }
            Some(FolderRoute::Page(url)) => {
                features.navigation.push(Address {
                    url: url.clone(),
                    shows: file.clone(),
                });
                features.screens.push(Screen { file, name: url });
            }
            None if shown.contains(path) || (is_view(path) && is_screen(path)) => {
                features.screens.push(Screen {
                    file,
                    name: screen_name(path).to_owned(),
                });
            }
            None => {}
        }
    }
    features.navigation.extend(addresses);
}

fn is_in_front_end(codebase: &Codebase, path: &str) -> bool {
    let Some(package) = codebase.packages_of(path).next() else {
        return false;
    };
    FRAMEWORKS
        .iter()
        .any(|framework| framework.has_screens && framework.is_used_by(package))
}

fn is_view(path: &str) -> bool {
    FRAMEWORKS.iter().any(|framework| (framework.is_view)(path))
}

fn folder_route(codebase: &Codebase, path: &str) -> Option<FolderRoute> {
    let package = codebase.packages_of(path).next()?;
    let inside = paths::within(path, package.folder())?;
    let (top, rest) = inside
        .strip_prefix("src/")
        .unwrap_or(inside)
        .split_once('/')?;
    let placement = Placement { package, top, rest };
    FRAMEWORKS
        .iter()
        .find_map(|framework| (framework.folder_route)(&placement))
}

/// A route for each method that a file exports, or else one for any method.
fn endpoint_routes(codebase: &Codebase, path: &str, url: String) -> Vec<Route> {
    let any_method = Route {
        path: url,
        method: "ANY".to_owned(),
        file: path.to_owned(),
        ..Route::default()
    };
    let mut routes = vec![];
    for symbol in &codebase.facts(path).symbols {
        if METHODS.contains(&symbol.name.as_str()) {
            routes.push(Route {
                method: symbol.name.clone(),
                handler: symbol.name.clone(),
                doc: symbol.doc.clone(),
                ..any_method.clone()
            });
        }
    }
    if routes.is_empty() {
        routes.push(any_method);
    }
    routes
}
