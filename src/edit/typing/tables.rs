//! Moving between a table's cells, and keeping its columns aligned.

use std::ops::Range;

use super::item::margin;
use super::{Caret, Shift, Typed};
use crate::base::text::{Span, pattern, trim_range, width};
use crate::markdown::Row;

/// Padding a wider table would bury its short rows in spaces.
const MAX_ALIGNED_COLUMNS: usize = 200;
/// The position of the `|---|` line among a table's lines.
const RULE: usize = 1;
const MIN_CELL_COLUMNS: usize = 3;

impl Typed {
    pub(super) fn move_to_cell(&mut self, shift: Shift) -> bool {
        let is_on_one_line = self
            .anchor
            .is_none_or(|anchor| anchor.line == self.caret.line);
        let Some(table) = self.table_at_caret().filter(|_| is_on_one_line) else {
            return false;
        };
        let mut rows: Vec<Vec<String>> = self.lines[table.clone()]
            .iter()
            .map(|it| texts(it))
            .collect();
        let count = rows[0].len();
        // A header alone becomes a table.
        if rows.len() == 1 {
            rows.push(vec![]);
        }

        let here = cells(&self.lines[self.caret.line]);
        let column = here
            .iter()
            .take_while(|cell| cell.end < self.caret.byte)
            .count();
        let position = (self.caret.line - table.start) * count + column.min(count - 1);
        let mut next = match shift {
            Shift::In => position + 1,
            Shift::Out => position.saturating_sub(1),
        };
        if next / count == RULE {
            next = if shift == Shift::In {
                2 * count
            } else {
                count - 1
            };
        }
        rows.resize(rows.len().max(next / count + 1), vec![]);

        let prefix = margin(&self.lines[table.start]).to_owned();
        self.lines.splice(table.clone(), aligned(rows, &prefix));
        self.put_caret_in(table.start + next / count, next % count, count);
        true
    }

    /// Aligns the table, and opens a line below the caret's row.
    pub(super) fn leave_row(&mut self) -> bool {
        let Some(table) = self
            .table_at_caret()
            .filter(|it| it.len() > 1 && self.caret.byte > 0)
        else {
            return false;
        };
        let rows = self.lines[table.clone()]
            .iter()
            .map(|it| texts(it))
            .collect();
        let prefix = margin(&self.lines[table.start]).to_owned();
        self.lines.splice(table.clone(), aligned(rows, &prefix));
        let below = self.caret.line.max(table.start + RULE) + 1;
        self.caret = Caret::new(below, prefix.len());
        self.lines.insert(below, prefix);
        true
    }

    /// The lines of the table. A line that is only a header counts, if it has a pipe at each end.
    fn table_at_caret(&self) -> Option<Range<usize>> {
        let is_row = |text: &&String| text.contains('|');
        let (above, from_here) = self.lines.split_at(self.caret.line);
        let end = self.caret.line + from_here.iter().take_while(is_row).count();
        let start = self.caret.line - above.iter().rev().take_while(is_row).count();
        if end == self.caret.line {
            return None;
        }
        let is_rule = |line: &usize| {
            let text = &self.lines[*line];
            pattern!(r"^\|?(?:\s*:?-+:?\s*\|)*\s*:?-+:?\s*\|?\s*$")
                .is_match(&text[margin(text).len()..])
        };
        let header = match (start + 1..end).find(is_rule) {
            Some(rule) => rule - 1,
            None if end - start == 1
                && pattern!(r"^[ >]*\|.+\|\s*$").is_match(&self.lines[start]) =>
            {
                start
            }
            None => return None,
        };
        let has_cells = !cells(&self.lines[header]).is_empty();
        (header <= self.caret.line && has_cells).then_some(header..end)
    }

    /// After the cell's text, or in an empty one after its first space.
    fn put_caret_in(&mut self, line: usize, column: usize, count: usize) {
        let text = &self.lines[line];
        let mut row = Row::split(text, margin(text).len());
        row.join_surplus_cells(count);
        let cell = row.cells.get(column).cloned().unwrap_or_default();
        let words = trim_range(text, cell.clone());
        let byte = if words.is_empty() {
            cell.start + 1
        } else {
            words.end
        };
        self.caret = Caret::new(line, byte);
        self.anchor = None;
    }
}

fn cells(line: &str) -> Vec<Span> {
    Row::split(line, margin(line).len()).cells
}

fn texts(line: &str) -> Vec<String> {
    cells(line)
        .into_iter()
        .map(|cell| line[cell].to_owned())
        .collect()
}

/// Surplus cells stay as they are written, since their pipe may be part of some code.
fn aligned(mut rows: Vec<Vec<String>>, prefix: &str) -> Vec<String> {
    let count = rows[0].len();
    let mut widths = vec![MIN_CELL_COLUMNS; count];
    for (position, row) in rows.iter_mut().enumerate() {
        if row.len() > count {
            let last = row.split_off(count - 1).join("|");
            row.push(last);
        }
        row.resize(count, String::new());
        for (cell, widest) in row.iter_mut().zip(&mut widths) {
            *cell = cell.trim().to_owned();
            if position != RULE {
                *widest = width(cell).max(*widest);
            }
        }
    }
    if widths.iter().sum::<usize>() > MAX_ALIGNED_COLUMNS {
        widths.fill(MIN_CELL_COLUMNS);
    }

    let mut lines = vec![];
    for (position, row) in rows.iter().enumerate() {
        let mut line = format!("{prefix}|");
        for ((cell, rule), columns) in row.iter().zip(&rows[RULE]).zip(&widths) {
            let cell = match position {
                RULE => widened(rule, *columns),
                _ => padded(cell, rule, *columns),
            };
            line += &format!(" {cell} |");
        }
        lines.push(line);
    }
    lines
}

fn widened(rule: &str, columns: usize) -> String {
    let left = if rule.starts_with(':') { ':' } else { '-' };
    let right = if rule.ends_with(':') { ':' } else { '-' };
    format!("{left}{}{right}", "-".repeat(columns - 2))
}

fn padded(cell: &str, rule: &str, columns: usize) -> String {
    let spare = columns.saturating_sub(width(cell));
    let before = match (rule.starts_with(':'), rule.ends_with(':')) {
        (true, true) => spare / 2,
        (false, true) => spare,
        _ => 0,
    };
    format!("{}{cell}{}", " ".repeat(before), " ".repeat(spare - before))
}
