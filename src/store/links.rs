//! The links in `.ctxlayer/` that bring tasks into a project.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::discover::real_home;
use super::names::names_in;
use super::{LOCAL_DIR, TaskId, Workspace, folders_in};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::change::Plan;
use crate::git::Repo;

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
            dangling: is_gone(&path),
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

    /// Plans the `.gitignore` line that goes with `.ctxlayer/`, and puts it back if it is lost.
    pub(super) fn ignore_local_dir(&self, plan: &mut Plan) -> Result<()> {
        const PATTERN: &str = "/.ctxlayer/";

        if !self.local_dir().exists() {
            if self.uses_gitignore() {
                plan.git_ignore(&self.root, PATTERN)?;
            }
            return Ok(());
        }
        // A `.gitignore` that cannot be read is no reason to keep the user from a task.
        if self.git_would_add_local_dir()
            && let Err(error) = plan.git_ignore(&self.root, PATTERN)
        {
            log::warn!("{LOCAL_DIR} is left unignored: {error}");
        }
        Ok(())
    }

    /// Whether the project is in a repository, or has a `.gitignore` ready for one. In the home
    /// folder, that file is usually the user's list for all repositories.
    fn uses_gitignore(&self) -> bool {
        if Repo::discover(&self.root).is_some() {
            return true;
        }
        self.root.join(".gitignore").is_file() && real_home().as_ref() != Some(&self.root)
    }

    /// Whether `.ctxlayer/` is in a repository that neither ignores it nor tracks it on purpose.
    fn git_would_add_local_dir(&self) -> bool {
        let Some(repo) = Repo::discover(&self.root) else {
            return false;
        };
        let local_dir = self.local_dir();
        let path = local_dir.strip_prefix(&repo.root).unwrap_or(&local_dir);
        let path = path.with_slashes();
        !repo.ignores(&path) && !repo.tracks_files_in(&path)
    }
}

fn is_same_folder(a: &Path, b: &Path) -> bool {
    match (a.canonical(), b.canonical()) {
        (Ok(a), Ok(b)) => a == b,
        _ => false,
    }
}

/// A task in a folder that may not be read is not gone, so its link must not be dropped.
fn is_gone(link: &Path) -> bool {
    link.metadata()
        .is_err_and(|error| error.kind() != ErrorKind::PermissionDenied)
}
