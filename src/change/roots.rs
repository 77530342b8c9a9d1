//! Keeps a path inside the folders that may be written, after its links are resolved.

use std::path::{Component, Path, PathBuf};

use crate::base::error::{Result, refuse};

/// The path with every link in its existing part resolved. The last name is followed only with `through`.
pub fn resolve(path: &Path, through: bool) -> Result<PathBuf> {
    for known in path.ancestors().skip(usize::from(!through)) {
        let rest = path.strip_prefix(known).unwrap_or(path);
        match known.canonicalize() {
            Ok(_) if rest.components().any(|part| part == Component::ParentDir) => break,
            Ok(real) => return Ok(if known == path { real } else { real.join(rest) }),
            Err(_) if known.is_symlink() => {
                refuse!("{} is a link that points nowhere", known.display())
            }
            Err(_) => {}
        }
    }
    refuse!(
        "{} leads through a folder that does not exist",
        path.display()
    )
}

/// The folders that may be read and written, with their links resolved.
pub struct Roots(Vec<PathBuf>);

impl Roots {
    pub fn of(folders: &[PathBuf]) -> Self {
        Self(
            folders
                .iter()
                .flat_map(|folder| resolve(folder, true))
                .collect(),
        )
    }

    pub fn hold(&self, real: &Path) -> bool {
        self.0.iter().any(|root| real.starts_with(root))
    }
}

pub fn is_in_git(path: &Path) -> bool {
    path.components().any(|part| part.as_os_str() == ".git")
}
