//! The columns of the index table: as many as the width has room for.

use ratatui::style::Style;
use ratatui::text::Span;

use super::view::Row;
use crate::base::text::{truncate, width};
use crate::tui::widgets::span;

/// A narrower table leaves out the tokens and the age.
const FIGURES_FROM_COLUMNS: usize = 80;
/// A narrower table leaves out when to read each item.
const TRIGGER_FROM_COLUMNS: usize = 105;
/// The combined width of the token count, the age and the status.
const FIGURES_COLUMNS: usize = 25;
const ID_GAP: usize = 2;
/// How much of the room the names may take when there are descriptions.
const MAX_NAME_PERCENT: usize = 45;

/// Each column's width with its gap. Zero hides it.
pub struct Columns {
    id: usize,
    name: usize,
    description: usize,
    trigger: usize,
    has_figures: bool,
}

impl Columns {
    pub fn fit(rows: &[Row], columns: usize) -> Self {
        let id = id_width(rows);
        let has_figures = columns >= FIGURES_FROM_COLUMNS;
        let figures = if has_figures { FIGURES_COLUMNS } else { 0 };
        let room = columns.saturating_sub(id + figures);

        let has_descriptions = rows.iter().any(|row| !row.item.description.is_empty());
        let name = if has_descriptions {
            name_width(rows).min(room * MAX_NAME_PERCENT / 100)
        } else {
            room
        };

        let has_triggers =
            columns >= TRIGGER_FROM_COLUMNS && rows.iter().any(|row| !row.item.trigger.is_empty());
        let trigger = if has_triggers { (room - name) / 2 } else { 0 };
        Self {
            id,
            name,
            description: room - name - trigger,
            trigger,
            has_figures,
        }
    }

    /// Builds the left part of a row. `texts` are the ID, name, description and trigger ("When to
    /// read"); each is cut or padded to the width of its column.
    pub fn cells(&self, texts: [(&str, Style); 4]) -> Vec<Span<'static>> {
        let widths = [self.id, self.name, self.description, self.trigger];
        let mut spans = vec![];
        for ((text, style), columns) in texts.into_iter().zip(widths) {
            if columns == 0 {
                continue;
            }
            let text = span(truncate(text, columns - 1), style);
            let gap = Span::raw(" ".repeat(columns.saturating_sub(text.width())));
            spans.extend([text, gap]);
        }

        while spans
            .last()
            .is_some_and(|last| last.content.trim().is_empty())
        {
            spans.pop();
        }
        spans
    }

    /// The right end of a row, if there is room for it.
    pub fn figures(&self, tokens: &str, age: &str, style: Style) -> Vec<Span<'static>> {
        if !self.has_figures {
            return vec![];
        }
        vec![span(format!("  {tokens:>6}  {age:>7}"), style)]
    }
}

/// Returns the width of the ID column, which is zero when no row has an ID.
fn id_width(rows: &[Row]) -> usize {
    let ids = rows.iter().filter_map(|row| row.item.id);
    match ids.map(|id| id.width).max() {
        Some(widest) => widest.max("ID".len()) + ID_GAP,
        None => 0,
    }
}

/// Room for the longest name, a folder's slash and a gap.
fn name_width(rows: &[Row]) -> usize {
    let widths = rows.iter().map(|row| width(&row.item.name) + "/".len());
    let longest = widths.max().unwrap_or_default();
    longest.max("Filename".len()) + 1
}
