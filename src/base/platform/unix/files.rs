//! Paths, links, renaming, and telling one file from another.

use std::ffi::OsStr;
use std::fs::{self, Metadata};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{self as unix_fs, MetadataExt};
use std::path::Path;
use std::time::Duration;

use rustix::fs::{self as rustix_fs, AtFlags, CWD, Mode, OFlags, RenameFlags, renameat_with};
use rustix::io::Errno;

use crate::base::hash::mix;
use crate::base::platform::{FileId, FileState};

/// A path as git prints it, which need not be UTF-8.
pub fn path_from_bytes(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    unix_fs::symlink(target, link)
}

/// Whether the file has more than one hard link.
pub fn has_hard_links(file: &Metadata) -> bool {
    file.nlink() > 1
}

impl FileState {
    /// Follows a link.
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self::from_stat(&rustix_fs::stat(path)?))
    }

    // The fields have other types on other systems.
    #[allow(clippy::unnecessary_cast)]
    fn from_stat(stat: &rustix_fs::Stat) -> Self {
        Self {
            identity: mix([
                stat.st_dev as u64,
                stat.st_ino as u64,
                stat.st_mtime as u64,
                stat.st_mtime_nsec as u64,
            ]),
            bytes: stat.st_size as u64,
            changed: Duration::new(stat.st_ctime.max(0) as u64, stat.st_ctime_nsec as u32),
        }
    }
}

/// Spares the system from following the folder's path again for each of its files.
pub struct OpenFolder(OwnedFd);

impl OpenFolder {
    pub fn open(path: &Path) -> io::Result<Self> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        Ok(Self(rustix_fs::open(path, flags, Mode::empty())?))
    }

    pub fn state_of(&self, name: &str) -> io::Result<FileState> {
        let stat = rustix_fs::statat(&self.0, name, AtFlags::empty())?;
        Ok(FileState::from_stat(&stat))
    }
}

impl FileId {
    pub fn of(file: &Metadata) -> Self {
        Self {
            device: file.dev(),
            inode: file.ino(),
        }
    }
}

/// The number that a file or folder keeps when it is renamed.
pub fn inode(file: &Metadata) -> u64 {
    file.ino()
}

/// Swaps two paths in one step. Fails as unsupported where the file system cannot.
pub fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    rename_with(one, other, RenameFlags::EXCHANGE)
}

/// Renames, but fails if `to` exists. A file system that cannot check that does a plain rename.
pub fn rename_to_new(from: &Path, to: &Path) -> io::Result<()> {
    match rename_with(from, to, RenameFlags::NOREPLACE) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => fs::rename(from, to),
        result => result,
    }
}

fn rename_with(from: &Path, to: &Path, flags: RenameFlags) -> io::Result<()> {
    renameat_with(CWD, from, CWD, to, flags).map_err(|error| match error {
        Errno::INVAL | Errno::NOSYS | Errno::NOTSUP | Errno::PERM => {
            io::ErrorKind::Unsupported.into()
        }
        _ => error.into(),
    })
}
