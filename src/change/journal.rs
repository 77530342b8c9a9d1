//! The undo journal on disk: a numbered folder per change, with its record, its steps and its trash.

use std::fs;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::step::Step;
use super::{Plan, files};
use crate::base::error::{At, Result, refusal, refuse};
use crate::base::platform;

const VERSION: u32 = 1;
const KEPT_SECONDS: i64 = 30 * 24 * 3600;

/// Which front made a change.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Front {
    Command,
    Screen,
    Mcp,
}

impl Front {
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Command => "by a command",
            Self::Screen => "on screen",
            Self::Mcp => "by an agent, through MCP",
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// Written down, and not yet carried out.
    Planned,
    Applied,
    Undone,
    /// Out of reach of undo and redo: undone and then overtaken, or permanent.
    Closed,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct ChangeSummary {
    version: u32,
    pub title: String,
    pub front: Front,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    on_behalf_of: Option<PathBuf>,
    /// When it was last applied or undone, in Unix seconds.
    pub time: i64,
    pub(super) state: State,
}

/// One change's folder.
#[derive(Clone, Debug)]
pub struct Entry(pub PathBuf);

impl Entry {
    pub fn write(&self, plan: &Plan, front: Front, steps: &[Step]) -> Result<()> {
        write_json(&self.0.join("steps.json"), &steps)?;
        let record = ChangeSummary {
            version: VERSION,
            title: plan.title.clone(),
            on_behalf_of: plan.on_behalf_of.clone(),
            front,
            time: now(),
            state: State::Planned,
        };
        write_json(&self.0.join("record.json"), &record)
    }

    pub fn record(&self) -> Result<ChangeSummary> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let path = self.0.join("record.json");
        if read_json::<Versioned>(&path)?.version > VERSION {
            refuse!(
                "{} was written by a newer ctx-tui; upgrade to use it",
                path.display()
            );
        }
        read_json(&path)
    }

    pub fn steps(&self) -> Result<Vec<Step>> {
        read_json(&self.0.join("steps.json"))
    }

    pub fn set_state(&self, state: State) -> Result<()> {
        write_json(
            &self.0.join("record.json"),
            &ChangeSummary {
                state,
                time: now(),
                ..self.record()?
            },
        )
    }

    /// Where the change keeps what its step of this number removes or brings.
    pub fn slot(&self, number: usize) -> PathBuf {
        self.0.join(format!("kept-{number}"))
    }

    pub fn discard(&self) {
        // An entry without its record is ignored, and pruned later.
        let _ = fs::remove_file(self.0.join("record.json"));
        let _ = files::remove_all(&self.0);
    }
}

/// The changes made from one project.
pub struct Journal(PathBuf);

impl Journal {
    pub fn of(project: &Path, state_dir: &Path) -> Self {
        let key = xxh3_64(project.as_os_str().as_encoded_bytes());
        Self(state_dir.join("journal").join(format!("{key:016x}")))
    }

    fn numbers(&self) -> Vec<u64> {
        let names = fs::read_dir(&self.0)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.file_name());
        let mut numbers: Vec<u64> = names
            .filter_map(|name| name.to_str()?.parse().ok())
            .collect();
        numbers.sort_unstable();
        numbers
    }

    fn entry(&self, number: u64) -> Entry {
        Entry(self.0.join(format!("{number:08}")))
    }

    pub fn newest_first(&self) -> impl Iterator<Item = Result<(Entry, ChangeSummary)>> {
        let entries = self
            .numbers()
            .into_iter()
            .rev()
            .map(|number| self.entry(number));
        entries
            .filter(|entry| entry.0.join("record.json").exists())
            .map(|entry| entry.record().map(|record| (entry, record)))
    }

    pub fn begin(&self) -> Result<Entry> {
        let entry = self.entry(self.numbers().last().map_or(1, |last| last + 1));
        platform::create_private_dir(&entry.0).at("create", &entry.0)?;
        Ok(entry)
    }

    /// Drops the entries of every project that were last used over 30 days ago.
    pub fn prune_all(state_dir: &Path) {
        for project in fs::read_dir(state_dir.join("journal"))
            .into_iter()
            .flatten()
            .flatten()
        {
            let journal = Self(project.path());
            let expired = |entry: &Entry| match entry.record() {
                Ok(record) => is_expired(record.time),
                Err(_) => !entry.0.join("record.json").exists(),
            };
            let oldest_first = journal
                .numbers()
                .into_iter()
                .map(|number| journal.entry(number));
            oldest_first
                .take_while(expired)
                .for_each(|entry| entry.discard());
            let _ = fs::remove_dir(project.path());
        }
    }
}

/// The edits outside a task that moves in it have made, oldest first: each file, and its content before and after.
pub fn edits_on_behalf_of(
    task: &Path,
    project: &Path,
    state_dir: &Path,
) -> Vec<(PathBuf, Vec<u8>, Vec<u8>)> {
    let journal = Journal::of(project, state_dir);
    let own = journal.newest_first().flatten().filter(|(_, record)| {
        record.state == State::Applied && record.on_behalf_of.as_deref() == Some(task)
    });
    let edit = |step: Step| match step {
        Step::Write {
            path,
            before: Some(before),
            after: Some(after),
        } if !path.starts_with(task) => Some((path, before.bytes, after.bytes)),
        _ => None,
    };
    let mut edits: Vec<_> = own
        .flat_map(|(entry, _)| entry.steps().unwrap_or_default())
        .filter_map(edit)
        .collect();
    edits.reverse();
    edits
}

pub fn is_expired(time: i64) -> bool {
    now().saturating_sub(time) > KEPT_SECONDS
}

pub fn now() -> i64 {
    jiff::Timestamp::now().as_second()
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
