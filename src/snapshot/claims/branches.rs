//! The names in a drawn tree, as claims about the folder that the tree shows.

use super::drawn_tree::{Branch, DrawnTree, drawn_trees};
use super::{Claim, Form, Reading, Spelling, State};
use crate::base::paths;
use crate::classify::conventions;
use crate::snapshot::{File, Presence, Snapshot, Tree, path_in};

/// A drawn tree is judged only when at least this many of its names exist.
const MIN_PRESENT: usize = 2;
/// Where most of them are gone, git must have seen at least this many.
const MIN_SEEN: usize = 3;

/// The folder that a drawn tree shows.
struct Place {
    folder: String,
    /// The folder from which the tree's top line leads there, if it does.
    above_root: Option<String>,
}

pub fn claims(snapshot: &Snapshot, file: &File) -> Vec<Claim> {
    let tree = &snapshot.tree;
    let mut claims = vec![];
    for drawn in trees_of(file) {
        let branches = named_branches(file, &drawn);
        if is_outside_project(file, &drawn) {
            claims.extend(drawn.branches.iter().map(unplaced));
        } else if let Some(place) = place_now(tree, file, &drawn, &branches) {
            claims.extend(root_claim(&drawn, &place, State::Holds));
            claims.extend(branches.iter().map(|it| claim(tree, &place.folder, it)));
        } else {
            claims.extend(branches.into_iter().map(unplaced));
        }
    }
    claims
}

/// The failing claims of the trees that only the history can place, since most of what they show is gone.
pub fn of_rotted_trees(snapshot: &Snapshot, file: &File) -> Vec<Claim> {
    let tree = &snapshot.tree;
    let was_seen = |path: &str| tree.exists(path) || snapshot.was_ever_committed(path);
    let mut claims = vec![];
    for drawn in trees_of(file) {
        let branches = named_branches(file, &drawn);
        // Any project may have had `src/index.ts`.
        let is_ours = |branch: &&Branch| !conventions::is_common_path(&branch.path);
        if is_outside_project(file, &drawn) || place_now(tree, file, &drawn, &branches).is_some() {
            continue;
        }
        let Some((place, seen)) = best_place(file, &drawn, &branches, &was_seen) else {
            continue;
        };
        let is_gone = |branch: &&Branch| {
            let path = paths::join(&place.folder, &branch.path);
            !tree.exists(&path) && snapshot.was_ever_committed(&path)
        };
        let gone: Vec<&Branch> = branches.iter().copied().filter(is_gone).collect();
        if seen < MIN_SEEN || seen * 3 < branches.len() * 2 || !gone.iter().any(is_ours) {
            continue;
        }
        if tree.exists(&place.folder) {
            claims.extend(gone.iter().map(|it| claim(tree, &place.folder, it)));
        } else {
            claims.extend(root_claim(&drawn, &place, State::Fails));
        }
    }
    claims.retain(|claim| claim.state == State::Fails);
    claims
}

fn trees_of(file: &File) -> impl Iterator<Item = DrawnTree> {
    let blocks = file.doc.code_blocks.iter();
    blocks.flat_map(|block| drawn_trees(&file.doc, &block.range))
}

/// Such as `~/.config`, `/etc`, `$HOME` or `<project>`.
fn is_outside_project(file: &File, drawn: &DrawnTree) -> bool {
    let root = file.doc.slice(&drawn.root);
    root.starts_with(['~', '/', '$', '<', '{'])
}

fn named_branches<'a>(file: &File, drawn: &'a DrawnTree) -> Vec<&'a Branch> {
    let all = drawn.branches.iter();
    all.filter(|branch| is_name(file.doc.slice(&branch.name)))
        .collect()
}

/// False for `...`, and for a stand-in such as `<name>.json` or `[others].json`.
fn is_name(written: &str) -> bool {
    !written.starts_with('[') && path_in(&format!("./{written}")).is_some()
}

/// `None` if half or fewer of the branches exist, as in a tree of another project, or a plan.
fn place_now(tree: &Tree, file: &File, drawn: &DrawnTree, branches: &[&Branch]) -> Option<Place> {
    let (place, present) = best_place(file, drawn, branches, &|path| tree.exists(path))?;
    let is_shown = present >= MIN_PRESENT && present * 2 > branches.len();
    (is_shown && tree.was_entered(&place.folder)).then_some(place)
}

/// The folder in which the most branches are found, with their number.
fn best_place(
    file: &File,
    drawn: &DrawnTree,
    branches: &[&Branch],
    is_found: &dyn Fn(&str) -> bool,
) -> Option<(Place, usize)> {
    let root = file.doc.slice(&drawn.root);
    let under_root = paths::ancestors(file.folder()).map(|base| Place {
        folder: paths::join(base, root),
        above_root: Some(base.to_owned()),
    });
    // The top line is often the project's own name, which is not a folder in it.
    let without_root = paths::ancestors(file.folder()).map(|base| Place {
        folder: base.to_owned(),
        above_root: None,
    });

    let mut best = None;
    let mut most_found = 0;
    for place in under_root.chain(without_root) {
        if paths::leaves_root(&place.folder)
            || !(place.folder.is_empty() || is_found(&place.folder))
        {
            continue;
        }
        let found = branches
            .iter()
            .filter(|branch| is_found(&paths::join(&place.folder, &branch.path)))
            .count();
        if found > most_found {
            most_found = found;
            best = Some(place);
        }
    }
    Some((best?, most_found))
}

/// The claim of a top line that names the tree's folder.
fn root_claim(drawn: &DrawnTree, place: &Place, state: State) -> Option<Claim> {
    let base = place.above_root.clone()?;
    if base == place.folder {
        return None;
    }
    Some(Claim {
        span: drawn.root.clone(),
        form: Form::Branch {
            comment: drawn.root.end..drawn.root.end,
        },
        state,
        readings: vec![Reading {
            path: place.folder.clone(),
            spelling: Spelling::From(base),
        }],
    })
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
