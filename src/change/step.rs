//! The journal's unit: one change to the disk that checks what it expects and has an exact inverse.

use std::path::{Path, PathBuf};
use std::{fs, io};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use super::files::{self, occupied};
use crate::base::error::{At, Error, Result, refuse};
use crate::base::platform;
use crate::git::submodule::Staging;

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(tag = "step", rename_all = "kebab-case")]
pub enum Step {
    /// `None` is a file that is not there.
    Write {
        path: PathBuf,
        before: Option<Content>,
        after: Option<Content>,
    },
    /// `None` is a link that is not there.
    Link {
        path: PathBuf,
        before: Option<PathBuf>,
        after: Option<PathBuf>,
    },
    MakeFolder {
        path: PathBuf,
    },
    /// Leaves a folder that holds something.
    RemoveFolder {
        path: PathBuf,
    },
    Stage(Staging),
    /// With a `digest`, refuses to move content that has changed.
    Move {
        from: PathBuf,
        to: PathBuf,
        digest: Option<u64>,
    },
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(into = "String", try_from = "String")]
pub struct Content(pub Vec<u8>);

impl From<Content> for String {
    fn from(content: Content) -> Self {
        BASE64_STANDARD.encode(content.0)
    }
}

impl TryFrom<String> for Content {
    type Error = base64::DecodeError;

    fn try_from(encoded: String) -> Result<Self, Self::Error> {
        BASE64_STANDARD.decode(encoded).map(Self)
    }
}

impl Step {
    pub fn inverse(&self) -> Self {
        match self.clone() {
            Self::Write {
                path,
                before,
                after,
            } => Self::Write {
                path,
                before: after,
                after: before,
            },
            Self::Link {
                path,
                before,
                after,
            } => Self::Link {
                path,
                before: after,
                after: before,
            },
            Self::MakeFolder { path } => Self::RemoveFolder { path },
            Self::RemoveFolder { path } => Self::MakeFolder { path },
            Self::Stage(staging) => Self::Stage(staging.inverse()),
            Self::Move { from, to, digest } => Self::Move {
                from: to,
                to: from,
                digest,
            },
        }
    }

    /// What the step set aside, to be deleted for good once every step has succeeded.
    pub fn doomed(&self) -> Option<&Path> {
        let Self::Move { from, to, .. } = self else {
            return None;
        };
        (*to == files::doomed_beside(from)).then_some(to)
    }

    pub fn paths(&self) -> Vec<&Path> {
        match self {
            Self::Stage(_) => vec![],
            Self::Move { from, to, .. } => vec![from, to],
            Self::Write { path, .. }
            | Self::Link { path, .. }
            | Self::MakeFolder { path }
            | Self::RemoveFolder { path } => vec![path],
        }
    }

    /// Whether the disk is as the step expects, and may be changed.
    pub fn check(&self) -> Result<()> {
        let expect = |as_expected: bool, path: &Path| {
            if as_expected {
                Ok(())
            } else {
                Err(Error::Stale(path.to_owned()))
            }
        };
        match self {
            Self::Write { path, before, .. } => {
                expect(
                    files::read_optional(path)?.map(Content) == *before && !path.is_symlink(),
                    path,
                )?;
                files::check_writable(path)?;
            }
            Self::Link {
                path, before: None, ..
            } => expect(!occupied(path), path)?,
            Self::Link { path, before, .. } => expect(fs::read_link(path).ok() == *before, path)?,
            Self::MakeFolder { path } if occupied(path) && !path.is_dir() => {
                refuse!("{} is not a folder", path.display())
            }
            Self::MakeFolder { path } if occupied(path) => return Ok(()),
            Self::MakeFolder { .. } | Self::RemoveFolder { .. } | Self::Stage(_) => {}
            Self::Move { from, to, digest } => {
                expect(occupied(from), from)?;
                expect(!occupied(to), to)?;
                expect(
                    digest.is_none() || *digest == Some(files::digest(from)?),
                    from,
                )?;
            }
        }
        self.paths()
            .into_iter()
            .filter_map(Path::parent)
            .try_for_each(files::check_writable)
    }

    /// Makes the change. Call [`Step::check`] first.
    pub fn run(&self) -> Result<()> {
        match self {
            Self::Write {
                path,
                before,
                after,
            } => {
                let [before, after] =
                    [before, after].map(|content| content.as_ref().map(|content| &*content.0));
                overtaken(files::replace(path, before, after), path)?.at("write", path)
            }
            Self::Link {
                path,
                after: Some(target),
                ..
            } => platform::symlink(target, path).at("create the link", path),
            Self::Link { path, .. } => fs::remove_file(path).at("remove", path),
            Self::MakeFolder { path } => fs::create_dir_all(path).at("create", path),
            Self::RemoveFolder { path } => {
                match fs::read_dir(path).map(|mut entries| entries.next()) {
                    Ok(None) => fs::remove_dir(path).at("remove", path),
                    _ => Ok(()),
                }
            }
            Self::Stage(staging) => staging.run(),
            Self::Move { from, to, .. } => overtaken(files::rename(from, to), to)?.at("move", from),
        }
    }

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

/// Tells apart the failure that means another program got to `path` first.
fn overtaken(outcome: io::Result<()>, path: &Path) -> Result<io::Result<()>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            Err(Error::Stale(path.to_owned()))
        }
        outcome => Ok(outcome),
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
