//! Drawing the Records screen.

use super::{Pane, RecordsScreen, Row};
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, Pane as Frame, span};
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 120;
const DATES_FROM_COLUMNS: u16 = 70;

impl RecordsScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        let [list, text] = match area.width {
            _ if self.rows.is_empty() => [area, Rect::ZERO],
            SIDE_BY_SIDE_FROM_COLUMNS.. => Layout::horizontal([Constraint::Fill(1); 2]).areas(area),
            _ => Layout::vertical([
                Constraint::Length((self.rows.len().min(100) as u16 + 2).min(area.height / 2)),
                Constraint::Fill(1),
            ])
            .areas(area),
        };
        self.panes.focus = if self.rows.is_empty() {
            Pane::List
        } else {
            self.panes.focus
        };
        for Placed { pane, area } in
            self.panes
                .arrange(area, shared, &[(Pane::List, list), (Pane::Text, text)])
        {
            match (pane, self.record().map(|record| record.file.path.clone())) {
                (Pane::Text, Some(title)) => {
                    self.preview
                        .draw(canvas, area, &title, pane == self.panes.focus)
                }
                _ => self.draw_list(canvas, area),
            }
        }
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect) {
        let (theme, focused) = (canvas.theme, self.panes.focus == Pane::List);
        let narrowing = self
            .status
            .iter()
            .cloned()
            .chain((!self.filter.is_empty()).then(|| format!("/{}", self.filter)))
            .collect::<Vec<_>>()
            .join(" ");
        let inside = canvas.pane(
            area,
            Frame {
                title: "Records",
                note: Line::from(span(&narrowing, theme.accent)),
                focused,
            },
        );
        match (self.rows.is_empty(), self.reader.answered()) {
            (_, None) => canvas.empty(inside, "Reading…", &[]),
            (true, _) if narrowing.is_empty() => canvas.empty(
                inside,
                "This project has no records yet: no decisions, learnings, blockers, design docs or specs.",
                &[(Command::AddRecord, "add the first")],
            ),
            (true, _) => canvas.empty(inside, "No record matches.", &[(Command::Back, "show all")]),
            _ => {}
        }
        self.cursor.draw(
            canvas,
            inside,
            self.rows.len(),
            focused,
            |canvas, row, position| match self.rows[position] {
                Row::Title(kind, members) => canvas.spread(
                    inside,
                    row,
                    vec![span(kind.plural(), Style::new().bold())],
                    vec![span(members.to_string(), theme.dim)],
                ),
                Row::Record(position) => {
                    let record = &self.records[position];
                    let id = (!record.id.ends_with(".md") || record.title.is_empty())
                        .then(|| span(format!("{} ", record.id), theme.accent));
                    let date = record
                        .date
                        .get(..10)
                        .filter(|_| inside.width >= DATES_FROM_COLUMNS)
                        .map(|date| span(format!("  {date}"), theme.dim));
                    let left = [span(" ", Style::new())]
                        .into_iter()
                        .chain(id)
                        .chain([span(&record.title, Style::new())])
                        .collect();
                    canvas.spread(
                        inside,
                        row,
                        left,
                        [span(
                            record.status_word(),
                            status_style(&record.status_word(), theme),
                        )]
                        .into_iter()
                        .chain(date)
                        .collect(),
                    );
                }
            },
        );
    }
}

fn status_style(status: &str, theme: &Theme) -> Style {
    match status {
        "open" | "ouvert" | "correct" => theme.error,
        "proposed" | "proposé" | "draft" | "upstream" => theme.warning,
        "superseded" | "remplacé" | "deprecated" | "déprécié" | "rejected" => theme.dim,
        _ => theme.good,
    }
}
