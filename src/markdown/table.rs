//! Tables, read from the source and written back. Rows are split here, because the parser drops
//! the extra cells of a row that has an unescaped pipe.

use std::borrow::Cow;

use regex::Captures;

use crate::base::text::{Span, line_around, next_line_start, pattern, trim_range};

#[derive(Debug)]
pub struct Table {
    pub header: Row,
    /// The `|---|` line.
    pub rule: Span,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// The line without its ending.
    pub range: Span,
    /// The text between the pipes, padding included. Surplus cells count as part of the last.
    pub cells: Vec<Span>,
}

impl Table {
    /// A table with no rows yet, whose header starts at `start`.
    pub(super) fn starting_at(source: &str, start: usize) -> Self {
        Self {
            header: Row::split(source, start),
            rule: line_around(source, next_line_start(source, start)),
            rows: vec![],
        }
    }

    pub(super) fn add_row(&mut self, source: &str, start: usize) {
        let mut row = Row::split(source, start);
        row.join_surplus_cells(self.header.cells.len());
        self.rows.push(row);
    }

    /// Where its last line ends.
    pub fn end(&self) -> usize {
        self.rows.last().map_or(self.rule.end, |row| row.range.end)
    }

    /// Adds the rows that follow the table before `limit`, past blank lines and comments.
    fn add_rows_below(&mut self, source: &str, limit: usize) {
        let mut start = self.end().min(limit);
        for line in source[start..limit].split_inclusive('\n') {
            let text = line.trim();
            let is_row = text.len() > 1 && text.starts_with('|') && text.ends_with('|');
            let is_comment = text.starts_with("<!--") && text.ends_with("-->");
            if is_row {
                self.add_row(source, start);
            } else if !text.is_empty() && !is_comment {
                break;
            }
            start += line.len();
        }
    }
}

/// Adds the rows that a blank line or a comment has cut off from their table. A renderer ends the
/// table there, but the author meant them as part of it.
pub(super) fn add_stray_rows(tables: &mut [Table], source: &str) {
    // From the last table up, so that each stops where the next one starts.
    let mut limit = source.len();
    for table in tables.iter_mut().rev() {
        table.add_rows_below(source, limit);
        limit = table.header.range.start;
    }
}

impl Row {
    /// Cuts the rest of the line from `start` into cells.
    pub fn split(source: &str, start: usize) -> Self {
        let range = line_around(source, start);
        let content = trim_range(source, start.min(range.end)..range.end);

        let mut cells = vec![];
        let mut cell_start = content.start;
        for (at, _) in source[content.clone()].match_indices('|') {
            let pipe = content.start + at;
            let is_escaped = source[..pipe].ends_with('\\');
            if is_escaped {
                continue;
            }
            // A pipe that opens the row has no cell before it.
            if pipe > content.start {
                cells.push(cell_start..pipe);
            }
            cell_start = pipe + 1;
        }
        if cell_start < content.end {
            cells.push(cell_start..content.end);
        }
        Self { range, cells }
    }

    /// Makes the cells beyond `columns` part of the last one.
    pub fn join_surplus_cells(&mut self, columns: usize) {
        let count = self.cells.len();
        if columns > 0 && count > columns {
            self.cells[columns - 1].end = self.cells[count - 1].end;
            self.cells.truncate(columns);
        }
    }

    /// A cell without its padding.
    pub fn cell(&self, source: &str, column: usize) -> Option<Span> {
        let padded = self.cells.get(column)?;
        Some(trim_range(source, padded.clone()))
    }
}

/// `| a | b |`, from cells that are already escaped.
pub fn table_row<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    let mut row = String::from("|");
    for cell in cells {
        if !cell.is_empty() {
            row.push(' ');
            row.push_str(cell);
        }
        row.push_str(" |");
    }
    row
}

/// A table's header and its rule, without a final line end.
pub fn table_head(headers: &[&str]) -> String {
    let header = table_row(headers.iter().copied());
    let rule = table_row(headers.iter().map(|_| "---"));
    format!("{header}\n{rule}")
}

/// Turns the tabs in each table's `|---|` line into spaces, because GitHub accepts tabs and the
/// parser does not. Every offset stays as it is.
pub fn without_tabs_in_table_rules(source: &str) -> Cow<'_, str> {
    let may_have_tabs = source.contains("-\t") || source.contains("|\t") || source.contains(":\t|");
    if !may_have_tabs {
        return source.into();
    }
    // A line of only pipes, colons, hyphens and blanks, with at least one tab.
    let rule_with_tabs = pattern!(r"(?mR)^ {0,3}[|:-][|: -]*\t[|:\t -]*$");
    rule_with_tabs.replace_all(source, |rule: &Captures| rule[0].replace('\t', " "))
}
