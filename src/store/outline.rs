//! What `ls` shows: a task's items through all its folders, or every task.

use serde_json::{Value, json};

use super::{Located, Place, TaskId, Workspace, id_path};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::snapshot::Listing;
use crate::snapshot::indexes;
use crate::snapshot::numbering;
use crate::snapshot::{Item, Kind, Layer, Snapshot};

pub struct Outline {
    place: Place,
    pub about: String,
    pub lines: Vec<OutlineLine>,
}

/// An item with its ID path and how deep it lies below what was listed.
pub struct OutlineLine {
    pub id: Option<String>,
    pub depth: usize,
    pub item: Item,
}

#[derive(serde::Serialize)]
pub struct DomainSummary {
    pub name: String,
    pub tasks: Vec<TaskSummary>,
}

#[derive(serde::Serialize)]
pub struct TaskSummary {
    pub name: String,
    pub active: bool,
    pub linked: bool,
    pub description: String,
}

impl Workspace {
    /// Of a folder, or of one file.
    pub fn outline(&self, Located { place, path }: Located) -> Result<Outline> {
        let snapshot = self.snapshot(&place)?;
        let is_folder =
            path.is_empty() || snapshot.tree.kind_of(&path).is_some_and(Kind::is_folder);
        let folder = if is_folder {
            &path
        } else {
            paths::parent(&path)
        };
        let mut lines = vec![];
        gather(&snapshot, folder, id_path(&snapshot, folder), 0, &mut lines);
        lines.retain(|line| is_folder || line.item.path == path);
        if !is_folder && lines.is_empty() {
            refuse!("{} does not exist", snapshot.absolute(&path).display());
        }
        Ok(Outline {
            place,
            about: if is_folder {
                Listing::of(&snapshot, folder).about
            } else {
                String::new()
            },
            lines,
        })
    }

    /// Of every domain, or `only` one.
    pub fn summaries(&self, only: Option<&str>) -> Result<Vec<DomainSummary>> {
        only.map(|domain| self.store.find_domain(domain))
            .transpose()?;
        let (active, links) = (self.active_task(), self.links());
        let domain = |name: String| {
            let task = |task: String| {
                let id = TaskId::new(&name, &task);
                let linked = links.iter().any(|link| link.id == id);
                TaskSummary {
                    active: active.as_ref() == Some(&id),
                    linked,
                    description: self.store.about(&id),
                    name: task,
                }
            };
            Ok(DomainSummary {
                tasks: self.store.tasks(&name)?.into_iter().map(task).collect(),
                name,
            })
        };
        self.store
            .domains()?
            .into_iter()
            .filter(|name| only.is_none_or(|only| only == name))
            .map(domain)
            .collect()
    }
}

/// Goes down into the folders that are part of the index. A heap of logs stays one line.
fn gather(
    snapshot: &Snapshot,
    folder: &str,
    folder_id: Option<String>,
    depth: usize,
    lines: &mut Vec<OutlineLine>,
) {
    for item in Listing::of(snapshot, folder).items {
        let id = item.id.map(|id| {
            folder_id
                .as_ref()
                .map_or(id.to_string(), |above| format!("{above}-{id}"))
        });
        let path = item.path.clone();
        lines.push(OutlineLine {
            id: id.clone(),
            depth,
            item,
        });
        let is_numbered = || {
            snapshot.tree.children(&path).iter().any(|node| {
                numbering::id_in_name(snapshot, &paths::join(&path, &node.name)).is_some()
            })
        };
        if snapshot.layer == Layer::Task
            && snapshot.tree.was_entered(&path)
            && (is_numbered() || indexes::governing(snapshot, &path).is_some())
        {
            gather(snapshot, &path, id, depth + 1, lines);
        }
    }
}

impl Outline {
    pub fn json(&self) -> Value {
        let item = |OutlineLine { id, item, .. }: &OutlineLine| {
            let kind = item.kind.map(|kind| match kind {
                Kind::Repo => "repo",
                Kind::Folder => "folder",
                Kind::File | Kind::Dangling => "file",
            });
            json!({"id": id, "path": item.path, "kind": kind, "state": item.state, "description": item.description})
        };
        let task = self.place.task.as_ref();
        json!({
            "version": 1, "domain": task.map(|id| &id.domain), "task": task.map(|id| &id.task),
            "root": self.place.dir.to_string_lossy(), "description": self.about, "items": self.lines.iter().map(item).collect::<Vec<_>>(),
        })
    }
}
