//! A code module's `INDEX.md`: its public API, its dependents, and some of its files.

use super::{Coverage, Dialect, has_heading, is_named};
use crate::base::text::Span;
use crate::index::read;
use crate::markdown::Document;

pub static MODULE: Dialect = Dialect {
    name: "module",
    coverage: Coverage::KeyFiles,
    recognises: |path, doc| {
        is_named(path, "index.md")
            && ["module:", "public api", "dependents"]
                .iter()
                .any(|title| has_heading(doc, title))
    },
    sections: read::inventories,
};

/// The rows of the export tables: the symbols of each, and the files that it says hold them.
pub fn exports(doc: &Document) -> Vec<(Vec<Span>, Vec<Span>)> {
    let mut rows = vec![];
    for table in &doc.tables {
        let headers = read::headers(doc, table);
        let symbols = headers
            .iter()
            .position(|header| header.starts_with("export") || header.ends_with("symbols"));
        let Some((symbols, file)) = symbols.zip(headers.iter().position(|header| header == "file"))
        else {
            continue;
        };
        for row in &table.rows {
            let code = |column: usize| {
                row.cells
                    .get(column)
                    .map_or(&[][..], |cell| doc.code_spans_in(cell))
                    .iter()
                    .map(|span| span.inner.clone())
            };
            let linked = row
                .cells
                .get(file)
                .into_iter()
                .flat_map(|cell| doc.links_in(cell))
                .filter_map(|link| link.written.clone());
            rows.push((code(symbols).collect(), code(file).chain(linked).collect()));
        }
    }
    rows
}
