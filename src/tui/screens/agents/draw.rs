//! Drawing the Agents screen.

use std::path::Path;

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{AgentsScreen, Pane, TaskSize, folder_label};
use crate::agents::{Agent, Entry, Limit, Load, Outcome, Size};
use crate::base::paths;
use crate::base::text::{pad, size, thousands, truncate_start};
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{BORDER_ROWS, Canvas, Focus, Pane as Frame, span};

/// The height of the Agents pane: a row for each agent, one for the active task, and the border.
const AGENT_ROWS: u16 = Agent::ALL.len() as u16 + 1 + BORDER_ROWS;
const MAX_FILE_ROWS: usize = 100;
const MIN_FOLDER_COLUMNS: u16 = 19;
const MAX_FOLDER_COLUMNS: u16 = 40;
/// The "✗" of a folder that is over budget, and the space before it.
const MARK_COLUMNS: usize = 2;
const NAME_COLUMNS: usize = 11;
const MAX_BAR_COLUMNS: usize = 40;
/// The width of the label after a limit's bar, including the space before it.
const LIMIT_COLUMNS: usize = 24;
/// From this width on, a pane shows bytes as well as tokens.
const WIDE_FROM_COLUMNS: u16 = 80;

impl AgentsScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let full_layout = self.layout(area);
        for Placed { pane, area } in self.panes.arrange(area, shared, &full_layout) {
            let focus = Focus::when(pane == self.panes.focus);
            match pane {
                Pane::Folders => self.draw_folders(canvas, area, focus),
                Pane::Agents => self.draw_agents(canvas, area, focus),
                Pane::Files => self.draw_files(canvas, area, focus),
                Pane::Text => {
                    let title = self
                        .entry()
                        .map_or("Preview".into(), |entry| entry.name(&self.root));
                    self.preview.draw(canvas, area, &title, focus);
                }
            }
        }
    }

    fn layout(&self, area: Rect) -> [(Pane, Rect); 4] {
        let folder_columns = (area.width / 5).clamp(MIN_FOLDER_COLUMNS, MAX_FOLDER_COLUMNS);
        let [folders, main] =
            Layout::horizontal([Constraint::Length(folder_columns), Constraint::Fill(1)])
                .areas(area);

        let listed = self
            .load()
            .map_or(0, |load| load.entries.len() + load.notes.len());
        let needed = listed.clamp(1, MAX_FILE_ROWS) as u16 + BORDER_ROWS;
        let free = main.height.saturating_sub(AGENT_ROWS);
        let share = if self.panes.focus == Pane::Text {
            free / 3
        } else {
            free / 2
        };
        let file_rows = needed.min(share.max(BORDER_ROWS + 1));
        let [agents, files, text] = Layout::vertical([
            Constraint::Length(AGENT_ROWS),
            Constraint::Length(file_rows),
            Constraint::Fill(1),
        ])
        .areas(main);
        [
            (Pane::Folders, folders),
            (Pane::Agents, agents),
            (Pane::Files, files),
            (Pane::Text, text),
        ]
    }

    fn draw_folders(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let frame = Frame {
            title: "Start in",
            focus,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);
        let view = &self.view;
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            draw_folder(
                canvas,
                inside,
                row,
                &view.folders[position],
                &view.over_budget,
            );
        };
        self.folders
            .draw(canvas, inside, view.folders.len(), focus, draw_row);
    }

    fn draw_agents(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let theme = canvas.theme;
        let note = span("tokens: o200k, an estimate for other models", theme.dim).into();
        let inside = canvas.pane(
            area,
            Frame {
                title: "Agents",
                note,
                focus,
            },
        );
        let loads = &self.view.loads;
        if loads.is_empty() {
            let why = self.view.problem.as_deref().unwrap_or("Reading…");
            canvas.empty_notice(inside, why, &[]);
            return;
        }

        let sizes = self.sizes.as_ref();
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let total = sizes.map(|sizes| sizes.files[position].iter().copied().sum());
            let line = agent_line(&loads[position], total, inside.width, theme);
            canvas.line(inside, row, &line);
        };
        self.agents
            .draw(canvas, inside, loads.len(), focus, draw_row);

        let task = span(self.task_summary(inside.width), theme.dim);
        canvas.left_and_right(inside, loads.len(), vec![task], vec![]);
    }

    fn task_summary(&self, columns: u16) -> String {
        let Some(sizes) = &self.sizes else {
            return self.sizes_problem.clone().unwrap_or_default();
        };
        let Some(TaskSize { id, size }) = &sizes.task else {
            return "No task is active.".into();
        };
        let label = pad("Active task", NAME_COLUMNS);
        let figures = figures(size.bytes, Some(*size), columns);
        format!("{label}{figures}{}, read on request", id.task)
    }

    fn draw_files(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let agent = self.agents.selected;
        let load = self.view.loads.get(agent);
        let title = load
            .map(|load| format!("{} loads, in order", load.agent.name()))
            .unwrap_or_default();
        let frame = Frame {
            title: &title,
            focus,
            ..Frame::default()
        };
        let inside = canvas.pane(area, frame);
        let Some(load) = load else { return };
        if load.entries.is_empty() {
            let why = "Nothing: there is no instruction file here.";
            let offers = [(Command::Palette, "then scaffold, to write one")];
            canvas.empty_notice(inside, why, &offers);
            return;
        }

        let sizes = self.sizes.as_ref();
        let draw_row = |canvas: &mut Canvas, row, position: usize| {
            let entry = &load.entries[position];
            let counted = sizes.map(|sizes| sizes.files[agent][position]);
            let left = file_spans(entry, &self.root, inside.width, canvas.theme);
            let right = file_size_spans(entry, counted, inside.width, canvas.theme);
            canvas.left_and_right(inside, row, left, right);
        };
        self.files
            .draw(canvas, inside, load.entries.len(), focus, draw_row);
        for (row, note) in (load.entries.len()..).zip(&load.notes) {
            canvas.left_and_right(inside, row, vec![span(note, canvas.theme.dim)], vec![]);
        }
    }
}

fn draw_folder(canvas: &mut Canvas, area: Rect, row: usize, folder: &str, over_budget: &[String]) {
    let is_over_budget = over_budget
        .iter()
        .any(|over| paths::within(folder, over).is_some());
    let mut room = usize::from(area.width);
    let mut right = vec![];
    if is_over_budget {
        right.push(span("✗", canvas.theme.error));
        room = room.saturating_sub(MARK_COLUMNS);
    }
    let name = span(truncate_start(&folder_label(folder), room), Style::new());
    canvas.left_and_right(area, row, vec![name], right);
}

fn agent_line(load: &Load, total: Option<Size>, columns: u16, theme: &Theme) -> Line<'static> {
    let bytes = load.entries.iter().map(|entry| entry.text.len()).sum();
    let mut spans = vec![
        span(pad(load.agent.name(), NAME_COLUMNS), Style::new()),
        span(figures(bytes, total, columns), Style::new()),
    ];
    match &load.limit {
        Some(limit) => spans.extend(limit_spans(limit, columns, theme)),
        None => spans.push(span("no limit", theme.dim)),
    }
    Line::from(spans)
}

/// A bar that shows how much of the limit is used, followed by a label.
fn limit_spans(limit: &Limit, columns: u16, theme: &Theme) -> [Span<'static>; 2] {
    // The figures are padded to a fixed width, so any values will do to measure them.
    let figures_columns = figures(0, None, columns).chars().count();
    let taken = NAME_COLUMNS + figures_columns + LIMIT_COLUMNS;
    let room = usize::from(columns).saturating_sub(taken);
    let bar = limit.bar(room.min(MAX_BAR_COLUMNS));
    let words = format!(" {}", limit.words());
    if !limit.is_exceeded() {
        return [span(bar, theme.good), span(words, theme.dim)];
    }
    let style = if limit.is_enforced() {
        theme.error
    } else {
        theme.warning
    };
    [span(bar, style), span(words, style)]
}

/// A file's sign and name, and why it is loaded or not.
fn file_spans(entry: &Entry, root: &Path, columns: u16, theme: &Theme) -> Vec<Span<'static>> {
    let (sign, style) = match entry.outcome {
        Outcome::Loaded => ("●", theme.good),
        Outcome::Cut { .. } | Outcome::Skipped(_) => ("✗", theme.error),
        Outcome::Missed(_) | Outcome::NotImported(_) => ("!", theme.warning),
        Outcome::OnDemand(_) => ("○", theme.dim),
        Outcome::Unread(_) => ("·", theme.dim),
    };
    let import_mark = if entry.depth > 0 { "@" } else { "" };
    let full_name = entry.name(root);
    let name = truncate_start(&full_name, usize::from(columns) / 2);
    let name_style = if entry.is_loaded() {
        Style::new()
    } else {
        theme.dim
    };
    vec![
        span(format!("{sign} {}", "  ".repeat(entry.depth)), style),
        span(format!("{import_mark}{name}"), name_style),
        span(format!("  {}", entry.reason()), style),
    ]
}

fn file_size_spans(
    entry: &Entry,
    counted: Option<Size>,
    columns: u16,
    theme: &Theme,
) -> Vec<Span<'static>> {
    if !entry.costs_tokens() {
        return vec![];
    }
    let has_room = entry.outcome == Outcome::Loaded || columns >= WIDE_FROM_COLUMNS;
    let bytes = if has_room {
        size(entry.bytes)
    } else {
        String::new()
    };
    let figures = format!("{bytes} {:>5} tok", tokens(counted));
    vec![span(figures, theme.dim)]
}

/// Formats the token count. In a wide pane, the size in bytes comes before it.
fn figures(bytes: usize, counted: Option<Size>, columns: u16) -> String {
    let tokens = tokens(counted);
    if columns >= WIDE_FROM_COLUMNS {
        format!("{:>10} {tokens:>6} tokens  ", size(bytes as u64))
    } else {
        format!("{tokens:>6} tok  ")
    }
}

/// Formats a token count, as in "12.3k". It is an ellipsis until the tokens have been counted.
fn tokens(counted: Option<Size>) -> String {
    counted.map_or("…".into(), |size| thousands(size.tokens))
}
