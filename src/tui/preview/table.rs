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
    /// The header first.
    rows: Vec<TableRow>,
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
    pub fn new(alignments: Vec<Alignment>) -> Self {
        Self {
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

    pub fn add_cell(&mut self, mut cell: Cell) {
        let is_header = self.rows.len() == 1;
        if is_header {
            for run in &mut cell {
                run.look.style = run.look.style.bold();
            }
        }
        if let Some(row) = self.rows.last_mut() {
            row.cells.push(cell);
        }
    }

    pub fn lay_out(&self, columns: usize, theme: &Theme) -> Vec<Row> {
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
        let widest = cells.map(|cell| runs_width(cell)).max();
        widest.unwrap_or_default().max(1)
    }

    fn grid(&self, widths: &[usize], theme: &Theme) -> Vec<Row> {
        let wrapped: Vec<Vec<WrappedCell>> = self.rows.iter().map(|row| row.wrap(widths)).collect();
        // Rows of several lines would run together without a rule between them.
        let mut body_cells = wrapped.iter().skip(1).flatten();
        let needs_rules = body_cells.any(|cell| cell.len() > 1);

        let mut rows = vec![];
        for (position, cells) in wrapped.iter().enumerate() {
            let source_line = self.rows[position].source_line;
            let is_header = position == 0;
            let follows_body_row = position > 1;
            if needs_rules && follows_body_row {
                rows.push(rule_row(grid_rule("┈", widths), source_line, theme));
            }
            let height = cells.iter().map(Vec::len).max().unwrap_or_default();
            for line in 0..height {
                let runs = self.grid_line(cells, line, widths, theme);
                rows.push(Row {
                    runs,
                    source_line,
                    continues: line > 0,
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
        let Some((header, body)) = self.rows.split_first() else {
            return vec![];
        };
        let mut rows = vec![];
        for (position, row) in body.iter().enumerate() {
            let source_line = row.source_line;
            if position > 0 {
                rows.push(rule_row("┈".repeat(columns), source_line, theme));
            }
            for (name, cell) in header.cells.iter().zip(&row.cells) {
                if cell.is_empty() {
                    continue;
                }
                let mut field = name.clone();
                field.push(Run::new(": ", theme.dim));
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
