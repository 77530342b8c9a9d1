//! Committing chosen changes through the `git` program, so that hooks and signing apply.

use std::collections::HashMap;
use std::process::Command;

use super::program::{self, Terminal, run_with_input, temporary_file};
use super::{Change, ChangeKind, Repo, Underway};
use crate::base::error::{At, Result, refuse};
use crate::base::platform;

/// A change to commit.
#[derive(Clone, Debug)]
pub struct Pick {
    pub change: Change,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// What the work tree has.
    Whole,
    Staged,
    /// Some of the work tree's changes.
    Part(Vec<u8>),
}

pub fn check_no_conflict(changes: &[Change]) -> Result<()> {
    match changes
        .iter()
        .find(|change| change.kind == ChangeKind::Conflicted)
    {
        Some(conflict) => refuse!(
            "{} has a merge conflict; resolve it, then commit",
            conflict.path
        ),
        None => Ok(()),
    }
}

impl Repo {
    /// Commits exactly these changes and gives the short ID. The commit is built in a staging area of
    /// its own, so whatever else is staged stays staged, and a failure leaves nothing behind.
    pub fn commit(&self, picks: &[Pick], message: &str, terminal: Terminal) -> Result<String> {
        self.check_can_commit(picks, message)?;
        let message = temporary_file(message.as_bytes())?;
        let commit = |git: &mut Command| {
            program::run(
                git.args(["commit", "--quiet", "--cleanup=whitespace", "--file"])
                    .arg(message.path()),
                terminal,
            )
        };
        match self.underway() {
            Some(Underway::Merge) => drop(commit(&mut program::command(&self.root))?),
            Some(Underway::Rebase) => self.continue_rebase(terminal)?,
            None => {
                let scratch = tempfile::Builder::new()
                    .prefix("ctx-tui-")
                    .tempdir_in(self.git_dir())
                    .at("create a folder in", &self.git_dir())?;
                let git = || {
                    let mut git = program::command(&self.root);
                    git.env("GIT_INDEX_FILE", scratch.path().join("index"))
                        .args(["-c", "core.splitIndex=false"]);
                    git
                };
                self.fill(&git, picks)?;
                commit(&mut git())?;
                self.stage(
                    &picks
                        .iter()
                        .map(|pick| pick.change.path.clone())
                        .collect::<Vec<_>>(),
                    false,
                )?;
            }
        }
        Ok(self
            .answer(["rev-parse", "--short", "HEAD"])
            .unwrap_or_default())
    }

    /// Puts HEAD and the picks into the staging area that `git` works on.
    fn fill(&self, git: &dyn Fn() -> Command, picks: &[Pick]) -> Result<()> {
        program::run(
            git().args([
                "read-tree",
                if self.head_id().is_some() {
                    "HEAD"
                } else {
                    "--empty"
                },
            ]),
            Terminal::Withheld,
        )?;
        let whole: String = picks
            .iter()
            .filter(|pick| pick.content == Content::Whole)
            .map(|pick| format!("{}\0", pick.change.path))
            .collect();
        run_with_input(
            git().args([
                "update-index",
                "--add",
                "--remove",
                "--replace",
                "-z",
                "--stdin",
            ]),
            whole.as_bytes(),
        )?;
        if picks.iter().all(|pick| pick.content == Content::Whole) {
            return Ok(());
        }
        let listed = self.read(["ls-files", "--stage", "-z"])?;
        let entries: Vec<_> = program::fields(&listed).collect();
        let staged: HashMap<&str, &str> = entries
            .iter()
            .filter_map(|entry| entry.split_once('\t'))
            .map(|(entry, path)| (path, entry))
            .collect();
        let mut info = String::new();
        for Pick {
            change: Change { path, .. },
            content,
        } in picks
        {
            match (content, staged.get(path.as_str())) {
                (Content::Whole, _) => {}
                (Content::Staged, Some(entry)) => info += &format!("{entry}\t{path}\0"),
                (Content::Staged, None) => drop(program::run(
                    git().args(["update-index", "--force-remove", "--", path]),
                    Terminal::Withheld,
                )?),
                (Content::Part(part), entry) => {
                    let blob = run_with_input(
                        git().args(["hash-object", "-w", "--stdin", "--path", path]),
                        part,
                    )?;
                    info += &format!(
                        "{} {}\t{path}\0",
                        entry.map_or("100644", |entry| &entry[..6]),
                        String::from_utf8_lossy(&blob).trim()
                    );
                }
            }
        }
        run_with_input(
            git().args(["update-index", "-z", "--index-info"]),
            info.as_bytes(),
        )
        .map(drop)
    }

    fn check_can_commit(&self, picks: &[Pick], message: &str) -> Result<()> {
        check_no_conflict(&self.changes(&[])?)?;
        self.check_unlocked()?;
        let unfinished = [
            ("CHERRY_PICK_HEAD", "cherry-pick"),
            ("REVERT_HEAD", "revert"),
        ];
        let unfinished = unfinished.iter().find(|(head, _)| {
            self.answer(["rev-parse", "--quiet", "--verify", head])
                .is_some()
        });
        match unfinished {
            _ if self.answer(["var", "GIT_AUTHOR_IDENT"]).is_none() => refuse!(
                "git has no identity to commit under; set one with\n  \
                 git config --global user.name \"Your Name\"\n  git config --global user.email you@example.com"
            ),
            _ if self.underway() == Some(Underway::Rebase) => Ok(()),
            _ if message.trim().is_empty() => refuse!("the commit message is empty"),
            _ if self.underway().is_some() => Ok(()),
            Some((_, what)) => {
                refuse!("a {what} is under way; finish it with `git {what} --continue`")
            }
            _ if picks.is_empty() => refuse!("no file is chosen to commit"),
            _ if self.head().branch.is_none() => {
                refuse!(
                    "HEAD is detached, so the commit would be on no branch; switch to one first"
                )
            }
            _ => Ok(()),
        }
    }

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

    /// Whether a hook or a signer takes part in a commit. Either may ask the user something.
    pub fn commit_may_ask(&self) -> bool {
        let hooks = self.root.join(
            self.answer(["rev-parse", "--git-path", "hooks"])
                .unwrap_or_default(),
        );
        let installed = |hook: &&str| {
            hooks
                .join(hook)
                .metadata()
                .is_ok_and(|file| platform::is_executable(&file))
        };
        [
            "pre-commit",
            "prepare-commit-msg",
            "commit-msg",
            "post-commit",
        ]
        .iter()
        .any(installed)
            || self
                .answer(["config", "--type=bool", "commit.gpgsign"])
                .as_deref()
                == Some("true")
    }
}
