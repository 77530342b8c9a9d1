//! The Agents screen: a folder, what each agent loads there, and the selected file.

pub mod actions;
mod draw;

use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{FileLine, KeyHint, PaneStep, Screen, Selection};
use crate::agents::{
    Agent, Counter, Entry, Load, Machine, Outcome, Size, instructed_folders, losses,
};
use crate::base::disk_paths::DiskPath;
use crate::base::error::Result;
use crate::classify::secrets;
use crate::snapshot::Snapshot;
use crate::store::{Place, TaskId, Workspace};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::preview::{Preview, Shown, Spot};
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Cursor};
use crate::tui::worker::Reader;

/// The preview treats any line past the end as the last line.
const LAST_LINE: usize = usize::MAX;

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

#[derive(Clone, PartialEq)]
struct FolderQuestion {
    folder: String,
    epoch: u64,
}

/// The instruction files that each agent loads when it starts in one folder.
#[derive(Default)]
struct View {
    snapshot: Option<Arc<Snapshot>>,
    /// Why there is no snapshot.
    problem: Option<String>,
    /// The folders with instruction files, and the selected one.
    folders: Vec<String>,
    /// The topmost folders in which some agent's instructions exceed its limit.
    over_budget: Vec<String>,
    loads: Vec<Load>,
}

/// The token counts for a `View`. They are read separately, because the first count is slow.
struct Sizes {
    /// By agent, and then by file.
    files: Vec<Vec<Size>>,
    task: Option<TaskSize>,
}

/// The size of the active task's context.
struct TaskSize {
    id: TaskId,
    size: Size,
}

impl Sizes {
    fn count(view: &View, counter: &Counter, workspace: &Workspace) -> Result<Self> {
        let task = counter
            .count(&view.loads, workspace)?
            .map(|(id, size)| TaskSize { id, size });
        let mut files = vec![];
        for load in &view.loads {
            let sizes = load.entries.iter().map(|entry| counter.size(&entry.text));
            files.push(sizes.collect());
        }
        Ok(Self { files, task })
    }
}

#[derive(Default)]
pub struct AgentsScreen {
    panes: Panes<Pane>,
    /// The folder that the agents start in. It is set to the current folder when the screen opens.
    folder: Option<String>,
    root: PathBuf,
    view: Arc<View>,
    reader: Reader<FolderQuestion, View>,
    sizes: Option<Sizes>,
    sizes_reader: Reader<FolderQuestion, Result<Sizes>>,
    /// Why there are no sizes.
    sizes_problem: Option<String>,
    counter: Arc<Counter>,
    folders: Cursor,
    agents: Cursor,
    files: Cursor,
    preview: Preview,
    /// The previous content of the preview. The scroll position is reset only when this changes.
    previewed: Option<Shown>,
}

impl View {
    fn read(workspace: &Workspace, cached_snapshot: Option<Arc<Snapshot>>, folder: &str) -> Self {
        if let Some(snapshot) = cached_snapshot {
            return Self::of(snapshot, folder);
        }
        match workspace.project_snapshot() {
            Ok(snapshot) => Self::of(Arc::new(snapshot), folder),
            Err(error) => Self {
                problem: Some(error.to_string()),
                ..Self::default()
            },
        }
    }

    fn of(snapshot: Arc<Snapshot>, folder: &str) -> Self {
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
            .map(|loss| loss.folder)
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

    /// Selects the first file that the agent cuts or skips for its size, or else the first file.
    fn select_first_file(&mut self) {
        self.files.selected = self.load().and_then(Load::first_loss).unwrap_or_default();
    }

    /// Calls `step` with the cursor and the length of a pane's list, and updates the panes that
    /// depend on that cursor. `step` returns whether the cursor may have moved.
    fn step_in_list(&mut self, pane: Pane, step: impl FnOnce(&mut Cursor, usize) -> bool) {
        match pane {
            Pane::Folders => {
                step(&mut self.folders, self.view.folders.len());
                if let Some(folder) = self.view.folders.get(self.folders.selected) {
                    self.folder = Some(folder.clone());
                }
            }
            Pane::Agents => {
                if step(&mut self.agents, self.view.loads.len()) {
                    self.select_first_file();
                }
            }
            Pane::Files => {
                let files = self.load().map_or(0, |load| load.entries.len());
                step(&mut self.files, files);
            }
            Pane::Text => {}
        }
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        if pane == Pane::Text {
            self.preview.handle(command);
        } else {
            self.step_in_list(pane, |cursor, length| cursor.go(command, length));
        }
    }

    /// Returns the content for the preview.
    fn shown(&self) -> Option<Shown> {
        let entry = self.entry()?;
        let agent = self.load()?.agent.name();
        let name = format!("{} for {agent}.md", entry.path.display());
        if secrets::is_secret(&entry.path.with_slashes()) {
            let notice = "This may hold a secret, so it is not shown.";
            return Some(Shown::Text(name, notice.into()));
        }
        if let Outcome::Cut { line } = entry.outcome
            && !entry.is_refused
        {
            return Some(Shown::Text(name, cut_text(entry, agent, line).into()));
        }
        Some(Shown::File(entry.path.clone()))
    }

    /// Takes a new view, and starts counting its tokens.
    fn take_view(&mut self, reads: &Reads) {
        let old_folder = self.reader.answered().map(|old| old.folder.clone());
        let Some((question, view)) = self.reader.take() else {
            return;
        };
        self.view = Arc::new(view);
        if old_folder.as_ref() != Some(&question.folder) {
            self.select_first_file();
        }

        let view = self.view.clone();
        let counter = self.counter.clone();
        let workspace = reads.workspace.clone();
        self.sizes = None;
        self.sizes_reader.ask(reads.events, question, move |_| {
            Sizes::count(&view, &counter, &workspace)
        });
    }

    fn take_sizes(&mut self) {
        if let Some((question, sizes)) = self.sizes_reader.take()
            && Some(&question) == self.reader.answered()
        {
            self.sizes_problem = sizes.as_ref().err().map(ToString::to_string);
            self.sizes = sizes.ok();
        }
    }

    fn ask_for_view(&mut self, reads: &Reads, folder: String) {
        // The snapshot can be reused for another folder until the disk changes.
        let cached_snapshot = match self.reader.answered() {
            Some(answered) if answered.epoch == reads.epoch => self.view.snapshot.clone(),
            _ => None,
        };
        let workspace = reads.workspace.clone();
        let question = FolderQuestion {
            folder,
            epoch: reads.epoch,
        };
        self.reader.ask(reads.events, question, move |asked| {
            View::read(&workspace, cached_snapshot, &asked.folder)
        });
    }

    /// Updates the preview. A file opens at its start, but a truncated file opens at the cut.
    fn sync_preview(&mut self, reads: &Reads) {
        let shown = self.shown();
        if shown != self.previewed {
            let is_cut = self
                .entry()
                .is_some_and(|entry| matches!(entry.outcome, Outcome::Cut { .. }));
            let line = if is_cut { LAST_LINE } else { 1 };
            self.preview.go_to(Spot::Line(line));
        }
        self.previewed.clone_from(&shown);
        self.preview.sync(reads, shown);
    }

    /// Returns the selected file, and the line at which an editor should open it.
    fn line_to_edit(&self) -> Option<FileLine> {
        let entry = self.entry()?;
        let line = match entry.outcome {
            Outcome::Cut { line } => line,
            _ => self.preview.source_line(),
        };
        Some(FileLine::new(entry.path.clone(), line))
    }
}

/// Returns the part of a truncated file that the agent reads, followed by a notice.
fn cut_text(entry: &Entry, agent: &str, line: usize) -> String {
    let text = &entry.text;
    let fences = text
        .lines()
        .filter(|line| line.trim_start().starts_with("```"))
        .count();
    // If the cut is inside a code block, close the block so that the notice is not shown as code.
    let closing_fence = if fences % 2 == 1 { "\n```" } else { "" };
    let lost = entry.lost();
    let notice = format!("{agent} stops here, in line {line}. It never sees the last {lost}.");
    format!("{text}{closing_fence}\n\n> [!CAUTION]\n> {notice}\n")
}

/// Returns the working directory relative to the project's root, or "" outside the project.
fn current_folder(workspace: &Workspace) -> String {
    match workspace.cwd.strip_prefix(&workspace.root) {
        Ok(folder) => folder.with_slashes().into_owned(),
        Err(_) => String::new(),
    }
}

/// "src/", or "./" for the root.
fn folder_label(folder: &str) -> String {
    let name = if folder.is_empty() { "." } else { folder };
    format!("{name}/")
}

impl Screen for AgentsScreen {
    fn sync(&mut self, reads: &Reads, _: &Shared) {
        self.root.clone_from(&reads.workspace.root);
        let folder = self
            .folder
            .get_or_insert_with(|| current_folder(reads.workspace))
            .clone();

        self.take_view(reads);
        self.take_sizes();
        let position = self
            .view
            .folders
            .iter()
            .position(|listed| *listed == folder);
        self.folders.selected = position.unwrap_or_default();

        self.ask_for_view(reads, folder);
        self.sync_preview(reads);
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        let Some(answered) = self.reader.answered() else {
            return false;
        };
        answered.epoch >= epoch && Some(&answered.folder) == self.folder.as_ref()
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
            self.step_in_list(pane, |cursor, length| !cursor.click(at, length));
        }
        false
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Text, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        Selection {
            place: Some(Place {
                dir: self.root.clone(),
                task: None,
            }),
            document: self.line_to_edit(),
            ..Selection::default()
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
