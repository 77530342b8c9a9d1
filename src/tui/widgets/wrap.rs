//! Breaking styled text into lines, by Unicode's rules for where a line may break.

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_linebreak::{BreakOpportunity, linebreaks};
use unicode_segmentation::UnicodeSegmentation;

use crate::base::text::{self, visible, width};

/// The byte ranges of the lines of a text. A word wider than a line is split.
pub fn at_words(text: &str, columns: usize) -> Vec<text::Span> {
    if text.len() <= columns && !text.contains('\n') {
        return std::iter::once(0..text.len()).collect();
    }
    let (mut lines, mut start, mut end, mut used) = (vec![], 0, 0, 0);
    let trimmed = |start: usize, end: usize| {
        start..start + text[start..end].trim_end_matches([' ', '\n']).len()
    };
    for (next, opportunity) in linebreaks(text) {
        let word = trimmed(end, next);
        let word_width = width(&text[word.clone()]);
        if used + word_width > columns && end > start {
            lines.push(trimmed(start, end));
            (start, used) = (end, 0);
        }
        if word_width > columns {
            let mut pieces = anywhere(&text[word.clone()], columns);
            start = word.start + pieces.pop().map_or(0, |last| last.start);
            lines.extend(
                pieces
                    .into_iter()
                    .map(|piece| word.start + piece.start..word.start + piece.end),
            );
        }
        used += width(&text[start.max(end)..next]);
        end = next;
        if opportunity == BreakOpportunity::Mandatory {
            lines.push(trimmed(start, end));
            (start, used) = (end, 0);
        }
    }
    lines
}

/// The byte ranges of lines that are filled to the edge, as code is.
pub fn anywhere(text: &str, columns: usize) -> Vec<text::Span> {
    let (mut lines, mut start, mut used) = (vec![], 0, 0);
    if text.len() > columns {
        for (at, grapheme) in text.grapheme_indices(true) {
            if used + width(grapheme) > columns && at > start {
                lines.push(start..at);
                (start, used) = (at, 0);
            }
            used += width(grapheme);
        }
    }
    lines.push(start..text.len());
    lines
}

/// Cuts runs of text, each with a look, along the ranges that `split` finds in their whole.
pub fn runs<L: Copy>(
    runs: &[(impl AsRef<str>, L)],
    split: impl FnOnce(&str) -> Vec<text::Span>,
) -> Vec<Vec<(String, L)>> {
    let (mut whole, mut ends) = (String::new(), Vec::with_capacity(runs.len()));
    for (text, _) in runs {
        whole.push_str(text.as_ref());
        ends.push(whole.len());
    }
    let line = |range: text::Span| {
        let (mut pieces, mut from) = (vec![], range.start);
        for run in ends.partition_point(|end| *end <= range.start)..runs.len() {
            let to = ends[run].min(range.end);
            pieces.extend((from < to).then(|| (whole[from..to].to_owned(), runs[run].1)));
            from = to;
            if to == range.end {
                break;
            }
        }
        pieces
    };
    split(&whole).into_iter().map(line).collect()
}

fn lines(spans: &[Span], split: impl FnOnce(&str) -> Vec<text::Span>) -> Vec<Line<'static>> {
    let styled: Vec<_> = spans
        .iter()
        .map(|span| (span.content.as_ref(), span.style))
        .collect();
    runs(&styled, split)
        .into_iter()
        .map(|line| {
            line.into_iter()
                .map(|(text, style)| Span::styled(text, style))
                .collect()
        })
        .collect()
}

pub fn spans(spans: &[Span], columns: usize) -> Vec<Line<'static>> {
    lines(spans, |text| at_words(text, columns))
}

/// Text after a gutter, which the lines that continue it leave blank.
pub fn after_gutter(
    gutter: Vec<Span<'static>>,
    words: &[Span],
    columns: usize,
) -> Vec<Line<'static>> {
    let indent: usize = gutter.iter().map(Span::width).sum();
    indented(gutter, spans(words, columns.saturating_sub(indent)))
}

fn indented(gutter: Vec<Span<'static>>, mut wrapped: Vec<Line<'static>>) -> Vec<Line<'static>> {
    let indent: usize = gutter.iter().map(Span::width).sum();
    let mut gutter = Some(gutter);
    for line in &mut wrapped {
        line.spans.splice(
            ..0,
            gutter
                .take()
                .unwrap_or_else(|| vec![Span::raw(" ".repeat(indent))]),
        );
    }
    wrapped
}

/// A line whose first span is a label, under which nothing wraps.
pub fn hanging(line: &Line<'static>, columns: usize) -> Vec<Line<'static>> {
    match line
        .spans
        .split_first()
        .filter(|(label, rest)| !rest.is_empty() && label.width() < columns * 2 / 3)
    {
        Some((label, rest)) => indented(vec![label.clone()], spans(rest, columns - label.width())),
        None => spans(&line.spans, columns),
    }
}

/// Any text, made safe, keeping its own line breaks.
pub fn text(text: &str, style: Style, columns: usize) -> Vec<Line<'static>> {
    text.lines()
        .flat_map(|line| spans(&[Span::styled(visible(line), style)], columns))
        .collect()
}

/// A line with some byte ranges of its text restyled.
pub fn highlight(
    text: &str,
    ranges: &[text::Span],
    plain: Style,
    marked: Style,
) -> Vec<Span<'static>> {
    let (mut spans, mut from) = (vec![], 0);
    for range in ranges {
        if let Some((before, inside)) = text.get(from..range.start).zip(text.get(range.clone())) {
            spans.extend([super::span(before, plain), super::span(inside, marked)]);
            from = range.end;
        }
    }
    spans.push(super::span(&text[from..], plain));
    spans
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wrapped(text: &str, columns: usize) -> Vec<&str> {
        at_words(text, columns)
            .into_iter()
            .map(|range| &text[range])
            .collect()
    }

    #[test]
    fn lines_break_at_words_and_between_wide_characters() {
        assert_eq!(
            wrapped("one two three\nfour", 8),
            ["one two", "three", "four"]
        );
        assert_eq!(wrapped("潮汐の予報。港", 10), ["潮汐の予", "報。港"]);
        assert_eq!(
            wrapped("a unbreakable b", 5),
            ["a", "unbre", "akabl", "e b"]
        );
        assert_eq!(wrapped("👩‍👩‍👧👩‍👩‍👧👩‍👩‍👧", 4), ["👩‍👩‍👧👩‍👩‍👧", "👩‍👩‍👧"]);
    }
}
