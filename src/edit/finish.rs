//! Finishing a task, and reopening it.

use super::PendingEdits;
use super::rows::write_index;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{apply_edits, today};
use crate::change::Plan;
use crate::snapshot::{Listing, indexes};
use crate::store::{TaskId, Workspace, finished};

/// The task stays where it is. One without an index gets one, to hold the mark.
pub fn finish_task(workspace: &Workspace, id: &TaskId) -> Result<Plan> {
    let snapshot = workspace.snapshot(&workspace.task(id))?;
    let title = format!("Finish {id}");
    let mut pending = PendingEdits::new(&snapshot);
    if let Some(path) = indexes::path(&snapshot, paths::ROOT) {
        let file = snapshot.require_file(&path)?;
        if finished::is_finished(file.doc.source()) {
            refuse!("{id} is finished already");
        }
        pending.edit(&path, [finished::finish(file.doc.source(), &today())]);
        return pending.into_plan(title);
    }

    write_index(&mut pending, &Listing::of(&snapshot, paths::ROOT), None, "")?;
    let mut plan = Plan::new(title);
    for (path, text) in pending.into_texts()? {
        let mark = finished::finish(&text.content, &today());
        plan.create(
            snapshot.absolute(&path),
            apply_edits(&text.content, &[mark]),
        );
    }
    Ok(plan)
}

pub fn reopen_task(workspace: &Workspace, id: &TaskId) -> Result<Plan> {
    let snapshot = workspace.snapshot(&workspace.task(id))?;
    let Some(path) = indexes::path(&snapshot, paths::ROOT) else {
        refuse!("{id} is not finished");
    };
    let file = snapshot.require_file(&path)?;
    if !finished::is_finished(file.doc.source()) {
        refuse!("{id} is not finished");
    }
    let mut pending = PendingEdits::new(&snapshot);
    pending.edit(&path, finished::reopen(file.doc.source()));
    pending.into_plan(format!("Reopen {id}"))
}
