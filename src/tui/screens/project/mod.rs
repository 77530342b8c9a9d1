//! The Project screen: the folder tree, with index coverage and drift, beside a folder's index and preview.

mod draw;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{Browser, Level, Screen, Selection};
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
    pub fn show(&mut self, reading: bool) {
        self.panes.focus = if reading { Pane::Preview } else { Pane::Table };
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
        if let Some(path) = self
            .visible()
            .get(self.cursor.selected)
            .map(|folder| folder.path.clone())
            .filter(|path| *path != self.browser.folder)
        {
            self.browser.set_folder(path);
        }
        stepped
    }

    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        match pane {
            Pane::Tree => self.in_tree(|cursor, length| cursor.go(command, length)),
            Pane::Table => self.browser.go(command),
            Pane::Preview => self.browser.preview.handle(command),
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

    fn hints(&self, _: &Shared) -> Vec<(Command, &'static str)> {
        use Command::*;
        match self.panes.focus {
            Pane::Tree => vec![
                (Open, ""),
                (Back, "close"),
                (NextPane, "table"),
                (EditIndex, ""),
                (FixAll, ""),
                (Jump, ""),
                (Commit, ""),
            ],
            Pane::Table => self.browser.table_hints(),
            Pane::Preview => self.browser.preview_hints(),
        }
    }

    fn navigate(&mut self, command: Command, _: &Shared) -> bool {
        self.panes.focus = match (command, self.panes.focus) {
            (Command::Open, Pane::Tree) if self.unfold() => Pane::Tree,
            (Command::Open, Pane::Tree) => Pane::Table,
            (Command::Open, Pane::Table) if self.browser.enter() => Pane::Table,
            (Command::Open, Pane::Table) => Pane::Preview,
            (Command::Back, Pane::Preview) if self.browser.preview.dismiss() => Pane::Preview,
            (Command::Back, Pane::Preview) => Pane::Table,
            (Command::Back, Pane::Table) if self.browser.leave() => Pane::Table,
            (Command::Back, Pane::Table) => Pane::Tree,
            (Command::Back, Pane::Tree) => {
                if !self.opened.remove(&self.browser.folder) {
                    self.browser.leave();
                }
                Pane::Tree
            }
            (_, focus) => {
                return self
                    .panes
                    .go(command, &[Pane::Tree, Pane::Table, Pane::Preview])
                    || (command.spec().group != Group::Global && self.move_in(focus, command));
            }
        };
        true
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
        for pane in self.panes.wheeled(at, Pane::Preview, rows) {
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
