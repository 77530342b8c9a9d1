//! How a project writes one kind of record: its language, fields, statuses and headings.

use super::{NewRecord, with_block};
use crate::base::text::{Text, today};
use crate::index::dialect::records::{self, Field};
use crate::markdown::{Document, table_head};
use crate::snapshot::ListedRecord;
use crate::snapshot::registry::{Record, Registry};
use crate::snapshot::{RecordKind, Snapshot};

/// What a kind has when the project has no record of it to go by.
struct Defaults {
    columns: &'static [&'static str],
    /// In English, and in French.
    fields: [&'static [&'static str]; 2],
    statuses: [&'static [&'static str]; 2],
}

fn defaults(kind: RecordKind) -> Defaults {
    let (columns, fields, statuses): (&[_], [&[_]; 2], [&[_]; 2]) = match kind {
        RecordKind::Decision => (
            &["ID", "Date", "Title", "Status"],
            [
                &["Decision", "Why", "Alternatives"],
                &["Décision", "Pourquoi", "Alternatives"],
            ],
            [
                &["accepted", "proposed", "deprecated"],
                &["accepté", "proposé", "déprécié"],
            ],
        ),
        RecordKind::Learning => (
            &["ID", "Date", "Pattern", "Applies to"],
            [
                &["Pattern", "Context", "Future application"],
                &["Constat", "Contexte", "Application future"],
            ],
            [&[], &[]],
        ),
        RecordKind::Blocker => (
            &["ID", "Date", "Friction", "Status"],
            [
                &["Friction", "Real cause", "Solution"],
                &["Friction", "Cause réelle", "Solution"],
            ],
            [
                &["open", "resolved", "upstream"],
                &["ouvert", "résolu", "amont"],
            ],
        ),
        RecordKind::Eval => (
            &["ID", "Date", "Output", "Action"],
            [
                &["Output", "Method", "Anomalies"],
                &["Résultat", "Méthode", "Anomalies"],
            ],
            [&["keep", "correct", "deprecate"]; 2],
        ),
        RecordKind::DesignDoc | RecordKind::Spec => (
            &["Document", "Status"],
            [&["Summary"]; 2],
            [&["draft", "proposed", "accepted", "deprecated"]; 2],
        ),
        RecordKind::Journal => (&[], [&[]; 2], [&[]; 2]),
    };
    Defaults {
        columns,
        fields,
        statuses,
    }
}

pub struct Shape {
    /// What a person fills in, the main one first.
    pub fields: Vec<String>,
    /// The one that a new record gets comes first. Empty when the kind has no status.
    pub statuses: Vec<String>,
    /// Those of `fields` that are columns of the table and not lines of an entry.
    pub(super) only_in_rows: Vec<String>,
    date_label: String,
    status_label: String,
    pub(super) supersedes_label: String,
    pub(super) superseded_by: &'static str,
    pub(super) colon: &'static str,
    /// Between a heading's ID and its title.
    pub(super) separator: String,
    pub(super) level: usize,
    /// What stands between two inline entries.
    pub(super) rule: &'static str,
}

impl Shape {
    pub fn of(snapshot: &Snapshot, kind: RecordKind) -> Self {
        let file = snapshot
            .file(&kind.home(snapshot))
            .ok()
            .filter(|_| kind.prefix().is_some());
        let registry = file.as_ref().map(|file| Registry::of(snapshot, file));
        let records: &[Record] = registry.as_ref().map_or(&[], |registry| &registry.records);
        let columns = columns_of(snapshot, kind);
        // Some registries have no column that tells, so the project's others speak for them.
        let is_french = |name: &String| {
            ["titre", "statut", "décision", "contexte", "sujet"].contains(&name.as_str())
        };
        let is_english = |name: &String| ["title", "status"].contains(&name.as_str());
        let french = !columns.iter().any(is_english)
            && RecordKind::ALL
                .iter()
                .any(|kind| columns_of(snapshot, *kind).iter().any(is_french));
        let Defaults {
            fields, statuses, ..
        } = defaults(kind);

        let labels = usual_labels(records);
        let label = |field: Field, otherwise: &str| {
            labels
                .iter()
                .find(|name| Field::named(name) == field)
                .map_or(otherwise.to_owned(), String::clone)
        };
        let mut own: Vec<String> = labels
            .iter()
            .filter(|name| Field::named(name) == Field::Other)
            .cloned()
            .collect();
        if own.is_empty() {
            own = fields[usize::from(french)]
                .iter()
                .map(|name| name.to_string())
                .collect();
        }
        let other_columns = columns
            .iter()
            .filter(|name| Field::named(name) == Field::Other)
            .skip(1);
        let only_in_rows: Vec<String> = other_columns
            .filter(|name| !own.iter().any(|field| field.to_lowercase() == **name))
            .map(|name| crate::base::text::capitalised(name))
            .collect();

        let statuses = statuses[usize::from(french)]
            .iter()
            .map(|status| status.to_string());
        let used: Vec<String> = ListedRecord::all(snapshot, kind)
            .iter()
            .map(|record| record.status_word())
            .filter(|word| !word.is_empty() && !["superseded", "remplacé"].contains(&&**word))
            .collect();
        // A registry that calls its decisions "actif" gets no "accepté" by default.
        let has_own_words = kind == RecordKind::Decision
            && !used
                .iter()
                .any(|word| statuses.clone().any(|known| known == *word));
        let mut statuses: Vec<String> = if has_own_words {
            used.into_iter().chain(statuses).collect()
        } else {
            statuses.chain(used).collect()
        };
        let mut seen = std::collections::HashSet::new();
        statuses.retain(|status| seen.insert(status.clone()));

        let last = records.last().map(|record| {
            (
                record,
                record.file.doc.slice(&record.heading),
                &record.file.doc.source()[..record.heading.start],
            )
        });
        let separator = last
            .and_then(|(record, heading, _)| heading.split_once(&record.id))
            .map(|(_, rest)| {
                rest.chars()
                    .take_while(|c| " —–-:·".contains(*c))
                    .collect::<String>()
            });
        Self {
            fields: own.into_iter().chain(only_in_rows.clone()).collect(),
            statuses,
            only_in_rows,
            date_label: label(Field::Date, "Date"),
            status_label: label(
                Field::Status,
                if kind == RecordKind::Eval {
                    "Action"
                } else if french {
                    "Statut"
                } else {
                    "Status"
                },
            ),
            supersedes_label: label(
                Field::Supersedes,
                if french { "Remplace" } else { "Supersedes" },
            ),
            superseded_by: if french {
                "remplacé par"
            } else {
                "superseded by"
            },
            colon: if last.map_or(french, |(record, ..)| {
                record.file.doc.slice(&record.body).contains("** :")
                    || (french && labels.is_empty())
            }) {
                " :"
            } else {
                ":"
            },
            separator: separator
                .filter(|separator| !separator.is_empty())
                .unwrap_or(" — ".into()),
            level: last.map_or(2, |(_, heading, _)| {
                heading
                    .bytes()
                    .take_while(|byte| *byte == b'#')
                    .count()
                    .max(2)
            }),
            rule: if records.len() > 1
                && last.is_some_and(|(.., before)| before.trim_end().ends_with("\n---"))
            {
                "---\n\n"
            } else {
                ""
            },
        }
    }

    /// A new record's fields with their names, in the order to write them.
    pub(super) fn stated(&self, new: &NewRecord) -> Vec<(String, String)> {
        let status = Some(&new.status)
            .filter(|status| !status.is_empty())
            .or(self.statuses.first());
        let opening = [
            (self.date_label.clone(), today()),
            (
                self.status_label.clone(),
                status.cloned().unwrap_or_default(),
            ),
        ];
        let cited = new
            .commit
            .iter()
            .map(|commit| ("Commit".to_owned(), commit.clone()));
        opening
            .into_iter()
            .chain(new.fields.clone())
            .chain(cited)
            .filter(|(_, value)| !value.trim().is_empty())
            .collect()
    }

    /// The text that makes `home` ready for a record, if it is not.
    pub(super) fn start(&self, snapshot: &Snapshot, kind: RecordKind, home: &str) -> Option<Text> {
        let (old, columns) = (snapshot.file(home).ok(), defaults(kind).columns);
        if old.as_ref().is_some_and(|old| {
            !old.doc.source().trim().is_empty()
                && (kind.prefix().is_none()
                    || old.index.is_some()
                    || !ListedRecord::all(snapshot, kind).is_empty())
        }) {
            return None;
        }
        let title = if old.as_ref().is_some_and(|old| !old.doc.headings.is_empty()) {
            String::new()
        } else {
            format!("# {}\n", kind.plural())
        };
        let section = if kind.prefix().is_some() {
            "## Index\n\n"
        } else {
            ""
        };
        let table = (!columns.is_empty()).then(|| format!("{section}{}\n", table_head(columns)));
        let parts: Vec<String> = [title]
            .into_iter()
            .chain(table)
            .filter(|part| !part.is_empty())
            .collect();
        Some(with_block(
            old.as_ref().map(|old| &old.doc.text),
            &parts.join("\n"),
        ))
    }
}

/// A registry's column names, in lower case.
fn columns_of(snapshot: &Snapshot, kind: RecordKind) -> Vec<String> {
    let file = snapshot
        .file(&kind.home(snapshot))
        .ok()
        .filter(|_| kind.prefix().is_some());
    file.and_then(|file| {
        Some(records::headers(
            &file.doc,
            file.index.as_ref()?.sections.first()?.columns.as_ref()?,
        ))
    })
    .unwrap_or_default()
}

/// The bold labels that at least half of the entries have, as the latest such entry writes them.
fn usual_labels(records: &[Record]) -> Vec<String> {
    let labels = |record: &Record| {
        let (doc, source) = (&record.file.doc, record.file.doc.source());
        let bold = records::fields(doc, &record.body).filter(|(name, _)| {
            source[..crate::base::text::span_in(source, name).start].ends_with("**")
        });
        bold.map(|(name, _)| name.to_owned()).collect::<Vec<_>>()
    };
    let all: Vec<Vec<String>> = records.iter().map(labels).collect();
    let has = |labels: &[String], name: &str| {
        labels
            .iter()
            .any(|label| label.to_lowercase() == name.to_lowercase())
    };
    let mut usual: Vec<String> = vec![];
    let fullest = all.iter().max_by_key(|labels| {
        labels
            .iter()
            .filter(|name| all.iter().filter(|other| has(other, name)).count() * 2 >= all.len())
            .count()
    });
    for name in fullest.into_iter().flatten() {
        if !has(&usual, name)
            && all.iter().filter(|labels| has(labels, name)).count() * 2 >= all.len()
        {
            usual.push(name.clone());
        }
    }
    usual
}

/// Front matter with those of the model's keys that we have a value for.
pub fn front_matter_like(
    model: &Document,
    id: &str,
    title: &str,
    fields: &[(String, String)],
) -> String {
    let Some(old) = model
        .front_matter
        .as_ref()
        .and_then(|range| crate::base::yaml::read::<serde_yaml::Mapping>(model.slice(range)).ok())
    else {
        return String::new();
    };
    let value = |(name, old): (serde_yaml::Value, serde_yaml::Value)| {
        let key = name.as_str()?.to_lowercase();
        let same = |(field, _): &&(String, String)| {
            field.to_lowercase() == key
                || (Field::named(&key) != Field::Other && Field::named(field) == Field::named(&key))
        };
        let value = match key.as_str() {
            "id" => id.into(),
            "title" | "titre" => title.into(),
            "type" => old,
            _ if old.is_sequence() => fields
                .iter()
                .find(same)?
                .1
                .split([' ', ',', '#'])
                .filter(|word| !word.is_empty())
                .collect::<Vec<_>>()
                .into(),
            _ => fields.iter().find(same)?.1.as_str().into(),
        };
        Some((name, value))
    };
    let new: serde_yaml::Mapping = old.into_iter().filter_map(value).collect();
    if new.is_empty() {
        String::new()
    } else {
        format!(
            "---\n{}---\n\n",
            serde_yaml::to_string(&new).unwrap_or_default()
        )
    }
}
