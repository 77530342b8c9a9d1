//! Finding words in the preview, and marking them.

use ratatui::layout::Rect;
use regex::Regex;

use super::{Direction, Preview};
use crate::base::text::width;
use crate::tui::widgets::Canvas;

impl Preview {
    /// Marks these words wherever they are on the page, in any letter case. An empty text clears the marks.
    pub fn set_search(&mut self, words: &str) {
        self.match_row = None;
        self.search = if words.is_empty() {
            None
        } else {
            Regex::new(&format!("(?i){}", regex::escape(words))).ok()
        };
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    /// Goes to the next row with a match, or the previous one. Returns whether there is one.
    pub fn next_match(&mut self, direction: Direction) -> bool {
        self.go_to_match(direction);
        self.match_row.is_some()
    }

    /// Scrolls to the next or previous match, wrapping around at the ends of the page.
    pub(super) fn go_to_match(&mut self, direction: Direction) {
        let start = match self.match_row {
            Some(row) if direction == Direction::Forward => row + 1,
            Some(row) => row,
            None => self.scroll.offset,
        };

        // Every row once, from `start` round to the one before it.
        let length = self.page.rows.len();
        let mut rows = (start..start + length).map(|row| row % length);
        self.match_row = match direction {
            Direction::Forward => rows.find(|row| self.has_match(*row)),
            Direction::Backward => rows.rfind(|row| self.has_match(*row)),
        };
        if let Some(row) = self.match_row {
            self.scroll.reveal(row);
        }
    }

    pub(super) fn has_match(&self, row: usize) -> bool {
        let Some(search) = &self.search else {
            return false;
        };
        search.is_match(&self.page.rows[row].text())
    }

    /// Restyles the matches in a row of the page, which is drawn as `text` at `screen_row` of `area`.
    pub(super) fn mark_matches(
        &self,
        canvas: &mut Canvas,
        area: Rect,
        screen_row: usize,
        row: usize,
        text: &str,
    ) {
        let Some(search) = &self.search else {
            return;
        };
        let style = if self.match_row == Some(row) {
            canvas.theme.found.bold().underlined()
        } else {
            canvas.theme.found
        };

        let y = area.y + screen_row as u16;
        for found in search.find_iter(text) {
            let x = area.x + width(&text[..found.start()]) as u16;
            let cells = Rect::new(x, y, width(found.as_str()) as u16, 1);
            canvas.buffer.set_style(cells.intersection(area), style);
        }
    }
}
