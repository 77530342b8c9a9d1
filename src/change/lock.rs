//! The write lock, which makes two processes queue.
//!
//! It is taken on the store's and the project's own folders, so it holds between processes that
//! have different state folders, and nothing is written there.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::base::error::{At, Error, Result, refusal};
use crate::base::platform::{self, FileId};

/// Held until it is dropped.
pub struct Lock {
    _state: Option<File>,
    _folders: Vec<File>,
}

impl Lock {
    /// Waits for the state folder, and then for each of `folders`.
    pub fn wait_for(state_dir: &Path, folders: &[PathBuf]) -> Result<Self> {
        let state = lock_state(state_dir).map_err(with_state_remedy)?;
        loop {
            let opened = open_all(folders);
            for (path, folder) in opened.values() {
                // NFS, for one, cannot lock a folder. The state folder's lock still holds.
                if let Err(error) = folder.lock() {
                    log::warn!("cannot lock {}: {error}", path.display());
                }
            }
            // The process that went first may have made a folder that was missing.
            if opened.keys().eq(open_all(folders).keys()) {
                return Ok(Self {
                    _state: state,
                    _folders: opened.into_values().map(|(_, folder)| folder).collect(),
                });
            }
        }
    }
}

/// Adds what to do to a failure to write in the state folder.
pub fn with_state_remedy(error: Error) -> Error {
    if is_full_disk(&error) {
        return error;
    }
    refusal!(
        "{error}\nEvery change is journaled there first. Make that folder writable, or set \
         XDG_STATE_HOME to one that is."
    )
}

pub fn is_full_disk(error: &Error) -> bool {
    let Error::Io { source, .. } = error else {
        return false;
    };
    matches!(
        source.kind(),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded
    )
}

/// This guards the journal, and is the only lock that older releases take. Where the file cannot
/// even be made, the journal can only be read, and that needs no lock.
fn lock_state(state_dir: &Path) -> Result<Option<File>> {
    let path = state_dir.join("lock");
    let created = platform::create_private_dir(state_dir).and_then(|()| File::create(&path));
    let file = match created {
        Ok(file) => file,
        Err(_) if path.exists() => File::open(&path).at("open", &path)?,
        Err(error) if is_read_only(error.kind()) => {
            log::warn!("cannot create {}: {error}", path.display());
            return Ok(None);
        }
        Err(error) => return Err(error).at("create", &path),
    };
    file.lock().at("lock", &path)?;
    Ok(Some(file))
}

fn is_read_only(failure: ErrorKind) -> bool {
    matches!(
        failure,
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::NotADirectory
    )
}

/// Each folder once, in an order that is the same for every process, so that none deadlock.
/// For a folder that does not exist yet, the nearest one above it stands in.
fn open_all(folders: &[PathBuf]) -> BTreeMap<FileId, (&Path, File)> {
    let mut opened = BTreeMap::new();
    for folder in folders {
        let Some(path) = folder.ancestors().find(|path| path.is_dir()) else {
            continue;
        };
        match platform::open_to_lock(path).and_then(|file| Ok((FileId::of(path)?, file))) {
            Ok((id, file)) => {
                opened.insert(id, (path, file));
            }
            Err(error) => log::warn!("cannot lock {}: {error}", path.display()),
        }
    }
    opened
}
