//! Adding a record of any kind: the checks, a registry for the first one, and the plan.

use super::status::{edit_status, find_record};
use super::{AddedRecord, NamedValue, RecordShape, defaults, documents, entry};
use crate::base::error::{Result, refuse};
use crate::base::text::{Edit, Text, one_line};
use crate::change::Plan;
use crate::edit::{PendingEdits, edited_text};
use crate::markdown::table_head;
use crate::snapshot::{File, ListedRecord, RecordKind, Snapshot};

#[derive(Clone, Default)]
pub struct NewRecord {
    pub title: String,
    /// If empty, the first of [`RecordShape::statuses`] is used.
    pub status: String,
    /// Values for the names in [`RecordShape::fields`]. Empty values are left out.
    pub fields: Vec<NamedValue>,
    /// The ID of the record that this one replaces.
    pub supersedes: Option<String>,
    /// A commit that the record cites.
    pub commit: Option<String>,
}

/// The path and the initial text of a registry that has no records yet.
pub fn empty_registry(snapshot: &Snapshot, kind: RecordKind) -> (String, String) {
    let home = kind.home(snapshot);
    let text = new_registry(snapshot, kind, &home);
    (home, text.map(|text| text.content).unwrap_or_default())
}

/// Plans a new record, and its registry if there is none yet.
pub fn add_record(
    snapshot: &Snapshot,
    kind: RecordKind,
    new: &NewRecord,
) -> Result<(Plan, AddedRecord)> {
    let new = &NewRecord {
        title: one_line(&new.title),
        ..new.clone()
    };
    if new.title.is_empty() {
        refuse!("a {} needs a title", kind.noun());
    }
    let home = kind.home(snapshot);
    if snapshot.tree.node(&home).is_some() {
        // A registry that cannot be read must not be taken for a missing one.
        snapshot.require_file(&home)?;
    }
    let shape = RecordShape::of(snapshot, kind);
    let superseded = superseded_id(snapshot, kind, &shape, new)?;
    check_status_spelling(kind, &shape, &new.status)?;
    let fields = shape.fields_of(new, superseded.as_deref());

    // Add a missing registry to the snapshot first, so that the first record needs no special case.
    let registry = new_registry(snapshot, kind, &home);
    let with_registry = registry.map(|text| snapshot.with_texts([(home.clone(), text)]));
    let mut pending = PendingEdits::new(with_registry.as_ref().unwrap_or(snapshot));
    let AddedRecord { id, path } = match kind {
        RecordKind::Journal => documents::add_to_journal(&mut pending, &home, new)?,
        RecordKind::DesignDoc | RecordKind::Spec => {
            documents::add_document(&mut pending, kind, &home, new, &fields)?
        }
        _ => entry::add(&mut pending, kind, &home, &shape, &new.title, fields)?,
    };
    if let Some(old_id) = superseded {
        let old = find_record(pending.snapshot, kind, &old_id)?;
        edit_status(&mut pending, &old, &format!("{} {id}", shape.superseded_by));
    }

    let plan = plan_against(snapshot, pending, format!("Record {} {id}", kind.noun()))?;
    Ok((plan, AddedRecord { id, path }))
}

/// Builds the plan against `disk`, because the snapshot in `pending` may hold a registry that is not written yet.
fn plan_against(disk: &Snapshot, pending: PendingEdits, title: String) -> Result<Plan> {
    let mut plan = Plan::new(title);
    for (path, text) in pending.into_texts()? {
        let old = disk.file(&path).ok();
        let old_text = old.as_ref().map(|file| &file.doc.text);
        plan.put(disk.absolute(&path), old_text, text.content)?;
    }
    Ok(plan)
}

/// The ID of the record that `new` supersedes, as the registry spells it. Fails if it is already superseded.
fn superseded_id(
    snapshot: &Snapshot,
    kind: RecordKind,
    shape: &RecordShape,
    new: &NewRecord,
) -> Result<Option<String>> {
    let Some(id) = &new.supersedes else {
        return Ok(None);
    };
    let old = find_record(snapshot, kind, id)?;
    // The status word is the first word of "superseded by", in the project's language.
    let is_superseded = shape.superseded_by.starts_with(&(old.status_word() + " "));
    if is_superseded {
        refuse!("{} is already {}; supersede that one", old.id, old.status);
    }
    Ok(Some(old.id))
}

/// Fails if the status is one typo away from a known status. Any other new word is allowed.
fn check_status_spelling(kind: RecordKind, shape: &RecordShape, status: &str) -> Result<()> {
    let status = status.split(' ').next().unwrap_or_default().to_lowercase();
    if shape.statuses.contains(&status) {
        return Ok(());
    }
    for meant in &shape.statuses {
        if strsim::damerau_levenshtein(meant, &status) == 1 {
            refuse!(
                "no {} is \"{status}\"; did you mean \"{meant}\"?",
                kind.noun()
            );
        }
    }
    Ok(())
}

/// The text of `home` with the title and table that a first record needs. `None` if nothing is missing.
fn new_registry(snapshot: &Snapshot, kind: RecordKind, home: &str) -> Option<Text> {
    let old = snapshot.file(home).ok();
    if old
        .as_ref()
        .is_some_and(|old| is_ready(snapshot, kind, old))
    {
        return None;
    }

    let mut parts = vec![];
    if old.as_ref().is_none_or(|old| old.doc.headings.is_empty()) {
        parts.push(format!("# {}\n", kind.plural()));
    }
    let columns = defaults::columns(kind);
    if !columns.is_empty() {
        if kind.prefix().is_some() {
            parts.push("## Index\n".to_owned());
        }
        parts.push(format!("{}\n", table_head(columns)));
    }

    let block = parts.join("\n");
    Some(match old {
        Some(old) => edited_text(&old.doc, &[Edit::append_block(old.doc.source(), &block)]),
        None => Text::new(Edit::append_block("", &block).text),
    })
}

/// Whether a registry can take a record. Kinds with IDs need a table or an earlier record; other kinds need any text.
fn is_ready(snapshot: &Snapshot, kind: RecordKind, file: &File) -> bool {
    if file.doc.source().trim().is_empty() {
        return false;
    }
    kind.prefix().is_none() || file.index.is_some() || !ListedRecord::all(snapshot, kind).is_empty()
}
