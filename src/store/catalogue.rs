//! Everything that can be jumped to: domains, tasks, their files, and the project's documents.

use std::path::PathBuf;
use std::sync::Arc;

use walkdir::{DirEntry, WalkDir};

use super::{Place, TaskId, Workspace};
use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::base::paths;
use crate::classify::folders;
use crate::git::Repo;
use crate::index::Id;
use crate::snapshot::{Item, Listing, Snapshot, numbering};

/// Where a jump leads.
#[derive(Clone)]
pub enum Destination {
    Domain(String),
    Path(Arc<Place>, String),
}

impl Destination {
    pub fn absolute(&self, workspace: &Workspace) -> PathBuf {
        match self {
            Self::Domain(domain) => workspace.store.domain_dir(domain),
            Self::Path(place, path) => place.dir.join(path),
        }
    }
}

/// One thing that can be jumped to.
pub struct CatalogueEntry {
    pub name: String,
    /// Shown beside the name: a description, or what kind of thing it is.
    pub detail: String,
    /// The ID paths that name it, in the current task.
    pub ids: Vec<Vec<Id>>,
    pub destination: Destination,
}

impl CatalogueEntry {
    fn domain(name: String) -> Self {
        Self {
            name: name.clone(),
            detail: "domain".to_owned(),
            ids: vec![],
            destination: Destination::Domain(name),
        }
    }

    fn path(name: String, detail: &str, place: &Arc<Place>, path: String) -> Self {
        Self {
            name,
            detail: detail.to_owned(),
            ids: vec![],
            destination: Destination::Path(place.clone(), path),
        }
    }
}

/// Tasks and domains first, then the items of the current task, then all other documents.
/// The current task is `near` if that is a task, or else the active task.
pub fn catalogue(workspace: &Workspace, near: Option<&Place>) -> Result<Vec<CatalogueEntry>> {
    let tasks = workspace.store.all_tasks()?;
    let mut entries = vec![];
    for id in &tasks {
        let place = Arc::new(workspace.task(id));
        entries.push(CatalogueEntry::path(
            id.to_string(),
            "task",
            &place,
            paths::ROOT.to_owned(),
        ));
    }
    for domain in workspace.store.domains()? {
        entries.push(CatalogueEntry::domain(domain));
    }

    let current = near
        .and_then(|place| place.task.clone())
        .or_else(|| workspace.active_task());
    if let Some(id) = &current {
        add_items(workspace, id, &mut entries);
    }
    for id in &tasks {
        if Some(id) != current.as_ref() {
            add_files(workspace, id, &mut entries);
        }
    }
    add_project_documents(workspace, &mut entries);
    Ok(entries)
}

/// A task's items with their IDs and descriptions. A task that cannot be read adds none.
fn add_items(workspace: &Workspace, id: &TaskId, entries: &mut Vec<CatalogueEntry>) {
    let place = Arc::new(workspace.task(id));
    let Some(snapshot) = snapshot_or_log(workspace, &place) else {
        return;
    };
    let task = CurrentTask {
        id,
        place,
        docs_folder: numbering::folder_for(&snapshot, paths::ROOT, "docs"),
        snapshot,
    };
    task.add_folder(paths::ROOT, Some(&[]), entries);
}

fn snapshot_or_log(workspace: &Workspace, place: &Place) -> Option<Snapshot> {
    workspace
        .snapshot(place)
        .inspect_err(|error| log::warn!("its documents cannot be jumped to: {error}"))
        .ok()
}

struct CurrentTask<'a> {
    id: &'a TaskId,
    place: Arc<Place>,
    snapshot: Snapshot,
    docs_folder: Option<String>,
}

impl CurrentTask<'_> {
    /// `folder_ids` is the folder's ID path, if it has one.
    fn add_folder(
        &self,
        folder: &str,
        folder_ids: Option<&[Id]>,
        entries: &mut Vec<CatalogueEntry>,
    ) {
        let is_docs = self.docs_folder.as_deref() == Some(folder);
        for item in Listing::of(&self.snapshot, folder).items {
            if item.kind.is_none() {
                continue;
            }
            let id_path = match (folder_ids, item.id) {
                (Some(above), Some(id)) => Some([above, &[id]].concat()),
                _ => None,
            };

            let mut entry = self.entry(&item);
            if let Some(id_path) = &id_path {
                entry.ids.push(id_path.clone());
            }
            // A bare ID that the root does not have means a document in docs/.
            if is_docs && let Some(id) = item.id {
                entry.ids.push(vec![id]);
            }
            entries.push(entry);

            if self.snapshot.tree.was_entered(&item.path) {
                self.add_folder(&item.path, id_path.as_deref(), entries);
            }
        }
    }

    fn entry(&self, item: &Item) -> CatalogueEntry {
        let slash = if item.is_folder() { "/" } else { "" };
        let name = format!("{}/{}{slash}", self.id, item.path);
        CatalogueEntry::path(name, &item.description, &self.place, item.path.clone())
    }
}

/// Adds a task's files, sorted by name and without descriptions. Unreadable entries are skipped.
fn add_files(workspace: &Workspace, id: &TaskId, entries: &mut Vec<CatalogueEntry>) {
    let place = Arc::new(workspace.task(id));
    let walk = WalkDir::new(&place.dir).min_depth(1).sort_by_file_name();
    for entry in walk.into_iter().filter_entry(is_part_of_task) {
        let Ok(entry) = entry.inspect_err(|error| log::warn!("skipped in {id}: {error}")) else {
            continue;
        };
        if entry.file_type().is_file()
            && let Some(path) = &entry.path().below(&place.dir)
        {
            entries.push(CatalogueEntry::path(
                format!("{id}/{path}"),
                "",
                &place,
                path.to_owned(),
            ));
        }
    }
}

/// False for hidden files and nested repositories.
pub(super) fn is_part_of_task(entry: &DirEntry) -> bool {
    let is_repo = entry.file_type().is_dir() && Repo::at(entry.path()).is_some();
    let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
    !is_repo && !is_hidden
}

/// Adds the project's markdown files, unless the project cannot be read.
fn add_project_documents(workspace: &Workspace, entries: &mut Vec<CatalogueEntry>) {
    let project = Arc::new(workspace.project());
    let Some(snapshot) = snapshot_or_log(workspace, &project) else {
        return;
    };
    for path in snapshot.tree.files(paths::is_markdown) {
        if !folders::is_vendored_or_fixture(&path) {
            entries.push(CatalogueEntry::path(
                path.clone(),
                "project",
                &project,
                path,
            ));
        }
    }
}
