//! Carries out a journal entry's steps all or nothing, even across a crash.
//!
//! `pending.json` names the entry in progress, and the file `progress` grows by a byte before each
//! step, so only the last step is ever in doubt. Once the entry's new state is written, the change
//! is no longer rolled back.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files;
use super::journal::{Entry, State, read_json, write_json};
use super::step::Step;
use crate::base::error::{At, Result, refuse};

/// The content of `pending.json`.
#[derive(Deserialize, Serialize)]
struct Pending {
    /// The entry's folder.
    entry: PathBuf,
    goal: State,
}

/// The change in progress. There is at most one, since running it needs the write lock.
pub struct Transaction<'a> {
    state_dir: &'a Path,
}

impl<'a> Transaction<'a> {
    pub fn new(state_dir: &'a Path) -> Self {
        Self { state_dir }
    }

    fn pending_file(&self) -> PathBuf {
        self.state_dir.join("pending.json")
    }

    /// Whether a change has begun and not ended.
    pub fn is_pending(&self) -> bool {
        self.pending_file().exists()
    }

    /// Takes `entry` to the `goal` state, or leaves the disk as it was.
    pub fn run(&self, entry: &Entry, goal: State) -> Result<()> {
        let steps = entry.steps_toward(goal)?;
        check_in_advance(&steps)?;

        let progress = Progress::open(self.state_dir)?;
        progress.set_started(0)?;
        self.mark_pending(entry, goal)?;

        let outcome = run_steps(&steps, &progress).and_then(|()| entry.set_state(goal));
        let cleanup = self.finish_or_roll_back();
        match (outcome, cleanup) {
            (Ok(()), Ok(_)) => Ok(()),
            (Err(error), Ok(_)) | (Ok(()), Err(error)) => Err(error),
            (Err(cause), Err(cleanup_error)) => refuse!("{cause}\n{cleanup_error}"),
        }
    }

    fn mark_pending(&self, entry: &Entry, goal: State) -> Result<()> {
        let pending = Pending {
            entry: entry.folder.clone(),
            goal,
        };
        write_json(&self.pending_file(), &pending)
    }

    fn clear_pending(&self) -> Result<()> {
        let file = self.pending_file();
        fs::remove_file(&file).at("remove", &file)
    }

    /// Ends the transaction in progress, if any. Returns the change's title if it was rolled back.
    pub fn finish_or_roll_back(&self) -> Result<Option<String>> {
        if !self.is_pending() {
            return Ok(None);
        }
        let pending: Pending = read_json(&self.pending_file())?;
        let entry = Entry {
            folder: pending.entry,
        };

        if entry.folder.exists() {
            let summary = entry.summary()?;
            if summary.state != pending.goal {
                self.roll_back(&entry, pending.goal, &summary.title)?;
                return Ok(Some(summary.title));
            }
        }
        self.finish(&entry, pending.goal)?;
        Ok(None)
    }

    /// Ends a change whose steps have all succeeded.
    fn finish(&self, entry: &Entry, goal: State) -> Result<()> {
        let deleted = match goal {
            State::Final => delete_set_aside(entry),
            _ => Ok(()),
        };
        // Cleared even if a deletion failed, so that the failure does not block later changes.
        self.clear_pending()?;
        deleted
    }

    /// Ends a change that did not reach its goal. If this fails, the change stays pending.
    fn roll_back(&self, entry: &Entry, goal: State, title: &str) -> Result<()> {
        let steps = entry.steps_toward(goal)?;
        if let Err(error) = self.take_back_started(&steps) {
            refuse!(
                "\"{title}\" is half done, and the next run will try again to take it back: {error}"
            );
        }
        self.clear_pending()
    }

    fn take_back_started(&self, steps: &[Step]) -> Result<()> {
        let progress = Progress::open(self.state_dir)?;
        let started = progress.started()?;
        for (number, step) in steps.iter().enumerate().take(started).rev() {
            step.take_back()?;
            progress.set_started(number)?;
        }
        Ok(())
    }
}

/// The file whose length is the number of steps that have started.
struct Progress<'a> {
    file: File,
    state_dir: &'a Path,
}

impl<'a> Progress<'a> {
    fn open(state_dir: &'a Path) -> Result<Self> {
        let path = state_dir.join("progress");
        let file = File::options()
            .create(true)
            .write(true)
            .truncate(false)
            .open(&path)
            .at("open", &path)?;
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
        progress.set_started(number + 1)?;
        step.run()?;
    }
    Ok(())
}

/// Deletes what a permanent change has set aside. If its steps cannot be read, nothing is deleted.
fn delete_set_aside(entry: &Entry) -> Result<()> {
    let Ok(steps) = entry.steps() else {
        return Ok(());
    };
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
                let progress = Progress::open(&state_dir).unwrap();
                progress.set_started(started).unwrap();
                for step in &steps[..finished] {
                    step.run().unwrap();
                }

                let rolled_back = transaction.finish_or_roll_back().unwrap();

                assert_eq!(rolled_back.as_deref(), Some("Swap"));
                let after = contents(&tree);
                assert_eq!(after, before, "{started} started, {finished} finished");
            }
        }
    }
}
