//! Paths as prose writes them, and the many fair ways in which one can be shorter than the real path.

use super::glob::{expand_braces, is_glob};
use super::{Presence, Snapshot};
use crate::base::paths;
use crate::classify;
use crate::classify::file_types::{JAVASCRIPT, TYPESCRIPT};

/// What a piece of code-formatted text is, held against the tree.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Found(String),
    /// It may be fine, and nothing can be said: ignored, abbreviated, or in a submodule.
    Unjudged,
    /// No base gives it. These are the paths that were tried, the nearest first.
    Absent(Vec<String>),
}

/// The part of a code span that could be a path: without `:12`, `::Class` or `#top`.
pub fn path_in(code: &str) -> Option<&str> {
    let path = code.split([':', '#']).next()?;
    let is_path_character = |c: char| c.is_alphanumeric() || "/._-+[]".contains(c);
    let elsewhere = path.starts_with(['/', '-', '['])
        || code[path.len()..].starts_with("://")
        || path.contains("//");
    let shaped = path.contains('/') || classify::has_known_extension(path);
    (shaped
        && !elsewhere
        && path.chars().all(is_path_character)
        && path.contains(char::is_alphabetic)
        && !classify::is_placeholder(path))
    .then_some(path)
}

/// A path in a document in `folder` may start there, at any folder above, or part-way down a longer path.
pub fn meaning(snapshot: &Snapshot, folder: &str, path: &str) -> Meaning {
    let mut candidates: Vec<String> = paths::ancestors(folder)
        .map(|base| paths::join(base, path))
        .collect();
    candidates.dedup();
    for candidate in &candidates {
        match snapshot.tree.presence(candidate) {
            Presence::Absent => {}
            Presence::Unknown => return Meaning::Unjudged,
            _ => return Meaning::Found(candidate.clone()),
        }
    }
    let tail = path.trim_start_matches("./").trim_end_matches('/');
    let shortened = || snapshot.tree.ending_with(tail).next().is_some();
    let imported = || {
        !path.ends_with('/')
            && candidates
                .iter()
                .any(|candidate| has_module(snapshot, candidate))
    };
    let outside = paths::leaves_root(&candidates[0]);
    match outside
        || shortened()
        || imported()
        || candidates
            .iter()
            .any(|candidate| snapshot.tree.is_ignored(candidate))
    {
        true => Meaning::Unjudged,
        false => Meaning::Absent(candidates),
    }
}

/// Whether a path is how code imports a file: without its extension, or with `.js` for TypeScript.
fn has_module(snapshot: &Snapshot, path: &str) -> bool {
    let (folder, name) = (paths::parent(path), paths::name(path));
    let compiled = JAVASCRIPT.matches(path);
    let answers = |sibling: &str| {
        paths::stem(sibling) == name
            || (compiled
                && paths::stem(sibling) == paths::stem(name)
                && TYPESCRIPT.matches(sibling))
    };
    snapshot.tree.was_entered(folder)
        && snapshot
            .tree
            .children(folder)
            .iter()
            .any(|node| answers(&node.name))
}

/// The files that a name, a glob or a brace set stands for, from the nearest folder that has any.
pub fn files_called(snapshot: &Snapshot, folder: &str, name: &str) -> Vec<String> {
    let from = |base: &str| {
        let paths = expand_braces(name)
            .unwrap_or_default()
            .into_iter()
            .map(|name| paths::join(base, &name));
        let found = paths.flat_map(|path| {
            if is_glob(&path) {
                snapshot.tree.glob(&path)
            } else {
                vec![path]
            }
        });
        Some(
            found
                .filter(|path| snapshot.tree.presence(path) == Presence::File)
                .collect::<Vec<_>>(),
        )
        .filter(|found| !found.is_empty())
    };
    paths::ancestors(folder)
        .take(if name.contains('/') { usize::MAX } else { 1 })
        .find_map(from)
        .unwrap_or_default()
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
