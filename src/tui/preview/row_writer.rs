//! Collects a page's rows, putting the margins of the open quotes and list items before each.

use ratatui::style::Style;

use super::row::{Row, Run};

/// The prefix that a quote or a list item puts before each of its rows.
struct Margin {
    /// For its first row only: a bullet or a number.
    marker: Option<Run>,
    /// For its other rows.
    filler: Run,
}

pub struct RowWriter {
    columns: usize,
    rows: Vec<Row>,
    /// The outermost first.
    margins: Vec<Margin>,
    /// Whether a blank row is to come before the next one.
    wants_gap: bool,
}

impl RowWriter {
    pub fn new(columns: usize) -> Self {
        Self {
            columns,
            rows: vec![],
            margins: vec![],
            wants_gap: false,
        }
    }

    pub fn into_rows(self) -> Vec<Row> {
        self.rows
    }

    /// The columns that the margins leave for text.
    pub fn room(&self) -> usize {
        let shown = &self.margins[..self.shown_margins()];
        let used: usize = shown.iter().map(|margin| margin.filler.width()).sum();
        self.columns - used
    }

    pub fn push(&mut self, text: Vec<Run>, source_line: usize) {
        self.push_row(Row::new(text, source_line));
    }

    pub fn push_row(&mut self, mut row: Row) {
        // Broken HTML can put a table's rows after the text that followed them.
        row.source_line = row.source_line.max(self.last_line());
        self.write_gap(row.source_line);
        let shown = self.shown_margins();
        let mut runs = Vec::with_capacity(shown + row.runs.len());
        for margin in &mut self.margins[..shown] {
            let marker = margin.marker.take();
            runs.push(marker.unwrap_or_else(|| margin.filler.clone()));
        }
        runs.extend(row.runs);
        self.rows.push(Row { runs, ..row });
    }

    /// Asks for a blank row. Several requests give one, and the page neither starts nor ends with one.
    pub fn request_gap(&mut self) {
        self.wants_gap = true;
    }

    /// Opens a margin that has `marker` on its first row and is blank below that.
    pub fn open_item(&mut self, marker: Run, source_line: usize) {
        self.write_gap(source_line);
        self.margins.push(Margin {
            filler: Run::blank(marker.width()),
            marker: Some(marker),
        });
    }

    /// Opens a margin that has `bar` on every row.
    pub fn open_bar(&mut self, bar: Run, source_line: usize) {
        self.write_gap(source_line);
        self.margins.push(Margin {
            marker: None,
            filler: bar,
        });
    }

    pub fn restyle_margin(&mut self, style: Style) {
        if let Some(margin) = self.margins.last_mut() {
            margin.filler.look.style = style;
        }
    }

    pub fn close_margin(&mut self) {
        self.margins.pop();
    }

    /// Whether the innermost margin is an item's, and its marker has yet to be written.
    pub fn has_unwritten_marker(&self) -> bool {
        self.margins
            .last()
            .is_some_and(|margin| margin.marker.is_some())
    }

    fn write_gap(&mut self, source_line: usize) {
        if self.wants_gap && !self.rows.is_empty() {
            let shown = &self.margins[..self.shown_margins()];
            let runs = shown.iter().map(|margin| margin.filler.clone()).collect();
            self.rows
                .push(Row::new(runs, source_line.max(self.last_line())));
        }
        self.wants_gap = false;
    }

    fn last_line(&self) -> usize {
        self.rows.last().map_or(1, |row| row.source_line)
    }

    /// How many margins show. However deep the nesting, half of the width is left for text.
    fn shown_margins(&self) -> usize {
        let mut used = 0;
        for (position, margin) in self.margins.iter().enumerate() {
            used += margin.filler.width();
            if used > self.columns / 2 {
                return position;
            }
        }
        self.margins.len()
    }
}
