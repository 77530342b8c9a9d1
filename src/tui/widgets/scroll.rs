//! How far a page of text is scrolled.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Canvas, movement};
use crate::tui::commands::Command;

#[derive(Default)]
pub struct Scroll {
    /// The first row in sight.
    pub offset: usize,
    /// Where the page was last drawn.
    pub area: Rect,
    /// How many rows the page has.
    pub length: usize,
    /// The offset at which the user scrolled to the end. Until they scroll away, the view stays at
    /// the end even if the page grows.
    end_reached_at: Option<usize>,
}

impl Scroll {
    fn height(&self) -> usize {
        self.area.height.into()
    }

    fn last_offset(&self) -> usize {
        self.length.saturating_sub(self.height())
    }

    /// Scrolls. Returns `false` if `command` is not a movement.
    pub fn go(&mut self, command: Command) -> bool {
        let last = self.last_offset();
        let Some(to) = movement::destination(command, self.offset, last, self.area.height) else {
            return false;
        };
        self.offset = to;
        self.end_reached_at = if to > 0 && to == last { Some(to) } else { None };
        true
    }

    /// The rows in sight.
    pub fn visible(&self) -> Range<usize> {
        self.offset..self.length.min(self.offset + self.height())
    }

    /// Scrolls only if `row` is out of sight, and then puts it a third of the way down.
    pub fn reveal(&mut self, row: usize) {
        if row < self.offset || row >= self.offset + self.height() {
            self.offset = row.saturating_sub(self.height() / 3);
        }
    }

    /// Scrolls as little as shows all of `rows`, or else their start.
    pub fn reveal_all(&mut self, rows: Range<usize>) {
        let for_end = rows.end.saturating_sub(self.height());
        self.offset = self.offset.max(for_end).min(rows.start);
    }

    /// Fits the scroll to a page of `length` rows in `area`, draws its bar, and returns the visible rows.
    pub fn window(&mut self, canvas: &mut Canvas, area: Rect, length: usize) -> Range<usize> {
        self.area = area;
        self.length = length;

        let follows_end = self.offset > 0 && self.end_reached_at == Some(self.offset);
        if follows_end {
            self.offset = self.last_offset();
            self.end_reached_at = Some(self.offset);
        } else {
            self.offset = self.offset.min(self.last_offset());
            self.end_reached_at = None;
        }

        canvas.scrollbar(area, self.offset, length);
        self.visible()
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, lines: &[Line]) {
        let visible = self.window(canvas, area, lines.len());
        canvas.lines(area, &lines[visible]);
    }
}
