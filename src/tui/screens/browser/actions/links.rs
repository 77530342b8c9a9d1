//! Actions on links: following a link, going back, listing backlinks, and copying a reference.

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::edit;
use crate::markdown::LocalUrl;
use crate::snapshot;
use crate::store::{Located, Surroundings, Workspace};
use crate::tui::actions::navigate::open_at;
use crate::tui::app::{App, LinkOrigin, Request};
use crate::tui::dialogs::{Choice, Picker};
use crate::tui::preview::{Spot, Target};
use crate::tui::screens::{FileLine, Level, Selection};
use crate::workflow::follow::{self, Destination, Reference, ReferenceKind};

/// Opens what the selected link, path or name leads to, or ticks the selected box.
pub fn follow_link(app: &mut App, selection: &Selection) {
    let target = app.screens.preview().and_then(|it| it.selected().cloned());
    let Some((target, document)) = target.zip(selection.document.clone()) else {
        return;
    };
    match target {
        Target::Reference(reference) => follow_reference(app, reference, document),
        Target::Box { line, text } => {
            let planner = move |workspace: &Workspace| {
                edit::tick_box(&workspace.guard(), &document.path, line, &text)
            };
            app.apply_plan(planner, |_| ());
        }
    }
}

pub fn tick(app: &mut App) {
    let Some(preview) = app.screens.preview() else {
        return;
    };
    if !preview.shows_a_box() {
        app.say("There is no box in sight.");
    } else if preview.select_box() {
        follow_link(app, &app.selection());
    }
}

/// A web link is copied to the clipboard instead.
fn follow_reference(app: &mut App, reference: Reference, FileLine { path, line }: FileLine) {
    if reference.kind == ReferenceKind::Link && LocalUrl::parse(&reference.written).is_none() {
        app.say(format!("Copied {}", reference.written));
        app.requests.push_back(Request::Copy(reference.written));
        return;
    }
    let title = format!("Where to for {}?", reference.written);
    let locate = move |workspace: &Workspace| {
        let document = workspace.locate(&path)?;
        Ok((
            follow::destinations(workspace, &document, &reference)?,
            document,
        ))
    };
    app.run_in_background(locate, move |app, (mut found, document)| {
        let go = move |app: &mut App, to: Destination| {
            app.trail.push(LinkOrigin {
                document: document.clone(),
                line,
            });
            let spot = to.fragment.map_or(Spot::Line(to.line), Spot::Anchor);
            app.screens.reveal(&to.at, Some(spot));
        };
        if found.len() == 1 {
            return go(app, found.remove(0));
        }
        let choice = |to: Destination| {
            (
                Choice::new(format!("{}:{}", to.at.path, to.line), &to.text),
                to,
            )
        };
        app.open(Picker::of(title, found.into_iter().map(choice), go));
    });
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
