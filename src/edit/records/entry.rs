//! The records that have an ID: a row in the registry, and an entry below it or in a file of its own.

use serde_yaml::{Mapping, Value};

use super::{AddedRecord, NamedValue, RecordShape, Summary, record_row};
use crate::base::error::Result;
use crate::base::text::{Edit, kebab};
use crate::base::{paths, yaml};
use crate::classify::descriptions::is_title_key;
use crate::classify::headings::Field;
use crate::edit::PendingEdits;
use crate::markdown::{Document, escape};
use crate::snapshot::registry::{Record, Registry, key};
use crate::snapshot::{RecordKind, Snapshot};

/// The number of digits in a registry's first ID, as in `DEC-001`.
const DEFAULT_DIGITS: usize = 3;

/// Adds a record's row to the registry at `home`, and writes its entry in the style of the last record.
pub fn add(
    pending: &mut PendingEdits,
    kind: RecordKind,
    home: &str,
    shape: &RecordShape,
    title: &str,
    fields: Vec<NamedValue>,
) -> Result<AddedRecord> {
    let file = pending.snapshot.require_file(home)?;
    let registry = Registry::of(pending.snapshot, &file);
    let id = next_id(pending.snapshot, &registry, kind);
    let heading = format!("{id}{}{}", shape.separator, escape::inline(title));
    let body = body(shape, &fields);

    // The record gets a file of its own if the last one has one.
    let model = registry
        .records
        .last()
        .filter(|last| last.file.path != home);
    let own_path = model.map(|model| path_like(model, &id, title));
    let summary = Summary {
        id: &id,
        title,
        path: own_path.as_deref(),
        fields,
    };
    // Add the row before the entry: in a new registry both edits are at the end of the file.
    pending.edit(home, record_row(&registry, &summary));

    if let Some((model, path)) = model.zip(own_path.clone()) {
        let front_matter = front_matter_like(&model.file.doc, &summary).unwrap_or_default();
        pending.create(path, format!("{front_matter}# {heading}\n\n{body}"));
    } else {
        let marks = "#".repeat(shape.level);
        let entry = format!("{}{marks} {heading}\n\n{body}", shape.divider);
        pending.edit(home, [Edit::append_block(file.doc.source(), &entry)]);
    }
    let path = own_path.unwrap_or(home.to_owned());
    Ok(AddedRecord { id, path })
}

/// The entry's body: a `- **Name**: value` line for each field, except those that appear only in the table.
fn body(shape: &RecordShape, fields: &[NamedValue]) -> String {
    fields
        .iter()
        .filter(|(name, _)| !shape.only_in_rows.contains(name))
        .map(|(name, value)| format!("- **{name}**{} {}\n", shape.colon, escape::inline(value)))
        .collect()
}

/// The path for a new record, named like the file of `model`: `DEC-008.md` or `DEC-008-use-sqlite.md`.
fn path_like(model: &Record, id: &str, title: &str) -> String {
    let is_named_by_id = paths::stem(&model.file.path).len() == model.id.len();
    let name = if is_named_by_id {
        format!("{id}.md")
    } else {
        format!("{id}-{}.md", kebab(title))
    };
    paths::join(model.file.folder(), &name)
}

/// The ID after the highest found in a row, a heading or a file name. Archived files count, so that no ID is reused.
fn next_id(snapshot: &Snapshot, registry: &Registry, kind: RecordKind) -> String {
    let in_rows = registry.rows.iter().map(|(id, ..)| *id);
    let in_entries = registry.records.iter().map(|record| record.id.as_str());
    let last = in_rows.chain(in_entries).max_by_key(|id| number_of(id));
    let (prefix, width) = match last.and_then(|id| id.split_once('-')) {
        Some((prefix, digits)) => (prefix, digits.len()),
        None => (kind.prefix().unwrap_or_default(), DEFAULT_DIGITS),
    };

    let mut highest = last.map_or(0, number_of);
    for path in snapshot.tree.files(paths::is_markdown) {
        if paths::within(&path, registry.file.folder()).is_some()
            && let Some(number) = number_in_name(&path, prefix)
        {
            highest = highest.max(number);
        }
    }
    format!("{prefix}-{:0width$}", highest.saturating_add(1))
}

fn number_of(id: &str) -> u64 {
    let (_, number) = key(id);
    number
}

/// The 7 of `dec-007-use-sqlite.md`, for the prefix `DEC`.
fn number_in_name(path: &str, prefix: &str) -> Option<u64> {
    let name = paths::name(path).to_uppercase();
    let (_, rest) = name.split_once(&format!("{prefix}-"))?;
    let digits = rest.split(|c: char| !c.is_ascii_digit()).next()?;
    digits.parse().ok()
}

/// Front matter with the same keys as `model`, leaving out keys that the record has no value for.
fn front_matter_like(model: &Document, record: &Summary) -> Option<String> {
    let range = model.front_matter.as_ref()?;
    let old: Mapping = yaml::read(model.slice(range)).ok()?;
    let mut new = Mapping::new();
    for (key, old_value) in old {
        if let Some(value) = value_like(&key, old_value, record) {
            new.insert(key, value);
        }
    }
    if new.is_empty() {
        return None;
    }
    let text = serde_yaml::to_string(&new).unwrap_or_default();
    Some(format!("---\n{text}---\n\n"))
}

/// The record's value for a front matter key. It is a list if the value in `model` is a list.
fn value_like(key: &Value, model: Value, record: &Summary) -> Option<Value> {
    let key = key.as_str()?.to_lowercase();
    if key == "id" {
        return Some(record.id.into());
    }
    if is_title_key(&key) {
        return Some(record.title.into());
    }
    if key == "type" {
        return Some(model);
    }

    let (_, value) = record
        .fields
        .iter()
        .find(|(name, _)| is_same_field(name, &key))?;
    if !model.is_sequence() {
        return Some(value.as_str().into());
    }
    let words = value.split([' ', ',', '#']);
    Some(words.filter(|word| !word.is_empty()).collect())
}

/// Whether a field name and a lower-case key mean the same field, as "Statut" and "status" do.
fn is_same_field(name: &str, key: &str) -> bool {
    let field = Field::named(key);
    name.to_lowercase() == key || (field != Field::Other && Field::named(name) == field)
}
