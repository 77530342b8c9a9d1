//! Moving explanation out of an index, into the README beside it.

use super::{NewRow, PendingEdits, row_for};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::change::Plan;
use crate::snapshot::Snapshot;

pub fn move_to_readme(snapshot: &Snapshot, index: &str, section: &Span) -> Result<Plan> {
    let read = |path: &str| snapshot.require_file(path);
    let (file, mut pending) = (read(index)?, PendingEdits::new(snapshot));
    let (words, readme) = (
        file.doc.slice(section).trim_end(),
        paths::join(file.folder(), "README.md"),
    );
    let is_last = section.end == file.doc.source().len();
    let start = if is_last {
        (file.doc.source()[..section.start].trim_end().len() + 1).min(section.start)
    } else {
        section.start
    };
    pending.edit(index, [Edit::replace(start..section.end, "")]);
    match snapshot
        .tree
        .node(&readme)
        .map(|_| readme.clone())
        .or(snapshot.tree.in_other_case(&readme))
    {
        Some(existing) => pending.edit(
            &existing,
            [Edit::append_block(
                read(&existing)?.doc.source(),
                &format!("{words}\n"),
            )],
        ),
        None => {
            let title = file
                .doc
                .headings
                .first()
                .filter(|heading| heading.level == 1)
                .map(|heading| format!("{}\n\n", file.doc.slice(&heading.range)));
            pending.create(
                readme.clone(),
                format!("{}{words}\n", title.unwrap_or_default()),
            );
            let description = file
                .doc
                .headings_above(section.start)
                .next()
                .map(|heading| heading.text.clone())
                .unwrap_or_default();
            pending.edit(
                index,
                row_for(
                    snapshot,
                    &file,
                    &NewRow {
                        path: readme,
                        description,
                        ..NewRow::default()
                    },
                ),
            );
        }
    }
    pending.into_plan(format!(
        "Move a section of {} to README.md",
        paths::name(index)
    ))
}
