//! Colours for markdown source, as the editor shows it.

use std::ops::Range;

use ratatui::style::Style;

use crate::base::text::{Span, Text, line_around};
use crate::markdown::Document;
use crate::tui::theme::Theme;

/// The styled byte ranges of some lines, which are counted from 0. No two overlap.
pub fn markup(source: &str, lines: Range<usize>, theme: &Theme) -> Vec<(usize, Span, Style)> {
    let doc = Document::parse(Text::new(source));
    let rows = doc
        .tables
        .iter()
        .flat_map(|table| [&table.header].into_iter().chain(&table.rows));
    let pipes = rows.flat_map(|row| {
        doc.slice(&row.range)
            .match_indices('|')
            .map(|(at, _)| row.range.start + at..row.range.start + at + 1)
    });
    let quiet = doc
        .front_matter
        .iter()
        .chain(&doc.html)
        .chain(doc.tables.iter().map(|table| &table.rule))
        .cloned()
        .chain(pipes);
    let mut parts: Vec<(Span, Style)> = quiet.map(|range| (range, theme.dim)).collect();
    parts.extend(doc.headings.iter().map(|heading| {
        (
            heading.range.clone(),
            if heading.level == 1 {
                theme.title
            } else {
                theme.heading
            },
        )
    }));
    parts.extend(
        doc.items
            .iter()
            .map(|item| (item.range.start..item.content, theme.accent)),
    );
    parts.extend(
        doc.links
            .iter()
            .map(|link| (link.range.clone(), theme.link)),
    );
    parts.extend(
        doc.code_spans
            .iter()
            .map(|code| (code.range.clone(), theme.code)),
    );
    parts.extend(
        doc.code_blocks
            .iter()
            .map(|block| (block.range.clone(), theme.string)),
    );
    parts.sort_by_key(|(range, _)| range.start);

    let (mut coloured, mut reached) = (vec![], 0);
    for (range, style) in parts {
        let mut start = range.start.max(reached);
        while start < range.end {
            let (line, number) = (line_around(source, start), doc.lines.line(start) - 1);
            let end = range.end.min(line.end);
            coloured.extend(
                (lines.contains(&number) && start < end)
                    .then(|| (number, start - line.start..end - line.start, style)),
            );
            start = source[start..]
                .find('\n')
                .map_or(source.len(), |at| start + at + 1);
        }
        reached = reached.max(range.end);
    }
    coloured
}
