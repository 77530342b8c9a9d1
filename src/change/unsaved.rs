//! An editor's unsaved text, kept beside the journal so that it outlives a crash or a hang-up.
//!
//! Each editor has a folder, and holds a lock on it while it lives. An unlocked folder is therefore left over.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files;
use super::journal::{is_expired, now, read_json, write_json};
use crate::base::error::{At, Result};
use crate::base::platform;

const VERSION: u32 = 1;

#[derive(Clone, Deserialize, Serialize)]
pub struct Unsaved {
    version: u32,
    pub project: PathBuf,
    pub path: PathBuf,
    /// In Unix seconds.
    pub time: i64,
    /// A hash of the text that the edit started from.
    base: u64,
    pub text: String,
}

impl Unsaved {
    pub fn new(project: PathBuf, path: PathBuf, base: &str, text: String) -> Self {
        Self {
            version: VERSION,
            project,
            path,
            time: now(),
            base: hash(base),
            text,
        }
    }

    pub fn started_from(&self, text: &str) -> bool {
        self.base == hash(text)
    }
}

fn hash(text: &str) -> u64 {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes())
}

/// One editor's folder.
pub struct UnsavedFolder {
    folder: PathBuf,
    _lock: File,
}

impl UnsavedFolder {
    pub fn new(state_dir: &Path) -> Result<Self> {
        let all = state_dir.join("unsaved");
        let create = || {
            platform::create_private_dir(&all)?;
            Self::take(tempfile::Builder::new().prefix("").tempdir_in(&all)?.keep())
        };
        create().at("keep the unsaved text in", &all)
    }

    fn take(folder: PathBuf) -> std::io::Result<Self> {
        let lock = File::open(&folder)?;
        lock.try_lock()?;
        Ok(Self {
            folder,
            _lock: lock,
        })
    }

    /// What editors that are gone have left, newest first. What is over 30 days old is deleted instead.
    pub fn left_over(state_dir: &Path) -> Vec<(Self, Unsaved)> {
        let folders = fs::read_dir(state_dir.join("unsaved"))
            .into_iter()
            .flatten()
            .flatten();
        // A folder without its file may be one that an editor is about to lock.
        let filled = folders
            .map(|entry| entry.path())
            .filter(|folder| folder.join("text.json").exists());
        let mut found = vec![];
        for shelf in filled.flat_map(Self::take) {
            match read_json::<Unsaved>(&shelf.file())
                .ok()
                .filter(|unsaved| unsaved.version <= VERSION)
            {
                Some(unsaved) if is_expired(unsaved.time) => shelf.clear(),
                unsaved => found.extend(unsaved.map(|unsaved| (shelf, unsaved))),
            }
        }
        found.sort_by_key(|(_, unsaved)| -unsaved.time);
        found
    }

    pub fn file(&self) -> PathBuf {
        self.folder.join("text.json")
    }

    pub fn put(&self, unsaved: &Unsaved) -> Result<()> {
        write_json(&self.file(), unsaved)
    }

    pub fn clear(&self) {
        // What stays is offered once more, and so is not worth an error.
        let _ = files::remove_all(&self.folder);
    }
}
