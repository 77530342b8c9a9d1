//! Drawing the Drift screen.

use super::{DriftScreen, Pane};
use crate::base::text::count;
use crate::drift::{Finding, Severity};
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::widgets::{Canvas, Pane as Frame, span};
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;

const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 120;

impl DriftScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let Some(view) = self.view.clone() else {
            let inside = canvas.pane(
                area,
                Frame {
                    title: "Drift",
                    focused: true,
                    ..Frame::default()
                },
            );
            return canvas.empty(inside, "Checking…", &[]);
        };
        let summary_rows = if area.height >= 18
            && !(self.list.by_rule.is_empty() && view.report.notes.is_empty())
        {
            2
        } else {
            1
        };
        let [summary, body] =
            Layout::vertical([Constraint::Length(summary_rows), Constraint::Fill(1)]).areas(area);
        self.draw_summary(canvas, summary.inner(Margin::new(1, 0)), &view);
        let list_rows = (self.list.rows.len().min(100) as u16 + 2).min(body.height * 2 / 5);
        let [list, detail] = match area.width {
            _ if self.list.rows.is_empty() => [body, Rect::ZERO],
            SIDE_BY_SIDE_FROM_COLUMNS.. => {
                Layout::horizontal([Constraint::Percentage(42), Constraint::Fill(1)]).areas(body)
            }
            _ => Layout::vertical([Constraint::Length(list_rows), Constraint::Fill(1)]).areas(body),
        };
        self.panes.focus = if self.list.rows.is_empty() {
            Pane::List
        } else {
            self.panes.focus
        };
        for Placed { pane, area } in
            self.panes
                .arrange(body, shared, &[(Pane::List, list), (Pane::Detail, detail)])
        {
            match (pane, self.finding()) {
                (Pane::Detail, Some(finding)) => {
                    let title = format!("{}:{}", view.report.path(finding), finding.line());
                    let note =
                        span(finding.rule.id, canvas.theme.severity(finding.severity).1).into();
                    let inside = canvas.pane(
                        area,
                        Frame {
                            title: &title,
                            note,
                            focused: pane == self.panes.focus,
                        },
                    );
                    self.scroll.draw(canvas, inside, &self.detail);
                }
                _ => self.draw_list(canvas, area, &view),
            }
        }
    }

    fn draw_summary(&self, canvas: &mut Canvas, area: Rect, view: &DriftView) {
        let (theme, mut left) = (canvas.theme, vec![]);
        for (severity, number) in [Severity::Error, Severity::Warning, Severity::Hint]
            .into_iter()
            .zip(self.list.counts)
        {
            let (sign, style) = theme.severity(severity);
            let hidden = if severity == Severity::Hint && !self.list.hints && number > 0 {
                " hidden"
            } else {
                ""
            };
            left.push(span(
                format!("{sign} {}{hidden}  ", count(number, severity.word())),
                if number > 0 && hidden.is_empty() {
                    style.bold()
                } else {
                    theme.dim
                },
            ));
        }
        if self.scope != DriftScope::AllDrift {
            let for_a_person = self.list.counts.iter().sum::<usize>() - self.list.fixable;
            left = vec![span(
                format!("{} for a person to read", count(for_a_person, "section")),
                Style::new(),
            )];
        }
        let fixable = (self.list.fixable > 0)
            .then(|| span(format!("{} fixable", self.list.fixable), theme.good));
        let files = span(format!("  {}", count(view.report.files, "file")), theme.dim);
        canvas.spread(area, 0, left, fixable.into_iter().chain([files]).collect());
        let by_rule = self.list.by_rule.iter().flat_map(|(rule, number)| {
            [
                span(format!("{rule} "), theme.dim),
                span(format!("{number}  "), Style::new()),
            ]
        });
        canvas.spread(
            area,
            1,
            view.report
                .notes
                .iter()
                .map(|note| span(format!("{note}  "), theme.warning))
                .chain(by_rule)
                .collect(),
            vec![],
        );
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, view: &DriftView) {
        let (focused, theme) = (self.panes.focus == Pane::List, canvas.theme);
        let filter = (!self.list.filter.is_empty())
            .then(|| span(format!("/{}", self.list.filter), theme.accent));
        let marked = (!self.marked.is_empty())
            .then(|| span(format!(" {} marked", self.marked.len()), theme.accent));
        let title = match &self.scope {
            DriftScope::AllDrift => self.list.grouping.title().to_owned(),
            DriftScope::Affected(revision) => {
                format!(
                    "Affected by {}",
                    revision.as_deref().unwrap_or("uncommitted changes")
                )
            }
        };
        let inside = canvas.pane(
            area,
            Frame {
                title: &title,
                note: filter.into_iter().chain(marked).collect(),
                focused,
            },
        );
        match (&view.problem, self.list.rows.is_empty()) {
            (Some(problem), _) => canvas.empty(inside, problem, &[]),
            (None, true) if !self.list.filter.is_empty() => canvas.empty(
                inside,
                "No finding has that text.",
                &[(Command::Back, "clear the filter")],
            ),
            (None, true) if self.scope != DriftScope::AllDrift => canvas.empty(
                inside,
                "These changes affect no document.",
                &[(Command::ShowAffected, "show all drift")],
            ),
            (None, true) if self.list.counts[2] > 0 => canvas.empty(
                inside,
                "No drift: the context matches the files.",
                &[(Command::ToggleHints, "show the hints")],
            ),
            (None, true) => canvas.empty(
                inside,
                "No drift: the context matches the files.",
                &[(Command::ShowContext, "back to the context")],
            ),
            (None, false) => self.cursor.draw(
                canvas,
                inside,
                self.list.rows.len(),
                focused,
                |canvas, row, position| {
                    let is_marked = |finding: &Finding| {
                        !self.marked.is_empty() && self.marked.contains(&finding.identity())
                    };
                    self.list
                        .draw_row(canvas, inside, row, position, &view.report, &is_marked);
                },
            ),
        }
    }
}
