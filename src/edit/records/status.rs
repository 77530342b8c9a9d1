//! Finding a record by its ID, and changing its status.

use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::change::Plan;
use crate::classify::descriptions::successor_after_status;
use crate::edit::PendingEdits;
use crate::markdown::escape;
use crate::snapshot::registry::key;
use crate::snapshot::{ListedRecord, RecordKind, Snapshot, StatusPlace};

pub fn set_status(snapshot: &Snapshot, kind: RecordKind, id: &str, status: &str) -> Result<Plan> {
    let record = find_record(snapshot, kind, id)?;
    if record.status_places.is_empty() {
        refuse!("{id} states no status, so there is none to change");
    }
    let mut pending = PendingEdits::new(snapshot);
    edit_status(&mut pending, &record, status);
    pending.into_plan(format!("Mark {id} {status}"))
}

pub fn find_record(snapshot: &Snapshot, kind: RecordKind, id: &str) -> Result<ListedRecord> {
    ListedRecord::all(snapshot, kind)
        .into_iter()
        .find(|record| is_same_id(kind, &record.id, id))
        .ok_or_else(|| refusal!("there is no {} {id}", kind.noun()))
}

/// Compares IDs, ignoring letter case, a file extension and leading zeros.
fn is_same_id(kind: RecordKind, own: &str, typed: &str) -> bool {
    own.eq_ignore_ascii_case(typed)
        || paths::stem(own).eq_ignore_ascii_case(typed)
        || (kind.prefix().is_some() && key(own) == key(&typed.to_uppercase()))
}

/// Changes the status wherever it is stated.
pub fn edit_status(pending: &mut PendingEdits, record: &ListedRecord, status: &str) {
    for StatusPlace { file, span } in &record.status_places {
        let old = status_span(file.doc.slice(span));
        let range = span.start + old.start..span.start + old.end;
        pending.edit(&file.path, [Edit::replace(range, escape::cell(status))]);
    }
}

/// The span of the status itself, without any remark: `superseded by DEC-2` in `superseded by DEC-2, see below`.
fn status_span(stated: &str) -> Span {
    let start = stated.find(char::is_alphabetic).unwrap_or_default();
    let mut rest = stated[start..].trim_start_matches(char::is_alphabetic);
    if let Some(successor) = successor_after_status(rest) {
        rest = successor.trim_start_matches(|c: char| !" ,;".contains(c));
    }
    start..stated.len() - rest.len()
}
