//! A commit, and short questions to `git log`.

use serde::{Deserialize, Serialize};

use super::{Repo, program};

const MAX_LOG: &str = "-300";

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
pub struct Commit {
    pub id: String,
    pub time: i64,
    pub author: String,
    pub subject: String,
}

impl Commit {
    pub fn short_id(&self) -> &str {
        self.id.get(..7).unwrap_or(&self.id)
    }
}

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

impl Repo {
    /// The latest commits, or those of one path through its renames.
    pub fn log(&self, path: Option<&str>) -> Vec<Commit> {
        let only = path.into_iter().flat_map(|path| {
            [
                "--follow".to_owned(),
                "--".to_owned(),
                program::literal(path),
            ]
        });
        let output = self.read(
            [
                "log",
                "-z",
                MAX_LOG,
                "--no-show-signature",
                "--format=%H %ct %an%x01%s",
            ]
            .map(String::from)
            .into_iter()
            .chain(only),
        );
        program::fields(&output.unwrap_or_default())
            .filter_map(|header| parse_commit(&header))
            .collect()
    }

    /// The subjects of the latest commits, newest first.
    pub fn recent_subjects(&self) -> Vec<String> {
        let log = self.read([
            "log",
            "-z",
            "--no-merges",
            "--no-show-signature",
            "--format=%s",
            "-30",
        ]);
        program::fields(&log.unwrap_or_default())
            .map(String::from)
            .collect()
    }

    /// A commit as a record cites it: its short ID and its subject.
    pub fn citation(&self, revision: &str) -> Option<String> {
        self.answer([
            "log",
            "-1",
            "--no-show-signature",
            "--format=%h %s",
            "--end-of-options",
            revision,
            "--",
        ])
    }
}
