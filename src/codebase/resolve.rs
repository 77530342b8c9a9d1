//! Where an import leads: to a file of the project, or to a package that a manifest declares.

use std::collections::HashMap;

use super::Codebase;
use super::lang::project::{Project, Roots};
use super::lang::{self, LANGUAGES};
use crate::base::inputs::Derived;

/// Each language's import roots, by its name.
pub struct RootsCache {
    by_language: HashMap<&'static str, Derived<Roots>>,
}

impl Default for RootsCache {
    fn default() -> Self {
        let unread = LANGUAGES
            .iter()
            .map(|language| (language.name, Derived::new()));
        Self {
            by_language: unread.collect(),
        }
    }
}

/// A module that is imported as a name from its package.
pub struct Submodule {
    /// The import path of the module itself, such as `a.b`.
    pub source: String,
    pub file: String,
}

/// Resolves the import `source` in the file `from` to a file, or to a folder for a whole package.
pub fn import(codebase: &Codebase, from: &str, source: &str) -> Option<String> {
    let language = lang::of(from)?;
    let project = Project {
        snapshot: &codebase.snapshot,
        sources: codebase.sources(),
        packages: codebase.package_set(),
        cached_roots: codebase.caches.roots.by_language.get(language.name)?,
    };
    (language.resolve)(&project, from, source)
}

/// The `b` of `from a import b`, when that is a module.
pub fn submodule(codebase: &Codebase, from: &str, package: &str, name: &str) -> Option<Submodule> {
    let source = (lang::of(from)?.submodule)(package, name)?;
    let file = import(codebase, from, &source)?;
    Some(Submodule { source, file })
}

/// The declared dependency that an import comes from.
pub fn dependency(codebase: &Codebase, from: &str, source: &str) -> Option<String> {
    let language = lang::of(from)?;
    let mut declared = codebase
        .packages_of(from)
        .flat_map(|package| &package.dependencies);
    declared
        .find(|name| (language.comes_from)(source, name))
        .cloned()
}
