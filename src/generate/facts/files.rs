//! Facts about all the files below a folder, for a `summary` index.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::{Fact, SECOND_COLUMN_EDITABLE, some_of};
use crate::base::paths;
use crate::base::text::date;
use crate::base::threads::run_in_new_pool;
use crate::classify::descriptions::is_prose;
use crate::classify::{file_types, folders};
use crate::codebase::Codebase;
use crate::generate::descriptions::{describe, own_words};
use crate::index::{Block, Coverage};
use crate::markdown::escape::{self, code};
use crate::snapshot::{Snapshot, inventory};

pub const KEY_FACTS: Fact = Fact::new("key-facts", |codebase, folder| {
    key_facts(&codebase.snapshot, folder)
});
pub const DOCUMENTS: Fact = Fact::new("documents", documents);
pub const SOURCES: Fact = Fact::new("sources", sources);
pub const DUPLICATES: Fact = Fact::new("duplicates", |codebase, folder| {
    duplicates(&codebase.snapshot, folder)
});
pub const FACTS: [Fact; 4] = [KEY_FACTS, DOCUMENTS, SOURCES, DUPLICATES];

const EXPORTS_SHOWN: usize = 8;
const DUPLICATES_SHOWN: usize = 5;

fn files_below(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    inventory::listable(snapshot, folder, Coverage::EveryFileBelow)
}

/// Whether a folder has more sources than documents.
pub fn is_mostly_code(snapshot: &Snapshot, folder: &str) -> bool {
    let files = files_below(snapshot, folder);
    let sources = files.iter().filter(|path| file_types::is_source(path));
    let documents = files.iter().filter(|path| is_prose(path));
    sources.count() > documents.count()
}

/// The dates of a file's first and last commits. Both are empty if the file is not committed.
#[derive(Default)]
struct Dates {
    created: String,
    modified: String,
}

impl Dates {
    fn of(snapshot: &Snapshot, path: &str) -> Self {
        let mut dates = Self::default();
        let Some(history) = snapshot.history() else {
            return dates;
        };
        if let Some(commit) = snapshot.adding_commit(path) {
            dates.created = date(commit.time);
        }
        if let Some(last) = history.touches(&snapshot.repo_path(path)).last()
            && !last.is_deletion()
        {
            dates.modified = date(history.commit(*last).time);
        }
        dates
    }
}

/// A link from `folder` to a file, for a table's cell.
fn link(folder: &str, path: &str) -> String {
    let relative = paths::relative(folder, path);
    let label = escape::pipes(&escape::label(&relative)).replace("__", "\\_\\_");
    format!("[{label}]({})", escape::destination(&relative))
}

fn key_facts(snapshot: &Snapshot, folder: &str) -> Block {
    let files = files_below(snapshot, folder);
    let mut facts = vec![format!("**Total files**: {}", files.len())];
    if is_mostly_code(snapshot, folder) {
        let languages = file_types::languages(files.iter().map(String::as_str));
        facts.push(format!("**Languages**: {}", languages.join(", ")));
        return Block::list(facts);
    }

    let mut by_creation = vec![];
    let mut by_change = vec![];
    for path in &files {
        let Dates { created, modified } = Dates::of(snapshot, path);
        if !created.is_empty() {
            by_creation.push((created, path));
            by_change.push((modified, path));
        }
    }
    if let Some((day, path)) = by_creation.iter().min() {
        facts.push(format!(
            "**Oldest file**: {day}, {}",
            code(&paths::relative(folder, path))
        ));
    }
    if let Some((day, path)) = by_change.iter().max() {
        facts.push(format!(
            "**Newest file**: {day}, {}",
            code(&paths::relative(folder, path))
        ));
    }
    Block::list(facts)
}

/// Rows sort by folder, and in each the newest comes first. A file that is not committed is the newest.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct DocumentRow {
    folder: String,
    is_committed: bool,
    modified: Reverse<String>,
    cells: Vec<String>,
}

fn documents(codebase: &Codebase, folder: &str) -> Block {
    let mut rows: Vec<DocumentRow> = run_in_new_pool(|| {
        let files = files_below(&codebase.snapshot, folder);
        files
            .par_iter()
            .map(|path| document_row(codebase, folder, path))
            .collect()
    });
    rows.sort();
    let rows = rows.into_iter().map(|row| row.cells).collect();
    Block::table(
        &["File", "Description", "Modified", "Created"],
        SECOND_COLUMN_EDITABLE,
        rows,
    )
}

fn document_row(codebase: &Codebase, folder: &str, path: &str) -> DocumentRow {
    let Dates { created, modified } = Dates::of(&codebase.snapshot, path);
    let description = escape::cell(&describe(codebase, path));
    DocumentRow {
        folder: paths::parent(path).to_owned(),
        is_committed: !modified.is_empty(),
        modified: Reverse(modified.clone()),
        cells: vec![link(folder, path), description, modified, created],
    }
}

fn sources(codebase: &Codebase, folder: &str) -> Block {
    let rows = run_in_new_pool(|| {
        let files = files_below(&codebase.snapshot, folder);
        files
            .par_iter()
            .map(|path| source_row(codebase, folder, path))
            .collect()
    });
    Block::table(
        &["File", "Purpose", "Exports"],
        SECOND_COLUMN_EDITABLE,
        rows,
    )
}

fn source_row(codebase: &Codebase, folder: &str, path: &str) -> Vec<String> {
    let facts = codebase.facts(path);
    let exports = if folders::is_test(path) {
        String::new()
    } else {
        let names = facts.symbols.iter().map(|symbol| symbol.name.as_str());
        escape::pipes(&some_of(names, EXPORTS_SHOWN))
    };
    vec![
        link(folder, path),
        escape::cell(&own_words(codebase, path)),
        exports,
    ]
}

/// Two documents that share a key are likely duplicates.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
enum DuplicateKey {
    /// The hash of its text.
    Text(u64),
    /// Its folder, joined with its title in lower case.
    Title(String),
}

impl DuplicateKey {
    fn noun(&self) -> &'static str {
        match self {
            Self::Text(_) => "text",
            Self::Title(_) => "title",
        }
    }
}

/// Lists documents with the same text, or with the same title in the same folder.
fn duplicates(snapshot: &Snapshot, folder: &str) -> Block {
    let mut files_by_key: BTreeMap<DuplicateKey, Vec<String>> = BTreeMap::new();
    for path in files_below(snapshot, folder) {
        for key in duplicate_keys(snapshot, &path) {
            files_by_key
                .entry(key)
                .or_default()
                .push(paths::relative(folder, &path));
        }
    }

    let mut groups: Vec<(&Vec<String>, &str)> = files_by_key
        .iter()
        .filter(|(_, files)| files.len() > 1)
        .map(|(key, files)| (files, key.noun()))
        .collect();
    groups.sort();
    // A later merge identifies each list item by its first file, so that file must be unique.
    groups.dedup_by_key(|(files, _)| &files[0]);
    Block::list(groups.iter().map(|(files, noun)| {
        let others = some_of(files[1..].iter().map(String::as_str), DUPLICATES_SHOWN);
        format!("{} has the same {noun} as {others}", code(&files[0]))
    }))
}

/// A document's keys. Empty for a symbolic link, and for a file that is not Markdown, is blank or cannot be read.
fn duplicate_keys(snapshot: &Snapshot, path: &str) -> Vec<DuplicateKey> {
    if !paths::is_markdown(path) || snapshot.tree.node(path).is_none_or(|node| node.link) {
        return vec![];
    }
    let Ok(file) = snapshot.file(path) else {
        return vec![];
    };
    let text = file.doc.source().trim();
    if text.is_empty() {
        return vec![];
    }

    let mut keys = vec![DuplicateKey::Text(xxh3_64(text.as_bytes()))];
    if let Some(title) = file.doc.headings.first()
        && title.level == 1
    {
        keys.push(DuplicateKey::Title(paths::join(
            file.folder(),
            &title.text.to_lowercase(),
        )));
    }
    keys
}
