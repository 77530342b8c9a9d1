//! A field for typing, with the keys that people know. The only user of tui-textarea.

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use tui_textarea::{CursorMove, CursorRenderMode, TextArea, WrapMode};

use super::Canvas;
use crate::base::text::{Span, one_line, visible, visible_line};

const UNDO_STEPS: usize = 10_000;
/// The whole text is wrapped anew at every key, so a longer one scrolls sideways instead.
const MAX_WRAPPED_BYTES: usize = 256 << 10;

pub struct TextBox {
    area: TextArea<'static>,
    multi_line: bool,
    may_wrap: bool,
    /// Where it was last drawn.
    place: Rect,
    /// Text that was copied and has yet to reach the system clipboard.
    pub copied: Option<String>,
    was_replaced: bool,
    colours: Vec<(usize, Span, Style)>,
}

impl TextBox {
    /// One line, which wraps if it is given the height.
    pub fn line(text: &str) -> Self {
        let mut field = Self::new(vec![visible(text).into_owned()], false);
        field.area.move_cursor(CursorMove::End);
        field
    }

    pub fn lines(lines: Vec<String>) -> Self {
        Self::new(lines, true)
    }

    fn new(lines: Vec<String>, multi_line: bool) -> Self {
        let may_wrap = lines.iter().map(String::len).sum::<usize>() <= MAX_WRAPPED_BYTES;
        let mut area = TextArea::new(lines);
        area.set_cursor_line_style(Style::new());
        area.set_cursor_render_mode(CursorRenderMode::Hidden);
        area.set_selection_style(Style::new().reversed());
        area.set_max_histories(UNDO_STEPS);
        area.set_undo_coalescing(true);
        Self {
            area,
            multi_line,
            may_wrap,
            place: Rect::ZERO,
            copied: None,
            was_replaced: false,
            colours: vec![],
        }
    }

    pub fn with_line_numbers(mut self, style: Style) -> Self {
        self.area.set_line_number_style(style);
        self
    }

    pub fn content(&self) -> &[String] {
        self.area.lines()
    }

    pub fn text(&self) -> String {
        self.area.lines().join("\n")
    }

    /// Line and column, counted from 1.
    pub fn position(&self) -> (usize, usize) {
        let (line, column) = self.area.cursor();
        (line + 1, column + 1)
    }

    pub fn go_to(&mut self, line: usize, column: usize) {
        let from_zero = |number: usize| u16::try_from(number.saturating_sub(1)).unwrap_or(u16::MAX);
        self.area
            .move_cursor(CursorMove::Jump(from_zero(line), from_zero(column)));
    }

    /// Moves the cursor to the character under the mouse, by the steps that keys would take.
    pub fn click(&mut self, at: Position) {
        let Some(from) = self
            .area
            .rendered_cursor_position()
            .filter(|_| self.place.contains(at))
        else {
            return;
        };
        self.area.cancel_selection();
        (0..from.y.abs_diff(at.y)).for_each(|_| {
            self.area.move_cursor(if at.y > from.y {
                CursorMove::Down
            } else {
                CursorMove::Up
            })
        });
        self.apply_colours();
        let mut unseen = Buffer::empty(self.place);
        let mut locate = |area: &TextArea| {
            area.render(self.place, &mut unseen);
            area.rendered_cursor_position().unwrap_or(at)
        };
        let landed = locate(&self.area);
        let (toward, back) = if at.x > landed.x {
            (CursorMove::Forward, CursorMove::Back)
        } else {
            (CursorMove::Back, CursorMove::Forward)
        };
        let mut distance = landed.x.abs_diff(at.x);
        while distance > 0 {
            let before = self.area.cursor();
            self.area.move_cursor(toward);
            let now = locate(&self.area);
            if now.y != landed.y || now.x.abs_diff(at.x) >= distance {
                return if self.area.cursor() != before {
                    self.area.move_cursor(back)
                };
            }
            distance = now.x.abs_diff(at.x);
        }
    }

    /// Replaces everything, as a step that can be undone.
    pub fn replace(&mut self, lines: &[String]) {
        let (line, column) = self.position();
        self.area.select_all();
        self.area.insert_str(lines.join("\n"));
        self.area.cancel_selection();
        self.go_to(line, column);
        self.was_replaced = true;
    }

    /// Undoes or redoes. A replacement is two steps in the history, with nothing at all between them.
    fn travel(&mut self, step: fn(&mut TextArea<'static>) -> bool) -> bool {
        let moved = step(&mut self.area);
        if self.was_replaced && self.area.is_empty() {
            step(&mut self.area);
        }
        moved
    }

    pub fn select_all(&mut self) {
        self.area.select_all();
    }

    /// Gives whether there was a selection to end.
    pub fn deselect(&mut self) -> bool {
        let selecting = self
            .area
            .selection_range()
            .is_some_and(|(from, to)| from != to);
        self.area.cancel_selection();
        selecting
    }

    /// Marks every occurrence of `words`, in any letter case.
    pub fn set_search(&mut self, words: &str, style: Style) {
        let _ = self.area.set_search_pattern(if words.is_empty() {
            String::new()
        } else {
            format!("(?i){}", regex::escape(words))
        });
        self.area.set_search_style(style);
    }

    /// Goes to a match. With `stay`, one under the cursor counts.
    pub fn seek(&mut self, forward: bool, stay: bool) -> bool {
        self.area.cancel_selection();
        if forward {
            self.area.search_forward(stay)
        } else {
            self.area.search_back(stay)
        }
    }

    /// Styles byte ranges of lines, counted from 0, in place of any earlier ones.
    pub fn colour(&mut self, ranges: Vec<(usize, Span, Style)>) {
        self.colours = ranges;
    }

    /// The ranges may be of an earlier text, and the text area panics on one that now ends inside a character.
    fn apply_colours(&mut self) {
        self.area.clear_custom_highlight();
        for (line, range, style) in self.colours.iter().cloned() {
            if self
                .area
                .lines()
                .get(line)
                .is_some_and(|text| text.get(range.clone()).is_some())
            {
                self.area
                    .custom_highlight(((line, range.start), (line, range.end)), style, 1);
            }
        }
    }

    /// Gives whether the text changed.
    pub fn input(&mut self, input: &Input) -> bool {
        match input {
            Input::Key(key) => self.key(key),
            Input::Paste(text) if self.multi_line => {
                // Terminals send a pasted line break as a carriage return.
                let lines = text.replace("\r\n", "\n");
                self.area.insert_str(
                    lines
                        .split(['\n', '\r'])
                        .map(visible_line)
                        .collect::<Vec<_>>()
                        .join("\n"),
                )
            }
            Input::Paste(text) => self.area.insert_str(one_line(text)),
            _ => false,
        }
    }

    fn key(&mut self, key: &KeyEvent) -> bool {
        let [control, alt, shift] = [
            KeyModifiers::CONTROL,
            KeyModifiers::ALT,
            KeyModifiers::SHIFT,
        ]
        .map(|held| key.modifiers.contains(held));
        if let Some((movement, times)) = self.movement(key.code, control || alt) {
            match (shift, self.area.is_selecting()) {
                (true, false) => self.area.start_selection(),
                (false, true) => self.area.cancel_selection(),
                _ => {}
            }
            (0..times).for_each(|_| self.area.move_cursor(movement));
            return false;
        }
        match (key.code, control) {
            (KeyCode::Char(typed), false) if !alt => self.area.insert_char(typed),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) if self.multi_line => {
                self.area.insert_newline()
            }
            (KeyCode::Tab, _) if self.multi_line => return self.area.insert_tab(),
            (KeyCode::Backspace, false) if !alt => return self.area.delete_char(),
            (KeyCode::Char('h'), true) => return self.area.delete_char(),
            (KeyCode::Backspace, _) | (KeyCode::Char('w'), true) => return self.area.delete_word(),
            (KeyCode::Delete, false) => return self.area.delete_next_char(),
            (KeyCode::Delete, true) => return self.area.delete_next_word(),
            (KeyCode::Char(letter), true) => return self.shortcut(letter),
            _ => return false,
        }
        true
    }

    fn shortcut(&mut self, letter: char) -> bool {
        match letter {
            'z' => return self.travel(TextArea::undo),
            'y' => return self.travel(TextArea::redo),
            'v' => return self.area.paste(),
            'u' => return self.area.delete_line_by_head(),
            'k' => return self.area.delete_line_by_end(),
            'a' => self.area.select_all(),
            'e' => self.area.move_cursor(CursorMove::End),
            'c' | 'x' if self.area.is_selecting() => {
                let cut = letter == 'x' && self.area.cut();
                self.area.copy();
                self.copied = Some(self.area.yank_text());
                return cut;
            }
            _ => {}
        }
        false
    }

    fn movement(&self, code: KeyCode, far: bool) -> Option<(CursorMove, u16)> {
        let page = self.place.height.saturating_sub(1).max(1);
        Some(match (code, far) {
            (KeyCode::Left, false) => (CursorMove::Back, 1),
            (KeyCode::Right, false) => (CursorMove::Forward, 1),
            (KeyCode::Left, true) => (CursorMove::WordBack, 1),
            (KeyCode::Right, true) => (CursorMove::WordForward, 1),
            (KeyCode::Up, _) => (CursorMove::Up, 1),
            (KeyCode::Down, _) => (CursorMove::Down, 1),
            (KeyCode::PageUp, _) => (CursorMove::Up, page),
            (KeyCode::PageDown, _) => (CursorMove::Down, page),
            (KeyCode::Home, false) => (CursorMove::Head, 1),
            (KeyCode::End, false) => (CursorMove::End, 1),
            (KeyCode::Home, true) => (CursorMove::Jump(0, 0), 1),
            (KeyCode::End, true) => (CursorMove::Jump(u16::MAX, u16::MAX), 1),
            _ => return None,
        })
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, focused: bool) {
        let area = area.intersection(canvas.buffer.area);
        if area.is_empty() {
            return;
        }
        self.place = area;
        let mode = if self.may_wrap && (self.multi_line || area.height > 1) {
            WrapMode::WordOrGlyph
        } else {
            WrapMode::None
        };
        if self.area.wrap_mode() != mode {
            self.area.set_wrap_mode(mode);
        }
        self.apply_colours();
        self.area.render(area, canvas.buffer);
        if focused {
            canvas.cursor = self.area.rendered_cursor_position();
        }
    }
}
