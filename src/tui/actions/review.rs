//! Showing a plan as a diff, and applying it.

use crate::base::error::{Error, Result};
use crate::change::{Front, Hunk, Hunks, Plan};
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm, HunksDialog, NamedHunk};

const PLANNED_AGAIN: &str = "The files changed in the meantime; this is the new plan.";

/// A function that returns a plan and the text to show above its diff. It is called again if the
/// files change before the plan is applied.
pub trait Planner: Fn(&Workspace) -> Result<(Plan, Vec<Body>)> + Clone + Send + 'static {}
impl<F: Fn(&Workspace) -> Result<(Plan, Vec<Body>)> + Clone + Send + 'static> Planner for F {}

/// Shows a plan as a diff, applies it on Enter, and calls `then`. If the files have changed in
/// the meantime, it shows a new plan instead.
pub fn review(
    app: &mut App,
    planner: impl Planner,
    then: impl Fn(&mut App) + Clone + Send + 'static,
) {
    let replan = planner.clone();
    let plan_with_diff = move |workspace: &Workspace| {
        let (plan, mut body) = planner(workspace)?;
        body.extend(plan.warnings.iter().cloned().map(Body::Warning));
        if !plan.is_empty() {
            body.push(Body::Diff(plan.diff(&|path| workspace.short_name(path))));
        }
        Ok((plan, body))
    };
    app.run_in_background(plan_with_diff, move |app, (plan, body)| {
        if plan.is_empty() {
            say_nothing_to_change(app, &body);
            return;
        }
        let dialog = Confirm::new(format!("{}?", plan.title), body);
        app.open(dialog.on_enter("apply", move |app| {
            apply_or_replan(app, plan.clone(), replan.clone(), then.clone());
        }));
    });
}

/// Like [`review`], for edits that stand alone, so that each can be unticked.
pub fn review_each(app: &mut App, planner: impl Planner) {
    let replan = planner.clone();
    let plan_in_hunks = move |workspace: &Workspace| {
        let (plan, body) = planner(workspace)?;
        let hunks = Hunks::of(&plan);
        let named = |Hunk { path, lines }| NamedHunk {
            file: workspace.short_name(&path),
            lines,
        };
        let listed: Vec<_> = hunks.iter().flat_map(Hunks::list).map(named).collect();
        Ok((plan, body, hunks, listed))
    };
    app.run_in_background(plan_in_hunks, move |app, (plan, body, hunks, listed)| {
        if plan.is_empty() {
            return say_nothing_to_change(app, &body);
        }
        let Some(hunks) = hunks.filter(|_| listed.len() > 1) else {
            return review(app, replan, |_| ());
        };
        let title = format!("{}?", plan.title);
        let words = body.iter().filter_map(Body::words).map(str::to_owned);
        let notes = words.chain(plan.warnings.clone()).collect();
        let apply_ticked = move |app: &mut App, ticks: Vec<bool>| {
            let replan = replan.clone();
            let ticked = if ticks.contains(&false) {
                hunks.plan(&ticks)
            } else {
                Ok(plan.clone())
            };
            let if_stale = move |app: &mut App| {
                review_each(app, replan);
                app.say(PLANNED_AGAIN);
            };
            match ticked {
                Ok(plan) => apply(app, plan, |_| (), if_stale),
                Err(error) => app.fail(&error),
            }
        };
        app.open(HunksDialog::new(title, notes, listed, apply_ticked));
    });
}

fn say_nothing_to_change(app: &mut App, body: &[Body]) {
    let mut sentences = vec!["Nothing to change."];
    sentences.extend(body.iter().filter_map(Body::words));
    app.dialogs.clear();
    app.say(sentences.join(" "));
}

fn apply_or_replan(
    app: &mut App,
    plan: Plan,
    planner: impl Planner,
    then: impl Fn(&mut App) + Clone + Send + 'static,
) {
    apply(app, plan, then.clone(), move |app| {
        review(app, planner, then);
        app.say(PLANNED_AGAIN);
    });
}

/// Applies a plan and calls `then`. If the files have changed since the plan was made, it calls
/// `if_stale` instead.
pub fn apply(
    app: &mut App,
    plan: Plan,
    then: impl FnOnce(&mut App) + Send + 'static,
    if_stale: impl FnOnce(&mut App) + Send + 'static,
) {
    let job = move |workspace: &Workspace| workspace.apply_plan(Front::Screen, |_| Ok(plan));
    app.try_in_background(job, move |app, outcome| match outcome {
        Ok(plan) => {
            app.after_change(&plan);
            app.say_done(&format!("Done: {}.", plan.title));
            then(app);
        }
        Err(Error::Stale(_)) => if_stale(app),
        Err(error) => app.fail(&error),
    });
}
