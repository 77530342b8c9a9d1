//! The tools that write. None deletes a file, and the user can undo each.

use serde_json::json;

use super::spec::{Call, versioned};
use crate::base::disk_paths::DiskPath;
use crate::base::error::{Result, refuse};
use crate::base::paths;
use crate::base::text::{Text, size};
use crate::change::Plan;
use crate::classify::secrets;
use crate::config::unknown;
use crate::edit::{Addition, Content, reorganise};
use crate::index::{dialect, is_id_path};
use crate::store::{Located, Workspace};
use crate::workflow::destination::Origin;
use crate::workflow::draft::all::{Drafting, MATERIAL_BYTES};
use crate::workflow::fix::{Wanted, check_and_fix};
use crate::workflow::index::{Indexing, reindex};
use crate::workflow::items::{self, Address};

pub fn add_document(call: &Call) -> Result<String> {
    let body = call.arguments.text("body");
    if let Some(body) = body
        && (body.len() as u64 > Text::MAX_BYTES || body.contains('\0'))
    {
        refuse!("the body must be text of at most {}", size(Text::MAX_BYTES));
    }
    let (_, added) = call.change(|workspace| {
        let folder = folder_to_add_to(call)?;
        let place = match &folder {
            Some(folder) => folder.place.clone(),
            None => call.locate(None)?.place,
        };
        let addition = Addition {
            content: Content::Document {
                body: body.map(str::to_owned),
            },
            title: call.arguments.text("title").unwrap_or_default().to_owned(),
            folder: folder.map(|folder| folder.path),
            name: None,
            description: call.arguments.text("description").map(str::to_owned),
        };
        items::add(workspace, place, &addition)
    })?;
    Ok(versioned(Address::of(&call.workspace, &added.at)?).to_string())
}

/// `None` for the task's usual folder. The task's folder wins over a namesake in the project.
fn folder_to_add_to(call: &Call) -> Result<Option<Located>> {
    let Some(typed) = call.arguments.text("folder") else {
        return Ok(None);
    };
    let path = paths::normalise(typed);
    if let Ok(task) = call.locate(None)
        && !is_id_path(typed)
        && !typed.starts_with('/')
        && !paths::leaves_root(&path)
    {
        if task.place.dir.join(&path).is_dir() {
            return call
                .locate(Some(&task.place.dir.join(path).to_string_lossy()))
                .map(Some);
        }
        if path == "docs" {
            return Ok(None);
        }
    }
    call.locate(Some(typed)).map(Some)
}

pub fn describe(call: &Call) -> Result<String> {
    let description = call.arguments.text("description").unwrap_or_default();
    let (_, described) = call.change(|workspace| {
        items::describe(
            workspace,
            &call.locate(call.arguments.text("ref"))?,
            description,
        )
    })?;
    Ok(versioned(described).to_string())
}

pub fn fix(call: &Call) -> Result<String> {
    let accepted = Vec::from_iter(call.arguments.text("accept").map(str::to_owned));
    let wanted = Wanted {
        include_hints: call.arguments.flag("hints"),
        accepted: &accepted,
        ..Wanted::default()
    };
    let (_, fixed) = call.change(|workspace| check_and_fix(workspace, &call.scope()?, wanted))?;
    Ok(call.page(versioned(fixed), "fixed"))
}

pub fn fill_gaps(call: &Call) -> Result<String> {
    let at = call.existing(call.arguments.text("document").unwrap_or_default())?;
    let drafting = Drafting::of(&call.workspace, &at)?;
    let brief = drafting
        .next_call(MATERIAL_BYTES)?
        .map(|it| it.brief)
        .unwrap_or_default();
    let cells = call.arguments.object("cells").cloned().unwrap_or_default();
    let refused = drafting.accept(&at.path, &brief, &cells)?;
    let (plan, ()) = call.change(|workspace| Ok((Drafting::of(workspace, &at)?.plan()?, ())))?;
    Ok(call.page(
        versioned(json!({"changed": !plan.is_empty(), "refused": refused})),
        "refused",
    ))
}

pub fn move_item(call: &Call) -> Result<String> {
    let arguments = &call.arguments;
    let reference = arguments.text("ref").unwrap_or_default();
    call.confine(reference)?;
    let (plan, (file, notes)) = call.change(|workspace| {
        let item =
            workspace.resolve_item(reference, arguments.text("domain"), arguments.text("task"))?;
        workspace.confine(&item.absolute())?;
        let origin = Origin {
            workspace,
            place: &item.place,
        };
        let operation = match (arguments.text("to"), arguments.text("before")) {
            (Some(typed), None) => origin.move_to(item.path.clone(), typed)?,
            (None, Some(sibling)) => origin.move_before(item.path.clone(), sibling)?,
            _ => refuse!("give either `to` or `before`"),
        };
        let planned = reorganise(workspace, &item.place, &operation, &|_| false)?;
        let new_path = planned.new_path.unwrap_or_else(|| item.path.clone());
        check_move(workspace, &item, &new_path)?;

        let notes = planned.numbers.iter().map(|it| {
            format!(
                "{}:{}: if {} means an item, it is now {}",
                it.path, it.line, it.old, it.new
            )
        });
        Ok((
            planned.plan,
            (
                paths::resolve(&item.place.dir, &new_path),
                Vec::from_iter(notes),
            ),
        ))
    })?;
    let answer = json!({"changed": !plan.is_empty(), "file": file.to_string_lossy(), "notes": with_warnings(notes, &plan)});
    Ok(call.page(versioned(answer), "notes"))
}

/// A new name must not let an agent read a secret, nor turn the words that it wrote into a script or settings.
fn check_move(workspace: &Workspace, item: &Located, new_path: &str) -> Result<()> {
    let path = &item.path;
    if paths::is_markdown(path) && !paths::is_markdown(new_path) {
        refuse!("{path} is a document, so its new name must end as a document's does");
    }
    for found in walkdir::WalkDir::new(item.absolute()).into_iter().flatten() {
        if secrets::is_secret(&found.path().with_slashes()) {
            refuse!(
                "{} may hold a secret, so only the user can move it",
                workspace.short_name(found.path())
            );
        }
    }
    Ok(())
}

pub fn index(call: &Call) -> Result<String> {
    let mut indexing = Indexing::default();
    if let Some(name) = call.arguments.text("dialect") {
        indexing.dialect = dialect::ALL.into_iter().find(|known| known.name == name);
        if indexing.dialect.is_none() {
            refuse!(
                "{}",
                unknown("dialect", name, &dialect::ALL.map(|known| known.name))
            );
        }
    }
    let has_no_task =
        call.arguments.text("task").is_none() && call.workspace.active_task().is_none();
    let at = match call.arguments.text("ref") {
        None if has_no_task || indexing.is_for_a_project() => {
            Located::root_of(call.workspace.project())
        }
        reference => call.locate(reference)?,
    };
    let (plan, tally) = call.change(|workspace| reindex(workspace, &at, &indexing))?;
    let notes = tally
        .flagged
        .iter()
        .map(|note| format!("{}: {}", note.path, note.sentence));
    let answer = json!({"created": tally.created, "updated": tally.updated, "notes": with_warnings(notes.collect(), &plan)});
    Ok(call.page(versioned(answer), "notes"))
}

fn with_warnings(notes: Vec<String>, plan: &Plan) -> Vec<String> {
    [plan.warnings.clone(), notes].concat()
}
