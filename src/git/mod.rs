//! All use of git2 and the `git` program goes through this module.
//!
//! git2 answers cheap questions without starting a process. The program does status, history and
//! every write, because only it runs hooks, signs, and reads every repository format.

mod answers;
mod at_risk;
mod cat_file;
mod commit;
mod compare;
mod create;
mod deletions;
mod excludes;
mod fate;
pub mod gitmodules;
mod head;
mod history;
mod hosting;
pub mod line_ends;
mod lineage;
mod log;
mod objects;
mod operation;
mod patch;
mod program;
mod remote;
mod renames;
mod revisions;
mod stage;
mod status;
pub mod submodule;
mod timeline;
mod tracked;
mod tracked_paths;

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::base::disk_paths::DiskPath;

pub use at_risk::{InnerRepo, LocalWork, repos_in};
pub use cat_file::ObjectId;
pub use commit::{Content, Pick, check_no_conflict};
pub use compare::{RENAME_SIMILARITY, merge, similarity};
pub use create::{clone, commit_sample, init, name_from_url};
pub use fate::Fate;
pub use head::Head;
pub use history::{History, Touch};
pub use lineage::Version;
pub use log::Commit;
pub use objects::{OldEntry, OldFile};
pub use operation::InProgress;
pub use patch::{CommitDetails, Hunk, Patch, Side};
pub use program::{Terminal, pass_through};
pub use revisions::ChangeSet;
pub use stage::Staging;
pub use status::{Change, ChangeKind, Difference};
pub use tracked_paths::TrackedPaths;

/// A work tree. Its methods take and return paths relative to its root.
#[derive(Clone, Debug, PartialEq)]
pub struct Repo {
    pub root: PathBuf,
}

impl Repo {
    /// The repository whose work tree is exactly this folder.
    pub fn at(folder: &Path) -> Option<Self> {
        let dot_git = folder.join(".git");
        if !marks_work_tree(&dot_git) {
            return None;
        }
        Some(Self {
            root: folder.to_owned(),
        })
    }

    /// The nearest repository that holds this folder.
    pub fn discover(folder: &Path) -> Option<Self> {
        folder.ancestors().find_map(Self::at)
    }

    /// This work tree's own git folder.
    pub fn git_dir(&self) -> PathBuf {
        // In a submodule or a linked work tree, `.git` is a file that names the folder.
        let dot_git = self.root.join(".git");
        if let Ok(text) = fs::read_to_string(&dot_git)
            && let Some(target) = text.strip_prefix("gitdir:")
        {
            return self.root.join(target.trim());
        }
        dot_git
    }

    /// For a linked work tree, the checkout that it was added from. A bare repository has none.
    pub fn main_checkout(&self) -> Option<PathBuf> {
        let common = self.common_dir().canonical().ok()?;
        let main = common.parent().filter(|_| common.ends_with(".git"))?;
        (main != self.root && self.git_dir().join("commondir").is_file()).then(|| main.to_owned())
    }

    /// The git folder that all linked work trees share.
    pub fn common_dir(&self) -> PathBuf {
        let git_dir = self.git_dir();
        match fs::read_to_string(git_dir.join("commondir")) {
            Ok(common) => git_dir.join(common.trim()),
            Err(_) => git_dir,
        }
    }

    /// A file's content in a commit, or with an empty `revision` in the staging area.
    pub fn blob(&self, revision: &str, path: &str) -> Option<Vec<u8>> {
        let object = format!("{revision}:{path}");
        self.read(["cat-file", "blob", &object])
            .inspect_err(|error| ::log::warn!("cannot read {object}: {error}"))
            .ok()
    }

    /// Like [`Repo::blob`], but with the filters and line endings that a checkout would apply.
    pub fn checked_out(&self, revision: &str, path: &str) -> Option<Vec<u8>> {
        let object = format!("{revision}:{path}");
        self.read(["cat-file", "--filters", &object])
            .inspect_err(|error| ::log::warn!("cannot read {object}: {error}"))
            .ok()
    }

    fn is_partial_clone(&self) -> bool {
        let keys = r"^(remote\..*\.promisor|extensions\.partialclone)$";
        let config = git2::Config::open(&self.common_dir().join("config"));
        let in_config = config.and_then(|config| Ok(config.entries(Some(keys))?.next().is_some()));
        in_config.unwrap_or_else(|_| self.answer(["config", "--get-regexp", keys]).is_some())
    }
}

/// A damaged or closed `.git` counts too, so that git gets to say what is wrong with it.
fn marks_work_tree(dot_git: &Path) -> bool {
    let Ok(metadata) = dot_git.metadata() else {
        return false;
    };
    if metadata.is_file() {
        return true;
    }
    match dot_git.join("HEAD").metadata() {
        Ok(head) => head.is_file(),
        Err(error) if error.kind() == ErrorKind::PermissionDenied => true,
        Err(_) => dot_git.join("objects").is_dir(),
    }
}
