//! Tells a way of writing links from rot: a reading that makes most failing links hold is a habit.

use std::collections::HashMap;

use crate::base::inputs::Recorded;
use crate::base::paths;
use crate::markdown::SlugStyle;
use crate::snapshot::{File, Snapshot};

/// Fewer links than this are mistakes.
pub const MIN_HABIT: usize = 3;
/// How many documents of a folder are looked at.
const MAX_NEIGHBOURS: usize = 50;

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
pub(super) enum Habit {
    FromRoot,
    ByName,
    Slugs(SlugStyle),
}

/// For each link that fails, by its URL, whether the other reading makes it hold.
pub(super) type Tally = HashMap<String, bool>;

impl Habit {
    /// Whether a document has this habit, alone or with the documents beside it.
    pub(super) fn is_kept_by(
        self,
        snapshot: &Snapshot,
        file: &File,
        tally: impl Fn(&File) -> Tally,
    ) -> bool {
        self.decide(snapshot, &file.path, || tally(file))
            || self.decide(snapshot, file.folder(), || {
                let children = snapshot.tree.children(file.folder());
                children
                    .iter()
                    .filter(|node| node.is_plain_file() && paths::is_markdown(&node.name))
                    .take(MAX_NEIGHBOURS)
                    .filter_map(|node| snapshot.file(&paths::join(file.folder(), &node.name)).ok())
                    .flat_map(|neighbour| tally(&neighbour))
                    .collect()
            })
    }

    fn decide(self, snapshot: &Snapshot, place: &str, tally: impl Fn() -> Tally) -> bool {
        let key = (self, place.to_owned());
        if let Ok(known) = snapshot.links.habits.lock()
            && let Some(answer) = known.get(&key)
        {
            return *answer.get();
        }
        let answer = Recorded::of(|| {
            let tally = tally();
            let explained = tally.values().filter(|&&holds| holds).count();
            explained >= MIN_HABIT && explained * 2 > tally.len()
        });
        if let Ok(mut known) = snapshot.links.habits.lock() {
            known.insert(key, answer.clone());
        }
        answer.into_value()
    }
}
