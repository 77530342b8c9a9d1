//! Actions on a repository: staging, discarding, pulling and pushing, and resolving what a pull left.

use super::Pointed;
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::edit;
use crate::git::{ChangeKind, Repo, Terminal};
use crate::store::Workspace;
use crate::tui::actions::review;
use crate::tui::app::App;
use crate::tui::commands::GitCommand;
use crate::tui::dialogs::{Body, Confirm};
use crate::tui::screens::context;
use crate::tui::screens::{Selection, Tab};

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
        GitCommand::OtherRepo => screen.switch_repo(),
    }
    Ok(())
}

fn pointed(app: &App) -> Result<Pointed> {
    app.screens
        .git
        .pointed()
        .ok_or_else(|| refusal!("Select a changed file first."))
}

fn repo(app: &App) -> Result<Repo> {
    app.screens
        .git
        .repo()
        .ok_or_else(|| refusal!("This is not a git repository."))
}

/// Opens the screen on the repository of what was being shown.
pub fn show(app: &mut App, at: &Selection) {
    if let Some(place) = &at.place {
        // With no task active, the one being shown is only the first in the store.
        let has_task = app.shared.active().is_some();
        app.screens.git.on_project = place.task.is_none() || !has_task;
        app.screens.git.domain = place.task.as_ref().map(|id| id.domain.clone());
    }
    app.screens.tab = Tab::Git;
}

pub fn history(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = (
        at.require_place()?,
        at.item
            .as_ref()
            .ok_or_else(|| refusal!("Select a document first."))?,
    );
    show(app, at);
    app.screens.git.on_project = place.task.is_none();
    app.screens.git.show_history(Some(paths::join(
        place.task.as_ref().map_or("", |id| &id.task),
        &item.path,
    )));
    Ok(())
}

fn stage(app: &mut App) -> Result<()> {
    let Pointed {
        repo,
        change,
        staged,
        hunk,
    } = pointed(app)?;
    let job = move |_: &Workspace| match hunk {
        Some((patch, hunk)) => repo.stage_hunk(&patch, &hunk, !staged),
        None if change.kind == ChangeKind::Conflicted
            && crate::base::text::Text::read(&repo.root.join(&change.path))
                .is_ok_and(|text| text.content.contains("\n<<<<<<< ")) =>
        {
            refuse!("{} still has conflict markers; edit it first.", change.path)
        }
        None => repo.stage(&[change.path], !staged),
    };
    app.work(job, |app, ()| app.refresh());
    Ok(())
}

/// Stages all but likely secrets and conflicts, or when nothing is left to stage unstages all.
fn stage_all(app: &mut App) -> Result<()> {
    let (repo, changes) = (
        repo(app)?,
        app.screens
            .git
            .all_changes()
            .filter(|change| change.kind != ChangeKind::Conflicted),
    );
    let (waiting, others): (Vec<_>, Vec<_>) =
        changes.partition(|change| change.unstaged && !crate::classify::is_secret(&change.path));
    let stage = !waiting.is_empty();
    let paths: Vec<String> = if stage { waiting } else { others }
        .into_iter()
        .filter(|change| stage || change.staged)
        .map(|change| change.path.clone())
        .collect();
    if !paths.is_empty() {
        app.work(move |_| repo.stage(&paths, stage), |app, ()| app.refresh());
    }
    Ok(())
}

fn discard(app: &mut App) -> Result<()> {
    let Pointed {
        repo,
        change,
        staged,
        hunk,
    } = pointed(app)?;
    if staged {
        refuse!("This is staged; unstage it first to discard it.");
    }
    let what = if hunk.is_some() {
        "this hunk of"
    } else if change.untracked {
        "the new file"
    } else {
        "the changes to"
    };
    let question = format!("Discard {what} {}?", paths::name(&change.path));
    app.open(
        Confirm::new(
            question,
            vec![Body::Text("Undo brings it back for 30 days.".into())],
        )
        .on('y', "discard", move |app| {
            let (repo, change, hunk) = (repo.clone(), change.clone(), hunk.clone());
            app.change_saying("Discarded.".into(), move |_| {
                hunk.map_or_else(
                    || edit::discard(&repo, &change),
                    |(_, hunk)| edit::discard_hunk(&repo, &change, &hunk),
                )
            });
        }),
    );
    Ok(())
}

/// With the terminal, since git shows its progress and may ask for a password.
fn pull(app: &mut App) -> Result<()> {
    let repo = repo(app)?;
    app.lend(
        move |_| unless_resolvable(&repo, repo.pull().map(|()| "Pulled.".into())),
        after_pull,
    );
    Ok(())
}

/// A step of a pull that stops at a conflict which we can resolve has not failed, and has nothing to say yet.
fn unless_resolvable(repo: &Repo, outcome: Result<String>) -> Result<(Repo, Option<String>)> {
    match outcome {
        Err(_) if edit::has_index_conflicts(repo) => Ok((repo.clone(), None)),
        outcome => outcome.map(|done| (repo.clone(), Some(done))),
    }
}

fn after_pull(app: &mut App, (repo, done): (Repo, Option<String>)) {
    match done {
        None => offer_resolution(app, repo),
        Some(done) => {
            app.say(done);
            context::actions::offer_submodules(app, repo.root);
        }
    }
}

fn push(app: &mut App) -> Result<()> {
    repo(app).map(|repo| app.lend(move |_| repo.push(), |app, ()| app.say("Pushed.")))
}

pub fn resolve(app: &mut App) -> Result<()> {
    repo(app).map(|repo| offer_resolution(app, repo))
}

/// Shows the resolution, and once it is accepted finishes the pull.
fn offer_resolution(app: &mut App, repo: Repo) {
    let (own, extent) = (repo.clone(), app.screens.git.extent());
    let explanation = || {
        Body::Text(
            "Both sides added to the same index. Their rows keep their IDs, and yours take the next ones."
                .into(),
        )
    };
    review(
        app,
        move |workspace: &Workspace| {
            Ok((
                edit::resolve_conflicts(workspace, &own)?,
                vec![explanation()],
            ))
        },
        move |app| {
            let (Some(extent), repo) = (extent.clone(), repo.clone()) else {
                return;
            };
            let finish = move |workspace: &Workspace| {
                let merge = crate::workflow::commit::propose(workspace, &extent)?;
                let committed = merge
                    .repo
                    .commit(&merge.picks, &merge.message, Terminal::Shared);
                unless_resolvable(
                    &repo,
                    committed.map(|id| format!("Resolved, and committed as {id}.")),
                )
            };
            app.lend(finish, after_pull);
        },
    );
}
