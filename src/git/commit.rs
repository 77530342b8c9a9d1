//! Committing chosen changes through the `git` program, so that hooks and signing apply.

use std::io::Write;

use tempfile::NamedTempFile;

use super::program::{self, Terminal};
use super::{Change, ChangeKind, Repo};
use crate::error::{At, Result, refuse};
use crate::platform;

impl Repo {
    /// Commits exactly these changes and gives the short ID. Whatever else is staged stays staged.
    pub fn commit(&self, changes: &[Change], message: &str, terminal: Terminal) -> Result<String> {
        if let Some(conflict) = changes.iter().find(|change| change.kind == ChangeKind::Conflicted) {
            refuse!("{} has a merge conflict; resolve it, then commit", conflict.path);
        }
        if message.trim().is_empty() {
            refuse!("the commit message is empty");
        }
        self.check_identity()?;
        let message = scratch_file(message)?;
        let untracked: Vec<&Change> = changes.iter().filter(|change| change.untracked).collect();
        // `--only` takes only paths that git has heard of.
        self.run_on(&["add", "--intent-to-add"], &untracked, Terminal::Withheld)?;
        let commit = [
            "commit",
            "--quiet",
            "--only",
            "--cleanup=whitespace",
            "--file",
            &message.path().to_string_lossy(),
        ];
        if let Err(failure) = self.run_on(&commit, &changes.iter().collect::<Vec<_>>(), terminal) {
            let _ = self.run_on(&["rm", "--cached", "--quiet", "--force"], &untracked, Terminal::Withheld);
            return Err(failure);
        }
        Ok(self.line(["rev-parse", "--short", "HEAD"]).unwrap_or_default())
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

    fn check_identity(&self) -> Result<()> {
        match self.read(["var", "GIT_AUTHOR_IDENT"]) {
            Err(error) if self.line(["--version"]).is_none() => Err(error),
            Err(_) => refuse!(
                "git has no identity to commit under; set one with\n  \
                 git config --global user.name \"Your Name\"\n  git config --global user.email you@example.com"
            ),
            Ok(_) => Ok(()),
        }
    }

    /// Paths go through a file, since there may be more than a command line holds.
    fn run_on(&self, arguments: &[&str], changes: &[&Change], terminal: Terminal) -> Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        let list: String = changes.iter().map(|change| program::literal(&change.path) + "\0").collect();
        let list = scratch_file(&list)?;
        let mut git = program::command(&self.root);
        git.args(arguments).arg("--pathspec-file-nul").arg("--pathspec-from-file").arg(list.path());
        program::run(&mut git, terminal).map(drop)
    }
}

pub(super) fn scratch_file(content: &str) -> Result<NamedTempFile> {
    let folder = std::env::temp_dir();
    let mut file = NamedTempFile::new().at("create a file in", &folder)?;
    file.write_all(content.as_bytes()).at("write in", &folder)?;
    Ok(file)
}
