//! Committing what is being shown, at once or in steps.

use super::review;
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::count;
use crate::drift::Report;
use crate::git::{Repo, Terminal};
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::commands::Command;
use crate::tui::dialogs::{CommitDialog, StepsDialog};
use crate::tui::screens::{Selection, Tab};
use crate::workflow::commit::{Extent, Proposal, Series, count_errors_in_steps, fix_errors};

fn extent(app: &App, at: &Selection) -> Result<Extent> {
    let active = app.shared.active().map(|id| app.workspace.task(id));
    let extent = if app.screens.tab == Tab::Git {
        app.screens.git.extent()
    } else {
        at.place.clone().or(active).map(Extent::Place)
    };
    extent.ok_or_else(|| refusal!("There is no task here to commit."))
}

fn errors_in(workspace: &Workspace, proposal: &Proposal) -> Vec<Report> {
    crate::workflow::commit::errors_in(workspace, proposal, &proposal.paths().collect::<Vec<_>>())
}

pub fn open(app: &mut App, at: &Selection) -> Result<()> {
    extent(app, at).map(|extent| open_for(app, extent))
}

fn open_for(app: &mut App, extent: Extent) {
    app.work(
        move |workspace| crate::workflow::commit::propose(workspace, &extent),
        show,
    );
}

/// Opens the dialog in place of any other, with the message that was last typed for the same thing.
pub fn show(app: &mut App, proposal: Proposal) {
    app.attempt(
        |workspace| (errors_in(workspace, &proposal), proposal),
        |app, (errors, proposal)| {
            let kept = app
                .unsent_message
                .clone()
                .filter(|(subject, _)| *subject == proposal.subject);
            app.dialogs.clear();
            app.open(CommitDialog::new(
                proposal,
                &errors,
                kept.map(|(_, message)| message),
            ));
        },
    );
}

/// Mends the drift errors in a commit, and comes back to it.
pub fn fix(app: &mut App, proposal: Proposal) {
    let extent = proposal.extent.clone();
    let planner = move |workspace: &Workspace| Ok((fix_errors(workspace, &proposal)?, vec![]));
    review(app, planner, move |app| open_for(app, extent.clone()));
}

/// Runs `job` with the terminal if a hook or a signer may ask something, and otherwise behind the screen.
fn run<T: Send + 'static>(
    app: &mut App,
    repo: Repo,
    job: impl FnOnce(Terminal) -> Result<T> + Send + 'static,
    then: impl FnOnce(&mut App, T) + Send + 'static,
) {
    app.attempt(
        move |_| repo.commit_may_ask(),
        move |app, may_ask| match may_ask {
            true => app.lend(move |_| job(Terminal::Shared), then),
            false => app.work(move |_| job(Terminal::Withheld), then),
        },
    );
}

pub fn commit(app: &mut App, proposal: Proposal) {
    let (repo, files) = (proposal.repo.clone(), count(proposal.picks.len(), "file"));
    let job = move |terminal| {
        proposal
            .repo
            .commit(&proposal.picks, &proposal.message, terminal)
            .map(|id| (id, proposal.repo.citation("HEAD"), proposal.repo))
    };
    run(app, repo, job, move |app, (id, citation, repo)| {
        report(app, format!("Committed {files} as {id}."), &repo, citation)
    });
}

/// After a commit in the project, offers to record something that cites it.
fn report(app: &mut App, done: String, repo: &Repo, citation: Option<String>) {
    app.dialogs.clear();
    app.refresh();
    app.unsent_message = None;
    app.last_commit = citation.filter(|_| repo.root == app.workspace.root);
    let offer = app.last_commit.as_ref().map(|_| {
        format!(
            " {} records a decision, learning or blocker.",
            app.keys.key(Command::Record)
        )
    });
    app.say(done + &offer.unwrap_or_default());
}

pub fn open_steps(app: &mut App, at: &Selection) -> Result<()> {
    let extent = extent(app, at)?;
    let propose = move |workspace: &Workspace| {
        let series = Series::from(crate::workflow::commit::propose(workspace, &extent)?)?;
        if series.steps.iter().all(|step| step.pieces.is_empty()) {
            refuse!("Nothing to commit but what may hold a secret.");
        }
        let errors = count_errors_in_steps(workspace, &series);
        Ok((series, errors))
    };
    app.work(propose, |app, (series, errors)| {
        app.open(StepsDialog::new(series, errors))
    });
    Ok(())
}

pub fn commit_steps(app: &mut App, mut series: Series) {
    let repo = series.proposal.repo.clone();
    run(
        app,
        repo.clone(),
        move |terminal| {
            Ok((
                series.commit(terminal),
                series.proposal.repo.citation("HEAD"),
                series,
            ))
        },
        move |app, (outcome, citation, left)| match outcome {
            Ok(made) => report(
                app,
                format!("Made {}.", count(made, "commit")),
                &repo,
                citation,
            ),
            // The steps that are left come back, with their words.
            Err(error) => {
                app.dialogs.clear();
                app.refresh();
                app.open(StepsDialog::new(left, 0));
                app.fail(&error);
            }
        },
    );
}
