//! The holder of the write lock: it applies plans, and undoes and redoes them.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::Plan;
use super::journal::{ChangeSummary, Entry, Front, Journal, State};
use super::step::Step;
use super::step_builder::Steps;
use super::transaction::Transaction;
use crate::base::error::{At, Error, Result, refusal, refuse};
use crate::base::platform;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Undo,
    Redo,
}

impl Direction {
    pub fn word(self) -> &'static str {
        if self == Self::Undo { "undo" } else { "redo" }
    }

    /// Says what was undone or redone, and which front had made it.
    pub fn report(self, record: &ChangeSummary) -> String {
        format!(
            "{} \"{}\", made {}.",
            if self == Self::Undo { "Undid" } else { "Redid" },
            record.title,
            record.front.phrase()
        )
    }
}

pub struct Writer {
    _lock: File,
    state_dir: PathBuf,
    journal: Journal,
    /// The title of a change that a crash interrupted and that taking the lock rolled back.
    pub recovered: Option<String>,
}

impl Writer {
    /// Waits for the lock. One lock serves all projects, since they share the store.
    pub fn lock(state_dir: &Path, project: &Path) -> Result<Self> {
        platform::create_private_dir(state_dir).at("create", state_dir)?;
        let path = state_dir.join("lock");
        let lock = File::create(&path).at("create", &path)?;
        lock.lock().at("lock", &path)?;
        let recovered = Transaction(state_dir).finish_or_roll_back()?;
        Ok(Self {
            _lock: lock,
            state_dir: state_dir.to_owned(),
            journal: Journal::of(project, state_dir),
            recovered,
        })
    }

    /// Whether a change is in flight, or a crash left one so.
    pub fn is_unsettled(state_dir: &Path) -> bool {
        Transaction(state_dir).is_pending()
    }

    /// Carries out a plan whose every path lies in one of `roots`.
    pub fn apply(&self, plan: &Plan, roots: &[PathBuf], front: Front) -> Result<()> {
        if plan.is_empty() {
            return Ok(());
        }
        Journal::prune_all(&self.state_dir);
        let overtaken = self.undone()?;
        let entry = self.journal.begin()?;
        let transaction = Transaction(&self.state_dir);
        let mut steps = Steps::new(&entry, roots);
        let applied = (plan.actions.iter().try_for_each(|action| steps.add(action)))
            .and_then(|()| entry.write(plan, front, &steps.steps))
            .and_then(|()| {
                let is_permanent = steps
                    .steps
                    .iter()
                    .any(|step| step.set_aside_for_deletion().is_some());
                transaction.run(
                    &entry,
                    if is_permanent {
                        State::Closed
                    } else {
                        State::Applied
                    },
                )
            });
        if !entry
            .record()
            .is_ok_and(|record| record.state != State::Planned)
        {
            if !transaction.is_pending() {
                entry.discard();
            }
            return applied;
        }
        // The change is made. An entry that stays open is still checked against the files before a redo.
        overtaken
            .iter()
            .for_each(|(entry, _)| drop(entry.set_state(State::Closed)));
        applied
    }

    /// The change that undo or redo would take next.
    fn next(&self, direction: Direction) -> Result<(Entry, ChangeSummary)> {
        let applied = |found: &Result<(Entry, ChangeSummary)>| {
            !found
                .as_ref()
                .is_ok_and(|(_, record)| record.state != State::Applied)
        };
        let next = match direction {
            Direction::Undo => self.journal.newest_first().find(applied).transpose()?,
            Direction::Redo => self.undone()?.pop(),
        };
        next.ok_or_else(|| refusal!("nothing to {} in this project", direction.word()))
    }

    /// The changes that redo can reach, newest first.
    fn undone(&self) -> Result<Vec<(Entry, ChangeSummary)>> {
        let recent = self
            .journal
            .newest_first()
            .map_while(Result::ok)
            .take_while(|(_, record)| record.state != State::Applied);
        Ok(recent
            .filter(|(_, record)| record.state == State::Undone)
            .collect())
    }

    pub fn undo_or_redo(&self, direction: Direction) -> Result<ChangeSummary> {
        let (entry, record) = self.next(direction)?;
        let goal = if direction == Direction::Undo {
            State::Undone
        } else {
            State::Applied
        };
        match Transaction(&self.state_dir).run(&entry, goal) {
            Err(Error::Stale(path)) => {
                refuse!(
                    "cannot {} \"{}\": {} has changed since",
                    direction.word(),
                    record.title,
                    path.display()
                )
            }
            done => done.map(|()| record),
        }
    }

    /// What [`Writer::travel`] would do, to be shown and not applied.
    pub fn preview(&self, direction: Direction) -> Result<Plan> {
        let (entry, record) = self.next(direction)?;
        let mut steps = entry.steps()?;
        if direction == Direction::Undo {
            steps = steps.iter().rev().map(Step::inverse).collect();
        }
        let mut plan = Plan::new(record.title);
        for step in steps {
            match step {
                Step::Write {
                    path,
                    before,
                    after: Some(after),
                } => plan.write(path, before.map(|old| old.bytes), after.bytes),
                Step::Write { path, .. } => plan.remove(path, false),
                Step::Link {
                    path,
                    after: Some(target),
                    ..
                } => plan.link(path, target),
                Step::Link { path, before, .. } => plan.unlink(path, before.unwrap_or_default()),
                Step::Move { from, to, .. } if to.starts_with(&entry.0) => plan.remove(from, false),
                Step::Move { from, to, .. } if from.starts_with(&entry.0) => {
                    plan.rename("trash".into(), to)
                }
                Step::Move { from, to, .. } => plan.rename(from, to),
                Step::MakeFolder { .. } | Step::RemoveFolder { .. } | Step::Stage(_) => {}
            }
        }
        Ok(plan)
    }

    /// The changes that can be undone, newest first.
    pub fn history(&self) -> Result<Vec<ChangeSummary>> {
        let records = self
            .journal
            .newest_first()
            .map(|found| found.map(|(_, record)| record));
        Ok(records
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .filter(|record| record.state == State::Applied)
            .collect())
    }
}
