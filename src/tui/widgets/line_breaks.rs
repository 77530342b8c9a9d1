//! Where plain text breaks into lines of a given width, as byte ranges.

use unicode_linebreak::{BreakOpportunity, linebreaks};
use unicode_segmentation::UnicodeSegmentation;

use crate::base::text::{Span, width};

/// Breaks where Unicode's rules allow it. A word wider than a line is split.
pub fn at_words(text: &str, columns: usize) -> Vec<Span> {
    if text.len() <= columns && !text.contains('\n') {
        let whole = 0..text.len();
        return vec![whole];
    }
    let mut filler = LineFiller {
        text,
        columns,
        lines: vec![],
        line: 0..0,
        used: 0,
    };
    for (word_end, opportunity) in linebreaks(text) {
        filler.add_word(word_end);
        if opportunity == BreakOpportunity::Mandatory {
            filler.end_line();
        }
    }
    filler.lines
}

/// Fills one line after another with words.
struct LineFiller<'a> {
    text: &'a str,
    columns: usize,
    lines: Vec<Span>,
    /// The line that is being filled.
    line: Span,
    /// Its width so far.
    used: usize,
}

impl LineFiller<'_> {
    /// Adds the text up to `end`: a word and the spaces after it, which need not fit.
    fn add_word(&mut self, end: usize) {
        let word = self.trimmed(self.line.end..end);
        let word_width = width(&self.text[word.clone()]);
        if self.used + word_width > self.columns && !self.line.is_empty() {
            self.end_line();
        }
        if word_width > self.columns {
            self.split_word(word);
        }
        self.used += width(&self.text[self.line.end..end]);
        self.line.end = end;
    }

    /// Makes whole lines of a long word, and starts the next line where its last piece does.
    fn split_word(&mut self, word: Span) {
        let mut pieces = anywhere(&self.text[word.clone()], self.columns);
        let last_start = word.start + pieces.pop().map_or(0, |last| last.start);
        for piece in pieces {
            self.lines
                .push(word.start + piece.start..word.start + piece.end);
        }
        self.line = last_start..last_start;
    }

    fn end_line(&mut self) {
        self.lines.push(self.trimmed(self.line.clone()));
        self.line.start = self.line.end;
        self.used = 0;
    }

    /// The range without its trailing spaces and line breaks.
    fn trimmed(&self, range: Span) -> Span {
        let kept = self.text[range.clone()].trim_end_matches([' ', '\n']);
        range.start..range.start + kept.len()
    }
}

/// Fills each line to the edge, as suits code.
pub fn anywhere(text: &str, columns: usize) -> Vec<Span> {
    let mut lines = vec![];
    let mut start = 0;
    // A character's width never exceeds its length in bytes, so short text need not be measured.
    if text.len() > columns {
        let mut used = 0;
        for (at, grapheme) in text.grapheme_indices(true) {
            let grapheme_width = width(grapheme);
            if used + grapheme_width > columns && at > start {
                lines.push(start..at);
                start = at;
                used = 0;
            }
            used += grapheme_width;
        }
    }
    lines.push(start..text.len());
    lines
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
