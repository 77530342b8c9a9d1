//! One instruction file, and what an agent does with it.

use std::env;
use std::path::{Path, PathBuf};

use crate::base::disk_paths::DiskPath;
use crate::base::text::size;

/// What an agent does with a file. Each `String` is the reason.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Loaded,
    /// Truncated by a size limit, partway through this line.
    Cut {
        line: usize,
    },
    /// Not loaded, because of a size limit.
    Skipped(String),
    /// Loaded later, if the work calls for it.
    OnDemand(String),
    /// Written for this agent, but never read by it.
    Missed(String),
    /// Imported in a way that this agent does not follow.
    NotImported(String),
    /// Written for other agents, or blank or unreadable.
    Unread(String),
}

impl Outcome {
    /// The outcome of a rule that loads when the agent works on a file that matches its globs.
    pub(super) fn on_matching(globs: &str) -> Self {
        Self::OnDemand(format!("for files that match {globs}"))
    }
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub path: PathBuf,
    /// The number of imports that lead to this file. Zero if it is loaded directly.
    pub depth: usize,
    pub outcome: Outcome,
    /// Whether a link leads it out of the project or to a secret, so that its text must not be shown.
    pub is_refused: bool,
    /// The size of the whole file.
    pub bytes: u64,
    /// The text that the agent receives at startup.
    pub text: String,
}

impl Entry {
    pub fn is_loaded(&self) -> bool {
        matches!(self.outcome, Outcome::Loaded | Outcome::Cut { .. })
    }

    /// Whether the agent gets any of it at the start, as it does a skill's description.
    pub fn costs_tokens(&self) -> bool {
        self.is_loaded() || !self.text.is_empty()
    }

    /// Whether a size limit cuts or skips the file.
    pub(super) fn loses_text(&self) -> bool {
        matches!(self.outcome, Outcome::Cut { .. } | Outcome::Skipped(_))
    }

    /// Its path from the project's root, or else from the home folder.
    pub fn name(&self, root: &Path) -> String {
        if let Ok(in_project) = self.path.strip_prefix(root) {
            return in_project.with_slashes().into_owned();
        }
        if let Some(home) = env::home_dir()
            && let Ok(in_home) = self.path.strip_prefix(home)
        {
            return Path::new("~").join(in_home).with_slashes().into_owned();
        }
        self.path.display().to_string()
    }

    /// The size of the text that the agent never receives, formatted for display.
    pub fn lost(&self) -> String {
        size(self.bytes.saturating_sub(self.text.len() as u64))
    }

    pub fn status(&self) -> &'static str {
        match self.outcome {
            Outcome::Loaded => "loaded",
            Outcome::Cut { .. } => "cut",
            Outcome::Skipped(_) => "skipped",
            Outcome::OnDemand(_) => "on-demand",
            Outcome::Missed(_) | Outcome::NotImported(_) | Outcome::Unread(_) => "never",
        }
    }

    /// Empty for a file that is loaded whole.
    pub fn reason(&self) -> String {
        match &self.outcome {
            Outcome::Loaded => String::new(),
            Outcome::Cut { line } => format!("cut in line {line}"),
            Outcome::Skipped(why)
            | Outcome::OnDemand(why)
            | Outcome::Missed(why)
            | Outcome::NotImported(why)
            | Outcome::Unread(why) => why.clone(),
        }
    }
}
