//! What `ls` shows of a folder: its items, and in a task those of its subfolders too.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::{Located, Place, Workspace, id_path};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::snapshot::{Item, Kind, Layer, Listing, Snapshot, indexes, numbering};

pub struct Outline {
    place: Place,
    /// The description in the folder's index.
    pub about: String,
    pub lines: Vec<OutlineLine>,
    /// A sentence for each folder or index among them that cannot be read.
    pub unreadable: Vec<String>,
}

/// An item with its ID path and how deep it lies below what was listed.
pub struct OutlineLine {
    pub id: Option<String>,
    pub depth: usize,
    pub item: Item,
}

impl Workspace {
    /// The outline of a folder, or of a single file.
    pub fn outline(&self, Located { place, path }: Located) -> Result<Outline> {
        let snapshot = self.snapshot(&place)?;
        let is_folder =
            path.is_empty() || snapshot.tree.kind_of(&path).is_some_and(Kind::is_folder);
        if is_folder {
            snapshot.tree.check_folder(&path)?;
            let listing = Listing::of(&snapshot, &path);
            let mut lines = lines_of(&snapshot, &path);
            lines.retain(|line| !listing.is_index(&line.item.path));
            return Ok(Outline {
                place,
                unreadable: unreadable_in(&snapshot, &path, &lines),
                lines,
                about: listing.about,
            });
        }

        let mut lines = lines_of(&snapshot, paths::parent(&path));
        lines.retain(|line| line.item.path == path);
        if lines.is_empty() {
            refuse!("{} does not exist", snapshot.absolute(&path).display());
        }
        Ok(Outline {
            place,
            about: String::new(),
            unreadable: unreadable_in(&snapshot, paths::parent(&path), &lines),
            lines,
        })
    }
}

/// What would make a listed folder seem empty, or its items undescribed.
fn unreadable_in(snapshot: &Snapshot, top: &str, lines: &[OutlineLine]) -> Vec<String> {
    let listed = lines.iter().map(|line| line.item.path.as_str());
    let shown: HashSet<&str> = listed.chain([top]).collect();
    let mut sentences = vec![];
    for (folder, why) in snapshot.tree.unreadable_folders() {
        if shown.contains(folder) {
            let folder = snapshot.absolute(folder);
            sentences.push(format!("cannot read {}: {why}", folder.display()));
        }
    }
    for folder in shown {
        if snapshot.tree.was_entered(folder)
            && let Some(index) = indexes::path(snapshot, folder)
            && let Err(error) = snapshot.require_file(&index)
        {
            sentences.push(error.to_string());
        }
    }
    sentences.sort();
    sentences
}

fn lines_of(snapshot: &Snapshot, folder: &str) -> Vec<OutlineLine> {
    let mut lines = vec![];
    let folder_id = id_path(snapshot, folder);
    add_lines(snapshot, folder, folder_id.as_deref(), 0, &mut lines);
    lines
}

fn add_lines(
    snapshot: &Snapshot,
    folder: &str,
    folder_id: Option<&str>,
    depth: usize,
    lines: &mut Vec<OutlineLine>,
) {
    for item in Listing::of(snapshot, folder).items {
        let id = item.id.map(|id| match folder_id {
            Some(above) => format!("{above}-{id}"),
            None => id.to_string(),
        });
        let path = item.path.clone();
        lines.push(OutlineLine {
            id: id.clone(),
            depth,
            item,
        });
        if should_expand(snapshot, &path) {
            add_lines(snapshot, &path, id.as_deref(), depth + 1, lines);
        }
    }
}

/// Only a task's numbered or indexed folders are expanded, so that a folder of logs stays one line.
fn should_expand(snapshot: &Snapshot, path: &str) -> bool {
    if snapshot.layer != Layer::Task || !snapshot.tree.was_entered(path) {
        return false;
    }
    has_numbered_child(snapshot, path) || indexes::governing(snapshot, path).is_some()
}

fn has_numbered_child(snapshot: &Snapshot, folder: &str) -> bool {
    let children = snapshot.tree.children(folder);
    children
        .iter()
        .map(|node| paths::join(folder, &node.name))
        .any(|path| numbering::id_in_name(snapshot, &path).is_some())
}

impl Outline {
    pub fn json(&self) -> Value {
        let task = self.place.task.as_ref();
        let items: Vec<Value> = self.lines.iter().map(OutlineLine::json).collect();
        let mut json = json!({
            "version": 1,
            "domain": task.map(|id| &id.domain),
            "task": task.map(|id| &id.task),
            "root": self.place.dir.to_string_lossy(),
            "description": self.about,
            "items": items,
        });
        if !self.unreadable.is_empty() {
            json["unreadable"] = json!(self.unreadable);
        }
        json
    }
}

impl OutlineLine {
    fn json(&self) -> Value {
        json!({
            "id": self.id,
            "path": self.item.path,
            "kind": self.item.kind.map(kind_name),
            "state": self.item.state,
            "description": self.item.description,
        })
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Repo => "repo",
        Kind::Folder => "folder",
        Kind::File | Kind::Dangling => "file",
    }
}
