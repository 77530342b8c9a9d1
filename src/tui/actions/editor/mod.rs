//! Opening a file in the built-in or the external editor, saving it, and closing the editor.

use std::path::PathBuf;

use super::{external_editor, show_help};
use crate::base::error::{Error, Result, refusal, refuse};
use crate::base::text::{Text, size};
use crate::change::{Front, diff_texts};
use crate::edit::OpenFile;
use crate::snapshot::Kind;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::autosave::Autosave;
use crate::tui::commands::EditorCommand;
use crate::tui::dialogs::{Body, Confirm, LineEvent, LineInput};
use crate::tui::editor::Editor;
use crate::tui::screens::{FileLine, Selection};
use crate::tui::widgets::Seek;

// Limits on the size of a file in the built-in editor. The text field counts its rows in a `u16`,
// and a narrow pane wraps one line into several rows.
const MAX_BYTES: usize = 1280 * 1024;
const MAX_LINES: usize = 30_000;

const CHANGED_ON_DISK: &str = "Another program changed this file since you began. Lines with - are only on disk, and lines with + are only yours.";
const GONE_FROM_DISK: &str = "Another program deleted or moved this file while you were editing.";

/// What happens to the editor once its text is saved.
#[derive(Clone, Copy, PartialEq)]
enum AfterSave {
    Stay,
    Leave,
}

pub fn run(app: &mut App, command: EditorCommand) {
    match command {
        EditorCommand::Save => save(app, AfterSave::Stay),
        EditorCommand::Leave => leave(app),
        EditorCommand::Find => find(app),
        EditorCommand::LivePreview => toggle_preview(app),
        EditorCommand::EditorHelp => show_help(app),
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

fn save(app: &mut App, after: AfterSave) {
    let Some(editor) = &app.editor else { return };
    let file = OpenFile::clone(&editor.file);
    let text = editor.text_to_save();
    if let Some(character) = text.unencodable_character() {
        let name = editor.name();
        let encoding = text.storage_name();
        let why = format!("{name} is saved as {encoding}, which has no \"{character}\".");
        app.open(conversion_dialog(why, file, text, after));
    } else if editor.is_from_older_file {
        app.open(conflict_dialog(file, text, after));
    } else {
        write(app, file, text, after);
    }
}

fn conversion_dialog(why: String, file: OpenFile, text: Text, after: AfterSave) -> Confirm {
    let convert = move |app: &mut App| write(app, file.clone(), text.clone().into_utf8(), after);
    Confirm::new("Convert to UTF-8?", vec![Body::Text(why)])
        .on_enter("convert and save", convert)
        .with_esc_label("keep editing")
}

/// How an attempt to save ended, when it did not fail.
enum SaveOutcome {
    Saved(OpenFile),
    /// The file changed on disk after it was opened, so nothing was written.
    Conflict {
        theirs: OpenFile,
        mine: Text,
    },
}

fn try_to_save(workspace: &Workspace, file: OpenFile, text: Text) -> Result<SaveOutcome> {
    match workspace.apply_plan(Front::Screen, |_| file.save(&workspace.guard(), &text)) {
        Ok(_) => Ok(SaveOutcome::Saved(OpenFile {
            path: file.path,
            base: Some(text),
        })),
        Err(Error::Stale(_)) => Ok(SaveOutcome::Conflict {
            theirs: OpenFile::read(&workspace.guard(), &file.path)?,
            mine: text,
        }),
        Err(error) => Err(error),
    }
}

fn write(app: &mut App, file: OpenFile, text: Text, after: AfterSave) {
    let job = move |workspace: &Workspace| try_to_save(workspace, file, text);
    app.run_in_background(job, move |app, outcome| {
        let Some(editor) = &mut app.editor else {
            return;
        };
        match outcome {
            SaveOutcome::Conflict { theirs, mine } => {
                app.open(conflict_dialog(theirs, mine, after));
            }
            SaveOutcome::Saved(file) => {
                app.shared
                    .changes
                    .note_own_write(&app.workspace, &file.path);
                app.shared.last_written = vec![file.path.clone()];
                editor.set_saved(file);
                let message = format!("Saved {}.", editor.name());
                if after == AfterSave::Leave {
                    app.editor = None;
                }
                app.refresh();
                app.say(message);
            }
        }
    });
}

fn conflict_dialog(theirs: OpenFile, mine: Text, after: AfterSave) -> Confirm {
    let body = match &theirs.base {
        Some(text) => vec![
            Body::Warning(CHANGED_ON_DISK.into()),
            Body::Diff(diff_texts(&text.content, &mine.content)),
        ],
        None => vec![Body::Warning(GONE_FROM_DISK.into())],
    };
    let to_replace = theirs.clone();
    let save_mine = move |app: &mut App| write(app, to_replace.clone(), mine.clone(), after);
    Confirm::new("The file changed on disk", body)
        .on('m', "save mine", save_mine)
        .on('t', "take theirs", move |app| load_from_disk(app, &theirs))
        .with_esc_label("keep editing")
}

fn load_from_disk(app: &mut App, theirs: &OpenFile) {
    if let Some(editor) = &mut app.editor {
        editor.load_from_disk(theirs.clone());
    }
    app.say("This is what is on disk. Undo brings your text back.");
}

/// Clears the text selection if there is one. Otherwise closes the editor, first asking whether
/// to save any changes.
fn leave(app: &mut App) {
    let Some(editor) = &mut app.editor else {
        return;
    };
    let had_selection = editor.text.deselect();
    if had_selection {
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

fn find(app: &mut App) {
    app.open(LineInput::new("Find", "", go_to_match).repeating());
}

fn go_to_match(app: &mut App, words: &str, line_event: LineEvent) {
    let Some(editor) = &mut app.editor else {
        return;
    };
    editor.text.set_search(words, app.theme.found);
    if words.is_empty() {
        return;
    }
    let seek = match line_event {
        LineEvent::Typed => Seek::Here,
        LineEvent::Previous => Seek::Previous,
        LineEvent::Next | LineEvent::Cancelled => Seek::Next,
    };
    if !editor.text.go_to_match(seek) {
        app.fail(&refusal!("no match"));
    }
}
