//! Brings a deleted item back from the trash with its row, under a free name if its own is taken.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::loose_links;
use super::planning::{Planner, is_index, is_occupied};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::Text;
use crate::change::{Effect, LastLink, SamePlace, Trashed, real_path};
use crate::edit::rows::add_row;
use crate::edit::{NewRow, PendingEdits};
use crate::index::{Id, unnumbered};
use crate::snapshot::{Item, Listing, Snapshot, backlinks, numbering};
use crate::store::{Place, Workspace};

/// The folder of a task or of the project that an item belongs in.
pub struct Folder {
    pub place: Place,
    /// The place's folder, with its links resolved as in the journal.
    pub root: PathBuf,
    snapshot: Snapshot,
    listing: Listing,
    /// The item's path in the snapshot. It need not exist.
    pub item: String,
}

impl Folder {
    /// `None` for a path that no index lists, such as a whole task. A place that cannot be read
    /// counts as such, so that it never keeps an item in the trash.
    pub fn around(workspace: &Workspace, path: &Path) -> Option<Self> {
        Self::read(workspace, path).unwrap_or_else(|error| {
            log::warn!("cannot look for the index of {}: {error}", path.display());
            None
        })
    }

    fn read(workspace: &Workspace, path: &Path) -> Result<Option<Self>> {
        let mut places = vec![];
        for id in workspace.store.all_tasks()? {
            places.push(workspace.task(&id));
        }
        let store = real_path(&workspace.store.root, LastLink::Follow)?;
        if !path.starts_with(store) {
            places.push(workspace.project());
        }

        for place in places {
            let root = real_path(&place.dir, LastLink::Follow)?;
            let item = path.below(&root);
            let Some(item) = item.as_deref().filter(|item| !item.is_empty()) else {
                continue;
            };
            let snapshot = workspace.snapshot(&place)?;
            return Ok(Some(Self {
                listing: Listing::of(&snapshot, paths::parent(item)),
                item: item.to_owned(),
                place,
                root,
                snapshot,
            }));
        }
        Ok(None)
    }

    /// The item's ID, if the folder's names start with IDs.
    pub fn id_in_name(&self) -> Option<Id> {
        if !self.listing.has_ids_in_names(self.snapshot.layer) {
            return None;
        }
        numbering::id_in_name(&self.snapshot, &self.item)
    }

    /// The other items that have this ID.
    pub fn holders_of(&self, id: Option<Id>) -> impl Iterator<Item = &Item> {
        let items = self.listing.items.iter();
        items.filter(move |other| id.is_some() && other.id == id && other.path != self.item)
    }

    /// The documents that refer to the item, apart from its index.
    pub fn documents_linking_here(&self) -> BTreeSet<PathBuf> {
        let links = backlinks(&self.snapshot, &self.item);
        links
            .iter()
            .map(|link| self.root.join(&link.path))
            .collect()
    }

    /// The items as the index listed them before the deletion. Empty if it changed no index.
    fn old_rows(&self, planner: &Planner) -> Vec<Item> {
        let mut texts = vec![];
        for effect in planner.effects {
            if let Effect::Wrote(written) = effect
                && let Ok(path) = planner.path_now(&written.path).strip_prefix(&self.root)
                && let Some(before) = &written.before
                && let Ok(text) = Text::decode(before)
            {
                texts.push((path.with_slashes().into_owned(), text));
            }
        }
        if texts.is_empty() {
            return vec![];
        }
        let listing = Listing::of(&self.snapshot.with_texts(texts), &self.listing.folder);
        let items = listing.items.into_iter();
        items.filter(|item| item.listed.is_some()).collect()
    }

    /// Whether a file is, or was, the index that lists the folder.
    fn is_listed_by(&self, file: &Path) -> bool {
        match &self.listing.index {
            Some(index) => self.root.join(&index.path) == file,
            None => is_index(file),
        }
    }

    fn has_row_for(&self, path: &str) -> bool {
        let mut items = self.listing.items.iter();
        items.any(|item| item.path == path && item.listed.is_some())
    }
}

/// What has become of a deleted item's place.
#[derive(Clone, Copy, PartialEq)]
enum Vacancy {
    Free,
    /// Its ID was only in its row, and another row has it.
    RowIdTaken,
    /// Its name is taken, or the ID in its name.
    NameTaken,
}

pub fn restore(planner: &mut Planner, item: &Trashed) -> Result<()> {
    let old_path = planner.place_now(&item.path);
    let folder = Folder::around(planner.workspace, &old_path);
    let old_rows = folder
        .as_ref()
        .map_or(vec![], |folder| folder.old_rows(planner));
    let vacancy = vacancy(&old_path, item, folder.as_ref(), &old_rows);

    let has_row = reverse_edits(planner, vacancy, folder.as_ref())?;
    let mut path = old_path.clone();
    if vacancy == Vacancy::NameTaken {
        path = free_path(&old_path, item, folder.as_ref());
        planner.notes.push(format!(
            "The name or the ID of {} is taken, so it comes back as {}.",
            planner.workspace.short_name(&old_path),
            planner.workspace.short_name(&path)
        ));
    }
    planner.is_exact &= vacancy == Vacancy::Free;
    planner.plan.rename(item.kept.clone(), path.clone());

    if let Some(folder) = &folder
        && let Some(old_row) = old_rows.into_iter().find(|row| row.path == folder.item)
        && !has_row
    {
        list_again(planner, folder, old_row, &path, item)?;
    }
    if let Some(folder) = &folder
        && (path != old_path || planner.has_later_moves())
    {
        note_loose_links(planner, folder, item, &path);
    }
    // What git had staged names the old path.
    if path == item.path {
        for effect in planner.effects.iter().rev() {
            if matches!(effect, Effect::Staged(_)) {
                planner.reverse_placing(effect)?;
            }
        }
    }
    Ok(())
}

/// A failure here is only said, so that it never keeps an item in the trash.
fn note_loose_links(planner: &mut Planner, folder: &Folder, item: &Trashed, path: &Path) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let notes = loose_links::notes(planner.workspace, folder, &item.kept, &name)
        .unwrap_or_else(|error| vec![format!("Its links are not checked: {error}")]);
    planner.notes.extend(notes);
}

fn vacancy(path: &Path, item: &Trashed, folder: Option<&Folder>, old_rows: &[Item]) -> Vacancy {
    if is_occupied(path) {
        return Vacancy::NameTaken;
    }
    let Some(folder) = folder else {
        return Vacancy::Free;
    };
    let old_row = old_rows.iter().find(|row| row.path == folder.item);
    let id = folder.id_in_name().or(old_row.and_then(|row| row.id));

    // An item that shared the ID before the deletion has not taken it.
    let shared_it_before = |holder: &Item| match holder.listed {
        Some(_) => old_rows
            .iter()
            .any(|row| row.path == holder.path && row.id == id),
        None => is_older_than_deletion(&folder.root.join(&holder.path), item),
    };
    if folder.holders_of(id).all(shared_it_before) {
        Vacancy::Free
    } else if folder.id_in_name().is_some() {
        Vacancy::NameTaken
    } else {
        Vacancy::RowIdTaken
    }
}

/// Where the times are not known, the file counts as newer.
fn is_older_than_deletion(file: &Path, item: &Trashed) -> bool {
    let born = |path: &Path| path.symlink_metadata().and_then(|found| found.created());
    match (born(file), item.kept.parent().map(born)) {
        (Ok(file), Some(Ok(trash))) => file <= trash,
        _ => false,
    }
}

/// Takes back the edits that went with the deletion, as far as they fit.
/// Returns whether that gives the item its row.
fn reverse_edits(planner: &mut Planner, vacancy: Vacancy, folder: Option<&Folder>) -> Result<bool> {
    let mut has_row = false;
    for effect in planner.effects.iter().rev() {
        let path = match effect {
            Effect::Wrote(written) => planner.path_now(&written.path),
            Effect::Linked { path, .. } => planner.path_now(path),
            _ => continue,
        };
        let own_index = folder.filter(|folder| folder.is_listed_by(&path));
        let fits = match own_index {
            Some(folder) => vacancy == Vacancy::Free && !folder.has_row_for(&folder.item),
            None => vacancy != Vacancy::NameTaken,
        };
        let same_place = if paths::is_markdown(&path.with_slashes()) {
            SamePlace::KeepBoth
        } else {
            SamePlace::Conflict
        };

        if fits {
            match planner.reverse_content(effect, same_place) {
                Ok(()) => {
                    has_row |= own_index.is_some();
                    continue;
                }
                Err(Error::Stale(_)) => {}
                Err(error) => return Err(error),
            }
        }
        planner.is_exact = false;
        if own_index.is_none() {
            let name = planner.workspace.short_name(&path);
            planner.notes.push(format!("{name} is left as it is now."));
        }
    }
    Ok(has_row)
}

/// The item's name with the next ID, or else with `-restored` in it.
fn free_path(old_path: &Path, item: &Trashed, folder: Option<&Folder>) -> PathBuf {
    let mut name = old_path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    if let Some(folder) = folder
        && folder.id_in_name().is_some()
    {
        name = format!("{}{}", folder.listing.next_id(), unnumbered(&name));
    }

    let stem = if item.kept.is_dir() {
        &name
    } else {
        paths::stem(&name)
    };
    let extension = &name[stem.len()..];
    let mut path = old_path.with_file_name(&name);
    let mut attempt = 1;
    while is_occupied(&path) {
        let number = if attempt == 1 {
            String::new()
        } else {
            format!("-{attempt}")
        };
        path.set_file_name(format!("{stem}-restored{number}{extension}"));
        attempt += 1;
    }
    path
}

/// Adds a row with the old one's words, for the item at `path`.
fn list_again(
    planner: &mut Planner,
    folder: &Folder,
    old_row: Item,
    path: &Path,
    item: &Trashed,
) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let path = paths::join(&folder.listing.folder, &name);
    if folder.has_row_for(&path) {
        return Ok(());
    }
    let id = match folder.id_in_name() {
        Some(_) => numbering::id_in_name(&folder.snapshot, &path),
        None if path == folder.item && folder.holders_of(old_row.id).count() == 0 => old_row.id,
        None => None,
    };
    let row = NewRow {
        path,
        is_folder: item.kept.is_dir(),
        id,
        description: old_row.description,
        trigger: old_row.trigger,
        cells: vec![],
    };
    let mut pending = PendingEdits::new(&folder.snapshot);
    add_row(&mut pending, row)?;
    planner.plan.append(pending.into_plan("")?);
    Ok(())
}
