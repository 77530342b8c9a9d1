//! What `ls` shows of the store: each domain with its tasks.

use serde::Serialize;

use super::{Activity, TaskId, Workspace};
use crate::base::error::Result;
use crate::base::text::unix_seconds;

#[derive(Serialize)]
pub struct DomainSummary {
    pub name: String,
    pub tasks: Vec<TaskSummary>,
}

#[derive(Serialize)]
pub struct TaskSummary {
    pub name: String,
    pub active: bool,
    /// Whether this project links to it.
    pub linked: bool,
    pub description: String,
    pub finished: bool,
    /// When one of its files last changed, in Unix seconds.
    pub changed: Option<i64>,
}

impl Workspace {
    /// Summarises every domain, or `only` the named one, which must exist.
    pub fn summaries(&self, only: Option<&str>) -> Result<Vec<DomainSummary>> {
        if let Some(domain) = only {
            self.store.find_domain(domain)?;
        }
        let active = self.active_task();
        let links = self.links();

        let mut summaries = vec![];
        for domain in self.store.domains()? {
            if only.is_some_and(|only| only != domain) {
                continue;
            }
            let times = Activity::times_in_domain(self, &domain);
            let mut tasks = vec![];
            for task in self.store.tasks(&domain)? {
                let id = TaskId::new(&domain, &task);
                tasks.push(TaskSummary {
                    name: task,
                    active: active.as_ref() == Some(&id),
                    linked: links.iter().any(|link| link.id == id),
                    description: self.store.about(&self.guard(), &id),
                    finished: self.store.is_finished(&self.guard(), &id),
                    changed: times
                        .get(&self.store.task_dir(&id))
                        .copied()
                        .map(unix_seconds),
                });
            }
            summaries.push(DomainSummary {
                name: domain,
                tasks,
            });
        }
        Ok(summaries)
    }
}
