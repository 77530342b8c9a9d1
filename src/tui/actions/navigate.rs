//! Navigation: the "Jump to" picker, the search dialog and the command palette.

use std::path::PathBuf;

use crate::store::search::Reach;
use crate::store::{self, CatalogueEntry, Destination, Located, Workspace};
use crate::tui::app::App;
use crate::tui::commands::{Command, Group, TABLE};
use crate::tui::dialogs::{Choice, Picker, SearchDialog};
use crate::tui::preview::Spot;
use crate::tui::screens::{Selection, Tab};

/// The width of a command's name in the palette.
const NAME_COLUMNS: usize = 16;
/// How many recently changed documents follow those that were last visited.
const MAX_CHANGED_FIRST: usize = 8;

pub fn jump(app: &mut App, selection: &Selection) {
    let current_place = selection.place.clone();
    let mut recent = app.last_place.visited.clone();
    let changed = app.shared.changes.recent.iter().take(MAX_CHANGED_FIRST);
    recent.extend(changed.map(|document| document.at.absolute()));
    let list = move |workspace: &Workspace| {
        let mut entries = store::catalogue(workspace, current_place.as_ref())?;
        entries.sort_by_cached_key(|entry| {
            let path = entry.destination.absolute(workspace);
            recent
                .iter()
                .position(|it| *it == path)
                .unwrap_or(usize::MAX)
        });
        Ok(entries)
    };
    app.run_in_background(list, offer_destinations);
}

fn offer_destinations(app: &mut App, entries: Vec<CatalogueEntry>) {
    // The list may include new files that the screens have not read yet.
    app.refresh();
    let options = entries.into_iter().map(|entry| {
        let choice = Choice {
            ids: entry.ids,
            ..Choice::new(entry.name, entry.detail)
        };
        (choice, entry.destination)
    });
    app.open(Picker::of("Jump to", options, go_to));
}

fn go_to(app: &mut App, destination: Destination) {
    app.last_place.visit(destination.absolute(&app.workspace));
    match destination {
        Destination::Domain(domain) => {
            app.screens.tab = Tab::Context;
            app.screens.context.show_domain(domain);
        }
        Destination::Path(place, path) => {
            let place = (*place).clone();
            app.screens.reveal(&Located { place, path }, None);
        }
    }
}

pub fn search(app: &mut App, selection: &Selection) {
    let shown_task = selection
        .place
        .as_ref()
        .and_then(|place| place.task.as_ref());
    let mut reaches = vec![];
    if let Some(id) = shown_task.or(app.shared.active()) {
        reaches.push((id.task.clone(), Reach::Place(app.workspace.task(id))));
    }
    let project = Reach::Place(app.workspace.project());
    reaches.push(("the project".to_owned(), project));
    reaches.push(("all tasks".to_owned(), Reach::Store));

    // The search starts in the place being shown.
    if let Some(shown) = selection.place.clone().map(Reach::Place)
        && let Some(position) = reaches.iter().position(|(_, reach)| *reach == shown)
    {
        reaches.rotate_left(position);
    }
    app.open(SearchDialog::new(reaches));
}

/// Shows a file's preview at `line`, and highlights `words` in it.
pub fn open_at(app: &mut App, path: PathBuf, line: usize, words: String) {
    app.run_in_background(
        move |workspace| workspace.locate_existing(&path),
        move |app, located| {
            app.refresh();
            app.last_place.visit(located.absolute());
            app.screens.reveal(&located, Some(Spot::Line(line)));
            if let Some(browser) = app.screens.browser() {
                browser.preview.set_search(&words);
            }
        },
    );
}

pub fn palette(app: &mut App) {
    let groups = app.groups();
    let mut options = vec![];
    for spec in TABLE {
        let works_here = groups.contains(&spec.group);
        if !works_here || spec.group == Group::Moving || spec.command == Command::Palette {
            continue;
        }
        let label = format!("{:<NAME_COLUMNS$}{}", spec.name, spec.help);
        let key = app.keys.keys(spec.command).next().unwrap_or_default();
        options.push((Choice::new(label, key), spec.command));
    }
    app.open(Picker::of("Commands", options, App::run).by_whole_words());
}
