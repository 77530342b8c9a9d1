//! The undo journal on disk: a numbered folder per change, with its summary, steps and trash.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::step::Step;
use super::{Plan, files};
use crate::base::error::{At, Result, refusal, refuse};
use crate::base::platform;

/// The version of the journal's format.
const VERSION: u32 = 1;
/// How long the journal and unsaved text are kept: 30 days.
const KEPT_SECONDS: i64 = 30 * 24 * 3600;

/// The front end that made a change.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Front {
    Command,
    Screen,
    Mcp,
}

impl Front {
    /// Completes a message such as `Undid "X", made by a command.`
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Command => "by a command",
            Self::Screen => "on screen",
            Self::Mcp => "by an agent, through MCP",
        }
    }
}

/// The state of a change in the journal.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// In the journal, but not yet applied.
    Planned,
    Applied,
    Undone,
    /// Cannot be undone or redone: it is permanent, or was undone and then followed by another.
    #[serde(rename = "closed")]
    Final,
}

/// All that the journal keeps about a change, apart from its steps.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct ChangeSummary {
    version: u32,
    pub title: String,
    pub front: Front,
    /// See [`Plan::on_behalf_of`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) on_behalf_of: Option<PathBuf>,
    /// When it was last applied or undone, in Unix seconds.
    pub time: i64,
    pub(super) state: State,
}

/// The one field of a summary that every version has.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

/// One change's folder.
#[derive(Clone, Debug)]
pub struct Entry {
    pub folder: PathBuf,
}

impl Entry {
    fn summary_file(&self) -> PathBuf {
        self.folder.join("record.json")
    }

    pub fn steps_file(&self) -> PathBuf {
        self.folder.join("steps.json")
    }

    /// Its place in the journal, where a later change has a higher number.
    pub fn number(&self) -> Option<u64> {
        entry_number(&self.folder)
    }

    /// Where step `number` keeps the file or folder that it trashes or adopts.
    pub fn slot(&self, number: usize) -> PathBuf {
        self.folder.join(format!("kept-{number}"))
    }

    /// Saves a change as planned. The summary comes last, since an entry without one is ignored.
    pub fn write(&self, plan: &Plan, front: Front, steps: &[Step]) -> Result<()> {
        write_json(&self.steps_file(), &steps)?;
        let summary = ChangeSummary {
            version: VERSION,
            title: plan.title.clone(),
            on_behalf_of: plan.on_behalf_of.clone(),
            front,
            time: now(),
            state: State::Planned,
        };
        write_json(&self.summary_file(), &summary)
    }

    pub fn summary(&self) -> Result<ChangeSummary> {
        let path = self.summary_file();
        let Versioned { version } = read_json(&path)?;
        if version > VERSION {
            refuse!(
                "{} was written by a newer ctx-tui; upgrade to use it",
                path.display()
            );
        }
        read_json(&path)
    }

    /// Such an entry cannot be read, but is not damaged.
    pub fn is_from_newer_release(&self) -> bool {
        read_json(&self.summary_file()).is_ok_and(|Versioned { version }| version > VERSION)
    }

    pub fn steps(&self) -> Result<Vec<Step>> {
        let mut steps: Vec<Step> = read_json(&self.steps_file())?;
        for step in &mut steps {
            if let Step::Move { from, to, .. } = step {
                self.point_at_own_slot(from);
                self.point_at_own_slot(to);
            }
        }
        Ok(steps)
    }

    /// The steps name a slot by the path that the entry had at first, and entries can move.
    fn point_at_own_slot(&self, path: &mut PathBuf) {
        let is_in_an_entry = path.parent().and_then(entry_number).is_some()
            && path
                .ancestors()
                .nth(3)
                .is_some_and(|top| top.ends_with("journal"));
        if is_in_an_entry
            && let Some(name) = path.file_name()
            && name.as_encoded_bytes().starts_with(b"kept-")
        {
            *path = self.folder.join(name);
        }
    }

    /// The steps that take the change to `goal`. To undo it, they are the inverses in reverse.
    pub fn steps_toward(&self, goal: State) -> Result<Vec<Step>> {
        let steps = self.steps()?;
        if goal == State::Undone {
            return Ok(steps.iter().rev().map(Step::inverse).collect());
        }
        Ok(steps)
    }

    pub fn set_state(&self, state: State) -> Result<()> {
        let mut summary = self.summary()?;
        summary.state = state;
        summary.time = now();
        write_json(&self.summary_file(), &summary)
    }

    /// Deletes the entry and ignores errors. A leftover without a summary is pruned later.
    pub fn discard(&self) {
        let _ = fs::remove_file(self.summary_file());
        let _ = files::remove_all(&self.folder);
    }

    /// An entry that is closed to us counts, so that it is not taken for a leftover.
    fn may_have_summary(&self) -> bool {
        match self.summary_file().metadata() {
            Ok(_) => true,
            Err(error) => error.kind() == ErrorKind::PermissionDenied,
        }
    }

    /// Whether the entry is too old or has no summary. An unreadable entry is kept.
    fn can_be_pruned(&self) -> bool {
        match self.summary() {
            Ok(summary) => is_expired(summary.time),
            Err(_) => !self.may_have_summary(),
        }
    }
}

/// An entry whose summary has been read.
pub struct JournaledChange {
    pub entry: Entry,
    pub summary: ChangeSummary,
}

impl JournaledChange {
    fn read(entry: Entry) -> Result<Self> {
        let summary = entry.summary()?;
        Ok(Self { entry, summary })
    }
}

/// The changes made from one project.
#[derive(PartialEq)]
pub struct Journal {
    folder: PathBuf,
}

impl Journal {
    pub fn of(project: &Path, state_dir: &Path) -> Self {
        let key = xxh3_64(project.as_os_str().as_encoded_bytes());
        Self {
            folder: state_dir.join("journal").join(format!("{key:016x}")),
        }
    }

    /// The journal of every project.
    pub fn all(state_dir: &Path) -> Vec<Self> {
        let folders = files::readable_children(&state_dir.join("journal"));
        folders.map(|folder| Self { folder }).collect()
    }

    /// Fails if the journal is there and cannot be listed, since it would seem empty.
    pub fn check_readable(&self) -> Result<()> {
        match fs::read_dir(&self.folder) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            listed => listed.map(drop).at("read the undo journal", &self.folder),
        }
    }

    /// The numbers of the entries, oldest first.
    fn numbers(&self) -> Vec<u64> {
        let mut numbers: Vec<u64> = files::readable_children(&self.folder)
            .filter_map(|path| entry_number(&path))
            .collect();
        numbers.sort_unstable();
        numbers
    }

    fn entry(&self, number: u64) -> Entry {
        Entry {
            folder: self.folder.join(format!("{number:08}")),
        }
    }

    /// Reads each summary only when it is asked for.
    pub fn newest_first(&self) -> impl Iterator<Item = Result<JournaledChange>> {
        self.entries().map(JournaledChange::read)
    }

    /// The entries that have a summary, newest first.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let numbers = self.numbers().into_iter().rev();
        numbers
            .map(|number| self.entry(number))
            .filter(Entry::may_have_summary)
    }

    /// Makes the folder for the next change.
    pub fn new_entry(&self) -> Result<Entry> {
        self.check_readable()?;
        self.create_entry(self.next_number())
    }

    pub fn next_number(&self) -> u64 {
        self.numbers().last().map_or(1, |last| last + 1)
    }

    /// Frees a number by moving the entries from there on up by one. Their order holds throughout.
    pub fn make_room_at(&self, number: u64) -> Result<Entry> {
        platform::create_private_dir(&self.folder).at("create", &self.folder)?;
        for later in self.numbers().into_iter().rev() {
            if later >= number {
                let folder = self.entry(later).folder;
                fs::rename(&folder, self.entry(later + 1).folder).at("move", &folder)?;
            }
        }
        Ok(self.entry(number))
    }

    pub fn create_entry(&self, number: u64) -> Result<Entry> {
        let entry = self.entry(number);
        platform::create_private_dir(&entry.folder).at("create", &entry.folder)?;
        Ok(entry)
    }

    /// Drops the entries of every project that were last used over 30 days ago.
    pub fn prune_all(state_dir: &Path) {
        for journal in Self::all(state_dir) {
            journal.prune();
        }
    }

    fn prune(&self) {
        for number in self.numbers() {
            let entry = self.entry(number);
            if !entry.can_be_pruned() {
                break;
            }
            entry.discard();
        }
        // This fails, as it should, while the folder holds an entry.
        let _ = fs::remove_dir(&self.folder);
    }
}

fn entry_number(folder: &Path) -> Option<u64> {
    let name = folder.file_name()?.to_str()?;
    name.parse().ok()
}

/// A file, and its content before and after a change.
pub struct FileEdit {
    pub path: PathBuf,
    pub before: Vec<u8>,
    pub after: Vec<u8>,
}

/// The edits that moving files in `task` caused outside the task, oldest first.
/// An entry that cannot be read is passed over.
pub fn edits_on_behalf_of(task: &Path, project: &Path, state_dir: &Path) -> Vec<FileEdit> {
    let journal = Journal::of(project, state_dir);
    let mut edits = vec![];
    for JournaledChange { entry, summary } in journal.newest_first().filter_map(Result::ok) {
        if summary.state != State::Applied || summary.on_behalf_of.as_deref() != Some(task) {
            continue;
        }
        let Ok(steps) = entry.steps() else {
            continue;
        };
        // Newest first, like the changes, until the whole list is reversed.
        for step in steps.into_iter().rev() {
            if let Step::Write {
                path,
                before: Some(before),
                after: Some(after),
            } = step
                && !path.starts_with(task)
            {
                edits.push(FileEdit {
                    path,
                    before: before.bytes,
                    after: after.bytes,
                });
            }
        }
    }
    edits.reverse();
    edits
}

/// Whether something from this time, in Unix seconds, is too old to keep.
pub fn is_expired(time: i64) -> bool {
    now().saturating_sub(time) > KEPT_SECONDS
}

/// In Unix seconds.
pub fn now() -> i64 {
    Timestamp::now().as_second()
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    let json = serde_json::to_vec(value)
        .map_err(|error| refusal!("cannot journal this change: {error}"))?;
    files::write(path, &json).at("write", path)
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let json = fs::read(path).at("read", path)?;
    serde_json::from_slice(&json)
        .map_err(|error| refusal!("the undo journal is damaged at {}: {error}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::change::step::Content;

    #[test]
    fn edits_on_behalf_of_a_task_come_oldest_first_even_within_a_change() {
        let state_dir = tempfile::tempdir().unwrap();
        let project = Path::new("/project");
        let task = Path::new("/domain/task");
        let mut plan = Plan::new("Move");
        plan.on_behalf_of = Some(task.to_owned());
        let write = |version: u8| Step::Write {
            path: "/domain/other/INDEX.md".into(),
            before: Some(Content::new(vec![version - 1])),
            after: Some(Content::new(vec![version])),
        };
        for versions in [[1, 2], [3, 4]] {
            let entry = Journal::of(project, state_dir.path()).new_entry().unwrap();
            let steps = versions.map(write);
            entry.write(&plan, Front::Command, &steps).unwrap();
            entry.set_state(State::Applied).unwrap();
        }

        let edits = edits_on_behalf_of(task, project, state_dir.path());
        let versions: Vec<u8> = edits.iter().map(|edit| edit.after[0]).collect();
        assert_eq!(versions, [1, 2, 3, 4]);
    }
}
