//! Renaming, moving, reordering, renumbering and removing items, with every row and reference following.
//!
//! An operation only says where things go, as a mapping. One piece of code then carries any mapping out.

mod conflict;
mod disk;
mod mapping;
mod numbers;
mod operations;
mod rows;

use std::collections::BTreeMap;

pub use conflict::{has_index_conflicts, resolve_conflicts};
pub use numbers::BareNumber;
pub use operations::Operation;
pub use rows::sorted_rows;

use self::mapping::Mapping;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{Edit, apply_edits};
use crate::change::Plan;
use crate::snapshot::numbering;
use crate::snapshot::references;
use crate::snapshot::{Backlink, Snapshot};
use crate::store::{Place, Workspace};

pub struct Reorganisation {
    pub plan: Plan,
    /// Where the item now is, from the place's root.
    pub new_path: Option<String>,
    /// Numbers in prose that may mean an item whose ID changes. Only the ticked ones are in the plan.
    pub numbers: Vec<BareNumber>,
    /// What will point at nothing once an item is removed.
    pub orphaned: Vec<Backlink>,
}

/// Paths in `operation` start at the place's root. Those in the result's lists start at the domain or the project.
pub fn reorganise(
    workspace: &Workspace,
    place: &Place,
    operation: &Operation,
    ticked: &dyn Fn(&BareNumber) -> bool,
) -> Result<Reorganisation> {
    let (snapshot, top) = workspace.surroundings(place)?;
    let (mapping, title) = operation.mapping(&snapshot, &top)?;
    let numbers = numbers::find(&snapshot, &top, &mapping);
    let rewritten = numbers
        .iter()
        .filter(|number| ticked(number))
        .map(|number| {
            (
                number.path.clone(),
                Edit::replace(number.span.clone(), &number.new),
            )
        });
    let mut plan = carry_out(
        &Start {
            disk: &snapshot,
            snapshot: &snapshot,
            pending: vec![],
        },
        &mapping,
        title,
        rewritten.collect(),
    )?;

    let subject = operation.subject().map(|path| paths::join(&top, path));
    let new_path = subject.as_ref().map(|path| mapping.path(path));
    if place.task.is_some()
        && new_path
            .as_ref()
            .is_none_or(|path| paths::within(path, &top).is_some())
    {
        plan.on_behalf_of = Some(snapshot.absolute(&top));
    }
    let orphaned = subject
        .filter(|path| mapping.is_removed(path))
        .map(|path| references::backlinks(&snapshot, &path))
        .unwrap_or_default();
    Ok(Reorganisation {
        plan,
        new_path: new_path.map(|path| paths::relative(&top, &path)),
        numbers,
        orphaned,
    })
}

/// The state that a mapping is applied to.
struct Start<'a> {
    disk: &'a Snapshot,
    /// The disk, but for the text of the `pending` files, which the plan must write too.
    snapshot: &'a Snapshot,
    pending: Vec<&'a String>,
}

fn carry_out(
    &Start {
        disk,
        snapshot,
        ref pending,
    }: &Start,
    mapping: &Mapping,
    title: String,
    extra: Vec<(String, Edit)>,
) -> Result<Plan> {
    let concerned: Vec<&str> = mapping.subjects().collect();
    let mut edits: BTreeMap<String, Vec<Edit>> = pending
        .iter()
        .map(|path| (path.to_string(), vec![]))
        .collect();
    let mut carried = vec![];
    let documents = if concerned.is_empty() {
        vec![]
    } else {
        references::documents_about(snapshot, &concerned)
    };
    for file in documents
        .iter()
        .filter(|file| !mapping.is_removed(&file.path))
    {
        let (own, leaving) = rows::follow(snapshot, file, mapping);
        let new_folder = paths::parent(&mapping.path(&file.path)).to_owned();
        let spoken_for: BTreeMap<usize, usize> = own
            .iter()
            .map(|edit| (edit.range.start, edit.range.end))
            .collect();
        let is_free = |start: usize| {
            spoken_for
                .range(..=start)
                .next_back()
                .is_none_or(|(_, end)| *end <= start)
        };
        let references = references::in_file(snapshot, file)
            .into_iter()
            .filter(|reference| {
                !mapping.is_removed(&reference.target) && is_free(reference.span.start)
            });
        let following: Vec<Edit> = references
            .flat_map(|reference| {
                reference.follow(&file.doc, &new_folder, &|path| mapping.path(path))
            })
            .collect();
        edits.insert(file.path.clone(), [own, following].concat());
        carried.extend(leaving);
    }
    extra
        .into_iter()
        .for_each(|(path, edit)| edits.entry(path).or_default().push(edit));

    let mut texts = BTreeMap::new();
    for (path, edits) in &edits {
        let file = snapshot.require_file(path)?;
        texts.insert(
            mapping.path(path),
            file.doc
                .text
                .with_content(apply_edits(file.doc.source(), edits)),
        );
    }
    rows::arrive(snapshot, mapping, carried, &mut texts)?;

    let mut plan = Plan::new(title);
    for (path, text) in texts {
        // Everything is written where it is now, and moved afterwards.
        let old_path = mapping.origin(&path);
        let old = disk
            .tree
            .node(&old_path)
            .and_then(|_| disk.file(&old_path).ok());
        plan.put(
            disk.absolute(&old_path),
            old.as_ref().map(|file| &file.doc.text),
            text.content,
        )?;
    }
    disk::carry_out(disk, mapping, &mut plan)?;
    Ok(plan)
}

/// The ID that an item has now: in its name, or else in its row.
fn current_id(snapshot: &Snapshot, path: &str) -> Option<crate::index::Id> {
    numbering::ids_in(snapshot, paths::parent(path))
        .get(paths::name(path))
        .copied()
}
