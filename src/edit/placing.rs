//! Which section of an index a new row belongs in: the one that has similar rows.

use std::collections::HashMap;

use super::NewRow;
use crate::base::paths;
use crate::base::text::Edit;
use crate::index::{Certainty, Entry, Id, Index, Inserter, Section, dialect};
use crate::markdown::escape;
use crate::snapshot::{File, Inventory, Snapshot};

/// Chooses where new rows go in one index. Build it once to place many rows.
pub struct Placer<'a> {
    file: &'a File,
    candidates: Vec<Candidate<'a>>,
    /// The last entry in each folder.
    last_entries: HashMap<&'a str, &'a Entry>,
}

/// A section that could take a new row.
struct Candidate<'a> {
    section: &'a Section,
    /// The folder that its names start from.
    base: &'a str,
    inserter: Inserter<'a>,
    has_files: bool,
    has_folders: bool,
    next_id: Id,
    /// How many items it lists in each folder.
    by_folder: HashMap<&'a str, usize>,
    /// How many items it lists with each folder and extension.
    by_extension: HashMap<(&'a str, Option<&'a str>), usize>,
}

/// How well a section suits a row. The fields are compared in order, and more is better.
#[derive(Eq, Ord, PartialEq, PartialOrd)]
struct Fitness {
    has_numbered_siblings: bool,
    /// The section is empty, or already lists items of the row's kind (files or folders).
    lists_same_kind: bool,
    /// The section's heading, columns or format say that it lists the folder's files.
    is_stated: bool,
    heading_names_same_kind: bool,
    /// A heading of one word, such as "Files", is not about one topic.
    has_general_heading: bool,
    similar_rows: usize,
}

/// The edit that lists one row.
pub fn row_for(snapshot: &Snapshot, file: &File, row: &NewRow) -> Option<Edit> {
    Placer::of(snapshot, file).edit_for(row)
}

impl<'a> Placer<'a> {
    pub fn of(snapshot: &Snapshot, file: &'a File) -> Self {
        let mut placer = Self {
            file,
            candidates: vec![],
            last_entries: HashMap::new(),
        };
        let Some(index) = &file.index else {
            return placer;
        };

        let inventory = Inventory::of(snapshot, file);
        let manual_start = dialect::manual_start(&file.doc);
        let mut by_section = vec![];
        for (section, base) in index.sections.iter().zip(&inventory.bases) {
            by_section.push(match base {
                Some(base) if section.start < manual_start => {
                    Some(Candidate::of(file, section, base))
                }
                _ => None,
            });
        }

        for listed in &inventory.listed {
            let Some(path) = listed.path() else {
                continue;
            };
            let entry = listed.entry(index);
            placer.last_entries.insert(paths::parent(path), entry);
            if let Some(candidate) = &mut by_section[listed.section_index] {
                candidate.count(path);
            }
        }
        placer.candidates = by_section.into_iter().flatten().collect();
        placer
    }

    /// The edit that lists a row, or `None` when the index has no place for it.
    pub fn edit_for(&self, row: &NewRow) -> Option<Edit> {
        let index = self.file.index.as_ref()?;
        let best = self
            .candidates
            .iter()
            .filter(|candidate| paths::within(&row.path, candidate.base).is_some())
            .max_by_key(|candidate| candidate.fitness(row, index));
        match best {
            Some(best) => {
                let id = self.id_cell(index, best, row);
                Some(best.inserter.insert(&row.entry(best.base, id)))
            }
            None if index.dialect.is(&dialect::LINKS) => Some(self.first_link(row)),
            None => None,
        }
    }

    /// Starts a list in an index of links that has none.
    fn first_link(&self, row: &NewRow) -> Edit {
        let name = paths::name(&row.path);
        let label = if row.description.is_empty() {
            name
        } else {
            &row.description
        };
        let item = format!(
            "- [{}]({})\n",
            escape::label(label),
            escape::destination(name)
        );
        Edit::append_block(self.file.doc.source(), &item)
    }

    /// The text for the row's ID cell. `None` if the section has no ID column.
    fn id_cell(&self, index: &Index, candidate: &Candidate, row: &NewRow) -> Option<String> {
        let columns = candidate.section.columns.as_ref();
        if columns.is_none_or(|columns| columns.id.is_none()) {
            return None;
        }
        if !index.is_numbered() {
            return Some(candidate.next_id.to_string());
        }
        let id = row.id?;
        let like_siblings = self.id_like_siblings(paths::parent(&row.path), id);
        Some(like_siblings.unwrap_or_else(|| id.to_string()))
    }

    /// Formats an ID like the last sibling's: after `02-007`, the ID 8 is written `02-008`.
    fn id_like_siblings(&self, folder: &str, id: Id) -> Option<String> {
        let doc = &self.file.doc;
        let sibling = self.last_entries.get(folder)?;
        let written = sibling.own_id(doc)?;
        let cell = sibling.id.as_ref()?;
        let before = &doc.source()[cell.start..written.digits.start];
        let after = &doc.source()[written.digits.end..cell.end];
        Some(format!("{before}{}{after}", id.padded_like(written.id)))
    }
}

impl<'a> Candidate<'a> {
    fn of(file: &'a File, section: &'a Section, base: &'a str) -> Self {
        let names = || section.entries.iter().flat_map(|entry| &entry.names);
        let ids = section
            .entries
            .iter()
            .filter_map(|entry| entry.own_id(&file.doc));
        Self {
            section,
            base,
            inserter: Inserter::new(section, &file.doc),
            has_files: names().any(|name| !name.is_folder()),
            has_folders: names().any(|name| name.is_folder()),
            next_id: Id::after(ids.map(|written| written.id)),
            by_folder: HashMap::new(),
            by_extension: HashMap::new(),
        }
    }

    /// Counts an item that the section lists.
    fn count(&mut self, path: &'a str) {
        let folder = paths::parent(path);
        let extension = paths::extension(path);
        *self.by_folder.entry(folder).or_default() += 1;
        *self.by_extension.entry((folder, extension)).or_default() += 1;
    }

    fn fitness(&self, row: &NewRow, index: &Index) -> Fitness {
        let folder = paths::parent(&row.path);
        let extension = paths::extension(&row.path);
        let in_folder = self.by_folder.get(folder).unwrap_or(&0);
        let with_extension = self.by_extension.get(&(folder, extension)).unwrap_or(&0);
        let similar_rows = in_folder + with_extension;
        let lists_same_kind = if row.is_folder {
            self.has_folders || !self.has_files
        } else {
            self.has_files || !self.has_folders
        };
        Fitness {
            has_numbered_siblings: index.is_numbered() && similar_rows > 0,
            lists_same_kind,
            is_stated: self.section.claim == Certainty::Stated,
            heading_names_same_kind: self.section.is_for_folders() == row.is_folder,
            has_general_heading: !self.section.heading.contains(' '),
            similar_rows,
        }
    }
}
