//! Facts about all the files below a folder, for a `summary` index.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{code, some_of};
use crate::base::paths;
use crate::base::text::date;
use crate::classify;
use crate::codebase::{Codebase, on_own_threads};
use crate::generate::descriptions::{describe, own_words};
use crate::index::{Block, Coverage};
use crate::markdown::escape;
use crate::snapshot::Snapshot;
use crate::snapshot::inventory;

fn files(snapshot: &Snapshot, folder: &str) -> Vec<String> {
    inventory::listable(snapshot, folder, Coverage::EveryFileBelow)
}

pub fn is_mostly_code(snapshot: &Snapshot, folder: &str) -> bool {
    let (files, documents) = (
        files(snapshot, folder),
        ["md", "mdx", "txt", "rst", "pdf", "docx", "pptx"],
    );
    files
        .iter()
        .filter(|path| classify::is_source(path))
        .count()
        > files
            .iter()
            .filter(|path| paths::has_extension(path, &documents))
            .count()
}

/// When git first and last saw a file change. Empty for one that is not committed.
fn dates(snapshot: &Snapshot, path: &str) -> (String, String) {
    let Some(history) = snapshot.history() else {
        return Default::default();
    };
    let last = history
        .touches(&snapshot.in_repo(path))
        .last()
        .filter(|touch| touch.status != b'D');
    let [created, modified] = [
        snapshot.arrival(path),
        last.map(|touch| history.commit(*touch)),
    ]
    .map(|commit| commit.map(|commit| date(commit.time)).unwrap_or_default());
    (created, modified)
}

fn link(folder: &str, path: &str) -> String {
    let way = paths::relative(folder, path);
    format!(
        "[{}]({})",
        escape::label(&way)
            .replace('|', "\\|")
            .replace("__", "\\_\\_"),
        escape::destination(&way, false)
    )
}

pub fn key_facts(snapshot: &Snapshot, folder: &str) -> Block {
    let files = files(snapshot, folder);
    let mut facts = vec![format!("**Total files**: {}", files.len())];
    if is_mostly_code(snapshot, folder) {
        let languages = classify::languages(files.iter().map(String::as_str));
        facts.push(format!("**Languages**: {}", languages.join(", ")));
    } else {
        let dated: Vec<_> = files
            .iter()
            .map(|path| (dates(snapshot, path), path))
            .filter(|((created, _), _)| !created.is_empty())
            .collect();
        let oldest = dated
            .iter()
            .map(|((created, _), path)| ("Oldest file", created, path))
            .min();
        let newest = dated
            .iter()
            .map(|((_, modified), path)| ("Newest file", modified, path))
            .max();
        facts.extend(oldest.into_iter().chain(newest).map(|(label, day, path)| {
            format!(
                "**{label}**: {day}, {}",
                code(&paths::relative(folder, path))
            )
        }));
    }
    Block::list(facts)
}

/// By folder, and in each the newest first.
pub fn documents(codebase: &Codebase, folder: &str) -> Block {
    let snapshot = &*codebase.snapshot;
    let row = |path: &String| {
        let (created, modified) = dates(snapshot, path);
        let order = (
            paths::parent(path).to_owned(),
            !modified.is_empty(),
            std::cmp::Reverse(modified.clone()),
        );
        (
            order,
            vec![
                link(folder, path),
                escape::cell(&describe(codebase, path)),
                modified,
                created,
            ],
        )
    };
    let mut rows: Vec<_> = on_own_threads(|| files(snapshot, folder).par_iter().map(row).collect());
    rows.sort();
    Block::table(
        &["File", "Description", "Modified", "Created"],
        Some(1),
        rows.into_iter().map(|(_, row)| row).collect(),
    )
}

pub fn sources(codebase: &Codebase, folder: &str) -> Block {
    let snapshot = &*codebase.snapshot;
    let row = |path: &String| {
        let facts = codebase.facts(path);
        let exports = facts
            .symbols
            .iter()
            .map(|symbol| symbol.name.as_str())
            .filter(|_| !classify::is_test(path));
        vec![
            link(folder, path),
            escape::cell(&own_words(codebase, path)),
            some_of(exports, 8).replace('|', "\\|"),
        ]
    };
    let rows = on_own_threads(|| files(snapshot, folder).par_iter().map(row).collect());
    Block::table(&["File", "Purpose", "Exports"], Some(1), rows)
}

/// Documents with the same text, or side by side with the same title.
pub fn duplicates(snapshot: &Snapshot, folder: &str) -> Block {
    let mut alike: BTreeMap<(&str, String), Vec<String>> = BTreeMap::new();
    for path in files(snapshot, folder).iter().filter(|path| {
        paths::is_markdown(path) && snapshot.tree.node(path).is_some_and(|node| !node.link)
    }) {
        let Some(file) = snapshot
            .file(path)
            .ok()
            .filter(|file| !file.doc.source().trim().is_empty())
        else {
            continue;
        };
        let text = xxhash_rust::xxh3::xxh3_64(file.doc.source().trim().as_bytes());
        let title = file
            .doc
            .headings
            .first()
            .filter(|title| title.level == 1)
            .map(|title| {
                (
                    "title",
                    paths::join(file.folder(), &title.text.to_lowercase()),
                )
            });
        [("text", text.to_string())]
            .into_iter()
            .chain(title)
            .for_each(|sign| {
                alike
                    .entry(sign)
                    .or_default()
                    .push(paths::relative(folder, path))
            });
    }
    let mut groups: Vec<(&Vec<String>, &str)> = alike
        .iter()
        .filter(|(_, files)| files.len() > 1)
        .map(|((sign, _), files)| (files, *sign))
        .collect();
    groups.sort();
    groups.dedup_by_key(|(files, _)| &files[0]);
    Block::list(groups.iter().map(|(files, sign)| {
        format!(
            "{} has the same {sign} as {}",
            code(&files[0]),
            some_of(files[1..].iter().map(String::as_str), 5)
        )
    }))
}
