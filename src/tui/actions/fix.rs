//! Fixing what is selected, or all that can be fixed.

use super::{apply, review};
use crate::base::error::{Result, refusal};
use crate::drift::{Remedy, Scope};
use crate::edit::Operation;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::Body;
use crate::tui::screens::browser::actions::reorganise;
use crate::tui::screens::{Selection, Tab};
use crate::tui::shared::DriftScope;
use crate::workflow::fix::{Wanted, check_and_fix, picked};
use crate::workflow::refresh;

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
            picked::fix(workspace, &scope.report(workspace)?, &again)?,
            vec![],
        ))
    };
    match several {
        true => review(app, afresh, |_| ()),
        // Its diff is on screen already.
        false => app.work(
            move |workspace| picked::fix(workspace, &view.report, &chosen),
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
        let (plan, finding) = picked::fix_row(workspace, &place, &item)?;
        Ok((plan, vec![Body::Text(format!("{}.", finding.message))]))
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
