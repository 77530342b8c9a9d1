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
    /// The position in the list that `visible` returns.
    cursor: Cursor,
    root: PathBuf,
    folders: Vec<Folder>,
    /// The expanded folders. The root is always expanded, whether or not it is in this set.
    expanded: HashSet<String>,
    /// Its question is the snapshot's memory address, so each new snapshot starts a new read.
    reader: Reader<usize, Vec<Folder>>,
    /// Where the last frame had counts of findings.
    counts: Vec<Rect>,
}

impl ProjectScreen {
    pub fn focus(&mut self, pane: BrowserPane) {
        self.panes.focus = match pane {
            BrowserPane::Table => Pane::Table,
            BrowserPane::Preview => Pane::Preview,
        };
    }

    /// If the tree has the focus, makes the table show the folder under the tree's cursor. The two
    /// can differ, because the table can enter folders that the tree omits.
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

    /// Returns the folders whose ancestors are all expanded.
    fn visible(&self) -> Vec<&Folder> {
        let is_open = |folder: &str| folder.is_empty() || self.expanded.contains(folder);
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

    /// Collapses the folder being shown. If it is already collapsed, goes to its parent.
    fn collapse(&mut self) {
        let was_open = self.expanded.remove(&self.browser.folder);
        if !was_open {
            self.browser.go_to_parent();
        }
    }

    /// Expands the folder being shown. Returns `false` if it is already expanded or has no subfolders.
    fn expand(&mut self) -> bool {
        let shown = &self.browser.folder;
        let Some(folder) = self.folders.iter().find(|folder| folder.path == *shown) else {
            return false;
        };
        if folder.is_root() || !folder.has_subfolders() {
            return false;
        }
        self.expanded.insert(folder.path.clone())
    }

    /// Expands the tree down to the folder being shown. The cursor goes to that folder, or to its
    /// nearest ancestor in the tree.
    fn follow_browser(&mut self) {
        let shown = &self.browser.folder;
        let above = paths::ancestors(shown).skip(1);
        self.expanded.extend(above.map(str::to_owned));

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

    fn hints(&self, shared: &Shared) -> Vec<KeyHint> {
        let mut hints = match self.panes.focus {
            Pane::Tree => vec![
                Command::Open.hint(),
                Command::NextPane.hint_as("table"),
                Command::EditIndex.hint(),
                Command::FixAll.hint(),
                Command::Jump.hint(),
                Command::Commit.hint(),
            ],
            Pane::Table => self.browser.table_hints(),
            Pane::Preview => return self.browser.preview_hints(),
        };
        if self.selection(shared).holds_drift(shared) {
            hints.retain(|hint| hint.command != Command::Fix);
            hints.splice(1..1, [Command::ShowFindings.hint(), Command::Fix.hint()]);
        }
        hints
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, &Pane::ORDER);
    }

    fn step(&mut self, step: PaneStep) {
        let has_stepped = match (self.panes.focus, step) {
            (Pane::Tree, PaneStep::Next) => self.expand(),
            (Pane::Tree, PaneStep::Previous) => {
                self.collapse();
                true
            }
            (Pane::Table, _) => self.browser.step(step),
            (Pane::Preview, _) => false,
        };
        if !has_stepped {
            self.switch_pane(step);
        }
    }

    fn open(&mut self) {
        match self.panes.focus {
            Pane::Tree => {
                if !self.expand() {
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
            self.collapse();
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
                let was_open = self.expanded.remove(&self.browser.folder);
                !was_open
            }
            Pane::Table => self.browser.click(at) && had_focus,
            Pane::Preview => self.browser.preview.click(at),
        }
    }

    fn command_at(&self, at: Position) -> Option<Command> {
        let is_count = self.counts.iter().any(|count| count.contains(at));
        (is_count && self.panes.focus == Pane::Tree).then_some(Command::ShowFindings)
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
