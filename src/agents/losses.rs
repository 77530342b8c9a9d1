//! Searching a whole project for the files that an agent cuts or skips for their size.

use super::agent::Agent;
use super::chain::{Machine, is_instructions};
use super::entry::Entry;
use super::{claude, codex};
use crate::base::paths;
use crate::classify::folders;
use crate::snapshot::Snapshot;

/// An instruction file that an agent drops when it starts in a folder.
pub struct Loss {
    pub folder: String,
    pub entry: Entry,
}

impl Loss {
    /// The largest file that loads before the lost one, if that is the larger of the two.
    pub fn crowded_out_by(
        &self,
        snapshot: &Snapshot,
        agent: Agent,
        machine: Machine,
    ) -> Option<Entry> {
        let entries = agent.load(snapshot, &self.folder, machine).entries;
        let before = entries.into_iter().take_while(|entry| !entry.loses_text());
        let largest = before.max_by_key(|entry| entry.bytes)?;
        (largest.bytes > self.entry.bytes).then_some(largest)
    }
}

/// The files that count towards an agent's limit, and that limit.
struct Budget {
    names: &'static [&'static str],
    bytes: u64,
}

impl Budget {
    fn of(snapshot: &Snapshot, agent: Agent, machine: Machine) -> Option<Self> {
        match agent {
            Agent::Claude => Some(Self {
                names: &["CLAUDE.md"],
                bytes: claude::MAX_BYTES,
            }),
            Agent::Codex => {
                // Settings can change Codex's limit, and loading the root reads them.
                let limit = agent.load(snapshot, paths::ROOT, machine).limit?;
                Some(Self {
                    names: &codex::NAMES,
                    bytes: limit.most,
                })
            }
            Agent::Gemini | Agent::Cursor | Agent::Copilot => None,
        }
    }

    /// Whether the files in a folder and above it are over the budget together.
    fn is_exceeded_in(&self, snapshot: &Snapshot, folder: &str) -> bool {
        let mut total = 0;
        for above in paths::ancestors(folder) {
            for name in self.names {
                let path = paths::join(above, name);
                if snapshot.tree.node(&path).is_some()
                    && let Ok(metadata) = snapshot.absolute(&path).metadata()
                {
                    total += metadata.len();
                }
            }
        }
        total > self.bytes
    }
}

/// Each file that an agent cuts or skips for its size, with the first folder where it does so.
pub fn losses(snapshot: &Snapshot, agent: Agent, machine: Machine) -> Vec<Loss> {
    let Some(budget) = Budget::of(snapshot, agent, machine) else {
        return vec![];
    };
    let mut losses: Vec<Loss> = vec![];
    for folder in instructed_folders(snapshot) {
        // Checking file sizes first avoids reading files in most folders.
        if folder != paths::ROOT && !budget.is_exceeded_in(snapshot, &folder) {
            continue;
        }
        if is_in_a_skill(snapshot, &folder) {
            continue;
        }
        let load = agent.load(snapshot, &folder, machine);
        let Some(lost) = load.entries.into_iter().find(Entry::loses_text) else {
            continue;
        };
        if losses.iter().all(|known| known.entry.path != lost.path) {
            losses.push(Loss {
                folder,
                entry: lost,
            });
        }
    }
    losses
}

/// Nobody starts an agent in a skill's folder. An AGENTS.md there is part of the skill.
fn is_in_a_skill(snapshot: &Snapshot, folder: &str) -> bool {
    paths::ancestors(folder)
        .any(|above| above != paths::ROOT && snapshot.tree.exists(&paths::join(above, "SKILL.md")))
}

/// The root, and each folder that has instructions for some agent, in order.
pub fn instructed_folders(snapshot: &Snapshot) -> Vec<String> {
    let mut folders = vec![paths::ROOT.to_owned()];
    for (folder, node) in snapshot.tree.nodes() {
        if paths::is_markdown(&node.name) && is_instructions(snapshot, folder, &node.name) {
            folders.push(folder.to_owned());
        }
    }
    folders.retain(|folder| {
        !folders::is_vendored_or_fixture(folder) && !paths::name(folder).starts_with('.')
    });
    folders.sort_by(|a, b| a.split('/').cmp(b.split('/')));
    folders.dedup();
    folders
}
