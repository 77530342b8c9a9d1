//! Actions on a repository: staging, discarding, pulling and pushing, and resolving conflicts.

use super::status::is_conflict;
use super::{SelectedChange, SelectedHunk};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::edit;
use crate::git::{Change, Repo, Side, Terminal};
use crate::guard::Guard;
use crate::store::Workspace;
use crate::tui::actions::review;
use crate::tui::app::App;
use crate::tui::commands::GitCommand;
use crate::tui::dialogs::{Body, Confirm, Field, Form};
use crate::tui::screens::{Selection, Tab, context};
use crate::workflow::commit::{Extent, adds_secret, propose};

const RESOLUTION_NOTICE: &str =
    "Both sides added to the same index. Their rows keep their IDs, and yours take the next ones.";

pub fn run(app: &mut App, command: GitCommand) -> Result<()> {
    let screen = &mut app.screens.git;
    match command {
        GitCommand::Stage => stage(app)?,
        GitCommand::StageAll => stage_all(app)?,
        GitCommand::NextHunk => screen.next_hunk(),
        GitCommand::PreviousHunk => screen.previous_hunk(),
        GitCommand::Discard => discard(app)?,
        GitCommand::History => screen.show_history_of_change(),
        GitCommand::Pull => pull(app)?,
        GitCommand::Push => push(app)?,
        GitCommand::AddRemote => ask_for_remote(app, repo(app)?, |_, _| ()),
        GitCommand::OtherRepo => screen.switch_repo(),
    }
    Ok(())
}

fn selected_change(app: &App) -> Result<SelectedChange> {
    app.screens
        .git
        .selected_change()
        .ok_or_else(|| refusal!("Select a changed file first."))
}

fn repo(app: &App) -> Result<Repo> {
    app.screens
        .git
        .repo()
        .ok_or_else(|| refusal!("This is not a git repository."))
}

/// Opens the Git screen on the repository of the selected task or project.
pub fn show(app: &mut App, selection: &Selection) {
    if let Some(place) = &selection.place {
        // With no active task, the selected task is just the first in the store, so show the project.
        let has_task = app.shared.active().is_some();
        app.screens.git.on_project = place.task.is_none() || !has_task;
        app.screens.git.domain = place.task.as_ref().map(|id| id.domain.clone());
    }
    app.screens.tab = Tab::Git;
}

/// Opens the screen on the history of the selected document.
pub fn history(app: &mut App, selection: &Selection) -> Result<()> {
    let place = selection.require_place()?;
    let Some(item) = &selection.item else {
        refuse!("Select a document first.");
    };
    let task_folder = place.task.as_ref().map_or(paths::ROOT, |id| &id.task);
    let path = paths::join(task_folder, &item.path);

    show(app, selection);
    app.screens.git.on_project = place.task.is_none();
    app.screens.git.show_history(Some(path));
    Ok(())
}

fn stage(app: &mut App) -> Result<()> {
    let selected = selected_change(app)?;
    app.run_in_background(move |_| toggle_staged(selected), |app, ()| app.refresh());
    Ok(())
}

/// Stages the selected file or hunk, or unstages it if it is already staged.
fn toggle_staged(selected: SelectedChange) -> Result<()> {
    let SelectedChange {
        repo,
        change,
        side,
        hunk,
    } = selected;
    let other_side = match side {
        Side::Staged => Side::Unstaged,
        Side::Unstaged => Side::Staged,
    };
    if let Some(SelectedHunk { patch, hunk }) = hunk {
        return repo.move_hunk_to(other_side, &patch, &hunk);
    }
    if is_conflict(&change) && has_conflict_markers(&repo, &change) {
        refuse!("{} still has conflict markers; edit it first.", change.path);
    }
    repo.move_files_to(other_side, &[change])
}

/// Whether the file still has a conflict marker. Returns `false` if it cannot be read.
fn has_conflict_markers(repo: &Repo, change: &Change) -> bool {
    let file = Guard::around(&repo.root).text(&repo.root.join(&change.exact_path));
    file.is_ok_and(|text| {
        text.content
            .lines()
            .any(|line| line.starts_with("<<<<<<< "))
    })
}

/// Stages every change except likely secrets, conflicts and nested repositories. If there is nothing to stage, it
/// unstages everything instead.
fn stage_all(app: &mut App) -> Result<()> {
    let repo = repo(app)?;
    let changes: Vec<Change> = app.screens.git.all_changes().cloned().collect();
    app.run_in_background(move |_| move_all(&repo, changes), |app, ()| app.refresh());
    Ok(())
}

fn move_all(repo: &Repo, changes: Vec<Change>) -> Result<()> {
    let mut to_stage = vec![];
    let mut to_unstage = vec![];
    for change in changes {
        if is_conflict(&change) {
            continue;
        }
        if change.unstaged && !repo.is_stray_repo(&change) && !adds_secret(repo, &change) {
            to_stage.push(change);
        } else if change.staged {
            to_unstage.push(change);
        }
    }

    if !to_stage.is_empty() {
        repo.move_files_to(Side::Staged, &to_stage)?;
    } else if !to_unstage.is_empty() {
        repo.move_files_to(Side::Unstaged, &to_unstage)?;
    }
    Ok(())
}

fn discard(app: &mut App) -> Result<()> {
    let selected = selected_change(app)?;
    if selected.side == Side::Staged {
        refuse!("This is staged; unstage it first to discard it.");
    }
    let what = if selected.hunk.is_some() {
        "this hunk of"
    } else if selected.change.untracked {
        "the new file"
    } else {
        "the changes to"
    };
    let question = format!("Discard {what} {}?", paths::name(&selected.change.path));
    let body = vec![Body::Text("Undo brings it back for 30 days.".into())];

    app.open(Confirm::new(question, body).on('y', "discard", move |app| {
        let selected = selected.clone();
        app.apply_and_announce("Discarded.".into(), move |_| plan_discard(&selected));
    }));
    Ok(())
}

fn plan_discard(selected: &SelectedChange) -> Result<Plan> {
    match &selected.hunk {
        Some(SelectedHunk { hunk, .. }) => {
            edit::discard_hunk(&selected.repo, &selected.change, hunk)
        }
        None => edit::discard(&selected.repo, &selected.change),
    }
}

/// How a step of a pull ended, when it did not fail.
enum PullOutcome {
    Done { repo: Repo, message: String },
    ResolvableConflict(Repo),
}

/// Pulls with the terminal handed to git, which shows its progress and may ask for a password.
fn pull(app: &mut App) -> Result<()> {
    let repo = repo(app)?;
    let job = move |_: &Workspace| {
        let result = repo.pull().map(|()| "Pulled.".into());
        pull_outcome(repo, result)
    };
    app.run_with_terminal(job, after_pull);
    Ok(())
}

/// Interprets git's result. A conflict in an index is not a failure, because it can be resolved
/// automatically.
fn pull_outcome(repo: Repo, result: Result<String>) -> Result<PullOutcome> {
    match result {
        Ok(message) => Ok(PullOutcome::Done { repo, message }),
        Err(_) if edit::has_index_conflicts(&repo) => Ok(PullOutcome::ResolvableConflict(repo)),
        Err(error) => Err(error),
    }
}

fn after_pull(app: &mut App, outcome: PullOutcome) {
    match outcome {
        PullOutcome::ResolvableConflict(repo) => offer_resolution(app, repo),
        PullOutcome::Done { repo, message } => {
            app.say(message);
            context::actions::offer_submodules(app, repo.root);
        }
    }
}

fn push(app: &mut App) -> Result<()> {
    let repo = repo(app)?;
    app.try_in_background(
        move |_| (repo.has_remote(), repo),
        |app, (has_remote, repo)| {
            if has_remote {
                push_to_remote(app, repo);
            } else {
                ask_for_remote(app, repo, push_to_remote);
            }
        },
    );
    Ok(())
}

fn push_to_remote(app: &mut App, repo: Repo) {
    app.run_with_terminal(move |_| repo.push(), |app, ()| app.say("Pushed."));
}

fn ask_for_remote(app: &mut App, repo: Repo, then: fn(&mut App, Repo)) {
    let add = move |app: &mut App, [url]: [String; 1]| {
        let repo = repo.clone();
        let job = move |_: &Workspace| repo.add_remote(&url).map(|()| repo);
        app.run_in_background(job, move |app, repo| {
            app.dialogs.clear();
            app.refresh();
            app.say("Added the remote origin.");
            then(app, repo);
        });
    };
    let note = "The address of an empty repository. It becomes the remote origin.";
    app.open(Form::new("Add a remote", "add", [Field::new("URL", "")], add).with_note(note));
}

pub fn resolve(app: &mut App) -> Result<()> {
    let repo = repo(app)?;
    offer_resolution(app, repo);
    Ok(())
}

/// Shows the resolved indexes as a diff. If the user accepts it, commits to finish the pull.
fn offer_resolution(app: &mut App, repo: Repo) {
    let conflicted = repo.clone();
    let planner = move |workspace: &Workspace| {
        let plan = edit::resolve_conflicts(workspace, &conflicted)?;
        Ok((plan, vec![Body::Text(RESOLUTION_NOTICE.into())]))
    };
    let extent = app.screens.git.extent();
    review(app, planner, move |app| {
        if let Some(extent) = &extent {
            commit_resolution(app, repo.clone(), extent.clone());
        }
    });
}

fn commit_resolution(app: &mut App, repo: Repo, extent: Extent) {
    let job = move |workspace: &Workspace| {
        let merge = propose(workspace, &extent)?;
        let committed = merge.commit(&merge.message, Terminal::Interactive);
        let result = committed.map(|id| format!("Resolved, and committed as {id}."));
        pull_outcome(repo, result)
    };
    app.run_with_terminal(job, after_pull);
}
