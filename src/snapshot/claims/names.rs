//! The paths that a document names outside its links: in imports, code spans and plain text.

use super::scopes::scopes;
use super::words::{Word, path_words};
use super::{Claim, Form, Reading, Spelling, State};
use crate::base::paths;
use crate::classify::conventions;
use crate::snapshot::genre::Genre;
use crate::snapshot::{File, Presence, Snapshot};

pub fn claims(snapshot: &Snapshot, file: &File, genre: Genre) -> Vec<Claim> {
    let mut words = path_words(&file.doc);
    if !genre.is_current() {
        // In a manual, a command with `src/main.rs` is about the reader's project.
        words.retain(|word| {
            let is_loose = matches!(word.form, Form::Argument | Form::Word);
            !is_loose || !conventions::is_common_path(file.doc.slice(&word.span))
        });
    }
    words
        .into_iter()
        .chain(scopes(file))
        .map(|word| resolve(snapshot, file, word))
        .collect()
}

/// A name may start at its document's folder, or at any above it. With a leading slash, it starts at the root.
pub fn readings(document: &str, written: &str) -> Vec<Reading> {
    let is_from_root = written.starts_with('/');
    let folder = if is_from_root {
        paths::ROOT
    } else {
        paths::parent(document)
    };
    let mut readings: Vec<Reading> = paths::ancestors(folder)
        .map(|base| Reading {
            path: paths::join(base, written),
            spelling: Spelling::From(base.to_owned()),
        })
        .collect();
    readings.dedup_by(|a, b| a.path == b.path);
    readings
}

fn resolve(snapshot: &Snapshot, file: &File, Word { form, mut span }: Word) -> Claim {
    let written = file.doc.slice(&span);
    let mut readings = readings(&file.path, written);
    let mut state = State::Fails;
    let mut found = None;
    for reading in &readings {
        let path = snapshot.tree.spelling(reading.path.clone());
        // What lies outside the project is not looked for, and each further reading lies there too.
        if paths::leaves_root(&path) && !snapshot.layer.is_store() {
            if *reading == readings[0] {
                state = State::Unchecked;
            }
            break;
        }
        match snapshot.tree.presence(&path) {
            Presence::Absent => {}
            Presence::Unknown => state = State::Unchecked,
            Presence::File | Presence::Folder => {
                let spelling = reading.spelling.clone();
                found = Some(Reading { path, spelling });
                break;
            }
        }
    }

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
        state = State::Holds;
        readings = vec![reading];
    }
    // `/docs` may as well be a route or a slash command, so a move must not rewrite it.
    let is_one_word_from_root = written.rfind('/') == Some(0) && !written.contains('.');
    if is_one_word_from_root && state == State::Holds {
        state = State::Unchecked;
    }
    Claim {
        span,
        form,
        state,
        readings,
    }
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
