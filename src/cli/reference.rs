//! Finding the task or the item that a command's arguments name.

use super::args::TaskArgs;
use super::prompt;
use crate::base::error::Result;
use crate::index::is_id_path;
use crate::store::{Located, TaskId, Workspace};

impl TaskArgs {
    /// The task that the flags name, or else the active one.
    pub fn id(&self, workspace: &Workspace) -> Result<TaskId> {
        workspace.chosen_task(self.domain.as_deref(), self.task.as_deref())
    }

    /// Resolves a `REF` argument (an ID or a path). `None` means the task's root.
    pub fn resolve(&self, workspace: &Workspace, reference: Option<&str>) -> Result<Located> {
        workspace.resolve_or_root(reference, self.domain.as_deref(), self.task.as_deref())
    }

    /// Refuses a `REF` that a link leads out of the project and the store. It is checked as typed, because once it
    /// is resolved it looks like a path that the user chose.
    pub fn check_readable(&self, workspace: &Workspace, reference: &str) -> Result<()> {
        let mut paths = vec![workspace.cwd.join(reference)];
        if let Ok(id) = self.id(workspace) {
            paths.push(workspace.store.task_dir(&id).join(reference));
        }
        if let Some(path) = paths.iter().find(|path| path.exists())
            && let Err(why) = workspace.guard().check_named(path)
            && why.is_refusal()
        {
            return Err(why.at(path));
        }
        Ok(())
    }

    /// Resolves the `REF` of an item to move or remove, for which a symbolic link stands for itself.
    pub fn resolve_item(&self, workspace: &Workspace, reference: &str) -> Result<Located> {
        workspace.resolve_item(reference, self.domain.as_deref(), self.task.as_deref())
    }

    /// The project's path, if no task is named or active.
    pub fn project_if_no_task(&self, workspace: &Workspace) -> Option<String> {
        let has_no_task =
            self.task.is_none() && self.domain.is_none() && workspace.active_task().is_none();
        has_no_task.then(|| workspace.root.display().to_string())
    }

    /// Like [`Self::resolve`], and also allows writes at the result.
    pub fn resolve_for_writing(
        &self,
        workspace: &mut Workspace,
        reference: Option<&str>,
    ) -> Result<Located> {
        self.allow_writes_at(workspace, reference)?;
        self.resolve(workspace, reference)
    }

    /// Allows writes in the project or task that contains `reference`, if it is a path and not an ID.
    pub fn allow_writes_at(
        &self,
        workspace: &mut Workspace,
        reference: Option<&str>,
    ) -> Result<()> {
        let is_path = reference.is_some_and(|reference| !is_id_path(reference));
        if is_path {
            let located = self.resolve(workspace, reference)?;
            workspace.named_roots.push(located.place.dir);
        }
        Ok(())
    }
}

/// Returns the `REF` argument, prompting for it if it is missing.
pub fn given_or_prompt(reference: Option<String>) -> Result<String> {
    prompt::given_or_text(reference, "ID or path:", "REF")
}
