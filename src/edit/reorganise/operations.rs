//! The operations that a user can request, and how each is checked and turned into a mapping.

use super::mapping::Mapping;
use super::ordering::{Position, renumber_folder, renumber_task, reorder};
use super::relocating::relocate;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::count;
use crate::snapshot::{Listing, Snapshot, indexes};

/// These belong to git and to the store, and hold no items.
const RESERVED_FOLDERS: [&str; 2] = [".git", ".ctxlayer"];

#[derive(Clone, Debug)]
pub enum Operation {
    /// Moves or renames an item, or both. In a numbered folder, `name` may omit the ID and the extension.
    Move {
        path: String,
        folder: Option<String>,
        name: Option<String>,
    },
    /// Moves an item in front of a sibling.
    Before {
        path: String,
        sibling: String,
    },
    /// Moves an item up by one position.
    ShiftUp {
        path: String,
    },
    /// Moves an item down by one position.
    ShiftDown {
        path: String,
    },
    /// Closes the gaps in one folder, or with `None` in the whole task.
    Renumber {
        folder: Option<String>,
    },
    Remove {
        path: String,
    },
    /// Moves several items to a folder, where they keep their order.
    MoveAll {
        paths: Vec<String>,
        folder: String,
    },
    RemoveAll {
        paths: Vec<String>,
    },
}

impl Operation {
    /// The path of the item that it acts on, or of the first of those that move.
    pub(super) fn item(&self) -> Option<&str> {
        match self {
            Self::Move { path, .. }
            | Self::Before { path, .. }
            | Self::ShiftUp { path }
            | Self::ShiftDown { path }
            | Self::Remove { path } => Some(path),
            Self::MoveAll { paths, .. } => paths.first().map(String::as_str),
            Self::Renumber { .. } | Self::RemoveAll { .. } => None,
        }
    }

    /// Returns the mapping and the plan's title. `top` is the place's root in the snapshot.
    pub(super) fn mapping(&self, snapshot: &Snapshot, top: &str) -> Result<(Mapping, String)> {
        let mut mapper = Mapper {
            snapshot,
            top,
            mapping: Mapping::default(),
        };
        let title = match self {
            Self::Move { path, folder, name } => {
                mapper.move_to(path, folder.as_deref(), name.as_deref())
            }
            Self::Before { path, sibling } => mapper.move_before(path, sibling),
            Self::ShiftUp { path } => mapper.shift(path, Position::Up, "up"),
            Self::ShiftDown { path } => mapper.shift(path, Position::Down, "down"),
            Self::Renumber { folder } => mapper.renumber(folder.as_deref()),
            Self::Remove { path } => mapper.remove(path),
            Self::MoveAll { paths, folder } => mapper.move_all(paths, folder),
            Self::RemoveAll { paths } => mapper.remove_all(paths),
        }?;
        mapper.mapping.check_names_are_free(snapshot)?;
        Ok((mapper.mapping, title))
    }
}

/// Builds a mapping. Each operation's method takes paths relative to `top`, and returns the plan's title.
struct Mapper<'a> {
    snapshot: &'a Snapshot,
    top: &'a str,
    mapping: Mapping,
}

impl Mapper<'_> {
    fn move_to(&mut self, path: &str, folder: Option<&str>, name: Option<&str>) -> Result<String> {
        let item = self.existing_item(path)?;
        let folder = match folder {
            Some(folder) => paths::join(self.top, folder),
            None => paths::parent(&item).to_owned(),
        };
        relocate(self.snapshot, &item, &folder, name, &mut self.mapping)?;

        let old_name = paths::name(&item);
        let new_path = self.mapping.new_path(&item);
        Ok(if folder == paths::parent(&item) {
            format!(
                "Rename {old_name} to {}",
                paths::relative(&folder, &new_path)
            )
        } else {
            format!(
                "Move {old_name} to {}",
                paths::relative(self.top, &new_path)
            )
        })
    }

    fn move_all(&mut self, items: &[String], folder: &str) -> Result<String> {
        let mut items = outermost(items);
        items.retain(|path| paths::parent(path) != folder);
        for path in &items {
            self.move_to(path, Some(folder), None)?;
        }
        let folder = if folder.is_empty() {
            "the top folder"
        } else {
            folder
        };
        Ok(format!("Move {} to {folder}", count(items.len(), "item")))
    }

    fn remove_all(&mut self, items: &[String]) -> Result<String> {
        let items = outermost(items);
        for path in &items {
            self.remove(path)?;
        }
        Ok(format!("Delete {}", count(items.len(), "item")))
    }

    fn move_before(&mut self, path: &str, sibling: &str) -> Result<String> {
        let item = self.existing_item(path)?;
        let sibling = self.existing_item(sibling)?;
        reorder(
            self.snapshot,
            &item,
            Position::Before(&sibling),
            &mut self.mapping,
        )?;
        Ok(format!(
            "Move {} before {}",
            paths::name(&item),
            paths::name(&sibling)
        ))
    }

    fn shift(&mut self, path: &str, position: Position, direction: &str) -> Result<String> {
        let item = self.existing_item(path)?;
        reorder(self.snapshot, &item, position, &mut self.mapping)?;
        Ok(format!("Move {} {direction}", paths::name(&item)))
    }

    fn renumber(&mut self, folder: Option<&str>) -> Result<String> {
        let start = paths::join(self.top, folder.unwrap_or_default());
        let listing = Listing::of(self.snapshot, &start);
        if !self.snapshot.tree.was_entered(&start) {
            refuse!("{start} is not a folder whose items can be renumbered");
        }
        if listing.conventions.is_some() && folder.is_some() {
            refuse!("that folder has indexing conventions of its own, so its names are left alone");
        }
        if listing.conventions.is_none() && !listing.has_ids_in_names(self.snapshot.layer) {
            refuse!("that folder has no numbered index");
        }

        match folder {
            Some(_) => renumber_folder(self.snapshot, &listing, &mut self.mapping),
            None => renumber_task(self.snapshot, self.top, &listing, &mut self.mapping),
        }
        if start.is_empty() {
            return Ok("Renumber the project's folder".to_owned());
        }
        Ok(format!("Renumber {start}"))
    }

    /// Unlike the other operations, this also accepts an item that has a row but no file.
    fn remove(&mut self, path: &str) -> Result<String> {
        let item = self.full_path(path)?;
        if !self.snapshot.tree.exists(&item) && !self.is_listed(&item) {
            refuse!("{path} does not exist");
        }
        self.check_can_change(path, &item)?;
        let title = format!("Delete {}", paths::name(&item));
        self.mapping.removed.push(item);
        Ok(title)
    }

    /// The item's path in the snapshot. Fails if the item does not exist or must not be changed.
    fn existing_item(&self, path: &str) -> Result<String> {
        let item = self.full_path(path)?;
        if !self.snapshot.tree.exists(&item) {
            refuse!("{path} does not exist");
        }
        self.check_can_change(path, &item)?;
        Ok(item)
    }

    fn full_path(&self, path: &str) -> Result<String> {
        let full = paths::join(self.top, path);
        if full == self.top {
            refuse!("name an item, and not the whole task or project");
        }
        Ok(full)
    }

    fn is_listed(&self, full: &str) -> bool {
        let listing = Listing::of(self.snapshot, paths::parent(full));
        listing.items.iter().any(|item| item.path == full)
    }

    /// `path` is the path as typed, for messages. `full` is the same path in the snapshot.
    fn check_can_change(&self, path: &str, full: &str) -> Result<()> {
        let snapshot = self.snapshot;
        let is_reserved = full.split('/').any(|part| RESERVED_FOLDERS.contains(&part));
        if is_reserved || (snapshot.layer.is_store() && indexes::is_an_index(snapshot, full)) {
            refuse!("{path} is not an item; it keeps the others in order");
        }
        for folder in paths::ancestors(paths::parent(full)) {
            let is_folder = snapshot
                .tree
                .node(folder)
                .is_some_and(|node| node.kind.is_folder());
            if is_folder && !snapshot.tree.was_entered(folder) {
                refuse!(
                    "{folder} is a repository, a link or ignored by git, and we do not change what is in it"
                );
            }
        }
        Ok(())
    }
}

/// Leaves out the items that go with a folder among them.
fn outermost(items: &[String]) -> Vec<&str> {
    let is_inside_another = |path: &str| {
        let mut above = paths::ancestors(path).skip(1);
        above.any(|folder| items.iter().any(|other| other == folder))
    };
    items
        .iter()
        .map(String::as_str)
        .filter(|path| !is_inside_another(path))
        .collect()
}
