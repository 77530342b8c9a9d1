//! The holder of the write lock: it applies plans, and undoes and redoes them.

use std::path::{Path, PathBuf};

use super::Plan;
use super::journal::{ChangeSummary, Entry, Front, Journal, JournaledChange, State};
use super::lock::{Lock, with_state_remedy};
use super::origin::Origin;
use super::recovery::{Recovery, recover_under};
use super::step::Step;
use super::step_builder::build_steps;
use super::transaction::Transaction;
use crate::base::error::{Error, Result, refusal, refuse};

/// Shown in a preview as the source of a file that comes back from the trash.
const TRASH_LABEL: &str = "trash";

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub fn word(self) -> &'static str {
        match self {
            Self::Undo => "undo",
            Self::Redo => "redo",
        }
    }

    /// Says what was undone or redone, and which front had made it.
    pub fn report(self, summary: &ChangeSummary) -> String {
        let verb = match self {
            Self::Undo => "Undid",
            Self::Redo => "Redid",
        };
        let ChangeSummary { title, front, .. } = summary;
        format!("{verb} \"{title}\", made {}.", front.phrase())
    }

    /// The state that a change is in afterwards.
    fn goal(self) -> State {
        match self {
            Self::Undo => State::Undone,
            Self::Redo => State::Applied,
        }
    }
}

/// Applies changes to files. It holds the write lock until it is dropped.
pub struct Writer {
    _lock: Lock,
    pub(super) state_dir: PathBuf,
    pub(super) project: PathBuf,
    pub(super) journal: Journal,
}

impl Writer {
    /// Waits for the lock on `folders`, and takes back any change that a crash left half done.
    pub fn lock(state_dir: &Path, project: &Path, folders: &[PathBuf]) -> Result<Self> {
        let lock = Lock::wait_for(state_dir, folders)?;
        match recover_under(&lock, state_dir)? {
            None | Some(Recovery::TakenBack { .. }) => {}
            // The user must hear of this before anything is built on it.
            Some(recovery) => refuse!("{recovery}\nNothing else was changed; try again."),
        }
        Ok(Self {
            _lock: lock,
            state_dir: state_dir.to_owned(),
            project: project.to_owned(),
            journal: Journal::of(project, state_dir),
        })
    }

    pub(super) fn transaction(&self) -> Transaction<'_> {
        Transaction::new(&self.state_dir)
    }

    /// Carries out a plan whose every path lies in one of `roots`.
    pub fn apply(&self, plan: &Plan, roots: &[PathBuf], front: Front) -> Result<()> {
        if plan.is_empty() {
            return Ok(());
        }
        Journal::prune_all(&self.state_dir);
        let redoable = self.redoable();
        let entry = self.journal.new_entry().map_err(with_state_remedy)?;

        let outcome = self.journal_and_run(&entry, plan, roots, front);

        // An error can come after the change is made, so only the journal can tell.
        let was_made = entry
            .summary()
            .is_ok_and(|summary| summary.state != State::Planned);
        if was_made {
            for change in redoable {
                // A failure is safe to ignore: redo checks the files before it changes them.
                let _ = change.entry.set_state(State::Final);
            }
        } else if !self.transaction().is_pending() {
            entry.discard();
        }
        outcome
    }

    fn journal_and_run(
        &self,
        entry: &Entry,
        plan: &Plan,
        roots: &[PathBuf],
        front: Front,
    ) -> Result<()> {
        let steps = build_steps(plan, entry, roots)?;
        Origin::here(&self.project).save(entry)?;
        entry.write(plan, front, &steps)?;

        let is_permanent = steps
            .iter()
            .any(|step| step.set_aside_for_deletion().is_some());
        let goal = if is_permanent {
            State::Final
        } else {
            State::Applied
        };
        self.transaction().run(entry, goal)
    }

    pub fn undo_or_redo(&self, direction: Direction) -> Result<ChangeSummary> {
        let JournaledChange { entry, summary } = self.next_change(direction)?;
        match self.transaction().run(&entry, direction.goal()) {
            Ok(()) => Ok(summary),
            Err(Error::Stale(path)) => refuse!(
                "cannot {} \"{}\": {} has changed since",
                direction.word(),
                summary.title,
                path.display()
            ),
            Err(error) => Err(error),
        }
    }

    /// A plan that shows what [`Writer::undo_or_redo`] would do. It is for display only.
    pub fn preview(&self, direction: Direction) -> Result<Plan> {
        let JournaledChange { entry, summary } = self.next_change(direction)?;
        let mut plan = Plan::new(summary.title);
        for step in entry.steps_toward(direction.goal())? {
            add_to_preview(&mut plan, step, &entry);
        }
        Ok(plan)
    }

    /// The change that undo or redo would take next.
    fn next_change(&self, direction: Direction) -> Result<JournaledChange> {
        self.journal.check_readable()?;
        let next = match direction {
            Direction::Undo => self.last_applied()?,
            // Redo takes the oldest undone change, which is last in the list.
            Direction::Redo => self.redoable().pop(),
        };
        next.ok_or_else(|| refusal!("nothing to {} in this project", direction.word()))
    }

    fn last_applied(&self) -> Result<Option<JournaledChange>> {
        for change in self.journal.newest_first() {
            let change = change?;
            if change.summary.state == State::Applied {
                return Ok(Some(change));
            }
        }
        Ok(None)
    }

    /// The changes that redo can reach, newest first. An entry that cannot be read ends the list.
    pub(super) fn redoable(&self) -> Vec<JournaledChange> {
        self.journal
            .newest_first()
            .map_while(Result::ok)
            .take_while(|change| change.summary.state != State::Applied)
            .filter(|change| change.summary.state == State::Undone)
            .collect()
    }
}

/// Adds the action that shows one of `entry`'s steps to the user.
pub(super) fn add_to_preview(plan: &mut Plan, step: Step, entry: &Entry) {
    match step {
        Step::Write {
            path,
            before,
            after,
        } => match after {
            Some(after) => plan.write(path, before.map(|old| old.bytes), after.bytes),
            None => plan.trash(path),
        },
        Step::Link {
            path,
            before,
            after,
        } => match after {
            Some(target) => plan.link(path, target),
            None => plan.unlink(path, before.unwrap_or_default()),
        },
        // The user knows the entry's folder as the trash.
        Step::Move { from, to, .. } => {
            if to.starts_with(&entry.folder) {
                plan.trash(from);
            } else if from.starts_with(&entry.folder) {
                plan.rename(TRASH_LABEL.into(), to);
            } else {
                plan.rename(from, to);
            }
        }
        Step::MakeFolder { .. } | Step::RemoveFolder { .. } | Step::Stage(_) => {}
    }
}
