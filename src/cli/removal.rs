//! `drop` and `delete`.

use super::args::{DeleteCommand, DropCommand, WhichDomainArgs, WhichTaskArgs, WriteArgs};
use super::prompt;
use super::tasks::active_domain;
use crate::base::error::Result;
use crate::change::Plan;
use crate::store::plans::{self};
use crate::store::{TaskId, Workspace};

/// Completes a task from the flags, the active domain, and what the user picks among `tasks`.
fn complete(
    workspace: &Workspace,
    which: WhichTaskArgs,
    tasks: Vec<TaskId>,
    none: &str,
) -> Result<TaskId> {
    let domain = match which
        .domain
        .or(active_domain(workspace).filter(|_| which.task.is_some()))
    {
        Some(domain) => domain,
        None => {
            prompt::require(if which.task.is_some() {
                "--domain"
            } else {
                "--task"
            })?;
            let mut domains: Vec<String> = tasks.iter().map(|id| id.domain.clone()).collect();
            domains.dedup();
            prompt::pick("domain", domains, active_domain(workspace).as_deref(), none)?
        }
    };
    let in_domain = tasks
        .into_iter()
        .filter(|id| id.domain == domain)
        .map(|id| id.task)
        .collect();
    Ok(TaskId::new(
        &domain,
        &which
            .task
            .map_or_else(|| prompt::pick("task", in_domain, None, none), Ok)?,
    ))
}

/// Asks only once the plan is known to be possible.
fn confirm_and_run(
    workspace: &Workspace,
    yes: bool,
    write: WriteArgs,
    question: impl FnOnce() -> String,
    done: &str,
    planner: impl Fn(&Workspace) -> Result<Plan>,
) -> Result<()> {
    if !yes && !write.dry_run {
        planner(workspace)?;
        prompt::confirm(&question())?;
    }
    write.run_saying(workspace, done, planner)
}

pub fn drop(workspace: &Workspace, what: DropCommand) -> Result<()> {
    const NONE: &str = "no task is linked in this project";
    match what {
        DropCommand::Task { name, which, write } => {
            let linked = workspace.links().into_iter().map(|link| link.id).collect();
            let id = complete(
                workspace,
                WhichTaskArgs {
                    task: name.or(which.task),
                    ..which
                },
                linked,
                NONE,
            )?;
            write.run_saying(
                workspace,
                &format!("Dropped the link to {id}."),
                |workspace| plans::drop_task(workspace, &id),
            )
        }
        DropCommand::Domain(WhichDomainArgs {
            name,
            domain,
            yes,
            write,
        }) => {
            let domain = name.or(domain).map_or_else(
                || prompt::pick("domain", workspace.linked_domains()?, None, NONE),
                Ok,
            )?;
            let question = || format!("Remove this project's links to {domain}?");
            confirm_and_run(
                workspace,
                yes,
                write,
                question,
                &format!("Dropped the links to {domain}."),
                |workspace| plans::drop_domain(workspace, &domain),
            )
        }
    }
}

pub fn delete(workspace: &Workspace, what: DeleteCommand) -> Result<()> {
    let (domain, task, yes, permanent, write) = match what {
        DeleteCommand::Task {
            which,
            yes,
            permanent,
            write,
        } => {
            let id = complete(
                workspace,
                which,
                workspace.store.all_tasks()?,
                "there is no task to delete",
            )?;
            (id.domain, Some(id.task), yes, permanent, write)
        }
        DeleteCommand::Domain {
            which:
                WhichDomainArgs {
                    name,
                    domain,
                    yes,
                    write,
                },
            permanent,
        } => {
            let pick = || {
                prompt::pick(
                    "domain",
                    workspace.store.domains()?,
                    None,
                    "there is no domain to delete",
                )
            };
            (
                name.or(domain).map_or_else(pick, Ok)?,
                None,
                yes,
                permanent,
                write,
            )
        }
    };
    let what = task.as_ref().map_or(format!("domain {domain}"), |task| {
        format!("task {domain}/{task}")
    });
    let question = || {
        let at_risk =
            plans::work_at_risk(workspace, &domain, task.as_deref()).map(|risk| format!(" {risk}"));
        format!(
            "Delete {what}{}?{}",
            if permanent { " for good" } else { "" },
            at_risk.unwrap_or_default()
        )
    };
    let done = format!(
        "Deleted {what}.{}",
        if permanent {
            ""
        } else {
            " `ctx undo` restores it for 30 days."
        }
    );
    confirm_and_run(workspace, yes, write, question, &done, |workspace| {
        plans::delete(workspace, &domain, task.as_deref(), permanent)
    })
}
