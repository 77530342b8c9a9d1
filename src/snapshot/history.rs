//! A snapshot's repository and its history, with paths relative to the snapshot's root.

use std::thread;

use super::Snapshot;
use crate::base::error::{Error, Result, refuse};
use crate::base::paths;
use crate::git::{Commit, Fate, History, Repo};

impl Snapshot {
    pub fn repo(&self) -> Option<&Repo> {
        self.tree.repo.as_ref()
    }

    /// The repository, which must have a commit. `what` names the feature in the error.
    pub fn require_history(&self, what: &str) -> Result<&Repo> {
        let Some(repo) = self.repo() else {
            refuse!(
                "{what} is made from git history, and {} is in no repository",
                self.tree.root.display()
            )
        };
        if repo.verified_head()?.is_none() {
            refuse!("{what} is made from git history, and this project has no commit yet");
        }
        Ok(repo)
    }

    /// Converts a path in the snapshot to one relative to the repository's root.
    pub fn repo_path(&self, path: &str) -> String {
        self.tree.repo_path(path)
    }

    /// The inverse of [`Snapshot::repo_path`].
    pub fn path_from_repo(&self, path: &str) -> String {
        let root = self.repo_path(paths::ROOT);
        if root.is_empty() {
            return paths::normalise(path);
        }
        let from_root = paths::relative(&root, path);
        // Normalising turns the root's "." into "".
        paths::normalise(&from_root)
    }

    /// `None` outside a repository, or if git fails. [`Snapshot::history_failure`] then says why.
    pub fn history(&self) -> Option<&History> {
        let repo = self.repo()?;
        let history = self.history.get_or_init(|| self.load_history(repo));
        history.as_ref().ok()
    }

    /// Like [`Snapshot::history`], for a check of names. Its first run needs `git status` too, which
    /// may take as long as `git log`, so the two run side by side.
    pub fn prepare_history_and_status(&self) {
        let Some(repo) = self.repo() else {
            return;
        };
        self.history.get_or_init(|| {
            if History::is_cached(repo, &self.cache_dir) {
                return self.load_history(repo);
            }
            thread::scope(|scope| {
                let status = scope.spawn(|| repo.changes(&[]));
                let history = self.load_history(repo);
                // After a failure, whoever needs the status asks again and reports it.
                if let (Ok(history), Ok(Ok(changes))) = (&history, status.join()) {
                    history.offer_uncommitted(changes);
                }
                history
            })
        });
    }

    fn load_history(&self, repo: &Repo) -> Result<History> {
        History::load(repo, &self.cache_dir).inspect_err(|error| {
            log::warn!("{}: the history is not read: {error}", repo.root.display());
        })
    }

    /// A sentence with git's own words, if the history or the staging area was needed and could not be read.
    pub fn history_failure(&self) -> Option<String> {
        let root = self.repo()?.root.display();
        if let Some(words) = self.why_no_history() {
            return Some(format!("cannot read the history of {root}: {words}"));
        }
        let words = self.tree.staging_failure()?.get()?;
        Some(format!("cannot list the tracked files of {root}: {words}"))
    }

    fn why_no_history(&self) -> Option<String> {
        match self.history.get()? {
            Ok(history) => history.failure().map(str::to_owned),
            Err(error) => Some(error.to_string()),
        }
    }

    /// Notes that an old file was needed and could not be read, which the report then says.
    pub fn note_history_gap(&self, error: &Error) {
        if let Some(history) = self.history() {
            history.note_gap(error);
        }
    }

    /// Caches the history for the next run, if it was loaded.
    pub fn save_history(&self) {
        if let Some(Ok(history)) = self.history.get() {
            history.save();
        }
    }

    /// Whether any commit has had a file or a folder at this path.
    pub fn was_ever_committed(&self, path: &str) -> bool {
        self.history()
            .is_some_and(|history| history.has_seen(&self.repo_path(path)))
    }

    /// The commit that added an existing path.
    pub fn adding_commit(&self, path: &str) -> Option<&Commit> {
        self.history()?.adding_commit(&self.repo_path(path))
    }

    /// Whether a missing path was renamed or deleted, according to git.
    pub fn fate(&self, path: &str) -> Fate {
        let Some(history) = self.history() else {
            return Fate::Unknown;
        };
        let exists = |repo_path: &str| self.tree.exists(&self.path_from_repo(repo_path));
        let mut fate = history.fate(&self.repo_path(path), &exists);

        // The history's paths are relative to the repository's root, so convert them back.
        match &mut fate {
            Fate::Renamed { to, .. } => *to = self.path_from_repo(to),
            Fate::Deleted {
                resembles: Some(other),
                ..
            } => *other = self.path_from_repo(other),
            Fate::Deleted { .. } | Fate::Unknown => {}
        }
        fate
    }
}
