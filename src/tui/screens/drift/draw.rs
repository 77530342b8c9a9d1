//! Drawing the Drift screen.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use super::rows::Rows;
use super::{DriftScreen, Pane};
use crate::base::paths;
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Focus, Pane as Frame, span};

/// On a narrower screen, the detail is below the document.
const THREE_COLUMNS_FROM: u16 = 170;
const LIST_PERCENT: u16 = 43;
const MAX_LIST_COLUMNS: u16 = 62;
/// The detail's height below the document, unless it has the focus.
const DETAIL_PERCENT: u16 = 42;
const MIN_DETAIL_ROWS: u16 = 9;
/// On a screen with fewer rows than this, the summary has only its first row.
const FULL_SUMMARY_FROM_ROWS: u16 = 18;

impl DriftScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let Some(view) = self.view.clone() else {
            let frame = Frame {
                title: "Drift",
                focus: Focus::Focused,
                ..Frame::default()
            };
            let inside = canvas.pane(area, frame);
            canvas.empty_notice(inside, "Checking…", &[]);
            return;
        };

        let has_room = area.height >= FULL_SUMMARY_FROM_ROWS;
        let summary_rows = if has_room && self.has_second_summary_row(&view) {
            2
        } else {
            1
        };
        let [summary, body] =
            Layout::vertical([Constraint::Length(summary_rows), Constraint::Fill(1)]).areas(area);
        let body = canvas.problems(body, &view.report.history_errors);
        self.draw_summary(canvas, summary.inner(Margin::new(1, 0)), &view);

        if !self.pane_order().contains(&self.panes.focus) {
            self.panes.focus = Pane::List;
        }
        let full_layout = self.layout(body);
        for Placed { pane, area } in self.panes.arrange(body, shared, &full_layout) {
            let focus = Focus::when(self.panes.focus == pane);
            match pane {
                Pane::List => self.draw_list(canvas, area, &view, focus),
                Pane::Document => {
                    let title = self.finding().map(|finding| view.report.path(finding));
                    self.document
                        .draw(canvas, area, &title.unwrap_or_default(), focus);
                }
                Pane::Detail => self.draw_detail(canvas, area, focus),
            }
        }
    }

    fn layout(&self, area: Rect) -> Vec<(Pane, Rect)> {
        let Some(finding) = self.finding() else {
            return vec![(Pane::List, area)];
        };
        let list_columns = (area.width * LIST_PERCENT / 100).min(MAX_LIST_COLUMNS);
        let widths = [Constraint::Length(list_columns), Constraint::Fill(1)];
        let [list, rest] = Layout::horizontal(widths).areas(area);
        if finding.file.is_none() {
            return vec![(Pane::List, list), (Pane::Detail, rest)];
        }
        let [document, detail] = if area.width >= THREE_COLUMNS_FROM {
            Layout::horizontal([Constraint::Fill(4), Constraint::Fill(3)]).areas(rest)
        } else {
            let detail_rows = match self.panes.focus {
                Pane::Detail => rest.height * 3 / 4,
                _ => (rest.height * DETAIL_PERCENT / 100).max(MIN_DETAIL_ROWS),
            };
            Layout::vertical([Constraint::Fill(1), Constraint::Length(detail_rows)]).areas(rest)
        };
        vec![
            (Pane::List, list),
            (Pane::Document, document),
            (Pane::Detail, detail),
        ]
    }

    fn draw_detail(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let Some(finding) = self.finding() else {
            return;
        };
        let style = canvas.theme.severity(finding.severity).style;
        let frame = Frame {
            title: &format!("{}:{}", paths::name(&finding.path), finding.line()),
            note: span(finding.rule.id, style).into(),
            focus,
        };
        let inside = canvas.pane(area, frame);
        self.scroll.draw(canvas, inside, &self.detail);
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, view: &DriftView, focus: Focus) {
        let frame = Frame {
            title: &self.list_title(),
            note: self.list_note(canvas.theme),
            focus,
        };
        let inside = canvas.pane(area, frame);
        if let Some(problem) = &view.problem {
            canvas.empty_notice(inside, problem, &[]);
            return;
        }
        let list = &self.list;
        if list.rows.is_empty() {
            self.draw_no_findings(canvas, inside);
            return;
        }

        let sizes = list.groups.iter().map(|group| group.findings.len());
        let rows = Rows {
            list,
            report: &view.report,
            marked: &self.marked,
            area: inside,
            most: sizes.max().unwrap_or_default(),
        };
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            rows.draw(canvas, row, list.rows[position]);
        };
        self.cursor
            .draw(canvas, inside, list.rows.len(), focus, draw_row);
    }

    fn list_title(&self) -> String {
        if let Some(name) = self
            .list
            .filter
            .within
            .as_ref()
            .and_then(|it| it.file_name())
        {
            return format!("In {}", name.display());
        }
        match &self.scope {
            DriftScope::AllDrift => self.list.grouping.title().to_owned(),
            DriftScope::Affected(Some(revision)) => format!("Affected by {revision}"),
            DriftScope::Affected(None) => "Affected by uncommitted changes".to_owned(),
        }
    }

    fn list_note(&self, theme: &Theme) -> Line<'static> {
        let mut words = vec![];
        if !self.list.filter.words.is_empty() {
            words.push(format!("/{}", self.list.filter.words));
        }
        if !self.marked.is_empty() {
            words.push(format!("{} marked", self.marked.len()));
        }
        span(words.join(" "), theme.accent).into()
    }

    fn draw_no_findings(&self, canvas: &mut Canvas, area: Rect) {
        let view = self.view.as_ref();
        let no_drift = if view.is_some_and(|view| !view.report.history_errors.is_empty()) {
            "No drift was found, but what needs git's history was not checked."
        } else {
            "No drift: the context matches the files."
        };
        if !self.list.filter.words.is_empty() {
            let why = "No finding has that text.";
            canvas.empty_notice(area, why, &[(Command::Back, "clear the filter")]);
        } else if self.list.filter.within.is_some() {
            canvas.empty_notice(
                area,
                "No drift in there.",
                &[(Command::Back, "show all drift")],
            );
        } else if self.awaited().is_some() {
            canvas.empty_notice(area, "Checking…", &[]);
        } else if self.scope != DriftScope::AllDrift {
            let why = "These changes affect no document.";
            canvas.empty_notice(area, why, &[(Command::ShowAffected, "show all drift")]);
        } else if self.list.counts.hints > 0 {
            canvas.empty_notice(area, no_drift, &[(Command::ToggleHints, "show the hints")]);
        } else {
            canvas.empty_notice(
                area,
                no_drift,
                &[(Command::ShowContext, "back to the context")],
            );
        }
    }
}
