//! The store's domains and tasks as the screens show them.

use std::cmp::Reverse;
use std::path::PathBuf;
use std::time::SystemTime;

use crate::base::error::Result;
use crate::classify::file_names::PROJECT_CONTEXT_PATHS;
use crate::store::{TaskDates, TaskId, Workspace};

#[derive(Clone, Copy, PartialEq)]
pub enum TaskState {
    /// In the store, and not linked into this project.
    Stored,
    Linked,
    /// Linked here, and gone from the store.
    Dangling,
}

#[derive(Clone)]
pub struct ListedTask {
    pub name: String,
    pub state: TaskState,
    /// `None` for a task that has not been dated yet.
    pub changed: Option<SystemTime>,
    pub is_finished: bool,
}

impl ListedTask {
    fn undated(name: &str, state: TaskState) -> Self {
        Self {
            name: name.to_owned(),
            state,
            changed: None,
            is_finished: false,
        }
    }
}

#[derive(Clone)]
pub struct ListedDomain {
    pub name: String,
    /// The open ones first, and the most recent first.
    pub tasks: Vec<ListedTask>,
    /// Why its tasks could not be listed.
    pub problem: Option<String>,
}

#[derive(Clone, Default)]
pub struct StoreView {
    pub domains: Vec<ListedDomain>,
    pub active: Option<TaskId>,
    /// Why the store or the config could not be read.
    pub problem: Option<String>,
    /// Why the domains could not be listed.
    pub domains_problem: Option<String>,
    /// The folders in which a change would change this view.
    pub folders: Vec<PathBuf>,
    pub epoch: u64,
    /// Whether the app starts on the Project screen, and not on Context.
    pub opens_on_project: bool,
}

impl StoreView {
    pub(super) fn read(workspace: &Workspace, epoch: u64) -> Self {
        let mut view = Self {
            epoch,
            ..Self::default()
        };
        let linked: Vec<TaskId> = workspace.links().into_iter().map(|link| link.id).collect();
        let active = view.note_problem(workspace.active());
        view.active = active.and_then(|active| active.task_id());
        view.read_domains(workspace, &linked);
        view.set_dates(&TaskDates::cached(workspace));

        if let Some(id) = &view.active
            && let Err(error) = workspace.store.find_task(id)
        {
            view.problem = Some(format!("The active task is gone: {error}"));
        }
        view.folders = folders_to_watch(workspace, &view.domains);
        view.opens_on_project = view.should_open_on_project(workspace);
        view
    }

    pub(super) fn set_dates(&mut self, dates: &TaskDates) {
        for domain in &mut self.domains {
            for task in &mut domain.tasks {
                if let Some(date) = dates.0.get(&TaskId::new(&domain.name, &task.name)) {
                    task.changed = date.changed;
                    task.is_finished = date.is_finished;
                }
            }
            domain.tasks.sort_by_cached_key(|task| {
                (
                    task.is_finished,
                    Reverse(task.changed),
                    task.name.to_lowercase(),
                )
            });
        }
    }

    /// Lists the store's domains, and then the linked domains that are missing from the store.
    fn read_domains(&mut self, workspace: &Workspace, linked: &[TaskId]) {
        let names = workspace.store.domains();
        self.domains_problem = names.as_ref().err().map(ToString::to_string);
        let mut names = self.note_problem(names);
        for id in linked {
            if !names.contains(&id.domain) {
                names.push(id.domain.clone());
            }
        }
        for name in names {
            let stored = workspace.store.tasks(&name);
            let problem = stored.as_ref().err().map(ToString::to_string);
            let tasks = list_tasks(&name, &self.note_problem(stored), linked);
            self.domains.push(ListedDomain {
                name,
                tasks,
                problem,
            });
        }
    }

    /// Returns the value. On an error, records it in `problem` and returns the default value.
    fn note_problem<T: Default>(&mut self, outcome: Result<T>) -> T {
        outcome.unwrap_or_else(|error| {
            self.problem = Some(error.to_string());
            T::default()
        })
    }

    fn should_open_on_project(&self, workspace: &Workspace) -> bool {
        if self.active.is_some() {
            return false;
        }
        let has = |path: &str| workspace.root.join(path).exists();
        if PROJECT_CONTEXT_PATHS.into_iter().any(has) {
            return true;
        }
        // With nothing to read and an empty store, the Context screen shows the welcome text.
        let has_readme = ["README.md", "readme.md", "Readme.md"].into_iter().any(has);
        has(".git") && (has_readme || !self.domains.is_empty())
    }

    /// The tasks of the domain at a position in the list.
    pub fn tasks(&self, domain: usize) -> &[ListedTask] {
        self.domains.get(domain).map_or(&[], |domain| &domain.tasks)
    }
}

/// A domain's stored tasks, and then its linked tasks that are missing from the store.
fn list_tasks(domain: &str, stored: &[String], linked: &[TaskId]) -> Vec<ListedTask> {
    let linked_names: Vec<&String> = linked
        .iter()
        .filter(|id| id.domain == domain)
        .map(|id| &id.task)
        .collect();

    let mut tasks = vec![];
    for name in stored {
        let state = if linked_names.contains(&name) {
            TaskState::Linked
        } else {
            TaskState::Stored
        };
        tasks.push(ListedTask::undated(name, state));
    }
    for name in linked_names {
        if !stored.contains(name) {
            tasks.push(ListedTask::undated(name, TaskState::Dangling));
        }
    }
    tasks
}

fn folders_to_watch(workspace: &Workspace, domains: &[ListedDomain]) -> Vec<PathBuf> {
    let local_dir = workspace.local_dir();
    let roots = [&workspace.store.root, &local_dir];

    let mut folders = vec![];
    for root in roots {
        // A root that does not exist yet will appear in the nearest folder that does.
        if let Some(existing) = root.ancestors().find(|folder| folder.is_dir()) {
            folders.push(existing.to_owned());
        }
    }
    for domain in domains {
        folders.extend(roots.map(|root| root.join(&domain.name)));
    }
    folders
}
