//! The commands of the Drift screen.

use std::sync::Arc;

use crate::base::error::{Result, refuse};
use crate::drift::{Identity, Remedy, Report};
use crate::edit::Operation;
use crate::store::{Place, Workspace};
use crate::tui::actions::{Planner, apply, review, review_each};
use crate::tui::app::App;
use crate::tui::commands::DriftCommand;
use crate::tui::dialogs::{Body, Confirm, LineInput};
use crate::tui::screens::browser::actions::reorganise::{self, ShowDiff};
use crate::tui::screens::{Selection, Tab};
use crate::tui::shared::{DriftScope, DriftView};
use crate::workflow::fix::picked::{self, Picked};
use crate::workflow::fix::triage;

pub fn run(app: &mut App, command: DriftCommand) -> Result<()> {
    let screen = &mut app.screens.drift;
    match command {
        DriftCommand::Mark => screen.toggle_mark(),
        DriftCommand::MarkAlike => screen.toggle_alike(),
        DriftCommand::MarkAll => screen.toggle_all_marks(),
        DriftCommand::DeleteLine => delete_lines(app)?,
        DriftCommand::FoldAll => screen.fold_all(),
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

/// Shows the drift in the selected item, folder or task.
pub fn show_within(app: &mut App, selection: &Selection) -> Result<()> {
    let path = selection.path()?;
    app.screens.tab = Tab::Drift;
    app.screens.drift.set_scope(DriftScope::AllDrift);
    app.screens.drift.list.filter.within = Some(path);
    Ok(())
}

/// Fixes the marked findings, or else those under the cursor.
pub fn fix_chosen(app: &mut App, view: Arc<DriftView>) {
    let chosen = app.screens.drift.chosen_fixes();
    if let Some((place, operation)) = renumbering(app, &view, &chosen) {
        // Renumbering has its own flow, because it may need to ask about numbers in prose.
        reorganise::carry_out(app, place, operation, ShowDiff::OnlyAfterQuestions);
        return;
    }

    let findings = chosen.clone();
    let check_and_plan = planner(app, move |workspace, report| {
        picked::fix(workspace, report, &findings)
    });
    if !app.screens.drift.is_shown_one_chosen() {
        review_each(app, check_and_plan);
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

/// Checks again each time that it plans, so that it works on the files as they are.
fn planner<F>(app: &App, plan: F) -> impl Planner + use<F>
where
    F: Fn(&Workspace, &Report) -> Result<Picked> + Clone + Send + 'static,
{
    let scope = app.screens.drift.scope.clone();
    move |workspace: &Workspace| {
        let picked = plan(workspace, &scope.report(workspace)?)?;
        Ok((
            picked.plan,
            picked.left.into_iter().map(Body::Text).collect(),
        ))
    }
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
    let chosen = app.screens.drift.chosen();
    if !app.screens.drift.is_shown_one_chosen() {
        let planner = planner(app, move |_, report| triage::ignore(report, &chosen));
        review_each(app, planner);
        return Ok(());
    }
    let done = format!("Ignored {} here, with a comment.", finding.rule.id);
    app.apply_and_announce(done, move |_| {
        Ok(triage::ignore(&view.report, &chosen)?.plan)
    });
    Ok(())
}

fn delete_lines(app: &mut App) -> Result<()> {
    app.screens.drift.require_whole_report()?;
    let chosen = app.screens.drift.chosen();
    if chosen.is_empty() {
        refuse!("There is no finding whose line could go.");
    }
    let is_one = chosen.len() == 1;
    let planner = planner(app, move |_, report| triage::delete_lines(report, &chosen));
    // The changes that redraw a tree belong with the one line that goes.
    if is_one {
        review(app, planner, |_| ());
    } else {
        review_each(app, planner);
    }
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
    let input = LineInput::new(
        "Filter",
        &app.screens.drift.filter().words,
        |app, words, _| {
            app.screens.drift.set_filter(words);
        },
    );
    app.open(input);
}
