//! A folder's index table and the preview of its selected item. Context and Project both show one.

pub mod actions;
mod table;
mod view;

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Position, Rect};

use self::view::{FolderView, GitView, Row};
use super::{FileLine, KeyHint, Selection};
use crate::base::paths;
use crate::snapshot::{Snapshot, State};
use crate::store::{Located, Place};
use crate::tui::Reads;
use crate::tui::commands::Command;
use crate::tui::preview::{Preview, Shown, Spot};
use crate::tui::widgets::{Canvas, Cursor};
use crate::tui::worker::Reader;

#[derive(Clone, PartialEq)]
struct Question {
    place: Place,
    folder: String,
    epoch: u64,
}

#[derive(Default)]
pub struct Browser {
    place: Option<Place>,
    pub folder: String,
    /// The item to select once its folder has been read.
    goal: Option<String>,
    /// A file to preview that the table does not hold, such as an index that a link led to.
    aside: Option<String>,
    cursor: Cursor,
    pub preview: Preview,
    reader: Reader<Question, Result<FolderView, String>>,
    view: Option<(Question, Result<FolderView, String>)>,
    git_reader: Reader<(Place, u64), GitView>,
    git: GitView,
}

impl Browser {
    pub fn set_place(&mut self, place: Option<Place>) {
        if self.place != place {
            (self.place, self.git) = (place, GitView::default());
            self.set_folder(String::new());
        }
    }

    pub fn set_folder(&mut self, folder: String) {
        (self.folder, self.goal, self.aside) = (folder, None, None);
    }

    pub fn reveal(&mut self, located: &Located, spot: Option<Spot>) {
        self.set_place(Some(located.place.clone()));
        self.set_folder(paths::parent(&located.path).to_owned());
        self.goal = Some(located.path.clone()).filter(|path| !path.is_empty());
        spot.into_iter().for_each(|spot| self.preview.go_to(spot));
    }

    pub fn sync(&mut self, reads: &Reads) {
        if let Some((question, view)) = self
            .reader
            .take()
            .filter(|(question, _)| self.is_wanted(question))
        {
            self.accept(question, view);
        }
        if let Some(((place, _), git)) = self.git_reader.take() {
            self.git = if Some(place) == self.place {
                git
            } else {
                GitView::default()
            };
        }
        if self
            .view
            .as_ref()
            .is_some_and(|(question, _)| self.is_wanted(question) && question.epoch == reads.epoch)
        {
            self.reach_goal();
        }
        let Some(place) = self.place.clone() else {
            self.view = None;
            return self.preview.sync(reads, None);
        };
        // Another folder of the same moment needs no new walk.
        let same_moment = self
            .view
            .as_ref()
            .filter(|(question, _)| question.place == place && question.epoch == reads.epoch);
        let (workspace, snapshot) = (
            reads.workspace.clone(),
            same_moment.and(self.snapshot()).cloned(),
        );
        let question = Question {
            place: place.clone(),
            folder: self.folder.clone(),
            epoch: reads.epoch,
        };
        self.reader.ask(reads.events, question, move |question| {
            let snapshot =
                snapshot.map_or_else(|| workspace.snapshot(&question.place).map(Arc::new), Ok);
            snapshot
                .map(|snapshot| FolderView::read(snapshot, &question.folder))
                .map_err(|error| error.to_string())
        });
        if self.is_fresh(0, false) {
            self.preview.sync(reads, self.shown());
            if let Some(snapshot) = self
                .snapshot()
                .filter(|_| !self.preview.is_loading())
                .cloned()
            {
                self.git_reader
                    .ask(reads.events, (place, reads.epoch), move |_| {
                        GitView::read(&snapshot)
                    });
            }
        }
    }

    fn is_wanted(&self, question: &Question) -> bool {
        Some(&question.place) == self.place.as_ref() && question.folder == self.folder
    }

    fn accept(&mut self, question: Question, view: Result<FolderView, String>) {
        let same_folder = self
            .view
            .as_ref()
            .is_some_and(|(old, _)| self.is_wanted(old));
        let selected = self
            .row()
            .filter(|_| same_folder)
            .map(|row| row.item.path.clone());
        if let Ok(view) = &view {
            let first_document = || {
                view.rows
                    .iter()
                    .position(|row| row.opens_first())
                    .unwrap_or_default()
            };
            let kept = selected.and_then(|path| view.position(&path));
            self.cursor.selected = kept.unwrap_or(if same_folder {
                self.cursor.selected.min(view.rows.len().saturating_sub(1))
            } else {
                first_document()
            });
            // The folder may be gone, and then the view is of the nearest one above.
            self.folder = view.listing.folder.clone();
        }
        self.view = Some((
            Question {
                folder: self.folder.clone(),
                ..question
            },
            view,
        ));
    }

    fn reach_goal(&mut self) {
        let Some(goal) = self.goal.take() else { return };
        match self.view().and_then(|view| view.position(&goal)) {
            Some(position) => self.cursor.selected = position,
            None => self.aside = Some(goal),
        }
    }

    pub fn is_fresh(&self, epoch: u64, with_preview: bool) -> bool {
        let has_view = self
            .view
            .as_ref()
            .is_some_and(|(question, _)| self.is_wanted(question) && question.epoch >= epoch);
        self.place.is_none()
            || (has_view && self.goal.is_none() && !(with_preview && self.preview.is_loading()))
    }

    fn view(&self) -> Option<&FolderView> {
        self.view.as_ref()?.1.as_ref().ok()
    }

    pub fn snapshot(&self) -> Option<&Arc<Snapshot>> {
        self.view().map(|view| &view.snapshot)
    }

    fn rows(&self) -> &[Row] {
        self.view().map_or(&[], |view| &view.rows)
    }

    fn row(&self) -> Option<&Row> {
        self.rows().get(self.cursor.selected)
    }

    fn shown(&self) -> Option<Shown> {
        let view = self.view()?;
        let file = |path: &String| Shown::File(view.snapshot.absolute(path));
        self.aside
            .as_ref()
            .map(file)
            .or_else(|| self.row().map(|row| row.shown(&view.snapshot)))
            .or_else(|| view.own_index.as_ref().map(file))
    }

    /// Gives whether it was a moving command.
    pub fn go(&mut self, command: Command) -> bool {
        let moved = self.cursor.go(command, self.rows().len());
        self.aside = self.aside.take().filter(|_| !moved);
        moved
    }

    pub fn click(&mut self, at: Position) -> bool {
        self.aside = None;
        self.cursor.click(at, self.rows().len())
    }

    /// Goes into the selected item, and gives whether it was a folder.
    pub fn enter(&mut self) -> bool {
        let folder = self
            .row()
            .filter(|row| row.item.is_folder() && self.aside.is_none())
            .map(|row| row.item.path.clone());
        folder.map(|folder| self.set_folder(folder)).is_some()
    }

    /// Goes to the folder above, and gives whether there is one.
    pub fn leave(&mut self) -> bool {
        let left = self.folder.clone();
        self.set_folder(paths::parent(&left).to_owned());
        self.goal = Some(left).filter(|left| !left.is_empty());
        self.goal.is_some()
    }

    pub fn selection(&self) -> Selection {
        let document = match self.shown() {
            Some(Shown::File(path)) => Some(FileLine::new(path, self.preview.source_line())),
            _ => None,
        };
        let item = self
            .row()
            .filter(|_| self.aside.is_none())
            .map(|row| row.item.clone());
        Selection {
            place: self.place.clone(),
            folder: self.folder.clone(),
            item,
            document,
            ..Selection::default()
        }
    }

    pub fn branch(&self) -> Option<String> {
        self.git.branch.clone()
    }

    pub fn table_hints(&self) -> Vec<KeyHint> {
        let Some(row) = self.row() else {
            return vec![
                Command::AddDoc.hint(),
                Command::AddFolder.hint(),
                Command::Back.hint(),
                Command::Commit.hint(),
                Command::Jump.hint(),
            ];
        };
        let in_task = self
            .place
            .as_ref()
            .is_some_and(|place| place.task.is_some());

        let mut commands = vec![];
        if matches!(row.item.state, State::Unlisted | State::Missing) {
            commands.push(Command::Fix);
        }
        if in_task {
            commands.extend([Command::Open, Command::AddDoc, Command::Edit]);
        } else {
            commands.extend([Command::Open, Command::Edit, Command::EditIndex]);
        }
        commands.extend([
            Command::Commit,
            Command::Search,
            Command::Rename,
            Command::Move,
            Command::MoveDown,
            Command::Delete,
            Command::Describe,
            Command::Draft,
            Command::Copy,
            Command::Jump,
            Command::Undo,
        ]);
        commands.into_iter().map(Command::hint).collect()
    }

    pub fn preview_hints(&self) -> Vec<KeyHint> {
        let mut hints = vec![];
        if self.preview.selected_link().is_some() {
            hints.push(Command::Open.hint_as("follow"));
        }
        if self.preview.is_seeking() {
            hints.push(Command::NextMatch.hint());
        }
        hints.extend([Command::Back.hint(), Command::Edit.hint()]);
        if self.preview.has_links() {
            hints.push(Command::NextLink.hint());
        }
        hints.extend([
            Command::FindInPage.hint(),
            Command::Outline.hint(),
            Command::Zoom.hint(),
            Command::Backlinks.hint(),
            Command::Copy.hint(),
            Command::EditOutside.hint(),
        ]);
        hints
    }

    /// The table takes what it needs, up to a share that shrinks while the preview is being read.
    pub fn split(&self, area: Rect, reading: bool) -> [Rect; 2] {
        let needed = table::height(self.view(), area.width).max(area.height / 4);
        let share = if reading {
            area.height / 3
        } else {
            area.height / 2
        };
        Layout::vertical([Constraint::Length(needed.min(share)), Constraint::Fill(1)]).areas(area)
    }

    pub fn draw_preview(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let title = match (self.shown(), self.view()) {
            (Some(Shown::File(path)), Some(view)) => path
                .strip_prefix(view.snapshot.absolute(&view.listing.folder))
                .unwrap_or(&path)
                .display()
                .to_string(),
            _ => self
                .row()
                .map(|row| row.item.label())
                .unwrap_or("Preview".into()),
        };
        self.preview.draw(canvas, area, &title, focused);
    }
}
