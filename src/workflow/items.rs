//! Adding an item to a task or a project, and describing one.

use serde::Serialize;

use crate::base::error::Result;
use crate::base::paths;
use crate::change::Plan;
use crate::edit::{self, Addition};
use crate::snapshot::{Listing, Snapshot};
use crate::store::{Located, Place, Workspace, id_path};

/// An item that a plan adds.
pub struct Added {
    pub at: Located,
    /// The place as it was before the plan.
    before: Snapshot,
}

impl Added {
    /// What the item's folder says about how its files are named.
    pub fn conventions(&self) -> Option<String> {
        Listing::of(&self.before, paths::parent(&self.at.path)).conventions
    }
}

/// How to refer to an item.
#[derive(Serialize)]
pub struct Address {
    pub id: Option<String>,
    /// From the root of its task or project.
    path: String,
    /// The absolute path.
    file: String,
}

impl Address {
    pub fn of(workspace: &Workspace, at: &Located) -> Result<Self> {
        let snapshot = workspace.snapshot(&at.place)?;
        let file = paths::resolve(&at.place.dir, &at.path);
        Ok(Self {
            id: id_path(&snapshot, &at.path),
            path: at.path.clone(),
            file: file.to_string_lossy().into_owned(),
        })
    }
}

#[derive(Serialize)]
pub struct Described {
    /// False when the description was already these words.
    changed: bool,
}

pub fn add(workspace: &Workspace, place: Place, addition: &Addition) -> Result<(Plan, Added)> {
    let before = workspace.snapshot(&place)?;
    let (plan, path) = edit::add(&before, addition)?;
    let at = Located { place, path };
    Ok((plan, Added { at, before }))
}

pub fn describe(workspace: &Workspace, at: &Located, words: &str) -> Result<(Plan, Described)> {
    let plan = edit::describe(&workspace.snapshot(&at.place)?, &at.path, words)?;
    let changed = !plan.is_empty();
    Ok((plan, Described { changed }))
}
