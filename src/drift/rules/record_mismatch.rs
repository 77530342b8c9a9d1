//! A registry whose table and entries disagree.

use super::{Check, Rule};
use crate::base::text::{Edit, Span};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::edit::{Summary, record_row};
use crate::index::dialect::records::{self, Field, id_at_start};
use crate::markdown::escape;
use crate::snapshot::registry::{Record, Registry, key};

pub static RULE: Rule = Rule {
    fixes_historical: true,
    ..Rule::new(
        "record-mismatch",
        Severity::Warning,
        Check::Document(check),
        "A registry's table and its entries disagree",
        "An agent reads the table to decide which entries matter. This reports a record with no row, a row with no \
         record, a status that differs between the two, and a record that supersedes an ID which the registry does \
         not have.\n\n\
         The fix is automatic when a row is missing: it is added from the entry's own date, title and status. An \
         entry is never rewritten.",
    )
};

/// Words that mean the same status stand together.
const STATUSES: [&[&str]; 7] = [
    &["proposed", "proposé", "proposée", "draft"],
    &["accepted", "accepté", "acceptée", "active", "actif"],
    &["deprecated", "déprécié", "dépréciée", "obsolète"],
    &["superseded", "remplacé", "remplacée"],
    &["rejected", "rejeté", "rejetée"],
    &["open", "ouvert"],
    &["resolved", "résolu", "closed", "fixed"],
];

fn statuses(words: &str) -> impl Iterator<Item = usize> {
    words
        .split(|c: char| !c.is_alphabetic())
        .filter_map(|word| {
            STATUSES
                .iter()
                .position(|same| same.contains(&&*word.to_lowercase()))
        })
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(registry) = Registry::read(checked.snapshot, checked.file) else {
        return vec![];
    };
    let report = |span: Span, id: &str, what: String| {
        checked.finding(&RULE, span, id, format!("{id} {what}"))
    };
    let mut findings = vec![];
    for (id, section, entry) in &registry.rows {
        let (place, status) = (
            entry.id.clone().unwrap_or_default(),
            section.cell(checked.doc, entry, Field::Status),
        );
        match (registry.record(id), status) {
            // A link to a file that is gone is reported as that.
            (None, _)
                if checked
                    .doc
                    .links_in(&entry.range)
                    .iter()
                    .any(|link| link.local().is_some_and(|url| !url.path.is_empty())) => {}
            // A registry that is only a table has no entries to miss.
            (None, _) => findings.extend(
                (!registry.records.is_empty())
                    .then(|| report(place, id, "has a row and no entry".into())),
            ),
            (Some(record), Some(cell)) => {
                let (listed, stated) = (checked.doc.slice(&cell), record.value(Field::Status));
                // Entries are append-only, so a later note in one may give the status that the row has.
                let anywhere = record.file.doc.slice(&record.body).to_lowercase();
                let differs = |own: usize| {
                    statuses(&stated).next().is_some()
                        && !STATUSES[own].iter().any(|word| anywhere.contains(word))
                };
                if statuses(listed).next().is_some_and(differs) {
                    let word = stated
                        .split([' ', ',', '.', '('])
                        .next()
                        .unwrap_or_default();
                    let finding = report(
                        cell.clone(),
                        id,
                        format!("is {listed} in the table and {word} in its entry"),
                    );
                    findings.push(finding.offer(
                        format!("Write {word} in the table"),
                        Some(vec![Edit::replace(cell, escape::cell(word))]),
                    ));
                }
            }
            (Some(_), None) => {}
        }
    }
    for record in &registry.records {
        let inline = record.file.path == checked.file.path;
        let place = |span: Span| if inline { span } else { checked.index_anchor() };
        if !registry.has_row(&record.id)
            && registry
                .record(&record.id)
                .is_some_and(|first| first.heading == record.heading)
        {
            let row = record_row(&registry, &summary(record, inline)).map(|edit| vec![edit]);
            findings.push(
                report(
                    place(record.heading.clone()),
                    &record.id,
                    "has no row in the table".into(),
                )
                .fixed_by(format!("List {}", record.id), row),
            );
        }
        let superseded = record.value(Field::Supersedes);
        let unknown = superseded
            .split([' ', ',', '('])
            .filter_map(id_at_start)
            .filter(|id| {
                key(id).0 == key(&record.id).0
                    && registry.record(id).is_none()
                    && !registry.has_row(id)
            });
        let span = place(record.field(Field::Supersedes).unwrap_or_default());
        findings.extend(unknown.map(|id| {
            report(
                span.clone(),
                id,
                format!("is superseded by {}, and is not in the registry", record.id),
            )
        }));
    }
    findings
}

fn summary(record: &Record, inline: bool) -> Summary<'_> {
    let doc = &record.file.doc;
    let fields = records::fields(doc, &record.body)
        .map(|(name, value)| (name.to_owned(), escape::words(doc.slice(&value))));
    Summary {
        id: &record.id,
        title: &record.title,
        path: (!inline).then_some(&record.file.path),
        fields: fields.collect(),
    }
}
