//! Table rows: written, and split from the source, because the parser drops the cells that a bare pipe adds.

use std::borrow::Cow;

use regex::Captures;

use crate::base::text::{Span, line_around, pattern, trim_range};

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
    /// What lies between the pipes, padding included. Surplus cells count as part of the last.
    pub cells: Vec<Span>,
}

impl Table {
    pub(super) fn starting_at(source: &str, start: usize) -> Self {
        let header = Row::split(source, start, usize::MAX);
        let below = source[start..]
            .find('\n')
            .map_or(source.len(), |at| start + at + 1);
        Self {
            header,
            rule: line_around(source, below),
            rows: vec![],
        }
    }

    pub(super) fn add_row(&mut self, source: &str, start: usize) {
        self.rows
            .push(Row::split(source, start, self.header.cells.len()));
    }

    pub fn end(&self) -> usize {
        self.rows.last().map_or(self.rule.end, |row| row.range.end)
    }

    /// A blank line or a comment ends a table for a renderer, but its author meant the rows below it too.
    pub(super) fn adopt_stray_rows(&mut self, source: &str, limit: usize) {
        let mut start = self.end().min(limit);
        for line in source[start..limit].split_inclusive('\n') {
            match line.trim() {
                row if row.len() > 1 && row.starts_with('|') && row.ends_with('|') => {
                    self.add_row(source, start)
                }
                gap if gap.is_empty() || (gap.starts_with("<!--") && gap.ends_with("-->")) => {}
                _ => break,
            }
            start += line.len();
        }
    }
}

impl Row {
    fn split(source: &str, start: usize, columns: usize) -> Self {
        let range = line_around(source, start);
        let content = trim_range(source, start.min(range.end)..range.end);
        let escaped = |at: usize| source[..at].ends_with('\\');
        let pipes = source[content.clone()]
            .match_indices('|')
            .map(|(at, _)| content.start + at);
        let (mut cells, mut from): (Vec<Span>, _) = (vec![], content.start);
        for pipe in pipes.filter(|&at| !escaped(at)) {
            if pipe > content.start {
                cells.push(from..pipe);
            }
            from = pipe + 1;
        }
        if from < content.end {
            cells.push(from..content.end);
        }
        if cells.len() > columns && columns > 0 {
            cells[columns - 1].end = cells[cells.len() - 1].end;
            cells.truncate(columns);
        }
        Self { range, cells }
    }

    /// A cell without its padding.
    pub fn cell(&self, source: &str, column: usize) -> Option<Span> {
        self.cells
            .get(column)
            .map(|cell| trim_range(source, cell.clone()))
    }
}

pub fn table_row<'a>(cells: impl IntoIterator<Item = &'a str>) -> String {
    cells.into_iter().fold("|".to_owned(), |row, cell| {
        if cell.is_empty() {
            row + " |"
        } else {
            format!("{row} {cell} |")
        }
    })
}

/// A table's header and its rule, without a final line end.
pub fn table_head(headers: &[&str]) -> String {
    format!(
        "{}\n{}",
        table_row(headers.iter().copied()),
        table_row(headers.iter().map(|_| "---"))
    )
}

/// GitHub takes tabs in a table's `|---|` line, and the parser does not. Every offset stays as it is.
pub fn with_plain_rules(source: &str) -> Cow<'_, str> {
    if !source.contains("-\t") && !source.contains("|\t") && !source.contains(":\t|") {
        return source.into();
    }
    let rules = pattern!(r"(?mR)^ {0,3}[|:-][|: -]*\t[|:\t -]*$");

    rules.replace_all(source, |rule: &Captures| rule[0].replace('\t', " "))
}
