//! Applying a plan, or printing its diff in a dry run.

use super::args::WriteArgs;
use super::output::{print_plan, say};
use crate::base::error::Result;
use crate::change::{Front, Plan};
use crate::store::Workspace;

impl WriteArgs {
    /// Applies what `planner` plans and gives it back; in a dry run, prints its diff and gives nothing.
    pub fn run<T>(
        self,
        workspace: &Workspace,
        planner: impl FnOnce(&Workspace) -> Result<(Plan, T)>,
    ) -> Result<Option<(Plan, T)>> {
        if !self.dry_run {
            return workspace.change(Front::Command, planner).map(Some);
        }
        let (plan, _) = planner(workspace)?;
        if plan.is_empty() {
            say("Nothing to change.");
        }
        print_plan(workspace, &plan);
        Ok(None)
    }

    /// Prints the diff, and applies it if the user agrees or has said `yes`.
    pub fn run_once_confirmed(
        self,
        workspace: &Workspace,
        yes: bool,
        question: &str,
        planner: impl FnOnce(&Workspace) -> Result<Plan>,
    ) -> Result<()> {
        let shown = |workspace: &Workspace| {
            planner(workspace)
                .inspect(|plan| print_plan(workspace, plan))
                .map(|plan| (plan, ()))
        };
        let (plan, ()) = if yes && !self.dry_run {
            workspace.change(Front::Command, shown)?
        } else {
            // The lock is not held while a person reads.
            let (plan, ()) = shown(workspace)?;
            if self.dry_run || plan.is_empty() {
                return Ok(());
            }
            super::prompt::confirm(question)?;
            workspace.change(Front::Command, |_| Ok((plan, ())))?
        };
        if !plan.is_empty() {
            say("Written; `ctx undo` reverts it.");
        }
        Ok(())
    }

    /// Like [`Write::run`], and then says `done`.
    pub fn run_saying(
        self,
        workspace: &Workspace,
        done: &str,
        planner: impl FnOnce(&Workspace) -> Result<Plan>,
    ) -> Result<()> {
        if self
            .run(workspace, |workspace| Ok((planner(workspace)?, ())))?
            .is_some()
        {
            say(done);
        }
        Ok(())
    }
}
