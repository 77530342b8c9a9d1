//! `INDEX.md` of the context layer: a table of ID, Filename and Description.

use super::{Coverage, Dialect, is_named};
use crate::index::{Claim, Columns, Section, read};
use crate::markdown::Document;

pub static NUMBERED: Dialect = Dialect {
    name: "numbered",
    coverage: Coverage::Everything,
    recognises: |path, doc| is_named(path, "index.md") && tables(doc).next().is_some(),
    sections,
};

fn tables(doc: &Document) -> impl Iterator<Item = Columns> {
    (0..doc.tables.len())
        .map(|table| read::columns(doc, table))
        .filter(|columns| {
            let headers = read::headers(doc, &doc.tables[columns.table]);
            let header =
                |column: Option<usize>| column.map_or("", |column| headers[column].as_str());
            let (id, file) = (header(columns.id), header(columns.file));
            // A table of `ID | Name` or `# | File` is as likely to be about something else.
            (id == "id" && (file.starts_with("file") || matches!(file, "path" | "fichier")))
                || (!id.is_empty() && file == "filename")
        })
}

fn sections(doc: &Document) -> Vec<Section> {
    tables(doc)
        .map(|columns| read::table(doc, columns, Claim::Stated, true))
        .collect()
}
