//! Fits a markdown table to a width, wrapping text inside its cells.

use pulldown_cmark::Alignment;

use super::page::{Look, Row, Runs, runs_width};
use crate::tui::theme::Theme;
use crate::tui::widgets::wrap;

const SEPARATOR: &str = " │ ";
const SEPARATOR_COLUMNS: usize = 3;
/// When a column would have to be narrower, each row is shown as a record instead.
const NARROWEST: usize = 7;

pub struct Table {
    alignments: Vec<Alignment>,
    /// The header first. Each row has its source line.
    rows: Vec<(usize, Vec<Runs>)>,
}

impl Table {
    pub fn new(alignments: Vec<Alignment>) -> Self {
        Self {
            alignments,
            rows: vec![],
        }
    }

    pub fn start_row(&mut self, source_line: usize) {
        self.rows.push((source_line, vec![]));
    }

    pub fn add_cell(&mut self, mut cell: Runs) {
        if self.rows.len() == 1 {
            cell.iter_mut()
                .for_each(|(_, look)| look.style = look.style.bold());
        }
        self.rows
            .last_mut()
            .into_iter()
            .for_each(|(_, cells)| cells.push(std::mem::take(&mut cell)));
    }

    pub fn rows(&self, columns: usize, theme: &Theme) -> Vec<Row> {
        self.widths(columns).map_or_else(
            || self.records(columns, theme),
            |widths| self.grid(&widths, theme),
        )
    }

    /// Narrow columns keep their width, and the wide ones share what is left.
    fn widths(&self, columns: usize) -> Option<Vec<usize>> {
        let widest = |column: usize| {
            self.rows
                .iter()
                .filter_map(|(_, cells)| cells.get(column))
                .map(|cell| runs_width(cell))
                .max()
        };
        let mut widths: Vec<usize> = (0..self.alignments.len())
            .map(|column| widest(column).unwrap_or_default().max(1))
            .collect();
        let mut left = columns.checked_sub(SEPARATOR_COLUMNS * widths.len().saturating_sub(1))?;
        let mut narrowest_first: Vec<usize> = (0..widths.len()).collect();
        narrowest_first.sort_by_key(|column| widths[*column]);
        for (served, column) in narrowest_first.into_iter().enumerate() {
            let share = left / (widths.len() - served);
            if share < widths[column].min(NARROWEST) {
                return None;
            }
            widths[column] = widths[column].min(share);
            left -= widths[column];
        }
        Some(widths)
    }

    fn grid(&self, widths: &[usize], theme: &Theme) -> Vec<Row> {
        let wrap_row = |cells: &[Runs]| {
            cells
                .iter()
                .zip(widths)
                .map(|(cell, width)| wrap::runs(cell, |text| wrap::at_words(text, *width)))
                .collect()
        };
        let wrapped: Vec<Vec<Vec<Runs>>> =
            self.rows.iter().map(|(_, cells)| wrap_row(cells)).collect();
        // Rows of several lines run together without a rule between them.
        let ruled = wrapped.iter().skip(1).flatten().any(|cell| cell.len() > 1);
        let rule = |stroke: &str| {
            widths
                .iter()
                .map(|width| stroke.repeat(*width))
                .collect::<Vec<_>>()
                .join(&format!("{stroke}┼{stroke}"))
        };
        let mut rows = vec![];
        for (number, (cells, &(source_line, _))) in wrapped.iter().zip(&self.rows).enumerate() {
            if number > 1 && ruled {
                rows.push(Row {
                    runs: vec![(rule("┈"), theme.border.into())],
                    source_line,
                });
            }
            for line in 0..cells.iter().map(Vec::len).max().unwrap_or_default() {
                rows.push(Row {
                    runs: self.grid_line(cells, line, widths, theme),
                    source_line,
                });
            }
            if number == 0 {
                rows.push(Row {
                    runs: vec![(rule("─"), theme.border.into())],
                    source_line,
                });
            }
        }
        rows
    }

    fn grid_line(&self, cells: &[Vec<Runs>], line: usize, widths: &[usize], theme: &Theme) -> Runs {
        let mut runs = Runs::new();
        for (column, (cell, width)) in cells.iter().zip(widths).enumerate() {
            let content = cell.get(line).cloned().unwrap_or_default();
            let spare = width.saturating_sub(runs_width(&content));
            let before = match self.alignments[column] {
                Alignment::Right => spare,
                Alignment::Center => spare / 2,
                Alignment::Left | Alignment::None => 0,
            };
            let blank =
                |columns: usize| (columns > 0).then(|| (" ".repeat(columns), Look::default()));
            runs.extend((column > 0).then(|| (SEPARATOR.to_owned(), theme.border.into())));
            runs.extend(
                blank(before)
                    .into_iter()
                    .chain(content)
                    .chain(blank(spare - before)),
            );
        }
        runs
    }

    fn records(&self, columns: usize, theme: &Theme) -> Vec<Row> {
        let Some(((_, header), body)) = self.rows.split_first() else {
            return vec![];
        };
        let mut rows = vec![];
        for (number, &(source_line, ref cells)) in body.iter().enumerate() {
            rows.extend((number > 0).then(|| Row {
                runs: vec![("┈".repeat(columns), theme.border.into())],
                source_line,
            }));
            for (name, cell) in header
                .iter()
                .zip(cells)
                .filter(|(_, cell)| !cell.is_empty())
            {
                let field = [
                    name.clone(),
                    vec![(": ".into(), theme.dim.into())],
                    cell.clone(),
                ]
                .concat();
                rows.extend(
                    wrap::runs(&field, |text| wrap::at_words(text, columns))
                        .into_iter()
                        .map(|runs| Row { runs, source_line }),
                );
            }
        }
        rows
    }
}
