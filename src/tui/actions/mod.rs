//! Dispatches each command to its action.
//!
//! The actions in this folder work on every screen. The others are in the folder of their screen.
//! An action collects a planner's input, runs the planner, and shows the outcome.

pub mod commit;
mod documents;
pub mod draft;
pub mod editor;
mod external_editor;
mod fix;
pub mod generate;
pub mod navigate;
pub mod recover;
mod review;
mod undo;

pub use self::review::{Planner, apply, review, review_each};
use super::app::{App, Request};
use super::commands::{Command, GlobalCommand, Grouped, MovingCommand};
use super::dialogs::help;
use super::screens::browser::actions::links;
use super::screens::{PaneStep, Tab, agents, browser, context, drift, git, recent, records};
use crate::base::error::Result;

/// Passes a command to the module that handles its group.
pub fn run(app: &mut App, command: Command) -> Result<()> {
    match command.grouped() {
        Grouped::Tasks(command) => context::actions::run(app, command)?,
        Grouped::Items(command) => browser::actions::run(app, command)?,
        Grouped::Preview(command) => browser::actions::run_in_preview(app, command),
        Grouped::Drift(command) => drift::actions::run(app, command)?,
        Grouped::Git(command) => git::actions::run(app, command)?,
        Grouped::Records(command) => records::actions::run(app, command)?,
        Grouped::Agents(command) => agents::actions::run(app, command),
        Grouped::Recent(command) => recent::actions::run(app, command),
        Grouped::Moving(command) => run_moving(app, command),
        Grouped::Global(command) => run_global(app, command)?,
        Grouped::Editor(command) => editor::run(app, command),
    }
    Ok(())
}

fn run_moving(app: &mut App, command: MovingCommand) {
    let is_reading = app.screens.is_reading();
    let is_on_recent = app.screens.tab == Tab::Recent;
    let screen = app.screens.current_mut();
    match command {
        MovingCommand::Down
        | MovingCommand::Up
        | MovingCommand::PageDown
        | MovingCommand::PageUp
        | MovingCommand::Top
        | MovingCommand::Bottom => screen.move_cursor(command.into()),
        MovingCommand::NextPane => screen.switch_pane(PaneStep::Next),
        MovingCommand::PreviousPane => screen.switch_pane(PaneStep::Previous),
        MovingCommand::StepIn => screen.step(PaneStep::Next),
        MovingCommand::StepOut => screen.step(PaneStep::Previous),
        MovingCommand::Open if is_reading => links::follow_link(app, &app.selection()),
        MovingCommand::Open if is_on_recent => recent::actions::go_to_document(app),
        MovingCommand::Open => screen.open(),
        MovingCommand::Back if is_reading && !app.trail.is_empty() => links::go_back(app),
        MovingCommand::Back => screen.back(),
        MovingCommand::Zoom => app.shared.zoomed = !app.shared.zoomed,
    }
}

fn run_global(app: &mut App, command: GlobalCommand) -> Result<()> {
    let selection = app.selection();
    match command {
        GlobalCommand::ShowContext => app.screens.tab = Tab::Context,
        GlobalCommand::ShowProject => app.screens.tab = Tab::Project,
        GlobalCommand::ShowDrift => app.screens.tab = Tab::Drift,
        GlobalCommand::ShowGit => git::actions::show(app, &selection),
        GlobalCommand::ShowRecords => app.screens.tab = Tab::Records,
        GlobalCommand::ShowAgents => app.screens.tab = Tab::Agents,
        GlobalCommand::ShowRecent => app.screens.tab = Tab::Recent,
        GlobalCommand::Follow => recent::actions::toggle_following(app),

        GlobalCommand::Edit => editor::edit_here(app, &selection)?,
        GlobalCommand::EditOutside => editor::edit_outside(app, &selection)?,
        GlobalCommand::Fix => fix::fix(app, &selection)?,
        GlobalCommand::FixAll => fix::fix_all(app, &selection)?,
        GlobalCommand::Draft => draft::draft(app, &selection),
        GlobalCommand::DraftAll => draft::draft_all(app, &selection),
        GlobalCommand::Commit => commit::open(app, &selection)?,
        GlobalCommand::CommitInSteps => commit::open_steps(app, &selection)?,
        GlobalCommand::Record => records::actions::add_citing_last_commit(app),
        GlobalCommand::Map => generate::map(app),
        GlobalCommand::Scaffold => documents::scaffold(app),
        GlobalCommand::Refresh => documents::refresh(app),
        GlobalCommand::ReviewReadme => documents::review_readme(app),
        GlobalCommand::Changelog => documents::changelog(app),
        GlobalCommand::Handover => documents::handover(app),
        GlobalCommand::Restore => recover::offer_on_request(app),
        GlobalCommand::Undo => undo::undo_last(app),
        GlobalCommand::Redo => undo::redo(app),
        GlobalCommand::Changes => undo::list_changes(app),

        GlobalCommand::Jump => navigate::jump(app, &selection),
        GlobalCommand::Search => navigate::search(app, &selection),
        GlobalCommand::Palette => navigate::palette(app),
        GlobalCommand::ToggleMouse => toggle_mouse(app),
        GlobalCommand::Demo => app.requests.push_back(Request::Demo),
        GlobalCommand::Help => show_help(app),
        GlobalCommand::Suspend => app.requests.push_back(Request::Suspend),
        GlobalCommand::Quit => app.requests.push_back(Request::Exit(0)),
    }
    Ok(())
}

fn toggle_mouse(app: &mut App) {
    app.mouse = !app.mouse;
    if app.mouse {
        app.say("The mouse clicks and scrolls here again.");
    } else {
        app.say("The mouse is released, so the terminal can select text.");
    }
}

fn show_help(app: &mut App) {
    app.open(help::help(&app.groups(), &app.keys, &app.theme));
}
