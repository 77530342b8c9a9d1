//! Offering back the text of an editor that a crash or a hang-up ended.

use std::sync::Arc;

use crate::base::error::{Error, refusal};
use crate::base::paths;
use crate::base::text::{ago, count};
use crate::change::{Unsaved, UnsavedFolder, diff_texts};
use crate::edit::Opened;
use crate::store::Workspace;
use crate::tui::app::App;
use crate::tui::autosave::Autosave;
use crate::tui::dialogs::{Body, Confirm};
use crate::tui::editor::Editor;

struct Offer {
    shelf: Arc<UnsavedFolder>,
    file: Opened,
    lines: Vec<String>,
    title: String,
    body: Vec<Body>,
    has_changed: bool,
}

/// Offers the newest unsaved text, if there is any.
pub fn offer(app: &mut App) {
    app.attempt(newest, |app, (offer, troubles)| show(app, offer, &troubles));
}

/// Like [`offer`], and says so when there is none.
pub fn offer_on_request(app: &mut App) {
    app.attempt(newest, |app, (offer, troubles)| {
        if offer.is_none() {
            app.say("No unsaved text is waiting in this project.");
        }
        show(app, offer, &troubles);
    });
}

fn show(app: &mut App, offer: Option<Offer>, troubles: &[Error]) {
    troubles.iter().for_each(|trouble| app.fail(trouble));
    let Some(Offer {
        shelf,
        file,
        lines,
        title,
        body,
        has_changed,
    }) = offer
    else {
        return;
    };
    let (dialog, unwanted) = (
        Confirm::new(format!("Restore {}?", paths::name(&title)), body),
        shelf.clone(),
    );
    let restore = move |app: &mut App| {
        let autosave = Autosave::start(&app.workspace, Some(shelf.clone()), app.events.clone());
        let mut editor = Editor::new(file.clone(), title.clone(), 1, &app.theme, autosave);
        editor.restore(&lines);
        editor.is_from_older_file = has_changed;
        app.editor = Some(editor);
    };
    let discard = move |app: &mut App| {
        let shelf = unwanted.clone();
        app.attempt(move |_| shelf.clear(), |app, ()| self::offer(app));
    };
    app.open(
        dialog
            .on_enter("restore", restore)
            .on('d', "discard for good", discard)
            .dismissed_as("later"),
    );
}

/// With why any newer text cannot be offered.
fn newest(workspace: &Workspace) -> (Option<Offer>, Vec<Error>) {
    let mut troubles = vec![];
    let is_ours = |(_, unsaved): &(UnsavedFolder, Unsaved)| unsaved.project == workspace.root;
    let mut left_over: Vec<_> = UnsavedFolder::left_over(&workspace.dirs.state)
        .into_iter()
        .filter(is_ours)
        .rev()
        .collect();
    while let Some((shelf, unsaved)) = left_over.pop() {
        let file = match Opened::read(&unsaved.path) {
            Ok(file) => file,
            Err(error) => {
                troubles.push(refusal!(
                    "{error}. Your unsaved text for it is in {}.",
                    shelf.file().display()
                ));
                continue;
            }
        };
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
        let others = count(left_over.len(), "other edit");
        body.extend(
            (!left_over.is_empty())
                .then(|| Body::Text(format!("The command :restore then offers {others}."))),
        );
        body.push(Body::Diff(diff_texts(file.content(), &mine)));
        return (
            Some(Offer {
                shelf: Arc::new(shelf),
                file,
                lines,
                title,
                body,
                has_changed: warning.is_some(),
            }),
            troubles,
        );
    }
    (None, troubles)
}
