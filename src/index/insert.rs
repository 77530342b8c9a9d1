//! Where a new entry goes in a section.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::{Entry, Id, NewEntry, Section};
use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::markdown::Document;

/// Fewer names than this may be in order by chance.
const MIN_NAMES_TO_SHOW_ORDER: usize = 3;

/// Adds entries to one section. It remembers the section's order, so that adding many stays fast.
pub struct Inserter<'a> {
    section: &'a Section,
    doc: &'a Document,
    /// Holds `None` when the section is not in name order.
    name_order: OnceCell<Option<NameOrder>>,
    /// The order of the IDs in each folder, computed when first needed.
    id_orders: RefCell<HashMap<String, IdOrder>>,
}

impl<'a> Inserter<'a> {
    pub fn new(section: &'a Section, doc: &'a Document) -> Self {
        Self {
            section,
            doc,
            name_order: OnceCell::new(),
            id_orders: RefCell::default(),
        }
    }

    /// Adds an entry: in ID order, in name order where the section keeps one, or else last.
    pub fn insert(&self, new: &NewEntry) -> Edit {
        let source = self.doc.source();
        let (above, below) = self.section.entries.split_at(self.position(new));
        // The style comes from the nearest entry with a name, from above if possible.
        let model = above
            .iter()
            .rev()
            .chain(below)
            .find(|entry| entry.has_names());
        let line = self.section.line(self.doc, model, new);

        if let Some(previous) = above.last() {
            return Edit::add_line_after(source, previous.range.end, &line);
        }
        if let Some(columns) = &self.section.columns {
            let rule = &self.doc.tables[columns.table].rule;
            return Edit::add_line_after(source, rule.end, &line);
        }
        let list_start = line_around(source, self.section.start).start;
        Edit::insert(list_start, line + "\n")
    }

    /// How many entries stay above the new one.
    fn position(&self, new: &NewEntry) -> usize {
        let entries = &self.section.entries;
        let path = new.path.trim_end_matches('/');

        if let Some(id) = own_id(new) {
            let folder = paths::parent(path);
            let mut orders = self.id_orders.borrow_mut();
            let order = orders
                .entry(folder.to_owned())
                .or_insert_with(|| IdOrder::of(self.doc, entries, folder));
            return order.position(id);
        }
        match self.name_order.get_or_init(|| NameOrder::of(entries)) {
            Some(order) => order.position(path),
            None => entries.len(),
        }
    }
}

/// The last number of a new entry's ID path.
fn own_id(new: &NewEntry) -> Option<Id> {
    let digits = new.id.as_ref()?.rsplit('-').next()?;
    Id::parse(digits)
}

/// An entry's first path without a final slash, or an empty string if it has none.
fn path_of(entry: &Entry) -> &str {
    match entry.names.first() {
        Some(name) => name.path.trim_end_matches('/'),
        None => "",
    }
}

/// The names of a section that is sorted by name.
struct NameOrder {
    /// How many READMEs stand first, outside the order.
    readmes: usize,
    /// The other names, in lower case.
    names: Vec<String>,
}

impl NameOrder {
    fn of(entries: &[Entry]) -> Option<Self> {
        let mut all: Vec<String> = entries
            .iter()
            .map(|entry| path_of(entry).to_lowercase())
            .collect();
        let readmes = all
            .iter()
            .take_while(|name| name.starts_with("readme"))
            .count();
        let names = all.split_off(readmes);
        if names.len() < MIN_NAMES_TO_SHOW_ORDER || !names.is_sorted() {
            return None;
        }
        Some(Self { readmes, names })
    }

    fn position(&self, path: &str) -> usize {
        let path = path.to_lowercase();
        self.readmes + self.names.partition_point(|name| *name < path)
    }
}

/// Finds the place for a new ID among one folder's entries. It covers the run of the folder's
/// direct children that ends at the folder's last entry.
struct IdOrder {
    /// The position just past the folder's last entry.
    end: usize,
    /// For each entry, going up from `end`, the lowest ID so far. Unlike the IDs themselves these
    /// are always sorted. `None`, for an entry with no ID, is the lowest of all.
    lowest_so_far: Vec<Option<Id>>,
}

impl IdOrder {
    fn of(doc: &Document, entries: &[Entry], folder: &str) -> Self {
        let last_in_folder = entries
            .iter()
            .rposition(|entry| paths::within(path_of(entry), folder).is_some());
        let end = last_in_folder.map_or(entries.len(), |last| last + 1);

        let mut lowest_so_far: Vec<Option<Id>> = vec![];
        for entry in entries[..end].iter().rev() {
            let path = path_of(entry);
            if paths::parent(path) != folder {
                break;
            }
            let in_cell = entry.own_id(doc).map(|written| written.id);
            let id = Id::of_name(paths::name(path), entries.len()).or(in_cell);
            let lowest = lowest_so_far.last().map_or(id, |&below| id.min(below));
            lowest_so_far.push(lowest);
        }
        Self { end, lowest_so_far }
    }

    /// The position for `id`: above all the trailing entries that have a greater ID.
    fn position(&self, id: Id) -> usize {
        let greater = self
            .lowest_so_far
            .partition_point(|&lowest| lowest > Some(id));
        self.end - greater
    }
}
