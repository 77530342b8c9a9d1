//! Writing a project's indexes in one dialect.

use std::collections::HashSet;

use rayon::prelude::*;

use super::outcome::settle;
use super::{Generated, WRITABLE, dialects, file_name};
use crate::base::paths;
use crate::base::progress::Progress;
use crate::classify;
use crate::codebase::Codebase;
use crate::index::{Dialect, dialect};
use crate::snapshot::{Inventory, Snapshot};

/// Writes or updates the indexes of one dialect in the folders that `covers` takes, which start at `top`.
pub fn indexes(
    codebase: &Codebase,
    dialect: &Dialect,
    top: &str,
    covers: &(dyn Fn(&str) -> bool + Sync),
    rebuild: bool,
    progress: &Progress,
) -> Generated {
    let snapshot = &*codebase.snapshot;
    if [&dialect::AGENTS, &dialect::MODULE]
        .iter()
        .any(|with_imports| dialect.is(with_imports))
    {
        codebase.parse_sources(progress);
    }
    let own_file = |folder: &str| snapshot.file(&paths::join(folder, file_name(dialect))).ok();
    let is_wanted = |folder: &&str| {
        let is_new_here = || {
            paths::within(folder, top).is_some_and(|below| {
                below.is_empty() || (classify::is_own(below) && !dialect.is(&dialect::SUMMARY))
            })
        };
        let has_own = own_file(folder).is_some_and(|file| file.is_in(dialect));
        covers(folder)
            && (has_own || (is_new_here() && dialects::wants_page(codebase, dialect, folder)))
    };
    let folders: HashSet<&str> = snapshot.tree.folders().filter(is_wanted).collect();
    let has_page = |folder: &str| {
        own_file(folder).is_some()
            || (folders.contains(folder)
                && snapshot
                    .tree
                    .in_other_case(&paths::join(folder, file_name(dialect)))
                    .is_none())
    };
    progress.expect(folders.len());
    let write = |folder: &&str| {
        let page = dialects::page(codebase, dialect, folder, &has_page);
        let outcome = settle(codebase, &page, dialect, rebuild);
        progress.step();
        (page.path, outcome)
    };
    let mut generated = Generated::default();
    folders
        .par_iter()
        .map(write)
        .collect::<Vec<_>>()
        .into_iter()
        .for_each(|(path, outcome)| generated.take(&path, outcome));
    generated.coverage = Some((generated.texts.len(), folders.len()));
    if dialect.is(&dialect::MODULE) && top.is_empty() && covers("") && !folders.is_empty() {
        let map = dialects::module_map(codebase);
        generated.take(&map.path, settle(codebase, &map, &dialect::AGENTS, rebuild));
    }
    generated
}

/// The dialect that most of a project's indexes are in.
pub fn dialect_in_use(snapshot: &Snapshot) -> Option<&'static Dialect> {
    let paths = snapshot.tree.files(dialect::is_index_name);
    let files = paths
        .iter()
        .filter(|path| !classify::is_foreign(path))
        .filter_map(|path| snapshot.file(path).ok());
    // Every instruction file reads as `agents`, so there only one that lists its folder under its own name counts.
    let dialect_of = |file: std::sync::Arc<crate::snapshot::File>| {
        let dialect = file.index.as_ref()?.dialect;
        let lists = || {
            paths::name(&file.path) == file_name(dialect)
                && Inventory::of(snapshot, &file)
                    .folders
                    .contains(file.folder())
        };
        (!dialect.is(&dialect::AGENTS) || lists()).then_some(dialect)
    };
    let used: Vec<&Dialect> = files.filter_map(dialect_of).collect();
    let uses = |dialect: &&Dialect| used.iter().filter(|own| own.is(dialect)).count();
    WRITABLE
        .into_iter()
        .rev()
        .filter(|dialect| uses(dialect) > 0)
        .max_by_key(uses)
}
