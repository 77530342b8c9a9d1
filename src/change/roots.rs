//! Keeps a path inside the folders that may be written, after its links are resolved.

use std::path::{Component, Path, PathBuf};

use super::{Action, Plan, files};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::platform;

/// How to resolve a path whose last component is a symbolic link.
#[derive(Clone, Copy)]
pub enum LastLink {
    /// The file that the link points at.
    Follow,
    /// The link itself.
    Keep,
}

/// The folders that may be read and written, with their links resolved.
pub struct Roots {
    folders: Vec<PathBuf>,
}

impl Roots {
    /// A folder that cannot be resolved is left out.
    pub fn of(folders: &[PathBuf]) -> Self {
        let folders = folders
            .iter()
            .filter_map(|folder| real_path(folder, LastLink::Follow).ok())
            .collect();
        Self { folders }
    }

    /// Whether a path, whose links are already resolved, lies in one of the folders.
    pub fn contains(&self, real: &Path) -> bool {
        self.folders.iter().any(|root| real.starts_with(root))
    }

    /// Refuses a plan that would change anything in `.git`, or give that name to something.
    pub fn check_spares_git(&self, plan: &Plan) -> Result<()> {
        for (path, _) in plan.actions.iter().flat_map(Action::paths) {
            if self.belongs_to_git(path) && !plan.git_files.iter().any(|own| own == path) {
                refuse!(
                    "{} belongs to git, and we do not change what is in .git",
                    path.display()
                );
            }
        }
        Ok(())
    }

    /// A work tree may itself lie in a `.git` folder, so only the names below a root count.
    fn belongs_to_git(&self, path: &Path) -> bool {
        let has_git = |path: &Path| path.iter().any(|name| name.eq_ignore_ascii_case(".git"));
        let mut below_roots = self
            .folders
            .iter()
            .filter_map(|root| path.strip_prefix(root).ok());
        has_git(path) && below_roots.all(has_git)
    }

    /// The real path, provided that it lies in a root and that no link leads it into `.git`.
    pub(super) fn confine(&self, path: &Path, last_link: LastLink) -> Result<PathBuf> {
        check_names(path)?;
        let real = real_path(path, last_link)?;
        let is_led_into_git = is_in_git(&real) && !is_in_git(path);
        if !self.contains(&real) || is_led_into_git {
            refuse!(
                "{} leads to {}, outside the project and the store",
                path.display(),
                real.display()
            );
        }
        Ok(real)
    }
}

/// Refuses a name that the system would take for something else.
fn check_names(path: &Path) -> Result<()> {
    for part in path.components() {
        if let Component::Normal(name) = part
            && let Some(fault) = platform::name_fault(name)
        {
            refuse!("cannot use the name \"{}\": {fault}", name.display());
        }
    }
    Ok(())
}

/// The path with every link in its existing part resolved.
pub fn real_path(path: &Path, last_link: LastLink) -> Result<PathBuf> {
    let unresolved_components = match last_link {
        LastLink::Follow => 0,
        LastLink::Keep => 1,
    };
    for ancestor in path.ancestors().skip(unresolved_components) {
        let Ok(real) = ancestor.canonical() else {
            if ancestor.is_symlink() {
                refuse!("{} is a link that points nowhere", ancestor.display());
            }
            continue;
        };
        if ancestor == path {
            return Ok(real);
        }

        // A `..` in the part that is not resolved could lead anywhere.
        let rest = path.strip_prefix(ancestor).unwrap_or(path);
        if rest.components().any(|part| part == Component::ParentDir) {
            break;
        }
        return Ok(real.join(rest));
    }
    refuse!(
        "{} leads through a folder that does not exist",
        path.display()
    )
}

/// Whether a path is, or lies in, a `.git` folder.
pub fn is_in_git(path: &Path) -> bool {
    files::has_component(path, ".git")
}
