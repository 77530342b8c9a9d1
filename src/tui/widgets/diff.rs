//! A diff as coloured lines, with line numbers and the changed words marked.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{span, wrap};
use crate::change::{DiffLine, LineKind};
use crate::tui::theme::Theme;

pub fn lines(diff: &[DiffLine], theme: &Theme, columns: usize) -> Vec<Line<'static>> {
    coloured_lines(diff, &[], theme, columns)
}

/// `syntax` has the highlighted text of the first lines. The unchanged ones show it; the others show their change.
pub fn coloured_lines(
    diff: &[DiffLine],
    syntax: &[Vec<Span<'static>>],
    theme: &Theme,
    columns: usize,
) -> Vec<Line<'static>> {
    let digits = diff
        .iter()
        .filter_map(|line| line.number)
        .max()
        .unwrap_or_default()
        .to_string()
        .len();
    let (mut lines, mut previous) = (vec![], None);
    for (number, line) in diff.iter().enumerate() {
        let is_first = lines.is_empty();
        match (line.kind, previous.replace(line.kind)) {
            (LineKind::File { created }, _) => {
                lines.extend((!is_first).then(Line::default));
                lines.extend(wrap::spans(
                    &[
                        span(&line.text, Style::new().bold()),
                        span(if created { " (new)" } else { "" }, theme.dim),
                    ],
                    columns,
                ));
            }
            (LineKind::Note, before) => {
                lines.extend((!is_first && before != Some(LineKind::Note)).then(Line::default));
                lines.extend(wrap::text(&line.text, theme.accent, columns));
            }
            (LineKind::Hunk, None | Some(LineKind::File { .. })) => {}
            (LineKind::Hunk, _) => lines.push(span(format!("{:>digits$}", "┆"), theme.dim).into()),
            _ => lines.extend(code_line(line, syntax.get(number), theme, digits, columns)),
        }
    }
    lines
}

fn code_line(
    line: &DiffLine,
    syntax: Option<&Vec<Span<'static>>>,
    theme: &Theme,
    digits: usize,
    columns: usize,
) -> Vec<Line<'static>> {
    let (sign, style) = match line.kind {
        LineKind::Added => ("+", theme.added),
        LineKind::Removed => ("-", theme.removed),
        _ => (" ", theme.dim),
    };
    let gutter = vec![
        span(
            format!("{:>digits$} ", line.number.unwrap_or_default()),
            theme.dim,
        ),
        span(format!("{sign} "), style.bold()),
    ];
    if let Some(syntax) = syntax.filter(|_| line.kind == LineKind::Same) {
        return wrap::after_gutter(gutter, syntax, columns);
    }
    if line.kind == LineKind::Same {
        let text = crate::base::text::truncate(&line.text, columns.saturating_sub(digits + 3));
        return vec![gutter.into_iter().chain([span(text, style)]).collect()];
    }
    wrap::after_gutter(
        gutter,
        &wrap::highlight(&line.text, &line.changed_words, style, style.reversed()),
        columns,
    )
}
