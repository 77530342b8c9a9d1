//! Descriptions for generated rows: a file's own words, or else a plain fact about it.

use super::facts::some_of;
use crate::project::{Meaning, Snapshot, first_sentence, kinds, path_in};
use crate::text::paths;

/// Opens a description that only names a file's symbols, which is ours to refresh.
pub const DEFINES: &str = "Defines `";

pub fn describe(snapshot: &Snapshot, path: &str) -> String {
    let own = own_words(snapshot, path);
    if !own.is_empty() || kinds::is_test(path) {
        return own;
    }
    match some_of(snapshot.facts(path).symbols.iter().map(|symbol| symbol.name.as_str()), 3) {
        names if names.is_empty() => names,
        names => format!("Defines {names}"),
    }
}

/// What a file or a folder says about itself. Empty when it says nothing.
pub fn own_words(snapshot: &Snapshot, path: &str) -> String {
    let words = Some(snapshot.description_of(path)).filter(|words| !words.is_empty());
    let words = words.or_else(|| {
        if snapshot.tree.was_entered(path) {
            of_folder(snapshot, path)
        } else {
            of_main_symbol(snapshot, path)
        }
    });
    from_comment(snapshot, paths::parent(path), &words.unwrap_or_default())
}

fn of_folder(snapshot: &Snapshot, folder: &str) -> Option<String> {
    let children = snapshot.tree.children(folder);
    let barrels = children
        .iter()
        .filter(|node| kinds::is_barrel(&node.name))
        .map(|node| snapshot.description_of(&paths::join(folder, &node.name)));
    let manifests = snapshot
        .packages()
        .iter()
        .filter(|package| package.folder() == folder)
        .map(|package| package.description.clone());
    manifests.chain(barrels).find(|words| !words.is_empty())
}

/// The doc comment of the symbol that a file is named after, or of its only one.
fn of_main_symbol(snapshot: &Snapshot, path: &str) -> Option<String> {
    let (facts, bare) = (snapshot.facts(path), |name: &str| name.replace(['_', '-', '.'], "").to_lowercase());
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
    let parts = sentence.split('`').enumerate().map(|(position, part)| match position % 2 {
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
            || path_in(part)
                .is_some_and(|path| matches!(snapshot.meaning(folder, path), Meaning::Absent(_))) =>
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
        format!("{}{label}{}", start.trim_end_matches('!'), without_links(end))
    })
}
