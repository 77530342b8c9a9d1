//! Fixing the selected finding or row, or every finding that has an automatic fix.

use super::{review, review_each};
use crate::base::error::{Result, refuse};
use crate::drift::Scope;
use crate::snapshot::State;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::Body;
use crate::tui::screens::drift::Filter;
use crate::tui::screens::{Level, Selection, Tab, context, drift, git};
use crate::tui::shared::{DriftScope, TaskState};
use crate::workflow::fix::{Wanted, check_and_fix, picked};
use crate::workflow::refresh;

pub fn fix(app: &mut App, selection: &Selection) -> Result<()> {
    match (app.screens.tab, app.screens.drift.view().cloned()) {
        (Tab::Git, _) => git::actions::resolve(app),
        (Tab::Drift, Some(view)) => {
            app.screens.drift.require_whole_report()?;
            drift::actions::fix_chosen(app, view);
            Ok(())
        }
        (Tab::Context, _) if is_on_dangling_task(app) => {
            context::actions::follow_rename(app, selection)
        }
        _ if means_the_row(app, selection) => fix_row(app, selection),
        _ => {
            let filter = Filter {
                within: Some(selection.path()?),
                ..Filter::default()
            };
            fix_listed(app, selection, filter);
            Ok(())
        }
    }
}

fn is_on_dangling_task(app: &App) -> bool {
    let task = app.screens.context.listed_task();
    task.is_some_and(|task| task.state == TaskState::Dangling)
}

/// Whether `f` is about an item's row, and not about the drift inside a folder or a document.
fn means_the_row(app: &App, selection: &Selection) -> bool {
    let Some(item) = selection
        .item
        .as_ref()
        .filter(|_| selection.level == Level::Item)
    else {
        return selection.level == Level::Item;
    };
    matches!(item.state, State::Missing | State::Unlisted) || !selection.holds_drift(&app.shared)
}

/// Offers the most likely fix for the selected row of an index table.
fn fix_row(app: &mut App, selection: &Selection) -> Result<()> {
    let (Some(place), Some(item)) = (selection.place.clone(), selection.item.clone()) else {
        refuse!("Select a row or a finding to fix.");
    };
    let planner = move |workspace: &Workspace| {
        let (plan, finding) = picked::fix_row(workspace, &place, &item)?;
        Ok((plan, vec![Body::Text(format!("{}.", finding.message))]))
    };
    review(app, planner, |_| ());
    Ok(())
}

/// Offers to apply every automatic fix. On the Drift screen, only the listed findings are fixed.
pub fn fix_all(app: &mut App, selection: &Selection) -> Result<()> {
    if app.screens.tab != Tab::Drift {
        fix_listed(app, selection, Filter::default());
        return Ok(());
    }
    let screen = &app.screens.drift;
    screen.require_whole_report()?;
    match screen.scope.clone() {
        DriftScope::Affected(revision) => fix_affected(app, revision),
        DriftScope::AllDrift => {
            let filter = screen.filter().clone();
            fix_listed(app, selection, filter);
        }
    }
    Ok(())
}

fn fix_affected(app: &mut App, revision: Option<String>) {
    let planner = move |workspace: &Workspace| {
        let (plan, _) = refresh::plan(workspace, revision.as_deref())?;
        Ok((plan, vec![]))
    };
    review_each(app, planner);
}

fn fix_listed(app: &mut App, selection: &Selection, filter: Filter) {
    let tasks = selection
        .place
        .iter()
        .filter_map(|place| place.task.clone());
    let scope = Scope::Workspace(tasks.collect());
    let planner = move |workspace: &Workspace| {
        let wanted = Wanted {
            accepted: &[],
            include_hints: filter.include_hints,
            mentioning: Some(&filter.words),
            within: filter.within.as_deref(),
        };
        let (plan, fixed) = check_and_fix(workspace, &scope, wanted)?;
        Ok((
            plan,
            fixed.history_errors.into_iter().map(Body::Text).collect(),
        ))
    };
    review_each(app, planner);
}
