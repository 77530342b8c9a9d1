//! The only door to git2 and the `git` program.
//!
//! git2 answers cheap questions without a spawn. The program does status, history and every write,
//! because only it runs hooks, signs, and reads every repository format.

mod commit;
mod compare;
mod create;
mod fate;
mod gitmodules;
mod head;
mod history;
mod log;
mod patch;
mod program;
mod remote;
mod renames;
mod revisions;
mod stage;
mod status;
pub mod submodule;

use std::path::{Path, PathBuf};

pub use commit::{Content, Pick, check_no_conflict};
pub use compare::{PROVEN, likeness, merge};
pub use create::{clone, commit_sample, init, name_from_url};
pub use fate::Fate;
pub use head::Head;
pub use history::{History, Touch};
pub use log::Commit;
pub use patch::{Hunk, Patch};
pub use program::{Terminal, pass_through};
pub use remote::Underway;
pub use revisions::ChangeSet;
pub use stage::Staging;
pub use status::{Change, ChangeKind, Difference};

/// A work tree. Paths given to and by its methods start at its root.
#[derive(Clone, Debug, PartialEq)]
pub struct Repo {
    pub root: PathBuf,
}

impl Repo {
    /// The repository whose work tree is exactly this folder.
    pub fn at(folder: &Path) -> Option<Self> {
        let marker = folder.join(".git");
        (marker.is_file() || marker.join("HEAD").is_file()).then(|| Self {
            root: folder.to_owned(),
        })
    }

    pub fn discover(folder: &Path) -> Option<Self> {
        folder.ancestors().find_map(Self::at)
    }

    /// `None` for the formats that git2 cannot open.
    fn library(&self) -> Option<git2::Repository> {
        git2::Repository::open(&self.root).ok()
    }

    /// This work tree's own git folder.
    pub fn git_dir(&self) -> PathBuf {
        let marker = self.root.join(".git");
        let pointer = std::fs::read_to_string(&marker).unwrap_or_default();
        pointer
            .strip_prefix("gitdir:")
            .map_or(marker, |target| self.root.join(target.trim()))
    }

    /// The git folder that all linked work trees share.
    pub fn common_dir(&self) -> PathBuf {
        let own = self.git_dir();
        std::fs::read_to_string(own.join("commondir"))
            .map_or(own.clone(), |common| own.join(common.trim()))
    }

    /// A file's content in a commit, or with an empty `revision` in the staging area.
    pub fn blob(&self, revision: &str, path: &str) -> Option<Vec<u8>> {
        self.read(["cat-file", "blob", &format!("{revision}:{path}")])
            .ok()
    }

    /// The files that a sparse checkout leaves out of the work tree.
    pub fn outside_sparse_checkout(&self) -> Vec<String> {
        if !self.git_dir().join("info/sparse-checkout").exists() {
            return vec![];
        }
        let listed = self.read(["ls-files", "-t", "-z"]).unwrap_or_default();
        program::fields(&listed)
            .filter_map(|entry| entry.strip_prefix("S ").map(str::to_owned))
            .collect()
    }
}
