//! Numbers in prose, such as "document 3" or "01-02", that may mean an item whose ID is changing.

use regex::Regex;

use super::current_id;
use super::mapping::Mapping;
use crate::base::paths;
use crate::base::text::{Span, pattern, span_in};
use crate::index::Id;
use crate::markdown::holding;
use crate::snapshot::numbering;
use crate::snapshot::{File, Snapshot};
use crate::store::paths_by_id;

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

/// One or more numbers after a word for an item, or an ID path on its own.
fn phrase() -> &'static Regex {
    const NOUN: &str = r"docs?|documents?|files?|folders?|items?|notes?|ids?";
    const NUMBER: &str = r"#?[0-9]{1,4}(?:-[0-9]{1,4})*";
    pattern!(&format!(
        r"(?i-u)\b(?:{NOUN}) +{NUMBER}(?:(?:,|,? and|,? or) +{NUMBER})*\b|\b[0-9]{{2,3}}(?:-[0-9]{{2,3}})+\b"
    ))
}

pub fn find(snapshot: &Snapshot, top: &str, mapping: &Mapping) -> Vec<BareNumber> {
    let ids_change = mapping.ids.iter().any(|(path, id)| {
        current_id(snapshot, path) != Some(*id) || mapping.departure(path).is_some()
    });
    let documents = if ids_change && snapshot.layer.is_store() {
        snapshot.tree.files(paths::is_markdown)
    } else {
        vec![]
    };
    let own = documents
        .iter()
        .filter(|path| paths::within(path, top).is_some())
        .filter_map(|path| snapshot.file_in_passing(path).ok());
    own.flat_map(|file| in_file(snapshot, top, &file, mapping))
        .collect()
}

fn in_file(snapshot: &Snapshot, top: &str, file: &File, mapping: &Mapping) -> Vec<BareNumber> {
    let (doc, source) = (&file.doc, file.doc.source());
    // Part of a date, a version or a file's name.
    let continues = |before: &str, after: &str| {
        before.ends_with(['-', '/', '.', ':'])
            || (after.starts_with(['-', '.', '/', ':'])
                && after[1..].starts_with(char::is_alphanumeric))
    };
    let phrases = phrase()
        .find_iter(source)
        .filter(|found| !continues(&source[..found.start()], &source[found.end()..]));
    let numbers = phrases
        .flat_map(|phrase| {
            phrase
                .as_str()
                .split(|c: char| !c.is_ascii_digit() && c != '-')
        })
        .filter(|number| !number.is_empty());
    let id_cells: Vec<Span> = file
        .index
        .iter()
        .flat_map(|index| &index.sections)
        .flat_map(|section| &section.entries)
        .filter_map(|entry| entry.id.clone())
        .collect();
    let in_prose = |span: &Span| {
        let in_destination = holding(&doc.links, span.start, |link| &link.range)
            .is_some_and(|link| !link.label.contains(&span.start));
        !doc.is_literal(span.start)
            && !in_destination
            && holding(&id_cells, span.start, |cell| cell).is_none()
    };
    let rewritten = |span: Span| {
        let (old, line) = (doc.slice(&span), doc.lines.line(span.start));
        let new =
            new_number(snapshot, top, file.folder(), old, mapping).filter(|new| new != old)?;
        Some(BareNumber {
            path: file.path.clone(),
            line,
            text: doc.lines.get(source, line)?.trim().to_owned(),
            old: old.to_owned(),
            new,
            span,
        })
    };
    numbers
        .map(|number| span_in(source, number))
        .filter(in_prose)
        .filter_map(rewritten)
        .collect()
}

/// A number means a sibling of its document if it can, and otherwise what it would mean as a `REF`.
fn new_number(
    snapshot: &Snapshot,
    top: &str,
    folder: &str,
    written: &str,
    mapping: &Mapping,
) -> Option<String> {
    let ids: Vec<Id> = written.split('-').map(Id::parse).collect::<Option<_>>()?;
    let starts = (ids.len() == 1)
        .then(|| folder.to_owned())
        .into_iter()
        .chain([top.to_owned()])
        .chain(numbering::folder_for(snapshot, top, "docs"));
    let target = starts
        .map(|start| paths_by_id(snapshot, &start, &ids))
        .find(|found| !found.is_empty())
        .filter(|found| found.len() == 1)?
        .pop()?;
    let steps = if mapping.departure(&target).is_some() {
        usize::MAX
    } else {
        ids.len()
    };
    let new_path = mapping.path(&target);
    let origins = paths::ancestors(paths::within(&new_path, top)?)
        .take_while(|step| !step.is_empty())
        .map(|step| mapping.origin(&paths::join(top, step)));
    let new: Vec<Id> = origins
        .take(steps)
        .map(|step| {
            mapping
                .ids
                .get(&step)
                .copied()
                .or_else(|| current_id(snapshot, &step))
        })
        .collect::<Option<_>>()?;
    Some(
        new.iter()
            .rev()
            .map(|id| id.padded_like(ids[0]).to_string())
            .collect::<Vec<_>>()
            .join("-"),
    )
}
