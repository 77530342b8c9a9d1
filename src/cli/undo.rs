//! `undo` and `redo`.

use jiff::Timestamp;
use serde::Serialize;

use super::args::{UndoArgs, WriteArgs};
use super::output::{DIM, PLAIN, print_diff, print_json, print_plan, say};
use super::table::{Row, cell, print_table};
use crate::base::error::Result;
use crate::base::text::age;
use crate::change::{Direction, Front, PastChange};
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use crate::workflow::undo::{Undo, Which, stranded_trash_note, writer_for_redo};

/// The output of `undo --list --json`.
#[derive(Serialize)]
struct History<'a> {
    changes: Vec<ListedChange<'a>>,
}

#[derive(Serialize)]
struct ListedChange<'a> {
    number: usize,
    title: &'a str,
    front: Front,
    time: Option<String>,
}

impl<'a> ListedChange<'a> {
    fn of(change: &'a PastChange) -> Self {
        let time = Timestamp::from_second(change.summary.time).ok();
        Self {
            number: change.number,
            title: &change.summary.title,
            front: change.summary.front,
            time: time.map(|time| time.to_string()),
        }
    }
}

pub fn undo(workspace: &Workspace, args: UndoArgs) -> Result<()> {
    if args.list {
        return list(workspace, &args);
    }

    let which = args.number.map_or(Which::Last, Which::Number);
    let undo = Undo::plan(workspace, &which)?;
    if args.write.dry_run {
        print_diff(&undo.diff()?);
        for note in undo.notes() {
            say(note);
        }
    } else {
        say(&undo.run()?.join("\n"));
    }
    Ok(())
}

fn list(workspace: &Workspace, args: &UndoArgs) -> Result<()> {
    let writer = workspace.writer()?;
    if let Err(damage) = writer.set_aside_damaged() {
        say(&damage.to_string());
    }
    let history = writer.history()?;
    if args.json {
        let changes = history.iter().map(ListedChange::of).collect();
        print_json(&Versioned::new(History { changes }));
    } else if history.is_empty() {
        say("Nothing to undo in this project.");
        if let Some(note) = stranded_trash_note(&writer) {
            say(&note);
        }
    } else {
        print_table(history.iter().map(change_row));
    }
    Ok(())
}

fn change_row(change: &PastChange) -> Row {
    let mut made = change.summary.front.phrase().to_owned();
    if change.is_from_other_folder {
        made += ", in another folder that had this path";
    }
    vec![
        cell(PLAIN, change.number.to_string()),
        cell(DIM, age(change.summary.time)),
        cell(PLAIN, &change.summary.title),
        cell(DIM, made),
    ]
}

pub fn redo(workspace: &Workspace, write: WriteArgs) -> Result<()> {
    let writer = writer_for_redo(workspace)?;
    if write.dry_run {
        print_plan(workspace, &writer.preview(Direction::Redo)?);
    } else {
        let change = writer.undo_or_redo(Direction::Redo)?;
        say(&Direction::Redo.report(&change));
    }
    Ok(())
}
