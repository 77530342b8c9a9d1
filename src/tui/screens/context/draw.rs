//! Drawing the Context screen.

use super::{ContextScreen, Pane, welcome};
use crate::base::text::width;
use crate::store::TaskId;
use crate::tui::commands::Command;
use crate::tui::screens::panes::{Placed, tally_spans};
use crate::tui::shared::{ListedDomain, ListedTask, Shared, TaskState};
use crate::tui::widgets::{Canvas, Pane as Frame, span};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;

impl ContextScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        if self.store.domains.is_empty() {
            return welcome::draw(canvas, area);
        }
        let names = self.store.domains.iter().flat_map(|domain| {
            domain
                .tasks
                .iter()
                .map(|task| &task.name)
                .chain([&domain.name])
        });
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
        for Placed { pane, area } in self.panes.arrange(area, shared, &roomy) {
            let focused = pane == self.panes.focus;
            match pane {
                Pane::Domains => self.draw_domains(canvas, area),
                Pane::Tasks => self.draw_tasks(canvas, area, shared),
                Pane::Table => self.browser.draw_table(canvas, area, focused, shared),
                Pane::Preview => self.browser.draw_preview(canvas, area, focused),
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
                let ListedDomain { name, tasks } = &store.domains[position];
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
                let ListedTask { name, state } = &tasks[position];
                let theme = canvas.theme;
                let id = TaskId::new(&domain, name);
                let mark = match state {
                    TaskState::Dangling => span("✗ ", theme.error),
                    _ if self.store.active.as_ref() == Some(&id) => span("● ", theme.good),
                    TaskState::Linked => span("→ ", theme.accent),
                    TaskState::Stored => span("  ", Style::new()),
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
