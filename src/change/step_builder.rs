//! Turns a plan's actions into steps on real paths, inside the roots.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Action;
use super::files::{self, is_occupied};
use super::journal::Entry;
use super::roots::{Roots, is_in_git, resolve};
use super::step::{Content, Step};
use crate::base::error::{At, Result, refuse};

pub struct Steps<'a> {
    entry: &'a Entry,
    roots: Roots,
    pub steps: Vec<Step>,
    /// The folders that earlier steps make or bring.
    provided: HashSet<PathBuf>,
}

impl<'a> Steps<'a> {
    pub fn new(entry: &'a Entry, roots: &[PathBuf]) -> Self {
        Self {
            entry,
            roots: Roots::of(roots),
            steps: vec![],
            provided: HashSet::new(),
        }
    }

    pub fn add(&mut self, action: &Action) -> Result<()> {
        let step = match action.clone() {
            Action::Write {
                path,
                before,
                after,
            } => Step::Write {
                path: self.arrival(&path, true)?,
                before: before.map(Content::new),
                after: Some(Content::new(after)),
            },
            Action::Link { path, target } => Step::Link {
                path: self.arrival(&path, false)?,
                before: None,
                after: Some(target),
            },
            Action::Unlink { path, target } => Step::Link {
                path: self.confine(&path, false)?,
                before: Some(target),
                after: None,
            },
            Action::RemoveFolderIfEmpty { path } => Step::RemoveFolder {
                path: self.confine(&path, false)?,
            },
            Action::Move { from, to } => Step::Move {
                from: self.confine(&from, false)?,
                to: self.arrival(&to, false)?,
                digest: None,
            },
            Action::Remove { path, permanent } => {
                let from = self.confine(&path, false)?;
                // Set aside first, so that a later step that fails can still bring it back.
                Step::Move {
                    to: if permanent {
                        files::deleted_beside(&from)
                    } else {
                        self.entry.slot(self.steps.len())
                    },
                    from,
                    digest: None,
                }
            }
            Action::Stage(staging) => Step::Stage(staging),
            Action::Adopt { staged, path } => {
                let (to, slot) = (
                    self.arrival(&path, false)?,
                    self.entry.slot(self.steps.len()),
                );
                files::rename(&staged.path(), &slot).at("move", &staged.path())?;
                Step::Move {
                    digest: Some(files::digest(&slot)?),
                    from: slot,
                    to,
                }
            }
        };
        if let Step::Move { to, .. } = &step {
            self.provided.insert(to.clone());
        }
        self.steps.push(step);
        Ok(())
    }

    /// The real path, provided that it lies in a root.
    fn confine(&self, path: &Path, through: bool) -> Result<PathBuf> {
        let real = resolve(path, through)?;
        if !self.roots.hold(&real) || (is_in_git(&real) && !is_in_git(path)) {
            refuse!(
                "{} leads to {}, outside the project and the store",
                path.display(),
                real.display()
            );
        }
        Ok(real)
    }

    /// Confines a path where something will appear, and makes the folders that it needs.
    fn arrival(&mut self, path: &Path, through: bool) -> Result<PathBuf> {
        let real = self.confine(path, through)?;
        let missing: Vec<_> = real
            .ancestors()
            .skip(1)
            .take_while(|folder| !is_occupied(folder) && self.provided.insert(folder.to_path_buf()))
            .collect();
        self.steps
            .extend(missing.into_iter().rev().map(|folder| Step::MakeFolder {
                path: folder.to_owned(),
            }));
        Ok(real)
    }
}
