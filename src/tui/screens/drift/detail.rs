//! The detail pane for one finding: its cause, its fix as a diff, its history and its line.

use ratatui::style::Style;
use ratatui::text::Line;

use super::{listing, timeline};
use crate::base::text::{ago, line_around, truncate};
use crate::change::{DiffLine, LineKind};
use crate::drift::{Finding, Report};
use crate::store::Workspace;
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::{diff, span, wrap};
use crate::workflow::fix::fix_one;

/// How many lines of the file show on each side of the finding's own.
const CONTEXT_LINES: usize = 2;
/// The space and the pointer after a line's number.
const POINTER_COLUMNS: usize = 3;

type Lines = Vec<Line<'static>>;

pub struct Detail<'a> {
    pub workspace: &'a Workspace,
    pub report: &'a Report,
    pub finding: &'a Finding,
    /// The index of the fix to show, among the finding's fixes.
    pub fix_index: usize,
    pub theme: &'a Theme,
    pub columns: usize,
}

impl Detail<'_> {
    pub fn lines(&self) -> Lines {
        let Self {
            finding,
            theme,
            columns,
            ..
        } = *self;
        let snapshot = &self.report.sources[finding.source].snapshot;
        let history = timeline::lines(&finding.timeline, theme, columns);
        let listing = listing::lines(snapshot, finding, theme, columns);

        let mut lines = self.headline();
        self.add_section(&mut lines, &self.fix_title(), self.fix());
        self.add_section(&mut lines, "History", history);
        self.add_section(&mut lines, "In the file", self.excerpt());
        self.add_section(&mut lines, "The index and the disk", listing);
        self.add_section(&mut lines, "Why it matters", self.explanation());
        lines
    }

    fn add_section(&self, lines: &mut Lines, title: &str, section: Lines) {
        if section.is_empty() {
            return;
        }
        lines.push(Line::default());
        lines.push(span(truncate(title, self.columns), self.theme.heading).into());
        lines.extend(section);
    }

    /// The message, and the commit that caused it.
    fn headline(&self) -> Lines {
        let theme = self.theme;
        let SeverityLook { sign, style } = theme.severity(self.finding.severity);
        let message = [
            span(format!("{sign} "), style),
            span(&self.finding.message, Style::new().bold()),
        ];
        let mut lines = wrap::spans(&message, self.columns);

        if let Some(commit) = &self.finding.commit {
            let when = format!(" ({}, {})", commit.author, ago(commit.time));
            let cause = [
                span("Since ", theme.dim),
                span(commit.short_id(), theme.constant),
                span(format!(" {}", commit.subject), Style::new()),
                span(when, theme.dim),
            ];
            lines.extend(wrap::spans(&cause, self.columns));
        }
        lines
    }

    /// The first paragraph of the rule's explanation.
    fn explanation(&self) -> Lines {
        let mut paragraphs = self.finding.rule.explanation.split("\n\n");
        let first = paragraphs.next().unwrap_or_default();
        wrap::text(first, self.theme.dim, self.columns)
    }

    fn fix_title(&self) -> String {
        match &self.finding.fixes[..] {
            [only] if self.finding.auto => format!("Fix: {}", only.label),
            [only] => format!("Possible fix: {}", only.label),
            several => format!("Possible fix {} of {}", self.fix_index + 1, several.len()),
        }
    }

    /// The fixes to choose from, and the diff of the chosen one.
    fn fix(&self) -> Lines {
        let Some(chosen) = self.finding.fixes.get(self.fix_index) else {
            return vec![];
        };
        let mut lines = self.fix_choices();
        let source = &self.report.sources[self.finding.source];
        match fix_one(self.workspace, source, self.finding, chosen) {
            Ok(plan) => {
                let mut changes = plan.diff(&|path| self.workspace.short_name(path));
                if plan.written().count() == 1 {
                    // The pane's title names the file, and the section below has its context.
                    changes = only_near_changes(&changes);
                }
                lines.extend(diff::lines(&changes, self.theme, self.columns));
            }
            Err(error) => {
                let why = error.to_string();
                lines.extend(wrap::text(&why, self.theme.error, self.columns));
            }
        }
        lines
    }

    /// Lists the finding's fixes as radio buttons. Empty unless there are at least two.
    fn fix_choices(&self) -> Lines {
        if self.finding.fixes.len() <= 1 {
            return vec![];
        }
        let mut lines = vec![];
        for (position, fix) in self.finding.fixes.iter().enumerate() {
            let choice = if position == self.fix_index {
                span(format!("● {}", fix.label), self.theme.accent)
            } else {
                span(format!("○ {}", fix.label), self.theme.dim)
            };
            lines.push(choice.into());
        }
        lines
    }

    /// The finding's line, highlighted, with a few lines of context.
    fn excerpt(&self) -> Lines {
        let Self {
            finding,
            theme,
            columns,
            ..
        } = *self;
        let Some(file) = &finding.file else {
            return vec![];
        };
        if finding.span.is_empty() || finding.rule.shares_its_line {
            return vec![];
        }
        let doc = &file.doc;
        let finding_line = finding.line();
        let line_start = line_around(doc.source(), finding.span.start).start;
        let first = finding_line.saturating_sub(CONTEXT_LINES);
        let last = finding_line + CONTEXT_LINES;
        let digits = last.to_string().len();
        let style = theme.severity(finding.severity).style;

        let mut lines = vec![];
        for number in first..=last {
            let Some(text) = doc.lines.get(doc.source(), number) else {
                continue;
            };
            let label = span(format!("{number:>digits$} "), theme.dim);
            if number == finding_line {
                let start = finding.span.start - line_start;
                let end = (finding.span.end - line_start).min(text.len());
                let marked = start..end;
                let spans =
                    wrap::highlight(text, &[marked], Style::new(), style.bold().underlined());
                let gutter = vec![label, span("▸ ", style)];
                lines.extend(wrap::after_gutter(gutter, &spans, columns));
            } else {
                let room = columns.saturating_sub(digits + POINTER_COLUMNS);
                let text = span(truncate(text, room), theme.dim);
                lines.push(Line::from(vec![label, span("  ", style), text]));
            }
        }
        lines
    }
}

/// The changed lines, one line on each side of them, and any notes.
fn only_near_changes(lines: &[DiffLine]) -> Vec<DiffLine> {
    let is_changed = |line: &DiffLine| matches!(line.kind, LineKind::Added | LineKind::Removed);
    let mut kept = vec![];
    for (at, line) in lines.iter().enumerate() {
        let around = &lines[at.saturating_sub(1)..lines.len().min(at + 2)];
        let is_near_change = line.number.is_some() && around.iter().any(is_changed);
        if is_near_change || line.kind == LineKind::Note {
            kept.push(line.clone());
        }
    }
    kept
}
