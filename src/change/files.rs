//! File operations that leave a path either as it was or as it should be, never in between.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};
use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::platform;

/// Whether anything is at the path, a dangling link included.
pub fn is_occupied(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// A file's content, or `None` if there is no such file.
pub fn read_optional(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Ok(content) => Ok(Some(content)),
        Err(error) if is_absent(&error) => Ok(None),
        Err(error) => Err(error).at("read", path),
    }
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

/// The paths in a folder. A folder or an entry that cannot be read is passed over.
pub fn readable_children(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten();
    entries.filter_map(Result::ok).map(|entry| entry.path())
}

/// The sibling where a path's next content is prepared. The name is fixed so that recovery finds it.
pub fn scratch_beside(path: &Path) -> PathBuf {
    let hash = xxh3_64(path.as_os_str().as_encoded_bytes());
    path.with_file_name(format!(".ctx-tui-{hash:016x}.tmp"))
}

/// The sibling where a file or folder waits to be deleted permanently.
pub fn deleted_beside(path: &Path) -> PathBuf {
    scratch_beside(path).with_extension("deleted")
}

/// Gives what is under a scratch name a free name beside `path`, such as `NAME.recovered`.
pub fn keep_as_recovered(scratch: &Path, path: &Path) -> io::Result<PathBuf> {
    let mut kept = path.with_added_extension("recovered");
    while is_occupied(&kept) {
        kept.add_extension("recovered");
    }
    platform::rename_to_new(scratch, &kept)?;
    Ok(kept)
}

/// Frees a path's scratch name. What is there was left by a change that recovery never saw, and
/// may be the only copy.
fn vacate_scratch(path: &Path) -> io::Result<()> {
    let scratch = scratch_beside(path);
    if is_occupied(&scratch) {
        let kept = keep_as_recovered(&scratch, path)?;
        log::warn!("kept what an earlier change left as {}", kept.display());
    }
    Ok(())
}

/// Atomically writes a file that no other program writes, such as a journal file.
pub fn write(path: &Path, content: &[u8]) -> io::Result<()> {
    remove_all(&scratch_beside(path))?;
    write_through_scratch(path, content, |scratch| fs::rename(scratch, path))
}

/// Changes a file's content from `before` to `after`, where `None` means no file. If another
/// program has changed the file meanwhile, its version is kept and this fails with `AlreadyExists`.
pub fn replace(path: &Path, before: Option<&[u8]>, after: Option<&[u8]>) -> io::Result<()> {
    vacate_scratch(path)?;
    let Some(content) = after else {
        return remove_if_unchanged(path, before);
    };
    if before.is_none() {
        return create_new(path, content);
    }
    // Replacing the file would break its hard links.
    if platform::has_hard_links(path)? {
        return write_in_place(path, content);
    }
    write_through_scratch(path, content, |scratch| {
        swap_if_unchanged(scratch, path, before)
    })
}

fn create_new(path: &Path, content: &[u8]) -> io::Result<()> {
    write_through_scratch(path, content, |scratch| {
        platform::rename_to_new(scratch, path)
    })
}

fn write_in_place(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    file.write_all(content)?;
    file.set_len(content.len() as u64)?;
    file.sync_data()
}

/// The file is moved away first and compared afterwards, when nobody else can open it any more.
fn remove_if_unchanged(path: &Path, expected: Option<&[u8]>) -> io::Result<()> {
    let scratch = scratch_beside(path);
    fs::rename(path, &scratch)?;
    if has_content(&scratch, expected) {
        return fs::remove_file(&scratch);
    }
    platform::rename_to_new(&scratch, path)?;
    Err(ErrorKind::AlreadyExists.into())
}

/// Puts `scratch` in the place of `path`. Here too, the old file is compared after it has moved.
fn swap_if_unchanged(scratch: &Path, path: &Path, expected: Option<&[u8]>) -> io::Result<()> {
    match platform::exchange(scratch, path) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            // The next best: compare at the last moment.
            if !has_content(path, expected) {
                return Err(ErrorKind::AlreadyExists.into());
            }
            return fs::rename(scratch, path);
        }
        Err(error) => return Err(error),
    }
    if has_content(scratch, expected) {
        return fs::remove_file(scratch);
    }
    platform::exchange(scratch, path)?;
    Err(ErrorKind::AlreadyExists.into())
}

/// Whether the file can be read and holds exactly what is expected.
pub fn has_content(path: &Path, expected: Option<&[u8]>) -> bool {
    fs::read(path).is_ok_and(|found| Some(found.as_slice()) == expected)
}

/// Prepares a path's next content beside it, and lets `install` put that in place.
fn write_through_scratch(
    path: &Path,
    content: &[u8],
    install: impl Fn(&Path) -> io::Result<()>,
) -> io::Result<()> {
    let scratch = scratch_beside(path);
    if let Err(error) = prepare_replacement(&scratch, path, content) {
        remove_clutter(&scratch);
        return Err(error);
    }

    let outcome = install(&scratch);
    // After a swap, anything but our own content is another program's work, and its only copy.
    if outcome.is_err() && has_content(&scratch, Some(content)) {
        remove_clutter(&scratch);
    }
    outcome
}

fn prepare_replacement(scratch: &Path, path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::create_new(scratch)?;
    if path.is_file() {
        platform::copy_attributes(path, scratch)?;
    }
    file.write_all(content)?;
    file.sync_data()
}

/// Removes a spare copy. A failure loses nothing, and must not hide the outcome that matters.
fn remove_clutter(path: &Path) {
    if let Err(error) = remove_all(path) {
        log::warn!("cannot remove {}: {error}", path.display());
    }
}

/// Renames to a path that must be free, even on another file system.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    match platform::rename_to_new(from, to) {
        Err(error) if error.kind() == ErrorKind::CrossesDevices => move_by_copying(from, to),
        outcome => outcome,
    }
}

/// Moves across file systems. `from` and `to` never exist at the same time, so after a crash
/// whichever exists is complete.
fn move_by_copying(from: &Path, to: &Path) -> io::Result<()> {
    check_removable(from)?;
    vacate_scratch(from)?;
    vacate_scratch(to)?;
    let copy = scratch_beside(to);
    let original = scratch_beside(from);

    if let Err(error) = copy_for_move(from, &copy).and_then(|()| fs::rename(from, &original)) {
        remove_clutter(&copy);
        return Err(error);
    }
    if let Err(error) = platform::rename_to_new(&copy, to) {
        // If this fails, both scratch names stay, and recovery sees that the move was not made.
        platform::rename_to_new(&original, from)?;
        remove_clutter(&copy);
        return Err(error);
    }
    remove_clutter(&original);
    Ok(())
}

/// Refuses a folder that could be copied but not removed, such as one that another user filled.
fn check_removable(path: &Path) -> io::Result<()> {
    for entry in WalkDir::new(path).follow_root_links(false).min_depth(1) {
        let entry = entry?;
        let folder = entry.path().parent().unwrap_or(path);
        if !platform::may_empty(folder, &folder.metadata()?) {
            return Err(io::Error::other(
                "it holds another user's folder, which cannot be moved to another disk; \
                 change that folder's owner first",
            ));
        }
    }
    Ok(())
}

/// Copies with the owners and extended attributes too, as far as the other disk can hold them.
fn copy_for_move(from: &Path, to: &Path) -> io::Result<()> {
    copy_all(from, to)?;
    for entry in WalkDir::new(from).follow_root_links(false) {
        let entry = entry?;
        if !entry.path_is_symlink()
            && let Err(error) = platform::copy_attributes(entry.path(), &copy_of(&entry, from, to)?)
        {
            let path = entry.path().display();
            log::warn!("cannot keep the attributes of {path}: {error}");
        }
    }
    Ok(())
}

/// Where an entry of `from` is in its copy, `to`.
fn copy_of(entry: &DirEntry, from: &Path, to: &Path) -> io::Result<PathBuf> {
    if entry.depth() == 0 {
        return Ok(to.to_owned());
    }
    let relative = entry.path().strip_prefix(from).map_err(io::Error::other)?;
    Ok(to.join(relative))
}

/// Copies a file, a link or a whole folder, with its permissions.
pub fn copy_all(from: &Path, to: &Path) -> io::Result<()> {
    let mut folders = vec![];
    for entry in WalkDir::new(from).follow_root_links(false) {
        let entry = entry?;
        let source = entry.path();
        let copy = copy_of(&entry, from, to)?;

        let kind = entry.file_type();
        if kind.is_dir() {
            fs::create_dir(&copy)?;
            folders.push((copy, entry.metadata()?.permissions()));
        } else if kind.is_symlink() {
            platform::symlink(&fs::read_link(source)?, &copy)?;
        } else if kind.is_file() {
            fs::copy(source, &copy)?;
        } else {
            let message = format!("{} is not a file that can be copied", source.display());
            return Err(io::Error::other(message));
        }
    }

    // These come last, since a read-only folder could not be filled.
    for (folder, permissions) in folders {
        fs::set_permissions(folder, permissions)?;
    }
    Ok(())
}

/// Removes a file, a link or a whole folder, if one can be seen at the path.
pub fn remove_all(path: &Path) -> io::Result<()> {
    match path.symlink_metadata() {
        Ok(found) if found.is_dir() => remove_folder(path),
        Ok(found) if found.is_symlink() => platform::remove_link(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

fn remove_folder(path: &Path) -> io::Result<()> {
    match fs::remove_dir_all(path) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
        outcome => return outcome,
    }
    // A read-only folder cannot be emptied.
    for entry in WalkDir::new(path) {
        let entry = entry?;
        if entry.file_type().is_dir() {
            platform::open_to_owner(entry.path(), &entry.metadata()?)?;
        }
    }
    fs::remove_dir_all(path)
}

/// A hash of a file's or a folder's content. The journal stores it.
pub fn digest(path: &Path) -> Result<u64> {
    let mut hash = Xxh3::new();
    let entries = WalkDir::new(path).follow_root_links(false);
    for entry in entries.sort_by_file_name() {
        let entry = entry.at("read", path)?;
        let relative = entry.path().strip_prefix(path).unwrap_or(entry.path());
        if entry.file_type().is_file() && counts_in_digest(relative) {
            hash.update(relative.as_os_str().as_encoded_bytes());
            let mut file = File::open(entry.path()).at("read", entry.path())?;
            io::copy(&mut file, &mut hash).at("read", entry.path())?;
        }
    }
    Ok(hash.digest())
}

/// In `.git` only the references count, since merely looking at a repository rewrites other files.
fn counts_in_digest(path: &Path) -> bool {
    !has_component(path, ".git") || has_component(path, "refs")
}

pub fn has_component(path: &Path, name: &str) -> bool {
    path.components().any(|part| part.as_os_str() == name)
}

/// Refuses a read-only path. The system would still let a rename, or the root user, replace it.
pub fn check_writable(path: &Path) -> Result<()> {
    if let Ok(found) = path.metadata()
        && found.permissions().readonly()
    {
        refuse!("{} is read-only", path.display());
    }
    Ok(())
}

/// Refuses a file that a plan could not write anew, so that a person knows before the typing.
pub fn check_replaceable(path: &Path) -> Result<()> {
    let real = path.canonical().unwrap_or_else(|_| path.to_owned());
    check_writable(&real)?;
    let Some(folder) = real.parent().filter(|folder| folder.is_dir()) else {
        return Ok(());
    };
    check_writable(folder)?;
    platform::check_write_access(folder).at("write in", folder)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_programs_edit_survives_a_swap_back_that_fails() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, "theirs").unwrap();

        let outcome = write_through_scratch(&path, b"ours", |scratch| {
            platform::exchange(scratch, &path)?;
            Err(io::Error::other("cannot swap back"))
        });
        assert!(outcome.is_err());

        // Even a later write, with no recovery in between, keeps it.
        replace(&path, Some(b"ours"), Some(b"later")).unwrap();
        let kept = fs::read_to_string(folder.path().join("a.recovered"));
        assert_eq!(kept.unwrap(), "theirs");
    }
}
