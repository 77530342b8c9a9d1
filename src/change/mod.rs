//! The one write path: a [`Plan`] is shown as a diff, applied all or nothing, and can be undone.

mod diff;
mod files;
mod journal;
mod rollback;
mod roots;
mod step;
mod step_builder;
mod transaction;
mod unsaved;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tempfile::TempDir;

pub use diff::{DiffLine, LineKind, diff_texts};
pub use journal::{ChangeSummary, Front, edits_on_behalf_of};
pub use roots::{Roots, is_in_git, resolve};
pub use unsaved::{Unsaved, UnsavedFolder};
pub use writer::{Direction, Writer};

use crate::base::error::{At, Result};
use crate::base::text::Text;
use crate::git::Staging;

/// What a planner wants done, in order. Folders that a path needs are made on the way.
#[derive(Clone, Debug)]
pub struct Plan {
    /// In the imperative, as `undo` will name it.
    pub title: String,
    /// The task that a move was made in. The plan's edits to other tasks are committed with that one.
    pub on_behalf_of: Option<PathBuf>,
    actions: Vec<Action>,
}

#[derive(Clone, Debug)]
enum Action {
    /// `before` is the content that the plan expects to find.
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
    Remove {
        path: PathBuf,
        permanent: bool,
    },
    Adopt {
        staged: Staged,
        path: PathBuf,
    },
    Stage(Staging),
}

/// A file or folder prepared outside the user's tree, such as a clone. It is deleted unless a plan adopts it.
#[derive(Clone, Debug)]
pub struct Staged(Arc<TempDir>);

impl Staged {
    pub fn new() -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("ctx-tui-").tempdir();
        Ok(Self(Arc::new(
            folder.at("create a folder in", &std::env::temp_dir())?,
        )))
    }

    pub fn copy_of(source: &Path) -> Result<Self> {
        let (staged, real) = (Self::new()?, source.canonicalize().at("find", source)?);
        files::copy_all(&real, &staged.path())
            .at("copy", source)
            .map(|()| staged)
    }

    /// Where to put the content.
    pub fn path(&self) -> PathBuf {
        self.0.path().join("staged")
    }
}

impl Plan {
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            on_behalf_of: None,
            actions: vec![],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.actions.is_empty()
    }

    pub fn create(&mut self, path: PathBuf, content: impl Into<Vec<u8>>) {
        self.write(path, None, content.into());
    }

    /// Gives a text file new content, stored the way the old was.
    pub fn rewrite(&mut self, path: PathBuf, old: &Text, content: String) -> Result<()> {
        if content != old.content {
            let (before, after) = (old.encode(&path)?, old.with_content(content).encode(&path)?);
            self.write(path, Some(before), after);
        }
        Ok(())
    }

    /// Rewrites a text file, or creates it when there is no `old`.
    pub fn put(&mut self, path: PathBuf, old: Option<&Text>, content: String) -> Result<()> {
        match old {
            Some(old) => return self.rewrite(path, old, content),
            None => self.create(path, content),
        }
        Ok(())
    }

    pub fn write(&mut self, path: PathBuf, before: Option<Vec<u8>>, after: Vec<u8>) {
        if before.as_ref() != Some(&after) {
            self.actions.push(Action::Write {
                path,
                before,
                after,
            });
        }
    }

    /// Adds a line to a folder's `.gitignore`, unless it has that line.
    pub fn git_ignore(&mut self, folder: &Path, pattern: &str) -> Result<()> {
        let path = folder.join(".gitignore");
        let old = Text::read_optional(&path)?;
        let content = old.as_ref().map_or("", |old| &old.content);
        if content.lines().any(|line| {
            line.trim().trim_start_matches("**").trim_matches('/') == pattern.trim_matches('/')
        }) {
            return Ok(());
        }
        let ending = if content.is_empty() || content.ends_with('\n') {
            ""
        } else {
            "\n"
        };
        self.put(path, old.as_ref(), format!("{content}{ending}{pattern}\n"))
    }

    pub fn link(&mut self, path: PathBuf, target: PathBuf) {
        self.actions.push(Action::Link { path, target });
    }

    pub fn unlink(&mut self, path: PathBuf, target: PathBuf) {
        self.actions.push(Action::Unlink { path, target });
    }

    pub fn remove_folder_if_empty(&mut self, path: PathBuf) {
        self.actions.push(Action::RemoveFolderIfEmpty { path });
    }

    pub fn rename(&mut self, from: PathBuf, to: PathBuf) {
        self.actions.push(Action::Move { from, to });
    }

    /// Moves a file or folder to the trash, or with `permanent` deletes it beyond undo.
    pub fn remove(&mut self, path: PathBuf, permanent: bool) {
        self.actions.push(Action::Remove { path, permanent });
    }

    pub fn adopt(&mut self, staged: Staged, path: PathBuf) {
        self.actions.push(Action::Adopt { staged, path });
    }

    /// Keeps git's staging area in step with a submodule.
    pub fn stage(&mut self, staging: Staging) {
        self.actions.push(Action::Stage(staging));
    }

    /// The files whose content the plan writes.
    pub fn written(&self) -> impl Iterator<Item = &Path> {
        self.actions.iter().filter_map(|action| match action {
            Action::Write { path, .. } => Some(path.as_path()),
            _ => None,
        })
    }
}
