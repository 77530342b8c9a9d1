//! Actions on links: following a link, going back, listing backlinks, and copying a reference.

use std::path::Path;

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::markdown::LocalUrl;
use crate::snapshot;
use crate::store::{Located, Place, Surroundings, Workspace};
use crate::tui::actions::navigate::open_at;
use crate::tui::app::{App, LinkOrigin, Request};
use crate::tui::dialogs::{Choice, Picker};
use crate::tui::preview::Spot;
use crate::tui::screens::{FileLine, Level, Selection};

/// Opens the target of the selected link. A web link is copied to the clipboard instead.
pub fn follow_link(app: &mut App, selection: &Selection) {
    let Some(url) = selected_link(app) else {
        return;
    };
    let Some(FileLine { path: from, line }) = selection.document.clone() else {
        return;
    };
    let Some(place) = selection.place.clone() else {
        return;
    };
    let Some(LocalUrl { path, fragment }) = LocalUrl::parse(&url) else {
        app.say(format!("Copied {url}"));
        app.requests.push_back(Request::Copy(url));
        return;
    };

    let locate = move |workspace: &Workspace| {
        let target = locate_target(workspace, &place, &from, &path)?;
        let document = workspace.locate(&from)?;
        Ok((LinkOrigin { document, line }, target))
    };
    app.run_in_background(locate, move |app, (origin, target)| {
        let spot = fragment.map_or(Spot::Line(1), Spot::Anchor);
        app.trail.push(origin);
        app.screens.reveal(&target, Some(spot));
    });
}

fn selected_link(app: &mut App) -> Option<String> {
    let url = app.screens.preview()?.selected_link()?;
    Some(url.to_owned())
}

/// Resolves the `path` of a link in the document `from`. An empty path, as in `#heading`, is the
/// document itself.
fn locate_target(workspace: &Workspace, place: &Place, from: &Path, path: &str) -> Result<Located> {
    let absolute = match path.strip_prefix('/') {
        Some(from_root) => place.dir.join(from_root),
        None if path.is_empty() => from.to_owned(),
        None => from.with_file_name(path),
    };
    let Ok(target) = workspace.locate_existing(&absolute) else {
        refuse!("That link is broken: there is no {path}.");
    };
    if target.place.task.is_none() && target.place != workspace.project() {
        refuse!(
            "That link leads out of the project and the store, to {}.",
            target.absolute().display()
        );
    }
    Ok(target)
}

/// Goes back to the document and line of the last link that was followed.
pub fn go_back(app: &mut App) {
    if let Some(LinkOrigin { document, line }) = app.trail.pop() {
        app.screens.reveal(&document, Some(Spot::Line(line)));
    }
}

pub fn backlinks(app: &mut App, selection: &Selection) -> Result<()> {
    let place = selection.require_place()?;
    let Some(item) = selection.item.clone() else {
        refuse!("Select a document or a folder first.");
    };
    let title = format!("What links to {}", item.label());

    let find = move |workspace: &Workspace| {
        let Surroundings { snapshot, top } = workspace.surroundings(&place)?;
        let links = snapshot::backlinks(&snapshot, &paths::join(&top, &item.path));
        if links.is_empty() {
            refuse!("No other document links to {}.", item.name);
        }
        Ok((links, snapshot.tree.root.clone()))
    };
    app.run_in_background(find, |app, (links, root)| {
        let mut options = vec![];
        for link in &links {
            let choice = Choice::new(format!("{}:{}", link.path, link.line), &link.text);
            options.push((choice, FileLine::new(root.join(&link.path), link.line)));
        }
        app.open(Picker::of(title, options, |app, link| {
            open_at(app, link.path, link.line, String::new());
        }));
    });
    Ok(())
}

/// Copies a reference to the selected item, or else to the folder, for pasting into a prompt.
pub fn copy_reference(app: &mut App, selection: &Selection) -> Result<()> {
    let place = selection.require_place()?;
    let path = match &selection.item {
        Some(item) if selection.level == Level::Item => item.path.clone(),
        _ => selection.folder.clone(),
    };
    let located = Located { place, path };

    let describe = move |workspace: &Workspace| workspace.reference_for_prompt(&located);
    app.run_in_background(describe, |app, reference| {
        app.say(format!("Copied: {reference}"));
        app.requests.push_back(Request::Copy(reference));
    });
    Ok(())
}
