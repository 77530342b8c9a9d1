//! Facts about a folder as a module: what it offers, what it uses, and who uses it.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{code, code_cell, folder_code, some_of};
use crate::base::paths;
use crate::classify;
use crate::generate::words::{describe, from_comment};
use crate::index::Block;
use crate::markdown::escape;
use crate::snapshot::{Kind, Snapshot, Use};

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
pub fn is_module(snapshot: &Snapshot, folder: &str) -> bool {
    let code: Vec<String> = own_sources(snapshot, folder)
        .into_iter()
        .filter(|path| !classify::is_test(path))
        .collect();
    let is_used = || {
        code.iter()
            .any(|path| !snapshot.facts(path).symbols.is_empty())
            && users(snapshot, folder).next().is_some()
    };
    code.len() >= 3
        || (code.len() == 2 && code.iter().any(|path| classify::is_barrel(path)))
        || (code.len() == 2 && is_used())
}

fn users<'a>(snapshot: &'a Snapshot, folder: &str) -> impl Iterator<Item = &'a Use> {
    snapshot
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

fn inward<'a>(snapshot: &'a Snapshot, folder: &str) -> Links<'a> {
    links(users(snapshot, folder), |one| paths::parent(&one.from))
}

fn outward<'a>(snapshot: &'a Snapshot, folder: &'a str) -> Links<'a> {
    links(snapshot.graph().dependencies(folder), |one| &one.folder)
}

fn list(links: Links) -> Block {
    let item = |(folder, names): (&str, BTreeSet<&str>)| {
        let arrow = if names.is_empty() { "" } else { " → " };
        format!("{}{arrow}{}", folder_code(folder), some_of(names, 4))
    };
    Block::list(links.into_iter().map(item))
}

pub fn fan(snapshot: &Snapshot, folder: &str) -> Block {
    let sides = [
        ("Fan-in", inward(snapshot, folder)),
        ("Fan-out", outward(snapshot, folder)),
    ];
    Block::list(sides.map(|(label, links)| format!("**{label}**: {}", links.len())))
}

pub fn dependencies(snapshot: &Snapshot, folder: &str) -> Block {
    list(outward(snapshot, folder))
}

pub fn dependents(snapshot: &Snapshot, folder: &str) -> Block {
    list(inward(snapshot, folder))
}

/// The symbols that other folders import by name. When none does, as in a library or in Go, every public one.
pub fn public_api(snapshot: &Snapshot, folder: &str) -> Block {
    let files: Vec<_> = own_sources(snapshot, folder)
        .into_iter()
        .filter(|path| !classify::is_test(path))
        .map(|path| (snapshot.facts(&path), path))
        .collect();
    let named = |path: &str| -> HashSet<&str> {
        let reaching =
            users(snapshot, folder).filter(|one| one.to == path || classify::is_barrel(&one.to));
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
                users(snapshot, folder).any(|one| one.to == *path && one.names.is_empty()),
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
pub fn tests(snapshot: &Snapshot, folder: &str) -> Block {
    let importing = snapshot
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
pub fn map(snapshot: &Snapshot) -> Block {
    let folders = snapshot.tree.folders().filter(|folder| {
        !folder.is_empty() && classify::is_own(folder) && is_module(snapshot, folder)
    });
    let mut modules: Vec<_> = folders
        .map(|folder| (std::cmp::Reverse(inward(snapshot, folder).len()), folder))
        .collect();
    modules.sort_unstable();
    modules.truncate(MAX_MAPPED);
    modules.sort_unstable_by_key(|(_, folder)| *folder);
    let row = |(fan_in, folder): (std::cmp::Reverse<usize>, &str)| {
        vec![
            code_cell(&format!("{folder}/")),
            escape::cell(&describe(snapshot, folder)),
            fan_in.0.to_string(),
            outward(snapshot, folder).len().to_string(),
        ]
    };
    Block::table(
        &["Module", "Purpose", "Fan-in", "Fan-out"],
        Some(1),
        modules.into_iter().map(row).collect(),
    )
}
