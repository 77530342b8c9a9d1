//! Descriptions for generated rows: taken from the file itself, or else a list of the names inside it.

use std::iter;

use super::facts::some_of;
use crate::base::paths;
use crate::base::text::pattern;
use crate::classify::descriptions::is_readme;
use crate::classify::{comments, file_names, folders};
use crate::codebase::Codebase;
use crate::index::Coverage;
use crate::snapshot::{
    Resolution, Snapshot, first_sentence, index_free, inventory, mention, path_in, summary,
};

/// A description that starts with one of these was generated from names, so it may be refreshed.
const DEFINES: &str = "Defines ";
const HOLDS: &str = "Holds ";
const NAMES_SHOWN: usize = 3;

/// The separators in a comment such as "parser.rs: reads the input".
const AFTER_NAME: [&str; 4] = [" — ", " – ", " - ", ": "];

/// The description found in an item, or else the names inside it. Empty if there is neither.
pub fn describe(codebase: &Codebase, path: &str) -> String {
    let own = own_words(codebase, path);
    if !own.is_empty() {
        return own;
    }
    if codebase.snapshot.tree.was_entered(path) {
        let chain = iter::successors(Some(path.to_owned()), |it| {
            index_free::only_subfolder(&codebase.snapshot, it)
        });
        if let Some(end) = chain.skip(1).last() {
            return format!("{HOLDS}`{}/`", paths::relative(paths::parent(path), &end));
        }
        let mut items = inventory::listable(&codebase.snapshot, path, Coverage::AllButBinaries);
        items.retain(|item| !file_names::is_boilerplate(item));
        return verb_and_names(HOLDS, items.iter().map(|item| paths::name(item)));
    }
    if folders::is_test(path) {
        return String::new();
    }
    let facts = codebase.facts(path);
    verb_and_names(
        DEFINES,
        facts.symbols.iter().map(|symbol| symbol.name.as_str()),
    )
}

/// A verb and the first few names, as in "Defines `a`, `b`". Empty if there are no names.
fn verb_and_names<'a>(verb: &str, names: impl Iterator<Item = &'a str>) -> String {
    let names = some_of(names, NAMES_SHOWN);
    if names.is_empty() {
        names
    } else {
        format!("{verb}{names}")
    }
}

/// Whether a description is an unedited list of names from [`describe`], possibly truncated.
pub fn is_only_names(description: &str) -> bool {
    let Some(names) = description
        .strip_prefix(DEFINES)
        .or(description.strip_prefix(HOLDS))
    else {
        return false;
    };
    let ending = names.rsplit('`').next().unwrap_or_default();
    let list = &names[..names.len() - ending.len()];
    let mut between_names = list.split('`').step_by(2);
    between_names.all(|between| ["", ", "].contains(&between)) && is_end_of_names(ending)
}

/// Whether what follows the last name is nothing, " and 3 more", or the start of that.
fn is_end_of_names(ending: &str) -> bool {
    if ["", "…", " and…"].contains(&ending) {
        return true;
    }
    let Some(rest) = ending.strip_prefix(" and ") else {
        return false;
    };
    let number = rest.split([' ', '…']).next().unwrap_or_default();
    number.parse::<u32>().is_ok()
}

/// "." if `words` needs a full stop, or "" if it already ends in punctuation.
pub fn full_stop_after(words: &str) -> &'static str {
    if words.ends_with(char::is_alphanumeric) {
        "."
    } else {
        ""
    }
}

/// The description found in a file or folder, such as its opening comment or README. Empty if there is none.
pub fn own_words(codebase: &Codebase, path: &str) -> String {
    if file_names::is_licence(path) {
        return String::new();
    }
    let words = stated_words(codebase, path).unwrap_or_default();
    let words = after_own_name(&words, path).unwrap_or(&words);
    from_comment(&codebase.snapshot, paths::parent(path), words)
}

/// The same for a paragraph, which has room for the end of a sentence that a cell cuts short.
pub fn own_sentence(codebase: &Codebase, folder: &str) -> String {
    let words = own_words(codebase, folder);
    let Some(start) = words.strip_suffix('…') else {
        return words;
    };
    let snapshot = &codebase.snapshot;
    let whole = snapshot
        .readme(folder)
        .and_then(|path| summary::whole_opening_sentence_of(snapshot, &path));
    whole
        .map(|it| made_safe(snapshot, paths::parent(folder), &it))
        .filter(|it| it.starts_with(start))
        .unwrap_or(words)
}

fn stated_words(codebase: &Codebase, path: &str) -> Option<String> {
    let snapshot = &codebase.snapshot;
    let description = summary::description_of(snapshot, path);
    if description.is_empty() {
        if snapshot.tree.was_entered(path) {
            return folder_words(codebase, path);
        }
        return main_symbol_words(codebase, path);
    }

    // A title that only repeats a name says less than the sentence below it.
    if paths::is_markdown(path) && (is_readme(path) || is_named_after(path, &description)) {
        let named = if is_readme(path) {
            paths::parent(path)
        } else {
            path
        };
        let says_more = !is_named_after(named, &description);
        return summary::opening_words_of(snapshot, path).or(says_more.then_some(description));
    }
    Some(description)
}

/// The "reads the input" of "parser.rs: reads the input".
fn after_own_name<'a>(words: &'a str, path: &str) -> Option<&'a str> {
    let rest = words.strip_prefix(paths::name(path))?;
    AFTER_NAME.iter().find_map(|dash| rest.strip_prefix(dash))
}

/// Whether the file's stem is `name`, ignoring letter case and punctuation.
fn is_named_after(path: &str, name: &str) -> bool {
    let letters = |name: &str| name.replace(['_', '-', '.', ' '], "").to_lowercase();
    letters(name) == letters(paths::stem(path))
}

/// The first words found in the root's README, a manifest, a barrel file, or the comment of a Go package.
fn folder_words(codebase: &Codebase, folder: &str) -> Option<String> {
    let snapshot = &codebase.snapshot;
    let children = snapshot.tree.children(folder);
    let names = || children.iter().map(|node| node.name.as_str());
    let description_of = |name: &str| summary::description_of(snapshot, &paths::join(folder, name));

    let readmes = names()
        .filter(|name| folder.is_empty() && name.eq_ignore_ascii_case("readme.md"))
        .filter_map(|name| summary::opening_words_of(snapshot, name));
    let manifests = codebase
        .packages()
        .iter()
        .filter(|package| package.folder() == folder)
        .map(|package| package.description.clone());
    let barrels = names()
        .filter(|name| file_names::is_folder_entry_point(name))
        .map(description_of);
    let go_package = names()
        .filter(|name| name.ends_with(".go") && !folders::is_test(name))
        .map(description_of)
        .filter(|words| words.starts_with("Package "));

    let mut candidates = readmes.chain(manifests).chain(barrels).chain(go_package);
    candidates.find(|words| !words.is_empty())
}

/// The doc comment of the file's only symbol, or else of the symbol that the file is named after.
fn main_symbol_words(codebase: &Codebase, path: &str) -> Option<String> {
    let facts = codebase.facts(path);
    let main = match facts.symbols.as_slice() {
        [only] => only,
        symbols => symbols
            .iter()
            .find(|symbol| is_named_after(path, &symbol.name))?,
    };
    Some(main.doc.clone()).filter(|doc| comments::is_description(doc))
}

/// A comment's first sentence, made safe for an index in `folder`. Links are removed, since they would
/// break there, and no word is left that an agent would read as an import or as a missing path.
pub fn from_comment(snapshot: &Snapshot, folder: &str, comment: &str) -> String {
    made_safe(
        snapshot,
        folder,
        &first_sentence(&without_links(&without_doc_tags(comment))),
    )
}

/// Javadoc and JSDoc write `{@code name}`, `{@link Name}` and `{@link Name its label}`.
fn without_doc_tags(comment: &str) -> String {
    let labelled = pattern!(r"\{@link(?:plain)? +[^\s(}]+(?:\([^)]*\))? +([^}]+)\}")
        .replace_all(comment, "$1");
    pattern!(r"\{@(?:code|link|linkplain) +([^}]+)\}")
        .replace_all(&labelled, "`$1`")
        .into_owned()
}

fn made_safe(snapshot: &Snapshot, folder: &str, sentence: &str) -> String {
    let mut safe = String::new();
    for (position, part) in sentence.split('`').enumerate() {
        let is_code = position % 2 == 1;
        if !is_code {
            safe += &quote_imports(part);
        } else if part.is_empty() || is_missing_path(snapshot, folder, part) {
            safe += part;
        } else {
            safe += &format!("`{part}`");
        }
    }
    safe
}

/// The text, with no word outside code that an agent would load as an import.
pub fn quote_imports(text: &str) -> String {
    let quoted = |(position, part): (usize, &str)| match position % 2 {
        0 => part
            .split(' ')
            .map(quote_if_import)
            .collect::<Vec<_>>()
            .join(" "),
        _ => part.to_owned(),
    };
    text.split('`')
        .enumerate()
        .map(quoted)
        .collect::<Vec<_>>()
        .join("`")
}

/// Puts `@some/file` in backticks, because an agent would otherwise load it as an import.
fn quote_if_import(word: &str) -> String {
    if word.starts_with('@') && word.contains(['/', '.']) {
        return format!("`{word}`");
    }
    word.to_owned()
}

/// Whether a code span would read as a path that leads nowhere from `folder`.
fn is_missing_path(snapshot: &Snapshot, folder: &str, code: &str) -> bool {
    path_in(code).is_some_and(|path| {
        matches!(
            mention::resolve(snapshot, folder, path),
            Resolution::Absent(_)
        )
    })
}

/// Replaces each link and each image by its label.
fn without_links(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((up_to_label_end, from_destination)) = rest.split_once("](")
        && let Some((before, label)) = up_to_label_end.rsplit_once('[')
        && let Some((_, after)) = from_destination.split_once(')')
    {
        plain += before.trim_end_matches('!');
        plain += label;
        rest = after;
    }
    plain + rest
}
