//! The Context screen: domains and tasks beside the selected task's index and preview.

pub mod actions;
mod draw;
mod welcome;

use std::cmp::Ordering;
use std::sync::Arc;

use ratatui::layout::{Position, Rect};

use super::panes::Panes;
use super::{Browser, BrowserPane, KeyHint, Level, PaneStep, Screen, Selection, Tab};
use crate::store::{TaskId, Workspace};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::{ListedTask, Shared, StoreView, TaskState};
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

    /// Which of the browser's panes this is, if it is one.
    fn in_browser(self) -> Option<BrowserPane> {
        match self {
            Self::Domains | Self::Tasks => None,
            Self::Table => Some(BrowserPane::Table),
            Self::Preview => Some(BrowserPane::Preview),
        }
    }
}

/// A domain, or one task in it.
#[derive(Clone, PartialEq)]
struct DomainOrTask {
    domain: String,
    task: Option<String>,
}

impl DomainOrTask {
    fn domain(domain: String) -> Self {
        Self { domain, task: None }
    }

    fn task(id: TaskId) -> Self {
        Self {
            domain: id.domain,
            task: Some(id.task),
        }
    }
}

#[derive(Default)]
pub struct ContextScreen {
    pub browser: Browser,
    panes: Panes<Pane>,
    domains: Cursor,
    /// The rows are the open tasks, a row that folds the finished ones, and then those.
    tasks: Cursor,
    shows_finished: bool,
    /// The view of the store that the cursors point into.
    store: Arc<StoreView>,
    workspace: Option<Arc<Workspace>>,
    /// The domain and task to select, kept until the store is read afresh.
    pending_selection: Option<DomainOrTask>,
    /// Whether the tasks have their order, which their dates give.
    has_order: bool,
}

impl ContextScreen {
    pub fn show_task(&mut self, id: &TaskId) {
        self.select_when_listed(DomainOrTask::task(id.clone()));
    }

    pub fn focus(&mut self, pane: BrowserPane) {
        self.panes.focus = match pane {
            BrowserPane::Table => Pane::Table,
            BrowserPane::Preview => Pane::Preview,
        };
    }

    pub fn show_domain(&mut self, domain: String) {
        self.select_when_listed(DomainOrTask::domain(domain));
        self.panes.focus = Pane::Tasks;
    }

    /// Selects `wanted` now if it is listed, and otherwise after the store is next read.
    fn select_when_listed(&mut self, wanted: DomainOrTask) {
        self.pending_selection = None;
        if !self.select(&wanted) {
            self.pending_selection = Some(wanted);
        }
    }

    /// Selects `wanted`, and returns whether it was found. If only the task is missing, its domain
    /// is still selected.
    fn select(&mut self, wanted: &DomainOrTask) -> bool {
        let domains = &self.store.domains;
        let Some(domain) = domains
            .iter()
            .position(|listed| listed.name == wanted.domain)
        else {
            return false;
        };
        self.domains.selected = domain;

        let Some(name) = &wanted.task else {
            self.tasks.selected = 0;
            return true;
        };
        let tasks = self.store.tasks(domain);
        let Some(task) = tasks.iter().position(|listed| listed.name == *name) else {
            return false;
        };
        let is_finished = tasks[task].is_finished;
        self.shows_finished |= is_finished;
        self.tasks.selected = task + usize::from(is_finished);
        true
    }

    fn selected(&self) -> Option<DomainOrTask> {
        Some(DomainOrTask {
            domain: self.domain()?.clone(),
            task: self.task().map(|id| id.task),
        })
    }

    fn listed_tasks(&self) -> &[ListedTask] {
        self.store.tasks(self.domains.selected)
    }

    fn open_count(&self) -> usize {
        self.listed_tasks()
            .partition_point(|task| !task.is_finished)
    }

    /// How many rows the Tasks pane has.
    fn task_rows(&self) -> usize {
        match self.listed_tasks().len() {
            all if all == self.open_count() => all,
            all if self.shows_finished => all + 1,
            _ => self.open_count() + 1,
        }
    }

    /// `None` for the row that folds the finished tasks.
    fn task_at(&self, row: usize) -> Option<&ListedTask> {
        match row.cmp(&self.open_count()) {
            Ordering::Less => self.listed_tasks().get(row),
            Ordering::Equal => None,
            Ordering::Greater => self.listed_tasks().get(row - 1),
        }
    }

    pub fn listed_task(&self) -> Option<&ListedTask> {
        self.task_at(self.tasks.selected)
    }

    fn domain(&self) -> Option<&String> {
        self.store
            .domains
            .get(self.domains.selected)
            .map(|domain| &domain.name)
    }

    fn task(&self) -> Option<TaskId> {
        let task = self.listed_task()?;
        Some(TaskId::new(self.domain()?, &task.name))
    }

    /// Switches to a new view of the store, keeping the same domain and task selected if they exist.
    fn set_store(&mut self, store: &Arc<StoreView>) {
        let active = store.active.clone().map(DomainOrTask::task);
        let selected = self.selected();
        let row = self.tasks.selected;
        let was_folded = !self.shows_finished;
        let keeps_selection = self.pending_selection.is_none() && selected.is_some();
        let is_on_fold = keeps_selection && row > 0 && self.task().is_none();
        let wanted = self.pending_selection.clone().or(selected).or(active);
        self.store = store.clone();
        if let Some(wanted) = wanted
            && self.select(&wanted)
        {
            // A task that has just been finished leaves the list, unless it is the active one.
            let is_active = self.task() == store.active;
            if keeps_selection && was_folded && self.shows_finished && !is_active {
                self.shows_finished = false;
                self.tasks.selected = row.min(self.open_count());
            } else if is_on_fold {
                self.tasks.selected = self.open_count().min(self.task_rows().saturating_sub(1));
            }
            return;
        }

        let last_domain = store.domains.len().saturating_sub(1);
        self.domains.selected = self.domains.selected.min(last_domain);
        let last_task = self.task_rows().saturating_sub(1);
        self.tasks.selected = self.tasks.selected.min(last_task);
        if self.panes.focus != Pane::Domains {
            self.panes.focus = Pane::Tasks;
        }
    }

    fn task_hints(&self) -> Vec<KeyHint> {
        let task = self.listed_task();
        if task.is_some_and(|task| task.state == TaskState::Dangling) {
            return vec![
                Command::Fix.hint_as("follow a rename"),
                Command::Drop.hint(),
            ];
        }
        let is_finished = task.is_some_and(|task| task.is_finished);
        vec![
            Command::Open.hint(),
            Command::Activate.hint(),
            Command::New.hint_as("new task"),
            Command::Finish.hint_as(if is_finished { "reopen" } else { "finish" }),
            Command::Rename.hint(),
            Command::Import.hint(),
            Command::Drop.hint(),
            Command::Delete.hint(),
            Command::Describe.hint(),
            Command::Jump.hint(),
        ]
    }

    fn move_in(&mut self, pane: Pane, command: Command) {
        match pane {
            Pane::Domains => {
                let before = self.domains.selected;
                self.domains.go(command, self.store.domains.len());
                self.reset_task_if_domain_changed(before);
            }
            Pane::Tasks => {
                self.tasks.go(command, self.task_rows());
            }
            Pane::Table => self.browser.move_cursor(command),
            Pane::Preview => {
                self.browser.preview.handle(command);
            }
        }
    }

    /// After a move to another domain, selects the active task if it is there, or else the first task.
    fn reset_task_if_domain_changed(&mut self, domain_before: usize) {
        if self.domains.selected == domain_before {
            return;
        }
        self.tasks.selected = 0;
        if let Some(active) = self.store.active.clone()
            && self.domain() == Some(&active.domain)
        {
            self.select(&DomainOrTask::task(active));
        }
    }
}

impl Screen for ContextScreen {
    fn sync(&mut self, reads: &Reads, shared: &Shared) {
        if let Some(store) = &shared.store
            && !Arc::ptr_eq(store, &self.store)
        {
            self.set_store(store);
        }
        self.has_order = shared.changes.store.is_some();
        let is_store_fresh = self.store.epoch == reads.epoch;
        if is_store_fresh || self.pending_selection == self.selected() {
            self.pending_selection = None;
        }
        self.workspace
            .get_or_insert_with(|| reads.workspace.clone());

        if self.pending_selection.is_none() {
            let place = self.task().map(|id| reads.workspace.task(&id));
            self.browser.set_place(place);
        }
        self.browser.sync(reads);
    }

    fn is_fresh(&self, epoch: u64, shared: &Shared) -> bool {
        let focus = self.panes.focus.in_browser();
        self.browser.is_fresh(epoch, focus) && (focus.is_some() || shared.changes.is_fresh(epoch))
    }

    fn is_loading(&self) -> bool {
        self.browser.preview.is_loading()
    }

    fn can_run_early(&self, command: Command) -> bool {
        let in_a_list = matches!(self.panes.focus, Pane::Domains | Pane::Tasks)
            && self.has_order
            && self.pending_selection.is_none();
        (in_a_list && matches!(command, Command::Up | Command::Down))
            || Tab::is_switch_command(command)
    }

    fn groups(&self) -> Vec<Group> {
        if self.panes.focus == Pane::Preview {
            return vec![Group::Preview, Group::Tasks, Group::Items];
        }
        vec![Group::Tasks, Group::Items]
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
                Command::Rename.hint(),
                Command::Drop.hint(),
                Command::Delete.hint(),
                Command::Jump.hint(),
                Command::Quit.hint(),
            ],
            Pane::Tasks => self.task_hints(),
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

    fn step(&mut self, step: PaneStep) {
        if self.panes.focus != Pane::Table || !self.browser.step(step) {
            self.switch_pane(step);
        }
    }

    fn open(&mut self) {
        match self.panes.focus {
            Pane::Domains => self.panes.focus = Pane::Tasks,
            Pane::Tasks if self.task().is_some() => self.panes.focus = Pane::Table,
            Pane::Table => {
                let pane = self.browser.open();
                self.focus(pane);
            }
            Pane::Tasks => self.shows_finished ^= true,
            Pane::Preview => {}
        }
    }

    fn back(&mut self) {
        let Some(focus) = self.panes.focus.in_browser() else {
            self.panes.focus = Pane::Domains;
            return;
        };
        match self.browser.back(focus) {
            Some(pane) => self.focus(pane),
            None => self.panes.focus = Pane::Tasks,
        }
    }

    fn click(&mut self, at: Position, _: &Shared) -> bool {
        let Some(pane) = self.panes.at(at) else {
            return false;
        };
        let had_focus = self.panes.focus == pane;
        self.panes.focus = pane;

        let domain_before = self.domains.selected;
        let was_selected = match pane {
            Pane::Domains => self.domains.click(at, self.store.domains.len()),
            Pane::Tasks => self.tasks.click(at, self.task_rows()),
            Pane::Table => self.browser.click(at),
            Pane::Preview => return self.browser.preview.click(at),
        };
        self.reset_task_if_domain_changed(domain_before);
        was_selected && had_focus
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
        let mut selection = self.browser.selection();
        if level != Level::Item {
            selection.folder.clear();
        }
        Selection {
            level,
            domain: self.domain().cloned(),
            ..selection
        }
    }

    fn branch(&self) -> Option<String> {
        self.browser.branch()
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        self.draw_panes(canvas, area, shared);
    }
}
