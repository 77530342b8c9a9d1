//! The commands of the Drift screen.

use std::sync::Arc;

use crate::base::error::{Result, refuse};
use crate::drift::{Identity, Remedy};
use crate::edit::Operation;
use crate::store::{Place, Workspace};
use crate::tui::actions::{apply, review};
use crate::tui::app::App;
use crate::tui::commands::DriftCommand;
use crate::tui::dialogs::{Body, Confirm, LineInput};
use crate::tui::screens::browser::actions::reorganise::{self, ShowDiff};
use crate::tui::shared::DriftView;
use crate::workflow::fix::{self, picked};

pub fn run(app: &mut App, command: DriftCommand) -> Result<()> {
    let screen = &mut app.screens.drift;
    match command {
        DriftCommand::Mark => screen.toggle_mark(),
        DriftCommand::NextFix => screen.next_fix(),
        DriftCommand::PreviousFix => screen.previous_fix(),
        DriftCommand::Ignore => ignore(app)?,
        DriftCommand::Regroup => screen.next_grouping(),
        DriftCommand::Filter => filter(app),
        DriftCommand::ToggleHints => screen.toggle_hints(),
        DriftCommand::ShowAffected => screen.toggle_affected(),
        DriftCommand::Explain => explain(app),
    }
    Ok(())
}

/// Fixes the marked findings, or else the selected one.
pub fn fix_chosen(app: &mut App, view: Arc<DriftView>) {
    let chosen = app.screens.drift.chosen();
    if let Some((place, operation)) = renumbering(app, &view, &chosen) {
        // Renumbering has its own flow, because it may need to ask about numbers in prose.
        reorganise::carry_out(app, place, operation, ShowDiff::OnlyAfterQuestions);
        return;
    }

    let scope = app.screens.drift.scope.clone();
    let findings = chosen.clone();
    let check_and_plan = move |workspace: &Workspace| {
        let report = scope.report(workspace)?;
        let picked = picked::fix(workspace, &report, &findings)?;
        Ok((
            picked.plan,
            picked.left.into_iter().map(Body::Text).collect(),
        ))
    };
    if chosen.len() > 1 {
        review(app, check_and_plan, |_| ());
        return;
    }

    // A single fix needs no review, because the detail pane already shows its diff.
    let review_instead = |app: &mut App| review(app, check_and_plan, |_| ());
    app.run_in_background(
        move |workspace| picked::fix(workspace, &view.report, &chosen),
        |app, picked| {
            // One pick stands for several findings when a line names the same target twice.
            if picked.left.is_empty() {
                apply(app, picked.plan, |_| (), review_instead);
            } else {
                review_instead(app);
            }
        },
    );
}

/// Returns the renumbering to run, if the selected finding is the only one chosen and its first
/// fix is to renumber a folder.
fn renumbering(
    app: &App,
    view: &DriftView,
    chosen: &[(Identity, usize)],
) -> Option<(Place, Operation)> {
    let finding = app.screens.drift.finding()?;
    let [(identity, _)] = chosen else {
        return None;
    };
    let Remedy::Renumber(folder) = &finding.fixes.first()?.remedy else {
        return None;
    };
    if !identity.is(finding) {
        return None;
    }
    let place = view.report.sources[finding.source].place.clone();
    let folder = Some(folder.clone());
    Some((place, Operation::Renumber { folder }))
}

fn ignore(app: &mut App) -> Result<()> {
    app.screens.drift.require_whole_report()?;
    let Some((finding, view)) = app.screens.drift.finding_with_view() else {
        refuse!("There is no finding to ignore.");
    };
    let done = format!("Ignored {} here, with a comment.", finding.rule.id);
    app.apply_and_announce(done, move |_| fix::ignore(&view.report, &finding));
    Ok(())
}

fn explain(app: &mut App) {
    let Some(finding) = app.screens.drift.finding() else {
        return;
    };
    let rule = finding.rule;
    let body = vec![
        Body::Text(format!("{}.", rule.summary)),
        Body::Text(rule.explanation.replace('`', "")),
    ];
    app.open(Confirm::new(rule.id, body));
}

fn filter(app: &mut App) {
    let input = LineInput::new("Filter", app.screens.drift.filter(), |app, words, _| {
        app.screens.drift.set_filter(words);
    });
    app.open(input);
}
