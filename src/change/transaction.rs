//! Carries out a journal entry's steps all or nothing, even across a crash.
//!
//! `pending.json` names the entry in flight, and `progress` grows by a byte before each step, so
//! only the last step is ever in doubt. Writing the entry's new state is the point of no return.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files;
use super::journal::{Entry, State, read_json, write_json};
use super::step::Step;
use crate::base::error::{At, Result, refusal};

#[derive(Deserialize, Serialize)]
struct Pending {
    entry: PathBuf,
    goal: State,
}

pub struct Transaction<'a>(pub &'a Path);

impl Transaction<'_> {
    fn pending_path(&self) -> PathBuf {
        self.0.join("pending.json")
    }

    pub fn is_pending(&self) -> bool {
        self.pending_path().exists()
    }

    fn progress(&self) -> Result<File> {
        let path = self.0.join("progress");
        File::options()
            .create(true)
            .write(true)
            .truncate(false)
            .open(&path)
            .at("open", &path)
    }

    /// Takes `entry` to the `goal` state, or leaves the disk as it was.
    pub fn run(&self, entry: &Entry, goal: State) -> Result<()> {
        let steps = steps_toward(entry, goal)?;
        // A refusal that can be foreseen should not touch a single file.
        let independent =
            |step: &&Step| matches!(step, Step::Write { .. } | Step::MakeFolder { .. });
        steps
            .iter()
            .take_while(independent)
            .try_for_each(Step::check)?;
        let progress = self.progress()?;
        progress.set_len(0).at("write in", self.0)?;
        write_json(
            &self.pending_path(),
            &Pending {
                entry: entry.0.clone(),
                goal,
            },
        )?;
        let run = |(done, step): (usize, &Step)| {
            step.check()?;
            progress.set_len(done as u64 + 1).at("write in", self.0)?;
            step.run()
        };
        let outcome = steps
            .iter()
            .enumerate()
            .try_for_each(run)
            .and_then(|()| entry.set_state(goal));
        match (outcome, self.finish_or_roll_back()) {
            (Err(cause), Err(stuck)) => Err(refusal!("{cause}\n{stuck}")),
            (outcome, settled) => outcome.and(settled.map(drop)),
        }
    }

    /// Ends the transaction in flight, if any. Gives the title of a change that it rolled back.
    pub fn finish_or_roll_back(&self) -> Result<Option<String>> {
        if !self.is_pending() {
            return Ok(None);
        }
        let pending: Pending = read_json(&self.pending_path())?;
        let entry = Entry(pending.entry);
        let unfinished = if entry.0.exists() {
            Some(entry.record()?)
        } else {
            None
        };
        let unfinished = unfinished.filter(|record| record.state != pending.goal);
        if let Some(record) = &unfinished {
            self.roll_back(&steps_toward(&entry, pending.goal)?).map_err(|error| {
                refusal!(
                    "\"{}\" is half done, and the next run will try again to take it back: {error}",
                    record.title
                )
            })?;
        }
        let is_permanent = unfinished.is_none() && pending.goal == State::Closed;
        let steps = if is_permanent {
            entry.steps().unwrap_or_default()
        } else {
            vec![]
        };
        let deleted = steps
            .iter()
            .filter_map(Step::set_aside_for_deletion)
            .try_for_each(|path| files::remove_all(path).at("delete", path));
        // What cannot be deleted is reported once, and does not hold up every later change.
        fs::remove_file(self.pending_path()).at("remove", &self.pending_path())?;
        deleted.map(|()| unfinished.map(|record| record.title))
    }

    fn roll_back(&self, steps: &[Step]) -> Result<()> {
        let progress = self.progress()?;
        let started = progress.metadata().at("read in", self.0)?.len() as usize;
        for (number, step) in steps.iter().enumerate().take(started).rev() {
            step.take_back()?;
            progress.set_len(number as u64).at("write in", self.0)?;
        }
        Ok(())
    }
}

fn steps_toward(entry: &Entry, goal: State) -> Result<Vec<Step>> {
    let steps = entry.steps()?;
    Ok(if goal == State::Undone {
        steps.iter().rev().map(Step::inverse).collect()
    } else {
        steps
    })
}

#[cfg(test)]
mod tests {
    use super::super::journal::{Front, Journal};
    use super::super::step::Content;
    use super::*;

    fn contents(folder: &Path) -> Vec<(String, String)> {
        let files = walkdir::WalkDir::new(folder)
            .sort_by_file_name()
            .into_iter()
            .flatten();
        files
            .map(|file| {
                (
                    file.path().display().to_string(),
                    fs::read_to_string(file.path()).unwrap_or_default(),
                )
            })
            .collect()
    }

    /// Swaps two files through a third name, where a finished step and one not begun look alike.
    #[test]
    fn a_crash_before_or_after_any_step_is_rolled_back() {
        let scratch = tempfile::tempdir().unwrap();
        let (tree, state) = (scratch.path().join("tree"), scratch.path().join("state"));
        fs::create_dir(&tree).unwrap();
        ["a", "b"]
            .iter()
            .for_each(|name| fs::write(tree.join(name), name).unwrap());
        let moved = |from: &str, to: &str| Step::Move {
            from: tree.join(from),
            to: tree.join(to),
            digest: None,
        };
        let edit = Step::Write {
            path: tree.join("a"),
            before: Some(Content::new("a".into())),
            after: Some(Content::new("edited".into())),
        };
        let steps = [
            edit,
            Step::MakeFolder {
                path: tree.join("new"),
            },
            moved("a", "c"),
            moved("b", "a"),
            moved("c", "b"),
        ];
        let (before, transaction) = (contents(&tree), Transaction(&state));
        for (started, finished) in (0..=steps.len())
            .flat_map(|started| [(started, started), (started, started.saturating_sub(1))])
        {
            let entry = Journal::of(&tree, &state).begin().unwrap();
            entry
                .write(&crate::change::Plan::new("Swap"), Front::Command, &steps)
                .unwrap();
            write_json(
                &transaction.pending_path(),
                &Pending {
                    entry: entry.0,
                    goal: State::Applied,
                },
            )
            .unwrap();
            transaction
                .progress()
                .unwrap()
                .set_len(started as u64)
                .unwrap();
            steps[..finished]
                .iter()
                .for_each(|step| step.run().unwrap());
            assert_eq!(
                transaction.finish_or_roll_back().unwrap().as_deref(),
                Some("Swap")
            );
            assert_eq!(
                contents(&tree),
                before,
                "{started} started, {finished} finished"
            );
        }
    }
}
