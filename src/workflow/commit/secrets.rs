//! Whether a change would put a secret into a commit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::base::disk_paths::DiskPath;
use crate::classify::secrets::{holds_secret, is_secret};
use crate::git::{Change, ChangeKind, InProgress, Repo};

/// A large file is read in parts of this size.
const PART_BYTES: u64 = 4 * 1024 * 1024;
/// Parts overlap by this much, so that no key is cut in two.
const OVERLAP_BYTES: usize = 2048;

/// Whether the file is a secret by its name, by its content or through a link. What is staged
/// counts too, since the secret may have been taken out of the file only afterwards.
pub fn adds_secret(repo: &Repo, change: &Change) -> bool {
    if change.staged
        && change.unstaged
        && let Some(staged) = repo.blob("", &change.path)
        && (is_secret(&change.path) || holds_secret(&staged))
    {
        return true;
    }
    if change.kind == ChangeKind::Deleted {
        return false;
    }

    let path = repo.root.join(&change.exact_path);
    // A submodule is committed as an ID.
    if path.is_dir() {
        return false;
    }
    if is_secret(&change.path) {
        return true;
    }
    leads_to_secret(&path).unwrap_or_else(|error| {
        log::info!("{} is judged by its name alone: {error}", path.display());
        false
    })
}

/// Whether the user staged a new secret during a merge or a rebase. One that either side brings is
/// in the history already.
pub fn stages_own_secret(repo: &Repo, change: &Change, in_progress: InProgress) -> bool {
    let other_side = match in_progress {
        InProgress::Merge => "MERGE_HEAD",
        InProgress::Rebase => "REBASE_HEAD",
    };
    let had_secret = |revision: &str| {
        let blob = repo.blob(revision, &change.path);
        blob.is_some_and(|blob| is_secret(&change.path) || holds_secret(&blob))
    };
    adds_secret(repo, change) && !had_secret(other_side) && !had_secret("HEAD")
}

fn leads_to_secret(path: &Path) -> io::Result<bool> {
    let target = path.canonical()?;
    if is_secret(&target.with_slashes()) {
        return Ok(true);
    }
    if !target.is_file() {
        return Ok(false);
    }

    let mut file = File::open(target)?;
    let mut part = vec![];
    while (&mut file).take(PART_BYTES).read_to_end(&mut part)? > 0 {
        if holds_secret(&part) {
            return Ok(true);
        }
        part.drain(..part.len().saturating_sub(OVERLAP_BYTES));
    }
    Ok(false)
}
