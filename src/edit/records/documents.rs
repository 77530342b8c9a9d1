//! The records that have no ID: design documents, specifications, and the journal.

use super::NewRecord;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Edit, kebab, today};
use crate::edit::{NewRow, PendingEdits, row_for};
use crate::index::dialect::records::Field;
use crate::markdown::escape;
use crate::snapshot::RecordKind;
use crate::store::check_free;

const DESIGN_DOC: &str = include_str!("../../../assets/templates/design-doc.md");
const SPEC: &str = include_str!("../../../assets/templates/spec.md");

/// Gives its file name and its path.
pub fn add_document(
    pending: &mut PendingEdits,
    kind: RecordKind,
    index: &str,
    new: &NewRecord,
    fields: &[(String, String)],
) -> Result<(String, String)> {
    let (snapshot, slug) = (pending.snapshot, kebab(&new.title));
    if slug.is_empty() {
        refuse!("a title needs a letter or a digit, to make a file name from");
    }
    let name = format!("{slug}.md");
    check_free(&snapshot.absolute(paths::parent(index)), &name)?;
    let path = paths::join(paths::parent(index), &name);
    if path.eq_ignore_ascii_case(index) {
        refuse!("{path} is the name of the index; choose another title");
    }
    let (summary, facts): (Vec<_>, Vec<_>) = fields.iter().partition(|(name, _)| name == "Summary");
    let front_matter: serde_yaml::Mapping = facts
        .iter()
        .map(|(name, value)| (name.to_lowercase().into(), value.as_str().into()))
        .collect();
    let summary: String = summary
        .iter()
        .map(|(_, words)| format!("\n{}\n", escape::paragraph(words)))
        .collect();
    let (yaml, sections) = (
        serde_yaml::to_string(&front_matter).unwrap_or_default(),
        if kind == RecordKind::Spec {
            SPEC
        } else {
            DESIGN_DOC
        },
    );
    pending.create(
        path.clone(),
        format!(
            "---\n{yaml}---\n\n# {}\n{summary}{sections}",
            escape::inline(&new.title)
        ),
    );

    let file = snapshot.require_file(index)?;
    let cells = facts
        .iter()
        .map(|(name, value)| (Field::named(name), value.clone()))
        .filter(|(field, _)| *field != Field::Other)
        .collect();
    pending.edit(
        index,
        row_for(
            snapshot,
            &file,
            &NewRow {
                path: path.clone(),
                description: new.title.clone(),
                cells,
                ..NewRow::default()
            },
        ),
    );
    Ok((name, path))
}

/// Adds a line under today's heading. Gives the date and the journal's path.
pub fn add_to_journal(
    pending: &mut PendingEdits,
    path: &str,
    new: &NewRecord,
) -> Result<(String, String)> {
    let (file, date) = (pending.snapshot.require_file(path)?, today());
    let cited = new
        .commit
        .as_ref()
        .map(|commit| format!(" ({})", escape::inline(commit)))
        .unwrap_or_default();
    let (doc, line) = (
        &file.doc,
        format!("- {}{cited}", escape::paragraph(&new.title)),
    );
    let edit = match doc
        .headings
        .iter()
        .rfind(|heading| heading.text.starts_with(&date))
        .map(|heading| doc.section(heading))
    {
        Some(day) => {
            let end = day.start + doc.slice(&day).trim_end().len();
            let in_a_list = doc.items.iter().any(|item| item.range.end == end);
            Edit::add_line_after(
                doc.source(),
                end,
                &if in_a_list { line } else { format!("\n{line}") },
            )
        }
        None => Edit::append_block(doc.source(), &format!("## {date}\n\n{line}\n")),
    };
    pending.edit(path, [edit]);
    Ok((date, path.to_owned()))
}
