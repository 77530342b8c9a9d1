//! Actions that rename, move, reorder, renumber and delete items.

use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::base::text::{count, truncate};
use crate::edit::{BareNumber, Operation, reorganise};
use crate::snapshot::Item;
use crate::store::{Located, Place, Workspace};
use crate::tui::actions::{apply, review};
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Checklist, Choice, Field, Form, Picker};
use crate::tui::screens::{Level, Selection};

const QUOTED_COLUMNS: usize = 60;

/// When a plan is shown before it is applied.
#[derive(Clone, Copy)]
pub enum ShowDiff {
    Always,
    /// A plan that raises no question about numbers in prose is applied at once.
    OnlyAfterQuestions,
}

fn selected(at: &Selection) -> Result<(Place, Item)> {
    let item = at
        .item
        .clone()
        .filter(|_| at.level == Level::Item)
        .ok_or_else(|| refusal!("Select a document or a folder in the table first."))?;
    Ok((at.require_place()?, item))
}

/// Asks about bare numbers if there are any, and then shows the diff.
pub fn carry_out(app: &mut App, place: Place, operation: Operation, show_diff: ShowDiff) {
    let look = move |workspace: &Workspace| {
        Ok((
            reorganise(workspace, &place, &operation, &|_| false)?,
            place,
            operation,
        ))
    };
    app.work(look, move |app, (planned, place, operation)| {
        let shown = place.task.as_ref().map_or("", |id| &id.task).to_owned();
        let destination = planned
            .new_path
            .filter(|_| !matches!(operation, Operation::Remove { .. }))
            .filter(|path| !paths::leaves_root(path));
        let destination = destination.map(|path| Located {
            place: place.clone(),
            path,
        });
        let follow = move |app: &mut App| {
            destination
                .iter()
                .for_each(|located| app.screens.reveal(located, None))
        };
        let numbers = planned.numbers.clone();
        let show = {
            let follow = follow.clone();
            move |app: &mut App, ticked: Vec<BareNumber>| {
                let (place, operation) = (place.clone(), operation.clone());
                review(
                    app,
                    move |workspace: &Workspace| {
                        with_warning(workspace, &place, &operation, &ticked)
                    },
                    follow.clone(),
                );
            }
        };
        match (numbers.is_empty(), show_diff) {
            (true, ShowDiff::OnlyAfterQuestions) => {
                apply(app, planned.plan, follow, move |app| show(app, vec![]))
            }
            (true, ShowDiff::Always) => show(app, vec![]),
            (false, _) => {
                let line = |number: &BareNumber| {
                    (
                        format!("{} → {}", number.old, number.new),
                        format!(
                            "{}:{}  {}",
                            paths::relative(&shown, &number.path),
                            number.line,
                            number.text
                        ),
                    )
                };
                let lines = numbers.iter().map(line).collect();
                app.open(Checklist::new(
                    "Numbers in prose",
                    "These may mean an item whose ID changes. Tick those to rewrite.",
                    lines,
                    move |app, ticks| {
                        show(
                            app,
                            numbers
                                .iter()
                                .zip(ticks)
                                .filter(|(_, ticked)| *ticked)
                                .map(|(number, _)| number.clone())
                                .collect(),
                        );
                    },
                ));
            }
        }
    });
}

fn with_warning(
    workspace: &Workspace,
    place: &Place,
    operation: &Operation,
    ticked: &[BareNumber],
) -> Result<(crate::change::Plan, Vec<Body>)> {
    let planned = reorganise(workspace, place, operation, &|number| {
        ticked.contains(number)
    })?;
    let places: String = planned
        .orphaned
        .iter()
        .map(|link| {
            format!(
                "\n{}:{}  {}",
                link.path,
                link.line,
                truncate(&link.text, QUOTED_COLUMNS)
            )
        })
        .collect();
    let warning = (!places.is_empty()).then(|| {
        Body::Warning(format!(
            "It is still named on {}:{places}",
            count(planned.orphaned.len(), "line")
        ))
    });
    Ok((planned.plan, warning.into_iter().collect()))
}

pub fn rename(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = selected(at)?;
    let note = if item.id.is_some() {
        "A title will do: the ID and the extension stay. Links and the index follow."
    } else {
        "Links and the index follow."
    };
    let field = Field::new("New name", paths::name(&item.path)).selected();
    let form = Form::new(
        format!("Rename {}", item.label()),
        "review",
        [field],
        move |app, [name]| {
            carry_out(
                app,
                place.clone(),
                Operation::Move {
                    path: item.path.clone(),
                    folder: None,
                    name: Some(name),
                },
                ShowDiff::Always,
            );
        },
    );
    app.open(form.with_note(note));
    Ok(())
}

pub fn relocate(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = selected(at)?;
    let list = move |workspace: &Workspace| {
        let (snapshot, top) = workspace.surroundings(&place)?;
        let own = paths::join(&top, &item.path);
        let is_offered = |folder: &&str| {
            *folder != paths::parent(&own)
                && paths::within(folder, &own).is_none()
                && (top.is_empty() || !(folder.is_empty() || folder.starts_with('.')))
        };
        let mut folders: Vec<String> = snapshot
            .tree
            .folders()
            .filter(is_offered)
            .map(str::to_owned)
            .collect();
        folders
            .sort_by_cached_key(|folder| (paths::within(folder, &top).is_none(), folder.clone()));
        Ok((folders, top, place, item))
    };
    app.work(list, |app, (folders, top, place, item)| {
        let options = folders.iter().map(|folder| {
            let note = if paths::within(folder, &top).is_some() {
                ""
            } else {
                "another task"
            };
            (
                Choice::new(format!("{folder}/"), note),
                paths::relative(&top, folder),
            )
        });
        app.open(Picker::of(
            format!("Move {} to", item.label()),
            options,
            move |app, folder| {
                let operation = Operation::Move {
                    path: item.path.clone(),
                    folder: Some(folder),
                    name: None,
                };
                carry_out(app, place.clone(), operation, ShowDiff::Always)
            },
        ));
    });
    Ok(())
}

pub fn move_up(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = selected(at)?;
    let operation = Operation::Shift {
        path: item.path,
        up: true,
    };
    carry_out(app, place, operation, ShowDiff::OnlyAfterQuestions);
    Ok(())
}

pub fn move_down(app: &mut App, at: &Selection) -> Result<()> {
    let (place, item) = selected(at)?;
    let operation = Operation::Shift {
        path: item.path,
        up: false,
    };
    carry_out(app, place, operation, ShowDiff::OnlyAfterQuestions);
    Ok(())
}

pub fn delete(app: &mut App, at: &Selection) -> Result<()> {
    selected(at).map(|(place, item)| {
        carry_out(
            app,
            place,
            Operation::Remove { path: item.path },
            ShowDiff::Always,
        )
    })
}

/// The folder being shown, or from the list of tasks the whole task.
pub fn renumber(app: &mut App, at: &Selection) -> Result<()> {
    let place = at.require_place()?;
    let folder = (at.level == Level::Item || place.task.is_none()).then(|| at.folder.clone());
    carry_out(app, place, Operation::Renumber { folder }, ShowDiff::Always);
    Ok(())
}
