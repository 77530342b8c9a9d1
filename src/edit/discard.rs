//! Discarding changes that are not staged. It is a plan like any other, so it can be undone.

use std::path::Path;
use std::{fs, io};

use crate::base::error::{At, Error, Result, refuse};
use crate::base::platform;
use crate::change::{Plan, Prepared};
use crate::git::{Change, ChangeKind, Hunk, Repo};

const EXECUTABLE_MODE: &str = "100755";
const SYMLINK_MODE: &str = "120000";
const SUBMODULE_MODE: &str = "160000";

/// To git, an empty revision (`:path`) means the staging area.
const STAGING_AREA: &str = "";

/// Restores a file from the staging area. An untracked file goes to the trash.
pub fn discard(repo: &Repo, change: &Change) -> Result<Plan> {
    let path = repo.root.join(&change.path);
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
    plan.adopt(staged, path);
    Ok(plan)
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
    let path = repo.root.join(&change.path);
    let content = fs::read(&path).at("read", &path)?;
    let (before, rest) = content.split_at(hunk_offset(&content, hunk));

    let restored = if let Some(after) = rest.strip_prefix(hunk.new.as_slice()) {
        [before, &hunk.old, after].concat()
    } else if let Some(after) = rest.strip_prefix(with_crlf(&hunk.new).as_slice()) {
        // Where git converts line ends, its diff has LF and the file has CRLF.
        [before, &with_crlf(&hunk.old), after].concat()
    } else {
        return Err(Error::Stale(path));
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
    let lines = content.split_inclusive(|byte| *byte == b'\n');
    lines.take(lines_above).map(<[u8]>::len).sum()
}

fn with_crlf(text: &[u8]) -> Vec<u8> {
    let lines: Vec<&[u8]> = text.split(|byte| *byte == b'\n').collect();
    lines.join(b"\r\n".as_slice())
}
