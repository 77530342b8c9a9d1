//! The versions of a file, oldest first, under each name that it has had.

use std::cmp::Reverse;

use super::{ChangeKind, History, RENAME_SIMILARITY, Touch, similarity};
use crate::base::error::Result;
use crate::base::paths;

const MAX_NAMES: usize = 16;
/// How many of the files that a commit deleted are compared with one that it added.
const MAX_COMPARED: usize = 12;

/// A file as one commit left it.
#[derive(Clone)]
pub struct Version {
    /// The commit's position in the history.
    pub position: u32,
    pub path: String,
}

impl History {
    /// Empty for a file that has never been committed, under any name.
    pub fn versions(&self, path: &str) -> Result<Vec<Version>> {
        let mut newest_first = vec![];
        let mut name = self.name_in_head(path);
        let mut before = u32::MAX;
        for _ in 0..MAX_NAMES {
            let Some(path) = name else {
                break;
            };
            let earlier = self.touches(&path).iter().rev();
            let life: Vec<_> = earlier
                .skip_while(|touch| touch.commit >= before)
                .take_while(|touch| !touch.is_deletion())
                .collect();
            let Some(first) = life.last() else {
                break;
            };
            before = first.commit;
            name = self.name_before(&path, before)?;
            newest_first.extend(life.iter().map(|touch| Version {
                position: touch.commit,
                path: path.clone(),
            }));
        }
        newest_first.reverse();
        Ok(newest_first)
    }

    /// The file's own path, unless it has been renamed since the last commit.
    fn name_in_head(&self, path: &str) -> Option<String> {
        let last_touch = self.touches(path).last();
        if last_touch.is_some_and(|touch| !touch.is_deletion()) {
            return Some(path.to_owned());
        }
        let deleted = self.uncommitted(ChangeKind::Deleted);
        let old_path = likeliest(deleted, path).into_iter().find(|old_path| {
            let departure = self.uncommitted_departure(old_path);
            let successor = departure.and_then(|departure| departure.successor);
            successor.is_some_and(|next| next.path == path && next.similarity >= RENAME_SIMILARITY)
        })?;
        Some(old_path.to_owned())
    }

    /// The file that the commit at `position` renamed or copied to `path`. Only a few files are compared,
    /// since git's own search reads all that a commit added, which takes seconds for a large one.
    fn name_before(&self, path: &str, position: u32) -> Result<Option<String>> {
        let id = &self.commit_at(position).id;
        self.remember(("name before", id, path), || {
            let mut candidates = likeliest(self.deleted_by(position), path);
            // A CLAUDE.md often stays behind as a link to the AGENTS.md that took its text.
            candidates.extend(likeliest(self.edited_beside(path, position), path));
            if candidates.is_empty() {
                return Ok(None);
            }
            let added = self.objects.file(id, path)?.unwrap_or_default();
            for old_path in candidates {
                if let Some(deleted) = self.objects.file(&format!("{id}^"), old_path)?
                    && similarity(&deleted, &added) >= RENAME_SIMILARITY
                {
                    return Ok(Some(old_path.to_owned()));
                }
            }
            Ok(None)
        })
    }

    /// The files in the same folder as `path` that the commit at `position` changed.
    fn edited_beside(&self, path: &str, position: u32) -> impl Iterator<Item = &str> {
        let folder = paths::parent(path);
        let is_edit = move |touch: &Touch| {
            touch.commit == position && !touch.is_addition() && !touch.is_deletion()
        };
        self.files_under(folder)
            .filter(move |(other, touches)| {
                paths::parent(other) == folder && touches.iter().any(is_edit)
            })
            .map(|(other, _)| other)
    }
}

/// The deleted files of the same type as `path`, with those whose paths are most like it first.
fn likeliest<'a>(deleted: impl Iterator<Item = &'a str>, path: &str) -> Vec<&'a str> {
    let is_same_type = |old_path: &&str| {
        paths::extension(old_path) == paths::extension(path)
            || (paths::is_markdown(old_path) && paths::is_markdown(path))
    };
    let mut candidates: Vec<&str> = deleted.filter(is_same_type).collect();
    candidates.sort_by_cached_key(|old_path| {
        let same_end = shared(old_path.bytes().rev(), path.bytes().rev());
        Reverse(same_end + shared(old_path.bytes(), path.bytes()))
    });
    candidates.truncate(MAX_COMPARED);
    candidates
}

fn shared(a: impl Iterator<Item = u8>, b: impl Iterator<Item = u8>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}
