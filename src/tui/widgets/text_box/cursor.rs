//! Where the cursor is, and moving it by whole characters as people see them.

use tui_textarea::CursorMove;
use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use super::TextBox;
use crate::edit::typing::Caret;

/// Where the cursor is in the text, counted from 1.
pub struct TextPosition {
    pub line: usize,
    pub column: usize,
}

impl TextBox {
    pub fn position(&self) -> TextPosition {
        let Caret { line, byte } = self.caret();
        TextPosition {
            line: line + 1,
            column: self.content()[line][..byte].graphemes(true).count() + 1,
        }
    }

    pub fn caret(&self) -> Caret {
        self.caret_at(self.editor.cursor())
    }

    /// The start and the end of the selection, unless it is empty.
    pub fn selection(&self) -> Option<(Caret, Caret)> {
        let (from, to) = self
            .editor
            .selection_range()
            .filter(|(from, to)| from != to)?;
        Some((self.caret_at(from), self.caret_at(to)))
    }

    /// The text area counts columns in Unicode's characters.
    fn caret_at(&self, (line, column): (usize, usize)) -> Caret {
        let text = &self.content()[line];
        let found = text.char_indices().nth(column);
        Caret::new(line, found.map_or(text.len(), |(byte, _)| byte))
    }

    /// A place past the end of a line or of the text is taken for that end.
    pub fn move_to(&mut self, caret: Caret) {
        let line = caret.line.min(self.content().len() - 1);
        let text = &self.content()[line];
        let column = text[..text.floor_char_boundary(caret.byte)].chars().count();
        let [near_line, near_column] =
            [line, column].map(|it| u16::try_from(it).unwrap_or(u16::MAX));
        self.editor
            .move_cursor(CursorMove::Jump(near_line, near_column));
        // A jump reaches no further than a `u16` counts.
        if self.editor.cursor() != (line, column) && !self.editor.is_selecting() {
            self.editor
                .set_lines(self.content().to_vec(), (line, column));
        }
    }

    pub fn select(&mut self, anchor: Caret, caret: Caret) {
        self.editor.cancel_selection();
        self.move_to(anchor);
        self.editor.start_selection();
        self.move_to(caret);
    }

    pub(super) fn repeat_move(&mut self, step: CursorMove, times: u16) {
        for _ in 0..times {
            self.step(step);
        }
    }

    /// Never stops inside an accented letter, an emoji or a flag.
    pub(super) fn step(&mut self, step: CursorMove) {
        let from = self.caret();
        let goal_column = self.goal_column.take();
        match step {
            CursorMove::Forward => return self.move_to(self.after(from)),
            CursorMove::Back => return self.move_to(self.before(from)),
            CursorMove::Up | CursorMove::Down => self.step_over_lines(step, goal_column),
            _ => self.editor.move_cursor(step),
        }
        let reached = self.caret();
        let text = &self.content()[reached.line];
        if GraphemeCursor::new(reached.byte, text.len(), true).is_boundary(text, 0) == Ok(false) {
            let is_forward = step == CursorMove::WordForward;
            self.move_to(if is_forward {
                self.after(reached)
            } else {
                self.before(reached)
            });
        }
    }

    /// A short line on the way does not cost the cursor its column.
    fn step_over_lines(&mut self, step: CursorMove, goal_column: Option<usize>) {
        let (old_line, old_column) = self.editor.cursor();
        self.editor.move_cursor(step);
        let (line, column) = self.editor.cursor();
        let text = &self.content()[line];
        let half_a_row = usize::from(self.area.width) / 2;
        // Otherwise the goal might be on another row of a wrapped line.
        let is_on_first_row = |column| column < half_a_row || text.len() < 2 * half_a_row;
        let goal = goal_column.unwrap_or(old_column);
        if line != old_line
            && is_on_first_row(column)
            && is_on_first_row(goal)
            && goal < 2 * half_a_row
        {
            if goal_column.is_some() {
                self.move_to(self.caret_at((line, goal)));
            }
            self.goal_column = Some(goal).filter(|goal| *goal > self.editor.cursor().1);
        }
    }

    fn after(&self, Caret { line, byte }: Caret) -> Caret {
        let text = &self.content()[line];
        match GraphemeCursor::new(byte, text.len(), true).next_boundary(text, 0) {
            Ok(Some(byte)) => Caret::new(line, byte),
            _ if line + 1 < self.content().len() => Caret::new(line + 1, 0),
            _ => Caret::new(line, byte),
        }
    }

    fn before(&self, Caret { line, byte }: Caret) -> Caret {
        let text = &self.content()[line];
        match GraphemeCursor::new(byte, text.len(), true).prev_boundary(text, 0) {
            Ok(Some(byte)) => Caret::new(line, byte),
            _ if line > 0 => Caret::new(line - 1, self.content()[line - 1].len()),
            _ => Caret::new(line, byte),
        }
    }
}
