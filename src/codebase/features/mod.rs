//! What a project offers, read from its code: screens, routes, tables and services, grouped by feature.

mod by_package;
mod constants;
mod groups;
mod model;
mod navigation;
mod routers;
mod routes;
mod screens;
mod tables;
mod wiring;

pub use groups::FeatureGroup;
pub use model::Features;

use super::Codebase;
use crate::classify::code::is_service;
use crate::classify::{file_names, folders};

pub(super) fn read(codebase: &Codebase) -> Features {
    let sources = codebase.sources().iter().map(String::as_str);
    let (tests, code): (Vec<&str>, Vec<&str>) = sources.partition(|path| folders::is_test(path));

    let mut features = Features {
        services: without_entry_points(&code),
        tests: without_entry_points(&tests),
        tables: tables::all(codebase, &code),
        ..Features::default()
    };
    features.services.retain(|path| is_service(path));
    routes::add(codebase, &code, &mut features);
    by_package::add_routes(codebase, &code, &mut features);
    screens::add(codebase, &code, &mut features);
    by_package::note_what_gave_nothing(codebase, &mut features);

    features.routes.sort();
    features
        .routes
        .dedup_by(|a, b| a.path == b.path && a.method == b.method && a.file == b.file);
    features.navigation.sort();
    features.navigation.dedup();
    features.doubts.sort();
    features.doubts.dedup();
    features
}

/// Leaves out a folder's entry point, such as `index.ts`, which usually only re-exports other files.
fn without_entry_points(paths: &[&str]) -> Vec<String> {
    let own = paths
        .iter()
        .copied()
        .filter(|path| !file_names::is_folder_entry_point(path));
    own.map(str::to_owned).collect()
}
