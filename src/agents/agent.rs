//! The table of agents, and loading a folder as one of them does.

use super::chain::{Chain, Machine};
use super::entry::{Entry, Outcome};
use super::limit::Limit;
use super::profile::Profile;
use super::{claude, codex, copilot, cursor, gemini};
use crate::snapshot::Snapshot;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Agent {
    #[value(alias = "claude-code")]
    Claude,
    Codex,
    #[value(alias = "gemini-cli")]
    Gemini,
    Cursor,
    Copilot,
}

/// The files that one agent reads when it starts in one folder.
pub struct Load {
    pub agent: Agent,
    /// In load order, followed by the files that are not loaded.
    pub entries: Vec<Entry>,
    pub limit: Option<Limit>,
    pub notes: Vec<String>,
}

impl Agent {
    pub const ALL: [Self; 5] = [
        Self::Claude,
        Self::Codex,
        Self::Gemini,
        Self::Cursor,
        Self::Copilot,
    ];

    pub(super) fn profile(self) -> &'static Profile {
        match self {
            Self::Claude => &claude::PROFILE,
            Self::Codex => &codex::PROFILE,
            Self::Gemini => &gemini::PROFILE,
            Self::Cursor => &cursor::PROFILE,
            Self::Copilot => &copilot::PROFILE,
        }
    }

    pub fn name(self) -> &'static str {
        self.profile().name
    }

    /// Whether the project has instruction files that are specific to this agent.
    pub fn is_used_in(self, snapshot: &Snapshot) -> bool {
        let own_files = self.profile().own_files;
        own_files
            .iter()
            .any(|name| snapshot.tree.ending_with(name).next().is_some())
    }

    /// Works out what the agent reads when it starts in `folder`, a path from the project's root.
    pub fn load(self, snapshot: &Snapshot, folder: &str, machine: Machine) -> Load {
        let mut chain = Chain::new(snapshot, folder, machine);
        let load_own_files = self.profile().load;
        load_own_files(&mut chain);
        self.list_files_of_other_agents(&mut chain);

        // A file that is skipped for its size keeps its place among the loaded ones.
        let mut entries = chain.entries;
        entries.sort_by_key(|entry| !entry.is_loaded() && !entry.loses_text());
        Load {
            agent: self,
            entries,
            limit: chain.limit,
            notes: chain.notes,
        }
    }

    fn list_files_of_other_agents(self, chain: &mut Chain) {
        for folder in chain.project_folders() {
            for path in chain.instruction_files_in(&folder) {
                let file = path.file_name().unwrap_or_default().display();
                let why = format!("{} does not look for {file} here", self.name());
                chain.list_unloaded(&path, Outcome::Unread(why));
            }
        }
    }
}

impl Load {
    /// The index of the first file that a size limit cuts or skips. Later losses have the same cause.
    pub fn first_loss(&self) -> Option<usize> {
        self.entries.iter().position(Entry::loses_text)
    }
}
