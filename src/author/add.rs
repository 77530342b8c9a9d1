//! Adding a document or a folder: the next ID, a kebab-case name, and an index row.

use super::Draft;
use super::rows::{NewRow, enlist};
use crate::change::Plan;
use crate::error::{Result, refuse};
use crate::index::{Id, numbered_table};
use crate::markdown::{Document, escape};
use crate::project::{Kind, Layer, Listing, Snapshot, describe_markdown};
use crate::store::plans::index_head;
use crate::store::{check_free, check_name};
use crate::text::{Text, kebab, one_line, paths};

#[derive(Clone)]
pub enum Content {
    /// Without a body it holds just its title.
    Document {
        body: Option<String>,
    },
    Folder,
}

#[derive(Clone)]
pub struct Addition {
    pub content: Content,
    pub title: String,
    /// `None` is wherever such things go.
    pub folder: Option<String>,
    /// `None` is the name that the folder's pattern gives.
    pub name: Option<String>,
    pub description: Option<String>,
}

pub fn default_folder(snapshot: &Snapshot, content: &Content) -> String {
    match content {
        Content::Document { .. } => snapshot.folder_for("docs").unwrap_or("docs".into()),
        Content::Folder => String::new(),
    }
}

/// The name that `title` gets in a folder, following its neighbours where the folder has rules of its own.
pub fn proposed_name(listing: &Listing, layer: Layer, title: &str, extension: &str) -> String {
    let slug = kebab(title.strip_suffix(extension).unwrap_or(title));
    let most = |has: &dyn Fn(&str) -> bool| {
        listing.items.iter().filter(|item| has(&item.name)).count() * 2 > listing.items.len()
    };
    let is_dated = |name: &str| name.get(..10).is_some_and(|date| date.parse::<jiff::civil::Date>().is_ok());
    let index = listing.index.as_ref().and_then(|file| file.index.as_ref());
    let numbered =
        listing.conventions.is_none() && index.map_or(layer == Layer::Task, |index| index.is_numbered());
    match () {
        _ if !numbered && most(&is_dated) => {
            format!("{}-{slug}{extension}", jiff::ZonedDateTime::now().date())
        }
        _ if numbered => format!("{}-{slug}{extension}", listing.next_id()),
        _ if most(&|name| Id::of_name(name, 0).is_some()) => {
            format!(
                "{}-{slug}{extension}",
                Id::after(listing.items.iter().filter_map(|item| Id::of_name(&item.name, 0)))
            )
        }
        _ => format!("{slug}{extension}"),
    }
}

/// Gives the plan and the new item's path.
pub fn add(snapshot: &Snapshot, addition: &Addition) -> Result<(Plan, String)> {
    let title = one_line(&addition.title);
    let folder = addition.folder.clone().unwrap_or_else(|| default_folder(snapshot, &addition.content));
    check_destination(snapshot, &folder)?;
    let listing = snapshot.listing(&folder);
    let extension = if matches!(addition.content, Content::Document { .. }) { ".md" } else { "" };
    let name = match &addition.name {
        Some(name) => name.clone(),
        None if kebab(&title).is_empty() => {
            refuse!("a title needs a letter or a digit, to make a file name from")
        }
        None => proposed_name(&listing, snapshot.layer, &title, extension),
    };
    check_name("file", &name)?;
    check_free(&snapshot.absolute(&folder), &name)?;
    let path = paths::join(&folder, &name);
    let id = snapshot.id_in_name(&path).filter(|_| listing.conventions.is_none());
    if let Some(other) = listing.items.iter().find(|item| id.is_some() && item.id == id) {
        refuse!("{} already has that ID; the next free one is {}", other.path, listing.next_id());
    }

    let mut draft = Draft::new(snapshot);
    let mut description = addition.description.clone().filter(|words| !words.trim().is_empty());
    match &addition.content {
        Content::Document { body: Some(body) } => {
            description = description.or_else(|| describe_markdown(&Document::parse(Text::new(body))));
            draft.create(path.clone(), body.clone());
        }
        Content::Document { body: None } => draft.create(path.clone(), index_head(&title, "")),
        Content::Folder => {
            let head = index_head(&title, description.as_deref().unwrap_or_default());
            draft.create(paths::join(&path, "INDEX.md"), head + &numbered_table(&[]));
        }
    }
    let is_folder = matches!(addition.content, Content::Folder);
    enlist(
        &mut draft,
        NewRow { path: path.clone(), is_folder, id, description: description.unwrap_or(title) },
    )?;
    Ok((draft.into_plan(format!("Add {path}"))?, path))
}

/// Refuses a place that cannot take a new item. A folder that is not there yet can.
pub fn check_destination(snapshot: &Snapshot, folder: &str) -> Result<()> {
    if paths::leaves_root(folder) {
        refuse!("{folder} is outside {}", snapshot.tree.root.display());
    }
    for step in paths::ancestors(folder).filter(|step| !step.is_empty()) {
        match snapshot.kind_of(step) {
            Some(Kind::Folder) => {}
            Some(Kind::Repo) => refuse!("{step} is a repository of its own, and we do not change those"),
            Some(_) => refuse!("{step} is not a folder"),
            None => check_name("folder", paths::name(step))
                .and(check_free(&snapshot.absolute(paths::parent(step)), paths::name(step)))?,
        }
    }
    Ok(())
}
