//! Colours for markdown source, as the editor shows it.

use std::ops::Range;

use ratatui::style::Style;

use crate::base::text::{Span, Text, line_around};
use crate::markdown::{Document, Row};
use crate::tui::theme::Theme;
use crate::tui::widgets::Colour;

/// The colours of some lines. No two overlap.
pub fn markup(source: &str, lines: Range<usize>, theme: &Theme) -> Vec<Colour> {
    let doc = Document::parse(Text::new(source));
    let mut parts = styled_parts(&doc, theme);
    parts.sort_by_key(|(range, _)| range.start);

    let mut colours = vec![];
    // Where two parts overlap, the one that starts first wins.
    let mut coloured_to = 0;
    for (range, style) in parts {
        let mut start = range.start.max(coloured_to);
        while start < range.end {
            let line = line_around(source, start);
            let number = doc.lines.line(start) - 1;
            let end = range.end.min(line.end);
            if lines.contains(&number) && start < end {
                colours.push(Colour {
                    line: number,
                    range: start - line.start..end - line.start,
                    style,
                });
            }
            start = next_line_start(source, start);
        }
        coloured_to = coloured_to.max(range.end);
    }
    colours
}

/// The parts of a document that have a colour. They may overlap, and may span lines.
fn styled_parts(doc: &Document, theme: &Theme) -> Vec<(Span, Style)> {
    let mut parts = vec![];
    for range in dim_ranges(doc) {
        parts.push((range, theme.dim));
    }
    for heading in &doc.headings {
        let style = if heading.level == 1 {
            theme.title
        } else {
            theme.heading
        };
        parts.push((heading.range.clone(), style));
    }
    for item in &doc.items {
        let bullet = item.range.start..item.content;
        parts.push((bullet, theme.accent));
    }
    for link in &doc.links {
        parts.push((link.range.clone(), theme.link));
    }
    for code in &doc.code_spans {
        parts.push((code.range.clone(), theme.code));
    }
    for block in &doc.code_blocks {
        parts.push((block.range.clone(), theme.string));
    }
    parts
}

/// Front matter, HTML, and the rules and pipes of tables.
fn dim_ranges(doc: &Document) -> Vec<Span> {
    let mut ranges = vec![];
    if let Some(front_matter) = &doc.front_matter {
        ranges.push(front_matter.clone());
    }
    ranges.extend_from_slice(&doc.html);
    for table in &doc.tables {
        ranges.push(table.rule.clone());
        ranges.extend(pipes(doc, &table.header));
        for row in &table.rows {
            ranges.extend(pipes(doc, row));
        }
    }
    ranges
}

fn pipes(doc: &Document, row: &Row) -> impl Iterator<Item = Span> {
    let start = row.range.start;
    doc.slice(&row.range)
        .match_indices('|')
        .map(move |(at, _)| start + at..start + at + 1)
}

/// Where the line after the one that holds `offset` starts, or else the end of the source.
fn next_line_start(source: &str, offset: usize) -> usize {
    match source[offset..].find('\n') {
        Some(at) => offset + at + 1,
        None => source.len(),
    }
}
