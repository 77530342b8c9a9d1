//! `finish`, `reopen` and `rename`.

use super::args::{OneTaskCommand, RenameCommand, WriteArgs};
use crate::base::error::Result;
use crate::edit;
use crate::store::{TaskId, Workspace};

pub fn finish(workspace: &Workspace, command: OneTaskCommand) -> Result<()> {
    let (id, write) = chosen(workspace, command)?;
    let done = format!("Finished {id}.");
    write.apply_and_say(workspace, &done, |workspace| {
        edit::finish_task(workspace, &id)
    })
}

pub fn reopen(workspace: &Workspace, command: OneTaskCommand) -> Result<()> {
    let (id, write) = chosen(workspace, command)?;
    let done = format!("Reopened {id}.");
    write.apply_and_say(workspace, &done, |workspace| {
        edit::reopen_task(workspace, &id)
    })
}

fn chosen(workspace: &Workspace, command: OneTaskCommand) -> Result<(TaskId, WriteArgs)> {
    let OneTaskCommand::Task { name, which, write } = command;
    let task = if name.is_empty() {
        which.task
    } else {
        Some(name.join(" "))
    };
    let id = workspace.chosen_task(which.domain.as_deref(), task.as_deref())?;
    Ok((id, write))
}

pub fn rename(workspace: &Workspace, command: RenameCommand) -> Result<()> {
    match command {
        RenameCommand::Task {
            old,
            new,
            domain,
            write,
        } => {
            let id = workspace.chosen_task(domain.as_deref(), Some(&old))?;
            let done = format!("{id} is now {}/{new}.", id.domain);
            write.apply_and_say(workspace, &done, |workspace| {
                edit::rename_task(workspace, &id, &new)
            })
        }
        RenameCommand::Domain { old, new, write } => {
            let done = format!("The domain {old} is now {new}.");
            write.apply_and_say(workspace, &done, |workspace| {
                edit::rename_domain(workspace, &old, &new)
            })
        }
    }
}
