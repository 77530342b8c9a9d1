//! Moving about in the table, into folders and out of them, and marking items.

use ratatui::layout::Position;

use super::{Browser, Pending};
use crate::tui::commands::Command;
use crate::tui::screens::{BrowserPane, PaneStep};

impl Browser {
    pub fn move_cursor(&mut self, command: Command) {
        if self.cursor.go(command, self.rows().len()) {
            self.outside_table = None;
        }
    }

    /// Selects the row under the mouse, and returns whether it was selected already.
    pub fn click(&mut self, at: Position) -> bool {
        self.outside_table = None;
        self.cursor.click(at, self.rows().len())
    }

    /// Enters the selected item if it is a folder, or closes it if it is open. Returns the pane to focus.
    pub fn open(&mut self) -> BrowserPane {
        let Some(item) = self.selected_item().filter(|item| item.is_folder()) else {
            return BrowserPane::Preview;
        };
        let folder = item.path.clone();
        if self.row().is_some_and(|row| row.is_open) {
            self.opened.insert(folder, false);
        } else {
            self.enter(folder);
        }
        BrowserPane::Table
    }

    pub fn enter(&mut self, folder: String) {
        if !self.is_tree() {
            self.set_folder(folder);
        } else if !folder.is_empty() {
            self.opened.insert(folder.clone(), true);
            self.pending_selection = Some(Pending::FirstIn(folder));
        }
    }

    /// Enters the selected folder, or leaves the current one. Returns `false` if there is none to enter or leave.
    pub fn step(&mut self, step: PaneStep) -> bool {
        let folder = self.selected_item().filter(|item| item.is_folder());
        match (step, folder) {
            (PaneStep::Previous, _) => self.go_to_parent(),
            (PaneStep::Next, None) => false,
            (PaneStep::Next, Some(folder)) => {
                self.enter(folder.path.clone());
                true
            }
        }
    }

    /// Handles the Back command. Returns the pane to focus, or `None` if the focus should leave
    /// the browser.
    pub fn back(&mut self, focus: BrowserPane) -> Option<BrowserPane> {
        match focus {
            BrowserPane::Preview if self.preview.dismiss() => Some(BrowserPane::Preview),
            BrowserPane::Preview => Some(BrowserPane::Table),
            BrowserPane::Table if !self.marked.is_empty() => {
                self.marked.clear();
                Some(BrowserPane::Table)
            }
            BrowserPane::Table if self.go_to_parent() => Some(BrowserPane::Table),
            BrowserPane::Table => None,
        }
    }

    /// Selects the folder that the cursor is in. Returns `false` at the top.
    pub fn go_to_parent(&mut self) -> bool {
        if !self.is_tree() {
            let has_parent = !self.folder.is_empty();
            self.show_in_parent(self.folder.clone());
            return has_parent;
        }
        self.outside_table = None;
        let depth = self.row().map_or(0, |row| row.depth);
        let mut above = self.rows().iter().take(self.cursor.selected);
        let parent = above.rposition(|row| row.depth < depth);
        self.cursor.selected = parent.unwrap_or(self.cursor.selected);
        parent.is_some()
    }

    /// Marks or unmarks the selected item, and moves to the next.
    pub fn toggle_mark(&mut self) {
        if let Some(path) = self.selected_item().map(|item| item.path.clone()) {
            if !self.marked.remove(&path) {
                self.marked.insert(path);
            }
            self.move_cursor(Command::Down);
        }
    }
}
