//! Reads a registry of records: its table rows, and its entries, inline or in files of their own.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use super::{File, Snapshot};
use crate::base::paths;
use crate::base::text::Span;
use crate::classify::headings::Field;
use crate::index::dialect::records::{self, id_at_start};
use crate::index::{Entry, Section, dialect};
use crate::markdown::escape;

/// One decision, learning or blocker.
#[derive(Clone, Debug)]
pub struct Record {
    pub id: String,
    pub title: String,
    /// The registry itself for an inline entry, or else the entry's own file.
    pub file: Arc<File>,
    pub heading: Span,
    pub body: Span,
}

impl Record {
    /// A record that is a whole file.
    fn of_file(id: &str, file: Arc<File>) -> Self {
        let doc = &file.doc;
        let heading = doc
            .headings
            .first()
            .map_or(0..0, |heading| heading.range.clone());
        let title = doc
            .front_matter_value("title")
            .unwrap_or_else(|| title_after(id, doc.slice(&heading)));
        Self {
            id: id.to_owned(),
            title,
            heading,
            body: 0..doc.source().len(),
            file,
        }
    }

    /// Where the value of its first field of this kind is.
    pub fn field(&self, wanted: Field) -> Option<Span> {
        records::fields(&self.file.doc, &self.body)
            .find(|(name, _)| Field::named(name) == wanted)
            .map(|(_, value)| value)
    }

    /// The text of that field, or an empty string if the record lacks it.
    pub fn value(&self, wanted: Field) -> String {
        self.field(wanted)
            .map(|value| escape::unescape(self.file.doc.slice(&value)))
            .unwrap_or_default()
    }
}

/// A row's ID, the table that it is in, and the row itself.
type Row<'a> = (&'a str, &'a Section, &'a Entry);

pub struct Registry<'a> {
    pub file: &'a Arc<File>,
    pub rows: Vec<Row<'a>>,
    pub records: Vec<Record>,
    row_keys: HashSet<(&'a str, u64)>,
    /// The position of each key's first record.
    positions: HashMap<(String, u64), usize>,
}

impl<'a> Registry<'a> {
    /// `None` for a file that has no table of records.
    pub fn read(snapshot: &Snapshot, file: &'a Arc<File>) -> Option<Self> {
        if !file.has_dialect(&dialect::RECORDS) {
            return None;
        }
        Some(Self::of(snapshot, file))
    }

    /// Like [`Registry::read`], but also accepts a file that has entries and no table.
    pub fn of(snapshot: &Snapshot, file: &'a Arc<File>) -> Self {
        let rows = rows_in(file);
        let mut records = inline_records(file, &rows);
        for folder in record_folders(file, &rows) {
            records.extend(records_in_folder(snapshot, &folder, &rows));
        }

        let mut positions = HashMap::new();
        for (position, record) in records.iter().enumerate() {
            positions.entry(owned_key(&record.id)).or_insert(position);
        }
        Self {
            file,
            row_keys: rows.iter().map(|(id, ..)| key(id)).collect(),
            rows,
            records,
            positions,
        }
    }

    /// The first record with this ID.
    pub fn record(&self, id: &str) -> Option<&Record> {
        let position = self.positions.get(&owned_key(id))?;
        Some(&self.records[*position])
    }

    pub fn has_row(&self, id: &str) -> bool {
        self.row_keys.contains(&key(id))
    }
}

/// An ID's prefix and number, so that `BDR-7` and `BDR-007` compare equal.
pub fn key(id: &str) -> (&str, u64) {
    (prefix(id), number(id))
}

fn owned_key(id: &str) -> (String, u64) {
    (prefix(id).to_owned(), number(id))
}

fn prefix(id: &str) -> &str {
    id.split_once('-').map_or(id, |(prefix, _)| prefix)
}

/// 0 for an ID without a number.
pub(super) fn number(id: &str) -> u64 {
    id.split_once('-')
        .and_then(|(_, digits)| digits.parse().ok())
        .unwrap_or_default()
}

pub(super) fn is_same_id(a: &str, b: &str) -> bool {
    key(a) == key(b)
}

/// The rows that have an ID.
fn rows_in(file: &File) -> Vec<Row<'_>> {
    let Some(index) = &file.index else {
        return vec![];
    };
    let mut rows = vec![];
    for section in &index.sections {
        for entry in &section.entries {
            if let Some(cell) = &entry.id
                && let Some(id) = id_at_start(file.doc.slice(cell))
            {
                rows.push((id, section, entry));
            }
        }
    }
    rows
}

/// The ID that a text starts with, if its prefix is one that the rows use. Without rows, any will do.
fn own_id_at_start<'a>(text: &'a str, rows: &[Row]) -> Option<&'a str> {
    let id = id_at_start(text)?;
    let is_own = rows.is_empty() || rows.iter().any(|(listed, ..)| prefix(listed) == prefix(id));
    if is_own { Some(id) } else { None }
}

/// The records that are sections of the registry itself.
fn inline_records(file: &Arc<File>, rows: &[Row]) -> Vec<Record> {
    let doc = &file.doc;
    let record_level = doc
        .headings
        .iter()
        .filter(|heading| id_at_start(&heading.text).is_some())
        .map(|heading| heading.level)
        .min();

    let mut records: Vec<Record> = vec![];
    for heading in &doc.headings {
        let Some(id) = own_id_at_start(&heading.text, rows) else {
            continue;
        };
        // A deeper heading that repeats an ID is a remark on that record, inside another.
        let is_deeper = Some(heading.level) != record_level;
        if is_deeper && records.iter().any(|record| is_same_id(&record.id, id)) {
            continue;
        }
        records.push(Record {
            id: id.to_owned(),
            title: title_after(id, doc.slice(&heading.range)),
            file: file.clone(),
            heading: heading.range.clone(),
            body: doc.section(heading),
        });
    }
    records
}

/// The folders that may hold records as separate files: any that a row links into, and the one
/// named after the registry (`decisions/` for `decisions.md`).
fn record_folders(file: &File, rows: &[Row]) -> BTreeSet<String> {
    let mut folders = BTreeSet::from([paths::join(file.folder(), paths::stem(&file.path))]);
    for (_, _, entry) in rows {
        let links = file.doc.links_in(&entry.range);
        for url in links.iter().filter_map(|link| link.local()) {
            let target = paths::join(file.folder(), &url.path);
            folders.insert(paths::parent(&target).to_owned());
        }
    }
    folders
}

/// The documents in a folder whose names start with an ID.
fn records_in_folder(snapshot: &Snapshot, folder: &str, rows: &[Row]) -> Vec<Record> {
    if !snapshot.tree.was_entered(folder) {
        return vec![];
    }
    let mut records = vec![];
    for node in snapshot.tree.children(folder).iter() {
        if paths::is_markdown(&node.name)
            && let Some(id) = own_id_at_start(&node.name.to_uppercase(), rows)
            && let Ok(file) = snapshot.file(&paths::join(folder, &node.name))
        {
            records.push(Record::of_file(id, file));
        }
    }
    records
}

/// The title after the ID, with its markup: "Store levels" for `## BDR-007 — Store levels`.
fn title_after(id: &str, heading: &str) -> String {
    let first_line = heading.lines().next().unwrap_or_default();
    let words = first_line.trim_start_matches(['#', ' ']);
    let rest = words.split_once(id).map_or(words, |(_, rest)| rest);
    escape::unescape(rest.trim_start_matches([' ', '—', '–', '-', ':', ']', '·']))
}
