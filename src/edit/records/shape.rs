//! How a project writes one kind of record: its language, fields, statuses and headings.

use std::collections::HashSet;
use std::sync::Arc;

use super::defaults::{self, Language};
use super::{NamedValue, NewRecord};
use crate::base::text::{capitalised, span_in, today};
use crate::classify::descriptions::{is_english_column, is_french_column, is_superseded};
use crate::classify::headings::Field;
use crate::index::dialect::records;
use crate::snapshot::registry::{Record, Registry};
use crate::snapshot::{File, ListedRecord, RecordKind, Snapshot};

/// The lowest heading level for an entry. Level 1 is the registry's title.
const MIN_LEVEL: usize = 2;

pub struct RecordShape {
    /// The names of the fields that the user fills in, the main field first.
    pub fields: Vec<String>,
    /// The first status is the default for a new record. Empty if the kind has no status.
    pub statuses: Vec<String>,
    /// The names in `fields` that appear only as table columns, not as lines of an entry.
    pub(super) only_in_rows: Vec<String>,
    date_label: String,
    status_label: String,
    supersedes_label: String,
    /// The words before the successor's ID in a status, such as "superseded by".
    pub(super) superseded_by: &'static str,
    /// The colon after a field's label. French has a space before it.
    pub(super) colon: &'static str,
    /// The text between the ID and the title in a heading.
    pub(super) separator: String,
    /// The level of an entry's heading.
    pub(super) level: usize,
    /// The text between two entries in one file.
    pub(super) divider: &'static str,
}

impl RecordShape {
    pub fn of(snapshot: &Snapshot, kind: RecordKind) -> Self {
        let records = match registry_file(snapshot, kind) {
            Some(file) => Registry::of(snapshot, &file).records,
            None => vec![],
        };
        let columns = columns_of(snapshot, kind).unwrap_or_default();
        let language = language_of(snapshot, &columns);
        let labels = usual_labels(&records);
        let in_entries = entry_fields(&labels, kind, language);
        let only_in_rows = row_fields(&columns, &in_entries);
        let last = records.last();
        Self {
            fields: [in_entries, only_in_rows.clone()].concat(),
            statuses: statuses(snapshot, kind, language),
            only_in_rows,
            date_label: label_for(&labels, Field::Date, "Date"),
            status_label: label_for(&labels, Field::Status, language.status_label(kind)),
            supersedes_label: label_for(&labels, Field::Supersedes, language.supersedes_label()),
            superseded_by: language.superseded_by(),
            colon: colon(last, &labels, language),
            separator: last.and_then(separator).unwrap_or(" — ".into()),
            level: last.map_or(MIN_LEVEL, heading_level),
            divider: divider(&records),
        }
    }

    /// A new record's fields, in the order to write them. `superseded` is the ID of the one that it replaces.
    pub(super) fn fields_of(&self, new: &NewRecord, superseded: Option<&str>) -> Vec<NamedValue> {
        let status = match self.statuses.first() {
            Some(first) if new.status.is_empty() => first,
            _ => &new.status,
        };
        let mut fields = vec![
            (self.date_label.clone(), today()),
            (self.status_label.clone(), status.clone()),
        ];
        fields.extend_from_slice(&new.fields);
        if let Some(commit) = &new.commit {
            fields.push(("Commit".to_owned(), commit.clone()));
        }
        fields.retain(|(_, value)| !value.trim().is_empty());
        if let Some(id) = superseded {
            fields.push((self.supersedes_label.clone(), id.to_owned()));
        }
        fields
    }
}

/// The file that lists a kind's records, for a kind that has IDs.
fn registry_file(snapshot: &Snapshot, kind: RecordKind) -> Option<Arc<File>> {
    match kind.prefix() {
        Some(_) => snapshot.file(&kind.home(snapshot)).ok(),
        None => None,
    }
}

/// A registry's column names, in lower case.
fn columns_of(snapshot: &Snapshot, kind: RecordKind) -> Option<Vec<String>> {
    let file = registry_file(snapshot, kind)?;
    let section = file.index.as_ref()?.sections.first()?;
    Some(section.columns.as_ref()?.headers(&file.doc))
}

/// Some registries have no column that tells the language, so the project's other registries count too.
fn language_of(snapshot: &Snapshot, own_columns: &[String]) -> Language {
    if own_columns.iter().any(|name| is_english_column(name)) {
        return Language::English;
    }
    for kind in RecordKind::ALL {
        let columns = columns_of(snapshot, kind).unwrap_or_default();
        if columns.iter().any(|name| is_french_column(name)) {
            return Language::French;
        }
    }
    Language::English
}

/// The label that the entries use for a field.
fn label_for(labels: &[String], field: Field, default: &str) -> String {
    let used = labels.iter().find(|name| Field::named(name) == field);
    used.map_or(default, String::as_str).to_owned()
}

/// Whether the user fills in this field. A date or a status is filled in automatically.
fn is_free_text(name: &str) -> bool {
    Field::named(name) == Field::Other
}

/// The free-text fields that are written as lines of an entry.
fn entry_fields(labels: &[String], kind: RecordKind, language: Language) -> Vec<String> {
    let used: Vec<String> = labels
        .iter()
        .filter(|name| is_free_text(name))
        .cloned()
        .collect();
    if used.is_empty() {
        return to_strings(defaults::fields(kind, language));
    }
    used
}

/// The free-text fields that appear only as table columns.
fn row_fields(columns: &[String], in_entries: &[String]) -> Vec<String> {
    // The first free column holds the title.
    let after_title = columns.iter().filter(|name| is_free_text(name)).skip(1);
    after_title
        .filter(|name| !has_label(in_entries, name))
        .map(|name| capitalised(name))
        .collect()
}

/// The kind's default statuses, plus any others that existing records use.
fn statuses(snapshot: &Snapshot, kind: RecordKind, language: Language) -> Vec<String> {
    let usual = to_strings(defaults::statuses(kind, language));
    let used: Vec<String> = ListedRecord::all(snapshot, kind)
        .iter()
        .map(ListedRecord::status_word)
        .filter(|word| !word.is_empty() && !is_superseded(word))
        .collect();

    // If the decisions use only their own words, such as "actif", those come first and so supply the default.
    let has_own_words =
        kind == RecordKind::Decision && !used.iter().any(|word| usual.contains(word));
    let mut statuses = if has_own_words {
        [used, usual].concat()
    } else {
        [usual, used].concat()
    };
    let mut seen = HashSet::new();
    statuses.retain(|status| seen.insert(status.clone()));
    statuses
}

fn to_strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|word| word.to_string()).collect()
}

fn colon(last: Option<&Record>, labels: &[String], language: Language) -> &'static str {
    let last_has_space = last.is_some_and(|last| last.file.doc.slice(&last.body).contains("** :"));
    let is_french_by_default = language == Language::French && labels.is_empty();
    if last_has_space || is_french_by_default {
        " :"
    } else {
        ":"
    }
}

/// The text between the ID and the title in a record's heading: the `: ` of `DEC-001: Use SQLite`.
fn separator(record: &Record) -> Option<String> {
    let heading = record.file.doc.slice(&record.heading);
    let (_, rest) = heading.split_once(&record.id)?;
    let separator: String = rest.chars().take_while(|c| " —–-:·".contains(*c)).collect();
    if separator.is_empty() {
        None
    } else {
        Some(separator)
    }
}

fn heading_level(record: &Record) -> usize {
    let heading = record.file.doc.slice(&record.heading);
    let marks = heading.bytes().take_while(|byte| *byte == b'#');
    marks.count().max(MIN_LEVEL)
}

/// A horizontal rule, if there is one between the last two entries.
fn divider(records: &[Record]) -> &'static str {
    let [_, .., last] = records else {
        return "";
    };
    let above = &last.file.doc.source()[..last.heading.start];
    if above.trim_end().ends_with("\n---") {
        "---\n\n"
    } else {
        ""
    }
}

/// The bold labels that at least half of the entries have.
/// Their order and spelling come from the latest entry that has the most of them.
fn usual_labels(records: &[Record]) -> Vec<String> {
    let entries: Vec<Vec<String>> = records.iter().map(bold_labels).collect();
    let fullest = entries.iter().max_by_key(|labels| {
        let usual = labels.iter().filter(|name| is_usual(&entries, name));
        usual.count()
    });
    let Some(fullest) = fullest else {
        return vec![];
    };

    let mut usual = vec![];
    for name in fullest {
        if !has_label(&usual, name) && is_usual(&entries, name) {
            usual.push(name.clone());
        }
    }
    usual
}

fn bold_labels(record: &Record) -> Vec<String> {
    let doc = &record.file.doc;
    let mut labels = vec![];
    for (name, _) in records::fields(doc, &record.body) {
        let before = &doc.source()[..span_in(doc.source(), name).start];
        if before.ends_with("**") {
            labels.push(name.to_owned());
        }
    }
    labels
}

/// Whether at least half of the entries have a label.
fn is_usual(entries: &[Vec<String>], name: &str) -> bool {
    let with_label = entries.iter().filter(|labels| has_label(labels, name));
    with_label.count() * 2 >= entries.len()
}

fn has_label(labels: &[String], name: &str) -> bool {
    let name = name.to_lowercase();
    labels.iter().any(|label| label.to_lowercase() == name)
}
