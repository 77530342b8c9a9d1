//! When each file last changed, and which documents have changed since the user looked at them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use walkdir::WalkDir;

use super::catalogue::is_part_of_task;
use super::seen::{self, Seen};
use super::{Located, TaskId, Workspace};
use crate::base::disk_paths::DiskPath;
use crate::base::{cache, paths};
use crate::classify::file_names::PROJECT_CONTEXT_PATHS;
use crate::classify::{folders, sites};
use crate::git::{History, Repo};
use crate::snapshot::Snapshot;

/// Older documents are listed only if they have not been seen.
const MAX_RECENT: usize = 200;
/// Beyond this many, even those have only their mark.
const MAX_LISTED: usize = 1000;
/// The folders of older tasks are not watched, so that idling stays free.
const MAX_WATCHED_FOLDERS: usize = 1000;
const TASK_DATES_CACHE: &str = "task-dates";

/// By absolute path. A folder's time is the newest below it.
type Times = HashMap<PathBuf, SystemTime>;

#[derive(Clone)]
pub struct RecentDocument {
    pub at: Located,
    pub changed: SystemTime,
}

#[derive(Clone, Copy, Deserialize, PartialEq, Serialize)]
pub struct TaskDate {
    pub changed: Option<SystemTime>,
    pub is_finished: bool,
}

#[derive(Default, Deserialize, PartialEq, Serialize)]
pub struct TaskDates(pub BTreeMap<TaskId, TaskDate>);

impl TaskDates {
    /// As they were last read, which is at hand for the first frame.
    pub fn cached(workspace: &Workspace) -> Self {
        cache::read(&workspace.dirs.cache.join(TASK_DATES_CACHE)).unwrap_or_default()
    }
}

/// What has happened in the store, or in a project.
#[derive(Default)]
pub struct Activity {
    pub times: Times,
    /// Newest first.
    pub recent: Vec<RecentDocument>,
    /// The documents that changed since they were seen, each with its time on disk.
    pub unseen: BTreeMap<PathBuf, SystemTime>,
    pub tasks: TaskDates,
    /// The folders in which the next change is likely.
    pub folders: Vec<PathBuf>,
}

impl Activity {
    pub fn of_store(workspace: &Workspace) -> Self {
        let mut activity = Self::default();
        let guard = workspace.guard();
        let tasks = workspace.store.all_tasks().unwrap_or_else(|error| {
            log::warn!("the store has no dates: {error}");
            vec![]
        });
        for in_domain in tasks.chunk_by(|a, b| a.domain == b.domain) {
            activity.add_domain(workspace, in_domain);
        }
        for id in tasks {
            let date = TaskDate {
                changed: activity.times.get(&workspace.store.task_dir(&id)).copied(),
                is_finished: workspace.store.is_finished(&guard, &id),
            };
            activity.tasks.0.insert(id, date);
        }
        if activity.tasks != TaskDates::cached(workspace) {
            cache::write(
                &workspace.dirs.cache.join(TASK_DATES_CACHE),
                &activity.tasks,
            );
        }

        let times = &activity.times;
        activity
            .folders
            .sort_by_cached_key(|folder| Reverse(times.get(folder).copied()));
        activity.folders.truncate(MAX_WATCHED_FOLDERS);
        activity.keep_recent_and_unseen(workspace);
        activity
    }

    pub(super) fn times_in_domain(workspace: &Workspace, domain: &str) -> Times {
        let mut activity = Self::default();
        // The caller lists the tasks too, and reports a failure.
        let names = workspace.store.tasks(domain).unwrap_or_default();
        let tasks: Vec<_> = names.iter().map(|task| TaskId::new(domain, task)).collect();
        activity.add_domain(workspace, &tasks);
        activity.times
    }

    /// A project's documents count if agents read them as context, or if their changes are not committed.
    pub fn of_project(workspace: &Workspace, snapshot: &Snapshot) -> Self {
        let mut activity = Self::default();
        let dates = GitDates::of(snapshot.repo(), snapshot.history());
        for path in snapshot.tree.files(|_| true) {
            let committed = dates.committed(&snapshot.repo_path(&path));
            let absolute = snapshot.absolute(&path);
            let Some(changed) = committed.or_else(|| seen::modified(&absolute)) else {
                continue;
            };
            activity.add_time(&absolute, &workspace.root, changed);
            let counts = paths::is_markdown(&path)
                && (committed.is_none() || is_context(&path))
                && !folders::is_vendored_or_fixture(&path)
                && !absolute.is_symlink();
            if counts {
                let place = workspace.project();
                let at = Located { place, path };
                activity.recent.push(RecentDocument { at, changed });
            }
        }
        activity.keep_recent_and_unseen(workspace);
        activity
    }

    fn add_domain(&mut self, workspace: &Workspace, tasks: &[TaskId]) {
        let Some(first) = tasks.first() else {
            return;
        };
        let domain = workspace.store.domain_dir(&first.domain);
        let repo = Repo::at(&domain);
        let history = repo.as_ref().and_then(|repo| {
            History::load(repo, &workspace.dirs.cache)
                .inspect_err(|error| log::warn!("{} is dated by the disk: {error}", first.domain))
                .ok()
        });
        let dates = GitDates::of(repo.as_ref(), history.as_ref());
        for id in tasks {
            self.add_task(workspace, id, &dates);
        }
    }

    fn add_task(&mut self, workspace: &Workspace, id: &TaskId, dates: &GitDates) {
        let place = workspace.task(id);
        let top = place.dir.parent().unwrap_or(&place.dir);
        let walk = WalkDir::new(&place.dir)
            .follow_root_links(false)
            .into_iter();
        for entry in walk.filter_entry(is_part_of_task) {
            let Ok(entry) = entry.inspect_err(|error| log::warn!("not dated in {id}: {error}"))
            else {
                continue;
            };
            if entry.file_type().is_dir() {
                self.folders.push(entry.into_path());
                continue;
            }
            let Some(path) = &entry.path().below(&place.dir) else {
                continue;
            };
            let committed = dates.committed(&format!("{}/{path}", id.task));
            let Some(changed) = committed.or_else(|| seen::modified(entry.path())) else {
                continue;
            };
            self.add_time(entry.path(), top, changed);
            // An index changes with each document, and would double the list.
            if paths::is_markdown(path) && !paths::name(path).eq_ignore_ascii_case("index.md") {
                let at = Located {
                    place: place.clone(),
                    path: path.to_owned(),
                };
                self.recent.push(RecentDocument { at, changed });
            }
        }
    }

    fn add_time(&mut self, file: &Path, top: &Path, time: SystemTime) {
        for path in file.ancestors().take_while(|path| path.starts_with(top)) {
            if self.times.get(path).is_some_and(|known| *known >= time) {
                return;
            }
            self.times.insert(path.to_owned(), time);
        }
    }

    fn keep_recent_and_unseen(&mut self, workspace: &Workspace) {
        let seen = Seen::open(workspace);
        self.recent
            .sort_by(|a, b| b.changed.cmp(&a.changed).then(a.at.path.cmp(&b.at.path)));
        let mut position = 0;
        self.recent.retain(|document| {
            position += 1;
            let path = document.at.absolute();
            if seen.has_changed(&path, document.changed)
                && let Some(modified) = seen::modified(&path)
            {
                self.unseen.insert(path, modified);
                return self.unseen.len() <= MAX_LISTED;
            }
            position <= MAX_RECENT
        });
        self.recent.shrink_to_fit();
    }
}

fn is_context(path: &str) -> bool {
    sites::is_read_by_agents(path)
        || PROJECT_CONTEXT_PATHS.contains(&paths::name(path))
        || path.eq_ignore_ascii_case("readme.md")
}

/// The dates of a repository's clean files. On disk they have the date of the last clone or checkout.
struct GitDates<'a> {
    history: Option<&'a History>,
    dirty: HashSet<String>,
}

impl<'a> GitDates<'a> {
    fn of(repo: Option<&Repo>, history: Option<&'a History>) -> Self {
        let changes = repo.and_then(|repo| {
            repo.changes(&[])
                .inspect_err(|error| log::warn!("files are dated by the disk: {error}"))
                .ok()
        });
        Self {
            history: history.filter(|_| changes.is_some()),
            dirty: changes
                .into_iter()
                .flatten()
                .map(|change| change.path)
                .collect(),
        }
    }

    /// `None` unless the file is as its last commit left it.
    fn committed(&self, path: &str) -> Option<SystemTime> {
        let history = self.history.filter(|_| !self.dirty.contains(path))?;
        let touch = history
            .touches(path)
            .last()
            .filter(|it| !it.is_deletion())?;
        let seconds = u64::try_from(history.commit(*touch).time).ok()?;
        UNIX_EPOCH.checked_add(Duration::from_secs(seconds))
    }
}
