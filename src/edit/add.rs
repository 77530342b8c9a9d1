//! Adding a document, a folder, a file or a repository: the next ID, a kebab-case name, and an index row.

use std::path::Path;

use super::PendingEdits;
use super::rows::{NewRow, add_row};
use crate::base::error::{At, Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::{Text, kebab, one_line};
use crate::change::{Plan, Staged};
use crate::git::submodule::{self, Submodule};
use crate::git::{self, Repo, Terminal};
use crate::index::{Id, numbered_table};
use crate::snapshot::numbering;
use crate::snapshot::{Kind, Layer, Listing, Node, Snapshot, describe_text};
use crate::store::plans::index_head;
use crate::store::{check_free, check_name};

#[derive(Clone)]
pub enum Content {
    /// Without a body it holds just its title.
    Document {
        body: Option<String>,
    },
    Folder,
    /// A copy of a file or folder from elsewhere.
    Copy(Staged),
    /// A clone, to become a submodule.
    Repo {
        clone: Staged,
        url: String,
    },
}

impl Content {
    /// Gives the title too.
    pub fn copy_of(source: &Path) -> Result<(Self, String)> {
        let name = source
            .canonicalize()
            .at("find", source)?
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Ok((Self::Copy(Staged::copy_of(source)?), name))
    }

    /// Clones now, before any lock is taken, because it may be slow. Gives the title too.
    pub fn clone_of(url: &str, cwd: &Path) -> Result<(Self, String)> {
        let name = git::name_from_url(url)?.to_owned();
        // In .gitmodules a relative URL would start at the domain's remote, and not here.
        let url = cwd
            .join(url)
            .canonicalize()
            .map_or(url.to_owned(), |local| local.to_string_lossy().into_owned());
        let clone = Staged::new()?;
        git::clone(&url, cwd, &clone.path(), Terminal::Shared)?;
        if Repo::at(&clone.path())
            .and_then(|repo| repo.head_id())
            .is_none()
        {
            refuse!("{url} has no commit yet, and a submodule needs one");
        }
        Ok((Self::Repo { clone, url }, name))
    }

    /// With its dot.
    pub fn extension(&self, title: &str) -> String {
        match self {
            Self::Document { .. } => ".md".into(),
            Self::Copy(staged) if staged.path().is_file() => {
                let double = title.rfind(".tar.").map(|at| title[at..].to_owned());
                double
                    .or(paths::extension(title).map(|extension| format!(".{extension}")))
                    .unwrap_or_default()
            }
            _ => String::new(),
        }
    }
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
        Content::Document { .. } => {
            numbering::folder_for(snapshot, "", "docs").unwrap_or("docs".into())
        }
        Content::Folder => String::new(),
        Content::Copy(_) | Content::Repo { .. } => {
            let is_repo = matches!(content, Content::Repo { .. });
            let alike = |node: &Node| {
                if is_repo {
                    node.kind == Kind::Repo
                } else {
                    node.kind == Kind::File && !paths::is_markdown(&node.name)
                }
            };
            let homes = snapshot.tree.nodes().filter(|(folder, node)| {
                node.is_visible()
                    && alike(node)
                    && (is_repo || !folder.contains('/'))
                    && !folder.starts_with('.')
            });
            let (usual, data) = (
                homes.map(|(folder, _)| folder.to_owned()).min(),
                numbering::folder_for(snapshot, "", "data"),
            );
            if is_repo {
                usual.or(data)
            } else {
                data.or(usual.filter(|folder| {
                    Some(folder) != numbering::folder_for(snapshot, "", "docs").as_ref()
                }))
            }
            .unwrap_or("data".into())
        }
    }
}

/// The name that `title` gets in a folder, following its neighbours where the folder has rules of its own.
pub fn proposed_name(listing: &Listing, layer: Layer, title: &str, extension: &str) -> String {
    let slug = kebab(title.strip_suffix(extension).unwrap_or(title));
    let most = |has: &dyn Fn(&str) -> bool| {
        listing.items.iter().filter(|item| has(&item.name)).count() * 2 > listing.items.len()
    };
    let is_dated = |name: &str| {
        name.get(..10)
            .is_some_and(|date| date.parse::<jiff::civil::Date>().is_ok())
    };
    let numbered = listing.has_ids_in_names(layer);
    match () {
        _ if !numbered && most(&is_dated) => {
            format!("{}-{slug}{extension}", jiff::ZonedDateTime::now().date())
        }
        _ if numbered => format!("{}-{slug}{extension}", listing.next_id()),
        _ if most(&|name| Id::of_name(name, 0).is_some()) => {
            format!(
                "{}-{slug}{extension}",
                Id::after(
                    listing
                        .items
                        .iter()
                        .filter_map(|item| Id::of_name(&item.name, 0))
                )
            )
        }
        _ => format!("{slug}{extension}"),
    }
}

/// Gives the plan and the new item's path.
pub fn add(snapshot: &Snapshot, addition: &Addition) -> Result<(Plan, String)> {
    let title = one_line(&addition.title);
    let folder = addition
        .folder
        .clone()
        .unwrap_or_else(|| default_folder(snapshot, &addition.content));
    check_destination(snapshot, &folder)?;
    let listing = Listing::of(snapshot, &folder);
    let extension = &addition.content.extension(&title);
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
    let id = numbering::id_in_name(snapshot, &path).filter(|_| listing.conventions.is_none());
    if let Some(other) = listing
        .items
        .iter()
        .find(|item| id.is_some() && item.id == id)
    {
        refuse!(
            "{} already has that ID; the next free one is {}",
            other.path,
            listing.next_id()
        );
    }

    let mut pending = PendingEdits::new(snapshot);
    let mut description = addition
        .description
        .clone()
        .filter(|words| !words.trim().is_empty());
    match &addition.content {
        Content::Document { body } => {
            description = description
                .or_else(|| describe_text(&path, Text::new(body.as_ref()?)))
                .or(Some(title.clone()));
            pending.create(path.clone(), body.clone().unwrap_or(index_head(&title, "")));
        }
        Content::Folder => {
            pending.create(
                paths::join(&path, "INDEX.md"),
                index_head(&title, description.as_deref().unwrap_or_default())
                    + &numbered_table(&[]),
            );
            description = description.or(Some(title));
        }
        Content::Copy(staged) => {
            description =
                description.or_else(|| describe_text(&title, Text::read(&staged.path()).ok()?))
        }
        Content::Repo { clone, .. } => {
            description = description.or_else(|| {
                describe_text(
                    "README.md",
                    Text::read(&clone.path().join("README.md")).ok()?,
                )
            })
        }
    }
    let is_folder = match &addition.content {
        Content::Copy(staged) => staged.path().is_dir(),
        content => !matches!(content, Content::Document { .. }),
    };
    add_row(
        &mut pending,
        NewRow {
            path: path.clone(),
            is_folder,
            id,
            description: description.unwrap_or_default(),
            ..NewRow::default()
        },
    )?;
    let mut plan = pending.into_plan(format!("Add {path}"))?;
    if let Content::Copy(staged) | Content::Repo { clone: staged, .. } = &addition.content {
        plan.adopt(staged.clone(), snapshot.absolute(&path));
    }
    if let Content::Repo { url, .. } = &addition.content {
        register_submodule(snapshot, &path, url, &mut plan)?;
    }
    Ok((plan, path))
}

fn register_submodule(snapshot: &Snapshot, path: &str, url: &str, plan: &mut Plan) -> Result<()> {
    let repo = snapshot.repo().ok_or_else(|| {
        refusal!(
            "{} is not in a git repository, so it cannot hold a submodule",
            snapshot.tree.root.display()
        )
    })?;
    let (path, file, known) = (
        snapshot.in_repo(path),
        repo.root.join(".gitmodules"),
        repo.submodules(),
    );
    // A submodule keeps its first name when it moves, so its old path may be taken as a name.
    let mut names = std::iter::successors(Some(path.clone()), |name| Some(format!("{name}-again")));
    let module = Submodule {
        name: names
            .find(|name| known.iter().all(|other| other.name != *name))
            .unwrap_or_default(),
        path,
    };
    let old = Text::read_optional(&file)?;
    plan.put(
        file,
        old.as_ref(),
        submodule::with_added(old.as_ref().map_or("", |old| &old.content), &module, url),
    )?;
    plan.stage(repo.adding(&module, url));
    Ok(())
}

/// Refuses a place that cannot take a new item. A folder that is not there yet can.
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
            None => check_name("folder", paths::name(step)).and(check_free(
                &snapshot.absolute(paths::parent(step)),
                paths::name(step),
            ))?,
        }
    }
    Ok(())
}
