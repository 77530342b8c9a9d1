//! What a person can ask for, checked and turned into a mapping.

use super::mapping::Mapping;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::kebab;
use crate::classify;
use crate::edit::destination::check_destination;
use crate::index::Id;
use crate::snapshot::indexes;
use crate::snapshot::numbering;
use crate::snapshot::{Item, Listing, Snapshot, State};
use crate::store::check_name;

#[derive(Clone, Debug)]
pub enum Operation {
    /// To another folder, another name, or both. In a numbered folder the ID and the extension may be left out.
    Move {
        path: String,
        folder: Option<String>,
        name: Option<String>,
    },
    /// In front of a sibling.
    Before {
        path: String,
        sibling: String,
    },
    /// One place up or down.
    Shift {
        path: String,
        up: bool,
    },
    /// Closes the gaps in one folder, or with `None` in the whole task.
    Renumber {
        folder: Option<String>,
    },
    Remove {
        path: String,
    },
}

impl Operation {
    pub fn subject(&self) -> Option<&str> {
        match self {
            Self::Move { path, .. }
            | Self::Before { path, .. }
            | Self::Shift { path, .. }
            | Self::Remove { path } => Some(path),
            Self::Renumber { .. } => None,
        }
    }

    /// Gives the plan's title too. `top` is the place's root in the snapshot.
    pub(super) fn mapping(&self, snapshot: &Snapshot, top: &str) -> Result<(Mapping, String)> {
        let (full, mut mapping) = (|path: &str| paths::join(top, path), Mapping::default());
        let subject = self
            .subject()
            .map(|path| check_subject(snapshot, top, path, matches!(self, Self::Remove { .. })))
            .transpose()?
            .unwrap_or_default();
        let name = paths::name(&subject);
        let title = match self {
            Self::Move {
                folder,
                name: wanted,
                ..
            } => {
                let folder = folder
                    .as_deref()
                    .map_or(paths::parent(&subject).to_owned(), full);
                relocate(snapshot, &subject, &folder, wanted.as_deref(), &mut mapping)?;
                let verb = if folder == paths::parent(&subject) {
                    "Rename"
                } else {
                    "Move"
                };
                format!(
                    "{verb} {name} to {}",
                    paths::relative(
                        if verb == "Move" { top } else { &folder },
                        &mapping.path(&subject)
                    )
                )
            }
            Self::Before { sibling, .. } => {
                let sibling = check_subject(snapshot, top, sibling, false)?;
                let place = |items: &[&Item], from: usize| {
                    let to = items
                        .iter()
                        .position(|item| item.path == sibling)
                        .ok_or_else(|| {
                            refusal!(
                                "{} is not among the numbered items beside {name}",
                                paths::name(&sibling)
                            )
                        })?;
                    Ok(if to > from { to - 1 } else { to })
                };
                reorder(snapshot, &subject, place, &mut mapping)?;
                format!("Move {name} before {}", paths::name(&sibling))
            }
            Self::Shift { up, .. } => {
                let place = |items: &[&Item], from: usize| {
                    let to = if *up {
                        from.checked_sub(1)
                    } else {
                        Some(from + 1).filter(|to| *to < items.len())
                    };
                    to.ok_or_else(|| {
                        refusal!("{name} is {} already", if *up { "first" } else { "last" })
                    })
                };
                reorder(snapshot, &subject, place, &mut mapping)?;
                format!("Move {name} {}", if *up { "up" } else { "down" })
            }
            Self::Renumber { folder } => {
                let start = full(folder.as_deref().unwrap_or_default());
                check_numbered(snapshot, &start, folder.is_some())?;
                renumber(snapshot, top, &start, folder.is_none(), &mut mapping);
                format!(
                    "Renumber {}",
                    if start.is_empty() {
                        "the project's folder"
                    } else {
                        &start
                    }
                )
            }
            Self::Remove { .. } => {
                mapping.removed = Some(subject.clone());
                format!("Delete {name}")
            }
        };
        check_names_are_free(snapshot, &mapping)?;
        Ok((mapping, title))
    }
}

/// Gives the path in the snapshot. An item that is only a row can be removed, and nothing else.
fn check_subject(
    snapshot: &Snapshot,
    top: &str,
    path: &str,
    may_be_missing: bool,
) -> Result<String> {
    let full = paths::join(top, path);
    if full == top {
        refuse!("name an item, and not the whole task or project");
    }
    let is_a_row = || {
        Listing::of(snapshot, paths::parent(&full))
            .items
            .iter()
            .any(|item| item.path == full)
    };
    let is_there = snapshot.tree.presence(&full).exists() || (may_be_missing && is_a_row());
    if !is_there {
        refuse!("{path} does not exist");
    }
    if [".git", ".ctxlayer"]
        .iter()
        .any(|own| full.split('/').any(|part| part == *own))
        || (snapshot.layer.is_store() && indexes::is_an_index(snapshot, &full))
    {
        refuse!("{path} is not an item; it keeps the others in order");
    }
    match paths::ancestors(paths::parent(&full)).find(|folder| {
        snapshot
            .tree
            .node(folder)
            .is_some_and(|node| !snapshot.tree.was_entered(folder) && node.kind.is_folder())
    }) {
        Some(closed) => {
            refuse!(
                "{closed} is a repository, a link or ignored by git, and we do not change what is in it"
            )
        }
        None => Ok(full.clone()),
    }
}

/// The name less its ID and the separator after that.
fn without_id<'a>(snapshot: &Snapshot, path: &'a str) -> &'a str {
    let name = paths::name(path);
    let rest = numbering::id_in_name(snapshot, path).map_or(name, |id| &name[id.width..]);
    rest.strip_prefix(['-', '_', ' '])
        .filter(|_| rest != name)
        .unwrap_or(rest)
}

fn with_id(id: Id, rest: &str) -> String {
    if rest.is_empty() || rest.starts_with('.') {
        format!("{id}{rest}")
    } else {
        format!("{id}-{rest}")
    }
}

fn relocate(
    snapshot: &Snapshot,
    path: &str,
    folder: &str,
    wanted: Option<&str>,
    mapping: &mut Mapping,
) -> Result<()> {
    if paths::within(folder, path).is_some() {
        refuse!("{} cannot be moved into itself", paths::name(path));
    }
    if snapshot.layer.is_store()
        && !snapshot
            .tree
            .was_entered(folder.split('/').next().unwrap_or_default())
        || folder.is_empty() && snapshot.layer.is_store()
    {
        refuse!("an item can only move within its task, or to another task of the same domain");
    }
    check_destination(snapshot, folder)?;
    let (listing, stays) = (Listing::of(snapshot, folder), folder == paths::parent(path));
    let numbered = listing.has_ids_in_names(snapshot.layer);
    let own_id = super::current_id(snapshot, path).filter(|_| stays);
    let given_id = wanted
        .and_then(|name| Id::of_name(name, listing.items.len()))
        .filter(|_| numbered);
    let id = given_id.or(own_id).unwrap_or_else(|| listing.next_id());
    if let Some(other) = listing
        .items
        .iter()
        .find(|item| numbered && item.id == Some(id) && item.path != path && Some(id) != own_id)
    {
        refuse!(
            "{} has ID {id} already; to put an item there, move it before that one",
            other.name
        );
    }
    let is_file = !snapshot
        .tree
        .kind_of(path)
        .is_some_and(|kind| kind.is_folder());
    let name = match wanted
        .map(|name| check_name("file", name.trim_start_matches('.')).map(|()| name))
        .transpose()?
    {
        Some(name) if !numbered || classify::keeps_its_name(name) => name.to_owned(),
        Some(words) => {
            let given = paths::extension(words).filter(|_| {
                is_file
                    && (classify::has_known_extension(words)
                        || paths::extension(words) == paths::extension(path))
            });
            let stem = &words[..words.len() - given.map_or(0, |extension| extension.len() + 1)];
            let extension = given
                .or(paths::extension(path).filter(|_| is_file))
                .map(|extension| format!(".{extension}"));
            match (given_id, kebab(stem)) {
                (Some(_), _) if !stem.contains(' ') => {
                    stem.to_owned() + &extension.unwrap_or_default()
                }
                (Some(_), slug) => slug + &extension.unwrap_or_default(),
                (None, slug) if slug.is_empty() => refuse!("a name needs a letter or a digit"),
                (None, slug) => with_id(id, &(slug + &extension.unwrap_or_default())),
            }
        }
        None if numbered && !stays && !classify::keeps_its_name(paths::name(path)) => {
            with_id(id, without_id(snapshot, path))
        }
        None => paths::name(path).to_owned(),
    };
    if paths::join(folder, &name) != path {
        mapping
            .moves
            .insert(path.to_owned(), (folder.to_owned(), name));
        mapping.ids.insert(path.to_owned(), id);
    }
    Ok(())
}

/// Gives an item an ID: in its row, and in its name unless that is one to keep.
pub(super) fn assign(
    snapshot: &Snapshot,
    listing: &Listing,
    item: &Item,
    id: Id,
    mapping: &mut Mapping,
) {
    let in_name = numbering::id_in_name(snapshot, &item.path);
    let name = match in_name {
        _ if listing.conventions.is_some() || classify::keeps_its_name(&item.name) => {
            item.name.clone()
        }
        Some(old) => format!("{id}{}", &item.name[old.width..]),
        None => with_id(id, &item.name),
    };
    if name != item.name {
        mapping
            .moves
            .insert(item.path.clone(), (listing.folder.clone(), name));
    }
    if mapping.moves.contains_key(&item.path)
        || item.id != Some(id)
        || listing.row_id(item).is_some_and(|written| written != id)
    {
        mapping.ids.insert(item.path.clone(), id);
    }
}

/// The items between the old place and the new pass their IDs along, so no other item changes.
fn reorder(
    snapshot: &Snapshot,
    path: &str,
    place: impl Fn(&[&Item], usize) -> Result<usize>,
    mapping: &mut Mapping,
) -> Result<()> {
    let listing = Listing::of(snapshot, paths::parent(path));
    let by_id = listing.items.iter().any(|item| item.id.is_some())
        && listing
            .index
            .as_ref()
            .is_none_or(|file| file.index.as_ref().is_some_and(|index| index.is_numbered()));
    let section = |item: &Item| listing.entry(item).map(|(_, section, _)| section.start);
    let own_section = listing
        .items
        .iter()
        .find(|item| item.path == path)
        .and_then(section);
    let is_peer = |item: &&Item| {
        item.state != State::Missing
            && if by_id {
                item.id.is_some()
            } else {
                own_section.is_some() && section(item) == own_section
            }
    };
    let items: Vec<&Item> = listing.items.iter().filter(is_peer).collect();
    let from = items
        .iter()
        .position(|item| item.path == path)
        .ok_or_else(|| {
            refusal!(
                "{} has no ID or row to order it by; renumber or list it first",
                paths::name(path)
            )
        })?;
    let mut order = items.clone();
    let moved = order.remove(from);
    order.insert(place(&items, from)?, moved);
    for (was, now) in items
        .iter()
        .zip(order)
        .filter(|(was, now)| was.path != now.path)
    {
        match was.id.filter(|_| by_id) {
            Some(id) if numbering::id_in_name(snapshot, &now.path).is_none() => {
                _ = mapping.ids.insert(now.path.clone(), id)
            }
            Some(id) => assign(snapshot, &listing, now, id, mapping),
            None => mapping
                .swapped_rows
                .push((was.path.clone(), now.path.clone())),
        }
    }
    Ok(())
}

fn check_numbered(snapshot: &Snapshot, folder: &str, is_named: bool) -> Result<()> {
    let listing = Listing::of(snapshot, folder);
    match () {
        _ if !snapshot.tree.was_entered(folder) => {
            refuse!("{folder} is not a folder whose items can be renumbered")
        }
        _ if listing.conventions.is_some() && is_named => {
            refuse!("that folder has indexing conventions of its own, so its names are left alone")
        }
        _ if listing.conventions.is_none() && !listing.has_ids_in_names(snapshot.layer) => {
            refuse!("that folder has no numbered index")
        }
        _ => Ok(()),
    }
}

fn renumber(snapshot: &Snapshot, top: &str, folder: &str, descend: bool, mapping: &mut Mapping) {
    let listing = Listing::of(snapshot, folder);
    let is_visible = |item: &&Item| {
        snapshot
            .tree
            .node(&item.path)
            .is_some_and(|node| node.is_visible())
            && paths::parent(&item.path) == folder
    };
    if listing.has_ids_in_names(snapshot.layer) {
        // A row whose file is missing keeps its number, so that the file can still be found by it.
        let held: Vec<Id> = listing
            .items
            .iter()
            .filter(|item| item.state == State::Missing)
            .filter_map(|item| item.id)
            .collect();
        let first = listing
            .items
            .iter()
            .find_map(|item| numbering::id_in_name(snapshot, &item.path).or(item.id))
            .map_or(Id::FIRST, |id| Id {
                number: id.number.min(1),
                ..id
            });
        let start = Id {
            number: listing
                .items
                .iter()
                .find_map(|item| item.id)
                .map_or(1, |id| id.number.min(1)),
            ..first
        };
        let free = std::iter::successors(Some(start), |id| Some(id.next()))
            .filter(|id| !held.contains(id));
        let row = |item: &Item| listing.entry(item).map(|(_, _, entry)| entry.range.start);
        let items: Vec<&Item> = listing
            .items
            .iter()
            .filter(is_visible)
            .filter(|item| listing.index.is_some() || !classify::keeps_its_name(&item.name))
            .collect();
        for (together, id) in items
            .chunk_by(|a, b| row(a).is_some() && row(a) == row(b))
            .zip(free)
        {
            together
                .iter()
                .for_each(|item| assign(snapshot, &listing, item, id, mapping));
        }
        mapping.completed.push(folder.to_owned());
    }
    for item in listing
        .items
        .iter()
        .filter(is_visible)
        .filter(|item| descend && snapshot.tree.was_entered(&item.path))
    {
        // A folder that one row covers is a heap of someone's files, whose names are their own.
        if indexes::governing(snapshot, &item.path).is_some()
            || (folder == top && without_id(snapshot, &item.path) == "docs")
        {
            renumber(snapshot, top, &item.path, true, mapping);
        }
    }
}

/// Also by letter case, since many file systems ignore it.
pub(super) fn check_names_are_free(snapshot: &Snapshot, mapping: &Mapping) -> Result<()> {
    let mut taken = std::collections::HashSet::new();
    let folders: std::collections::BTreeSet<&String> =
        mapping.moves.values().map(|(folder, _)| folder).collect();
    for folder in folders {
        let children = snapshot.tree.children(folder);
        let staying = children
            .iter()
            .filter(|node| !mapping.moves.contains_key(&paths::join(folder, &node.name)));
        taken.extend(staying.map(|node| (folder, node.name.to_lowercase())));
    }
    match mapping
        .moves
        .values()
        .find(|(folder, name)| !taken.insert((folder, name.to_lowercase())))
    {
        Some((folder, name)) => refuse!("the name {} is taken", paths::join(folder, name)),
        None => Ok(()),
    }
}
