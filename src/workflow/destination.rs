//! Reading where an item is to move, from the words that a person or an agent gave.

use std::path::Path;

use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::edit::Operation;
use crate::index::is_id_path;
use crate::store::{Located, Place, Workspace};

/// The task or project that an item moves from. Its methods return paths relative to its root.
pub struct Origin<'a> {
    pub workspace: &'a Workspace,
    pub place: &'a Place,
}

/// Where an item moves to. A field that is `None` keeps its current value.
struct Destination {
    folder: Option<String>,
    name: Option<String>,
}

impl Origin<'_> {
    pub fn move_to(&self, path: String, typed: &str) -> Result<Operation> {
        let Destination { folder, name } = self.destination(typed)?;
        Ok(Operation::Move { path, folder, name })
    }

    pub fn move_before(&self, path: String, sibling: &str) -> Result<Operation> {
        let sibling = self.path_to_item(sibling)?;
        Ok(Operation::Before { path, sibling })
    }

    /// Reads `DEST`: a folder to move into, a new name, or a path that gives both.
    fn destination(&self, typed: &str) -> Result<Destination> {
        let typed = &*Path::new(typed).with_slashes();
        if let Ok(folder) = self.locate(typed)
            && (typed.ends_with('/') || self.place.dir.join(&folder).is_dir())
        {
            return Ok(Destination {
                folder: Some(folder),
                name: None,
            });
        }
        if self.is_id(typed) {
            let path = self.locate(typed)?;
            refuse!("{path} is not a folder; to put an item in front of another, use --before");
        }

        let (folder, name) = match typed.trim_end_matches('/').rsplit_once('/') {
            // An absolute path such as `/name`.
            Some(("", name)) => (Some(self.locate("/")?), name),
            Some((folder, name)) => (Some(self.locate(folder)?), name),
            // In a task, a bare name renames the item in place.
            None if self.place.task.is_some() => (None, typed),
            // In a project, a bare name is relative to the current directory.
            None => (Some(self.locate(".")?), typed),
        };
        Ok(Destination {
            folder,
            name: Some(name.to_owned()),
        })
    }

    /// Resolves an ID or a path that the user typed. A path need not exist.
    fn locate(&self, typed: &str) -> Result<String> {
        if self.is_id(typed) {
            self.path_to_item(typed)
        } else if self.starts_at_task_root(typed) {
            Ok(paths::normalise(typed))
        } else {
            self.path_to(&self.workspace.locate(typed.as_ref())?)
        }
    }

    fn is_id(&self, typed: &str) -> bool {
        self.place.task.is_some() && is_id_path(typed)
    }

    /// Whether `typed` is relative to the task's root rather than to the current directory.
    ///
    /// It is, unless the current directory is inside the task or the path goes through `.ctxlayer/`.
    fn starts_at_task_root(&self, typed: &str) -> bool {
        if self.place.task.is_none() || Path::new(typed).has_root() || typed.contains(".ctxlayer/")
        {
            return false;
        }
        let task_folder = self.place.dir.canonical().unwrap_or_default();
        !self.workspace.cwd.starts_with(task_folder)
    }

    /// An ID refers to the task that contains the item that moves.
    fn path_to_item(&self, reference: &str) -> Result<String> {
        let id = self.place.task.as_ref();
        let domain = id.map(|id| id.domain.as_str());
        let task = id.map(|id| id.task.as_str());
        self.path_to(&self.workspace.resolve_item(reference, domain, task)?)
    }

    /// The path from this root to `target`, which may be in another task of the same domain.
    fn path_to(&self, target: &Located) -> Result<String> {
        if *self.place == target.place {
            return Ok(target.path.clone());
        }
        if let Some(own) = &self.place.task
            && let Some(other) = &target.place.task
            && own.domain == other.domain
        {
            return Ok(paths::join(&format!("../{}", other.task), &target.path));
        }
        let boundary = if self.place.task.is_some() {
            "domain"
        } else {
            "project"
        };
        refuse!("{} is outside this {boundary}", target.absolute().display())
    }
}
