//! `refs`: the lines that refer to a path or a name, and so may go stale when it changes.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{identifier_key, identifiers, is_compound, line_around};
use crate::base::text::{truncate, truncate_start, width};
use crate::classify::{file_types, folders};
use crate::snapshot::claims::{self, Claim, State};
use crate::snapshot::{File, Inventory, Snapshot, documents_about, unread_documents};
use crate::store::{Located, Workspace};

/// How much of a long line is given.
const LINE_COLUMNS: usize = 240;
/// How many of those columns may come before the reference.
const LEAD_COLUMNS: usize = 80;

#[derive(Serialize)]
pub struct References {
    /// By path, and then by line.
    pub references: Vec<Reference>,
    /// A sentence for each document or folder that could not be read, and so may hold more.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unreadable: Vec<String>,
}

#[derive(Serialize)]
pub struct Reference {
    pub path: String,
    pub line: usize,
    /// Empty if the document may hold a secret.
    pub text: String,
}

/// What is asked about. A word such as `build` may be both a folder and a name.
struct Subject<'a> {
    /// From the snapshot's root.
    path: String,
    name: Option<&'a str>,
}

/// `target` is a path from the current folder, which need not exist, or a name in the code.
pub fn refs(workspace: &Workspace, target: &str) -> Result<References> {
    if target.trim().is_empty() {
        refuse!("name a path, or a function, flag or variable");
    }
    let at = locate(workspace, target)?;
    let surroundings = workspace.surroundings(&at.place)?;
    let snapshot = &surroundings.snapshot;
    let subject = Subject {
        path: paths::join(&surroundings.top, &at.path),
        name: name_in(target),
    };

    let references = documents(snapshot, &subject)
        .par_iter()
        .flat_map_iter(|file| references_in(workspace, snapshot, file, &subject))
        .collect();
    let unreadable = unread_documents(snapshot)
        .iter()
        .map(|note| format!("{}: {}", note.path, note.sentence))
        .collect();
    Ok(References {
        references,
        unreadable,
    })
}

/// Locates a path by the nearest folder above it that is still there.
fn locate(workspace: &Workspace, target: &str) -> Result<Located> {
    let path = workspace.cwd.join(target);
    let is_there = |path: &&Path| path.symlink_metadata().is_ok();
    let existing = path.ancestors().find(is_there).unwrap_or(&path);
    let mut located = workspace.locate(existing)?;
    if let Ok(gone) = path.strip_prefix(existing) {
        located.path = paths::join(&located.path, &gone.with_slashes());
    }
    Ok(located)
}

/// The bare name, such as `open` for `Store::open()`. `None` for what can only be a path.
fn name_in(target: &str) -> Option<&str> {
    let is_path = target.contains('/') || target.starts_with('.');
    if is_path || file_types::has_known_extension(target) {
        return None;
    }
    identifiers(target.split(['(', '=']).next()?).last()
}

/// The documents that may refer to the subject, by path.
fn documents(snapshot: &Snapshot, subject: &Subject) -> Vec<Arc<File>> {
    // A name has several spellings, and a file may be named without its folder.
    let mut files = if subject.name.is_some() || snapshot.tree.was_entered(&subject.path) {
        let all = snapshot.tree.files(paths::is_markdown);
        all.par_iter()
            .filter(|path| !folders::is_vendored_or_fixture(paths::parent(path)))
            // `unread_documents` names those that fail.
            .filter_map(|path| snapshot.file(path).ok())
            .collect()
    } else {
        documents_about(snapshot, &[&subject.path])
    };
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files
}

fn references_in(
    workspace: &Workspace,
    snapshot: &Snapshot,
    file: &File,
    subject: &Subject,
) -> Vec<Reference> {
    let mut offsets = offsets_of_path(snapshot, file, &subject.path);
    if let Some(name) = subject.name {
        offsets.extend(offsets_of_name(file, name));
    }
    if offsets.is_empty() {
        return vec![];
    }
    let mut by_line = BTreeMap::new();
    for offset in offsets {
        by_line.entry(file.doc.lines.line(offset)).or_insert(offset);
    }

    let path = workspace.short_name(&snapshot.absolute(&file.path));
    let is_quotable = snapshot.quotable_file(&file.path).is_ok();
    let mut references = vec![];
    for (line, offset) in by_line {
        let text = is_quotable.then(|| excerpt(file.doc.source(), offset));
        references.push(Reference {
            path: path.clone(),
            line,
            text: text.unwrap_or_default(),
        });
    }
    references
}

/// Where a document names a path or anything below it. Its links to itself do not count.
fn offsets_of_path(snapshot: &Snapshot, file: &File, target: &str) -> Vec<usize> {
    let is_meant = |path: &str| path != file.path && paths::within(path, target).is_some();
    let mut rows = vec![];
    let mut offsets = vec![];
    if let Some(index) = &file.index {
        for listed in &Inventory::of(snapshot, file).listed {
            let name = &listed.name(index).whole;
            let found = listed.found().iter().map(String::as_str);
            if found.chain(listed.path()).any(is_meant) {
                offsets.push(name.start);
            }
            if !listed.found().is_empty() {
                rows.push(name);
            }
        }
    }
    for claim in claims::of(snapshot, file) {
        let start = claim.span.start;
        let is_named = claim.readings.iter().any(|reading| is_meant(&reading.path))
            || is_short_for(snapshot, file, claim, target);
        if is_named && !rows.iter().any(|name| name.contains(&start)) {
            offsets.push(start);
        }
    }
    offsets
}

/// Whether a claim that leads nowhere as written is the end of `target`, or of a path below it, and
/// of no other path. `fees.py` is short for `src/fees.py`, also once that file is gone.
pub(super) fn is_short_for(snapshot: &Snapshot, file: &File, claim: &Claim, target: &str) -> bool {
    let tail = file.doc.slice(&claim.span).trim_end_matches('/');
    if claim.state != State::Fails || claim.is_link() || tail.is_empty() {
        return false;
    }
    let mut namesakes = snapshot.tree.ending_with(tail).peekable();
    if namesakes.peek().is_none() {
        return paths::ends_with_names(target, tail);
    }
    namesakes.all(|path| paths::within(&path, target).is_some())
}

fn offsets_of_name(file: &File, name: &str) -> Vec<usize> {
    // Libraries make `--dry-run` from `dry_run`, but `Config` is not `config`.
    let is_same = |other: &str| {
        let are_compound = is_compound(name) && is_compound(other);
        other == name || (are_compound && identifier_key(other) == identifier_key(name))
    };
    claims::symbols(&file.doc)
        .iter()
        .filter(|symbol| is_same(file.doc.slice(&symbol.span)))
        .map(|symbol| symbol.span.start)
        .collect()
}

/// The line that holds `offset`, or of a long one the part around it.
fn excerpt(source: &str, offset: usize) -> String {
    let line = line_around(source, offset);
    let whole = source[line.clone()].trim();
    if whole.len() <= LINE_COLUMNS {
        return whole.to_owned();
    }
    let offset = offset.min(line.end);
    let before = truncate_start(source[line.start..offset].trim_start(), LEAD_COLUMNS);
    let rest = truncate(&source[offset..line.end], LINE_COLUMNS - width(&before));
    before + &rest
}
