//! Turns a plan's actions into steps on real paths, inside the roots.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::files::{self, is_occupied};
use super::journal::Entry;
use super::roots::{LastLink, Roots};
use super::step::{Content, Step};
use super::twins::Twins;
use super::{Action, Plan, Prepared};
use crate::base::error::{At, Result};

/// The steps that carry out a plan. Also moves the plan's prepared files into `entry`.
pub fn build_steps(plan: &Plan, entry: &Entry, roots: &[PathBuf]) -> Result<Vec<Step>> {
    let mut builder = StepBuilder {
        entry,
        roots: Roots::of(roots),
        steps: vec![],
        planned_paths: HashSet::new(),
        twins: Twins::default(),
    };
    for action in &plan.actions {
        builder.add(action.clone())?;
    }
    Ok(builder.steps)
}

struct StepBuilder<'a> {
    entry: &'a Entry,
    roots: Roots,
    steps: Vec<Step>,
    /// The paths where earlier steps make a folder, or move something to.
    planned_paths: HashSet<PathBuf>,
    twins: Twins,
}

impl StepBuilder<'_> {
    fn add(&mut self, action: Action) -> Result<()> {
        let step = self.step_for(action)?;
        if let Step::Move { to, .. } = &step {
            self.planned_paths.insert(to.clone());
        }
        self.twins.push_or_merge(step, &mut self.steps)
    }

    fn step_for(&mut self, action: Action) -> Result<Step> {
        let step = match action {
            Action::Write {
                path,
                before,
                after,
            } => Step::Write {
                path: self.destination(&path, LastLink::Follow)?,
                before: before.map(Content::new),
                after: Some(Content::new(after)),
            },
            Action::Link { path, target } => Step::Link {
                path: self.destination(&path, LastLink::Keep)?,
                before: None,
                after: Some(target),
            },
            Action::Unlink { path, target } => Step::Link {
                path: self.source(&path)?,
                before: Some(target),
                after: None,
            },
            Action::RemoveFolderIfEmpty { path } => Step::RemoveFolder {
                path: self.source(&path)?,
            },
            Action::Move { from, to } => {
                let from = self.source(&from)?;
                let to = self.destination(&to, LastLink::Keep)?;
                move_step(from, to)
            }
            Action::Trash { path } => move_step(self.source(&path)?, self.next_slot()),
            Action::DeletePermanently { path } => {
                // Set aside first, so that a later step that fails can still bring it back.
                let from = self.source(&path)?;
                let to = files::deleted_beside(&from);
                move_step(from, to)
            }
            Action::Adopt { prepared, path } => self.adopt(&prepared, &path)?,
            Action::Stage(staging) => Step::Stage(staging),
        };
        Ok(step)
    }

    /// Moves prepared content into the journal, and returns the step that moves it on to `path`.
    fn adopt(&mut self, prepared: &Prepared, path: &Path) -> Result<Step> {
        let to = self.destination(path, LastLink::Keep)?;
        let slot = self.next_slot();
        files::rename(&prepared.path(), &slot).at("move", &prepared.path())?;
        Ok(Step::Move {
            digest: Some(files::digest(&slot)?),
            from: slot,
            to,
        })
    }

    /// The path in the journal for the file or folder that the next step trashes or adopts.
    fn next_slot(&self) -> PathBuf {
        self.entry.slot(self.steps.len())
    }

    /// The real path of something that will be moved or removed.
    fn source(&self, path: &Path) -> Result<PathBuf> {
        self.roots.confine(path, LastLink::Keep)
    }

    /// The real path where something will appear. Adds steps for the folders that it needs.
    fn destination(&mut self, path: &Path, last_link: LastLink) -> Result<PathBuf> {
        let real = self.roots.confine(path, last_link)?;

        let mut missing = vec![];
        for folder in real.ancestors().skip(1) {
            if is_occupied(folder) || self.planned_paths.contains(folder) {
                break;
            }
            missing.push(folder.to_owned());
        }
        for path in missing.into_iter().rev() {
            self.planned_paths.insert(path.clone());
            self.steps.push(Step::MakeFolder { path });
        }
        Ok(real)
    }
}

/// Moves whatever is at `from`, without checking its content.
fn move_step(from: PathBuf, to: PathBuf) -> Step {
    Step::Move {
        from,
        to,
        digest: None,
    }
}
