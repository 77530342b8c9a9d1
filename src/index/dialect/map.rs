//! The feature map's `STRUCTURE.md`. Its tables are references to code all over the project, so it
//! has no inventory, and its paths are checked like those of any document.

use super::{Coverage, Dialect, has_heading, is_named};
use crate::index::blocks;
use crate::markdown::Document;

/// Prefixes of the headings that identify this format.
const HEADINGS: [&str; 2] = ["quick lookup", "feature domains"];

pub static MAP: Dialect = Dialect {
    name: "map",
    coverage: Coverage::Nothing,
    recognises,
    sections: |_| vec![],
};

fn recognises(path: &str, doc: &Document) -> bool {
    if !is_named(path, "structure.md") {
        return false;
    }
    has_heading(doc, &HEADINGS) || blocks(doc).next().is_some()
}
