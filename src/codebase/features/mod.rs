//! What a project offers, read from its code: screens, routes, tables and services, grouped by feature.

mod groups;
mod routes;
mod screens;
mod tables;

pub use groups::Domain;

use super::Codebase;
use crate::base::paths;
use crate::classify;

#[derive(Clone, Debug, Default, Eq, Ord, PartialEq, PartialOrd)]
pub struct Route {
    pub path: String,
    pub method: String,
    pub file: String,
    pub handler: String,
    pub doc: String,
}

#[derive(Debug)]
pub struct Screen {
    pub file: String,
    pub name: String,
}

#[derive(Debug)]
pub struct Table {
    pub name: String,
    /// Primary and foreign keys.
    pub keys: Vec<String>,
    pub file: String,
}

#[derive(Debug, Default)]
pub struct Features {
    pub screens: Vec<Screen>,
    /// Each address of the front end, with the file or the component that it shows.
    pub navigation: Vec<(String, String)>,
    pub routes: Vec<Route>,
    pub tables: Vec<Table>,
    pub services: Vec<String>,
    pub tests: Vec<String>,
    /// What could not be worked out: a file, and a sentence about it.
    pub doubts: Vec<(String, String)>,
}

pub(super) fn read(codebase: &Codebase) -> Features {
    let (tests, code): (Vec<&str>, Vec<&str>) = codebase
        .sources()
        .iter()
        .map(String::as_str)
        .partition(|path| classify::is_test(path));
    let owned = |paths: Vec<&str>| {
        paths
            .into_iter()
            .filter(|path| !classify::is_barrel(path))
            .map(str::to_owned)
            .collect()
    };
    let services = owned(
        code.iter()
            .copied()
            .filter(|path| is_service(path))
            .collect(),
    );
    let mut features = Features {
        services,
        tests: owned(tests),
        tables: tables::all(codebase, &code),
        ..Features::default()
    };
    routes::add(codebase, &code, &mut features);
    screens::add(codebase, &code, &mut features);
    features.routes.sort();
    features
        .routes
        .dedup_by(|a, b| (&a.path, &a.method, &a.file) == (&b.path, &b.method, &b.file));
    features.doubts.sort();
    features.doubts.dedup();
    features
}

fn is_service(path: &str) -> bool {
    let (folder, stem) = (
        paths::name(paths::parent(path)),
        paths::stem(path).to_lowercase(),
    );
    ["service", "services", "middleware", "middlewares"].contains(&folder)
        || ["service", "services", "middleware", "repository"]
            .iter()
            .any(|ending| stem.ends_with(ending))
}

/// Joins two parts of an address with one slash, and keeps a final one.
pub(super) fn join_url(start: &str, rest: &str) -> String {
    let joined = match rest {
        "" => start.to_owned(),
        _ => format!(
            "{}/{}",
            start.trim_end_matches('/'),
            rest.trim_start_matches('/')
        ),
    };
    if joined.starts_with('/') {
        joined
    } else {
        format!("/{joined}")
    }
}
