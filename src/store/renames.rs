//! What a renamed task is called now, so that other projects' links can follow it.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{TaskId, Workspace};
use crate::base::error::{At, Result};
use crate::base::stored::Stored;
use crate::change::Plan;
use crate::git::{Fate, History, Repo};

const FILE_NAME: &str = ".ctx-tui-renames.json";

/// The renames that were made in this store, oldest first.
#[derive(Default, Deserialize, Serialize)]
struct Renames {
    renames: Vec<Rename>,
}

impl Stored for Renames {
    const VERSION: u32 = 1;
}

#[derive(Deserialize, Serialize)]
pub struct Rename {
    /// The domain of a renamed task. `None` if the names are a domain's.
    pub domain: Option<String>,
    pub from: String,
    pub to: String,
}

impl Rename {
    /// What this rename makes of a task's ID, if it concerns that task.
    pub fn applied_to(&self, id: &TaskId) -> Option<TaskId> {
        match &self.domain {
            Some(domain) if *domain == id.domain && self.from == id.task => {
                Some(TaskId::new(domain, &self.to))
            }
            None if self.from == id.domain => Some(TaskId::new(&self.to, &id.task)),
            _ => None,
        }
    }
}

impl Workspace {
    fn renames_file(&self) -> PathBuf {
        self.store.root.join(FILE_NAME)
    }

    pub fn record_rename(&self, plan: &mut Plan, rename: Rename) -> Result<()> {
        let path = self.renames_file();
        let before = self.guard().optional_bytes(&path)?;
        let mut all = match &before {
            Some(json) => Renames::from_json(json).at("read", &path)?,
            None => Renames::default(),
        };
        all.renames.push(rename);
        let after = all.to_json().at("write", &path)?;
        plan.write(path, before, after);
        Ok(())
    }

    /// The task that a missing one has become.
    pub fn successor_of(&self, gone: &TaskId) -> Option<TaskId> {
        let mut id = gone.clone();
        for rename in Renames::load(&self.renames_file())
            .unwrap_or_default()
            .renames
        {
            id = rename.applied_to(&id).unwrap_or(id);
        }
        if self.store.find_task(&id).is_err() {
            id = self.renamed_in_git(&id)?;
        }
        (id != *gone && self.store.find_task(&id).is_ok()).then_some(id)
    }

    /// Knows of a rename that was made by hand, or that a pull brought.
    fn renamed_in_git(&self, gone: &TaskId) -> Option<TaskId> {
        let repo = Repo::at(&self.store.domain_dir(&gone.domain))?;
        let history = History::load(&repo, &self.dirs.cache)
            .inspect_err(|error| log::warn!("{gone} is not traced: {error}"))
            .ok()?;
        match history.fate(&gone.task, &|path| repo.root.join(path).exists()) {
            Fate::Renamed { to, .. } => Some(TaskId::new(&gone.domain, &to)),
            Fate::Deleted { .. } | Fate::Unknown => None,
        }
    }

    /// The names that a task had in its domain, and that no task has now.
    pub fn former_names(&self, id: &TaskId) -> Vec<String> {
        let mut names = vec![id.task.clone()];
        let all = Renames::load(&self.renames_file())
            .unwrap_or_default()
            .renames;
        for Rename { domain, from, to } in all.into_iter().rev() {
            if domain.as_ref() == Some(&id.domain) && names.contains(&to) {
                names.push(from);
            }
        }
        names.retain(|name| !self.store.task_dir(&TaskId::new(&id.domain, name)).exists());
        names
    }
}
