//! A diff as coloured lines, with line numbers and the changed words marked.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{span, wrap};
use crate::base::text::truncate;
use crate::change::{DiffLine, LineKind};
use crate::tui::theme::Theme;

/// The columns after a line's number: a space, the `+` or `-`, and another space.
const SIGN_COLUMNS: usize = 3;

/// Lays out a diff without syntax colours.
pub fn lines(diff: &[DiffLine], theme: &Theme, columns: usize) -> Vec<Line<'static>> {
    coloured_lines(diff, &[], theme, columns)
}

/// `syntax` has the highlighted text of the diff's first lines. Only unchanged lines show it.
pub fn coloured_lines(
    diff: &[DiffLine],
    syntax: &[Vec<Span<'static>>],
    theme: &Theme,
    columns: usize,
) -> Vec<Line<'static>> {
    let highest_number = diff.iter().filter_map(|line| line.number).max();
    let mut writer = DiffWriter {
        theme,
        columns,
        digits: highest_number.unwrap_or_default().to_string().len(),
        lines: vec![],
    };

    let mut previous = None;
    for (position, line) in diff.iter().enumerate() {
        match line.kind {
            LineKind::File { created: true } => writer.file_name(&line.text, " (new)"),
            LineKind::File { created: false } => writer.file_name(&line.text, ""),
            LineKind::Note => writer.note(&line.text, previous),
            LineKind::Hunk => writer.hunk_break(previous),
            LineKind::Added => writer.changed(line, '+', theme.added),
            LineKind::Removed => writer.changed(line, '-', theme.removed),
            LineKind::Same => writer.unchanged(line, syntax.get(position)),
        }
        previous = Some(line.kind);
    }
    writer.lines
}

struct DiffWriter<'a> {
    theme: &'a Theme,
    columns: usize,
    /// The width of the line numbers.
    digits: usize,
    lines: Vec<Line<'static>>,
}

impl DiffWriter<'_> {
    fn file_name(&mut self, name: &str, remark: &str) {
        self.blank_line();
        let spans = [
            span(name, Style::new().bold()),
            span(remark, self.theme.dim),
        ];
        self.lines.extend(wrap::spans(&spans, self.columns));
    }

    /// Adds a note. Consecutive notes have no blank line between them.
    fn note(&mut self, text: &str, previous: Option<LineKind>) {
        if previous != Some(LineKind::Note) {
            self.blank_line();
        }
        self.lines
            .extend(wrap::text(text, self.theme.accent, self.columns));
    }

    /// Marks the lines that are left out between two hunks of a file.
    fn hunk_break(&mut self, previous: Option<LineKind>) {
        let is_first_hunk = matches!(previous, None | Some(LineKind::File { .. }));
        if !is_first_hunk {
            let digits = self.digits;
            let mark = format!("{:>digits$}", "┆");
            self.lines.push(span(mark, self.theme.dim).into());
        }
    }

    fn changed(&mut self, line: &DiffLine, sign: char, style: Style) {
        let gutter = self.gutter(line, sign, style);
        let words = wrap::highlight(&line.text, &line.changed_words, style, style.reversed());
        self.lines
            .extend(wrap::after_gutter(gutter, &words, self.columns));
    }

    /// Adds an unchanged line. It wraps if it has syntax colours, and is otherwise cut to one row.
    fn unchanged(&mut self, line: &DiffLine, syntax: Option<&Vec<Span<'static>>>) {
        let mut spans = self.gutter(line, ' ', self.theme.dim);
        if let Some(syntax) = syntax {
            self.lines
                .extend(wrap::after_gutter(spans, syntax, self.columns));
            return;
        }
        let room = self.columns.saturating_sub(self.digits + SIGN_COLUMNS);
        spans.push(span(truncate(&line.text, room), self.theme.dim));
        self.lines.push(spans.into());
    }

    /// A line's number and its sign.
    fn gutter(&self, line: &DiffLine, sign: char, style: Style) -> Vec<Span<'static>> {
        let number = line.number.unwrap_or_default();
        let digits = self.digits;
        vec![
            span(format!("{number:>digits$} "), self.theme.dim),
            span(format!("{sign} "), style.bold()),
        ]
    }

    /// Adds a blank line, except at the very start.
    fn blank_line(&mut self) {
        if !self.lines.is_empty() {
            self.lines.push(Line::default());
        }
    }
}
