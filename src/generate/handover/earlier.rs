//! The scores that an earlier run began with, from the documents that it left.

use super::roadmap::roadmap_path;
use super::scores::{Axis, Score};
use crate::base::text::pattern;
use crate::markdown::Document;
use crate::snapshot::Snapshot;

/// The chapter of results has the one table with a column for before and one for after.
const COLUMNS_WITH_BEFORE: usize = 4;

/// Gives each axis the score that it first had. `handover` is the document that is about to be replaced.
pub fn recall(snapshot: &Snapshot, handover: Option<&Document>, axes: &mut [Axis]) {
    let roadmap = snapshot.file(&roadmap_path()).ok();
    let count = axes.len();
    for (position, axis) in axes.iter_mut().enumerate() {
        let in_roadmap = roadmap
            .as_ref()
            .and_then(|file| in_roadmap(&file.doc, axis.name));
        let first = in_roadmap.or_else(|| in_handover(handover?, position, count));
        axis.before = first.or(axis.before);
    }
}

/// The oldest attempt comes last. Its row has the score before its audits ran, or else only the one after.
fn in_roadmap(doc: &Document, name: &str) -> Option<Score> {
    let rows = doc.tables.iter().rev().flat_map(|table| &table.rows);
    let mut own = rows.filter(|row| {
        row.cell(doc.source(), 0)
            .is_some_and(|cell| doc.slice(&cell) == name)
    });
    own.find_map(|row| first_score(doc.slice(&row.range)))
}

/// Its rows are named in the client's language, so they are known by their order.
fn in_handover(doc: &Document, position: usize, count: usize) -> Option<Score> {
    let table = doc
        .tables
        .iter()
        .find(|it| it.header.cells.len() == COLUMNS_WITH_BEFORE && it.rows.len() == count)?;
    first_score(doc.slice(table.rows[position].cells.get(1)?))
}

fn first_score(text: &str) -> Option<Score> {
    let found = pattern!(r"(?:^|\|) *([0-9]{1,2})(?:[.,]([0-9]{1,2}))?/20").captures(text)?;
    let hundredths = format!("{:0<2}", found.get(2).map_or("", |it| it.as_str()));
    Some(Score::from_hundredths(
        format!("{}{hundredths}", &found[1]).parse().ok()?,
    ))
}
