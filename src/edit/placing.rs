//! Which section of an index a new row belongs in: the one where its like already are.

use std::collections::HashMap;

use super::NewRow;
use crate::base::paths;
use crate::base::text::Edit;
use crate::index::{Claim, Entry, Id, Inserter, Section, dialect};
use crate::markdown::escape;
use crate::snapshot::Inventory;
use crate::snapshot::{File, Snapshot};

/// An index, read once for any number of new rows.
pub struct Placer<'a> {
    file: &'a File,
    /// The sections that may be added to.
    candidates: Vec<Candidate<'a>>,
    /// The last entry in each folder.
    last_entries: HashMap<&'a str, &'a Entry>,
}

struct Candidate<'a> {
    section: &'a Section,
    /// The folder that its names start from.
    base: &'a str,
    inserter: Inserter<'a>,
    has_files: bool,
    has_folders: bool,
    next_id: Id,
    by_folder: HashMap<&'a str, usize>,
    by_extension: HashMap<(&'a str, Option<&'a str>), usize>,
}

/// The edit that lists one row.
pub fn row_for(snapshot: &Snapshot, file: &File, row: &NewRow) -> Option<Edit> {
    Placer::of(snapshot, file).edit_for(row)
}

impl<'a> Placer<'a> {
    pub fn of(snapshot: &Snapshot, file: &'a File) -> Self {
        let (inventory, manual) = (
            Inventory::of(snapshot, file),
            dialect::manual_start(&file.doc),
        );
        let sections = file.index.iter().flat_map(|index| &index.sections);
        let mut candidates: Vec<_> = sections
            .zip(&inventory.bases)
            .map(|(section, base)| {
                Some(Candidate::of(
                    file,
                    section,
                    base.as_ref().filter(|_| section.start < manual)?,
                ))
            })
            .collect();
        let mut last_entries = HashMap::new();
        for (listed, path) in inventory
            .listed
            .iter()
            .filter_map(|listed| Some((listed, listed.path()?)))
        {
            let folder = paths::parent(path);
            last_entries.extend(
                file.index
                    .iter()
                    .map(|index| (folder, listed.parts(index).1)),
            );
            if let Some(candidate) = &mut candidates[listed.section] {
                *candidate.by_folder.entry(folder).or_default() += 1;
                *candidate
                    .by_extension
                    .entry((folder, paths::extension(path)))
                    .or_default() += 1;
            }
        }
        Self {
            file,
            candidates: candidates.into_iter().flatten().collect(),
            last_entries,
        }
    }

    pub fn edit_for(&self, row: &NewRow) -> Option<Edit> {
        let index = self.file.index.as_ref()?;
        let holders = self
            .candidates
            .iter()
            .filter(|candidate| paths::within(&row.path, candidate.base).is_some());
        let Some(best) =
            holders.max_by_key(|candidate| candidate.fitness(row, index.is_numbered()))
        else {
            return index
                .dialect
                .is(&dialect::LINKS)
                .then(|| self.first_link(row));
        };
        let id = match best.section.columns.as_ref().and_then(|columns| columns.id) {
            Some(_) if index.is_numbered() => {
                row.id.map(|id| self.id_cell(paths::parent(&row.path), id))
            }
            Some(_) => Some(best.next_id.to_string()),
            None => None,
        };
        Some(best.inserter.insert(&row.entry(best.base, id)))
    }

    /// Starts a list in an index of links that has none.
    fn first_link(&self, row: &NewRow) -> Edit {
        let name = paths::name(&row.path);
        let label = escape::label(if row.description.is_empty() {
            name
        } else {
            &row.description
        });
        Edit::append_block(
            self.file.doc.source(),
            &format!("- [{label}]({})\n", escape::destination(name, false)),
        )
    }

    /// An ID written as its siblings' rows write theirs: alone or as a whole ID path, and as wide.
    fn id_cell(&self, folder: &str, id: Id) -> String {
        let (doc, sibling) = (&self.file.doc, self.last_entries.get(folder));
        let Some(((own, digits), cell)) =
            sibling.and_then(|entry| entry.own_id(doc).zip(entry.id.clone()))
        else {
            return id.to_string();
        };
        let source = doc.source();
        format!(
            "{}{}{}",
            &source[cell.start..digits.start],
            id.padded_like(own),
            &source[digits.end..cell.end]
        )
    }
}

impl<'a> Candidate<'a> {
    fn of(file: &'a File, section: &'a Section, base: &'a str) -> Self {
        let names = || section.entries.iter().flat_map(|entry| &entry.names);
        Self {
            section,
            base,
            inserter: Inserter::new(section, &file.doc),
            has_files: names().any(|name| !name.is_folder()),
            has_folders: names().any(|name| name.is_folder()),
            next_id: Id::after(
                section
                    .entries
                    .iter()
                    .filter_map(|entry| Some(entry.own_id(&file.doc)?.0)),
            ),
            by_folder: HashMap::new(),
            by_extension: HashMap::new(),
        }
    }

    fn fitness(&self, row: &NewRow, is_numbered: bool) -> impl Ord + use<> {
        let (section, folder) = (self.section, paths::parent(&row.path));
        let counts = [
            self.by_folder.get(folder),
            self.by_extension
                .get(&(folder, paths::extension(&row.path))),
        ];
        let alike: usize = counts.into_iter().flatten().sum();
        let same_kind = if row.is_folder {
            self.has_folders || !self.has_files
        } else {
            self.has_files || !self.has_folders
        };
        let (headed, general) = (
            section.is_for_folders() == row.is_folder,
            !section.heading.contains(' '),
        );
        (
            is_numbered && alike > 0,
            same_kind,
            section.claim == Claim::Stated,
            headed,
            general,
            alike,
        )
    }
}
