//! An index compared with the tree: where each of its names leads, and what it leaves out.

mod coverage;
mod resolve;

use std::collections::HashSet;

pub use coverage::{listable, unlisted};
use resolve::Resolver;

use super::{File, Snapshot};
use crate::base::paths;
use crate::index::{Certainty, Entry, Index, Name, Section, shorthand};
use crate::markdown::Document;

/// A table that is not marked as a list of files counts as one only if this many names exist.
const MIN_EXISTING_NAMES: usize = 2;

/// Every name in an index, resolved to a path.
#[derive(Debug, Default)]
pub struct Inventory {
    /// For each section, the folder that its names start from. `None` for a section that lists no files.
    pub bases: Vec<Option<String>>,
    pub listed: Vec<Listed>,
    /// The folders in which the index lists something.
    pub folders: HashSet<String>,
}

/// One name of one entry, given by its positions in the index.
#[derive(Debug)]
pub struct Listed {
    pub section_index: usize,
    pub entry_index: usize,
    pub name_index: usize,
    pub target: Target,
}

/// The result of resolving a name.
#[derive(Debug, PartialEq)]
pub enum Target {
    /// The existing paths. A glob or a brace set can have several.
    Found(Vec<String>),
    /// Each `(base folder, resulting path)` that was tried, the likeliest first.
    Missing(Vec<(String, String)>),
    /// The name cannot be checked: it is a placeholder, an ignored file or outside the tree.
    Unchecked,
}

impl Listed {
    pub fn section<'a>(&self, index: &'a Index) -> &'a Section {
        &index.sections[self.section_index]
    }

    pub fn entry<'a>(&self, index: &'a Index) -> &'a Entry {
        &self.section(index).entries[self.entry_index]
    }

    pub fn name<'a>(&self, index: &'a Index) -> &'a Name {
        &self.entry(index).names[self.name_index]
    }

    /// The one path that the name stands for, present or not.
    pub fn path(&self) -> Option<&str> {
        match &self.target {
            Target::Found(found) if found.len() == 1 => Some(&found[0]),
            _ => self.missing(),
        }
    }

    /// The existing paths that the name stands for.
    pub fn found(&self) -> &[String] {
        match &self.target {
            Target::Found(found) => found,
            Target::Missing(_) | Target::Unchecked => &[],
        }
    }

    /// The paths that the endings in a remark may stand for, as in "`tide.ts` (+ `.test.ts`)".
    pub fn siblings_in_remark(&self, index: &Index, doc: &Document) -> Vec<String> {
        let Some(path) = self.path() else {
            return vec![];
        };
        let codes = doc.code_spans_in(&self.entry(index).remark).iter();
        codes
            .map(|code| doc.slice(&code.inner))
            .filter(|word| shorthand::is_ending(word))
            .flat_map(|ending| shorthand::siblings(path, ending))
            .collect()
    }

    /// The likeliest path of a name that was not found.
    pub(super) fn missing(&self) -> Option<&str> {
        let Target::Missing(expected) = &self.target else {
            return None;
        };
        expected.first().map(|(_, path)| path.as_str())
    }

    fn is_found_within(&self, folder: &str) -> bool {
        self.found()
            .iter()
            .any(|path| paths::within(path, folder).is_some())
    }
}

impl Inventory {
    /// The file's inventory, computed once and cached. It is empty if the file is not an index.
    pub fn of<'a>(snapshot: &Snapshot, file: &'a File) -> &'a Self {
        file.inventory.get_or_init(|| Self::build(snapshot, file))
    }

    fn build(snapshot: &Snapshot, file: &File) -> Self {
        let mut inventory = Self::default();
        let Some(index) = &file.index else {
            return inventory;
        };

        let resolver = Resolver { snapshot, file };
        for (position, section) in index.sections.iter().enumerate() {
            let bases = resolver.section_bases(section);
            let listed = resolver.names_in(section, position, &bases);
            if section.claim == Certainty::Stated || names_mostly_exist(&listed, file.folder()) {
                inventory.bases.push(bases.into_iter().next());
                inventory.listed.extend(listed);
            } else {
                inventory.bases.push(None);
            }
        }

        for path in inventory.listed.iter().filter_map(Listed::path) {
            inventory.folders.insert(paths::parent(path).to_owned());
        }
        inventory
    }

    /// Whether any section of the file lists files.
    pub(super) fn has_sections(&self) -> bool {
        self.bases.iter().any(Option::is_some)
    }
}

/// Whether enough of a table's names exist in `folder` to treat the table as a list of files.
fn names_mostly_exist(listed: &[Listed], folder: &str) -> bool {
    let existing = listed
        .iter()
        .filter(|name| name.is_found_within(folder))
        .count();
    existing >= MIN_EXISTING_NAMES && existing * 2 > listed.len()
}
