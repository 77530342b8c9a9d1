//! Undo, redo, and the list of changes.

use crate::base::error::Result;
use crate::base::text::ago;
use crate::change::{Direction, PastChange};
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, ChangesDialog, Confirm};
use crate::workflow::undo::{self, Undo, Which};

/// An undo that the user is asked about.
struct Question {
    change: PastChange,
    body: Vec<Body>,
}

enum Outcome {
    /// With the sentences that say so.
    Undone(Vec<String>),
    Ask(Question),
}

/// Undoes the last change: at once if it was just made here, and otherwise after showing its diff.
pub fn undo_last(app: &mut App) {
    app.run_in_background(undo_if_fresh, |app, outcome| match outcome {
        Outcome::Undone(report) => show_report(app, &report),
        Outcome::Ask(question) => ask(app, question),
    });
}

fn undo_if_fresh(workspace: &Workspace) -> Result<Outcome> {
    let undo = Undo::plan(workspace, &Which::Last)?;
    let warning = commit_warning(&undo.change);
    if undo.change.is_from_this_run && undo.is_plain() && warning.is_none() {
        return undo.run().map(Outcome::Undone);
    }
    question(&undo, warning).map(Outcome::Ask)
}

/// `None` if the change is known not to be committed.
fn commit_warning(change: &PastChange) -> Option<String> {
    match undo::is_committed(change) {
        Ok(false) => None,
        Ok(true) => {
            Some("It has been committed. Undo changes the files, and leaves the commit.".into())
        }
        Err(error) => Some(format!("It may have been committed: {error}")),
    }
}

fn question(undo: &Undo, commit_warning: Option<String>) -> Result<Question> {
    let summary = &undo.change.summary;
    let made = format!("Made {}, {}.", summary.front.phrase(), ago(summary.time));
    let mut body = vec![Body::Text(made)];
    body.extend(commit_warning.map(Body::Warning));
    if undo.change.is_from_other_folder {
        let warning = "It was made in another folder that had this path.";
        body.push(Body::Warning(warning.into()));
    }
    body.extend(undo.notes().iter().cloned().map(Body::Warning));
    body.push(Body::Diff(undo.diff()?));
    Ok(Question {
        change: undo.change.clone(),
        body,
    })
}

fn ask(app: &mut App, Question { change, body }: Question) {
    let dialog = Confirm::new(format!("Undo \"{}\"?", change.summary.title), body);
    app.open(dialog.on('y', "undo", move |app| {
        let which = Which::Same(change.clone());
        app.run_in_background(
            move |workspace| Undo::plan(workspace, &which)?.run(),
            |app, report| show_report(app, &report),
        );
    }));
}

fn show_report(app: &mut App, report: &[String]) {
    app.dialogs.clear();
    app.refresh();
    app.say(report.join(" "));
}

pub fn redo(app: &mut App) {
    app.run_in_background(
        |workspace| undo::writer_for_redo(workspace)?.undo_or_redo(Direction::Redo),
        |app, change| show_report(app, &[Direction::Redo.report(&change)]),
    );
}

/// Opens the list of changes.
pub fn list_changes(app: &mut App) {
    app.run_in_background(
        |workspace| workspace.writer()?.history(),
        |app, changes| {
            if changes.is_empty() {
                app.say("Nothing to undo in this project.");
            } else {
                app.open(ChangesDialog::new(changes, offer_to_undo));
            }
        },
    );
}

fn offer_to_undo(app: &mut App, change: PastChange) {
    let plan = move |workspace: &Workspace| {
        let undo = Undo::plan(workspace, &Which::Same(change))?;
        question(&undo, commit_warning(&undo.change))
    };
    app.run_in_background(plan, ask);
}
