//! Matching the new rows of a block to the old rows that they replace.

use std::collections::HashMap;

use super::Block;
use super::existing::OldRow;

/// Pairs of rows, each row in at most one pair.
pub(super) struct Matching<'a> {
    block: &'a Block,
    old_rows: &'a [OldRow<'a>],
    /// For each new row, the position of the matching old row.
    old_of_new: Vec<Option<usize>>,
    /// For each old row, whether it is matched already.
    is_taken: Vec<bool>,
}

impl<'a> Matching<'a> {
    /// `successor` says where a path that is gone has moved to.
    pub fn new(
        block: &'a Block,
        old_rows: &'a [OldRow<'a>],
        successor: &dyn Fn(&str) -> Option<String>,
    ) -> Self {
        let mut matching = Self {
            block,
            old_rows,
            old_of_new: vec![None; block.rows.len()],
            is_taken: vec![false; old_rows.len()],
        };
        // Each key is tried with the old names as written, and then with moves followed.
        for columns in block.keys {
            matching.pair_by(columns, |name| name);
            matching.pair_by(columns, |name| successor(&name).unwrap_or(name));
        }
        matching
    }

    /// The old row that matches the new row at this position.
    pub fn old_row_of(&self, position: usize) -> Option<&'a OldRow<'a>> {
        let old_position = self.old_of_new[position]?;
        Some(&self.old_rows[old_position])
    }

    /// The old rows that match no new row.
    pub fn left_over(&self) -> impl Iterator<Item = &'a OldRow<'a>> {
        (0..self.old_rows.len())
            .filter(|&position| !self.is_taken[position])
            .map(|position| &self.old_rows[position])
    }

    /// Pairs unmatched rows that have the same names in `columns`. `rename` maps the old names.
    fn pair_by(&mut self, columns: &[usize], rename: impl Fn(String) -> String) {
        // Filled from the last row up, so that `pop` gives the first of several with one key.
        let mut free: HashMap<Vec<String>, Vec<usize>> = HashMap::new();
        for (position, old) in self.old_rows.iter().enumerate().rev() {
            if old.looks_generated() && !self.is_taken[position] {
                let key = key_of(&old.cells, columns)
                    .into_iter()
                    .map(&rename)
                    .collect();
                free.entry(key).or_default().push(position);
            }
        }

        let is_main_key = columns == self.block.keys[0];
        for (row, paired) in self.block.rows.iter().zip(&mut self.old_of_new) {
            if paired.is_some() {
                continue;
            }
            let key = key_of(row, columns);
            // In a fallback key, an empty cell would pair rows that have nothing in common.
            if !is_main_key && key.iter().any(String::is_empty) {
                continue;
            }
            if let Some(position) = free.get_mut(&key).and_then(Vec::pop) {
                *paired = Some(position);
                self.is_taken[position] = true;
            }
        }
    }
}

fn key_of(cells: &[impl AsRef<str>], columns: &[usize]) -> Vec<String> {
    columns
        .iter()
        .map(|&column| name_in(cells[column].as_ref()))
        .collect()
}

/// The name that a cell or an item starts with: `a` for `` `a` ``, `**a**` or `[a](b)`.
pub(super) fn name_in(cell: &str) -> String {
    let name = between(cell, "`", "`")
        .or_else(|| between(cell, "**", "**"))
        .or_else(|| between(cell, "[", "]("))
        .unwrap_or(cell);
    name.replace('\\', "")
}

/// The text between `opening` and `closing`, if `text` starts with `opening`.
fn between<'a>(text: &'a str, opening: &str, closing: &str) -> Option<&'a str> {
    let (inside, _) = text.strip_prefix(opening)?.split_once(closing)?;
    Some(inside)
}
