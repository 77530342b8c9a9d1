//! What a browser reads from disk and git, off the UI thread.

use std::collections::HashMap;
use std::sync::Arc;

use crate::base::paths;
use crate::base::text::unix_seconds;
use crate::classify;
use crate::git::ChangeKind;
use crate::markdown::escape;
use crate::snapshot::indexes;
use crate::snapshot::{Item, Kind, Listing, Snapshot};
use crate::tui::preview::Shown;

/// A folder with no index is previewed as a list of at most this many names.
const MAX_NAMES: usize = 200;

pub struct FolderView {
    pub snapshot: Arc<Snapshot>,
    /// Its items are in `rows`.
    pub listing: Listing,
    pub rows: Vec<Row>,
    pub own_index: Option<String>,
}

pub struct Row {
    pub item: Item,
    /// A text file's size.
    pub bytes: Option<u64>,
    pub modified: Option<i64>,
    /// What to preview, when it is not the item's own file.
    stand_in: Option<Shown>,
}

impl FolderView {
    /// Of the nearest folder that exists.
    pub fn read(snapshot: Arc<Snapshot>, folder: &str) -> Self {
        let folder = paths::ancestors(folder)
            .find(|folder| snapshot.tree.kind_of(folder).is_some_and(Kind::is_folder))
            .unwrap_or_default();
        let mut listing = Listing::of(&snapshot, folder);
        let rows = std::mem::take(&mut listing.items)
            .into_iter()
            .map(|item| Row::read(&snapshot, item))
            .collect();
        Self {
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
        let metadata = snapshot.absolute(&item.path).metadata().ok();
        let note = |words: String| Some(Shown::Text(format!("{}.md", item.path), words.into()));
        let stand_in = match item.kind {
            None => note(format!(
                "The index lists {}, but it is not on disk.",
                escape::label(&item.name)
            )),
            Some(Kind::File) if classify::is_secret(&item.path) => {
                note("This may hold a secret, so it is not shown until you edit it.".into())
            }
            Some(Kind::File | Kind::Dangling) => None,
            Some(Kind::Folder | Kind::Repo) => {
                let children = snapshot.tree.children(&item.path);
                let readme = children
                    .iter()
                    .find(|node| node.name.eq_ignore_ascii_case("readme.md"))
                    .map(|node| paths::join(&item.path, &node.name));
                let names = children.iter().filter(|node| !node.ignored).take(MAX_NAMES);
                let list: String = names
                    .map(|node| {
                        format!(
                            "- `{}{}`\n",
                            node.name,
                            if node.kind.is_folder() { "/" } else { "" }
                        )
                    })
                    .collect();
                let file = indexes::path(snapshot, &item.path)
                    .or(readme)
                    .map(|path| Shown::File(snapshot.absolute(&path)));
                file.or_else(|| {
                    note(if list.is_empty() {
                        "This folder is empty.".into()
                    } else {
                        list
                    })
                })
            }
        };
        let text = metadata
            .as_ref()
            .filter(|file| file.is_file() && !classify::has_binary_extension(&item.path));
        Self {
            bytes: text.map(|file| file.len()),
            modified: metadata
                .and_then(|file| file.modified().ok())
                .map(unix_seconds),
            stand_in,
            item,
        }
    }

    pub fn shown(&self, snapshot: &Snapshot) -> Shown {
        self.stand_in
            .clone()
            .unwrap_or_else(|| Shown::File(snapshot.absolute(&self.item.path)))
    }

    /// Whether a folder opens with this row selected, if it is the first such.
    pub fn opens_first(&self) -> bool {
        self.item.listed.is_some() && self.item.id.is_none()
            || paths::is_markdown(&self.item.path)
            || self.item.name == "docs"
    }
}

#[derive(Default)]
pub struct GitView {
    /// With how far it is ahead and behind.
    pub branch: Option<String>,
    /// By path in the snapshot. A folder counts as modified when anything in it changed.
    pub changes: HashMap<String, ChangeKind>,
}

impl GitView {
    pub fn read(snapshot: &Snapshot) -> Self {
        let Some(repo) = snapshot.repo() else {
            return Self::default();
        };
        let mut changes = HashMap::new();
        for change in repo.changes(&[&snapshot.in_repo("")]).unwrap_or_default() {
            let path = snapshot.of_repo(&change.path);
            changes.extend(
                paths::ancestors(paths::parent(&path))
                    .map(|folder| (folder.to_owned(), ChangeKind::Modified)),
            );
            changes.insert(path, change.kind);
        }
        // A folder is new when all in it is, so the deepest are settled first.
        let mut folders: Vec<String> = changes
            .keys()
            .filter(|path| snapshot.tree.was_entered(path))
            .cloned()
            .collect();
        folders.sort_by_key(|folder| std::cmp::Reverse(folder.len()));
        for folder in folders {
            let is_new =
                |name: &str| changes.get(&paths::join(&folder, name)) == Some(&ChangeKind::Added);
            if snapshot
                .tree
                .children(&folder)
                .iter()
                .all(|node| node.ignored || is_new(&node.name))
            {
                changes.insert(folder, ChangeKind::Added);
            }
        }
        Self {
            branch: Some(repo.standing()),
            changes,
        }
    }
}
