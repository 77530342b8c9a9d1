//! What each command does beyond moving about. Actions gather what a planner needs and show its outcome.

mod agents;
pub mod commit;
mod documents;
mod editor;
mod fix;
mod generate;
mod git;
mod items;
pub mod navigate;
mod records;
pub mod recover;
mod reorganise;
mod tasks;

use super::app::{App, Request};
use super::commands::Command;
use super::dialogs::{Body, Confirm, help};
use super::screens::{Level, Selection, Tab};
use crate::base::error::{Error, Result, refusal};
use crate::change::{Direction, Plan};
use crate::store::Workspace;

pub fn run(app: &mut App, command: Command) {
    if let Err(error) = dispatch(app, command) {
        app.fail(&error);
    }
}

fn dispatch(app: &mut App, command: Command) -> Result<()> {
    let at = app.screens.current().selection(&app.shared);
    match command {
        Command::Activate | Command::Import => tasks::link(app, &at, command == Command::Activate)?,
        Command::New if at.level == Level::Domain => tasks::new_domain(app),
        Command::New => tasks::new_task(app, &at),
        Command::CloneDomain => tasks::clone_domain(app),
        Command::Drop => tasks::drop(app, &at)?,
        Command::Delete if at.level == Level::Item => reorganise::delete(app, &at)?,
        Command::Delete => tasks::delete(app, &at)?,
        Command::Describe if at.level == Level::Item && at.item.is_some() => {
            items::describe(app, &at)?
        }
        Command::Describe | Command::DescribeTask => tasks::describe(app, &at)?,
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
            generate::index(app, &at, command == Command::RebuildIndex)?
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
        Command::EditIndex => editor::open_index(app, &at)?,
        Command::Restore => recover::offer(app, true),
        Command::Save => editor::save(app, false),
        Command::Leave => editor::leave(app),
        Command::Find => editor::find(app),
        Command::LivePreview => app
            .editor
            .iter_mut()
            .for_each(|editor| editor.toggle_preview()),

        Command::ShowGit => git::show(app, &at),
        Command::FileHistory => git::history(app, &at)?,
        Command::Stage => git::stage(app)?,
        Command::StageAll => git::stage_all(app)?,
        Command::Discard => git::discard(app)?,
        Command::Pull => git::pull(app)?,
        Command::Push => git::push(app)?,
        Command::Fix if app.screens.tab == Tab::Git => git::resolve(app)?,
        Command::CommitInSteps => commit::open_steps(app, &at)?,

        Command::AddRecord | Command::Record => records::add(app, command == Command::Record),
        Command::SetStatus => records::set_status(app)?,
        Command::Supersede => records::supersede(app)?,
        Command::FilterRecords => records::filter(app),

        Command::Fix => fix::fix(app, &at)?,
        Command::FixAll => fix::fix_all(app, &at),
        Command::Draft => agents::draft(app, &at)?,
        Command::StartFolder => agents::choose_folder(app),
        Command::Ignore => fix::ignore(app)?,
        Command::Explain => fix::explain(app),
        Command::Filter => fix::filter(app),
        Command::Commit => commit::open(app, &at)?,
        Command::Undo => undo_or_redo(app, Direction::Undo),
        Command::Redo => undo_or_redo(app, Direction::Redo),

        Command::Jump => navigate::jump(app, &at),
        Command::Search => navigate::search(app, &at),
        Command::Backlinks => navigate::backlinks(app, &at)?,
        Command::Palette => navigate::palette(app),
        Command::Outline => navigate::outline(app)?,
        Command::FindInPage => navigate::find_in_page(app),
        Command::Copy => navigate::copy_reference(app, &at)?,
        Command::Open => navigate::follow_link(app, &at),
        Command::Back => navigate::go_back(app),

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

impl Selection {
    fn require_place(&self) -> Result<crate::store::Place> {
        self.place
            .clone()
            .ok_or_else(|| refusal!("There is no task here yet; create one first."))
    }
}

/// A planner that can be run again, and what it has to say above its diff.
pub trait Replan: Fn(&Workspace) -> Result<(Plan, Vec<Body>)> + Clone + Send + 'static {}
impl<F: Fn(&Workspace) -> Result<(Plan, Vec<Body>)> + Clone + Send + 'static> Replan for F {}

/// Shows a plan as a diff and applies it on Enter. If the files change in between, it plans and shows again.
fn review(app: &mut App, planner: impl Replan, then: impl Fn(&mut App) + Clone + Send + 'static) {
    let replan = planner.clone();
    let plan_with_diff = move |workspace: &Workspace| {
        let (plan, mut body) = planner(workspace)?;
        body.extend(
            (!plan.is_empty()).then(|| Body::Diff(plan.diff(&|path| workspace.short_name(path)))),
        );
        Ok((plan, body))
    };
    app.work(plan_with_diff, move |app, (plan, body)| {
        if plan.is_empty() {
            app.dialogs.clear();
            let why = body
                .iter()
                .filter_map(Body::words)
                .map(|words| format!(" {words}"));
            return app.say(format!("Nothing to change.{}", why.collect::<String>()));
        }
        app.open(
            Confirm::new(format!("{}?", plan.title), body).on_enter("apply", move |app| {
                let (replan, then) = (replan.clone(), then.clone());
                apply(app, plan.clone(), then.clone(), move |app| {
                    review(app, replan, then);
                    app.say("The files changed in the meantime; this is the new plan.");
                });
            }),
        );
    });
}

/// Applies a plan that was made earlier, or runs `if_stale`.
fn apply(
    app: &mut App,
    plan: Plan,
    then: impl FnOnce(&mut App) + Send + 'static,
    if_stale: impl FnOnce(&mut App) + Send + 'static,
) {
    let applied = move |workspace: &Workspace| {
        workspace.change(crate::change::Front::Screen, |_| Ok((plan, ())))
    };
    app.attempt(applied, move |app, outcome| match outcome {
        Ok((plan, ())) => {
            app.dialogs.clear();
            app.refresh();
            app.say_done(&format!("Done: {}.", plan.title));
            then(app);
        }
        Err(Error::Stale(_)) => if_stale(app),
        Err(error) => app.fail(&error),
    });
}
