//! Drawing the Agents screen.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::{AgentsScreen, Pane};
use crate::agents::{Agent, Fate, Size};
use crate::base::paths;
use crate::base::text::{pad, size, truncate_start};
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::Shared;
use crate::tui::widgets::{Canvas, Pane as Frame, span};

/// The agents, the task, and the border.
const AGENT_ROWS: u16 = Agent::ALL.len() as u16 + 3;
const LIMIT_COLUMNS: usize = 23;
const WIDE_FROM_COLUMNS: u16 = 80;

/// "12.3k", or nothing while it is being counted.
fn tokens(size: Option<Size>) -> String {
    size.map_or("…".into(), |size| {
        crate::base::text::thousands(size.tokens)
    })
}

impl AgentsScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let [folders, main] = Layout::horizontal([
            Constraint::Length((area.width / 5).clamp(19, 40)),
            Constraint::Fill(1),
        ])
        .areas(area);
        let needed = self.load().map_or(1, |load| {
            (load.entries.len() + load.notes.len()).clamp(1, 100)
        }) as u16
            + 2;
        let most = main.height.saturating_sub(AGENT_ROWS)
            / if self.panes.focus == Pane::Text { 3 } else { 2 };
        let [agents, files, text] = Layout::vertical([
            Constraint::Length(AGENT_ROWS),
            Constraint::Length(needed.min(most.max(3))),
            Constraint::Fill(1),
        ])
        .areas(main);
        let roomy = [
            (Pane::Folders, folders),
            (Pane::Agents, agents),
            (Pane::Files, files),
            (Pane::Text, text),
        ];
        for Placed { pane, area } in self.panes.arrange(area, shared, &roomy) {
            let focused = pane == self.panes.focus;
            match pane {
                Pane::Folders => self.draw_folders(canvas, area, focused),
                Pane::Agents => self.draw_agents(canvas, area, focused),
                Pane::Files => self.draw_files(canvas, area, focused),
                Pane::Text => {
                    let title = self
                        .entry()
                        .map_or("Preview".into(), |entry| entry.name(&self.root));
                    self.preview.draw(canvas, area, &title, focused)
                }
            }
        }
    }

    fn draw_folders(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let inside = canvas.pane(
            area,
            Frame {
                title: "Start in",
                focused,
                ..Frame::default()
            },
        );
        self.folders.draw(
            canvas,
            inside,
            self.view.folders.len(),
            focused,
            |canvas, row, position| {
                let folder = &self.view.folders[position];
                let name = format!("{}/", if folder.is_empty() { "." } else { folder });
                let is_over = self
                    .view
                    .over_budget
                    .iter()
                    .any(|over| paths::within(folder, over).is_some());
                let name = truncate_start(
                    &name,
                    usize::from(inside.width).saturating_sub(2 * usize::from(is_over)),
                );
                canvas.spread(
                    inside,
                    row,
                    vec![span(name, Style::new())],
                    is_over
                        .then(|| span("✗", canvas.theme.error))
                        .into_iter()
                        .collect(),
                );
            },
        );
    }

    fn draw_agents(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let theme = canvas.theme;
        let note = span("tokens: o200k, an estimate for other models", theme.dim).into();
        let inside = canvas.pane(
            area,
            Frame {
                title: "Agents",
                note,
                focused,
            },
        );
        if self.view.loads.is_empty() {
            return canvas.empty(
                inside,
                if self.view.problem.is_empty() {
                    "Reading…"
                } else {
                    &self.view.problem
                },
                &[],
            );
        }
        let is_wide = inside.width >= WIDE_FROM_COLUMNS;
        let figures = |bytes: usize, size: Option<Size>| match is_wide {
            true => format!(
                "{:>10} {:>6} tokens  ",
                crate::base::text::size(bytes as u64),
                tokens(size)
            ),
            false => format!("{:>6} tok  ", tokens(size)),
        };
        let bar_columns = usize::from(inside.width)
            .saturating_sub(12 + figures(0, None).chars().count() + LIMIT_COLUMNS)
            .min(40);
        self.agents.draw(
            canvas,
            inside,
            self.view.loads.len(),
            focused,
            |canvas, row, position| {
                let (load, total) = (
                    &self.view.loads[position],
                    self.sizes
                        .as_ref()
                        .map(|sizes| sizes.files[position].iter().copied().sum()),
                );
                let bytes = load.entries.iter().map(|entry| entry.text.len()).sum();
                let mut spans = vec![
                    span(pad(load.agent.name(), 11), Style::new()),
                    span(figures(bytes, total), Style::new()),
                ];
                spans.extend(match &load.limit {
                    Some(limit) => {
                        let style = if !limit.is_exceeded() {
                            theme.good
                        } else if limit.is_enforced() {
                            theme.error
                        } else {
                            theme.warning
                        };
                        [
                            span(limit.bar(bar_columns), style),
                            span(
                                format!(" {}", limit.words()),
                                if limit.is_exceeded() {
                                    style
                                } else {
                                    theme.dim
                                },
                            ),
                        ]
                    }
                    None => [span("no limit", theme.dim), span("", theme.dim)],
                });
                canvas.line(inside, row, &Line::from(spans));
            },
        );
        let task = match self.sizes.as_ref().map(|sizes| &sizes.task) {
            Some(Some((id, size))) => format!(
                "{}{}{}, read on request",
                pad("Active task", 11),
                figures(size.bytes, Some(*size)),
                id.task
            ),
            Some(None) => "No task is active.".into(),
            None => String::new(),
        };
        canvas.spread(
            inside,
            self.view.loads.len(),
            vec![span(task, theme.dim)],
            vec![],
        );
    }

    fn draw_files(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let (theme, agent) = (canvas.theme, self.agents.selected);
        let load = self.view.loads.get(agent);
        let title = load
            .map(|load| format!("{} loads, in order", load.agent.name()))
            .unwrap_or_default();
        let inside = canvas.pane(
            area,
            Frame {
                title: &title,
                focused,
                ..Frame::default()
            },
        );
        let Some(load) = load else { return };
        if load.entries.is_empty() {
            return canvas.empty(
                inside,
                "Nothing: there is no instruction file here.",
                &[(Command::Palette, "then scaffold, to write one")],
            );
        }
        self.files.draw(
            canvas,
            inside,
            load.entries.len(),
            focused,
            |canvas, row, position| {
                let entry = &load.entries[position];
                let (sign, style) = match entry.fate {
                    Fate::Loaded => ("●", theme.good),
                    Fate::Cut { .. } | Fate::Skipped(_) => ("✗", theme.error),
                    Fate::Missed(_) => ("!", theme.warning),
                    Fate::OnDemand(_) => ("○", theme.dim),
                    Fate::Unread(_) => ("·", theme.dim),
                };
                let name = format!(
                    "{}{}",
                    if entry.depth > 0 { "@" } else { "" },
                    truncate_start(&entry.name(&self.root), usize::from(inside.width) / 2)
                );
                let name = span(
                    name,
                    if entry.is_loaded() {
                        Style::new()
                    } else {
                        theme.dim
                    },
                );
                let left = vec![
                    span(format!("{sign} {}", "  ".repeat(entry.depth)), style),
                    name,
                    span(format!("  {}", entry.reason()), style),
                ];
                let counted = self
                    .sizes
                    .as_ref()
                    .map(|sizes| sizes.files[agent][position]);
                let bytes = if entry.fate == Fate::Loaded || inside.width >= WIDE_FROM_COLUMNS {
                    size(entry.bytes)
                } else {
                    String::new()
                };
                let right = entry
                    .is_loaded()
                    .then(|| span(format!("{bytes} {:>5} tok", tokens(counted)), theme.dim));
                canvas.spread(inside, row, left, right.into_iter().collect());
            },
        );
        for (row, note) in (load.entries.len()..).zip(&load.notes) {
            canvas.spread(inside, row, vec![span(note, theme.dim)], vec![]);
        }
    }
}
