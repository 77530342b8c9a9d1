//! The selected row of a list, and how far the list is scrolled.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::{Canvas, Focus, movement};
use crate::tui::commands::Command;

/// A list with at least this many rows on screen keeps a row in sight on each side of the selected one.
const MIN_HEIGHT_FOR_MARGIN: usize = 5;

/// A position in a list. The cursor does not hold the list, so its methods take the `length`.
#[derive(Default)]
pub struct Cursor {
    pub selected: usize,
    /// The first row in sight.
    offset: usize,
    /// Where the list was last drawn.
    area: Rect,
}

impl Cursor {
    /// Moves the selection. Returns `false` if `command` is not a movement.
    pub fn go(&mut self, command: Command, length: usize) -> bool {
        let last = length.saturating_sub(1);
        let Some(to) = movement::destination(command, self.selected, last, self.area.height) else {
            return false;
        };
        self.selected = to;
        true
    }

    /// Moves off a group's title, which cannot be selected. Assumes that no two titles are adjacent.
    pub fn skip_titles(
        &mut self,
        length: usize,
        movement: Command,
        is_title: impl Fn(usize) -> bool,
    ) {
        self.keep_within(length);
        if length == 0 || !is_title(self.selected) {
            return;
        }
        if movement != Command::Up || self.selected == 0 {
            self.selected += 1;
        } else {
            self.selected -= 1;
        }
    }

    fn keep_within(&mut self, length: usize) {
        self.selected = self.selected.min(length.saturating_sub(1));
    }

    /// The rows that fit in `area`, scrolled so that the selected one and its neighbours show.
    pub fn window(&mut self, area: Rect, length: usize) -> Range<usize> {
        self.area = area;
        self.keep_within(length);

        let height = usize::from(area.height);
        let margin = if height >= MIN_HEIGHT_FOR_MARGIN {
            1
        } else {
            0
        };
        let offset_for_row_below = (self.selected + margin + 1).saturating_sub(height);
        let offset_for_row_above = self.selected.saturating_sub(margin);
        let max_offset = length.saturating_sub(height);
        self.offset = self
            .offset
            .max(offset_for_row_below)
            .min(offset_for_row_above)
            .min(max_offset);
        self.offset..length.min(self.offset + height)
    }

    /// Draws a list: `draw_row` gets each visible row's place on screen and its position in the list.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        length: usize,
        focus: Focus,
        mut draw_row: impl FnMut(&mut Canvas, usize, usize),
    ) {
        for (row, position) in self.window(area, length).enumerate() {
            draw_row(canvas, row, position);
            if position == self.selected {
                canvas.select(area, row, focus);
            }
        }
        canvas.scrollbar(area, self.offset, length);
    }

    /// Selects the row under the mouse, and returns whether it was selected already.
    pub fn click(&mut self, at: Position, length: usize) -> bool {
        if at.y < self.area.top() || at.y >= self.area.bottom() {
            return false;
        }
        let clicked = self.offset + usize::from(at.y - self.area.y);
        if clicked >= length {
            return false;
        }
        let was_selected = self.selected == clicked;
        self.selected = clicked;
        was_selected
    }
}
