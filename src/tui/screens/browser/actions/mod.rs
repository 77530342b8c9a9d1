//! The commands of the index table and the preview.

mod index;
mod items;
pub mod links;
mod page;
pub mod reorganise;

use self::items::Source;
use crate::base::error::Result;
use crate::edit::Content;
use crate::index::MergeMode;
use crate::tui::app::App;
use crate::tui::commands::{ItemCommand, PreviewCommand};
use crate::tui::screens::{Level, Tab, context, drift, git};

pub fn run(app: &mut App, command: ItemCommand) -> Result<()> {
    if app.screens.tab == Tab::Project {
        app.screens.project.follow_tree_cursor();
    }
    let selection = app.selection();
    let in_browser = selection.level == Level::Item;
    match command {
        ItemCommand::AddDoc => items::add(app, &selection, Content::Document { body: None }),
        ItemCommand::AddFolder => items::add(app, &selection, Content::Folder),
        ItemCommand::AddFile => items::add_from(app, &selection, Source::File),
        ItemCommand::AddRepo => items::add_from(app, &selection, Source::Repository),
        ItemCommand::MarkItem => {
            if let Some(browser) = app.screens.browser().filter(|_| in_browser) {
                browser.toggle_mark();
            }
            Ok(())
        }
        ItemCommand::Rename if !in_browser && app.screens.tab == Tab::Context => {
            context::actions::rename(app, &selection)
        }
        ItemCommand::Rename => reorganise::rename(app, &selection),
        ItemCommand::Move => reorganise::move_to_folder(app, &selection),
        ItemCommand::MoveUp => reorganise::move_up(app, &selection),
        ItemCommand::MoveDown => reorganise::move_down(app, &selection),
        ItemCommand::Renumber => reorganise::renumber(app, &selection),
        ItemCommand::UpdateIndex => index::update(app, &selection, MergeMode::Update),
        ItemCommand::RebuildIndex => index::update(app, &selection, MergeMode::Rebuild),
        ItemCommand::Backlinks => links::backlinks(app, &selection),
        ItemCommand::ShowFindings => drift::actions::show_within(app, &selection),
        ItemCommand::FileHistory => git::actions::history(app, &selection),
        ItemCommand::Describe if in_browser && selection.item.is_some() => {
            items::describe(app, &selection)
        }
        ItemCommand::Describe => context::actions::describe(app, &selection),
        ItemCommand::Delete if in_browser => reorganise::delete(app, &selection),
        ItemCommand::Delete => context::actions::delete(app, &selection),
        ItemCommand::EditIndex => index::open(app, &selection),
        ItemCommand::Outline => page::outline(app),
        ItemCommand::Copy => links::copy_reference(app, &selection),
    }
}

pub fn run_in_preview(app: &mut App, command: PreviewCommand) {
    match command {
        PreviewCommand::FindInPage => page::find_in_page(app),
        PreviewCommand::Tick => links::tick(app),
        PreviewCommand::ShowSource
        | PreviewCommand::ScrollRight
        | PreviewCommand::ScrollLeft
        | PreviewCommand::NextLink
        | PreviewCommand::PreviousLink
        | PreviewCommand::NextMatch
        | PreviewCommand::PreviousMatch => {
            if let Some(preview) = app.screens.preview() {
                preview.handle(command.into());
            }
        }
    }
}
