//! `undo` and `redo`.

use jiff::Timestamp;
use serde::Serialize;

use super::args::{UndoArgs, WriteArgs};
use super::output::{DIM, PLAIN, print_json, print_plan, say};
use super::table::{Row, cell, print_table};
use crate::base::error::Result;
use crate::base::text::age;
use crate::change::{ChangeSummary, Direction, Front};
use crate::store::Workspace;
use crate::workflow::json::Versioned;

/// The output of `undo --list --json`.
#[derive(Serialize)]
struct History<'a> {
    changes: Vec<ListedChange<'a>>,
}

#[derive(Serialize)]
struct ListedChange<'a> {
    title: &'a str,
    front: Front,
    time: Option<String>,
}

impl<'a> ListedChange<'a> {
    fn of(change: &'a ChangeSummary) -> Self {
        let time = Timestamp::from_second(change.time).ok();
        Self {
            title: &change.title,
            front: change.front,
            time: time.map(|time| time.to_string()),
        }
    }
}

pub fn undo(workspace: &Workspace, args: UndoArgs) -> Result<()> {
    if !args.list {
        return undo_or_redo(workspace, Direction::Undo, args.write);
    }

    let history = workspace.writer()?.history()?;
    if args.json {
        let changes = history.iter().map(ListedChange::of).collect();
        print_json(&Versioned::new(History { changes }));
    } else if history.is_empty() {
        say("Nothing to undo in this project.");
    } else {
        print_table(history.iter().map(change_row));
    }
    Ok(())
}

fn change_row(change: &ChangeSummary) -> Row {
    vec![
        cell(DIM, age(change.time)),
        cell(PLAIN, &change.title),
        cell(DIM, change.front.phrase()),
    ]
}

pub fn redo(workspace: &Workspace, write: WriteArgs) -> Result<()> {
    undo_or_redo(workspace, Direction::Redo, write)
}

fn undo_or_redo(workspace: &Workspace, direction: Direction, write: WriteArgs) -> Result<()> {
    let writer = workspace.writer()?;
    if write.dry_run {
        print_plan(workspace, &writer.preview(direction)?);
    } else {
        let change = writer.undo_or_redo(direction)?;
        say(&direction.report(&change));
    }
    Ok(())
}
