//! The Git screen: a domain's or the project's changes and log, beside the diff of the selected one.

pub mod actions;
mod draw;
mod view;

use ratatui::layout::{Position, Rect};

use self::view::{Diff, Looked, Row, Status};
use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::git::{Change, ChangeKind, Commit, Hunk, Patch, Repo};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Cursor, Scroll};
use crate::tui::worker::Reader;
use crate::workflow::commit::Extent;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    Changes,
    Log,
    Diff,
}

impl Pane {
    const ORDER: [Self; 3] = [Self::Changes, Self::Log, Self::Diff];
}

/// What staging or discarding would act on.
pub struct Pointed {
    pub repo: Repo,
    pub change: Change,
    pub staged: bool,
    /// When the focus is on the diff.
    pub hunk: Option<(Patch, Hunk)>,
}

#[derive(Default)]
pub struct GitScreen {
    panes: Panes<Pane>,
    /// The domain to show when it is not the project's turn.
    pub domain: Option<String>,
    pub on_project: bool,
    /// The one file whose history the log shows.
    only: Option<String>,
    extent: Option<Extent>,
    status_reader: Reader<(Extent, u64), Status>,
    status: Status,
    changes: Cursor,
    log_reader: Reader<(Repo, Option<String>, u64), Vec<Commit>>,
    log: Vec<Commit>,
    commits: Cursor,
    /// Whether the diff is of the selected commit, and not of the selected change.
    shows_commit: bool,
    diff_reader: Reader<(Repo, Looked, u16, u64), Diff>,
    diff: Diff,
    hunk: usize,
    scroll: Scroll,
}

impl GitScreen {
    /// What a commit from here takes.
    pub fn extent(&self) -> Option<Extent> {
        self.extent.clone()
    }

    pub fn repo(&self) -> Option<Repo> {
        self.status.repo.clone()
    }

    pub fn all_changes(&self) -> impl Iterator<Item = &Change> {
        self.status
            .rows
            .iter()
            .filter_map(|row| Some(row.change()?.0))
    }

    fn change(&self) -> Option<(&Change, bool)> {
        self.status.rows.get(self.changes.selected)?.change()
    }

    pub fn pointed(&self) -> Option<Pointed> {
        let (change, staged) = self.change().filter(|_| !self.shows_commit)?;
        // A new or deleted file is one hunk, which git applies only as a whole file.
        let by_hunk = self.panes.focus == Pane::Diff && change.kind == ChangeKind::Modified;
        if by_hunk
            && !self
                .diff
                .of
                .as_ref()
                .zip(self.looked())
                .is_some_and(|(shown, now)| shown.is_like(&now))
        {
            return None;
        }
        let hunk = self
            .diff
            .patch
            .hunks
            .get(self.hunk)
            .filter(|_| by_hunk)
            .map(|hunk| (self.diff.patch.clone(), hunk.clone()));
        Some(Pointed {
            repo: self.repo()?,
            change: change.clone(),
            staged,
            hunk,
        })
    }

    /// Narrows the log to one file, given from the repository's root.
    pub fn show_history(&mut self, path: Option<String>) {
        (
            self.only,
            self.commits.selected,
            self.shows_commit,
            self.panes.focus,
        ) = (path, 0, true, Pane::Log);
    }

    fn show_history_of_change(&mut self) {
        let path = self.change().map(|(change, _)| change.path.clone());
        self.show_history(path);
    }

    /// Goes from the domain's repository to the project's, or back.
    fn switch_repo(&mut self) {
        self.on_project = self.shows_domain();
        self.only = None;
    }

    fn shows_domain(&self) -> bool {
        matches!(self.extent, Some(Extent::Domain(_)))
    }

    fn next_hunk(&mut self) {
        let count = self.diff.hunks.len().max(1);
        self.go_to_hunk((self.hunk + 1) % count);
    }

    fn previous_hunk(&mut self) {
        let count = self.diff.hunks.len().max(1);
        self.go_to_hunk((self.hunk + count - 1) % count);
    }

    fn go_to_hunk(&mut self, hunk: usize) {
        self.hunk = hunk;
        self.scroll.offset = self.diff.hunks.get(hunk).map_or(0, |rows| rows.start);
        self.focus(Pane::Diff);
    }

    /// The hints that depend on what is selected.
    fn selection_hints(&self) -> Vec<KeyHint> {
        let Some(pointed) = self.pointed() else {
            if self.only.is_some() {
                return vec![Command::Back.hint_as("whole log"), Command::NextPane.hint()];
            }
            return vec![Command::NextPane.hint()];
        };
        if pointed.hunk.is_some() {
            let label = if pointed.staged {
                "unstage hunk"
            } else {
                "stage hunk"
            };
            return vec![
                Command::Stage.hint_as(label),
                Command::NextHunk.hint(),
                Command::Discard.hint(),
                Command::Commit.hint(),
                Command::Back.hint(),
            ];
        }
        let label = if pointed.staged { "unstage" } else { "stage" };
        vec![
            Command::Stage.hint_as(label),
            Command::Open.hint_as("hunks"),
            Command::Commit.hint(),
            Command::CommitInSteps.hint(),
            Command::Discard.hint(),
        ]
    }

    fn looked(&self) -> Option<Looked> {
        match self.shows_commit {
            true => self
                .log
                .get(self.commits.selected)
                .map(|commit| Looked::Commit(commit.clone(), self.only.clone())),
            false => self
                .change()
                .map(|(change, staged)| Looked::Change(change.clone(), staged)),
        }
    }

    /// Stays on the same side of the same file, or else on what has taken its row, so that Space stages one after another.
    fn accept(&mut self, status: Status) {
        let (path, side) = self
            .change()
            .map(|(change, staged)| (change.path.clone(), staged))
            .unzip();
        let on_that_side = |status: &Status| -> Vec<(usize, String)> {
            let changes = status
                .rows
                .iter()
                .enumerate()
                .filter_map(|(at, row)| Some((at, row.change()?)));
            changes
                .filter(|(_, (_, staged))| Some(*staged) == side)
                .map(|(at, (change, _))| (at, change.path.clone()))
                .collect()
        };
        let (before, now) = (on_that_side(&self.status), on_that_side(&status));
        let place = before.partition_point(|(at, _)| *at < self.changes.selected);
        let same = now.iter().find(|(_, own)| Some(own) == path.as_ref());
        self.changes.selected = same
            .or(now.get(place))
            .or(now.last())
            .map_or(0, |(at, _)| *at);
        self.status = status;
        self.leave_title(true);
    }

    fn leave_title(&mut self, downward: bool) {
        self.changes
            .skip_titles(self.status.rows.len(), downward, |at| {
                matches!(self.status.rows[at], Row::Title(..))
            });
    }

    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        match pane {
            Pane::Changes if self.changes.go(command, self.status.rows.len()) => {
                self.leave_title(command != Command::Up)
            }
            Pane::Log if self.commits.go(command, self.log.len()) => {}
            Pane::Diff if self.scroll.go(command) => {
                // The hunk that Space would stage is always one that shows.
                let visible = self.scroll.visible();
                let shows = |hunk: &usize| {
                    self.diff
                        .hunks
                        .get(*hunk)
                        .is_some_and(|rows| rows.start < visible.end && visible.start < rows.end)
                };
                self.hunk = [self.hunk]
                    .into_iter()
                    .chain(0..self.diff.hunks.len())
                    .find(shows)
                    .unwrap_or(self.hunk);
            }
            _ => return false,
        }
        true
    }

    fn focus(&mut self, pane: Pane) {
        self.panes.focus = pane;
        self.shows_commit = if pane == Pane::Diff {
            self.shows_commit
        } else {
            pane == Pane::Log
        };
    }
}

impl Screen for GitScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        let active = shared.active().map(|id| &id.domain);
        let domain = self.domain.as_ref().or(active).filter(|_| !self.on_project);
        let extent = domain.map_or(Extent::Place(reads.workspace.project()), |domain| {
            Extent::Domain(domain.clone())
        });
        if self.extent.replace(extent.clone()).as_ref() != Some(&extent) {
            (self.status, self.log, self.diff) = Default::default();
        }
        if let Some((_, status)) = self
            .status_reader
            .take()
            .filter(|((asked, _), _)| *asked == extent)
        {
            self.accept(status);
        }
        self.log_reader
            .take()
            .into_iter()
            .for_each(|(_, log)| self.log = log);
        if let Some(((_, looked, ..), diff)) = self.diff_reader.take() {
            let is_new = !self
                .diff
                .of
                .as_ref()
                .is_some_and(|old| old.is_like(&looked));
            (self.hunk, self.scroll.offset) = if is_new {
                (0, 0)
            } else {
                (
                    self.hunk.min(diff.hunks.len().saturating_sub(1)),
                    self.scroll.offset,
                )
            };
            (self.scroll.length, self.diff) = (
                diff.lines.len(),
                Diff {
                    of: Some(looked),
                    ..diff
                },
            );
        }
        let workspace = reads.workspace.clone();
        self.status_reader
            .ask(reads.events, (extent, reads.epoch), move |(extent, _)| {
                Status::read(&workspace, extent)
            });
        let Some(repo) = self.repo() else { return };
        self.log_reader.ask(
            reads.events,
            (repo.clone(), self.only.clone(), reads.epoch),
            |(repo, only, _)| repo.log(only.as_deref()),
        );
        if let Some(looked) = self.looked().filter(|_| self.scroll.area.width > 0) {
            let theme = reads.theme.clone();
            self.diff_reader.ask(
                reads.events,
                (repo, looked, self.scroll.area.width, reads.epoch),
                move |(repo, looked, columns, _)| {
                    Diff::read(repo, looked, &theme, (*columns).into())
                },
            );
        }
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        let has_status = self
            .status_reader
            .answered()
            .is_some_and(|(extent, answered)| {
                Some(extent) == self.extent.as_ref() && *answered >= epoch
            });
        let is_current = |(_, looked, _, answered): &(Repo, Looked, u16, u64)| {
            *answered >= epoch && Some(looked) == self.looked().as_ref()
        };
        has_status
            && match self.panes.focus {
                Pane::Changes => true,
                Pane::Log => !self.log_reader.is_waiting(),
                Pane::Diff => {
                    !self.diff_reader.is_waiting()
                        || self.diff_reader.answered().is_some_and(is_current)
                }
            }
    }

    fn is_loading(&self) -> bool {
        self.diff_reader.is_waiting() || self.log_reader.is_waiting()
    }

    fn groups(&self) -> Vec<Group> {
        vec![Group::Git]
    }

    fn hints(&self, shared: &Shared) -> Vec<KeyHint> {
        let mut hints = vec![];
        if self.status.can_resolve {
            hints.push(Command::Fix.hint_as("resolve"));
        }
        hints.extend(self.selection_hints());
        hints.extend([Command::Pull.hint(), Command::Push.hint()]);
        let has_domain = self.domain.is_some() || shared.active().is_some();
        if has_domain {
            let other = if self.shows_domain() {
                "project"
            } else {
                "domain"
            };
            hints.push(Command::OtherRepo.hint_as(other));
        }
        hints.extend([Command::History.hint(), Command::Undo.hint()]);
        hints
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, &Pane::ORDER);
        self.focus(self.panes.focus);
    }

    fn open(&mut self) {
        self.focus(Pane::Diff);
    }

    fn back(&mut self) {
        match self.panes.focus {
            Pane::Diff if self.shows_commit => self.focus(Pane::Log),
            Pane::Changes | Pane::Log if self.only.is_some() => self.show_history(None),
            Pane::Changes | Pane::Log | Pane::Diff => self.focus(Pane::Changes),
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        self.focus(pane);
        match pane {
            Pane::Changes if !self.changes.click(at, self.status.rows.len()) => {
                self.leave_title(true)
            }
            Pane::Log => _ = self.commits.click(at, self.log.len()),
            Pane::Diff => {
                let row = self.scroll.offset + usize::from(at.y.saturating_sub(self.scroll.area.y));
                self.hunk = self
                    .diff
                    .hunks
                    .iter()
                    .position(|rows| rows.contains(&row))
                    .unwrap_or(self.hunk);
            }
            Pane::Changes => {}
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Diff, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let line = self
            .diff
            .patch
            .hunks
            .get(self.hunk)
            .map_or(1, |hunk| hunk.starts.1);
        let document = self
            .pointed()
            .map(|pointed| FileLine::new(pointed.repo.root.join(pointed.change.path), line));
        Selection {
            document,
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
