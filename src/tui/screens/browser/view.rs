//! The data that a browser reads from disk and git, off the UI thread.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use crate::base::paths;
use crate::base::text::unix_seconds;
use crate::classify::{file_types, secrets};
use crate::git::ChangeKind;
use crate::markdown::escape;
use crate::snapshot::{Item, Kind, Listing, Snapshot, indexes};
use crate::tui::preview::Shown;

/// A folder with no index is previewed as a list of at most this many names.
const MAX_NAMES: usize = 200;

/// A folder and its items, ready to draw.
pub struct FolderView {
    pub snapshot: Arc<Snapshot>,
    /// `listing.items` is empty, because the items have been moved to `rows`.
    pub listing: Listing,
    pub rows: Vec<Row>,
    /// The path of the index file in this folder.
    pub own_index: Option<String>,
    /// Why the folder has no rows, if it could not be read.
    pub problem: Option<String>,
}

pub struct Row {
    pub item: Item,
    /// A text file's size.
    pub bytes: Option<u64>,
    /// In Unix seconds.
    pub modified: Option<i64>,
    /// The content to preview instead of the item's own file.
    preview: Option<Shown>,
}

impl FolderView {
    /// Reads the folder. If it no longer exists, reads its nearest existing ancestor.
    pub fn read(snapshot: Arc<Snapshot>, folder: &str) -> Self {
        let folder = paths::ancestors(folder)
            .find(|folder| snapshot.tree.kind_of(folder).is_some_and(Kind::is_folder))
            .unwrap_or_default();
        let mut listing = Listing::of(&snapshot, folder);
        let rows: Vec<Row> = std::mem::take(&mut listing.items)
            .into_iter()
            .map(|item| Row::read(&snapshot, item))
            .collect();
        let mut problem = None;
        if rows.is_empty() {
            problem = snapshot
                .tree
                .check_folder(folder)
                .err()
                .map(|error| error.to_string());
        }
        Self {
            problem,
            own_index: indexes::path(&snapshot, folder),
            snapshot,
            listing,
            rows,
        }
    }

    pub fn position(&self, path: &str) -> Option<usize> {
        self.rows.iter().position(|row| row.item.path == path)
    }
}

impl Row {
    fn read(snapshot: &Snapshot, item: Item) -> Self {
        let mut bytes = None;
        let mut modified = None;
        // An item that cannot be read has no figures.
        if let Ok(metadata) = snapshot.absolute(&item.path).metadata() {
            if metadata.is_file() && !file_types::has_binary_extension(&item.path) {
                bytes = Some(metadata.len());
            }
            modified = metadata.modified().ok().map(unix_seconds);
        }
        Self {
            bytes,
            modified,
            preview: special_preview(snapshot, &item),
            item,
        }
    }

    pub fn shown(&self, snapshot: &Snapshot) -> Shown {
        match &self.preview {
            Some(preview) => preview.clone(),
            None => Shown::File(snapshot.absolute(&self.item.path)),
        }
    }

    /// Whether the cursor may start on this row. A folder opens on the first such row.
    pub fn can_be_selected_first(&self) -> bool {
        let is_listed_without_id = self.item.listed.is_some() && self.item.id.is_none();
        is_listed_without_id || paths::is_markdown(&self.item.path) || self.item.name == "docs"
    }
}

/// Returns a substitute preview for a missing item, a likely secret or a folder.
fn special_preview(snapshot: &Snapshot, item: &Item) -> Option<Shown> {
    let text = match item.kind {
        None => {
            let name = escape::label(&item.name);
            format!("The index lists {name}, but it is not on disk.")
        }
        Some(Kind::File) if secrets::is_secret(&item.path) => {
            "This may hold a secret, so it is not shown until you edit it.".into()
        }
        Some(Kind::File | Kind::Dangling) => return None,
        Some(Kind::Folder | Kind::Repo) => {
            if let Some(path) = index_or_readme(snapshot, &item.path) {
                return Some(Shown::File(snapshot.absolute(&path)));
            }
            list_of_names(snapshot, &item.path)
        }
    };
    Some(Shown::Text(format!("{}.md", item.path), text.into()))
}

fn index_or_readme(snapshot: &Snapshot, folder: &str) -> Option<String> {
    if let Some(index) = indexes::path(snapshot, folder) {
        return Some(index);
    }
    let children = snapshot.tree.children(folder);
    let readme = children
        .iter()
        .find(|node| node.name.eq_ignore_ascii_case("readme.md"))?;
    Some(paths::join(folder, &readme.name))
}

/// Formats the names in a folder as a Markdown list.
fn list_of_names(snapshot: &Snapshot, folder: &str) -> String {
    let children = snapshot.tree.children(folder);
    let mut list = String::new();
    for node in children.iter().filter(|node| !node.ignored).take(MAX_NAMES) {
        let slash = if node.kind.is_folder() { "/" } else { "" };
        list.push_str(&format!("- `{}{slash}`\n", node.name));
    }
    if list.is_empty() {
        return "This folder is empty.".into();
    }
    list
}

/// The git branch and changes of a task or a project.
#[derive(Default)]
pub struct GitView {
    /// The branch name, with the number of commits ahead of and behind its remote.
    pub branch: Option<String>,
    /// Keyed by path in the snapshot. A folder counts as modified when anything in it changed.
    pub changes: HashMap<String, ChangeKind>,
}

impl GitView {
    pub fn read(snapshot: &Snapshot) -> Self {
        let Some(repo) = snapshot.repo() else {
            return Self::default();
        };
        // If git fails, nothing is marked as changed.
        let reported = repo
            .changes(&[&snapshot.repo_path(paths::ROOT)])
            .unwrap_or_default();

        let mut changes = HashMap::new();
        for change in reported {
            let path = snapshot.path_from_repo(&change.path);
            for folder in paths::ancestors(paths::parent(&path)) {
                changes.insert(folder.to_owned(), ChangeKind::Modified);
            }
            changes.insert(path, change.kind);
        }
        mark_new_folders(snapshot, &mut changes);
        Self {
            branch: Some(repo.branch_label()),
            changes,
        }
    }
}

/// Marks a folder as added when everything in it is.
fn mark_new_folders(snapshot: &Snapshot, changes: &mut HashMap<String, ChangeKind>) {
    let mut folders: Vec<String> = changes
        .keys()
        .filter(|path| snapshot.tree.was_entered(path))
        .cloned()
        .collect();
    // A folder's result depends on its subfolders, so handle the deepest folders first.
    folders.sort_by_key(|folder| Reverse(folder.len()));

    for folder in folders {
        let is_new =
            |name: &str| changes.get(&paths::join(&folder, name)) == Some(&ChangeKind::Added);
        let children = snapshot.tree.children(&folder);
        if children
            .iter()
            .all(|node| node.ignored || is_new(&node.name))
        {
            changes.insert(folder, ChangeKind::Added);
        }
    }
}
