//! A code module's `INDEX.md`: its public API, its dependents, and some of its files.

use super::{Coverage, Dialect, has_heading, is_named};
use crate::base::text::Span;
use crate::classify::headings;
use crate::index::{inventory, read};
use crate::markdown::{Document, Row};

/// Prefixes of the headings that identify this format.
const HEADINGS: [&str; 3] = ["module:", "public api", "dependents"];

pub static MODULE: Dialect = Dialect {
    name: "module",
    coverage: Coverage::KeyFiles,
    recognises: |path, doc| is_named(path, "index.md") && has_heading(doc, &HEADINGS),
    sections: inventory::sections,
};

/// A row of an export table.
pub struct Export {
    pub symbols: Vec<Span>,
    /// The files that the row says hold the symbols.
    pub files: Vec<Span>,
}

/// The rows of the export tables.
pub fn exports(doc: &Document) -> Vec<Export> {
    let mut exports = vec![];
    for table in &doc.tables {
        let headers = read::headers(doc, table);
        let Some(symbols_column) = headings::symbols_column(&headers) else {
            continue;
        };
        let Some(file_column) = headers.iter().position(|header| header == "file") else {
            continue;
        };

        for row in &table.rows {
            let symbols = code_in_cell(doc, row, symbols_column);
            let mut files = code_in_cell(doc, row, file_column);
            files.extend(destinations_in_cell(doc, row, file_column));
            exports.push(Export { symbols, files });
        }
    }
    exports
}

/// The content of each code span in a cell.
fn code_in_cell(doc: &Document, row: &Row, column: usize) -> Vec<Span> {
    let Some(cell) = row.cells.get(column) else {
        return vec![];
    };
    let spans = doc.code_spans_in(cell);
    spans.iter().map(|span| span.inner.clone()).collect()
}

/// The destination of each link in a cell.
fn destinations_in_cell(doc: &Document, row: &Row, column: usize) -> Vec<Span> {
    let Some(cell) = row.cells.get(column) else {
        return vec![];
    };
    let links = doc.links_in(cell);
    links
        .iter()
        .filter_map(|link| link.destination_span.clone())
        .collect()
}
