//! Drawing the Drift screen.

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::list::RuleCount;
use super::{DriftScreen, Pane};
use crate::base::text::count;
use crate::drift::{Awaited, Finding, Severity};
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::{DriftScope, DriftView, Shared};
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::{BORDER_ROWS, Canvas, Focus, Pane as Frame, span};

/// On a narrower screen, the detail is below the list.
const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 120;
const LIST_PERCENT: u16 = 42;
/// On a screen with fewer rows than this, the summary has only its first row.
const FULL_SUMMARY_FROM_ROWS: u16 = 18;
const MAX_LIST_ROWS: usize = 100;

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

        let has_second_row = !self.list.by_rule.is_empty() || !view.report.notes.is_empty();
        let has_room = area.height >= FULL_SUMMARY_FROM_ROWS;
        let summary_rows = if has_second_row && has_room { 2 } else { 1 };
        let [summary, body] =
            Layout::vertical([Constraint::Length(summary_rows), Constraint::Fill(1)]).areas(area);
        let body = canvas.problems(body, &view.report.history_errors);
        let summary = summary.inner(Margin::new(1, 0));
        self.draw_totals(canvas, summary, &view);
        self.draw_notes_and_rules(canvas, summary, &view);

        if self.list.rows.is_empty() {
            self.panes.focus = Pane::List;
        }
        let [list, detail] = self.layout(body);
        let full_layout = [(Pane::List, list), (Pane::Detail, detail)];
        for Placed { pane, area } in self.panes.arrange(body, shared, &full_layout) {
            match (pane, self.finding()) {
                (Pane::Detail, Some(finding)) => {
                    let inside = self.draw_detail_border(canvas, area, &view, finding);
                    self.scroll.draw(canvas, inside, &self.detail);
                }
                _ => self.draw_list(canvas, area, &view),
            }
        }
    }

    /// The areas of the list and of the detail.
    fn layout(&self, area: Rect) -> [Rect; 2] {
        if self.list.rows.is_empty() {
            return [area, Rect::ZERO];
        }
        if area.width >= SIDE_BY_SIDE_FROM_COLUMNS {
            let widths = [Constraint::Percentage(LIST_PERCENT), Constraint::Fill(1)];
            return Layout::horizontal(widths).areas(area);
        }
        let needed = self.list.rows.len().min(MAX_LIST_ROWS) as u16 + BORDER_ROWS;
        let list_rows = needed.min(area.height * 2 / 5);
        Layout::vertical([Constraint::Length(list_rows), Constraint::Fill(1)]).areas(area)
    }

    /// Draws the border of the detail pane, and returns the area inside it.
    fn draw_detail_border(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        view: &DriftView,
        finding: &Finding,
    ) -> Rect {
        let title = format!("{}:{}", view.report.path(finding), finding.line());
        let style = canvas.theme.severity(finding.severity).style;
        let frame = Frame {
            title: &title,
            note: span(finding.rule.id, style).into(),
            focus: Focus::when(self.panes.focus == Pane::Detail),
        };
        canvas.pane(area, frame)
    }

    /// The first row of the summary.
    fn draw_totals(&self, canvas: &mut Canvas, area: Rect, view: &DriftView) {
        let theme = canvas.theme;
        let counts = &self.list.counts;
        let left = if let Some(awaited) = view.awaited {
            self.still_looking(awaited, theme)
        } else if self.scope == DriftScope::AllDrift {
            vec![
                self.severity_total(Severity::Error, counts.errors, theme),
                self.severity_total(Severity::Warning, counts.warnings, theme),
                self.severity_total(Severity::Hint, counts.hints, theme),
            ]
        } else {
            let sections = count(counts.total() - self.list.fixable, "section");
            let words = format!("{sections} for a person to read");
            vec![span(words, Style::new())]
        };

        let mut right = vec![];
        if self.list.fixable > 0 {
            right.push(span(format!("{} fixable", self.list.fixable), theme.good));
        }
        let files = count(view.report.files, "file");
        right.push(span(format!("  {files}"), theme.dim));
        canvas.left_and_right(area, 0, left, right);
    }

    /// Stands in place of the totals, which an early report would get wrong.
    fn still_looking(&self, awaited: Awaited, theme: &Theme) -> Vec<Span<'static>> {
        let what = match awaited {
            Awaited::History => "git's history",
            Awaited::SlowRules => "the names in the code",
        };
        let listed: usize = self.list.by_rule.iter().map(|rule| rule.findings).sum();
        vec![
            span("Still looking… ", theme.accent.bold()),
            span(format!("{listed} so far, reading {what}"), Style::new()),
        ]
    }

    fn severity_total(&self, severity: Severity, number: usize, theme: &Theme) -> Span<'static> {
        let SeverityLook { sign, style } = theme.severity(severity);
        let total = count(number, severity.word());
        if number == 0 {
            span(format!("{sign} {total}  "), theme.dim)
        } else if severity == Severity::Hint && !self.list.include_hints {
            span(format!("{sign} {total} hidden  "), theme.dim)
        } else {
            span(format!("{sign} {total}  "), style.bold())
        }
    }

    /// The second row of the summary.
    fn draw_notes_and_rules(&self, canvas: &mut Canvas, area: Rect, view: &DriftView) {
        let theme = canvas.theme;
        let mut spans = vec![];
        for note in &view.report.notes {
            spans.push(span(format!("{note}  "), theme.warning));
        }
        for RuleCount { rule, findings } in &self.list.by_rule {
            spans.push(span(format!("{rule} "), theme.dim));
            spans.push(span(format!("{findings}  "), Style::new()));
        }
        canvas.left_and_right(area, 1, spans, vec![]);
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect, view: &DriftView) {
        let focus = Focus::when(self.panes.focus == Pane::List);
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

        let draw_row = |canvas: &mut Canvas, row, position| {
            list.draw_row(canvas, inside, row, position, &view.report, &self.marked);
        };
        self.cursor
            .draw(canvas, inside, list.rows.len(), focus, draw_row);
    }

    fn list_title(&self) -> String {
        match &self.scope {
            DriftScope::AllDrift => self.list.grouping.title().to_owned(),
            DriftScope::Affected(Some(revision)) => format!("Affected by {revision}"),
            DriftScope::Affected(None) => "Affected by uncommitted changes".to_owned(),
        }
    }

    fn list_note(&self, theme: &Theme) -> Line<'static> {
        let mut spans = vec![];
        if !self.list.filter.is_empty() {
            spans.push(span(format!("/{}", self.list.filter), theme.accent));
        }
        if !self.marked.is_empty() {
            spans.push(span(format!(" {} marked", self.marked.len()), theme.accent));
        }
        Line::from(spans)
    }

    fn draw_no_findings(&self, canvas: &mut Canvas, area: Rect) {
        let view = self.view.as_ref();
        let no_drift = if view.is_some_and(|view| !view.report.history_errors.is_empty()) {
            "No drift was found, but what needs git's history was not checked."
        } else {
            "No drift: the context matches the files."
        };
        if !self.list.filter.is_empty() {
            let why = "No finding has that text.";
            canvas.empty_notice(area, why, &[(Command::Back, "clear the filter")]);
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
