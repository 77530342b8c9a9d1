//! `mv`, `rm` and `renumber`.

use super::args::{MoveArgs, RemoveArgs, RenumberArgs, TaskArgs, WriteArgs};
use super::changes::allow_writes_at;
use super::output::{print_verbatim, say};
use super::prompt;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{count, truncate};
use crate::edit::{BareNumber, Operation, has_index_conflicts, reorganise, resolve_conflicts};
use crate::git::Repo;
use crate::index::is_id_path;
use crate::store::{Located, Place, Workspace};

const QUOTED_COLUMNS: usize = 70;

fn required(
    workspace: &mut Workspace,
    task: &TaskArgs,
    reference: Option<String>,
) -> Result<Located> {
    let reference = reference.map_or_else(|| prompt::text("ID or path:", "REF", ""), Ok)?;
    allow_writes_at(workspace, task, Some(&reference))?;
    task.resolve(workspace, Some(&reference))
}

/// The way from one place's root to a path, which may be in another task of its domain.
fn way_to(from: &Place, to: &Located) -> Result<String> {
    match (&from.task, &to.place.task) {
        _ if *from == to.place => Ok(to.path.clone()),
        (Some(own), Some(other)) if own.domain == other.domain => {
            Ok(paths::join(&format!("../{}", other.task), &to.path))
        }
        _ => refuse!(
            "{} is outside this {}",
            to.absolute().display(),
            if from.task.is_some() {
                "domain"
            } else {
                "project"
            }
        ),
    }
}

pub fn mv(workspace: &mut Workspace, args: MoveArgs) -> Result<()> {
    let Located { place, path } = required(workspace, &args.task, args.reference)?;
    // An ID among the other arguments is of the same task as the item.
    let task = place.task.as_ref().map_or(args.task, |id| TaskArgs {
        domain: Some(id.domain.clone()),
        task: Some(id.task.clone()),
    });
    let operation = match args.before {
        Some(sibling) => Operation::Before {
            path,
            sibling: way_to(&place, &task.resolve(workspace, Some(&sibling))?)?,
        },
        None => {
            let destination = args.destination.map_or_else(
                || prompt::text("New name or folder:", "DEST or --before", ""),
                Ok,
            )?;
            let (folder, name) = split_destination(workspace, &task, &place, &destination)?;
            Operation::Move { path, folder, name }
        }
    };
    run(
        workspace,
        &place,
        &operation,
        args.numbers.numbers,
        args.write,
    )
}

/// A folder to move into, a new name, or a path that gives both.
fn split_destination(
    workspace: &Workspace,
    task: &TaskArgs,
    place: &Place,
    destination: &str,
) -> Result<(Option<String>, Option<String>)> {
    let in_task = |path: &str| {
        place.task.is_some()
            && !path.starts_with('/')
            && !workspace
                .cwd
                .starts_with(place.dir.canonicalize().unwrap_or_default())
    };
    let locate = |path: &str| match () {
        _ if is_id_path(path) && place.task.is_some() => {
            way_to(place, &task.resolve(workspace, Some(path))?)
        }
        _ if in_task(path) && !path.contains(".ctxlayer/") => Ok(paths::join("", path)),
        _ => way_to(place, &workspace.locate(path.as_ref())?),
    };
    if let Some(folder) = locate(destination)
        .ok()
        .filter(|folder| destination.ends_with('/') || place.dir.join(folder).is_dir())
    {
        return Ok((Some(folder), None));
    }
    match destination.trim_end_matches('/').rsplit_once('/') {
        _ if is_id_path(destination) && place.task.is_some() => refuse!(
            "{} is not a folder; to put an item in front of another, use --before",
            locate(destination)?
        ),
        Some((folder, name)) => Ok((
            Some(locate(if folder.is_empty() { "/" } else { folder })?),
            Some(name.to_owned()),
        )),
        None if place.task.is_some() => Ok((None, Some(destination.to_owned()))),
        None => Ok((Some(locate(".")?), Some(destination.to_owned()))),
    }
}

pub fn rm(workspace: &mut Workspace, args: RemoveArgs) -> Result<()> {
    let Located { place, path } = required(workspace, &args.task, args.reference)?;
    let operation = Operation::Remove { path: path.clone() };
    let orphaned = reorganise(workspace, &place, &operation, &|_| false)?.orphaned;
    if !orphaned.is_empty() {
        let places: String = orphaned
            .iter()
            .map(|link| {
                format!(
                    "\n  {}:{}: {}",
                    link.path,
                    link.line,
                    truncate(&link.text, QUOTED_COLUMNS)
                )
            })
            .collect();
        say(&format!(
            "{path} is named on {}:{places}",
            count(orphaned.len(), "line")
        ));
        if !args.yes && !args.write.dry_run {
            prompt::confirm("Delete it anyway?")?;
        }
    }
    let done = format!("Deleted {path}. `ctx undo` restores it for 30 days.");
    args.write.run_saying(workspace, &done, |workspace| {
        Ok(reorganise(workspace, &place, &operation, &|_| false)?.plan)
    })
}

pub fn renumber(workspace: &mut Workspace, args: RenumberArgs) -> Result<()> {
    allow_writes_at(workspace, &args.task, args.reference.as_deref())?;
    let Located { place, path } = args.task.resolve(workspace, args.reference.as_deref())?;
    if let Some(repo) = Repo::discover(&place.dir).filter(has_index_conflicts) {
        let resolved = args.write.run(workspace, |workspace| {
            Ok((resolve_conflicts(workspace, &repo)?, ()))
        })?;
        resolved.into_iter().for_each(|(plan, ())| {
            say(&format!(
                "Done: {}. `ctx commit` finishes the pull.",
                plan.title
            ))
        });
        return Ok(());
    }
    run(
        workspace,
        &place,
        &Operation::Renumber {
            folder: args.reference.and(Some(path)),
        },
        args.numbers.numbers,
        args.write,
    )
}

fn describe(number: &BareNumber) -> String {
    format!(
        "{}:{}: {} → {}: {}",
        number.path,
        number.line,
        number.old,
        number.new,
        truncate(&number.text, QUOTED_COLUMNS)
    )
}

fn run(
    workspace: &Workspace,
    place: &Place,
    operation: &Operation,
    all_numbers: bool,
    write: WriteArgs,
) -> Result<()> {
    let asks = !all_numbers && !write.dry_run && prompt::available();
    let offered = if asks {
        reorganise(workspace, place, operation, &|_| false)?.numbers
    } else {
        vec![]
    };
    let ticks = prompt::tick(
        "These numbers may mean an item that moves. Rewrite which?",
        &offered.iter().map(describe).collect::<Vec<_>>(),
    )?;
    let ticked =
        |number: &BareNumber| all_numbers || ticks.iter().any(|tick| offered[*tick] == *number);
    let applied = write.run(workspace, |workspace| {
        let planned = reorganise(workspace, place, operation, &ticked)?;
        if !asks && !all_numbers && !planned.numbers.is_empty() {
            let places: String = planned.numbers.iter().map(|number| format!("\n  {}", describe(number))).collect();
            say(&format!("These numbers may mean an item that moves, and stay as they are (--numbers rewrites them):{places}"));
        }
        Ok((planned.plan, planned.new_path))
    })?;
    match applied {
        Some((plan, _)) if plan.is_empty() => say("Nothing to change."),
        Some((plan, new_path)) => {
            new_path.into_iter().for_each(|path| {
                print_verbatim(&format!(
                    "{}\n",
                    paths::resolve(&place.dir, &path).display()
                ))
            });
            say(&format!(
                "Done: {}, with edits to {}.",
                plan.title,
                count(plan.written().count(), "file")
            ));
        }
        None => {}
    }
    Ok(())
}
