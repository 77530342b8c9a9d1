//! The context layer: the store of domains and tasks, and a project's workspace that links to it.

mod active;
mod activity;
mod catalogue;
mod discover;
mod domain;
pub mod finished;
mod id_paths;
mod links;
mod names;
mod outline;
pub mod plans;
mod reference;
mod renames;
pub mod search;
pub mod seen;
mod status;
mod summaries;
mod workspace;

use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use active::Active;
pub use activity::{Activity, RecentDocument, TaskDates};
pub use catalogue::{CatalogueEntry, Destination, catalogue};
pub use domain::Domain;
pub use id_paths::{id_path, paths_by_id};
pub use names::{check_free, check_name};
pub use outline::OutlineLine;
pub use reference::Located;
pub use renames::Rename;
pub use workspace::{Place, Surroundings, Workspace};

use crate::base::error::{At, Result, refuse};
use crate::base::text::{Unreadable, closest_match};
use crate::guard::Guard;
use crate::markdown::Document;

/// The folder in a project that holds its config and its links to tasks.
pub const LOCAL_DIR: &str = ".ctxlayer";

/// Names a task, which need not exist.
#[derive(Clone, Debug, Deserialize, Eq, Ord, PartialEq, PartialOrd, Serialize)]
pub struct TaskId {
    pub domain: String,
    pub task: String,
}

impl TaskId {
    pub fn new(domain: &str, task: &str) -> Self {
        Self {
            domain: domain.to_owned(),
            task: task.to_owned(),
        }
    }
}

impl fmt::Display for TaskId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.domain, self.task)
    }
}

/// A folder for each domain, and in that a folder for each task.
#[derive(Clone, Debug)]
pub struct Store {
    /// The folder that holds the domains.
    pub root: PathBuf,
}

impl Store {
    pub fn in_home(home: &Path) -> Self {
        Self {
            root: home.join("domains"),
        }
    }

    pub fn domains(&self) -> Result<Vec<String>> {
        folders_in(&self.root)
    }

    pub fn tasks(&self, domain: &str) -> Result<Vec<String>> {
        folders_in(&self.domain_dir(domain))
    }

    /// Every task in the store. Unreadable domains are skipped.
    pub fn all_tasks(&self) -> Result<Vec<TaskId>> {
        let mut ids = vec![];
        for domain in self.domains()? {
            match self.tasks(&domain) {
                Ok(tasks) => ids.extend(tasks.iter().map(|task| TaskId::new(&domain, task))),
                Err(error) => log::warn!("domain {domain} is skipped: {error}"),
            }
        }
        Ok(ids)
    }

    fn domain_dir(&self, domain: &str) -> PathBuf {
        self.root.join(domain)
    }

    pub fn task_dir(&self, id: &TaskId) -> PathBuf {
        self.domain_dir(&id.domain).join(&id.task)
    }

    /// The description in a task's index. Empty if no index can be read.
    pub fn about(&self, guard: &Guard, id: &TaskId) -> String {
        for name in ["INDEX.md", "index.md"] {
            let path = self.task_dir(id).join(name);
            match guard.quotable_text(&path) {
                Ok(text) => return Document::parse(text).about(),
                Err(Unreadable::Absent) => {}
                Err(why) => log::warn!("{} gives no description: {why}", path.display()),
            }
        }
        String::new()
    }

    /// The folder of a domain that exists.
    pub fn find_domain(&self, domain: &str) -> Result<PathBuf> {
        check_name("domain", domain)?;
        let folder = self.domain_dir(domain);
        if !folder.is_dir() {
            refuse!(
                "there is no domain \"{domain}\" in {}{}",
                self.root.display(),
                suggestion(domain, &self.domains()?)
            );
        }
        Ok(folder)
    }

    /// The folder of a task that exists.
    pub fn find_task(&self, id: &TaskId) -> Result<PathBuf> {
        check_name("task", &id.task)?;
        let folder = self.find_domain(&id.domain)?.join(&id.task);
        if !folder.is_dir() {
            refuse!(
                "domain \"{}\" has no task \"{}\"{}",
                id.domain,
                id.task,
                suggestion(&id.task, &self.tasks(&id.domain)?)
            );
        }
        Ok(folder)
    }
}

/// A "did you mean" suffix for an error message. Empty if no known name is close.
fn suggestion(name: &str, known: &[String]) -> String {
    match closest_match(name, known.iter().map(String::as_str)) {
        Some(meant) => format!("; did you mean \"{meant}\"?"),
        None => String::new(),
    }
}

/// The names of the visible subfolders, in order. A folder that is absent has none.
fn folders_in(folder: &Path) -> Result<Vec<String>> {
    let entries = match folder.read_dir() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(vec![]),
        entries => entries.at("read", folder)?,
    };
    let mut names = vec![];
    for entry in entries {
        let entry = entry.at("read", folder)?;
        let Ok(name) = entry.file_name().into_string() else {
            log::info!("{}: skipped: its name is not UTF-8", entry.path().display());
            continue;
        };
        let kind = entry.file_type().at("read", folder)?;
        let is_folder = kind.is_dir() || (kind.is_symlink() && entry.path().is_dir());
        if is_folder && !name.starts_with('.') {
            names.push(name);
        }
    }
    names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
    Ok(names)
}
