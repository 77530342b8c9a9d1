//! A cache of each file's facts. Files are parsed on demand, and saved between runs by a hash of their content.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::facts::{Facts, Trouble};
use super::{lang, source};
use crate::base::inputs::Recorded;
use crate::base::{cache, paths};
use crate::classify::folders;
use crate::snapshot::Snapshot;

/// Give it a new number whenever the same text could give different facts, or the stored format changes.
const CACHE_NAME: &str = "facts-v3";
/// The key of a file that has no text.
const UNREADABLE_KEY: u64 = 0;
/// Old versions of files are dropped once the cache has this many entries for each source file.
const MAX_ENTRIES_PER_SOURCE: usize = 2;

#[derive(Default)]
pub struct FactsCache {
    /// The facts saved by earlier runs, by `Entry::key`.
    saved: OnceLock<HashMap<u64, Arc<Facts>>>,
    /// The facts requested in this run, by path.
    current: Mutex<HashMap<String, Recorded<Entry>>>,
    has_unsaved: AtomicBool,
}

struct Entry {
    /// A hash of the file's name and content.
    key: u64,
    facts: Arc<Facts>,
}

impl FactsCache {
    /// Empty for a link, and for a language that we do not parse.
    pub fn get(&self, snapshot: &Snapshot, path: &str) -> Arc<Facts> {
        if let Ok(current) = self.current.lock()
            && let Some(entry) = current.get(path)
        {
            return entry.get().facts.clone();
        }
        if lang::of(path).is_none() || snapshot.tree.node(path).is_none_or(|node| node.link) {
            return Arc::default();
        }

        let entry = Recorded::of(|| self.load(snapshot, path));
        let facts = entry.get().facts.clone();
        if let Ok(mut current) = self.current.lock() {
            current.insert(path.to_owned(), entry);
        }
        facts
    }

    fn load(&self, snapshot: &Snapshot, path: &str) -> Entry {
        let Ok(text) = snapshot.text(path) else {
            let facts = Facts {
                trouble: Some(Trouble::Unreadable),
                ..Facts::default()
            };
            return Entry {
                key: UNREADABLE_KEY,
                facts: Arc::new(facts),
            };
        };
        // The name decides the grammar, and can mark a file as generated.
        let name_hash = xxh3_64(paths::name(path).as_bytes());
        let key = xxh3_64_with_seed(text.content.as_bytes(), name_hash);

        let saved = self
            .saved
            .get_or_init(|| cache::read(&snapshot.cache_file(CACHE_NAME)).unwrap_or_default());
        if let Some(facts) = saved.get(&key) {
            return Entry {
                key,
                facts: facts.clone(),
            };
        }
        self.has_unsaved.store(true, Ordering::Relaxed);
        Entry {
            key,
            facts: Arc::new(source::read_facts(path, &text.content)),
        }
    }

    /// The files asked for so far whose facts are missing or incomplete, sorted by path.
    pub fn troubled_files(&self) -> Vec<(String, Trouble)> {
        let Ok(current) = self.current.lock() else {
            return vec![];
        };
        let mut troubled = vec![];
        for (path, entry) in current.iter() {
            match entry.get().facts.trouble {
                None => {}
                // Indexes do not list the symbols of tests, so a parse error there loses nothing.
                Some(Trouble::Malformed) if folders::is_test(path) => {}
                Some(trouble) => troubled.push((path.clone(), trouble)),
            }
        }
        troubled.sort_by(|(a, _), (b, _)| a.cmp(b));
        troubled
    }

    /// Writes the cache if anything was parsed. Only then are the source files counted.
    pub fn save(&self, snapshot: &Snapshot, count_sources: impl FnOnce() -> usize) {
        let Some(saved) = self.saved.get() else {
            return;
        };
        let Ok(current) = self.current.lock() else {
            return;
        };
        if !self.has_unsaved.swap(false, Ordering::Relaxed) {
            return;
        }
        let mut all: HashMap<&u64, &Arc<Facts>> = HashMap::new();
        if saved.len() < MAX_ENTRIES_PER_SOURCE * count_sources() {
            all.extend(saved);
        }
        all.extend(
            current
                .values()
                .map(Recorded::get)
                .map(|entry| (&entry.key, &entry.facts)),
        );
        cache::write(&snapshot.cache_file(CACHE_NAME), &all);
    }
}
