//! Asking the user's agent for a draft.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{review, review_each};
use crate::base::error::{Result, refuse};
use crate::base::progress::Progress;
use crate::base::text::count;
use crate::store::{Located, Workspace};
use crate::tui::Event;
use crate::tui::app::{App, Request};
use crate::tui::dialogs::{Body, Confirm, StepsDialog, Waiting};
use crate::tui::screens::{Selection, Tab};
use crate::workflow::commit::Series;
use crate::workflow::draft::all::{self, Drafting};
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

/// Says how many calls it takes to fill every gap in the folder that is shown, and asks whether to make them.
pub fn draft_all(app: &mut App, selection: &Selection) {
    let at = match &selection.place {
        Some(place) => Located {
            place: place.clone(),
            path: selection.folder.clone(),
        },
        None => Located::root_of(app.workspace.project()),
    };
    let count_calls =
        move |workspace: &Workspace| Ok((Drafting::of(workspace, &at)?.pending(), at));
    app.run_in_background(count_calls, |app, (pending, at)| {
        if pending.is_empty() {
            return review_all(app, at, vec![]);
        }
        let calls = pending.iter().map(|it| it.calls).sum();
        let lines = pending
            .iter()
            .map(|it| format!("{}: {}", it.document, count(it.blanks, "gap")));
        let body = vec![
            Body::Text(format!(
                "It takes {}. You then see one diff.",
                all::cost(&pending)
            )),
            Body::Text(lines.collect::<Vec<_>>().join("\n")),
        ];
        let ask = move |app: &mut App| {
            let at = at.clone();
            app.run_in_background(UsersAgent::required, move |app, agent| {
                ask_for_all(app, agent, at, calls);
            });
        };
        app.open(Confirm::new("Ask your agent?", body).on_enter("ask", ask));
    });
}

fn ask_for_all(app: &mut App, agent: UsersAgent, at: Located, calls: usize) {
    let words = format!(
        "Asking {}. If you cancel, the answers so far are kept.",
        agent.name()
    );
    let progress = Arc::new(Progress::default());
    progress.add_to_total(calls);
    let shown = progress.clone();
    let workspace = app.workspace.clone();
    let events = app.events.clone();
    let work = move |cancelled: &AtomicBool| {
        let after_call = || {
            progress.step();
            // This fails only once the program is ending.
            let _ = events.send(Event::Answered);
        };
        Ok((
            Drafting::of(&workspace, &at)?.ask(&agent, cancelled, &after_call)?,
            at,
        ))
    };
    let waiting = Waiting::start(&app.events, words, work, |app, outcome| match outcome {
        Ok((notes, at)) => review_all(app, at, notes),
        Err(error) => app.fail(&error),
    });
    app.open(waiting.with_progress(shown));
}

fn review_all(app: &mut App, at: Located, notes: Vec<String>) {
    review_each(app, move |workspace: &Workspace| {
        let notes = notes.iter().cloned().map(Body::Warning).collect();
        Ok((Drafting::of(workspace, &at)?.plan()?, notes))
    });
}

/// Has the agent word a series of commits, and shows the series again.
pub fn draft_messages(app: &mut App, mut series: Series, drift_errors: usize) {
    app.run_in_background(UsersAgent::required, move |app, agent| {
        let words = format!("Asking {} for the messages.", agent.name());
        let workspace = app.workspace.clone();
        let work = move |cancelled: &AtomicBool| {
            (series.draft_messages(&workspace, &agent, cancelled), series)
        };
        app.open(Waiting::start(
            &app.events,
            words,
            work,
            move |app, (outcome, series)| {
                app.open(StepsDialog::new(series, drift_errors));
                if let Err(error) = outcome {
                    app.fail(&error);
                }
            },
        ));
    });
}
