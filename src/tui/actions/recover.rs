//! Offering to restore unsaved editor text after a crash or a closed terminal.

use std::sync::Arc;

use crate::base::error::{Error, refusal};
use crate::base::paths;
use crate::base::text::{ago, count};
use crate::change::{LeftOver, Unsaved, UnsavedFolder, diff_texts};
use crate::edit::OpenFile;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::autosave::Autosave;
use crate::tui::dialogs::{Body, Confirm};
use crate::tui::editor::Editor;

/// Unsaved text that can be restored.
struct Offer {
    /// The autosave folder that holds the text.
    folder: Arc<UnsavedFolder>,
    file: OpenFile,
    lines: Vec<String>,
    title: String,
    /// Whether the file changed on disk, or was deleted, after the edit began.
    has_changed: bool,
}

/// The result of a search for unsaved text.
#[derive(Default)]
struct Found {
    offer: Option<Offer>,
    /// The body of the dialog that presents the offer.
    body: Vec<Body>,
    /// One error for each newer unsaved text that was skipped because its file is unreadable.
    errors: Vec<Error>,
}

/// Offers the newest unsaved text, if there is any.
pub fn offer(app: &mut App) {
    app.try_in_background(find_newest, show);
}

/// Like [`offer`], but also tells the user when there is no unsaved text.
pub fn offer_on_request(app: &mut App) {
    app.try_in_background(find_newest, |app, found| {
        if found.offer.is_none() {
            app.say("No unsaved text is waiting in this project.");
        }
        show(app, found);
    });
}

fn show(app: &mut App, found: Found) {
    for error in &found.errors {
        app.fail(error);
    }
    let Some(offer) = found.offer else { return };
    let question = format!("Restore {}?", paths::name(&offer.title));
    let folder = offer.folder.clone();
    let dialog = Confirm::new(question, found.body)
        .on_enter("restore", move |app| restore(app, &offer))
        .on('d', "discard for good", move |app| {
            discard(app, folder.clone());
        })
        .with_esc_label("later");
    app.open(dialog);
}

fn restore(app: &mut App, offer: &Offer) {
    let folder = Some(offer.folder.clone());
    let autosave = Autosave::start(&app.workspace, folder, app.events.clone());
    let title = offer.title.clone();
    let mut editor = Editor::new(offer.file.clone(), title, 1, &app.theme, autosave);
    editor.restore(&offer.lines);
    editor.is_from_older_file = offer.has_changed;
    app.editor = Some(editor);
}

/// Deletes the unsaved text, and offers the next one.
fn discard(app: &mut App, folder: Arc<UnsavedFolder>) {
    app.try_in_background(move |_| folder.clear(), |app, ()| offer(app));
}

fn find_newest(workspace: &Workspace) -> Found {
    let mut left_over = UnsavedFolder::left_over(&workspace.dirs.state);
    left_over.retain(|left| left.unsaved.project == workspace.root);
    let mut left_over = left_over.into_iter();

    let mut found = Found::default();
    while let Some(LeftOver { folder, unsaved }) = left_over.next() {
        let file = match OpenFile::read(&workspace.guard(), &unsaved.path) {
            Ok(file) => file,
            Err(error) => {
                let kept_in = folder.file();
                found.errors.push(refusal!(
                    "{error}. Your unsaved text for it is in {}.",
                    kept_in.display()
                ));
                continue;
            }
        };
        let lines: Vec<String> = unsaved.text.split('\n').map(str::to_owned).collect();
        let restored_text = file.text_with(&lines).content;
        // The file already has this text, so there is nothing to restore.
        if restored_text == file.content() {
            folder.clear();
            continue;
        }

        let offer = Offer {
            folder: Arc::new(folder),
            title: workspace.short_name(&file.path),
            has_changed: file.base.is_none() || !unsaved.started_from(file.content()),
            file,
            lines,
        };
        found.body = describe(&offer, &unsaved, &restored_text, left_over.len());
        found.offer = Some(offer);
        break;
    }
    found
}

fn describe(
    offer: &Offer,
    unsaved: &Unsaved,
    restored_text: &str,
    other_edits: usize,
) -> Vec<Body> {
    let title = &offer.title;
    let when = ago(unsaved.time);
    let mut body = vec![Body::Text(format!(
        "Your edit of {title} from {when} was never saved. Restoring opens it in the editor, and writes nothing."
    ))];
    if offer.has_changed {
        let warning = match offer.file.base {
            Some(_) => "The file has changed since. Lines with - are only on disk.",
            None => "The file has been deleted or moved since.",
        };
        body.push(Body::Warning(warning.into()));
    }
    if other_edits > 0 {
        let others = count(other_edits, "other edit");
        let note = format!("The command :restore then offers {others}.");
        body.push(Body::Text(note));
    }
    body.push(Body::Diff(diff_texts(offer.file.content(), restored_text)));
    body
}
