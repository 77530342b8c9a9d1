//! Drawing the Git screen.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::diff::DiffSource;
use super::status::{FileChange, Row};
use super::{GitScreen, Pane};
use crate::base::paths;
use crate::base::text::{age, truncate_start};
use crate::classify::secrets;
use crate::git::{Change, ChangeKind, Commit, Side};
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::Shared;
use crate::tui::widgets::{BORDER_ROWS, Canvas, Focus, Pane as Frame, span};

const MAX_LISTS_COLUMNS: u16 = 60;
const MAX_CHANGE_ROWS: usize = 100;
/// The sign before a path, with a space at each side.
const SIGN_COLUMNS: usize = 3;
const UNREADABLE: &str = "Cannot be read.";
const SECRET_LABEL: &str = "secret?";
/// A log that is wider than this shows each commit's ID.
const NARROW_LOG_COLUMNS: u16 = 40;

impl GitScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let [summary, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        let heading = vec![
            span(&self.status.name, Style::new().bold()),
            span(
                format!("  {}", self.status.branch_summary),
                canvas.theme.dim,
            ),
        ];
        canvas.left_and_right(summary.inner(Margin::new(1, 0)), 0, heading, vec![]);

        if let Some(problem) = self.only_problem() {
            self.draw_problem(canvas, body, problem);
            return;
        }
        // Above the panes, where git's words have the whole width.
        let problem = self.status.problem.as_ref().or(self.log_problem.as_ref());
        let body = canvas.problems(body, problem.cloned().as_slice());

        let full_layout = self.layout(body);
        for Placed { pane, area } in self.panes.arrange(body, shared, &full_layout) {
            let focus = Focus::when(pane == self.panes.focus);
            match pane {
                Pane::Changes => self.draw_changes(canvas, area, focus),
                Pane::Log => self.draw_log(canvas, area, focus),
                Pane::Diff => self.draw_diff(canvas, area, focus),
            }
        }
    }

    fn draw_problem(&self, canvas: &mut Canvas, area: Rect, problem: &str) {
        let frame = Frame {
            title: "Git",
            focus: Focus::Focused,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);
        canvas.empty_notice(inside, problem, &[]);
    }

    fn layout(&self, area: Rect) -> [(Pane, Rect); 3] {
        let lists_columns = (area.width * 2 / 5).min(MAX_LISTS_COLUMNS);
        let [lists, diff] =
            Layout::horizontal([Constraint::Length(lists_columns), Constraint::Fill(1)])
                .areas(area);

        let needed = self.status.rows.len().min(MAX_CHANGE_ROWS) as u16 + BORDER_ROWS;
        let change_rows = needed.clamp(lists.height / 3, lists.height * 2 / 3);
        let [changes, log] =
            Layout::vertical([Constraint::Length(change_rows), Constraint::Fill(1)]).areas(lists);
        [
            (Pane::Changes, changes),
            (Pane::Log, log),
            (Pane::Diff, diff),
        ]
    }

    fn draw_changes(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let frame = Frame {
            title: "Changes",
            focus,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);
        let rows = &self.status.rows;
        if self.status.problem.is_some() {
            canvas.empty_notice(inside, UNREADABLE, &[]);
        } else if self.status.repo.is_none() {
            canvas.empty_notice(inside, "Reading…", &[]);
        } else if rows.is_empty() {
            let offers = [(Command::Pull, "pull"), (Command::Push, "push")];
            canvas.empty_notice(inside, "Nothing to commit.", &offers);
        }

        let draw_row = |canvas: &mut Canvas, row, position: usize| match &rows[position] {
            Row::Title { name, files } => {
                let left = vec![span(name, Style::new().bold())];
                let right = vec![span(files.to_string(), canvas.theme.dim)];
                canvas.left_and_right(inside, row, left, right);
            }
            Row::File(file) => draw_change(canvas, inside, row, &file.change),
        };
        self.changes
            .draw(canvas, inside, rows.len(), focus, draw_row);
    }

    fn draw_log(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let title = match &self.history_path {
            Some(path) => format!("History of {}", paths::name(path)),
            None => "Log".to_owned(),
        };
        let frame = Frame {
            title: &title,
            focus,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);
        let is_read = self.status.repo.is_some() && !self.log_reader.is_waiting();
        if self.log_problem.is_some() {
            canvas.empty_notice(inside, UNREADABLE, &[]);
        } else if is_read && self.log.is_empty() {
            canvas.empty_notice(inside, "No commits yet.", &[(Command::Commit, "commit")]);
        }

        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            draw_commit(canvas, inside, row, &self.log[position]);
        };
        self.commits
            .draw(canvas, inside, self.log.len(), focus, draw_row);
    }

    fn draw_diff(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let has_selection = self.diff_source().is_some();
        let shown = if has_selection {
            self.diff.source.as_ref()
        } else {
            None
        };
        let (title, note) = match shown {
            Some(DiffSource::File(file)) => (file.change.path.as_str(), self.file_note(file)),
            Some(DiffSource::Commit { commit, .. }) => (commit.short_id(), String::new()),
            None => ("Diff", String::new()),
        };
        let note = Line::from(span(note, canvas.theme.dim));
        let inside = canvas.pane(area, Frame { title, note, focus });

        if !has_selection && !self.log.is_empty() {
            let offers = [(Command::NextPane, "look through the log")];
            canvas.empty_notice(inside, "No change to show.", &offers);
        }
        if shown.is_none() {
            self.scroll.draw(canvas, inside, &[]);
            return;
        }
        self.scroll.draw(canvas, inside, &self.diff.lines);
        if focus.is_focused() {
            self.mark_selected_hunk(canvas, inside);
        }
    }

    /// Returns the note on the diff's border, such as "hunk 2 of 3" or "staged".
    fn file_note(&self, file: &FileChange) -> String {
        let hunks = self.diff.hunks.len();
        if hunks > 1 {
            return format!("hunk {} of {hunks}", self.hunk + 1);
        }
        match file.side {
            Side::Staged => "staged".to_owned(),
            Side::Unstaged => file.change.kind.word().to_owned(),
        }
    }

    /// Draws a bar in the margin beside the hunk.
    fn mark_selected_hunk(&self, canvas: &mut Canvas, inside: Rect) {
        let Some(rows) = self.diff.hunks.get(self.hunk) else {
            return;
        };
        let margin = Rect {
            x: inside.x.saturating_sub(1),
            width: 1,
            ..inside
        };
        let bar = Line::from(span("▌", canvas.theme.accent));
        for (screen_row, row) in self.scroll.visible().enumerate() {
            if rows.contains(&row) {
                canvas.line(margin, screen_row, &bar);
            }
        }
    }
}

fn draw_change(canvas: &mut Canvas, area: Rect, row: usize, change: &Change) {
    let theme = canvas.theme;
    let (sign, style) = match change.kind {
        ChangeKind::Added => ("+", theme.added),
        ChangeKind::Modified => ("~", theme.warning),
        ChangeKind::Deleted => ("-", theme.removed),
        ChangeKind::Conflicted => ("✗", theme.error),
    };
    let mut room = usize::from(area.width).saturating_sub(SIGN_COLUMNS);
    let mut right = vec![];
    if secrets::is_secret(&change.path) {
        right.push(span(SECRET_LABEL, theme.error));
        room = room.saturating_sub(SECRET_LABEL.len() + 1);
    }
    let left = vec![
        span(format!(" {sign} "), style),
        span(truncate_start(&change.path, room), Style::new()),
    ];
    canvas.left_and_right(area, row, left, right);
}

fn draw_commit(canvas: &mut Canvas, area: Rect, row: usize, commit: &Commit) {
    let theme = canvas.theme;
    let mut left = vec![];
    if area.width > NARROW_LOG_COLUMNS {
        left.push(span(format!("{} ", commit.short_id()), theme.constant));
    }
    left.push(span(&commit.subject, Style::new()));
    canvas.left_and_right(area, row, left, vec![span(age(commit.time), theme.dim)]);
}
