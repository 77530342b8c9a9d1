//! The journal's unit: one change to the disk that checks what it expects and has an exact inverse.

use std::path::{Path, PathBuf};
use std::{fs, io};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use super::files::{self, occupied};
use crate::base::error::{At, Error, Result, refuse};
use crate::base::platform;
use crate::git::Staging;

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
