//! The detail pane for one finding: its reason, its fix as a diff, its history and its line.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{listing, timeline};
use crate::base::error::Result;
use crate::base::text::{ago, line_around, truncate, width};
use crate::change::DiffLine;
use crate::drift::{Finding, Report};
use crate::store::Workspace;
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::{diff, excerpts, span, wrap};
use crate::workflow::fix::fix_one;

/// How many lines of the file show on each side of the finding's own.
const CONTEXT_LINES: usize = 2;
/// The space and the pointer after a line's number.
const POINTER_COLUMNS: usize = 3;
/// As wide as the sign before the message.
const INDENT: &str = "  ";

type Lines = Vec<Line<'static>>;

pub struct Detail<'a> {
    pub workspace: &'a Workspace,
    pub report: &'a Report,
    pub finding: &'a Finding,
    /// The index of the fix to show, among the finding's fixes.
    pub fix_index: usize,
    pub theme: &'a Theme,
    pub columns: usize,
    /// How many rows are in view before the pane is scrolled.
    pub rows: usize,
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

        let mut lines = self.opening();
        self.add_section(&mut lines, "History", history);
        self.add_section(&mut lines, "The index and the disk", listing);
        self.add_section(&mut lines, "In the file", self.excerpt());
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

    /// The message, the reason, the commit and the fix, laid out so that the change is in view.
    fn opening(&self) -> Lines {
        let mut lines = self.headline();
        lines.extend(self.cause());
        let changes = match self.changes() {
            Ok(changes) if changes.is_empty() => return lines,
            Ok(changes) => changes,
            Err(error) => {
                let mut section = self.fix_choices();
                let why = error.to_string();
                section.extend(wrap::text(&why, self.theme.error, self.columns));
                self.add_section(&mut lines, &self.fix_title(), section);
                return lines;
            }
        };

        let mut section = self.fix_choices();
        section.extend(self.diff(&changes));
        self.add_section(&mut lines, &self.fix_title(), section);
        let essential = self.diff(excerpts::up_to_first_change(&changes));
        let rows_after = self.diff(&changes).len() - essential.len();
        if lines.len() - rows_after <= self.rows {
            return lines;
        }
        self.tight_opening(&changes)
    }

    /// For a low pane: a row for each changed line comes first, and the rest follows.
    fn tight_opening(&self, changes: &[DiffLine]) -> Lines {
        let mut title = self.fix_title();
        if self.finding.fixes.len() > 1 {
            title += &format!(": {}", self.finding.fixes[self.fix_index].label);
        }
        // The document shows the message under its claim.
        let mut lines = self.reason();
        if self.finding.file.is_none() || lines.is_empty() {
            lines = self.headline();
        }
        lines.push(span(truncate(&title, self.columns), self.theme.heading).into());
        lines.extend(self.diff(&excerpts::changes_in_one_row(changes, self.columns)));
        self.add_section(&mut lines, "The commit", self.cause());
        self.add_section(&mut lines, "Possible fixes", self.fix_choices());
        lines
    }

    fn diff(&self, changes: &[DiffLine]) -> Lines {
        diff::lines(changes, self.theme, self.columns)
    }

    /// The message, and why we are sure of it.
    fn headline(&self) -> Lines {
        let SeverityLook { sign, style } = self.theme.severity(self.finding.severity);
        let message = [span(&self.finding.message, Style::new().bold())];
        let gutter = vec![span(format!("{sign} "), style)];
        let mut lines = wrap::after_gutter(gutter, &message, self.columns);
        if let Some(reason) = &self.finding.reason {
            lines.extend(self.indented(&[span(reason, self.theme.accent)]));
        }
        lines
    }

    fn reason(&self) -> Lines {
        let reason = self.finding.reason.as_deref().unwrap_or_default();
        wrap::text(reason, self.theme.accent, self.columns)
    }

    /// The commit that caused the finding, on one row. Its author is the first to be left out.
    fn cause(&self) -> Lines {
        let theme = self.theme;
        let Some(commit) = &self.finding.commit else {
            return vec![];
        };
        let mut spans = vec![];
        if !self.finding.reason_names_commit() {
            spans.push(span("Since ", theme.dim));
        }
        spans.push(span(format!("{} ", commit.short_id()), theme.constant));

        let used: usize = spans.iter().map(Span::width).sum();
        let room = self.columns.saturating_sub(INDENT.len() + used);
        let mut when = format!(" ({}, {})", commit.author, ago(commit.time));
        if width(&commit.subject) + width(&when) > room {
            when = format!(" ({})", ago(commit.time));
        }
        let subject = truncate(&commit.subject, room.saturating_sub(width(&when)));
        spans.push(span(subject, Style::new()));
        spans.push(span(when, theme.dim));
        self.indented(&spans)
    }

    /// Text that lines up with the message.
    fn indented(&self, spans: &[Span]) -> Lines {
        wrap::after_gutter(vec![Span::raw(INDENT)], spans, self.columns)
    }

    /// The first paragraph of the rule's explanation.
    fn explanation(&self) -> Lines {
        let mut paragraphs = self.finding.rule.explanation.split("\n\n");
        let first = paragraphs.next().unwrap_or_default();
        wrap::text(&first.replace('`', ""), self.theme.dim, self.columns)
    }

    fn fix_title(&self) -> String {
        match &self.finding.fixes[..] {
            [only] if self.finding.auto => format!("Fix: {}", only.label),
            [only] => format!("Possible fix: {}", only.label),
            several => format!("Possible fix {} of {}", self.fix_index + 1, several.len()),
        }
    }

    /// The diff of the chosen fix. Empty if there is no fix.
    fn changes(&self) -> Result<Vec<DiffLine>> {
        let Some(chosen) = self.finding.fixes.get(self.fix_index) else {
            return Ok(vec![]);
        };
        let source = &self.report.sources[self.finding.source];
        let plan = fix_one(self.workspace, source, self.finding, chosen)?;
        let changes = plan.diff(&|path| self.workspace.short_name(path));
        if plan.written().count() == 1 {
            // The pane's title names the file, and the section below has its context.
            return Ok(excerpts::near_changes(&changes));
        }
        Ok(changes)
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
