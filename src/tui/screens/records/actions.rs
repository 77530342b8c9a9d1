//! Actions on records: adding one, changing a status, superseding.

use crate::base::error::{Result, refusal, refuse};
use crate::edit::{self, NewRecord, Shape};
use crate::snapshot::{ListedRecord, RecordKind};
use crate::store::Workspace;
use crate::tui::actions::editor;
use crate::tui::app::App;
use crate::tui::commands::RecordsCommand;
use crate::tui::dialogs::{Choice, Field, Form, LineInput, Picker};
use crate::tui::screens::Tab;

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
        (
            Choice::new(kind.noun(), kind.prefix().unwrap_or_default()),
            kind,
        )
    });
    app.open(Picker::of("What to record", options, move |app, kind| {
        let start = NewRecord {
            commit: commit.clone(),
            ..NewRecord::default()
        };
        with_shape(app, kind, move |app, shape| {
            app.open(form(kind, shape, start))
        })
    }));
}

fn supersede(app: &mut App) -> Result<()> {
    let old = selected(app)?;
    if old.kind == RecordKind::Journal {
        refuse!("A journal entry is never superseded; add another.");
    }
    let start = NewRecord {
        supersedes: Some(old.id),
        ..NewRecord::default()
    };
    with_shape(app, old.kind, move |app, shape| {
        app.open(form(old.kind, shape, start))
    });
    Ok(())
}

fn with_shape(
    app: &mut App,
    kind: RecordKind,
    then: impl FnOnce(&mut App, Shape) + Send + 'static,
) {
    app.work(
        move |workspace| Ok(Shape::of(&workspace.project_snapshot()?, kind)),
        then,
    );
}

fn form(kind: RecordKind, shape: Shape, start: NewRecord) -> Form {
    let title = start
        .supersedes
        .as_ref()
        .map_or(format!("New {}", kind.noun()), |old| {
            format!("Supersede {old}")
        });
    let statuses =
        (!shape.statuses.is_empty()).then(|| format!("Statuses: {}.", shape.statuses.join(", ")));
    let note = statuses
        .into_iter()
        .chain(
            start
                .commit
                .iter()
                .map(|commit| format!("It cites {commit}.")),
        )
        .collect::<Vec<_>>()
        .join("\n");
    let mut fields = vec![Field::new("Title", "").tall(2)];
    fields.extend(
        shape
            .fields
            .iter()
            .map(|name| Field::new(name, "").tall(2).optional()),
    );
    fields.extend(
        shape
            .statuses
            .first()
            .map(|status| Field::new("Status", status).selected()),
    );
    let submit = move |app: &mut App, values: Vec<String>| {
        let (fields, status) = (
            shape
                .fields
                .iter()
                .cloned()
                .zip(values[1..].iter().cloned())
                .collect(),
            values.get(shape.fields.len() + 1).cloned(),
        );
        let new = NewRecord {
            title: values[0].clone(),
            status: status.unwrap_or_default(),
            fields,
            ..start.clone()
        };
        let planner = move |workspace: &Workspace| {
            edit::add_record(&workspace.project_snapshot()?, kind, &new)
                .map(|(plan, id, path)| (plan, (id, path)))
        };
        app.change(planner, move |app, (id, path)| {
            app.say_done(&kind.recorded(&id));
            (app.screens.tab, app.screens.records.goal, app.last_commit) =
                (Tab::Records, Some(id), None);
            if matches!(kind, RecordKind::DesignDoc | RecordKind::Spec) {
                editor::open(app, app.workspace.root.join(path), 1);
            }
        });
    };
    Form::of_any_length(title, "record", fields, submit).with_note(note)
}

fn set_status(app: &mut App) -> Result<()> {
    let ListedRecord {
        kind,
        id,
        status,
        status_places,
        ..
    } = selected(app)?;
    if status_places.is_empty() {
        refuse!("{id} states no status, so there is none to change.");
    }
    with_shape(app, kind, move |app, shape| {
        let option = |each: String| {
            (
                Choice::new(&each, if status.starts_with(&each) { "now" } else { "" }),
                each,
            )
        };
        app.open(Picker::of(
            format!("Status of {id}"),
            shape.statuses.into_iter().map(option),
            move |app, status| {
                let id = id.clone();
                app.change_saying(format!("{id} is {status}."), move |workspace| {
                    edit::set_status(&workspace.project_snapshot()?, kind, &id, &status)
                })
            },
        ));
    });
    Ok(())
}

fn filter(app: &mut App) {
    let line = LineInput::new("Filter", app.screens.records.filter(), |app, words, _| {
        app.screens.records.set_filter(words)
    });
    app.open(line);
}
