//! The moves themselves, and what must change for symbolic links and submodules to survive them.

use std::path::Path;

use super::mapping::Mapping;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Text;
use crate::change::Plan;
use crate::git::{Repo, submodule};
use crate::snapshot::Snapshot;

pub fn carry_out(snapshot: &Snapshot, mapping: &Mapping, plan: &mut Plan) -> Result<()> {
    relink(snapshot, mapping, plan);
    let staging = snapshot
        .repo()
        .map(|repo| follow_submodules(snapshot, repo, mapping, plan))
        .transpose()?;
    // The deepest first, so that every path is still the old one when its turn comes.
    let mut moves: Vec<_> = mapping.moves.iter().collect();
    moves.sort_by_key(|(path, _)| std::cmp::Reverse(path.matches('/').count()));
    for level in moves.chunk_by(|a, b| a.0.matches('/').count() == b.0.matches('/').count()) {
        let mut waiting = vec![];
        for (path, (folder, name)) in level {
            let (from, to) = (
                snapshot.absolute(path),
                snapshot.absolute(&paths::join(folder, name)),
            );
            // The name is another moving item's, or its own in another case.
            if snapshot.tree.node(&paths::join(folder, name)).is_some()
                || paths::name(path).to_lowercase() == name.to_lowercase()
                    && paths::parent(path) == folder
            {
                let aside = from.with_file_name(format!(".moving-{}", waiting.len()));
                plan.rename(from, aside.clone());
                waiting.push((aside, to));
            } else {
                plan.rename(from, to);
            }
        }
        waiting
            .into_iter()
            .for_each(|(aside, to)| plan.rename(aside, to));
    }
    if let Some(path) = mapping
        .removed
        .as_ref()
        .filter(|path| snapshot.tree.node(path).is_some())
    {
        plan.remove(snapshot.absolute(path), false);
    }
    staging
        .into_iter()
        .flatten()
        .for_each(|staging| plan.stage(staging));
    Ok(())
}

fn relink(snapshot: &Snapshot, mapping: &Mapping, plan: &mut Plan) {
    for path in snapshot
        .tree
        .nodes()
        .filter(|(_, node)| node.link)
        .map(|(folder, node)| paths::join(folder, &node.name))
    {
        let Some(old) = std::fs::read_link(snapshot.absolute(&path))
            .ok()
            .filter(|target| target.is_relative())
        else {
            continue;
        };
        let written = old.to_string_lossy();
        let (folder, target) = (
            paths::parent(&mapping.path(&path)).to_owned(),
            mapping.path(&paths::join(paths::parent(&path), &written)),
        );
        if paths::join(&folder, &written) != target {
            plan.unlink(snapshot.absolute(&path), old.clone());
            plan.link(
                snapshot.absolute(&path),
                paths::relative(&folder, &target).into(),
            );
        }
    }
}

/// Plans `.gitmodules` and each submodule's own pointers, and gives what git's staging area needs after the moves.
fn follow_submodules(
    snapshot: &Snapshot,
    repo: &Repo,
    mapping: &Mapping,
    plan: &mut Plan,
) -> Result<Vec<submodule::Staging>> {
    let path = repo.root.join(".gitmodules");
    let Some(listed) = Text::read_optional(&path)? else {
        return Ok(vec![]);
    };
    let (mut content, mut staging) = (listed.content.clone(), vec![]);
    for module in repo.submodules() {
        let own = snapshot.of_repo(&module.path);
        let new = (!mapping.is_removed(&own)).then(|| snapshot.in_repo(&mapping.path(&own)));
        if new.as_ref() != Some(&module.path) {
            content = submodule::with_path(&content, &module.name, new.as_deref());
            staging.extend(repo.restaging(&module.path, new.as_deref()));
            new.iter().try_for_each(|new| {
                repoint_git_dir(&repo.root.join(&module.path), &repo.root.join(new), plan)
            })?;
        }
    }
    plan.rewrite(path, &listed, content)?;
    Ok(staging)
}

/// A submodule whose git folder is kept in its parent's points there, and that folder points back.
fn repoint_git_dir(old: &Path, new: &Path, plan: &mut Plan) -> Result<()> {
    let Some(module) = Repo::at(old) else {
        return Ok(());
    };
    let git_dir = module.git_dir().canonicalize().unwrap_or_default();
    let marker = old.join(".git");
    if let Some(pointer) = Text::read(&marker).ok().filter(|_| git_dir.is_absolute()) {
        let moved_along = git_dir.strip_prefix(old).is_ok();
        let way = |from: &Path, to: &Path| {
            paths::relative(
                from.to_string_lossy().trim_start_matches('/'),
                to.to_string_lossy().trim_start_matches('/'),
            )
        };
        if let Some(config) = Text::read_optional(&git_dir.join("config"))?.filter(|_| !moved_along)
        {
            plan.rewrite(
                marker,
                &pointer,
                format!("gitdir: {}\n", way(new, &git_dir)),
            )?;
            plan.rewrite(
                git_dir.join("config"),
                &config,
                submodule::with_work_tree(&config.content, &way(&git_dir, new)),
            )?;
        }
        return module.submodules().iter().try_for_each(|nested| {
            repoint_git_dir(&old.join(&nested.path), &new.join(&nested.path), plan)
        });
    }
    Ok(())
}
