//! Descriptions for generated rows: a file's own words, or else a plain fact about it.

use super::facts::some_of;
use crate::base::paths;
use crate::classify;
use crate::codebase::Codebase;
use crate::index::Coverage;
use crate::snapshot::inventory;
use crate::snapshot::mention;
use crate::snapshot::summary;
use crate::snapshot::{Meaning, Snapshot, first_sentence, path_in};

/// A description that opens with one of these only names what is inside, and is ours to refresh.
const DEFINES: &str = "Defines ";
const HOLDS: &str = "Holds ";

pub fn describe(codebase: &Codebase, path: &str) -> String {
    let snapshot = &*codebase.snapshot;
    let own = own_words(codebase, path);
    let (verb, names) = match () {
        _ if !own.is_empty() => return own,
        _ if snapshot.tree.was_entered(path) => {
            let items = inventory::listable(snapshot, path, Coverage::AllButBinaries);
            (
                HOLDS,
                some_of(
                    items
                        .iter()
                        .filter(|item| !classify::is_boilerplate(item))
                        .map(|item| paths::name(item)),
                    3,
                ),
            )
        }
        _ if classify::is_test(path) => return own,
        _ => (
            DEFINES,
            some_of(
                codebase
                    .facts(path)
                    .symbols
                    .iter()
                    .map(|symbol| symbol.name.as_str()),
                3,
            ),
        ),
    };
    if names.is_empty() {
        names
    } else {
        format!("{verb}{names}")
    }
}

/// Whether a description is still as [`describe`] made it from names alone.
pub fn is_only_names(description: &str) -> bool {
    let Some(names) = description
        .strip_prefix(DEFINES)
        .or(description.strip_prefix(HOLDS))
    else {
        return false;
    };
    let ending = names.rsplit('`').next().unwrap_or_default();
    let more = ending
        .strip_prefix(" and ")
        .and_then(|rest| rest.split([' ', '…']).next())
        .is_some_and(|number| number.parse::<u32>().is_ok());
    let listed = &names[..names.len() - ending.len()];
    listed
        .split('`')
        .step_by(2)
        .all(|between| ["", ", "].contains(&between))
        && (more || ["", "…", " and…"].contains(&ending))
}

/// A name as it is said, whatever its case and punctuation.
fn bare(name: &str) -> String {
    name.replace(['_', '-', '.', ' '], "").to_lowercase()
}

/// What a file or a folder says about itself. Empty when it says nothing.
pub fn own_words(codebase: &Codebase, path: &str) -> String {
    let snapshot = &*codebase.snapshot;
    let words = Some(summary::description_of(snapshot, path)).filter(|words| !words.is_empty());
    // A title that only repeats a name says less than the sentence below it.
    let is_a_name = |title: &String| {
        paths::stem(path).eq_ignore_ascii_case("readme") || bare(title) == bare(paths::stem(path))
    };
    let opening = words
        .as_ref()
        .filter(|title| paths::is_markdown(path) && is_a_name(title))
        .and_then(|_| summary::opening_words_of(snapshot, path));
    let words = opening.or(words).or_else(|| {
        if snapshot.tree.was_entered(path) {
            of_folder(codebase, path)
        } else {
            of_main_symbol(codebase, path)
        }
    });
    let words = words.unwrap_or_default();
    let after_name = words.strip_prefix(paths::name(path)).and_then(|rest| {
        [" — ", " – ", " - ", ": "]
            .iter()
            .find_map(|dash| rest.strip_prefix(dash))
    });
    from_comment(snapshot, paths::parent(path), after_name.unwrap_or(&words))
}

fn of_folder(codebase: &Codebase, folder: &str) -> Option<String> {
    let snapshot = &*codebase.snapshot;
    let children = snapshot.tree.children(folder);
    let barrels = children
        .iter()
        .filter(|node| classify::is_barrel(&node.name))
        .map(|node| summary::description_of(snapshot, &paths::join(folder, &node.name)));
    let manifests = codebase
        .packages()
        .iter()
        .filter(|package| package.folder() == folder)
        .map(|package| package.description.clone());
    let go_files = children
        .iter()
        .filter(|node| node.name.ends_with(".go") && !classify::is_test(&node.name));
    let go_package = go_files
        .map(|node| summary::description_of(snapshot, &paths::join(folder, &node.name)))
        .filter(|words| words.starts_with("Package "));
    let readmes = children
        .iter()
        .filter(|node| folder.is_empty() && node.name.eq_ignore_ascii_case("readme.md"))
        .filter_map(|node| summary::opening_words_of(snapshot, &node.name));
    readmes
        .chain(manifests)
        .chain(barrels)
        .chain(go_package)
        .find(|words| !words.is_empty())
}

/// The doc comment of the symbol that a file is named after, or of its only one.
fn of_main_symbol(codebase: &Codebase, path: &str) -> Option<String> {
    let facts = codebase.facts(path);
    let main = facts
        .symbols
        .iter()
        .find(|symbol| facts.symbols.len() == 1 || bare(&symbol.name) == bare(paths::stem(path)))?;
    Some(main.doc.clone())
}

/// A comment's first sentence, as it can stand in an index in `folder`: without links, which would lead
/// elsewhere from there, and with no word that an agent would take for an import or for a path.
pub fn from_comment(snapshot: &Snapshot, folder: &str, comment: &str) -> String {
    let sentence = first_sentence(&without_links(comment));
    let parts = sentence
        .split('`')
        .enumerate()
        .map(|(position, part)| match position % 2 {
            0 => part
                .split(' ')
                .map(|word| {
                    if word.starts_with('@') && word.contains(['/', '.']) {
                        format!("`{word}`")
                    } else {
                        word.to_owned()
                    }
                })
                .collect::<Vec<_>>()
                .join(" "),
            _ if part.is_empty()
                || path_in(part).is_some_and(|path| {
                    matches!(mention::meaning(snapshot, folder, path), Meaning::Absent(_))
                }) =>
            {
                part.to_owned()
            }
            _ => format!("`{part}`"),
        });
    parts.collect()
}

fn without_links(text: &str) -> String {
    let link = text
        .split_once("](")
        .and_then(|(before, rest)| Some((before.rsplit_once('[')?, rest.split_once(')')?.1)));
    link.map_or(text.to_owned(), |((start, label), end)| {
        format!(
            "{}{label}{}",
            start.trim_end_matches('!'),
            without_links(end)
        )
    })
}
