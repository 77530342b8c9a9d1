//! Every identifier that the project has outside its documents and comments.
//!
//! The files are split into shards by folder, and the cache keeps each shard's keys. After an edit
//! only its shard is read again.

use std::hash::Hash;
use std::path::PathBuf;
use std::time::SystemTime;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::base::text::{identifier_key, identifiers};
use crate::base::threads::run_in_new_pool;
use crate::base::{cache, paths};
use crate::classify::definitions::{self, Code};
use crate::classify::file_types;
use crate::snapshot::Snapshot;

/// Increase this whenever the same files could give other keys, or the stored format changes.
const CACHE_VERSION: u32 = 1;
const SHARDS: usize = 64;
/// Fewer files are read as fast as their cache would be.
const MIN_FILES_TO_CACHE: usize = 100;
/// A larger file that is not source code is taken for data.
const MAX_OTHER_BYTES: u64 = 1024 * 1024;
/// A shorter name is too common to be missed.
pub(super) const MIN_NAME_BYTES: usize = 4;

#[derive(Default, Deserialize, Serialize)]
pub struct Vocabulary {
    /// For each shard, a hash of its files' names, sizes and times.
    stamps: Vec<u64>,
    /// Sorted.
    keys: Vec<u32>,
}

#[derive(Clone, Default, Deserialize, Serialize)]
struct Shard {
    stamp: u64,
    keys: Vec<u32>,
}

#[derive(Hash)]
struct Listed {
    path: String,
    /// Of a folder or a document only the name counts, which may be that of a skill or an agent.
    is_read: bool,
    bytes: u64,
    modified: Option<SystemTime>,
}

impl Vocabulary {
    pub fn of(snapshot: &Snapshot) -> Self {
        run_in_new_pool(|| Self::load(snapshot))
    }

    pub fn has(&self, name: &str) -> bool {
        self.keys.binary_search(&identifier_key(name)).is_ok()
    }

    fn load(snapshot: &Snapshot) -> Self {
        let files = list(snapshot);
        let stamps: Vec<u64> = files.iter().map(|files| stamp(files)).collect();
        let count: usize = files.iter().map(Vec::len).sum();
        let is_cached = snapshot.is_on_disk() && count >= MIN_FILES_TO_CACHE;
        let whole_file = cache_file(snapshot);
        let shards_file = whole_file.with_extension("shards");

        let mut shards: Vec<Shard> = vec![];
        if is_cached {
            match cache::read::<Self>(&whole_file) {
                Some(saved) if saved.stamps == stamps => return saved,
                _ => shards = cache::read(&shards_file).unwrap_or_default(),
            }
        }
        shards.resize(SHARDS, Shard::default());
        let work = shards
            .par_iter_mut()
            .zip(&files)
            .zip(&stamps)
            .with_max_len(1);
        work.for_each(|((shard, files), &stamp)| {
            if shard.stamp != stamp {
                let keys = keys_in(snapshot, files);
                *shard = Shard { stamp, keys };
            }
        });

        let all_keys = shards.iter().flat_map(|shard| shard.keys.iter().copied());
        let keys = sorted_set(all_keys.collect());
        let whole = Self { stamps, keys };
        if is_cached {
            cache::write(&shards_file, &shards);
            cache::write(&whole_file, &whole);
        }
        whole
    }
}

/// The files to read, by shard.
fn list(snapshot: &Snapshot) -> Vec<Vec<Listed>> {
    let mut folders: Vec<Vec<&str>> = vec![vec![]; SHARDS];
    for folder in snapshot.tree.folders() {
        folders[xxh3_64(folder.as_bytes()) as usize % SHARDS].push(folder);
    }
    folders
        .into_par_iter()
        .map(|mut folders| {
            folders.sort_unstable();
            folders
                .iter()
                .flat_map(|folder| list_folder(snapshot, folder))
                .collect()
        })
        .collect()
}

fn list_folder(snapshot: &Snapshot, folder: &str) -> Vec<Listed> {
    let mut files = vec![];
    for node in snapshot.tree.children(folder).iter() {
        if node.ignored {
            continue;
        }
        let path = paths::join(folder, &node.name);
        let is_read = node.is_plain_file() && definitions::has_live_names(&node.name);
        // Reading the file will say why it has no metadata.
        let metadata = if is_read {
            snapshot.absolute(&path).metadata().ok()
        } else {
            None
        };
        files.push(Listed {
            path,
            is_read,
            bytes: metadata.as_ref().map_or(0, |found| found.len()),
            modified: metadata.and_then(|found| found.modified().ok()),
        });
    }
    files
}

fn stamp(files: &[Listed]) -> u64 {
    let mut hasher = Xxh3::new();
    files.hash(&mut hasher);
    hasher.digest()
}

fn keys_in(snapshot: &Snapshot, files: &[Listed]) -> Vec<u32> {
    let mut keys = Keys::default();
    for Listed {
        path,
        is_read,
        bytes,
        ..
    } in files
    {
        keys.add_all(paths::name(path));
        if !is_read || (*bytes > MAX_OTHER_BYTES && !file_types::is_source(path)) {
            continue;
        }
        // The snapshot logs a file that it cannot read.
        if let Ok(text) = snapshot.text(path) {
            for line in Code::new(path, &text.content).lines() {
                keys.add_all(line);
            }
        }
    }
    sorted_set(keys.all)
}

/// Collects keys, and leaves most repeats out without the cost of a set.
struct Keys {
    all: Vec<u32>,
    recent: Vec<u32>,
}

impl Default for Keys {
    fn default() -> Self {
        Self {
            all: vec![],
            recent: vec![0; 1 << 14],
        }
    }
}

impl Keys {
    fn add_all(&mut self, line: &str) {
        for name in identifiers(line).filter(|name| name.len() >= MIN_NAME_BYTES) {
            self.add(name);
            // `a-b` may be one name, or a subtraction.
            if name.as_bytes().contains(&b'-') {
                for part in name.split('-') {
                    self.add(part);
                }
            }
        }
    }

    fn add(&mut self, name: &str) {
        let key = identifier_key(name);
        let slot = key as usize % self.recent.len();
        if self.recent[slot] != key {
            self.recent[slot] = key;
            self.all.push(key);
        }
    }
}

fn sorted_set(mut keys: Vec<u32>) -> Vec<u32> {
    keys.sort_unstable();
    keys.dedup();
    keys
}

fn cache_file(snapshot: &Snapshot) -> PathBuf {
    let root_hash = xxh3_64(snapshot.tree.root.as_os_str().as_encoded_bytes());
    let name = format!("names-v{CACHE_VERSION}-{root_hash:016x}");
    snapshot.cache_dir.join(name)
}
