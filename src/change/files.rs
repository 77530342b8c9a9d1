//! File operations that leave a path either as it was or as it should be, never in between.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3;

use crate::base::error::{At, Result, refuse};
use crate::base::platform;

/// Whether anything is at the path, a dangling link included.
pub fn occupied(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

pub fn read_optional(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error)
            if matches!(
                error.kind(),
                io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
            ) =>
        {
            Ok(None)
        }
        read => read.map(Some).at("read", path),
    }
}

/// The sibling where a path's next content is prepared. The name is fixed so that recovery finds it.
pub fn scratch_beside(path: &Path) -> PathBuf {
    let name = xxhash_rust::xxh3::xxh3_64(path.as_os_str().as_encoded_bytes());
    path.with_file_name(format!(".ctx-tui-{name:016x}.tmp"))
}

/// Where a file or folder waits to be deleted for good.
pub fn doomed_beside(path: &Path) -> PathBuf {
    scratch_beside(path).with_extension("deleted")
}

/// Writes one of our own files, which nobody else writes.
pub fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    through_scratch(path, content, |scratch| fs::rename(scratch, path))
}

/// Takes a file from one content to another, where `None` is no file. If another program has written since
/// the caller looked, its work is left in place and this fails as "already exists".
pub fn replace(path: &Path, before: Option<&[u8]>, after: Option<&[u8]>) -> io::Result<()> {
    // What was taken away is compared only then, when nobody else can open it any more.
    let confirm = |taken: &Path, put_back: fn(&Path, &Path) -> io::Result<()>| match fs::read(taken)
    {
        Ok(found) if Some(&*found) == before => fs::remove_file(taken),
        _ => put_back(taken, path).and(Err(io::ErrorKind::AlreadyExists.into())),
    };
    match (before, after) {
        (_, None) => {
            let scratch = scratch_beside(path);
            fs::rename(path, &scratch).and_then(|()| confirm(&scratch, platform::rename_to_new))
        }
        (None, Some(content)) => through_scratch(path, content, |scratch| {
            platform::rename_to_new(scratch, path)
        }),
        // Replacing the file would part it from its hard links.
        (_, Some(content)) if platform::has_other_names(&path.metadata()?) => {
            let mut file = OpenOptions::new().write(true).open(path)?;
            file.write_all(content)?;
            file.set_len(content.len() as u64)?;
            file.sync_data()
        }
        (_, Some(content)) => through_scratch(path, content, |scratch| {
            match platform::exchange(scratch, path) {
                Err(error) if error.kind() == io::ErrorKind::Unsupported => {
                    fs::rename(scratch, path)
                }
                exchanged => exchanged.and_then(|()| confirm(scratch, platform::exchange)),
            }
        }),
    }
}

/// Prepares a path's next content beside it, and lets `install` put that in place.
fn through_scratch(
    path: &Path,
    content: &[u8],
    install: impl Fn(&Path) -> io::Result<()>,
) -> io::Result<()> {
    let scratch = scratch_beside(path);
    remove_all(&scratch)?;
    let written = File::create_new(&scratch).and_then(|mut file| {
        path.metadata()
            .iter()
            .try_for_each(|old| platform::inherit(&file, old))?;
        file.write_all(content)?;
        file.sync_data()?;
        install(&scratch)
    });
    written.inspect_err(|_| drop(fs::remove_file(&scratch)))
}

/// Renames, or between two file systems copies and then removes.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    match platform::rename_to_new(from, to) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {}
        done => return done,
    }
    // The two names are never both taken, so that after a crash one that is taken can be trusted.
    let (arriving, leaving) = (scratch_beside(to), scratch_beside(from));
    let arrive = |()| {
        platform::rename_to_new(&arriving, to).inspect_err(|_| drop(fs::rename(&leaving, from)))
    };
    copy_all(from, &arriving)
        .and_then(|()| fs::rename(from, &leaving))
        .and_then(arrive)
        .inspect_err(|_| drop(remove_all(&arriving)))?;
    // The move is complete; what is left behind is only clutter.
    let _ = remove_all(&leaving);
    Ok(())
}

pub fn copy_all(from: &Path, to: &Path) -> io::Result<()> {
    let mut folders = vec![];
    for entry in WalkDir::new(from).follow_root_links(false) {
        let entry = entry?;
        let rest = entry.path().strip_prefix(from).map_err(io::Error::other)?;
        let copy = if entry.depth() == 0 {
            to.to_owned()
        } else {
            to.join(rest)
        };
        match entry.file_type() {
            kind if kind.is_dir() => {
                fs::create_dir(&copy)?;
                folders.push((copy, entry.metadata()?.permissions()));
            }
            kind if kind.is_symlink() => platform::symlink(&fs::read_link(entry.path())?, &copy)?,
            kind if kind.is_file() => drop(fs::copy(entry.path(), &copy)?),
            _ => {
                return Err(io::Error::other(format!(
                    "{} is not a file that can be copied",
                    entry.path().display()
                )));
            }
        }
    }
    folders
        .into_iter()
        .try_for_each(|(folder, permissions)| fs::set_permissions(folder, permissions))
}

pub fn remove_all(path: &Path) -> io::Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

/// A fingerprint of a file or a folder's content. In a repository's own folder only the references
/// count, since merely looking at a repository rewrites its other files.
pub fn digest(path: &Path) -> Result<u64> {
    let mut hash = Xxh3::new();
    for entry in WalkDir::new(path)
        .follow_root_links(false)
        .sort_by_file_name()
    {
        let entry = entry.at("read", path)?;
        let rest = entry.path().strip_prefix(path).unwrap_or(entry.path());
        let has = |name: &str| rest.components().any(|part| part.as_os_str() == name);
        if entry.file_type().is_file() && (!has(".git") || has("refs")) {
            hash.update(rest.as_os_str().as_encoded_bytes());
            File::open(entry.path())
                .and_then(|mut file| io::copy(&mut file, &mut hash))
                .at("read", entry.path())?;
        }
    }
    Ok(hash.digest())
}

/// Refuses what its owner marked read-only, which a rename, or root, could otherwise replace.
pub fn check_writable(path: &Path) -> Result<()> {
    match path.metadata() {
        Ok(found) if found.permissions().readonly() => refuse!("{} is read-only", path.display()),
        _ => Ok(()),
    }
}
