//! The merge, rebase or other git command that has stopped half way.

use std::fs;

use super::Repo;
use super::program::{self, Terminal};
use crate::base::error::Result;

/// An operation that stopped at a conflict, and that a commit finishes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InProgress {
    Merge,
    Rebase,
}

impl Repo {
    /// `None` also for a rebase that the user has paused, with `edit` or `break`.
    pub fn in_progress(&self) -> Option<InProgress> {
        if self.is_rebase_at_conflict() {
            return Some(InProgress::Rebase);
        }
        if self.has_state("MERGE_HEAD") {
            return Some(InProgress::Merge);
        }
        None
    }

    /// Whether a rebase is under way, whatever it stopped for.
    pub fn is_rebasing(&self) -> bool {
        self.has_state("rebase-merge") || self.has_state("rebase-apply/rebasing")
    }

    fn is_rebase_at_conflict(&self) -> bool {
        // This older kind of rebase stops for nothing else.
        if self.has_state("rebase-apply/rebasing") {
            return true;
        }
        // The message is gone once the user has committed the resolution by hand.
        self.has_state("rebase-merge/stopped-sha")
            && self.has_state("MERGE_MSG")
            && !self.is_rebase_at_edit()
    }

    /// git leaves `amend` at an `edit` that applied cleanly, but also at a conflict in a `fixup`.
    fn is_rebase_at_edit(&self) -> bool {
        self.has_state("rebase-merge/amend") && !self.has_state("rebase-merge/current-fixups")
    }

    /// A git command that has stopped half way, and that only the user can finish.
    pub fn unfinished_command(&self) -> Option<&'static str> {
        if self.has_state("rebase-apply/applying") {
            return Some("am");
        }
        if self.has_reference("CHERRY_PICK_HEAD") {
            return Some("cherry-pick");
        }
        if self.has_reference("REVERT_HEAD") {
            return Some("revert");
        }
        None
    }

    fn has_state(&self, file: &str) -> bool {
        self.git_dir().join(file).exists()
    }

    fn has_reference(&self, name: &str) -> bool {
        if !self.has_state("reftable") {
            return self.has_state(name);
        }
        self.answer(["rev-parse", "--quiet", "--verify", name])
            .is_some()
    }

    /// The message that git has prepared for a merge or a rebase's step, without its comments.
    pub fn prepared_message(&self) -> String {
        let file = self.git_dir().join("MERGE_MSG");
        let bytes = match fs::read(&file) {
            Ok(bytes) => bytes,
            Err(error) => {
                ::log::info!("no message is proposed from {}: {error}", file.display());
                return String::new();
            }
        };
        let text = String::from_utf8_lossy(&bytes);
        let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).collect();
        lines.join("\n").trim().to_owned()
    }

    /// Whether the commit that a rebase stopped at is made afresh, and so can take a new message.
    pub(super) fn can_reword_rebase_step(&self) -> bool {
        self.has_state("rebase-merge") && !self.has_state("rebase-merge/amend")
    }

    /// Goes on with a rebase whose conflicts are resolved and staged.
    pub(super) fn continue_rebase(&self, terminal: Terminal) -> Result<()> {
        let mut git = program::command(&self.root);
        // With the program `true` as the editor, each commit keeps its message.
        git.env("GIT_EDITOR", "true").args(["rebase", "--continue"]);
        program::run(&mut git, terminal)?;
        Ok(())
    }
}
