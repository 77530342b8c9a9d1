//! Changing git's staging area, at once or as a step that can be undone.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::program::{self, Terminal, run_with_input};
use super::{Hunk, Patch, Repo};
use crate::base::error::Result;

/// A change to the staging area, as git commands that make it and others that take it back.
/// Running either list twice does no harm.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Staging {
    repo: PathBuf,
    forward: Vec<Vec<String>>,
    backward: Vec<Vec<String>>,
}

impl Staging {
    pub(super) fn new(repo: &Repo, forward: &[&[&str]], backward: &[&[&str]]) -> Self {
        let owned = |commands: &[&[&str]]| {
            commands
                .iter()
                .map(|words| words.iter().map(|word| word.to_string()).collect())
                .collect()
        };
        Self {
            repo: repo.root.clone(),
            forward: owned(forward),
            backward: owned(backward),
        }
    }

    pub fn inverse(self) -> Self {
        Self {
            forward: self.backward,
            backward: self.forward,
            ..self
        }
    }

    pub fn run(&self) -> Result<()> {
        let run = |words: &Vec<String>| match program::run(
            program::command(&self.repo).args(words),
            Terminal::Withheld,
        ) {
            // Removing a setting that is not there is what was wanted.
            Err(_) if words[0] == "config" => Ok(()),
            outcome => outcome.map(drop),
        };
        self.forward.iter().try_for_each(run)
    }
}

impl Repo {
    /// Stages whole files, or takes them out of the staging area again.
    pub fn stage(&self, paths: &[String], stage: bool) -> Result<()> {
        let verb: &[&str] = if stage {
            &["add", "--all"]
        } else {
            &["reset", "--quiet"]
        };
        let list: String = paths
            .iter()
            .map(|path| program::literal(path) + "\0")
            .collect();
        self.check_unlocked()?;
        run_with_input(
            program::command(&self.root)
                .args(verb)
                .args(["--pathspec-file-nul", "--pathspec-from-file=-"]),
            list.as_bytes(),
        )
        .map(drop)
    }

    pub fn stage_hunk(&self, patch: &Patch, hunk: &Hunk, stage: bool) -> Result<()> {
        self.check_unlocked()?;
        let mut git = program::command(&self.root);
        git.args(["apply", "--cached", "--whitespace=nowarn"])
            .args((!stage).then_some("--reverse"));
        run_with_input(&mut git, &[&patch.header[..], &hunk.text].concat()).map(drop)
    }

    /// A path's mode and object in the staging area.
    pub fn staged_entry(&self, path: &str) -> Option<(String, String)> {
        let entry = self.answer(["ls-files", "--stage", "--", &program::literal(path)])?;
        let mut words = entry.split(' ').map(str::to_owned);
        words.next().zip(words.next())
    }

    /// Marks conflicts as resolved, and stages the other paths that resolving them touched.
    pub fn resolving(&self, conflicted: &[String], others: &[String]) -> Staging {
        let literal: Vec<String> = others
            .iter()
            .chain(conflicted)
            .map(|path| program::literal(path))
            .collect();
        let (all, plain): (Vec<&str>, Vec<&str>) = (
            literal.iter().map(String::as_str).collect(),
            conflicted.iter().map(String::as_str).collect(),
        );
        let (add, unresolve) = (
            [&["add", "--all", "--"], &all[..]].concat(),
            [&["update-index", "--unresolve"], &plain[..]].concat(),
        );
        let reset = [&["reset", "--quiet", "--"], &all[..others.len()]].concat();
        Staging::new(
            self,
            &[&add],
            &[&reset[..], &unresolve][usize::from(others.is_empty())..],
        )
    }
}
