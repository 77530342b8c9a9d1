//! Edits to a text, by byte range.

use super::{Span, line_around};

/// Replaces one range of a text.
#[derive(Clone, Debug, serde::Deserialize, PartialEq, serde::Serialize)]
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
        if let Some(at) = text[range.end..].find('\n') {
            return Self::replace(start..range.end + at + 1, "");
        }
        // The last line has no line end, so remove the preceding line end instead.
        Self::replace(start.saturating_sub(1)..text.len(), "")
    }

    /// Adds a line below the line at `offset`, with the same kind of line end.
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
        if text.is_empty() {
            return Self::insert(0, block);
        }
        let content_end = text.trim_end_matches(['\n', '\r']).len();
        let gap = match text[content_end..].matches('\n').count() {
            0 => "\n\n",
            1 => "\n",
            _ => "",
        };
        Self::insert(text.len(), format!("{gap}{block}"))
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

    let mut result = String::with_capacity(text.len());
    let mut copied_to = 0;
    for edit in ordered {
        if edit.range.start < copied_to {
            continue;
        }
        result.push_str(&text[copied_to..edit.range.start]);
        result.push_str(&edit.text);
        copied_to = edit.range.end;
    }
    result + &text[copied_to..]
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
}
