//! Turning a mapping into a plan: first the new text of every document, and then the moves.

use std::collections::BTreeMap;

use super::mapping::Mapping;
use super::{disk, is_folder, relisting, rows, twins};
use crate::base::error::Result;
use crate::base::file_note::FileNote;
use crate::base::paths;
use crate::base::text::{Edit, Text, one_line};
use crate::change::Plan;
use crate::classify::secrets::is_secret;
use crate::edit::{NewRow, edited_text};
use crate::snapshot::{File, Snapshot, claims, documents_about, unread_documents};

/// How many files are named for one kind of warning.
const MAX_NAMED: usize = 5;

/// Edits, keyed by each file's path before the change.
pub type EditsByFile = BTreeMap<String, Vec<Edit>>;

/// The mapping applies to `snapshot`, which may differ from `on_disk` in the text of some files.
/// Every file in `extra` is written even if it has no edits, so list the files that differ there.
pub fn plan_mapping(
    on_disk: &Snapshot,
    snapshot: &Snapshot,
    mapping: &Mapping,
    title: String,
    extra: EditsByFile,
) -> Result<Plan> {
    let mut plan = Plan::new(title);
    let texts = new_texts(snapshot, mapping, extra, &mut plan.warnings)?;
    for (path, text) in texts {
        // Everything is written at its old path, and moved afterwards.
        let old_path = mapping.old_path(&path);
        let old = match on_disk.tree.node(&old_path) {
            Some(_) => on_disk.file(&old_path).ok(),
            None => None,
        };
        let old_text = old.as_ref().map(|file| &file.doc.text);
        plan.put(on_disk.absolute(&old_path), old_text, text.content)?;
    }
    disk::plan_moves(on_disk, mapping, &mut plan)?;
    plan.warnings.extend(ignore_warnings(on_disk, mapping));
    plan.warnings
        .extend(newly_ignored_warning(on_disk, mapping));
    plan.warnings.extend(secret_warnings(on_disk, mapping));
    Ok(plan)
}

/// Adds only the edits that make references follow a mapping, for items that something else moves.
pub fn plan_references(snapshot: &Snapshot, mapping: &Mapping, plan: &mut Plan) -> Result<()> {
    let changed: Vec<&str> = mapping.changed_items().collect();
    for file in documents_about(snapshot, &changed) {
        let edits = follow_references(snapshot, &file, mapping, &[], &mut plan.warnings);
        let content = edited_text(&file.doc, &edits).content;
        plan.rewrite(snapshot.absolute(&file.path), &file.doc.text, content)?;
    }
    Ok(())
}

/// Names the secrets that get an ordinary name, since nothing would hold them back any more.
fn secret_warnings(snapshot: &Snapshot, mapping: &Mapping) -> Vec<String> {
    let mut warnings = vec![];
    for path in mapping.moves.keys() {
        let new_path = mapping.new_path(path);
        if is_secret(path) && !is_secret(&new_path) && !is_folder(snapshot, path) {
            warnings.push(format!(
                "{path} may hold a secret, and as {new_path} it can be committed and shown to agents. A name that ends in .secret prevents that."
            ));
        }
    }
    warnings
}

/// Names the files that leave their ignore rule, since the next commit would take them.
fn ignore_warnings(snapshot: &Snapshot, mapping: &Mapping) -> Vec<String> {
    let exposed = snapshot.tree.no_longer_ignored(&|path| mapping.place(path));
    let mut warnings = vec![];
    for path in exposed.iter().take(MAX_NAMED) {
        let new_path = mapping.new_path(path);
        let cause = if new_path == *path {
            "its rule is gone".to_owned()
        } else {
            format!("its rule is for {path}")
        };
        warnings.push(format!(
            "With this change {new_path} is no longer ignored by git: {cause}. Update .gitignore before you commit."
        ));
    }
    if exposed.len() > MAX_NAMED {
        let more = exposed.len() - MAX_NAMED;
        warnings.push(format!(
            "The same goes for {more} more; `git status` lists them."
        ));
    }
    warnings
}

/// Names the files that move under an ignore rule, since the next commit would only delete them.
fn newly_ignored_warning(snapshot: &Snapshot, mapping: &Mapping) -> Option<String> {
    let hidden = snapshot.tree.newly_ignored(&|path| mapping.place(path));
    if hidden.is_empty() {
        return None;
    }
    let mut names = hidden[..hidden.len().min(MAX_NAMED)].join(", ");
    if hidden.len() > MAX_NAMED {
        names += &format!(" and {} more", hidden.len() - MAX_NAMED);
    }
    Some(format!(
        "With this change git ignores {names}. Use `git add --force` for what should stay in git."
    ))
}

/// Names the documents and folders in which references cannot be followed.
fn unread_warnings(snapshot: &Snapshot, mapping: &Mapping) -> Vec<String> {
    let mut warnings = vec![];
    for FileNote { path, sentence } in unread_documents(snapshot) {
        if let Some(path) = mapping.place(&path) {
            warnings.push(format!(
                "{path} was not searched for references, and any in it stay as they are: {sentence}."
            ));
        }
    }
    if warnings.len() > MAX_NAMED {
        let more = warnings.split_off(MAX_NAMED).len();
        warnings.push(format!(
            "The same goes for {more} more; `ctx check --hints` lists them."
        ));
    }
    warnings
}

/// The new text of each affected document, by its new path.
fn new_texts(
    snapshot: &Snapshot,
    mapping: &Mapping,
    extra: EditsByFile,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<String, Text>> {
    let changed: Vec<&str> = mapping.changed_items().collect();
    let mut documents = vec![];
    if !changed.is_empty() {
        documents = documents_about(snapshot, &changed);
        warnings.extend(unread_warnings(snapshot, mapping));
    }

    let mut edits = EditsByFile::new();
    let mut leaving: Vec<NewRow> = vec![];
    for file in documents
        .iter()
        .filter(|file| !mapping.is_removed(&file.path))
    {
        let rows = rows::follow(snapshot, file, mapping);
        let references = follow_references(snapshot, file, mapping, &rows.edits, warnings);
        edits.insert(file.path.clone(), [rows.edits, references].concat());
        leaving.extend(rows.leaving);
    }
    twins::check(snapshot, mapping, &edits, warnings)?;
    for (path, more) in extra {
        edits.entry(path).or_default().extend(more);
    }

    let mut texts = BTreeMap::new();
    for (path, edits) in &edits {
        let file = snapshot.require_file(path)?;
        texts.insert(mapping.new_path(path), edited_text(&file.doc, edits));
    }
    relisting::update_indexes(snapshot, mapping, leaving, &mut texts)?;
    Ok(texts)
}

/// The edits that keep a file's references pointing at the same items. Skips text that `row_edits` already replace.
/// A reference that cannot be rewritten gets a warning instead.
fn follow_references(
    snapshot: &Snapshot,
    file: &File,
    mapping: &Mapping,
    row_edits: &[Edit],
    warnings: &mut Vec<String>,
) -> Vec<Edit> {
    let new_path = mapping.new_path(&file.path);
    let new_folder = paths::parent(&new_path);
    let ends_by_start: BTreeMap<usize, usize> = row_edits
        .iter()
        .map(|edit| (edit.range.start, edit.range.end))
        .collect();

    let mut edits = vec![];
    for claim in claims::of(snapshot, file) {
        let Some(target) = claim.target() else {
            continue;
        };
        if mapping.is_removed(&target.path) {
            continue;
        }
        let start = claim.span.start;
        let edit_before = ends_by_start.range(..=start).next_back();
        let is_replaced = edit_before.is_some_and(|(_, end)| *end > start);
        match claim.follow(&file.doc, &new_path, &|path| mapping.new_path(path)) {
            _ if is_replaced => {}
            Some(more) => edits.extend(more),
            None => warnings.push(format!(
                "{new_path}:{}: {} cannot be rewritten safely and stays as it is; point it to {} by hand.",
                file.doc.lines.line(start),
                one_line(file.doc.slice(&claim.span)),
                paths::relative(new_folder, &mapping.new_path(&target.path)),
            )),
        }
    }
    edits
}
