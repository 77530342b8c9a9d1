//! `draft`: asking the user's own agent for missing wording.

use std::path::Path;
use std::process;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::args::{DraftArgs, TaskArgs};
use super::output::{print_verbatim, say};
use super::progress::with_bar;
use super::{exit, prompt, reference};
use crate::base::error::{At, Result};
use crate::base::platform::{self, Signal};
use crate::base::progress::Progress;
use crate::base::text::{count, visible};
use crate::store::Workspace;
use crate::workflow::draft::all::{self, Drafting, Pending};
use crate::workflow::draft::{Gap, UsersAgent};

pub fn draft(workspace: &mut Workspace, args: DraftArgs) -> Result<()> {
    if args.all {
        return draft_all(workspace, args);
    }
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

fn draft_all(workspace: &mut Workspace, args: DraftArgs) -> Result<()> {
    let reference = args
        .reference
        .or_else(|| args.task.project_if_no_task(workspace));
    if let Some(reference) = &reference {
        args.task.check_readable(workspace, reference)?;
    }
    let at = args
        .task
        .resolve_for_writing(workspace, reference.as_deref())?;
    let drafting = Drafting::of(workspace, &at)?;
    if args.fresh {
        drafting.forget_answers()?;
    }
    let pending = drafting.pending();
    match UsersAgent::configured(workspace)? {
        _ if pending.is_empty() && drafting.plan()?.is_empty() => {
            say(if drafting.has_blanks() {
                "The agent had no words for the gaps that are left. `--fresh` asks again."
            } else {
                "No words are missing."
            });
            return Ok(());
        }
        _ if args.brief => {
            print_verbatim(
                &drafting
                    .next_call(all::MATERIAL_BYTES)?
                    .map(|call| call.brief)
                    .unwrap_or_default(),
            );
            return Ok(());
        }
        _ if pending.is_empty() => {}
        Some(agent) => ask_for_all(&drafting, &agent, &pending, args.yes)?,
        None => {
            list_gaps(&pending);
            return Ok(());
        }
    }
    let planner = |workspace: &Workspace| Drafting::of(workspace, &at)?.plan();
    args.write
        .show_and_apply(workspace, args.yes, "Accept these words?", planner)
}

fn ask_for_all(
    drafting: &Drafting,
    agent: &UsersAgent,
    pending: &[Pending],
    is_agreed: bool,
) -> Result<()> {
    say(&format!(
        "Asking {} takes {}. Ctrl-C stops, and keeps the answers so far.",
        agent.name(),
        all::cost(pending)
    ));
    if !is_agreed {
        prompt::confirm("Ask it?")?;
    }
    let progress = Progress::default();
    progress.add_to_total(pending.iter().map(|it| it.calls).sum());
    let outcome = with_cancel_flag(|cancelled| {
        with_bar("Drafting", &progress, || {
            drafting.ask(agent, cancelled, &|| progress.step())
        })
    });
    if outcome.is_err() && progress.counts().done > 0 {
        say("The answers so far are kept. Run it again to go on.");
    }
    for note in outcome? {
        say(&note);
    }
    Ok(())
}

fn list_gaps(pending: &[Pending]) {
    for Pending {
        document, blanks, ..
    } in pending
    {
        print_verbatim(&format!(
            "{}: {}\n",
            visible(document),
            count(*blanks, "gap")
        ));
    }
    say(&format!(
        "That is {}. Nothing was drafted, since no agent is set.\nSet `agent.command` in ~/.config/ctx-tui/config.yaml, or let an agent use the MCP tools `gaps` and `fill_gaps`.",
        all::cost(pending)
    ));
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
pub fn with_cancel_flag<T>(work: impl FnOnce(&AtomicBool) -> Result<T>) -> Result<T> {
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
