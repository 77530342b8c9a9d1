//! Paths, links, renaming, and telling one file from another.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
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
pub fn path_from_bytes(bytes: &[u8]) -> Cow<'_, Path> {
    Path::new(OsStr::from_bytes(bytes)).into()
}

/// A path as git takes it.
pub fn path_to_bytes(path: &Path) -> Cow<'_, [u8]> {
    path.as_os_str().as_bytes().into()
}

/// Why the system cannot have a file of this name. Unix takes any.
pub fn name_fault(_name: &OsStr) -> Option<&'static str> {
    None
}

pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    unix_fs::symlink(target, link)
}

pub fn remove_link(link: &Path) -> io::Result<()> {
    fs::remove_file(link)
}

/// Whether the file has more than one hard link.
pub fn has_hard_links(path: &Path) -> io::Result<bool> {
    Ok(path.metadata()?.nlink() > 1)
}

/// What to lock in order to lock a folder.
pub fn open_to_lock(folder: &Path) -> io::Result<File> {
    File::open(folder)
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
    /// Follows a link.
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self::from_metadata(&path.metadata()?))
    }

    /// For a link, that of the link itself.
    pub fn of_entry(path: &Path) -> io::Result<Self> {
        Ok(Self::from_metadata(&path.symlink_metadata()?))
    }

    fn from_metadata(file: &Metadata) -> Self {
        Self {
            device: file.dev(),
            inode: file.ino(),
        }
    }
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
