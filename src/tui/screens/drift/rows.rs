//! Drawing the rows of the list of findings.

use std::collections::HashSet;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::list::{Group, Grouping, List, Row, SeverityCounts};
use crate::base::paths;
use crate::base::text::{truncate, truncate_start, width};
use crate::drift::{Finding, Identity, Report, Severity};
use crate::tui::theme::{SeverityLook, Theme};
use crate::tui::widgets::{Canvas, span};

/// A narrower list has shorter bars, and says less of a fix.
const ROOMY_FROM_COLUMNS: u16 = 44;
const BAR_CELLS: usize = 8;
const SHORT_BAR_CELLS: usize = 4;
const ARROW: &str = " → ";
const SHORT_FORMS: [(&str, &str); 6] = [
    (" was renamed to ", ARROW),
    (" was moved to ", ARROW),
    (" was deleted", " is gone"),
    (" does not exist", " is missing"),
    (" from the project", ""),
    (" has no heading ", " lacks "),
];

pub struct Rows<'a> {
    pub list: &'a List,
    pub report: &'a Report,
    pub marked: &'a HashSet<Identity>,
    pub area: Rect,
    /// How many findings the largest group has.
    pub most: usize,
}

impl Rows<'_> {
    pub fn draw(&self, canvas: &mut Canvas, screen_row: usize, Row { group, finding }: Row) {
        let group = &self.list.groups[group];
        let (left, right) = match finding {
            Some(position) => self.finding(&self.report.findings[position], group, canvas.theme),
            None => self.title(group, canvas.theme),
        };
        canvas.left_and_right(self.area, screen_row, left, right);
    }

    fn is_roomy(&self) -> bool {
        self.area.width >= ROOMY_FROM_COLUMNS
    }

    fn is_marked(&self, finding: &Finding) -> bool {
        // An identity is slow to build, and usually nothing is marked.
        !self.marked.is_empty() && self.marked.contains(&finding.identity())
    }

    /// The columns that some spans leave, less a gap.
    fn room_beside(&self, left: &[Span], right: &[Span]) -> usize {
        let used: usize = left.iter().chain(right).map(Span::width).sum();
        usize::from(self.area.width).saturating_sub(used + usize::from(!right.is_empty()))
    }

    fn title(&self, group: &Group, theme: &Theme) -> (Vec<Span<'static>>, Vec<Span<'static>>) {
        let mut left = vec![span(if group.is_open { "▾ " } else { "▸ " }, theme.dim)];
        let mut findings = group.findings.iter().map(|at| &self.report.findings[*at]);
        if !group.is_open && !self.marked.is_empty() && findings.any(|it| self.is_marked(it)) {
            left.push(span("■ ", theme.accent));
        }
        let cells = if self.is_roomy() {
            BAR_CELLS
        } else {
            SHORT_BAR_CELLS
        };
        let mut right = bar(group.counts, self.most, cells, theme);
        let digits = self.most.to_string().len();
        right.push(span(
            format!(" {:>digits$}", group.findings.len()),
            Style::new(),
        ));

        let room = self.room_beside(&left, &right);
        let title = match self.list.grouping {
            Grouping::File => truncate_start(&group.title, room),
            Grouping::Rule | Grouping::Commit => truncate(&group.title, room),
        };
        left.push(span(title, Style::new().bold()));
        (left, right)
    }

    fn finding(
        &self,
        finding: &Finding,
        group: &Group,
        theme: &Theme,
    ) -> (Vec<Span<'static>>, Vec<Span<'static>>) {
        let SeverityLook { sign, style } = theme.severity(finding.severity);
        let mut left = vec![
            span(
                if self.is_marked(finding) { "■" } else { " " },
                theme.accent,
            ),
            span(format!("{sign} "), style),
            span(self.place(finding, group), theme.dim),
        ];
        let right = match (finding.auto, finding.fixes.is_empty(), self.is_roomy()) {
            (true, _, true) => vec![span("auto", theme.good)],
            (true, _, false) => vec![span("f", theme.good)],
            (false, false, true) => vec![span("choose", theme.dim)],
            (false, ..) => vec![],
        };
        let style = match finding.severity {
            Severity::Hint => theme.dim,
            Severity::Error | Severity::Warning => Style::new(),
        };
        let room = self.room_beside(&left, &right);
        let message = shortened(&finding.message, &finding.target, room);
        left.push(span(message, style));
        (left, right)
    }

    /// The line, and the file too unless the group's title names it.
    fn place(&self, finding: &Finding, group: &Group) -> String {
        if self.list.grouping != Grouping::File {
            let place = format!("{}:{} ", paths::name(&finding.path), finding.line());
            return truncate_start(&place, usize::from(self.area.width) / 3);
        }
        if finding.file.is_none() {
            return String::new();
        }
        let last_line = group
            .findings
            .last()
            .map(|at| self.report.findings[*at].line());
        let digits = last_line.unwrap_or_default().to_string().len();
        format!("{:>digits$} ", finding.line())
    }
}

/// A bar that is full for `most` findings, in the colours of their severities.
fn bar(counts: SeverityCounts, most: usize, cells: usize, theme: &Theme) -> Vec<Span<'static>> {
    let mut spans = vec![];
    let mut findings = 0;
    let mut drawn = 0;
    for (number, style) in [
        (counts.errors, theme.error),
        (counts.warnings, theme.warning),
        (counts.hints, theme.hint),
    ] {
        findings += number;
        let filled = (findings * cells).div_ceil(most.max(1));
        spans.push(span("■".repeat(filled - drawn), style));
        drawn = filled;
    }
    spans.push(span("·".repeat(cells.saturating_sub(drawn)), theme.border));
    spans
}

/// Fits a message by what says least: small words go first, then folders, and last the end that is not `target`.
fn shortened(message: &str, target: &str, room: usize) -> String {
    if width(message) <= room {
        return message.to_owned();
    }
    let mut text = message.to_owned();
    for (long, short) in SHORT_FORMS {
        text = text.replace(long, short);
    }
    let mut words: Vec<&str> = text.split(' ').collect();
    for position in 0..words.len() {
        if width(&words.join(" ")) > room {
            words[position] = last_name(words[position]);
        }
    }
    let text = words.join(" ");
    if width(&text) <= room {
        return text;
    }
    match text.find(ARROW) {
        Some(arrow) => truncate(text[arrow..].trim_start(), room),
        None if text.starts_with(last_name(target)) => truncate(&text, room),
        None => truncate_start(&text, room),
    }
}

/// The last name of a path, with a folder's slash.
fn last_name(word: &str) -> &str {
    match word.trim_end_matches('/').rfind('/') {
        Some(slash) => &word[slash + 1..],
        None => word,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_loses_its_folders_before_its_end() {
        let message = "src/pay/gateway.py was renamed to src/pay/provider.py";
        let fitted = |room| shortened(message, "src/pay/gateway.py", room);
        assert_eq!(fitted(60), message);
        assert_eq!(fitted(33), "gateway.py → src/pay/provider.py");
        assert_eq!(fitted(24), "gateway.py → provider.py");
        assert_eq!(fitted(18), "→ provider.py");
        assert_eq!(
            shortened("Makefile has no target lint", "lint", 12),
            "…target lint"
        );
    }
}
