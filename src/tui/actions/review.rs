//! Showing a plan as a diff, and applying it.

use crate::base::error::{Error, Result};
use crate::change::{Front, Plan};
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm};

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
        app.say("The files changed in the meantime; this is the new plan.");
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
            app.dialogs.clear();
            app.refresh();
            app.say_done(&format!("Done: {}.", plan.title));
            then(app);
        }
        Err(Error::Stale(_)) => if_stale(app),
        Err(error) => app.fail(&error),
    });
}
