//! Analysis of a project's source code: each file's facts, the import graph and the features.
//!
//! `lang`, `framework` and `manifest` each have one file per item, and a table of them. The other
//! modules work through those tables.

mod facts;
mod facts_cache;
pub mod features;
mod former_names;
mod framework;
mod graph;
mod lang;
mod manifest;
mod memory;
mod named_pages;
pub mod profile;
mod resolve;
pub mod source;
mod syntax;
mod vocabulary;

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

pub use facts::Trouble;
pub use former_names::{Defined, FormerName, Reach, definitions_in};
pub use graph::{Cycle, Use, can_be_in_a_cycle};
pub use manifest::call::{Call, Place};
pub use manifest::files::Files;
pub use profile::{Lookup, Manifests, Start, Tool};

use self::facts::Facts;
use self::facts_cache::FactsCache;
use self::features::Features;
use self::former_names::FormerNames;
use self::graph::Graph;
use self::manifest::package::Packages;
use self::memory::Memory;
use self::profile::{Declarations, Departures, ManifestsCache};
use self::resolve::RootsCache;
use crate::base::error::Result;
use crate::base::inputs::{self, Derived};
use crate::base::paths;
use crate::base::progress::Progress;
use crate::base::text::{Text, identifier_key};
use crate::base::threads::run_in_new_pool;
use crate::classify::{file_types, folders};
use crate::index::dialect;
use crate::snapshot::key_set::{KeySet, exact_key};
use crate::snapshot::{Past, Snapshot, indexes};

/// Files differ much in size, so small batches keep all cores busy.
const FILES_PER_BATCH: usize = 4;

/// The source code of a snapshot. Each fact is computed on first use, and then cached.
#[derive(Clone)]
pub struct Codebase {
    pub snapshot: Arc<Snapshot>,
    caches: Arc<Caches>,
}

/// Everything that has been computed so far.
#[derive(Default)]
struct Caches {
    sources: Derived<Vec<String>>,
    packages: Derived<Packages>,
    manifests: ManifestsCache,
    declarations: Derived<Declarations>,
    departures: Derived<Option<Departures>>,
    facts: FactsCache,
    roots: RootsCache,
    may_have_generated_sections: Derived<bool>,
    graph: Derived<Graph>,
    features: Derived<Features>,
    vocabulary: OnceLock<KeySet>,
    named_pages: OnceLock<KeySet>,
    former_names: FormerNames,
    memory: OnceLock<Memory>,
}

impl Codebase {
    pub fn new(snapshot: impl Into<Arc<Snapshot>>) -> Self {
        Self {
            snapshot: snapshot.into(),
            caches: Arc::default(),
        }
    }

    /// A copy with the text of some documents replaced. The code is unchanged, so the caches are shared.
    pub fn with_texts(&self, texts: impl IntoIterator<Item = (String, Text)>) -> Self {
        Self {
            snapshot: Arc::new(self.snapshot.with_texts(texts)),
            caches: self.caches.clone(),
        }
    }

    pub fn save_caches(&self) {
        self.snapshot.save_history();
        self.save_memory();
        self.caches
            .facts
            .save(&self.snapshot, || self.sources().len());
    }

    /// The project's own source files, in any language.
    pub fn sources(&self) -> &[String] {
        self.caches.sources.get_or_init(|| {
            let mut sources = self.snapshot.tree.files(file_types::is_source);
            sources.retain(|path| self.is_own_folder(paths::parent(path)));
            sources
        })
    }

    /// Whether a folder holds the project's own work. One named like a build's output does if it is a package.
    pub fn is_own_folder(&self, folder: &str) -> bool {
        let is_package = |above: &str| {
            let has_entry_point = || {
                let children = self.snapshot.tree.children(above);
                children
                    .iter()
                    .any(|node| ["__init__.py", "mod.rs"].contains(&node.name.as_str()))
            };
            folders::is_usual_output(paths::name(above)) && has_entry_point()
        };
        folders::is_own(folder)
            || paths::ancestors(folder).any(|above| {
                let inside = paths::within(folder, above).unwrap_or_default();
                is_package(above)
                    && folders::is_own(paths::parent(above))
                    && folders::is_own(inside)
            })
    }

    /// Whether we read every import that could lead to a folder's code, or out of it.
    pub fn knows_imports_of(&self, folder: &str) -> bool {
        let children = self.snapshot.tree.children(folder);
        let mut sources = children
            .iter()
            .filter(|node| file_types::is_source(&node.name));
        sources.all(|node| {
            lang::of(&node.name).is_some() || file_types::is_script_or_style(&node.name)
        })
    }

    /// The source files of the folders that have a module index, without the tests.
    pub fn module_sources(&self) -> Vec<String> {
        let folders = self.remember("folders with a module index", || {
            folders_with_module_index(&self.snapshot)
        });
        if folders.is_empty() {
            return vec![];
        }
        let mut sources = vec![];
        for path in self.sources() {
            let is_in_module = folders.iter().any(|folder| folder == paths::parent(path));
            if is_in_module && !folders::is_test(path) {
                sources.push(path.clone());
            }
        }
        sources
    }

    /// False if no index or README has a section that we generated.
    pub fn may_have_generated_sections(&self) -> bool {
        let snapshot = &self.snapshot;
        *self.caches.may_have_generated_sections.get_or_init(|| {
            let mut folders = snapshot.tree.folders();
            folders.any(|folder| indexes::may_have_generated_section(snapshot, folder))
        })
    }

    /// Empty for a language that we do not parse.
    pub fn facts(&self, path: &str) -> Arc<Facts> {
        self.caches.facts.get(&self.snapshot, path)
    }

    /// Parses every source file on all cores, for work that will need them all.
    pub fn parse_sources(&self, progress: &Progress) {
        progress.add_to_total(self.sources().len());
        let sources = self.sources().par_iter().with_max_len(FILES_PER_BATCH);
        sources.for_each(|path| {
            self.facts(path);
            progress.step();
        });
    }

    /// The files asked for so far whose facts are missing or incomplete.
    pub fn troubled_files(&self) -> Vec<(String, Trouble)> {
        self.caches.facts.troubled_files()
    }

    /// Whether any file but a document has this name, in any spelling, outside a comment.
    pub fn has_name(&self, name: &str) -> bool {
        self.vocabulary().has(identifier_key(name))
    }

    /// Reads the project's names now, ahead of the first question about one.
    pub fn prepare_names(&self) {
        self.vocabulary();
    }

    /// The definitions that an old commit had of a name that the project lacks now.
    pub fn former_definitions(
        &self,
        past: &Past,
        name: &str,
        reach: Reach,
    ) -> Result<Vec<FormerName>> {
        // The files on disk only spare work there, and do not change the answer.
        inputs::unrecorded(|| {
            self.caches
                .former_names
                .at(past, self.vocabulary().unrecorded(), name, reach)
        })
    }

    /// Whether any other document names a page with this file's name.
    pub fn is_page_named(&self, path: &str) -> bool {
        self.named_pages().has(exact_key(paths::stem(path)))
    }

    fn named_pages(&self) -> &KeySet {
        let pages = &self.caches.named_pages;
        pages.get_or_init(|| KeySet::of(&self.snapshot, &named_pages::GATHERER))
    }

    fn vocabulary(&self) -> &KeySet {
        let names = &self.caches.vocabulary;
        names.get_or_init(|| KeySet::of(&self.snapshot, &vocabulary::GATHERER))
    }

    pub fn graph(&self) -> &Graph {
        self.caches.graph.get_or_init(|| Graph::of(self))
    }

    pub fn features(&self) -> &Features {
        self.caches
            .features
            .get_or_init(|| run_in_new_pool(|| features::read(self)))
    }
}

fn folders_with_module_index(snapshot: &Snapshot) -> Vec<String> {
    let mut folders = vec![];
    for path in snapshot.tree.ending_with("INDEX.md") {
        if snapshot
            .file(&path)
            .is_ok_and(|file| file.has_dialect(&dialect::MODULE))
        {
            folders.push(paths::parent(&path).to_owned());
        }
    }
    folders
}

/// The names of the files that describe a package.
pub fn manifest_names() -> impl Iterator<Item = &'static str> {
    let formats = manifest::FORMATS
        .iter()
        .filter(|format| format.package.is_some());
    formats.flat_map(|format| format.file_names.iter().copied())
}
