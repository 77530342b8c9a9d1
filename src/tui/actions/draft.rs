//! Asking the user's agent for a draft.

use super::review;
use crate::base::error::{Result, refuse};
use crate::store::{Located, Workspace};
use crate::tui::app::{App, Request};
use crate::tui::dialogs::Waiting;
use crate::tui::screens::{Selection, Tab};
use crate::workflow::draft::{Gap, UsersAgent};

/// Asks for a draft for the selected finding on the Drift screen, or else for the selected row.
pub fn draft(app: &mut App, selection: &Selection) {
    if app.screens.tab == Tab::Drift
        && let Some((finding, view)) = app.screens.drift.finding_with_view()
    {
        if let Err(error) = app.screens.drift.require_whole_report() {
            app.fail(&error);
            return;
        }
        draft_for(app, move |_| {
            let source = &view.report.sources[finding.source];
            Gap::of(&source.place, &source.snapshot, &finding)
        });
        return;
    }
    let selection = selection.clone();
    draft_for(app, move |workspace| gap_of_row(workspace, selection));
}

fn gap_of_row(workspace: &Workspace, selection: Selection) -> Result<Gap> {
    let (Some(place), Some(item)) = (selection.place, selection.item) else {
        refuse!("Select a row or a finding that needs words.");
    };
    let path = item.path;
    Gap::at(workspace, &Located { place, path })
}

/// Asks the user's agent to fill a gap, or copies the brief if there is no agent.
fn draft_for(app: &mut App, find_gap: impl FnOnce(&Workspace) -> Result<Gap> + Send + 'static) {
    let prepare = move |workspace: &Workspace| {
        let gap = find_gap(workspace)?;
        let brief = gap.brief(workspace)?;
        let agent = UsersAgent::configured(workspace)?;
        Ok((gap, brief, agent))
    };
    app.run_in_background(prepare, |app, (gap, brief, agent)| match agent {
        Some(agent) => ask(app, agent, brief, gap),
        None => copy_brief(app, brief, &gap),
    });
}

fn copy_brief(app: &mut App, brief: String, gap: &Gap) {
    app.requests.push_back(Request::Copy(brief));
    app.say(format!(
        "Copied a brief for {}. Paste it to an agent, or set agent.command.",
        gap.title()
    ));
}

fn ask(app: &mut App, agent: UsersAgent, brief: String, gap: Gap) {
    let message = agent.waiting_message(&gap);
    let workspace = app.workspace.clone();
    app.open(Waiting::start(
        &app.events,
        message,
        move |cancelled| agent.ask(&workspace, brief, cancelled),
        |app, answer| match answer {
            Ok(answer) => review_answer(app, gap, answer),
            Err(error) => app.fail(&error),
        },
    ));
}

fn review_answer(app: &mut App, gap: Gap, answer: String) {
    let planner = move |workspace: &Workspace| Ok((gap.fill(workspace, &answer)?, vec![]));
    review(app, planner, |_| ());
}
