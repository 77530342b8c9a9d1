//! The screens, and the `Screen` trait that they implement.
//!
//! A screen is a folder: `mod.rs` holds its view state and its reads, `draw.rs` draws it, and
//! `actions.rs` runs the commands of its group. Context and Project share the `browser`.

pub mod agents;
pub mod browser;
pub mod context;
pub mod drift;
pub mod git;
mod panes;
mod project;
pub mod recent;
pub mod records;

use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use self::agents::AgentsScreen;
pub use self::browser::Browser;
use self::context::ContextScreen;
use self::drift::DriftScreen;
use self::git::GitScreen;
pub use self::panes::PaneStep;
use self::project::ProjectScreen;
use self::recent::RecentScreen;
use self::records::RecordsScreen;
use super::Reads;
use super::commands::{Command, Group};
use super::preview::{Preview, Spot};
use super::shared::Shared;
use super::widgets::Canvas;
use crate::base::error::{Result, refusal};
use crate::snapshot::{Item, Snapshot};
use crate::store::{Located, Place};

/// Identifies a screen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Context,
    Project,
    Drift,
    Git,
    Records,
    Agents,
    Recent,
}

impl Tab {
    pub const ALL: [Self; 7] = [
        Self::Context,
        Self::Project,
        Self::Drift,
        Self::Git,
        Self::Records,
        Self::Agents,
        Self::Recent,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Context => "Context",
            Self::Project => "Project",
            Self::Drift => "Drift",
            Self::Git => "Git",
            Self::Records => "Records",
            Self::Agents => "Agents",
            Self::Recent => "Recent",
        }
    }

    /// Whether a command switches to some tab.
    fn is_switch_command(command: Command) -> bool {
        Self::ALL.iter().any(|tab| tab.command() == command)
    }

    /// The command that switches to this tab.
    pub fn command(self) -> Command {
        match self {
            Self::Context => Command::ShowContext,
            Self::Project => Command::ShowProject,
            Self::Drift => Command::ShowDrift,
            Self::Git => Command::ShowGit,
            Self::Records => Command::ShowRecords,
            Self::Agents => Command::ShowAgents,
            Self::Recent => Command::ShowRecent,
        }
    }
}

/// The current screen's selection, which is the target of an action.
#[derive(Clone, Default)]
pub struct Selection {
    pub level: Level,
    pub domain: Option<String>,
    /// The task or the project being shown.
    pub place: Option<Place>,
    pub folder: String,
    pub item: Option<Item>,
    /// The paths of the marked items, in the table's order.
    pub marked: Vec<String>,
    /// The file to edit, and the line.
    pub document: Option<FileLine>,
}

impl Selection {
    pub fn require_place(&self) -> Result<Place> {
        self.place
            .clone()
            .ok_or_else(|| refusal!("There is no task here yet; create one first."))
    }

    pub fn holds_drift(&self, shared: &Shared) -> bool {
        let tally = self.path().map(|path| shared.tally(&path));
        tally.is_ok_and(|tally| tally.errors + tally.warnings > 0)
    }

    /// The absolute path of the item, or with the focus outside the table, of the folder or the task.
    pub fn path(&self) -> Result<PathBuf> {
        let place = self.require_place()?;
        Ok(match &self.item {
            Some(item) if self.level == Level::Item => place.dir.join(&item.path),
            _ if place.task.is_some() => place.dir,
            _ => place.dir.join(&self.folder),
        })
    }
}

/// A line of a file, counted from 1.
#[derive(Clone)]
pub struct FileLine {
    pub path: PathBuf,
    pub line: usize,
}

impl FileLine {
    pub fn new(path: PathBuf, line: usize) -> Self {
        Self { path, line }
    }
}

/// Whether the focus is on a domain, on a whole task or project, or on an item.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Level {
    Domain,
    /// A task or a project as a whole.
    Root,
    #[default]
    Item,
}

/// The two panes of a browser.
#[derive(Clone, Copy)]
pub enum BrowserPane {
    Table,
    Preview,
}

/// A command that a screen offers in the hint bar.
#[derive(Clone, Copy)]
pub struct KeyHint {
    pub command: Command,
    pub label: &'static str,
}

impl Command {
    /// A hint with the label from the command table.
    pub fn hint(self) -> KeyHint {
        self.hint_as(self.spec().label)
    }

    pub fn hint_as(self, label: &'static str) -> KeyHint {
        KeyHint {
            command: self,
            label,
        }
    }
}

pub trait Screen {
    /// Collects the results of finished background reads, and starts any new reads that are needed.
    fn sync(&mut self, reads: &Reads, shared: &Shared);

    /// Whether the data for the current selection has been read at `epoch` or later.
    fn is_fresh(&self, epoch: u64, shared: &Shared) -> bool;

    /// Whether a pane is still loading. Keys do not have to wait for it.
    fn is_loading(&self) -> bool;

    /// Whether a command can run before the screen is fresh, because it needs none of the new data.
    fn can_run_early(&self, command: Command) -> bool {
        Tab::is_switch_command(command)
    }

    /// The groups of commands whose keys work here, the most specific first.
    fn groups(&self) -> Vec<Group>;

    /// The commands to show in the hint bar, the most useful first.
    fn hints(&self, shared: &Shared) -> Vec<KeyHint>;

    /// Moves in the focused pane: by a row, by a page, or to an end.
    fn move_cursor(&mut self, command: Command);

    fn switch_pane(&mut self, step: PaneStep);

    /// Right enters a folder or a group, and left leaves one. Anywhere else they switch panes.
    fn step(&mut self, step: PaneStep) {
        self.switch_pane(step);
    }

    /// Opens the selected row.
    fn open(&mut self);

    /// Goes back to the previous pane or the parent folder, or clears a filter.
    fn back(&mut self);

    /// Focuses the pane and selects the row under the mouse. Returns whether to open the row too.
    fn click(&mut self, at: Position, shared: &Shared) -> bool;

    /// What a click here runs once it has selected its row, as one on a count of findings does.
    fn command_at(&self, _at: Position) -> Option<Command> {
        None
    }

    /// Scrolls the pane under the mouse. Text scrolls by `rows`, and a list moves by one row.
    fn wheel(&mut self, at: Position, command: Command, rows: usize, shared: &Shared);

    fn selection(&self, shared: &Shared) -> Selection;

    /// The branch of the repository being shown.
    fn branch(&self) -> Option<String> {
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared);
}

/// Every screen. Hidden screens keep their state.
#[derive(Default)]
pub struct Screens {
    pub tab: Tab,
    pub context: ContextScreen,
    pub project: ProjectScreen,
    pub drift: DriftScreen,
    pub git: GitScreen,
    pub records: RecordsScreen,
    pub agents: AgentsScreen,
    pub recent: RecentScreen,
}

impl Screens {
    pub fn current(&self) -> &dyn Screen {
        match self.tab {
            Tab::Context => &self.context,
            Tab::Project => &self.project,
            Tab::Drift => &self.drift,
            Tab::Git => &self.git,
            Tab::Records => &self.records,
            Tab::Agents => &self.agents,
            Tab::Recent => &self.recent,
        }
    }

    pub fn current_mut(&mut self) -> &mut dyn Screen {
        match self.tab {
            Tab::Context => &mut self.context,
            Tab::Project => &mut self.project,
            Tab::Drift => &mut self.drift,
            Tab::Git => &mut self.git,
            Tab::Records => &mut self.records,
            Tab::Agents => &mut self.agents,
            Tab::Recent => &mut self.recent,
        }
    }

    /// The table and preview on screen, if the screen has them.
    pub fn browser(&mut self) -> Option<&mut Browser> {
        match self.tab {
            Tab::Context => Some(&mut self.context.browser),
            Tab::Project => Some(&mut self.project.browser),
            Tab::Drift | Tab::Git | Tab::Records | Tab::Agents | Tab::Recent => None,
        }
    }

    /// The preview in which documents are read, if the screen has one.
    pub fn preview(&mut self) -> Option<&mut Preview> {
        if self.tab == Tab::Recent {
            return Some(&mut self.recent.preview);
        }
        self.browser().map(|browser| &mut browser.preview)
    }

    /// Opens a folder, or starts to read a file.
    pub fn open_at(&mut self, located: &Located) {
        if !located.absolute().is_dir() {
            return self.reveal(located, Some(Spot::Line(1)));
        }
        self.reveal(located, None);
        if let Some(browser) = self.browser() {
            browser.enter(located.path.clone());
        }
    }

    /// Whether the focus is on a preview.
    pub fn is_reading(&self) -> bool {
        self.current().groups().contains(&Group::Preview)
    }

    /// The snapshots that the browsers hold, whose folders are watched.
    pub fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        [&self.context.browser, &self.project.browser]
            .into_iter()
            .filter_map(Browser::snapshot)
    }

    /// Moves the focus to a spot in the document being previewed.
    pub fn read_at(&mut self, spot: Spot) {
        self.focus_browser(BrowserPane::Preview);
        if let Some(browser) = self.browser() {
            browser.preview.go_to(spot);
        }
    }

    /// Selects a task, or an item in a task or the project. If `spot` is given, the preview
    /// scrolls to it and takes the focus.
    pub fn reveal(&mut self, located: &Located, spot: Option<Spot>) {
        if let Some(id) = &located.place.task {
            self.tab = Tab::Context;
            self.context.show_task(id);
        } else {
            self.tab = Tab::Project;
        }
        match spot {
            Some(_) => self.focus_browser(BrowserPane::Preview),
            None => self.focus_browser(BrowserPane::Table),
        }
        if let Some(browser) = self.browser() {
            browser.reveal(located, spot);
        }
    }

    fn focus_browser(&mut self, pane: BrowserPane) {
        if self.tab == Tab::Context {
            self.context.focus(pane);
        } else {
            self.project.focus(pane);
        }
    }
}
