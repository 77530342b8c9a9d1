//! What a user's `REF` means: an ID path in a task, or a path from the current folder.

use std::path::{Path, PathBuf};

use super::discover::project_around;
use super::id_paths::{find_by_id, id_path};
use super::{LOCAL_DIR, Place, TaskId, Workspace};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::paths;
use crate::index::is_id_path;
use crate::snapshot::indexes;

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
            path: paths::ROOT.to_owned(),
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
    /// Resolves an ID path or a file path. A file path is tried in the current folder and then in the
    /// chosen task. With `--task`, the task is tried first.
    pub fn resolve(
        &self,
        reference: &str,
        domain: Option<&str>,
        task: Option<&str>,
    ) -> Result<Located> {
        if is_id_path(reference) {
            let place = self.chosen_place(domain, task)?;
            let path = find_by_id(&self.snapshot(&place)?, reference)?;
            return Ok(Located { place, path });
        }
        self.locate(&self.path_meant(reference, domain, task))
    }

    /// Like [`Workspace::resolve`], for an item to move or remove. A symbolic link stands for
    /// itself, even with a slash after it.
    pub fn resolve_item(
        &self,
        reference: &str,
        domain: Option<&str>,
        task: Option<&str>,
    ) -> Result<Located> {
        if is_id_path(reference) {
            return self.resolve(reference, domain, task);
        }
        let path = self.path_meant(reference, domain, task);
        let real = if path.is_symlink() {
            in_real_folder(&path)?
        } else {
            real_path(&path)?
        };
        if let Some(link) = self.link_leading_out(&path, &real) {
            refuse!(
                "{reference} lies behind the link {}, outside the project and the store; if you mean it, name it as {}",
                self.short_name(&link),
                real.display()
            );
        }
        Ok(self.locate_real(&real))
    }

    /// The absolute path that a typed one stands for, without a final slash.
    fn path_meant(&self, typed: &str, domain: Option<&str>, task: Option<&str>) -> PathBuf {
        let here: PathBuf = self.cwd.join(typed).components().collect();
        let is_in_current_folder = typed.starts_with('.') || (task.is_none() && is_on_disk(&here));
        if !is_in_current_folder && let Ok(place) = self.chosen_place(domain, task) {
            let in_task: PathBuf = place.dir.join(typed).components().collect();
            if is_on_disk(&in_task) {
                return in_task;
            }
        }
        here
    }

    /// The link in the project or the store through which `path` leads to `real`, if that is in neither.
    fn link_leading_out(&self, path: &Path, real: &Path) -> Option<PathBuf> {
        let is_ours =
            |real: &Path| real.starts_with(&self.root) || self.locate_in_store(real).is_some();
        if is_ours(real) {
            return None;
        }
        let links = path.ancestors().filter(|folder| folder.is_symlink());
        links.flat_map(in_real_folder).find(|link| is_ours(link))
    }

    /// Like [`Workspace::resolve`], but returns the task's root if there is no reference.
    pub fn resolve_or_root(
        &self,
        reference: Option<&str>,
        domain: Option<&str>,
        task: Option<&str>,
    ) -> Result<Located> {
        match reference {
            Some(reference) => self.resolve(reference, domain, task),
            None => self.chosen_place(domain, task).map(Located::root_of),
        }
    }

    fn chosen_place(&self, domain: Option<&str>, task: Option<&str>) -> Result<Place> {
        let id = self.chosen_task(domain, task)?;
        Ok(self.task(&id))
    }

    /// The file to show for an item: itself, or a folder's index.
    pub fn document_at(&self, located: &Located) -> Result<PathBuf> {
        let absolute = located.absolute();
        if !absolute.is_dir() {
            return Ok(absolute);
        }
        let snapshot = self.snapshot(&located.place)?;
        let Some(index) = indexes::path(&snapshot, &located.path) else {
            refuse!(
                "{} is a folder with no index; `ctx ls` lists it",
                self.short_name(&absolute)
            )
        };
        Ok(snapshot.absolute(&index))
    }

    /// A reference to the item to paste into a prompt. It works even if the agent does not know the context layer.
    pub fn reference_for_prompt(&self, located: &Located) -> Result<String> {
        let Some(id) = &located.place.task else {
            let path = if located.path.is_empty() {
                "."
            } else {
                &located.path
            };
            return Ok(format!("`{path}`"));
        };

        let path = if self.link_path(id).exists() {
            paths::join(&format!("{LOCAL_DIR}/{id}"), &located.path)
        } else {
            located.absolute().display().to_string()
        };
        let snapshot = self.snapshot(&located.place)?;
        let item = match id_path(&snapshot, &located.path) {
            Some(ids) => format!(", item {ids}"),
            None => String::new(),
        };
        let TaskId { domain, task } = id;
        Ok(format!(
            "`{path}` (context layer: domain {domain}, task {task}{item})"
        ))
    }

    /// Like [`Workspace::locate`], but refuses a path that is not there.
    pub fn locate_existing(&self, path: &Path) -> Result<Located> {
        self.cwd.join(path).symlink_metadata().at("find", path)?;
        self.locate(path)
    }

    /// The task or project that a path belongs to, and its path there.
    pub fn locate(&self, path: &Path) -> Result<Located> {
        Ok(self.locate_real(&real_path(&self.cwd.join(path))?))
    }

    /// Like [`Workspace::locate`], for a path that has no link among its folders.
    fn locate_real(&self, real: &Path) -> Located {
        if let Some(located) = self.locate_in_store(real) {
            return located;
        }
        let dir = self.project_holding(real);
        Located {
            path: relative_to(dir, real).unwrap_or_default(),
            place: Place {
                dir: dir.to_owned(),
                task: None,
            },
        }
    }

    /// Finds the task that contains a path. An unreadable store or domain is skipped.
    fn locate_in_store(&self, real: &Path) -> Option<Located> {
        let domains = self.store.domains();
        for domain in domains.inspect_err(|error| log::warn!("{error}")).ok()? {
            // A domain may itself be a link to a folder elsewhere.
            let Ok(domain_dir) = self.store.domain_dir(&domain).canonical() else {
                continue;
            };
            let Some(inside) = relative_to(&domain_dir, real) else {
                continue;
            };
            let (task, path) = inside.split_once('/').unwrap_or((&inside, ""));
            let place = self.task(&TaskId::new(&domain, task));
            if !task.is_empty() && place.dir.is_dir() {
                return Some(Located {
                    place,
                    path: path.to_owned(),
                });
            }
        }
        None
    }

    /// The root of the innermost project that holds a path. Outside any project, the path's own folder.
    fn project_holding<'a>(&'a self, real: &'a Path) -> &'a Path {
        let folder = if real.is_dir() && !real.is_symlink() {
            real
        } else {
            real.parent().unwrap_or(real)
        };
        let nearest = project_around(folder);
        if !real.starts_with(&self.root) {
            return nearest.unwrap_or(folder);
        }
        match nearest {
            Some(nested) if nested.starts_with(&self.root) => nested,
            _ => &self.root,
        }
    }
}

/// Whether anything is at a path, even a link that points nowhere.
fn is_on_disk(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// A path with the links in its folders resolved. A file keeps its own name, and need not exist.
fn real_path(path: &Path) -> Result<PathBuf> {
    if path.is_dir() {
        return path.canonical().at("find", path);
    }
    in_real_folder(path)
}

/// A path with the links above its last name resolved.
fn in_real_folder(path: &Path) -> Result<PathBuf> {
    if let Some(parent) = path.parent()
        && let Some(name) = path.file_name()
    {
        return Ok(parent.canonical().at("find", path)?.join(name));
    }
    path.canonical().at("find", path)
}

/// `None` when the path is not in `root`.
fn relative_to(root: &Path, path: &Path) -> Option<String> {
    let rest = path.strip_prefix(root).ok()?;
    Some(rest.with_slashes().into_owned())
}
