//! Drawing the Git screen.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::view::{Looked, Row};
use super::{GitScreen, Pane};
use crate::base::paths;
use crate::base::text::{age, truncate_start};
use crate::classify;
use crate::git::ChangeKind;
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Pane as Frame, span};

impl GitScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let [summary, body] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
        let standing = vec![
            span(&self.status.name, Style::new().bold()),
            span(format!("  {}", self.status.standing), canvas.theme.dim),
        ];
        canvas.spread(summary.inner(Margin::new(1, 0)), 0, standing, vec![]);
        let [side, diff] = Layout::horizontal([
            Constraint::Length((body.width * 2 / 5).min(60)),
            Constraint::Fill(1),
        ])
        .areas(body);
        let wanted = (self.status.rows.len().min(100) as u16 + 2)
            .max(side.height / 3)
            .min(side.height * 2 / 3);
        let [changes, log] =
            Layout::vertical([Constraint::Length(wanted), Constraint::Fill(1)]).areas(side);
        for Placed { pane, area } in self.panes.arrange(
            body,
            shared,
            &[
                (Pane::Changes, changes),
                (Pane::Log, log),
                (Pane::Diff, diff),
            ],
        ) {
            let focused = pane == self.panes.focus;
            match pane {
                Pane::Changes => self.draw_changes(canvas, area, focused),
                Pane::Log => self.draw_log(canvas, area, focused),
                Pane::Diff => self.draw_diff(canvas, area, focused),
            }
        }
    }

    fn draw_changes(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let (inside, theme, rows) = (
            canvas.pane(
                area,
                Frame {
                    title: "Changes",
                    focused,
                    ..Frame::default()
                },
            ),
            canvas.theme,
            &self.status.rows,
        );
        match (&self.status.problem, &self.status.repo) {
            (Some(problem), _) => canvas.empty(
                inside,
                problem,
                &[(Command::OtherRepo, "the other repository")],
            ),
            (None, None) => canvas.empty(inside, "Reading…", &[]),
            _ if rows.is_empty() => canvas.empty(
                inside,
                "Nothing to commit.",
                &[(Command::Pull, "pull"), (Command::Push, "push")],
            ),
            _ => {}
        }
        self.changes.draw(
            canvas,
            inside,
            rows.len(),
            focused,
            |canvas, row, position| match &rows[position] {
                Row::Title(title, members) => canvas.spread(
                    inside,
                    row,
                    vec![span(title, Style::new().bold())],
                    vec![span(members.to_string(), theme.dim)],
                ),
                Row::Change(change, _) => {
                    let (sign, style) = match change.kind {
                        ChangeKind::Added => ("+", theme.added),
                        ChangeKind::Modified => ("~", theme.warning),
                        ChangeKind::Deleted => ("-", theme.removed),
                        ChangeKind::Conflicted => ("✗", theme.error),
                    };
                    let secret =
                        classify::is_secret(&change.path).then(|| span("secret?", theme.error));
                    let room = usize::from(inside.width).saturating_sub(if secret.is_some() {
                        11
                    } else {
                        3
                    });
                    canvas.spread(
                        inside,
                        row,
                        vec![
                            span(format!(" {sign} "), style),
                            span(truncate_start(&change.path, room), Style::new()),
                        ],
                        secret.into_iter().collect(),
                    );
                }
            },
        );
    }

    fn draw_log(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let title = self.only.as_ref().map_or("Log".to_owned(), |path| {
            format!("History of {}", paths::name(path))
        });
        let (inside, theme) = (
            canvas.pane(
                area,
                Frame {
                    title: &title,
                    focused,
                    ..Frame::default()
                },
            ),
            canvas.theme,
        );
        if self.log.is_empty() && self.status.repo.is_some() && !self.log_reader.is_waiting() {
            canvas.empty(inside, "No commits yet.", &[(Command::Commit, "commit")]);
        }
        self.commits.draw(
            canvas,
            inside,
            self.log.len(),
            focused,
            |canvas, row, position| {
                let commit = &self.log[position];
                let id = (inside.width > 40)
                    .then(|| span(format!("{} ", commit.short_id()), theme.constant));
                canvas.spread(
                    inside,
                    row,
                    id.into_iter()
                        .chain([span(&commit.subject, Style::new())])
                        .collect(),
                    vec![span(age(commit.time), theme.dim)],
                );
            },
        );
    }

    fn draw_diff(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let shown = self.diff.of.as_ref().filter(|_| self.looked().is_some());
        let (title, note) = match shown {
            Some(Looked::Change(change, _)) if self.diff.hunks.len() > 1 => (
                change.path.as_str(),
                format!("hunk {} of {}", self.hunk + 1, self.diff.hunks.len()),
            ),
            Some(Looked::Change(change, staged)) => (
                change.path.as_str(),
                if *staged {
                    "staged"
                } else {
                    change.kind.word()
                }
                .to_owned(),
            ),
            Some(Looked::Commit(commit, _)) => (commit.short_id(), String::new()),
            None => ("Diff", String::new()),
        };
        let inside = canvas.pane(
            area,
            Frame {
                title,
                note: Line::from(span(note, canvas.theme.dim)),
                focused,
            },
        );
        if self.looked().is_none() && !self.log.is_empty() {
            canvas.empty(
                inside,
                "No change to show.",
                &[(Command::NextPane, "look through the log")],
            );
        }
        self.scroll.draw(
            canvas,
            inside,
            if shown.is_some() {
                &self.diff.lines
            } else {
                &[]
            },
        );
        let visible = self.scroll.visible();
        for row in self
            .diff
            .hunks
            .get(self.hunk)
            .filter(|_| focused && shown.is_some())
            .cloned()
            .unwrap_or_default()
            .filter(|row| visible.contains(row))
        {
            canvas.line(
                Rect {
                    x: inside.x.saturating_sub(1),
                    width: 1,
                    ..inside
                },
                row - visible.start,
                &span("▌", canvas.theme.accent).into(),
            );
        }
    }
}
