//! The branch, its upstream, and how far apart they are.

use std::{env, fs};

use super::{Repo, Terminal, program};
use crate::base::error::Result;
use crate::classify::addresses::without_logins;

/// The dummy reference in the HEAD file of a repository that stores its references in a reftable.
const REFTABLE_PLACEHOLDER: &str = "refs/heads/.invalid";
/// Makes git, but not git2, take every repository for another user's.
const ASSUME_DIFFERENT_OWNER: &str = "GIT_TEST_ASSUME_DIFFERENT_OWNER";

/// The branch that is checked out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Head {
    /// `None` when HEAD is detached.
    pub branch: Option<String>,
    /// The URL of the remote that the branch tracks, without its login.
    pub remote: Option<String>,
}

/// How many commits a branch is from its upstream.
pub struct Divergence {
    pub ahead: usize,
    pub behind: usize,
}

impl Repo {
    /// Reads just two files, which is quicker than opening the repository.
    pub fn head(&self) -> Head {
        let Some(branch) = self.branch() else {
            return Head::default();
        };
        Head {
            remote: self.remote_url(&branch),
            branch: Some(branch),
        }
    }

    fn branch(&self) -> Option<String> {
        let path = self.git_dir().join("HEAD");
        let head_file = fs::read_to_string(&path)
            .inspect_err(|error| log::warn!("cannot read {}: {error}", path.display()))
            .ok()?;
        let reference = match head_file.trim_end().strip_prefix("ref: ")? {
            REFTABLE_PLACEHOLDER => self.answer(["symbolic-ref", "--quiet", "HEAD"])?,
            reference => reference.to_owned(),
        };
        let branch = reference.strip_prefix("refs/heads/").unwrap_or(&reference);
        Some(branch.to_owned())
    }

    /// The URL of the remote that `branch` tracks.
    fn remote_url(&self, branch: &str) -> Option<String> {
        let config = git2::Config::open(&self.common_dir().join("config"));
        let setting = |key: &str| match &config {
            Ok(config) => config.get_string(key).ok(),
            Err(_) => self.answer(["config", "--get", key]),
        };
        let remote = setting(&format!("branch.{branch}.remote"))?;
        let url = setting(&format!("remote.{remote}.url"))?;
        Some(without_logins(&url))
    }

    /// The ID of HEAD's commit, or `None` before the first. Fails with git's own words if git is
    /// missing, refuses the repository, or finds it damaged.
    pub fn verified_head(&self) -> Result<Option<String>> {
        match self.read_in_own_repository(&["rev-list", "-1", "HEAD", "--"]) {
            Ok(id) => Ok(Some(String::from_utf8_lossy(&id).trim().to_owned())),
            Err(_) if self.has_no_commit_yet() => Ok(None),
            Err(error) => {
                // Of a broken branch, `rev-list` says only "bad revision", and `log` says why.
                let clearer = self.read_in_own_repository(&["log", "-1"]).err();
                Err(clearer.unwrap_or(error))
            }
        }
    }

    /// Fails as [`Repo::verified_head`] does, but starts no process for a sound repository of our own.
    pub fn check_readable(&self) -> Result<()> {
        if env::var_os(ASSUME_DIFFERENT_OWNER).is_none() && self.is_sound_to_git2() {
            return Ok(());
        }
        self.verified_head().map(drop)
    }

    /// Like git, git2 refuses another user's repository, and settings that it cannot parse.
    fn is_sound_to_git2(&self) -> bool {
        let Ok(repo) = git2::Repository::open(&self.root) else {
            return false;
        };
        match repo.head().and_then(|head| head.peel_to_commit()) {
            Ok(_) => true,
            Err(error) => error.code() == git2::ErrorCode::UnbornBranch,
        }
    }

    /// Whether HEAD names a branch that does not exist yet. One whose commit is lost does exist.
    fn has_no_commit_yet(&self) -> bool {
        let succeeds = |arguments: &[&str]| self.read_in_own_repository(arguments).is_ok();
        succeeds(&["symbolic-ref", "--quiet", "HEAD"])
            && !succeeds(&["rev-parse", "--verify", "--quiet", "HEAD"])
    }

    /// Left alone, git passes over a damaged `.git` folder and answers for a repository above it.
    fn read_in_own_repository(&self, arguments: &[&str]) -> Result<Vec<u8>> {
        let mut git = self.read_only_command();
        if let Some(parent) = self.root.parent() {
            git.env("GIT_CEILING_DIRECTORIES", parent);
        }
        program::run(git.args(arguments), Terminal::Silent)
    }

    /// Quicker than [`Repo::verified_head`], but also `None` if the repository cannot be read.
    pub fn head_id(&self) -> Option<String> {
        let Ok(repo) = git2::Repository::open(&self.root) else {
            // git2 cannot open every repository format.
            return self.answer(["rev-parse", "--verify", "--quiet", "HEAD"]);
        };
        let id = repo.refname_to_id("HEAD").ok()?;
        Some(id.to_string())
    }

    /// Commits ahead of and behind the upstream, as of the last fetch.
    pub fn divergence(&self) -> Option<Divergence> {
        let counts = self.answer(["rev-list", "--left-right", "--count", "HEAD...@{upstream}"])?;
        let (ahead, behind) = counts.split_once('\t')?;
        Some(Divergence {
            ahead: ahead.parse().ok()?,
            behind: behind.parse().ok()?,
        })
    }

    /// The branch and its distance from the upstream, as in "main ↑1 ↓2".
    pub fn branch_label(&self) -> String {
        let head = self.head();
        let mut label = head.branch.unwrap_or_else(|| "detached".into());
        if head.remote.is_some()
            && let Some(Divergence { ahead, behind }) = self.divergence()
        {
            if ahead > 0 {
                label += &format!(" ↑{ahead}");
            }
            if behind > 0 {
                label += &format!(" ↓{behind}");
            }
        }
        label
    }
}
