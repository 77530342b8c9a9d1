//! Undoes a change whose own steps no longer fit, by a plan that is made for the files as they are.
//!
//! The change is written down anew as the inverse of that plan, as if it were the latest, and is
//! then undone like any other. So redo takes back exactly what the plan did.

use std::path::{Path, PathBuf};

use super::journal::{Entry, State};
use super::origin::Origin;
use super::roots::{LastLink, real_path};
use super::step::Step;
use super::step_builder::build_steps;
use super::writer::add_to_preview;
use super::{PastChange, Plan, Writer, files};
use crate::base::error::{At, Result};

/// A plan that takes a change back. It restores from the trash by a rename of what is kept there.
pub struct Reversal {
    pub plan: Plan,
    /// The files and folders that may go to the trash only if they still have these digests.
    pub digests: Vec<(PathBuf, u64)>,
}

impl Plan {
    /// Adds another plan's actions after this one's.
    pub fn append(&mut self, other: Self) {
        self.actions.extend(other.actions);
        self.git_files.extend(other.git_files);
    }
}

impl PastChange {
    /// A plan that shows the exact undoing of the change. It is for display only.
    pub fn preview_undo(&self) -> Result<Plan> {
        let mut plan = Plan::new(&self.summary.title);
        for step in self.entry.steps_toward(State::Undone)? {
            add_to_preview(&mut plan, step, &self.entry);
        }
        Ok(plan)
    }

    /// Whether a path lies in the change's trash.
    pub fn keeps(&self, path: &Path) -> bool {
        path.starts_with(&self.entry.folder)
    }
}

impl Writer {
    /// Undoes `change` by a plan that stays within `roots` and the paths that the change touched.
    pub fn reverse(
        &self,
        change: &PastChange,
        reversal: &Reversal,
        roots: &[PathBuf],
    ) -> Result<()> {
        // Redo takes the first of the undone entries, so this one goes in front of them.
        let first_undone = self.redoable().pop().and_then(|first| first.entry.number());
        let number = first_undone.unwrap_or_else(|| self.journal.next_number());
        self.journal.make_room_at(number)?;
        let entry = self.journal.create_entry(number)?;

        let outcome = self.rewrite_and_undo(change, reversal, roots, &entry);

        // An error can come after the change is undone, so only the journal can tell.
        let summary = entry.summary();
        if summary.is_ok_and(|summary| summary.state == State::Undone) {
            change.entry.discard();
        } else if !self.transaction().is_pending() {
            entry.discard();
        }
        outcome
    }

    fn rewrite_and_undo(
        &self,
        change: &PastChange,
        reversal: &Reversal,
        roots: &[PathBuf],
        entry: &Entry,
    ) -> Result<()> {
        let mut roots = roots.to_vec();
        roots.extend(paths_still_real(&change.entry.steps()?));
        let mut steps = build_steps(&reversal.plan, entry, &roots)?;

        for (number, step) in steps.iter_mut().enumerate() {
            let Step::Move { from, digest, .. } = step else {
                continue;
            };
            if change.keeps(from) {
                // A copy, so that the old entry stays whole until the new one has succeeded.
                let slot = entry.slot(number);
                files::copy_all(from, &slot).at("copy", from)?;
                *from = slot;
            } else if let Some((_, expected)) =
                reversal.digests.iter().find(|(path, _)| path == from)
            {
                *digest = Some(*expected);
            }
        }

        let forward: Vec<Step> = steps.iter().rev().map(Step::inverse).collect();
        let mut named = Plan::new(&change.summary.title);
        named.on_behalf_of.clone_from(&change.summary.on_behalf_of);
        Origin::here(&self.project).save(entry)?;
        entry.write(&named, change.summary.front, &forward)?;
        self.transaction().run(entry, State::Undone)
    }
}

/// The steps' paths, but for those that a link now leads elsewhere.
fn paths_still_real(steps: &[Step]) -> Vec<PathBuf> {
    let mut paths = vec![];
    for path in steps.iter().flat_map(Step::paths) {
        // A link is judged by its folder, since it is moved or removed itself.
        let path = match path.parent() {
            Some(folder) if path.is_symlink() => folder,
            _ => path,
        };
        if real_path(path, LastLink::Follow).is_ok_and(|real| real == path) {
            paths.push(path.to_owned());
        }
    }
    paths
}
