//! A habit is not rot: a section whose rows never held may be meant to be read in another way.

use std::collections::{BTreeMap, HashMap};

use super::stale::StaleEntry;
use crate::base::paths;
use crate::index::{Index, Section};
use crate::snapshot::Snapshot;

/// Fewer rows than this make no habit.
const MIN_ROWS: usize = 3;
/// How many of the paths that end with a name are tried as its place.
const MAX_NAMESAKES: usize = 64;

/// How a section's names are meant.
pub enum Habit {
    /// They start from a folder that the index does not name.
    From(String),
    /// Each is the end of a path, in whichever folder.
    Anywhere,
    /// They leave out the extension, as imports do.
    WithoutExtension(String),
}

impl Habit {
    pub fn holds(&self, snapshot: &Snapshot, name: &str) -> bool {
        let tree = &snapshot.tree;
        match self {
            Self::From(folder) => tree.exists(&paths::join(folder, name)),
            Self::Anywhere => tree.ending_with(&paths::normalise(name)).next().is_some(),
            Self::WithoutExtension(base) => {
                let path = paths::join(base, name);
                let siblings = tree.children(paths::parent(&path));
                siblings
                    .iter()
                    .any(|node| paths::stem(&node.name) == paths::name(&path))
            }
        }
    }

    /// The base and the path that a name means, if the habit gives it just one.
    pub fn candidate(&self, name: &str) -> Option<(String, String)> {
        let Self::From(folder) = self else {
            return None;
        };
        Some((folder.clone(), paths::join(folder, name)))
    }
}

/// Whether this many names that never held are most of a section.
pub fn is_habit(section: &Section, never_held: usize) -> bool {
    let names: usize = section.entries.iter().map(|entry| entry.names.len()).sum();
    never_held >= MIN_ROWS && never_held * 2 > names
}

/// For each section with a habit, by its position, the reading that makes most of its names hold.
pub fn readings(snapshot: &Snapshot, index: &Index, stale: &[StaleEntry]) -> HashMap<usize, Habit> {
    let mut habits = HashMap::new();
    for in_section in stale.chunk_by(|a, b| a.listed.section_index == b.listed.section_index) {
        let first = &in_section[0];
        let unknown = in_section.iter().filter(|entry| entry.is_unknown());
        let names: Vec<&str> = unknown
            .map(|entry| entry.listed.name(index).path.as_str())
            .collect();
        if !is_habit(first.listed.section(index), names.len()) {
            continue;
        }
        let makes_most_hold = |habit: &Habit| {
            let holding = names.iter().filter(|name| habit.holds(snapshot, name));
            holding.count() * 2 > names.len()
        };
        let others = [Habit::WithoutExtension(first.base.clone()), Habit::Anywhere];
        let mut tried = commonest_folder(snapshot, &names)
            .map(Habit::From)
            .into_iter()
            .chain(others);
        if let Some(habit) = tried.find(makes_most_hold) {
            habits.insert(first.listed.section_index, habit);
        }
    }
    habits
}

/// The folder from which most of the names exist.
fn commonest_folder(snapshot: &Snapshot, names: &[&str]) -> Option<String> {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for name in names {
        let tail = paths::normalise(name);
        for path in snapshot.tree.ending_with(&tail).take(MAX_NAMESAKES) {
            if let Some(folder) = path.strip_suffix(&tail) {
                *counts.entry(paths::normalise(folder)).or_default() += 1;
            }
        }
    }
    let (folder, _) = counts.into_iter().max_by_key(|(_, count)| *count)?;
    Some(folder)
}
