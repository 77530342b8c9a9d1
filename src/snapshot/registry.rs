//! A registry of records read whole: its rows, and its entries wherever they are kept.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{File, Snapshot};
use crate::base::paths;
use crate::base::text::Span;
use crate::index::dialect;
use crate::index::dialect::records::{self, Field, id_at_start};
use crate::index::{Entry, Section};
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
    /// Where the value of its first field of this kind is.
    pub fn field(&self, wanted: Field) -> Option<Span> {
        records::fields(&self.file.doc, &self.body)
            .find(|(name, _)| Field::named(name) == wanted)
            .map(|(_, value)| value)
    }

    pub fn value(&self, wanted: Field) -> String {
        self.field(wanted)
            .map(|value| escape::words(self.file.doc.slice(&value)))
            .unwrap_or_default()
    }
}

pub struct Registry<'a> {
    pub file: &'a Arc<File>,
    /// Each row with its ID, and the table that it is in.
    pub rows: Vec<(&'a str, &'a Section, &'a Entry)>,
    pub records: Vec<Record>,
    listed: HashSet<(&'a str, u64)>,
    /// The position of each key's first record.
    first: HashMap<(String, u64), usize>,
}

/// `BDR-7` and `BDR-007` are one record.
pub fn key(id: &str) -> (&str, u64) {
    id.split_once('-').map_or((id, 0), |(prefix, number)| {
        (prefix, number.parse().unwrap_or_default())
    })
}

fn owned_key(id: &str) -> (String, u64) {
    (key(id).0.to_owned(), key(id).1)
}

impl<'a> Registry<'a> {
    pub fn read(snapshot: &Snapshot, file: &'a Arc<File>) -> Option<Self> {
        file.is_in(&dialect::RECORDS)
            .then(|| Self::of(snapshot, file))
    }

    /// Also for a file that has entries and no table.
    pub fn of(snapshot: &Snapshot, file: &'a Arc<File>) -> Self {
        let (sections, doc) = (
            file.index.iter().flat_map(|index| &index.sections),
            &file.doc,
        );
        let entries =
            sections.flat_map(|section| section.entries.iter().map(move |entry| (section, entry)));
        let rows: Vec<_> = entries
            .filter_map(|(section, entry)| {
                Some((id_at_start(doc.slice(entry.id.as_ref()?))?, section, entry))
            })
            .collect();
        let ours = |id: &str| {
            rows.is_empty() || rows.iter().any(|(listed, ..)| key(listed).0 == key(id).0)
        };

        let mut records: Vec<Record> = vec![];
        // A deeper heading that opens with an ID is a remark on that record, inside another.
        let level = doc
            .headings
            .iter()
            .filter(|heading| id_at_start(&heading.text).is_some())
            .map(|heading| heading.level)
            .min();
        for heading in &doc.headings {
            let Some(id) = id_at_start(&heading.text).filter(|id| ours(id)) else {
                continue;
            };
            if Some(heading.level) == level
                || !records.iter().any(|record| key(&record.id) == key(id))
            {
                let title = title_after(id, doc.slice(&heading.range));
                records.push(Record {
                    id: id.into(),
                    title,
                    file: file.clone(),
                    heading: heading.range.clone(),
                    body: doc.section(heading),
                });
            }
        }
        let linked = rows
            .iter()
            .flat_map(|(_, _, entry)| doc.links_in(&entry.range))
            .filter_map(|link| link.local());
        let mut folders: Vec<String> = linked
            .map(|url| paths::parent(&paths::join(file.folder(), &url.path)).to_owned())
            .collect();
        folders.push(paths::join(file.folder(), paths::stem(&file.path)));
        folders.sort();
        folders.dedup();
        for folder in folders
            .iter()
            .filter(|folder| snapshot.tree.was_entered(folder))
        {
            for node in snapshot
                .tree
                .children(folder)
                .iter()
                .filter(|node| paths::is_markdown(&node.name))
            {
                let Some(id) = id_at_start(&node.name.to_uppercase())
                    .filter(|id| ours(id))
                    .map(str::to_owned)
                else {
                    continue;
                };
                let Ok(own) = snapshot.file(&paths::join(folder, &node.name)) else {
                    continue;
                };
                let heading = own
                    .doc
                    .headings
                    .first()
                    .map_or(0..0, |heading| heading.range.clone());
                let title = own
                    .doc
                    .front_matter_value("title")
                    .unwrap_or_else(|| title_after(&id, own.doc.slice(&heading)));
                records.push(Record {
                    id,
                    title,
                    heading,
                    body: 0..own.doc.source().len(),
                    file: own,
                });
            }
        }
        let first = records
            .iter()
            .enumerate()
            .rev()
            .map(|(at, record)| (owned_key(&record.id), at))
            .collect();
        Self {
            file,
            listed: rows.iter().map(|(id, ..)| key(id)).collect(),
            rows,
            records,
            first,
        }
    }

    pub fn record(&self, id: &str) -> Option<&Record> {
        self.first.get(&owned_key(id)).map(|at| &self.records[*at])
    }

    pub fn has_row(&self, id: &str) -> bool {
        self.listed.contains(&key(id))
    }
}

/// The words of `## BDR-007 — Store levels` after the ID, with their markup.
fn title_after(id: &str, heading: &str) -> String {
    let words = heading
        .lines()
        .next()
        .unwrap_or_default()
        .trim_start_matches(['#', ' ']);
    let rest = words.split_once(id).map_or(words, |(_, rest)| rest);
    escape::words(rest.trim_start_matches([' ', '—', '–', '-', ':', ']', '·']))
}
