//! `INDEX.md` of the context layer: a table of ID, Filename and Description.

use super::{Coverage, Dialect, is_named};
use crate::classify::headings;
use crate::index::names::PlainCell;
use crate::index::{Certainty, Columns, Section, read};
use crate::markdown::Document;

pub static NUMBERED: Dialect = Dialect {
    name: "numbered",
    coverage: Coverage::Everything,
    recognises: |path, doc| is_named(path, "index.md") && tables(doc).next().is_some(),
    sections,
};

fn sections(doc: &Document) -> Vec<Section> {
    tables(doc)
        .map(|columns| read::table(doc, columns, Certainty::Stated, PlainCell::OneName))
        .collect()
}

fn tables(doc: &Document) -> impl Iterator<Item = Columns> {
    read::all_columns(doc).filter(|columns| is_numbered(doc, columns))
}

fn is_numbered(doc: &Document, columns: &Columns) -> bool {
    let Some((id, file)) = columns.id.zip(columns.file) else {
        return false;
    };
    let headers = columns.headers(doc);
    headings::is_numbered_index(&headers[id], &headers[file])
}
