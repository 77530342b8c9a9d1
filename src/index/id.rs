//! The numbers that order a folder's items.

use std::cmp::Ordering;
use std::ops::Range;
use std::{fmt, mem};

/// Longer runs of digits are timestamps or ticket numbers.
const MAX_DIGITS: usize = 6;
/// An ID of four digits in this range is taken for a year.
const YEARS: Range<u32> = 1900..2100;
/// In a folder with at least this many items, a number such as 2026 is an ID and not a year.
const MIN_ITEMS_FOR_YEAR_LIKE_IDS: usize = 500;

/// `1`, `01` and `001` are one ID, written at three widths.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Id {
    pub number: u32,
    /// How many digits it is written with.
    pub width: usize,
}

/// A name without the number that it opens with.
pub fn unnumbered(name: &str) -> &str {
    // The folder's size is unknown, so a number such as 2026 counts as a year.
    let items_in_folder = 0;
    match Id::of_name(name, items_in_folder) {
        Some(id) => &name[id.width..],
        None => name,
    }
}

impl Id {
    pub const FIRST: Self = Self {
        number: 1,
        width: 2,
    };

    pub fn parse(digits: &str) -> Option<Self> {
        if digits.len() > MAX_DIGITS || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        Some(Self {
            number: digits.parse().ok()?,
            width: digits.len(),
        })
    }

    /// The ID that a name starts with. `3d-model`, `404.html` and `2026-03-02-kickoff` have none.
    /// `items_in_folder` decides whether a number such as 2026 is a year.
    pub fn of_name(name: &str, items_in_folder: usize) -> Option<Self> {
        let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
        let id = Self::parse(&name[..name.len() - rest.len()])?;

        let is_year = id.width == 4 && YEARS.contains(&id.number);
        if is_year && items_in_folder < MIN_ITEMS_FOR_YEAR_LIKE_IDS {
            return None;
        }

        let has_separator = rest.starts_with(['-', '_', ' ']) || rest.starts_with(". ");
        // As in `04` or `04.md`.
        let is_whole_name = id.width == 2 && (rest.is_empty() || rest.starts_with('.'));
        if !has_separator && !is_whole_name {
            return None;
        }
        Some(id)
    }

    pub fn next(self) -> Self {
        Self {
            number: self.number + 1,
            ..self
        }
    }

    /// Returns this ID and advances `self` to the next.
    pub fn take(&mut self) -> Self {
        mem::replace(self, self.next())
    }

    pub fn padded_like(self, model: Self) -> Self {
        Self {
            width: model.width,
            ..self
        }
    }

    /// The ID after the greatest in `taken`, at the same width, or else [`Id::FIRST`].
    pub fn after(taken: impl IntoIterator<Item = Self>) -> Self {
        taken
            .into_iter()
            .max_by_key(|id| (id.number, id.width))
            .map_or(Self::FIRST, Self::next)
    }
}

impl PartialEq for Id {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Ord for Id {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl PartialOrd for Id {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:0width$}", self.number, width = self.width)
    }
}

/// Whether the text is IDs joined by hyphens, such as `3` or `01-02-03`.
pub fn is_id_path(text: &str) -> bool {
    text.split('-').all(|part| Id::parse(part).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number_of(name: &str) -> Option<u32> {
        Id::of_name(name, 10).map(|id| id.number)
    }

    fn after(taken: &[&str]) -> String {
        let ids = taken.iter().map(|id| Id::parse(id).unwrap());
        Id::after(ids).to_string()
    }

    #[test]
    fn only_a_prefix_that_counts_is_an_id() {
        for (name, number) in [("01-a.md", 1), ("7_b", 7), ("003 c", 3), ("04.md", 4)] {
            assert_eq!(number_of(name), Some(number), "{name}");
        }
        for name in [
            "3d-model.md",
            "404.html",
            "2026-03-02-x.md",
            "20260302-x.md",
            "docs",
        ] {
            assert_eq!(number_of(name), None, "{name}");
        }
        assert_eq!(Id::of_name("2026-note.md", 3000).unwrap().number, 2026);
    }

    #[test]
    fn the_next_id_is_padded_like_its_neighbours() {
        assert_eq!(after(&[]), "01");
        assert_eq!(after(&["1", "2"]), "3");
        assert_eq!(after(&["009", "9"]), "010");
        assert_eq!(after(&["99"]), "100");
    }
}
