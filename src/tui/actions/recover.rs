//! Offering back the text of an editor that a crash or a hang-up ended.

use std::sync::Arc;

use crate::author::Opened;
use crate::change::{Shelf, Unsaved, diff_texts};
use crate::error::{Result, refusal};
use crate::store::Workspace;
use crate::text::{ago, paths};
use crate::tui::app::App;
use crate::tui::dialogs::{Body, Confirm};
use crate::tui::editor::Editor;
use crate::tui::keeper::Keeper;

struct Offer {
    shelf: Arc<Shelf>,
    file: Opened,
    lines: Vec<String>,
    title: String,
    body: Vec<Body>,
}

pub fn offer(app: &mut App) {
    app.work(newest, |app, offer| {
        let Some(Offer { shelf, file, lines, title, body }) = offer else { return };
        let (dialog, unwanted) =
            (Confirm::new(format!("Restore {}?", paths::name(&title)), body), shelf.clone());
        let restore = move |app: &mut App| {
            let keeper = Keeper::start(&app.workspace, Some(shelf.clone()), app.events.clone());
            let mut editor = Editor::new(file.clone(), title.clone(), 1, &app.theme, keeper);
            editor.restore(&lines);
            app.editor = Some(editor);
        };
        let discard = move |app: &mut App| {
            let shelf = unwanted.clone();
            app.attempt(move |_| shelf.clear(), |app, ()| self::offer(app));
        };
        app.open(dialog.on_enter("restore", restore).on('d', "discard", discard).dismissed_as("later"));
    });
}

fn newest(workspace: &Workspace) -> Result<Option<Offer>> {
    let is_ours = |(_, unsaved): &(Shelf, Unsaved)| unsaved.project == workspace.root;
    for (shelf, unsaved) in Shelf::left_over(&workspace.dirs.state).into_iter().filter(is_ours) {
        let file = Opened::read(&unsaved.path).map_err(|error| {
            refusal!("{error}. Your unsaved text for it is in {}.", shelf.file().display())
        })?;
        let lines: Vec<String> = unsaved.text.split('\n').map(str::to_owned).collect();
        let mine = file.text_with(&lines).content;
        if mine == file.content() {
            shelf.clear();
            continue;
        }
        let title = workspace.short_name(&file.path);
        let warning = match &file.base {
            None => Some("The file has been deleted or moved since."),
            Some(_) if unsaved.started_from(file.content()) => None,
            Some(_) => Some("The file has changed since. Lines with - are only on disk."),
        };
        let mut body = vec![Body::Text(format!(
            "Your edit of {title} from {} was never saved. Restoring opens it in the editor, and writes nothing.",
            ago(unsaved.time)
        ))];
        body.extend(warning.map(|words| Body::Warning(words.into())));
        body.push(Body::Diff(diff_texts(file.content(), &mine)));
        return Ok(Some(Offer { shelf: Arc::new(shelf), file, lines, title, body }));
    }
    Ok(None)
}
