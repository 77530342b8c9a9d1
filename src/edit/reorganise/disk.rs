//! Planning the moves on disk, and updating the symbolic links and submodules that they affect.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::mapping::{Destination, Mapping};
use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Text;
use crate::change::Plan;
use crate::git::Repo;
use crate::git::{Staging, gitmodules};
use crate::guard::Guard;
use crate::snapshot::Snapshot;

pub fn plan_moves(snapshot: &Snapshot, mapping: &Mapping, plan: &mut Plan) -> Result<()> {
    follow_links(snapshot, mapping, plan);
    let stagings = match snapshot.repo() {
        Some(repo) => follow_submodules(snapshot, repo, mapping, plan)?,
        None => vec![],
    };

    // Move the deepest items first, while their parent folders still have their old paths.
    let mut by_depth: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
    for path in mapping.moves.keys() {
        by_depth
            .entry(path.matches('/').count())
            .or_default()
            .push(path);
    }
    for level in by_depth.values().rev() {
        rename_all(snapshot, mapping, level, plan);
    }

    for path in &mapping.removed {
        if snapshot.tree.node(path).is_some() {
            plan.trash(snapshot.absolute(path));
        }
    }
    for staging in stagings {
        plan.stage(staging);
    }
    Ok(())
}

/// Moves items of the same depth. An item whose new name is still in use goes through a temporary name.
fn rename_all(snapshot: &Snapshot, mapping: &Mapping, items: &[&str], plan: &mut Plan) {
    let mut waiting = vec![];
    for path in items {
        let destination = &mapping.moves[*path];
        let from = snapshot.absolute(path);
        let to = snapshot.absolute(&destination.path());
        if is_in_use(snapshot, path, destination) {
            let temporary = from.with_file_name(format!(".moving-{}", waiting.len()));
            plan.rename(from, temporary.clone());
            waiting.push((temporary, to));
        } else {
            plan.rename(from, to);
        }
    }
    for (temporary, to) in waiting {
        plan.rename(temporary, to);
    }
}

/// Whether the new name still belongs to another moving item, or differs from the old name only in letter case.
fn is_in_use(snapshot: &Snapshot, path: &str, to: &Destination) -> bool {
    let only_case_changes = paths::parent(path) == to.folder
        && paths::name(path).to_lowercase() == to.name.to_lowercase();
    only_case_changes || snapshot.tree.node(&to.path()).is_some()
}

/// Keeps each relative symbolic link pointing at the same item.
fn follow_links(snapshot: &Snapshot, mapping: &Mapping, plan: &mut Plan) {
    for path in links(snapshot, mapping) {
        let folder = paths::parent(&path);
        let link = snapshot.absolute(&path);
        let old_target = match fs::read_link(&link) {
            Ok(target) => target,
            Err(error) => {
                log::warn!("the link {path} is left as it is: {error}");
                continue;
            }
        };
        if !old_target.is_relative() {
            continue;
        }

        let written = old_target.with_slashes();
        let new_path = mapping.new_path(&path);
        let new_folder = paths::parent(&new_path);
        let new_target = mapping.new_path(&paths::join(folder, &written));
        if paths::join(new_folder, &written) != new_target {
            plan.unlink(link.clone(), old_target);
            plan.link(link, paths::relative(new_folder, &new_target).into());
        }
    }
}

/// The symbolic links that git does not ignore, and those that move although it does.
fn links(snapshot: &Snapshot, mapping: &Mapping) -> BTreeSet<String> {
    let mut links = BTreeSet::new();
    for (folder, node) in snapshot.tree.nodes().filter(|(_, node)| node.link) {
        links.insert(paths::join(folder, &node.name));
    }
    for path in mapping.moves.keys() {
        if snapshot.tree.node(path).is_some_and(|node| node.link) {
            links.insert(path.clone());
        }
    }
    links
}

/// Updates `.gitmodules` and the git files of each moved submodule. Returns the staging to do after the moves.
fn follow_submodules(
    snapshot: &Snapshot,
    repo: &Repo,
    mapping: &Mapping,
    plan: &mut Plan,
) -> Result<Vec<Staging>> {
    let path = repo.root.join(".gitmodules");
    let Some(old) = Guard::around(&repo.root).optional_text(&path)? else {
        return Ok(vec![]);
    };

    let mut content = old.content.clone();
    let mut stagings = vec![];
    for module in repo.submodules() {
        let item = snapshot.path_from_repo(&module.path);
        let new_path = if mapping.is_removed(&item) {
            None
        } else {
            Some(snapshot.repo_path(&mapping.new_path(&item)))
        };
        if new_path.as_ref() == Some(&module.path) {
            continue;
        }
        content = gitmodules::with_path(&content, &module.name, new_path.as_deref());
        stagings.extend(repo.staging_to_move_submodule(&module.path, new_path.as_deref()));
        if let Some(new_path) = new_path {
            repoint_git_dir(
                &repo.root.join(&module.path),
                &repo.root.join(new_path),
                plan,
            )?;
        }
    }
    plan.rewrite(path, &old, content)?;
    Ok(stagings)
}

/// Updates the two relative paths that tie a submodule to its git folder under the parent's `.git/modules`:
/// `gitdir` in its `.git` file, and `worktree` in that folder's config.
fn repoint_git_dir(old: &Path, new: &Path, plan: &mut Plan) -> Result<()> {
    let Some(module) = Repo::at(old) else {
        return Ok(());
    };
    // Where `.git` is a folder, it moves along and nothing points at it.
    let pointer_path = old.join(".git");
    if pointer_path.is_dir() {
        return Ok(());
    }
    let pointer = Text::read(&pointer_path).map_err(|why| why.at(&pointer_path))?;
    let Ok(git_dir) = module.git_dir().canonical() else {
        log::warn!(
            "{} names no git folder, so it moves as it is",
            pointer_path.display()
        );
        return Ok(());
    };

    let config_path = git_dir.join("config");
    if let Some(config) = Text::read_optional(&config_path)?
        && !git_dir.starts_with(old)
    {
        let new_pointer = format!("gitdir: {}\n", relative_path(new, &git_dir));
        let new_config = gitmodules::with_work_tree(&config.content, &relative_path(&git_dir, new));
        plan.rewrite_git_file(pointer_path, &pointer, new_pointer)?;
        plan.rewrite_git_file(config_path, &config, new_config)?;
    }
    for nested in module.submodules() {
        repoint_git_dir(&old.join(&nested.path), &new.join(&nested.path), plan)?;
    }
    Ok(())
}

/// The relative path from one absolute folder to another.
fn relative_path(from: &Path, to: &Path) -> String {
    paths::relative(
        from.with_slashes().trim_start_matches('/'),
        to.with_slashes().trim_start_matches('/'),
    )
}
