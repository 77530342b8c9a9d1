//! Lines and positions in a text.

use super::Span;

/// Where each line starts, to turn byte offsets into lines and columns.
#[derive(Clone, Debug)]
pub struct LineIndex(Vec<usize>);

impl LineIndex {
    pub fn new(text: &str) -> Self {
        Self(
            std::iter::once(0)
                .chain(text.match_indices('\n').map(|(at, _)| at + 1))
                .collect(),
        )
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.0.partition_point(|&start| start <= offset)
    }

    /// The column of `offset` in characters, counted from 1.
    pub fn column(&self, text: &str, offset: usize) -> usize {
        text.get(self.0[self.line(offset) - 1]..offset)
            .map_or(0, |before| before.chars().count())
            + 1
    }

    /// A line without its ending, counted from 1.
    pub fn get<'a>(&self, text: &'a str, line: usize) -> Option<&'a str> {
        let start = *self.0.get(line.checked_sub(1)?)?;
        (start < text.len()).then(|| &text[line_around(text, start)])
    }
}

/// The line that holds `offset`, without its ending.
pub fn line_around(text: &str, offset: usize) -> Span {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    let end = text[offset..]
        .find('\n')
        .map_or(text.len(), |at| offset + at);
    start..start + text[start..end].trim_end_matches('\r').len()
}

/// The range without the white space at its ends.
pub fn trim_range(text: &str, range: Span) -> Span {
    let slice = &text[range.clone()];
    let start = range.end - slice.trim_start().len();
    start..start + slice.trim().len()
}

/// Where a slice that was cut from `text` lies in it.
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
        assert_eq!((lines.line(7), lines.column(text, 7)), (2, 3));
    }
}
