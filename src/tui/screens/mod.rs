//! The screens. Each owns only what it shows and where: selection, scroll and focus.

pub mod agents;
pub mod browser;
pub mod context;
pub mod drift;
pub mod git;
mod panes;
mod project;
pub mod records;

use std::path::PathBuf;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use self::agents::AgentsScreen;
pub use self::browser::Browser;
use self::context::ContextScreen;
use self::drift::DriftScreen;
use self::git::GitScreen;
pub use self::git::Pointed;
use self::project::ProjectScreen;
use self::records::RecordsScreen;
use super::Reads;
use super::commands::{Command, Group};
use super::preview::Spot;
use super::shared::Shared;
use super::widgets::Canvas;
use crate::base::error::{Result, refusal};
use crate::snapshot::{Item, Snapshot};
use crate::store::{Located, Place};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Tab {
    #[default]
    Context,
    Project,
    Drift,
    Git,
    Records,
    Agents,
}

impl Tab {
    pub const ALL: [Self; 6] = [
        Self::Context,
        Self::Project,
        Self::Drift,
        Self::Git,
        Self::Records,
        Self::Agents,
    ];

    pub fn name(self) -> String {
        format!("{self:?}")
    }

    pub fn command(self) -> Command {
        match self {
            Self::Context => Command::ShowContext,
            Self::Project => Command::ShowProject,
            Self::Drift => Command::ShowDrift,
            Self::Git => Command::ShowGit,
            Self::Records => Command::ShowRecords,
            Self::Agents => Command::ShowAgents,
        }
    }
}

/// What the focus is on, which is what an action acts on.
#[derive(Clone, Default)]
pub struct Selection {
    pub level: Level,
    pub domain: Option<String>,
    /// The task or the project being shown.
    pub place: Option<Place>,
    pub folder: String,
    pub item: Option<Item>,
    /// The file to edit, and the line.
    pub document: Option<(PathBuf, usize)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Level {
    Domain,
    /// A task or a project as a whole.
    Root,
    #[default]
    Item,
}

pub trait Screen {
    /// Takes the answers to its reads, and asks for what it now needs.
    fn sync(&mut self, reads: &Reads, shared: &Shared);
    /// Whether it shows what is selected, as the disk was at `epoch` or later.
    fn is_fresh(&self, epoch: u64, shared: &Shared) -> bool;
    /// Whether a pane is about to be filled, though keys need not wait for it.
    fn is_loading(&self) -> bool;
    /// Whether a command does not depend on what is still being read.
    fn can_run_early(&self, command: Command) -> bool {
        Tab::ALL.iter().any(|tab| tab.command() == command)
    }
    fn groups(&self) -> Vec<Group>;
    /// The most useful first. An empty label is the table's.
    fn hints(&self, shared: &Shared) -> Vec<(Command, &'static str)>;
    /// Handles a command that only changes the view, and gives whether it was one.
    fn navigate(&mut self, command: Command, shared: &Shared) -> bool;
    /// Focuses and selects what is under the mouse. Gives whether the click asks to open it.
    fn click(&mut self, at: Position, shared: &Shared) -> bool;
    /// Moves in the pane under the mouse: text by `rows`, a list by one.
    fn wheel(&mut self, at: Position, command: Command, rows: usize, shared: &Shared);
    fn selection(&self, shared: &Shared) -> Selection;
    /// The branch of the repository being shown.
    fn branch(&self) -> Option<String> {
        None
    }
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared);
}

#[derive(Default)]
pub struct Screens {
    pub tab: Tab,
    pub context: ContextScreen,
    pub project: ProjectScreen,
    pub drift: DriftScreen,
    pub git: GitScreen,
    pub records: RecordsScreen,
    pub agents: AgentsScreen,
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
        }
    }

    /// The table and preview on screen, if the screen has them.
    pub fn browser(&mut self) -> Option<&mut Browser> {
        match self.tab {
            Tab::Context => Some(&mut self.context.browser),
            Tab::Project => Some(&mut self.project.browser),
            _ => None,
        }
    }

    /// Whether the focus is on a preview.
    pub fn is_reading(&self) -> bool {
        self.current().groups().contains(&Group::Preview)
    }

    pub fn snapshots(&self) -> impl Iterator<Item = &Arc<Snapshot>> {
        [&self.context.browser, &self.project.browser]
            .into_iter()
            .filter_map(Browser::snapshot)
    }

    /// Moves the focus to a spot in the document being previewed.
    pub fn read_at(&mut self, spot: Spot) {
        match self.tab {
            Tab::Context => self.context.focus(true),
            _ => self.project.show(true),
        }
        self.browser()
            .into_iter()
            .for_each(|browser| browser.preview.go_to(spot.clone()));
    }

    /// Selects a task, or an item in a task or the project. With a spot, the preview goes there and takes the focus.
    pub fn reveal(&mut self, located: &Located, spot: Option<Spot>) {
        let reading = spot.is_some();
        match &located.place.task {
            Some(id) => self.context.show(id, reading),
            None => self.project.show(reading),
        }
        self.tab = if located.place.task.is_some() {
            Tab::Context
        } else {
            Tab::Project
        };
        self.browser()
            .into_iter()
            .for_each(|browser| browser.reveal(located, spot.clone()));
    }
}

impl Selection {
    pub fn require_place(&self) -> Result<Place> {
        self.place
            .clone()
            .ok_or_else(|| refusal!("There is no task here yet; create one first."))
    }
}
