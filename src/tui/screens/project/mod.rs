//! The Project screen: the folder tree, with index coverage and drift, beside a folder's index and preview.

mod draw;
mod folders;

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use self::folders::Folder;
use super::panes::Panes;
use super::{Browser, BrowserPane, KeyHint, Level, PaneStep, Screen, Selection};
use crate::base::paths;
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Cursor};
use crate::tui::worker::Reader;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    #[default]
    Tree,
    Table,
    Preview,
}

impl Pane {
    const ORDER: [Self; 3] = [Self::Tree, Self::Table, Self::Preview];

    /// Which of the browser's panes this is, if it is one.
    fn in_browser(self) -> Option<BrowserPane> {
        match self {
            Self::Tree => None,
            Self::Table => Some(BrowserPane::Table),
            Self::Preview => Some(BrowserPane::Preview),
        }
    }
}

#[derive(Default)]
pub struct ProjectScreen {
    pub browser: Browser,
    panes: Panes<Pane>,
    /// Counts in the visible folders.
    cursor: Cursor,
    root: PathBuf,
    folders: Vec<Folder>,
    /// The folders whose subfolders show. The root's always do.
    opened: HashSet<String>,
    /// Asked with the address of the snapshot that it reads.
    reader: Reader<usize, Vec<Folder>>,
}

impl ProjectScreen {
    pub fn focus(&mut self, pane: BrowserPane) {
        self.panes.focus = match pane {
            BrowserPane::Table => Pane::Table,
            BrowserPane::Preview => Pane::Preview,
        };
    }

    /// With the focus on the tree, shows the folder under its cursor. The table may be deeper, in a
    /// folder that the tree leaves out.
    pub fn follow_tree_cursor(&mut self) {
        if self.panes.focus == Pane::Tree {
            self.show_selected_folder();
        }
    }

    fn show_selected_folder(&mut self) {
        let visible = self.visible();
        let Some(folder) = visible.get(self.cursor.selected) else {
            return;
        };
        if folder.path != self.browser.folder {
            self.browser.set_folder(folder.path.clone());
        }
    }

    /// The folders whose every ancestor is open. Those above the one being shown always are.
    fn visible(&self) -> Vec<&Folder> {
        let is_open = |folder: &str| folder.is_empty() || self.opened.contains(folder);
        self.folders
            .iter()
            .filter(|folder| paths::ancestors(paths::parent(&folder.path)).all(is_open))
            .collect()
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        match pane {
            Pane::Tree => {
                self.cursor.go(command, self.visible().len());
                self.show_selected_folder();
            }
            Pane::Table => self.browser.move_cursor(command),
            Pane::Preview => {
                self.browser.preview.handle(command);
            }
        }
    }

    /// Closes the folder being shown, or goes to the one above when it is closed already.
    fn fold(&mut self) {
        let was_open = self.opened.remove(&self.browser.folder);
        if !was_open {
            self.browser.leave();
        }
    }

    /// Opens the folder being shown, and gives whether it was a closed one with folders inside.
    fn unfold(&mut self) -> bool {
        let shown = &self.browser.folder;
        let Some(folder) = self.folders.iter().find(|folder| folder.path == *shown) else {
            return false;
        };
        if folder.is_root() || !folder.has_subfolders() {
            return false;
        }
        self.opened.insert(folder.path.clone())
    }

    /// Opens the tree down to the folder being shown, and puts the cursor on it or the nearest above.
    fn follow_browser(&mut self) {
        let shown = &self.browser.folder;
        let above = paths::ancestors(shown).skip(1);
        self.opened.extend(above.map(str::to_owned));

        let visible = self.visible();
        let position_of = |path: &str| visible.iter().position(|folder| folder.path == path);
        let nearest = paths::ancestors(shown).find_map(position_of);
        self.cursor.selected = nearest.unwrap_or_default();
    }
}

impl Screen for ProjectScreen {
    fn sync(&mut self, reads: &Reads, _: &Shared) {
        self.root.clone_from(&reads.workspace.root);
        self.browser.set_place(Some(reads.workspace.project()));
        self.browser.sync(reads);

        if let Some((_, folders)) = self.reader.take() {
            self.folders = folders;
        }
        if let Some(snapshot) = self.browser.snapshot().cloned() {
            let address = Arc::as_ptr(&snapshot) as usize;
            self.reader
                .ask(reads.events, address, move |_| folders::read(&snapshot));
        }
        self.follow_browser();
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        let waits_for_tree = self.folders.is_empty() && self.reader.is_waiting();
        self.browser.is_fresh(epoch, self.panes.focus.in_browser()) && !waits_for_tree
    }

    fn is_loading(&self) -> bool {
        self.browser.preview.is_loading()
    }

    fn groups(&self) -> Vec<Group> {
        if self.panes.focus == Pane::Preview {
            return vec![Group::Preview, Group::Items];
        }
        vec![Group::Items]
    }

    fn hints(&self, _: &Shared) -> Vec<KeyHint> {
        match self.panes.focus {
            Pane::Tree => vec![
                Command::Open.hint(),
                Command::Back.hint_as("close"),
                Command::NextPane.hint_as("table"),
                Command::EditIndex.hint(),
                Command::FixAll.hint(),
                Command::Jump.hint(),
                Command::Commit.hint(),
            ],
            Pane::Table => self.browser.table_hints(),
            Pane::Preview => self.browser.preview_hints(),
        }
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, &Pane::ORDER);
    }

    fn open(&mut self) {
        match self.panes.focus {
            Pane::Tree => {
                if !self.unfold() {
                    self.panes.focus = Pane::Table;
                }
            }
            Pane::Table => {
                let pane = self.browser.open();
                self.focus(pane);
            }
            Pane::Preview => {}
        }
    }

    fn back(&mut self) {
        let Some(focus) = self.panes.focus.in_browser() else {
            self.fold();
            return;
        };
        match self.browser.back(focus) {
            Some(pane) => self.focus(pane),
            None => self.panes.focus = Pane::Tree,
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        let had_focus = self.panes.focus == pane;
        self.panes.focus = pane;

        match pane {
            Pane::Tree => {
                let was_selected = self.cursor.click(at, self.visible().len());
                self.show_selected_folder();
                if !was_selected || !had_focus {
                    return false;
                }
                // A second click closes an open folder, and opens a closed one.
                let was_open = self.opened.remove(&self.browser.folder);
                !was_open
            }
            Pane::Table => self.browser.click(at) && had_focus,
            Pane::Preview => self.browser.preview.click(at),
        }
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Preview, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let level = match self.panes.focus {
            Pane::Tree => Level::Root,
            Pane::Table | Pane::Preview => Level::Item,
        };
        Selection {
            level,
            ..self.browser.selection()
        }
    }

    fn branch(&self) -> Option<String> {
        self.browser.branch()
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
