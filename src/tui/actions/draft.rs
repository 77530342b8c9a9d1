//! Asking the user's agent for a draft.

use super::review;
use crate::base::error::{Result, refusal};
use crate::store::{Located, Workspace};
use crate::tui::app::{App, Request};
use crate::tui::dialogs::Waiting;
use crate::tui::screens::{Selection, Tab};
use crate::workflow::draft::{Gap, UsersAgent};

/// For the selected finding, or else the selected row.
pub fn draft(app: &mut App, at: &Selection) -> Result<()> {
    let screen = &app.screens.drift;
    let finding = screen
        .view()
        .cloned()
        .zip(screen.finding().cloned())
        .filter(|_| app.screens.tab == Tab::Drift);
    let item = at
        .place
        .clone()
        .zip(at.item.clone())
        .map(|(place, item)| Located {
            place,
            path: item.path,
        });
    let prepare = move |workspace: &Workspace| {
        let gap = match finding {
            Some((view, finding)) => {
                let source = &view.report.sources[finding.source];
                Gap::of(&source.place, &source.snapshot, &finding)?
            }
            None => Gap::at(
                workspace,
                &item.ok_or_else(|| refusal!("Select a row or a finding that needs words."))?,
            )?,
        };
        Ok((
            gap.brief(workspace)?,
            UsersAgent::configured(workspace)?,
            gap,
        ))
    };
    app.work(prepare, |app, (brief, agent, gap)| match agent {
        Some(agent) => ask(app, agent, brief, gap),
        None => {
            app.requests.push_back(Request::Copy(brief));
            app.say(format!(
                "Copied a brief for {}. Paste it to an agent, or set agent.command.",
                gap.title()
            ));
        }
    });
    Ok(())
}

fn ask(app: &mut App, agent: UsersAgent, brief: String, gap: Gap) {
    let (words, workspace) = (agent.asking_for(&gap), app.workspace.clone());
    let show = |app: &mut App, answer: Result<String>| match answer {
        Ok(answer) => review(
            app,
            move |workspace: &Workspace| Ok((gap.fill(workspace, &answer)?, vec![])),
            |_| (),
        ),
        Err(error) => app.fail(&error),
    };
    app.open(Waiting::on(
        &app.events,
        words,
        move |cancelled| agent.ask(&workspace, brief, cancelled),
        show,
    ));
}
