//! The links that say for themselves where their path starts, whatever site shows their page.

use super::reader::Resolved;
use super::site::Mount;
use super::{LinkSpelling, in_site, on_github, own_address, wiki};
use crate::base::paths;
use crate::classify::sites;
use crate::markdown::{Document, FileAddress, Link, LinkKind};
use crate::snapshot::claims::{Reading, State};
use crate::snapshot::{Presence, Snapshot};

/// Whether a link may well be no link to a file here. It is reported only if it once led to one.
pub fn needs_proof(link: &Link) -> bool {
    matches!(link.kind, LinkKind::Wiki | LinkKind::Field | LinkKind::Prop) || link.local().is_none()
}

/// Whether a link is a value of the front matter that is no reference, such as a title or an alias.
pub(super) fn is_other_field(doc: &Document, link: &Link) -> bool {
    link.kind == LinkKind::Field && !sites::may_refer_to_files(doc.slice(&link.label))
}

pub(super) fn has_own_start(link: &Link, path: &str) -> bool {
    match link.kind {
        LinkKind::Wiki => true,
        LinkKind::Field if !path.starts_with('/') => true,
        _ => !link.prefix().is_empty(),
    }
}

pub(super) fn readings(
    snapshot: &Snapshot,
    document: &str,
    link: &Link,
    path: &str,
) -> Vec<Reading> {
    let tree = &snapshot.tree;
    if link.kind == LinkKind::Wiki {
        return wiki::readings(snapshot, document, path);
    }
    if let Some(address) = FileAddress::parse(&link.url) {
        if !own_address::is_own(snapshot, &address) {
            return vec![];
        }
        let top = Mount::new(&snapshot.path_from_repo(paths::ROOT), "");
        let target = tree.spelling(snapshot.path_from_repo(&paths::normalise(path)));
        return vec![LinkSpelling::Under(top).reading(target)];
    }

    let from = |folder: &str| in_site::under(&Mount::new(folder, ""), path);
    let beside = on_github(tree, document, path);
    if path.starts_with("../") || path.starts_with('/') {
        return vec![beside];
    }
    if link.kind == LinkKind::Field {
        let from_root = from(paths::ROOT).filter(|_| path.contains('/') && !path.starts_with("./"));
        return [beside].into_iter().chain(from_root).collect();
    }
    // Cursor starts at the folder that it has open, which is the root or the one with its rules.
    let project = document
        .split_once("/.cursor/")
        .and_then(|(folder, _)| from(folder));
    project
        .into_iter()
        .chain(from(paths::ROOT))
        .chain([beside])
        .collect()
}

pub(super) fn resolve(
    snapshot: &Snapshot,
    document: &str,
    link: &Link,
    path: &str,
) -> Option<Resolved> {
    if link.kind == LinkKind::Wiki {
        return wiki::resolve(snapshot, document, path);
    }
    let tree = &snapshot.tree;
    let mut readings = readings(snapshot, document, link, path);
    readings.retain(|reading| snapshot.layer.is_store() || !paths::leaves_root(&reading.path));
    if let Some(found) = readings.iter().find(|reading| tree.exists(&reading.path)) {
        // A generated reference has thousands of addresses of lines, too many to read a file for each.
        let state = if link.url.contains("#L") {
            State::Unchecked
        } else {
            State::Holds
        };
        return Some(Resolved::one(state, found.clone()));
    }
    let is_hidden = |reading: &Reading| {
        tree.presence(&reading.path) == Presence::Unknown || tree.is_ignored(&reading.path)
    };
    // Only the history could make a finding of it, or show that a move concerns it.
    let was_there = |reading: &Reading| snapshot.was_ever_committed(&reading.path);
    let fails = readings.iter().any(was_there) && !readings.iter().any(is_hidden);
    let state = State::Fails;
    fails.then_some(Resolved { state, readings })
}
