//! Committing chosen changes through the `git` program, so that hooks and signing apply.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::program::{self, Terminal};
use super::{Change, ChangeKind, InProgress, Repo, Side};
use crate::base::error::{At, Result, refuse};
use crate::base::platform;

/// The hooks that `git commit` runs.
const COMMIT_HOOKS: [&str; 4] = [
    "pre-commit",
    "prepare-commit-msg",
    "commit-msg",
    "post-commit",
];
/// The mode that git gives a file that is not executable.
const PLAIN_FILE_MODE: &str = "100644";

/// A change to commit.
#[derive(Clone, Debug)]
pub struct Pick {
    pub change: Change,
    pub content: Content,
}

/// Which version of a file to commit.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// The file in the work tree.
    Whole,
    /// The file in the staging area.
    Staged,
    /// These bytes, which hold some of the work tree's changes.
    Part(Vec<u8>),
}

pub fn check_no_conflict(changes: &[Change]) -> Result<()> {
    for Change { path, kind, .. } in changes {
        if *kind == ChangeKind::Conflicted {
            refuse!("{path} has a merge conflict; resolve it, then commit");
        }
    }
    Ok(())
}

impl Repo {
    /// Commits exactly these changes, or ends the merge or rebase in progress. Returns the short ID.
    pub fn commit(&self, picks: &[Pick], message: &str, terminal: Terminal) -> Result<String> {
        self.check_can_commit(picks, message)?;

        let message_file = program::temporary_file(message.as_bytes())?;
        match self.in_progress() {
            Some(InProgress::Merge) => {
                run_commit(program::command(&self.root), message_file.path(), terminal)?;
            }
            Some(InProgress::Rebase) => self.continue_rebase(terminal)?,
            None => self.commit_picks(picks, message_file.path(), terminal)?,
        }

        let short_id = self.answer(["rev-parse", "--short", "HEAD"]);
        Ok(short_id.unwrap_or_default())
    }

    fn commit_picks(&self, picks: &[Pick], message_file: &Path, terminal: Terminal) -> Result<()> {
        let staging_area = TemporaryStagingArea::new(self)?;
        staging_area.start_from_head()?;
        staging_area.add_whole_files(picks)?;
        staging_area.add_other_contents(picks)?;
        run_commit(staging_area.command(), message_file, terminal)?;

        // The user's own staging area still has these files as they were before the commit.
        let paths: Vec<_> = picks.iter().map(|pick| pick.change.path.clone()).collect();
        self.move_files_to(Side::Unstaged, &paths)
    }

    fn check_can_commit(&self, picks: &[Pick], message: &str) -> Result<()> {
        check_no_conflict(&self.changes(&[])?)?;
        self.check_unlocked()?;
        if self.answer(["var", "GIT_AUTHOR_IDENT"]).is_none() {
            refuse!(
                "git has no identity to commit under; set one with\n  \
                 git config --global user.name \"Your Name\"\n  \
                 git config --global user.email you@example.com"
            );
        }

        // A rebase brings its own message and files, and a merge its own files.
        let in_progress = self.in_progress();
        if in_progress == Some(InProgress::Rebase) {
            return Ok(());
        }
        if message.trim().is_empty() {
            refuse!("the commit message is empty");
        }
        if in_progress == Some(InProgress::Merge) {
            return Ok(());
        }

        if let Some(command) = self.unfinished_command() {
            refuse!("a {command} is under way; finish it with `git {command} --continue`");
        }
        if picks.is_empty() {
            refuse!("no file is chosen to commit");
        }
        if self.head().branch.is_none() {
            refuse!("HEAD is detached, so the commit would be on no branch; switch to one first");
        }
        Ok(())
    }

    /// A git command that has stopped half way, and that only the user can finish.
    fn unfinished_command(&self) -> Option<&'static str> {
        if self.has_reference("CHERRY_PICK_HEAD") {
            return Some("cherry-pick");
        }
        if self.has_reference("REVERT_HEAD") {
            return Some("revert");
        }
        None
    }

    fn has_reference(&self, name: &str) -> bool {
        self.answer(["rev-parse", "--quiet", "--verify", name])
            .is_some()
    }

    /// Whether a hook or a signer takes part in a commit. Either may ask the user something.
    pub fn commit_may_prompt(&self) -> bool {
        self.has_commit_hook() || self.signs_commits()
    }

    fn has_commit_hook(&self) -> bool {
        let folder = self.answer(["rev-parse", "--git-path", "hooks"]);
        let folder = self.root.join(folder.unwrap_or_default());
        COMMIT_HOOKS
            .iter()
            .filter_map(|hook| folder.join(hook).metadata().ok())
            .any(|file| platform::is_executable(&file))
    }

    fn signs_commits(&self) -> bool {
        let setting = self.answer(["config", "--type=bool", "commit.gpgsign"]);
        setting.as_deref() == Some("true")
    }
}

fn run_commit(mut git: Command, message_file: &Path, terminal: Terminal) -> Result<()> {
    git.args(["commit", "--quiet", "--cleanup=whitespace", "--file"]);
    git.arg(message_file);
    program::run(&mut git, terminal)?;
    Ok(())
}

/// A separate staging area to build a commit in. The user's other staged changes stay staged, and
/// a failure leaves nothing behind.
struct TemporaryStagingArea<'a> {
    repo: &'a Repo,
    folder: TempDir,
}

impl<'a> TemporaryStagingArea<'a> {
    fn new(repo: &'a Repo) -> Result<Self> {
        let git_dir = repo.git_dir();
        let folder = TempDir::with_prefix_in("ctx-tui-", &git_dir);
        let folder = folder.at("create a folder in", &git_dir)?;
        Ok(Self { repo, folder })
    }

    /// A `git` command that works on this staging area.
    fn command(&self) -> Command {
        let mut git = program::command(&self.repo.root);
        git.env("GIT_INDEX_FILE", self.folder.path().join("index"));
        git.args(["-c", "core.splitIndex=false"]);
        git
    }

    fn run(&self, arguments: &[&str]) -> Result<Vec<u8>> {
        program::run(self.command().args(arguments), Terminal::Silent)
    }

    fn run_with_input(&self, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>> {
        program::run_with_input(self.command().args(arguments), input)
    }

    fn start_from_head(&self) -> Result<()> {
        let tree = match self.repo.head_id() {
            Some(_) => "HEAD",
            None => "--empty",
        };
        self.run(&["read-tree", tree])?;
        Ok(())
    }

    /// Adds the picks that are committed as the work tree has them.
    fn add_whole_files(&self, picks: &[Pick]) -> Result<()> {
        let paths: String = picks
            .iter()
            .filter(|pick| pick.content == Content::Whole)
            .map(|pick| format!("{}\0", pick.change.path))
            .collect();
        let arguments = [
            "update-index",
            "--add",
            "--remove",
            "--replace",
            "-z",
            "--stdin",
        ];
        self.run_with_input(&arguments, paths.as_bytes())?;
        Ok(())
    }

    /// Adds the picks that are committed as they are staged, or in part.
    fn add_other_contents(&self, picks: &[Pick]) -> Result<()> {
        if picks.iter().all(|pick| pick.content == Content::Whole) {
            return Ok(());
        }
        let staged = staged_entries(self.repo)?;

        let mut entries = String::new();
        for pick in picks {
            let path = &pick.change.path;
            match (&pick.content, staged.get(path)) {
                (Content::Whole, _) => {}
                (Content::Staged, Some(entry)) => entries += &format!("{entry}\t{path}\0"),
                // The file has no entry because its deletion is staged.
                (Content::Staged, None) => {
                    self.run(&["update-index", "--force-remove", "--", path])?;
                }
                (Content::Part(content), entry) => {
                    let mode = entry.map_or(PLAIN_FILE_MODE, |entry| mode_of(entry));
                    let id = self.store_blob(path, content)?;
                    entries += &format!("{mode} {id}\t{path}\0");
                }
            }
        }
        self.run_with_input(&["update-index", "-z", "--index-info"], entries.as_bytes())?;
        Ok(())
    }

    /// Stores content as git would for a file at `path`, and returns its ID.
    fn store_blob(&self, path: &str, content: &[u8]) -> Result<String> {
        let id = self.run_with_input(&["hash-object", "-w", "--stdin", "--path", path], content)?;
        Ok(String::from_utf8_lossy(&id).trim().to_owned())
    }
}

/// The user's own staging area: each path's entry, as `MODE ID STAGE`.
fn staged_entries(repo: &Repo) -> Result<HashMap<String, String>> {
    let listed = repo.read(["ls-files", "--stage", "-z"])?;
    let mut entries = HashMap::new();
    for line in program::fields(&listed) {
        if let Some((entry, path)) = line.split_once('\t') {
            entries.insert(path.to_owned(), entry.to_owned());
        }
    }
    Ok(entries)
}

/// The mode that an entry starts with. All modes have the same length.
fn mode_of(entry: &str) -> &str {
    &entry[..PLAIN_FILE_MODE.len()]
}
