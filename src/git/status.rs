//! The differences between HEAD, the staging area and the work tree.

use std::path::PathBuf;

use super::{Repo, program};
use crate::base::error::Result;
use crate::base::platform;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChangeKind {
    Added,
    Modified,
    Deleted,
    Conflicted,
}

impl ChangeKind {
    /// The name that the user sees.
    pub fn word(self) -> &'static str {
        match self {
            Self::Added => "new",
            Self::Modified => "modified",
            Self::Deleted => "deleted",
            Self::Conflicted => "conflict",
        }
    }
}

/// A file with changes that are not committed.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// The path to show. A byte that is not UTF-8 is written as git writes it, such as `\351`.
    pub path: String,
    /// The path to give to git or the disk.
    pub exact_path: PathBuf,
    /// How the work tree differs from HEAD.
    pub kind: ChangeKind,
    pub untracked: bool,
    /// Whether the staging area differs from HEAD.
    pub staged: bool,
    /// Whether the work tree differs from the staging area.
    pub unstaged: bool,
}

/// A changed file's path before and after the change.
pub struct Difference {
    /// `None` for a file that was added.
    pub old_path: Option<String>,
    /// `None` for a file that was deleted.
    pub new_path: Option<String>,
}

impl Difference {
    pub(super) fn added(path: String) -> Self {
        Self {
            old_path: None,
            new_path: Some(path),
        }
    }
}

impl Repo {
    /// Every file that is not as it was in `commit`, untracked ones included.
    pub fn differences_since(&self, commit: &str) -> Result<Vec<Difference>> {
        let untracked = self.read(["ls-files", "-z", "--others", "--exclude-standard"])?;
        let mut differences = self.differences(&[commit])?;
        for path in program::fields(&untracked) {
            differences.push(Difference::added(path.into()));
        }
        Ok(differences)
    }

    /// The files that differ between two commits, or between one commit and the work tree.
    pub(super) fn differences(&self, commits: &[&str]) -> Result<Vec<Difference>> {
        let mut arguments = vec![
            "diff",
            "-z",
            "--name-status",
            "-M",
            "--no-ext-diff",
            "--ignore-submodules",
        ];
        arguments.extend(commits);
        arguments.push("--");
        let listed = self.read(arguments)?;

        // Each status is followed by one path, or for a rename by two.
        let mut fields = program::fields(&listed).map(String::from);
        let mut differences = vec![];
        while let Some(status) = fields.next() {
            let path = fields.next();
            let (old_path, new_path) = match status.chars().next() {
                Some('A') => (None, path),
                Some('D') => (path, None),
                Some('R') => (path, fields.next()),
                _ => (path.clone(), path),
            };
            differences.push(Difference { old_path, new_path });
        }
        Ok(differences)
    }

    /// The changes in these files and folders, sorted by path. No paths means everywhere.
    pub fn changes(&self, paths: &[&str]) -> Result<Vec<Change>> {
        let pathspecs: Vec<_> = paths.iter().map(|path| program::literal(path)).collect();
        let mut arguments = vec![
            "status",
            "--porcelain",
            "-z",
            "--untracked-files=all",
            "--no-renames",
            "--ignore-submodules=dirty",
            "--",
        ];
        arguments.extend(pathspecs.iter().map(String::as_str));
        let listed = self.read(arguments)?;

        let mut changes: Vec<_> = program::raw_fields(&listed)
            .filter_map(parse_change)
            .collect();
        changes.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(changes)
    }

    /// The changes that the user's own `git status` shows.
    pub fn shown_changes(&self) -> Result<Vec<Change>> {
        let mut changes = self.changes(&[])?;
        if changes.iter().any(|change| change.untracked) && self.hides_untracked_files() {
            changes.retain(|change| !change.untracked);
        }
        Ok(changes)
    }

    /// Whether `status.showUntrackedFiles` tells git to say nothing of new files.
    pub fn hides_untracked_files(&self) -> bool {
        let setting = self.answer(["config", "--get", "status.showUntrackedFiles"]);
        setting.is_some_and(|value| {
            matches!(value.to_lowercase().as_str(), "no" | "false" | "off" | "0")
        })
    }
}

/// Reads `XY path`, where X is the status in the staging area and Y that in the work tree.
fn parse_change(entry: &[u8]) -> Option<Change> {
    let (status, path) = entry.split_at_checked(3)?;
    let [index_code, work_tree_code, _space] = *status else {
        return None;
    };
    let kind = match (index_code, work_tree_code) {
        (b'U', _) | (_, b'U') | (b'A', b'A') | (b'D', b'D') => ChangeKind::Conflicted,
        (b'D', _) | (_, b'D') => ChangeKind::Deleted,
        (b'?' | b'A', _) | (_, b'A') => ChangeKind::Added,
        _ => ChangeKind::Modified,
    };
    // A repository that is not tracked is listed as a folder.
    let path = path.strip_suffix(b"/").unwrap_or(path);
    Some(Change {
        path: readable(path),
        exact_path: platform::path_from_bytes(path).into_owned(),
        kind,
        untracked: index_code == b'?',
        staged: !matches!(index_code, b' ' | b'?'),
        unstaged: work_tree_code != b' ',
    })
}

fn readable(path: &[u8]) -> String {
    let mut text = String::new();
    for chunk in path.utf8_chunks() {
        text += chunk.valid();
        for byte in chunk.invalid() {
            text += &format!("\\{byte:o}");
        }
    }
    text
}
