//! Changing git's staging area, at once or as a step that can be undone.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::program::{self, Terminal};
use super::{Change, Hunk, Patch, Repo, Side};
use crate::base::error::{Result, refuse};

/// A change to the staging area, as the git commands that make it and those that undo it.
/// Running either list twice does no harm. The undo journal stores it under these field names.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Staging {
    repo: PathBuf,
    forward: Vec<Vec<String>>,
    backward: Vec<Vec<String>>,
}

impl Staging {
    /// An empty change, with no commands.
    pub(super) fn new(repo: &Repo) -> Self {
        Self {
            repo: repo.root.clone(),
            forward: vec![],
            backward: vec![],
        }
    }

    /// Adds a command that makes the change.
    pub(super) fn push_forward(&mut self, arguments: &[&str]) {
        self.forward.push(to_strings(arguments));
    }

    /// Adds a command that undoes the change.
    pub(super) fn push_backward(&mut self, arguments: &[&str]) {
        self.backward.push(to_strings(arguments));
    }

    pub fn inverse(self) -> Self {
        Self {
            repo: self.repo,
            forward: self.backward,
            backward: self.forward,
        }
    }

    /// Makes the change.
    pub fn run(&self) -> Result<()> {
        for arguments in &self.forward {
            if !self.removes_absent_section(arguments) {
                program::run(
                    program::command(&self.repo).args(arguments),
                    Terminal::Silent,
                )?;
            }
        }
        Ok(())
    }

    /// git fails if the section to remove from its settings is already gone, which is harmless.
    fn removes_absent_section(&self, arguments: &[String]) -> bool {
        let [command, option, section] = arguments else {
            return false;
        };
        if command != "config" || option != "--remove-section" {
            return false;
        }
        let mut git = program::command(&self.repo);
        git.args(["config", "--local", "--list", "--name-only", "-z"]);
        // If the settings cannot be listed, the removal fails too, and says why.
        let Ok(keys) = program::run(&mut git, Terminal::Silent) else {
            return false;
        };
        let is_in_section = |key: &str| {
            key.rsplit_once('.')
                .is_some_and(|(start, _)| start == section)
        };
        !program::fields(&keys).any(|key| is_in_section(&key))
    }
}

fn to_strings(arguments: &[&str]) -> Vec<String> {
    arguments.iter().copied().map(String::from).collect()
}

/// A path's entry in the staging area.
#[derive(Default)]
pub struct StagedEntry {
    pub mode: String,
    /// The ID of its object.
    pub id: String,
}

impl Repo {
    /// Stages whole files, or unstages them.
    pub fn move_files_to(&self, side: Side, changes: &[Change]) -> Result<()> {
        // Without a path, git would take every file.
        if changes.is_empty() {
            return Ok(());
        }
        self.check_unlocked()?;
        if side == Side::Staged {
            self.check_no_stray_repo(changes)?;
        }

        let mut git = program::command(&self.root);
        match side {
            // Without `--force`, git complains of a tracked file in an ignored folder.
            Side::Staged => git.args(["add", "--all", "--force"]),
            Side::Unstaged => git.args(["reset", "--quiet"]),
        };
        git.args(["--pathspec-file-nul", "--pathspec-from-file=-"]);

        let mut pathspecs = vec![];
        for change in changes {
            pathspecs.extend(program::exact_literal(&change.exact_path).as_encoded_bytes());
            pathspecs.push(0);
        }
        program::run_with_input(&mut git, &pathspecs)?;
        Ok(())
    }

    /// Stages one hunk of a patch, or unstages it.
    pub fn move_hunk_to(&self, side: Side, patch: &Patch, hunk: &Hunk) -> Result<()> {
        self.check_unlocked()?;
        let mut git = program::command(&self.root);
        git.args(["apply", "--cached", "--whitespace=nowarn"]);
        if side == Side::Unstaged {
            git.arg("--reverse");
        }

        let diff = [patch.header.as_slice(), &hunk.text].concat();
        program::run_with_input(&mut git, &diff)?;
        Ok(())
    }

    /// A path's mode and object ID in the staging area.
    pub fn staged_entry(&self, path: &str) -> Option<StagedEntry> {
        let entry = self.answer(["ls-files", "--stage", "--", &program::literal(path)])?;
        let mut words = entry.split(' ');
        let mode = words.next()?;
        let id = words.next()?;
        Some(StagedEntry {
            mode: mode.to_owned(),
            id: id.to_owned(),
        })
    }

    /// Has git note a file's new size. Until then it takes one with other line ends for modified.
    pub fn staging_to_refresh(&self, path: &str) -> Staging {
        let mut staging = Staging::new(self);
        staging.push_forward(&["update-index", "--", path]);
        staging
    }

    /// Marks conflicts as resolved, and stages the other paths that resolving them touched.
    pub fn staging_to_resolve(&self, conflicted: &[String], others: &[String]) -> Staging {
        let mut add = to_strings(&["add", "--all", "--"]);
        let mut reset = to_strings(&["reset", "--quiet", "--"]);
        let mut unresolve = to_strings(&["update-index", "--unresolve"]);
        for path in others {
            add.push(program::literal(path));
            reset.push(program::literal(path));
        }
        for path in conflicted {
            add.push(program::literal(path));
            unresolve.push(path.clone());
        }

        let mut staging = Staging::new(self);
        staging.forward.push(add);
        // Without a path, `reset` would unstage everything.
        if !others.is_empty() {
            staging.backward.push(reset);
        }
        staging.backward.push(unresolve);
        staging
    }

    /// Refuses while another git process holds the staging area.
    pub(super) fn check_unlocked(&self) -> Result<()> {
        let lock = self.git_dir().join("index.lock");
        if lock.exists() {
            refuse!(
                "another git process is at work here; if none is, delete {}",
                lock.display()
            );
        }
        Ok(())
    }
}
