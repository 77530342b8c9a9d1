//! Planners for the store and the workspace: create, link, activate, drop and delete.

use std::fs;

use super::{Active, Domain, TaskId, Workspace, check_free, check_name};
use crate::base::error::{At, Result, refuse};
use crate::base::text::{count, one_line};
use crate::change::Plan;
use crate::git::{InnerRepo, LocalWork, Repo};
use crate::index::numbered_table;
use crate::markdown::escape;

pub fn new_domain(workspace: &Workspace, domain: &Domain) -> Result<Plan> {
    domain.start_plan(workspace, format!("Create domain {}", domain.name()))
}

/// Creates a task, links it and makes it active.
pub fn new_task(
    workspace: &Workspace,
    domain: &Domain,
    task: &str,
    description: &str,
) -> Result<Plan> {
    check_name("task", task)?;
    let id = TaskId::new(domain.name(), task);
    if workspace.store.task_dir(&id).is_dir() {
        refuse!("the task {id} already exists; `ctx set` makes it active here");
    }
    check_free(&domain.folder(workspace)?, task)?;

    let mut plan = domain.start_plan(workspace, format!("Create task {id}"))?;
    let index = index_head(task, description) + &numbered_table(&[]);
    plan.create(workspace.store.task_dir(&id).join("INDEX.md"), index);
    link_and_activate(workspace, &mut plan, &id)?;
    Ok(plan)
}

/// The title and description that a new index opens with.
pub fn index_head(title: &str, description: &str) -> String {
    let title = escape::inline(title);
    let description = escape::paragraph(description);
    if description.is_empty() {
        format!("# {title}\n\n")
    } else {
        format!("# {title}\n\n{description}\n\n")
    }
}

/// Links a task and makes it active.
pub fn activate(workspace: &Workspace, domain: &Domain, task: &str) -> Result<Plan> {
    let id = domain.find_task(workspace, task)?;
    let mut plan = domain.start_plan(workspace, format!("Activate {id}"))?;
    link_and_activate(workspace, &mut plan, &id)?;
    Ok(plan)
}

/// Links a task. Also makes it active, unless an existing task is active already.
pub fn import(workspace: &Workspace, domain: &Domain, task: &str) -> Result<Plan> {
    let id = domain.find_task(workspace, task)?;
    let mut plan = domain.start_plan(workspace, format!("Import {id}"))?;
    let active = workspace.active_task();
    if active.is_some_and(|active| workspace.store.task_dir(&active).is_dir()) {
        workspace.ignore_local_dir(&mut plan)?;
        workspace.link(&mut plan, &id)?;
    } else {
        link_and_activate(workspace, &mut plan, &id)?;
    }
    Ok(plan)
}

fn link_and_activate(workspace: &Workspace, plan: &mut Plan, id: &TaskId) -> Result<()> {
    workspace.ignore_local_dir(plan)?;
    workspace.write_active(plan, Some(&id.into()))?;
    workspace.link(plan, id)
}

/// Removes a task's link, even one that points nowhere. The task stays in the store.
pub fn drop_task(workspace: &Workspace, id: &TaskId) -> Result<Plan> {
    check_name("domain", &id.domain)?;
    check_name("task", &id.task)?;
    let path = workspace.link_path(id);
    if !path.is_symlink() {
        if path.exists() {
            refuse!(
                "{} is not a link, so dropping it would lose its files",
                path.display()
            );
        }
        refuse!("{id} is not linked in this project");
    }

    let mut plan = Plan::new(format!("Drop {id}"));
    workspace.unlink(&mut plan, &id.domain, Some(&id.task));
    if !workspace.store.task_dir(id).is_dir() {
        deactivate(workspace, &mut plan, &id.domain, Some(&id.task))?;
    }
    Ok(plan)
}

/// Removes a domain's local folder, which must hold only links.
pub fn drop_domain(workspace: &Workspace, domain: &str) -> Result<Plan> {
    check_name("domain", domain)?;
    let folder = workspace.local_dir().join(domain);
    if !folder.is_dir() {
        refuse!("domain \"{domain}\" is not linked in this project");
    }
    for entry in fs::read_dir(&folder).at("read", &folder)?.flatten() {
        let path = entry.path();
        if !path.is_symlink() {
            refuse!(
                "{} is not a link, so dropping the domain would lose it; move it first",
                path.display()
            );
        }
    }

    let mut plan = Plan::new(format!("Drop domain {domain}"));
    workspace.unlink(&mut plan, domain, None);
    Ok(plan)
}

/// Makes this project's links and its active task follow a rename. `renamed` gives a task's new ID.
pub fn relink(
    workspace: &Workspace,
    plan: &mut Plan,
    renamed: &dyn Fn(&TaskId) -> Option<TaskId>,
) -> Result<()> {
    let mut left_domains = vec![];
    for link in workspace.links() {
        if let Some(id) = renamed(&link.id) {
            plan.unlink(workspace.link_path(&link.id), link.target);
            workspace.link(plan, &id)?;
            if id.domain != link.id.domain && !left_domains.contains(&link.id.domain) {
                left_domains.push(link.id.domain);
            }
        }
    }
    for domain in left_domains {
        plan.remove_folder_if_empty(workspace.local_dir().join(domain));
    }

    let Ok(Some(active)) = workspace.active() else {
        return Ok(());
    };
    let task = active.task.as_deref().unwrap_or_default();
    if let Some(TaskId { domain, task }) = renamed(&TaskId::new(&active.domain, task)) {
        let task = active.task.is_some().then_some(task);
        workspace.write_active(plan, Some(&Active { domain, task }))?;
    }
    Ok(())
}

/// What becomes of a deleted folder.
#[derive(Clone, Copy)]
pub enum Disposal {
    Trash,
    Permanent,
}

/// Removes a task, or the whole domain if `task` is `None`, from the store and from this project.
pub fn delete(
    workspace: &Workspace,
    domain: &str,
    task: Option<&str>,
    disposal: Disposal,
) -> Result<Plan> {
    let folder = match task {
        Some(task) => workspace.store.find_task(&TaskId::new(domain, task))?,
        None => workspace.store.find_domain(domain)?,
    };
    let title = match task {
        Some(task) => format!("Delete task {domain}/{task}"),
        None => format!("Delete domain {domain}"),
    };

    let mut plan = Plan::new(title);
    deactivate(workspace, &mut plan, domain, task)?;
    workspace.unlink(&mut plan, domain, task);
    match disposal {
        Disposal::Trash => plan.trash(folder),
        Disposal::Permanent => plan.delete_permanently(folder),
    }
    Ok(plan)
}

/// Takes a task or a domain out of the config, if it is the active one. A broken config is left alone.
fn deactivate(
    workspace: &Workspace,
    plan: &mut Plan,
    domain: &str,
    task: Option<&str>,
) -> Result<()> {
    let Ok(Some(mut active)) = workspace.active() else {
        return Ok(());
    };
    if active.domain != domain {
        return Ok(());
    }
    if task.is_none() {
        return workspace.write_active(plan, None);
    }
    if active.task.as_deref() != task {
        return Ok(());
    }
    active.task = None;
    workspace.write_active(plan, Some(&active))
}

/// A warning about the work that exists only in a task or a domain, and that deleting it would lose.
pub fn work_at_risk(workspace: &Workspace, domain: &str, task: Option<&str>) -> Option<String> {
    let Some(repo) = Repo::at(&workspace.store.domain_dir(domain)) else {
        return Some("It is not in git.".into());
    };
    let folder = task.unwrap_or_default();

    let mut sentences = Vec::from_iter(describe_risk("It", repo.local_work(folder)));
    match repo.inner_repos(folder) {
        Ok(inner) => {
            for InnerRepo { name, work } in inner {
                sentences.extend(describe_risk(&format!("The submodule {name}"), work));
            }
        }
        Err(error) => sentences.push(format!(
            "It may have submodules with unpushed work: {error}."
        )),
    }
    if sentences.is_empty() {
        return None;
    }
    Some(sentences.join(" "))
}

/// A sentence about `subject`. `None` if it is known to have nothing at risk.
fn describe_risk(subject: &str, work: Result<LocalWork>) -> Option<String> {
    let work = match work {
        Ok(work) => work,
        Err(error) => {
            let reason = one_line(&error.to_string());
            return Some(format!(
                "{subject} may have uncommitted or unpushed work, which cannot be checked ({reason})."
            ));
        }
    };

    let mut parts = vec![];
    for (number, noun) in [
        (work.uncommitted_files, "uncommitted file"),
        (work.unpushed_commits, "unpushed commit"),
        (work.stashes, "stashed change"),
    ] {
        if number > 0 {
            parts.push(count(number, noun));
        }
    }
    if !work.ignored.is_empty() {
        parts.push(describe_ignored(&work.ignored));
    }

    let last = parts.pop()?;
    if parts.is_empty() {
        return Some(format!("{subject} has {last}."));
    }
    Some(format!("{subject} has {} and {last}.", parts.join(", ")))
}

fn describe_ignored(paths: &[String]) -> String {
    const MAX_NAMED: usize = 3;

    let mut names = paths[..paths.len().min(MAX_NAMED)].join(", ");
    if paths.len() > MAX_NAMED {
        names += &format!(" and {} more", paths.len() - MAX_NAMED);
    }
    format!("ignored files ({names})")
}
