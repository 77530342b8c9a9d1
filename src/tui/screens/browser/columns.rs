//! The columns of the index table: as many as the width has room for.

use ratatui::style::Style;
use ratatui::text::Span;

use super::view::Row;
use crate::base::text::width;
use crate::tui::widgets::{span, wrap};

/// A narrower table leaves out the age.
const AGE_FROM_COLUMNS: usize = 58;
/// A narrower table leaves out the tokens.
const TOKENS_FROM_COLUMNS: usize = 80;
/// A narrower table leaves out when to read each item.
const TRIGGER_FROM_COLUMNS: usize = 105;
const AGE_COLUMNS: usize = 7;
/// The combined width of the token count, the age and the status.
const FIGURES_COLUMNS: usize = 25;
/// Before a name, for its mark or its arrow, and again for each folder above it.
pub const INDENT_COLUMNS: usize = 2;
const ID_GAP: usize = 1;
/// How much of the room the names may take when there are descriptions.
const MAX_NAME_PERCENT: usize = 55;

/// Each column's width with its gap. Zero hides it.
pub struct Columns {
    id: usize,
    name: usize,
    description: usize,
    trigger: usize,
    /// The whole width.
    total: usize,
}

/// What a table's rows ask of its columns. It is measured once, since there may be thousands.
pub struct Needs {
    id: usize,
    name: usize,
    has_descriptions: bool,
    has_triggers: bool,
}

impl Needs {
    pub fn of(rows: &[Row]) -> Self {
        Self {
            id: id_width(rows),
            name: name_width(rows),
            has_descriptions: rows.iter().any(|row| !row.item.description.is_empty()),
            has_triggers: rows.iter().any(|row| !row.item.trigger.is_empty()),
        }
    }
}

impl Columns {
    pub fn fit(needs: &Needs, columns: usize) -> Self {
        let id = needs.id;
        let figures = match columns {
            TOKENS_FROM_COLUMNS.. => FIGURES_COLUMNS,
            AGE_FROM_COLUMNS.. => AGE_COLUMNS,
            _ => 0,
        };
        let room = columns.saturating_sub(id + figures);

        let name = if needs.has_descriptions {
            needs.name.min(room * MAX_NAME_PERCENT / 100)
        } else {
            room
        };

        let has_triggers = columns >= TRIGGER_FROM_COLUMNS && needs.has_triggers;
        let trigger = if has_triggers { (room - name) / 2 } else { 0 };
        Self {
            id,
            name,
            description: room - name - trigger,
            trigger,
            total: columns,
        }
    }

    /// Builds the left part of a row. `cells` are the ID, name, description and trigger ("When to
    /// read"); each is cut or padded to the width of its column.
    pub fn cells(&self, cells: [Vec<Span<'static>>; 4]) -> Vec<Span<'static>> {
        let widths = [self.id, self.name, self.description, self.trigger];
        let mut spans = vec![];
        for (cell, columns) in cells.into_iter().zip(widths) {
            if columns == 0 {
                continue;
            }
            let cell = wrap::cut(cell, columns - 1);
            let used: usize = cell.iter().map(Span::width).sum();
            spans.extend(cell);
            spans.push(Span::raw(" ".repeat(columns.saturating_sub(used))));
        }

        while spans
            .last()
            .is_some_and(|last| last.content.trim().is_empty())
        {
            spans.pop();
        }
        spans
    }

    pub fn figure_titles(&self, style: Style) -> Vec<Span<'static>> {
        let age = if self.total >= TOKENS_FROM_COLUMNS {
            "Changed"
        } else {
            "Age"
        };
        self.figures("Tokens", age, style)
    }

    /// The right end of a row, if there is room for it.
    pub fn figures(&self, tokens: &str, age: &str, style: Style) -> Vec<Span<'static>> {
        match self.total {
            TOKENS_FROM_COLUMNS.. => vec![span(format!("  {tokens:>6}  {age:>7}"), style)],
            AGE_FROM_COLUMNS.. => vec![span(format!(" {age:>5}"), style)],
            _ => vec![],
        }
    }
}

/// Returns the width of the ID column, which is zero when no row has an ID.
fn id_width(rows: &[Row]) -> usize {
    match rows.iter().map(|row| row.id.len()).max() {
        None | Some(0) => 0,
        Some(widest) => widest.max("ID".len()) + ID_GAP,
    }
}

/// Room for the longest name with its indent, a folder's slash and a gap.
fn name_width(rows: &[Row]) -> usize {
    let indented = |row: &Row| (row.depth + 1) * INDENT_COLUMNS + width(&row.item.name) + "/".len();
    let longest = rows.iter().map(indented).max().unwrap_or_default();
    longest.max("  Filename".len()) + 1
}
