//! Where a new entry goes in a section. What is worked out is kept, so that many entries cost no more each than one.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::{Entry, Id, NewEntry, Section};
use crate::base::paths;
use crate::base::text::{Edit, line_around};
use crate::markdown::Document;

pub struct Inserter<'a> {
    section: &'a Section,
    doc: &'a Document,
    names: OnceCell<Option<SortedNames>>,
    /// By folder.
    tails: RefCell<HashMap<String, Tail>>,
}

struct SortedNames {
    /// How many READMEs stand first, outside the order.
    pinned: usize,
    lower_case: Vec<String>,
}

/// The run of a folder's own entries that ends its part of the section.
struct Tail {
    end: usize,
    /// Going up from the end, the least ID so far.
    least: Vec<Option<Id>>,
}

fn path_of(entry: &Entry) -> &str {
    entry
        .names
        .first()
        .map_or("", |name| name.path.trim_end_matches('/'))
}

impl<'a> Inserter<'a> {
    pub fn new(section: &'a Section, doc: &'a Document) -> Self {
        Self {
            section,
            doc,
            names: OnceCell::new(),
            tails: RefCell::default(),
        }
    }

    /// Adds an entry: in ID order, in name order where the section keeps one, or else last.
    pub fn insert(&self, new: &NewEntry) -> Edit {
        let (Self { section, doc, .. }, place) = (self, self.place(new));
        let named = |entry: &&Entry| !entry.names.is_empty();
        let model = section.entries[..place]
            .iter()
            .rfind(named)
            .or_else(|| section.entries.iter().find(named));
        let (line, source) = (section.line(doc, model, new), doc.source());
        match (place.checked_sub(1), &section.columns) {
            (Some(previous), _) => {
                Edit::add_line_after(source, section.entries[previous].range.end, &line)
            }
            (None, Some(columns)) => {
                Edit::add_line_after(source, doc.tables[columns.table].rule.end, &line)
            }
            (None, None) => Edit::insert(line_around(source, section.start).start, line + "\n"),
        }
    }

    fn place(&self, new: &NewEntry) -> usize {
        let path = new.path.trim_end_matches('/');
        if let Some(id) = new
            .id
            .as_deref()
            .and_then(|id| Id::parse(id.rsplit('-').next()?))
        {
            let (mut tails, folder) = (self.tails.borrow_mut(), paths::parent(path));
            let tail = tails
                .entry(folder.to_owned())
                .or_insert_with(|| self.tail(folder));
            return tail.end - tail.least.partition_point(|least| *least > Some(id));
        }
        let Some(names) = self.names.get_or_init(|| self.sorted_names()) else {
            return self.section.entries.len();
        };
        let path = path.to_lowercase();
        names.pinned + names.lower_case.partition_point(|name| *name < path)
    }

    fn tail(&self, folder: &str) -> Tail {
        let entries = &self.section.entries;
        let last = entries
            .iter()
            .rposition(|entry| paths::within(path_of(entry), folder).is_some());
        let end = last.map_or(entries.len(), |last| last + 1);
        let id_of = |entry: &Entry| {
            Id::of_name(paths::name(path_of(entry)), entries.len())
                .or(entry.own_id(self.doc).map(|(own, _)| own))
        };
        let mut least = vec![];
        for entry in entries[..end]
            .iter()
            .rev()
            .take_while(|entry| paths::parent(path_of(entry)) == folder)
        {
            least.push(
                least
                    .last()
                    .map_or(id_of(entry), |below| id_of(entry).min(*below)),
            );
        }
        Tail { end, least }
    }

    fn sorted_names(&self) -> Option<SortedNames> {
        let mut names: Vec<_> = self
            .section
            .entries
            .iter()
            .map(|entry| path_of(entry).to_lowercase())
            .collect();
        let pinned = names
            .iter()
            .take_while(|name| name.starts_with("readme"))
            .count();
        let lower_case = names.split_off(pinned);
        (lower_case.len() > 2 && lower_case.is_sorted())
            .then_some(SortedNames { pinned, lower_case })
    }
}
