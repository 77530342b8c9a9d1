//! A file or folder that its index leaves out.

use std::collections::{HashMap, HashSet};

use crate::base::paths;
use crate::classify::{file_names, file_types, folders, prose};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::edit::{NewRow, Placer};
use crate::index::{Coverage, Id, Index};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Kind, Snapshot, numbering, summary};

pub static RULE: Rule = Rule {
    id: "unlisted-file",
    severity: Severity::Warning,
    summary: "A file or folder is missing from the index that should list it",
    explanation: "An agent that reads the index will not learn that the file exists. Hidden files and files that git \
        ignores are never expected. Where an index lists only key files, and for lock files, licences and \
        binaries, this is a hint.\n\n\
        The fix adds an entry in the style of its neighbours. Its description is the file's own front matter, \
        heading, first sentence or opening comment, or stays empty. A likely secret is never read.",
    check: Check::Document(check),
    shares_its_line: true,
    compares_entries: true,
    ..Rule::DEFAULT
};

/// The next free ID of each numbered folder.
type NextIds<'a> = HashMap<&'a str, Id>;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked.index() else {
        return vec![];
    };
    if checked.unlisted().is_empty() || checked.genre == Genre::Template {
        return vec![];
    }
    let renamed = rename_targets(checked);
    let lists_key_files = index.dialect.coverage == Coverage::KeyFiles;
    let is_selective = lists_key_files || has_key_files_section(index);
    let mut next_ids = next_ids(checked);
    let placer = Placer::of(checked.snapshot, checked.file);

    let mut findings = vec![];
    for path in checked.unlisted() {
        // A renamed file is a stale entry, and not also an unlisted file.
        if renamed.contains(path.as_str()) {
            continue;
        }
        let row = new_row(checked.snapshot, index, path, &mut next_ids);
        let is_minor = !index.is_numbered() && is_minor_file(path);
        // These are the files that `index` leaves out of a list of key files.
        if lists_key_files && (is_minor || is_undescribed_data_file(&row)) {
            continue;
        }
        findings.push(report(checked, &placer, &row).hint_if(is_selective || is_minor));
    }
    findings
}

/// The new paths of the files that stale entries name, and the folders above them.
fn rename_targets<'a>(checked: &'a CheckedFile) -> HashSet<&'a str> {
    let stale = checked.stale().iter();
    stale
        .filter_map(|entry| entry.successor.as_ref())
        .flat_map(|to| paths::ancestors(&to.path))
        .collect()
}

fn has_key_files_section(index: &Index) -> bool {
    index
        .sections
        .iter()
        .any(|section| prose::is_key_files_heading(&section.heading))
}

fn next_ids<'a>(checked: &'a CheckedFile) -> NextIds<'a> {
    let listings = checked.listings().iter();
    listings
        .map(|listing| (listing.folder.as_str(), listing.next_id()))
        .collect()
}

/// The row has the ID in the file's name, or else takes its folder's next one.
fn new_row(snapshot: &Snapshot, index: &Index, path: &str, next_ids: &mut NextIds) -> NewRow {
    let id = match numbering::id_in_name(snapshot, path) {
        Some(id) if index.follows_numbering() => Some(id),
        _ => next_ids.get_mut(paths::parent(path)).map(Id::take),
    };
    NewRow {
        path: path.to_owned(),
        is_folder: snapshot.tree.kind_of(path).is_some_and(Kind::is_folder),
        id,
        description: summary::description_of(snapshot, path),
        ..NewRow::default()
    }
}

fn is_minor_file(path: &str) -> bool {
    file_names::is_boilerplate(path)
        || file_types::has_binary_extension(path)
        || folders::is_vendored_or_fixture(paths::name(path))
}

fn is_undescribed_data_file(row: &NewRow) -> bool {
    row.description.is_empty() && !row.is_folder && !file_types::is_source(&row.path)
}

fn report(checked: &CheckedFile, placer: &Placer, row: &NewRow) -> Finding {
    let mut name = checked.relative_path(&row.path);
    if row.is_folder {
        name.push('/');
    }
    let message = format!("{name} is not listed");
    let edits = placer.edit_for(row).map(|edit| vec![edit]);
    checked
        .finding(&RULE, checked.index_anchor(), &name, message)
        .caused_by(checked.snapshot.adding_commit(&row.path))
        .fixed_by(format!("List {name}"), edits)
}
