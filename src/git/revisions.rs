//! What a user's `REV` covers: its changed files, or its commits.

use super::log::parse_commit;
use super::{Commit, Difference, Repo, program};
use crate::base::error::{Result, refusal};

/// Some changes, and the commit that they start from.
pub struct ChangeSet {
    /// `None` before the first commit.
    pub base: Option<String>,
    pub files: Vec<Difference>,
    /// Whether they end in a commit that the work tree does not have.
    pub is_elsewhere: bool,
}

impl Repo {
    fn commit_id(&self, revision: &str) -> Result<String> {
        let revision = if revision.is_empty() {
            "HEAD"
        } else {
            revision
        };
        self.answer([
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &format!("{revision}^{{commit}}"),
        ])
        .ok_or_else(|| refusal!("git knows no revision \"{revision}\" here"))
    }

    fn merge_base(&self, from: &str, to: &str) -> Result<String> {
        let from = self.commit_id(from)?;
        Ok(self
            .answer(["merge-base", &from, &self.commit_id(to)?])
            .unwrap_or(from))
    }

    /// Where the current branch left `revision`.
    pub fn fork_point(&self, revision: &str) -> Result<String> {
        self.merge_base(revision, "HEAD")
    }

    /// With no revision, what is not committed. A range gives its own changes, and so does a branch, counted from the
    /// main one. Anything else gives all that has changed here since.
    pub fn change_set(&self, revision: Option<&str>) -> Result<ChangeSet> {
        let is_branch = |name: &&str| self.commit_id(&format!("refs/heads/{name}")).is_ok();
        let (base, end) = match revision {
            None => (self.head_id(), None),
            Some(revision) => match (
                split_range(revision),
                ["main", "master"].into_iter().find(is_branch),
            ) {
                (Some((from, to)), _) => {
                    (Some(self.merge_base(from, to)?), Some(self.commit_id(to)?))
                }
                (None, Some(main))
                    if main != revision
                        && is_branch(&revision)
                        && self.merge_base(main, revision)? != self.commit_id(revision)? =>
                {
                    let is_here = self.head().branch.as_deref() == Some(revision);
                    (
                        Some(self.merge_base(main, revision)?),
                        (!is_here).then(|| self.commit_id(revision)).transpose()?,
                    )
                }
                _ => (Some(self.fork_point(revision)?), None),
            },
        };
        let is_elsewhere = end
            .as_ref()
            .is_some_and(|end| self.fork_point(end).is_ok_and(|shared| shared != *end));
        let files = match (&base, end) {
            (Some(base), Some(end)) => self.differences(&[base, &end])?,
            (Some(base), None) => self.differences_since(base)?,
            (None, _) => self
                .changes(&[])?
                .into_iter()
                .map(|change| Difference {
                    then: None,
                    now: Some(change.path),
                })
                .collect(),
        };
        Ok(ChangeSet {
            base,
            files,
            is_elsewhere,
        })
    }

    pub fn last_tag(&self) -> Option<String> {
        self.answer(["describe", "--tags", "--abbrev=0"])
    }

    /// `revision` as a range for git: itself if it is one, or else from there to HEAD.
    fn range(&self, revision: Option<&str>) -> Result<String> {
        let Some(revision) = revision else {
            return self.commit_id("HEAD");
        };
        let (from, to) = split_range(revision).unwrap_or((revision, "HEAD"));
        Ok(format!(
            "{}..{}",
            self.commit_id(from)?,
            self.commit_id(to)?
        ))
    }

    /// Oldest first, and without merges.
    pub fn commits_since(&self, revision: Option<&str>) -> Result<Vec<Commit>> {
        let options = [
            "log",
            "-z",
            "--reverse",
            "--no-merges",
            "--no-show-signature",
            "--encoding=UTF-8",
            "--format=%H %ct %an%x01%s",
        ];
        let log = self.read(options.into_iter().chain([&*self.range(revision)?, "--"]))?;
        Ok(program::fields(&log)
            .filter_map(|header| parse_commit(&header))
            .collect())
    }

    /// Each of those commits that changed a file: its ID, and the lines that it added.
    pub fn lines_added_since(
        &self,
        revision: Option<&str>,
        path: &str,
    ) -> Result<Vec<(String, Vec<String>)>> {
        let options = [
            "log",
            "-p",
            "-U0",
            "--no-color",
            "--no-ext-diff",
            "--no-textconv",
            "--no-show-signature",
            "--format=%x00%H",
        ];
        let log = self.read(options.into_iter().chain([
            &*self.range(revision)?,
            "--",
            &program::literal(path),
        ]))?;
        let added = |patch: &str| {
            patch
                .lines()
                .filter_map(|line| line.strip_prefix('+'))
                .map(str::to_owned)
                .collect()
        };
        Ok(program::fields(&log)
            .filter_map(|entry| {
                entry
                    .split_once('\n')
                    .map(|(id, patch)| (id.to_owned(), added(patch)))
            })
            .collect())
    }
}

fn split_range(revision: &str) -> Option<(&str, &str)> {
    revision.split_once("...").or(revision.split_once(".."))
}
