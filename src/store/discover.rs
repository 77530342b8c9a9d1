//! Finds the project and the store from the current folder and the environment.

use std::env;
use std::path::{self, Path, PathBuf};

use super::{LOCAL_DIR, Store, Workspace};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::config::Dirs;
use crate::git::Repo;

const PROJECT_VARIABLE: &str = "CONTEXT_LAYER_CWD";

impl Workspace {
    /// Finds the workspace from the environment, as if the program had been started in `start`.
    pub fn discover(start: Option<&Path>) -> Result<Self> {
        let root_from_env = match start {
            Some(_) => None,
            None => path_variable(PROJECT_VARIABLE),
        };
        let entered = start.or(root_from_env.as_deref()).unwrap_or(Path::new("."));
        let cwd = entered.canonical().at("enter", entered)?;
        if !cwd.is_dir() {
            refuse!("cannot enter {}: it is not a folder", entered.display());
        }

        let root = if root_from_env.is_some() {
            cwd.clone()
        } else if let Some(project) = project_linking_to(entered, &cwd) {
            project.canonical().at("enter", &project)?
        } else {
            project_around(&cwd).unwrap_or(&cwd).to_owned()
        };
        Ok(Self {
            root,
            cwd,
            store: Store::in_home(&store_home()?),
            dirs: Dirs::from_env()?,
            named_roots: vec![],
        })
    }

    /// False in the home folder and above it, where a program may start by accident, unless a task is linked there.
    pub fn is_a_project(&self) -> bool {
        let holds_home = real_home().is_some_and(|home| home.starts_with(&self.root));
        !holds_home || self.local_dir().is_dir()
    }

    /// Whether the environment says which the project is.
    pub fn is_named_by_variable() -> bool {
        path_variable(PROJECT_VARIABLE).is_some()
    }
}

/// The nearest folder that has a workspace or is a repository. The home folder counts only for
/// itself and for the folders that it tracks as a repository.
pub(super) fn project_around(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|above| is_project_of(above, folder))
}

fn is_project_of(above: &Path, folder: &Path) -> bool {
    let repo = Repo::at(above);
    if repo.is_none() && !above.join(LOCAL_DIR).is_dir() {
        return false;
    }
    if above == folder {
        return true;
    }
    let Some(home) = real_home() else {
        return true;
    };
    // All of the user's work is below the home folder, and a task there is not about all of it.
    match repo {
        None => !home.starts_with(above),
        Some(repo) if above == home => {
            let inside = folder.strip_prefix(above).unwrap_or(folder);
            repo.tracks_files_in(&inside.with_slashes())
        }
        Some(_) => true,
    }
}

/// The home folder with its links resolved, as a project's root has them.
pub(super) fn real_home() -> Option<PathBuf> {
    let home = env::home_dir()?;
    Some(home.canonical().unwrap_or(home))
}

/// If the user entered a task through `PROJECT/.ctxlayer/`, returns that project.
/// This needs `$PWD`, because `cwd` has its symbolic links resolved and points into the store.
fn project_linking_to(entered: &Path, cwd: &Path) -> Option<PathBuf> {
    let shell_path = path_variable("PWD").unwrap_or_default().join(entered);
    let local_dir = shell_path
        .ancestors()
        .find(|folder| folder.ends_with(LOCAL_DIR))?;
    // `PWD` may be left over from another folder.
    if shell_path.canonical().ok()? != cwd {
        return None;
    }
    local_dir.parent().map(Path::to_owned)
}

fn store_home() -> Result<PathBuf> {
    let home = if let Some(from_env) = path_variable("CONTEXT_LAYER_HOME") {
        from_env
    } else if let Some(user_home) = env::home_dir() {
        user_home.join(".agents/ctxlayer")
    } else {
        refuse!("no home folder: set HOME")
    };
    path::absolute(&home).at("find", &home)
}

/// An empty variable counts as unset.
fn path_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name)
        .filter(|value| !value.is_empty())
        .map(PathBuf::from)
}
