//! The numbers that order a folder's items.

use std::cmp::Ordering;
use std::fmt;

/// Longer runs of digits are timestamps or ticket numbers.
const MAX_DIGITS: usize = 6;
/// Only a folder this large can have counted as far as a year.
const ITEMS_TO_REACH_A_YEAR: usize = 500;

/// `1`, `01` and `001` are one ID, written at three widths.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Id {
    pub number: u32,
    pub width: usize,
}

/// A name without the number that it opens with.
pub fn unnumbered(name: &str) -> &str {
    &name[Id::of_name(name, 0).map_or(0, |id| id.width)..]
}

impl Id {
    pub const FIRST: Self = Self {
        number: 1,
        width: 2,
    };

    pub fn parse(digits: &str) -> Option<Self> {
        let plain = digits.len() <= MAX_DIGITS && digits.bytes().all(|byte| byte.is_ascii_digit());
        Some(Self {
            number: digits.parse().ok().filter(|_| plain)?,
            width: digits.len(),
        })
    }

    /// The ID that a name starts with, in a folder of so many items. `3d-model`, `404.html` and
    /// `2026-03-02-kickoff` start with something else.
    pub fn of_name(name: &str, items_in_folder: usize) -> Option<Self> {
        let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
        let id = Self::parse(&name[..name.len() - rest.len()])?;
        let alone = (rest.is_empty() || rest.starts_with('.')) && id.width == 2;
        let year = id.width == 4
            && (1900..2100).contains(&id.number)
            && items_in_folder < ITEMS_TO_REACH_A_YEAR;
        ((rest.starts_with(['-', '_', ' ']) || rest.starts_with(". ") || alone) && !year)
            .then_some(id)
    }

    pub fn next(self) -> Self {
        Self {
            number: self.number + 1,
            ..self
        }
    }

    /// Gives this ID, and becomes the next.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, self.next())
    }

    pub fn padded_like(self, model: Self) -> Self {
        Self {
            width: model.width,
            ..self
        }
    }

    /// The one after the greatest of these, padded like it.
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
        write!(f, "{:01$}", self.number, self.width)
    }
}

/// `3` or `01-02-03`.
pub fn is_id_path(text: &str) -> bool {
    text.split('-').all(|part| Id::parse(part).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_prefix_that_counts_is_an_id() {
        let id = |name| Id::of_name(name, 10).map(|id| id.number);
        assert_eq!(
            ["01-a.md", "7_b", "003 c", "04.md"].map(id),
            [Some(1), Some(7), Some(3), Some(4)]
        );
        assert_eq!(
            [
                "3d-model.md",
                "404.html",
                "2026-03-02-x.md",
                "20260302-x.md",
                "docs"
            ]
            .map(id),
            [None; 5]
        );
        assert_eq!(Id::of_name("2026-note.md", 3000).unwrap().number, 2026);
    }

    #[test]
    fn the_next_id_is_padded_like_its_neighbours() {
        let after =
            |ids: &[&str]| Id::after(ids.iter().map(|id| Id::parse(id).unwrap())).to_string();
        assert_eq!(
            [
                after(&[]),
                after(&["1", "2"]),
                after(&["009", "9"]),
                after(&["99"])
            ],
            ["01", "3", "010", "100"]
        );
    }
}
