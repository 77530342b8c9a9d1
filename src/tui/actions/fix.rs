//! Actions on findings: fixing one, the marked or all, ignoring, explaining and filtering.

use super::{apply, reorganise, review};
use crate::base::error::{Result, refusal, refuse};
use crate::base::paths;
use crate::change::Plan;
use crate::drift::{self, Finding, Identity, Options, Remedy, Report, Scope};
use crate::edit::Operation;
use crate::snapshot::indexes;
use crate::store::{Located, Workspace};
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm, LineInput};
use crate::tui::screens::{Selection, Tab};
use crate::tui::shared::DriftScope;
use crate::workflow::fix::{Wanted, check_and_fix};
use crate::workflow::refresh;

fn check(workspace: &Workspace, scope: &Scope) -> Result<Report> {
    drift::check(workspace, scope, &Options::default())
}

fn plan_chosen(
    workspace: &Workspace,
    report: &Report,
    chosen: &[(Identity, usize)],
) -> Result<Plan> {
    let chosen: std::collections::HashMap<_, _> = chosen.iter().cloned().collect();
    let fixes: Vec<_> = report
        .findings
        .iter()
        .filter_map(|finding| {
            Some((
                finding,
                finding.fixes.get(*chosen.get(&finding.identity())?)?,
            ))
        })
        .collect();
    if fixes.is_empty() {
        refuse!("There is no fix to offer for this; edit the line instead.");
    }
    crate::workflow::fix::fix_chosen(workspace, report, &fixes)
}

pub fn fix(app: &mut App, at: &Selection) -> Result<()> {
    let (chosen, Some(view)) = (
        app.screens.drift.chosen(),
        app.screens
            .drift
            .view()
            .filter(|_| app.screens.tab == Tab::Drift)
            .cloned(),
    ) else {
        return fix_row(app, at);
    };
    if let Some((finding, Remedy::Renumber(folder))) = app
        .screens
        .drift
        .finding()
        .filter(|_| chosen.len() == 1)
        .and_then(|finding| Some((finding, &finding.fixes.first()?.remedy)))
        .filter(|(finding, _)| chosen[0].0.is(finding))
    {
        let (place, operation) = (
            view.report.sources[finding.source].place.clone(),
            Operation::Renumber {
                folder: Some(folder.clone()),
            },
        );
        // It may have numbers in prose to ask about.
        reorganise::carry_out(app, place, operation, true);
        return Ok(());
    }
    let (several, again, scope) = (
        chosen.len() > 1,
        chosen.clone(),
        app.screens.drift.scope.clone(),
    );
    let afresh = move |workspace: &Workspace| {
        Ok((
            plan_chosen(workspace, &scope.report(workspace)?, &again)?,
            vec![],
        ))
    };
    match several {
        true => review(app, afresh, |_| ()),
        // Its diff is on screen already.
        false => app.work(
            move |workspace| plan_chosen(workspace, &view.report, &chosen),
            |app, plan| apply(app, plan, |_| (), |app| review(app, afresh, |_| ())),
        ),
    }
    Ok(())
}

/// The likeliest fix for the selected row of an index table.
fn fix_row(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = at
        .place
        .clone()
        .zip(at.item.clone())
        .ok_or_else(|| refusal!("Select a row or a finding to fix."))?;
    let planner = move |workspace: &Workspace| {
        let snapshot = workspace.snapshot(&place)?;
        let index = indexes::governing(&snapshot, paths::parent(&item.path))
            .ok_or_else(|| refusal!("No index lists this folder."))?;
        let report = check(
            workspace,
            &Scope::Path(Located {
                place: place.clone(),
                path: index.path.clone(),
            }),
        )?;
        // A renamed file's row is mended by the fix of the entry that it left behind.
        let is_its = |finding: &&Finding| paths::join(index.folder(), &finding.target) == item.path;
        let leads_to_it = |finding: &&Finding| {
            finding.auto && finding.fixes[0].label.ends_with(&format!(" {}", item.name))
        };
        let about_entries = || {
            report
                .findings
                .iter()
                .filter(|finding| finding.rule.is_about_entries())
        };
        let finding = about_entries()
            .find(is_its)
            .or_else(|| about_entries().find(leads_to_it))
            .ok_or_else(|| refusal!("{} has no drift.", item.name))?;
        Ok((
            plan_chosen(workspace, &report, &[(finding.identity(), 0)])?,
            vec![Body::Text(format!("{}.", finding.message))],
        ))
    };
    review(app, planner, |_| ());
    Ok(())
}

/// On the Drift screen, only the findings that it lists.
pub fn fix_all(app: &mut App, at: &Selection) {
    if let (Tab::Drift, DriftScope::Affected(revision)) =
        (app.screens.tab, app.screens.drift.scope.clone())
    {
        let planner = move |workspace: &Workspace| {
            let (plan, _) = refresh::plan(workspace, revision.as_deref())?;
            Ok((plan, vec![]))
        };
        return review(app, planner, |_| ());
    }
    let (hints, filter) = if app.screens.tab == Tab::Drift {
        app.screens.drift.narrowing()
    } else {
        Default::default()
    };
    let scope = Scope::Workspace(
        at.place
            .iter()
            .filter_map(|place| place.task.clone())
            .collect(),
    );
    let planner = move |workspace: &Workspace| {
        let wanted = Wanted {
            hints,
            mentioning: Some(&filter),
        };
        let (plan, _) = check_and_fix(workspace, &scope, wanted)?;
        Ok((plan, vec![]))
    };
    review(app, planner, |_| ());
}

pub fn ignore(app: &mut App) -> Result<()> {
    let screen = &app.screens.drift;
    let (view, finding) = screen
        .view()
        .cloned()
        .zip(screen.finding().cloned())
        .ok_or_else(|| refusal!("There is no finding to ignore."))?;
    app.change_saying(
        format!("Ignored {} here, with a comment.", finding.rule.id),
        move |_| crate::workflow::fix::ignore(&view.report, &finding),
    );
    Ok(())
}

pub fn explain(app: &mut App) {
    if let Some(rule) = app.screens.drift.finding().map(|finding| finding.rule) {
        app.open(Confirm::new(
            rule.id,
            vec![
                Body::Text(format!("{}.", rule.summary)),
                Body::Text(rule.explanation.replace('`', "")),
            ],
        ));
    }
}

pub fn filter(app: &mut App) {
    app.open(LineInput::new(
        "Filter",
        &app.screens.drift.narrowing().1,
        |app, words, _| app.screens.drift.set_filter(words),
    ));
}
