//! Paths, links, renaming, and telling one file from another.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fs::{self, File, Metadata, OpenOptions};
use std::os::windows::fs::{self as windows_fs, FileTypeExt, MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io};

use winapi_util::file::{self, Information};

use crate::base::disk_paths::DiskPath;
use crate::base::hash::mix;
use crate::base::platform::{FileId, FileState};

/// Without this, a folder cannot be opened.
const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
/// Opens a link itself.
const FILE_FLAG_OPEN_REPARSE_POINT: u32 = 0x0020_0000;
const DEVICES: [&str; 4] = ["con", "prn", "aux", "nul"];
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];

/// A path as git prints it. Git for Windows always prints UTF-8.
pub fn path_from_bytes(bytes: &[u8]) -> Cow<'_, Path> {
    PathBuf::from(String::from_utf8_lossy(bytes).into_owned()).into()
}

/// A path as git takes it.
pub fn path_to_bytes(path: &Path) -> Cow<'_, [u8]> {
    path.with_slashes().into_owned().into_bytes().into()
}

/// Why the system cannot have a file of this name. It would take `a:b` for a hidden stream of `a`, and `a.` for `a`.
pub fn name_fault(name: &OsStr) -> Option<&'static str> {
    let name = name.to_string_lossy().to_lowercase();
    if name.contains(['<', '>', ':', '"', '|', '?', '*']) {
        return Some("on Windows, a name cannot hold any of < > : \" | ? *");
    }
    if name.ends_with(['.', ' ']) {
        return Some("on Windows, a name cannot end with a dot or a space");
    }
    let stem = name.split('.').next().unwrap_or_default();
    let is_numbered = |device| {
        matches!(
            stem.strip_prefix(device).map(str::as_bytes),
            Some([b'1'..=b'9'])
        )
    };
    if DEVICES.contains(&stem) || NUMBERED_DEVICES.into_iter().any(is_numbered) {
        return Some("on Windows, that is the name of a device");
    }
    None
}

/// A link to a folder's absolute path, such as a task's, is a junction, which any user may make. Other links need
/// Developer Mode.
pub fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    let target: PathBuf = target.components().collect();
    let destination = link.with_file_name("").join(&target);
    if target.is_absolute() && !destination.is_file() {
        return make_junction(&target, link);
    }
    if destination.is_dir() {
        windows_fs::symlink_dir(target, link)
    } else {
        windows_fs::symlink_file(target, link)
    }
}

/// A junction starts as an empty folder, which must not stay if the file system has no junctions.
fn make_junction(target: &Path, link: &Path) -> io::Result<()> {
    let outcome = junction::create(target, link);
    let was_taken = |error: &io::Error| error.kind() == io::ErrorKind::AlreadyExists;
    if outcome.as_ref().is_err_and(|error| !was_taken(error))
        && let Err(error) = fs::remove_dir(link)
    {
        log::warn!("cannot remove {}: {error}", link.display());
    }
    outcome
}

/// Removing a link to a folder leaves that folder as it is.
pub fn remove_link(link: &Path) -> io::Result<()> {
    if link.symlink_metadata()?.file_type().is_symlink_dir() {
        fs::remove_dir(link)
    } else {
        fs::remove_file(link)
    }
}

/// Whether the file has more than one hard link.
pub fn has_hard_links(path: &Path) -> io::Result<bool> {
    Ok(information(path, 0)?.number_of_links() > 1)
}

/// What to lock in order to lock a folder. A folder cannot be locked, so an empty temporary file stands for it.
pub fn open_to_lock(folder: &Path) -> io::Result<File> {
    let FileId { device, inode } = FileId::of(folder)?;
    let locks = env::temp_dir().join("ctx-tui-locks");
    fs::create_dir_all(&locks)?;
    let mut options = OpenOptions::new();
    options.write(true).create(true).truncate(false);
    options.open(locks.join(format!("{device:x}-{inode:x}")))
}

impl FileState {
    /// Follows a link.
    pub fn of(path: &Path) -> io::Result<Self> {
        Self::from_metadata(&path.metadata()?)
    }

    fn from_metadata(file: &Metadata) -> io::Result<Self> {
        let since_1970 = file.modified()?.duration_since(SystemTime::UNIX_EPOCH);
        Ok(Self {
            identity: mix([file.creation_time(), file.last_write_time()]),
            bytes: file.len(),
            changed: since_1970.unwrap_or_default(),
        })
    }
}

pub struct OpenFolder(PathBuf);

impl OpenFolder {
    pub fn open(path: &Path) -> io::Result<Self> {
        path.metadata()?;
        Ok(Self(path.to_owned()))
    }

    pub fn state_of(&self, name: &str) -> io::Result<FileState> {
        FileState::of(&self.0.join(name))
    }
}

impl FileId {
    /// Follows a link.
    pub fn of(path: &Path) -> io::Result<Self> {
        Ok(Self::from_information(&information(path, 0)?))
    }

    /// For a link, that of the link itself.
    pub fn of_entry(path: &Path) -> io::Result<Self> {
        let entry = information(path, FILE_FLAG_OPEN_REPARSE_POINT)?;
        Ok(Self::from_information(&entry))
    }

    fn from_information(file: &Information) -> Self {
        Self {
            device: file.volume_serial_number(),
            inode: file.file_index(),
        }
    }
}

fn information(path: &Path, flags: u32) -> io::Result<Information> {
    let opened = OpenOptions::new()
        .access_mode(0)
        .custom_flags(FILE_FLAG_BACKUP_SEMANTICS | flags)
        .open(path)?;
    file::information(opened)
}

/// Windows cannot swap two paths in one step.
pub fn exchange(_one: &Path, _other: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Renames, but fails if `to` exists.
pub fn rename_to_new(from: &Path, to: &Path) -> io::Result<()> {
    atomicwrites::move_atomic(&verbatim(from)?, &verbatim(to)?)
}

/// The form of a path that may be longer than 260 characters.
#[expect(clippy::disallowed_methods, reason = "that form is wanted")]
fn verbatim(path: &Path) -> io::Result<PathBuf> {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => Ok(folder.canonicalize()?.join(name)),
        _ => Ok(path.to_owned()),
    }
}
