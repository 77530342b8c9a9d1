//! What became of a path that is gone: renamed, perhaps several times, or deleted.

use std::collections::HashMap;

use super::renames::Departure;
use super::{Commit, History, PROVEN, Touch};

const MAX_RENAMES_IN_A_CHAIN: usize = 32;

/// A `commit` of `None` means that the change is not committed yet.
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
        /// A file that arrived with the deletion and is too unlike it to prove a rename.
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
}

impl History {
    /// The fate of an absent file or folder. `exists` says what is on disk now.
    pub fn fate(&self, path: &str, exists: &dyn Fn(&str) -> bool) -> Fate {
        match self.touches(path) {
            [] => self.folder_fate(path, exists),
            _ => self.follow(path, None, exists, 0),
        }
    }

    fn follow(
        &self,
        path: &str,
        since: Option<Touch>,
        exists: &dyn Fn(&str) -> bool,
        hops: usize,
    ) -> Fate {
        let Some(left) = self.departure(path, since, exists) else {
            return Fate::Unknown;
        };
        let commit = left.touch.map(|touch| self.commit(touch).clone());
        match left.successor {
            Some((to, PROVEN..)) if hops < MAX_RENAMES_IN_A_CHAIN => {
                match left.touch.map_or(Fate::Unknown, |touch| {
                    self.follow(&to, Some(touch), exists, hops + 1)
                }) {
                    Fate::Renamed { to, .. } => Fate::Renamed { to, commit },
                    _ if exists(&to) => Fate::Renamed { to, commit },
                    Fate::Unknown => Fate::Deleted {
                        commit,
                        resembles: None,
                        rename_ruled_out: false,
                    },
                    deleted => deleted,
                }
            }
            successor => {
                let resembles = successor.map(|(to, _)| to).filter(|to| exists(to));
                Fate::Deleted {
                    commit,
                    resembles,
                    rename_ruled_out: left.complete,
                }
            }
        }
    }

    /// The last time a file left `path`, or with `since` the first time after that.
    fn departure(
        &self,
        path: &str,
        since: Option<Touch>,
        exists: &dyn Fn(&str) -> bool,
    ) -> Option<Departure> {
        let touches = self.touches(path);
        let mut deletions = touches.iter().copied().filter(|touch| touch.status == b'D');
        let maybe_in_head = touches.last().is_some_and(|last| last.status != b'D');
        let uncommitted = || {
            (maybe_in_head && !exists(path))
                .then(|| self.uncommitted_departure(path))
                .flatten()
        };
        match since {
            Some(since) => {
                let next = deletions.find(|touch| touch.commit > since.commit);
                next.map(|touch| self.committed_departure(path, touch))
                    .or_else(uncommitted)
            }
            None => uncommitted().or_else(|| {
                deletions
                    .next_back()
                    .map(|touch| self.committed_departure(path, touch))
            }),
        }
    }

    /// A folder went where most of the files that left it last went.
    fn folder_fate(&self, folder: &str, exists: &dyn Fn(&str) -> bool) -> Fate {
        const SAMPLE: usize = 40;
        let left_at = |touches: &[Touch]| {
            touches
                .last()
                .filter(|last| last.status == b'D')
                .map_or(u32::MAX, |last| last.commit)
        };
        let Some(last) = self
            .files_under(folder)
            .map(|(_, touches)| left_at(touches))
            .max()
        else {
            return Fate::Unknown;
        };
        let files = self
            .files_under(folder)
            .filter(|(_, touches)| left_at(touches) == last)
            .take(SAMPLE);
        let fates: Vec<_> = files
            .map(|(file, _)| (file, self.follow(file, None, exists, 0)))
            .collect();
        let Some((_, known)) = fates.iter().find(|(_, fate)| *fate != Fate::Unknown) else {
            return Fate::Unknown;
        };
        let commit = known.commit().cloned();
        let mut votes: HashMap<&str, usize> = HashMap::new();
        for (file, fate) in &fates {
            if let Fate::Renamed { to, .. } = fate
                && let Some(new_folder) = to.strip_suffix(&file[folder.len()..])
            {
                *votes.entry(new_folder).or_default() += 1;
            }
        }
        let winner = votes.into_iter().max_by_key(|(to, votes)| (*votes, *to));
        // Files that joined a folder which was already there were merged into it, not renamed with theirs.
        let is_new = |to: &str| {
            self.files_under(to)
                .all(|(_, touches)| touches[0].commit >= last)
        };
        if let Some((to, _)) = winner.filter(|(to, votes)| votes * 2 > fates.len() && is_new(to)) {
            return Fate::Renamed {
                to: to.to_owned(),
                commit,
            };
        }
        let gone = |fate: &Fate| {
            matches!(
                fate,
                Fate::Deleted {
                    resembles: None,
                    rename_ruled_out: true,
                    ..
                }
            )
        };
        let rename_ruled_out = fates.iter().all(|(_, fate)| gone(fate));
        Fate::Deleted {
            commit,
            resembles: winner.map(|(to, _)| to.to_owned()),
            rename_ruled_out,
        }
    }
}
