//! Drawing the Records screen.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Pane, RecordsScreen, Row};
use crate::classify::statuses::{self, Standing};
use crate::snapshot::ListedRecord;
use crate::tui::commands::Command;
use crate::tui::screens::panes::Placed;
use crate::tui::shared::Shared;
use crate::tui::theme::Theme;
use crate::tui::widgets::{BORDER_ROWS, Canvas, Focus, Pane as Frame, span};

const SIDE_BY_SIDE_FROM_COLUMNS: u16 = 120;
const DATES_FROM_COLUMNS: u16 = 70;
/// The length of a date without its time, as in 2024-01-31.
const DATE_BYTES: usize = 10;
/// The most rows that the list takes when it is above the text.
const MAX_LIST_ROWS: usize = 100;
const NO_RECORDS: &str =
    "This project has no records yet: no decisions, learnings, blockers, design docs or specs.";

impl RecordsScreen {
    pub(super) fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, shared: &Shared) {
        if self.rows.is_empty() {
            self.panes.focus = Pane::List;
        }
        let area = canvas.problems(area, &self.problems);
        let [list, text] = self.split(area);
        let full_layout = [(Pane::List, list), (Pane::Text, text)];
        for Placed { pane, area } in self.panes.arrange(area, shared, &full_layout) {
            if pane == Pane::Text
                && let Some(record) = self.record()
            {
                let title = record.file.path.clone();
                let focus = Focus::when(pane == self.panes.focus);
                self.preview.draw(canvas, area, &title, focus);
            } else {
                self.draw_list(canvas, area);
            }
        }
    }

    /// The areas of the list and the text.
    fn split(&self, area: Rect) -> [Rect; 2] {
        if self.rows.is_empty() {
            return [area, Rect::ZERO];
        }
        if area.width >= SIDE_BY_SIDE_FROM_COLUMNS {
            return Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
        }
        let needed = self.rows.len().min(MAX_LIST_ROWS) as u16 + BORDER_ROWS;
        let list_height = Constraint::Length(needed.min(area.height / 2));
        Layout::vertical([list_height, Constraint::Fill(1)]).areas(area)
    }

    fn draw_list(&mut self, canvas: &mut Canvas, area: Rect) {
        let focus = Focus::when(self.panes.focus == Pane::List);
        let filters = self.filters_label();
        let frame = Frame {
            title: "Records",
            note: Line::from(span(&filters, canvas.theme.accent)),
            focus,
        };
        let inside = canvas.pane(area, frame);

        if self.reader.answered().is_none() {
            canvas.empty_notice(inside, "Reading…", &[]);
        } else if self.records.is_empty() && !self.problems.is_empty() {
            canvas.empty_notice(inside, "No record could be read.", &[]);
        } else if self.rows.is_empty() && filters.is_empty() {
            canvas.empty_notice(inside, NO_RECORDS, &[(Command::AddRecord, "add the first")]);
        } else if self.rows.is_empty() {
            canvas.empty_notice(inside, "No record matches.", &[(Command::Back, "show all")]);
        }

        let draw_row = |canvas: &mut Canvas, row, position: usize| match self.rows[position] {
            Row::Title { kind, count } => {
                let title = span(kind.plural(), Style::new().bold());
                let count = span(count.to_string(), canvas.theme.dim);
                canvas.left_and_right(inside, row, vec![title], vec![count]);
            }
            Row::Record(position) => {
                let record = &self.records[position];
                let left = name_spans(record, canvas.theme);
                let right = status_spans(record, inside.width, canvas.theme);
                canvas.left_and_right(inside, row, left, right);
            }
        };
        self.cursor
            .draw(canvas, inside, self.rows.len(), focus, draw_row);
    }

    /// Describes the active filters, as in "accepted /cache".
    fn filters_label(&self) -> String {
        let mut parts = vec![];
        if let Some(status) = &self.status {
            parts.push(status.clone());
        }
        if !self.filter.is_empty() {
            parts.push(format!("/{}", self.filter));
        }
        parts.join(" ")
    }
}

/// A record's ID and title. An ID that is a file name shows only when there is no title.
fn name_spans(record: &ListedRecord, theme: &Theme) -> Vec<Span<'static>> {
    let mut spans = vec![span(" ", Style::new())];
    if !record.id.ends_with(".md") || record.title.is_empty() {
        spans.push(span(format!("{} ", record.id), theme.accent));
    }
    spans.push(span(&record.title, Style::new()));
    spans
}

/// A record's status, and its date if there is room.
fn status_spans(record: &ListedRecord, columns: u16, theme: &Theme) -> Vec<Span<'static>> {
    let status = record.status_word();
    let mut spans = vec![span(&status, status_style(&status, theme))];
    if columns >= DATES_FROM_COLUMNS
        && let Some(date) = record.date.get(..DATE_BYTES)
    {
        spans.push(span(format!("  {date}"), theme.dim));
    }
    spans
}

fn status_style(status: &str, theme: &Theme) -> Style {
    match statuses::standing(status) {
        Standing::Open => theme.error,
        Standing::Tentative => theme.warning,
        Standing::Retired => theme.dim,
        Standing::Settled => theme.good,
    }
}
