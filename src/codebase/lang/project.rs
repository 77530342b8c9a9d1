//! The view of the project that a language needs to resolve an import.

use std::collections::HashMap;

use crate::base::inputs::Derived;
use crate::codebase::manifest::package::Packages;
use crate::snapshot::{Kind, Snapshot};

pub struct Project<'a> {
    pub snapshot: &'a Snapshot,
    pub sources: &'a [String],
    pub packages: &'a Packages,
    /// This language's import roots, cached for the life of the codebase.
    pub cached_roots: &'a Derived<Roots>,
}

/// An import that starts with `prefix` is looked for in `folder`.
pub struct Root {
    pub prefix: String,
    pub folder: String,
}

/// The places that absolute imports start from, under keys that the language chooses.
pub type Roots = HashMap<String, Vec<Root>>;

impl Project<'_> {
    /// The roots under a key. `find_all` runs only on the first call, to fill the cache.
    pub fn roots(&self, key: &str, find_all: fn(&Project) -> Roots) -> &[Root] {
        let all = self.cached_roots.get_or_init(|| find_all(self));
        all.get(key).map_or(&[], Vec::as_slice)
    }

    /// Whether a path is a file that git does not ignore.
    pub fn has_file(&self, path: &str) -> bool {
        let node = self.snapshot.tree.node(path);
        node.is_some_and(|node| node.kind == Kind::File && !node.ignored)
    }

    pub fn first_file(&self, candidates: impl IntoIterator<Item = String>) -> Option<String> {
        candidates.into_iter().find(|path| self.has_file(path))
    }
}
