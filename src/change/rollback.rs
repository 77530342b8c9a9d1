//! Takes back the steps that have started, of which the last may have stopped half way.
//!
//! A path that is not as the steps left it is never touched. It is added to `left`, for the user.

use std::fs;
use std::path::{Path, PathBuf};

use super::files::{self, is_occupied};
use super::fingerprint::Fingerprints;
use super::journeys::LastMoves;
use super::step::{Content, Step};
use crate::base::error::{At, Error, Result};
use crate::base::platform;

/// Takes `steps` back, last first. After each, `note_remaining` is told how many remain.
pub fn take_back_all(
    mut steps: &[Step],
    fingerprints: &Fingerprints,
    left: &mut Vec<PathBuf>,
    note_remaining: impl Fn(usize) -> Result<()>,
) -> Result<()> {
    let Some((last, earlier)) = steps.split_last() else {
        return Ok(());
    };
    last.clear_scratch(left)?;
    // A move whose source is still there never happened, or has been put right.
    if let Step::Move { from, to, .. } = last
        && is_occupied(from)
    {
        if is_occupied(to) {
            left.push(to.clone());
        }
        steps = earlier;
        note_remaining(steps.len())?;
    }

    while !steps.is_empty() {
        let moves = LastMoves::judge(steps, fingerprints);
        left.extend(moves.left);
        // Any other step is taken back on its own.
        let first = moves.first.min(steps.len() - 1);
        for number in (first..steps.len()).rev() {
            if !moves.staying.contains(&number) {
                steps[number].take_back(left)?;
            }
            note_remaining(number)?;
        }
        steps = &steps[..first];
    }
    Ok(())
}

impl Step {
    fn take_back(&self, left: &mut Vec<PathBuf>) -> Result<()> {
        match self.run_inverse() {
            Err(Error::Stale(path)) => {
                // If the step could run, it never did, or the user has put it right.
                if matches!(self.check(), Err(Error::Stale(_))) {
                    left.push(path);
                }
                self.clear_scratch(left)
            }
            outcome => outcome,
        }
    }

    fn run_inverse(&self) -> Result<()> {
        let inverse = self.inverse();
        match inverse.check() {
            Ok(()) => {}
            Err(Error::Stale(_)) if self.is_half_written() => {}
            Err(error) => return Err(error),
        }

        match inverse.run() {
            // If git refused the step it will refuse the inverse too. The files must still be restored.
            Err(error) if matches!(self, Self::Stage(_)) => {
                log::warn!("cannot take back what was staged: {error}");
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Removes the scratch files that an interruption left, once what only they hold is safe.
    fn clear_scratch(&self, left: &mut Vec<PathBuf>) -> Result<()> {
        self.restore_from_scratch(left)?;
        for path in self.paths() {
            let scratch = files::scratch_beside(path);
            if let Err(error) = files::remove_all(&scratch) {
                log::warn!("cannot remove {}: {error}", scratch.display());
                left.push(scratch);
            }
        }
        Ok(())
    }

    /// Restores content whose only copy is a scratch file left by an interruption.
    /// If its path is taken, it is restored beside that path with the extension `.recovered`.
    fn restore_from_scratch(&self, left: &mut Vec<PathBuf>) -> Result<()> {
        let Some(&path) = self.paths().first() else {
            return Ok(());
        };
        let scratch = files::scratch_beside(path);
        if !self.left_only_copy_in(&scratch) {
            return Ok(());
        }

        if self.is_written() || !is_occupied(path) {
            return fs::rename(&scratch, path).at("restore", path);
        }
        left.push(files::keep_as_recovered(&scratch, path).at("restore", path)?);
        Ok(())
    }

    /// Whether `scratch` holds something that exists nowhere else.
    fn left_only_copy_in(&self, scratch: &Path) -> bool {
        match self {
            // While the copy still has its scratch name, whatever is at `to` is something else.
            Self::Move { to, .. } => {
                let has_arrived = is_occupied(to) && !is_occupied(&files::scratch_beside(to));
                !has_arrived && is_occupied(scratch)
            }
            // Content that matches neither side is another program's, not yet swapped back.
            Self::Write { before, after, .. } => {
                let Ok(found) = fs::read(scratch) else {
                    return false;
                };
                !is_start_of(&found, before.as_ref()) && !is_start_of(&found, after.as_ref())
            }
            _ => false,
        }
    }

    /// Whether this is a write whose new content is in place.
    fn is_written(&self) -> bool {
        match self {
            Self::Write {
                path,
                after: Some(after),
                ..
            } => files::has_content(path, Some(&after.bytes)),
            _ => false,
        }
    }

    /// Whether this is a write in place that stopped half way.
    fn is_half_written(&self) -> bool {
        let Self::Write {
            path,
            before: Some(before),
            after: Some(after),
        } = self
        else {
            return false;
        };
        let is_written_in_place = platform::has_hard_links(path).unwrap_or(false);
        let Ok(found) = fs::read(path) else {
            return false;
        };
        is_written_in_place && is_partly_overwritten(&found, &before.bytes, &after.bytes)
    }
}

/// Whether `found` is all of `content`, or its first part.
fn is_start_of(found: &[u8], content: Option<&Content>) -> bool {
    content.is_some_and(|content| content.bytes.starts_with(found))
}

/// Whether `found` is the start of `new` followed by the rest of `old`.
fn is_partly_overwritten(found: &[u8], old: &[u8], new: &[u8]) -> bool {
    if found == old || found.len() < old.len() {
        return false;
    }
    let written = found.iter().zip(new).take_while(|(a, b)| a == b).count();
    let rest_of_old = old.get(written..).unwrap_or_default();
    &found[written..] == rest_of_old
}

#[cfg(test)]
mod tests {
    use super::*;

    const ONLY_COPY: &str = "the only copy";

    /// Takes a step back after a crash that left `in_place` at its path, and a scratch file.
    fn take_back_after_crash(step: &Step, path: &Path, in_place: &str) {
        fs::write(path, in_place).unwrap();
        fs::write(files::scratch_beside(path), ONLY_COPY).unwrap();
        let steps = std::slice::from_ref(step);
        take_back_all(steps, &Fingerprints::default(), &mut vec![], |_| Ok(())).unwrap();
    }

    #[test]
    fn what_a_crash_left_under_a_scratch_name_is_never_deleted() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");

        let write = Step::Write {
            path: path.clone(),
            before: Some(Content::new("old".into())),
            after: Some(Content::new("ours".into())),
        };
        take_back_after_crash(&write, &path, "ours");
        assert_eq!(fs::read_to_string(&path).unwrap(), ONLY_COPY);

        let rename = Step::Move {
            from: path.clone(),
            to: folder.path().join("b"),
            digest: None,
        };
        take_back_after_crash(&rename, &path, "newcomer");
        let recovered = folder.path().join("a.recovered");
        assert_eq!(fs::read_to_string(recovered).unwrap(), ONLY_COPY);
    }
}
