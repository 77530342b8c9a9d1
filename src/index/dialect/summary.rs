//! A generated `index.md` whose table of contents lists every file below its folder.

use super::{Coverage, Dialect, is_named};
use crate::index::{Claim, read};

pub static SUMMARY: Dialect = Dialect {
    name: "summary",
    coverage: Coverage::EveryFileBelow,
    recognises: |path, doc| {
        let head = || doc.source()[..doc.source().floor_char_boundary(1000)].to_lowercase();
        let notices = ["auto-generated content index", "auto-generated code index"];
        is_named(path, "index.md") && notices.iter().any(|notice| head().contains(notice))
    },
    sections: |doc| {
        let tables = (0..doc.tables.len()).map(|table| read::columns(doc, table));
        tables
            .filter(|columns| columns.file.is_some())
            .map(|columns| read::table(doc, columns, Claim::Stated, true))
            .collect()
    },
};
