//! The links in `.ctxlayer/` that bring tasks into a project.

use std::fs;
use std::path::PathBuf;

use super::{TaskId, Workspace, folders_in};
use crate::base::error::{Result, refuse};
use crate::change::Plan;

#[derive(Clone, Debug)]
pub struct TaskLink {
    pub id: TaskId,
    pub target: PathBuf,
    pub dangling: bool,
}

impl Workspace {
    pub fn local_dir(&self) -> PathBuf {
        self.root.join(".ctxlayer")
    }

    pub fn link_path(&self, id: &TaskId) -> PathBuf {
        self.local_dir().join(&id.domain).join(&id.task)
    }

    pub fn linked_domains(&self) -> Result<Vec<String>> {
        folders_in(&self.local_dir())
    }

    /// In order. What cannot be read is left out.
    pub fn links(&self) -> Vec<TaskLink> {
        let mut links = vec![];
        for domain in self.linked_domains().unwrap_or_default() {
            for entry in fs::read_dir(self.local_dir().join(&domain))
                .into_iter()
                .flatten()
                .flatten()
            {
                let (Ok(target), Ok(task)) =
                    (fs::read_link(entry.path()), entry.file_name().into_string())
                else {
                    continue;
                };
                links.push(TaskLink {
                    id: TaskId::new(&domain, &task),
                    target,
                    dangling: !entry.path().exists(),
                });
            }
        }
        links.sort_by(|a, b| a.id.cmp(&b.id));
        links
    }

    /// Plans a task's link, in place of one that points elsewhere.
    pub(super) fn link(&self, plan: &mut Plan, id: &TaskId) -> Result<()> {
        let (path, target) = (self.link_path(id), self.store.task_dir(id));
        match fs::read_link(&path) {
            Ok(old)
                if old == target
                    || path
                        .canonicalize()
                        .is_ok_and(|real| target.canonicalize().is_ok_and(|ours| ours == real)) =>
            {
                return Ok(());
            }
            Ok(old) => plan.unlink(path.clone(), old),
            Err(_) if path.exists() => {
                refuse!(
                    "{} is in the way of the task's link; move it first",
                    path.display()
                )
            }
            Err(_) => {}
        }
        plan.link(path, target);
        Ok(())
    }

    /// Plans the removal of some of a domain's links, and of its local folder once that is empty.
    pub(super) fn unlink(&self, plan: &mut Plan, domain: &str, task: Option<&str>) {
        for link in self.links() {
            if link.id.domain == domain && task.is_none_or(|task| link.id.task == task) {
                plan.unlink(self.link_path(&link.id), link.target);
            }
        }
        if self.local_dir().join(domain).is_dir() {
            plan.remove_folder_if_empty(self.local_dir().join(domain));
        }
    }

    /// Plans the `.gitignore` line that goes with a new `.ctxlayer/`.
    pub(super) fn ignore_local_dir(&self, plan: &mut Plan) -> Result<()> {
        if self.local_dir().exists() {
            Ok(())
        } else {
            plan.git_ignore(&self.root, "/.ctxlayer/")
        }
    }
}
