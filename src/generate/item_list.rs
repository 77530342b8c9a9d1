//! The part of a generated index that lists its folder's files, or its subfolders.

use super::descriptions::{describe, is_only_names};
use crate::base::paths;
use crate::base::text::{Edit, capitalised, truncate_words};
use crate::classify::descriptions::{after_article, is_readme};
use crate::classify::{file_names, file_types};
use crate::codebase::Codebase;
use crate::edit::{NewRow, Placer};
use crate::index::{Certainty, Coverage, Section, Style, blocks, dialect, name_markup};
use crate::markdown::{escape, table_head, table_row};
use crate::snapshot::{File, Inventory, Kind, Listed, Snapshot, inventory};

/// If a folder has more key files than this, only its README and entry points are listed.
const MAX_KEY_FILES: usize = 60;
const MAX_SUMMARY_CHARACTERS: usize = 78;

pub struct ItemList {
    pub heading: &'static str,
    pub kind: ItemKind,
    pub coverage: Coverage,
    /// The table's headers. If empty, the items are written as a bullet list.
    pub columns: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq)]
pub enum ItemKind {
    Files,
    Folders,
}

impl ItemList {
    /// The paths of the items to list for a folder, README first.
    pub fn items(&self, codebase: &Codebase, folder: &str) -> Vec<String> {
        let snapshot = &codebase.snapshot;
        let mut items = inventory::listable(snapshot, folder, self.coverage);
        items.retain(|path| {
            snapshot.tree.kind_of(path).is_some_and(Kind::is_folder) == self.lists_folders()
        });
        if self.coverage == Coverage::KeyFiles && self.kind == ItemKind::Files {
            items.retain(|path| is_key_file(codebase, path));
            if items.len() > MAX_KEY_FILES {
                items.retain(|path| file_names::is_folder_entry_point(path) || is_readme(path));
            }
        }
        items.sort_by_cached_key(|path| (!is_readme(path), path.to_lowercase()));
        items
    }

    /// The items that `file` does not list yet.
    pub fn unlisted(&self, codebase: &Codebase, file: &File) -> Vec<String> {
        let mut items = self.items(codebase, file.folder());
        let bases = &Inventory::of(&codebase.snapshot, file).bases;
        let lists_own_folder = bases.iter().flatten().any(|base| base == file.folder());
        if lists_own_folder {
            let unlisted = inventory::unlisted(&codebase.snapshot, file);
            items.retain(|path| unlisted.binary_search(path).is_ok());
        }
        items
    }

    /// Whether a file has a section that such items may be added to.
    pub fn has_section(&self, snapshot: &Snapshot, file: &File) -> bool {
        let Some(index) = &file.index else {
            return false;
        };
        let manual_start = dialect::manual_start(&file.doc);
        let bases = &Inventory::of(snapshot, file).bases;
        index.sections.iter().zip(bases).any(|(section, base)| {
            let lists_own_folder =
                base.as_deref() == Some(file.folder()) && section.claim == Certainty::Stated;
            lists_own_folder && section.start < manual_start && self.is_same_kind(section)
        })
    }

    /// Whether a section lists this kind of item, judging by its entries, or by its heading if it is empty.
    fn is_same_kind(&self, section: &Section) -> bool {
        let names = || section.entries.iter().flat_map(|entry| &entry.names);
        if names().next().is_none() {
            return section.is_for_folders() == self.lists_folders();
        }
        names().any(|name| name.is_folder() == self.lists_folders())
    }

    fn lists_folders(&self) -> bool {
        self.kind == ItemKind::Folders
    }

    /// The edits that add items to the sections that a file has.
    pub fn add_rows(&self, codebase: &Codebase, file: &File, items: &[String]) -> Vec<Edit> {
        let placer = Placer::of(&codebase.snapshot, file);
        let rows = items.iter().map(|path| self.row(codebase, path));
        rows.filter_map(|row| placer.edit_for(&row)).collect()
    }

    /// A new section with these items. Empty when there are none.
    pub fn section(&self, codebase: &Codebase, items: &[String]) -> String {
        if items.is_empty() {
            return String::new();
        }
        let mut lines = vec![];
        if !self.columns.is_empty() {
            lines.push(table_head(self.columns));
        }
        lines.extend(
            items
                .iter()
                .map(|path| self.line(&self.row(codebase, path))),
        );
        format!("## {}\n\n{}\n", self.heading, lines.join("\n"))
    }

    fn row(&self, codebase: &Codebase, path: &str) -> NewRow {
        let mut description = describe(codebase, path);
        if self.columns.is_empty() {
            description = as_summary(&description);
        }
        NewRow {
            path: path.to_owned(),
            is_folder: self.lists_folders(),
            description,
            ..NewRow::default()
        }
    }

    /// A table's row, or a list's item.
    fn line(&self, row: &NewRow) -> String {
        let mut name = paths::name(&row.path).to_owned();
        if row.is_folder {
            name.push('/');
        }
        if self.columns.is_empty() {
            let link = name_markup(&name, Style::Link { code_label: true });
            let dash = if row.description.is_empty() {
                ""
            } else {
                " - "
            };
            return format!("- {link}{dash}{}", escape::inline(&row.description));
        }

        let mut cells = vec![escape::code_cell(&name), escape::cell(&row.description)];
        cells.resize(self.columns.len(), String::new());
        table_row(cells.iter().map(String::as_str))
    }
}

/// Whether a file is worth listing: a source file, or another file that has a description.
fn is_key_file(codebase: &Codebase, path: &str) -> bool {
    if file_names::is_boilerplate(path) {
        return false;
    }
    file_types::is_source(path)
        || paths::has_extension(path, &["sql"])
        || is_readme(path)
        || !describe(codebase, path).is_empty()
}

/// A fragment under 80 characters, with no article in front.
fn as_summary(description: &str) -> String {
    let fragment = after_article(description).map_or(description.to_owned(), capitalised);
    truncate_words(&fragment, MAX_SUMMARY_CHARACTERS)
}

/// The edits that refresh each generated "Defines …" or "Holds …" description.
pub fn refreshed_descriptions(codebase: &Codebase, file: &File) -> Vec<Edit> {
    let manual_start = dialect::manual_start(&file.doc);
    let rows = Inventory::of(&codebase.snapshot, file).listed.iter();
    rows.filter_map(|listed| refreshed_description(codebase, file, listed, manual_start))
        .flatten()
        .collect()
}

/// `manual_start` is the offset of the file's manual part, which is never changed.
fn refreshed_description(
    codebase: &Codebase,
    file: &File,
    listed: &Listed,
    manual_start: usize,
) -> Option<Vec<Edit>> {
    let index = file.index.as_ref()?;
    let section = listed.section(index);
    let entry = listed.entry(index);
    let path = listed.found().first()?;
    let old = entry.description_text(&file.doc);
    if !is_only_names(&old) {
        return None;
    }

    let mut new = describe(codebase, path);
    if index.dialect.is(&dialect::STRUCTURE) {
        new = as_summary(&new);
    }
    let is_in_block = blocks(&file.doc).any(|block| block.lines.contains(&entry.range.start));
    if new == old || entry.range.end > manual_start || is_in_block {
        return None;
    }
    section.describe(&file.doc, entry, &new)
}
