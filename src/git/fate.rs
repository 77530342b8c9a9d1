//! Finds out whether a missing path was renamed, perhaps several times, or deleted.

use std::collections::HashMap;

use super::renames::Departure;
use super::{Commit, History, RENAME_SIMILARITY, Touch};

const MAX_RENAMES_IN_A_CHAIN: usize = 32;
/// How many of a folder's files are followed to learn where the folder went.
const MAX_FILES_FOLLOWED: usize = 40;
/// The position of a deletion that is not committed: after every commit.
const UNCOMMITTED: u32 = u32::MAX;

/// What became of a path. A `commit` of `None` means that the change is not committed yet.
#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    /// git never saw it.
    Unknown,
    Renamed {
        to: String,
        commit: Option<Commit>,
    },
    Deleted {
        commit: Option<Commit>,
        /// A similar file added in the same change, but not similar enough to prove a rename.
        resembles: Option<String>,
        /// False when git lacked the content to look for a rename.
        rename_ruled_out: bool,
    },
}

impl Fate {
    pub fn commit(&self) -> Option<&Commit> {
        match self {
            Self::Unknown => None,
            Self::Renamed { commit, .. } | Self::Deleted { commit, .. } => commit.as_ref(),
        }
    }

    fn is_surely_deleted(&self) -> bool {
        matches!(
            self,
            Self::Deleted {
                resembles: None,
                rename_ruled_out: true,
                ..
            }
        )
    }
}

impl History {
    /// The fate of an absent file or folder. `exists` tells whether a path is on disk.
    pub fn fate(&self, path: &str, exists: &dyn Fn(&str) -> bool) -> Fate {
        let tracer = Tracer {
            history: self,
            exists,
        };
        if self.touches(path).is_empty() {
            tracer.folder_fate(path)
        } else {
            tracer.file_fate(path)
        }
    }
}

/// Follows paths through the history to what is on disk.
struct Tracer<'a> {
    history: &'a History,
    exists: &'a dyn Fn(&str) -> bool,
}

/// One of the files that a folder held.
struct FileInFolder<'a> {
    /// Its path without the folder's, such as `/sub/file.md`.
    suffix: &'a str,
    fate: Fate,
}

/// A folder that files of the missing folder moved to, and how many of them did.
struct Destination<'a> {
    folder: &'a str,
    files: usize,
}

impl Tracer<'_> {
    fn exists(&self, path: &str) -> bool {
        (self.exists)(path)
    }

    fn file_fate(&self, path: &str) -> Fate {
        match self.last_departure(path) {
            Some(departure) => self.follow(departure, 0),
            None => Fate::Unknown,
        }
    }

    /// Follows a file through its chain of renames. `renames` is the number followed so far.
    fn follow(&self, departure: Departure, renames: usize) -> Fate {
        let commit = departure
            .touch
            .map(|touch| self.history.commit(touch).clone());
        let to = match departure.successor {
            Some(next)
                if next.similarity >= RENAME_SIMILARITY && renames < MAX_RENAMES_IN_A_CHAIN =>
            {
                next.path
            }
            unproven => {
                let similar_file = unproven.map(|successor| successor.path);
                return Fate::Deleted {
                    commit,
                    resembles: similar_file.filter(|path| self.exists(path)),
                    rename_ruled_out: departure.searched_all,
                };
            }
        };

        // The file may have left its new path too.
        let later_fate = departure
            .touch
            .and_then(|touch| self.departure_after(&to, touch))
            .map(|next| self.follow(next, renames + 1));
        match later_fate {
            Some(Fate::Renamed { to, .. }) => Fate::Renamed { to, commit },
            _ if self.exists(&to) => Fate::Renamed { to, commit },
            Some(deleted) => deleted,
            None => Fate::Deleted {
                commit,
                resembles: None,
                rename_ruled_out: false,
            },
        }
    }

    /// The last time that a file left `path`.
    fn last_departure(&self, path: &str) -> Option<Departure> {
        if let Some(departure) = self.departure_in_work_tree(path) {
            return Some(departure);
        }
        let touches = self.history.touches(path);
        match touches.iter().rfind(|touch| !touch.is_edit()) {
            Some(last) if last.is_deletion() => Some(self.history.committed_departure(path, *last)),
            _ => self.departure_in_merge(path),
        }
    }

    /// The first time that a file left `path` after the commit of `since`.
    fn departure_after(&self, path: &str, since: Touch) -> Option<Departure> {
        let touches = self.history.touches(path);
        let deletion = touches
            .iter()
            .find(|touch| touch.is_deletion() && touch.commit > since.commit);
        match deletion {
            Some(deletion) => Some(self.history.committed_departure(path, *deletion)),
            None => self
                .departure_in_work_tree(path)
                .or_else(|| self.departure_in_merge(path)),
        }
    }

    fn departure_in_merge(&self, path: &str) -> Option<Departure> {
        if self.exists(path) {
            return None;
        }
        self.history.merged_departure(path)
    }

    /// The file's uncommitted deletion or rename. git is asked only if HEAD may still have the file.
    fn departure_in_work_tree(&self, path: &str) -> Option<Departure> {
        let last_touch = self.history.touches(path).last()?;
        if last_touch.is_deletion() || self.exists(path) {
            return None;
        }
        self.history.uncommitted_departure(path)
    }

    /// A folder counts as renamed if most of the last files to leave it moved to one new folder.
    fn folder_fate(&self, folder: &str) -> Fate {
        let Some(emptied_at) = self.emptied_at(folder) else {
            return Fate::Unknown;
        };
        let files = self.files_deleted_at(folder, emptied_at);
        let Some(known) = files.iter().find(|file| file.fate != Fate::Unknown) else {
            return Fate::Unknown;
        };
        let commit = known.fate.commit().cloned();

        let destination = commonest_destination(&files);
        // Files that joined a folder which was already there were merged into it. That is no rename.
        if let Some(destination) = &destination
            && destination.files * 2 > files.len()
            && self.is_new_folder(destination.folder, emptied_at)
        {
            let to = destination.folder.to_owned();
            return Fate::Renamed { to, commit };
        }
        Fate::Deleted {
            commit,
            resembles: destination.map(|destination| destination.folder.to_owned()),
            rename_ruled_out: files.iter().all(|file| file.fate.is_surely_deleted()),
        }
    }

    /// The position in the history where a folder's last file left it.
    fn emptied_at(&self, folder: &str) -> Option<u32> {
        let last_touches = || {
            self.history
                .files_under(folder)
                .filter_map(|(_, touches)| touches.last())
        };
        let Some(last_deletion) = last_touches()
            .filter(|touch| touch.is_deletion())
            .max_by_key(|touch| touch.commit)
        else {
            return last_touches().next().map(|_| UNCOMMITTED);
        };
        // A file that a branch edited after it was deleted, or that a merge dropped, only seems to have stayed.
        let deleted = self.history.commit(*last_deletion).time;
        let stayed_longer = |file: &FileInFolder| {
            file.fate != Fate::Unknown
                && file
                    .fate
                    .commit()
                    .is_none_or(|commit| commit.time > deleted)
        };
        if self
            .files_deleted_at(folder, UNCOMMITTED)
            .iter()
            .any(stayed_longer)
        {
            return Some(UNCOMMITTED);
        }
        Some(last_deletion.commit)
    }

    /// A sample of the files that left a folder at this position in the history.
    fn files_deleted_at(&self, folder: &str, position: u32) -> Vec<FileInFolder<'_>> {
        self.history
            .files_under(folder)
            .filter(|(_, touches)| deleted_at(touches) == position)
            .take(MAX_FILES_FOLLOWED)
            .map(|(path, _)| FileInFolder {
                suffix: &path[folder.len()..],
                fate: self.file_fate(path),
            })
            .collect()
    }

    /// Whether a folder held no file before this position in the history.
    fn is_new_folder(&self, folder: &str, position: u32) -> bool {
        self.history
            .files_under(folder)
            .all(|(_, touches)| touches[0].commit >= position)
    }
}

/// The position in the history where a file that is gone was deleted.
fn deleted_at(touches: &[Touch]) -> u32 {
    match touches.last() {
        Some(last) if last.is_deletion() => last.commit,
        _ => UNCOMMITTED,
    }
}

/// The folder that most files moved to. Only a file that kept its relative path counts, as when
/// `old/sub/a.md` became `new/sub/a.md`.
fn commonest_destination<'a>(files: &'a [FileInFolder]) -> Option<Destination<'a>> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for file in files {
        if let Fate::Renamed { to, .. } = &file.fate
            && let Some(folder) = to.strip_suffix(file.suffix)
        {
            *counts.entry(folder).or_default() += 1;
        }
    }
    counts
        .into_iter()
        .map(|(folder, files)| Destination { folder, files })
        .max_by_key(|destination| (destination.files, destination.folder))
}
