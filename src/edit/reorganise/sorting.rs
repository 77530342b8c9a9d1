//! Sorting the rows of a numbered index.

use super::current_id;
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::index::{Id, Index};
use crate::snapshot::{File, Inventory, Listed, Snapshot};

struct NumberedRow<'a> {
    /// The IDs along the path, from the outermost folder down to the item.
    id_path: Vec<Id>,
    range: &'a Span,
}

/// The edits that put a numbered index's rows in the order of their ID paths. Rows without one stay where they are.
pub fn sorted_rows(snapshot: &Snapshot, file: &File) -> Vec<Edit> {
    let Some(index) = file.index.as_ref().filter(|index| index.is_numbered()) else {
        return vec![];
    };

    let mut edits = vec![];
    let inventory = Inventory::of(snapshot, file);
    for section in inventory
        .listed
        .chunk_by(|a, b| a.section_index == b.section_index)
    {
        let rows: Vec<NumberedRow> = section
            .iter()
            .filter_map(|listed| numbered_row(snapshot, file.folder(), index, listed))
            .collect();
        let mut sorted: Vec<&NumberedRow> = rows.iter().collect();
        sorted.sort_by_key(|row| &row.id_path);
        for (replaced, row) in rows.iter().zip(sorted) {
            if replaced.range != row.range {
                edits.push(Edit::replace(
                    replaced.range.clone(),
                    file.doc.slice(row.range),
                ));
            }
        }
    }
    edits
}

/// A row of the index in `folder`, if every step to its item has an ID. Only a row's first name counts.
fn numbered_row<'a>(
    snapshot: &Snapshot,
    folder: &str,
    index: &'a Index,
    listed: &Listed,
) -> Option<NumberedRow<'a>> {
    if listed.name_index != 0 {
        return None;
    }
    let mut id_path = vec![];
    for step in paths::ancestors(listed.path()?).take_while(|step| *step != folder) {
        id_path.push(current_id(snapshot, step)?);
    }
    id_path.reverse();
    let entry = listed.entry(index);
    Some(NumberedRow {
        id_path,
        range: &entry.range,
    })
}
