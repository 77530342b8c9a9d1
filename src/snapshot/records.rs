//! The kinds of record that a project keeps, and all of them as one list.

use std::sync::Arc;

use super::Inventory;
use super::indexes;
use super::registry::{Record, Registry, key};
use super::{File, Snapshot};
use crate::base::paths;
use crate::base::text::Span;
use crate::index::dialect::records::Field;
use crate::markdown::escape;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RecordKind {
    Decision,
    Learning,
    Blocker,
    Eval,
    DesignDoc,
    Spec,
    Journal,
}

impl RecordKind {
    pub const ALL: [Self; 7] = [
        Self::Decision,
        Self::Learning,
        Self::Blocker,
        Self::Eval,
        Self::DesignDoc,
        Self::Spec,
        Self::Journal,
    ];

    pub fn noun(self) -> &'static str {
        [
            "decision",
            "learning",
            "blocker",
            "eval",
            "design doc",
            "spec",
            "journal entry",
        ][self as usize]
    }

    pub fn plural(self) -> &'static str {
        [
            "Decisions",
            "Learnings",
            "Blockers",
            "Evals",
            "Design docs",
            "Specs",
            "Journal",
        ][self as usize]
    }

    /// What to say once a record is added.
    pub fn recorded(self, id: &str) -> String {
        if self == Self::Journal {
            format!("Added to the journal under {id}.")
        } else {
            format!("Recorded {id}.")
        }
    }

    /// What its IDs start with, if it is kept in a registry.
    pub fn prefix(self) -> Option<&'static str> {
        ["BDR", "LRN", "BLK", "EVAL"].get(self as usize).copied()
    }

    /// The file that lists its records, whether or not it exists yet.
    pub fn home(self, snapshot: &Snapshot) -> String {
        let usual = match self {
            Self::DesignDoc | Self::Spec => {
                let name = if self == Self::Spec {
                    "product-specs"
                } else {
                    "design-docs"
                };
                let folder = [format!("docs/{name}"), name.to_owned()]
                    .into_iter()
                    .find(|folder| snapshot.tree.was_entered(folder));
                format!("{}/index.md", folder.unwrap_or(format!("docs/{name}")))
            }
            _ => format!(".claude/memory/{}.md", self.plural().to_lowercase()),
        };
        snapshot.tree.in_other_case(&usual).unwrap_or(usual)
    }
}

/// One record as a list shows it.
#[derive(Clone, Debug)]
pub struct ListedRecord {
    pub kind: RecordKind,
    /// A document's file name, or a journal entry's date, where there is no other.
    pub id: String,
    pub title: String,
    pub date: String,
    pub status: String,
    /// Where its text is. A row with no entry is its own text.
    pub file: Arc<File>,
    pub body: Span,
    /// Each place that states its status.
    pub status_places: Vec<(Arc<File>, Span)>,
}

impl ListedRecord {
    fn of(kind: RecordKind, record: &Record) -> Self {
        Self {
            kind,
            id: record.id.clone(),
            title: record.title.clone(),
            date: record.value(Field::Date),
            status: record.value(Field::Status),
            file: record.file.clone(),
            body: record.body.clone(),
            status_places: record
                .field(Field::Status)
                .map(|span| (record.file.clone(), span))
                .into_iter()
                .collect(),
        }
    }

    /// A row has the last word on status, since entries are append-only.
    fn add_row(&mut self, index: &Arc<File>, cell: impl Fn(Field) -> Option<Span>) {
        let words = |field: Field| {
            cell(field)
                .map(|span| escape::words(index.doc.slice(&span)))
                .filter(|words| !words.is_empty())
        };
        self.status = words(Field::Status).unwrap_or(std::mem::take(&mut self.status));
        self.date = words(Field::Date).unwrap_or(std::mem::take(&mut self.date));
        self.status_places
            .extend(cell(Field::Status).map(|span| (index.clone(), span)));
    }

    /// "superseded" of "Superseded by BDR-009".
    pub fn status_word(&self) -> String {
        self.status
            .split(|c: char| !c.is_alphabetic())
            .find(|word| !word.is_empty())
            .unwrap_or_default()
            .to_lowercase()
    }
}

impl ListedRecord {
    /// By kind, and then oldest first.
    pub fn all(snapshot: &Snapshot, kind: RecordKind) -> Vec<ListedRecord> {
        let home = kind.home(snapshot);
        match (kind, snapshot.file(&home)) {
            (RecordKind::DesignDoc | RecordKind::Spec, index) => {
                documents(snapshot, kind, paths::parent(&home), index.ok())
            }
            (RecordKind::Journal, Ok(file)) => journal(&file),
            (_, Ok(file)) => registered(snapshot, kind, &file),
            (_, Err(_)) => vec![],
        }
    }
}

fn registered(snapshot: &Snapshot, kind: RecordKind, file: &Arc<File>) -> Vec<ListedRecord> {
    let registry = Registry::of(snapshot, file);
    let mut records: Vec<ListedRecord> = registry
        .records
        .iter()
        .map(|record| ListedRecord::of(kind, record))
        .collect();
    for (id, section, entry) in &registry.rows {
        if !records.iter().any(|record| key(&record.id) == key(id)) {
            let title = section
                .cell(&file.doc, entry, Field::Other)
                .map(|cell| escape::words(file.doc.slice(&cell)))
                .unwrap_or_default();
            records.push(ListedRecord::of(
                kind,
                &Record {
                    id: id.to_string(),
                    title,
                    file: file.clone(),
                    heading: 0..0,
                    body: entry.range.clone(),
                },
            ));
        }
        let own = records
            .iter_mut()
            .filter(|record| key(&record.id) == key(id));
        own.for_each(|record| record.add_row(file, |field| section.cell(&file.doc, entry, field)));
    }
    records.sort_by_key(|record| key(&record.id).1);
    records
}

fn documents(
    snapshot: &Snapshot,
    kind: RecordKind,
    folder: &str,
    index: Option<Arc<File>>,
) -> Vec<ListedRecord> {
    let children = snapshot.tree.children(folder);
    let names = children.iter().filter(|node| {
        node.is_visible()
            && paths::is_markdown(&node.name)
            && !indexes::is_an_index(snapshot, &node.name)
    });
    let recorded = |file: Arc<File>| {
        let title = file
            .doc
            .front_matter_value("title")
            .or_else(|| Some(file.doc.headings.first()?.text.clone()));
        // Its own status stands above its first section; a later one is of something that it describes.
        let head = 0..file
            .doc
            .headings
            .get(1)
            .map_or(file.doc.source().len(), |heading| heading.range.start);
        let record = Record {
            id: paths::name(&file.path).into(),
            title: title.unwrap_or_default(),
            heading: 0..0,
            body: head,
            file: file.clone(),
        };
        let mut recorded = ListedRecord {
            body: 0..file.doc.source().len(),
            ..ListedRecord::of(kind, &record)
        };
        for (index, listed) in index.iter().flat_map(|index| {
            Inventory::of(snapshot, index)
                .listed
                .iter()
                .map(move |listed| (index, listed))
        }) {
            if let Some((section, entry, _)) = index
                .index
                .as_ref()
                .filter(|_| listed.path() == Some(&file.path))
                .map(|parsed| listed.parts(parsed))
            {
                recorded.add_row(index, |field| section.cell(&index.doc, entry, field));
            }
        }
        recorded
    };
    names
        .filter_map(|node| snapshot.file(&paths::join(folder, &node.name)).ok())
        .map(recorded)
        .collect()
}

fn journal(file: &Arc<File>) -> Vec<ListedRecord> {
    let day = |heading: &crate::markdown::Heading| {
        let (date, body) = (
            heading
                .text
                .get(..10)
                .filter(|date| date.parse::<jiff::civil::Date>().is_ok())?,
            file.doc.section(heading),
        );
        let first = file
            .doc
            .slice(&body)
            .lines()
            .skip(1)
            .find(|line| !line.trim().is_empty())
            .unwrap_or_default();
        let record = Record {
            id: date.into(),
            title: escape::words(first.trim_start_matches("- ")),
            file: file.clone(),
            heading: 0..0,
            body: 0..0,
        };
        Some(ListedRecord {
            body,
            ..ListedRecord::of(RecordKind::Journal, &record)
        })
    };
    file.doc.headings.iter().filter_map(day).collect()
}
