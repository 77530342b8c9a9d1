//! Committing chosen changes through the `git` program, so that hooks and signing apply.

use std::io::Write;
use std::process::Command;

use tempfile::NamedTempFile;

use super::program::{self, Terminal};
use super::{Change, ChangeKind, Repo};
use crate::error::{At, Result, refuse};
use crate::platform;

/// A change to commit.
#[derive(Clone, Debug)]
pub struct Pick {
    pub change: Change,
    /// The content to commit, when that is only part of what the work tree has.
    pub part: Option<Vec<u8>>,
}

impl From<Change> for Pick {
    fn from(change: Change) -> Self {
        Self { change, part: None }
    }
}

impl Repo {
    /// Commits exactly these changes and gives the short ID. The commit is built in a staging area of
    /// its own, so whatever else is staged stays staged, and a failure leaves nothing behind.
    pub fn commit(&self, picks: &[Pick], message: &str, terminal: Terminal) -> Result<String> {
        self.check_can_commit(picks, message)?;
        let scratch = tempfile::Builder::new()
            .prefix("ctx-tui-")
            .tempdir_in(self.git_dir())
            .at("create a folder in", &self.git_dir())?;
        let git = || {
            let mut git = program::command(&self.root);
            git.env("GIT_INDEX_FILE", scratch.path().join("index")).args(["-c", "core.splitIndex=false"]);
            git
        };
        let start = if self.head_id().is_some() { "HEAD" } else { "--empty" };
        program::run(git().args(["read-tree", start]), Terminal::Withheld)?;
        let whole: String = picks
            .iter()
            .filter(|pick| pick.part.is_none())
            .map(|pick| format!("{}\0", pick.change.path))
            .collect();
        with_input(
            git().args(["update-index", "--add", "--remove", "--replace", "-z", "--stdin"]),
            whole.as_bytes(),
        )?;
        for (pick, part) in picks.iter().filter_map(|pick| Some((pick, pick.part.as_ref()?))) {
            let blob = with_input(git().args(["hash-object", "-w", "--stdin", "--no-filters"]), part)?;
            let staged = self
                .line(["ls-files", "--stage", "--", &program::literal(&pick.change.path)])
                .unwrap_or_default();
            let entry = format!(
                "{},{},{}",
                staged.get(..6).unwrap_or("100644"),
                String::from_utf8_lossy(&blob).trim(),
                pick.change.path
            );
            program::run(git().args(["update-index", "--add", "--cacheinfo", &entry]), Terminal::Withheld)?;
        }
        let message = scratch_file(message.as_bytes())?;
        program::run(
            git().args(["commit", "--quiet", "--cleanup=whitespace", "--file"]).arg(message.path()),
            terminal,
        )?;
        let committed: String = picks.iter().map(|pick| program::literal(&pick.change.path) + "\0").collect();
        with_input(
            program::command(&self.root).args([
                "reset",
                "--quiet",
                "--pathspec-file-nul",
                "--pathspec-from-file=-",
            ]),
            committed.as_bytes(),
        )?;
        Ok(self.line(["rev-parse", "--short", "HEAD"]).unwrap_or_default())
    }

    fn check_can_commit(&self, picks: &[Pick], message: &str) -> Result<()> {
        if let Some(conflict) = self.changes(&[])?.iter().find(|change| change.kind == ChangeKind::Conflicted)
        {
            refuse!("{} has a merge conflict; resolve it, then commit", conflict.path);
        }
        let unfinished =
            [("MERGE_HEAD", "merge"), ("CHERRY_PICK_HEAD", "cherry-pick"), ("REVERT_HEAD", "revert")];
        if let Some((_, what)) = unfinished
            .iter()
            .find(|(head, _)| self.line(["rev-parse", "--quiet", "--verify", head]).is_some())
        {
            refuse!(
                "a {what} is under way, and must be committed whole; finish it with `git {what} --continue`"
            );
        }
        let lock = self.git_dir().join("index.lock");
        match () {
            _ if picks.is_empty() => refuse!("nothing is chosen to commit"),
            _ if message.trim().is_empty() => refuse!("the commit message is empty"),
            _ if lock.exists() => {
                refuse!("another git process is at work here; if none is, delete {}", lock.display())
            }
            _ if self.line(["var", "GIT_AUTHOR_IDENT"]).is_none() => refuse!(
                "git has no identity to commit under; set one with\n  \
                 git config --global user.name \"Your Name\"\n  git config --global user.email you@example.com"
            ),
            _ => Ok(()),
        }
    }

    /// Whether a hook or a signer takes part in a commit. Either may ask the user something.
    pub fn commit_may_ask(&self) -> bool {
        let hooks = self.root.join(self.line(["rev-parse", "--git-path", "hooks"]).unwrap_or_default());
        let installed =
            |hook: &&str| hooks.join(hook).metadata().is_ok_and(|file| platform::is_executable(&file));
        ["pre-commit", "prepare-commit-msg", "commit-msg", "post-commit"].iter().any(installed)
            || self.line(["config", "--type=bool", "commit.gpgsign"]).as_deref() == Some("true")
    }

    /// The subjects of the latest commits, newest first.
    pub fn recent_subjects(&self) -> Vec<String> {
        let log = self.read(["log", "-z", "--no-merges", "--no-show-signature", "--format=%s", "-30"]);
        program::fields(&log.unwrap_or_default()).map(String::from).collect()
    }
}

/// `ours` with the changes from `base` to `theirs`, unless the two sets of changes touch.
pub fn merge(base: &[u8], ours: &[u8], theirs: &[u8]) -> Option<Vec<u8>> {
    // `merge_file` alone does not start the library, and fails if nothing else has.
    git2::Config::new().ok()?;
    let [base, ours, theirs] = [base, ours, theirs].map(|content| {
        let mut input = git2::MergeFileInput::new();
        input.content(content);
        input
    });
    let merged = git2::merge_file(&base, &ours, &theirs, None).ok()?;
    merged.is_automergeable().then(|| merged.content().to_vec())
}

pub(super) fn with_input(git: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let file = scratch_file(input)?;
    program::run(git.stdin(file.reopen().at("open", file.path())?), Terminal::Withheld)
}

fn scratch_file(content: &[u8]) -> Result<NamedTempFile> {
    let folder = std::env::temp_dir();
    let mut file = NamedTempFile::new().at("create a file in", &folder)?;
    file.write_all(content).at("write in", &folder)?;
    Ok(file)
}
