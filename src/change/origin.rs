//! Where a change was made: in which project folder, and by which run of the program.

use std::path::{Path, PathBuf};
use std::process;
use std::sync::LazyLock;
use std::time::SystemTime;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::journal::{Entry, read_json, write_json};
use crate::base::error::Result;
use crate::base::platform::FileId;

const VERSION: u32 = 1;

/// Tells this run from every other. A process ID alone is used again.
static THIS_RUN: LazyLock<String> =
    LazyLock::new(|| format!("{}@{}", process::id(), Timestamp::now()));

/// What a folder keeps when it is renamed or moved within its file system.
///
/// An inode is used again once its folder is deleted, so the time of birth is needed too. The
/// device is left out, since its number can change with each mount.
#[derive(Clone, Copy, Deserialize, PartialEq, Serialize)]
pub struct FolderIdentity {
    inode: u64,
    born: SystemTime,
}

impl FolderIdentity {
    /// `None` on a file system that keeps no times of birth.
    pub fn of(folder: &Path) -> Option<Self> {
        let identity = folder.metadata().and_then(|metadata| {
            Ok(Self {
                inode: FileId::of(folder)?.inode(),
                born: metadata.created()?,
            })
        });
        if let Err(error) = &identity {
            log::info!("cannot identify {}: {error}", folder.display());
        }
        identity.ok()
    }
}

/// The content of an entry's `origin.json`.
#[derive(Deserialize, Serialize)]
pub struct Origin {
    version: u32,
    /// The project's folder, as the entry's steps name it.
    pub project: PathBuf,
    pub identity: Option<FolderIdentity>,
    run: String,
}

impl Origin {
    /// The origin of a change that is being made now.
    pub fn here(project: &Path) -> Self {
        Self {
            version: VERSION,
            project: project.to_owned(),
            identity: FolderIdentity::of(project),
            run: THIS_RUN.clone(),
        }
    }

    /// `None` for an entry of the first release, which kept no origin.
    pub fn of(entry: &Entry) -> Option<Self> {
        let file = file_in(entry);
        if !file.exists() {
            return None;
        }
        read_json(&file)
            .inspect_err(|error| log::warn!("{error}"))
            .ok()
    }

    pub fn save(&self, entry: &Entry) -> Result<()> {
        // JSON cannot hold such a path, and a change in the store does not need it.
        if self.project.to_str().is_none() {
            log::warn!("{} is not UTF-8", self.project.display());
            return Ok(());
        }
        write_json(&file_in(entry), self)
    }

    pub fn is_this_run(&self) -> bool {
        self.run == *THIS_RUN
    }

    /// Whether the change is known to come from a folder other than this one.
    pub fn is_other_than(&self, folder: Option<FolderIdentity>) -> bool {
        self.identity.is_some() && folder.is_some() && self.identity != folder
    }
}

fn file_in(entry: &Entry) -> PathBuf {
    entry.folder.join("origin.json")
}
