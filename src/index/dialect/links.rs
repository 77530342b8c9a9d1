//! The `index.md` of design documents or product specifications: links to its markdown siblings.

use super::{Coverage, Dialect, is_named, is_named_one_of};
use crate::base::paths;
use crate::classify::headings::Field;
use crate::index::names::PlainCell;
use crate::index::{Certainty, Columns, Name, Section, Style, read};
use crate::markdown::{Document, Table};

/// The folders that have such an index.
const FOLDERS: [&str; 2] = ["design-docs", "product-specs"];

pub static LINKS: Dialect = Dialect {
    name: "links",
    coverage: Coverage::MarkdownFiles,
    recognises: |path, _| {
        is_named(path, "index.md") && is_named_one_of(paths::parent(path), &FOLDERS)
    },
    sections,
};

/// The lists and tables whose entries mostly link into the folder.
fn sections(doc: &Document) -> Vec<Section> {
    let mut sections: Vec<Section> = read::all_columns(doc)
        .filter_map(|columns| read_table(doc, columns))
        .collect();
    sections.extend(read::lists(doc));

    for section in &mut sections {
        section.default_style = Style::Link { code_label: false };
        section.retain_names(links_into_folder);
    }
    sections.retain(is_at_least_half_named);
    sections.sort_by_key(|section| section.start);
    sections
}

/// The file column is the first one that has links. In an empty table, the headers decide.
fn read_table(doc: &Document, guessed: Columns) -> Option<Section> {
    let table = &doc.tables[guessed.table];
    let file = if table.rows.is_empty() {
        guessed.file?
    } else {
        (0..table.header.cells.len()).find(|&column| has_links(doc, table, column))?
    };

    // A column of dates or statuses is not a description.
    let headers = guessed.headers(doc);
    let description = guessed
        .description
        .filter(|&column| column != file && Field::named(&headers[column]) == Field::Other);

    let columns = Columns {
        file: Some(file),
        id: None,
        description,
        ..guessed
    };
    Some(read::table(
        doc,
        columns,
        Certainty::Stated,
        PlainCell::CommaSeparated,
    ))
}

fn has_links(doc: &Document, table: &Table, column: usize) -> bool {
    table
        .rows
        .iter()
        .filter_map(|row| row.cells.get(column))
        .any(|cell| !doc.links_in(cell).is_empty())
}

fn links_into_folder(name: &Name) -> bool {
    name.style.is_link() && !name.path.starts_with("../")
}

fn is_at_least_half_named(section: &Section) -> bool {
    let named = section.entries.iter().filter(|entry| entry.has_names());
    named.count() * 2 >= section.entries.len()
}
