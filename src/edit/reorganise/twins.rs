//! Keeps an edit to a hard-linked document from breaking it under its other names.

use std::collections::HashMap;

use super::mapping::Mapping;
use super::planning::EditsByFile;
use crate::base::error::{Result, refuse};
use crate::base::platform::{FileId, has_hard_links};
use crate::base::text::{Edit, one_line};
use crate::snapshot::Snapshot;
use crate::snapshot::claims::{self, State};

/// Refuses edits that suit only one of a file's names. A moved file whose other names cannot be
/// found gets a warning instead.
pub fn check(
    snapshot: &Snapshot,
    mapping: &Mapping,
    edits: &EditsByFile,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let mut names_by_file = None;
    for (path, own_edits) in edits.iter().filter(|(_, edits)| !edits.is_empty()) {
        let Some(file) = shared_file(snapshot, path) else {
            continue;
        };
        let names = names_by_file.get_or_insert_with(|| names_of_shared_files(snapshot));
        let names = names.get(&file).into_iter().flatten();
        let twins: Vec<&String> = names.filter(|name| *name != path).collect();
        if twins.is_empty() && mapping.outermost_moved(path).is_some() {
            warnings.push(format!(
                "{} has a hard link elsewhere, whose references change too.",
                mapping.new_path(path)
            ));
        }
        for twin in twins.into_iter().filter(|twin| !mapping.is_removed(twin)) {
            let wanted = edits.get(twin).map_or(&[][..], Vec::as_slice);
            let unwanted: Vec<&Edit> = own_edits
                .iter()
                .filter(|edit| !wanted.contains(edit))
                .collect();
            if let Some(reference) = broken_reference(snapshot, mapping, twin, &unwanted)? {
                refuse!(
                    "{path} and {twin} are one file, through a hard link, and this change would \
                     break {reference} in {twin}; first make one of them a copy"
                );
            }
        }
    }
    Ok(())
}

/// The first reference in a document that is right as it stands, and that one of the edits changes.
fn broken_reference(
    snapshot: &Snapshot,
    mapping: &Mapping,
    document: &str,
    edits: &[&Edit],
) -> Result<Option<String>> {
    let file = snapshot.require_file(document)?;
    for claim in claims::of(snapshot, &file) {
        let span = &claim.span;
        let is_edited = edits
            .iter()
            .any(|edit| edit.range.start < span.end && span.start <= edit.range.end);
        let is_kept = claim
            .target()
            .is_some_and(|target| !mapping.is_removed(&target.path));
        if claim.state == State::Holds && is_kept && is_edited {
            return Ok(Some(one_line(file.doc.slice(span)).to_string()));
        }
    }
    Ok(None)
}

fn names_of_shared_files(snapshot: &Snapshot) -> HashMap<FileId, Vec<String>> {
    let mut names: HashMap<FileId, Vec<String>> = HashMap::new();
    for path in snapshot.tree.files(|_| true) {
        if let Some(file) = shared_file(snapshot, &path) {
            names.entry(file).or_default().push(path);
        }
    }
    names
}

/// `None` for a file with one name. One that cannot be found fails when it is written.
fn shared_file(snapshot: &Snapshot, path: &str) -> Option<FileId> {
    let file = snapshot.absolute(path);
    if !has_hard_links(&file).ok()? {
        return None;
    }
    FileId::of(&file).ok()
}
