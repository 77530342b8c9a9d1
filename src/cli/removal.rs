//! `drop`, which removes links, and `delete`, which removes tasks and domains from the store.

use super::args::{DeleteCommand, DropCommand, WhichDomainArgs, WhichTaskArgs, WriteArgs};
use super::output::say;
use super::prompt;
use super::tasks::active_domain;
use crate::base::error::Result;
use crate::store::plans::{self, Disposal};
use crate::store::{TaskId, Workspace};

const NOTHING_LINKED: &str = "no task is linked in this project";

pub fn drop(workspace: &Workspace, command: DropCommand) -> Result<()> {
    match command {
        DropCommand::Task {
            name,
            mut which,
            write,
        } => {
            if !name.is_empty() {
                which.task = Some(name.join(" "));
            }
            drop_task(workspace, which, write)
        }
        DropCommand::Domain(args) => drop_domain(workspace, args),
    }
}

fn drop_task(workspace: &Workspace, which: WhichTaskArgs, write: WriteArgs) -> Result<()> {
    let linked = workspace.links().into_iter().map(|link| link.id).collect();
    let id = choose_task(workspace, which, linked, NOTHING_LINKED)?;
    let done = format!("Dropped the link to {id}.");
    write.apply_and_say(workspace, &done, |workspace| {
        plans::drop_task(workspace, &id)
    })
}

fn drop_domain(workspace: &Workspace, args: WhichDomainArgs) -> Result<()> {
    let domain = match args.name.or(args.domain) {
        Some(domain) => domain,
        None => prompt::choose_name("domain", workspace.linked_domains()?, None, NOTHING_LINKED)?,
    };

    let planner = |workspace: &Workspace| plans::drop_domain(workspace, &domain);
    if !args.yes && !args.write.dry_run {
        // Plan first, so that an impossible request fails before the user is asked.
        planner(workspace)?;
        prompt::confirm(&format!("Remove this project's links to {domain}?"))?;
    }
    let done = format!("Dropped the links to {domain}.");
    args.write.apply_and_say(workspace, &done, planner)
}

pub fn delete(workspace: &Workspace, command: DeleteCommand) -> Result<()> {
    match command {
        DeleteCommand::Task {
            which,
            yes,
            permanent,
            write,
        } => {
            let tasks = workspace.store.all_tasks()?;
            let id = choose_task(workspace, which, tasks, "there is no task to delete")?;
            let deletion = Deletion {
                domain: id.domain,
                task: Some(id.task),
                skip_confirmation: yes,
                permanent,
            };
            deletion.run(workspace, write)
        }
        DeleteCommand::Domain { which, permanent } => {
            let empty_error = "there is no domain to delete";
            let domain = match which.name.or(which.domain) {
                Some(domain) => domain,
                None => {
                    prompt::choose_name("domain", workspace.store.domains()?, None, empty_error)?
                }
            };
            let deletion = Deletion {
                domain,
                task: None,
                skip_confirmation: which.yes,
                permanent,
            };
            deletion.run(workspace, which.write)
        }
    }
}

/// A request to delete a task or a whole domain.
struct Deletion {
    domain: String,
    /// `None` for the whole domain.
    task: Option<String>,
    skip_confirmation: bool,
    permanent: bool,
}

impl Deletion {
    fn run(&self, workspace: &Workspace, write: WriteArgs) -> Result<()> {
        let disposal = if self.permanent {
            Disposal::Permanent
        } else {
            Disposal::Trash
        };
        let planner = |workspace: &Workspace| {
            plans::delete(workspace, &self.domain, self.task.as_deref(), disposal)
        };
        if !self.skip_confirmation && !write.dry_run {
            // Plan first, so that an impossible request fails before the user is asked.
            planner(workspace)?;
            prompt::confirm(&self.question(workspace))?;
        } else if self.permanent {
            planner(workspace)?;
            if let Some(risk) = self.work_at_risk(workspace) {
                say(&format!(
                    "warning: {} cannot be restored. {risk}",
                    self.target()
                ));
            }
        }

        let mut done = format!("Deleted {}.", self.target());
        if !self.permanent {
            done += " `ctx undo` restores it for 30 days.";
        }
        write.apply_and_say(workspace, &done, planner)
    }

    fn target(&self) -> String {
        match &self.task {
            Some(task) => format!("task {}/{task}", self.domain),
            None => format!("domain {}", self.domain),
        }
    }

    fn work_at_risk(&self, workspace: &Workspace) -> Option<String> {
        plans::work_at_risk(workspace, &self.domain, self.task.as_deref())
    }

    fn question(&self, workspace: &Workspace) -> String {
        let for_good = if self.permanent { " for good" } else { "" };
        let question = format!("Delete {}{for_good}?", self.target());
        match self.work_at_risk(workspace) {
            Some(risk) => format!("{question} {risk}"),
            None => question,
        }
    }
}

/// Returns the task named by the flags, prompting for any missing part.
///
/// The prompt offers `tasks`, and fails with `empty_error` if there are none.
fn choose_task(
    workspace: &Workspace,
    which: WhichTaskArgs,
    tasks: Vec<TaskId>,
    empty_error: &str,
) -> Result<TaskId> {
    let domain = choose_domain(workspace, &which, &tasks, empty_error)?;
    if let Some(task) = which.task {
        return Ok(TaskId::new(&domain, &task));
    }

    let in_domain = tasks.into_iter().filter(|id| id.domain == domain);
    let names = in_domain.map(|id| id.task).collect();
    let task = prompt::choose_name("task", names, None, empty_error)?;
    Ok(TaskId::new(&domain, &task))
}

fn choose_domain(
    workspace: &Workspace,
    which: &WhichTaskArgs,
    tasks: &[TaskId],
    empty_error: &str,
) -> Result<String> {
    if let Some(domain) = &which.domain {
        return Ok(domain.clone());
    }
    let active = active_domain(workspace);
    // `--task` without `--domain` means a task in the active domain.
    if which.task.is_some()
        && let Some(active) = active
    {
        return Ok(active);
    }

    let missing = if which.task.is_some() {
        "--domain"
    } else {
        "--task"
    };
    prompt::require_terminal(missing)?;
    let mut domains: Vec<String> = tasks.iter().map(|id| id.domain.clone()).collect();
    domains.dedup();
    prompt::choose_name("domain", domains, active.as_deref(), empty_error)
}
