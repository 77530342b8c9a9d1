//! The Context screen: domains and tasks beside the selected task's index and preview.

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::style::Style;

use super::panes::{Panes, tally_spans};
use super::{Browser, Level, Screen, Selection, Tab, welcome};
use crate::base::text::width;
use crate::store::{TaskId, Workspace};
use crate::tui::Reads;
use crate::tui::commands::{Command, Group};
use crate::tui::shared::{Shared, Standing, StoreView};
use crate::tui::widgets::{Canvas, Cursor, Pane as Frame, span};

#[derive(Clone, Copy, Default, PartialEq)]
enum Pane {
    Domains,
    Tasks,
    #[default]
    Table,
    Preview,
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
    pub fn show(&mut self, id: &TaskId, reading: bool) {
        self.aim(id.domain.clone(), Some(id.task.clone()));
        self.focus(reading);
    }

    pub fn focus(&mut self, reading: bool) {
        self.panes.focus = if reading { Pane::Preview } else { Pane::Table };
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
            .position(|(name, _)| name == domain)
        else {
            return false;
        };
        self.domains.selected = found;
        let found = task.map_or(Some(0), |task| {
            self.store
                .tasks(found)
                .iter()
                .position(|(name, _)| name == task)
        });
        found.map(|found| self.tasks.selected = found).is_some()
    }

    fn domain(&self) -> Option<&String> {
        self.store
            .domains
            .get(self.domains.selected)
            .map(|(name, _)| name)
    }

    fn task(&self) -> Option<TaskId> {
        let (task, _) = self
            .store
            .tasks(self.domains.selected)
            .get(self.tasks.selected)?;
        Some(TaskId::new(self.domain()?, task))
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

    fn draw_domains(&mut self, canvas: &mut Canvas, area: Rect) {
        let (focused, store) = (self.panes.focus == Pane::Domains, &self.store);
        let inside = canvas.pane(
            area,
            Frame {
                title: "Domains",
                focused,
                ..Frame::default()
            },
        );
        self.domains.draw(
            canvas,
            inside,
            store.domains.len(),
            focused,
            |canvas, row, position| {
                let (name, tasks) = &store.domains[position];
                canvas.spread(
                    inside,
                    row,
                    vec![span(name, Style::new())],
                    vec![span(tasks.len().to_string(), canvas.theme.dim)],
                );
            },
        );
    }

    fn draw_tasks(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let (focused, domain) = (
            self.panes.focus == Pane::Tasks,
            self.domain().cloned().unwrap_or_default(),
        );
        let (inside, tasks) = (
            canvas.pane(
                area,
                Frame {
                    title: "Tasks",
                    focused,
                    ..Frame::default()
                },
            ),
            self.store.tasks(self.domains.selected),
        );
        if tasks.is_empty() {
            canvas.empty(inside, "No tasks yet.", &[(Command::New, "new task")]);
        }
        self.tasks.draw(
            canvas,
            inside,
            tasks.len(),
            focused,
            |canvas, row, position| {
                let ((name, standing), theme) = (&tasks[position], canvas.theme);
                let id = TaskId::new(&domain, name);
                let mark = match standing {
                    Standing::Dangling => span("✗ ", theme.error),
                    _ if self.store.active.as_ref() == Some(&id) => span("● ", theme.good),
                    Standing::Linked => span("→ ", theme.accent),
                    Standing::Stored => span("  ", Style::new()),
                };
                let tally = self
                    .workspace
                    .as_ref()
                    .map(|workspace| shared.tally(&workspace.store.task_dir(&id)));
                canvas.spread(
                    inside,
                    row,
                    vec![mark, span(name, Style::new())],
                    tally_spans(tally.unwrap_or_default(), theme),
                );
            },
        );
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
        (in_a_list && matches!(command, Command::Up | Command::Down))
            || Tab::ALL.iter().any(|tab| tab.command() == command)
    }

    fn groups(&self) -> Vec<Group> {
        let reading = (self.panes.focus == Pane::Preview).then_some(Group::Preview);
        reading
            .into_iter()
            .chain([Group::Tasks, Group::Items])
            .collect()
    }

    fn hints(&self, _: &Shared) -> Vec<(Command, &'static str)> {
        use Command::*;
        let inactive = (self.task() != self.store.active).then_some((Activate, ""));
        match self.panes.focus {
            _ if self.store.domains.is_empty() => vec![(New, "new task"), (Demo, ""), (Quit, "")],
            Pane::Domains => vec![
                (Open, ""),
                (New, "new domain"),
                (CloneDomain, ""),
                (Drop, ""),
                (Delete, ""),
                (Jump, ""),
                (Quit, ""),
            ],
            Pane::Tasks => vec![
                (Open, ""),
                (Activate, ""),
                (New, "new task"),
                (Import, ""),
                (Drop, ""),
                (Delete, ""),
                (Describe, ""),
                (Jump, ""),
            ],
            Pane::Table => inactive
                .into_iter()
                .chain(self.browser.table_hints())
                .collect(),
            Pane::Preview => self.browser.preview_hints(),
        }
    }

    fn navigate(&mut self, command: Command, _: &Shared) -> bool {
        self.panes.focus = match (command, self.panes.focus) {
            (Command::Open, Pane::Domains) => Pane::Tasks,
            (Command::Open, Pane::Tasks) if self.task().is_some() => Pane::Table,
            (Command::Open, Pane::Table) if self.browser.enter() => Pane::Table,
            (Command::Open, Pane::Table) => Pane::Preview,
            (Command::Back, Pane::Preview) if self.browser.preview.dismiss() => Pane::Preview,
            (Command::Back, Pane::Preview) => Pane::Table,
            (Command::Back, Pane::Table) if self.browser.leave() => Pane::Table,
            (Command::Back, Pane::Table) => Pane::Tasks,
            (Command::Back, _) => Pane::Domains,
            (_, focus) => {
                return self.move_in(focus, command)
                    || self.panes.go(
                        command,
                        &[Pane::Domains, Pane::Tasks, Pane::Table, Pane::Preview],
                    );
            }
        };
        true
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
        for pane in self.panes.wheeled(at, Pane::Preview, rows) {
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
        if self.store.domains.is_empty() {
            return welcome::draw(canvas, area);
        }
        let names = self
            .store
            .domains
            .iter()
            .flat_map(|(domain, tasks)| tasks.iter().map(|(task, _)| task).chain([domain]));
        let wanted = names
            .take(500)
            .map(|name| width(name))
            .max()
            .unwrap_or_default()
            .min(100) as u16
            + 10;
        let side_width = wanted.max(area.width / 6).max(18).min(area.width / 4 + 1);
        let [side, main] =
            Layout::horizontal([Constraint::Length(side_width), Constraint::Fill(1)]).areas(area);
        let domains_height = (self.store.domains.len().min(100) as u16 + 2)
            .min(side.height / 3)
            .max(3);
        let [domains, tasks] =
            Layout::vertical([Constraint::Length(domains_height), Constraint::Fill(1)]).areas(side);
        let [table, preview] = self.browser.split(main, self.panes.focus == Pane::Preview);
        let roomy = [
            (Pane::Domains, domains),
            (Pane::Tasks, tasks),
            (Pane::Table, table),
            (Pane::Preview, preview),
        ];
        for (pane, area) in self.panes.arrange(area, shared, &roomy) {
            let focused = pane == self.panes.focus;
            match pane {
                Pane::Domains => self.draw_domains(canvas, area),
                Pane::Tasks => self.draw_tasks(canvas, area, shared),
                Pane::Table => self.browser.draw_table(canvas, area, focused, shared),
                Pane::Preview => self.browser.draw_preview(canvas, area, focused),
            }
        }
    }
}
