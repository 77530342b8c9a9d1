//! The Context screen: domains and tasks beside the selected task's index and preview.

pub mod actions;
mod draw;
mod welcome;

use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{Browser, BrowserPane, KeyHint, Level, PaneStep, Screen, Selection, Tab};
use crate::store::{TaskId, Workspace};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::{Shared, StoreView};
use crate::tui::widgets::{Canvas, Cursor};

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    Domains,
    Tasks,
    #[default]
    Table,
    Preview,
}

impl Pane {
    const ORDER: [Self; 4] = [Self::Domains, Self::Tasks, Self::Table, Self::Preview];
}

#[derive(Default)]
pub struct ContextScreen {
    pub browser: Browser,
    panes: Panes<Pane>,
    domains: Cursor,
    tasks: Cursor,
    /// The view that the cursors count in.
    store: Arc<StoreView>,
    workspace: Option<Arc<Workspace>>,
    /// The domain and task to select, kept until the store is read afresh.
    goal: Option<(String, Option<String>)>,
}

impl ContextScreen {
    pub fn show_task(&mut self, id: &TaskId) {
        self.aim(id.domain.clone(), Some(id.task.clone()));
    }

    pub fn focus(&mut self, pane: BrowserPane) {
        self.panes.focus = match pane {
            BrowserPane::Table => Pane::Table,
            BrowserPane::Preview => Pane::Preview,
        };
    }

    pub fn show_domain(&mut self, domain: String) {
        self.aim(domain, None);
        self.panes.focus = Pane::Tasks;
    }

    fn aim(&mut self, domain: String, task: Option<String>) {
        self.goal =
            Some((domain, task)).filter(|(domain, task)| !self.select(domain, task.as_deref()));
    }

    /// Gives whether it is there to select.
    fn select(&mut self, domain: &str, task: Option<&str>) -> bool {
        let Some(found) = self
            .store
            .domains
            .iter()
            .position(|listed| listed.name == domain)
        else {
            return false;
        };
        self.domains.selected = found;
        let found = task.map_or(Some(0), |task| {
            self.store
                .tasks(found)
                .iter()
                .position(|listed| listed.name == task)
        });
        found.map(|found| self.tasks.selected = found).is_some()
    }

    fn domain(&self) -> Option<&String> {
        self.store
            .domains
            .get(self.domains.selected)
            .map(|domain| &domain.name)
    }

    fn task(&self) -> Option<TaskId> {
        let task = self
            .store
            .tasks(self.domains.selected)
            .get(self.tasks.selected)?;
        Some(TaskId::new(self.domain()?, &task.name))
    }

    /// Keeps the selection on the same names in a new view of the store.
    fn adopt(&mut self, store: &Arc<StoreView>) {
        let selected = self
            .domain()
            .map(|domain| (domain.clone(), self.task().map(|id| id.task)));
        let active = store.active.clone().map(|id| (id.domain, Some(id.task)));
        let wanted = self.goal.clone().or(selected).or(active);
        self.store = store.clone();
        if !wanted.is_some_and(|(domain, task)| self.select(&domain, task.as_deref())) {
            self.domains.selected = self
                .domains
                .selected
                .min(store.domains.len().saturating_sub(1));
            self.tasks.selected = self
                .tasks
                .selected
                .min(store.tasks(self.domains.selected).len().saturating_sub(1));
            self.panes.focus = if self.panes.focus == Pane::Domains {
                Pane::Domains
            } else {
                Pane::Tasks
            };
        }
    }

    /// Gives whether it was a command to move in that pane.
    fn move_in(&mut self, pane: Pane, command: Command) -> bool {
        let before = self.domains.selected;
        let moved = match pane {
            Pane::Domains => self.domains.go(command, self.store.domains.len()),
            Pane::Tasks => self.tasks.go(command, self.store.tasks(before).len()),
            Pane::Table => self.browser.go(command),
            Pane::Preview => self.browser.preview.handle(command),
        };
        self.after_leaving(before);
        moved
    }

    /// In another domain, starts at its active task or its first.
    fn after_leaving(&mut self, domain: usize) {
        if domain != self.domains.selected {
            self.tasks.selected = 0;
            if let Some(id) = self
                .store
                .active
                .clone()
                .filter(|id| Some(&id.domain) == self.domain())
            {
                self.select(&id.domain, Some(&id.task));
            }
        }
    }
}

impl Screen for ContextScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        if let Some(store) = shared
            .store
            .as_ref()
            .filter(|store| !Arc::ptr_eq(store, &self.store))
        {
            self.adopt(store);
        }
        if self.store.epoch == reads.epoch
            || self.goal.as_ref().is_some_and(|(domain, task)| {
                Some(domain) == self.domain() && *task == self.task().map(|id| id.task)
            })
        {
            self.goal = None;
        }
        self.workspace
            .get_or_insert_with(|| reads.workspace.clone());
        if self.goal.is_none() {
            self.browser
                .set_place(self.task().map(|id| reads.workspace.task(&id)));
        }
        self.browser.sync(reads);
    }

    fn is_fresh(&self, epoch: u64, _: &Shared) -> bool {
        self.browser
            .is_fresh(epoch, self.panes.focus == Pane::Preview)
    }

    fn is_loading(&self) -> bool {
        self.browser.preview.is_loading()
    }

    fn can_run_early(&self, command: Command) -> bool {
        let in_a_list =
            matches!(self.panes.focus, Pane::Domains | Pane::Tasks) && self.goal.is_none();
        (in_a_list && matches!(command, Command::Up | Command::Down)) || Tab::is_shown_by(command)
    }

    fn groups(&self) -> Vec<Group> {
        let reading = (self.panes.focus == Pane::Preview).then_some(Group::Preview);
        reading
            .into_iter()
            .chain([Group::Tasks, Group::Items])
            .collect()
    }

    fn hints(&self, _: &Shared) -> Vec<KeyHint> {
        if self.store.domains.is_empty() {
            return vec![
                Command::New.hint_as("new task"),
                Command::Demo.hint(),
                Command::Quit.hint(),
            ];
        }
        match self.panes.focus {
            Pane::Domains => vec![
                Command::Open.hint(),
                Command::New.hint_as("new domain"),
                Command::CloneDomain.hint(),
                Command::Drop.hint(),
                Command::Delete.hint(),
                Command::Jump.hint(),
                Command::Quit.hint(),
            ],
            Pane::Tasks => vec![
                Command::Open.hint(),
                Command::Activate.hint(),
                Command::New.hint_as("new task"),
                Command::Import.hint(),
                Command::Drop.hint(),
                Command::Delete.hint(),
                Command::Describe.hint(),
                Command::Jump.hint(),
            ],
            Pane::Table => {
                let mut hints = self.browser.table_hints();
                if self.task() != self.store.active {
                    hints.insert(0, Command::Activate.hint());
                }
                hints
            }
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
        self.panes.focus = match self.panes.focus {
            Pane::Domains => Pane::Tasks,
            Pane::Tasks if self.task().is_none() => Pane::Tasks,
            Pane::Tasks => Pane::Table,
            Pane::Table if self.browser.enter() => Pane::Table,
            Pane::Table | Pane::Preview => Pane::Preview,
        };
    }

    fn back(&mut self) {
        self.panes.focus = match self.panes.focus {
            Pane::Preview if self.browser.preview.dismiss() => Pane::Preview,
            Pane::Preview => Pane::Table,
            Pane::Table if self.browser.leave() => Pane::Table,
            Pane::Table => Pane::Tasks,
            Pane::Tasks | Pane::Domains => Pane::Domains,
        };
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        let (had_focus, before) = (
            std::mem::replace(&mut self.panes.focus, pane) == pane,
            self.domains.selected,
        );
        let again = match pane {
            Pane::Domains => self.domains.click(at, self.store.domains.len()),
            Pane::Tasks => self.tasks.click(at, self.store.tasks(before).len()),
            Pane::Table => self.browser.click(at),
            Pane::Preview => return self.browser.preview.click(at),
        };
        self.after_leaving(before);
        again && had_focus
    }

    fn wheel(&mut self, at: Position, command: Command, rows: usize, _: &Shared) {
        for pane in self.panes.wheel_steps(at, Pane::Preview, rows) {
            self.move_in(pane, command);
        }
    }

    fn selection(&self, _: &Shared) -> Selection {
        let level = match self.panes.focus {
            Pane::Domains if self.domain().is_some() => Level::Domain,
            Pane::Domains | Pane::Tasks => Level::Root,
            Pane::Table | Pane::Preview => Level::Item,
        };
        Selection {
            level,
            domain: self.domain().cloned(),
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
