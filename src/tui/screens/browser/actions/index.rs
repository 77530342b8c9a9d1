//! Actions on a folder's index: writing it, and opening it in the editor.

use crate::base::error::{Result, refusal};
use crate::generate::{self, WRITABLE};
use crate::snapshot::{Listing, indexes};
use crate::store::{Located, Workspace};
use crate::tui::actions::generate::explained;
use crate::tui::actions::{editor, review};
use crate::tui::app::App;
use crate::tui::dialogs::{Choice, Picker};
use crate::tui::screens::Selection;
use crate::workflow::index::{Indexing, reindex};

/// How much of an index that exists is written again.
#[derive(Clone, Copy, PartialEq)]
pub enum Rewrite {
    WhatChanged,
    Everything,
}

/// In a project it first asks for the dialect, with the one in use on top.
pub fn index(app: &mut App, at: &Selection, rewrite: Rewrite) -> Result<()> {
    let at = Located {
        place: at.require_place()?,
        path: at.folder.clone(),
    };
    let in_task = at.place.task.is_some();
    let plan = move |app: &mut App, dialect| {
        let (at, how) = (
            at.clone(),
            Indexing {
                dialect,
                rebuild: rewrite == Rewrite::Everything,
                ..Indexing::default()
            },
        );
        review(
            app,
            move |workspace: &Workspace| reindex(workspace, &at, &how).map(explained),
            |_| (),
        );
    };
    if in_task {
        plan(app, None);
        return Ok(());
    }
    let in_use =
        |workspace: &Workspace| Ok(generate::dialect_in_use(&workspace.project_snapshot()?));
    app.work(in_use, move |app, in_use| {
        let (mut dialects, is_in_use) = (WRITABLE, |name: &str| {
            in_use.is_some_and(|own| own.name == name)
        });
        dialects.sort_by_key(|dialect| !is_in_use(dialect.name));
        let note = |dialect| {
            format!(
                "{}{}",
                generate::file_name(dialect),
                if is_in_use(dialect.name) {
                    ", in use here"
                } else {
                    ""
                }
            )
        };
        let options =
            dialects.map(|dialect| (Choice::new(dialect.name, note(dialect)), Some(dialect)));
        app.open(Picker::of("Index as", options, plan));
    });
    Ok(())
}

pub fn open_index(app: &mut App, at: &Selection) -> Result<()> {
    let (place, folder, selected) = (
        at.require_place()?,
        at.folder.clone(),
        at.item.as_ref().map(|item| item.path.clone()),
    );
    let find = move |workspace: &Workspace| {
        let snapshot = workspace.snapshot(&place)?;
        let listing = Listing::of(&snapshot, &folder);
        let entry = listing
            .items
            .iter()
            .find(|item| Some(&item.path) == selected.as_ref())
            .and_then(|item| listing.entry(item));
        let path = listing
            .index
            .as_ref()
            .map(|file| file.path.clone())
            .or(indexes::path(&snapshot, &folder));
        let path = path.ok_or_else(|| refusal!("This folder has no index."))?;
        Ok((
            snapshot.absolute(&path),
            entry.map_or(1, |(file, _, entry)| file.doc.lines.line(entry.range.start)),
        ))
    };
    app.work(find, |app, (path, line)| editor::open(app, path, line));
    Ok(())
}
