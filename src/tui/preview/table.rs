//! Fits a markdown table to a width, wrapping text inside its cells.

use pulldown_cmark::Alignment;

use super::row::{Row, Run, runs_width};
use crate::tui::theme::Theme;
use crate::tui::widgets::wrap;

const SEPARATOR: &str = " │ ";
const SEPARATOR_COLUMNS: usize = 3;
/// If a column would be narrower than this, each row's cells are stacked instead.
const MIN_COLUMN_WIDTH: usize = 7;

type Cell = Vec<Run>;
/// A cell's lines.
type WrappedCell = Vec<Vec<Run>>;

pub struct Table {
    /// One for each column.
    alignments: Vec<Alignment>,
    /// The header first, if there is one.
    rows: Vec<TableRow>,
    has_header: bool,
}

struct TableRow {
    source_line: usize,
    cells: Vec<Cell>,
}

impl TableRow {
    fn wrap(&self, widths: &[usize]) -> Vec<WrappedCell> {
        self.cells
            .iter()
            .zip(widths)
            .map(|(cell, width)| wrap::prose(cell, *width))
            .collect()
    }
}

impl Table {
    /// A table of HTML has no alignments, and a header only if its first row says so.
    pub fn new(alignments: Vec<Alignment>) -> Self {
        Self {
            has_header: !alignments.is_empty(),
            alignments,
            rows: vec![],
        }
    }

    pub fn start_row(&mut self, source_line: usize) {
        self.rows.push(TableRow {
            source_line,
            cells: vec![],
        });
    }

    pub fn note_header_cell(&mut self) {
        self.has_header |= self.rows.len() == 1;
    }

    pub fn add_cell(&mut self, mut cell: Cell) {
        if self.has_header && self.rows.len() == 1 {
            for run in &mut cell {
                run.look.style = run.look.style.bold();
            }
        }
        if self.rows.is_empty() {
            self.start_row(0);
        }
        if let Some(row) = self.rows.last_mut() {
            row.cells.push(cell);
        }
    }

    pub fn lay_out(mut self, columns: usize, theme: &Theme) -> Vec<Row> {
        let is_blank = |row: &TableRow| row.cells.iter().all(Vec::is_empty);
        if self.rows.first().is_some_and(is_blank) {
            self.rows.remove(0);
            self.has_header = false;
        }
        let count = self
            .rows
            .iter()
            .map(|row| row.cells.len())
            .max()
            .unwrap_or_default();
        self.alignments.resize(count, Alignment::None);
        for row in &mut self.rows {
            row.cells.resize(count, vec![]);
        }
        match self.column_widths(columns) {
            Some(widths) => self.grid(&widths, theme),
            None => self.stacked(columns, theme),
        }
    }

    /// Narrow columns keep their width, and the wide ones share what is left. `None` when they do not fit.
    fn column_widths(&self, columns: usize) -> Option<Vec<usize>> {
        let count = self.alignments.len();
        let mut widths: Vec<usize> = (0..count)
            .map(|column| self.unwrapped_width(column))
            .collect();
        let mut room = columns.checked_sub(SEPARATOR_COLUMNS * count.saturating_sub(1))?;

        let mut narrowest_first: Vec<usize> = (0..count).collect();
        narrowest_first.sort_by_key(|column| widths[*column]);
        for (columns_done, column) in narrowest_first.into_iter().enumerate() {
            let share = room / (count - columns_done);
            if share < widths[column].min(MIN_COLUMN_WIDTH) {
                return None;
            }
            widths[column] = widths[column].min(share);
            room -= widths[column];
        }
        Some(widths)
    }

    /// The width of a column's widest cell, and at least 1.
    fn unwrapped_width(&self, column: usize) -> usize {
        let cells = self.rows.iter().filter_map(|row| row.cells.get(column));
        let lines = cells.flat_map(|cell| cell.split(|run| run.text == "\n"));
        let widest = lines.map(runs_width).max();
        widest.unwrap_or_default().max(1)
    }

    fn grid(&self, widths: &[usize], theme: &Theme) -> Vec<Row> {
        let wrapped: Vec<Vec<WrappedCell>> = self.rows.iter().map(|row| row.wrap(widths)).collect();
        // Rows of several lines would run together without a rule between them.
        let mut body_cells = wrapped.iter().skip(self.has_header.into()).flatten();
        let needs_rules = body_cells.any(|cell| cell.len() > 1);

        let mut rows = vec![];
        for (position, cells) in wrapped.iter().enumerate() {
            let source_line = self.rows[position].source_line;
            let is_header = self.has_header && position == 0;
            let follows_body_row = position > self.has_header.into();
            if needs_rules && follows_body_row {
                rows.push(rule_row(grid_rule("┈", widths), source_line, theme));
            }
            let height = cells.iter().map(Vec::len).max().unwrap_or_default();
            for line in 0..height {
                let runs = self.grid_line(cells, line, widths, theme);
                rows.push(Row {
                    continues: line > 0,
                    ..Row::new(runs, source_line)
                });
            }
            if is_header {
                rows.push(rule_row(grid_rule("─", widths), source_line, theme));
            }
        }
        rows
    }

    /// One line of each of a row's cells, side by side.
    fn grid_line(
        &self,
        cells: &[WrappedCell],
        line: usize,
        widths: &[usize],
        theme: &Theme,
    ) -> Vec<Run> {
        let mut runs = vec![];
        for (column, cell) in cells.iter().enumerate() {
            if column > 0 {
                runs.push(Run::new(SEPARATOR, theme.border));
            }
            let content = cell.get(line).map(Vec::as_slice).unwrap_or_default();
            let spare = widths[column].saturating_sub(runs_width(content));
            let before = match self.alignments[column] {
                Alignment::Right => spare,
                Alignment::Center => spare / 2,
                Alignment::Left | Alignment::None => 0,
            };
            pad(&mut runs, before);
            runs.extend_from_slice(content);
            pad(&mut runs, spare - before);
        }
        runs
    }

    /// Each cell on lines of its own, as "Header: text".
    fn stacked(&self, columns: usize, theme: &Theme) -> Vec<Row> {
        let (header, body) = self
            .rows
            .split_at(usize::from(self.has_header && self.rows.len() > 1));
        let mut rows = vec![];
        for (position, row) in body.iter().enumerate() {
            let source_line = row.source_line;
            if position > 0 {
                rows.push(rule_row("┈".repeat(columns), source_line, theme));
            }
            for (column, cell) in row.cells.iter().enumerate() {
                if cell.is_empty() {
                    continue;
                }
                let mut field = header.first().map_or(vec![], |it| it.cells[column].clone());
                if !field.is_empty() {
                    field.push(Run::new(": ", theme.dim));
                }
                field.extend_from_slice(cell);
                for runs in wrap::prose(&field, columns) {
                    rows.push(Row::new(runs, source_line));
                }
            }
        }
        rows
    }
}

/// A line across the grid that crosses each separator.
fn grid_rule(stroke: &str, widths: &[usize]) -> String {
    let stretches: Vec<String> = widths.iter().map(|width| stroke.repeat(*width)).collect();
    stretches.join(&format!("{stroke}┼{stroke}"))
}

fn rule_row(rule: String, source_line: usize, theme: &Theme) -> Row {
    Row::new(vec![Run::new(rule, theme.border)], source_line)
}

fn pad(runs: &mut Vec<Run>, columns: usize) {
    if columns > 0 {
        runs.push(Run::blank(columns));
    }
}
