//! The parts of a line that opens a list's item.

use crate::base::text::pattern;

/// Each place is a byte offset in the line.
#[derive(Clone, Copy)]
pub struct Item {
    /// Where the bullet or the number starts.
    pub marker: usize,
    pub number: Option<u64>,
    /// The bullet, or the `.` or `)` after the number.
    pub sign: char,
    /// After the marker and its spaces. The item's other lines start here.
    pub content: usize,
    /// Where its `[ ]` or `[x]` starts.
    pub box_at: Option<usize>,
    /// After the box, if there is one.
    pub words: usize,
}

impl Item {
    pub fn on(line: &str) -> Option<Self> {
        let marker = margin(line).len();
        let rest = &line[marker..];
        let parts =
            pattern!(r"^(?:[-*+]|([0-9]{1,9})[.)])[ \t]{1,4}(\[[ xX]\](?: |$))?").captures(rest)?;
        if pattern!(r"^(?:(?:\* *){3,}|(?:- *){3,})$").is_match(rest) {
            return None;
        }
        let digits = parts.get(1).map_or("", |found| found.as_str());
        let box_at = parts.get(2).map(|found| marker + found.start());
        let words = marker + parts[0].len();
        Some(Self {
            marker,
            number: digits.parse().ok(),
            sign: rest[digits.len()..].chars().next()?,
            content: box_at.unwrap_or(words),
            box_at,
            words,
        })
    }

    /// Whether both could stand in one list.
    pub fn is_sibling_of(&self, other: &Self) -> bool {
        self.marker == other.marker && self.sign == other.sign
    }
}

/// The indentation and the quote marks that a line starts with.
pub fn margin(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t', '>']).len()]
}

pub fn is_blank(line: &str) -> bool {
    margin(line).len() == line.len()
}
