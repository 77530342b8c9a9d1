//! What the Git screen reads, off the UI thread.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::Line;

use crate::base::text::{Text, ago, count};
use crate::change::{DiffLine, diff_texts};
use crate::git::{Change, ChangeKind, Commit, Hunk, Patch, Repo, Underway};
use crate::store::Workspace;
use crate::tui::preview::colour_code;
use crate::tui::theme::Theme;
use crate::tui::widgets::{diff, span, wrap};
use crate::workflow::commit::Extent;
use crate::{classify, edit};

/// Syntax colours are slow, so only the top of a long diff gets them.
const COLOURED_ROWS: usize = 400;

pub enum Row {
    Title(&'static str, usize),
    /// With whether this is its staged side.
    Change(Change, bool),
}

impl Row {
    pub fn change(&self) -> Option<(&Change, bool)> {
        if let Self::Change(change, staged) = self {
            Some((change, *staged))
        } else {
            None
        }
    }
}

#[derive(Default)]
pub struct Status {
    pub repo: Option<Repo>,
    pub name: String,
    /// The branch, and how it stands against its remote.
    pub standing: String,
    pub rows: Vec<Row>,
    pub problem: Option<String>,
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
        let (changes, standing) = rayon::join(|| repo.changes(&[]), || standing(&repo));
        let (problem, changes) = (
            changes.as_ref().err().map(ToString::to_string),
            changes.unwrap_or_default(),
        );
        let in_conflict = |change: &Change| change.kind == ChangeKind::Conflicted;
        let side = |title: &'static str, staged: bool, belongs: &dyn Fn(&Change) -> bool| {
            let own: Vec<Row> = changes
                .iter()
                .filter(|change| belongs(change))
                .map(|change| Row::Change(change.clone(), staged))
                .collect();
            (!own.is_empty())
                .then_some(Row::Title(title, own.len()))
                .into_iter()
                .chain(own)
        };
        let rows = side("Conflicts", false, &in_conflict)
            .chain(side("Staged", true, &|change| {
                change.staged && !in_conflict(change)
            }))
            .chain(side("Not staged", false, &|change| {
                change.unstaged && !in_conflict(change)
            }))
            .collect();
        let can_resolve = changes.iter().any(in_conflict) && edit::has_index_conflicts(&repo);
        Self {
            repo: Some(repo),
            name,
            standing,
            rows,
            problem,
            can_resolve,
        }
    }
}

fn standing(repo: &Repo) -> String {
    let head = repo.head();
    let distance = |(ahead, behind)| match (ahead, behind) {
        (0, 0) => "up to date as of the last pull".to_owned(),
        (_, 0) => format!("↑{ahead} to push"),
        (0, _) => format!("↓{behind} to pull"),
        _ => format!("↑{ahead} to push, ↓{behind} to pull"),
    };
    match (repo.underway(), &head.branch) {
        (Some(Underway::Merge), _) => {
            "a merge is under way; resolve any conflicts, then commit".into()
        }
        (Some(Underway::Rebase), _) => {
            "a rebase is under way; resolve any conflicts, then commit".into()
        }
        (None, None) => "HEAD is detached; switch to a branch to commit".into(),
        (None, Some(branch)) if repo.head_id().is_none() => format!("{branch}, with no commit yet"),
        (None, Some(branch)) => format!(
            "{branch}, {}",
            head.remote
                .and_then(|_| repo.divergence())
                .map_or("on no remote".into(), distance)
        ),
    }
}

/// What a diff is of.
#[derive(Clone, PartialEq)]
pub enum Looked {
    /// With whether it is the staged side.
    Change(Change, bool),
    /// With the one file to show of it.
    Commit(Commit, Option<String>),
}

impl Looked {
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Change(a, a_staged), Self::Change(b, b_staged)) => {
                (&a.path, a_staged) == (&b.path, b_staged)
            }
            _ => self == other,
        }
    }
}

#[derive(Default)]
pub struct Diff {
    pub of: Option<Looked>,
    pub lines: Vec<Line<'static>>,
    /// A change's patch, and the rows that each of its hunks takes.
    pub patch: Patch,
    pub hunks: Vec<Range<usize>>,
}

impl Diff {
    pub fn read(repo: &Repo, looked: &Looked, theme: &Theme, columns: usize) -> Self {
        let mut diff = Self::default();
        let outcome = match looked {
            Looked::Change(change, staged) => {
                diff.add_change(repo, change, *staged, theme, columns)
            }
            Looked::Commit(commit, only) => {
                diff.add_commit(repo, commit, only.as_deref(), theme, columns)
            }
        };
        diff.lines.extend(
            outcome
                .err()
                .iter()
                .flat_map(|why| wrap::text(why, theme.dim, columns)),
        );
        diff
    }

    fn add_change(
        &mut self,
        repo: &Repo,
        change: &Change,
        staged: bool,
        theme: &Theme,
        columns: usize,
    ) -> Result<(), String> {
        if classify::is_secret(&change.path) {
            return Err("This may hold a secret, so it is not shown, and a commit leaves it out unless you choose it.".into());
        }
        self.patch = if change.untracked {
            Patch::default()
        } else {
            repo.patch(change, staged)
                .map_err(|error| error.to_string())?
        };
        for hunk in self.patch.hunks.clone() {
            let start = self.lines.len();
            self.add_lines(&change.path, &hunk_lines(&hunk), theme, columns);
            self.hunks
                .push(start + usize::from(start > 0)..self.lines.len());
        }
        if !self.patch.hunks.is_empty() {
            return Ok(());
        }
        // git has no lines to show for a file that it does not know, or that is in UTF-16.
        let decoded = |bytes: Option<Vec<u8>>| Text::decode(&bytes.unwrap_or_default());
        let old = decoded(repo.checked_out(if staged { "HEAD" } else { "" }, &change.path));
        let on_disk = || {
            if change.kind == ChangeKind::Deleted {
                Ok(Text::new(""))
            } else {
                Text::read(&repo.root.join(&change.path))
            }
        };
        let (old, new) = old
            .and_then(|old| {
                Ok((
                    old,
                    if staged {
                        decoded(repo.checked_out("", &change.path))
                    } else {
                        on_disk()
                    }?,
                ))
            })
            .map_err(|why| format!("No lines to show: {why}."))?;
        self.add_lines(
            &change.path,
            &diff_texts(&old.content, &new.content),
            theme,
            columns,
        );
        if self.lines.is_empty() {
            Err(format!(
                "No line changed. {}",
                self.patch.remarks().join(", ")
            ))
        } else {
            Ok(())
        }
    }

    fn add_commit(
        &mut self,
        repo: &Repo,
        commit: &Commit,
        only: Option<&str>,
        theme: &Theme,
        columns: usize,
    ) -> Result<(), String> {
        let (message, patches) = repo
            .show(&commit.id, only)
            .map_err(|error| error.to_string())?;
        let (subject, body) = message.split_once('\n').unwrap_or((&message, ""));
        self.lines
            .extend(wrap::text(subject, Style::new().bold(), columns));
        self.lines.extend(wrap::text(
            &format!(
                "{}, {}, {}",
                commit.author,
                ago(commit.time),
                count(patches.len(), "file")
            ),
            theme.dim,
            columns,
        ));
        self.lines.extend(wrap::text(body, Style::new(), columns));
        for (path, patch) in patches.iter().map(|patch| (patch.path(), patch)) {
            self.lines
                .extend([Line::default(), span(&path, theme.heading).into()]);
            self.lines.extend(
                patch
                    .remarks()
                    .iter()
                    .flat_map(|remark| wrap::text(remark, theme.dim, columns)),
            );
            let lines: Vec<DiffLine> = patch
                .hunks
                .iter()
                .filter(|_| !classify::is_secret(&path))
                .flat_map(hunk_lines)
                .collect();
            self.lines
                .extend(self.laid_out(&path, &lines, theme, columns));
        }
        Ok(())
    }

    fn add_lines(&mut self, path: &str, lines: &[DiffLine], theme: &Theme, columns: usize) {
        self.lines.extend(
            (!self.lines.is_empty()).then(|| span("┈".repeat(columns), theme.border).into()),
        );
        self.lines
            .extend(self.laid_out(path, lines, theme, columns));
    }

    fn laid_out(
        &self,
        path: &str,
        lines: &[DiffLine],
        theme: &Theme,
        columns: usize,
    ) -> Vec<Line<'static>> {
        let coloured = colour_code(
            path,
            lines
                .iter()
                .map(|line| line.text.as_str())
                .take(COLOURED_ROWS.saturating_sub(self.lines.len())),
            theme,
        );
        diff::coloured_lines(lines, &coloured, theme, columns)
    }
}

fn hunk_lines(hunk: &Hunk) -> Vec<DiffLine> {
    let [old, new] = [&hunk.old, &hunk.new].map(|side| {
        Text::decode(side).map_or_else(
            |_| String::from_utf8_lossy(side).into_owned(),
            |text| text.content,
        )
    });
    // Where only the line ends changed, decoding has made the two sides the same.
    let [old, new] = if old == new {
        [&hunk.old, &hunk.new].map(|side| String::from_utf8_lossy(side).into_owned())
    } else {
        [old, new]
    };
    let mut lines = diff_texts(&old, &new);
    for line in &mut lines {
        let start = if line.kind == crate::change::LineKind::Removed {
            hunk.starts.0
        } else {
            hunk.starts.1
        };
        line.number = line.number.map(|number| number + start.saturating_sub(1));
    }
    lines
}
