//! Actions on links: following one, going back, listing those to an item, and copying a reference.

use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::markdown::LocalUrl;
use crate::snapshot::references;
use crate::store::{Located, Workspace};
use crate::tui::actions::navigate::open_at;
use crate::tui::app::{App, LinkOrigin, Request};
use crate::tui::dialogs::{Choice, Picker};
use crate::tui::preview::Spot;
use crate::tui::screens::{FileLine, Level, Selection};

pub fn follow_link(app: &mut App, at: &Selection) {
    let url = app
        .screens
        .browser()
        .and_then(|browser| browser.preview.selected_link().map(str::to_owned));
    let (Some(url), Some(FileLine { path: from, line }), Some(place)) =
        (url, at.document.clone(), at.place.clone())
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
        app.trail.push(LinkOrigin {
            document: from,
            line,
        });
        app.screens
            .reveal(&target, Some(fragment.map_or(Spot::Line(1), Spot::Anchor)));
    });
}

pub fn go_back(app: &mut App) {
    if let Some(LinkOrigin { document, line }) = app.trail.pop() {
        app.screens.reveal(&document, Some(Spot::Line(line)));
    }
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
