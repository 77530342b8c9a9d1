//! The Recent screen: the documents of the whole store and of the project's context, newest first.

pub mod actions;
mod draw;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::store::RecentDocument;
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::preview::{Preview, Shown};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Cursor};

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    List,
    Preview,
}

#[derive(Default)]
pub struct RecentScreen {
    panes: Panes<Pane>,
    documents: Arc<Vec<RecentDocument>>,
    cursor: Cursor,
    pub preview: Preview,
    /// Whether the newest document is always the selected one.
    is_following: bool,
}

impl RecentScreen {
    fn document(&self) -> Option<&RecentDocument> {
        self.documents.get(self.cursor.selected)
    }

    /// Any move of the user's own ends the following.
    fn move_in(&mut self, pane: Pane, command: Command) {
        self.is_following = false;
        match pane {
            Pane::List => self.cursor.go(command, self.documents.len()),
            Pane::Preview => self.preview.handle(command),
        };
    }
}

impl Screen for RecentScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        let newest = &shared.changes.recent;
        if !Arc::ptr_eq(newest, &self.documents) {
            let selected = self.document().map(|document| &document.at);
            let same = newest
                .iter()
                .position(|document| Some(&document.at) == selected);
            self.cursor.selected = same.unwrap_or_default();
            self.documents = newest.clone();
        }
        if self.is_following {
            self.cursor.selected = 0;
        }
        self.preview.follows_changes = self.is_following;
        let shown = self.document().map(|it| Shown::File(it.at.absolute()));
        self.preview.sync(reads, shown);
    }

    fn is_fresh(&self, epoch: u64, shared: &Shared) -> bool {
        let waits_for_text = self.panes.focus == Pane::Preview && self.preview.is_loading();
        shared.changes.is_fresh(epoch) && !waits_for_text
    }

    fn is_loading(&self) -> bool {
        self.preview.is_loading()
    }

    fn groups(&self) -> Vec<Group> {
        match self.panes.focus {
            Pane::List => vec![Group::Recent],
            Pane::Preview => vec![Group::Preview, Group::Recent],
        }
    }

    fn hints(&self, shared: &Shared) -> Vec<KeyHint> {
        let follow = if self.is_following {
            "stop following"
        } else {
            "follow"
        };
        let mut hints = match self.panes.focus {
            Pane::List => vec![
                Command::Open.hint_as("go there"),
                Command::NextPane.hint_as("read"),
            ],
            Pane::Preview => vec![Command::Back.hint(), Command::FindInPage.hint()],
        };
        hints.extend([Command::Follow.hint_as(follow), Command::Edit.hint()]);
        if shared.changes.unseen_count() > 0 {
            hints.push(Command::SeeAll.hint());
        }
        hints.extend([Command::Commit.hint(), Command::Jump.hint()]);
        hints
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        if self.document().is_some() {
            self.panes.switch(step, &[Pane::List, Pane::Preview]);
        }
    }

    /// Opening leaves this screen, so it is an action.
    fn open(&mut self) {}

    fn back(&mut self) {
        self.is_following = false;
        if !self.preview.dismiss() {
            self.panes.focus = Pane::List;
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        self.panes.focus = pane;
        self.is_following = false;
        match pane {
            Pane::List => self.cursor.click(at, self.documents.len()),
            Pane::Preview => self.preview.click(at),
        }
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Preview, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let Some(RecentDocument { at, .. }) = self.document() else {
            return Selection::default();
        };
        Selection {
            place: Some(at.place.clone()),
            document: Some(FileLine::new(at.absolute(), self.preview.source_line())),
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
