//! The journal's unit: one change to the disk that checks what it expects and has an exact inverse.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use super::files::{self, is_occupied};
use crate::base::error::{At, Error, Result, refuse};
use crate::base::platform;
use crate::git::Staging;

/// The journal stores a step under these names, so they must not change.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(tag = "step", rename_all = "kebab-case")]
pub enum Step {
    /// Creates, rewrites or removes a file. `None` is a file that is not there.
    Write {
        path: PathBuf,
        before: Option<Content>,
        after: Option<Content>,
    },
    /// Creates or removes a symbolic link. Each side is its target, or `None` for no link.
    Link {
        path: PathBuf,
        before: Option<PathBuf>,
        after: Option<PathBuf>,
    },
    MakeFolder {
        path: PathBuf,
    },
    /// Does nothing to a folder that holds something.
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

/// A file's bytes, which the journal stores as Base64.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(into = "String", try_from = "String")]
pub struct Content {
    pub bytes: Vec<u8>,
}

impl Content {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self { bytes }
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl From<Content> for String {
    fn from(content: Content) -> Self {
        BASE64_STANDARD.encode(content.bytes)
    }
}

impl TryFrom<String> for Content {
    type Error = base64::DecodeError;

    fn try_from(encoded: String) -> Result<Self, Self::Error> {
        BASE64_STANDARD.decode(encoded).map(Self::new)
    }
}

impl Step {
    /// The step that undoes this one.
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

    /// The path to delete permanently once every step has succeeded, if this step sets one aside.
    pub fn set_aside_for_deletion(&self) -> Option<&Path> {
        match self {
            Self::Move { from, to, .. } if *to == files::deleted_beside(from) => Some(to),
            _ => None,
        }
    }

    /// The paths that the step changes. A move's source comes first.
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

    /// Fails unless the disk is as the step expects, and may be changed.
    pub fn check(&self) -> Result<()> {
        match self {
            Self::Write { path, before, .. } => check_file(path, before.as_ref())?,
            Self::Link { path, before, .. } => check_link(path, before.as_deref())?,
            Self::MakeFolder { path } if is_occupied(path) && !path.is_dir() => {
                refuse!("{} is not a folder", path.display())
            }
            // The folder is there already, so its parent need not be writable.
            Self::MakeFolder { path } if is_occupied(path) => return Ok(()),
            Self::MakeFolder { .. } | Self::RemoveFolder { .. } | Self::Stage(_) => {}
            Self::Move { from, to, digest } => check_move(from, to, *digest)?,
        }

        for folder in self.paths().into_iter().filter_map(Path::parent) {
            files::check_writable(folder)?;
        }
        Ok(())
    }

    /// Makes the change. Call [`Step::check`] first.
    pub fn run(&self) -> Result<()> {
        match self {
            Self::Write {
                path,
                before,
                after,
            } => write_file(path, before.as_ref(), after.as_ref()),
            Self::Link { path, after, .. } => match after {
                Some(target) => platform::symlink(target, path).at("create the link", path),
                None => platform::remove_link(path).at("remove", path),
            },
            Self::MakeFolder { path } => fs::create_dir_all(path).at("create", path),
            Self::RemoveFolder { path } => remove_folder_if_empty(path),
            Self::Stage(staging) => staging.run(),
            Self::Move { from, to, .. } => move_path(from, to),
        }
    }
}

/// The error for a path that another program has changed.
fn stale(path: &Path) -> Error {
    Error::Stale(path.to_owned())
}

fn check_file(path: &Path, expected: Option<&Content>) -> Result<()> {
    let found = files::read_optional(path)?;
    if found.as_deref() != expected.map(Content::as_bytes) || path.is_symlink() {
        return Err(stale(path));
    }
    files::check_writable(path)
}

fn check_link(path: &Path, expected_target: Option<&Path>) -> Result<()> {
    let is_as_expected = match expected_target {
        Some(expected) => fs::read_link(path).is_ok_and(|target| target == expected),
        None => !is_occupied(path),
    };
    if !is_as_expected {
        return Err(stale(path));
    }
    Ok(())
}

fn check_move(from: &Path, to: &Path, expected_digest: Option<u64>) -> Result<()> {
    if !is_occupied(from) {
        return Err(stale(from));
    }
    if is_occupied(to) {
        return Err(stale(to));
    }
    if let Some(expected) = expected_digest
        && files::digest(from)? != expected
    {
        return Err(stale(from));
    }
    Ok(())
}

fn write_file(path: &Path, before: Option<&Content>, after: Option<&Content>) -> Result<()> {
    let before = before.map(Content::as_bytes);
    let after = after.map(Content::as_bytes);
    match files::replace(path, before, after) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(stale(path)),
        outcome => outcome.at("write", path),
    }
}

fn move_path(from: &Path, to: &Path) -> Result<()> {
    match files::rename(from, to) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(stale(to)),
        outcome => outcome.at("move", from),
    }
}

/// A folder that cannot be read is not removed.
fn remove_folder_if_empty(path: &Path) -> Result<()> {
    let is_empty = fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none());
    if is_empty {
        fs::remove_dir(path).at("remove", path)?;
    }
    Ok(())
}
