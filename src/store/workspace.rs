//! The project, the store and the program's own folders. Takes snapshots and applies plans.

use std::path::{Path, PathBuf};

use super::{LOCAL_DIR, Store, TaskId};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::change::{self, Front, LastLink, Plan, Recovery, Roots, StoreBorder, Writer};
use crate::config::Dirs;
use crate::guard::Guard;
use crate::snapshot::{Layer, Snapshot};

/// A snapshot that contains a place. See [`Workspace::surroundings`].
pub struct Surroundings {
    pub snapshot: Snapshot,
    /// The place's path in the snapshot.
    pub top: String,
}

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
    /// `None` for a project.
    pub task: Option<TaskId>,
}

impl Workspace {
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

    /// The task named by `--domain` and `--task`, which default to the active ones. It need not exist.
    pub fn chosen_task(&self, domain: Option<&str>, task: Option<&str>) -> Result<TaskId> {
        if let (Some(domain), Some(task)) = (domain, task) {
            return Ok(TaskId::new(domain, task));
        }
        let active = self.require_active()?;
        if let Some(task) = task {
            return Ok(TaskId::new(&active.domain, task));
        }
        if domain.is_some_and(|domain| domain != active.domain) {
            refuse!("--domain needs --task, to say which of its tasks");
        }
        let Some(id) = active.task_id() else {
            refuse!("no task is active; choose one with `ctx set`, or name one with --task")
        };
        Ok(id)
    }

    /// Allows reading the project and the store. A folder that was named to write in is not opened to links.
    pub fn guard(&self) -> Guard {
        Guard::new(&self.root, &self.store.root)
    }

    pub fn snapshot(&self, place: &Place) -> Result<Snapshot> {
        let cache = &self.dirs.cache;
        let Some(id) = &place.task else {
            // The user may have named another project than the one that they are in.
            let guard = self.guard().including(&place.dir);
            return Snapshot::take(&place.dir, Layer::Project, cache, guard);
        };
        Snapshot::take(&self.store.find_task(id)?, Layer::Task, cache, self.guard())
    }

    pub fn project_snapshot(&self) -> Result<Snapshot> {
        self.snapshot(&self.project())
    }

    /// A snapshot of everything that may refer to a place's items, and the place's path in it.
    /// For a task that is its whole domain.
    pub fn surroundings(&self, place: &Place) -> Result<Surroundings> {
        let Some(id) = &place.task else {
            return Ok(Surroundings {
                snapshot: self.snapshot(place)?,
                top: paths::ROOT.to_owned(),
            });
        };
        self.store.find_task(id)?;
        let domain_dir = self.store.domain_dir(&id.domain);
        let snapshot = Snapshot::take(&domain_dir, Layer::Domain, &self.dirs.cache, self.guard())?;
        Ok(Surroundings {
            snapshot,
            top: id.task.clone(),
        })
    }

    /// Waits for the write lock.
    pub fn writer(&self) -> Result<Writer> {
        Writer::lock(&self.dirs.state, &self.root, &self.writable_roots())
    }

    /// Runs a planner, and refuses a plan that reaches into `.git`.
    pub fn plan<T>(&self, planner: impl FnOnce(&Self) -> Result<(Plan, T)>) -> Result<(Plan, T)> {
        let (plan, outcome) = planner(self)?;
        self.check_spares_git(&plan)?;
        Ok((plan, outcome))
    }

    fn check_spares_git(&self, plan: &Plan) -> Result<()> {
        Roots::of(&self.writable_roots()).check_spares_git(plan)
    }

    /// Plans under the lock and applies, so that two processes queue and each sees the other's work.
    pub fn change<T>(
        &self,
        front: Front,
        planner: impl FnOnce(&Self) -> Result<(Plan, T)>,
    ) -> Result<(Plan, T)> {
        let writer = self.writer()?;
        let (plan, outcome) = self.plan(planner)?;
        self.apply(&writer, &plan, front)?;
        Ok((plan, outcome))
    }

    fn apply(&self, writer: &Writer, plan: &Plan, front: Front) -> Result<()> {
        let roots = Roots::of(&self.writable_roots());
        StoreBorder::around(&self.store_folders(), LOCAL_DIR, roots).check(plan)?;
        writer.apply(plan, &self.writable_roots(), front)
    }

    /// Like [`Workspace::change`], for a planner that gives only a plan.
    pub fn apply_plan(
        &self,
        front: Front,
        planner: impl FnOnce(&Workspace) -> Result<Plan>,
    ) -> Result<Plan> {
        let (plan, ()) = self.change(front, |workspace| Ok((planner(workspace)?, ())))?;
        Ok(plan)
    }

    /// The folders that a plan may write in.
    pub fn writable_roots(&self) -> Vec<PathBuf> {
        let mut roots = vec![self.root.clone()];
        roots.extend(self.store_folders());
        roots.extend_from_slice(&self.named_roots);
        roots
    }

    /// The store's root, and each domain that is a link to a folder elsewhere.
    fn store_folders(&self) -> Vec<PathBuf> {
        let mut folders = vec![self.store.root.clone()];
        let domains = self.store.domains().unwrap_or_else(|error| {
            log::warn!("linked domains are left out: {error}");
            vec![]
        });
        for domain in domains {
            let folder = self.store.domain_dir(&domain);
            if folder.is_symlink() {
                folders.push(folder);
            }
        }
        folders
    }

    /// Refuses a path that leads out of the project and the store, or into git's own folder.
    pub fn confine(&self, path: &Path) -> Result<()> {
        if let Ok(real) = change::real_path(path, LastLink::Follow)
            && !change::is_in_git(&real)
            && Roots::of(&self.writable_roots()).contains(&real)
        {
            return Ok(());
        }
        refuse!("{} is outside the project and the store", path.display())
    }

    /// Takes back a change that a crash left half done, if there is one.
    pub fn recover(&self) -> Result<Option<Recovery>> {
        change::recover(&self.dirs.state, || self.writable_roots())
    }

    /// A path for display, relative to the store's root or the project's.
    pub fn short_name(&self, path: &Path) -> String {
        // Empty when the store does not exist, and then skipped below.
        let real_store = self.store.root.canonical().unwrap_or_default();
        let mut roots = vec![&self.store.root, &real_store, &self.root];
        roots.extend(&self.named_roots);

        let relative = roots
            .into_iter()
            .filter(|root| root.is_absolute())
            .find_map(|root| path.strip_prefix(root).ok());
        relative.unwrap_or(path).with_slashes().into_owned()
    }
}
