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
        return vec![];
    }
    let branches: Vec<&Branch> = drawn
        .branches
        .iter()
        .filter(|branch| path_in(&format!("./{}", file.doc.slice(&branch.name))).is_some())
        .collect();
    let Some(base) = drawn_folder(tree, file.folder(), &drawn.root, &branches) else {
        return vec![];
    };
    branches
        .iter()
        .map(|branch| claim(tree, &base, branch))
        .collect()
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
        span: branch.name.clone(),
        form: Form::Branch {
            comment: branch.comment.clone(),
        },
        state,
        readings: vec![Reading {
            path,
            spelling: Spelling::Under(parent),
        }],
    }
}
