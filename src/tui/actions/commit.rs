//! Committing the changes of the current task or project, as one commit or as several.

use super::review;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::count;
use crate::git::{Repo, Terminal};
use crate::store::Workspace;
use crate::tui::app::{App, UnsentMessage};
use crate::tui::commands::Command;
use crate::tui::dialogs::{CommitDialog, StepsDialog};
use crate::tui::screens::{Selection, Tab};
use crate::workflow::commit::{
    Extent, Proposal, Series, count_errors_in_steps, errors_in, fix_errors, propose,
};

/// Returns the domain, task or project whose changes are to be committed.
fn extent(app: &App, selection: &Selection) -> Result<Extent> {
    let active = app.shared.active().map(|id| app.workspace.task(id));
    let shown = selection.place.clone();
    let extent = match app.screens.tab {
        Tab::Git => app.screens.git.extent(),
        // What was just fixed has left the list, and is what the user means.
        Tab::Drift => {
            let fixed = app.screens.drift.place_of(&app.shared.last_written);
            let place = fixed.or(shown).unwrap_or_else(|| app.workspace.project());
            Some(Extent::Place(place))
        }
        _ => shown.or(active).map(Extent::Place),
    };
    extent.ok_or_else(|| refusal!("There is no task here to commit."))
}

pub fn open(app: &mut App, selection: &Selection) -> Result<()> {
    let extent = extent(app, selection)?;
    open_for(app, extent);
    Ok(())
}

fn open_for(app: &mut App, extent: Extent) {
    app.run_in_background(move |workspace| propose(workspace, &extent), show);
}

/// Replaces any open dialog with the commit dialog. A message that was typed for the same place
/// but never committed is filled in again.
pub fn show(app: &mut App, proposal: Proposal) {
    let check = |workspace: &Workspace| {
        let paths: Vec<_> = proposal.paths().collect();
        let errors = errors_in(workspace, &proposal, &paths);
        (proposal, errors)
    };
    app.try_in_background(check, |app, (proposal, errors)| {
        let message = unsent_message(app, &proposal);
        app.dialogs.clear();
        app.open(CommitDialog::new(proposal, &errors, message));
    });
}

fn unsent_message(app: &App, proposal: &Proposal) -> Option<String> {
    let UnsentMessage { place_name, text } = app.unsent_message.as_ref()?;
    if *place_name != proposal.place_name {
        return None;
    }
    Some(text.clone())
}

/// Fixes the drift errors in a proposed commit, then reopens the commit dialog.
pub fn fix(app: &mut App, proposal: Proposal) {
    let extent = proposal.extent.clone();
    let planner = move |workspace: &Workspace| Ok((fix_errors(workspace, &proposal)?, vec![]));
    review(app, planner, move |app| open_for(app, extent.clone()));
}

/// Runs `job` with the terminal if a hook or commit signing may prompt the user, and otherwise in
/// the background.
fn run_commit<T: Send + 'static>(
    app: &mut App,
    repo: Repo,
    job: impl FnOnce(Terminal) -> Result<T> + Send + 'static,
    then: impl FnOnce(&mut App, T) + Send + 'static,
) {
    app.try_in_background(
        move |_| repo.commit_may_prompt(),
        move |app, may_ask| {
            if may_ask {
                app.run_with_terminal(move |_| job(Terminal::Interactive), then);
            } else {
                app.run_in_background(move |_| job(Terminal::Silent), then);
            }
        },
    );
}

pub fn commit(app: &mut App, proposal: Proposal) {
    let repo = proposal.repo.clone();
    let files = count(proposal.picks.len(), "file");
    let job = move |terminal| {
        let repo = &proposal.repo;
        let id = proposal.commit(&proposal.message, terminal)?;
        Ok((id, repo.citation("HEAD")))
    };
    run_commit(app, repo.clone(), job, move |app, (id, citation)| {
        report(app, format!("Committed {files} as {id}."), &repo, citation);
    });
}

/// Reports a finished commit. If it was in the project, also offers to add a record that cites it.
fn report(app: &mut App, done: String, repo: &Repo, citation: Option<String>) {
    app.dialogs.clear();
    app.refresh();
    app.unsent_message = None;
    app.shared
        .last_written
        .retain(|path| !path.starts_with(&repo.root));
    let is_project = repo.root == app.workspace.root;
    app.last_commit = if is_project { citation } else { None };
    if app.last_commit.is_none() {
        app.say(done);
        return;
    }
    let key = app.keys.key(Command::Record);
    app.say(format!(
        "{done} {key} records a decision, learning or blocker."
    ));
}

pub fn open_steps(app: &mut App, selection: &Selection) -> Result<()> {
    let extent = extent(app, selection)?;
    let prepare = move |workspace: &Workspace| {
        let series = Series::of(propose(workspace, &extent)?)?;
        if series.steps.iter().all(|step| step.pieces.is_empty()) {
            refuse!("Nothing to commit but what is left out, such as a likely secret.");
        }
        let errors = count_errors_in_steps(workspace, &series);
        Ok((series, errors))
    };
    app.run_in_background(prepare, |app, (series, errors)| {
        app.open(StepsDialog::new(series, errors));
    });
    Ok(())
}

pub fn commit_steps(app: &mut App, mut series: Series) {
    let repo = series.proposal.repo.clone();
    let job = move |terminal| {
        let outcome = series.commit(terminal);
        let citation = series.proposal.repo.citation("HEAD");
        Ok((outcome, citation, series))
    };
    run_commit(
        app,
        repo.clone(),
        job,
        move |app, (outcome, citation, remaining)| match outcome {
            Ok(commit_count) => {
                let done = format!("Made {}.", count(commit_count, "commit"));
                report(app, done, &repo, citation);
            }
            // Reopen the dialog with the steps that were not committed, keeping their messages.
            Err(error) => {
                app.dialogs.clear();
                app.refresh();
                let drift_errors = 0;
                app.open(StepsDialog::new(remaining, drift_errors));
                app.fail(&error);
            }
        },
    );
}
