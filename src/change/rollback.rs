//! Takes back one step that may have stopped half way.

use std::fs;

use super::files::{self, occupied};
use super::step::{Content, Step};
use crate::base::error::{At, Error, Result};
use crate::base::platform;

impl Step {
    /// Takes the step back if it happened, and clears away what an interrupted attempt left.
    /// What another program has changed since is not ours to revert.
    pub fn take_back(&self) -> Result<()> {
        self.rescue()?;
        for scratch in self.paths().into_iter().map(files::scratch_beside) {
            files::remove_all(&scratch).at("remove", &scratch)?;
        }
        let inverse = self.inverse();
        match inverse.check() {
            // If git refused the step it will refuse its inverse, and must not hold up the files.
            Ok(()) if matches!(self, Self::Stage(_)) => inverse.run().or(Ok(())),
            Ok(()) => inverse.run(),
            Err(Error::Stale(_)) if self.is_torn() => inverse.run(),
            Err(error) => Err(error),
        }
        .or_else(|error| {
            if matches!(error, Error::Stale(_)) {
                Ok(())
            } else {
                Err(error)
            }
        })
    }

    /// Puts back content that an interruption left with no name but a scratch one.
    fn rescue(&self) -> Result<()> {
        let Some(&path) = self.paths().first() else {
            return Ok(());
        };
        let scratch = files::scratch_beside(path);
        let is_stranded = match self {
            Self::Move { to, .. } => !occupied(to) && occupied(&scratch),
            // Another program's version, swapped out and not yet swapped back.
            Self::Write { before, after, .. } => fs::read(&scratch).is_ok_and(|found| {
                ![before, after]
                    .into_iter()
                    .flatten()
                    .any(|ours| ours.0.starts_with(&found))
            }),
            _ => false,
        };
        if !is_stranded {
            return Ok(());
        }
        let holds_ours = matches!(self, Self::Write { after: Some(ours), .. } if fs::read(path).is_ok_and(|now| now == ours.0));
        let home = if holds_ours || !occupied(path) {
            path.to_owned()
        } else {
            path.with_added_extension("recovered")
        };
        fs::rename(&scratch, &home).at("restore", &home)
    }

    /// Whether a write in place stopped half way: the new content's start over the old content's end.
    fn is_torn(&self) -> bool {
        let Self::Write {
            path,
            before: Some(Content(old)),
            after: Some(Content(new)),
        } = self
        else {
            return false;
        };
        let in_place = path
            .metadata()
            .is_ok_and(|file| platform::has_other_names(&file));
        let Some(now) = fs::read(path)
            .ok()
            .filter(|now| in_place && now != old && now.len() >= old.len())
        else {
            return false;
        };
        let written = now.iter().zip(new).take_while(|(a, b)| a == b).count();
        now[written..] == *old.get(written..).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_crash_left_under_a_scratch_name_is_never_deleted() {
        let folder = tempfile::tempdir().unwrap();
        let (path, to) = (folder.path().join("a"), folder.path().join("b"));
        let [before, after] = ["old", "ours"].map(|text| Some(Content(text.into())));
        let write = Step::Write {
            path: path.clone(),
            before,
            after,
        };
        for (step, in_place, home) in [
            (write, "ours", "a"),
            (
                Step::Move {
                    from: path.clone(),
                    to,
                    digest: None,
                },
                "newcomer",
                "a.recovered",
            ),
        ] {
            fs::write(&path, in_place).unwrap();
            fs::write(files::scratch_beside(&path), "the only copy").unwrap();
            step.take_back().unwrap();
            assert_eq!(
                fs::read_to_string(folder.path().join(home)).unwrap(),
                "the only copy"
            );
        }
    }
}
