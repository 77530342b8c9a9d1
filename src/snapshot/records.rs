//! The records of one kind as a list, whether they are kept in a registry, a folder or a journal.

use std::sync::Arc;

use jiff::civil::Date;

use super::registry::{self, Record, Registry};
use super::{File, Inventory, RecordKind, Snapshot, indexes};
use crate::base::paths;
use crate::base::text::{Span, Unreadable};
use crate::classify::headings::Field;
use crate::index::{Entry, Section};
use crate::markdown::{Heading, escape};

const DATE_BYTES: usize = "2026-01-31".len();
/// The span of a part that a record does not have.
const EMPTY_SPAN: Span = 0..0;

/// Where a record's status is written.
#[derive(Clone, Debug)]
pub struct StatusPlace {
    pub file: Arc<File>,
    pub span: Span,
}

/// One record as a list shows it.
#[derive(Clone, Debug)]
pub struct ListedRecord {
    pub kind: RecordKind,
    /// An ID such as `BDR-007`, a document's file name, or a journal entry's date.
    pub id: String,
    pub title: String,
    pub date: String,
    pub status: String,
    /// The file that holds its text, at `body`. For a row with no entry, the text is the row.
    pub file: Arc<File>,
    pub body: Span,
    /// Each place that states its status.
    pub status_places: Vec<StatusPlace>,
}

impl ListedRecord {
    /// Every record of a kind, the oldest first.
    pub fn all(snapshot: &Snapshot, kind: RecordKind) -> Vec<Self> {
        let home = kind.home(snapshot);
        let file = snapshot.file(&home).ok();
        if matches!(kind, RecordKind::DesignDoc | RecordKind::Spec) {
            return in_folder(snapshot, kind, paths::parent(&home), file.as_ref());
        }
        match file {
            Some(file) if kind == RecordKind::Journal => in_journal(&file),
            Some(file) => in_registry(snapshot, kind, &file),
            None => vec![],
        }
    }

    /// A sentence for each file that holds records of a kind, and that [`Self::all`] cannot read.
    pub fn unreadable(snapshot: &Snapshot, kind: RecordKind) -> Vec<String> {
        let home = kind.home(snapshot);
        let mut files = vec![home.clone()];
        if matches!(kind, RecordKind::DesignDoc | RecordKind::Spec) {
            let folder = paths::parent(&home);
            for node in snapshot.tree.children(folder).iter() {
                let path = paths::join(folder, &node.name);
                if node.is_visible() && paths::is_markdown(&path) && path != home {
                    files.push(path);
                }
            }
        }

        let mut sentences = vec![];
        for path in files {
            match snapshot.file(&path) {
                Ok(_) | Err(Unreadable::Absent) => {}
                Err(why) => sentences.push(format!("cannot read {path}: {why}")),
            }
        }
        sentences
    }

    /// The status's first word in lower case: "superseded" for "Superseded by BDR-009".
    pub fn status_word(&self) -> String {
        self.status
            .split(|c: char| !c.is_alphabetic())
            .find(|word| !word.is_empty())
            .unwrap_or_default()
            .to_lowercase()
    }

    fn new(kind: RecordKind, record: &Record) -> Self {
        let mut status_places = vec![];
        if let Some(span) = record.field(Field::Status) {
            status_places.push(StatusPlace {
                file: record.file.clone(),
                span,
            });
        }
        Self {
            kind,
            id: record.id.clone(),
            title: record.title.clone(),
            date: record.value(Field::Date),
            status: record.value(Field::Status),
            file: record.file.clone(),
            body: record.body.clone(),
            status_places,
        }
    }

    /// Takes the status and date from the row, since the record's own text is never edited.
    fn apply_row(&mut self, row: &Row) {
        if let Some(status) = row.words(Field::Status) {
            self.status = status;
        }
        if let Some(date) = row.words(Field::Date) {
            self.date = date;
        }
        if let Some(span) = row.cell(Field::Status) {
            self.status_places.push(StatusPlace {
                file: row.file.clone(),
                span,
            });
        }
    }
}

/// A record's row in the table that lists it.
struct Row<'a> {
    file: &'a Arc<File>,
    section: &'a Section,
    entry: &'a Entry,
}

impl Row<'_> {
    fn cell(&self, field: Field) -> Option<Span> {
        self.section.cell(&self.file.doc, self.entry, field)
    }

    /// The cell's text. `None` if the cell is missing or empty.
    fn words(&self, field: Field) -> Option<String> {
        let words = escape::unescape(self.file.doc.slice(&self.cell(field)?));
        if words.is_empty() { None } else { Some(words) }
    }

    /// Builds a record from the row alone, for an ID that has no entry.
    fn as_record(&self, id: &str) -> Record {
        Record {
            id: id.to_owned(),
            title: self.words(Field::Other).unwrap_or_default(),
            file: self.file.clone(),
            heading: EMPTY_SPAN,
            body: self.entry.range.clone(),
        }
    }
}

fn in_registry(snapshot: &Snapshot, kind: RecordKind, file: &Arc<File>) -> Vec<ListedRecord> {
    let registry = Registry::of(snapshot, file);
    let mut records: Vec<ListedRecord> = registry
        .records
        .iter()
        .map(|record| ListedRecord::new(kind, record))
        .collect();

    for &(id, section, entry) in &registry.rows {
        let row = Row {
            file,
            section,
            entry,
        };
        if !records
            .iter()
            .any(|record| registry::is_same_id(&record.id, id))
        {
            records.push(ListedRecord::new(kind, &row.as_record(id)));
        }
        for record in &mut records {
            if registry::is_same_id(&record.id, id) {
                record.apply_row(&row);
            }
        }
    }
    records.sort_by_key(|record| registry::number(&record.id));
    records
}

/// A record for each document in a folder.
fn in_folder(
    snapshot: &Snapshot,
    kind: RecordKind,
    folder: &str,
    index: Option<&Arc<File>>,
) -> Vec<ListedRecord> {
    let mut records = vec![];
    for node in snapshot.tree.children(folder).iter() {
        let is_document = node.is_visible()
            && paths::is_markdown(&node.name)
            && !indexes::is_an_index(snapshot, &node.name);
        if !is_document {
            continue;
        }
        let Ok(file) = snapshot.file(&paths::join(folder, &node.name)) else {
            continue;
        };
        let mut record = document_record(kind, &file);
        if let Some(index) = index {
            apply_rows(snapshot, index, &mut record);
        }
        records.push(record);
    }
    records
}

fn document_record(kind: RecordKind, file: &Arc<File>) -> ListedRecord {
    let doc = &file.doc;
    let title = doc
        .front_matter_value("title")
        .or_else(|| Some(doc.headings.first()?.text.clone()));

    // Only a status above the first section is the document's own. Later ones describe other things.
    let end = doc.source().len();
    let first_section = doc
        .headings
        .get(1)
        .map_or(end, |heading| heading.range.start);
    let head = Record {
        id: paths::name(&file.path).into(),
        title: title.unwrap_or_default(),
        file: file.clone(),
        heading: EMPTY_SPAN,
        body: 0..first_section,
    };
    ListedRecord {
        body: 0..end,
        ..ListedRecord::new(kind, &head)
    }
}

/// Applies each row that an index has for a record's document.
fn apply_rows(snapshot: &Snapshot, file: &Arc<File>, record: &mut ListedRecord) {
    let Some(index) = &file.index else {
        return;
    };
    for listed in &Inventory::of(snapshot, file).listed {
        if listed.path() == Some(&record.file.path) {
            let section = listed.section(index);
            let entry = listed.entry(index);
            record.apply_row(&Row {
                file,
                section,
                entry,
            });
        }
    }
}

fn in_journal(file: &Arc<File>) -> Vec<ListedRecord> {
    file.doc
        .headings
        .iter()
        .filter_map(|heading| journal_entry(file, heading))
        .collect()
}

/// The entry under a heading that starts with a date. Its first line is its title.
fn journal_entry(file: &Arc<File>, heading: &Heading) -> Option<ListedRecord> {
    let date = heading.text.get(..DATE_BYTES)?;
    if date.parse::<Date>().is_err() {
        return None;
    }
    let body = file.doc.section(heading);
    let mut lines = file.doc.slice(&body).lines().skip(1);
    let first_line = lines
        .find(|line| !line.trim().is_empty())
        .unwrap_or_default();

    // An entry has no fields, so none of its text is searched for them.
    let record = Record {
        id: date.into(),
        title: escape::unescape(first_line.trim_start_matches("- ")),
        file: file.clone(),
        heading: EMPTY_SPAN,
        body: EMPTY_SPAN,
    };
    Some(ListedRecord {
        body,
        ..ListedRecord::new(RecordKind::Journal, &record)
    })
}
