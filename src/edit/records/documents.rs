//! The records that have no ID: design documents, specifications, and the journal.

use serde_yaml::Mapping;

use super::{AddedRecord, NamedValue, NewRecord};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Edit, kebab, today};
use crate::classify::headings::Field;
use crate::edit::{NewRow, PendingEdits, row_for};
use crate::markdown::{Document, escape};
use crate::snapshot::RecordKind;
use crate::store::check_free;

const DESIGN_DOC: &str = include_str!("../../../assets/templates/design-doc.md");
const SPEC: &str = include_str!("../../../assets/templates/spec.md");

/// Adds a document beside its index. The file name serves as its ID.
pub fn add_document(
    pending: &mut PendingEdits,
    kind: RecordKind,
    index: &str,
    new: &NewRecord,
    fields: &[NamedValue],
) -> Result<AddedRecord> {
    let snapshot = pending.snapshot;
    let slug = kebab(&new.title);
    if slug.is_empty() {
        refuse!("a title needs a letter or a digit, to make a file name from");
    }
    let name = format!("{slug}.md");
    let folder = paths::parent(index);
    check_free(&snapshot.absolute(folder), &name)?;
    let path = paths::join(folder, &name);
    if path.eq_ignore_ascii_case(index) {
        refuse!("{path} is the name of the index; choose another title");
    }
    pending.create(path.clone(), document_text(kind, &new.title, fields));

    let file = snapshot.require_file(index)?;
    let cells = fields
        .iter()
        .map(|(name, value)| (Field::named(name), value.clone()))
        .filter(|(field, _)| *field != Field::Other)
        .collect();
    let row = NewRow {
        path: path.clone(),
        description: new.title.clone(),
        cells,
        ..NewRow::default()
    };
    pending.edit(index, row_for(snapshot, &file, &row));
    Ok(AddedRecord { id: name, path })
}

/// The text of a new document. The summary goes below the title, and the other fields in the front matter.
fn document_text(kind: RecordKind, title: &str, fields: &[NamedValue]) -> String {
    let mut summary = String::new();
    let mut front_matter = Mapping::new();
    for (name, value) in fields {
        if name == "Summary" {
            summary += &format!("\n{}\n", escape::paragraph(value));
        } else {
            front_matter.insert(name.to_lowercase().into(), value.as_str().into());
        }
    }

    let yaml = serde_yaml::to_string(&front_matter).unwrap_or_default();
    let title = escape::inline(title);
    let sections = if kind == RecordKind::Spec {
        SPEC
    } else {
        DESIGN_DOC
    };
    format!("---\n{yaml}---\n\n# {title}\n{summary}{sections}")
}

/// Adds a line under today's heading. The date serves as its ID.
pub fn add_to_journal(
    pending: &mut PendingEdits,
    path: &str,
    new: &NewRecord,
) -> Result<AddedRecord> {
    let file = pending.snapshot.require_file(path)?;
    let date = today();
    let mut line = format!("- {}", escape::paragraph(&new.title));
    if let Some(commit) = &new.commit {
        line += &format!(" ({})", escape::inline(commit));
    }
    pending.edit(path, [add_under_date(&file.doc, &date, &line)]);
    Ok(AddedRecord {
        id: date,
        path: path.to_owned(),
    })
}

fn add_under_date(doc: &Document, date: &str, line: &str) -> Edit {
    let Some(heading) = doc
        .headings
        .iter()
        .rfind(|heading| heading.text.starts_with(date))
    else {
        return Edit::append_block(doc.source(), &format!("## {date}\n\n{line}\n"));
    };
    let day = doc.section(heading);
    let end = day.start + doc.slice(&day).trim_end().len();
    let ends_in_a_list = doc.items.iter().any(|item| item.range.end == end);
    let gap = if ends_in_a_list { "" } else { "\n" };
    Edit::add_line_after(doc.source(), end, &format!("{gap}{line}"))
}
