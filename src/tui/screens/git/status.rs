//! A repository's branch and changes, read off the UI thread.

use crate::edit;
use crate::git::{Change, ChangeKind, InProgress, Repo, Side};
use crate::store::Workspace;
use crate::workflow::commit::Extent;

/// The staged or the unstaged changes of one file.
#[derive(Clone, PartialEq)]
pub struct FileChange {
    pub change: Change,
    pub side: Side,
}

/// A row of the list of changes.
pub enum Row {
    Title { name: &'static str, files: usize },
    File(FileChange),
}

impl Row {
    pub fn file(&self) -> Option<&FileChange> {
        match self {
            Self::File(file) => Some(file),
            Self::Title { .. } => None,
        }
    }
}

#[derive(Default)]
pub struct Status {
    pub repo: Option<Repo>,
    pub name: String,
    /// The branch compared with its remote, as in "main, ↑2 to push".
    pub branch_summary: String,
    pub rows: Vec<Row>,
    /// Why the changes could not be read.
    pub problem: Option<String>,
    /// Whether there are conflicts in indexes, which can be resolved automatically.
    pub can_resolve: bool,
}

impl Status {
    pub fn read(workspace: &Workspace, extent: &Extent) -> Self {
        let (folder, kind) = match extent {
            Extent::Domain(domain) => (workspace.store.root.join(domain), "domain"),
            Extent::Place(place) => (place.dir.clone(), "project"),
        };
        let name = format!(
            "{} ({kind})",
            folder.file_name().unwrap_or_default().display()
        );
        let Some(repo) = Repo::at(&folder) else {
            return Self {
                name,
                problem: Some(format!("The {kind} is not a git repository.")),
                ..Self::default()
            };
        };

        let read_changes = || {
            if extent.is_project() {
                repo.shown_changes()
            } else {
                repo.changes(&[])
            }
        };
        let (changes, branch_summary) = rayon::join(read_changes, || branch_summary(&repo));
        let mut status = Self {
            name,
            branch_summary,
            ..Self::default()
        };
        match changes {
            Ok(changes) => {
                status.rows = grouped_rows(&changes);
                status.can_resolve =
                    changes.iter().any(is_conflict) && edit::has_index_conflicts(&repo);
            }
            Err(error) => {
                // Without git, the branch would seem detached, or to have no commit.
                status.branch_summary = "cannot be read".into();
                status.problem = Some(error.to_string());
            }
        }
        status.repo = Some(repo);
        status
    }

    /// The files on one side, each with the position of its row.
    pub fn files_on(&self, side: Side) -> impl Iterator<Item = (usize, &FileChange)> {
        let rows = self.rows.iter().enumerate();
        rows.filter_map(|(position, row)| Some((position, row.file()?)))
            .filter(move |(_, file)| file.side == side)
    }
}

pub fn is_conflict(change: &Change) -> bool {
    change.kind == ChangeKind::Conflicted
}

fn grouped_rows(changes: &[Change]) -> Vec<Row> {
    let (conflicts, others): (Vec<_>, Vec<_>) =
        changes.iter().partition(|change| is_conflict(change));
    let staged = others.iter().copied().filter(|change| change.staged);
    let unstaged = others.iter().copied().filter(|change| change.unstaged);

    let mut rows = vec![];
    add_group(&mut rows, "Conflicts", Side::Unstaged, conflicts);
    add_group(&mut rows, "Staged", Side::Staged, staged.collect());
    add_group(&mut rows, "Not staged", Side::Unstaged, unstaged.collect());
    rows
}

fn add_group(rows: &mut Vec<Row>, name: &'static str, side: Side, changes: Vec<&Change>) {
    if changes.is_empty() {
        return;
    }
    rows.push(Row::Title {
        name,
        files: changes.len(),
    });
    for change in changes.into_iter().cloned() {
        rows.push(Row::File(FileChange { change, side }));
    }
}

fn branch_summary(repo: &Repo) -> String {
    let head = repo.head();
    if let Some(in_progress) = repo.in_progress() {
        let operation = match in_progress {
            InProgress::Merge => "merge",
            InProgress::Rebase => "rebase",
        };
        return format!("a {operation} is under way; resolve any conflicts, then commit");
    }
    if let Some(command) = repo.unfinished_command() {
        return format!("`git {command}` is under way; finish it with git");
    }
    if repo.is_rebasing() {
        return "a rebase is paused; `git rebase --continue` goes on".into();
    }
    let Some(branch) = &head.branch else {
        return "HEAD is detached; switch to a branch to commit".into();
    };
    if repo.head_id().is_none() {
        return format!("{branch}, with no commit yet");
    }
    let Some(divergence) = head.remote.and_then(|_| repo.divergence()) else {
        return format!("{branch}, on no remote");
    };
    match (divergence.ahead, divergence.behind) {
        (0, 0) => format!("{branch}, up to date as of the last pull"),
        (ahead, 0) => format!("{branch}, ↑{ahead} to push"),
        (0, behind) => format!("{branch}, ↓{behind} to pull"),
        (ahead, behind) => format!("{branch}, ↑{ahead} to push, ↓{behind} to pull"),
    }
}
