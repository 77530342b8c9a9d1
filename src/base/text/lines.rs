//! Lines and positions in a text.

use super::Span;

/// Turns byte offsets into lines and columns.
#[derive(Clone, Debug)]
pub struct LineIndex {
    /// Where each line starts.
    starts: Vec<usize>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        Self { starts }
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The column of `offset` in characters, counted from 1.
    pub fn column(&self, text: &str, offset: usize) -> usize {
        let line_start = self.starts[self.line(offset) - 1];
        let before = text.get(line_start..offset).unwrap_or_default();
        before.chars().count() + 1
    }

    /// A line without its ending, counted from 1.
    pub fn get<'a>(&self, text: &'a str, line: usize) -> Option<&'a str> {
        let start = *self.starts.get(line.checked_sub(1)?)?;
        if start >= text.len() {
            return None;
        }
        Some(&text[line_around(text, start)])
    }
}

/// The line that holds `offset`, without its ending.
pub fn line_around(text: &str, offset: usize) -> Span {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let end = text[offset..]
        .find('\n')
        .map_or(text.len(), |at| offset + at);
    let line = text[start..end].trim_end_matches('\r');
    start..start + line.len()
}

/// Where the line below the one that holds `offset` starts, or else the end of the text.
pub fn next_line_start(text: &str, offset: usize) -> usize {
    match text[offset..].find('\n') {
        Some(at) => offset + at + 1,
        None => text.len(),
    }
}

/// The range without the white space at its ends.
pub fn trim_range(text: &str, range: Span) -> Span {
    let slice = &text[range.clone()];
    let start = range.end - slice.trim_start().len();
    start..start + slice.trim().len()
}

/// The byte range of `slice` in `text`. `slice` must be borrowed from `text`.
pub fn span_in(text: &str, slice: &str) -> Span {
    let start = slice.as_ptr().addr() - text.as_ptr().addr();
    start..start + slice.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let text = "a\né潮x";
        let lines = LineIndex::new(text);
        assert_eq!(lines.line(7), 2);
        assert_eq!(lines.column(text, 7), 3);
    }
}
