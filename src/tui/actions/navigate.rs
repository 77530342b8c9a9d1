//! Getting somewhere: the finder, the search and the palette.

use std::path::PathBuf;

use crate::store::search::Reach;
use crate::store::{self, Catalogued, Destination, Located};
use crate::tui::app::App;
use crate::tui::commands::{Command, Group, Spec, TABLE};
use crate::tui::dialogs::{Choice, Picker, SearchDialog};
use crate::tui::preview::Spot;
use crate::tui::screens::{Selection, Tab};

pub fn jump(app: &mut App, at: &Selection) {
    let near = at.place.clone();
    app.work(
        move |workspace| store::catalogue(workspace, near.as_ref()),
        |app, entries| {
            // The list may hold what the screens have not seen yet.
            app.refresh();
            let option = |entry: Catalogued| {
                (
                    Choice {
                        ids: entry.ids,
                        ..Choice::new(entry.name, entry.detail)
                    },
                    entry.destination,
                )
            };
            app.open(Picker::of(
                "Jump to",
                entries.into_iter().map(option),
                |app, destination| match destination {
                    Destination::Domain(domain) => {
                        app.screens.tab = Tab::Context;
                        app.screens.context.show_domain(domain);
                    }
                    Destination::Path(place, path) => app.screens.reveal(
                        &Located {
                            place: (*place).clone(),
                            path,
                        },
                        None,
                    ),
                },
            ));
        },
    );
}

pub fn search(app: &mut App, at: &Selection) {
    let active = app.shared.active().cloned();
    let task = at
        .place
        .as_ref()
        .and_then(|place| place.task.clone())
        .or(active)
        .map(|id| (id.task.clone(), Reach::Place(app.workspace.task(&id))));
    let others = [
        (
            "the project".to_owned(),
            Reach::Place(app.workspace.project()),
        ),
        ("all tasks".to_owned(), Reach::Store),
    ];
    let mut reaches: Vec<_> = task.into_iter().chain(others).collect();
    let own = reaches
        .iter()
        .position(|(_, reach)| Some(reach) == at.place.clone().map(Reach::Place).as_ref());
    reaches.rotate_left(own.unwrap_or_default());
    app.open(SearchDialog::new(reaches));
}

/// Shows a file's preview at a line, with some words marked.
pub fn open_at(app: &mut App, path: PathBuf, line: usize, words: String) {
    app.work(
        move |workspace| workspace.locate_existing(&path),
        move |app, located| {
            app.refresh();
            app.screens.reveal(&located, Some(Spot::Line(line)));
            app.screens
                .browser()
                .into_iter()
                .for_each(|browser| browser.preview.seek(&words));
        },
    );
}

pub fn palette(app: &mut App) {
    let groups = app.groups();
    let is_offered = |spec: &&Spec| {
        groups.contains(&spec.group)
            && spec.group != Group::Moving
            && spec.command != Command::Palette
    };
    let option = |spec: &Spec| {
        let key = app.keys.keys(spec.command).next().unwrap_or_default();
        (
            Choice::new(format!("{:<16}{}", spec.name, spec.help), key),
            spec.command,
        )
    };
    let picker = Picker::of(
        "Commands",
        TABLE.iter().copied().filter(is_offered).map(option),
        App::run,
    );
    app.open(picker);
}
