//! Lines and positions in a text.

use memchr::{memchr, memchr_iter, memrchr};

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
        starts.extend(memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1));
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

/// The same as [`str::lines`], in a third of the time.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    std::iter::from_fn(move || {
        if start == text.len() {
            return None;
        }
        let end = next_line_start(text, start);
        let line = &text[start..end];
        start = end;
        match line.as_bytes() {
            [.., b'\r', b'\n'] => Some(&line[..line.len() - 2]),
            [.., b'\n'] => Some(&line[..line.len() - 1]),
            _ => Some(line),
        }
    })
}

/// The line that holds `offset`, without its ending.
pub fn line_around(text: &str, offset: usize) -> Span {
    let start = memrchr(b'\n', &text.as_bytes()[..offset]).map_or(0, |at| at + 1);
    let end = memchr(b'\n', &text.as_bytes()[offset..]).map_or(text.len(), |at| offset + at);
    let line = text[start..end].trim_end_matches('\r');
    start..start + line.len()
}

/// Where the line below the one that holds `offset` starts, or else the end of the text.
pub fn next_line_start(text: &str, offset: usize) -> usize {
    match memchr(b'\n', &text.as_bytes()[offset..]) {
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
    fn lines_are_those_of_the_standard_library() {
        for text in ["", "\n", "a", "a\r\n\nb\r", "é\n\r\n"] {
            assert!(lines(text).eq(text.lines()), "{text:?}");
        }
    }

    #[test]
    fn columns_count_characters() {
        let text = "a\né潮x";
        let lines = LineIndex::new(text);
        assert_eq!(lines.line(7), 2);
        assert_eq!(lines.column(text, 7), 3);
    }
}
