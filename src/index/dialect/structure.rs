//! `STRUCTURE.md`: lists of links under Folders and Files.

use super::{Coverage, Dialect, is_named};
use crate::index::{Section, Style, read};
use crate::markdown::Document;

pub static STRUCTURE: Dialect = Dialect {
    name: "structure",
    coverage: Coverage::AllButBinaries,
    recognises: |path, doc| is_named(path, "structure.md") && !sections(doc).is_empty(),
    sections,
};

fn sections(doc: &Document) -> Vec<Section> {
    let links = |list: &Section| {
        list.entries
            .iter()
            .flat_map(|entry| &entry.names)
            .any(|name| matches!(name.style, Style::Link { .. }))
    };
    read::all_lists(doc)
        .filter(|list| matches!(&*list.heading, "folders" | "files") && links(list))
        .collect()
}
