//! Fixing what is selected, or all that can be fixed.

use super::review;
use crate::base::error::{Result, refusal};
use crate::drift::Scope;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::Body;
use crate::tui::screens::{Selection, Tab, drift, git};
use crate::tui::shared::DriftScope;
use crate::workflow::fix::{Wanted, check_and_fix, picked};
use crate::workflow::refresh;

pub fn fix(app: &mut App, at: &Selection) -> Result<()> {
    match (app.screens.tab, app.screens.drift.view().cloned()) {
        (Tab::Git, _) => git::actions::resolve(app),
        (Tab::Drift, Some(view)) => {
            drift::actions::fix_chosen(app, view);
            Ok(())
        }
        _ => fix_row(app, at),
    }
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
