//! The links in `.ctxlayer/` that bring tasks into a project.

use std::fs;
use std::path::{Path, PathBuf};

use super::names::names_in;
use super::{LOCAL_DIR, TaskId, Workspace, folders_in};
use crate::base::error::{Result, refuse};
use crate::change::Plan;

/// The symbolic link `.ctxlayer/DOMAIN/TASK`.
#[derive(Clone, Debug)]
pub struct TaskLink {
    pub id: TaskId,
    pub target: PathBuf,
    /// Whether the target is gone.
    pub dangling: bool,
}

impl Workspace {
    /// The project's `.ctxlayer/`.
    pub fn local_dir(&self) -> PathBuf {
        self.root.join(LOCAL_DIR)
    }

    pub fn link_path(&self, id: &TaskId) -> PathBuf {
        self.local_dir().join(&id.domain).join(&id.task)
    }

    pub fn linked_domains(&self) -> Result<Vec<String>> {
        folders_in(&self.local_dir())
    }

    /// The project's task links, sorted by ID. Unreadable entries are skipped.
    pub fn links(&self) -> Vec<TaskLink> {
        let domains = self.linked_domains().unwrap_or_else(|error| {
            log::warn!("the project's links are skipped: {error}");
            vec![]
        });
        let mut links = vec![];
        for domain in domains {
            for name in names_in(&self.local_dir().join(&domain)) {
                if let Some(task) = name.to_str()
                    && let Some(link) = self.read_link(TaskId::new(&domain, task))
                {
                    links.push(link);
                }
            }
        }
        links.sort_by(|a, b| a.id.cmp(&b.id));
        links
    }

    /// `None` when no link is there.
    fn read_link(&self, id: TaskId) -> Option<TaskLink> {
        let path = self.link_path(&id);
        Some(TaskLink {
            id,
            target: fs::read_link(&path).ok()?,
            dangling: !path.exists(),
        })
    }

    /// Plans a task's link, replacing an existing link that points elsewhere.
    pub(super) fn link(&self, plan: &mut Plan, id: &TaskId) -> Result<()> {
        let path = self.link_path(id);
        let target = self.store.task_dir(id);
        if let Ok(old_target) = fs::read_link(&path) {
            if old_target == target || is_same_folder(&path, &target) {
                return Ok(());
            }
            plan.unlink(path.clone(), old_target);
        } else if path.exists() {
            refuse!(
                "{} is in the way of the task's link; move it first",
                path.display()
            );
        }
        plan.link(path, target);
        Ok(())
    }

    /// Plans the removal of one task's link, or of all the domain's links if `task` is `None`.
    /// Also removes the domain's folder in `.ctxlayer/` if that leaves it empty.
    pub(super) fn unlink(&self, plan: &mut Plan, domain: &str, task: Option<&str>) {
        for link in self.links() {
            if link.id.domain == domain && task.is_none_or(|task| link.id.task == task) {
                plan.unlink(self.link_path(&link.id), link.target);
            }
        }
        let folder = self.local_dir().join(domain);
        if folder.is_dir() {
            plan.remove_folder_if_empty(folder);
        }
    }

    /// Plans the `.gitignore` line that goes with a new `.ctxlayer/`.
    pub(super) fn ignore_local_dir(&self, plan: &mut Plan) -> Result<()> {
        if self.local_dir().exists() {
            return Ok(());
        }
        plan.git_ignore(&self.root, "/.ctxlayer/")
    }
}

fn is_same_folder(a: &Path, b: &Path) -> bool {
    match (a.canonicalize(), b.canonicalize()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}
