//! `draft`: asking the user's own agent for missing wording.

use std::path::Path;
use std::process;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::args::{DraftArgs, TaskArgs};
use super::output::{print_verbatim, say};
use super::{exit, reference};
use crate::base::error::{At, Result};
use crate::base::platform::{self, Signal};
use crate::store::Workspace;
use crate::workflow::draft::{Gap, UsersAgent};

pub fn draft(workspace: &mut Workspace, args: DraftArgs) -> Result<()> {
    let reference = reference::given_or_prompt(args.reference)?;
    let gap = find_gap(workspace, &args.task, &reference)?;
    let brief = gap.brief(workspace)?;

    let agent = match UsersAgent::configured(workspace)? {
        Some(agent) if !args.brief => agent,
        _ => {
            print_verbatim(&brief);
            say(
                "Give this brief to an agent. With `agent.command` in your settings, `ctx draft` does that and shows the diff.",
            );
            return Ok(());
        }
    };
    let answer = with_cancel_flag(|cancelled| {
        say(&format!("{} Ctrl-C cancels.", agent.waiting_message(&gap)));
        agent.ask(workspace, brief, cancelled)
    })?;

    let planner = |workspace: &Workspace| gap.fill(workspace, &answer);
    args.write
        .show_and_apply(workspace, args.yes, "Accept these words?", planner)
}

/// Finds the place that needs wording. `FILE#HEADING` means a section, unless a file has that name.
fn find_gap(workspace: &mut Workspace, task: &TaskArgs, reference: &str) -> Result<Gap> {
    if let Some((file, heading)) = reference.split_once('#')
        && !workspace.cwd.join(reference).exists()
    {
        task.check_readable(workspace, file)?;
        let located = task.resolve_for_writing(workspace, Some(file))?;
        return Gap::in_section(workspace, &located, heading);
    }
    task.check_readable(workspace, reference)?;
    let located = task.resolve_for_writing(workspace, Some(reference))?;
    Gap::at(workspace, &located)
}

/// Runs `work` with a flag that Ctrl-C sets. Once the work is over, Ctrl-C ends the process.
///
/// The agent runs in a process group of its own, which the terminal's Ctrl-C does not reach.
fn with_cancel_flag<T>(work: impl FnOnce(&AtomicBool) -> Result<T>) -> Result<T> {
    let cancelled = Arc::new(AtomicBool::new(false));
    // The handler outlives `work`. Upgrading this reference fails once `work` has returned.
    let weak_flag = Arc::downgrade(&cancelled);
    let listening = platform::on_signal(move |signal| match (signal, weak_flag.upgrade()) {
        (Signal::Suspend, _) => platform::suspend(),
        (_, Some(cancelled)) => cancelled.store(true, Ordering::Relaxed),
        (_, None) => process::exit(exit::CANCELLED.into()),
    });
    listening.at("listen to", Path::new("the terminal"))?;
    work(&cancelled)
}
