//! A generated `index.md` whose table of contents lists every file below its folder.

use super::{Coverage, Dialect, is_named};
use crate::index::names::PlainCell;
use crate::index::{Certainty, Section, read};
use crate::markdown::Document;

/// The generator writes one of these notices near the top of the file.
const NOTICES: [&str; 2] = ["auto-generated content index", "auto-generated code index"];
const NOTICE_WITHIN_BYTES: usize = 1000;

pub static SUMMARY: Dialect = Dialect {
    name: "summary",
    coverage: Coverage::EveryFileBelow,
    recognises: |path, doc| is_named(path, "index.md") && has_notice(doc.source()),
    sections,
};

fn has_notice(source: &str) -> bool {
    let top = source[..source.floor_char_boundary(NOTICE_WITHIN_BYTES)].to_lowercase();
    NOTICES.iter().any(|notice| top.contains(notice))
}

fn sections(doc: &Document) -> Vec<Section> {
    read::all_columns(doc)
        .filter(|columns| columns.file.is_some())
        .map(|columns| read::table(doc, columns, Certainty::Stated, PlainCell::OneName))
        .collect()
}
