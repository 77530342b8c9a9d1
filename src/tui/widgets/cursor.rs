//! The selected row of a list, and how far the list is scrolled.

use std::ops::Range;

use ratatui::layout::{Position, Rect};

use super::Canvas;
use crate::tui::commands::Command;

#[derive(Default)]
pub struct Cursor {
    pub selected: usize,
    offset: usize,
    /// Where the list was last drawn.
    area: Rect,
}

/// Where a moving command leads from `at`, with `last` as the furthest place.
pub(super) fn moved(command: Command, at: usize, last: usize, height: u16) -> Option<usize> {
    let page = usize::from(height).saturating_sub(1).max(1);
    let to = match command {
        Command::Down => at + 1,
        Command::Up => at.saturating_sub(1),
        Command::PageDown => at + page,
        Command::PageUp => at.saturating_sub(page),
        Command::Top => 0,
        Command::Bottom => last,
        _ => return None,
    };
    Some(to.min(last))
}

impl Cursor {
    /// Gives whether it was a moving command.
    pub fn go(&mut self, command: Command, length: usize) -> bool {
        moved(
            command,
            self.selected,
            length.saturating_sub(1),
            self.area.height,
        )
        .map(|to| self.selected = to)
        .is_some()
    }

    /// Moves off a group's title, which cannot be selected. No two titles stand together.
    pub fn skip_titles(&mut self, length: usize, downward: bool, is_title: impl Fn(usize) -> bool) {
        self.selected = self.selected.min(length.saturating_sub(1));
        if length > 0 && is_title(self.selected) {
            self.selected = if downward || self.selected == 0 {
                self.selected + 1
            } else {
                self.selected - 1
            };
        }
    }

    /// The rows that fit in `area`, scrolled so that the selected one and its neighbour show.
    pub fn window(&mut self, area: Rect, length: usize) -> Range<usize> {
        let height = usize::from(area.height);
        let margin = usize::from(height > 4);
        self.area = area;
        self.selected = self.selected.min(length.saturating_sub(1));
        self.offset = self
            .offset
            .max((self.selected + 1 + margin).saturating_sub(height))
            .min(self.selected.saturating_sub(margin));
        self.offset = self.offset.min(length.saturating_sub(height));
        self.offset..length.min(self.offset + height)
    }

    /// Draws a list: `draw_row` gets each visible row's place on screen and its position in the list.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        length: usize,
        focused: bool,
        mut draw_row: impl FnMut(&mut Canvas, usize, usize),
    ) {
        for (row, position) in self.window(area, length).enumerate() {
            draw_row(canvas, row, position);
            if position == self.selected {
                canvas.select(area, row, focused);
            }
        }
        canvas.scrollbar(area, self.offset, length);
    }

    /// Selects the row under the mouse, and gives whether it was selected already.
    pub fn click(&mut self, at: Position, length: usize) -> bool {
        let row =
            at.y.checked_sub(self.area.y)
                .filter(|row| *row < self.area.height)
                .map(|row| self.offset + usize::from(row));
        row.filter(|row| *row < length)
            .is_some_and(|row| std::mem::replace(&mut self.selected, row) == row)
    }
}
