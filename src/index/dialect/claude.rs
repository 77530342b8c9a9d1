//! `CLAUDE.md` as a pure index: tables of File or Directory, What, and When to read.

use super::{Coverage, Dialect, is_named};
use crate::index::read;

pub static CLAUDE: Dialect = Dialect {
    name: "claude",
    coverage: Coverage::Everything,
    recognises: |path, doc| {
        let mut tables = (0..doc.tables.len()).map(|table| read::columns(doc, table));
        is_named(path, "claude.md")
            && tables.any(|columns| {
                columns.file == Some(0)
                    && columns.trigger.is_some()
                    && columns.description.is_some()
            })
    },
    sections: read::inventories,
};
