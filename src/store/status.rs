//! The active task, and the git state of its domain.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::{Active, Workspace};
use crate::base::error::Result;
use crate::git::{self, Head, Repo};

pub struct Status {
    pub active: Active,
    /// The head of the domain's repository. Empty if the domain is not a repository.
    pub head: Head,
    /// The task's folder, or the domain's if no task is active. An error if the folder is missing.
    pub folder: Result<PathBuf>,
    /// git's own words, if it cannot read the domain's repository.
    pub git_error: Option<String>,
}

impl Workspace {
    pub fn status(&self) -> Result<Status> {
        let active = self.require_active()?;
        let repo = Repo::at(&self.store.domain_dir(&active.domain));
        let git_error = repo.as_ref().and_then(|repo| repo.check_readable().err());
        let head = repo.map(|repo| repo.head()).unwrap_or_default();
        let folder = match active.task_id() {
            Some(id) => self.store.find_task(&id),
            None => self.store.find_domain(&active.domain),
        };
        Ok(Status {
            active,
            head,
            folder,
            git_error: git_error.map(|error| error.to_string()),
        })
    }
}

impl Status {
    /// The name of the domain's repository, as its remote has it.
    pub fn repo(&self) -> Option<&str> {
        let url = self.head.remote.as_deref()?;
        git::name_from_url(url).ok()
    }

    pub fn json(&self) -> Value {
        let mut json = json!({
            "version": 1,
            "domain": self.active.domain,
            "task": self.active.task,
            "path": self.task_folder().map(Path::to_string_lossy),
            "branch": self.head.branch,
            "repo": self.repo(),
            "remote": self.head.remote,
        });
        if let Some(error) = &self.git_error {
            json["git_error"] = json!(error);
        }
        json
    }

    fn task_folder(&self) -> Option<&Path> {
        match &self.folder {
            Ok(folder) if self.active.task.is_some() => Some(folder),
            _ => None,
        }
    }
}
