//! The Git screen: a domain's or the project's changes and log, beside the diff of the selected one.

pub mod actions;
mod diff;
mod draw;
mod reads;
mod status;

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use self::diff::{Diff, DiffSource};
use self::reads::{DiffQuestion, LogQuestion, StatusQuestion};
use self::status::{FileChange, Row, Status};
use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::base::error::Result;
use crate::git::{Change, ChangeKind, Commit, Hunk, Patch, Repo, Side};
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

/// The file, or the hunk of a file, that the stage and discard commands act on.
#[derive(Clone)]
struct SelectedChange {
    repo: Repo,
    change: Change,
    side: Side,
    /// Set only when the diff pane has the focus. `None` means the whole file.
    hunk: Option<SelectedHunk>,
}

#[derive(Clone)]
struct SelectedHunk {
    patch: Patch,
    hunk: Hunk,
}

#[derive(Default)]
pub struct GitScreen {
    panes: Panes<Pane>,
    /// The domain to show in place of the active task's.
    domain: Option<String>,
    /// Whether to show the project's repository even if there is a domain to show.
    on_project: bool,
    /// If set, the log shows only the commits that changed this file.
    history_path: Option<String>,
    extent: Option<Extent>,
    status_reader: Reader<StatusQuestion, Status>,
    status: Status,
    changes: Cursor,
    log_reader: Reader<LogQuestion, Result<Vec<Commit>>>,
    log: Vec<Commit>,
    /// Why the log could not be read.
    log_problem: Option<String>,
    commits: Cursor,
    /// Whether the diff is of the selected commit, and not of the selected change.
    shows_commit: bool,
    diff_reader: Reader<DiffQuestion, Diff>,
    diff: Diff,
    /// The position of the selected hunk in the diff.
    hunk: usize,
    scroll: Scroll,
}

impl GitScreen {
    /// Returns the domain or project being shown, which is also the extent of a commit made here.
    pub fn extent(&self) -> Option<Extent> {
        self.extent.clone()
    }

    fn repo(&self) -> Option<Repo> {
        self.status.repo.clone()
    }

    /// Why there is nothing at all to show, if that is so.
    fn only_problem(&self) -> Option<&str> {
        self.status
            .problem
            .as_deref()
            .filter(|_| self.log.is_empty())
    }

    fn all_changes(&self) -> impl Iterator<Item = &Change> {
        let files = self.status.rows.iter().filter_map(Row::file);
        files.map(|file| &file.change)
    }

    fn selected_file(&self) -> Option<&FileChange> {
        self.status.rows.get(self.changes.selected)?.file()
    }

    fn selected_change(&self) -> Option<SelectedChange> {
        if self.shows_commit {
            return None;
        }
        let file = self.selected_file()?;
        let mut selected = SelectedChange {
            repo: self.repo()?,
            change: file.change.clone(),
            side: file.side,
            hunk: None,
        };

        // A new or deleted file is one hunk, which git applies only as a whole file.
        let by_hunk = self.panes.focus == Pane::Diff && file.change.kind == ChangeKind::Modified;
        if by_hunk {
            // The hunks on screen may still be those of another file.
            if !self.diff.is_of(&self.diff_source()?) {
                return None;
            }
            selected.hunk = self.selected_hunk();
        }
        Some(selected)
    }

    fn selected_hunk(&self) -> Option<SelectedHunk> {
        let hunk = self.diff.patch.hunks.get(self.hunk)?.clone();
        let patch = self.diff.patch.clone();
        Some(SelectedHunk { patch, hunk })
    }

    /// Limits the log to `path`, which is relative to the repository's root. `None` shows all commits.
    fn show_history(&mut self, path: Option<String>) {
        self.history_path = path;
        self.commits.selected = 0;
        self.focus(Pane::Log);
    }

    fn show_history_of_change(&mut self) {
        let path = self.selected_file().map(|file| file.change.path.clone());
        self.show_history(path);
    }

    /// Goes from the domain's repository to the project's, or back.
    fn switch_repo(&mut self) {
        self.on_project = self.shows_domain();
        self.history_path = None;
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
        let Some(selected) = self.selected_change() else {
            if self.history_path.is_some() {
                return vec![Command::Back.hint_as("whole log"), Command::NextPane.hint()];
            }
            return vec![Command::NextPane.hint()];
        };
        if selected.hunk.is_some() {
            let label = if selected.side == Side::Staged {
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
        let label = if selected.side == Side::Staged {
            "unstage"
        } else {
            "stage"
        };
        vec![
            Command::Stage.hint_as(label),
            Command::Open.hint_as("hunks"),
            Command::Commit.hint(),
            Command::CommitInSteps.hint(),
            Command::Discard.hint(),
        ]
    }

    /// Returns the file or commit that the diff pane should show.
    fn diff_source(&self) -> Option<DiffSource> {
        if !self.shows_commit {
            return self.selected_file().cloned().map(DiffSource::File);
        }
        Some(DiffSource::Commit {
            commit: self.log.get(self.commits.selected)?.clone(),
            only_path: self.history_path.clone(),
        })
    }

    /// If the cursor is on a group's title, moves it on in the direction of `movement`.
    fn skip_title(&mut self, movement: Command) {
        let rows = &self.status.rows;

        self.changes
            .skip_titles(rows.len(), movement, |at| rows[at].file().is_none());
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        match pane {
            Pane::Changes => {
                if self.changes.go(command, self.status.rows.len()) {
                    self.skip_title(command);
                }
            }
            Pane::Log => {
                self.commits.go(command, self.log.len());
            }
            Pane::Diff => {
                if self.scroll.go(command) {
                    self.select_visible_hunk();
                }
            }
        }
    }

    /// Keeps the selection on a visible hunk, so that Space never stages a hunk that is off screen.
    fn select_visible_hunk(&mut self) {
        let visible = self.scroll.visible();
        let is_visible = |rows: &Range<usize>| rows.start < visible.end && visible.start < rows.end;
        if self.diff.hunks.get(self.hunk).is_some_and(is_visible) {
            return;
        }
        if let Some(first) = self.diff.hunks.iter().position(is_visible) {
            self.hunk = first;
        }
    }

    fn select_hunk_at(&mut self, at: Position) {
        let row = self.scroll.offset + usize::from(at.y.saturating_sub(self.scroll.area.y));
        if let Some(hunk) = self.diff.hunks.iter().position(|rows| rows.contains(&row)) {
            self.hunk = hunk;
        }
    }

    /// Focuses a pane. The diff shows the selection of whichever list had the focus last.
    fn focus(&mut self, pane: Pane) {
        self.panes.focus = pane;
        if pane != Pane::Diff {
            self.shows_commit = pane == Pane::Log;
        }
    }
}

impl Screen for GitScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        let extent = self.wanted_extent(reads, shared);
        self.switch_to(&extent);
        self.take_answers(&extent);
        self.ask_for_status(reads, extent);
        self.ask_for_log(reads);
        self.ask_for_diff(reads);
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        if !self.has_status(epoch) {
            return false;
        }
        match self.panes.focus {
            Pane::Changes => true,
            Pane::Log => !self.log_reader.is_waiting(),
            Pane::Diff => !self.diff_reader.is_waiting() || self.has_diff(epoch),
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
        let has_panes = self.only_problem().is_none();
        if has_panes {
            hints.extend(self.selection_hints());
        }
        if self.status.problem.is_none() {
            hints.extend([Command::Pull.hint(), Command::Push.hint()]);
        }
        let has_domain = self.domain.is_some() || shared.active().is_some();
        if has_domain {
            let other = if self.shows_domain() {
                "project"
            } else {
                "domain"
            };
            hints.push(Command::OtherRepo.hint_as(other));
        }
        if has_panes {
            hints.push(Command::History.hint());
        }
        hints.push(Command::Undo.hint());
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
            Pane::Changes | Pane::Log if self.history_path.is_some() => self.show_history(None),
            Pane::Changes | Pane::Log | Pane::Diff => self.focus(Pane::Changes),
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        self.focus(pane);
        match pane {
            Pane::Changes => {
                let was_selected = self.changes.click(at, self.status.rows.len());
                if !was_selected {
                    self.skip_title(Command::Down);
                }
            }
            Pane::Log => {
                self.commits.click(at, self.log.len());
            }
            Pane::Diff => self.select_hunk_at(at),
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Diff, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let Some(selected) = self.selected_change() else {
            return Selection::default();
        };
        let hunk = self.diff.patch.hunks.get(self.hunk);
        let new_start = hunk.map_or(1, |hunk| hunk.new_start);
        let path = selected.repo.root.join(selected.change.path);
        Selection {
            document: Some(FileLine::new(path, new_start)),
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
