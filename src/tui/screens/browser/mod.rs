//! A folder's index table and the preview of its selected item. Context and Project both show one.

pub mod actions;
mod columns;
mod draw;
mod hints;
mod moving;
mod view;

use std::collections::HashSet;
use std::sync::Arc;

use self::view::{FolderView, GitView, Opened, Row};
use super::{BrowserPane, FileLine, Selection};
use crate::base::paths;
use crate::snapshot::{Item, Snapshot};
use crate::store::{Located, Place, Workspace};
use crate::tui::Reads;
use crate::tui::preview::{Preview, Shown, Spot};
use crate::tui::widgets::Cursor;
use crate::tui::worker::Reader;

/// The oldest epoch, so every read counts as fresh against it.
const ANY_EPOCH: u64 = 0;

/// Asks for a folder, as the disk is at `epoch`.
#[derive(Clone, PartialEq)]
struct FolderQuestion {
    place: Place,
    folder: String,
    opened: Opened,
    epoch: u64,
}

/// What to select once its folder has been read.
enum Pending {
    Item(String),
    FirstIn(String),
}

/// Asks for a place's branch and changes, as the disk is at `epoch`.
#[derive(Clone, PartialEq)]
struct GitQuestion {
    place: Place,
    epoch: u64,
}

/// The folder that was read last.
struct Loaded {
    question: FolderQuestion,
    /// The error is a message to show in place of the table.
    view: Result<FolderView, String>,
}

#[derive(Default)]
pub struct Browser {
    place: Option<Place>,
    /// The folder to show, which may not have been read yet. A task is always shown from its top.
    pub folder: String,
    opened: Opened,
    marked: HashSet<String>,
    pending_selection: Option<Pending>,
    /// A file to preview that the table does not hold, such as an index that a link led to.
    outside_table: Option<String>,
    cursor: Cursor,
    pub preview: Preview,
    reader: Reader<FolderQuestion, Result<FolderView, String>>,
    loaded: Option<Loaded>,
    git_reader: Reader<GitQuestion, GitView>,
    git: GitView,
}

impl Browser {
    pub fn set_place(&mut self, place: Option<Place>) {
        if self.place != place {
            self.place = place;
            self.git = GitView::default();
            self.opened.clear();
            self.set_folder(paths::ROOT.to_owned());
        }
    }

    pub fn set_folder(&mut self, folder: String) {
        self.folder = folder;
        self.marked.clear();
        self.pending_selection = None;
        self.outside_table = None;
    }

    /// Selects an item, and scrolls the preview to `spot` if one is given.
    pub fn reveal(&mut self, located: &Located, spot: Option<Spot>) {
        self.set_place(Some(located.place.clone()));
        self.show_in_parent(located.path.clone());
        if let Some(spot) = spot {
            self.preview.go_to(spot);
        }
    }

    /// Shows the folder that holds `path`, with `path` selected. For the root it shows the root.
    fn show_in_parent(&mut self, path: String) {
        if self.is_tree() {
            self.set_folder(paths::ROOT.to_owned());
            let above = paths::ancestors(&path).skip(1).filter(|it| !it.is_empty());
            self.opened
                .extend(above.map(|folder| (folder.to_owned(), true)));
        } else {
            self.set_folder(paths::parent(&path).to_owned());
        }
        if !path.is_empty() {
            self.pending_selection = Some(Pending::Item(path));
        }
    }

    fn is_tree(&self) -> bool {
        self.place
            .as_ref()
            .is_some_and(|place| place.task.is_some())
    }

    /// The selected item, or else the top of the place.
    pub fn located(&self) -> Option<Located> {
        let selected = self.row().map(|row| &row.item.path);
        let path = match &self.pending_selection {
            Some(Pending::Item(path) | Pending::FirstIn(path)) => Some(path),
            None => self.outside_table.as_ref().or(selected),
        };
        Some(Located {
            place: self.place.clone()?,
            path: path.cloned().unwrap_or_default(),
        })
    }

    /// Collects finished reads and starts new ones: first the folder, then the preview, then git.
    pub fn sync(&mut self, reads: &Reads) {
        self.take_answers();
        if self.loaded_epoch() == Some(reads.epoch) {
            self.apply_pending_selection();
        }

        let Some(place) = self.place.clone() else {
            self.loaded = None;
            self.preview.sync(reads, None);
            return;
        };
        self.ask_for_folder(reads, &place);
        if !self.is_table_fresh(ANY_EPOCH) {
            return;
        }

        self.preview.sync(reads, self.shown());
        if !self.preview.is_loading() {
            self.ask_git(reads, place);
        }
    }

    fn take_answers(&mut self) {
        if let Some((question, view)) = self.reader.take()
            && self.is_wanted(&question)
        {
            self.accept(question, view);
        }
        if let Some((question, git)) = self.git_reader.take() {
            self.git = if Some(question.place) == self.place {
                git
            } else {
                GitView::default()
            };
        }
    }

    fn ask_for_folder(&mut self, reads: &Reads, place: &Place) {
        let workspace = reads.workspace.clone();
        let reusable = self.snapshot_at(place, reads.epoch).cloned();
        let question = FolderQuestion {
            place: place.clone(),
            folder: self.folder.clone(),
            opened: self.opened.clone(),
            epoch: reads.epoch,
        };
        self.reader.ask(reads.events, question, move |question| {
            let snapshot = match reusable {
                Some(snapshot) => snapshot,
                None => take_snapshot(&workspace, &question.place)?,
            };
            Ok(FolderView::read(
                snapshot,
                &question.folder,
                &question.opened,
            ))
        });
    }

    /// Returns the loaded snapshot if it matches `place` and `epoch`. Reusing it avoids walking the
    /// disk again when only the folder changes.
    fn snapshot_at(&self, place: &Place, epoch: u64) -> Option<&Arc<Snapshot>> {
        let question = &self.loaded.as_ref()?.question;
        if question.place != *place || question.epoch != epoch {
            return None;
        }
        self.snapshot()
    }

    fn ask_git(&mut self, reads: &Reads, place: Place) {
        let Some(snapshot) = self.snapshot().cloned() else {
            return;
        };
        let question = GitQuestion {
            place,
            epoch: reads.epoch,
        };
        self.git_reader
            .ask(reads.events, question, move |_| GitView::read(&snapshot));
    }

    fn is_wanted(&self, question: &FolderQuestion) -> bool {
        self.is_of_this_folder(question) && question.opened == self.opened
    }

    fn is_of_this_folder(&self, question: &FolderQuestion) -> bool {
        Some(&question.place) == self.place.as_ref() && question.folder == self.folder
    }

    /// Returns the epoch at which `self.folder` was read, or `None` if it is not the loaded folder.
    fn loaded_epoch(&self) -> Option<u64> {
        let question = &self.loaded.as_ref()?.question;
        if !self.is_wanted(question) {
            return None;
        }
        Some(question.epoch)
    }

    fn accept(&mut self, mut question: FolderQuestion, view: Result<FolderView, String>) {
        if let Ok(view) = &view {
            self.cursor.selected = self.position_in(view);
            self.marked.retain(|path| view.position(path).is_some());
            // The folder may be gone, and then the view is of the nearest one above.
            self.folder = view.listing.folder.clone();
        }
        question.folder = self.folder.clone();
        self.loaded = Some(Loaded { question, view });
    }

    /// Returns the row to select in a new view. If the folder is the same, the same item stays selected.
    fn position_in(&self, view: &FolderView) -> usize {
        let is_same_folder = self
            .loaded
            .as_ref()
            .is_some_and(|it| self.is_of_this_folder(&it.question));
        if !is_same_folder || self.rows().is_empty() {
            return view.first_position();
        }
        let same_item = self.row().and_then(|row| view.position(&row.item.path));
        let last = view.rows.len().saturating_sub(1);
        same_item.unwrap_or(self.cursor.selected.min(last))
    }

    fn apply_pending_selection(&mut self) {
        let position_of = |path: &str| self.view().and_then(|view| view.position(path));
        match &self.pending_selection {
            Some(Pending::Item(path)) => match position_of(path) {
                Some(position) => self.cursor.selected = position,
                None => self.outside_table = Some(path.clone()),
            },
            Some(Pending::FirstIn(folder)) => {
                if let Some(position) = position_of(folder) {
                    let next = self.rows().get(position + 1);
                    let has_items = next.is_some_and(|row| row.depth > self.rows()[position].depth);
                    self.cursor.selected = position + usize::from(has_items);
                }
            }
            None => {}
        }
        self.pending_selection = None;
    }

    /// Whether the selected folder has been read at `epoch` or later. If the preview has the focus,
    /// it must have finished loading too.
    pub fn is_fresh(&self, epoch: u64, focus: Option<BrowserPane>) -> bool {
        if self.place.is_none() {
            return true;
        }
        let waits_for_preview =
            matches!(focus, Some(BrowserPane::Preview)) && self.preview.is_loading();
        self.is_table_fresh(epoch) && !waits_for_preview
    }

    fn is_table_fresh(&self, epoch: u64) -> bool {
        self.pending_selection.is_none() && self.loaded_epoch().is_some_and(|read| read >= epoch)
    }

    fn view(&self) -> Option<&FolderView> {
        self.loaded.as_ref()?.view.as_ref().ok()
    }

    pub fn snapshot(&self) -> Option<&Arc<Snapshot>> {
        self.view().map(|view| &view.snapshot)
    }

    fn rows(&self) -> &[Row] {
        self.view().map_or(&[], |view| &view.rows)
    }

    /// The row under the cursor.
    fn row(&self) -> Option<&Row> {
        self.rows().get(self.cursor.selected)
    }

    /// The item under the cursor, unless the preview is of a file outside the table.
    fn selected_item(&self) -> Option<&Item> {
        if self.outside_table.is_some() {
            return None;
        }
        self.row().map(|row| &row.item)
    }

    /// Returns the content for the preview. An empty folder shows its index file.
    fn shown(&self) -> Option<Shown> {
        let view = self.view()?;
        if let Some(path) = &self.outside_table {
            return Some(Shown::File(view.snapshot.absolute(path)));
        }
        if let Some(row) = self.row() {
            return Some(row.shown(&view.snapshot));
        }
        let index = view.own_index.as_ref()?;
        Some(Shown::File(view.snapshot.absolute(index)))
    }

    pub fn selection(&self) -> Selection {
        let document = match self.shown() {
            Some(Shown::File(path)) => Some(FileLine::new(path, self.preview.source_line())),
            _ => None,
        };
        let paths = self.rows().iter().map(|row| &row.item.path);
        let marked = paths.filter(|path| !self.marked.is_empty() && self.marked.contains(*path));
        Selection {
            place: self.place.clone(),
            folder: self.selected_folder().to_owned(),
            item: self.selected_item().cloned(),
            marked: marked.cloned().collect(),
            document,
            ..Selection::default()
        }
    }

    /// In a tree, the folder that the cursor is in, or the open one that it is on.
    fn selected_folder(&self) -> &str {
        match self.row() {
            Some(row) if row.is_open => &row.item.path,
            Some(row) if row.depth > 0 => paths::parent(&row.item.path),
            _ => &self.folder,
        }
    }

    pub fn branch(&self) -> Option<String> {
        self.git.branch.clone()
    }
}

fn take_snapshot(workspace: &Workspace, place: &Place) -> Result<Arc<Snapshot>, String> {
    match workspace.snapshot(place) {
        Ok(snapshot) => Ok(Arc::new(snapshot)),
        Err(error) => Err(error.to_string()),
    }
}
