//! A registry whose table and entries disagree.

use indoc::indoc;

use crate::base::paths;
use crate::base::text::{Edit, Span, count};
use crate::classify::headings::Field;
use crate::classify::prose::Status;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::edit::{Summary, record_row};
use crate::index::Entry;
use crate::index::dialect::records::{self, id_at_start};
use crate::markdown::escape;
use crate::snapshot::registry::{Record, Registry, key};

pub static RULE: Rule = Rule {
    id: "record-mismatch",
    severity: Severity::Warning,
    summary: "A registry's table and its entries disagree",
    explanation: "An agent reads the table to decide which entries matter, so it misses or misjudges this one.\n\n\
        This reports a record with no row, a row with no record, a status that differs between the two, and \
        a record that supersedes an ID which the registry does not have.\n\n\
        The fix is automatic when a row is missing: it is added from the entry's own date, title and status. \
        An entry is never rewritten.",
    example: Example {
        script: indoc! {"
            mkdir -p .claude/memory && cat > .claude/memory/decisions.md <<END
            | ID | Title |
            | --- | --- |
            | BDR-001 | Store levels in CSV |

            ## BDR-001 — Store levels in CSV

            ## BDR-002 — Poll each minute
            END
        "},
        finding: ".claude/memory/decisions.md:7:1: warning[record-mismatch] BDR-002 has no row in the table",
    },
    check: Check::Document(check),
    fixes_historical: true,
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(registry) = Registry::read(checked.snapshot, checked.file) else {
        return vec![];
    };
    let mut findings = vec![];
    for (id, section, row) in &registry.rows {
        let Some(record) = registry.record(id) else {
            if needs_record(checked, &registry, row) {
                let span = row.id.clone().unwrap_or_default();
                let reason = format!(
                    "The registry has {}, and no heading or file with {id}",
                    count(registry.records.len(), "record")
                );
                findings.push(report(checked, span, id, "has a row and no entry").because(reason));
            }
            continue;
        };
        if let Some(cell) = section.cell(checked.doc, row, Field::Status)
            && let Some(finding) = check_status(checked, id, record, cell)
        {
            findings.push(finding);
        }
    }

    for record in &registry.records {
        if let Some(finding) = check_has_row(checked, &registry, record) {
            findings.push(finding);
        }
        findings.extend(check_superseded(checked, &registry, record));
    }
    findings
}

fn report(checked: &CheckedFile, span: Span, id: &str, what: &str) -> Finding {
    checked.finding(&RULE, span, id, format!("{id} {what}"))
}

/// Such as `decisions.md:12`.
fn place_of(record: &Record) -> String {
    let line = record.file.doc.lines.line(record.heading.start);
    format!("{}:{line}", paths::name(&record.file.path))
}

fn needs_record(checked: &CheckedFile, registry: &Registry, row: &Entry) -> bool {
    // A link to a file that is gone is reported as a broken link.
    let links = checked.doc.links_in(&row.range);
    let links_to_a_file = links
        .iter()
        .filter_map(|link| link.local())
        .any(|url| !url.path.is_empty());
    // A registry that is only a table has no records to miss.
    !links_to_a_file && !registry.records.is_empty()
}

/// Compares the status in a row's cell with the one in its record.
fn check_status(checked: &CheckedFile, id: &str, record: &Record, cell: Span) -> Option<Finding> {
    let in_row = checked.doc.slice(&cell);
    let row_status = Status::first_in(in_row)?;
    let in_record = record.value(Field::Status);
    let record_has_status = Status::first_in(&in_record).is_some();
    // Records are append-only, so a later note in one may give the status that the row has.
    if !record_has_status || row_status.appears_in(record.file.doc.slice(&record.body)) {
        return None;
    }

    let word = in_record
        .split([' ', ',', '.', '('])
        .next()
        .unwrap_or_default();
    let what = format!("is {in_row} in the table and {word} in its entry");
    let edit = Edit::replace(cell.clone(), escape::cell(word));
    let reason = format!("The entry at {} never says {in_row}", place_of(record));
    let finding = report(checked, cell, id, &what).because(reason);
    Some(finding.offer(format!("Write {word} in the table"), Some(vec![edit])))
}

fn check_has_row(checked: &CheckedFile, registry: &Registry, record: &Record) -> Option<Finding> {
    if registry.has_row(&record.id) {
        return None;
    }
    // Of several records with one ID, only the first gets a row.
    if registry.record(&record.id)?.heading != record.heading {
        return None;
    }

    let span = anchor(checked, record, record.heading.clone());
    let edits = record_row(registry, &summary(checked, record)).map(|edit| vec![edit]);
    let reason = format!(
        "Its entry is at {}, and the table has {} for others",
        place_of(record),
        count(registry.rows.len(), "row")
    );
    let finding = report(checked, span, &record.id, "has no row in the table").because(reason);
    Some(finding.fixed_by(format!("List {}", record.id), edits))
}

/// Reports superseded IDs that the registry lacks. IDs with another prefix belong elsewhere.
fn check_superseded(checked: &CheckedFile, registry: &Registry, record: &Record) -> Vec<Finding> {
    let (own_prefix, _) = key(&record.id);
    let superseded = record.value(Field::Supersedes);
    let mut findings = vec![];
    for id in superseded.split([' ', ',', '(']).filter_map(id_at_start) {
        let (prefix, _) = key(id);
        if prefix != own_prefix || registry.record(id).is_some() || registry.has_row(id) {
            continue;
        }
        let field = record.field(Field::Supersedes).unwrap_or_default();
        let what = format!("is superseded by {}, and is not in the registry", record.id);
        let reason = format!(
            "The entry at {} names it, and no row, heading or file has that ID",
            place_of(record)
        );
        findings.push(report(checked, anchor(checked, record, field), id, &what).because(reason));
    }
    findings
}

/// Whether a record is in the registry's own file.
fn is_inline(checked: &CheckedFile, record: &Record) -> bool {
    record.file.path == checked.file.path
}

/// The position for a finding about part of a record. If the record is in another file, the
/// finding points at the registry's table.
fn anchor(checked: &CheckedFile, record: &Record, part: Span) -> Span {
    if is_inline(checked, record) {
        part
    } else {
        checked.index_anchor()
    }
}

fn summary<'a>(checked: &CheckedFile, record: &'a Record) -> Summary<'a> {
    let doc = &record.file.doc;
    let fields = records::fields(doc, &record.body)
        .map(|(name, value)| (name.to_owned(), escape::unescape(doc.slice(&value))));
    let path = if is_inline(checked, record) {
        None
    } else {
        Some(record.file.path.as_str())
    };
    Summary {
        id: &record.id,
        title: &record.title,
        path,
        fields: fields.collect(),
    }
}
