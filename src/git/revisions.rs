//! Turns a `REV` argument into the changed files or the commits that it covers.

use std::collections::{HashMap, HashSet};

use super::log::{COMMIT_FORMAT, parse_commits};
use super::{Commit, Difference, Repo, program};
use crate::base::error::{Result, refuse};

/// Some changes, and the commit that they start from.
pub struct ChangeSet {
    /// `None` before the first commit.
    pub base: Option<String>,
    pub files: Vec<Difference>,
    /// Whether the changes end in a commit that is not in HEAD's history.
    pub ends_outside_head: bool,
}

/// The lines that one commit added to a file.
pub struct AddedLines {
    pub commit_id: String,
    pub lines: Vec<String>,
}

impl Repo {
    /// The changes that a revision stands for:
    ///
    /// - with none, the uncommitted changes;
    /// - with a range, the range's own changes;
    /// - with a branch, its changes since it left the main one;
    /// - with a tag or a commit, all changes from there to the work tree.
    pub fn change_set(&self, revision: Option<&str>) -> Result<ChangeSet> {
        let Some(revision) = revision else {
            return self.uncommitted_change_set();
        };
        if let Some((from, to)) = split_range(revision) {
            return self.change_set_between(self.merge_base(from, to)?, to);
        }
        let Some(base) = self.fork_from_main(revision)? else {
            return self.change_set_since(self.fork_point(revision)?);
        };

        let is_checked_out = self.head().branch.as_deref() == Some(revision);
        if is_checked_out {
            self.change_set_since(base)
        } else {
            self.change_set_between(base, revision)
        }
    }

    fn uncommitted_change_set(&self) -> Result<ChangeSet> {
        if let Some(head) = self.verified_head()? {
            return self.change_set_since(head);
        }
        let changes = self.changes(&[])?;
        let files = changes
            .into_iter()
            .map(|change| Difference::added(change.path))
            .collect();
        Ok(ChangeSet {
            base: None,
            files,
            ends_outside_head: false,
        })
    }

    /// The changes from the commit `base` to the work tree.
    fn change_set_since(&self, base: String) -> Result<ChangeSet> {
        Ok(ChangeSet {
            files: self.differences_since(&base)?,
            base: Some(base),
            ends_outside_head: false,
        })
    }

    /// The changes from the commit `base` to the revision `end`.
    fn change_set_between(&self, base: String, end: &str) -> Result<ChangeSet> {
        let end = self.commit_id(end)?;
        let ends_outside_head = self.fork_point(&end).is_ok_and(|shared| shared != end);
        Ok(ChangeSet {
            files: self.differences(&[&base, &end])?,
            base: Some(base),
            ends_outside_head,
        })
    }

    /// Where `revision` left the main branch, if it is another branch with commits of its own.
    fn fork_from_main(&self, revision: &str) -> Result<Option<String>> {
        let Some(main) = self.main_branch() else {
            return Ok(None);
        };
        if revision == main || !self.is_branch(revision) {
            return Ok(None);
        }
        let base = self.merge_base(main, revision)?;
        if base == self.commit_id(revision)? {
            return Ok(None);
        }
        Ok(Some(base))
    }

    fn main_branch(&self) -> Option<&'static str> {
        ["main", "master"]
            .into_iter()
            .find(|name| self.is_branch(name))
    }

    fn is_branch(&self, name: &str) -> bool {
        self.commit_id(&format!("refs/heads/{name}")).is_ok()
    }

    /// Where the current branch left `revision`.
    pub fn fork_point(&self, revision: &str) -> Result<String> {
        self.merge_base(revision, "HEAD")
    }

    /// The last commit that two revisions share, or `from` if they share none.
    fn merge_base(&self, from: &str, to: &str) -> Result<String> {
        let from = self.commit_id(from)?;
        let to = self.commit_id(to)?;
        Ok(self.answer(["merge-base", &from, &to]).unwrap_or(from))
    }

    /// The full ID of a revision's commit. An empty revision, as at the end of `v1..`, is HEAD.
    fn commit_id(&self, revision: &str) -> Result<String> {
        let revision = if revision.is_empty() {
            "HEAD"
        } else {
            revision
        };
        let id = self.answer([
            "rev-parse",
            "--verify",
            "--quiet",
            "--end-of-options",
            &format!("{revision}^{{commit}}"),
        ]);
        let Some(id) = id else {
            // In a repository that cannot be read, the revision is not at fault.
            self.verified_head()?;
            refuse!("git knows no revision \"{revision}\" here");
        };
        Ok(id)
    }

    /// Fails with git's own words if a file of a commit is absent, as in a partial clone.
    pub fn check_blob(&self, commit: &str, path: &str) -> Result<()> {
        self.read(["cat-file", "-s", &format!("{commit}:{path}")])?;
        Ok(())
    }

    /// The nearest tag of a release that HEAD descends from: one with a version, which is not a preview's.
    pub fn last_release_tag(&self) -> Option<String> {
        let previews = [
            "*[-.0-9]rc*",
            "*alpha*",
            "*beta*",
            "*nightly*",
            "*canary*",
            "*-dev*",
            "*.dev*",
            "*-pre*",
            "*-next*",
            "*[0-9][ab][0-9]*",
        ];
        let exclusions = previews.map(|pattern| format!("--exclude={pattern}"));
        let describe = [
            "describe",
            "--tags",
            "--abbrev=0",
            "--match=*[0-9].[0-9]*",
            "--match=v[0-9]*",
            "--match=release*[0-9]",
        ];
        self.answer(
            describe
                .into_iter()
                .chain(exclusions.iter().map(String::as_str)),
        )
    }

    /// What follows the subject of each commit that [`Self::commits_since`] gives, by its ID.
    pub fn bodies_since(&self, revision: Option<&str>) -> Result<HashMap<String, String>> {
        let range = self.range(revision)?;
        let log = self.read([
            "log",
            "-z",
            "--no-merges",
            "--no-show-signature",
            "--encoding=UTF-8",
            "--format=%H %b",
            &range,
            "--",
        ])?;
        let split = |entry: String| {
            entry
                .split_once(' ')
                .map(|(id, body)| (id.to_owned(), body.to_owned()))
        };
        Ok(super::program::fields(&log)
            .filter_map(|entry| split(entry.to_string()))
            .collect())
    }

    /// Those of the words, all in lower case, that a file of HEAD has in any letter case.
    pub fn words_in_head(&self, words: &HashSet<String>) -> HashSet<String> {
        if words.is_empty() {
            return HashSet::new();
        }
        let patterns = words.iter().map(|word| format!("-e{word}"));
        let grep = [
            "grep",
            "-I",
            "-h",
            "-o",
            "-w",
            "-i",
            "-F",
            "--no-color",
            "--no-line-number",
            "--no-column",
        ]
        .map(str::to_owned);
        // git also fails when nothing matches, and before the first commit.
        let found = self.answer(
            grep.into_iter()
                .chain(patterns)
                .chain(["HEAD".into(), "--".into()]),
        );
        found
            .iter()
            .flat_map(|it| it.lines())
            .map(str::to_lowercase)
            .collect()
    }

    /// The commits in a range or after a revision, oldest first and without merges.
    pub fn commits_since(&self, revision: Option<&str>) -> Result<Vec<Commit>> {
        let log = self.read([
            "log",
            "-z",
            "--reverse",
            "--no-merges",
            "--no-show-signature",
            "--encoding=UTF-8",
            COMMIT_FORMAT,
            &self.range(revision)?,
            "--",
        ])?;
        Ok(parse_commits(&log))
    }

    /// The lines that each commit since `revision` added to a file.
    pub fn lines_added_since(&self, revision: Option<&str>, path: &str) -> Result<Vec<AddedLines>> {
        let log = self.read([
            "log",
            "-p",
            "-U0",
            "--no-color",
            "--no-ext-diff",
            "--no-textconv",
            "--no-show-signature",
            "--format=%x00%H",
            &self.range(revision)?,
            "--",
            &program::literal(path),
        ])?;

        let mut additions = vec![];
        for entry in program::fields(&log) {
            if let Some((id, patch)) = entry.split_once('\n') {
                additions.push(AddedLines {
                    commit_id: id.to_owned(),
                    lines: added_lines(patch),
                });
            }
        }
        Ok(additions)
    }

    /// `revision` as a range for git: itself if it is one, or else from there to HEAD.
    fn range(&self, revision: Option<&str>) -> Result<String> {
        let Some(revision) = revision else {
            return self.commit_id("HEAD");
        };
        let (from, to) = split_range(revision).unwrap_or((revision, "HEAD"));
        let from = self.commit_id(from)?;
        let to = self.commit_id(to)?;
        Ok(format!("{from}..{to}"))
    }
}

/// The two ends of `a...b` or `a..b`.
fn split_range(revision: &str) -> Option<(&str, &str)> {
    revision.split_once("...").or(revision.split_once(".."))
}

fn added_lines(patch: &str) -> Vec<String> {
    patch
        .lines()
        .filter_map(|line| line.strip_prefix('+'))
        .map(str::to_owned)
        .collect()
}
