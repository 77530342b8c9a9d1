//! The one write path: a [`Plan`] is shown as a diff, applied all or nothing, and can be undone.
//!
//! The [`Writer`] turns a plan's actions into steps on real paths (`step_builder`), writes those
//! down (`journal`), and carries them out (`transaction`). Undo runs their inverses in reverse.

mod crossing;
mod diff;
mod files;
mod fingerprint;
mod hunks;
mod journal;
mod journeys;
mod lock;
mod merge;
mod moved_project;
mod origin;
mod past;
mod recovery;
mod reversal;
mod rollback;
mod roots;
mod step;
mod step_builder;
mod transaction;
mod twins;
mod unsaved;
mod writer;

use std::env;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

pub use crossing::StoreBorder;
pub use diff::{DiffLine, LineKind, diff_texts};
pub use files::check_replaceable;
pub use hunks::{Hunk, Hunks};
pub use journal::{Front, edits_on_behalf_of};
pub use merge::{Merged, SamePlace, line_after_edit, merge, without_edit};
pub use past::{Effect, Move, PastChange, Trashed, Written, has_digest};
pub use recovery::{Recovery, recover};
pub use reversal::Reversal;
pub use roots::{LastLink, Roots, is_in_git, real_path};
pub use unsaved::{LeftOver, Unsaved, UnsavedFolder};
pub use writer::{Direction, Writer};

use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result};
use crate::base::text::{Text, keep_line_ends};
use crate::git::Staging;
use crate::guard::Guard;

/// An ordered list of changes to files. Missing parent folders are created automatically.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The name that `undo` shows for the change, in the imperative.
    pub title: String,
    /// For a move within a task, that task's folder. The move may update links in other tasks, and
    /// the task's next git commit takes those edits too.
    pub on_behalf_of: Option<PathBuf>,
    /// What the user must be told, whether the plan is shown or applied. Each is a sentence.
    pub warnings: Vec<String>,
    actions: Vec<Action>,
    /// The files of git's own that the plan means to write. It may touch no others.
    git_files: Vec<PathBuf>,
}

/// One change in a plan. Each variant is documented on the [`Plan`] method that adds it.
#[derive(Clone, Debug)]
enum Action {
    Write {
        path: PathBuf,
        before: Option<Vec<u8>>,
        after: Vec<u8>,
    },
    Link {
        path: PathBuf,
        target: PathBuf,
    },
    Unlink {
        path: PathBuf,
        target: PathBuf,
    },
    RemoveFolderIfEmpty {
        path: PathBuf,
    },
    Move {
        from: PathBuf,
        to: PathBuf,
    },
    Trash {
        path: PathBuf,
    },
    DeletePermanently {
        path: PathBuf,
    },
    Adopt {
        prepared: Prepared,
        path: PathBuf,
    },
    Stage(Staging),
}

impl Action {
    /// The paths that it changes, and whether it goes through a link at their end.
    fn paths(&self) -> Vec<(&Path, LastLink)> {
        match self {
            Self::Write { path, .. } => vec![(path, LastLink::Follow)],
            Self::Move { from, to } => vec![(from, LastLink::Keep), (to, LastLink::Keep)],
            Self::Link { path, .. }
            | Self::Unlink { path, .. }
            | Self::RemoveFolderIfEmpty { path }
            | Self::Trash { path }
            | Self::DeletePermanently { path }
            | Self::Adopt { path, .. } => vec![(path, LastLink::Keep)],
            Self::Stage(_) => vec![],
        }
    }
}

/// A file or folder prepared outside the user's tree, such as a clone.
/// It is deleted unless a plan adopts it.
#[derive(Clone, Debug)]
pub struct Prepared {
    folder: Arc<TempDir>,
}

impl Prepared {
    /// Reserves a temporary path. The caller creates the content at [`Prepared::path`].
    pub fn new() -> Result<Self> {
        let folder = TempDir::with_prefix("ctx-tui-").at("create a folder in", &env::temp_dir())?;
        Ok(Self {
            folder: Arc::new(folder),
        })
    }

    pub fn copy_of(source: &Path) -> Result<Self> {
        let prepared = Self::new()?;
        let real = source.canonical().at("find", source)?;
        files::copy_all(&real, &prepared.path()).at("copy", source)?;
        Ok(prepared)
    }

    /// Where to put the content.
    pub fn path(&self) -> PathBuf {
        self.folder.path().join("staged")
    }
}

impl Plan {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            on_behalf_of: None,
            warnings: vec![],
            actions: vec![],
            git_files: vec![],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.actions.is_empty()
    }

    /// Writes a file that must not exist yet.
    pub fn create(&mut self, path: PathBuf, content: impl Into<Vec<u8>>) {
        self.write(path, None, content.into());
    }

    /// Replaces a text file's content, keeping its encoding and line endings.
    pub fn rewrite(&mut self, path: PathBuf, old: &Text, content: String) -> Result<()> {
        if content == old.content {
            return Ok(());
        }
        let before = old.encode(&path)?;
        let content = keep_line_ends(&old.content, content);
        let after = old.with_content(content).encode(&path)?;
        self.write(path, Some(before), after);
        Ok(())
    }

    /// Like [`Plan::rewrite`], for one of git's own files, which no other action may touch.
    pub fn rewrite_git_file(&mut self, path: PathBuf, old: &Text, content: String) -> Result<()> {
        self.git_files.push(path.clone());
        self.rewrite(path, old, content)
    }

    /// Rewrites a text file, or creates it when there is no `old`.
    pub fn put(&mut self, path: PathBuf, old: Option<&Text>, content: String) -> Result<()> {
        match old {
            Some(old) => self.rewrite(path, old, content)?,
            None => self.create(path, content),
        }
        Ok(())
    }

    /// Writes a file. `before` is the content that the plan expects to find, or `None` for no file.
    pub fn write(&mut self, path: PathBuf, before: Option<Vec<u8>>, after: Vec<u8>) {
        if before.as_ref() == Some(&after) {
            return;
        }
        self.actions.push(Action::Write {
            path,
            before,
            after,
        });
    }

    /// Adds a line to a folder's `.gitignore`, unless it has that line.
    pub fn git_ignore(&mut self, folder: &Path, pattern: &str) -> Result<()> {
        let path = folder.join(".gitignore");
        let old = Guard::around(folder).optional_text(&path)?;
        let mut content = match &old {
            Some(old) => old.content.clone(),
            None => String::new(),
        };
        if content.lines().any(|line| is_same_pattern(line, pattern)) {
            return Ok(());
        }

        if !content.is_empty() && !content.ends_with('\n') {
            content.push('\n');
        }
        content.push_str(pattern);
        content.push('\n');
        self.put(path, old.as_ref(), content)
    }

    /// Makes a symbolic link at `path`.
    pub fn link(&mut self, path: PathBuf, target: PathBuf) {
        self.actions.push(Action::Link { path, target });
    }

    /// Removes a symbolic link, which must still point at `target`.
    pub fn unlink(&mut self, path: PathBuf, target: PathBuf) {
        self.actions.push(Action::Unlink { path, target });
    }

    pub fn remove_folder_if_empty(&mut self, path: PathBuf) {
        self.actions.push(Action::RemoveFolderIfEmpty { path });
    }

    /// Moves a file or folder to a path that must be free.
    pub fn rename(&mut self, from: PathBuf, to: PathBuf) {
        self.actions.push(Action::Move { from, to });
    }

    /// Deletes a file or folder. This cannot be undone.
    pub fn delete_permanently(&mut self, path: PathBuf) {
        self.actions.push(Action::DeletePermanently { path });
    }

    /// Moves a file or folder to the trash, from where undo brings it back.
    pub fn trash(&mut self, path: PathBuf) {
        self.actions.push(Action::Trash { path });
    }

    /// Moves a prepared file or folder to `path`.
    pub fn adopt(&mut self, prepared: Prepared, path: PathBuf) {
        self.actions.push(Action::Adopt { prepared, path });
    }

    /// Changes git's staging area together with the files.
    pub fn stage(&mut self, staging: Staging) {
        self.actions.push(Action::Stage(staging));
    }

    /// Each move's origin and destination.
    pub fn moves(&self) -> impl Iterator<Item = (&Path, &Path)> {
        self.actions.iter().filter_map(|action| match action {
            Action::Move { from, to } => Some((from.as_path(), to.as_path())),
            _ => None,
        })
    }

    /// The files whose content the plan writes.
    pub fn written(&self) -> impl Iterator<Item = &Path> {
        self.actions.iter().filter_map(|action| match action {
            Action::Write { path, .. } => Some(path.as_path()),
            _ => None,
        })
    }
}

/// Whether a line of `.gitignore` is `pattern`, apart from a leading `**` and outer slashes.
fn is_same_pattern(line: &str, pattern: &str) -> bool {
    let line = line.trim().trim_start_matches("**");
    line.trim_matches('/') == pattern.trim_matches('/')
}
