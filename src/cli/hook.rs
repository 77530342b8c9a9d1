//! `hook`, and `hook install`.

use std::io::{self, IsTerminal};
use std::panic;
use std::path::Path;

use super::args::HookInstallArgs;
use super::output::{print_line, say};
use crate::agents::{Agent, StopEvent};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{At, Result, refuse};
use crate::base::platform;
use crate::change::Plan;
use crate::store::Workspace;
use crate::workflow::hook;

/// Answers the event on standard input. A fault of ours is only said, since a failure could hold the agent up.
pub fn answer(directory: Option<&Path>) {
    // A panic has already printed its report.
    if let Ok(Err(error)) = panic::catch_unwind(|| try_to_answer(directory)) {
        say(&format!("warning: drift was not checked: {error}"));
    }
}

fn try_to_answer(directory: Option<&Path>) -> Result<()> {
    if io::stdin().is_terminal() {
        refuse!(
            "an agent runs this, with its event on standard input. `ctx hook install` sets that up"
        );
    }
    let input = io::read_to_string(io::stdin()).at("read", Path::new("the event"))?;
    let Some(event) = StopEvent::read(&input)? else {
        return Ok(());
    };
    let in_event = event
        .folder()
        .filter(|_| !Workspace::is_named_by_variable());
    let workspace = Workspace::discover(directory.or(in_event))?;
    if let Some(reply) = hook::answer(&workspace, &event)? {
        print_line(reply);
    }
    Ok(())
}

pub fn install(workspace: &mut Workspace, args: HookInstallArgs) -> Result<()> {
    let mut files = vec![];
    for agent in Agent::ALL
        .into_iter()
        .filter(|agent| args.agents.contains(agent))
    {
        files.push((
            agent,
            agent.hook_file((!args.user).then_some(&workspace.root))?,
        ));
    }
    let mut guard = workspace.guard();
    for (_, path) in files.iter_mut().filter(|_| args.user) {
        // People keep their own settings in a repository, and link to them.
        *path = path.canonical().unwrap_or_else(|_| path.clone());
        let folder = path.parent().unwrap_or(path);
        guard = guard.including(folder);
        workspace.named_roots.push(folder.to_owned());
    }

    let planner = |_: &Workspace| {
        let mut plan = Plan::new("Install the hook");
        for (agent, path) in &files {
            agent.add_hook(&mut plan, &guard, path)?;
        }
        Ok(plan)
    };
    let Some(plan) = args.write.apply_plan(workspace, planner)? else {
        return Ok(());
    };
    for (_, path) in &files {
        print_line(path.display());
    }
    say(if plan.is_empty() {
        "The hook is there already."
    } else {
        "Installed. The agent may ask you to trust it, and `ctx undo` takes it out."
    });
    if !platform::is_on_path("ctx-tui") {
        say("warning: ctx-tui is not on PATH, so the agent will not find it.");
    }
    Ok(())
}
