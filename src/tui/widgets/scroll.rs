//! How far a page of text is scrolled.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Canvas;
use super::cursor::moved;
use crate::tui::commands::Command;

#[derive(Default)]
pub struct Scroll {
    pub offset: usize,
    /// Where the page was last drawn.
    pub area: Rect,
    pub length: usize,
    /// The offset at which the user reached the end. While it is unchanged, a page that grows is followed.
    at_end: Option<usize>,
}

impl Scroll {
    fn furthest(&self) -> usize {
        self.length.saturating_sub(self.area.height.into())
    }

    /// Gives whether it was a moving command.
    pub fn go(&mut self, command: Command) -> bool {
        let Some(to) = moved(command, self.offset, self.furthest(), self.area.height) else {
            return false;
        };
        (self.offset, self.at_end) = (to, Some(to).filter(|to| *to > 0 && *to == self.furthest()));
        true
    }

    pub fn visible(&self) -> Range<usize> {
        self.offset..self.length.min(self.offset + usize::from(self.area.height))
    }

    /// Scrolls only if `row` is out of sight, and then puts it a third of the way down.
    pub fn reveal(&mut self, row: usize) {
        if !(self.offset..self.offset + usize::from(self.area.height)).contains(&row) {
            self.offset = row.saturating_sub(usize::from(self.area.height) / 3);
        }
    }

    /// Fits the scroll to a page of `length` rows in `area`, draws its bar, and gives the visible rows.
    pub fn window(&mut self, canvas: &mut Canvas, area: Rect, length: usize) -> Range<usize> {
        (self.area, self.length) = (area, length);
        self.at_end = self
            .at_end
            .filter(|end| *end == self.offset && *end > 0)
            .map(|_| self.furthest());
        self.offset = self.at_end.unwrap_or(self.offset.min(self.furthest()));
        canvas.scrollbar(area, self.offset, length);
        self.visible()
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, lines: &[Line]) {
        let visible = self.window(canvas, area, lines.len());
        canvas.lines(area, &lines[visible]);
    }
}
