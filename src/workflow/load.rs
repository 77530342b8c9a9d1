//! `load`: what each agent reads when it starts in a folder, and how large that is.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::agents::{Agent, Counter, Entry, Load, Loss, Machine, Outcome, Size, losses};
use crate::base::error::Result;
use crate::base::paths;
use crate::snapshot::Snapshot;
use crate::store::{Located, Place, TaskId, Workspace};

const TOKENIZER: &str = "o200k_base";

pub struct Loads {
    /// The project's root.
    pub root: PathBuf,
    /// Where the agents start, from the root.
    folder: String,
    pub agents: Vec<Load>,
    pub counter: Counter,
    /// The active task, which an agent reads only on request.
    pub task: Option<TaskSize>,
}

pub struct TaskSize {
    pub id: TaskId,
    pub size: Size,
}

/// Measures what the agent `only` loads, or every agent if `None`. A file means its folder.
pub fn measure(workspace: &Workspace, at: Located, only: Option<Agent>) -> Result<Loads> {
    let Located { place, path } = at;
    let folder = if place.dir.join(&path).is_dir() {
        &path
    } else {
        paths::parent(&path)
    };
    let snapshot = workspace.snapshot(&Place {
        task: None,
        ..place
    })?;

    let mut agents = vec![];
    for agent in Agent::ALL {
        if only.is_none_or(|only| only == agent) {
            agents.push(load_with_losses(&snapshot, folder, agent));
        }
    }
    let counter = Counter::default();
    let task = counter.count(&agents, workspace)?;
    Ok(Loads {
        root: snapshot.tree.root.clone(),
        folder: folder.to_owned(),
        agents,
        counter,
        task: task.map(|(id, size)| TaskSize { id, size }),
    })
}

/// The agent's load, with notes on the instructions that it would lose in other folders.
fn load_with_losses(snapshot: &Snapshot, folder: &str, agent: Agent) -> Load {
    let mut load = agent.load(snapshot, folder, Machine::This);
    for Loss {
        folder: start,
        entry,
    } in &losses(snapshot, agent, Machine::This)
    {
        if paths::within(folder, start).is_none() {
            load.notes.push(format!(
                "Started in {start}/, it loses {} of {}: {}.",
                entry.lost(),
                entry.name(&snapshot.tree.root),
                entry.reason()
            ));
        }
    }
    load
}

/// The size of all that an agent gets at the start.
pub fn total(load: &Load, counter: &Counter) -> Size {
    load.entries
        .iter()
        .map(|entry| counter.size(&entry.text))
        .sum()
}

/// [`Loads`] with every size counted, as `--json` gives it.
#[derive(Serialize)]
pub struct Summary<'a> {
    folder: &'a str,
    tokenizer: &'static str,
    agents: Vec<AgentSummary<'a>>,
    task: Option<TaskSummary<'a>>,
}

#[derive(Serialize)]
struct AgentSummary<'a> {
    agent: Agent,
    bytes: usize,
    tokens: usize,
    limit: Option<LimitSummary>,
    files: Vec<FileSummary>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct LimitSummary {
    used: u64,
    most: u64,
    unit: &'static str,
    enforced: bool,
}

#[derive(Serialize)]
struct FileSummary {
    path: String,
    depth: usize,
    status: &'static str,
    bytes: u64,
    loaded_bytes: usize,
    tokens: usize,
    cut_line: Option<usize>,
    reason: String,
}

#[derive(Serialize)]
struct TaskSummary<'a> {
    domain: &'a str,
    task: &'a str,
    bytes: usize,
    tokens: usize,
}

impl<'a> Summary<'a> {
    pub fn of(loads: &'a Loads) -> Self {
        let task = loads.task.as_ref().map(|task| TaskSummary {
            domain: &task.id.domain,
            task: &task.id.task,
            bytes: task.size.bytes,
            tokens: task.size.tokens,
        });
        let agents = loads
            .agents
            .iter()
            .map(|load| AgentSummary::of(load, &loads.root, &loads.counter))
            .collect();
        Self {
            folder: &loads.folder,
            tokenizer: TOKENIZER,
            agents,
            task,
        }
    }
}

impl<'a> AgentSummary<'a> {
    fn of(load: &'a Load, root: &Path, counter: &Counter) -> Self {
        let Size { bytes, tokens } = total(load, counter);
        let limit = load.limit.as_ref().map(|limit| LimitSummary {
            used: limit.used,
            most: limit.most,
            unit: limit.unit,
            enforced: limit.is_enforced(),
        });
        let files = load
            .entries
            .iter()
            .map(|entry| FileSummary::of(entry, root, counter))
            .collect();
        Self {
            agent: load.agent,
            bytes,
            tokens,
            limit,
            files,
            notes: &load.notes,
        }
    }
}

impl FileSummary {
    fn of(entry: &Entry, root: &Path, counter: &Counter) -> Self {
        let loaded = counter.size(&entry.text);
        let cut_line = match entry.outcome {
            Outcome::Cut { line } => Some(line),
            _ => None,
        };
        Self {
            path: entry.name(root),
            depth: entry.depth,
            status: entry.status(),
            bytes: entry.bytes,
            loaded_bytes: loaded.bytes,
            tokens: loaded.tokens,
            cut_line,
            reason: entry.reason(),
        }
    }
}
