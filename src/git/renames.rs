//! Where a file went when it left its path, in one commit or in the work tree.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::compare::{PLAUSIBLE, likeness};
use super::{Change, ChangeKind, History, Touch, program};
use crate::base::paths;

const MAX_UNCOMMITTED_CANDIDATES: usize = 2000;

const MAX_COMPARED_BYTES: u64 = 1 << 20;

/// The renames of one commit: each old path's new one, and their likeness.
#[derive(Clone, Default, Deserialize, Serialize)]
pub(super) struct Renames {
    pairs: HashMap<String, (String, u8)>,
    pub complete: bool,
}

/// The step in which a file left its path.
pub(super) struct Departure {
    /// `None` in the work tree.
    pub(super) touch: Option<Touch>,
    pub(super) successor: Option<(String, u8)>,
    pub(super) complete: bool,
}

impl History {
    pub(super) fn committed_departure(&self, path: &str, touch: Touch) -> Departure {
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

    pub(super) fn uncommitted_departure(&self, path: &str) -> Option<Departure> {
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
}
