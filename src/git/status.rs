//! What differs between HEAD, the staging area and the work tree.

use super::{Repo, program};
use crate::base::error::Result;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChangeKind {
    Added,
    Modified,
    Deleted,
    Conflicted,
}

impl ChangeKind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Added => "new",
            Self::Modified => "modified",
            Self::Deleted => "deleted",
            Self::Conflicted => "conflict",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub path: String,
    /// Of the work tree against HEAD.
    pub kind: ChangeKind,
    pub untracked: bool,
    pub staged: bool,
    pub unstaged: bool,
}

/// A file's path in a commit and in the work tree. It has only one when it was added or deleted.
pub struct Difference {
    pub then: Option<String>,
    pub now: Option<String>,
}

impl Repo {
    /// Every file that is not as it was in `commit`, untracked ones included.
    pub fn differences_since(&self, commit: &str) -> Result<Vec<Difference>> {
        let untracked = self.read(["ls-files", "-z", "--others", "--exclude-standard"])?;
        let untracked = program::fields(&untracked).map(|path| Difference {
            then: None,
            now: Some(path.into()),
        });
        Ok(self
            .differences(&[commit])?
            .into_iter()
            .chain(untracked)
            .collect())
    }

    /// Between two commits, or between one and the tracked files.
    pub(super) fn differences(&self, commits: &[&str]) -> Result<Vec<Difference>> {
        let options = [
            "diff",
            "-z",
            "--name-status",
            "-M",
            "--no-ext-diff",
            "--ignore-submodules",
        ];
        let listed = self.read([&options, commits, &["--"]].concat())?;
        let (mut fields, mut differences) = (program::fields(&listed).map(String::from), vec![]);
        while let (Some(status), path) = (fields.next(), fields.next()) {
            differences.push(match status.as_bytes()[0] {
                b'A' => Difference {
                    then: None,
                    now: path,
                },
                b'D' => Difference {
                    then: path,
                    now: None,
                },
                b'R' => Difference {
                    then: path,
                    now: fields.next(),
                },
                _ => Difference {
                    then: path.clone(),
                    now: path,
                },
            });
        }
        Ok(differences)
    }

    /// The changes in these files and folders, by path; with none given, everywhere.
    pub fn changes(&self, paths: &[&str]) -> Result<Vec<Change>> {
        let options = [
            "status",
            "--porcelain",
            "-z",
            "--untracked-files=all",
            "--no-renames",
            "--ignore-submodules=dirty",
            "--",
        ];
        let arguments = options
            .map(str::to_owned)
            .into_iter()
            .chain(paths.iter().map(|path| program::literal(path)));
        let mut changes: Vec<_> = program::fields(&self.read(arguments)?)
            .filter_map(|entry| parse(&entry))
            .collect();
        changes.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(changes)
    }
}

fn parse(entry: &str) -> Option<Change> {
    let (state, path) = entry.split_at_checked(3)?;
    let [staged, unstaged, _] = *state.as_bytes() else {
        return None;
    };
    let kind = match (staged, unstaged) {
        (b'U', _) | (_, b'U') | (b'A', b'A') | (b'D', b'D') => ChangeKind::Conflicted,
        (b'D', _) | (_, b'D') => ChangeKind::Deleted,
        (b'?' | b'A', _) | (_, b'A') => ChangeKind::Added,
        _ => ChangeKind::Modified,
    };
    Some(Change {
        path: path.trim_end_matches('/').to_owned(),
        kind,
        untracked: staged == b'?',
        staged: !matches!(staged, b' ' | b'?'),
        unstaged: unstaged != b' ',
    })
}
