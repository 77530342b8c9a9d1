//! A file's owner, mode and extended attributes.

use std::fs::{self, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{self as unix_fs, DirBuilderExt, MetadataExt, PermissionsExt};
use std::path::Path;

use rustix::fs::{self as rustix_fs, Access, XattrFlags};
use rustix::io::Errno;
use rustix::process;

const OWNER_ONLY: u32 = 0o700;
const READ_BITS: u32 = 0o444;
const WRITE_BITS: u32 = 0o222;
const EXECUTE_BITS: u32 = 0o111;
/// The most that Linux allows for an extended attribute, and for the list of their names.
const MAX_ATTRIBUTE_BYTES: usize = 64 * 1024;

/// Creates a folder, and any missing parents, that only its owner can enter.
pub fn create_private_dir(path: &Path) -> io::Result<()> {
    fs::DirBuilder::new()
        .recursive(true)
        .mode(OWNER_ONLY)
        .create(path)
}

/// Whether this user may remove what is in a folder, if need be after [`open_to_owner`].
pub fn may_empty(path: &Path, folder: &Metadata) -> bool {
    folder.uid() == process::geteuid().as_raw()
        || rustix_fs::access(path, Access::WRITE_OK | Access::EXEC_OK).is_ok()
}

/// Fails if this user may not make a file in a folder, or its file system is read-only.
pub fn check_write_access(folder: &Path) -> io::Result<()> {
    Ok(rustix_fs::access(
        folder,
        Access::WRITE_OK | Access::EXEC_OK,
    )?)
}

/// Lets a folder's owner list and change it.
pub fn open_to_owner(path: &Path, folder: &Metadata) -> io::Result<()> {
    if folder.mode() & OWNER_ONLY == OWNER_ONLY {
        return Ok(());
    }
    fs::set_permissions(path, Permissions::from_mode(folder.mode() | OWNER_ONLY))
}

pub fn is_executable(file: &Metadata) -> bool {
    file.is_file() && file.mode() & EXECUTE_BITS != 0
}

/// Gives a file's or folder's replacement its owner, its mode, and its extended attributes, which
/// on Linux hold its ACL.
pub fn copy_attributes(old: &Path, new: &Path) -> io::Result<()> {
    let metadata = old.metadata()?;
    // Only root may change a file's owner, but any member of the group may keep that.
    if unix_fs::chown(new, Some(metadata.uid()), Some(metadata.gid())).is_err()
        && let Err(error) = unix_fs::chown(new, None, Some(metadata.gid()))
    {
        log::warn!("cannot keep the group of {}: {error}", old.display());
    }

    let wanted = attribute_names(old)?;
    // A new file inherits its folder's default ACL, which the old one may not have had.
    for name in attribute_names(new)? {
        if !wanted.contains(&name) && !is_set_by_system(&name) {
            rustix_fs::removexattr(new, name.as_slice())?;
        }
    }
    for name in &wanted {
        match copy_attribute(old, new, name) {
            Err(error) if is_set_by_system(name) => {
                log::warn!("cannot keep a security label of {}: {error}", old.display());
            }
            outcome => outcome?,
        }
    }
    fs::set_permissions(new, metadata.permissions())
}

/// The names of a path's extended attributes. A file system without any gives none.
fn attribute_names(path: &Path) -> io::Result<Vec<Vec<u8>>> {
    let mut list = vec![0; MAX_ATTRIBUTE_BYTES];
    let length = match rustix_fs::listxattr(path, &mut list[..]) {
        Err(Errno::NOTSUP | Errno::NOSYS) => 0,
        length => length?,
    };
    let names = list[..length].split(|&byte| byte == 0);
    let names = names.filter(|name| !name.is_empty());
    Ok(names.map(Vec::from).collect())
}

fn copy_attribute(old: &Path, new: &Path, name: &[u8]) -> io::Result<()> {
    let mut value = vec![0; MAX_ATTRIBUTE_BYTES];
    let length = rustix_fs::getxattr(old, name, &mut value[..])?;
    rustix_fs::setxattr(new, name, &value[..length], XattrFlags::empty())?;
    Ok(())
}

/// Whether the system gives this attribute to new files itself, and may not let a user change it.
fn is_set_by_system(name: &[u8]) -> bool {
    name.starts_with(b"security.") || name.starts_with(b"com.apple.")
}

/// Copies the read and write permissions of `like`, if it exists, to `path`. The execute
/// permissions follow `executable`.
pub fn set_mode_like(path: &Path, like: &Path, executable: bool) -> io::Result<()> {
    let model = like.metadata().or_else(|_| path.metadata())?;
    let mut mode = model.mode() & (READ_BITS | WRITE_BITS);
    if executable {
        // Whoever may read it may run it: each execute bit is two places below its read bit.
        mode |= (mode & READ_BITS) >> 2;
    }
    fs::set_permissions(path, Permissions::from_mode(mode))
}
