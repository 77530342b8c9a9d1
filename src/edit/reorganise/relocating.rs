//! Moving or renaming one item: the name and the ID that it gets in its new place.

use super::mapping::Mapping;
use super::{current_id, is_folder};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::kebab;
use crate::classify::{file_names, file_types};
use crate::edit::destination::check_destination;
use crate::index::Id;
use crate::snapshot::{Listing, Snapshot, indexes, numbering};
use crate::store::check_name;

/// Adds the move of `path` into `folder` to the mapping. `typed_name` is the new name as the user typed it.
pub fn relocate(
    snapshot: &Snapshot,
    path: &str,
    folder: &str,
    typed_name: Option<&str>,
    mapping: &mut Mapping,
) -> Result<()> {
    check_folder(snapshot, path, folder)?;
    let listing = Listing::of(snapshot, folder);
    let is_numbered = listing.has_ids_in_names(snapshot.layer);
    let stays_in_folder = folder == paths::parent(path);

    let own_id = if stays_in_folder {
        current_id(snapshot, path)
    } else {
        None
    };
    let typed_id = match typed_name {
        Some(name) if is_numbered => Id::of_name(name, listing.items.len()),
        _ => None,
    };
    let next_id = match mapping.ids_entering(folder).max() {
        Some(last) => Id::after([last]),
        None => listing.next_id(),
    };
    let id = typed_id.or(own_id).unwrap_or(next_id);
    if is_numbered && Some(id) != own_id {
        check_id_is_free(&listing, path, id)?;
    }

    if let Some(name) = typed_name {
        check_name("file", name.trim_start_matches('.'))?;
    }
    let plain_name = typed_name.unwrap_or(paths::name(path));
    let stays_an_index =
        indexes::is_an_index(snapshot, path) && indexes::is_an_index(snapshot, plain_name);
    let takes_no_id =
        !is_numbered || stays_an_index || file_names::is_exempt_from_numbering(plain_name);
    let name = match typed_name {
        _ if takes_no_id => plain_name.to_owned(),
        Some(typed) if typed_id.is_some() => TypedName::read(snapshot, path, typed).with_own_id(),
        Some(typed) => TypedName::read(snapshot, path, typed).after_id(id)?,
        None if stays_in_folder => plain_name.to_owned(),
        None => with_id(id, without_id(snapshot, path)),
    };
    if paths::join(folder, &name) != path {
        mapping.add_move(path, folder, name);
        mapping.ids.insert(path.to_owned(), id);
    }
    Ok(())
}

fn check_folder(snapshot: &Snapshot, path: &str, folder: &str) -> Result<()> {
    if paths::within(folder, path).is_some() {
        refuse!("{} cannot be moved into itself", paths::name(path));
    }
    // In the store the snapshot is of a domain, whose top folders are its tasks.
    let task = folder.split('/').next().unwrap_or_default();
    let is_in_a_task = !folder.is_empty() && snapshot.tree.was_entered(task);
    if snapshot.layer.is_store() && !is_in_a_task {
        refuse!("an item can only move within its task, or to another task of the same domain");
    }
    // The item would land in the link's target, where its own links start from another folder.
    for step in paths::ancestors(folder) {
        if snapshot.tree.node(step).is_some_and(|node| node.link) {
            refuse!("{step} is a link; name the folder that it leads to");
        }
    }
    check_destination(snapshot, folder)
}

fn check_id_is_free(listing: &Listing, path: &str, id: Id) -> Result<()> {
    for other in &listing.items {
        if other.id == Some(id) && other.path != path {
            refuse!(
                "{} has ID {id} already; to put an item there, move it before that one",
                other.name
            );
        }
    }
    Ok(())
}

/// A new name for an item of a numbered folder, as a person typed it.
struct TypedName<'a> {
    stem: &'a str,
    /// The extension with its dot. If none was typed, this is the item's old extension.
    extension: String,
}

impl<'a> TypedName<'a> {
    fn read(snapshot: &Snapshot, path: &str, typed: &'a str) -> Self {
        let mut name = Self {
            stem: typed,
            extension: String::new(),
        };
        if is_folder(snapshot, path) {
            return name;
        }

        // Accept only a known extension or the old one, so that the ".2" of "version 1.2" stays in the name.
        let old_extension = paths::extension(path);
        if let Some(extension) = paths::extension(typed)
            && (file_types::has_known_extension(typed) || Some(extension) == old_extension)
        {
            name.extension = format!(".{extension}");
            name.stem = &typed[..typed.len() - name.extension.len()];
        } else if let Some(extension) = old_extension {
            name.extension = format!(".{extension}");
        }
        name
    }

    /// The file name, where the person typed its ID too. It stays as typed unless it has spaces.
    fn with_own_id(&self) -> String {
        if self.stem.contains(' ') {
            kebab(self.stem) + &self.extension
        } else {
            self.stem.to_owned() + &self.extension
        }
    }

    /// The file name in kebab case, after an ID.
    fn after_id(&self, id: Id) -> Result<String> {
        let slug = kebab(self.stem);
        if slug.is_empty() {
            refuse!("a name needs a letter or a digit");
        }
        Ok(with_id(id, &(slug + &self.extension)))
    }
}

/// The name without its ID: `03-notes.md` gives `notes.md`.
pub fn without_id<'a>(snapshot: &Snapshot, path: &'a str) -> &'a str {
    let name = paths::name(path);
    let Some(id) = numbering::id_in_name(snapshot, path) else {
        return name;
    };
    let rest = &name[id.width..];
    rest.strip_prefix(['-', '_', ' ']).unwrap_or(rest)
}

/// Puts an ID in front of a name: `notes.md` gives `03-notes.md`, and `.md` gives `03.md`.
pub fn with_id(id: Id, rest: &str) -> String {
    if rest.is_empty() || rest.starts_with('.') {
        format!("{id}{rest}")
    } else {
        format!("{id}-{rest}")
    }
}
