//! Facts about a folder as a module: what it offers, what it uses, and who uses it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{Fact, SECOND_COLUMN_EDITABLE, THIRD_COLUMN_EDITABLE, folder_code, some_of};
use crate::base::paths;
use crate::classify::{file_names, file_types, folders};
use crate::codebase::{Codebase, Use};
use crate::generate::descriptions::{describe, from_comment};
use crate::index::Block;
use crate::markdown::escape::{self, code, code_cell};
use crate::snapshot::{Kind, Snapshot};

pub const FAN: Fact = Fact::new("fan", fan);
pub const PUBLIC_API: Fact = Fact::new("public-api", public_api);
pub const DEPENDENCIES: Fact = Fact::new("dependencies", dependencies);
pub const DEPENDENTS: Fact = Fact::new("dependents", dependents);
pub const PACKAGES: Fact = Fact::new("packages", packages);
pub const TESTS: Fact = Fact::new("tests", tests);
pub const MODULES: Fact = Fact::new("modules", |codebase, _| module_map(codebase));
pub const FACTS: [Fact; 7] = [
    FAN,
    PUBLIC_API,
    DEPENDENCIES,
    DEPENDENTS,
    PACKAGES,
    TESTS,
    MODULES,
];

/// The most modules in the root's map, which must stay short because agents load it for every task.
const MAX_MAPPED: usize = 40;
/// A folder with more tests than this is listed instead of its files.
const MAX_TESTS_NAMED: usize = 5;
const IMPORTED_NAMES_SHOWN: usize = 4;

/// The sources right inside a folder.
fn own_sources(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    let children = snapshot.tree.children(folder);
    children
        .iter()
        .filter(|node| {
            node.is_visible() && node.kind == Kind::File && file_types::is_source(&node.name)
        })
        .map(|node| paths::join(folder, &node.name))
        .collect()
}

/// The sources right inside a folder, without the tests.
fn own_code(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    let mut sources = own_sources(snapshot, folder);
    sources.retain(|path| !folders::is_test(path));
    sources
}

/// Whether a folder is a module: it has at least three source files. Two are enough if one is an entry point such as
/// `index.ts`, or if they have public symbols and other code imports them.
pub fn is_module(codebase: &Codebase, folder: &str) -> bool {
    let files = own_code(&codebase.snapshot, folder);
    if files.len() != 2 {
        return files.len() > 2;
    }
    if files
        .iter()
        .any(|path| file_names::is_folder_entry_point(path))
    {
        return true;
    }
    let has_symbols = files
        .iter()
        .any(|path| !codebase.facts(path).symbols.is_empty());
    has_symbols && imports_of(codebase, folder).next().is_some()
}

/// The imports of a folder by code elsewhere, not counting tests.
fn imports_of<'a>(codebase: &'a Codebase, folder: &str) -> impl Iterator<Item = &'a Use> {
    codebase
        .graph()
        .dependents(folder)
        .filter(|import| !folders::is_test(&import.from))
}

/// The names that are imported, by the folder at the other end.
type NamesByFolder<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

fn names_by_folder<'a>(
    imports: impl Iterator<Item = &'a Use>,
    other_end: impl Fn(&'a Use) -> &'a str,
) -> NamesByFolder<'a> {
    let mut by_folder = NamesByFolder::new();
    for import in imports {
        let names = import.names.iter().map(String::as_str);
        by_folder
            .entry(other_end(import))
            .or_default()
            .extend(names);
    }
    by_folder
}

fn incoming<'a>(codebase: &'a Codebase, folder: &str) -> NamesByFolder<'a> {
    names_by_folder(imports_of(codebase, folder), |import| {
        paths::parent(&import.from)
    })
}

fn outgoing<'a>(codebase: &'a Codebase, folder: &'a str) -> NamesByFolder<'a> {
    names_by_folder(codebase.graph().dependencies(folder), |import| {
        &import.folder
    })
}

fn folder_list(by_folder: NamesByFolder) -> Block {
    Block::list(by_folder.into_iter().map(|(folder, names)| {
        if names.is_empty() {
            return folder_code(folder);
        }
        format!(
            "{} → {}",
            folder_code(folder),
            some_of(names, IMPORTED_NAMES_SHOWN)
        )
    }))
}

/// How many folders import this one (fan-in), and how many it imports (fan-out).
fn fan(codebase: &Codebase, folder: &str) -> Block {
    if !codebase.knows_imports_of(folder) {
        return Block::list(["**Imports**: not read for this language".to_owned()]);
    }
    Block::list([
        format!("**Fan-in**: {}", incoming(codebase, folder).len()),
        format!("**Fan-out**: {}", outgoing(codebase, folder).len()),
    ])
}

fn dependencies(codebase: &Codebase, folder: &str) -> Block {
    folder_list(outgoing(codebase, folder))
}

fn dependents(codebase: &Codebase, folder: &str) -> Block {
    folder_list(incoming(codebase, folder))
}

/// The packages from outside the project that a folder imports.
fn packages(codebase: &Codebase, folder: &str) -> Block {
    Block::list(codebase.graph().external(folder).map(|name| code(name)))
}

/// Which of a module's public symbols are listed.
#[derive(Clone, Copy, PartialEq)]
enum Exports {
    Imported,
    All,
}

/// The symbols that other folders import by name. If there are none, as in a library or in Go, all public symbols.
fn public_api(codebase: &Codebase, folder: &str) -> Block {
    const EXPORT: usize = 0;
    const FILE: usize = 1;

    let mut rows = export_rows(codebase, folder, Exports::Imported);
    if rows.is_empty() {
        rows = export_rows(codebase, folder, Exports::All);
    }
    Block::table(
        &["Export", "File", "Description"],
        THIRD_COLUMN_EDITABLE,
        rows,
    )
    .keyed_by(&[&[EXPORT, FILE], &[EXPORT]])
}

fn export_rows(codebase: &Codebase, folder: &str, which: Exports) -> Vec<Vec<String>> {
    let mut rows = vec![];
    for path in own_code(&codebase.snapshot, folder) {
        let imported = imported_names(codebase, folder, &path);
        let is_imported_whole =
            imports_of(codebase, folder).any(|import| import.to == path && import.names.is_empty());
        let lists_all = which == Exports::All || is_imported_whole;
        for symbol in &codebase.facts(&path).symbols {
            if lists_all || imported.contains(symbol.name.as_str()) {
                rows.push(vec![
                    code_cell(&symbol.name),
                    code_cell(paths::name(&path)),
                    escape::cell(&from_comment(&codebase.snapshot, folder, &symbol.doc)),
                ]);
            }
        }
    }
    rows
}

/// The names imported from a file, or from an entry point that may re-export them.
fn imported_names<'a>(codebase: &'a Codebase, folder: &str, path: &str) -> HashSet<&'a str> {
    imports_of(codebase, folder)
        .filter(|import| import.to == path || file_names::is_folder_entry_point(&import.to))
        .flat_map(|import| &import.names)
        .map(String::as_str)
        .collect()
}

/// The tests that import the module, and those inside it.
fn tests(codebase: &Codebase, folder: &str) -> Block {
    let importers = codebase
        .graph()
        .dependents(folder)
        .map(|import| &import.from);
    let inside = own_sources(&codebase.snapshot, folder);
    let mut by_folder: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for path in importers
        .chain(&inside)
        .filter(|path| folders::is_test(path))
    {
        by_folder
            .entry(paths::parent(path))
            .or_default()
            .insert(path);
    }

    let mut items = vec![];
    for (folder, files) in by_folder {
        if files.len() <= MAX_TESTS_NAMED {
            items.extend(files.into_iter().map(code));
        } else {
            items.push(format!("{} ({} files)", folder_code(folder), files.len()));
        }
    }
    Block::list(items)
}

struct Module<'a> {
    folder: &'a str,
    fan_in: usize,
}

/// The modules that most others depend on.
fn module_map(codebase: &Codebase) -> Block {
    let mut modules = vec![];
    for folder in codebase.snapshot.tree.folders() {
        if !folder.is_empty() && codebase.is_own_folder(folder) && is_module(codebase, folder) {
            let fan_in = incoming(codebase, folder).len();
            modules.push(Module { folder, fan_in });
        }
    }
    modules.sort_unstable_by_key(|module| (Reverse(module.fan_in), module.folder));
    modules.truncate(MAX_MAPPED);
    modules.sort_unstable_by_key(|module| module.folder);

    let mut rows = vec![];
    for Module { folder, fan_in } in modules {
        let if_read = |number: usize| {
            if codebase.knows_imports_of(folder) {
                number.to_string()
            } else {
                "not read".to_owned()
            }
        };
        rows.push(vec![
            code_cell(&format!("{folder}/")),
            escape::cell(&describe(codebase, folder)),
            if_read(fan_in),
            if_read(outgoing(codebase, folder).len()),
        ]);
    }
    Block::table(
        &["Module", "Purpose", "Fan-in", "Fan-out"],
        SECOND_COLUMN_EDITABLE,
        rows,
    )
}
