//! Actions on a folder's index: writing it, and opening it in the editor.

use crate::base::error::{Result, refusal};
use crate::base::paths;
use crate::generate::{self, WRITABLE};
use crate::index::{Dialect, MergeMode};
use crate::snapshot::{Listing, Snapshot, indexes};
use crate::store::{Located, Workspace};
use crate::tui::actions::generate::with_summary;
use crate::tui::actions::{editor, review};
use crate::tui::app::App;
use crate::tui::dialogs::{Choice, Picker};
use crate::tui::screens::{FileLine, Selection};
use crate::workflow::index::{Indexing, reindex};

/// Writes the folder's index. In a project it first asks for the dialect.
pub fn update(app: &mut App, selection: &Selection, mode: MergeMode) -> Result<()> {
    let folder = Located {
        place: selection.require_place()?,
        path: selection.folder.clone(),
    };
    if folder.place.task.is_some() {
        // The table shows the whole task.
        review_index(app, Located::root_of(folder.place), None, mode);
        return Ok(());
    }

    let find_dialect =
        |workspace: &Workspace| Ok(generate::dialect_in_use(&workspace.project_snapshot()?));
    app.run_in_background(find_dialect, move |app, in_use| {
        let chosen =
            move |app: &mut App, dialect| review_index(app, folder.clone(), Some(dialect), mode);
        app.open(Picker::of("Index as", dialect_options(in_use), chosen));
    });
    Ok(())
}

/// The dialects that can be written, with the one in use on top.
fn dialect_options(in_use: Option<&Dialect>) -> Vec<(Choice, &'static Dialect)> {
    let mut options = vec![];
    for dialect in WRITABLE {
        let file_name = generate::file_name(dialect);
        if in_use.is_some_and(|used| used.name == dialect.name) {
            let note = format!("{file_name}, in use here");
            options.insert(0, (Choice::new(dialect.name, note), dialect));
        } else {
            options.push((Choice::new(dialect.name, file_name), dialect));
        }
    }
    options
}

fn review_index(
    app: &mut App,
    folder: Located,
    dialect: Option<&'static Dialect>,
    mode: MergeMode,
) {
    let indexing = Indexing {
        dialect,
        mode,
        ..Indexing::default()
    };
    let planner =
        move |workspace: &Workspace| reindex(workspace, &folder, &indexing).map(with_summary);
    review(app, planner, |_| ());
}

/// Opens the folder's index in the editor, at the selected item's entry.
pub fn open(app: &mut App, selection: &Selection) -> Result<()> {
    let place = selection.require_place()?;
    let selected = selection.item.as_ref().map(|item| item.path.clone());
    let mut folder = selection.folder.clone();
    // An open folder's own row is in the index above it.
    if selected.as_ref() == Some(&folder) {
        folder = paths::parent(&folder).to_owned();
    }
    let find = move |workspace: &Workspace| {
        find_entry(&workspace.snapshot(&place)?, &folder, selected.as_deref())
    };
    app.run_in_background(find, |app, entry| editor::open(app, entry.path, entry.line));
    Ok(())
}

/// Returns the folder's index file and the line that lists `item`, or line 1 if it is not listed.
fn find_entry(snapshot: &Snapshot, folder: &str, item: Option<&str>) -> Result<FileLine> {
    let listing = Listing::of(snapshot, folder);
    let index = match &listing.index {
        Some(file) => file.path.clone(),
        None => {
            indexes::path(snapshot, folder).ok_or_else(|| refusal!("This folder has no index."))?
        }
    };
    let line = item.and_then(|path| entry_line(&listing, path));
    Ok(FileLine::new(snapshot.absolute(&index), line.unwrap_or(1)))
}

fn entry_line(listing: &Listing, path: &str) -> Option<usize> {
    let item = listing.items.iter().find(|item| item.path == path)?;
    let (file, _, entry) = listing.entry(item)?;
    Some(file.doc.lines.line(entry.range.start))
}
