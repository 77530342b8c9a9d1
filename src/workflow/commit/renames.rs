//! Which new file each deleted file became, going by their content.

use std::collections::HashMap;

use crate::git::{self, Change, ChangeKind, Repo};
use crate::guard::Guard;

/// Every deleted file is compared with every new one, so more pairs would take too long.
const MAX_PAIRS: usize = 10_000;

/// Each renamed file's new path, by its old one.
pub type Renames = HashMap<String, String>;

pub fn find(repo: &Repo, changes: &[Change]) -> Renames {
    let deleted = paths_of_kind(changes, ChangeKind::Deleted);
    let added = paths_of_kind(changes, ChangeKind::Added);
    let mut renames = Renames::new();
    if added.is_empty() || deleted.len() * added.len() > MAX_PAIRS {
        return renames;
    }

    for old in deleted {
        if let Some(new) = most_alike(repo, old, &added) {
            renames.insert(old.to_owned(), new.to_owned());
        }
    }
    renames
}

pub fn paths_of_kind<'a>(
    changes: impl IntoIterator<Item = &'a Change>,
    kind: ChangeKind,
) -> Vec<&'a str> {
    changes
        .into_iter()
        .filter(|change| change.kind == kind)
        .map(|change| change.path.as_str())
        .collect()
}

/// The added file that is most like a deleted one, if it is alike enough to prove a rename.
fn most_alike<'a>(repo: &Repo, deleted: &str, added: &[&'a str]) -> Option<&'a str> {
    let old = repo.blob("HEAD", deleted)?;
    let mut scored = vec![];
    for &path in added {
        if let Some(new) = read_if_small(repo, path) {
            scored.push((git::similarity(&old, &new), path));
        }
    }
    let (similarity, path) = scored.into_iter().max()?;
    if similarity < git::RENAME_SIMILARITY {
        return None;
    }
    Some(path)
}

/// Reads raw bytes, to compare with git's blobs. `None` for a large or unreadable file.
fn read_if_small(repo: &Repo, path: &str) -> Option<Vec<u8>> {
    match Guard::around(&repo.root).optional_bytes(&repo.root.join(path)) {
        Ok(content) => content,
        Err(error) => {
            log::info!("{path} is not tried as a rename: {error}");
            None
        }
    }
}
