//! Renaming, moving, reordering, renumbering and removing items, with every row and reference following.
//!
//! An operation only says where things go, as a mapping. `planning` then turns any mapping into a plan.

mod conflict;
mod disk;
mod mapping;
mod merging;
mod numbers;
mod operations;
mod ordering;
mod planning;
mod relisting;
mod relocating;
mod rows;
mod sorting;
mod tasks;
mod twins;

pub use conflict::{has_index_conflicts, resolve_conflicts};
pub use numbers::BareNumber;
pub use operations::Operation;
pub use sorting::sorted_rows;
pub use tasks::{follow_task, rename_domain, rename_task};

use self::planning::{EditsByFile, plan_mapping};
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::Edit;
use crate::change::Plan;
use crate::index::{Entry, Id};
use crate::snapshot::{Backlink, File, Snapshot, backlinks, numbering};
use crate::store::{Place, Surroundings, Workspace};

/// The plan for an operation, and the warnings to show before it is applied.
pub struct Reorganisation {
    pub plan: Plan,
    /// The item's new path, relative to the place's root.
    pub new_path: Option<String>,
    /// Numbers in prose that may mean an item whose ID changes. Only the ticked ones are in the plan.
    pub numbers: Vec<BareNumber>,
    /// The references that will break when the item is removed.
    pub orphaned: Vec<Backlink>,
}

/// Plans an operation. `is_ticked` chooses which numbers in prose are updated too.
/// Paths in `operation` are relative to the place's root; paths in the result's lists, to the domain or the project.
pub fn reorganise(
    workspace: &Workspace,
    place: &Place,
    operation: &Operation,
    is_ticked: &dyn Fn(&BareNumber) -> bool,
) -> Result<Reorganisation> {
    let Surroundings { snapshot, top } = workspace.surroundings(place)?;
    let (mapping, title) = operation.mapping(&snapshot, &top)?;
    let numbers = numbers::find(&snapshot, &top, &mapping);
    let mut number_edits = EditsByFile::new();
    for number in numbers.iter().filter(|number| is_ticked(number)) {
        let edit = Edit::replace(number.span.clone(), &number.new);
        number_edits
            .entry(number.path.clone())
            .or_default()
            .push(edit);
    }
    let mut plan = plan_mapping(&snapshot, &snapshot, &mapping, title, number_edits)?;

    let old_path = operation.item().map(|path| paths::join(&top, path));
    let new_path = old_path.as_ref().map(|path| mapping.new_path(path));
    let leaves_place = new_path
        .as_ref()
        .is_some_and(|path| paths::within(path, &top).is_none());
    if place.task.is_some() && !leaves_place {
        plan.on_behalf_of = Some(snapshot.absolute(&top));
    }
    let removed = mapping.removed.iter();
    let mut orphaned: Vec<_> = removed
        .flat_map(|path| backlinks(&snapshot, path))
        .collect();
    orphaned.retain(|link| !mapping.is_removed(&link.path));
    Ok(Reorganisation {
        plan,
        new_path: new_path.map(|path| paths::relative(&top, &path)),
        numbers,
        orphaned,
    })
}

/// The ID that an item has before the change: in its name, or else in its row.
fn current_id(snapshot: &Snapshot, path: &str) -> Option<Id> {
    let ids = numbering::ids_in(snapshot, paths::parent(path));
    ids.get(paths::name(path)).copied()
}

fn is_folder(snapshot: &Snapshot, path: &str) -> bool {
    snapshot
        .tree
        .kind_of(path)
        .is_some_and(|kind| kind.is_folder())
}

/// The entries of every section. Empty if the file is not an index.
fn entries(file: &File) -> impl Iterator<Item = &Entry> {
    let sections = file.index.iter().flat_map(|index| &index.sections);
    sections.flat_map(|section| &section.entries)
}
