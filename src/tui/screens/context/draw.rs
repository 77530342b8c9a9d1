//! Drawing the Context screen.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Span;

use super::{ContextScreen, Pane, welcome};
use crate::base::text::{age, unix_seconds, width};
use crate::store::TaskId;
use crate::tui::commands::Command;
use crate::tui::screens::panes::{Placed, tally_spans, unseen_mark};
use crate::tui::shared::{ListedDomain, ListedTask, Shared, StoreView, TaskState};
use crate::tui::theme::Theme;
use crate::tui::widgets::{BORDER_ROWS, Canvas, Focus, Pane as Frame, span};

/// Limits how many names are measured, so that drawing stays fast in a large store.
const MAX_MEASURED_NAMES: usize = 500;
const MAX_NAME_COLUMNS: usize = 100;
/// The borders, a task's marks, its drift and its age.
const COLUMNS_AROUND_NAME: u16 = 16;
const AGE_BESIDE_DRIFT_FROM_COLUMNS: u16 = 23;
const MIN_SIDE_COLUMNS: u16 = 18;
const MAX_DOMAIN_ROWS: usize = 100;

impl ContextScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let area = canvas.problems(area, self.store.domains_problem.as_slice());
        if self.store.domains.is_empty() {
            if self.store.domains_problem.is_none() {
                welcome::draw(canvas, area);
            }
            return;
        }
        let side_width = Constraint::Length(side_width(&self.store, area));
        let [side, main] = Layout::horizontal([side_width, Constraint::Fill(1)]).areas(area);
        let domains_height = Constraint::Length(domains_height(&self.store, side));
        let [domains, tasks] = Layout::vertical([domains_height, Constraint::Fill(1)]).areas(side);
        let [table, preview] =
            self.browser
                .split(main, self.panes.focus.in_browser(), canvas.theme);

        let full_layout = [
            (Pane::Domains, domains),
            (Pane::Tasks, tasks),
            (Pane::Table, table),
            (Pane::Preview, preview),
        ];
        for Placed { pane, area } in self.panes.arrange(area, shared, &full_layout) {
            let focus = Focus::when(pane == self.panes.focus);
            match pane {
                Pane::Domains => self.draw_domains(canvas, area, shared),
                Pane::Tasks => self.draw_tasks(canvas, area, shared),
                Pane::Table => self.browser.draw_table(canvas, area, focus, shared),
                Pane::Preview => self.browser.draw_preview(canvas, area, focus),
            }
        }
    }

    fn draw_domains(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let focus = Focus::when(self.panes.focus == Pane::Domains);
        let frame = Frame {
            title: "Domains",
            focus,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);

        let domains = &self.store.domains;
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let ListedDomain {
                name,
                tasks,
                problem,
            } = &domains[position];
            let count = match problem {
                Some(_) => span("?", canvas.theme.warning),
                None => span(tasks.len().to_string(), canvas.theme.dim),
            };
            let folder = self.workspace.as_ref().map(|it| it.store.root.join(name));
            let mut right = vec![count];
            if folder.is_some_and(|folder| shared.changes.has_unseen(&folder)) {
                right.insert(0, unseen_mark(true, canvas.theme));
            }
            canvas.left_and_right(inside, row, vec![span(name, Style::new())], right);
        };
        self.domains
            .draw(canvas, inside, domains.len(), focus, draw_row);
    }

    fn draw_tasks(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let focus = Focus::when(self.panes.focus == Pane::Tasks);
        let frame = Frame {
            title: "Tasks",
            focus,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);

        let tasks = self.store.tasks(self.domains.selected);
        let listed = self.store.domains.get(self.domains.selected);
        let problem = listed.and_then(|domain| domain.problem.as_ref());
        if let Some(problem) = problem
            && tasks.is_empty()
        {
            canvas.empty_notice(inside, problem, &[]);
        } else if tasks.is_empty() {
            canvas.empty_notice(inside, "No tasks yet.", &[(Command::New, "new task")]);
        }
        // The cursor is taken out while it draws, because the rows borrow the whole screen.
        let mut cursor = std::mem::take(&mut self.tasks);
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            if let Some(task) = self.task_at(position) {
                return self.draw_task(canvas, inside, row, task, shared);
            }
            let arrow = if self.shows_finished { "▾" } else { "▸" };
            let words = format!("{arrow} {} finished", tasks.len() - self.open_count());
            canvas.line(inside, row, &span(words, canvas.theme.dim).into());
        };
        cursor.draw(canvas, inside, self.task_rows(), focus, draw_row);
        self.tasks = cursor;
    }

    fn draw_task(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        row: usize,
        task: &ListedTask,
        shared: &Shared,
    ) {
        let theme = canvas.theme;
        let Some((workspace, domain)) = self.workspace.as_ref().zip(self.domain()) else {
            return;
        };
        let id = TaskId::new(domain, &task.name);
        let folder = workspace.store.task_dir(&id);
        let style = if task.is_finished {
            theme.dim
        } else {
            Style::new()
        };
        let left = vec![
            task_mark(&self.store, &id, &task.state, theme),
            span(&task.name, style),
        ];

        let mut right = tally_spans(shared.tally(&folder), theme);
        let is_roomy = area.width >= AGE_BESIDE_DRIFT_FROM_COLUMNS;
        if let Some(changed) = task.changed.filter(|_| is_roomy || right.is_empty()) {
            right.push(span(format!(" {}", age(unix_seconds(changed))), theme.dim));
        }
        if shared.changes.has_unseen(&folder) {
            right.insert(0, span(" •", theme.accent.bold()));
        }
        // A gap is left before the right side anyway.
        if let Some(first) = right.first_mut() {
            first.content = first.content.trim_start().to_owned().into();
        }
        canvas.left_and_right(area, row, left, right);
    }
}

/// Returns the width of the Domains and Tasks panes: enough for the longest name, but between a
/// sixth and a quarter of the screen.
fn side_width(store: &StoreView, area: Rect) -> u16 {
    let names = store.domains.iter().flat_map(names_in);
    let longest = names.take(MAX_MEASURED_NAMES).map(width).max();
    let needed = longest.unwrap_or_default().min(MAX_NAME_COLUMNS) as u16 + COLUMNS_AROUND_NAME;

    let least = MIN_SIDE_COLUMNS.max(area.width / 6);
    let most = area.width / 4 + 2;
    needed.max(least).min(most)
}

/// The names of a domain's tasks, and then its own.
fn names_in(domain: &ListedDomain) -> impl Iterator<Item = &str> {
    let tasks = domain.tasks.iter().map(|task| task.name.as_str());
    tasks.chain([domain.name.as_str()])
}

/// Returns the height of the Domains pane: enough for every domain, but at most a third of `side`.
/// At least one domain always fits.
fn domains_height(store: &StoreView, side: Rect) -> u16 {
    let needed = store.domains.len().min(MAX_DOMAIN_ROWS) as u16 + BORDER_ROWS;
    needed.min(side.height / 3).max(BORDER_ROWS + 1)
}

fn task_mark(store: &StoreView, id: &TaskId, state: &TaskState, theme: &Theme) -> Span<'static> {
    match state {
        TaskState::Dangling => span("✗ ", theme.error),
        _ if store.active.as_ref() == Some(id) => span("● ", theme.good),
        TaskState::Linked => span("→ ", theme.accent),
        TaskState::Stored => span("  ", Style::new()),
    }
}
