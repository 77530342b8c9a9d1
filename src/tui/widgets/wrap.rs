//! Wraps styled text into lines, keeping each piece's style.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{line_breaks, span};
use crate::base::text::{truncate, visible};

/// Text in one style, which a line break may cut in two.
pub trait Piece {
    type Owned;

    fn text(&self) -> &str;

    /// Makes a piece with the same style and the given text.
    fn with_text(&self, text: String) -> Self::Owned;
}

impl Piece for Span<'_> {
    type Owned = Span<'static>;

    fn text(&self) -> &str {
        &self.content
    }

    fn with_text(&self, text: String) -> Span<'static> {
        Span::styled(text, self.style)
    }
}

/// The pieces of each line, when lines break between words.
pub fn prose<P: Piece>(pieces: &[P], columns: usize) -> Vec<Vec<P::Owned>> {
    let joined = Joined::new(pieces);
    joined.cut(line_breaks::at_words(&joined.text, columns))
}

/// The pieces of each line, when lines are filled to the edge.
pub fn code<P: Piece>(pieces: &[P], columns: usize) -> Vec<Vec<P::Owned>> {
    let joined = Joined::new(pieces);
    joined.cut(line_breaks::anywhere(&joined.text, columns))
}

/// The pieces joined into one string, because a word may span several pieces.
struct Joined<'a, P> {
    pieces: &'a [P],
    text: String,
    /// Where each piece ends in the text.
    ends: Vec<usize>,
}

impl<'a, P: Piece> Joined<'a, P> {
    fn new(pieces: &'a [P]) -> Self {
        let mut text = String::new();
        let mut ends = Vec::with_capacity(pieces.len());
        for piece in pieces {
            text.push_str(piece.text());
            ends.push(text.len());
        }
        Self { pieces, text, ends }
    }

    fn cut(&self, lines: Vec<Range<usize>>) -> Vec<Vec<P::Owned>> {
        lines.into_iter().map(|line| self.pieces_in(line)).collect()
    }

    /// The parts of the pieces that lie in a range of the text.
    fn pieces_in(&self, range: Range<usize>) -> Vec<P::Owned> {
        let first = self.ends.partition_point(|end| *end <= range.start);
        let mut parts = vec![];
        let mut from = range.start;
        for (piece, end) in self.pieces[first..].iter().zip(&self.ends[first..]) {
            let to = range.end.min(*end);
            if from < to {
                parts.push(piece.with_text(self.text[from..to].to_owned()));
            }
            if to == range.end {
                break;
            }
            from = to;
        }
        parts
    }
}

/// Spans as lines that break between words.
pub fn spans(spans: &[Span], columns: usize) -> Vec<Line<'static>> {
    prose(spans, columns).into_iter().map(Line::from).collect()
}

/// As much of some spans as fits in `columns`, with an ellipsis if that is not all.
pub fn cut(mut spans: Vec<Span<'static>>, columns: usize) -> Vec<Span<'static>> {
    if spans.iter().map(Span::width).sum::<usize>() <= columns {
        return spans;
    }
    let mut room = columns;
    let mut kept = 0;
    for piece in &mut spans {
        kept += 1;
        if piece.width() >= room {
            piece.content = truncate(&format!("{} ", piece.content), room).into();
            break;
        }
        room -= piece.width();
    }
    spans.truncate(kept);
    spans
}

/// Wraps text after a gutter, such as a line number. Continuation lines are indented to match.
pub fn after_gutter(
    gutter: Vec<Span<'static>>,
    words: &[Span],
    columns: usize,
) -> Vec<Line<'static>> {
    let indent: usize = gutter.iter().map(Span::width).sum();
    let mut lines = spans(words, columns.saturating_sub(indent));
    if let Some((first, others)) = lines.split_first_mut() {
        first.spans.splice(..0, gutter);
        for line in others {
            line.spans.insert(0, Span::raw(" ".repeat(indent)));
        }
    }
    lines
}

/// Wraps a line with a hanging indent as wide as its first span, the label.
/// If the label would take two thirds of the width, the line wraps without an indent.
pub fn hanging(line: &Line<'static>, columns: usize) -> Vec<Line<'static>> {
    if let Some((label, rest)) = line.spans.split_first()
        && !rest.is_empty()
        && label.width() < columns * 2 / 3
    {
        return after_gutter(vec![label.clone()], rest, columns);
    }
    spans(&line.spans, columns)
}

/// Wraps plain text, keeping its line breaks and making control characters visible.
pub fn text(text: &str, style: Style, columns: usize) -> Vec<Line<'static>> {
    text.lines()
        .flat_map(|line| spans(&[Span::styled(visible(line), style)], columns))
        .collect()
}

/// Wraps a program's message into at most `rows` lines, with an ellipsis if it has more.
pub fn message(message: &str, style: Style, columns: usize, rows: usize) -> Vec<Line<'static>> {
    let mut lines = vec![];
    for line in message.lines().filter(|line| !line.trim().is_empty()) {
        lines.extend(text(&line.replace('\t', "  "), style, columns));
    }
    if lines.len() > rows {
        lines.truncate(rows);
        if let Some(last) = lines.last_mut() {
            let cut = format!("{} …", last.to_string().trim_end());
            *last = span(truncate(&cut, columns), style).into();
        }
    }
    lines
}

/// A line with some byte ranges of its text marked. A range that is out of order or out of the text is skipped.
pub fn highlight(
    text: &str,
    ranges: &[Range<usize>],
    plain: Style,
    marked: Style,
) -> Vec<Span<'static>> {
    let mut spans = vec![];
    let mut from = 0;
    for range in ranges {
        if let Some(before) = text.get(from..range.start)
            && let Some(inside) = text.get(range.clone())
        {
            spans.push(span(before, plain));
            spans.push(span(inside, marked));
            from = range.end;
        }
    }
    spans.push(span(&text[from..], plain));
    spans
}
