//! A file or folder that its index leaves out.

use std::collections::{HashMap, HashSet};

use indoc::indoc;

use crate::base::paths;
use crate::classify::file_types;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::promise::{self, Promise};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::edit::{NewRow, Placer};
use crate::index::{Coverage, Id, Index};
use crate::snapshot::genre::Genre;
use crate::snapshot::{Kind, Snapshot, numbering, summary};

pub static RULE: Rule = Rule {
    id: "unlisted-file",
    severity: Severity::Warning,
    summary: "A file or folder is missing from the index that should list it",
    explanation: "An agent that reads the index will not learn that the file exists.\n\n\
        It is a warning in an index that lists everything. A list of key files gets a hint, and only for a \
        file that is like those in it and came later. A list that left out much from the start is a \
        selection, and a procedure is no inventory: neither is reported. Hidden files and files that git \
        ignores are never expected, and lock files, licences and binaries only by a numbered index.\n\n\
        The fix adds an entry in the style of its neighbours. Its description is the file's own front \
        matter, heading, first sentence or opening comment, or stays empty. A likely secret is never read.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 01 | 01-plan.md | The plan |
            END
            touch 01-plan.md 02-risks.md
        "},
        finding: "INDEX.md:1:1: warning[unlisted-file] 02-risks.md is not listed",
    },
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
    let promise = Promise::of(checked, index);
    let mut next_ids = next_ids(checked);
    let placer = Placer::of(checked.snapshot, checked.file);

    let mut findings = vec![];
    for &path in &promise.owed {
        // A renamed file is a stale entry, and not also an unlisted file.
        if renamed.contains(path) {
            continue;
        }
        let row = new_row(checked.snapshot, index, path, &mut next_ids);
        let is_minor = !index.is_numbered() && promise::is_minor(path);
        // `index` leaves these out of a list of key files.
        if is_minor || (lists_key_files && is_undescribed_data_file(&row)) {
            continue;
        }
        findings.push(report(checked, &placer, &promise, &row));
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

fn is_undescribed_data_file(row: &NewRow) -> bool {
    row.description.is_empty() && !row.is_folder && !file_types::is_source(&row.path)
}

fn report(checked: &CheckedFile, placer: &Placer, promise: &Promise, row: &NewRow) -> Finding {
    let mut name = checked.relative_path(&row.path);
    if row.is_folder {
        name.push('/');
    }
    let message = format!("{name} is not listed");
    let edit = placer.edit_for(row);
    let edit = edit.filter(|edit| promise.allows_row_at(edit.range.start));
    let added_by = checked.snapshot.adding_commit(&row.path);
    let claim = if promise.is_total {
        "This index lists everything in its folder"
    } else {
        "This list has the others of its kind"
    };
    let reason = match added_by {
        Some(commit) => format!("{claim}, and {} added {name}", commit.short_id()),
        None => format!("{claim}, and {name} has no row"),
    };
    checked
        .finding(&RULE, checked.index_anchor(), &name, message)
        .caused_by(added_by)
        .because(reason)
        .fixed_by(format!("List {name}"), edit.map(|edit| vec![edit]))
        .hint_if(!promise.is_total)
}
