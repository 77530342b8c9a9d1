//! Commits and the paths that they changed, packed so that a long history loads from its cache at once.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::{Commit, Touch};

/// The order of these fields is the cache's format.
#[derive(Default, Deserialize, Serialize)]
pub(super) struct Timeline {
    /// These four have an item for each commit, oldest first.
    ids: Strings,
    times: Vec<i64>,
    authors: Strings,
    subjects: Strings,
    /// Sorted.
    paths: Strings,
    /// The changes of one path after another, each oldest first.
    touches: Vec<Touch>,
    /// Where each path's changes end.
    touch_ends: Vec<usize>,
    /// A slot for each commit, filled when it is first asked for.
    #[serde(skip)]
    unpacked: OnceLock<Vec<OnceLock<Box<Commit>>>>,
}

/// Many strings in one allocation.
#[derive(Default, Deserialize, Serialize)]
struct Strings {
    text: String,
    ends: Vec<usize>,
}

impl Timeline {
    pub fn commit_count(&self) -> usize {
        self.times.len()
    }

    pub fn path_count(&self) -> usize {
        self.paths.ends.len()
    }

    pub fn commit(&self, position: usize) -> &Commit {
        let empty_slots = || vec![OnceLock::new(); self.commit_count()];
        self.unpacked.get_or_init(empty_slots)[position].get_or_init(|| {
            Box::new(Commit {
                id: self.ids.get(position).to_owned(),
                time: self.times[position],
                author: self.authors.get(position).to_owned(),
                subject: self.subjects.get(position).to_owned(),
            })
        })
    }

    pub fn position_of(&self, commit_id: &str) -> Option<usize> {
        (0..self.commit_count()).rfind(|position| self.ids.get(*position) == commit_id)
    }

    /// Each path that does not sort before `start`, in order, with its changes.
    pub fn files_from(&self, start: &str) -> impl Iterator<Item = (&str, &[Touch])> + use<'_> {
        let positions = self.paths.first_from(start)..self.path_count();
        positions.map(|at| {
            (
                self.paths.get(at),
                &self.touches[range(&self.touch_ends, at)],
            )
        })
    }

    /// Adds later commits, oldest first, and what they changed.
    pub fn extend(
        &mut self,
        commits: impl Iterator<Item = Commit>,
        changes: impl Iterator<Item = (String, Vec<Touch>)>,
    ) {
        for commit in commits {
            self.ids.push(&commit.id);
            self.times.push(commit.time);
            self.authors.push(&commit.author);
            self.subjects.push(&commit.subject);
        }
        self.unpacked = OnceLock::new();

        let mut by_path: BTreeMap<String, Vec<Touch>> = self
            .files_from("")
            .map(|(path, touches)| (path.to_owned(), touches.to_vec()))
            .collect();
        for (path, touches) in changes {
            by_path.entry(path).or_default().extend(touches);
        }
        self.paths = Strings::default();
        self.touches.clear();
        self.touch_ends.clear();
        for (path, touches) in by_path {
            self.paths.push(&path);
            self.touches.extend(touches);
            self.touch_ends.push(self.touches.len());
        }
    }
}

impl Strings {
    fn get(&self, position: usize) -> &str {
        &self.text[range(&self.ends, position)]
    }

    fn push(&mut self, item: &str) {
        self.text.push_str(item);
        self.ends.push(self.text.len());
    }

    /// Among sorted strings, the position of the first that does not sort before `start`.
    fn first_from(&self, start: &str) -> usize {
        let mut candidates = 0..self.ends.len();
        while !candidates.is_empty() {
            let middle = candidates.start.midpoint(candidates.end);
            if self.get(middle) < start {
                candidates.start = middle + 1;
            } else {
                candidates.end = middle;
            }
        }
        candidates.start
    }
}

/// An item starts where the one before it ends.
fn range(ends: &[usize], position: usize) -> Range<usize> {
    let start = position.checked_sub(1).map_or(0, |before| ends[before]);
    start..ends[position]
}
