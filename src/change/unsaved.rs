//! An editor's unsaved text, kept beside the journal so that it outlives a crash or a hang-up.
//!
//! Each editor has a folder, and locks it while it is open. So an unlocked folder was left by an
//! editor that is gone.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use tempfile::TempDir;
use xxhash_rust::xxh3::xxh3_64;

use super::files;
use super::journal::{is_expired, now, read_json, write_json};
use crate::base::error::{At, Result};
use crate::base::platform;

/// The version of the stored format.
const VERSION: u32 = 1;
/// The folder, in the state folder, that holds one subfolder per editor.
const PARENT_FOLDER: &str = "unsaved";
const TEXT_FILE: &str = "text.json";

/// Unsaved text that an earlier run left behind, and the folder that holds it.
pub struct LeftOver {
    pub folder: UnsavedFolder,
    pub unsaved: Unsaved,
}

/// The text that an editor holds for a file. It is stored under these field names.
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
    /// `base` is the text that the edit started from.
    pub fn new(project: PathBuf, path: PathBuf, base: &str, text: String) -> Self {
        Self {
            version: VERSION,
            project,
            path,
            time: now(),
            base: xxh3_64(base.as_bytes()),
            text,
        }
    }

    pub fn started_from(&self, text: &str) -> bool {
        self.base == xxh3_64(text.as_bytes())
    }
}

/// One editor's folder, locked until this value is dropped.
pub struct UnsavedFolder {
    folder: PathBuf,
    _lock: File,
}

impl UnsavedFolder {
    pub fn new(state_dir: &Path) -> Result<Self> {
        let parent = state_dir.join(PARENT_FOLDER);
        Self::create_in(&parent).at("keep the unsaved text in", &parent)
    }

    fn create_in(parent: &Path) -> io::Result<Self> {
        platform::create_private_dir(parent)?;
        let folder = TempDir::with_prefix_in("", parent)?.keep();
        Self::lock(folder)
    }

    /// Fails if an open editor has locked the folder.
    fn lock(folder: PathBuf) -> io::Result<Self> {
        let lock = platform::open_to_lock(&folder)?;
        lock.try_lock()?;
        Ok(Self {
            folder,
            _lock: lock,
        })
    }

    /// The unsaved texts left by earlier runs, newest first. Deletes those over 30 days old.
    pub fn left_over(state_dir: &Path) -> Vec<LeftOver> {
        let mut found = vec![];
        for path in files::readable_children(&state_dir.join(PARENT_FOLDER)) {
            // A folder without its file may be one that an editor is about to lock.
            if !path.join(TEXT_FILE).exists() {
                continue;
            }
            let Ok(folder) = Self::lock(path) else {
                continue;
            };
            let Some(unsaved) = folder.read() else {
                continue;
            };

            if is_expired(unsaved.time) {
                folder.clear();
            } else {
                found.push(LeftOver { folder, unsaved });
            }
        }
        found.sort_by_key(|left| -left.unsaved.time);
        found
    }

    /// `None` if the file cannot be read, or a newer release wrote it.
    fn read(&self) -> Option<Unsaved> {
        let unsaved: Unsaved = read_json(&self.file()).ok()?;
        if unsaved.version > VERSION {
            return None;
        }
        Some(unsaved)
    }

    pub fn file(&self) -> PathBuf {
        self.folder.join(TEXT_FILE)
    }

    /// Stores the text, replacing the previous version.
    pub fn put(&self, unsaved: &Unsaved) -> Result<()> {
        write_json(&self.file(), unsaved)
    }

    /// Deletes the folder.
    pub fn clear(&self) {
        // If this fails, the text is only offered for recovery again, which is harmless.
        let _ = files::remove_all(&self.folder);
    }
}
