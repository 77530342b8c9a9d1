//! Saving the editor's text, merged with what another program has written meanwhile.

use std::path::PathBuf;

use crate::base::error::{Error, Result};
use crate::base::paths;
use crate::base::text::Text;
use crate::change::{Front, Merged, diff_texts, merge};
use crate::edit::{self, OpenFile};
use crate::store::{Surroundings, Workspace};
use crate::tui::actions::review;
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm};

const CHANGED_ON_DISK: &str = "Another program changed this file since you began. Lines with - are only on disk, and lines with + are only yours.";
const GONE_FROM_DISK: &str = "Another program deleted or moved this file while you were editing.";

/// What happens to the editor once its text is saved.
#[derive(Clone, Copy, PartialEq)]
pub enum AfterSave {
    Stay,
    Leave,
}

const OVERLAP: &str = "Another program changed the same lines. Those with - are on disk, and those with + are yours. All else is merged.";

/// A text on its way to the disk.
#[derive(Clone)]
struct Saving {
    /// What the disk is expected to hold.
    over: OpenFile,
    text: Text,
    after: AfterSave,
    is_merged: bool,
}

/// How an attempt to save ended, when it did not fail.
enum Outcome {
    Saved,
    /// The file is no longer what was expected, so nothing was written.
    Changed {
        theirs: OpenFile,
        parts: Vec<Merged>,
    },
}

pub fn save(app: &mut App, after: AfterSave) {
    let Some(editor) = &app.editor else { return };
    let saving = Saving {
        over: OpenFile::clone(&editor.file),
        text: editor.text_to_save(),
        after,
        is_merged: false,
    };
    if editor.is_from_older_file {
        app.open(whole_file_dialog(saving));
    } else {
        write(app, saving);
    }
}

fn write(app: &mut App, saving: Saving) {
    if let Some(character) = saving.text.unencodable_character() {
        return app.open(conversion_dialog(saving, character));
    }
    let job = move |workspace: &Workspace| Ok((try_to_save(workspace, &saving)?, saving));
    app.run_in_background(job, |app, (outcome, saving)| match outcome {
        Outcome::Saved => finish(app, saving),
        Outcome::Changed { theirs, .. } if theirs.base.is_none() => {
            app.open(whole_file_dialog(Saving {
                over: theirs,
                ..saving
            }));
        }
        Outcome::Changed { theirs, parts } => {
            let saving = Saving {
                over: theirs,
                is_merged: true,
                ..saving
            };
            let overlaps = parts
                .iter()
                .filter(|it| matches!(it, Merged::Overlap { .. }))
                .count();
            ask_about_overlaps(app, saving, parts, overlaps);
        }
    });
}

fn try_to_save(workspace: &Workspace, Saving { over, text, .. }: &Saving) -> Result<Outcome> {
    let guard = workspace.guard();
    match workspace.apply_plan(Front::Screen, |_| over.save(&guard, text)) {
        Ok(_) => Ok(Outcome::Saved),
        Err(Error::Stale(path)) => {
            let theirs = OpenFile::read(&guard, &over.path)?;
            // Trying again would fail in the same way.
            if theirs.base == over.base {
                return Err(Error::Stale(path));
            }
            let parts = merge(over.content(), &text.content, theirs.content());
            Ok(Outcome::Changed { theirs, parts })
        }
        Err(error) => Err(error),
    }
}

/// Asks about the first overlap that is left, and saves once there is none.
fn ask_about_overlaps(app: &mut App, saving: Saving, parts: Vec<Merged>, overlaps: usize) {
    let mut merged = String::new();
    for (position, part) in parts.iter().enumerate() {
        let (mine, theirs) = match part {
            Merged::Agreed(text) => {
                merged += text;
                continue;
            }
            Merged::Overlap { mine, theirs } => (mine, theirs),
        };
        let left = parts
            .iter()
            .filter(|it| matches!(it, Merged::Overlap { .. }))
            .count();
        let line = merged.lines().count() + 1;
        let title = format!(
            "Overlap {} of {overlaps}, at line {line}",
            overlaps - left + 1
        );
        let mut diff = diff_texts(theirs, mine);
        for row in &mut diff {
            row.number = row.number.map(|number| number + line - 1);
        }
        let choose = |text: String| {
            let mut parts = parts.clone();
            parts[position] = Merged::Agreed(text);
            let saving = saving.clone();
            move |app: &mut App| ask_about_overlaps(app, saving.clone(), parts.clone(), overlaps)
        };
        let dialog = Confirm::new(title, vec![Body::Warning(OVERLAP.into()), Body::Diff(diff)])
            .on('m', "mine", choose(mine.clone()))
            .on('t', "theirs", choose(theirs.clone()))
            .on('b', "both", choose(format!("{mine}{theirs}")));
        return app.open(dialog.with_esc_label("keep editing"));
    }
    save_merged(app, saving, merged);
}

fn save_merged(app: &mut App, saving: Saving, mut merged: String) {
    let Some(theirs) = &saving.over.base else {
        return;
    };
    if !theirs.content.ends_with('\n') && !saving.text.content.ends_with('\n') {
        merged.pop();
    }
    if merged == theirs.content {
        return load_from_disk(app, &saving.over);
    }
    let text = theirs.with_content(merged);
    write(app, Saving { text, ..saving });
}

fn finish(
    app: &mut App,
    Saving {
        over,
        text,
        after,
        is_merged,
    }: Saving,
) {
    let Some(editor) = &mut app.editor else {
        return;
    };
    let file = OpenFile {
        path: over.path.clone(),
        base: Some(text),
    };
    let mut message = format!("Saved {}.", editor.name());
    if is_merged {
        message = format!(
            "Saved {}, merged with what another program wrote.",
            editor.name()
        );
        editor.load_from_disk(file);
    } else {
        editor.set_saved(file);
    }
    app.shared
        .changes
        .note_own_write(&app.workspace, &over.path);
    app.shared.last_written = vec![over.path.clone()];
    if after == AfterSave::Leave {
        app.editor = None;
    }
    app.refresh();
    app.say(message);
    if let Some(before) = over
        .base
        .filter(|_| paths::is_markdown(&over.path.to_string_lossy()))
    {
        offer_to_follow_headings(app, over.path, before);
    }
}

fn offer_to_follow_headings(app: &mut App, path: PathBuf, before: Text) {
    let planner = move |workspace: &Workspace| {
        let now = workspace.guard().text(&path).map_err(|why| why.at(&path))?;
        if !edit::has_renamed_heading(&before, &now) {
            return Ok((crate::change::Plan::new(""), vec![]));
        }
        let located = workspace.locate(&path)?;
        let Surroundings { snapshot, top } = workspace.surroundings(&located.place)?;
        let document = paths::join(&top, &located.path);
        Ok((
            edit::follow_headings(&snapshot, &document, before.clone())?,
            vec![],
        ))
    };
    app.try_in_background(planner.clone(), |app, planned| match planned {
        Ok((plan, _)) if plan.is_empty() && plan.warnings.is_empty() => {}
        Ok(_) => review(app, planner, |app| {
            app.say("Saved, and the links follow the new heading.");
        }),
        Err(error) => log::warn!("links to renamed headings are not looked for: {error}"),
    });
}

fn conversion_dialog(saving: Saving, character: char) -> Confirm {
    let name = saving.over.path.file_name().unwrap_or_default().display();
    let encoding = saving.text.storage_name();
    let why = format!("{name} is saved as {encoding}, which has no \"{character}\".");
    let converted = Saving {
        text: saving.text.into_utf8(),
        ..saving
    };
    Confirm::new("Convert to UTF-8?", vec![Body::Text(why)])
        .on_enter("convert and save", move |app| write(app, converted.clone()))
        .with_esc_label("keep editing")
}

/// For when there is no common text to merge from.
fn whole_file_dialog(saving: Saving) -> Confirm {
    let theirs = saving.over.clone();
    let body = match &theirs.base {
        Some(text) => vec![
            Body::Warning(CHANGED_ON_DISK.into()),
            Body::Diff(diff_texts(&text.content, &saving.text.content)),
        ],
        None => vec![Body::Warning(GONE_FROM_DISK.into())],
    };
    Confirm::new("The file changed on disk", body)
        .on('m', "save mine", move |app| write(app, saving.clone()))
        .on('t', "take theirs", move |app| load_from_disk(app, &theirs))
        .with_esc_label("keep editing")
}

fn load_from_disk(app: &mut App, theirs: &OpenFile) {
    if let Some(editor) = &mut app.editor {
        editor.load_from_disk(theirs.clone());
    }
    app.say("This is what is on disk. Undo brings your text back.");
}
