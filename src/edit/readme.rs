//! Moving explanation out of an index, into the README beside it.

use super::{NewRow, PendingEdits, row_for};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::change::Plan;
use crate::markdown::Document;
use crate::snapshot::Snapshot;

/// Moves `section` of the file `index` to the end of the README, which is created if needed.
pub fn move_to_readme(snapshot: &Snapshot, index: &str, section: &Span) -> Result<Plan> {
    let file = snapshot.require_file(index)?;
    let doc = &file.doc;
    let moved = format!("{}\n", doc.slice(section).trim_end());
    let mut pending = PendingEdits::new(snapshot);
    pending.edit(index, [removal(doc, section)]);

    let readme = paths::join(file.folder(), "README.md");
    if let Some(existing) = find_ignoring_case(snapshot, &readme) {
        let old = snapshot.require_file(&existing)?;
        pending.edit(&existing, [Edit::append_block(old.doc.source(), &moved)]);
    } else {
        pending.create(readme.clone(), title_block(doc) + &moved);
        let heading = doc.headings_above(section.start).next();
        let row = NewRow {
            path: readme,
            description: heading
                .map(|heading| heading.text.clone())
                .unwrap_or_default(),
            ..NewRow::default()
        };
        pending.edit(index, row_for(snapshot, &file, &row));
    }
    pending.into_plan(format!(
        "Move a section of {} to README.md",
        paths::name(index)
    ))
}

/// The edit that removes a section. If it ends the file, the blank lines above it are removed too.
fn removal(doc: &Document, section: &Span) -> Edit {
    let mut start = section.start;
    if section.end == doc.source().len() {
        let text_above = doc.source()[..start].trim_end();
        start = start.min(text_above.len() + 1);
    }
    Edit::replace(start..section.end, "")
}

/// The path of a file as it is on disk, whatever its letter case.
fn find_ignoring_case(snapshot: &Snapshot, path: &str) -> Option<String> {
    if snapshot.tree.node(path).is_some() {
        return Some(path.to_owned());
    }
    snapshot.tree.in_other_case(path)
}

/// A document's title with a blank line below it. Empty when it has none.
fn title_block(doc: &Document) -> String {
    match doc.headings.first() {
        Some(title) if title.level == 1 => format!("{}\n\n", doc.slice(&title.range)),
        _ => String::new(),
    }
}
