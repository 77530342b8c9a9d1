//! Getting somewhere: the finder, the palette, the outline, links and references.

use std::path::PathBuf;

use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::markdown::LocalUrl;
use crate::snapshot::references;
use crate::store::search::Reach;
use crate::store::{self, Catalogued, Destination, Located, Workspace};
use crate::tui::app::{App, Request};
use crate::tui::commands::{Command, Group, Spec, TABLE};
use crate::tui::dialogs::{Choice, LineInput, Picker, SearchDialog, Step};
use crate::tui::preview::Spot;
use crate::tui::screens::{Level, Selection, Tab};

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

pub fn backlinks(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = (
        at.require_place()?,
        at.item
            .clone()
            .ok_or_else(|| refusal!("Select a document or a folder first."))?,
    );
    let title = format!("What links to {}", item.label());
    let find = move |workspace: &Workspace| {
        let (snapshot, top) = workspace.surroundings(&place)?;
        let links = references::backlinks(&snapshot, &paths::join(&top, &item.path));
        if links.is_empty() {
            refuse!("No other document links to {}.", item.name);
        }
        Ok((links, snapshot.tree.root.clone()))
    };
    app.work(find, |app, (links, root)| {
        let options = links.iter().map(|link| {
            (
                Choice::new(format!("{}:{}", link.path, link.line), &link.text),
                (root.join(&link.path), link.line),
            )
        });
        app.open(Picker::of(title, options, |app, (path, line)| {
            open_at(app, path, line, String::new())
        }));
    });
    Ok(())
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
        TABLE.iter().filter(is_offered).map(option),
        App::run,
    );
    app.open(picker);
}

pub fn outline(app: &mut App) -> Result<()> {
    let outline = app
        .screens
        .browser()
        .map(|browser| browser.preview.outline().to_vec())
        .unwrap_or_default();
    if outline.is_empty() {
        refuse!("This document has no headings.");
    }
    let options = outline.into_iter().map(|(level, words, line)| {
        (
            Choice::new(
                format!("{}{words}", "  ".repeat(level - 1)),
                line.to_string(),
            ),
            line,
        )
    });
    app.open(Picker::of("Outline", options, |app, line| {
        app.screens.read_at(Spot::Line(line))
    }));
    Ok(())
}

pub fn find_in_page(app: &mut App) {
    app.open(LineInput::new("Find", "", |app, words, step| {
        let Some(preview) = app.screens.browser().map(|browser| &mut browser.preview) else {
            return;
        };
        if matches!(step, Step::Typed | Step::Cancelled) {
            preview.seek(words);
        }
        if !words.is_empty() && !preview.next_match(step != Step::Previous) {
            app.fail(&refusal!("no match"));
        }
    }));
}

pub fn follow_link(app: &mut App, at: &Selection) {
    let url = app
        .screens
        .browser()
        .and_then(|browser| browser.preview.selected_link().map(str::to_owned));
    let (Some(url), Some((from, line)), Some(place)) = (url, at.document.clone(), at.place.clone())
    else {
        return;
    };
    let Some(LocalUrl { path, fragment }) = LocalUrl::parse(&url) else {
        app.say(format!("Copied {url}"));
        return app.requests.push_back(Request::Copy(url));
    };
    let locate = move |workspace: &Workspace| {
        let target = match path.strip_prefix('/') {
            Some(from_root) => place.dir.join(from_root),
            None if path.is_empty() => from.clone(),
            None => from.with_file_name(&path),
        };
        let target = workspace
            .locate_existing(&target)
            .map_err(|_| refusal!("That link is broken: there is no {path}."))?;
        if target.place.task.is_none() && target.place != workspace.project() {
            refuse!(
                "That link leads out of the project and the store, to {}.",
                target.absolute().display()
            );
        }
        Ok((workspace.locate(&from)?, target))
    };
    app.work(locate, move |app, (from, target)| {
        app.trail.push((from, line));
        app.screens
            .reveal(&target, Some(fragment.map_or(Spot::Line(1), Spot::Anchor)));
    });
}

pub fn go_back(app: &mut App) {
    if let Some((from, line)) = app.trail.pop() {
        app.screens.reveal(&from, Some(Spot::Line(line)));
    }
}

pub fn copy_reference(app: &mut App, at: &Selection) -> Result<()> {
    let item = at.item.as_ref().filter(|_| at.level == Level::Item);
    let located = Located {
        place: at.require_place()?,
        path: item.map_or(at.folder.clone(), |item| item.path.clone()),
    };
    app.work(
        move |workspace| workspace.reference_for_prompt(&located),
        |app, reference| {
            app.say(format!("Copied: {reference}"));
            app.requests.push_back(Request::Copy(reference));
        },
    );
    Ok(())
}
