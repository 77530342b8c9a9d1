//! Resolves paths mentioned in prose, which are often shorter than the real path.

use super::glob::{expand_braces, is_glob};
use super::{Presence, Snapshot, Tree};
use crate::base::paths;
use crate::classify::{file_names, file_types, placeholders};

/// The result of looking up a mentioned path in the tree.
#[derive(Clone, Debug, PartialEq)]
pub enum Resolution {
    Found(String),
    /// The path cannot be checked: it is ignored, abbreviated, or in a submodule.
    Unchecked,
    /// These are the paths that were tried, the nearest first.
    Absent(Vec<String>),
}

/// The part of a code span that could be a path: without `:12`, `::Class` or `#top`.
pub fn path_in(code: &str) -> Option<&str> {
    let path = without_location(code);
    let is_route_flag_or_url = path.starts_with(['/', '-', '['])
        || code[path.len()..].starts_with("://")
        || path.contains("//");
    if is_route_flag_or_url || !is_shaped_like_path(path) || placeholders::is_placeholder(path) {
        return None;
    }
    Some(path)
}

/// The text before a `:12`, `::Class` or `#top`.
pub(super) fn without_location(code: &str) -> &str {
    code.split_once([':', '#']).map_or(code, |(path, _)| path)
}

fn is_shaped_like_path(text: &str) -> bool {
    (text.contains('/') || file_types::has_known_extension(text))
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "/._-+[]".contains(c))
        && text.contains(char::is_alphabetic)
}

/// Looks up a path mentioned by a document in `folder`. The path may be relative to that folder
/// or to any folder above it, or be the end of a longer path.
pub fn resolve(snapshot: &Snapshot, folder: &str, path: &str) -> Resolution {
    let tree = &snapshot.tree;
    let mut candidates: Vec<String> = paths::ancestors(folder)
        .map(|base| paths::join(base, path))
        .collect();
    candidates.dedup();
    for candidate in &candidates {
        match tree.presence(candidate) {
            Presence::File | Presence::Folder => return Resolution::Found(candidate.clone()),
            Presence::Unknown => return Resolution::Unchecked,
            Presence::Absent => {}
        }
    }

    let may_be_file = !path.ends_with('/');
    let may_be_fine = paths::leaves_root(&candidates[0])
        || is_end_of_longer_path(tree, path)
        || (may_be_file && candidates.iter().any(|path| is_import_of_file(tree, path)))
        || candidates.iter().any(|path| tree.is_ignored(path));
    if may_be_fine {
        Resolution::Unchecked
    } else {
        Resolution::Absent(candidates)
    }
}

fn is_end_of_longer_path(tree: &Tree, path: &str) -> bool {
    let tail = path.trim_start_matches("./").trim_end_matches('/');
    tree.ending_with(tail).next().is_some()
}

/// Whether a path is how code would import a file that exists.
fn is_import_of_file(tree: &Tree, path: &str) -> bool {
    let folder = paths::parent(path);
    if !tree.was_entered(folder) {
        return false;
    }
    let name = paths::name(path);
    tree.children(folder)
        .iter()
        .any(|node| file_names::is_imported_as(&node.name, name))
}

/// The files that a name, a glob or a brace set stands for, from the nearest folder that has any.
/// A name without a slash is looked for only in `folder`.
pub fn files_named(snapshot: &Snapshot, folder: &str, name: &str) -> Vec<String> {
    let names = expand_braces(name).unwrap_or_default();
    for base in paths::ancestors(folder) {
        let files = files_from(&snapshot.tree, base, &names);
        if !files.is_empty() || !name.contains('/') {
            return files;
        }
    }
    vec![]
}

fn files_from(tree: &Tree, base: &str, names: &[String]) -> Vec<String> {
    let mut found = vec![];
    for name in names {
        let path = paths::join(base, name);
        if is_glob(&path) {
            found.extend(tree.glob(&path));
        } else {
            found.push(path);
        }
    }
    found.retain(|path| tree.presence(path) == Presence::File);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_shaped_like_a_path_is_one() {
        assert_eq!(
            ["src/x.ts:12", "a/b.py::Class", "README.md#top"].map(path_in),
            [Some("src/x.ts"), Some("a/b.py"), Some("README.md")]
        );
        let others = [
            "/v2/items",
            "~/conf",
            "@types/node",
            "192.0.2.0/24",
            "https://a.b/c",
            "a/<id>.md",
            "self.value",
            "ls a/b",
        ];
        assert_eq!(others.map(path_in), [None; 8]);
    }
}
