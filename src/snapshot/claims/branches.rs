//! The names in a drawn tree, as claims about the folder that the tree shows.

use super::drawn_tree::{Branch, DrawnTree, drawn_trees};
use super::{Claim, Form, Reading, Spelling, State};
use crate::base::paths;
use crate::snapshot::{File, Presence, Snapshot, Tree, path_in};

/// A drawn tree is judged only when at least this many of its names exist.
const MIN_PRESENT: usize = 2;

pub fn claims(snapshot: &Snapshot, file: &File) -> Vec<Claim> {
    let mut claims = vec![];
    for block in &file.doc.code_blocks {
        for drawn in drawn_trees(&file.doc, &block.range) {
            claims.extend(claims_in(&snapshot.tree, file, &drawn));
        }
    }
    claims
}

fn claims_in(tree: &Tree, file: &File, drawn: &DrawnTree) -> Vec<Claim> {
    // Such as `~/.config`, `/etc`, `$HOME` or `<project>`.
    let is_outside_project = drawn.root.starts_with(['~', '/', '$', '<', '{']);
    if is_outside_project {
        return drawn.branches.iter().map(unplaced).collect();
    }
    let branches: Vec<&Branch> = drawn
        .branches
        .iter()
        .filter(|branch| is_name(file.doc.slice(&branch.name)))
        .collect();
    let base = drawn_folder(tree, file.folder(), &drawn.root, &branches);
    branches
        .iter()
        .map(|branch| match &base {
            Some(base) => claim(tree, base, branch),
            None => unplaced(branch),
        })
        .collect()
}

/// False for `...`, and for a stand-in such as `<name>.json` or `[others].json`.
fn is_name(written: &str) -> bool {
    !written.starts_with('[') && path_in(&format!("./{written}")).is_some()
}

/// Finds the folder that a drawn tree shows: the candidate in which the most branches exist.
fn drawn_folder(tree: &Tree, folder: &str, root: &str, branches: &[&Branch]) -> Option<String> {
    let under_root = paths::ancestors(folder).map(|base| paths::join(base, root));
    // The top line is often the project's own name, which is not a folder in it.
    let without_root = paths::ancestors(folder).map(str::to_owned);

    let mut best = None;
    let mut most_present = 0;
    for base in under_root.chain(without_root) {
        if !tree.was_entered(&base) {
            continue;
        }
        let present = branches
            .iter()
            .filter(|branch| tree.exists(&paths::join(&base, &branch.path)))
            .count();
        if present > most_present {
            most_present = present;
            best = Some(base);
        }
    }

    // If half or fewer of the branches exist, the tree shows another project, or a plan.
    if most_present < MIN_PRESENT || most_present * 2 <= branches.len() {
        return None;
    }
    best
}

/// A branch of a tree that shows no folder of this project.
fn unplaced(branch: &Branch) -> Claim {
    Claim {
        span: branch.name.clone(),
        form: Form::Branch {
            comment: branch.comment.clone(),
        },
        state: State::Unchecked,
        readings: vec![],
    }
}

fn claim(tree: &Tree, base: &str, branch: &Branch) -> Claim {
    let path = paths::join(base, &branch.path);
    let parent = paths::join(base, &branch.parent);
    // What is drawn below a missing folder is missing for the same cause.
    let state = match tree.presence(&path) {
        Presence::File | Presence::Folder => State::Holds,
        Presence::Absent if tree.was_entered(&parent) && !tree.is_ignored(&path) => State::Fails,
        Presence::Absent | Presence::Unknown => State::Unchecked,
    };
    Claim {
        state,
        readings: vec![Reading {
            path,
            spelling: Spelling::Under(parent),
        }],
        ..unplaced(branch)
    }
}

/// What a branch would mean if its document were at another path. A tree of the document's own
/// folder moves with it.
pub fn readings_from(readings: &[Reading], file: &File, document: &str) -> Vec<Reading> {
    let folder = paths::parent(document);
    let mut all = readings.to_vec();
    for reading in readings {
        if folder != file.folder()
            && let Some(inside) = paths::within(&reading.path, file.folder())
        {
            all.push(Reading {
                path: paths::join(folder, inside),
                spelling: reading.spelling.clone(),
            });
        }
    }
    all
}
