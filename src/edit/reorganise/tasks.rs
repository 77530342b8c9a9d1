//! Renaming a task or a domain, with the references to it and this project's links.

use super::mapping::Mapping;
use super::planning::{EditsByFile, plan_mapping, plan_references};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::Edit;
use crate::change::Plan;
use crate::markdown::escape;
use crate::snapshot::{Snapshot, indexes};
use crate::store::{LOCAL_DIR, Rename, TaskId, Workspace, check_free, check_name, plans};

/// If another project has made this very rename, only this project follows it.
pub fn rename_task(workspace: &Workspace, id: &TaskId, name: &str) -> Result<Plan> {
    check_name("task", name)?;
    let renamed = TaskId::new(&id.domain, name);
    if is_dangling(workspace, id) && workspace.store.find_task(&renamed).is_ok() {
        return follow_task(workspace, id, &renamed);
    }
    let snapshot = workspace.surroundings(&workspace.task(id))?.snapshot;
    if id.task == name {
        refuse!("{id} has that name already");
    }
    let mut mapping = Mapping::default();
    mapping.add_move(&id.task, paths::ROOT, name.to_owned());
    mapping.check_names_are_free(&snapshot)?;

    let title = format!("Rename task {id} to {name}");
    let heading = heading_edit(&snapshot, &id.task, name);
    let mut plan = plan_mapping(&snapshot, &snapshot, &mapping, title, heading)?;
    plan.on_behalf_of = Some(snapshot.absolute(name));
    let rename = Rename {
        domain: Some(id.domain.clone()),
        from: id.task.clone(),
        to: name.to_owned(),
    };
    follow(workspace, &mut plan, &|id| rename.applied_to(id))?;
    workspace.record_rename(&mut plan, rename)?;
    Ok(plan)
}

/// If another project has made this very rename, only this project follows it.
pub fn rename_domain(workspace: &Workspace, old: &str, new: &str) -> Result<Plan> {
    check_name("domain", old)?;
    check_name("domain", new)?;
    let store = &workspace.store;
    let rename = Rename {
        domain: None,
        from: old.to_owned(),
        to: new.to_owned(),
    };
    let mut plan = Plan::new(format!("Rename domain {old} to {new}"));
    let is_linked = workspace.links().iter().any(|link| link.id.domain == old);
    if is_linked && store.find_domain(old).is_err() && store.find_domain(new).is_ok() {
        follow(workspace, &mut plan, &|id| rename.applied_to(id))?;
        return Ok(plan);
    }

    let folder = store.find_domain(old)?;
    check_free(&store.root, new)?;
    plan.rename(folder, store.root.join(new));
    follow(workspace, &mut plan, &|id| rename.applied_to(id))?;
    workspace.record_rename(&mut plan, rename)?;
    Ok(plan)
}

/// Points this project at a task that was renamed elsewhere.
pub fn follow_task(workspace: &Workspace, gone: &TaskId, renamed: &TaskId) -> Result<Plan> {
    let mut plan = Plan::new(format!("Link {renamed} in place of {gone}"));
    follow(workspace, &mut plan, &|id| {
        (id == gone).then(|| renamed.clone())
    })?;
    Ok(plan)
}

fn is_dangling(workspace: &Workspace, id: &TaskId) -> bool {
    workspace
        .links()
        .iter()
        .any(|link| link.id == *id && link.dangling)
}

/// Updates the project's links, its active task, and what its documents say of the linked tasks.
fn follow(
    workspace: &Workspace,
    plan: &mut Plan,
    renamed: &dyn Fn(&TaskId) -> Option<TaskId>,
) -> Result<()> {
    let mut mapping = Mapping::default();
    for link in workspace.links() {
        if let Some(TaskId { domain, task }) = renamed(&link.id) {
            let folder = paths::join(LOCAL_DIR, &domain);
            mapping.add_move(&format!("{LOCAL_DIR}/{}", link.id), &folder, task);
        }
    }
    if !mapping.moves.is_empty() {
        plan_references(&workspace.project_snapshot()?, &mapping, plan)?;
    }
    plans::relink(workspace, plan, renamed)
}

/// The title of the task's index follows, if it is just the task's name.
fn heading_edit(snapshot: &Snapshot, old: &str, new: &str) -> EditsByFile {
    let mut edits = EditsByFile::new();
    if let Some(path) = indexes::path(snapshot, old)
        && let Ok(file) = snapshot.file(&path)
        && let Some(title) = file.doc.headings.first().filter(|title| title.text == old)
        && let Some(at) = file.doc.slice(&title.range).find(&escape::inline(old))
    {
        let start = title.range.start + at;
        let written = start..start + escape::inline(old).len();
        edits.insert(path, vec![Edit::replace(written, escape::inline(new))]);
    }
    edits
}
