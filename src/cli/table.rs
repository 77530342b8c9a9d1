//! Rows of text, printed in aligned columns.

use anstyle::Style;

use super::output::print;
use crate::base::text::{pad, visible, width};

const COLUMN_GAP: &str = "  ";

pub struct Cell {
    style: Style,
    text: String,
}

pub type Row = Vec<Cell>;

pub fn cell(style: Style, text: impl Into<String>) -> Cell {
    Cell {
        style,
        text: text.into(),
    }
}

/// Prints the rows, leaving out empty columns. Every row must have the same number of cells.
pub fn print_table(rows: impl IntoIterator<Item = Row>) {
    let rows: Vec<Row> = rows.into_iter().collect();
    let columns = rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> = (0..columns)
        .map(|column| column_width(&rows, column))
        .collect();

    let table: String = rows.iter().map(|row| line(row, &widths)).collect();
    print(&table);
}

fn column_width(rows: &[Row], column: usize) -> usize {
    let widths = rows.iter().map(|row| width(&visible(&row[column].text)));
    widths.max().unwrap_or_default()
}

/// Formats one row. The last non-empty cell is not padded, to avoid trailing spaces.
fn line(row: &[Cell], widths: &[usize]) -> String {
    let last = row
        .iter()
        .rposition(|cell| !cell.text.is_empty())
        .unwrap_or_default();

    let mut line = String::new();
    for (column, Cell { style, text }) in row.iter().enumerate().take(last + 1) {
        if widths[column] == 0 {
            continue;
        }
        let text = if column == last {
            visible(text).into_owned()
        } else {
            pad(text, widths[column]) + COLUMN_GAP
        };
        line += &format!("{style}{text}{style:#}");
    }
    line + "\n"
}
