//! Adding a document, a folder, a file or a repository: the next ID, a kebab-case name, and an index row.

use std::path::Path;

use super::destination::{check_destination, default_folder, proposed_name};
use super::rows::{NewRow, add_row};
use super::{Content, PendingEdits};
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Text, kebab, one_line};
use crate::change::Plan;
use crate::classify::secrets::holds_secret;
use crate::git::gitmodules;
use crate::git::submodule::Submodule;
use crate::guard::Guard;
use crate::index::{Id, numbered_table};
use crate::snapshot::{Listing, Snapshot, describe_text, numbering};
use crate::store::plans::index_head;
use crate::store::{check_free, check_name};

/// A request to add one item.
#[derive(Clone)]
pub struct Addition {
    pub content: Content,
    pub title: String,
    /// `None` means the default folder for this kind of content.
    pub folder: Option<String>,
    /// `None` means a name made from the title, in the style of the folder's other names.
    pub name: Option<String>,
    pub description: Option<String>,
}

impl Addition {
    fn given_description(&self) -> Option<&str> {
        self.description
            .as_deref()
            .filter(|words| !words.trim().is_empty())
    }
}

/// Plans a new item and its index row. Returns the plan and the item's path.
pub fn add(snapshot: &Snapshot, addition: &Addition) -> Result<(Plan, String)> {
    let content = &addition.content;
    let title = one_line(&addition.title);
    let folder = match &addition.folder {
        Some(folder) => folder.clone(),
        None => default_folder(snapshot, content),
    };
    check_destination(snapshot, &folder)?;

    let listing = Listing::of(snapshot, &folder);
    let name = free_name(snapshot, &listing, addition, &title)?;
    let path = paths::join(&folder, &name);
    if let Content::Copy { secrets, .. } = content {
        secrets.check_kept(&path)?;
    }
    let id = free_id(snapshot, &listing, &path)?;

    let mut pending = PendingEdits::new(snapshot);
    create_document(&mut pending, addition, &path, &title);
    let description = match addition.given_description() {
        Some(words) => words.to_owned(),
        None => default_description(content, &path, &title).unwrap_or_default(),
    };
    let row = NewRow {
        path: path.clone(),
        is_folder: content.is_folder(),
        id,
        description,
        ..NewRow::default()
    };
    add_row(&mut pending, row)?;

    let mut plan = pending.into_plan(format!("Add {path}"))?;
    match content {
        Content::Document { .. } | Content::Folder => {}
        Content::Copy { staged, .. } => plan.adopt(staged.clone(), snapshot.absolute(&path)),
        Content::Repo { clone, url } => {
            plan.adopt(clone.clone(), snapshot.absolute(&path));
            register_submodule(snapshot, &path, url, &mut plan)?;
        }
    }
    Ok((plan, path))
}

/// The requested name, or else the proposed name. Fails if the name is taken.
fn free_name(
    snapshot: &Snapshot,
    listing: &Listing,
    addition: &Addition,
    title: &str,
) -> Result<String> {
    let name = match &addition.name {
        Some(name) => name.clone(),
        None if kebab(title).is_empty() => {
            refuse!("a title needs a letter or a digit, to make a file name from")
        }
        None => {
            let extension = addition.content.extension(title);
            let name = proposed_name(listing, snapshot.layer, title, &extension);
            match &addition.content {
                Content::Copy { secrets, .. } => secrets.marked(name),
                _ => name,
            }
        }
    };
    check_name("file", &name)?;
    check_free(&snapshot.absolute(&listing.folder), &name)?;
    Ok(name)
}

/// The ID in the new item's name, if it has one. Fails if a sibling has the same ID.
fn free_id(snapshot: &Snapshot, listing: &Listing, path: &str) -> Result<Option<Id>> {
    let id = numbering::id_in_name(snapshot, path);
    if id.is_none() || listing.conventions.is_some() {
        return Ok(None);
    }
    if let Some(other) = listing.items.iter().find(|item| item.id == id) {
        refuse!(
            "{} already has that ID; the next free one is {}",
            other.path,
            listing.next_id()
        );
    }
    Ok(id)
}

/// Creates a new document, or a new folder's index. A copy or a clone needs neither.
fn create_document(pending: &mut PendingEdits, addition: &Addition, path: &str, title: &str) {
    match &addition.content {
        Content::Document { body } => {
            let text = body.clone().unwrap_or_else(|| index_head(title, ""));
            pending.create(path.to_owned(), text);
        }
        Content::Folder => {
            let about = addition.given_description().unwrap_or_default();
            let text = index_head(title, about) + &numbered_table(&[]);
            pending.create(paths::join(path, "INDEX.md"), text);
        }
        Content::Copy { .. } | Content::Repo { .. } => {}
    }
}

/// A description taken from the content. A document or a folder falls back to its title.
fn default_description(content: &Content, path: &str, title: &str) -> Option<String> {
    match content {
        Content::Document { body: Some(body) } => {
            describe_text(path, Text::new(body)).or(Some(title.to_owned()))
        }
        Content::Document { body: None } | Content::Folder => Some(title.to_owned()),
        Content::Copy { secrets, .. } if secrets.is_whole => None,
        Content::Copy { staged, .. } => describe_file(title, &staged.path()),
        Content::Repo { clone, .. } => describe_file("README.md", &clone.path().join("README.md")),
    }
}

/// A secret has no description, and nor has a file that cannot be read as text.
fn describe_file(name: &str, file: &Path) -> Option<String> {
    // A clone's README may be a link to any file of the user's.
    let text = match Guard::around(file.parent()?).text(file) {
        Ok(text) => text,
        Err(why) => {
            log::info!("{name} gives no description: {why}");
            return None;
        }
    };
    if holds_secret(text.content.as_bytes()) {
        return None;
    }
    describe_text(name, text)
}

fn register_submodule(snapshot: &Snapshot, path: &str, url: &str, plan: &mut Plan) -> Result<()> {
    let Some(repo) = snapshot.repo() else {
        refuse!(
            "{} is not in a git repository, so it cannot hold a submodule",
            snapshot.tree.root.display()
        );
    };

    // A submodule keeps its first name when it moves, so its old path may be taken as a name.
    let path = snapshot.repo_path(path);
    let known = repo.submodules();
    let mut name = path.clone();
    while known.iter().any(|other| other.name == name) {
        name.push_str("-again");
    }
    let module = Submodule { name, path };

    let file = repo.root.join(".gitmodules");
    let old = Guard::around(&repo.root).optional_text(&file)?;
    let old_content = old.as_ref().map_or("", |old| &old.content);
    let content = gitmodules::with_added(old_content, &module, url);
    plan.put(file, old.as_ref(), content)?;
    plan.stage(repo.staging_to_add_submodule(&module, url));
    Ok(())
}
