//! A change in the journal as planners see it: what it did, and to which paths.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::journal::{ChangeSummary, Entry, JournaledChange, State};
use super::origin::{FolderIdentity, Origin};
use super::step::Step;
use super::writer::add_to_preview;
use super::{Plan, Writer, files};
use crate::base::error::{At, Result};
use crate::git::Staging;

/// A change that is in effect, and so can be undone.
#[derive(Clone, Debug)]
pub struct PastChange {
    /// Its place in the list, where 1 is the newest.
    pub number: usize,
    pub summary: ChangeSummary,
    pub is_from_this_run: bool,
    /// It was made in another folder, which had the project's path at that time.
    pub is_from_other_folder: bool,
    pub(super) entry: Entry,
}

/// One thing that a change did.
pub enum Effect {
    Wrote(Written),
    /// `path` is where the link was once the change had made its moves.
    Linked {
        path: PathBuf,
        before: Option<PathBuf>,
        after: Option<PathBuf>,
    },
    Trashed(Trashed),
    /// Brought in a whole file or folder, such as a copy or a clone.
    Adopted {
        path: PathBuf,
        digest: Option<u64>,
    },
    Moved(Move),
    MadeFolder(PathBuf),
    Staged(Staging),
}

/// A file's content on each side of a change. `None` is no file.
pub struct Written {
    /// Where the file was once the change had made its moves.
    pub path: PathBuf,
    pub before: Option<Vec<u8>>,
    pub after: Option<Vec<u8>>,
}

pub struct Trashed {
    pub path: PathBuf,
    /// Where it is in the trash.
    pub kept: PathBuf,
}

#[derive(Clone)]
pub struct Move {
    pub from: PathBuf,
    pub to: PathBuf,
}

impl Move {
    /// Where this move leaves a path.
    pub fn follow(&self, path: &Path) -> PathBuf {
        match path.strip_prefix(&self.from) {
            Ok(inside) => self.to.components().chain(inside.components()).collect(),
            Err(_) => path.to_owned(),
        }
    }
}

impl Writer {
    /// The changes that can be undone, newest first.
    pub fn history(&self) -> Result<Vec<PastChange>> {
        self.journal.check_readable()?;
        self.follow_moved_project()?;
        let identity = FolderIdentity::of(&self.project);
        let mut history = vec![];
        for change in self.journal.newest_first() {
            let JournaledChange { entry, summary } = match change {
                Ok(change) => change,
                // It may be the last change, and undo must not silently take the one before.
                Err(error) if history.is_empty() => return Err(error),
                Err(error) => {
                    log::warn!("{error}");
                    continue;
                }
            };
            if summary.state != State::Applied {
                continue;
            }
            let origin = Origin::of(&entry);
            history.push(PastChange {
                number: history.len() + 1,
                summary,
                is_from_this_run: origin.as_ref().is_some_and(Origin::is_this_run),
                is_from_other_folder: origin.is_some_and(|origin| origin.is_other_than(identity)),
                entry,
            });
        }
        Ok(history)
    }
}

impl PastChange {
    /// Whether undoing it would bring another folder's deleted files into this project. Every other
    /// step checks the content that it expects, so a project restored from a backup can undo it.
    pub fn would_restore_into_other_folder(&self, project: &Path) -> Result<bool> {
        if !self.is_from_other_folder {
            return Ok(false);
        }
        let effects = self.effects()?;
        Ok(effects.iter().any(|effect| match effect {
            Effect::Trashed(item) => item.path.starts_with(project),
            _ => false,
        }))
    }

    /// Whether both are one change, although later ones may have altered its number.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.entry.folder == other.entry.folder
            && self.summary.time == other.summary.time
            && self.summary.title == other.summary.title
    }

    /// When it was last applied, more finely than its summary says.
    pub fn made_at(&self) -> Result<SystemTime> {
        let folder = &self.entry.folder;
        let modified = folder.metadata().and_then(|found| found.modified());
        modified.at("read", folder)
    }

    /// A plan that shows what the change did. It is for display only.
    pub fn preview(&self) -> Result<Plan> {
        let mut plan = Plan::new(&self.summary.title);
        for step in self.entry.steps()? {
            add_to_preview(&mut plan, step, &self.entry);
        }
        Ok(plan)
    }

    /// What the change did, in order.
    pub fn effects(&self) -> Result<Vec<Effect>> {
        let mut effects = vec![];
        for step in self.entry.steps()? {
            let Some(effect) = self.effect_of(step) else {
                continue;
            };
            if let Effect::Moved(moved) = &effect {
                carry_along(&mut effects, moved);
            }
            effects.push(effect);
        }
        Ok(effects)
    }

    fn effect_of(&self, step: Step) -> Option<Effect> {
        let trash = &self.entry.folder;
        Some(match step {
            Step::Write {
                path,
                before,
                after,
            } => Effect::Wrote(Written {
                path,
                before: before.map(|content| content.bytes),
                after: after.map(|content| content.bytes),
            }),
            Step::Link {
                path,
                before,
                after,
            } => Effect::Linked {
                path,
                before,
                after,
            },
            Step::Move { from, to, .. } if to.starts_with(trash) => Effect::Trashed(Trashed {
                path: from,
                kept: to,
            }),
            Step::Move { from, to, digest } if from.starts_with(trash) => {
                Effect::Adopted { path: to, digest }
            }
            Step::Move { from, to, .. } => Effect::Moved(Move { from, to }),
            Step::MakeFolder { path } => Effect::MadeFolder(path),
            Step::Stage(staging) => Effect::Staged(staging),
            // A plan makes the folders that it needs.
            Step::RemoveFolder { .. } => return None,
        })
    }
}

/// Gives the files and links that were written before a move their paths after it.
fn carry_along(earlier: &mut [Effect], moved: &Move) {
    for effect in earlier {
        if let Effect::Wrote(Written { path, .. }) | Effect::Linked { path, .. } = effect {
            *path = moved.follow(path);
        }
    }
}

/// Whether a file or folder still has the digest that [`Effect::Adopted`] gives.
pub fn has_digest(path: &Path, digest: u64) -> Result<bool> {
    Ok(files::digest(path)? == digest)
}
