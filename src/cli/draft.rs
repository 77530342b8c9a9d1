//! `draft`.

use super::args::{self};
use super::changes::allow_writes_at;
use super::output::{print_verbatim, say};
use super::prompt;
use crate::base::error::{At, Result};
use crate::base::platform::{self, Signal};
use crate::store::Workspace;
use crate::workflow::draft::{Gap, UsersAgent};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub fn draft(workspace: &mut Workspace, args: args::DraftArgs) -> Result<()> {
    let written = args
        .reference
        .map_or_else(|| prompt::text("ID or path:", "REF", ""), Ok)?;
    let split = written
        .split_once('#')
        .filter(|_| !workspace.cwd.join(&written).exists());
    let reference = split.map_or(&*written, |(reference, _)| reference);
    allow_writes_at(workspace, &args.task, Some(reference))?;
    let at = args.task.resolve(workspace, Some(reference))?;
    let gap = split.map_or_else(
        || Gap::at(workspace, &at),
        |(_, section)| Gap::in_section(workspace, &at, section),
    )?;
    let (brief, agent) = (gap.brief(workspace)?, UsersAgent::configured(workspace)?);
    let Some(agent) = agent.filter(|_| !args.brief) else {
        print_verbatim(&brief);
        say(
            "Give this brief to an agent. With `agent.command` in your settings, `ctx draft` does that and shows the diff.",
        );
        return Ok(());
    };
    let answer = until_interrupted(|cancelled| {
        say(&format!("{} Ctrl-C cancels.", agent.asking_for(&gap)));
        agent.ask(workspace, brief, cancelled)
    })?;
    args.write
        .run_once_confirmed(workspace, args.yes, "Accept these words?", |workspace| {
            gap.fill(workspace, &answer)
        })
}

/// The agent runs in a process group of its own, which the terminal's Ctrl-C does not reach.
fn until_interrupted<T>(work: impl FnOnce(&AtomicBool) -> Result<T>) -> Result<T> {
    let cancelled = Arc::new(AtomicBool::new(false));
    let while_working = Arc::downgrade(&cancelled);
    let listening = platform::on_signal(move |signal| match (signal, while_working.upgrade()) {
        (Signal::Suspend, _) => platform::suspend(),
        (_, Some(cancelled)) => cancelled.store(true, Ordering::Relaxed),
        (_, None) => std::process::exit(super::CANCELLED.into()),
    });
    listening.at("listen to", "the terminal".as_ref())?;
    work(&cancelled)
}
