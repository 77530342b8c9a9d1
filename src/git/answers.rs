//! Keeps the answers to questions about old commits, which never change, from one run to the next.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::Xxh3;

use crate::base::cache::{self, Encoded};
use crate::base::error::Result;

/// With more than this, only the answers that the last run used are kept.
const MAX_KEPT: usize = 50_000;

pub(super) struct Answers {
    file: PathBuf,
    /// Read when the first question is asked, since most runs have none.
    table: OnceLock<Mutex<Table>>,
}

struct Table {
    /// Another build may read a document differently, so this is part of every question.
    built: Option<(SystemTime, u64)>,
    /// Each answer by the hash of its question.
    by_question: HashMap<u128, Encoded>,
    used: HashSet<u128>,
    has_grown: bool,
}

impl Answers {
    pub fn new(file: PathBuf) -> Self {
        Self {
            file,
            table: OnceLock::new(),
        }
    }

    /// The kept answer, or else what `work_out` gives. A failure is not kept.
    pub fn remember<T: Serialize + DeserializeOwned>(
        &self,
        question: impl Hash,
        work_out: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let key = {
            let mut table = self.table();
            let mut hasher = Xxh3::new();
            (table.built, question).hash(&mut hasher);
            let key = hasher.digest128();
            table.used.insert(key);
            if let Some(kept) = table.by_question.get(&key)
                && let Some(answer) = kept.decode()
            {
                return Ok(answer);
            }
            key
        };

        let answer = work_out()?;
        if let Some(encoded) = Encoded::of(&answer) {
            let mut table = self.table();
            table.by_question.insert(key, encoded);
            table.has_grown = true;
        }
        Ok(answer)
    }

    pub fn save(&self) {
        if self.table.get().is_none() {
            return;
        }
        let table = &mut *self.table();
        if !table.has_grown {
            return;
        }
        if table.by_question.len() > MAX_KEPT {
            table.by_question.retain(|key, _| table.used.contains(key));
        }
        cache::write(&self.file, &table.by_question);
        table.has_grown = false;
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        let table = self.table.get_or_init(|| {
            Mutex::new(Table {
                built: cache::this_build(),
                by_question: cache::read(&self.file).unwrap_or_default(),
                used: HashSet::new(),
                has_grown: false,
            })
        });
        table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
