//! The `index.md` of design documents or product specifications: links to its markdown siblings.

use super::records::Field;
use super::{Coverage, Dialect, is_named};
use crate::base::paths;
use crate::index::{Claim, Columns, Section, Style, read};
use crate::markdown::Document;

pub static LINKS: Dialect = Dialect {
    name: "links",
    coverage: Coverage::MarkdownFiles,
    recognises: |path, _| {
        is_named(path, "index.md")
            && ["design-docs", "product-specs"]
                .iter()
                .any(|name| is_named(paths::parent(path), name))
    },
    sections,
};

/// The lists and tables whose entries mostly link into the folder.
fn sections(doc: &Document) -> Vec<Section> {
    let tables = doc.tables.iter().enumerate().filter_map(|(number, table)| {
        let has_links = |column: &usize| {
            table
                .rows
                .iter()
                .filter_map(|row| row.cells.get(*column))
                .any(|cell| !doc.links_in(cell).is_empty())
        };
        let columns = read::columns(doc, number);
        let file = (0..table.header.cells.len())
            .find(has_links)
            .or(columns.file.filter(|_| table.rows.is_empty()))?;
        let description = columns.description.filter(|column| {
            *column != file && Field::named(&read::headers(doc, table)[*column]) == Field::Other
        });
        Some(read::table(
            doc,
            Columns {
                file: Some(file),
                id: None,
                description,
                ..columns
            },
            Claim::Stated,
            false,
        ))
    });
    let mut sections: Vec<Section> = tables.chain(read::all_lists(doc)).collect();
    for entry in sections.iter_mut().flat_map(|section| &mut section.entries) {
        entry.names.retain(|name| {
            matches!(name.style, Style::Link { .. }) && !name.path.starts_with("../")
        });
    }
    sections.retain(|section| {
        section
            .entries
            .iter()
            .filter(|entry| !entry.names.is_empty())
            .count()
            * 2
            >= section.entries.len()
    });
    sections
        .iter_mut()
        .for_each(|section| section.first_style = Style::Link { code_label: false });
    sections.sort_by_key(|section| section.start);
    sections
}
