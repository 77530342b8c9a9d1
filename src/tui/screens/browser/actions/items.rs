//! Actions on a folder's items: adding and describing them.

use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::base::text::kebab;
use crate::edit::{self, Addition, Content};
use crate::snapshot::numbering;
use crate::snapshot::{Layer, Listing};
use crate::store::{Located, Place, Workspace};
use crate::tui::actions::editor;
use crate::tui::app::App;
use crate::tui::dialogs::{Field, Form};
use crate::tui::screens::Selection;
use crate::workflow::items;

pub fn add(app: &mut App, at: &Selection, content: Content) -> Result<()> {
    let (place, shown) = (at.require_place()?, at.folder.clone());
    let look = move |workspace: &Workspace| {
        let snapshot = workspace.snapshot(&place)?;
        // At a task's root a document goes to docs/, unless the root is where this task keeps its documents.
        let keeps_documents = numbering::folder_for(&snapshot, "", "docs").is_none()
            && Listing::of(&snapshot, "")
                .items
                .iter()
                .any(|item| item.id.is_some() && paths::is_markdown(&item.path));
        let folder = if shown.is_empty() && snapshot.layer == Layer::Task && !keeps_documents {
            edit::default_folder(&snapshot, &content)
        } else {
            shown
        };
        Ok((
            Listing::of(&snapshot, &folder),
            snapshot.layer,
            place,
            content,
        ))
    };
    app.work(look, |app, (listing, layer, place, content)| {
        app.open(add_form(listing, layer, place, content))
    });
    Ok(())
}

fn add_form(listing: Listing, layer: Layer, place: Place, content: Content) -> Form {
    let is_folder = matches!(content, Content::Folder);
    let (folder, conventions) = (
        listing.folder.clone(),
        listing.conventions.clone().unwrap_or_default(),
    );
    let proposed = move |values: &[String]| match values[2].trim_matches('/') == listing.folder
        && !kebab(&values[0]).is_empty()
    {
        true => edit::proposed_name(
            &listing,
            layer,
            &values[0],
            if is_folder { "" } else { ".md" },
        ),
        false => "from the title".into(),
    };
    let fields = [
        Field::new("Title", ""),
        Field::new("Description", "").or_else(|_| "the title".into()),
        Field::new("In folder", &folder).or_else(|_| "the top folder".into()),
        Field::new("File name", "").or_else(proposed),
    ];
    let form = Form::new(
        if is_folder {
            "Add a folder"
        } else {
            "Add a document"
        },
        "add",
        fields,
        move |app, [title, description, folder, name]| {
            let addition = Addition {
                content: content.clone(),
                title,
                folder: Some(paths::join("", &folder)),
                name: given(name),
                description: given(description),
            };
            submit(app, place.clone(), addition);
        },
    );
    form.with_note(
        conventions
            .lines()
            .filter(|line| !line.trim().is_empty())
            .collect::<Vec<_>>()
            .join("\n"),
    )
}

/// Where an item comes from when it is not written here.
#[derive(Clone, Copy)]
pub enum Source {
    File,
    Repository,
}

/// Copies a file in, or adds a repository as a submodule.
pub fn add_from(app: &mut App, at: &Selection, source: Source) -> Result<()> {
    let place = at.require_place()?;
    let (title, label) = match source {
        Source::File => ("Copy a file in", "Path"),
        Source::Repository => ("Add a repository", "URL"),
    };
    let fields = [
        Field::new(label, ""),
        Field::new("Description", "").optional(),
        Field::new("In folder", &at.folder).or_else(|_| "where such items are, or data".into()),
    ];
    app.open(Form::new(title, "add", fields, move |app, values| {
        fetch_and_add(app, place.clone(), source, values);
    }));
    Ok(())
}

fn fetch_and_add(app: &mut App, place: Place, source: Source, values: [String; 3]) {
    let [address, description, folder] = values;
    let add = move |app: &mut App, (content, title)| {
        let addition = Addition {
            content,
            title,
            folder: given(folder).map(|folder| paths::join("", &folder)),
            name: None,
            description: given(description),
        };
        submit(app, place, addition);
    };
    match source {
        // git shows its progress, and may ask for a password.
        Source::Repository => app.lend(
            move |workspace| Content::clone_of(&address, &workspace.cwd),
            add,
        ),
        Source::File if address.is_empty() => app.fail(&refusal!("Type the file's path.")),
        Source::File => {
            let path = paths::in_home(&address).unwrap_or(app.workspace.cwd.join(&address));
            app.work(move |_| Content::copy_of(&path), add);
        }
    }
}

fn given(text: String) -> Option<String> {
    Some(text).filter(|text| !text.is_empty())
}

/// Adds the item and selects it. A document opens in the editor.
fn submit(app: &mut App, place: Place, addition: Addition) {
    let is_document = matches!(addition.content, Content::Document { .. });
    let planner = move |workspace: &Workspace| {
        let (plan, added) = items::add(workspace, place, &addition)?;
        Ok((plan, added.at))
    };
    app.change(planner, move |app, added| {
        app.screens.reveal(&added, None);
        if is_document {
            editor::open(app, added.absolute(), usize::MAX)
        } else {
            app.say_done(&format!("Added {}.", added.path))
        }
    });
}

pub fn describe(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = (
        at.require_place()?,
        at.item
            .clone()
            .ok_or_else(|| refusal!("Select an item first."))?,
    );
    let field = Field::new("Description", &item.description).tall(3);
    app.open(Form::new(
        format!("Describe {}", item.label()),
        "save",
        [field],
        move |app, [words]| {
            let at = Located {
                place: place.clone(),
                path: item.path.clone(),
            };
            app.change_saying(format!("Described {}.", item.name), move |workspace| {
                let (plan, _) = items::describe(workspace, &at, &words)?;
                Ok(plan)
            });
        },
    ));
    Ok(())
}
