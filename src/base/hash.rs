//! Hashes that are the same in every run, and maps for the hottest lookups.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use foldhash::fast::RandomState;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

pub type FastMap<K, V> = HashMap<K, V, RandomState>;
pub type FastSet<T> = HashSet<T, RandomState>;

pub fn digest(value: impl Hash) -> u64 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest()
}

/// Many times quicker than [`digest`], for what is done to each file of a tree.
pub fn mix<const N: usize>(numbers: [u64; N]) -> u64 {
    xxh3_64(numbers.map(u64::to_le_bytes).as_flattened())
}
