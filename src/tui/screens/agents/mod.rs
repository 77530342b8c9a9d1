//! The Agents screen: a folder, what each agent loads there, and the selected file.

pub mod actions;
mod draw;

use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::agents::{Agent, Counter, Entry, Fate, Load, Machine, Size, instructed_folders, losses};
use crate::classify;
use crate::snapshot::Snapshot;
use crate::store::{TaskId, Workspace};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::preview::{Preview, Shown, Spot};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Cursor};
use crate::tui::worker::Reader;

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    Folders,
    #[default]
    Agents,
    Files,
    Text,
}

impl Pane {
    const ORDER: [Self; 4] = [Self::Folders, Self::Agents, Self::Files, Self::Text];
}

/// A folder, and an epoch.
type Question = (String, u64);

#[derive(Default)]
struct View {
    snapshot: Option<Arc<Snapshot>>,
    /// Why there is no snapshot.
    problem: String,
    folders: Vec<String>,
    /// Those of them in which some agent first loses text.
    over_budget: Vec<String>,
    loads: Vec<Load>,
}

/// Counting tokens is slow at first, so these come after the view.
struct Sizes {
    /// By agent, and then by file.
    files: Vec<Vec<Size>>,
    task: Option<(TaskId, Size)>,
}

#[derive(Default)]
pub struct AgentsScreen {
    panes: Panes<Pane>,
    /// `None` until the screen first opens, in the current folder.
    folder: Option<String>,
    root: PathBuf,
    view: Arc<View>,
    reader: Reader<Question, View>,
    sizes: Option<Sizes>,
    sizes_reader: Reader<Question, Sizes>,
    counter: Arc<Counter>,
    folders: Cursor,
    agents: Cursor,
    files: Cursor,
    preview: Preview,
    /// What the preview was last sent to the start, or the cut, of.
    previewed: Option<Shown>,
}

impl View {
    fn read(workspace: &Workspace, known: Option<Arc<Snapshot>>, folder: &str) -> Self {
        let snapshot = match known.map_or_else(|| workspace.project_snapshot().map(Arc::new), Ok) {
            Ok(snapshot) => snapshot,
            Err(error) => {
                return Self {
                    problem: error.to_string(),
                    ..Self::default()
                };
            }
        };
        let mut folders = instructed_folders(&snapshot);
        if let Err(at) = folders.binary_search_by(|other| other.split('/').cmp(folder.split('/'))) {
            folders.insert(at, folder.to_owned());
        }
        let loads = Agent::ALL
            .iter()
            .map(|agent| agent.load(&snapshot, folder, Machine::This))
            .collect();
        let over_budget = Agent::ALL
            .iter()
            .flat_map(|agent| losses(&snapshot, *agent, Machine::This))
            .map(|(folder, _)| folder)
            .collect();
        Self {
            snapshot: Some(snapshot),
            folders,
            over_budget,
            loads,
            ..Self::default()
        }
    }
}

impl AgentsScreen {
    pub fn start_in(&mut self, folder: String) {
        self.folder = Some(folder);
    }

    fn load(&self) -> Option<&Load> {
        self.view.loads.get(self.agents.selected)
    }

    fn entry(&self) -> Option<&Entry> {
        self.load()?.entries.get(self.files.selected)
    }

    /// The file that loses most, or else the first.
    fn select_first_file(&mut self) {
        self.files.selected = self.load().and_then(Load::first_loss).unwrap_or_default();
    }

    /// Gives what `step` does, which moves a list's cursor.
    fn in_list(&mut self, pane: Pane, step: impl FnOnce(&mut Cursor, usize) -> bool) -> bool {
        let files = self.load().map_or(0, |load| load.entries.len());
        let stepped = match pane {
            Pane::Folders => step(&mut self.folders, self.view.folders.len()),
            Pane::Agents => step(&mut self.agents, self.view.loads.len()),
            Pane::Files => step(&mut self.files, files),
            Pane::Text => false,
        };
        match pane {
            Pane::Folders => {
                self.folder = self
                    .view
                    .folders
                    .get(self.folders.selected)
                    .cloned()
                    .or(self.folder.take())
            }
            Pane::Agents if stepped => self.select_first_file(),
            _ => {}
        }
        stepped
    }

    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        if pane == Pane::Text {
            self.preview.handle(command)
        } else {
            self.in_list(pane, |cursor, length| cursor.go(command, length))
        }
    }

    /// A file that is cut shows as the agent gets it, with a notice at the end.
    fn shown(&self) -> Option<Shown> {
        let (entry, agent) = (self.entry()?, self.load()?.agent.name());
        let name = format!("{} for {agent}.md", entry.path.display());
        Some(match entry.fate {
            _ if classify::is_secret(&entry.path.to_string_lossy()) => {
                Shown::Text(name, "This may hold a secret, so it is not shown.".into())
            }
            Fate::Cut { line } => {
                let fence = if entry
                    .text
                    .lines()
                    .filter(|line| line.trim_start().starts_with("```"))
                    .count()
                    % 2
                    == 1
                {
                    "\n```"
                } else {
                    ""
                };
                let lost = entry.lost();
                Shown::Text(name, format!("{}{fence}\n\n> [!CAUTION]\n> {agent} stops here, in line {line}. It never sees the last {lost}.\n", entry.text).into())
            }
            _ => Shown::File(entry.path.clone()),
        })
    }
}

impl Screen for AgentsScreen {
    fn sync(&mut self, reads: &Reads, _: &Shared) {
        self.root.clone_from(&reads.workspace.root);
        let here = || {
            reads
                .workspace
                .cwd
                .strip_prefix(&reads.workspace.root)
                .map(|rest| rest.to_string_lossy().into_owned())
                .unwrap_or_default()
        };
        let folder = self.folder.get_or_insert_with(here).clone();
        let shown = self.reader.answered().map(|(folder, _)| folder.clone());
        if let Some((question, view)) = self.reader.take() {
            self.view = Arc::new(view);
            if shown.as_ref() != Some(&question.0) {
                self.select_first_file();
            }
            let (view, counter, workspace) = (
                self.view.clone(),
                self.counter.clone(),
                reads.workspace.clone(),
            );
            self.sizes = None;
            self.sizes_reader
                .ask(reads.events, question, move |_| Sizes {
                    files: view
                        .loads
                        .iter()
                        .map(|load| {
                            load.entries
                                .iter()
                                .map(|entry| counter.size(&entry.text))
                                .collect()
                        })
                        .collect(),
                    task: counter.size_of_active_task(&workspace),
                });
        }
        if let Some((_, sizes)) = self
            .sizes_reader
            .take()
            .filter(|(question, _)| Some(question) == self.reader.answered())
        {
            self.sizes = Some(sizes);
        }
        self.folders.selected = self
            .view
            .folders
            .iter()
            .position(|own| *own == folder)
            .unwrap_or_default();

        let known = self.view.snapshot.clone().filter(|_| {
            self.reader
                .answered()
                .is_some_and(|(_, epoch)| *epoch == reads.epoch)
        });
        let workspace = reads.workspace.clone();
        self.reader
            .ask(reads.events, (folder, reads.epoch), move |(folder, _)| {
                View::read(&workspace, known, folder)
            });
        let shown = self.shown();
        if shown != self.previewed {
            let is_cut = self
                .entry()
                .is_some_and(|entry| matches!(entry.fate, Fate::Cut { .. }));
            self.preview
                .go_to(Spot::Line(if is_cut { usize::MAX } else { 1 }));
        }
        self.previewed.clone_from(&shown);
        self.preview.sync(reads, shown);
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        self.reader.answered().is_some_and(|(folder, answered)| {
            *answered >= epoch && Some(folder) == self.folder.as_ref()
        })
    }

    fn is_loading(&self) -> bool {
        self.preview.is_loading()
    }

    fn groups(&self) -> Vec<Group> {
        vec![Group::Agents]
    }

    fn hints(&self, _: &Shared) -> Vec<KeyHint> {
        vec![
            Command::NextPane.hint(),
            Command::StartFolder.hint(),
            Command::Edit.hint(),
            Command::Zoom.hint(),
            Command::Quit.hint(),
        ]
    }

    fn move_cursor(&mut self, command: Command) {
        self.move_in(self.panes.focus, command);
    }

    fn switch_pane(&mut self, step: PaneStep) {
        self.panes.switch(step, &Pane::ORDER);
    }

    fn open(&mut self) {
        if self.panes.focus != Pane::Text {
            self.switch_pane(PaneStep::Next);
        }
    }

    fn back(&mut self) {
        if self.panes.focus != Pane::Folders {
            self.switch_pane(PaneStep::Previous);
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        if let Some(pane) = self.panes.at(at) {
            self.panes.focus = pane;
            self.in_list(pane, |cursor, length| !cursor.click(at, length));
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Text, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let document = self.entry().map(|entry| {
            FileLine::new(
                entry.path.clone(),
                if let Fate::Cut { line } = entry.fate {
                    line
                } else {
                    self.preview.source_line()
                },
            )
        });
        Selection {
            place: Some(crate::store::Place {
                dir: self.root.clone(),
                task: None,
            }),
            document,
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
