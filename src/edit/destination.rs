//! Where a new item goes: its folder and its name.

use jiff::civil::Date;

use super::Content;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::kebab;
use crate::index::Id;
use crate::snapshot::{Kind, Layer, Listing, Node, Snapshot, numbering};
use crate::store::{check_free, check_name};

const DOCS: &str = "docs";
const DATA: &str = "data";

/// The folder that already holds this kind of content, or else `docs` or `data`.
pub fn default_folder(snapshot: &Snapshot, content: &Content) -> String {
    match content {
        Content::Document { .. } => {
            numbering::folder_for(snapshot, paths::ROOT, DOCS).unwrap_or(DOCS.into())
        }
        Content::Folder => paths::ROOT.to_owned(),
        Content::Copy { .. } => folder_for_copies(snapshot).unwrap_or(DATA.into()),
        Content::Repo { .. } => folder_for_repos(snapshot).unwrap_or(DATA.into()),
    }
}

/// The `data` folder, or else the first top-level folder with a non-Markdown file, unless that is `docs`.
fn folder_for_copies(snapshot: &Snapshot) -> Option<String> {
    if let Some(data) = numbering::folder_for(snapshot, paths::ROOT, DATA) {
        return Some(data);
    }
    let with_data = first_folder_with(snapshot, |folder, node| {
        node.kind == Kind::File && !paths::is_markdown(&node.name) && !folder.contains('/')
    });
    if with_data == numbering::folder_for(snapshot, paths::ROOT, DOCS) {
        return None;
    }
    with_data
}

fn folder_for_repos(snapshot: &Snapshot) -> Option<String> {
    first_folder_with(snapshot, |_, node| node.kind == Kind::Repo)
        .or_else(|| numbering::folder_for(snapshot, paths::ROOT, DATA))
}

/// The first folder, by name, that is not hidden and has a visible item matching `is_wanted`.
fn first_folder_with(
    snapshot: &Snapshot,
    is_wanted: impl Fn(&str, &Node) -> bool,
) -> Option<String> {
    let nodes = snapshot.tree.nodes();
    nodes
        .filter(|(folder, node)| {
            node.is_visible() && !folder.starts_with('.') && is_wanted(folder, node)
        })
        .map(|(folder, _)| folder.to_owned())
        .min()
}

/// The file name for `title`, in the style of the folder's other names: `03-my-title.md`, for example.
pub fn proposed_name(listing: &Listing, layer: Layer, title: &str, extension: &str) -> String {
    let slug = kebab(title.strip_suffix(extension).unwrap_or(title));
    match name_prefix(listing, layer) {
        Some(prefix) => format!("{prefix}-{slug}{extension}"),
        None => format!("{slug}{extension}"),
    }
}

/// The ID or the date that the next name in a folder starts with.
fn name_prefix(listing: &Listing, layer: Layer) -> Option<String> {
    if listing.has_ids_in_names(layer) {
        return Some(listing.next_id().to_string());
    }
    if most_names(listing, starts_with_date) {
        return Some(jiff::ZonedDateTime::now().date().to_string());
    }
    if most_names(listing, |name| leading_id(name).is_some()) {
        let ids = listing
            .items
            .iter()
            .filter_map(|item| leading_id(&item.name));
        return Some(Id::after(ids).to_string());
    }
    None
}

/// Whether more than half of a folder's names pass a test.
fn most_names(listing: &Listing, passes: impl Fn(&str) -> bool) -> bool {
    let passing = listing.items.iter().filter(|item| passes(&item.name));
    passing.count() * 2 > listing.items.len()
}

/// The ID that a name starts with, judged by the name alone and not by the size of its folder.
fn leading_id(name: &str) -> Option<Id> {
    let items_in_folder = 0;
    Id::of_name(name, items_in_folder)
}

fn starts_with_date(name: &str) -> bool {
    name.get(.."YYYY-MM-DD".len())
        .is_some_and(|start| start.parse::<Date>().is_ok())
}

/// Fails if `folder` cannot hold a new item. The folder need not exist yet.
pub fn check_destination(snapshot: &Snapshot, folder: &str) -> Result<()> {
    if paths::leaves_root(folder) {
        refuse!("{folder} is outside {}", snapshot.tree.root.display());
    }
    for step in paths::ancestors(folder).filter(|step| !step.is_empty()) {
        match snapshot.tree.kind_of(step) {
            Some(Kind::Folder) => {}
            Some(Kind::Repo) => {
                refuse!("{step} is a repository of its own, and we do not change those")
            }
            Some(_) => refuse!("{step} is not a folder"),
            None => {
                check_name("folder", paths::name(step))?;
                check_free(&snapshot.absolute(paths::parent(step)), paths::name(step))?;
            }
        }
    }
    Ok(())
}
