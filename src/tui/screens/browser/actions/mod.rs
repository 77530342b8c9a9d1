//! What the keys of the table and the preview do.

mod index;
mod items;
pub mod links;
mod page;
pub mod reorganise;

use self::index::Rewrite;
use self::items::Source;
use crate::base::error::Result;
use crate::edit::Content;
use crate::tui::app::App;
use crate::tui::commands::{ItemCommand, PreviewCommand};
use crate::tui::screens::{Level, Tab, context, git};

pub fn run(app: &mut App, command: ItemCommand) -> Result<()> {
    if app.screens.tab == Tab::Project {
        app.screens.project.follow_tree_cursor();
    }
    let at = app.selection();
    let in_browser = at.level == Level::Item;
    match command {
        ItemCommand::AddDoc => items::add(app, &at, Content::Document { body: None }),
        ItemCommand::AddFolder => items::add(app, &at, Content::Folder),
        ItemCommand::AddFile => items::add_from(app, &at, Source::File),
        ItemCommand::AddRepo => items::add_from(app, &at, Source::Repository),
        ItemCommand::Rename => reorganise::rename(app, &at),
        ItemCommand::Move => reorganise::move_to_folder(app, &at),
        ItemCommand::MoveUp => reorganise::move_up(app, &at),
        ItemCommand::MoveDown => reorganise::move_down(app, &at),
        ItemCommand::Renumber => reorganise::renumber(app, &at),
        ItemCommand::UpdateIndex => index::update(app, &at, Rewrite::WhatChanged),
        ItemCommand::RebuildIndex => index::update(app, &at, Rewrite::Everything),
        ItemCommand::Backlinks => links::backlinks(app, &at),
        ItemCommand::FileHistory => git::actions::history(app, &at),
        ItemCommand::Describe if in_browser && at.item.is_some() => items::describe(app, &at),
        ItemCommand::Describe => context::actions::describe(app, &at),
        ItemCommand::Delete if in_browser => reorganise::delete(app, &at),
        ItemCommand::Delete => context::actions::delete(app, &at),
        ItemCommand::EditIndex => index::open(app, &at),
        ItemCommand::Outline => page::outline(app),
        ItemCommand::Copy => links::copy_reference(app, &at),
    }
}

pub fn run_in_preview(app: &mut App, command: PreviewCommand) {
    match command {
        PreviewCommand::FindInPage => page::find_in_page(app),
        PreviewCommand::NextLink
        | PreviewCommand::PreviousLink
        | PreviewCommand::NextMatch
        | PreviewCommand::PreviousMatch => {
            if let Some(browser) = app.screens.browser() {
                browser.preview.handle(command.into());
            }
        }
    }
}
