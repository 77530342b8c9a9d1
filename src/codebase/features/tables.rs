//! Database tables and models, from schemas, ORM classes and SQL.

use std::collections::BTreeMap;
use std::ptr;

use rayon::prelude::*;

use super::model::Table;
use crate::base::paths;
use crate::base::text::singular;
use crate::classify::code::is_migration;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::codebase::framework::FRAMEWORKS;
use crate::codebase::framework::table_form::{Files, TableForm};
use crate::snapshot::Snapshot;

/// Two definitions with the same key are one table, as the model `FlowRun` and the table `flow_runs` are.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct TableKey {
    name: String,
    package_folder: String,
}

/// The tables that one file defines and drops.
struct FileTables<'a> {
    path: &'a str,
    defined: Vec<Table>,
    dropped: Vec<String>,
}

impl TableKey {
    fn new(name: &str, package_folder: &str) -> Self {
        Self {
            name: singular(&name.to_lowercase().replace('_', "")),
            package_folder: package_folder.to_owned(),
        }
    }
}

/// All tables, sorted by name. If a table is defined more than once, the first form wins.
pub fn all(codebase: &Codebase, code: &[&str]) -> Vec<Table> {
    let forms = all_forms();
    let schemas = schema_files(&codebase.snapshot, &forms);

    let mut tables = BTreeMap::new();
    for form in forms {
        let files = files_of(form, code, &schemas);
        let found: Vec<FileTables> = files
            .par_iter()
            .filter_map(|path| read(&codebase.snapshot, form, path))
            .collect();
        for file in found {
            let package_folder = codebase.package_set().home_of(file.path);
            apply(file, package_folder, &mut tables);
        }
    }
    tables.into_values().collect()
}

/// The table forms of all frameworks, in order and without duplicates.
fn all_forms() -> Vec<&'static TableForm> {
    let mut forms: Vec<&TableForm> = vec![];
    for &form in FRAMEWORKS.iter().flat_map(|framework| framework.tables) {
        if !forms.iter().any(|known| ptr::eq(*known, form)) {
            forms.push(form);
        }
    }
    forms
}

/// The project's own files in any schema format, without those of tests.
fn schema_files(snapshot: &Snapshot, forms: &[&TableForm]) -> Vec<String> {
    let mut extensions = vec![];
    for form in forms {
        if let Files::Schema(extension) = form.written_in {
            extensions.push(extension);
        }
    }
    let mut files = snapshot
        .tree
        .files(|name| paths::has_extension(name, &extensions));
    files.retain(|path| folders::is_own(paths::parent(path)) && !folders::is_test(path));
    files
}

fn files_of<'a>(form: &TableForm, code: &[&'a str], schemas: &'a [String]) -> Vec<&'a str> {
    match form.written_in {
        // Migrations in code are skipped: the model has the table's current state.
        Files::Source(matches) => code
            .iter()
            .copied()
            .filter(|path| matches(path) && !is_migration(path))
            .collect(),
        Files::Schema(extension) => {
            let schemas = schemas.iter().map(String::as_str);
            schemas
                .filter(|path| paths::has_extension(path, &[extension]))
                .collect()
        }
    }
}

/// `None` for a file that cannot be read.
fn read<'a>(snapshot: &Snapshot, form: &TableForm, path: &'a str) -> Option<FileTables<'a>> {
    let source = snapshot.text(path).ok()?.content;
    let mut defined = vec![];
    for definition in form.definitions_in(&source) {
        let Some(name) = (form.table_name)(&definition) else {
            continue;
        };
        let keys = definition.columns.iter().filter(|column| column.is_key());
        defined.push(Table {
            name: name.to_owned(),
            keys: keys.map(|column| column.name.to_owned()).collect(),
            file: path.to_owned(),
        });
    }
    Some(FileTables {
        path,
        defined,
        dropped: (form.dropped)(path, &source),
    })
}

fn apply(file: FileTables, package_folder: &str, tables: &mut BTreeMap<TableKey, Table>) {
    for table in file.defined {
        tables
            .entry(TableKey::new(&table.name, package_folder))
            .or_insert(table);
    }
    for name in &file.dropped {
        let key = TableKey::new(name, package_folder);
        // Drop only a table from the same type of file, so that SQL does not remove a model's table.
        if let Some(table) = tables.get(&key)
            && paths::extension(&table.file) == paths::extension(file.path)
        {
            tables.remove(&key);
        }
    }
}
