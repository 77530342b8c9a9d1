//! The work in a folder that exists nowhere else, and so is lost when the folder is deleted.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Repo;
use super::program::{self, Terminal};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result};
use crate::base::paths;

/// What only one repository has.
#[derive(Default)]
pub struct LocalWork {
    pub uncommitted_files: usize,
    /// On any branch, or on a detached HEAD.
    pub unpushed_commits: usize,
    pub stashes: usize,
    /// Ignored files, and ignored folders with a trailing slash.
    pub ignored: Vec<String>,
}

/// A submodule or a clone inside another repository's folder.
pub struct InnerRepo {
    /// Its path in the outer repository, or the name of a submodule that is not checked out.
    pub name: String,
    pub work: Result<LocalWork>,
}

impl Repo {
    /// The work in one folder. Stashes count only for the root, since they outlive any other.
    pub fn local_work(&self, folder: &str) -> Result<LocalWork> {
        let mut work = LocalWork::default();
        let status = self.read([
            "status",
            "--porcelain",
            "-z",
            "--untracked-files=all",
            "--ignored=matching",
            "--no-renames",
            "--ignore-submodules=dirty",
            "--",
            &program::literal(folder),
        ])?;
        for entry in program::fields(&status) {
            match entry.strip_prefix("!! ") {
                Some(path) => work.ignored.push(path.to_owned()),
                None => work.uncommitted_files += 1,
            }
        }

        let history = work_in_history(&self.git_dir(), folder)?;
        work.unpushed_commits = history.unpushed_commits;
        work.stashes = history.stashes;
        Ok(work)
    }

    /// Every repository that goes when `folder` is deleted, at any depth.
    pub fn inner_repos(&self, folder: &str) -> Result<Vec<InnerRepo>> {
        let mut inner = vec![];
        let mut seen_git_dirs = vec![];
        for repo in repos_in(&paths::resolve(&self.root, folder))? {
            if repo.root == self.root {
                continue;
            }
            let git_dir = repo.git_dir();
            seen_git_dirs.push(git_dir.canonical().unwrap_or(git_dir));
            inner.push(InnerRepo {
                name: name_from(&self.root, &repo.root),
                work: repo.local_work(paths::ROOT),
            });
        }

        // git keeps the history of a submodule that was removed or emptied.
        let modules = self.git_dir().join("modules");
        if folder != paths::ROOT || !modules.is_dir() {
            return Ok(inner);
        }
        let modules = modules.canonical().at("open", &modules)?;
        for git_dir in git_dirs_in(&modules)? {
            if !seen_git_dirs.contains(&git_dir) {
                inner.push(InnerRepo {
                    name: name_from(&modules, &git_dir),
                    work: work_in_history(&git_dir, paths::ROOT),
                });
            }
        }
        Ok(inner)
    }
}

/// The work trees at and below a folder. Links are not followed.
pub fn repos_in(folder: &Path) -> Result<Vec<Repo>> {
    let mut repos = vec![];
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.file_name() != ".git") {
        let entry = entry.at("read", folder)?;
        if entry.file_type().is_dir() {
            repos.extend(Repo::at(entry.path()));
        }
    }
    Ok(repos)
}

fn git_dirs_in(modules: &Path) -> Result<Vec<PathBuf>> {
    let mut git_dirs = vec![];
    for entry in WalkDir::new(modules).sort_by_file_name() {
        let path = entry.at("read", modules)?.into_path();
        if path.join("HEAD").is_file() && path.join("objects").is_dir() {
            git_dirs.push(path);
        }
    }
    Ok(git_dirs)
}

fn name_from(root: &Path, path: &Path) -> String {
    let relative = path.strip_prefix(root).unwrap_or(path);
    relative.with_slashes().into_owned()
}

/// The unpushed commits and the stashes, which need no work tree to be counted.
fn work_in_history(git_dir: &Path, folder: &str) -> Result<LocalWork> {
    let mut work = LocalWork::default();
    let pathspec = program::literal(folder);
    let mut unpushed = vec!["--branches", "HEAD", "--not", "--remotes", "--"];
    if folder == paths::ROOT {
        work.stashes = count_commits(git_dir, &["--walk-reflogs", "refs/stash", "--"])?;
    } else {
        unpushed.push(&pathspec);
    }
    work.unpushed_commits = count_commits(git_dir, &unpushed)?;
    Ok(work)
}

fn count_commits(git_dir: &Path, revisions: &[&str]) -> Result<usize> {
    let mut git = program::command(git_dir);
    // The work tree that the settings name may be gone.
    git.args([
        "--git-dir=.",
        "--work-tree=.",
        "rev-list",
        "--ignore-missing",
    ]);
    let listed = program::run(git.args(revisions), Terminal::Silent)?;
    Ok(String::from_utf8_lossy(&listed).lines().count())
}
