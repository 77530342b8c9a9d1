//! What became of a path that is gone: renamed, perhaps several times, or deleted.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Change, ChangeKind, Commit, History, Touch, program};
use crate::base::paths;

/// git's own threshold for a rename, in percent of shared content.
pub const PROVEN: u8 = 50;
/// Below this, two files are unrelated. Between the two, a person should look.
const PLAUSIBLE: u8 = 25;
const MAX_RENAMES_IN_A_CHAIN: usize = 32;
const MAX_UNCOMMITTED_CANDIDATES: usize = 2000;
const MAX_COMPARED_BYTES: u64 = 1 << 20;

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

/// The renames of one commit: each old path's new one, and their likeness.
#[derive(Clone, Default, Deserialize, Serialize)]
pub(super) struct Renames {
    pairs: HashMap<String, (String, u8)>,
    pub complete: bool,
}

/// The step in which a file left its path.
struct Departure {
    /// `None` in the work tree.
    touch: Option<Touch>,
    successor: Option<(String, u8)>,
    complete: bool,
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

    fn committed_departure(&self, path: &str, touch: Touch) -> Departure {
        let id = &self.commit(touch).id;
        let slot = self
            .renames
            .lock()
            .map(|mut known| known.entry(id.clone()).or_default().clone())
            .unwrap_or_default();
        let renames = slot.get_or_init(|| self.find_renames(touch));
        Departure {
            touch: Some(touch),
            successor: renames.pairs.get(path).cloned(),
            complete: renames.complete,
        }
    }

    fn find_renames(&self, touch: Touch) -> Renames {
        let added_then = |other: &Touch| other.commit == touch.commit && other.status == b'A';
        if !self
            .files_under("")
            .any(|(_, touches)| touches.iter().any(added_then))
        {
            return Renames {
                pairs: HashMap::new(),
                complete: true,
            };
        }
        let diff = |likeness: u8| {
            let options = [
                "diff-tree",
                "-r",
                "-z",
                "--no-commit-id",
                "--diff-filter=R",
                "-l0",
            ];
            self.repo.read(
                options
                    .into_iter()
                    .chain([&*format!("-M{likeness}%"), &self.commit(touch).id]),
            )
        };
        // Identical content is paired by ID alone, which works where a partial clone lacks the files.
        let (output, complete) = diff(PLAUSIBLE).map_or_else(
            |_| (diff(100).unwrap_or_default(), false),
            |all| (all, true),
        );
        let fields: Vec<_> = program::fields(&output).collect();
        let pair = |entry: &[std::borrow::Cow<str>]| {
            let likeness: u8 = entry[0].rsplit_once(" R")?.1.parse().ok()?;
            // Every empty file is identical to every other, which proves nothing.
            let empty = [" e69de29bb2d1d643", " 473a0f4c3be8a936"]
                .iter()
                .any(|id| entry[0].contains(id));
            Some((
                entry[1].to_string(),
                (
                    entry[2].to_string(),
                    if empty { PLAUSIBLE } else { likeness },
                ),
            ))
        };
        Renames {
            pairs: fields.chunks_exact(3).filter_map(pair).collect(),
            complete,
        }
    }

    fn uncommitted_departure(&self, path: &str) -> Option<Departure> {
        let changes = self
            .uncommitted
            .get_or_init(|| self.repo.changes(&[]).unwrap_or_default());
        changes
            .iter()
            .find(|change| change.path == path && change.kind == ChangeKind::Deleted)?;
        let arrivals: Vec<&Change> = changes
            .iter()
            .filter(|change| change.kind == ChangeKind::Added)
            .collect();
        if arrivals.is_empty() {
            return Some(Departure {
                touch: None,
                successor: None,
                complete: true,
            });
        }
        let Some(old) = self
            .repo
            .blob("HEAD", path)
            .filter(|_| arrivals.len() <= MAX_UNCOMMITTED_CANDIDATES)
        else {
            return Some(Departure {
                touch: None,
                successor: None,
                complete: false,
            });
        };
        let limit = MAX_COMPARED_BYTES.max(old.len() as u64);
        let score = |arrival: &&Change| {
            let file = self.repo.root.join(&arrival.path);
            file.metadata()
                .ok()
                .filter(|file| file.is_file() && file.len() <= limit)?;
            let same_name = paths::name(&arrival.path) == paths::name(path);
            Some((
                likeness(&old, &std::fs::read(file).ok()?),
                same_name,
                arrival.path.clone(),
            ))
        };
        let mut scored: Vec<_> = arrivals
            .iter()
            .filter_map(score)
            .filter(|(score, ..)| *score >= PLAUSIBLE)
            .collect();
        scored.sort();
        let successor = scored.pop().map(|(best, same_name, to)| {
            let tied = scored
                .last()
                .is_some_and(|next| (next.0, next.1) == (best, same_name));
            (to, if tied { PLAUSIBLE } else { best })
        });
        Some(Departure {
            touch: None,
            successor,
            complete: true,
        })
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

/// The share of the larger content that is in lines common to both, in percent.
pub fn likeness(old: &[u8], new: &[u8]) -> u8 {
    if old == new {
        return if old.is_empty() { PLAUSIBLE } else { 100 };
    }
    fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        bytes.split_inclusive(|&byte| byte == b'\n')
    }
    let mut unmatched: HashMap<&[u8], usize> = HashMap::new();
    lines(old).for_each(|line| *unmatched.entry(line.trim_ascii_end()).or_default() += 1);
    let is_shared = |line: &&[u8]| {
        unmatched
            .get_mut(line.trim_ascii_end())
            .filter(|left| **left > 0)
            .map(|left| *left -= 1)
            .is_some()
    };
    let shared: usize = lines(new).filter(is_shared).map(<[u8]>::len).sum();
    (shared * 100 / old.len().max(new.len())).min(99) as u8
}
