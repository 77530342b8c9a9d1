//! Finds a project's changes again after its folder is renamed or moved.
//!
//! A journal is named after its project's path, so the entries stay behind under the old name.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Writer;
use super::journal::{Entry, Journal, JournaledChange, State, read_json, write_json};
use super::origin::{FolderIdentity, Origin};
use super::step::Step;
use crate::base::error::{At, Result};

/// The fields in which a step names a place on disk. A link's target is content, and stays.
const PATH_FIELDS: [&str; 4] = ["path", "from", "to", "repo"];

/// Something that was deleted from a project whose folder is gone.
pub struct StrandedItem {
    /// Where it was.
    pub path: PathBuf,
    /// Where it is in the trash.
    pub kept: PathBuf,
}

impl Writer {
    /// Brings in the changes that were made while the project's folder had another path.
    pub fn follow_moved_project(&self) -> Result<()> {
        let Some(identity) = FolderIdentity::of(&self.project) else {
            return Ok(());
        };
        for journal in Journal::all(&self.state_dir) {
            if journal != self.journal {
                self.take_over(&journal, identity)?;
            }
        }
        for change in readable_changes(&self.journal) {
            self.update_paths(&change.entry, identity)?;
        }
        Ok(())
    }

    /// Moves this folder's entries from another journal into its own, in the order of their times.
    fn take_over(&self, other: &Journal, identity: FolderIdentity) -> Result<()> {
        let mut newer: Option<u64> = None;
        for (change, origin) in self.own_changes_in(other, identity) {
            let next = self.first_change_since(change.summary.time);
            let number = newer.map_or(next, |newer| newer.min(next));
            // As after any new change, what was undone before it cannot be redone.
            let is_followed = newer.is_none() && number < self.journal.next_number();
            if is_followed && change.summary.state == State::Undone {
                change.entry.set_state(State::Final)?;
            } else {
                newer = Some(number);
            }

            origin.save(&change.entry)?;
            let place = self.journal.make_room_at(number)?;
            fs::rename(&change.entry.folder, &place.folder).at("move", &change.entry.folder)?;
        }
        Ok(())
    }

    /// Newest first. An entry without an origin is taken to share that of the entry after it.
    fn own_changes_in(
        &self,
        other: &Journal,
        identity: FolderIdentity,
    ) -> Vec<(JournaledChange, Origin)> {
        let mut own = vec![];
        let mut last_with_origin = None;
        for change in readable_changes(other) {
            let mut origin = Origin::of(&change.entry);
            match (&origin, &last_with_origin) {
                (Some(_), _) => last_with_origin = Some(change.entry.clone()),
                (None, Some(later)) => origin = Origin::of(later),
                (None, None) => {}
            }
            // A folder that is mounted twice has not moved.
            if let Some(origin) = origin
                && origin.identity == Some(identity)
                && FolderIdentity::of(&origin.project) != Some(identity)
            {
                own.push((change, origin));
            }
        }
        own
    }

    /// The number of the first entry that is not older than `time`, or else the next free number.
    fn first_change_since(&self, time: i64) -> u64 {
        let later = readable_changes(&self.journal).take_while(|later| later.summary.time >= time);
        let first = later.last().and_then(|change| change.entry.number());
        first.unwrap_or_else(|| self.journal.next_number())
    }

    /// Makes an entry's steps name the project by the path that it has now.
    fn update_paths(&self, entry: &Entry, identity: FolderIdentity) -> Result<()> {
        let Some(mut origin) = Origin::of(entry) else {
            return Ok(());
        };
        if origin.identity != Some(identity) || origin.project == self.project {
            return Ok(());
        }

        let mut steps: Vec<Value> = read_json(&entry.steps_file())?;
        for step in &mut steps {
            for field in PATH_FIELDS {
                if let Some(Value::String(path)) = step.get_mut(field)
                    && let Ok(inside) = Path::new(path).strip_prefix(&origin.project)
                {
                    let moved: PathBuf = self
                        .project
                        .components()
                        .chain(inside.components())
                        .collect();
                    *path = moved.to_string_lossy().into_owned();
                }
            }
        }
        write_json(&entry.steps_file(), &steps)?;
        origin.project.clone_from(&self.project);
        origin.save(entry)
    }

    /// The trash of projects that are no longer at their paths. This project may be one of them, if
    /// it was moved to another file system, or if the first release wrote its journal.
    pub fn stranded_trash(&self) -> Vec<StrandedItem> {
        let mut items = vec![];
        for journal in Journal::all(&self.state_dir) {
            for JournaledChange { entry, summary } in readable_changes(&journal) {
                if summary.state != State::Applied {
                    continue;
                }
                match entry.steps() {
                    Ok(steps) if self.has_lost_project(&journal, &entry, &steps) => {
                        items.extend(trashed_by(&entry, steps));
                    }
                    Ok(_) => {}
                    Err(error) => log::warn!("{error}"),
                }
            }
        }
        items
    }

    fn has_lost_project(&self, journal: &Journal, entry: &Entry, steps: &[Step]) -> bool {
        if let Some(origin) = Origin::of(entry) {
            return !origin.project.exists();
        }
        // The project is the folder, above some step's path, that the journal is named after.
        let mut folders = steps.iter().flat_map(Step::paths).flat_map(Path::ancestors);
        let project = folders.find(|folder| Journal::of(folder, &self.state_dir) == *journal);
        match project {
            Some(project) => !project.exists(),
            // A change in the store does not tell, so it may be this project's.
            None => *journal != self.journal,
        }
    }
}

fn trashed_by(entry: &Entry, steps: Vec<Step>) -> Vec<StrandedItem> {
    let mut items = vec![];
    for step in steps {
        if let Step::Move { from, to, .. } = step
            && to.starts_with(&entry.folder)
        {
            items.push(StrandedItem {
                path: from,
                kept: to,
            });
        }
    }
    items
}

/// Newest first.
fn readable_changes(journal: &Journal) -> impl Iterator<Item = JournaledChange> {
    journal
        .newest_first()
        .filter_map(|change| change.inspect_err(|error| log::warn!("{error}")).ok())
}
