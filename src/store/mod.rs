//! The context layer: the store of domains and tasks, and a project's workspace that links to it.

mod active;
mod catalogue;
mod links;
mod outline;
pub mod plans;
mod reference;
pub mod search;
mod status;
mod workspace;

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

pub use active::Active;
pub use catalogue::{Catalogued, Destination, catalogue};
pub use outline::OutlineLine;
pub use reference::{Located, id_path, paths_by_id};
pub use workspace::{Place, Workspace};

use crate::base::error::{At, Result, refusal, refuse};
use crate::base::text::{Text, nearest};
use crate::markdown::Document;

const MAX_NAME_BYTES: usize = 255;

#[derive(Clone, Debug, Eq, Ord, PartialEq, PartialOrd)]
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
        folders_in(&self.root.join(domain))
    }

    /// Every task that can be listed; a domain that cannot be read hides no other.
    pub fn all_tasks(&self) -> Result<Vec<TaskId>> {
        let tasks = |domain: String| {
            self.tasks(&domain)
                .unwrap_or_default()
                .into_iter()
                .map(move |task| TaskId::new(&domain, &task))
        };
        Ok(self.domains()?.into_iter().flat_map(tasks).collect())
    }

    pub fn task_dir(&self, id: &TaskId) -> PathBuf {
        self.root.join(&id.domain).join(&id.task)
    }

    /// What a task's index says that the task is for.
    pub fn about(&self, id: &TaskId) -> String {
        let index = ["INDEX.md", "index.md"]
            .iter()
            .find_map(|name| Text::read(&self.task_dir(id).join(name)).ok());
        index
            .map(|text| Document::parse(text).about())
            .unwrap_or_default()
    }

    /// The folder of a domain that exists.
    pub fn find_domain(&self, domain: &str) -> Result<PathBuf> {
        check_name("domain", domain)?;
        let folder = self.root.join(domain);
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

fn suggestion(name: &str, known: &[String]) -> String {
    nearest(name, known.iter().map(String::as_str))
        .map(|meant| format!("; did you mean \"{meant}\"?"))
        .unwrap_or_default()
}

/// A name is one path segment that no program takes for an option or a hidden file.
pub fn check_name(what: &str, name: &str) -> Result<()> {
    let fault = match name {
        _ if name.trim().is_empty() => return Err(refusal!("a {what} needs a name")),
        _ if name.contains(['/', '\\']) => "holds a path separator",
        _ if name.contains(char::is_control) => "holds a control character",
        _ if name.starts_with('.') => "starts with a dot",
        _ if name.starts_with('-') => "starts with a dash",
        _ if name.trim() != name => "starts or ends with a space",
        _ if name.len() > MAX_NAME_BYTES => "is over 255 bytes long",
        _ => return Ok(()),
    };
    refuse!(
        "\"{}\" cannot name a {what}: it {fault}",
        crate::base::text::visible(name)
    )
}

/// Refuses a name that a folder has already, in any letter case, since many file systems ignore case.
pub fn check_free(folder: &Path, name: &str) -> Result<()> {
    let entries = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.file_name());
    let lower = name.to_lowercase();
    match entries
        .into_iter()
        .find(|taken| taken.to_string_lossy().to_lowercase() == lower)
    {
        Some(taken) => refuse!("{} already exists", folder.join(taken).display()),
        None => Ok(()),
    }
}

/// The visible subfolders by name; none when the folder is absent.
fn folders_in(folder: &Path) -> Result<Vec<String>> {
    if !folder.exists() {
        return Ok(vec![]);
    }
    let mut names = vec![];
    for entry in walkdir::WalkDir::new(folder).min_depth(1).max_depth(1) {
        let entry = entry.at("read", folder)?;
        let is_folder =
            entry.file_type().is_dir() || (entry.path_is_symlink() && entry.path().is_dir());
        names.extend(
            entry
                .file_name()
                .to_str()
                .filter(|name| is_folder && !name.starts_with('.'))
                .map(str::to_owned),
        );
    }
    names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
    Ok(names)
}
