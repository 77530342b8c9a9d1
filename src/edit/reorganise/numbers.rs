//! Numbers in prose, such as "document 3" or "01-02", that may mean an item whose ID is changing.

use regex::Regex;

use super::mapping::Mapping;
use super::{current_id, entries};
use crate::base::paths;
use crate::base::text::{Span, pattern, span_in};
use crate::classify::descriptions::ITEM_NOUNS;
use crate::index::Id;
use crate::markdown::{Document, holding};
use crate::snapshot::{File, Snapshot, numbering};
use crate::store::paths_by_id;

/// Characters that join the parts of a date, a version or a file name.
const JOINERS: [char; 4] = ['-', '/', '.', ':'];

/// A number in a document, and what it would become.
#[derive(Clone, Debug, PartialEq)]
pub struct BareNumber {
    pub path: String,
    pub line: usize,
    /// The line that it is on.
    pub text: String,
    pub old: String,
    pub new: String,
    pub(super) span: Span,
}

/// Matches numbers after a word for an item ("documents 3, 4 and 7"), or an ID path on its own ("01-02").
fn phrase() -> &'static Regex {
    const NUMBER: &str = r"#?[0-9]{1,4}(?:-[0-9]{1,4})*";
    pattern!(&format!(
        r"(?i-u)\b(?:{ITEM_NOUNS}) +{NUMBER}(?:(?:,|,? and|,? or) +{NUMBER})*\b|\b[0-9]{{2,3}}(?:-[0-9]{{2,3}})+\b"
    ))
}

/// Finds the numbers that `mapping` would change, in the documents of the task at `top`.
pub fn find(snapshot: &Snapshot, top: &str, mapping: &Mapping) -> Vec<BareNumber> {
    let ids_change = mapping.ids.iter().any(|(path, id)| {
        current_id(snapshot, path) != Some(*id) || mapping.outermost_moved(path).is_some()
    });
    if !ids_change || !snapshot.layer.is_store() {
        return vec![];
    }

    let mut numbers = vec![];
    for path in snapshot.tree.files(paths::is_markdown) {
        if paths::within(&path, top).is_some()
            && let Ok(file) = snapshot.file_uncached(&path)
        {
            let spans = numbers_in_prose(&file).into_iter();
            numbers.extend(
                spans.filter_map(|span| changed_number(snapshot, top, &file, span, mapping)),
            );
        }
    }
    numbers
}

fn numbers_in_prose(file: &File) -> Vec<Span> {
    let source = file.doc.source();
    let id_cells: Vec<Span> = entries(file).filter_map(|entry| entry.id.clone()).collect();

    let mut spans = vec![];
    for found in phrase().find_iter(source) {
        if is_part_of_longer_word(source, &found.range()) {
            continue;
        }
        let numbers = found
            .as_str()
            .split(|c: char| !c.is_ascii_digit() && c != '-');
        for number in numbers.filter(|number| !number.is_empty()) {
            let span = span_in(source, number);
            let is_id_cell = holding(&id_cells, span.start, |cell| cell).is_some();
            if !is_id_cell && is_prose(&file.doc, span.start) {
                spans.push(span);
            }
        }
    }
    spans
}

/// Whether a phrase is part of a date, a version or a file's name.
fn is_part_of_longer_word(source: &str, phrase: &Span) -> bool {
    let after_joiner = source[phrase.end..].strip_prefix(JOINERS);
    source[..phrase.start].ends_with(JOINERS)
        || after_joiner.is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// Whether an offset is outside code and outside the destination of a link.
fn is_prose(doc: &Document, offset: usize) -> bool {
    let link = holding(&doc.links, offset, |link| &link.range);
    !doc.is_literal(offset) && link.is_none_or(|link| link.label.contains(&offset))
}

/// The change to the number at `span`, if the item it refers to gets a new ID.
fn changed_number(
    snapshot: &Snapshot,
    top: &str,
    file: &File,
    span: Span,
    mapping: &Mapping,
) -> Option<BareNumber> {
    let doc = &file.doc;
    let old = doc.slice(&span);
    let ids: Vec<Id> = old.split('-').map(Id::parse).collect::<Option<_>>()?;
    let item = referenced_item(snapshot, top, file.folder(), &ids)?;
    let new = new_number(snapshot, top, &item, &ids, mapping)?;
    if new == old {
        return None;
    }

    let line = doc.lines.line(span.start);
    Some(BareNumber {
        path: file.path.clone(),
        line,
        text: doc.lines.get(doc.source(), line)?.trim().to_owned(),
        old: old.to_owned(),
        new,
        span,
    })
}

/// The item that a number refers to: a sibling of the document if one matches, or else what a `REF` argument would
/// find.
/// `None` if the number is ambiguous.
fn referenced_item(snapshot: &Snapshot, top: &str, folder: &str, ids: &[Id]) -> Option<String> {
    let mut starts = vec![];
    if ids.len() == 1 {
        starts.push(folder.to_owned());
    }
    starts.push(top.to_owned());
    if let Some(docs) = numbering::folder_for(snapshot, top, "docs") {
        starts.push(docs);
    }

    for start in starts {
        match paths_by_id(snapshot, &start, ids).as_slice() {
            [] => {}
            [only] => return Some(only.clone()),
            _ => return None,
        }
    }
    None
}

/// The item's new number, with as many parts as `written`. An item that changes folder gets its whole ID path.
fn new_number(
    snapshot: &Snapshot,
    top: &str,
    item: &str,
    written: &[Id],
    mapping: &Mapping,
) -> Option<String> {
    let new_path = mapping.new_path(item);
    let in_task = paths::within(&new_path, top)?;
    let mut steps: Vec<&str> = paths::ancestors(in_task)
        .take_while(|step| !step.is_empty())
        .collect();
    if mapping.outermost_moved(item).is_none() {
        steps.truncate(written.len());
    }

    let mut parts = vec![];
    for step in steps.into_iter().rev() {
        let old_path = mapping.old_path(&paths::join(top, step));
        let id = mapping.new_id(snapshot, &old_path)?;
        parts.push(id.padded_like(written[0]).to_string());
    }
    Some(parts.join("-"))
}
