//! The paths that a document names outside its links: in imports, code spans and plain text.

use super::{Claim, Form, Reading, Spelling, State};
use crate::base::paths;
use crate::base::text::{Span, span_in};
use crate::classify::file_types;
use crate::index::Id;
use crate::markdown::{Document, holding};
use crate::snapshot::mention::{self, Resolution, path_in, without_location};
use crate::snapshot::{File, Snapshot};

/// Passed to [`Id::of_name`] for a name in prose, whose folder is not known.
const NO_SIBLINGS: usize = 0;

pub fn claims(snapshot: &Snapshot, file: &File) -> Vec<Claim> {
    let doc = &file.doc;
    let in_code = names_in_code(doc).map(|span| (Form::Code, span));
    let imported = imports(doc).map(|span| (Form::Import, span));
    let in_text = numbered_names(doc).map(|span| (Form::Word, span));

    let mut claims = vec![];
    for (form, span) in in_code.chain(imported).chain(in_text) {
        if holding(&doc.links, span.start, |link| &link.range).is_none() {
            claims.push(resolve(snapshot, file, form, span));
        }
    }
    claims
}

/// A name may start at its document's folder, or at any above it.
pub fn readings(document: &str, written: &str) -> Vec<Reading> {
    let mut readings: Vec<Reading> = paths::ancestors(paths::parent(document))
        .map(|base| Reading {
            path: paths::join(base, written),
            spelling: Spelling::From(base.to_owned()),
        })
        .collect();
    readings.dedup_by(|a, b| a.path == b.path);
    readings
}

fn resolve(snapshot: &Snapshot, file: &File, form: Form, mut span: Span) -> Claim {
    let written = file.doc.slice(&span);
    let mut found = from_a_folder_above(snapshot, file, written);
    if found.is_none()
        && let Some(in_domain) = through_task_link(snapshot, written)
    {
        span.start = span.end - in_domain.len();
        found = Some(Reading {
            path: paths::normalise(in_domain),
            spelling: Spelling::From(paths::ROOT.to_owned()),
        });
    }
    if let Some(reading) = found.or_else(|| only_path_ending_with(snapshot, file, written)) {
        return Claim {
            span,
            form,
            state: State::Holds,
            readings: vec![reading],
        };
    }

    let is_judged = form == Form::Import || path_in(written).is_some();
    let state = match mention::resolve(snapshot, file.folder(), written) {
        Resolution::Absent(_) if is_judged => State::Fails,
        _ => State::Unchecked,
    };
    Claim {
        span,
        form,
        state,
        readings: readings(&file.path, written),
    }
}

fn from_a_folder_above(snapshot: &Snapshot, file: &File, written: &str) -> Option<Reading> {
    let tree = &snapshot.tree;
    paths::ancestors(file.folder()).find_map(|base| {
        let path = tree.spelling(paths::join(base, written));
        tree.exists(&path).then(|| Reading {
            path,
            spelling: Spelling::From(base.to_owned()),
        })
    })
}

/// The existing path in the domain that a project's link leads to, as in `.ctxlayer/domain/task/a.md`.
fn through_task_link<'a>(snapshot: &Snapshot, written: &'a str) -> Option<&'a str> {
    if !snapshot.layer.is_store() {
        return None;
    }
    let domain = snapshot.tree.root.file_name()?.to_str()?;
    let (_, in_domain) = written.split_once(&format!(".ctxlayer/{domain}/"))?;
    let exists = snapshot.tree.exists(&paths::normalise(in_domain));
    exists.then_some(in_domain)
}

/// The path that ends with `written`, if there is exactly one. In the store only the file's own task
/// is searched. In a project it must have a slash, since a bare name is too ambiguous.
fn only_path_ending_with(snapshot: &Snapshot, file: &File, written: &str) -> Option<Reading> {
    let tail = written.trim_end_matches('/');
    let scope = if snapshot.layer.is_store() {
        file.path.split('/').next()?
    } else if tail.contains('/') {
        paths::ROOT
    } else {
        return None;
    };
    let mut matches = snapshot
        .tree
        .ending_with(tail)
        .filter(|path| paths::within(path, scope).is_some());
    let path = matches.next()?;
    if matches.next().is_some() {
        return None;
    }
    let spelling = Spelling::Tail(tail.split('/').count());
    Some(Reading { path, spelling })
}

/// Each import's path, without its `#fragment`.
fn imports(doc: &Document) -> impl Iterator<Item = Span> {
    doc.imports().map(|import| {
        let length = doc.slice(&import).find('#').unwrap_or(import.len());
        import.start..import.start + length
    })
}

/// The paths and numbered names that code spans start with.
fn names_in_code(doc: &Document) -> impl Iterator<Item = Span> {
    doc.code_spans.iter().filter_map(|code| {
        let text = doc.slice(&code.inner);
        let name = without_location(text);
        let is_numbered =
            Id::of_name(name, NO_SIBLINGS).is_some() && name.contains(char::is_alphabetic);
        if !is_numbered && path_in(text).is_none() {
            return None;
        }
        Some(code.inner.start..code.inner.start + name.len())
    })
}

/// Words of plain prose such as `02-plan.md`, which can only be a numbered file's name.
fn numbered_names(doc: &Document) -> impl Iterator<Item = Span> {
    let source = doc.source();
    let words = source
        .split(|c: char| c.is_whitespace() || "()[]|,;:\"'*".contains(c))
        .map(|word| word.trim_end_matches(['.', '!', '?']));
    words
        .filter(|word| !word.starts_with('@') && is_numbered_file_name(word))
        .map(|word| span_in(source, word))
        .filter(|span| !doc.is_literal(span.start) && !doc.slice(span).contains('`'))
}

fn is_numbered_file_name(word: &str) -> bool {
    word.contains('-')
        && file_types::has_known_extension(word)
        && Id::of_name(paths::name(word), NO_SIBLINGS).is_some()
}
