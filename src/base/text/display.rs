//! Text on a terminal: how wide it is, and control characters made harmless.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

pub fn width(text: &str) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.width()
    }
}

/// Replaces whatever a terminal would obey with a sign that shows it. The result is one line.
pub fn visible(text: &str) -> Cow<'_, str> {
    let obeyed =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(obeyed) {
        return Cow::Borrowed(text);
    }
    let sign = |c: char| match c {
        '\t' => ' ',
        '\0'..='\x1f' => char::from_u32(0x2400 + c as u32).unwrap_or('\u{fffd}'),
        '\x7f' => '␡',
        c if obeyed(c) => '\u{fffd}',
        c => c,
    };
    Cow::Owned(text.chars().map(sign).collect())
}

/// Like [`visible`] for a line of a file, whose tabs are part of its layout.
pub fn visible_line(line: &str) -> String {
    line.strip_suffix('\r')
        .unwrap_or(line)
        .split('\t')
        .map(visible)
        .collect::<Vec<_>>()
        .join("\t")
}

/// The text, made visible and cut to `columns` with an ellipsis at the end.
pub fn truncate(text: &str, columns: usize) -> String {
    let text = visible(&text[..text.ceil_char_boundary(most_bytes(columns))]);
    if width(&text) <= columns {
        return text.into_owned();
    }
    let kept: String = fitting(text.graphemes(true), columns).collect();
    if columns == 0 { kept } else { kept + "…" }
}

/// More than any real text needs to overflow a width, so that a huge line is not measured whole.
fn most_bytes(columns: usize) -> usize {
    columns.saturating_add(2).saturating_mul(32)
}

/// Like [`truncate`], but keeps the end, which is the telling part of a path.
pub fn truncate_start(text: &str, columns: usize) -> String {
    let text =
        visible(&text[text.floor_char_boundary(text.len().saturating_sub(most_bytes(columns)))..]);
    if width(&text) <= columns {
        return text.into_owned();
    }
    let kept: usize = fitting(text.graphemes(true).rev(), columns)
        .map(str::len)
        .sum();
    if columns == 0 {
        String::new()
    } else {
        format!("…{}", &text[text.len() - kept..])
    }
}

/// As many graphemes as leave one of `columns` free.
fn fitting<'a>(
    graphemes: impl Iterator<Item = &'a str>,
    columns: usize,
) -> impl Iterator<Item = &'a str> {
    let mut used = 0;
    graphemes.take_while(move |grapheme| {
        used += width(grapheme);
        used < columns
    })
}

/// The text at exactly `columns` wide.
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
