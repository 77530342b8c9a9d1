//! Which tables and lists of a free-form document may list its folder's own files.

use super::names::PlainCell;
use super::{Certainty, Columns, Section, read};
use crate::classify::headings::{
    introduces_inventory, is_path_column, is_under_inventory_heading, is_under_procedure_heading,
    is_under_reference_heading,
};
use crate::markdown::Document;

/// The tables and lists that may list files, in the order of the source.
pub(super) fn sections(doc: &Document) -> Vec<Section> {
    let mut sections = vec![];
    for columns in read::all_columns(doc) {
        if let Some(claim) = table_certainty(doc, &columns) {
            sections.push(read::table(doc, columns, claim, PlainCell::CommaSeparated));
        }
    }

    for mut list in read::lists(doc) {
        if is_under_reference_heading(doc, list.start) {
            continue;
        }
        let is_ordered = doc.source()[list.start..]
            .trim_start()
            .starts_with(|c: char| c.is_ascii_digit());
        if is_ordered || is_under_procedure_heading(doc, list.start) {
            list.claim = Certainty::Procedure;
            ignore_sentences(&mut list);
        } else if !introduces_inventory(&list.heading) {
            list.claim = Certainty::Possible;
            ignore_sentences(&mut list);
        }
        sections.push(list);
    }

    sections.sort_by_key(|section| section.start);
    sections
}

/// How certain it is that a table lists files. `None` unless the file column is the first, or
/// follows a leading ID column.
fn table_certainty(doc: &Document, columns: &Columns) -> Option<Certainty> {
    let file = columns.file?;
    let expected_column = if columns.id == Some(0) { 1 } else { 0 };
    if file != expected_column {
        return None;
    }

    let table = &doc.tables[columns.table];
    if columns.trigger.is_none() && is_under_procedure_heading(doc, table.rule.start) {
        return Some(Certainty::Procedure);
    }
    let is_stated = is_path_column(&columns.headers(doc)[file])
        && (columns.trigger.is_some() || is_under_inventory_heading(doc, table.rule.start))
        && !is_under_reference_heading(doc, table.header.range.start);
    if is_stated {
        Some(Certainty::Stated)
    } else {
        Some(Certainty::Possible)
    }
}

/// Clears the names of items that are sentences, such as "`a.rs` must stay small".
fn ignore_sentences(list: &mut Section) {
    for entry in &mut list.entries {
        if !entry.remark.is_empty() {
            entry.names.clear();
        }
    }
}
