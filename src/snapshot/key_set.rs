//! A set of keys that are gathered from all of a project's files, and kept from one run to the next.
//!
//! The files are split into shards, and the cache keeps each shard's keys. After an edit only its
//! shard is read again.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::{Snapshot, Stamped};
use crate::base::cache;
use crate::base::hash::{FastSet, digest};
use crate::base::inputs::{self, KeyKind, Observation};
use crate::base::threads::run_in_new_pool;

const SHARDS: usize = 64;
/// Fewer files are read as fast as their cache would be.
const MIN_FILES_TO_CACHE: usize = 100;

/// Where one kind of key comes from.
pub struct Gatherer {
    /// Names the cache. Its number is that of the stored format.
    pub cache_name: &'static str,
    pub kind: KeyKind,
    /// A quick test of a path, which every file that is read passes. An edit of any other is of no concern.
    pub watches: fn(&str) -> bool,
    /// Whether the text of a watched file counts.
    pub reads: fn(&Stamped) -> bool,
    /// Adds the keys in the name of any file or folder.
    pub add_name: fn(&str, &mut Keys),
    /// Adds the keys in the text of the file at a path.
    pub add_text: fn(&str, &str, &mut Keys),
}

pub type Keys = FastSet<u32>;

#[derive(Deserialize, Serialize)]
pub struct KeySet {
    kind: KeyKind,
    stamps: Vec<u64>,
    keys: Keys,
}

#[derive(Clone, Default, Deserialize, Serialize)]
struct Shard {
    /// Of its names, and of the files that are watched.
    stamp: u64,
    /// In bytes, which are read many times faster than numbers.
    #[serde(with = "cache::bytes")]
    keys: Vec<u8>,
}

impl KeySet {
    /// The inputs of whoever uses the set are the keys that they ask for, and not the files that were read.
    pub fn of(snapshot: &Snapshot, gatherer: &Gatherer) -> Self {
        inputs::unrecorded(|| Self::load(snapshot, gatherer))
    }

    pub fn has(&self, key: u32) -> bool {
        let is_there = self.keys.contains(&key);
        let kind = self.kind;
        inputs::note(Observation::Key {
            kind,
            key,
            is_there,
        });
        is_there
    }

    /// For a caller whose result does not rest on what it finds here.
    pub fn unrecorded(&self) -> &Keys {
        &self.keys
    }

    fn load(snapshot: &Snapshot, gatherer: &Gatherer) -> Self {
        let entries = &snapshot.tree.stamps().entries;
        let mut files = vec![vec![]; SHARDS];
        // Another build may find other keys in the same files.
        let mut stamps = vec![digest(cache::this_build()); SHARDS];
        for entry in entries {
            let shard = entry.path_hash as usize % SHARDS;
            let state = if (gatherer.watches)(&entry.path) {
                entry.state()
            } else {
                entry.path_hash
            };
            stamps[shard] = stamps[shard].wrapping_add(state);
            files[shard].push(entry);
        }

        let is_cached = snapshot.is_on_disk() && entries.len() >= MIN_FILES_TO_CACHE;
        let whole_file = snapshot.cache_file(gatherer.cache_name);
        let shards_file = whole_file.with_extension("shards");
        let mut shards: Vec<Shard> = vec![];
        if is_cached {
            match cache::read::<Self>(&whole_file) {
                Some(saved) if saved.stamps == stamps => return saved,
                _ => shards = cache::read(&shards_file).unwrap_or_default(),
            }
        }
        shards.resize(SHARDS, Shard::default());
        run_in_new_pool(|| {
            let all = shards.par_iter_mut().zip(&files).zip(&stamps);
            all.with_max_len(1).for_each(|((shard, files), &stamp)| {
                if shard.stamp != stamp {
                    let keys = gatherer.keys_in(snapshot, files);
                    *shard = Shard { stamp, keys };
                }
            });
        });

        let mut keys = Keys::default();
        for shard in &shards {
            let (stored, _) = shard.keys.as_chunks();
            keys.extend(stored.iter().copied().map(u32::from_le_bytes));
        }
        let whole = Self {
            kind: gatherer.kind,
            stamps,
            keys,
        };
        if is_cached {
            cache::write(&shards_file, &shards);
            cache::write(&whole_file, &whole);
        }
        whole
    }
}

impl Gatherer {
    fn keys_in(&self, snapshot: &Snapshot, entries: &[&Stamped]) -> Vec<u8> {
        let mut keys = Keys::default();
        for entry in entries {
            (self.add_name)(&entry.path, &mut keys);
            // The snapshot logs a file that it cannot read.
            if entry.stamp.is_some()
                && (self.watches)(&entry.path)
                && (self.reads)(entry)
                && let Ok(text) = snapshot.text(&entry.path)
            {
                (self.add_text)(&entry.path, &text.content, &mut keys);
            }
        }
        keys.into_iter().flat_map(u32::to_le_bytes).collect()
    }
}

/// The key of a word that has just one spelling.
pub fn exact_key(word: &str) -> u32 {
    xxh3_64(word.as_bytes()) as u32
}
