//! The data that a browser reads from disk and git, off the UI thread.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::columns::Needs;
use crate::base::paths;
use crate::classify::{file_types, genres, secrets};
use crate::git::ChangeKind;
use crate::markdown::escape;
use crate::snapshot::{Item, Kind, Listing, Snapshot, indexes, numbering};
use crate::tui::preview::Shown;

/// A folder with no index is previewed as a list of at most this many names.
const MAX_NAMES: usize = 200;

/// Whether a task's folder is open, for those that the user has opened or closed.
pub type Opened = BTreeMap<String, bool>;

/// A folder and its items, ready to draw.
pub struct FolderView {
    pub snapshot: Arc<Snapshot>,
    /// `listing.items` is empty, because the items have been moved to `rows`.
    pub listing: Listing,
    pub rows: Vec<Row>,
    pub needs: Needs,
    /// The path of the index file in this folder.
    pub own_index: Option<String>,
    /// Why the folder has no rows, if it could not be read.
    pub problem: Option<String>,
}

pub struct Row {
    pub item: Item,
    /// A text file's size.
    pub bytes: Option<u64>,
    /// How many folders lie between it and the view's own.
    pub depth: usize,
    /// Its ID, after those of the folders above it.
    pub id: String,
    /// Whether its items follow it.
    pub is_open: bool,
    /// The content to preview instead of the item's own file.
    preview: Option<Shown>,
}

impl FolderView {
    /// Reads the folder. If it no longer exists, reads its nearest existing ancestor.
    /// A task is read as a tree, in which the folder of documents starts open.
    pub fn read(snapshot: Arc<Snapshot>, folder: &str, opened: &Opened) -> Self {
        let folder = paths::ancestors(folder)
            .find(|folder| snapshot.tree.kind_of(folder).is_some_and(Kind::is_folder))
            .unwrap_or_default();
        let mut listing = Listing::of(&snapshot, folder);
        let mut opened = opened.clone();
        if snapshot.layer.is_store()
            && let Some(docs) = numbering::folder_for(&snapshot, paths::ROOT, "docs")
        {
            opened.entry(docs).or_insert(true);
        }
        let rows = rows_of(&snapshot, std::mem::take(&mut listing.items), None, &opened);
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
            needs: Needs::of(&rows),
            rows,
        }
    }

    pub fn position(&self, path: &str) -> Option<usize> {
        self.rows.iter().position(|row| row.item.path == path)
    }

    /// The row that the view opens on. At the top of a project that is what agents read, or the README.
    pub fn first_position(&self) -> usize {
        let find = |test: &dyn Fn(&Row) -> bool| self.rows.iter().position(test);
        let is_at_top = |row: &Row| {
            !self.snapshot.layer.is_store()
                && row.item.kind.is_some()
                && !row.item.path.contains('/')
        };
        find(&|row| is_at_top(row) && genres::is_instruction_file(&row.item.path))
            .or_else(|| {
                find(&|row| is_at_top(row) && row.item.path.eq_ignore_ascii_case("readme.md"))
            })
            .or_else(|| find(&Row::can_be_selected_first))
            .unwrap_or_default()
    }
}

/// A row for each item, and below an open folder's, the rows of its own items.
fn rows_of(
    snapshot: &Snapshot,
    items: Vec<Item>,
    parent: Option<&Row>,
    opened: &Opened,
) -> Vec<Row> {
    let mut rows = vec![];
    for item in items {
        let mut row = Row::read(snapshot, item, parent);
        let path = &row.item.path;
        row.is_open = opened.get(path) == Some(&true) && row.item.is_folder();
        let mut below = vec![];
        if row.is_open {
            below = rows_of(
                snapshot,
                Listing::of(snapshot, path).items,
                Some(&row),
                opened,
            );
        }
        rows.push(row);
        rows.append(&mut below);
    }
    rows
}

impl Row {
    fn read(snapshot: &Snapshot, item: Item, parent: Option<&Row>) -> Self {
        let mut bytes = None;
        // An item that cannot be read has no figures.
        if let Ok(metadata) = snapshot.absolute(&item.path).metadata()
            && metadata.is_file()
            && !file_types::has_binary_extension(&item.path)
        {
            bytes = Some(metadata.len());
        }
        let id = match (item.id, parent.filter(|parent| !parent.id.is_empty())) {
            (None, _) => String::new(),
            (Some(id), None) => id.to_string(),
            (Some(id), Some(parent)) => format!("{}-{id}", parent.id),
        };
        Self {
            bytes,
            depth: parent.map_or(0, |parent| parent.depth + 1),
            id,
            is_open: false,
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
    fn can_be_selected_first(&self) -> bool {
        let is_listed_without_id = self.item.listed.is_some() && self.item.id.is_none();
        (is_listed_without_id && !self.is_open) || paths::is_markdown(&self.item.path)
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
