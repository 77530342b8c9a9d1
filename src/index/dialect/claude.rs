//! `CLAUDE.md` as a pure index: tables of File or Directory, What, and When to read.

use super::{Coverage, Dialect, is_named};
use crate::index::{Columns, inventory, read};
use crate::markdown::Document;

pub static CLAUDE: Dialect = Dialect {
    name: "claude",
    coverage: Coverage::Everything,
    recognises,
    sections: inventory::sections,
};

fn recognises(path: &str, doc: &Document) -> bool {
    is_named(path, "claude.md") && read::all_columns(doc).any(|columns| is_index_table(&columns))
}

fn is_index_table(columns: &Columns) -> bool {
    columns.file == Some(0) && columns.description.is_some() && columns.trigger.is_some()
}
