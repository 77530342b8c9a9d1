//! Pulling, pushing, and adding a remote.

use super::Repo;
use super::program::{self, Terminal};
use crate::base::error::{Error, Result, refusal, refuse};

/// Parts of git's message when the remote has commits that the local branch lacks.
const REJECTED_MESSAGES: [&str; 2] = ["(fetch first)", "(non-fast-forward)"];
/// Parts of git's message when it cannot reach the remote.
const UNREACHABLE_MESSAGES: [&str; 3] = [
    "Could not read from remote",
    "unable to access",
    "Could not resolve host",
];

impl Repo {
    /// Merges, unless the user's git is set to rebase.
    pub fn pull(&self) -> Result<()> {
        let branch = self.branch_ready_to("pull")?;
        if self.head().remote.is_none() {
            refuse!("{branch} tracks no remote branch; push it once to set that up");
        }

        let mut git = program::command(&self.root);
        git.args(["pull", "--no-edit"]);
        if !self.has_pull_strategy(&branch) {
            git.arg("--no-rebase");
        }
        program::run(&mut git, Terminal::Interactive).map_err(explain)?;
        Ok(())
    }

    /// Pushes the branch, and gives it an upstream if it has none.
    pub fn push(&self) -> Result<()> {
        let branch = self.branch_ready_to("push")?;
        if self.head_id().is_none() {
            refuse!("{branch} has no commit yet, so there is nothing to push");
        }

        let mut git = program::command(&self.root);
        git.arg("push");
        if self.head().remote.is_none() {
            let remote = self.default_remote().unwrap_or_default();
            git.args(["--set-upstream", "--", &remote, &branch]);
        }
        program::run(&mut git, Terminal::Interactive).map_err(explain)?;
        Ok(())
    }

    pub fn has_remote(&self) -> bool {
        self.answer(["remote"]).is_some()
    }

    /// Adds the first remote, as `origin`. Nothing is fetched.
    pub fn add_remote(&self, url: &str) -> Result<()> {
        super::name_from_url(url)?;
        if let Some(name) = self.default_remote() {
            refuse!("this repository has the remote {name} already; `git remote` changes it");
        }
        let mut git = program::command(&self.root);
        git.args(["remote", "add", "--", "origin", url]);
        program::run(&mut git, Terminal::Silent)?;
        Ok(())
    }

    /// The current branch, if it can be pulled or pushed. `verb` is "pull" or "push", for errors.
    fn branch_ready_to(&self, verb: &str) -> Result<String> {
        self.check_unlocked()?;
        if self.in_progress().is_some() {
            refuse!(
                "cannot {verb} while the last pull is unfinished; resolve its conflicts and commit first"
            );
        }
        let rebase = self.is_rebasing().then_some("rebase");
        if let Some(command) = self.unfinished_command().or(rebase) {
            refuse!(
                "cannot {verb} while `git {command}` is under way; finish it with `git {command} --continue`"
            );
        }
        if !self.has_remote() {
            refuse!(
                "there is no remote to {verb} with; add one with `git remote add origin URL` in {}",
                self.root.display()
            );
        }
        let Some(branch) = self.head().branch else {
            refuse!("HEAD is detached, so there is no branch to {verb}; switch to one first");
        };
        Ok(branch)
    }

    /// Whether the user's settings say how a pull joins two histories.
    fn has_pull_strategy(&self, branch: &str) -> bool {
        let keys = ["pull.rebase", "pull.ff", &format!("branch.{branch}.rebase")];
        keys.iter()
            .any(|key| self.answer(["config", key]).is_some())
    }

    /// `origin`, or else the first remote.
    fn default_remote(&self) -> Option<String> {
        let remotes = self.answer(["remote"])?;
        if remotes.lines().any(|name| name == "origin") {
            return Some("origin".to_owned());
        }
        remotes.lines().next().map(str::to_owned)
    }
}

/// Puts the usual causes in a sentence above git's message, and drops its hints about git commands.
fn explain(error: Error) -> Error {
    let message = error.to_string();
    let says = |phrase: &&str| message.contains(phrase);
    let cause = if REJECTED_MESSAGES.iter().any(says) {
        "The push was rejected: the remote has commits that you do not. Pull first.\n"
    } else if UNREACHABLE_MESSAGES.iter().any(says) {
        "The remote cannot be reached.\n"
    } else {
        ""
    };

    let lines: Vec<_> = message
        .lines()
        .filter(|line| !line.starts_with("hint:") && !line.is_empty())
        .collect();
    refusal!("{cause}{}", lines.join("\n"))
}
