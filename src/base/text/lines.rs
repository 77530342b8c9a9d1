//! Positions in a text, and edits by byte range.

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

/// Replaces one range of a text.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub range: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(range: Span, text: impl Into<String>) -> Self {
        Self {
            range,
            text: text.into(),
        }
    }

    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    /// Removes every line that `range` touches.
    pub fn remove_lines(text: &str, range: Span) -> Self {
        let start = line_around(text, range.start).start;
        match text[range.end..].find('\n') {
            Some(at) => Self::replace(start..range.end + at + 1, ""),
            None => Self::replace(start.saturating_sub(1)..text.len(), ""),
        }
    }

    /// Adds a line below the one that holds `offset`, ended like that one.
    pub fn add_line_after(text: &str, offset: usize, line: &str) -> Self {
        let end = line_around(text, offset).end;
        let line_end = if text[end..].starts_with("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        Self::insert(end, format!("{line_end}{line}"))
    }

    /// Adds lines at the end, after one blank line.
    pub fn append_block(text: &str, block: &str) -> Self {
        let breaks = text[text.trim_end_matches(['\n', '\r']).len()..]
            .matches('\n')
            .count();
        Self::insert(
            text.len(),
            "\n".repeat(if text.is_empty() {
                0
            } else {
                2usize.saturating_sub(breaks)
            }) + block,
        )
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.range.start < other.range.end && other.range.start < self.range.end
    }
}

/// Applies edits in any order. Insertions at one place keep their order; an edit that overlaps an
/// earlier one is left out.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let mut ordered: Vec<&Edit> = edits.iter().collect();
    ordered.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let (mut result, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in ordered {
        if edit.range.start >= copied {
            result.push_str(&text[copied..edit.range.start]);
            result.push_str(&edit.text);
            copied = edit.range.end;
        }
    }
    result + &text[copied..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn line_edits_keep_a_missing_final_newline() {
        let text = "a\r\nb\nc";
        assert_eq!(
            apply_edits(text, &[Edit::remove_lines(text, 5..6)]),
            "a\r\nb"
        );
        let added = [
            Edit::add_line_after(text, 5, "d"),
            Edit::add_line_after(text, 0, "x"),
        ];
        assert_eq!(apply_edits(text, &added), "a\r\nx\r\nb\nc\nd");
    }

    #[test]
    fn columns_count_characters() {
        let text = "a\né潮x";
        let lines = LineIndex::new(text);
        assert_eq!((lines.line(7), lines.column(text, 7)), (2, 3));
    }
}
