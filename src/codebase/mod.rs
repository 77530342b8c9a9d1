//! A project's code: each file's facts, parsed on demand and cached by content, and what follows from them all.

pub mod features;
mod framework;
mod graph;
mod manifest;
pub mod profile;
mod resolve;
pub mod source;
mod syntax;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rayon::prelude::*;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

pub use graph::{Cycle, Use, can_be_in_a_cycle};
pub use profile::Runner;

use self::graph::Graph;

use self::features::Features;
use crate::base::progress::Progress;
use crate::base::text::Text;
use crate::base::{cache, paths};
use crate::classify;
use crate::codebase::source::{Facts, Language, Trouble};
use crate::index::dialect;
use crate::snapshot::Snapshot;

/// Goes up whenever the facts of the same text could differ.
const CACHE_VERSION: u32 = 1;

#[derive(Default)]
struct Code {
    packages: OnceLock<manifest::package::Packages>,
    /// By content, from earlier runs.
    cached: OnceLock<HashMap<u64, Arc<Facts>>>,
    /// By path, with the key of its content.
    read: Mutex<HashMap<String, (u64, Arc<Facts>)>>,
    has_news: AtomicBool,
    sources: OnceLock<Vec<String>>,
    roots: OnceLock<resolve::Roots>,
    graph: OnceLock<Graph>,
    features: OnceLock<Features>,
}

/// Runs parallel work that others may be waiting for. On the shared pool, a thread that waits takes up
/// other work meanwhile, which could then wait for the very result that this thread is computing.
pub fn on_own_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let run = || match rayon::ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    };
    std::thread::scope(|scope| scope.spawn(run).join())
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// What the source of a snapshot says. Each fact is read when first asked for, and then kept.
#[derive(Clone)]
pub struct Codebase {
    pub snapshot: Arc<Snapshot>,
    known: Arc<Code>,
}

impl Codebase {
    pub fn new(snapshot: impl Into<Arc<Snapshot>>) -> Self {
        Self {
            snapshot: snapshot.into(),
            known: Arc::default(),
        }
    }

    /// With other text in some documents. The code is the same, so what is known of it stays.
    pub fn with_texts(&self, texts: impl IntoIterator<Item = (String, Text)>) -> Self {
        Self {
            snapshot: Arc::new(self.snapshot.with_texts(texts)),
            known: self.known.clone(),
        }
    }

    pub fn save_caches(&self) {
        self.snapshot.save_history();
        self.save_facts();
    }

    /// The source files, but tests, of the folders that have a module index.
    pub fn module_sources(&self) -> Vec<String> {
        let is_module = |path: &&String| {
            self.snapshot
                .file(path)
                .is_ok_and(|file| file.is_in(&dialect::MODULE))
        };
        let indexes: Vec<String> = self.snapshot.tree.ending_with("INDEX.md").collect();
        let folders: Vec<&str> = indexes
            .iter()
            .filter(is_module)
            .map(|path| paths::parent(path))
            .collect();
        let sources = if folders.is_empty() {
            &[]
        } else {
            self.sources()
        };
        sources
            .iter()
            .filter(|path| folders.contains(&paths::parent(path)) && !classify::is_test(path))
            .cloned()
            .collect()
    }

    /// The project's own source files, in any language.
    pub fn sources(&self) -> &[String] {
        self.known.sources.get_or_init(|| {
            let mut sources = self.snapshot.tree.files(classify::is_source);
            sources.retain(|path| classify::is_own(paths::parent(path)));
            sources
        })
    }

    /// Empty for a language that we do not parse.
    pub fn facts(&self, path: &str) -> Arc<Facts> {
        if let Some((_, facts)) = self
            .known
            .read
            .lock()
            .ok()
            .and_then(|read| read.get(path).cloned())
        {
            return facts;
        }
        if Language::of(path).is_none()
            || self.snapshot.tree.node(path).is_none_or(|node| node.link)
        {
            return Arc::default();
        }
        let (key, facts) = match self.snapshot.text(path) {
            Ok(text) => {
                // The name decides the grammar, and can mark a file as generated.
                let key = xxh3_64_with_seed(
                    text.content.as_bytes(),
                    xxh3_64(paths::name(path).as_bytes()),
                );
                let cached = self
                    .known
                    .cached
                    .get_or_init(|| cache::read(&self.facts_cache()).unwrap_or_default())
                    .get(&key)
                    .cloned();
                self.known
                    .has_news
                    .fetch_or(cached.is_none(), Ordering::Relaxed);
                (
                    key,
                    cached.unwrap_or_else(|| Arc::new(Facts::of(path, &text.content))),
                )
            }
            Err(_) => (
                0,
                Arc::new(Facts {
                    trouble: Some(Trouble::Unreadable),
                    ..Facts::default()
                }),
            ),
        };
        self.known
            .read
            .lock()
            .into_iter()
            .for_each(|mut read| drop(read.insert(path.to_owned(), (key, facts.clone()))));
        facts
    }

    /// Parses every source file on all cores, for work that will need them all.
    pub fn parse_sources(&self, progress: &Progress) {
        progress.expect(self.sources().len());
        self.sources().par_iter().with_max_len(4).for_each(|path| {
            self.facts(path);
            progress.step();
        });
    }

    /// The files asked for so far whose facts are missing or incomplete.
    pub fn troubled_files(&self) -> Vec<(String, Trouble)> {
        let Ok(read) = self.known.read.lock() else {
            return vec![];
        };
        let mut troubled: Vec<_> = read
            .iter()
            .filter_map(|(path, (_, facts))| Some((path.clone(), facts.trouble?)))
            .collect();
        // A test's gaps hide nothing that an index lists.
        troubled
            .retain(|(path, trouble)| *trouble != Trouble::Malformed || !classify::is_test(path));
        troubled.sort_by(|a, b| a.0.cmp(&b.0));
        troubled
    }

    fn facts_cache(&self) -> PathBuf {
        self.snapshot.cache_dir.join(format!(
            "facts-v{CACHE_VERSION}-{:016x}",
            xxh3_64(self.snapshot.tree.root.as_os_str().as_encoded_bytes())
        ))
    }

    fn save_facts(&self) {
        let Some((read, cached)) = self.known.read.lock().ok().zip(self.known.cached.get()) else {
            return;
        };
        if self.known.has_news.swap(false, Ordering::Relaxed) {
            // Old versions of files are dropped once they could outnumber the current ones.
            let keeps_old = cached.len() < 2 * self.sources().len();
            let all: HashMap<&u64, &Arc<Facts>> = cached
                .iter()
                .filter(|_| keeps_old)
                .chain(read.values().map(|(key, facts)| (key, facts)))
                .collect();
            cache::write(&self.facts_cache(), &all);
        }
    }
}
