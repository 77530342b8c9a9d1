//! Decision records that are files of one folder, and share a number.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::paths;
use crate::classify::decisions::{Numbered, is_attachment, is_same_subject};
use crate::index::Index;
use crate::snapshot::{File, Snapshot, indexes};

/// If this many numbers are shared, and they are most of a folder's, they are topics or tickets.
const MIN_SHARED_FOR_A_HABIT: usize = 3;

pub struct Clash {
    pub number: u32,
    pub first: Arc<File>,
    pub later: Arc<File>,
}

struct Record<'a> {
    name: &'a str,
    numbered: Numbered<'a>,
}

struct Read<'a> {
    record: &'a Record<'a>,
    file: Arc<File>,
}

pub fn clashes(snapshot: &Snapshot) -> Vec<Clash> {
    let mut series: BTreeMap<(&str, &str), Vec<Record>> = BTreeMap::new();
    for (folder, node) in snapshot.tree.nodes() {
        if paths::is_markdown(&node.name)
            && node.is_plain_file()
            && let Some(numbered) = Numbered::of(folder, &node.name)
        {
            let records = series.entry((folder, numbered.prefix)).or_default();
            records.push(Record {
                name: &node.name,
                numbered,
            });
        }
    }

    let mut clashes = vec![];
    for ((folder, _), mut records) in series {
        records.sort_by_key(|record| (record.numbered.number, record.name));
        let numbers: Vec<&[Record]> = records
            .chunk_by(|a, b| a.numbered.number == b.numbered.number)
            .collect();
        let shared: Vec<&[Record]> = numbers
            .iter()
            .copied()
            .filter(|same| same.len() > 1)
            .collect();
        let is_habit = shared.len() >= MIN_SHARED_FOR_A_HABIT && shared.len() * 2 > numbers.len();
        if shared.is_empty() || is_habit || has_numbered_index(snapshot, folder) {
            continue;
        }
        for same in shared {
            clashes.extend(clashes_among(snapshot, folder, same));
        }
    }
    clashes
}

/// Such an index has its own check, and may have its own conventions.
fn has_numbered_index(snapshot: &Snapshot, folder: &str) -> bool {
    indexes::governing(snapshot, folder)
        .is_some_and(|file| file.index.as_ref().is_some_and(Index::is_numbered))
}

fn clashes_among(snapshot: &Snapshot, folder: &str, records: &[Record]) -> Vec<Clash> {
    let number = records[0].numbered.number;
    // Templates and introductions share the number 0.
    if number == 0 {
        return vec![];
    }
    let mut distinct: Vec<Read> = vec![];
    for record in records {
        // A file that cannot be read is reported as that.
        let Ok(file) = snapshot.file(&paths::join(folder, record.name)) else {
            continue;
        };
        let read = Read { record, file };
        if read.stands_alone() && !distinct.iter().any(|other| read.belongs_with(other)) {
            distinct.push(read);
        }
    }
    let clash = |later: &Read| Clash {
        number,
        first: distinct[0].file.clone(),
        later: later.file.clone(),
    };
    distinct.iter().skip(1).map(clash).collect()
}

impl Read<'_> {
    /// False for a translation or an attachment.
    fn stands_alone(&self) -> bool {
        let numbered = &self.record.numbered;
        !numbered.is_translation() && !is_attachment(numbered.subject)
    }

    fn belongs_with(&self, other: &Self) -> bool {
        let language = |read: &Self| read.file.doc.front_matter_value("lang");
        is_same_subject(self.record.numbered.subject, other.record.numbered.subject)
            || self.mentions(other)
            || other.mentions(self)
            || language(self) != language(other)
            // Where a record's title has its number, an attachment's has none.
            || has_number_in_title(&self.file) != has_number_in_title(&other.file)
    }

    fn mentions(&self, other: &Self) -> bool {
        self.file
            .doc
            .source()
            .contains(paths::stem(other.record.name))
    }
}

fn has_number_in_title(file: &File) -> bool {
    let title = file.doc.headings.first();
    title.is_some_and(|title| title.text.contains(|c: char| c.is_ascii_digit()))
}
