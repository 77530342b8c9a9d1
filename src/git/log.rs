//! The [`Commit`] type, and small `git log` queries.

use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::{Repo, program};
use crate::base::error::Result;

/// Makes git print the header that [`parse_commit`] reads.
pub(super) const COMMIT_FORMAT: &str = "--format=%H %ct %an%x01%s";
const MAX_LISTED_COMMITS: usize = 300;
const MAX_RECENT_SUBJECTS: usize = 30;
pub(super) const SHORT_ID_LENGTH: usize = 7;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Commit {
    pub id: String,
    /// When it was committed, in Unix seconds.
    pub time: i64,
    pub author: String,
    pub subject: String,
}

impl Commit {
    pub fn short_id(&self) -> &str {
        self.id.get(..SHORT_ID_LENGTH).unwrap_or(&self.id)
    }
}

impl Repo {
    /// When a commit, a checkout or the like last moved `HEAD`. `None` if git keeps no log of that.
    pub fn head_moved_at(&self) -> Option<SystemTime> {
        let log = self.git_dir().join("logs/HEAD");
        log.metadata().and_then(|log| log.modified()).ok()
    }

    /// The latest commits, or the latest that changed `path`, following its renames.
    pub fn log(&self, path: Option<&str>) -> Result<Vec<Commit>> {
        let limit = format!("-{MAX_LISTED_COMMITS}");
        let pathspec = path.map(program::literal);
        let mut arguments = vec![
            "log",
            "-z",
            &limit,
            "--no-show-signature",
            "--encoding=UTF-8",
            COMMIT_FORMAT,
        ];
        if let Some(pathspec) = &pathspec {
            arguments.extend(["--follow", "--", pathspec]);
        }
        match self.read(arguments) {
            Ok(log) => Ok(parse_commits(&log)),
            Err(_) if self.verified_head()?.is_none() => Ok(vec![]),
            Err(error) => Err(error),
        }
    }

    /// The commit that HEAD's branch was at, at a Unix time.
    pub fn last_commit_before(&self, time: i64) -> Option<String> {
        let before = format!("--before=@{time}");
        self.answer(["rev-list", "-1", "--first-parent", &before, "HEAD", "--"])
    }

    /// The subjects of the latest commits, newest first.
    pub fn recent_subjects(&self) -> Vec<String> {
        let log = self.read([
            "log",
            "-z",
            "--no-merges",
            "--no-show-signature",
            "--encoding=UTF-8",
            "--format=%s",
            &format!("-{MAX_RECENT_SUBJECTS}"),
        ]);
        match log {
            Ok(log) => program::fields(&log).map(String::from).collect(),
            Err(error) => {
                log::warn!("there are no commit subjects to take the style from: {error}");
                vec![]
            }
        }
    }

    /// A commit as a record cites it: its short ID and its subject.
    pub fn citation(&self, revision: &str) -> Option<String> {
        self.answer([
            "log",
            "-1",
            "--no-show-signature",
            "--encoding=UTF-8",
            "--format=%h %s",
            "--end-of-options",
            revision,
            "--",
        ])
    }
}

/// Reads the output of `git log -z` in [`COMMIT_FORMAT`].
pub(super) fn parse_commits(log: &[u8]) -> Vec<Commit> {
    program::fields(log)
        .filter_map(|header| parse_commit(&header))
        .collect()
}

/// Reads `ID TIME AUTHOR\x01SUBJECT`.
pub(super) fn parse_commit(header: &str) -> Option<Commit> {
    let (id, rest) = header.split_once(' ')?;
    let (time, rest) = rest.split_once(' ')?;
    let (author, subject) = rest.split_once('\u{1}')?;
    Some(Commit {
        id: id.into(),
        time: time.parse().unwrap_or_default(),
        author: author.into(),
        subject: subject.into(),
    })
}
