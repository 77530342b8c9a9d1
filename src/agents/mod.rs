//! What each coding agent loads when it starts in a folder. There is a file per agent, and `docs/agents.md` has the sources.

mod chain;
mod claude;
mod codex;
mod copilot;
mod cursor;
mod gemini;
pub mod skill;
mod tokens;

use std::path::{Path, PathBuf};

pub use tokens::{Counter, Size};

use self::chain::Chain;
use crate::base::paths;
use crate::snapshot::Snapshot;
use crate::snapshot::genre::is_instruction_file;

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

/// Whose view it is.
#[derive(Clone, Copy, PartialEq)]
pub enum Machine {
    /// With the user's own files and settings, and what lies above the project.
    This,
    /// The project alone, which is the same for everyone.
    Any,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    Loaded,
    /// Loaded up to some point in this line.
    Cut {
        line: usize,
    },
    /// Past a limit on size. Each of the rest has the reason.
    Skipped(String),
    OnDemand(String),
    /// Meant for this agent, and never read by it.
    Missed(String),
    /// Meant for other agents.
    Unread(String),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub path: PathBuf,
    /// How many imports lead to it.
    pub depth: usize,
    pub fate: Fate,
    /// Of the whole file.
    pub bytes: u64,
    /// What the agent gets of it at the start.
    pub text: String,
}

pub struct Limit {
    pub used: u64,
    pub most: u64,
    /// "bytes" is enforced, over all of the project's files. "lines" is advice, for the longest file.
    pub unit: &'static str,
}

pub struct Load {
    pub agent: Agent,
    /// In the order of loading. What is not loaded comes last.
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

    pub fn name(self) -> &'static str {
        ["Claude Code", "Codex", "Gemini CLI", "Cursor", "Copilot"][self as usize]
    }

    /// Whether the project has instructions of this agent's own.
    pub fn is_used_in(self, snapshot: &Snapshot) -> bool {
        let signs: &[&str] = match self {
            Self::Claude => &["CLAUDE.md", "CLAUDE.local.md", ".claude/rules"],
            Self::Codex => &["AGENTS.md", "AGENTS.override.md", ".codex"],
            Self::Gemini => &["GEMINI.md", ".gemini"],
            Self::Cursor => &[".cursor/rules", ".cursorrules"],
            Self::Copilot => &[".github/copilot-instructions.md", ".github/instructions"],
        };
        signs
            .iter()
            .any(|sign| snapshot.tree.ending_with(sign).next().is_some())
    }

    /// `folder` is from the project's root.
    pub fn load(self, snapshot: &Snapshot, folder: &str, machine: Machine) -> Load {
        let mut chain = Chain::new(snapshot, folder, machine);
        let limit = [
            claude::load,
            codex::load,
            gemini::load,
            cursor::load,
            copilot::load,
        ][self as usize](&mut chain);
        for path in chain
            .project_folders()
            .iter()
            .flat_map(|folder| chain.instruction_files_in(folder))
            .collect::<Vec<_>>()
        {
            let name = path.file_name().unwrap_or_default().display().to_string();
            chain.pass(
                &path,
                Fate::Unread(format!("{} does not look for {name} here", self.name())),
            );
        }
        chain
            .entries
            .sort_by_key(|entry| !entry.is_loaded() && !matches!(entry.fate, Fate::Skipped(_)));
        Load {
            agent: self,
            entries: chain.entries,
            limit,
            notes: chain.notes,
        }
    }
}

impl Load {
    /// The first file that loses text for its size. Whatever follows is lost for the same cause.
    pub fn first_loss(&self) -> Option<usize> {
        self.entries
            .iter()
            .position(|entry| matches!(entry.fate, Fate::Cut { .. } | Fate::Skipped(_)))
    }
}

/// Each file that an agent cuts or skips for its size, with the first folder where it does so.
pub fn losses(snapshot: &Snapshot, agent: Agent, machine: Machine) -> Vec<(String, Entry)> {
    let (names, most): (&[&str], _) = match agent {
        Agent::Codex => (
            &codex::NAMES,
            agent
                .load(snapshot, "", machine)
                .limit
                .map_or(0, |limit| limit.most),
        ),
        Agent::Claude => (&["CLAUDE.md"], claude::MAX_BYTES),
        _ => return vec![],
    };
    let bytes = |path: String| {
        snapshot
            .tree
            .node(&path)
            .and_then(|_| snapshot.absolute(&path).metadata().ok())
            .map_or(0, |file| file.len())
    };
    // Sizes alone rule most folders out, so that nothing is read for them.
    let is_at_risk = |folder: &String| {
        folder.is_empty()
            || paths::ancestors(folder)
                .flat_map(|above| names.iter().map(move |name| paths::join(above, name)))
                .map(bytes)
                .sum::<u64>()
                > most
    };
    let mut losses: Vec<(String, Entry)> = vec![];
    for folder in instructed_folders(snapshot).into_iter().filter(is_at_risk) {
        let mut load = agent.load(snapshot, &folder, machine);
        let lost = load.first_loss().map(|at| load.entries.swap_remove(at));
        losses.extend(
            lost.filter(|lost| losses.iter().all(|(_, known)| known.path != lost.path))
                .map(|lost| (folder, lost)),
        );
    }
    losses
}

/// The root, and each folder that has instructions for some agent, in order.
pub fn instructed_folders(snapshot: &Snapshot) -> Vec<String> {
    let files = snapshot
        .tree
        .nodes()
        .filter(|(_, node)| paths::is_markdown(&node.name) && is_instruction_file(&node.name));
    let mut folders: Vec<String> = files
        .map(|(folder, _)| folder.to_owned())
        .chain([String::new()])
        .collect();
    folders.retain(|folder| {
        !crate::classify::is_foreign(folder) && !paths::name(folder).starts_with('.')
    });
    folders.sort_by(|a, b| a.split('/').cmp(b.split('/')));
    folders.dedup();
    folders
}

impl Entry {
    pub fn is_loaded(&self) -> bool {
        matches!(self.fate, Fate::Loaded | Fate::Cut { .. })
    }

    /// From the project's root, or from the home folder.
    pub fn name(&self, root: &Path) -> String {
        let in_home =
            || Some(Path::new("~").join(self.path.strip_prefix(std::env::home_dir()?).ok()?));
        self.path
            .strip_prefix(root)
            .ok()
            .map(Path::to_owned)
            .or_else(in_home)
            .unwrap_or(self.path.clone())
            .display()
            .to_string()
    }

    /// How much of it the agent never gets.
    pub fn lost(&self) -> String {
        crate::base::text::size(self.bytes.saturating_sub(self.text.len() as u64))
    }

    pub fn status(&self) -> &'static str {
        match self.fate {
            Fate::Loaded => "loaded",
            Fate::Cut { .. } => "cut",
            Fate::Skipped(_) => "skipped",
            Fate::OnDemand(_) => "on-demand",
            Fate::Missed(_) | Fate::Unread(_) => "never",
        }
    }

    /// Empty for a file that is loaded whole.
    pub fn reason(&self) -> String {
        match &self.fate {
            Fate::Loaded => String::new(),
            Fate::Cut { line } => format!("cut in line {line}"),
            Fate::Skipped(why) | Fate::OnDemand(why) | Fate::Missed(why) | Fate::Unread(why) => {
                why.clone()
            }
        }
    }
}

impl Limit {
    pub fn is_exceeded(&self) -> bool {
        self.used > self.most
    }

    pub fn is_enforced(&self) -> bool {
        self.unit == "bytes"
    }

    /// "■■■■····" in so many columns.
    pub fn bar(&self, columns: usize) -> String {
        let filled =
            (self.used.min(self.most) * columns as u64).div_ceil(self.most.max(1)) as usize;
        "■".repeat(filled) + &"·".repeat(columns - filled)
    }

    pub fn words(&self) -> String {
        match self.is_enforced() {
            true => format!(
                "{} of {}",
                crate::base::text::size(self.used),
                crate::base::text::size(self.most)
            ),
            false => format!("{} lines, {} advised", self.used, self.most),
        }
    }
}
