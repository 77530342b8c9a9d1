//! Keeps what was worked out from the files for the next run, for as long as all that it read stays the same.
//!
//! Everything rests on the names in the tree and on the history, so a change to those starts afresh.

use std::hash::Hash;
use std::mem;
use std::sync::{Mutex, PoisonError};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Codebase;
use crate::base::cache::{self, Encoded};
use crate::base::hash::{FastMap, digest};
use crate::base::inputs::{self, Inputs, KeyKind, Observation, Recorded};
use crate::git::History;
use crate::snapshot::{Snapshot, links};

const CACHE_NAME: &str = "results-v1";
/// With more results than this for each file, those of earlier runs are dropped.
const MAX_RESULTS_PER_FILE: usize = 16;

pub struct Memory {
    saved: Saved,
    fresh: Mutex<FastMap<u64, Entry>>,
}

#[derive(Default, Deserialize, Serialize)]
struct Saved {
    /// A hash of what every result rests on, apart from the history.
    premises: u64,
    /// `None` outside a repository.
    history: Option<u64>,
    /// By the hash of the question.
    entries: FastMap<u64, Entry>,
}

/// Its parts are decoded only when they are asked for.
#[derive(Deserialize, Serialize)]
struct Entry {
    inputs: Encoded,
    /// Of the files among its inputs.
    stamp: u64,
    value: Encoded,
}

impl Codebase {
    /// Lets [`Codebase::remember`] use the results of earlier runs that had the same `settings`.
    /// `--verbose` turns it off, since a kept result logs nothing.
    pub fn open_memory(&self, settings: impl Hash) {
        let snapshot = &self.snapshot;
        if !snapshot.is_on_disk() || log::log_enabled!(log::Level::Info) {
            return;
        }
        let Some(build) = cache::this_build() else {
            return;
        };
        // The stamps are taken before any file is read.
        snapshot.tree.stamps();
        let premises = digest((build, snapshot.premises(), settings));

        let mut saved: Saved = cache::read(&snapshot.cache_file(CACHE_NAME)).unwrap_or_default();
        // In this order, a first run does not wait for git.
        if saved.premises != premises || saved.history != history_state(snapshot) {
            saved = Saved {
                premises,
                ..Saved::default()
            };
        }
        self.caches.memory.get_or_init(|| Memory {
            saved,
            fresh: Mutex::default(),
        });
    }

    pub fn has_memory(&self) -> bool {
        self.caches.memory.get().is_some()
    }

    /// What `work` gives, or gave in an earlier run. `question` must hold all of its arguments.
    pub fn remember<T: Serialize + DeserializeOwned>(
        &self,
        question: impl Hash,
        work: impl FnOnce() -> T,
    ) -> T {
        if !self.has_memory() {
            return work();
        }
        if let Some(value) = self.recall(&question) {
            return value;
        }
        let result = Recorded::of(work);
        self.keep(&question, result.inputs(), result.get());
        result.into_value()
    }

    /// The kept answer, if none of its inputs has changed.
    pub fn recall<T: DeserializeOwned>(&self, question: impl Hash) -> Option<T> {
        let memory = self.caches.memory.get()?;
        let entry = memory.saved.entries.get(&digest(question))?;
        let inputs: Inputs = entry.inputs.decode()?;
        if self.stamp_of(&inputs) != entry.stamp
            || !inputs::unrecorded(|| inputs.observations().all(|seen| self.confirms(seen)))
        {
            return None;
        }
        inputs.note();
        entry.value.decode()
    }

    pub fn keep(&self, question: impl Hash, inputs: &Inputs, value: &impl Serialize) {
        if let Some(memory) = self.caches.memory.get()
            && inputs.are_known()
            && let Some(encoded_inputs) = Encoded::of(inputs)
            && let Some(value) = Encoded::of(value)
        {
            let entry = Entry {
                inputs: encoded_inputs,
                stamp: self.stamp_of(inputs),
                value,
            };
            let mut fresh = memory.fresh.lock().unwrap_or_else(PoisonError::into_inner);
            fresh.insert(digest(question), entry);
        }
    }

    pub(super) fn save_memory(&self) {
        let Some(memory) = self.caches.memory.get() else {
            return;
        };
        let fresh = mem::take(&mut *memory.fresh.lock().unwrap_or_else(PoisonError::into_inner));
        if fresh.is_empty() {
            return;
        }
        let snapshot = &self.snapshot;
        let history = history_state(snapshot);
        if snapshot.history_failure().is_some() {
            return;
        }

        let mut entries: FastMap<&u64, &Entry> = FastMap::default();
        let files = snapshot.tree.stamps().entries.len();
        if memory.saved.entries.len() <= MAX_RESULTS_PER_FILE * files {
            entries.extend(&memory.saved.entries);
        }
        entries.extend(&fresh);
        // These are the fields of `Saved`, borrowed.
        let saved = (memory.saved.premises, history, entries);
        cache::write(&snapshot.cache_file(CACHE_NAME), &saved);
    }

    fn stamp_of(&self, inputs: &Inputs) -> u64 {
        self.snapshot.tree.stamps().of_buckets(inputs.buckets())
    }

    fn confirms(&self, observation: &Observation) -> bool {
        let Observation::Key {
            kind,
            key,
            is_there,
        } = *observation
        else {
            return self.snapshot.tree.confirms(observation);
        };
        let set = match kind {
            KeyKind::Name => self.vocabulary(),
            KeyKind::NamedPage => self.named_pages(),
            KeyKind::IncludedPage => links::included_names(&self.snapshot),
        };
        set.unrecorded().contains(&key) == is_there
    }
}

fn history_state(snapshot: &Snapshot) -> Option<u64> {
    snapshot.history().map(History::state)
}
