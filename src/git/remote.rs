//! Pulling and pushing, and ending the merge or rebase that a pull left open.

use super::Repo;
use super::program::{self, Terminal};
use crate::base::error::{Error, Result, refusal, refuse};

/// An operation that git has begun and that waits for a person.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Underway {
    Merge,
    Rebase,
}

impl Repo {
    pub fn underway(&self) -> Option<Underway> {
        let has = |name: &str| self.git_dir().join(name).exists();
        let merging = has("MERGE_HEAD").then_some(Underway::Merge);
        (has("rebase-merge") || has("rebase-apply"))
            .then_some(Underway::Rebase)
            .or(merging)
    }

    /// The branch, once it is clear that it can talk to a remote.
    fn branch_for(&self, verb: &str) -> Result<String> {
        self.check_unlocked()?;
        if self.underway().is_some() {
            refuse!(
                "cannot {verb} while the last pull is unfinished; resolve its conflicts and commit first"
            );
        }
        if self.line(["remote"]).is_none() {
            refuse!(
                "there is no remote to {verb} with; add one with `git remote add origin URL` in {}",
                self.root.display()
            );
        }
        self.head().branch.ok_or_else(|| {
            refusal!("HEAD is detached, so there is no branch to {verb}; switch to one first")
        })
    }

    /// Merges, unless the user's git is set to rebase.
    pub fn pull(&self) -> Result<()> {
        let branch = self.branch_for("pull")?;
        if self.head().remote.is_none() {
            refuse!("{branch} tracks no remote branch; push it once to set that up");
        }
        let has_a_way = ["pull.rebase", "pull.ff", &format!("branch.{branch}.rebase")]
            .iter()
            .any(|key| self.line(["config", key]).is_some());
        let mut git = program::command(&self.root);
        git.args(["pull", "--no-edit"])
            .args((!has_a_way).then_some("--no-rebase"));
        program::run(&mut git, Terminal::Shared)
            .map(drop)
            .map_err(explained)
    }

    pub fn push(&self) -> Result<()> {
        let branch = self.branch_for("push")?;
        if self.head_id().is_none() {
            refuse!("{branch} has no commit yet, so there is nothing to push");
        }
        let mut git = program::command(&self.root);
        git.arg("push");
        if self.head().remote.is_none() {
            let remotes = self.line(["remote"]).unwrap_or_default();
            git.args([
                "--set-upstream",
                "--",
                remotes
                    .lines()
                    .find(|name| *name == "origin")
                    .or(remotes.lines().next())
                    .unwrap_or_default(),
                &branch,
            ]);
        }
        program::run(&mut git, Terminal::Shared)
            .map(drop)
            .map_err(explained)
    }

    /// Goes on with a rebase whose conflicts are resolved and staged.
    pub(super) fn continue_rebase(&self, terminal: Terminal) -> Result<()> {
        program::run(
            program::command(&self.root)
                .env("GIT_EDITOR", "true")
                .args(["rebase", "--continue"]),
            terminal,
        )
        .map(drop)
    }
}

/// Puts the usual causes in a sentence above git's own words, and drops its advice on typing git commands.
fn explained(error: Error) -> Error {
    let words = error.to_string();
    let causes = [
        (
            &["(fetch first)", "(non-fast-forward)"][..],
            "The push was rejected: the remote has commits that you do not. Pull first.\n",
        ),
        (
            &[
                "Could not read from remote",
                "unable to access",
                "Could not resolve host",
            ],
            "The remote cannot be reached.\n",
        ),
    ];
    let cause = causes
        .iter()
        .find(|(signs, _)| signs.iter().any(|sign| words.contains(sign)))
        .map_or("", |(_, cause)| cause);
    refusal!(
        "{cause}{}",
        words
            .lines()
            .filter(|line| !line.starts_with("hint:") && !line.is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    )
}
