//! `mv`, `rm` and `renumber`.

use super::apply::Applied;
use super::args::{MoveArgs, NumbersArgs, RemoveArgs, RenumberArgs, TaskArgs, WriteArgs};
use super::output::{print_line, say};
use super::prompt::{self, choice};
use super::reference;
use crate::base::error::Result;
use crate::base::paths;
use crate::base::text::{count, truncate};
use crate::edit::{BareNumber, Operation, has_index_conflicts, reorganise, resolve_conflicts};
use crate::git::Repo;
use crate::index::is_id_path;
use crate::store::{Located, Place, Workspace};
use crate::workflow::destination::Origin;

/// The maximum width of a line quoted in a message.
const QUOTED_COLUMNS: usize = 70;

/// Finds the item to move or remove, prompting for it if none was given.
fn locate_item(
    workspace: &mut Workspace,
    task: &TaskArgs,
    given: Option<String>,
) -> Result<Located> {
    let reference = reference::given_or_prompt(given)?;
    let located = task.resolve_item(workspace, &reference)?;
    if !is_id_path(&reference) {
        workspace.named_roots.push(located.place.dir.clone());
    }
    Ok(located)
}

pub fn mv(workspace: &mut Workspace, args: MoveArgs) -> Result<()> {
    let Located { place, path } = locate_item(workspace, &args.task, args.reference)?;
    let origin = Origin {
        workspace,
        place: &place,
    };
    let operation = if let Some(sibling) = args.before {
        origin.move_before(path, &sibling)?
    } else {
        let typed =
            prompt::given_or_text(args.destination, "New name or folder:", "DEST or --before")?;
        origin.move_to(path, &typed)?
    };
    apply_operation(workspace, &place, &operation, &args.numbers, args.write)
}

pub fn rm(workspace: &mut Workspace, args: RemoveArgs) -> Result<()> {
    let Located { place, path } = locate_item(workspace, &args.task, args.reference)?;
    let operation = Operation::Remove { path: path.clone() };

    let orphaned = reorganise(workspace, &place, &operation, &rewrite_none)?.orphaned;
    if !orphaned.is_empty() {
        let mut message = format!("{path} is named on {}:", count(orphaned.len(), "line"));
        for link in &orphaned {
            let quoted = truncate(&link.text, QUOTED_COLUMNS);
            message += &format!("\n  {}:{}: {quoted}", link.path, link.line);
        }
        say(&message);
        if !args.yes && !args.write.dry_run {
            prompt::confirm("Delete it anyway?")?;
        }
    }

    let done = format!("Deleted {path}. `ctx undo` restores it for 30 days.");
    args.write.apply_and_say(workspace, &done, |workspace| {
        Ok(reorganise(workspace, &place, &operation, &rewrite_none)?.plan)
    })
}

pub fn renumber(workspace: &mut Workspace, args: RenumberArgs) -> Result<()> {
    let reference = args.reference.as_deref();
    let Located { place, path } = args.task.resolve_for_writing(workspace, reference)?;

    if let Some(repo) = Repo::discover(&place.dir)
        && has_index_conflicts(&repo)
    {
        let planner = |workspace: &Workspace| resolve_conflicts(workspace, &repo);
        if let Some(plan) = args.write.apply_plan(workspace, planner)? {
            say(&format!(
                "Done: {}. `ctx commit` finishes the pull.",
                plan.title
            ));
        }
        return Ok(());
    }

    let folder = reference.map(|_| path);
    let operation = Operation::Renumber { folder };
    apply_operation(workspace, &place, &operation, &args.numbers, args.write)
}

/// Which bare numbers in prose, such as "document 3", to update when an item's ID changes.
enum Rewrite {
    All,
    /// Only the numbers that the user selected.
    Only(Vec<BareNumber>),
    /// The user could not be asked, so the numbers are only reported.
    Nothing,
}

impl Rewrite {
    fn includes(&self, number: &BareNumber) -> bool {
        match self {
            Self::All => true,
            Self::Only(selected) => selected.contains(number),
            Self::Nothing => false,
        }
    }
}

/// A filter for [`reorganise`] that leaves every bare number unchanged.
fn rewrite_none(_: &BareNumber) -> bool {
    false
}

/// Decides which bare numbers to rewrite, applies the operation, and reports the result.
fn apply_operation(
    workspace: &Workspace,
    place: &Place,
    operation: &Operation,
    args: &NumbersArgs,
    write: WriteArgs,
) -> Result<()> {
    let rewrite = if args.numbers {
        Rewrite::All
    } else if !write.dry_run && prompt::has_terminal() {
        let offered = reorganise(workspace, place, operation, &rewrite_none)?.numbers;
        Rewrite::Only(ask_which_numbers(offered)?)
    } else {
        Rewrite::Nothing
    };

    let applied = write.apply(workspace, |workspace| {
        let planned = reorganise(workspace, place, operation, &|number| {
            rewrite.includes(number)
        })?;
        if matches!(rewrite, Rewrite::Nothing) {
            say_unchanged_numbers(&planned.numbers);
        }
        Ok((planned.plan, planned.new_path))
    })?;
    let Some(Applied {
        plan,
        outcome: new_path,
    }) = applied
    else {
        return Ok(());
    };

    if plan.is_empty() {
        say("Nothing to change.");
        return Ok(());
    }
    if let Some(path) = new_path {
        print_line(paths::resolve(&place.dir, &path).display());
    }
    let files = count(plan.written().count(), "file");
    say(&format!("Done: {}, with edits to {files}.", plan.title));
    Ok(())
}

fn ask_which_numbers(offered: Vec<BareNumber>) -> Result<Vec<BareNumber>> {
    let choices = offered
        .into_iter()
        .map(|number| choice(number_line(&number), number));
    prompt::choose_many(
        "These numbers may mean an item that moves. Rewrite which?",
        choices.collect(),
    )
}

fn say_unchanged_numbers(numbers: &[BareNumber]) {
    if numbers.is_empty() {
        return;
    }
    let lines: Vec<String> = numbers.iter().map(number_line).collect();
    say(&format!(
        "These numbers may mean an item that moves, and stay as they are (--numbers rewrites them):\n  {}",
        lines.join("\n  ")
    ));
}

fn number_line(number: &BareNumber) -> String {
    let quoted = truncate(&number.text, QUOTED_COLUMNS);
    format!(
        "{}:{}: {} → {}: {quoted}",
        number.path, number.line, number.old, number.new
    )
}
