//! Adding records and changing their status. An entry that exists is never rewritten, but for its status.

mod documents;
mod row;
mod shape;

pub use row::{Summary, record_row};
pub use shape::Shape;

use super::PendingEdits;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Edit, Text, one_line};
use crate::change::Plan;
use crate::markdown::escape;
use crate::snapshot::registry::{Registry, key};
use crate::snapshot::{ListedRecord, RecordKind, Snapshot};

#[derive(Clone, Default)]
pub struct NewRecord {
    pub title: String,
    /// Empty for the kind's first.
    pub status: String,
    /// By the names in [`Shape::fields`]. Empty ones are left out.
    pub fields: Vec<(String, String)>,
    /// The ID of the record that this one replaces.
    pub supersedes: Option<String>,
    /// A commit that it cites.
    pub commit: Option<String>,
}

/// The path and the text of the file that will list a kind's records, while there are none.
pub fn empty_registry(snapshot: &Snapshot, kind: RecordKind) -> (String, String) {
    let home = kind.home(snapshot);
    let text = Shape::of(snapshot, kind).start(snapshot, kind, &home);
    (home, text.map(|text| text.content).unwrap_or_default())
}

/// Gives the plan, the record's ID, and the path of the file that holds it.
pub fn add_record(
    snapshot: &Snapshot,
    kind: RecordKind,
    new: &NewRecord,
) -> Result<(Plan, String, String)> {
    let new = &NewRecord {
        title: one_line(&new.title),
        ..new.clone()
    };
    if new.title.is_empty() {
        refuse!("a {} needs a title", kind.noun());
    }
    let (home, shape) = (kind.home(snapshot), Shape::of(snapshot, kind));
    if let Some(why) = snapshot
        .file(&home)
        .err()
        .filter(|_| snapshot.tree.node(&home).is_some())
    {
        return Err(why.at(&snapshot.absolute(&home)));
    }
    let old = new
        .supersedes
        .as_deref()
        .map(|id| find(snapshot, kind, id))
        .transpose()?;
    if let Some(old) = old
        .as_ref()
        .filter(|old| shape.superseded_by.starts_with(&(old.status_word() + " ")))
    {
        refuse!("{} is already {}; supersede that one", old.id, old.status);
    }
    let known = || shape.statuses.iter().map(String::as_str);
    let status = new
        .status
        .split(' ')
        .next()
        .unwrap_or_default()
        .to_lowercase();
    if let Some(meant) = known()
        .find(|word| strsim::damerau_levenshtein(word, &status) == 1)
        .filter(|_| !known().any(|word| word == status))
    {
        refuse!(
            "no {} is \"{status}\"; did you mean \"{meant}\"?",
            kind.noun()
        );
    }
    let mut fields = shape.stated(new);
    fields.extend(
        old.iter()
            .map(|old| (shape.supersedes_label.clone(), old.id.clone())),
    );

    // The registry is first made to exist, so that a first record is added like any other.
    let started = shape
        .start(snapshot, kind, &home)
        .map(|content| snapshot.with_texts([(home.clone(), content)]));
    let mut pending = PendingEdits::new(started.as_ref().unwrap_or(snapshot));
    let (id, path) = match kind {
        RecordKind::Journal => documents::add_to_journal(&mut pending, &home, new)?,
        RecordKind::DesignDoc | RecordKind::Spec => {
            documents::add_document(&mut pending, kind, &home, new, &fields)?
        }
        _ => add_entry(&mut pending, kind, &home, &shape, &new.title, fields)?,
    };
    if let Some(old) = old {
        let current = find(pending.snapshot, kind, &old.id)?;
        restate(
            &mut pending,
            &current,
            &format!("{} {id}", shape.superseded_by),
        );
    }
    let mut plan = Plan::new(format!("Record {} {id}", kind.noun()));
    for (path, text) in pending.into_texts()? {
        plan.put(
            snapshot.absolute(&path),
            snapshot
                .file(&path)
                .ok()
                .as_ref()
                .map(|file| &file.doc.text),
            text.content,
        )?;
    }
    Ok((plan, id, path))
}

fn add_entry(
    pending: &mut PendingEdits,
    kind: RecordKind,
    home: &str,
    shape: &Shape,
    title: &str,
    fields: Vec<(String, String)>,
) -> Result<(String, String)> {
    let file = pending.snapshot.require_file(home)?;
    let registry = Registry::of(pending.snapshot, &file);
    let id = next_id(pending.snapshot, &registry, kind);
    let heading = format!("{id}{}{}", shape.separator, escape::inline(title));
    let in_body = fields
        .iter()
        .filter(|(name, _)| !shape.only_in_rows.contains(name));
    let body: String = in_body
        .map(|(name, value)| format!("- **{name}**{} {}\n", shape.colon, escape::inline(value)))
        .collect();
    let own_file = registry
        .records
        .last()
        .filter(|record| record.file.path != home)
        .map(|model| {
            let named_by_id = paths::stem(&model.file.path).len() == model.id.len();
            let name = if named_by_id {
                id.clone()
            } else {
                format!("{id}-{}", crate::base::text::kebab(title))
            };
            (
                paths::join(model.file.folder(), &format!("{name}.md")),
                shape::front_matter_like(&model.file.doc, &id, title, &fields),
            )
        });
    // The row first: in a new registry both edits are at the end of the file.
    pending.edit(
        home,
        record_row(
            &registry,
            &Summary {
                id: &id,
                title,
                path: own_file.as_ref().map(|(path, _)| path.as_str()),
                fields,
            },
        ),
    );
    match &own_file {
        Some((path, front_matter)) => {
            pending.create(path.clone(), format!("{front_matter}# {heading}\n\n{body}"))
        }
        None => pending.edit(
            home,
            [Edit::append_block(
                file.doc.source(),
                &format!(
                    "{}{} {heading}\n\n{body}",
                    shape.rule,
                    "#".repeat(shape.level)
                ),
            )],
        ),
    }
    Ok((id, own_file.map_or(home.to_owned(), |(path, _)| path)))
}

/// One after the highest in a row, a heading or a file name. Archived files count, so that no ID is used twice.
fn next_id(snapshot: &Snapshot, registry: &Registry, kind: RecordKind) -> String {
    let (in_rows, in_entries) = (
        registry.rows.iter().map(|(id, ..)| *id),
        registry.records.iter().map(|record| record.id.as_str()),
    );
    let last = in_rows.chain(in_entries).max_by_key(|id| key(id).1);
    let (prefix, digits) = last
        .and_then(|id| id.split_once('-'))
        .unwrap_or((kind.prefix().unwrap_or_default(), "000"));
    let number_in_name = |path: &String| {
        let name = paths::name(path).to_uppercase();
        name.split_once(&format!("{prefix}-"))?
            .1
            .split(|c: char| !c.is_ascii_digit())
            .next()?
            .parse::<u64>()
            .ok()
    };
    let files = snapshot.tree.files(paths::is_markdown);
    let beside = files
        .iter()
        .filter(|path| paths::within(path, registry.file.folder()).is_some());
    let highest = beside
        .filter_map(number_in_name)
        .chain(last.map(|id| key(id).1))
        .max()
        .unwrap_or_default();
    format!("{prefix}-{:01$}", highest.saturating_add(1), digits.len())
}

fn find(snapshot: &Snapshot, kind: RecordKind, id: &str) -> Result<ListedRecord> {
    let is_it = |record: &ListedRecord| {
        [&record.id, paths::stem(&record.id)]
            .iter()
            .any(|own| own.eq_ignore_ascii_case(id))
            || (kind.prefix().is_some() && key(&record.id) == key(&id.to_uppercase()))
    };
    ListedRecord::all(snapshot, kind)
        .into_iter()
        .find(is_it)
        .ok_or_else(|| refusal!("there is no {} {id}", kind.noun()))
}

pub fn set_status(snapshot: &Snapshot, kind: RecordKind, id: &str, status: &str) -> Result<Plan> {
    let (record, mut pending) = (find(snapshot, kind, id)?, PendingEdits::new(snapshot));
    if record.status_places.is_empty() {
        refuse!("{id} states no status, so there is none to change");
    }
    restate(&mut pending, &record, status);
    pending.into_plan(format!("Mark {id} {status}"))
}

/// Changes the status wherever it is stated. A remark after it stays, unless it is what the old status pointed to.
fn restate(pending: &mut PendingEdits, record: &ListedRecord, status: &str) {
    for (file, place) in &record.status_places {
        let old = file.doc.slice(place);
        let start = old.find(char::is_alphabetic).unwrap_or_default();
        let end = old[start..]
            .find(|c: char| !c.is_alphabetic())
            .map_or(old.len(), |at| start + at);
        let pointer = [" by ", " par "]
            .iter()
            .find_map(|word| old[end..].strip_prefix(word))
            .map(|rest| old.len() - rest.trim_start_matches(|c: char| !" ,;".contains(c)).len());
        pending.edit(
            &file.path,
            [Edit::replace(
                place.start + start..place.start + pointer.unwrap_or(end),
                escape::cell(status),
            )],
        );
    }
}

fn with_block(old: Option<&Text>, block: &str) -> Text {
    let old = old.cloned().unwrap_or(Text::new(""));
    old.with_content(crate::base::text::apply_edits(
        &old.content,
        &[Edit::append_block(&old.content, block)],
    ))
}
