//! Facts about a folder as a module: what it offers, what it uses, and who uses it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{code, code_cell, folder_code, some_of};
use crate::base::paths;
use crate::classify;
use crate::codebase::{Codebase, Use};
use crate::generate::descriptions::{describe, from_comment};
use crate::index::Block;
use crate::markdown::escape;
use crate::snapshot::{Kind, Snapshot};

/// The root's map stays short enough to be loaded with every task.
const MAX_MAPPED: usize = 40;
/// More tests than this in one folder are named by their folder.
const MAX_TESTS_NAMED: usize = 5;

fn own_sources(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    let children = snapshot.tree.children(folder);
    let sources = children.iter().filter(|node| {
        node.is_visible() && node.kind == Kind::File && classify::is_source(&node.name)
    });
    sources
        .map(|node| paths::join(folder, &node.name))
        .collect()
}

/// A folder of code with three files, or with one that says what it offers.
pub fn is_module(codebase: &Codebase, folder: &str) -> bool {
    let snapshot = &*codebase.snapshot;
    let code: Vec<String> = own_sources(snapshot, folder)
        .into_iter()
        .filter(|path| !classify::is_test(path))
        .collect();
    let is_used = || {
        code.iter()
            .any(|path| !codebase.facts(path).symbols.is_empty())
            && users(codebase, folder).next().is_some()
    };
    code.len() >= 3
        || (code.len() == 2 && code.iter().any(|path| classify::is_barrel(path)))
        || (code.len() == 2 && is_used())
}

fn users<'a>(codebase: &'a Codebase, folder: &str) -> impl Iterator<Item = &'a Use> {
    codebase
        .graph()
        .dependents(folder)
        .filter(|one| !classify::is_test(&one.from))
}

/// By folder, the names that pass.
type Links<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

fn links<'a>(uses: impl Iterator<Item = &'a Use>, end: impl Fn(&'a Use) -> &'a str) -> Links<'a> {
    let mut links = Links::new();
    uses.for_each(|one| {
        links
            .entry(end(one))
            .or_default()
            .extend(one.names.iter().map(String::as_str))
    });
    links
}

fn inward<'a>(codebase: &'a Codebase, folder: &str) -> Links<'a> {
    links(users(codebase, folder), |one| paths::parent(&one.from))
}

fn outward<'a>(codebase: &'a Codebase, folder: &'a str) -> Links<'a> {
    links(codebase.graph().dependencies(folder), |one| &one.folder)
}

fn list(links: Links) -> Block {
    let item = |(folder, names): (&str, BTreeSet<&str>)| {
        let arrow = if names.is_empty() { "" } else { " → " };
        format!("{}{arrow}{}", folder_code(folder), some_of(names, 4))
    };
    Block::list(links.into_iter().map(item))
}

pub fn fan(codebase: &Codebase, folder: &str) -> Block {
    let sides = [
        ("Fan-in", inward(codebase, folder)),
        ("Fan-out", outward(codebase, folder)),
    ];
    Block::list(sides.map(|(label, links)| format!("**{label}**: {}", links.len())))
}

pub fn dependencies(codebase: &Codebase, folder: &str) -> Block {
    list(outward(codebase, folder))
}

pub fn dependents(codebase: &Codebase, folder: &str) -> Block {
    list(inward(codebase, folder))
}

/// The symbols that other folders import by name. When none does, as in a library or in Go, every public one.
pub fn public_api(codebase: &Codebase, folder: &str) -> Block {
    let snapshot = &*codebase.snapshot;
    let files: Vec<_> = own_sources(snapshot, folder)
        .into_iter()
        .filter(|path| !classify::is_test(path))
        .map(|path| (codebase.facts(&path), path))
        .collect();
    let named = |path: &str| -> HashSet<&str> {
        let reaching =
            users(codebase, folder).filter(|one| one.to == path || classify::is_barrel(&one.to));
        reaching
            .flat_map(|one| &one.names)
            .map(String::as_str)
            .collect()
    };
    let rows = |only_named: bool| {
        let mut rows = vec![];
        for (facts, path) in &files {
            let (named, is_taken_whole) = (
                named(path),
                users(codebase, folder).any(|one| one.to == *path && one.names.is_empty()),
            );
            let public = facts
                .symbols
                .iter()
                .filter(|symbol| !only_named || is_taken_whole || named.contains(&*symbol.name));
            rows.extend(public.map(|symbol| {
                vec![
                    code_cell(&symbol.name),
                    code_cell(paths::name(path)),
                    escape::cell(&from_comment(snapshot, folder, &symbol.doc)),
                ]
            }));
        }
        rows
    };
    let rows = Some(rows(true))
        .filter(|named| !named.is_empty())
        .unwrap_or_else(|| rows(false));
    Block::table(&["Export", "File", "Description"], Some(2), rows).keyed_by(&[&[0, 1], &[0]])
}

/// The tests that import the module, and those inside it.
pub fn tests(codebase: &Codebase, folder: &str) -> Block {
    let snapshot = &*codebase.snapshot;
    let importing = codebase
        .graph()
        .dependents(folder)
        .map(|one| one.from.clone());
    let tests: BTreeSet<String> = importing
        .chain(own_sources(snapshot, folder))
        .filter(|path| classify::is_test(path))
        .collect();
    let mut by_folder: BTreeMap<&str, Vec<&String>> = BTreeMap::new();
    tests
        .iter()
        .for_each(|path| by_folder.entry(paths::parent(path)).or_default().push(path));
    let items = by_folder
        .into_iter()
        .flat_map(|(folder, files)| match files.len() {
            ..=MAX_TESTS_NAMED => files.into_iter().map(|path| code(path)).collect(),
            many => vec![format!("{} ({many} files)", folder_code(folder))],
        });
    Block::list(items)
}

/// The modules that most others depend on.
pub fn map(codebase: &Codebase) -> Block {
    let snapshot = &*codebase.snapshot;
    let folders = snapshot.tree.folders().filter(|folder| {
        !folder.is_empty() && classify::is_own(folder) && is_module(codebase, folder)
    });
    let mut modules: Vec<_> = folders
        .map(|folder| (std::cmp::Reverse(inward(codebase, folder).len()), folder))
        .collect();
    modules.sort_unstable();
    modules.truncate(MAX_MAPPED);
    modules.sort_unstable_by_key(|(_, folder)| *folder);
    let row = |(fan_in, folder): (std::cmp::Reverse<usize>, &str)| {
        vec![
            code_cell(&format!("{folder}/")),
            escape::cell(&describe(codebase, folder)),
            fan_in.0.to_string(),
            outward(codebase, folder).len().to_string(),
        ]
    };
    Block::table(
        &["Module", "Purpose", "Fan-in", "Fan-out"],
        Some(1),
        modules.into_iter().map(row).collect(),
    )
}
