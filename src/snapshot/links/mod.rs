//! Where a link leads for its reader, and how to spell a link that leads elsewhere.

use super::claims::{Claim, Form, Reading, Spelling, State};
use super::{File, Layer, Presence, Snapshot, Tree};
use crate::base::paths;
use crate::classify::{placeholders, sites};
use crate::markdown::Link;

/// How a link's path is read.
#[derive(Clone, Debug, PartialEq)]
pub enum LinkSpelling {
    Relative,
    /// With a leading slash, as on GitHub.
    FromRoot,
}

/// A claim for each link that has a path of its own.
pub(super) fn claims(snapshot: &Snapshot, file: &File) -> Vec<Claim> {
    (0..file.doc.links.len())
        .filter_map(|position| claim(snapshot, file, position))
        .collect()
}

fn claim(snapshot: &Snapshot, file: &File, position: usize) -> Option<Claim> {
    let link = &file.doc.links[position];
    // A reference link has no destination of its own. Its definition is the claim.
    let span = link.destination_span.clone()?;
    let path = link.local()?.path;
    let readings = readings(snapshot, &file.path, link);
    let target = &readings.first()?.path;
    let state = match snapshot.tree.presence(target) {
        Presence::File | Presence::Folder => State::Holds,
        // A real file may be named like a placeholder, as `$id.md` and `100%.md` are.
        _ if placeholders::is_placeholder(&path) => return None,
        Presence::Absent if !needs_no_file(snapshot, &path, target) => State::Fails,
        Presence::Absent | Presence::Unknown => State::Unchecked,
    };
    Some(Claim {
        span,
        form: Form::Link(position),
        state,
        readings,
    })
}

/// The paths that a link in the document at this path may mean, the likeliest first.
pub(super) fn readings(snapshot: &Snapshot, document: &str, link: &Link) -> Vec<Reading> {
    let Some(url) = link.local().filter(|url| !url.path.is_empty()) else {
        return vec![];
    };
    let spelling = if url.path.starts_with('/') {
        LinkSpelling::FromRoot
    } else {
        LinkSpelling::Relative
    };
    let path = paths::join(base(&spelling, document), &url.path);
    vec![Reading {
        path: snapshot.tree.spelling(path),
        spelling: Spelling::Link(spelling),
    }]
}

/// The path that makes a link in `document` lead to `target`. It is the link's own, if that does.
pub(super) fn spell(
    spelling: &LinkSpelling,
    link: &Link,
    document: &str,
    target: &str,
) -> Option<String> {
    let old = link.local()?.path;
    let base = base(spelling, document);
    if paths::join(base, &old) == target {
        return Some(old);
    }
    Some(match spelling {
        LinkSpelling::Relative => paths::relative(base, target),
        LinkSpelling::FromRoot => format!("/{target}"),
    })
}

fn base<'a>(spelling: &LinkSpelling, document: &'a str) -> &'a str {
    match spelling {
        LinkSpelling::Relative => paths::parent(document),
        LinkSpelling::FromRoot => paths::ROOT,
    }
}

/// Whether a link with a missing target works anyway, or cannot be checked.
fn needs_no_file(snapshot: &Snapshot, path: &str, target: &str) -> bool {
    let tree = &snapshot.tree;
    let is_pattern = path.starts_with(['~', '@']) || path.contains('*');
    let leaves_project = paths::leaves_root(target) && snapshot.layer == Layer::Project;
    is_pattern
        || leaves_project
        || is_line_of_a_file(tree, target)
        || sites::page_sources(target).any(|source| tree.exists(&source))
        || tree.is_ignored(target)
}

/// Whether the target is an existing file with a line number, such as `src/main.rs:12`.
fn is_line_of_a_file(tree: &Tree, target: &str) -> bool {
    let Some((file, line)) = target.rsplit_once(':') else {
        return false;
    };
    line.starts_with(|c: char| c.is_ascii_digit()) && tree.exists(file)
}
