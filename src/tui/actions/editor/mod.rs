//! Opening a file in the built-in or the external editor, and closing the editor.

mod find;
mod save;

use std::path::PathBuf;

use self::save::{AfterSave, save};
use super::{external_editor, show_help};
use crate::base::error::{Result, refusal, refuse};
use crate::base::text::size;
use crate::change::{check_replaceable, diff_texts};
use crate::edit::OpenFile;
use crate::edit::typing::Typed;
use crate::snapshot::Kind;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::autosave::Autosave;
use crate::tui::commands::EditorCommand;
use crate::tui::dialogs::{Body, Confirm};
use crate::tui::editor::Editor;
use crate::tui::screens::{FileLine, Selection};

// Limits on the size of a file in the built-in editor. The text field counts its rows in a `u16`,
// and a narrow pane wraps one line into several rows.
const MAX_BYTES: usize = 1280 * 1024;
const MAX_LINES: usize = 30_000;

pub fn run(app: &mut App, command: EditorCommand) {
    match command {
        EditorCommand::Save => save(app, AfterSave::Stay),
        EditorCommand::Leave => leave(app),
        EditorCommand::Find => find::find(app),
        EditorCommand::Replace => find::replace(app),
        EditorCommand::TickLine => tick(app),
        EditorCommand::LivePreview => toggle_preview(app),
        EditorCommand::EditorHelp => show_help(app),
    }
}

fn tick(app: &mut App) {
    if let Some(editor) = &mut app.editor
        && !editor.change(Typed::tick)
    {
        app.say("A block of code has no boxes.");
    }
}

fn toggle_preview(app: &mut App) {
    if let Some(editor) = &mut app.editor {
        editor.toggle_preview();
    }
}

pub fn edit_here(app: &mut App, selection: &Selection) -> Result<()> {
    let FileLine { path, line } = file_to_edit(selection)?;
    open(app, path, line);
    Ok(())
}

pub fn edit_outside(app: &mut App, selection: &Selection) -> Result<()> {
    let FileLine { path, line } = file_to_edit(selection)?;
    let edit = move |_: &Workspace| external_editor::run(&path, line).map(|()| path);
    app.run_with_terminal(edit, |app, path| {
        app.shared.changes.note_own_write(&app.workspace, &path);
    });
    Ok(())
}

/// The document being shown, or else the selected file.
fn file_to_edit(selection: &Selection) -> Result<FileLine> {
    if let Some(document) = &selection.document {
        return Ok(document.clone());
    }
    match (&selection.place, &selection.item) {
        (Some(place), Some(item)) if item.kind == Some(Kind::File) => {
            Ok(FileLine::new(place.dir.join(&item.path), 1))
        }
        _ => refuse!("There is no file here to edit."),
    }
}

pub fn open(app: &mut App, path: PathBuf, line: usize) {
    let read = move |workspace: &Workspace| {
        let file = OpenFile::read(&workspace.guard(), &path)?;
        if let Some(text) = &file.base {
            check_size(&text.content)?;
        }
        workspace
            .confine(&path)
            .and_then(|()| check_replaceable(&path))
            .map_err(|why| refusal!("This file could not be saved: {why}."))?;
        Ok((file, workspace.short_name(&path)))
    };
    app.run_in_background(read, move |app, (file, title)| {
        app.last_place.visit(file.path.clone());
        let autosave = Autosave::start(&app.workspace, None, app.events.clone());
        app.editor = Some(Editor::new(file, title, line, &app.theme, autosave));
    });
}

fn check_size(content: &str) -> Result<()> {
    let lines = content.lines().count();
    if content.len() > MAX_BYTES || lines > MAX_LINES {
        let size = size(content.len() as u64);
        refuse!(
            "This file is too large to edit here ({size}, {lines} lines); use your own editor."
        );
    }
    Ok(())
}

/// Closes the list of paths or clears the selection, if there is one. Otherwise closes the editor, first asking whether
/// to save any changes.
fn leave(app: &mut App) {
    let Some(editor) = &mut app.editor else {
        return;
    };
    if editor.completion.close() || editor.text.deselect() {
        return;
    }
    if !editor.is_modified {
        app.editor = None;
        return;
    }

    let question = format!("Save {}?", editor.name());
    let unsaved = diff_texts(editor.file.content(), &editor.text_to_save().content);
    let dialog = Confirm::new(question, vec![Body::Diff(unsaved)])
        .on_enter("save", |app| save(app, AfterSave::Leave))
        .on('d', "discard", discard)
        .with_esc_label("keep editing");
    app.open(dialog);
}

fn discard(app: &mut App) {
    if let Some(editor) = app.editor.take() {
        editor.discard();
    }
}
