//! Placing the cursor and selecting with the mouse.

use ratatui::buffer::Buffer;
use ratatui::layout::Position;
use ratatui::widgets::Widget;
use tui_textarea::CursorMove;

use super::TextBox;

impl TextBox {
    pub fn click(&mut self, at: Position) {
        if self.area.contains(at) {
            self.editor.cancel_selection();
            self.move_to_cell(at);
        }
    }

    /// Selects from where the button went down. Past an edge, the text scrolls.
    pub fn drag(&mut self, to: Position) {
        if !self.editor.is_selecting() {
            self.editor.start_selection();
        }
        self.move_to_cell(to);
    }

    /// Moves the cursor by the steps that keys would take.
    fn move_to_cell(&mut self, at: Position) {
        self.apply_colours();
        let mut scratch = Buffer::empty(self.area);
        let Some(from) = self.cursor_on_screen(&mut scratch) else {
            return;
        };
        let step = if at.y > from.y {
            CursorMove::Down
        } else {
            CursorMove::Up
        };
        self.repeat_move(step, from.y.abs_diff(at.y));
        self.move_along_row(at, &mut scratch);
    }

    /// Steps sideways for as long as that brings the cursor nearer to `goal`.
    fn move_along_row(&mut self, goal: Position, scratch: &mut Buffer) {
        let start = self.cursor_on_screen(scratch).unwrap_or(goal);
        let (toward, back) = if goal.x > start.x {
            (CursorMove::Forward, CursorMove::Back)
        } else {
            (CursorMove::Back, CursorMove::Forward)
        };

        let mut distance = start.x.abs_diff(goal.x);
        while distance > 0 {
            let before = self.editor.cursor();
            self.step(toward);
            let reached = self.cursor_on_screen(scratch).unwrap_or(goal);
            let is_nearer = reached.y == start.y && reached.x.abs_diff(goal.x) < distance;
            if !is_nearer {
                if self.editor.cursor() != before {
                    self.step(back);
                }
                return;
            }
            distance = reached.x.abs_diff(goal.x);
        }
    }

    /// The text area knows where its cursor is only once it is drawn, so it is drawn into `scratch`.
    fn cursor_on_screen(&self, scratch: &mut Buffer) -> Option<Position> {
        self.editor.render(self.area, scratch);
        self.editor.rendered_cursor_position()
    }
}
