//! Resolving the conflict when two people add a document with the same ID: keep both rows, renumber the local one.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::mapping::Mapping;
use super::merging::keep_both;
use super::ordering::assign_id;
use super::planning::plan_mapping;
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::git::{ChangeKind, Repo};
use crate::index::Id;
use crate::snapshot::{Item, Layer, Listing, Snapshot};
use crate::store::Workspace;

/// Whether a pull has left conflicts, and all of them are in index files.
pub fn has_index_conflicts(repo: &Repo) -> bool {
    let conflicted = match conflicts(repo) {
        Ok(conflicted) => conflicted,
        Err(error) => {
            log::warn!(
                "cannot look for conflicts in {}: {error}",
                repo.root.display()
            );
            return false;
        }
    };
    !conflicted.is_empty()
        && conflicted
            .iter()
            .all(|path| paths::name(path).eq_ignore_ascii_case("index.md"))
}

fn conflicts(repo: &Repo) -> Result<Vec<String>> {
    if repo.in_progress().is_none() {
        return Ok(vec![]);
    }
    let changes = repo.changes(&[])?.into_iter();
    let conflicted = changes.filter(|change| change.kind == ChangeKind::Conflicted);
    Ok(conflicted.map(|change| change.path).collect())
}

/// Resolves and stages every conflict of a repository, provided that each is only rows that both sides added.
pub fn resolve_conflicts(workspace: &Workspace, repo: &Repo) -> Result<Plan> {
    let layer = if repo.root == workspace.root {
        Layer::Project
    } else {
        Layer::Domain
    };
    let guard = workspace.guard().including(&repo.root);
    let disk = Snapshot::take(&repo.root, layer, &workspace.dirs.cache, guard)?;
    let conflicted = conflicts(repo)?;
    if conflicted.is_empty() {
        refuse!("there is no conflict to resolve");
    }

    let mut texts = BTreeMap::new();
    let mut local_items = vec![];
    for path in &conflicted {
        let Some(index) = keep_both(repo, path) else {
            refuse!(
                "the conflict in {path} is more than rows that both sides added; resolve it in an editor"
            );
        };
        texts.insert(path.clone(), index.text);
        local_items.extend(index.local_items);
    }
    let merged = disk.with_texts(texts);
    let mapping = renumber_local_items(&merged, &local_items);
    mapping.check_names_are_free(&merged)?;

    // Every conflicted file must be written, even if the renumbering does not edit it.
    let to_write = conflicted
        .iter()
        .map(|path| (path.clone(), vec![]))
        .collect();
    let mut plan = plan_mapping(&disk, &merged, &mapping, title(&mapping), to_write)?;
    let mut touched = paths_to_stage(repo, &disk.tree.root, &plan, &mapping)?;
    touched.retain(|path| !conflicted.contains(path));
    plan.stage(repo.staging_to_resolve(&conflicted, &touched));
    Ok(plan)
}

/// In each folder where a local item's ID is already taken, renumbers all local items to follow the others.
fn renumber_local_items(merged: &Snapshot, local_items: &[String]) -> Mapping {
    let mut mapping = Mapping::default();
    let folders: BTreeSet<&str> = local_items.iter().map(|path| paths::parent(path)).collect();
    for folder in folders {
        let listing = Listing::of(merged, folder);
        let numbered = listing.items.iter().filter(|item| item.id.is_some());
        let (local, others): (Vec<&Item>, Vec<&Item>) =
            numbered.partition(|item| local_items.contains(&item.path));
        let taken: Vec<Id> = others.iter().filter_map(|item| item.id).collect();
        let mut local_ids = local.iter().filter_map(|item| item.id);
        if !local_ids.any(|id| taken.contains(&id)) {
            continue;
        }

        let mut next = Id::after(taken);
        for item in local {
            assign_id(merged, &listing, item, next.take(), &mut mapping);
        }
    }
    mapping
}

fn title(mapping: &Mapping) -> String {
    match mapping.moves.first_key_value() {
        Some((path, to)) if mapping.moves.len() == 1 => {
            format!(
                "Keep both rows, and renumber your {} to {}",
                paths::name(path),
                to.name
            )
        }
        _ => "Keep the rows of both sides, and renumber yours".into(),
    }
}

/// The old and the new path of each file that a plan writes or moves.
/// A file with other uncommitted work in it gets its links updated and stays unstaged.
fn paths_to_stage(repo: &Repo, root: &Path, plan: &Plan, mapping: &Mapping) -> Result<Vec<String>> {
    let mut other_work = repo.changes(&[])?;
    other_work.retain(|change| change.unstaged && change.kind != ChangeKind::Conflicted);

    let written = plan.written().filter_map(|path| path.below(root));
    let written: Vec<String> = written.collect();
    let mut old_paths: Vec<&str> = written.iter().map(String::as_str).collect();
    old_paths.retain(|path| other_work.iter().all(|change| change.path != *path));
    old_paths.extend(mapping.moves.keys().map(String::as_str));
    let both = old_paths
        .into_iter()
        .flat_map(|path| [path.to_owned(), mapping.new_path(path)]);
    Ok(both.collect())
}
