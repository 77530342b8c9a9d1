//! Hashes that are the same in every run, and maps for the hottest lookups.

use std::collections::{HashMap, HashSet};
use std::hash::{Hash, Hasher};

use foldhash::fast::RandomState;
use xxhash_rust::xxh3::xxh3_64;

const USUAL_BYTES: usize = 128;

pub type FastMap<K, V> = HashMap<K, V, RandomState>;
pub type FastSet<T> = HashSet<T, RandomState>;

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = Gathered(Vec::with_capacity(USUAL_BYTES));
    value.hash(&mut hasher);
    hasher.finish()
}

/// Hashing a few short parts in one go is several times quicker than as a stream.
struct Gathered(Vec<u8>);

impl Hasher for Gathered {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_64(&self.0)
    }
}
