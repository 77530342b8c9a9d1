//! A folder's index merged with what is on disk: the table that people and `ls` see.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::Inventory;
use super::indexes;
use super::inventory;
use super::numbering;
use super::{File, Kind, Layer, Listed, Snapshot, Target};
use crate::base::paths;
use crate::index::{Coverage, Entry, Id, Section};

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Listed,
    /// On disk, and an index promises to list it but does not.
    Unlisted,
    /// In the index and not on disk.
    Missing,
    /// On disk, and no index promises anything about it.
    Unindexed,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub path: String,
    /// From the listing's folder.
    pub name: String,
    pub id: Option<Id>,
    /// `None` when it is missing.
    pub kind: Option<Kind>,
    pub state: State,
    pub description: String,
    pub trigger: String,
    /// Its position in the index's inventory.
    pub listed: Option<usize>,
}

impl Item {
    pub fn is_folder(&self) -> bool {
        self.kind.is_some_and(Kind::is_folder)
    }

    /// The name, with a slash after a folder.
    pub fn label(&self) -> String {
        format!("{}{}", self.name, if self.is_folder() { "/" } else { "" })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub folder: String,
    pub index: Option<Arc<File>>,
    /// What the folder's own index says it is for.
    pub about: String,
    /// The folder's own naming rules, as markdown.
    pub conventions: Option<String>,
    pub items: Vec<Item>,
}

impl Listing {
    /// Where an item is listed.
    pub fn entry(&self, item: &Item) -> Option<(&File, &Section, &Entry)> {
        let file = self.index.as_deref()?;
        let (section, entry, _) =
            file.inventory.get()?.listed[item.listed?].parts(file.index.as_ref()?);
        Some((file, section, entry))
    }

    /// The ID that an item's row gives it.
    pub fn row_id(&self, item: &Item) -> Option<Id> {
        let (file, _, entry) = self.entry(item)?;
        entry.own_id(&file.doc).map(|(id, _)| id)
    }

    /// Whether the names here start with IDs.
    pub fn has_ids_in_names(&self, layer: Layer) -> bool {
        let index = self.index.as_ref().and_then(|file| file.index.as_ref());
        self.conventions.is_none() && index.map_or(layer.is_store(), |index| index.is_numbered())
    }

    /// Greater than every ID on disk or in the index.
    pub fn next_id(&self) -> Id {
        let in_rows = self.items.iter().filter_map(|item| self.row_id(item));
        let on_disk = Id::after(self.items.iter().filter_map(|item| item.id));
        let next = Id::after(self.items.iter().filter_map(|item| item.id).chain(in_rows));
        Id {
            width: on_disk.width,
            ..next
        }
    }
}

impl Listing {
    pub fn of(snapshot: &Snapshot, folder: &str) -> Listing {
        let index = indexes::governing(snapshot, folder);
        let own = index
            .clone()
            .filter(|file| file.folder() == folder)
            .or_else(|| snapshot.file(&indexes::path(snapshot, folder)?).ok());
        let conventions = own.iter().chain(&index).find_map(|file| {
            Some(
                file.doc
                    .slice(file.index.as_ref()?.conventions.as_ref()?)
                    .to_owned(),
            )
        });
        let numbered = index
            .as_ref()
            .and_then(|file| file.index.as_ref())
            .map_or(snapshot.layer.is_store(), |index| index.is_numbered());
        let ids_in_names = numbered && conventions.is_none();
        let mut items = index
            .as_ref()
            .map(|file| listed_items(snapshot, file, folder, ids_in_names))
            .unwrap_or_default();

        let promises = |file: &&Arc<File>| {
            file.index
                .as_ref()
                .is_some_and(|index| index.dialect.coverage != Coverage::KeyFiles)
        };
        let unlisted: HashSet<String> = index
            .iter()
            .filter(promises)
            .flat_map(|file| inventory::unlisted(snapshot, file))
            .collect();
        let shown: HashSet<String> = items.iter().map(|item| item.path.clone()).collect();
        for node in snapshot.tree.children(folder).iter() {
            let path = paths::join(folder, &node.name);
            let hidden = match snapshot.layer {
                Layer::Task | Layer::Domain => {
                    node.name.starts_with('.') || indexes::is_an_index(snapshot, &path)
                }
                Layer::Project => node.ignored,
            };
            if !hidden && !shown.contains(&path) {
                let state = if unlisted.contains(&path) {
                    State::Unlisted
                } else {
                    State::Unindexed
                };
                let id = numbering::id_in_name(snapshot, &path).filter(|_| ids_in_names);
                let (name, kind) = (node.name.clone(), Some(node.kind));
                items.push(Item {
                    path,
                    name,
                    id,
                    kind,
                    state,
                    description: String::new(),
                    trigger: String::new(),
                    listed: None,
                });
            }
        }
        if numbered {
            items.sort_by(|a, b| {
                (a.id.is_none(), a.id, &a.name).cmp(&(b.id.is_none(), b.id, &b.name))
            });
        }
        let about = own.map(|file| file.doc.about());
        Listing {
            folder: folder.to_owned(),
            index,
            about: about.unwrap_or_default(),
            conventions,
            items,
        }
    }
}

fn listed_items(snapshot: &Snapshot, file: &File, folder: &str, ids_in_names: bool) -> Vec<Item> {
    let Some(index) = &file.index else {
        return vec![];
    };
    // A numbered index's nested rows show in their own folder, while there is one.
    let home = |path: &str| {
        paths::ancestors(paths::parent(path))
            .find(|above| snapshot.tree.was_entered(above))
            .map(str::to_owned)
    };
    let shows_here = |path: &str| match index.is_numbered() || file.folder() != folder {
        true => paths::parent(path) == folder || home(path).as_deref() == Some(folder),
        false => true,
    };
    let mut items: Vec<Item> = vec![];
    let mut places: HashMap<&str, usize> = HashMap::new();
    for (position, listed) in Inventory::of(snapshot, file).listed.iter().enumerate() {
        let (_, entry, _) = listed.parts(index);
        for path in targets(listed).filter(|path| *path != folder && shows_here(path)) {
            if *places.entry(path).or_insert(items.len()) < items.len() {
                continue;
            }
            let kind = snapshot.tree.kind_of(path);
            items.push(Item {
                path: path.to_owned(),
                name: paths::relative(folder, path),
                id: numbering::id_in_name(snapshot, path)
                    .filter(|_| ids_in_names)
                    .or(entry.own_id(&file.doc).map(|(id, _)| id)),
                kind,
                state: if kind.is_some() {
                    State::Listed
                } else {
                    State::Missing
                },
                description: entry.words(&file.doc),
                trigger: entry.trigger_words(&file.doc),
                listed: Some(position),
            });
        }
    }
    items
}

fn targets(listed: &Listed) -> impl Iterator<Item = &str> {
    let missing = listed
        .path()
        .filter(|_| matches!(listed.target, Target::Missing(_)));
    listed.found().iter().map(String::as_str).chain(missing)
}
