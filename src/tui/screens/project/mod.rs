//! The Project screen: the folder tree, with index coverage and drift, beside a folder's index and preview.

mod draw;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{Browser, BrowserPane, KeyHint, Level, PaneStep, Screen, Selection};
use crate::base::paths;
use crate::classify;
use crate::snapshot::Snapshot;
use crate::snapshot::indexes;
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
}

struct Folder {
    path: String,
    has_index: bool,
    /// Of the folders from here down, how many have an index, and how many there are.
    coverage: (usize, usize),
}

/// Every folder, each followed by those inside it.
fn folders(snapshot: &Snapshot) -> Vec<Folder> {
    let mut all: Vec<&str> = snapshot
        .tree
        .folders()
        .filter(|folder| !classify::is_foreign(folder))
        .collect();
    all.sort_by_cached_key(|folder| {
        folder
            .split('/')
            .map(|name| (name.to_lowercase(), name))
            .collect::<Vec<_>>()
    });
    let indexed: HashSet<&str> = all
        .iter()
        .copied()
        .filter(|folder| indexes::exists_in(snapshot, folder))
        .collect();
    let mut coverage: HashMap<&str, (usize, usize)> = HashMap::new();
    for (folder, above) in all
        .iter()
        .flat_map(|folder| paths::ancestors(folder).map(move |above| (folder, above)))
    {
        let (with_index, total) = coverage.entry(above).or_default();
        (*with_index, *total) = (
            *with_index + usize::from(indexed.contains(folder)),
            *total + 1,
        );
    }
    all.iter()
        .map(|path| Folder {
            path: path.to_string(),
            has_index: indexed.contains(path),
            coverage: coverage[path],
        })
        .collect()
}

#[derive(Default)]
pub struct ProjectScreen {
    pub browser: Browser,
    panes: Panes<Pane>,
    cursor: Cursor,
    root: PathBuf,
    folders: Vec<Folder>,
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

    /// Gives whether the cursor did what was asked of it.
    fn in_tree(&mut self, step: impl FnOnce(&mut Cursor, usize) -> bool) -> bool {
        let length = self.visible().len();
        let stepped = step(&mut self.cursor, length);
        self.show_selected_folder();
        stepped
    }

    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        match pane {
            Pane::Tree => self.in_tree(|cursor, length| cursor.go(command, length)),
            Pane::Table => self.browser.go(command),
            Pane::Preview => self.browser.preview.handle(command),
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
        let folder = self
            .folders
            .iter()
            .find(|folder| folder.path == self.browser.folder && !folder.path.is_empty());
        folder
            .is_some_and(|folder| folder.coverage.1 > 1 && self.opened.insert(folder.path.clone()))
    }
}

impl Screen for ProjectScreen {
    fn sync(&mut self, reads: &Reads, _: &Shared) {
        self.root.clone_from(&reads.workspace.root);
        self.browser.set_place(Some(reads.workspace.project()));
        self.browser.sync(reads);
        self.reader
            .take()
            .into_iter()
            .for_each(|(_, folders)| self.folders = folders);
        if let Some(snapshot) = self.browser.snapshot().cloned() {
            self.reader
                .ask(reads.events, Arc::as_ptr(&snapshot) as usize, move |_| {
                    folders(&snapshot)
                });
        }
        self.opened.extend(
            paths::ancestors(&self.browser.folder)
                .skip(1)
                .map(str::to_owned),
        );
        let visible = self.visible();
        let nearest = paths::ancestors(&self.browser.folder)
            .find_map(|shown| visible.iter().position(|folder| folder.path == shown));
        self.cursor.selected = nearest.unwrap_or_default();
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        self.browser
            .is_fresh(epoch, self.panes.focus == Pane::Preview)
            && !(self.folders.is_empty() && self.reader.is_waiting())
    }

    fn is_loading(&self) -> bool {
        self.browser.preview.is_loading()
    }

    fn groups(&self) -> Vec<Group> {
        (self.panes.focus == Pane::Preview)
            .then_some(Group::Preview)
            .into_iter()
            .chain([Group::Items])
            .collect()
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
        let focus = self.panes.focus;
        self.panes.focus = match focus {
            Pane::Tree if self.unfold() => Pane::Tree,
            Pane::Tree => Pane::Table,
            Pane::Table if self.browser.enter() => Pane::Table,
            Pane::Table | Pane::Preview => Pane::Preview,
        };
    }

    fn back(&mut self) {
        self.panes.focus = match self.panes.focus {
            Pane::Preview if self.browser.preview.dismiss() => Pane::Preview,
            Pane::Preview => Pane::Table,
            Pane::Table if self.browser.leave() => Pane::Table,
            Pane::Table => Pane::Tree,
            Pane::Tree => {
                self.fold();
                Pane::Tree
            }
        };
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        let had_focus = std::mem::replace(&mut self.panes.focus, pane) == pane;
        match pane {
            Pane::Tree => {
                self.in_tree(|cursor, length| cursor.click(at, length))
                    && had_focus
                    && !self.opened.remove(&self.browser.folder)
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
        Selection {
            level: if self.panes.focus == Pane::Tree {
                Level::Root
            } else {
                Level::Item
            },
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
