//! A file's permissions. A new file takes its access list from its folder, and only "read-only" is copied.

// The functions fail on Unix, and have the same types here.
#![allow(clippy::unnecessary_wraps)]

use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

/// Creates a folder and any missing parents. In a user's profile, only that user can enter it.
pub fn create_private_dir(path: &Path) -> io::Result<()> {
    fs::create_dir_all(path)
}

/// Windows tells only by trying, so the removal itself reports a refusal.
pub fn may_empty(_path: &Path, _folder: &Metadata) -> bool {
    true
}

/// Fails if this user may not make a file in a folder. The trial file is gone when this returns.
pub fn check_write_access(folder: &Path) -> io::Result<()> {
    tempfile::tempfile_in(folder).map(drop)
}

/// Lets a read-only folder be removed.
#[expect(
    clippy::permissions_set_readonly_false,
    reason = "the lint is about Unix"
)]
pub fn open_to_owner(path: &Path, folder: &Metadata) -> io::Result<()> {
    let mut permissions = folder.permissions();
    permissions.set_readonly(false);
    fs::set_permissions(path, permissions)
}

/// Git for Windows runs any file as a hook.
pub fn is_executable(file: &Metadata) -> bool {
    file.is_file()
}

pub fn copy_attributes(old: &Path, new: &Path) -> io::Result<()> {
    fs::set_permissions(new, old.metadata()?.permissions())
}

/// A file has no mode here.
pub fn set_mode_like(_path: &Path, _like: &Path, _executable: bool) -> io::Result<()> {
    Ok(())
}
