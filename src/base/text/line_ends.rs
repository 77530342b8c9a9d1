//! Keeping each line's ending through an edit, in a text that has both LF and CRLF.

use std::collections::HashMap;
use std::iter;

use similar::{DiffTag, TextDiff};

/// An edited line is compared with at most this many old ones, so that a large rewrite stays quick.
const MAX_COMPARED: usize = 50;

struct Line<'a> {
    text: &'a str,
    /// Empty for a last line that has none.
    end: &'a str,
}

/// `new`, with the line ends of `old`. A line that is kept, edited or moved has the ending that it
/// had, and an added line has that of the line above.
pub fn keep_line_ends(old: &str, new: String) -> String {
    if !old.contains("\r\n") {
        return new;
    }
    // Where the last line was removed, half of the line end above it may be left.
    let whole = match new.strip_suffix('\r') {
        Some(whole) if !old.ends_with('\r') => whole,
        _ => &new,
    };
    let old_lines = lines(old);
    let new_lines = lines(whole);
    if ends(&old_lines) == ends(&new_lines) {
        return whole.to_owned();
    }

    let mut kept = String::with_capacity(new.len());
    let mut end = old_lines[0].end;
    for (line, origin) in iter::zip(&new_lines, origins(&old_lines, &new_lines)) {
        if let Some(origin) = origin
            && !origin.end.is_empty()
        {
            end = origin.end;
        }
        kept.push_str(line.text);
        if !line.end.is_empty() {
            kept.push_str(end);
        }
    }
    kept
}

fn lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = vec![];
    for (whole, text) in iter::zip(text.split_inclusive('\n'), text.lines()) {
        let end = &whole[text.len()..];
        lines.push(Line { text, end });
    }
    lines
}

fn ends<'a>(lines: &[Line<'a>]) -> Vec<&'a str> {
    lines.iter().map(|line| line.end).collect()
}

fn texts<'a>(lines: &[Line<'a>]) -> Vec<&'a str> {
    lines.iter().map(|line| line.text).collect()
}

/// For each new line, the old line that it comes from.
fn origins<'a>(old: &'a [Line<'a>], new: &[Line]) -> Vec<Option<&'a Line<'a>>> {
    let changes = TextDiff::from_slices(&texts(old), &texts(new))
        .ops()
        .to_vec();
    let mut removed = HashMap::new();
    for change in changes.iter().filter(|op| op.tag() != DiffTag::Equal) {
        removed.extend(old[change.old_range()].iter().map(|line| (line.text, line)));
    }

    let mut origins = vec![];
    for change in &changes {
        let before = &old[change.old_range()];
        let after = &new[change.new_range()];
        if change.tag() == DiffTag::Equal {
            origins.extend(before.iter().map(Some));
            continue;
        }
        for (position, line) in after.iter().enumerate() {
            let origin = if let Some(&moved) = removed.get(line.text) {
                Some(moved)
            } else if before.len() == after.len() {
                before.get(position)
            } else {
                most_alike(before, position, line.text)
            };
            origins.push(origin);
        }
    }
    origins
}

/// The line around `position` that starts and ends most like `text`.
fn most_alike<'a>(lines: &'a [Line<'a>], position: usize, text: &str) -> Option<&'a Line<'a>> {
    let first = position.min(lines.len()).saturating_sub(MAX_COMPARED / 2);
    let near = lines.iter().skip(first).take(MAX_COMPARED);
    near.max_by_key(|line| shared_bytes(line.text, text))
}

/// How many bytes two texts have in common at their starts and at their ends.
fn shared_bytes(a: &str, b: &str) -> usize {
    let is_same = |(a, b): &(u8, u8)| a == b;
    let from_start = iter::zip(a.bytes(), b.bytes()).take_while(is_same);
    let from_end = iter::zip(a.bytes().rev(), b.bytes().rev()).take_while(is_same);
    from_start.count() + from_end.count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_has_the_ending_that_it_had() {
        let old = "one\r\ntwo\nthree\r\nfour";
        for (new, kept) in [
            ("one!\ntwo!\nthree!\nfour", "one!\r\ntwo!\nthree!\r\nfour"),
            ("one\nthree!\nfour", "one\r\nthree!\r\nfour"),
            ("two\nthree\none\nfour", "two\nthree\r\none\r\nfour"),
            ("0\none\ntwo\n+\nfour\n", "0\r\none\r\ntwo\n+\r\nfour\r\n"),
            ("one\r\ntwo\nthree\r", "one\r\ntwo\nthree"),
        ] {
            assert_eq!(keep_line_ends(old, new.into()), kept);
        }
    }
}
