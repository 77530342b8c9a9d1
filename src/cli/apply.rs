//! Applying a plan, or printing its diff in a dry run.

use super::args::WriteArgs;
use super::output::{print_plan, say};
use super::prompt;
use crate::base::error::Result;
use crate::change::{Front, Plan};
use crate::store::Workspace;

/// An applied plan, and the extra value that its planner returned.
pub struct Applied<T> {
    pub plan: Plan,
    pub outcome: T,
}

impl WriteArgs {
    /// Runs `planner` and applies its plan. A dry run prints the diff instead and returns `None`.
    pub fn apply<T>(
        self,
        workspace: &Workspace,
        planner: impl FnOnce(&Workspace) -> Result<(Plan, T)>,
    ) -> Result<Option<Applied<T>>> {
        if self.dry_run {
            let (plan, _) = workspace.plan(planner)?;
            if plan.is_empty() {
                say("Nothing to change.");
            }
            print_plan(workspace, &plan);
            say_warnings(&plan);
            return Ok(None);
        }
        let (plan, outcome) = workspace.change(Front::Command, planner)?;
        say_warnings(&plan);
        Ok(Some(Applied { plan, outcome }))
    }

    /// Like [`Self::apply`], for a planner that returns only a plan.
    pub fn apply_plan(
        self,
        workspace: &Workspace,
        planner: impl FnOnce(&Workspace) -> Result<Plan>,
    ) -> Result<Option<Plan>> {
        let applied = self.apply(workspace, |workspace| Ok((planner(workspace)?, ())))?;
        Ok(applied.map(|applied| applied.plan))
    }

    /// Like [`Self::apply_plan`], and prints the message `done` unless this is a dry run.
    pub fn apply_and_say(
        self,
        workspace: &Workspace,
        done: &str,
        planner: impl FnOnce(&Workspace) -> Result<Plan>,
    ) -> Result<()> {
        if self.apply_plan(workspace, planner)?.is_some() {
            say(done);
        }
        Ok(())
    }

    /// Prints the diff, and applies it if the user agrees or has given `--yes`.
    pub fn show_and_apply(
        self,
        workspace: &Workspace,
        skip_confirmation: bool,
        question: &str,
        planner: impl FnOnce(&Workspace) -> Result<Plan>,
    ) -> Result<()> {
        let plan_and_show = |workspace: &Workspace| {
            let plan = planner(workspace)?;
            print_plan(workspace, &plan);
            Ok(plan)
        };
        let applied = if skip_confirmation && !self.dry_run {
            self.apply_plan(workspace, plan_and_show)?
        } else {
            // Plan without the write lock, so that it is not held while the user reads the diff.
            let plan = plan_and_show(workspace)?;
            if self.dry_run || plan.is_empty() {
                return Ok(());
            }
            prompt::confirm(question)?;
            self.apply_plan(workspace, |_| Ok(plan))?
        };

        if applied.is_some_and(|plan| !plan.is_empty()) {
            say("Written; `ctx undo` reverts it.");
        }
        Ok(())
    }
}

fn say_warnings(plan: &Plan) {
    for warning in &plan.warnings {
        say(warning);
    }
}
