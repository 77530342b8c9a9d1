//! The active task, and how its domain stands in git.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Active, Workspace};
use crate::base::error::Result;
use crate::git::{self, Head, Repo};

pub struct Status {
    pub active: Active,
    pub head: Head,
    /// The task's folder, or with no task the domain's. An error when it is gone.
    pub folder: Result<PathBuf>,
}

impl Workspace {
    pub fn status(&self) -> Result<Status> {
        let active = self.require_active()?;
        let head = Repo::at(&self.store.root.join(&active.domain))
            .map(|repo| repo.head())
            .unwrap_or_default();
        let folder = active.task_id().map_or_else(
            || self.store.find_domain(&active.domain),
            |id| self.store.find_task(&id),
        );
        Ok(Status {
            active,
            head,
            folder,
        })
    }
}

impl Status {
    pub fn repo(&self) -> Option<&str> {
        git::name_from_url(self.head.remote.as_deref()?).ok()
    }

    pub fn json(&self) -> Value {
        let path = self
            .folder
            .as_ref()
            .ok()
            .filter(|_| self.active.task.is_some())
            .map(|path| path.to_string_lossy());
        json!({
            "version": 1, "domain": self.active.domain, "task": self.active.task, "path": path,
            "branch": self.head.branch, "repo": self.repo(), "remote": self.head.remote,
        })
    }
}
