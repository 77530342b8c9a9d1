//! Keeps a link from leading a project's write into the store, or the store's into a project.

use std::path::{Path, PathBuf};

use super::roots::{LastLink, Roots, real_path};
use super::{Action, Plan};
use crate::base::error::{Result, refuse};

/// Tells the store's paths from the others.
pub struct StoreBorder {
    /// The store's folders, both as named and with their links resolved.
    folders: Vec<PathBuf>,
    /// The name of the folder in which a project has its links to tasks.
    links_folder: &'static str,
    /// A path outside all of these is refused as that.
    roots: Roots,
}

impl StoreBorder {
    pub fn around(store_folders: &[PathBuf], links_folder: &'static str, roots: Roots) -> Self {
        let mut folders = store_folders.to_vec();
        for folder in store_folders {
            // A folder that cannot be resolved is no root, so nothing is written there.
            folders.extend(real_path(folder, LastLink::Follow).ok());
        }
        Self {
            folders,
            links_folder,
            roots,
        }
    }

    /// Refuses a plan with a path that is named on one side of the border and lies on the other.
    pub fn check(&self, plan: &Plan) -> Result<()> {
        for (path, last_link) in plan.actions.iter().flat_map(Action::paths) {
            self.check_path(path, last_link)?;
        }
        Ok(())
    }

    fn check_path(&self, path: &Path, last_link: LastLink) -> Result<()> {
        let real = self.roots.confine(path, last_link)?;
        let side = match (self.is_in_store(path), self.is_in_store(&real)) {
            (false, true) => "in the store",
            (true, false) => "outside the store",
            _ => return Ok(()),
        };
        refuse!(
            "{} leads through a link to {}, {side}; to change that file, name it by its own path",
            path.display(),
            real.display()
        )
    }

    fn is_in_store(&self, path: &Path) -> bool {
        // In `.ctxlayer/DOMAIN/TASK/…`, the link itself is the project's and the rest the store's.
        let is_behind_task_link = path
            .ancestors()
            .skip(3)
            .any(|folder| folder.ends_with(self.links_folder));
        is_behind_task_link || self.folders.iter().any(|folder| path.starts_with(folder))
    }
}
