//! Editing: opening a file here or in the user's own editor, saving it, and leaving.

use std::path::{Path, PathBuf};

use super::show_help;
use crate::base::error::{Error, Result, cause, refusal, refuse};
use crate::base::platform;
use crate::base::text::{Text, size};
use crate::change::{Front, diff_texts};
use crate::edit::Opened;
use crate::snapshot::Kind;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::autosave::Autosave;
use crate::tui::commands::EditorCommand;
use crate::tui::dialogs::{Body, Confirm, LineInput, Step};
use crate::tui::editor::Editor;
use crate::tui::screens::{FileLine, Selection};

/// The text field counts its rows in 16 bits, and a narrow pane wraps a line into several.
const MAX_BYTES: usize = 5 << 18;
const MAX_LINES: usize = 30_000;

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

pub fn edit_here(app: &mut App, at: &Selection) -> Result<()> {
    let FileLine { path, line } = file_to_edit(at)?;
    open(app, path, line);
    Ok(())
}

pub fn edit_outside(app: &mut App, at: &Selection) -> Result<()> {
    let FileLine { path, line } = file_to_edit(at)?;
    app.lend(move |_| run_editor(&path, line), |_, ()| ());
    Ok(())
}

/// The document being shown, or else the selected file.
fn file_to_edit(at: &Selection) -> Result<FileLine> {
    if let Some(document) = &at.document {
        return Ok(document.clone());
    }
    match (&at.place, &at.item) {
        (Some(place), Some(item)) if item.kind == Some(Kind::File) => {
            Ok(FileLine::new(place.dir.join(&item.path), 1))
        }
        _ => refuse!("There is no file here to edit."),
    }
}

pub fn open(app: &mut App, path: PathBuf, line: usize) {
    let read = move |workspace: &Workspace| {
        let file = Opened::read(&path)?;
        if let Some(Text { content, .. }) = file.base.as_ref().filter(|text| {
            text.content.len() > MAX_BYTES || text.content.lines().count() > MAX_LINES
        }) {
            refuse!(
                "This file is too large to edit here ({}, {} lines); use your own editor.",
                size(content.len() as u64),
                content.lines().count()
            );
        }
        Ok((file, workspace.short_name(&path)))
    };
    app.work(read, move |app, (file, title)| {
        let autosave = Autosave::start(&app.workspace, None, app.events.clone());
        app.editor = Some(Editor::new(file, title, line, &app.theme, autosave));
    });
}

fn save(app: &mut App, after: AfterSave) {
    let Some(editor) = &app.editor else { return };
    let (file, text) = (Opened::clone(&editor.file), editor.current());
    if editor.is_from_older_file && text.foreign_character().is_none() {
        return app.open(conflict(file, text, after));
    }
    let Some(character) = text.foreign_character() else {
        return write(app, file, text, after);
    };
    let body = Body::Text(format!(
        "{} is saved as {}, which has no \"{character}\".",
        editor.name(),
        text.form()
    ));
    let convert = move |app: &mut App| write(app, file.clone(), text.clone().into_utf8(), after);
    app.open(
        Confirm::new("Convert to UTF-8?", vec![body])
            .on_enter("convert and save", convert)
            .dismissed_as("keep editing"),
    );
}

fn write(app: &mut App, file: Opened, text: Text, after: AfterSave) {
    let (saved, mine) = (
        Opened {
            path: file.path.clone(),
            base: Some(text.clone()),
        },
        text.clone(),
    );
    // Gives what is on disk when that is not what was opened.
    let attempt = move |workspace: &Workspace| match workspace
        .change(Front::Screen, |_| Ok((file.save(&text)?, ())))
    {
        Err(Error::Stale(_)) => Opened::read(&file.path).map(Some),
        outcome => outcome.map(|_| None),
    };
    app.work(attempt, move |app, theirs| {
        let Some(editor) = &mut app.editor else {
            return;
        };
        if let Some(theirs) = theirs {
            return app.open(conflict(theirs, mine, after));
        }
        editor.rebase(saved);
        let name = editor.name().to_owned();
        if after == AfterSave::Leave {
            app.editor = None;
        }
        app.refresh();
        app.say(format!("Saved {name}."));
    });
}

fn conflict(theirs: Opened, mine: Text, after: AfterSave) -> Confirm {
    let body = match &theirs.base {
        Some(text) => vec![
            Body::Warning("Another program changed this file since you began. Lines with - are only on disk, and lines with + are only yours.".into()),
            Body::Diff(diff_texts(&text.content, &mine.content)),
        ],
        None => vec![Body::Warning("Another program deleted or moved this file while you were editing.".into())],
    };
    let kept = theirs.clone();
    Confirm::new("The file changed on disk", body)
        .on('m', "save mine", move |app| {
            write(app, kept.clone(), mine.clone(), after)
        })
        .on('t', "take theirs", move |app| {
            app.editor
                .iter_mut()
                .for_each(|editor| editor.take_theirs(theirs.clone()));
            app.say("This is what is on disk. Undo brings your text back.");
        })
        .dismissed_as("keep editing")
}

fn leave(app: &mut App) {
    let Some(editor) = &mut app.editor else {
        return;
    };
    if editor.text.deselect() {
        return;
    }
    if !editor.is_modified {
        return app.editor = None;
    }
    let unsaved = diff_texts(editor.file.content(), &editor.current().content);
    let dialog = Confirm::new(
        format!("Save {}?", editor.name()),
        vec![Body::Diff(unsaved)],
    );
    app.open(
        dialog
            .on_enter("save", |app| save(app, AfterSave::Leave))
            .on('d', "discard", |app| {
                app.editor.take().into_iter().for_each(Editor::discard)
            })
            .dismissed_as("keep editing"),
    );
}

fn find(app: &mut App) {
    let seek = |app: &mut App, words: &str, step: Step| {
        let Some(editor) = &mut app.editor else {
            return;
        };
        editor.text.set_search(words, app.theme.found);
        if !words.is_empty()
            && !editor
                .text
                .seek(step != Step::Previous, step == Step::Typed)
        {
            app.fail(&refusal!("no match"));
        }
    };
    app.open(LineInput::new("Find", "", seek).repeating());
}

fn run_editor(path: &Path, line: usize) -> Result<()> {
    let chosen = ["VISUAL", "EDITOR"].into_iter().find_map(|name| {
        std::env::var(name)
            .ok()
            .filter(|value| !value.trim().is_empty())
    });
    let editor = chosen.unwrap_or("vi".into());
    let program = shell_words::split(&editor)
        .ok()
        .and_then(|words| words.into_iter().next())
        .unwrap_or_default();
    let mut at_line = path.as_os_str().to_owned();
    at_line.push(format!(":{line}"));
    let arguments = match crate::base::paths::name(&program) {
        "vi" | "vim" | "nvim" | "gvim" | "nano" | "emacs" | "emacsclient" | "micro" | "kak"
        | "joe" | "gedit" => vec![format!("+{line}").into(), path.into()],
        "code" | "codium" | "cursor" => vec!["--goto".into(), at_line],
        "hx" | "helix" | "subl" | "zed" => vec![at_line],
        _ => vec![path.into()],
    };
    // As in git, the variable is a piece of shell. The file's name is an argument, and never part of it.
    let status = platform::shell(&editor).args(arguments).status();
    match status
        .map_err(|error| refusal!("cannot start {editor}: {}", cause(&error)))?
        .code()
    {
        Some(0) => Ok(()),
        Some(127) => refuse!("There is no editor \"{program}\"; set $VISUAL or $EDITOR."),
        code => refuse!(
            "{program} ended with {}.",
            code.map_or("a signal".into(), |code| format!("exit code {code}"))
        ),
    }
}
