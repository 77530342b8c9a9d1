//! Discarding changes that are not staged. It is a plan like any other, so it can be undone.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::base::error::{At, Error, Result, refuse};
use crate::base::platform;
use crate::change::{Plan, Prepared};
use crate::git::{Change, ChangeKind, Hunk, Repo, line_ends};

const EXECUTABLE_MODE: &str = "100755";
const SYMLINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";

/// To git, an empty revision (`:path`) means the staging area.
const STAGING_AREA: &str = "";

/// Restores a file from the staging area. An untracked file goes to the trash.
pub fn discard(repo: &Repo, change: &Change) -> Result<Plan> {
    let path = undoable_path(repo, change)?;
    let mut plan = Plan::new(format!("Discard the changes to {}", change.path));
    if change.untracked {
        plan.trash(path);
        return Ok(plan);
    }

    let mode = repo.staged_entry(&change.path).unwrap_or_default().mode;
    if mode == SUBMODULE_MODE {
        refuse!(
            "{} is a submodule, which only git can put back",
            change.path
        );
    }
    if change.kind == ChangeKind::Conflicted {
        refuse!(
            "{} is in conflict, which only git can put back",
            change.path
        );
    }
    let Some(content) = repo.checked_out(STAGING_AREA, &change.path) else {
        refuse!("git has no earlier content for {}", change.path);
    };

    // The file is replaced whole, so that its mode comes back too, and undo returns the very file that was there.
    let staged = Prepared::new()?;
    write_replacement(&staged.path(), &path, &content, &mode).at("write", &staged.path())?;
    if path.symlink_metadata().is_ok() {
        plan.trash(path.clone());
    }
    let had_crlf =
        mode != SYMLINK_MODE && fs::read(&path).is_ok_and(|old| line_ends::has_crlf(&old));
    plan.adopt(staged, path);
    let may_be_converted = had_crlf || line_ends::has_crlf(&content);
    if may_be_converted && !content.is_empty() {
        plan.stage(repo.staging_to_refresh(&change.path));
    }
    Ok(plan)
}

/// The changed file on disk. The undo journal holds only paths that are UTF-8.
fn undoable_path(repo: &Repo, change: &Change) -> Result<PathBuf> {
    if change.exact_path.to_str().is_none() {
        refuse!(
            "the name of {} is not UTF-8, so undo could not bring it back; discard it with git",
            change.path
        );
    }
    Ok(repo.root.join(&change.exact_path))
}

/// Creates at `path` the file or link that will replace `replaced`. `mode` is a git file mode.
fn write_replacement(path: &Path, replaced: &Path, content: &[u8], mode: &str) -> io::Result<()> {
    if mode == SYMLINK_MODE {
        let target = String::from_utf8_lossy(content).into_owned();
        return platform::symlink(Path::new(&target), path);
    }
    fs::write(path, content)?;
    platform::set_mode_like(path, replaced, mode == EXECUTABLE_MODE)
}

/// Reverts one hunk in the working tree. Fails as stale if the file no longer matches the hunk.
pub fn discard_hunk(repo: &Repo, change: &Change, hunk: &Hunk) -> Result<Plan> {
    let path = undoable_path(repo, change)?;
    let content = fs::read(&path).at("read", &path)?;
    let (before, rest) = content.split_at(hunk_offset(&content, hunk));

    let (current, after) = rest.split_at(length_of_lines(rest, lines(&hunk.new).count()));

    // Where git converts line ends, its diff has LF whatever the file has.
    let is_converted = current != hunk.new;
    if is_converted && line_ends::with_lf(current) != hunk.new {
        return Err(Error::Stale(path));
    }
    let restored = if is_converted {
        [before, &with_ends_of(current, &hunk.old), after].concat()
    } else {
        [before, &hunk.old, after].concat()
    };

    let mut plan = Plan::new(format!("Discard a hunk of {}", change.path));
    plan.write(path, Some(content), restored);
    Ok(plan)
}

/// The byte at which a hunk's new lines start.
fn hunk_offset(content: &[u8], hunk: &Hunk) -> usize {
    let new_start = hunk.new_start;
    // For a hunk that only deletes, `new_start` is the line before the deletion.
    let lines_above = if hunk.new.is_empty() {
        new_start
    } else {
        new_start.saturating_sub(1)
    };
    length_of_lines(content, lines_above)
}

/// The bytes in the first `count` lines.
fn length_of_lines(content: &[u8], count: usize) -> usize {
    lines(content).take(count).map(<[u8]>::len).sum()
}

/// `old` with CRLF, except in the lines that `current` has with LF.
fn with_ends_of(current: &[u8], old: &[u8]) -> Vec<u8> {
    let current: HashSet<&[u8]> = lines(current).collect();
    let mut restored = vec![];
    for line in lines(old) {
        let with_crlf = line_ends::with_crlf(line);
        if current.contains(line) && !current.contains(with_crlf.as_slice()) {
            restored.extend(line);
        } else {
            restored.extend(with_crlf);
        }
    }
    restored
}

fn lines(content: &[u8]) -> impl Iterator<Item = &[u8]> {
    content.split_inclusive(|byte| *byte == b'\n')
}
