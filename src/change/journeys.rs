//! Decides which of an interrupted change's moves can be taken back.
//!
//! Moves depend on each other: in a renumbering, each item takes the name of the next. If one item
//! must stay, so must the item whose name it holds, or that would be stranded under a temporary name.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::files::is_occupied;
use super::fingerprint::Fingerprints;
use super::step::Step;
use crate::base::platform::FileId;

/// The moves of one item.
struct Journey<'a> {
    /// The numbers of its steps. There is at least one.
    steps: Vec<usize>,
    /// The names that it had before, starting with its own.
    earlier: Vec<&'a Path>,
    /// Where the journal left it.
    current: &'a Path,
}

/// The verdict on the moves with which a list of steps ends.
pub struct LastMoves {
    /// The number of the first step that was judged.
    pub first: usize,
    /// The numbers of the steps that must not be taken back.
    pub staying: HashSet<usize>,
    /// The paths that the user should look at.
    pub left: Vec<PathBuf>,
}

impl LastMoves {
    pub fn judge(steps: &[Step], fingerprints: &Fingerprints) -> Self {
        let first = start_of_last_moves(steps);
        let journeys = journeys(steps, first);
        let origins: HashSet<&Path> = journeys.iter().map(|item| item.earlier[0]).collect();

        let mut verdict = Self {
            first,
            staying: HashSet::new(),
            left: vec![],
        };
        for journey in stuck(&journeys, fingerprints) {
            verdict.staying.extend(&journey.steps);
            let path = journey.path_to_report(&origins, fingerprints);
            verdict.left.extend(path.map(Path::to_owned));
        }
        verdict
    }
}

impl Journey<'_> {
    /// Whether the item is as the journal left it, and nothing foreign has taken one of its names.
    fn can_return(&self, currents: &HashSet<&Path>, fingerprints: &Fingerprints) -> bool {
        let is_taken = |path: &&Path| {
            !currents.contains(path) && is_occupied(path) && !differ_in_case(path, self.current)
        };
        fingerprints.is_at(self.steps[0], self.current) && !self.earlier.iter().any(is_taken)
    }

    /// `None` if the user has already put the item back.
    fn path_to_report(
        &self,
        origins: &HashSet<&Path>,
        fingerprints: &Fingerprints,
    ) -> Option<&Path> {
        let origin = self.earlier[0];
        if !is_occupied(self.current) {
            return (!is_occupied(origin)).then_some(origin);
        }
        let is_back = origins.contains(self.current)
            && fingerprints.is_at(self.steps[0], origin)
            && !fingerprints.is_at(self.steps[0], self.current);
        (!is_back).then_some(self.current)
    }
}

/// Whether two paths are one name, on a file system that ignores case.
fn differ_in_case(one: &Path, other: &Path) -> bool {
    let (Ok(file), Ok(other_file)) = (FileId::of_entry(one), FileId::of_entry(other)) else {
        return false;
    };
    file == other_file
        && one.to_string_lossy().to_lowercase() == other.to_string_lossy().to_lowercase()
}

/// Where the closing run of moves starts. It stops short of a move inside or around another, since
/// that can be judged only once the later one has been taken back.
fn start_of_last_moves(steps: &[Step]) -> usize {
    let mut paths = HashSet::new();
    let mut folders = HashSet::new();
    for (number, step) in steps.iter().enumerate().rev() {
        let Step::Move { from, to, .. } = step else {
            return number + 1;
        };
        let ends = [from.as_path(), to.as_path()];
        let above: Vec<&Path> = ends
            .iter()
            .flat_map(|end| end.ancestors().skip(1))
            .collect();
        let is_nested = ends.iter().any(|end| folders.contains(end))
            || above.iter().any(|folder| paths.contains(folder));
        if is_nested {
            return number + 1;
        }
        paths.extend(ends);
        folders.extend(above);
    }
    0
}

/// Follows each item through the moves from step `first` on.
fn journeys(steps: &[Step], first: usize) -> Vec<Journey<'_>> {
    let mut by_current: HashMap<&Path, Journey> = HashMap::new();
    for (number, step) in steps.iter().enumerate().skip(first) {
        let Step::Move { from, to, .. } = step else {
            continue;
        };
        let mut journey = by_current.remove(from.as_path()).unwrap_or(Journey {
            steps: vec![],
            earlier: vec![],
            current: from,
        });
        journey.steps.push(number);
        journey.earlier.push(from);
        journey.current = to;
        by_current.insert(to, journey);
    }
    by_current.into_values().collect()
}

/// The items that cannot return, and those whose names they hold.
fn stuck<'a>(journeys: &'a [Journey<'a>], fingerprints: &Fingerprints) -> Vec<&'a Journey<'a>> {
    let currents: HashSet<&Path> = journeys.iter().map(|journey| journey.current).collect();
    let mut stuck = vec![];
    let mut free_by_origin = HashMap::new();
    for journey in journeys {
        if journey.can_return(&currents, fingerprints) {
            free_by_origin.insert(journey.earlier[0], journey);
        } else {
            stuck.push(journey);
        }
    }

    let mut next = 0;
    while let Some(blocker) = stuck.get(next) {
        if is_occupied(blocker.current) {
            stuck.extend(free_by_origin.remove(blocker.current));
        }
        next += 1;
    }
    stuck
}
