//! A folder's index merged with what is on disk: the table that people and `ls` see.

use std::collections::HashSet;
use std::sync::Arc;

use super::{File, Inventory, Kind, Layer, Node, Snapshot, indexes, inventory, numbering};
use crate::base::paths;
use crate::index::{Certainty, Coverage, Entry, Id, Index, Section};

/// How the index and the disk agree about an item.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Listed,
    /// On disk, and an index should list it but does not.
    Unlisted,
    /// In the index and not on disk.
    Missing,
    /// On disk, and no index is expected to list it.
    Unindexed,
}

/// One file or folder of a listing.
#[derive(Clone, Debug)]
pub struct Item {
    pub path: String,
    /// The path relative to the listing's folder.
    pub name: String,
    pub id: Option<Id>,
    /// `None` when it is missing.
    pub kind: Option<Kind>,
    pub state: State,
    pub description: String,
    /// When to read it, in an index that says so.
    pub trigger: String,
    /// Its position in the index's inventory.
    pub listed: Option<usize>,
}

impl Item {
    /// An item that is on disk and has no row.
    fn unindexed(path: String, node: &Node) -> Self {
        Self {
            path,
            name: node.name.clone(),
            id: None,
            kind: Some(node.kind),
            state: State::Unindexed,
            description: String::new(),
            trigger: String::new(),
            listed: None,
        }
    }

    pub fn is_folder(&self) -> bool {
        self.kind.is_some_and(Kind::is_folder)
    }

    /// The name, with a slash after a folder.
    pub fn label(&self) -> String {
        let slash = if self.is_folder() { "/" } else { "" };
        format!("{}{slash}", self.name)
    }

    /// A sort key: items with an ID come first, by ID, and then the rest by name.
    fn numbered_order(&self) -> impl Ord {
        (self.id.is_none(), self.id, &self.name)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub folder: String,
    /// The index that the items belong in, which may be in a folder above.
    pub index: Option<Arc<File>>,
    /// The folder's purpose, as its own index states it.
    pub about: String,
    /// The folder's own naming rules, as markdown.
    pub conventions: Option<String>,
    pub items: Vec<Item>,
}

impl Listing {
    pub fn of(snapshot: &Snapshot, folder: &str) -> Self {
        let index = indexes::governing(snapshot, folder);
        let own_index = match &index {
            Some(file) if file.folder() == folder => Some(file.clone()),
            _ => indexes::path(snapshot, folder).and_then(|path| snapshot.file(&path).ok()),
        };
        let conventions =
            conventions_in(own_index.as_deref()).or_else(|| conventions_in(index.as_deref()));
        let about = match own_index {
            Some(file) if snapshot.quotable_file(&file.path).is_ok() => file.doc.about(),
            _ => String::new(),
        };
        let mut listing = Self {
            folder: folder.to_owned(),
            index,
            about,
            conventions,
            items: vec![],
        };

        let mut items = listing.items_in_index(snapshot);
        items.extend(listing.items_only_on_disk(snapshot, &items));
        if listing.is_numbered(snapshot.layer) {
            items.sort_by(|a, b| a.numbered_order().cmp(&b.numbered_order()));
        }
        listing.items = items;
        listing
    }

    /// Where an item is listed.
    pub fn entry(&self, item: &Item) -> Option<(&File, &Section, &Entry)> {
        let (file, index) = self.parsed_index()?;
        let inventory = file.inventory.get()?;
        let position = item.listed?;
        let listed = &inventory.listed[position];
        let section = listed.section(index);
        let entry = listed.entry(index);
        Some((file, section, entry))
    }

    /// Whether `path` is the index itself, which a project's listing shows like any other file.
    pub fn is_index(&self, path: &str) -> bool {
        self.index.as_ref().is_some_and(|file| file.path == path)
    }

    /// The ID that an item's row gives it.
    pub fn row_id(&self, item: &Item) -> Option<Id> {
        let (file, _, entry) = self.entry(item)?;
        id_in_row(file, entry)
    }

    /// Whether the names here start with IDs.
    pub fn has_ids_in_names(&self, layer: Layer) -> bool {
        self.conventions.is_none() && self.is_numbered(layer)
    }

    /// The next free ID: above every ID on disk or in the index, with as many digits as on disk.
    pub fn next_id(&self) -> Id {
        let on_disk = self.items.iter().filter_map(|item| item.id);
        let in_rows = self.items.iter().filter_map(|item| self.row_id(item));
        Id {
            width: Id::after(on_disk.clone()).width,
            ..Id::after(on_disk.chain(in_rows))
        }
    }

    fn parsed_index(&self) -> Option<(&File, &Index)> {
        let file = self.index.as_deref()?;
        Some((file, file.index.as_ref()?))
    }

    /// A folder without an index is numbered only in the store.
    fn is_numbered(&self, layer: Layer) -> bool {
        match self.parsed_index() {
            Some((_, index)) => index.is_numbered(),
            None => layer.is_store(),
        }
    }

    fn id_in_name(&self, snapshot: &Snapshot, path: &str) -> Option<Id> {
        if !self.has_ids_in_names(snapshot.layer) {
            return None;
        }
        numbering::id_in_name(snapshot, path)
    }

    /// The items that have a row, in the order of the rows. Of two rows for a path, the first counts.
    fn items_in_index(&self, snapshot: &Snapshot) -> Vec<Item> {
        let Some((file, index)) = self.parsed_index() else {
            return vec![];
        };
        // A folder's own index shows even its rows for subfolders' files, unless it is numbered.
        let shows_every_row = file.folder() == self.folder && !index.is_numbered();

        let mut items = vec![];
        let mut seen = HashSet::new();
        for (position, listed) in Inventory::of(snapshot, file).listed.iter().enumerate() {
            let entry = listed.entry(index);
            let found = listed.found().iter().map(String::as_str);
            for path in found.chain(listed.missing()) {
                // A checklist of files from all over is not the folder's index.
                let shows_deeper =
                    shows_every_row && listed.section(index).claim == Certainty::Stated;
                let shows =
                    path != self.folder && (shows_deeper || self.shows_row_for(snapshot, path));
                if !shows || !seen.insert(path) {
                    continue;
                }
                let kind = snapshot.tree.kind_of(path);
                items.push(Item {
                    path: path.to_owned(),
                    name: paths::relative(&self.folder, path),
                    id: self
                        .id_in_name(snapshot, path)
                        .or_else(|| id_in_row(file, entry)),
                    kind,
                    state: if kind.is_some() {
                        State::Listed
                    } else {
                        State::Missing
                    },
                    description: entry.description_text(&file.doc),
                    trigger: entry.trigger_text(&file.doc),
                    listed: Some(position),
                });
            }
        }
        items
    }

    /// A row shows in its path's own folder. When that is gone, it shows in the nearest one above.
    fn shows_row_for(&self, snapshot: &Snapshot, path: &str) -> bool {
        let parent = paths::parent(path);
        if parent == self.folder {
            return true;
        }
        let nearest = paths::ancestors(parent).find(|above| snapshot.tree.was_entered(above));
        nearest == Some(&self.folder)
    }

    fn items_only_on_disk(&self, snapshot: &Snapshot, in_index: &[Item]) -> Vec<Item> {
        let unlisted = self.unlisted_paths(snapshot);
        let shown: HashSet<&str> = in_index.iter().map(|item| item.path.as_str()).collect();

        let mut items = vec![];
        for node in snapshot.tree.children(&self.folder).iter() {
            let path = paths::join(&self.folder, &node.name);
            if is_hidden(snapshot, &path, node) || shown.contains(path.as_str()) {
                continue;
            }
            let mut item = Item::unindexed(path, node);
            item.id = self.id_in_name(snapshot, &item.path);
            if unlisted.contains(&item.path) {
                item.state = State::Unlisted;
            }
            items.push(item);
        }
        items
    }

    /// The paths missing from the index. An index of key files is never expected to be complete.
    fn unlisted_paths(&self, snapshot: &Snapshot) -> HashSet<String> {
        match self.parsed_index() {
            Some((file, index)) if index.dialect.coverage != Coverage::KeyFiles => {
                inventory::unlisted(snapshot, file).into_iter().collect()
            }
            _ => HashSet::new(),
        }
    }
}

fn conventions_in(file: Option<&File>) -> Option<String> {
    let file = file?;
    let conventions = file.index.as_ref()?.conventions.as_ref()?;
    Some(file.doc.slice(conventions).to_owned())
}

fn id_in_row(file: &File, entry: &Entry) -> Option<Id> {
    entry.own_id(&file.doc).map(|written| written.id)
}

fn is_hidden(snapshot: &Snapshot, path: &str, node: &Node) -> bool {
    if snapshot.layer.is_store() {
        node.name.starts_with('.') || indexes::is_an_index(snapshot, path)
    } else {
        node.ignored
    }
}
