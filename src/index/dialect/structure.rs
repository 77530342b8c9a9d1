//! `STRUCTURE.md`: lists of links under Folders and Files.

use super::{Coverage, Dialect, is_named};
use crate::index::{Section, read};
use crate::markdown::Document;

pub static STRUCTURE: Dialect = Dialect {
    name: "structure",
    coverage: Coverage::AllButBinaries,
    recognises: |path, doc| is_named(path, "structure.md") && !sections(doc).is_empty(),
    sections,
};

fn sections(doc: &Document) -> Vec<Section> {
    let mut lists = read::lists(doc);
    lists.retain(|list| matches!(list.heading.as_str(), "folders" | "files") && has_links(list));
    lists
}

fn has_links(list: &Section) -> bool {
    let mut names = list.entries.iter().flat_map(|entry| &entry.names);
    names.any(|name| name.style.is_link())
}
