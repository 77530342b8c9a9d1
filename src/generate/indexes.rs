//! Writing a project's indexes in one dialect.

use std::collections::HashSet;

use rayon::prelude::*;

use super::dialects::IndexFormat;
use super::generated::FolderCoverage;
use super::outcome::{Outcome, create_or_update};
use super::{Generated, WRITABLE, file_name};
use crate::base::paths;
use crate::base::progress::Progress;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::index::{Dialect, MergeMode, dialect};
use crate::snapshot::{File, Inventory, Snapshot, index_free};

/// Writes or updates the indexes of a [`WRITABLE`] dialect. Only folders that pass `covers` are indexed, and new
/// indexes are created only in `top` and below.
pub fn indexes(
    codebase: &Codebase,
    dialect: &Dialect,
    top: &str,
    covers: &(dyn Fn(&str) -> bool + Sync),
    mode: MergeMode,
    progress: &Progress,
) -> Generated {
    let Some(format) = IndexFormat::of(dialect) else {
        return Generated::default();
    };
    if format.needs_imports {
        codebase.parse_sources(progress);
    }
    let all_folders = codebase.snapshot.tree.folders();
    let folders: HashSet<&str> = all_folders
        .filter(|folder| covers(folder) && should_index(codebase, format, top, folder))
        .collect();

    progress.add_to_total(folders.len());
    let has_page = |folder: &str| will_have_page(&codebase.snapshot, format, &folders, folder);
    let outcomes: Vec<(String, Outcome)> = folders
        .par_iter()
        .map(|folder| {
            let page = format.page(codebase, folder, &has_page);
            let outcome = create_or_update(codebase, &page, dialect, mode);
            progress.step();
            (page.path, outcome)
        })
        .collect();
    let mut generated = Generated::default();
    for (path, outcome) in outcomes {
        generated.add(&path, outcome);
    }
    generated.coverage = Some(FolderCoverage {
        indexed: generated.texts.len(),
        wanted: folders.len(),
    });

    let is_whole_project = top.is_empty() && covers(paths::ROOT) && !folders.is_empty();
    if is_whole_project && let Some(overview) = format.overview {
        let page = overview(codebase);
        generated.add(
            &page.path,
            create_or_update(codebase, &page, &dialect::AGENTS, mode),
        );
    }
    generated
}

/// Whether a folder has an index in this format, or should get one.
fn should_index(codebase: &Codebase, format: &IndexFormat, top: &str, folder: &str) -> bool {
    let existing = codebase.snapshot.file(&format.path_in(folder));
    if existing.is_ok_and(|file| file.has_dialect(format.dialect)) {
        return true;
    }
    let Some(below_top) = paths::within(folder, top) else {
        return false;
    };
    let may_get_one = below_top.is_empty()
        || (format.in_subfolders && is_worth_an_index(codebase, folder, below_top));
    may_get_one && format.wants_page(codebase, folder)
}

fn is_worth_an_index(codebase: &Codebase, folder: &str, below_top: &str) -> bool {
    let snapshot = &codebase.snapshot;
    (folders::is_own(below_top) || codebase.is_own_folder(folder))
        && !index_free::is_served_or_packaged(snapshot, folder)
        && index_free::only_subfolder(snapshot, folder).is_none()
}

/// Whether a folder already has a file with this format's name, or is in `indexed` and will get one.
fn will_have_page(
    snapshot: &Snapshot,
    format: &IndexFormat,
    indexed: &HashSet<&str>,
    folder: &str,
) -> bool {
    let path = format.path_in(folder);
    snapshot.file(&path).is_ok()
        || (indexed.contains(folder) && snapshot.tree.in_other_case(&path).is_none())
}

/// The dialect that most of a project's indexes are in. In a tie, it is the first of [`WRITABLE`].
pub fn dialect_in_use(snapshot: &Snapshot) -> Option<&'static Dialect> {
    let mut used = vec![];
    for path in snapshot.tree.files(dialect::is_index_name) {
        if !folders::is_vendored_or_fixture(&path)
            && let Ok(file) = snapshot.file(&path)
            && let Some(dialect) = dialect_of(snapshot, &file)
        {
            used.push(dialect);
        }
    }

    let mut most_used = None;
    let mut most_uses = 0;
    for dialect in WRITABLE {
        let uses = used.iter().filter(|other| other.is(dialect)).count();
        if uses > most_uses {
            most_used = Some(dialect);
            most_uses = uses;
        }
    }
    most_used
}

/// The dialect that a file counts towards. Every instruction file parses as `agents`, so that dialect counts only for
/// an AGENTS.md that lists its own folder.
fn dialect_of(snapshot: &Snapshot, file: &File) -> Option<&'static Dialect> {
    let read_as = file.index.as_ref()?.dialect;
    if !read_as.is(&dialect::AGENTS) {
        return Some(read_as);
    }
    let is_an_index = paths::name(&file.path) == file_name(read_as)
        && Inventory::of(snapshot, file)
            .folders
            .contains(file.folder());
    if is_an_index { Some(read_as) } else { None }
}
