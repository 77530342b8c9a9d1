//! Actions on records: adding one, changing a status, superseding.

use crate::base::error::{Result, refusal, refuse};
use crate::edit::{self, AddedRecord, NewRecord, RecordShape};
use crate::snapshot::{ListedRecord, RecordKind};
use crate::store::Workspace;
use crate::tui::actions::editor;
use crate::tui::app::App;
use crate::tui::commands::RecordsCommand;
use crate::tui::dialogs::{Choice, Field, Form, LineInput, Picker};
use crate::tui::screens::Tab;

/// The height of each free-text field in the form for a new record.
const FIELD_ROWS: usize = 2;

pub fn run(app: &mut App, command: RecordsCommand) -> Result<()> {
    match command {
        RecordsCommand::AddRecord => add(app, None),
        RecordsCommand::SetStatus => set_status(app)?,
        RecordsCommand::Supersede => supersede(app)?,
        RecordsCommand::NextStatus => app.screens.records.next_status(),
        RecordsCommand::FilterRecords => filter(app),
    }
    Ok(())
}

fn selected(app: &App) -> Result<ListedRecord> {
    app.screens
        .records
        .record()
        .cloned()
        .ok_or_else(|| refusal!("There is no record here."))
}

/// Adds a record that names the last commit made here, if there is one.
pub fn add_citing_last_commit(app: &mut App) {
    add(app, app.last_commit.clone());
}

fn add(app: &mut App, commit: Option<String>) {
    let options = RecordKind::ALL.map(|kind| {
        let prefix = kind.prefix().unwrap_or_default();
        (Choice::new(kind.noun(), prefix), kind)
    });
    let prefilled = NewRecord {
        commit,
        ..NewRecord::default()
    };
    app.open(Picker::of("What to record", options, move |app, kind| {
        open_form(app, kind, prefilled.clone());
    }));
}

fn supersede(app: &mut App) -> Result<()> {
    let old = selected(app)?;
    if old.kind == RecordKind::Journal {
        refuse!("A journal entry is never superseded; add another.");
    }
    let prefilled = NewRecord {
        supersedes: Some(old.id),
        ..NewRecord::default()
    };
    open_form(app, old.kind, prefilled);
    Ok(())
}

/// Reads which fields and statuses the project's records of this kind have, and passes them to `then`.
fn with_shape(
    app: &mut App,
    kind: RecordKind,
    then: impl FnOnce(&mut App, RecordShape) + Send + 'static,
) {
    let read =
        move |workspace: &Workspace| Ok(RecordShape::of(&workspace.project_snapshot()?, kind));
    app.run_in_background(read, then);
}

/// Asks for the rest of a new record. `prefilled` holds the values that are already known.
fn open_form(app: &mut App, kind: RecordKind, prefilled: NewRecord) {
    with_shape(app, kind, move |app, shape| {
        app.open(form(kind, shape, prefilled));
    });
}

fn form(kind: RecordKind, shape: RecordShape, prefilled: NewRecord) -> Form {
    let title = match &prefilled.supersedes {
        Some(old) => format!("Supersede {old}"),
        None => format!("New {}", kind.noun()),
    };
    let note = form_note(&shape, &prefilled);
    let fields = form_fields(&shape);
    let submit = move |app: &mut App, values: Vec<String>| {
        create(app, kind, filled_in(&prefilled, &shape, values));
    };
    Form::with_field_list(title, "record", fields, submit).with_note(note)
}

fn form_note(shape: &RecordShape, prefilled: &NewRecord) -> String {
    let mut lines = vec![];
    if !shape.statuses.is_empty() {
        lines.push(format!("Statuses: {}.", shape.statuses.join(", ")));
    }
    if let Some(commit) = &prefilled.commit {
        lines.push(format!("It cites {commit}."));
    }
    lines.join("\n")
}

/// The title, the kind's own fields, and the status if it has one.
fn form_fields(shape: &RecordShape) -> Vec<Field> {
    let mut fields = vec![Field::new("Title", "").with_rows(FIELD_ROWS)];
    for name in &shape.fields {
        fields.push(Field::new(name, "").with_rows(FIELD_ROWS).optional());
    }
    if let Some(status) = shape.statuses.first() {
        fields.push(Field::new("Status", status).selected());
    }
    fields
}

/// Completes a record with values in the order of `form_fields`.
fn filled_in(prefilled: &NewRecord, shape: &RecordShape, values: Vec<String>) -> NewRecord {
    let mut values = values.into_iter();
    let title = values.next().unwrap_or_default();
    let fields = shape.fields.iter().cloned().zip(&mut values).collect();
    let status = values.next().unwrap_or_default();
    NewRecord {
        title,
        status,
        fields,
        ..prefilled.clone()
    }
}

/// Writes the record and selects it. A design document or a spec opens in the editor.
fn create(app: &mut App, kind: RecordKind, new: NewRecord) {
    let planner =
        move |workspace: &Workspace| edit::add_record(&workspace.project_snapshot()?, kind, &new);
    app.change(planner, move |app, AddedRecord { id, path }| {
        app.say_done(&kind.recorded(&id));
        app.screens.tab = Tab::Records;
        app.screens.records.pending_selection = Some(id);
        app.last_commit = None;
        if matches!(kind, RecordKind::DesignDoc | RecordKind::Spec) {
            editor::open(app, app.workspace.root.join(path), 1);
        }
    });
}

fn set_status(app: &mut App) -> Result<()> {
    let record = selected(app)?;
    if record.status_places.is_empty() {
        refuse!(
            "{} states no status, so there is none to change.",
            record.id
        );
    }
    let ListedRecord {
        kind,
        id,
        status: current,
        ..
    } = record;

    with_shape(app, kind, move |app, shape| {
        let mut options = vec![];
        for status in shape.statuses {
            let note = if current.starts_with(&status) {
                "now"
            } else {
                ""
            };
            options.push((Choice::new(&status, note), status));
        }
        let title = format!("Status of {id}");
        app.open(Picker::of(title, options, move |app, status| {
            write_status(app, kind, id.clone(), status);
        }));
    });
    Ok(())
}

fn write_status(app: &mut App, kind: RecordKind, id: String, status: String) {
    app.apply_and_announce(format!("{id} is {status}."), move |workspace| {
        edit::set_status(&workspace.project_snapshot()?, kind, &id, &status)
    });
}

fn filter(app: &mut App) {
    let line = LineInput::new("Filter", app.screens.records.filter(), |app, words, _| {
        app.screens.records.set_filter(words);
    });
    app.open(line);
}
