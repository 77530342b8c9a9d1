//! What a user's `REF` means: an ID path in a task, or a path from the current folder.

use std::path::{Path, PathBuf};

use super::workspace::project_around;
use super::{Place, TaskId, Workspace};
use crate::base::error::{At, Result, refuse};
use crate::base::paths;
use crate::index::{Id, is_id_path};
use crate::snapshot::Listing;
use crate::snapshot::indexes;
use crate::snapshot::numbering;
use crate::snapshot::{Item, Snapshot, State};

/// A path in a project or a task. It need not exist.
#[derive(Clone, Debug, PartialEq)]
pub struct Located {
    pub place: Place,
    pub path: String,
}

impl Located {
    pub fn root_of(place: Place) -> Self {
        Self {
            place,
            path: String::new(),
        }
    }

    pub fn absolute(&self) -> PathBuf {
        if self.path.is_empty() {
            self.place.dir.clone()
        } else {
            self.place.dir.join(&self.path)
        }
    }
}

impl Workspace {
    /// With `--domain` or `--task`, a path that is not in the current folder is tried in that task.
    pub fn resolve(
        &self,
        reference: &str,
        domain: Option<&str>,
        task: Option<&str>,
    ) -> Result<Located> {
        let chosen = || self.chosen_task(domain, task).map(|id| self.task(&id));
        if is_id_path(reference) {
            let place = chosen()?;
            let path = find_by_id(&self.snapshot(&place)?, reference)?;
            return Ok(Located { place, path });
        }
        let in_task = || {
            chosen()
                .ok()
                .map(|place| place.dir.join(reference))
                .filter(|path| path.symlink_metadata().is_ok())
        };
        let here = self.cwd.join(reference);
        let stays_here =
            reference.starts_with('.') || (here.symlink_metadata().is_ok() && task.is_none());
        self.locate(&if stays_here {
            here
        } else {
            in_task().unwrap_or(here)
        })
    }

    /// Like [`Workspace::resolve`], and with no reference the task's root.
    pub fn resolve_or_root(
        &self,
        reference: Option<&str>,
        domain: Option<&str>,
        task: Option<&str>,
    ) -> Result<Located> {
        match reference {
            Some(reference) => self.resolve(reference, domain, task),
            None => Ok(Located::root_of(
                self.task(&self.chosen_task(domain, task)?),
            )),
        }
    }

    /// The file to show for an item: itself, or a folder's index.
    pub fn document_at(&self, at: &Located) -> Result<PathBuf> {
        if !at.absolute().is_dir() {
            return Ok(at.absolute());
        }
        let snapshot = self.snapshot(&at.place)?;
        let Some(index) = indexes::path(&snapshot, &at.path) else {
            refuse!(
                "{} is a folder with no index; `ctx ls` lists it",
                self.short_name(&at.absolute())
            )
        };
        Ok(snapshot.absolute(&index))
    }

    /// Words that lead an agent in this project to the item, whether or not it knows the context layer.
    pub fn reference_for_prompt(&self, located: &Located) -> Result<String> {
        let Some(id) = &located.place.task else {
            return Ok(format!(
                "`{}`",
                if located.path.is_empty() {
                    "."
                } else {
                    &located.path
                }
            ));
        };
        let linked = self.link_path(id).exists();
        let path = if linked {
            paths::join(&format!(".ctxlayer/{id}"), &located.path)
        } else {
            located.absolute().display().to_string()
        };
        let item = id_path(&self.snapshot(&located.place)?, &located.path)
            .map(|ids| format!(", item {ids}"));
        Ok(format!(
            "`{path}` (context layer: domain {}, task {}{})",
            id.domain,
            id.task,
            item.unwrap_or_default()
        ))
    }

    pub fn locate_existing(&self, path: &Path) -> Result<Located> {
        self.cwd.join(path).symlink_metadata().at("find", path)?;
        self.locate(path)
    }

    /// The task or project that a path belongs to, and its path there.
    pub fn locate(&self, path: &Path) -> Result<Located> {
        let path = self.cwd.join(path);
        let real = match (path.is_dir(), path.parent().zip(path.file_name())) {
            (false, Some((parent, name))) => parent.canonicalize().at("find", &path)?.join(name),
            _ => path.canonicalize().at("find", &path)?,
        };
        let relative = |root: &Path| {
            real.strip_prefix(root)
                .ok()
                .map(|rest| rest.to_string_lossy().into_owned())
        };
        for domain in self.store.domains().unwrap_or_default() {
            let inside = self
                .store
                .root
                .join(&domain)
                .canonicalize()
                .ok()
                .and_then(|root| relative(&root));
            if let Some(inside) = inside.filter(|inside| !inside.is_empty()) {
                let (task, rest) = inside.split_once('/').unwrap_or((&inside, ""));
                let place = self.task(&TaskId::new(&domain, task));
                if place.dir.is_dir() {
                    return Ok(Located {
                        place,
                        path: rest.to_owned(),
                    });
                }
            }
        }
        let folder = if real.is_dir() {
            &real
        } else {
            real.parent().unwrap_or(&real)
        };
        let own = Some(self.root.as_path()).filter(|root| real.starts_with(root));
        let nested =
            project_around(folder).filter(|found| own.is_none_or(|own| found.starts_with(own)));
        let dir = nested.or(own).unwrap_or(folder);
        Ok(Located {
            path: relative(dir).unwrap_or_default(),
            place: Place {
                dir: dir.to_owned(),
                task: None,
            },
        })
    }
}

/// Walks an ID path down from a task's root. One that is not found there is looked up in `docs/`.
fn find_by_id(snapshot: &Snapshot, id_path: &str) -> Result<String> {
    let ids: Vec<Id> = id_path.split('-').filter_map(Id::parse).collect();
    let mut found = paths_by_id(snapshot, "", &ids);
    if found.is_empty()
        && let Some(docs) = numbering::folder_for(snapshot, "", "docs")
    {
        found = paths_by_id(snapshot, &docs, &ids);
    }
    match &found[..] {
        [] => refuse!("this task has no item {id_path}; `ctx ls` shows what it has"),
        [only] => Ok(only.clone()),
        several => {
            refuse!(
                "{id_path} could be any of these; name one by its path:\n  {}",
                several.join("\n  ")
            )
        }
    }
}

/// Every item that IDs lead to from a folder.
pub fn paths_by_id(snapshot: &Snapshot, folder: &str, ids: &[Id]) -> Vec<String> {
    let Some((id, deeper)) = ids.split_first() else {
        return vec![folder.to_owned()];
    };
    let mut items: Vec<Item> = Listing::of(snapshot, folder).items;
    items.retain(|item| item.id == Some(*id) && (deeper.is_empty() || item.is_folder()));
    if items.iter().any(|item| item.state != State::Missing) {
        items.retain(|item| item.state != State::Missing);
    }
    items
        .iter()
        .flat_map(|item| paths_by_id(snapshot, &item.path, deeper))
        .collect()
}

/// The ID path of an item, when it and every folder above it has an ID.
pub fn id_path(snapshot: &Snapshot, path: &str) -> Option<String> {
    let steps = paths::ancestors(path).take_while(|step| !step.is_empty());
    let id = |step: &str| {
        numbering::ids_in(snapshot, paths::parent(step))
            .get(paths::name(step))
            .copied()
    };
    let ids: Vec<String> = steps
        .map(|step| id(step).map(|id| id.to_string()))
        .collect::<Option<_>>()?;
    (!ids.is_empty()).then(|| ids.into_iter().rev().collect::<Vec<_>>().join("-"))
}
