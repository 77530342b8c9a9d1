//! `undo` and `redo`.

use super::args::{UndoArgs, WriteArgs};
use super::output::{DIM, print_json, print_plan, print_table, say};
use crate::base::error::Result;
use crate::base::text::age;
use crate::change::{ChangeSummary, Direction, Front};
use crate::store::Workspace;
use crate::workflow::json::Versioned;
use anstyle::Style;
use serde::Serialize;

/// What `undo --list --json` prints.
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
        let time = jiff::Timestamp::from_second(change.time).ok();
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
        let row = |record: &ChangeSummary| {
            vec![
                (DIM, age(record.time)),
                (Style::new(), record.title.clone()),
                (DIM, record.front.phrase().into()),
            ]
        };
        print_table(&history.iter().map(row).collect::<Vec<_>>());
    }
    Ok(())
}

pub fn undo_or_redo(workspace: &Workspace, direction: Direction, write: WriteArgs) -> Result<()> {
    let writer = workspace.writer()?;
    match write.dry_run {
        true => print_plan(workspace, &writer.preview(direction)?),
        false => say(&direction.report(&writer.undo_or_redo(direction)?)),
    }
    Ok(())
}
