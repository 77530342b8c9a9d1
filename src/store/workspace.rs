//! Where we are: the project, the store and our own folders, and the door to the write path.

use std::env;
use std::path::{Path, PathBuf};

use super::{Store, TaskId};
use crate::base::error::{At, Result, refusal, refuse};
use crate::change::{self, Front, Plan, Writer};
use crate::config::Dirs;
use crate::git::Repo;
use crate::snapshot::{Layer, Snapshot};

#[derive(Clone, Debug)]
pub struct Workspace {
    /// The project's folder.
    pub root: PathBuf,
    pub cwd: PathBuf,
    pub store: Store,
    pub dirs: Dirs,
    /// Folders outside the project that the user named, where plans may also write.
    pub named_roots: Vec<PathBuf>,
}

/// The root of a snapshot: a project, or a task in the store.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub dir: PathBuf,
    pub task: Option<TaskId>,
}

impl Workspace {
    /// From the environment, as if started in `start`.
    pub fn discover(start: Option<&Path>) -> Result<Self> {
        let variable = |name: &str| {
            env::var_os(name)
                .filter(|value| !value.is_empty())
                .map(PathBuf::from)
        };
        let stated_root = variable("CONTEXT_LAYER_CWD").filter(|_| start.is_none());
        let entered = start.or(stated_root.as_deref()).unwrap_or(Path::new("."));
        let cwd = entered.canonicalize().at("enter", entered)?;
        if !cwd.is_dir() {
            refuse!("cannot enter {}: it is not a folder", entered.display());
        }
        // Inside a linked task, only the path as the shell spells it still leads back to the project.
        let spelled = variable("PWD").unwrap_or_default().join(entered);
        let linked_from = spelled
            .ancestors()
            .find(|folder| folder.ends_with(".ctxlayer"))
            .and_then(Path::parent);
        let linked_from =
            linked_from.filter(|_| spelled.canonicalize().is_ok_and(|real| real == cwd));
        let root = match (&stated_root, linked_from) {
            (Some(_), _) => cwd.clone(),
            (None, Some(project)) => project.canonicalize().at("enter", project)?,
            (None, None) => project_around(&cwd).unwrap_or(&cwd).to_owned(),
        };
        let default_home = || env::home_dir().map(|home| home.join(".agents/ctxlayer"));
        let home = variable("CONTEXT_LAYER_HOME")
            .or_else(default_home)
            .ok_or_else(|| refusal!("no home folder: set HOME"))?;
        let store = Store::in_home(&std::path::absolute(&home).at("find", &home)?);
        Ok(Self {
            root,
            cwd,
            store,
            dirs: Dirs::from_env()?,
            named_roots: vec![],
        })
    }

    pub fn project(&self) -> Place {
        Place {
            dir: self.root.clone(),
            task: None,
        }
    }

    pub fn task(&self, id: &TaskId) -> Place {
        Place {
            dir: self.store.task_dir(id),
            task: Some(id.clone()),
        }
    }

    /// The task that flags name, with the active one filling in what they leave out. It need not exist.
    pub fn chosen_task(&self, domain: Option<&str>, task: Option<&str>) -> Result<TaskId> {
        if let (Some(domain), Some(task)) = (domain, task) {
            return Ok(TaskId::new(domain, task));
        }
        let active = self.require_active()?;
        match (task, active.task_id()) {
            (Some(task), _) => Ok(TaskId::new(&active.domain, task)),
            _ if domain.is_some_and(|domain| domain != active.domain) => {
                refuse!("--domain needs --task, to say which of its tasks")
            }
            (None, Some(id)) => Ok(id),
            (None, None) => {
                refuse!("no task is active; choose one with `ctx set`, or name one with --task")
            }
        }
    }

    pub fn snapshot(&self, place: &Place) -> Result<Snapshot> {
        match &place.task {
            Some(id) => Snapshot::take(&self.store.find_task(id)?, Layer::Task, &self.dirs.cache),
            None => Snapshot::take(&place.dir, Layer::Project, &self.dirs.cache),
        }
    }

    pub fn project_snapshot(&self) -> Result<Snapshot> {
        self.snapshot(&self.project())
    }

    /// A snapshot of everything that may refer to a place's items, and the place's path in it: a task's whole domain, or the project.
    pub fn surroundings(&self, place: &Place) -> Result<(Snapshot, String)> {
        let Some(id) = &place.task else {
            return Ok((self.snapshot(place)?, String::new()));
        };
        self.store.find_task(id)?;
        Ok((
            Snapshot::take(
                &self.store.root.join(&id.domain),
                Layer::Domain,
                &self.dirs.cache,
            )?,
            id.task.clone(),
        ))
    }

    /// Waits for the write lock.
    pub fn writer(&self) -> Result<Writer> {
        Writer::lock(&self.dirs.state, &self.root)
    }

    /// Plans under the lock and applies, so that two processes queue and each sees the other's work.
    pub fn change<T>(
        &self,
        front: Front,
        planner: impl FnOnce(&Self) -> Result<(Plan, T)>,
    ) -> Result<(Plan, T)> {
        let writer = self.writer()?;
        let (plan, outcome) = planner(self)?;
        writer.apply(&plan, &self.roots(), front)?;
        Ok((plan, outcome))
    }

    fn roots(&self) -> Vec<PathBuf> {
        // A domain may itself be a link to a folder elsewhere.
        let domains = self
            .store
            .domains()
            .unwrap_or_default()
            .into_iter()
            .map(|domain| self.store.root.join(domain));
        let own = [self.root.clone(), self.store.root.clone()]
            .into_iter()
            .chain(self.named_roots.clone());
        own.chain(domains.filter(|domain| domain.is_symlink()))
            .collect()
    }

    /// Refuses a path that leads out of the project and the store, or into git's own folder.
    pub fn confine(&self, path: &Path) -> Result<()> {
        let is_inside = |real: PathBuf| {
            !change::is_in_git(&real) && change::Roots::of(&self.roots()).hold(&real)
        };
        if !change::resolve(path, true).is_ok_and(is_inside) {
            refuse!("{} is outside the project and the store", path.display());
        }
        Ok(())
    }

    /// Rolls back a change that a crash left half done, and gives its title.
    pub fn recover(&self) -> Result<Option<String>> {
        if Writer::is_unsettled(&self.dirs.state) {
            Ok(self.writer()?.recovered)
        } else {
            Ok(None)
        }
    }

    /// A path as a person knows it: from the store's root, or from the project's.
    pub fn short_name(&self, path: &Path) -> String {
        let real_store = self.store.root.canonicalize().unwrap_or_default();
        let roots = [&self.store.root, &real_store, &self.root]
            .into_iter()
            .chain(&self.named_roots)
            .filter(|root| root.is_absolute());
        roots
            .into_iter()
            .find_map(|root| path.strip_prefix(root).ok())
            .unwrap_or(path)
            .display()
            .to_string()
    }
}

/// The nearest folder that has a workspace or is a repository.
pub(super) fn project_around(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|folder| folder.join(".ctxlayer").is_dir() || Repo::at(folder).is_some())
}
