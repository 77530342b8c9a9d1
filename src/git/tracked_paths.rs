//! The paths that git tracks, which no ignore rule applies to.

use std::path::{Path, PathBuf};

use super::{Repo, program};
use crate::base::error::Result;
use crate::base::platform;

/// From this size on, starting git takes less time than git2 takes to read the staging area.
const LARGE_STAGING_BYTES: u64 = 200 * 1024;

/// The paths in a staging area.
#[derive(Debug, Default)]
pub struct TrackedPaths {
    /// Relative to the repository's root.
    sorted: Vec<Vec<u8>>,
}

impl TrackedPaths {
    /// Whether the path is tracked, or is a folder with something tracked in it.
    pub fn covers(&self, path: &Path) -> bool {
        let path = &*platform::path_to_bytes(path);
        let folder = [path, b"/"].concat();
        self.has_file(path) || self.first_from(&folder).starts_with(&folder)
    }

    pub fn has_file(&self, path: &[u8]) -> bool {
        self.first_from(path) == path
    }

    /// The first path that does not sort before `start`. Empty if there is none.
    fn first_from(&self, start: &[u8]) -> &[u8] {
        let position = self.sorted.partition_point(|path| path.as_slice() < start);
        self.sorted.get(position).map_or(&[], Vec::as_slice)
    }
}

impl Repo {
    pub fn tracked_paths(&self) -> Result<TrackedPaths> {
        let mut sorted = self.staged_paths()?;
        sorted.sort_unstable();
        Ok(TrackedPaths { sorted })
    }

    pub fn staging_file(&self) -> PathBuf {
        self.git_dir().join("index")
    }

    /// The files that a sparse checkout leaves out of the work tree.
    pub fn outside_sparse_checkout(&self) -> Result<Vec<String>> {
        if !self.git_dir().join("info/sparse-checkout").exists() {
            return Ok(vec![]);
        }
        let listed = self.read(["ls-files", "-t", "-z"])?;
        // `S` is git's tag for a file that it skips in the work tree.
        Ok(program::fields(&listed)
            .filter_map(|entry| entry.strip_prefix("S ").map(str::to_owned))
            .collect())
    }

    fn staged_paths(&self) -> Result<Vec<Vec<u8>>> {
        let file = self.staging_file();
        let is_large = file
            .metadata()
            .is_ok_and(|file| file.len() > LARGE_STAGING_BYTES);
        if is_large && let Ok(paths) = self.listed_by_git() {
            return Ok(paths);
        }
        match git2::Index::open(&file) {
            Ok(index) => Ok(index.iter().map(|entry| entry.path).collect()),
            // git2 cannot read a split, sparse or SHA-256 staging area.
            Err(_) => self.listed_by_git(),
        }
    }

    fn listed_by_git(&self) -> Result<Vec<Vec<u8>>> {
        let listed = self.read(["ls-files", "-z"])?;
        Ok(program::raw_fields(&listed).map(<[u8]>::to_vec).collect())
    }
}
