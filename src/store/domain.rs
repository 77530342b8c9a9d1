//! The domain that a plan works in: an existing one, or a new one that is not in the store yet.

use std::path::{Path, PathBuf};

use super::{TaskId, Workspace, check_free, check_name, folders_in};
use crate::base::error::{Result, refuse};
use crate::change::{Plan, Prepared};
use crate::git::{self, Terminal};

/// Where a task's domain comes from.
#[derive(Clone)]
pub enum Domain {
    Existing(String),
    /// Prepared outside the store, and adopted by the plan that needs it.
    New {
        name: String,
        staged: Prepared,
    },
}

impl Domain {
    /// A new domain that is an empty repository.
    pub fn empty(workspace: &Workspace, name: &str) -> Result<Self> {
        Self::prepare(workspace, name, git::init)
    }

    /// Clones at once, before any lock is taken, because it may be slow.
    pub fn cloned(
        workspace: &Workspace,
        url: &str,
        name: Option<&str>,
        terminal: Terminal,
    ) -> Result<Self> {
        let name = match name {
            Some(name) => name,
            None => git::name_from_url(url)?,
        };
        Self::prepare(workspace, name, |into| {
            git::clone(url, &workspace.cwd, into, terminal)
        })
    }

    fn prepare(
        workspace: &Workspace,
        name: &str,
        fill: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<Self> {
        check_name("domain", name)?;
        check_free(&workspace.store.root, name)?;
        let staged = Prepared::new()?;
        fill(&staged.path())?;
        Ok(Self::New {
            name: name.to_owned(),
            staged,
        })
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Existing(name) | Self::New { name, .. } => name,
        }
    }

    pub fn tasks(&self, workspace: &Workspace) -> Result<Vec<String>> {
        folders_in(&self.folder(workspace)?)
    }

    /// Where its files are until the plan is applied.
    pub(super) fn folder(&self, workspace: &Workspace) -> Result<PathBuf> {
        match self {
            Self::Existing(name) => workspace.store.find_domain(name),
            Self::New { staged, .. } => Ok(staged.path()),
        }
    }

    /// The ID of a task that the domain has.
    pub(super) fn find_task(&self, workspace: &Workspace, task: &str) -> Result<TaskId> {
        let id = TaskId::new(self.name(), task);
        if let Self::Existing(_) = self {
            workspace.store.find_task(&id)?;
            return Ok(id);
        }
        let tasks = self.tasks(workspace)?;
        if !tasks.contains(&id.task) {
            refuse!(
                "that repository has no task \"{task}\"; it has: {}",
                tasks.join(", ")
            );
        }
        Ok(id)
    }

    /// Starts a plan. For a new domain, its first step moves the domain into the store.
    pub(super) fn start_plan(&self, workspace: &Workspace, title: String) -> Result<Plan> {
        let mut plan = Plan::new(title);
        if let Self::New { name, staged } = self {
            check_free(&workspace.store.root, name)?;
            plan.adopt(staged.clone(), workspace.store.domain_dir(name));
        }
        Ok(plan)
    }
}
