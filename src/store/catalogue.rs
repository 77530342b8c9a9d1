//! Everything that can be jumped to: domains, tasks, their files, and the project's documents.

use std::sync::Arc;

use walkdir::WalkDir;

use super::{Place, TaskId, Workspace};
use crate::base::error::Result;
use crate::base::paths;
use crate::classify;
use crate::git::Repo;
use crate::index::Id;
use crate::snapshot::Listing;
use crate::snapshot::Snapshot;
use crate::snapshot::numbering;

#[derive(Clone)]
pub enum Destination {
    Domain(String),
    Path(Arc<Place>, String),
}

pub struct Catalogued {
    pub name: String,
    pub detail: String,
    /// The ID paths that name it, in the task at hand.
    pub ids: Vec<Vec<Id>>,
    pub destination: Destination,
}

impl Catalogued {
    fn new(name: String, detail: &str, destination: Destination) -> Self {
        Self {
            name,
            detail: detail.to_owned(),
            ids: vec![],
            destination,
        }
    }
}

/// Tasks and domains first, then the items of the task `near`, then all other documents.
pub fn catalogue(workspace: &Workspace, near: Option<&Place>) -> Result<Vec<Catalogued>> {
    let (tasks, active) = (workspace.store.all_tasks()?, workspace.active_task());
    let task_entry = |id: &TaskId| {
        Catalogued::new(
            id.to_string(),
            "task",
            Destination::Path(Arc::new(workspace.task(id)), String::new()),
        )
    };
    let mut entries: Vec<Catalogued> = tasks.iter().map(task_entry).collect();
    entries.extend(
        workspace
            .store
            .domains()?
            .into_iter()
            .map(|domain| Catalogued::new(domain.clone(), "domain", Destination::Domain(domain))),
    );
    let at_hand = near.and_then(|place| place.task.clone()).or(active);
    if let Some((place, Ok(snapshot))) = at_hand
        .as_ref()
        .map(|id| workspace.task(id))
        .map(|place| (place.clone(), workspace.snapshot(&place)))
    {
        add_items(&snapshot, &Arc::new(place), "", Some(&[]), &mut entries);
    }
    for id in tasks.iter().filter(|id| Some(*id) != at_hand.as_ref()) {
        let place = Arc::new(workspace.task(id));
        entries.extend(task_files(&place).map(|path| {
            Catalogued::new(
                format!("{id}/{path}"),
                "",
                Destination::Path(place.clone(), path),
            )
        }));
    }
    let project = Arc::new(workspace.project());
    let documents = workspace
        .snapshot(&project)
        .map(|snapshot| snapshot.tree.files(paths::is_markdown))
        .unwrap_or_default();
    let own = documents
        .into_iter()
        .filter(|path| !classify::is_foreign(path));
    entries.extend(own.map(|path| {
        Catalogued::new(
            path.clone(),
            "project",
            Destination::Path(project.clone(), path),
        )
    }));
    Ok(entries)
}

/// `above` is the folder's ID path, if it has one.
fn add_items(
    snapshot: &Snapshot,
    place: &Arc<Place>,
    folder: &str,
    above: Option<&[Id]>,
    entries: &mut Vec<Catalogued>,
) {
    let (task, in_docs) = (
        place
            .task
            .as_ref()
            .map(TaskId::to_string)
            .unwrap_or_default(),
        numbering::folder_for(snapshot, "", "docs").as_deref() == Some(folder),
    );
    for item in Listing::of(snapshot, folder)
        .items
        .into_iter()
        .filter(|item| item.kind.is_some())
    {
        let id_path: Option<Vec<Id>> = above
            .zip(item.id)
            .map(|(above, id)| [above, &[id]].concat());
        // A bare ID that the root does not have means a document in docs/.
        let ids = id_path
            .clone()
            .into_iter()
            .chain(item.id.filter(|_| in_docs).map(|id| vec![id]))
            .collect();
        let name = format!(
            "{task}/{}{}",
            item.path,
            if item.is_folder() { "/" } else { "" }
        );
        entries.push(Catalogued {
            ids,
            ..Catalogued::new(
                name,
                &item.description,
                Destination::Path(place.clone(), item.path.clone()),
            )
        });
        if snapshot.tree.was_entered(&item.path) {
            add_items(snapshot, place, &item.path, id_path.as_deref(), entries);
        }
    }
}

/// A task's files in order, without hidden ones or those of other repositories.
fn task_files(place: &Place) -> impl Iterator<Item = String> + use<> {
    let root = place.dir.clone();
    let walk = WalkDir::new(&root)
        .min_depth(1)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| {
            let is_repo = entry.file_type().is_dir() && Repo::at(entry.path()).is_some();
            !is_repo && !entry.file_name().as_encoded_bytes().starts_with(b".")
        });
    let files = walk.flatten().filter(|entry| entry.file_type().is_file());
    files.filter_map(move |entry| Some(entry.path().strip_prefix(&root).ok()?.to_str()?.to_owned()))
}
