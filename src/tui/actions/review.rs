//! Showing a plan as a diff, and applying it.

use crate::base::error::{Error, Result};
use crate::change::Plan;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm};

/// A planner that can be run again, and what it has to say above its diff.
pub trait Replan: Fn(&Workspace) -> Result<(Plan, Vec<Body>)> + Clone + Send + 'static {}
impl<F: Fn(&Workspace) -> Result<(Plan, Vec<Body>)> + Clone + Send + 'static> Replan for F {}

/// Shows a plan as a diff and applies it on Enter. If the files change in between, it plans and shows again.
pub fn review(
    app: &mut App,
    planner: impl Replan,
    then: impl Fn(&mut App) + Clone + Send + 'static,
) {
    let replan = planner.clone();
    let plan_with_diff = move |workspace: &Workspace| {
        let (plan, mut body) = planner(workspace)?;
        body.extend(
            (!plan.is_empty()).then(|| Body::Diff(plan.diff(&|path| workspace.short_name(path)))),
        );
        Ok((plan, body))
    };
    app.work(plan_with_diff, move |app, (plan, body)| {
        if plan.is_empty() {
            app.dialogs.clear();
            let why = body
                .iter()
                .filter_map(Body::words)
                .map(|words| format!(" {words}"));
            return app.say(format!("Nothing to change.{}", why.collect::<String>()));
        }
        app.open(
            Confirm::new(format!("{}?", plan.title), body).on_enter("apply", move |app| {
                let (replan, then) = (replan.clone(), then.clone());
                apply(app, plan.clone(), then.clone(), move |app| {
                    review(app, replan, then);
                    app.say("The files changed in the meantime; this is the new plan.");
                });
            }),
        );
    });
}

/// Applies a plan that was made earlier, or runs `if_stale`.
pub fn apply(
    app: &mut App,
    plan: Plan,
    then: impl FnOnce(&mut App) + Send + 'static,
    if_stale: impl FnOnce(&mut App) + Send + 'static,
) {
    let applied = move |workspace: &Workspace| {
        workspace.change(crate::change::Front::Screen, |_| Ok((plan, ())))
    };
    app.attempt(applied, move |app, outcome| match outcome {
        Ok((plan, ())) => {
            app.dialogs.clear();
            app.refresh();
            app.say_done(&format!("Done: {}.", plan.title));
            then(app);
        }
        Err(Error::Stale(_)) => if_stale(app),
        Err(error) => app.fail(&error),
    });
}
