//! Actions on a folder's items: adding and describing them.

use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::base::text::kebab;
use crate::edit::{self, Addition, Content, TitledContent};
use crate::index::unnumbered;
use crate::snapshot::{Layer, Listing, Snapshot, numbering};
use crate::store::{Located, Place, Workspace};
use crate::tui::actions::editor;
use crate::tui::app::App;
use crate::tui::dialogs::{Field, Form};
use crate::tui::screens::Selection;
use crate::workflow::items;

/// The editor treats any line past the end as the last line.
const LAST_LINE: usize = usize::MAX;
const DESCRIPTION_ROWS: usize = 3;

/// Where a new item goes unless the user types another folder.
struct Destination {
    place: Place,
    layer: Layer,
    listing: Listing,
}

/// Asks for a new document or folder, and adds it.
pub fn add(app: &mut App, selection: &Selection, content: Content) -> Result<()> {
    let place = selection.require_place()?;
    let mut folder = selection.folder.clone();
    let find_destination = move |workspace: &Workspace| {
        let snapshot = workspace.snapshot(&place)?;
        let is_task_root = folder.is_empty() && snapshot.layer == Layer::Task;
        if is_task_root && !keeps_documents_at_root(&snapshot) {
            folder = edit::default_folder(&snapshot, &content);
        }
        let destination = Destination {
            place,
            layer: snapshot.layer,
            listing: Listing::of(&snapshot, &folder),
        };
        Ok((destination, content))
    };
    app.run_in_background(find_destination, |app, (destination, content)| {
        app.open(add_form(destination, content));
    });
    Ok(())
}

/// Whether a task has no docs folder, and numbered documents at its root instead.
fn keeps_documents_at_root(snapshot: &Snapshot) -> bool {
    if numbering::folder_for(snapshot, paths::ROOT, "docs").is_some() {
        return false;
    }
    let items = Listing::of(snapshot, paths::ROOT).items;
    items
        .iter()
        .any(|item| item.id.is_some() && paths::is_markdown(&item.path))
}

fn add_form(destination: Destination, content: Content) -> Form {
    let Destination {
        place,
        layer,
        listing,
    } = destination;
    let (heading, extension) = match content {
        Content::Folder => ("Add a folder", ""),
        _ => ("Add a document", ".md"),
    };
    let note = without_blank_lines(listing.conventions.as_deref().unwrap_or_default());
    let fields = [
        Field::new("Title", ""),
        Field::new("Description", "").with_placeholder(|_| "the title".into()),
        Field::new("In folder", &listing.folder).with_placeholder(|_| "the top folder".into()),
        Field::new("File name", "")
            .with_placeholder(move |values| name_placeholder(&listing, layer, extension, values)),
    ];

    let add = move |app: &mut App, [title, description, folder, name]: [String; 4]| {
        let addition = Addition {
            content: content.clone(),
            title,
            folder: Some(paths::normalise(&folder)),
            name: non_empty(name),
            description: non_empty(description),
        };
        submit(app, place.clone(), addition);
    };
    Form::new(heading, "add", fields, add).with_note(note)
}

/// Returns the file name that the typed title would get. The name depends on the folder's items,
/// so it is unknown once the user types a different folder.
fn name_placeholder(listing: &Listing, layer: Layer, extension: &str, values: &[String]) -> String {
    if let [title, _description, folder, ..] = values
        && folder.trim_matches('/') == listing.folder
        && !kebab(title).is_empty()
    {
        return edit::proposed_name(listing, layer, title, extension);
    }
    "from the title".into()
}

fn without_blank_lines(text: &str) -> String {
    let lines: Vec<&str> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    lines.join("\n")
}

/// The origin of an item that is copied or cloned into the folder.
#[derive(Clone, Copy)]
pub enum Source {
    File,
    Repository,
}

/// Copies a file in, or adds a repository as a submodule.
pub fn add_from(app: &mut App, selection: &Selection, source: Source) -> Result<()> {
    let place = selection.require_place()?;
    let (title, label) = match source {
        Source::File => ("Copy a file in", "Path"),
        Source::Repository => ("Add a repository", "URL"),
    };
    // The cursor starts among the documents, which is no wish to put data there.
    let is_among_documents = place.task.is_some() && unnumbered(&selection.folder) == "docs";
    let folder = if is_among_documents {
        ""
    } else {
        &selection.folder
    };
    let fields = [
        Field::new(label, ""),
        Field::new("Description", "").optional(),
        Field::new("In folder", folder)
            .with_placeholder(|_| "where such items are, or data".into()),
    ];
    app.open(Form::new(title, "add", fields, move |app, values| {
        fetch_and_add(app, place.clone(), source, values);
    }));
    Ok(())
}

fn fetch_and_add(app: &mut App, place: Place, source: Source, values: [String; 3]) {
    let [address, description, folder] = values;
    let add = move |app: &mut App, TitledContent { content, title }| {
        let addition = Addition {
            content,
            title,
            folder: non_empty(folder).map(|folder| paths::normalise(&folder)),
            name: None,
            description: non_empty(description),
        };
        submit(app, place, addition);
    };
    match source {
        // git shows its progress, and may ask for a password.
        Source::Repository => app.run_with_terminal(
            move |workspace| Content::clone_of(&address, &workspace.cwd),
            add,
        ),
        Source::File if address.is_empty() => app.fail(&refusal!("Type the file's path.")),
        Source::File => {
            let path = paths::in_home(&address).unwrap_or(app.workspace.cwd.join(&address));
            app.run_in_background(move |_| Content::copy_of(&path), add);
        }
    }
}

fn non_empty(text: String) -> Option<String> {
    if text.is_empty() { None } else { Some(text) }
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
            editor::open(app, added.absolute(), LAST_LINE);
        } else {
            app.say_done(&format!("Added {}.", added.path));
        }
    });
}

pub fn describe(app: &mut App, selection: &Selection) -> Result<()> {
    let place = selection.require_place()?;
    let Some(item) = selection.item.clone() else {
        refuse!("Select an item first.");
    };
    let title = format!("Describe {}", item.label());
    let field = Field::new("Description", &item.description).with_rows(DESCRIPTION_ROWS);

    let save = move |app: &mut App, [words]: [String; 1]| {
        let located = Located {
            place: place.clone(),
            path: item.path.clone(),
        };
        app.apply_and_announce(format!("Described {}.", item.name), move |workspace| {
            let (plan, _) = items::describe(workspace, &located, &words)?;
            Ok(plan)
        });
    };
    app.open(Form::new(title, "save", [field], save));
    Ok(())
}
