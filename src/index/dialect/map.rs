//! The feature map's `STRUCTURE.md`. Its tables are references to code all over the project, so it
//! has no inventory, and its paths are checked as any others.

use super::{Coverage, Dialect, has_heading, is_named};

pub static MAP: Dialect = Dialect {
    name: "map",
    coverage: Coverage::Nothing,
    recognises: |path, doc| {
        is_named(path, "structure.md")
            && (["quick lookup", "feature domains"]
                .iter()
                .any(|title| has_heading(doc, title))
                || crate::index::blocks(doc).next().is_some())
    },
    sections: |_| vec![],
};
