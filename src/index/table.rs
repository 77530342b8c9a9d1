//! Table rows and cells, spaced like their neighbours.

use crate::base::text::{Span, width};
use crate::markdown::{Document, Row};

/// Whether a table's pipes line up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Aligned,
    Ragged,
}

impl Layout {
    /// Judged by whether a cell is as wide as the header above it.
    pub fn of_cell(cell: &str, header: &str) -> Self {
        if width(cell) == width(header) {
            Self::Aligned
        } else {
            Self::Ragged
        }
    }

    /// Judged by whether every cell is as wide as the header above it.
    fn of_row(doc: &Document, row: &Row, header: &Row) -> Self {
        let cell_width = |cell: &Span| width(doc.slice(cell));
        let widths = row.cells.iter().map(cell_width);
        if widths.eq(header.cells.iter().map(cell_width)) {
            Self::Aligned
        } else {
            Self::Ragged
        }
    }
}

impl Row {
    /// Formats a new row for the table whose header is `self`. It copies the spacing of `model`,
    /// and is aligned with the header if `model` is.
    pub fn line_like(&self, doc: &Document, model: Option<&Row>, contents: Vec<String>) -> String {
        let complete = model.filter(|model| model.cells.len() == self.cells.len());
        let layout = match complete {
            Some(model) => Layout::of_row(doc, model, self),
            None => Layout::Ragged,
        };
        let model = complete.unwrap_or(self);
        if model.cells.is_empty() {
            return String::new();
        }

        let mut cells = vec![];
        for (column, content) in contents.iter().enumerate() {
            let model_cell = doc.slice(&model.cells[column]);
            let header = doc.slice(&self.cells[column]);
            cells.push(cell_like(content, model_cell, header, layout));
        }

        let first = &model.cells[0];
        let last = &model.cells[model.cells.len() - 1];
        let opening = &doc.source()[model.range.start..first.start];
        let closing = doc.source()[last.end..model.range.end].trim_end();
        format!("{opening}{}{closing}", cells.join("|"))
    }
}

/// A cell with the margins of `model`, and in an aligned table its width too. A blank model shows
/// no margins, so the column's `header` stands in for it.
pub(super) fn cell_like(content: &str, model: &str, header: &str, layout: Layout) -> String {
    let model = if model.trim().is_empty() {
        header
    } else {
        model
    };

    let mut cell = String::new();
    if model.starts_with(' ') {
        cell.push(' ');
    }
    cell.push_str(content);
    if model.ends_with(' ') && !content.is_empty() {
        cell.push(' ');
    }

    if layout == Layout::Aligned {
        let padding = width(model).saturating_sub(width(&cell));
        cell.push_str(&" ".repeat(padding));
    }
    cell
}
