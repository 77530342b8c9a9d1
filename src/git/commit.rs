//! Committing chosen changes through the `git` program, so that hooks and signing apply.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::program::{self, Terminal};
use super::{Change, ChangeKind, InProgress, Repo, Side, line_ends};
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
/// An entry with this mode takes its path out of the staging area.
const REMOVED_MODE: &str = "0";
const SET_ENTRIES: [&str; 3] = ["update-index", "-z", "--index-info"];
const AUTHOR_VARIABLES: [&str; 3] = ["GIT_AUTHOR_NAME", "GIT_AUTHOR_EMAIL", "GIT_AUTHOR_DATE"];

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
    /// Commits exactly these changes, or ends the conflict of a merge or rebase. Returns the short ID.
    pub fn commit(&self, picks: &[Pick], message: &str, terminal: Terminal) -> Result<String> {
        self.check_can_commit(picks, message)?;

        let message_file = program::temporary_file(message.as_bytes())?;
        match self.in_progress() {
            Some(InProgress::Merge) => {
                run_commit(program::command(&self.root), message_file.path(), terminal)?;
            }
            Some(InProgress::Rebase) => {
                if self.is_reworded(message) {
                    self.commit_rebase_step(message_file.path(), terminal)?;
                }
                self.continue_rebase(terminal)?;
            }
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
        let before_hooks = read_entries(staging_area.command())?;
        run_commit(staging_area.command(), message_file, terminal)?;

        // The user's own staging area still has these files as they were before the commit.
        let changes: Vec<_> = picks.iter().map(|pick| pick.change.clone()).collect();
        self.move_files_to(Side::Unstaged, &changes)?;
        self.stage_differences(&before_hooks, &read_entries(staging_area.command())?)
    }

    /// Repeats in the user's staging area what the hooks did to the temporary one.
    fn stage_differences(&self, before: &Entries, after: &Entries) -> Result<()> {
        let mut lines = vec![];
        for (path, entry) in before {
            if !after.contains_key(path) {
                lines.extend(index_line(
                    &entry.replacen(mode_of(entry), REMOVED_MODE, 1),
                    path,
                ));
            }
        }
        for (path, entry) in after {
            if before.get(path) != Some(entry) {
                lines.extend(index_line(entry, path));
            }
        }
        if lines.is_empty() {
            return Ok(());
        }
        program::run_with_input(program::command(&self.root).args(SET_ENTRIES), &lines)?;
        let refresh = ["update-index", "-q", "--refresh"];
        program::run(program::command(&self.root).args(refresh), Terminal::Silent)?;
        Ok(())
    }

    /// Whether the user wrote a message other than the one that the rebase would keep.
    fn is_reworded(&self, message: &str) -> bool {
        let message = message.trim();
        !message.is_empty() && message != self.prepared_message()
    }

    /// Commits the step that a rebase stopped at, with a new message and its own author.
    fn commit_rebase_step(&self, message_file: &Path, terminal: Terminal) -> Result<()> {
        if !self.can_reword_rebase_step() {
            refuse!("this step of the rebase keeps its own message; commit without giving one");
        }
        let author = self.read([
            "log",
            "-1",
            "--no-show-signature",
            "--date=raw",
            "--format=format:%an%x00%ae%x00%ad",
            "REBASE_HEAD",
            "--",
        ])?;
        let mut git = program::command(&self.root);
        for (variable, value) in AUTHOR_VARIABLES.iter().zip(author.split(|&byte| byte == 0)) {
            git.env(variable, platform::path_from_bytes(value).as_os_str());
        }
        run_commit(git, message_file, terminal)
    }

    fn check_can_commit(&self, picks: &[Pick], message: &str) -> Result<()> {
        check_no_conflict(&self.changes(&[])?)?;
        self.check_no_stray_repo(picks.iter().map(|pick| &pick.change))?;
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
            refuse!("`git {command}` is under way; finish it with `git {command} --continue`");
        }
        if picks.is_empty() {
            refuse!("no file is chosen to commit");
        }
        if self.head().branch.is_none() && !self.is_rebasing() {
            refuse!("HEAD is detached, so the commit would be on no branch; switch to one first");
        }
        Ok(())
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
        let mut paths = vec![];
        for pick in picks.iter().filter(|pick| pick.content == Content::Whole) {
            paths.extend_from_slice(&platform::path_to_bytes(&pick.change.exact_path));
            paths.push(0);
        }
        let arguments = [
            "update-index",
            "--add",
            "--remove",
            "--replace",
            "-z",
            "--stdin",
        ];
        self.run_with_input(&arguments, &paths)?;
        Ok(())
    }

    /// Adds the picks that are committed as they are staged, or in part.
    fn add_other_contents(&self, picks: &[Pick]) -> Result<()> {
        if picks.iter().all(|pick| pick.content == Content::Whole) {
            return Ok(());
        }
        let staged = read_entries(self.repo.read_only_command())?;

        let mut lines = vec![];
        for pick in picks {
            let path = &pick.change.exact_path;
            match (&pick.content, staged.get(path)) {
                (Content::Whole, _) => {}
                (Content::Staged, Some(entry)) => lines.extend(index_line(entry, path)),
                // The file has no entry because its deletion is staged.
                (Content::Staged, None) => {
                    let mut git = self.command();
                    git.args(["update-index", "--force-remove", "--"]).arg(path);
                    program::run(&mut git, Terminal::Silent)?;
                }
                (Content::Part(content), entry) => {
                    let mode = entry.map_or(PLAIN_FILE_MODE, |entry| mode_of(entry));
                    let id = self.store_blob(&pick.change.path, content)?;
                    lines.extend(index_line(&format!("{mode} {id}"), path));
                }
            }
        }
        self.run_with_input(&SET_ENTRIES, &lines)?;
        Ok(())
    }

    /// Stores content as `git add` would for a file at `path`, and returns its ID.
    fn store_blob(&self, path: &str, content: &[u8]) -> Result<String> {
        let mut arguments = vec!["hash-object", "-w", "--stdin"];
        if line_ends::has_crlf(content) && self.repo.is_staged_with_crlf(path) {
            arguments.push("--no-filters");
        } else {
            arguments.extend(["--path", path]);
        }
        let id = self.run_with_input(&arguments, content)?;
        Ok(String::from_utf8_lossy(&id).trim().to_owned())
    }
}

/// A staging area: each path's entry, as `MODE ID STAGE`.
type Entries = HashMap<PathBuf, String>;

/// The staging area that a `git` command works on.
fn read_entries(mut git: Command) -> Result<Entries> {
    let listed = program::run(git.args(["ls-files", "--stage", "-z"]), Terminal::Silent)?;
    let mut entries = Entries::new();
    for line in program::raw_fields(&listed) {
        if let Some(tab) = line.iter().position(|&byte| byte == b'\t') {
            let path = platform::path_from_bytes(&line[tab + 1..]);
            entries.insert(
                path.into_owned(),
                String::from_utf8_lossy(&line[..tab]).into(),
            );
        }
    }
    Ok(entries)
}

/// One entry as input for [`SET_ENTRIES`].
fn index_line(entry: &str, path: &Path) -> Vec<u8> {
    [
        entry.as_bytes(),
        b"\t",
        &platform::path_to_bytes(path),
        b"\0",
    ]
    .concat()
}

/// The mode that an entry starts with. All modes have the same length.
fn mode_of(entry: &str) -> &str {
    &entry[..PLAIN_FILE_MODE.len()]
}
