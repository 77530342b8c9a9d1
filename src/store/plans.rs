//! Planners for the store and the workspace: create, link, activate, drop and delete.

use std::fs;

use super::{Active, TaskId, Workspace, check_free, check_name};
use crate::base::error::{At, Result, refuse};
use crate::base::text::count;
use crate::change::{Plan, Staged};
use crate::git::{self, Repo, Terminal};
use crate::index::numbered_table;
use crate::markdown::escape;

/// Where a task's domain comes from.
#[derive(Clone)]
pub enum Domain {
    Existing(String),
    /// Prepared outside the store, and adopted by the plan that needs it.
    New {
        name: String,
        staged: Staged,
    },
}

impl Domain {
    pub fn empty(workspace: &Workspace, name: &str) -> Result<Self> {
        Self::prepare(workspace, name, git::init)
    }

    /// Clones now, before any lock is taken, because it may be slow.
    pub fn cloned(
        workspace: &Workspace,
        url: &str,
        name: Option<&str>,
        terminal: Terminal,
    ) -> Result<Self> {
        let name = name.map_or_else(|| git::name_from_url(url), Ok)?;
        Self::prepare(workspace, name, |into| {
            git::clone(url, &workspace.cwd, into, terminal)
        })
    }

    fn prepare(
        workspace: &Workspace,
        name: &str,
        fill: impl FnOnce(&std::path::Path) -> Result<()>,
    ) -> Result<Self> {
        check_name("domain", name)?;
        check_free(&workspace.store.root, name)?;
        let staged = Staged::new()?;
        fill(&staged.path())?;
        Ok(Self::New {
            name: name.to_owned(),
            staged,
        })
    }

    pub fn name(&self) -> &str {
        let (Self::Existing(name) | Self::New { name, .. }) = self;
        name
    }

    pub fn tasks(&self, workspace: &Workspace) -> Result<Vec<String>> {
        super::folders_in(&self.folder(workspace)?)
    }

    /// Where its files are until the plan is applied.
    fn folder(&self, workspace: &Workspace) -> Result<std::path::PathBuf> {
        match self {
            Self::Existing(name) => workspace.store.find_domain(name),
            Self::New { staged, .. } => Ok(staged.path()),
        }
    }

    /// Starts a plan that first brings a new domain into the store.
    fn plan(&self, workspace: &Workspace, title: String) -> Result<Plan> {
        let mut plan = Plan::new(title);
        if let Self::New { name, staged } = self {
            check_free(&workspace.store.root, name)?;
            plan.adopt(staged.clone(), workspace.store.root.join(name));
        }
        Ok(plan)
    }
}

pub fn new_domain(workspace: &Workspace, domain: &Domain) -> Result<Plan> {
    domain.plan(workspace, format!("Create domain {}", domain.name()))
}

/// Creates a task, links it and makes it active.
pub fn new_task(
    workspace: &Workspace,
    domain: &Domain,
    task: &str,
    description: &str,
) -> Result<Plan> {
    check_name("task", task)?;
    check_free(&domain.folder(workspace)?, task)?;
    let id = TaskId::new(domain.name(), task);
    let mut plan = domain.plan(workspace, format!("Create task {id}"))?;
    plan.create(
        workspace.store.task_dir(&id).join("INDEX.md"),
        index_head(task, description) + &numbered_table(&[]),
    );
    enter(workspace, &mut plan, &id, true)?;
    Ok(plan)
}

/// The title and description that a new index opens with.
pub fn index_head(title: &str, description: &str) -> String {
    match escape::paragraph(description).as_str() {
        "" => format!("# {}\n\n", escape::inline(title)),
        description => format!("# {}\n\n{description}\n\n", escape::inline(title)),
    }
}

/// Links a task and makes it active.
pub fn activate(workspace: &Workspace, domain: &Domain, task: &str) -> Result<Plan> {
    link_task(workspace, domain, task, "Activate", true)
}

/// Links a task, and makes it active only if none is.
pub fn import(workspace: &Workspace, domain: &Domain, task: &str) -> Result<Plan> {
    let active = workspace.active_task();
    link_task(
        workspace,
        domain,
        task,
        "Import",
        active.is_none_or(|id| !workspace.store.task_dir(&id).is_dir()),
    )
}

fn link_task(
    workspace: &Workspace,
    domain: &Domain,
    task: &str,
    verb: &str,
    activate: bool,
) -> Result<Plan> {
    let id = TaskId::new(domain.name(), task);
    match domain {
        Domain::Existing(_) => drop(workspace.store.find_task(&id)?),
        Domain::New { .. } if domain.tasks(workspace)?.iter().any(|known| known == task) => {}
        Domain::New { .. } => {
            refuse!(
                "that repository has no task \"{task}\"; it has: {}",
                domain.tasks(workspace)?.join(", ")
            )
        }
    }
    let mut plan = domain.plan(workspace, format!("{verb} {id}"))?;
    enter(workspace, &mut plan, &id, activate)?;
    Ok(plan)
}

fn enter(workspace: &Workspace, plan: &mut Plan, id: &TaskId, activate: bool) -> Result<()> {
    workspace.ignore_local_dir(plan)?;
    if activate {
        workspace.write_active(plan, Some(&id.into()))?;
    }
    workspace.link(plan, id)
}

/// Removes a task's link, even one that points nowhere. The task stays in the store.
pub fn drop_task(workspace: &Workspace, id: &TaskId) -> Result<Plan> {
    check_name("domain", &id.domain).and(check_name("task", &id.task))?;
    let path = workspace.link_path(id);
    match (path.is_symlink(), path.exists()) {
        (false, true) => refuse!(
            "{} is not a link, so dropping it would lose its files",
            path.display()
        ),
        (false, false) => refuse!("{id} is not linked in this project"),
        (true, _) => {}
    }
    let mut plan = Plan::new(format!("Drop {id}"));
    workspace.unlink(&mut plan, &id.domain, Some(&id.task));
    if !workspace.store.task_dir(id).is_dir() {
        forget(workspace, &mut plan, &id.domain, Some(&id.task))?;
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
    if let Some(real) = fs::read_dir(&folder)
        .at("read", &folder)?
        .flatten()
        .find(|entry| !entry.path().is_symlink())
    {
        refuse!(
            "{} is not a link, so dropping the domain would lose it; move it first",
            real.path().display()
        );
    }
    let mut plan = Plan::new(format!("Drop domain {domain}"));
    workspace.unlink(&mut plan, domain, None);
    Ok(plan)
}

/// Removes a task, or with none a whole domain, from the store and from this project.
pub fn delete(
    workspace: &Workspace,
    domain: &str,
    task: Option<&str>,
    permanent: bool,
) -> Result<Plan> {
    let (folder, title) = match task.map(|task| TaskId::new(domain, task)) {
        Some(id) => (workspace.store.find_task(&id)?, format!("Delete task {id}")),
        None => (
            workspace.store.find_domain(domain)?,
            format!("Delete domain {domain}"),
        ),
    };
    let mut plan = Plan::new(title);
    forget(workspace, &mut plan, domain, task)?;
    workspace.unlink(&mut plan, domain, task);
    plan.remove(folder, permanent);
    Ok(plan)
}

/// Takes a task or a domain out of the config, if it is the active one.
fn forget(workspace: &Workspace, plan: &mut Plan, domain: &str, task: Option<&str>) -> Result<()> {
    match workspace
        .active()
        .ok()
        .flatten()
        .filter(|active| active.domain == domain)
    {
        Some(_) if task.is_none() => workspace.write_active(plan, None),
        Some(active) if active.task.as_deref() == task => workspace.write_active(
            plan,
            Some(&Active {
                task: None,
                ..active
            }),
        ),
        _ => Ok(()),
    }
}

/// A sentence on what deleting a task or a domain would take that exists nowhere else.
pub fn work_at_risk(workspace: &Workspace, domain: &str, task: Option<&str>) -> Option<String> {
    let Some(repo) = Repo::at(&workspace.store.root.join(domain)) else {
        return Some("It is not in git.".into());
    };
    let path = task.unwrap_or_default();
    let uncommitted = repo.changes(&[path]).map_or(0, |changes| changes.len());
    let at_risk = [
        (uncommitted, "uncommitted file"),
        (repo.unpushed(path), "unpushed commit"),
    ];
    let parts: Vec<_> = at_risk
        .into_iter()
        .filter(|(number, _)| *number > 0)
        .map(|(number, noun)| count(number, noun))
        .collect();
    (!parts.is_empty()).then(|| format!("It has {}.", parts.join(" and ")))
}
