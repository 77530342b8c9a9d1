//! What each command does beyond moving about. Actions gather what a planner needs and show its outcome.

pub mod commit;
mod documents;
mod draft;
pub mod editor;
mod fix;
pub mod generate;
pub mod navigate;
pub mod recover;
mod review;

pub use self::review::{apply, review};
use super::app::{App, Request};
use super::commands::Command;
use super::dialogs::help;
use super::screens::browser::actions::{index, items, links, page, reorganise};
use super::screens::{Level, Tab};
use super::screens::{agents, context, drift, git, records};
use crate::base::error::Result;
use crate::change::Direction;

pub fn run(app: &mut App, command: Command) {
    if let Err(error) = dispatch(app, command) {
        app.fail(&error);
    }
}

fn dispatch(app: &mut App, command: Command) -> Result<()> {
    let at = app.screens.current().selection(&app.shared);
    match command {
        Command::Activate | Command::Import => {
            context::actions::link(app, &at, command == Command::Activate)?
        }
        Command::New if at.level == Level::Domain => context::actions::new_domain(app),
        Command::New => context::actions::new_task(app, &at),
        Command::CloneDomain => context::actions::clone_domain(app),
        Command::Drop => context::actions::drop(app, &at)?,
        Command::Delete if at.level == Level::Item => reorganise::delete(app, &at)?,
        Command::Delete => context::actions::delete(app, &at)?,
        Command::Describe if at.level == Level::Item && at.item.is_some() => {
            items::describe(app, &at)?
        }
        Command::Describe | Command::DescribeTask => context::actions::describe(app, &at)?,
        Command::AddDoc | Command::AddFolder => {
            items::add(app, &at, command == Command::AddFolder)?
        }
        Command::AddFile | Command::AddRepo => {
            items::bring_in(app, &at, command == Command::AddRepo)?
        }
        Command::Rename => reorganise::rename(app, &at)?,
        Command::Move => reorganise::relocate(app, &at)?,
        Command::MoveUp | Command::MoveDown => {
            reorganise::shift(app, &at, command == Command::MoveUp)?
        }
        Command::Renumber => reorganise::renumber(app, &at)?,
        Command::UpdateIndex | Command::RebuildIndex => {
            index::index(app, &at, command == Command::RebuildIndex)?
        }
        Command::Map => generate::map(app),
        Command::Scaffold => documents::scaffold(app),
        Command::Refresh => documents::refresh(app),
        Command::AuditReadme => documents::review_readme(app),
        Command::Changelog => documents::changelog(app),
        Command::Handover => documents::handover(app),

        Command::Edit | Command::EditOutside => {
            editor::open_selected(app, &at, command == Command::EditOutside)?
        }
        Command::EditIndex => index::open_index(app, &at)?,
        Command::Restore => recover::offer(app, true),
        Command::Save => editor::save(app, false),
        Command::Leave => editor::leave(app),
        Command::Find => editor::find(app),
        Command::LivePreview => app
            .editor
            .iter_mut()
            .for_each(|editor| editor.toggle_preview()),

        Command::ShowGit => git::actions::show(app, &at),
        Command::FileHistory => git::actions::history(app, &at)?,
        Command::Stage => git::actions::stage(app)?,
        Command::StageAll => git::actions::stage_all(app)?,
        Command::Discard => git::actions::discard(app)?,
        Command::Pull => git::actions::pull(app)?,
        Command::Push => git::actions::push(app)?,
        Command::Fix if app.screens.tab == Tab::Git => git::actions::resolve(app)?,
        Command::CommitInSteps => commit::open_steps(app, &at)?,

        Command::AddRecord | Command::Record => {
            records::actions::add(app, command == Command::Record)
        }
        Command::SetStatus => records::actions::set_status(app)?,
        Command::Supersede => records::actions::supersede(app)?,
        Command::FilterRecords => records::actions::filter(app),

        Command::Fix => fix::fix(app, &at)?,
        Command::FixAll => fix::fix_all(app, &at),
        Command::Draft => draft::draft(app, &at)?,
        Command::StartFolder => agents::actions::choose_folder(app),
        Command::Ignore => drift::actions::ignore(app)?,
        Command::Explain => drift::actions::explain(app),
        Command::Filter => drift::actions::filter(app),
        Command::Commit => commit::open(app, &at)?,
        Command::Undo => undo_or_redo(app, Direction::Undo),
        Command::Redo => undo_or_redo(app, Direction::Redo),

        Command::Jump => navigate::jump(app, &at),
        Command::Search => navigate::search(app, &at),
        Command::Backlinks => links::backlinks(app, &at)?,
        Command::Palette => navigate::palette(app),
        Command::Outline => page::outline(app)?,
        Command::FindInPage => page::find_in_page(app),
        Command::Copy => links::copy_reference(app, &at)?,
        Command::Open => links::follow_link(app, &at),
        Command::Back => links::go_back(app),

        Command::Zoom => app.shared.zoomed ^= true,
        Command::ToggleMouse => {
            app.mouse ^= true;
            app.say(if app.mouse {
                "The mouse clicks and scrolls here again."
            } else {
                "The mouse is released, so the terminal can select text."
            });
        }
        Command::Help | Command::EditorHelp => {
            app.open(help::help(&app.groups(), &app.keys, &app.theme))
        }
        Command::Demo => app.requests.push_back(Request::Demo),
        Command::Suspend => app.requests.push_back(Request::Suspend),
        Command::Quit => app.requests.push_back(Request::Exit(0)),
        _ => {
            app.screens.tab = Tab::ALL
                .into_iter()
                .find(|tab| tab.command() == command)
                .unwrap_or(app.screens.tab)
        }
    }
    Ok(())
}

fn undo_or_redo(app: &mut App, direction: Direction) {
    app.work(
        move |workspace| workspace.writer()?.undo_or_redo(direction),
        move |app, record| {
            app.refresh();
            app.say(direction.report(&record));
        },
    );
}
