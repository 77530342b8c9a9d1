//! Actions that rename, move, reorder, renumber and delete items.

use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{count, truncate};
use crate::change::Plan;
use crate::edit::{BareNumber, Operation, reorganise};
use crate::snapshot::{Item, Snapshot};
use crate::store::{Located, Place, Surroundings, Workspace};
use crate::tui::actions::{apply, review};
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Checkbox, Checklist, Choice, Field, Form, Picker};
use crate::tui::screens::{Level, Selection};

/// The maximum width of a line that is quoted in a warning.
const QUOTED_COLUMNS: usize = 60;

/// When a plan is shown before it is applied.
#[derive(Clone, Copy)]
pub enum ShowDiff {
    Always,
    /// Only if the user was asked about numbers in prose, or the plan has a warning. Otherwise it is
    /// applied at once.
    OnlyAfterQuestions,
}

/// An operation that has been planned but not yet applied.
#[derive(Clone)]
struct Pending {
    place: Place,
    operation: Operation,
    /// The item to select afterwards.
    destination: Option<Located>,
}

impl Pending {
    fn new(place: Place, operation: Operation, new_path: Option<String>) -> Self {
        let is_removal = matches!(operation, Operation::Remove { .. });
        let destination = match new_path {
            Some(path) if !is_removal && !paths::leaves_root(&path) => Some(Located {
                place: place.clone(),
                path,
            }),
            _ => None,
        };
        Self {
            place,
            operation,
            destination,
        }
    }

    /// Asks which numbers in prose to rewrite, and then shows the diff.
    fn ask_about(self, app: &mut App, numbers: Vec<BareNumber>) {
        let task = self.place.task.as_ref().map_or(paths::ROOT, |id| &id.task);
        let options = numbers
            .into_iter()
            .map(|number| (checkbox(&number, task), number))
            .collect();
        app.open(Checklist::of(
            "Numbers in prose",
            "These may mean an item whose ID changes. Tick those to rewrite.",
            options,
            move |app, ticked| self.review(app, ticked),
        ));
    }

    /// Shows the diff, in which the ticked numbers are rewritten too.
    fn review(&self, app: &mut App, ticked: Vec<BareNumber>) {
        let to_plan = self.clone();
        let to_reveal = self.clone();
        let planner = move |workspace: &Workspace| to_plan.plan(workspace, &ticked);
        review(app, planner, move |app| to_reveal.reveal(app));
    }

    /// Applies a plan at once. If it has gone stale, a new one is reviewed.
    fn apply(self, app: &mut App, plan: Plan) {
        let to_reveal = self.clone();
        let if_stale = move |app: &mut App| self.review(app, vec![]);
        apply(app, plan, move |app| to_reveal.reveal(app), if_stale);
    }

    fn reveal(&self, app: &mut App) {
        if let Some(destination) = &self.destination {
            app.screens.reveal(destination, None);
        }
    }

    /// Returns the plan, and a warning if it leaves broken links.
    fn plan(&self, workspace: &Workspace, ticked: &[BareNumber]) -> Result<(Plan, Vec<Body>)> {
        let is_ticked = |number: &BareNumber| ticked.contains(number);
        let planned = reorganise(workspace, &self.place, &self.operation, &is_ticked)?;
        if planned.orphaned.is_empty() {
            return Ok((planned.plan, vec![]));
        }

        let how_many = count(planned.orphaned.len(), "line");
        let mut lines = vec![format!("It is still named on {how_many}:")];
        for link in &planned.orphaned {
            let quoted = truncate(&link.text, QUOTED_COLUMNS);
            lines.push(format!("{}:{}  {quoted}", link.path, link.line));
        }
        Ok((planned.plan, vec![Body::Warning(lines.join("\n"))]))
    }
}

/// Builds the checklist row for a number. Its path is shown relative to the task's folder.
fn checkbox(number: &BareNumber, task: &str) -> Checkbox {
    let path = paths::relative(task, &number.path);
    Checkbox {
        label: format!("{} → {}", number.old, number.new),
        detail: format!("{path}:{}  {}", number.line, number.text),
        is_ticked: false,
    }
}

/// Plans and applies an operation. If numbers in prose (as in "see 03") may refer to an item whose
/// ID changes, it first asks which of them to rewrite.
pub fn carry_out(app: &mut App, place: Place, operation: Operation, show_diff: ShowDiff) {
    let planner = move |workspace: &Workspace| {
        let rewrite_no_numbers = |_: &BareNumber| false;
        let planned = reorganise(workspace, &place, &operation, &rewrite_no_numbers)?;
        let pending = Pending::new(place, operation, planned.new_path.clone());
        Ok((pending, planned))
    };
    app.run_in_background(planner, move |app, (pending, planned)| {
        if !planned.numbers.is_empty() {
            pending.ask_about(app, planned.numbers);
            return;
        }
        match show_diff {
            ShowDiff::OnlyAfterQuestions if planned.plan.warnings.is_empty() => {
                pending.apply(app, planned.plan);
            }
            ShowDiff::Always | ShowDiff::OnlyAfterQuestions => pending.review(app, vec![]),
        }
    });
}

fn require_item(selection: &Selection) -> Result<(Place, Item)> {
    match &selection.item {
        Some(item) if selection.level == Level::Item => {
            Ok((selection.require_place()?, item.clone()))
        }
        _ => refuse!("Select a document or a folder in the table first."),
    }
}

pub fn rename(app: &mut App, selection: &Selection) -> Result<()> {
    let (place, item) = require_item(selection)?;
    let note = if item.id.is_some() {
        "A title will do: the ID and the extension stay. Links and the index follow."
    } else {
        "Links and the index follow."
    };
    let field = Field::new("New name", paths::name(&item.path)).selected();
    let title = format!("Rename {}", item.label());

    let submit = move |app: &mut App, [name]: [String; 1]| {
        let operation = Operation::Move {
            path: item.path.clone(),
            folder: None,
            name: Some(name),
        };
        carry_out(app, place.clone(), operation, ShowDiff::Always);
    };
    app.open(Form::new(title, "review", [field], submit).with_note(note));
    Ok(())
}

pub fn move_to_folder(app: &mut App, selection: &Selection) -> Result<()> {
    let (place, item) = require_item(selection)?;
    let marked = selection.marked.clone();
    let title = match marked.len() {
        0 => format!("Move {} to", item.label()),
        items => format!("Move {} to", count(items, "item")),
    };
    let located = Located {
        place,
        path: marked.first().cloned().unwrap_or(item.path),
    };

    let list = move |workspace: &Workspace| {
        let Surroundings { snapshot, top } = workspace.surroundings(&located.place)?;
        Ok((folder_options(&snapshot, &top, &located.path), located))
    };
    app.run_in_background(list, move |app, (options, located)| {
        app.open(Picker::of(title, options, move |app, folder| {
            let operation = if marked.is_empty() {
                Operation::Move {
                    path: located.path.clone(),
                    folder: Some(folder),
                    name: None,
                }
            } else {
                Operation::MoveAll {
                    paths: marked.clone(),
                    folder,
                }
            };
            carry_out(app, located.place.clone(), operation, ShowDiff::Always);
        }));
    });
    Ok(())
}

/// Lists the folders that an item can move to, starting with the folders of its own task.
///
/// `top` is the task's folder in the domain's snapshot, or "" in a project. `item` and the returned
/// paths are relative to `top`.
fn folder_options(snapshot: &Snapshot, top: &str, item: &str) -> Vec<(Choice, String)> {
    let item = paths::join(top, item);
    let mut folders = vec![];
    for folder in snapshot.tree.folders() {
        let holds_item = folder == paths::parent(&item);
        let is_inside_item = paths::within(folder, &item).is_some();
        // A domain's root and its hidden folders belong to no task.
        let is_outside_tasks = !top.is_empty() && (folder.is_empty() || folder.starts_with('.'));
        if !holds_item && !is_inside_item && !is_outside_tasks {
            folders.push(folder);
        }
    }
    let is_in_another_task = |folder: &str| paths::within(folder, top).is_none();
    folders.sort_by_cached_key(|&folder| (is_in_another_task(folder), folder));

    let mut options = vec![];
    for folder in folders {
        let note = if is_in_another_task(folder) {
            "another task"
        } else {
            ""
        };
        let choice = Choice::new(format!("{folder}/"), note);
        options.push((choice, paths::relative(top, folder)));
    }
    options
}

pub fn move_up(app: &mut App, selection: &Selection) -> Result<()> {
    let (place, item) = require_item(selection)?;
    let operation = Operation::ShiftUp { path: item.path };
    carry_out(app, place, operation, ShowDiff::OnlyAfterQuestions);
    Ok(())
}

pub fn move_down(app: &mut App, selection: &Selection) -> Result<()> {
    let (place, item) = require_item(selection)?;
    let operation = Operation::ShiftDown { path: item.path };
    carry_out(app, place, operation, ShowDiff::OnlyAfterQuestions);
    Ok(())
}

pub fn delete(app: &mut App, selection: &Selection) -> Result<()> {
    let (place, item) = require_item(selection)?;
    let operation = if selection.marked.is_empty() {
        Operation::Remove { path: item.path }
    } else {
        Operation::RemoveAll {
            paths: selection.marked.clone(),
        }
    };
    carry_out(app, place, operation, ShowDiff::Always);
    Ok(())
}

/// Renumbers the folder being shown, or the whole task if the focus is outside the browser.
pub fn renumber(app: &mut App, selection: &Selection) -> Result<()> {
    let place = selection.require_place()?;
    let is_whole_task = place.task.is_some() && selection.level != Level::Item;
    let folder = if is_whole_task {
        None
    } else {
        Some(selection.folder.clone())
    };
    carry_out(app, place, Operation::Renumber { folder }, ShowDiff::Always);
    Ok(())
}
