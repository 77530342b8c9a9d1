//! What tells one state of a tree from another: its shape, and a stamp for each file.

use std::path::PathBuf;

use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::Tree;
use super::folder::Folder;
use crate::base::hash::{digest, mix};
use crate::base::inputs::{self, BUCKETS, Observation};
use crate::base::paths;
use crate::base::platform::{FileState, OpenFolder};
use crate::base::stamp::Stamp;
use crate::base::threads::run_in_new_pool;

/// Everything that git does not ignore, as it was when the stamps were first asked for.
pub struct Stamps {
    /// In no order.
    pub entries: Vec<Stamped>,
    by_bucket: Vec<u64>,
}

pub struct Stamped {
    pub path: String,
    pub path_hash: u64,
    /// `None` unless it is a plain file.
    pub stamp: Option<Stamp>,
    pub bytes: u64,
}

impl Stamped {
    /// A hash of its path and its stamp.
    pub fn state(&self) -> u64 {
        mix([self.path_hash, self.stamp.map_or(0, Stamp::number)])
    }
}

impl Stamps {
    /// Changes whenever a file in one of these buckets does.
    pub fn of_buckets(&self, buckets: impl Iterator<Item = usize>) -> u64 {
        buckets.fold(0, |sum, bucket| sum.wrapping_add(self.by_bucket[bucket]))
    }
}

impl Tree {
    pub fn stamps(&self) -> &Stamps {
        self.stamps
            .get_or_init(|| inputs::unrecorded(|| run_in_new_pool(|| self.take_stamps())))
    }

    fn take_stamps(&self) -> Stamps {
        let folders = self.folders.par_iter();
        let entries: Vec<Stamped> = folders
            .flat_map_iter(|(path, folder)| self.stamps_in(path, folder))
            .collect();
        let mut by_bucket = vec![0_u64; BUCKETS];
        for entry in &entries {
            let sum = &mut by_bucket[inputs::bucket_of(&entry.path)];
            *sum = sum.wrapping_add(entry.state());
        }
        Stamps { entries, by_bucket }
    }

    fn stamps_in(&self, folder_path: &str, folder: &Folder) -> Vec<Stamped> {
        let on_disk = self.resolve(folder_path);
        let open = OpenFolder::open(&on_disk);
        let mut entries = vec![];
        for node in folder.children.iter().filter(|node| !node.ignored) {
            let path = paths::join(folder_path, &node.name);
            let mut entry = Stamped {
                path_hash: xxh3_64(path.as_bytes()),
                path,
                stamp: None,
                bytes: 0,
            };
            if node.is_plain_file() {
                let state = match &open {
                    Ok(open) => open.state_of(&node.name),
                    Err(_) => FileState::of(&on_disk.join(&node.name)),
                };
                entry.stamp = Some(Stamp::of(&state, self.walked_at));
                // Reading the file will say why it has no state.
                entry.bytes = state.map_or(0, |file| file.bytes);
            }
            entries.push(entry);
        }
        entries
    }

    /// A hash of all that the tree answers without looking at the disk again.
    pub fn shape(&self) -> u64 {
        let mut sum = digest((&self.root, &self.root_in_repo, self.only_in_git()));
        for (path, folder) in &self.folders {
            let shape = (path, &folder.children, &folder.error, folder.rules.digest());
            sum = sum.wrapping_add(digest(shape));
        }
        sum
    }

    /// Like [`Tree::absolute`], for a caller that looks at this one path and at nothing below it.
    pub fn observed(&self, path: &str) -> PathBuf {
        let absolute = self.resolve(path);
        if self.is_walked_file(path) {
            inputs::note_file(path);
        } else if inputs::is_recording() {
            inputs::note(Observation::Unwalked {
                path: path.to_owned(),
                stamp: Stamp::of_path(&absolute),
            });
        }
        absolute
    }

    /// Whether the walk found a plain file here that git does not ignore.
    pub fn is_walked_file(&self, path: &str) -> bool {
        self.node(path)
            .is_some_and(|node| node.is_plain_file() && !node.ignored)
    }

    /// Whether the disk still gives the same answer. False for a question about anything else.
    pub fn confirms(&self, observation: &Observation) -> bool {
        match observation {
            Observation::Presence { path, is_folder } => self.is_folder_on_disk(path) == *is_folder,
            Observation::Unwalked { path, stamp } => Stamp::of_path(&self.resolve(path)) == *stamp,
            Observation::Staging(stamp) => {
                let rules = self.folders.get(paths::ROOT).map(|top| &top.rules);
                rules.and_then(|rules| rules.staging_stamp()) == Some(*stamp)
            }
            Observation::Unknown | Observation::Key { .. } => false,
        }
    }
}
