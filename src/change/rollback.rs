//! Takes back one step that may have stopped half way.

use std::fs;
use std::path::Path;

use super::files::{self, is_occupied};
use super::step::{Content, Step};
use crate::base::error::{At, Error, Result};
use crate::base::platform;

impl Step {
    /// Takes the step back if it happened, and removes any scratch files that it left.
    pub fn take_back(&self) -> Result<()> {
        self.restore_from_scratch()?;
        for path in self.paths() {
            let scratch = files::scratch_beside(path);
            files::remove_all(&scratch).at("remove", &scratch)?;
        }

        match self.run_inverse() {
            // The step never happened, or another program has changed the path since.
            // Either way there is nothing to revert.
            Err(Error::Stale(_)) => Ok(()),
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

        let outcome = inverse.run();
        // If git refused the step it will refuse the inverse too. The files must still be restored.
        if matches!(self, Self::Stage(_)) {
            return Ok(());
        }
        outcome
    }

    /// Restores content whose only copy is a scratch file left by an interruption.
    /// If its path is taken, it is restored beside that path with the extension `.recovered`.
    fn restore_from_scratch(&self) -> Result<()> {
        let Some(&path) = self.paths().first() else {
            return Ok(());
        };
        let scratch = files::scratch_beside(path);
        if !self.left_only_copy_in(&scratch) {
            return Ok(());
        }

        let destination = if self.is_written() || !is_occupied(path) {
            path.to_owned()
        } else {
            path.with_added_extension("recovered")
        };
        fs::rename(&scratch, &destination).at("restore", &destination)
    }

    /// Whether `scratch` holds something that exists nowhere else.
    fn left_only_copy_in(&self, scratch: &Path) -> bool {
        match self {
            Self::Move { to, .. } => !is_occupied(to) && is_occupied(scratch),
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
        let is_written_in_place = path
            .metadata()
            .is_ok_and(|file| platform::has_hard_links(&file));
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
        step.take_back().unwrap();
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
