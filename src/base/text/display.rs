//! Text on a terminal: how wide it is, and control characters made harmless.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

/// Where Unicode's pictures of the ASCII control characters start: ␀, ␁ and so on.
const FIRST_CONTROL_PICTURE: u32 = 0x2400;
/// A generous upper bound on the bytes that one column of real text takes.
const MAX_BYTES_PER_COLUMN: usize = 32;

/// How many columns the text takes.
pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// Replaces control characters with printable symbols, such as `␛`. The result is one line.
pub fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(controls_terminal) {
        return Cow::Borrowed(text);
    }
    Cow::Owned(text.chars().map(visible_char).collect())
}

fn controls_terminal(c: char) -> bool {
    let sets_text_direction = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    c.is_control() || sets_text_direction
}

fn visible_char(c: char) -> char {
    match c {
        '\t' => ' ',
        '\0'..='\x1f' => {
            let picture = char::from_u32(FIRST_CONTROL_PICTURE + u32::from(c));
            picture.unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        '\x7f' => '␡',
        _ if controls_terminal(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// Like [`visible`] for a line of a file, whose tabs are part of its layout.
pub fn visible_line(line: &str) -> String {
    let line = line.strip_suffix('\r').unwrap_or(line);
    let pieces: Vec<_> = line.split('\t').map(visible).collect();
    pieces.join("\t")
}

/// The text, made visible and cut to `columns` with an ellipsis at the end.
pub fn truncate(text: &str, columns: usize) -> String {
    let end = text.ceil_char_boundary(bytes_to_measure(columns));
    let text = visible(&text[..end]);
    if width(&text) <= columns {
        return text.into_owned();
    }
    if columns == 0 {
        return String::new();
    }

    let kept = bytes_that_fit(text.graphemes(true), columns - 1);
    format!("{}…", &text[..kept])
}

/// Like [`truncate`], but keeps the end, which is the part of a path that matters most.
pub fn truncate_start(text: &str, columns: usize) -> String {
    let start = text.len().saturating_sub(bytes_to_measure(columns));
    let text = visible(&text[text.floor_char_boundary(start)..]);
    if width(&text) <= columns {
        return text.into_owned();
    }
    if columns == 0 {
        return String::new();
    }

    let kept = bytes_that_fit(text.graphemes(true).rev(), columns - 1);
    format!("…{}", &text[text.len() - kept..])
}

/// Enough bytes to overflow `columns`, so that a huge line is not measured whole.
fn bytes_to_measure(columns: usize) -> usize {
    columns
        .saturating_add(2)
        .saturating_mul(MAX_BYTES_PER_COLUMN)
}

/// The length in bytes of as many graphemes as fit in `columns`.
fn bytes_that_fit<'a>(graphemes: impl Iterator<Item = &'a str>, columns: usize) -> usize {
    let mut used_columns = 0;
    let mut bytes = 0;
    for grapheme in graphemes {
        used_columns += width(grapheme);
        if used_columns > columns {
            break;
        }
        bytes += grapheme.len();
    }
    bytes
}

/// Truncates the text, or pads it with spaces, to exactly `columns` wide.
pub fn pad(text: &str, columns: usize) -> String {
    let text = truncate(text, columns);
    let gap = columns.saturating_sub(width(&text));
    text + &" ".repeat(gap)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_sequences_are_shown() {
        assert_eq!(visible("a\x1b[31m\u{9b}\n"), "a␛[31m\u{fffd}␊");
    }

    #[test]
    fn cutting_never_splits_a_wide_character() {
        assert_eq!(pad("潮汐予報", 6), "潮汐… ");
        assert_eq!(truncate("👩‍👩‍👧 family", 4), "👩‍👩‍👧 …");
        assert_eq!(truncate_start("docs/潮汐.md", 7), "…汐.md");
    }
}
