//! Carries out a journal entry's steps all or nothing, even across a crash.
//!
//! `pending.json` names the entry in progress, and the file `progress` grows by a byte before each
//! step, so only the last step is ever in doubt. Once the entry's new state is written, the change
//! is no longer rolled back.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files;
use super::fingerprint::Fingerprints;
use super::journal::{Entry, State, read_json, write_json};
use super::lock::with_state_remedy;
use super::recovery::{describe_left, set_aside_entry};
use super::rollback::take_back_all;
use super::step::Step;
use crate::base::error::{At, Error, Result, refusal, refuse};
use crate::base::platform::Uninterrupted;
use crate::base::text::visible;

/// The content of `pending.json`.
#[derive(Deserialize, Serialize)]
struct Pending {
    /// The entry's folder.
    entry: PathBuf,
    goal: State,
}

/// The change in progress. There is at most one, since running it needs the write lock.
pub struct Transaction<'a> {
    pub state_dir: &'a Path,
}

impl<'a> Transaction<'a> {
    pub fn new(state_dir: &'a Path) -> Self {
        Self { state_dir }
    }

    fn pending_file(&self) -> PathBuf {
        self.state_dir.join("pending.json")
    }

    /// The files that describe the change in progress, starting with the one that marks it.
    pub fn files(&self) -> [PathBuf; 3] {
        [
            self.pending_file(),
            Progress::file(self.state_dir),
            Fingerprints::file(self.state_dir),
        ]
    }

    /// The entry in progress, and the state that it was being taken to.
    pub fn pending(&self) -> Result<(Entry, State)> {
        let Pending { entry, goal } = read_json(&self.pending_file())?;
        Ok((Entry { folder: entry }, goal))
    }

    /// Whether a change has begun and not ended.
    pub fn is_pending(&self) -> bool {
        self.pending_file().exists()
    }

    /// Takes `entry` to the `goal` state, or leaves the disk as it was. Ctrl-C waits for either.
    pub fn run(&self, entry: &Entry, goal: State) -> Result<()> {
        if self.is_pending() {
            refuse!(
                "an interrupted change must be taken back first; `ctx status` says what is in the way"
            );
        }
        let steps = entry
            .steps_toward(goal)
            .map_err(|error| set_aside_entry(entry, &error))?;
        check_in_advance(&steps)?;

        let uninterrupted = Uninterrupted::begin();
        let outcome = self.run_or_roll_back(entry, goal, &steps);
        if uninterrupted.will_exit() {
            say_last_words(&outcome);
        }
        outcome
    }

    fn run_or_roll_back(&self, entry: &Entry, goal: State, steps: &[Step]) -> Result<()> {
        self.forget_moves().map_err(with_state_remedy)?;
        let progress = Progress::create(self.state_dir).map_err(with_state_remedy)?;
        self.mark_pending(entry, goal)?;

        match run_steps(steps, &progress).and_then(|()| entry.set_state(goal)) {
            Ok(()) => self.finish(entry, goal),
            Err(cause) => Err(self.roll_back_after(cause, steps)),
        }
    }

    /// Takes back a change that has just failed, and adds what that left to the error.
    fn roll_back_after(&self, cause: Error, steps: &[Step]) -> Error {
        let mut left = vec![];
        // What was moved a moment ago is still the same item, even if it has been written to.
        if let Err(error) = self.roll_back(steps, &Fingerprints::default(), &mut left) {
            return refusal!(
                "{cause}\nThe change is half done, and the next run will try again to take it back: {error}"
            );
        }
        if let Error::Stale(named) = &cause {
            left.retain(|path| path != named);
        }
        if left.is_empty() {
            return cause;
        }
        refusal!("{cause}\n{}", describe_left(&left))
    }

    fn mark_pending(&self, entry: &Entry, goal: State) -> Result<()> {
        let pending = Pending {
            entry: entry.folder.clone(),
            goal,
        };
        write_json(&self.pending_file(), &pending)
    }

    fn clear_pending(&self) -> Result<()> {
        self.forget_moves()?;
        let file = self.pending_file();
        fs::remove_file(&file).at("remove", &file)
    }

    fn forget_moves(&self) -> Result<()> {
        let file = Fingerprints::file(self.state_dir);
        files::remove_all(&file).at("remove", &file)
    }

    /// Ends a change whose steps have all succeeded.
    pub fn finish(&self, entry: &Entry, goal: State) -> Result<()> {
        let deleted = match goal {
            State::Final => delete_set_aside(entry),
            _ => Ok(()),
        };
        // Cleared even if a deletion failed, so that the failure does not block later changes.
        self.clear_pending()?;
        deleted
    }

    /// Ends a change that did not reach its goal, and adds to `left` the paths that it could not
    /// take back. If this fails, the change stays pending.
    pub fn roll_back(
        &self,
        steps: &[Step],
        fingerprints: &Fingerprints,
        left: &mut Vec<PathBuf>,
    ) -> Result<()> {
        let progress = Progress::open(self.state_dir)?;
        let started = &steps[..progress.started()?.min(steps.len())];
        take_back_all(started, fingerprints, left, |remaining| {
            progress.set_started(remaining)
        })?;
        left.sort();
        left.dedup();
        self.clear_pending()
    }

    /// The paths of the steps that have started. If that is not known, those of all.
    pub fn paths_not_taken_back(&self, steps: &[Step]) -> Vec<PathBuf> {
        let progress = Progress::open(self.state_dir).and_then(|progress| progress.started());
        let started = steps.iter().take(progress.unwrap_or(steps.len()));
        started.flat_map(Step::paths).map(Path::to_owned).collect()
    }
}

/// Says how the change ended, since a signal is about to end the process before a front can.
fn say_last_words(outcome: &Result<()>) {
    let words = match outcome {
        Ok(()) => "Interrupted, after finishing the change that had begun.".to_owned(),
        Err(error) => format!("Interrupted: {error}"),
    };
    for line in words.lines() {
        // After a hang-up there is nobody to tell.
        let _ = writeln!(io::stderr(), "{}", visible(line));
    }
}

/// The file whose length is the number of steps that have started.
struct Progress<'a> {
    file: File,
    state_dir: &'a Path,
}

impl<'a> Progress<'a> {
    fn file(state_dir: &Path) -> PathBuf {
        state_dir.join("progress")
    }

    /// Starts at no steps, whatever an earlier change left under the name.
    fn create(state_dir: &'a Path) -> Result<Self> {
        let path = Self::file(state_dir);
        files::remove_all(&path).at("remove", &path)?;
        let file = File::create_new(&path).at("create", &path)?;
        Ok(Self { file, state_dir })
    }

    fn open(state_dir: &'a Path) -> Result<Self> {
        let path = Self::file(state_dir);
        let file = File::options().write(true).open(&path).at("open", &path)?;
        Ok(Self { file, state_dir })
    }

    fn started(&self) -> Result<usize> {
        let metadata = self.file.metadata().at("read in", self.state_dir)?;
        Ok(metadata.len() as usize)
    }

    fn set_started(&self, steps: usize) -> Result<()> {
        self.file
            .set_len(steps as u64)
            .at("write in", self.state_dir)
    }
}

/// Checks the leading steps that depend on no earlier step, to fail before any file is touched.
fn check_in_advance(steps: &[Step]) -> Result<()> {
    for step in steps {
        let is_independent = matches!(step, Step::Write { .. } | Step::MakeFolder { .. });
        if !is_independent {
            break;
        }
        step.check()?;
    }
    Ok(())
}

fn run_steps(steps: &[Step], progress: &Progress) -> Result<()> {
    for (number, step) in steps.iter().enumerate() {
        step.check()?;
        if let Step::Move { from, .. } = step {
            Fingerprints::note(progress.state_dir, number, from)?;
        }
        progress.set_started(number + 1)?;
        step.run()?;
    }
    Ok(())
}

/// Deletes what a permanent change has set aside. If its steps cannot be read, nothing is deleted.
fn delete_set_aside(entry: &Entry) -> Result<()> {
    let steps = entry.steps()?;
    for path in steps.iter().filter_map(Step::set_aside_for_deletion) {
        files::remove_all(path).at("delete", path)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use walkdir::WalkDir;

    use super::*;
    use crate::change::Plan;
    use crate::change::journal::{Front, Journal};
    use crate::change::recovery::{Recovery, recover};
    use crate::change::step::Content;

    /// Every path in a folder, with its text.
    fn contents(folder: &Path) -> Vec<(PathBuf, String)> {
        let mut contents = vec![];
        for entry in WalkDir::new(folder).sort_by_file_name() {
            let path = entry.unwrap().into_path();
            let text = fs::read_to_string(&path).unwrap_or_default();
            contents.push((path, text));
        }
        contents
    }

    /// Swaps two files through a third name, where a finished step and one not begun look alike.
    fn edit_and_swap(tree: &Path) -> Vec<Step> {
        let rename = |from: &str, to: &str| Step::Move {
            from: tree.join(from),
            to: tree.join(to),
            digest: None,
        };
        vec![
            Step::Write {
                path: tree.join("a"),
                before: Some(Content::new("a".into())),
                after: Some(Content::new("edited".into())),
            },
            Step::MakeFolder {
                path: tree.join("new"),
            },
            rename("a", "c"),
            rename("b", "a"),
            rename("c", "b"),
        ]
    }

    #[test]
    fn a_crash_before_or_after_any_step_is_rolled_back() {
        let scratch = tempfile::tempdir().unwrap();
        let tree = scratch.path().join("tree");
        let state_dir = scratch.path().join("state");
        fs::create_dir(&tree).unwrap();
        fs::write(tree.join("a"), "a").unwrap();
        fs::write(tree.join("b"), "b").unwrap();
        let before = contents(&tree);
        let steps = edit_and_swap(&tree);
        let transaction = Transaction::new(&state_dir);

        for started in 0..=steps.len() {
            for finished in [started, started.saturating_sub(1)] {
                let entry = Journal::of(&tree, &state_dir).new_entry().unwrap();
                let plan = Plan::new("Swap");
                entry.write(&plan, Front::Command, &steps).unwrap();
                transaction.mark_pending(&entry, State::Applied).unwrap();
                let progress = Progress::create(&state_dir).unwrap();
                progress.set_started(started).unwrap();
                for step in &steps[..finished] {
                    step.run().unwrap();
                }

                let recovery = recover(&state_dir, Vec::new).unwrap();

                assert!(matches!(recovery, Some(Recovery::TakenBack { .. })));
                let after = contents(&tree);
                assert_eq!(after, before, "{started} started, {finished} finished");
            }
        }
    }
}
