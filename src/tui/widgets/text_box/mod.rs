//! A text field with the usual editing keys. This is the only file that uses tui-textarea.

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use tui_textarea::{CursorMove, CursorRenderMode, TextArea, WrapMode};

use super::{Canvas, Focus, movement};
use crate::base::text::{Span, one_line, visible, visible_line};

const UNDO_STEPS: usize = 10_000;
/// The whole text is wrapped anew at every key, so a longer one scrolls sideways instead.
const MAX_WRAPPED_BYTES: usize = 256 * 1024;
/// Below the text area's own selection and search matches, so that those show over colours.
const COLOUR_PRIORITY: u8 = 1;

/// Where the cursor is in the text.
pub struct TextPosition {
    pub line: usize,
    pub column: usize,
}

/// The style of a byte range in a line, which is counted from 0.
#[derive(Clone)]
pub struct Colour {
    pub line: usize,
    pub range: Span,
    pub style: Style,
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    OneLine,
    ManyLines,
}

/// Which match of a search to go to.
#[derive(Clone, Copy, PartialEq)]
pub enum Seek {
    /// The one under the cursor, or else the next.
    Here,
    Next,
    Previous,
}

pub struct TextBox {
    editor: TextArea<'static>,
    shape: Shape,
    may_wrap: bool,
    /// Where it was last drawn.
    area: Rect,
    /// Text that was copied and has yet to reach the system clipboard.
    pub copied: Option<String>,
    /// Whether [`TextBox::replace`] was ever called.
    was_replaced: bool,
    colours: Vec<Colour>,
}

impl TextBox {
    /// A field for one line of text. The text wraps if it is drawn in an area of several rows.
    pub fn line(text: &str) -> Self {
        let mut field = Self::new(vec![visible(text).into_owned()], Shape::OneLine);
        field.editor.move_cursor(CursorMove::End);
        field
    }

    /// Any number of lines, where Enter starts a new one.
    pub fn lines(lines: Vec<String>) -> Self {
        Self::new(lines, Shape::ManyLines)
    }

    fn new(lines: Vec<String>, shape: Shape) -> Self {
        let bytes: usize = lines.iter().map(String::len).sum();
        let mut editor = TextArea::new(lines);
        editor.set_cursor_line_style(Style::new());
        editor.set_cursor_render_mode(CursorRenderMode::Hidden);
        editor.set_selection_style(Style::new().reversed());
        editor.set_max_histories(UNDO_STEPS);
        editor.set_undo_coalescing(true);
        Self {
            editor,
            shape,
            may_wrap: bytes <= MAX_WRAPPED_BYTES,
            area: Rect::ZERO,
            copied: None,
            was_replaced: false,
            colours: vec![],
        }
    }

    fn is_multi_line(&self) -> bool {
        self.shape == Shape::ManyLines
    }

    pub fn with_line_numbers(mut self, style: Style) -> Self {
        self.editor.set_line_number_style(style);
        self
    }

    pub fn content(&self) -> &[String] {
        self.editor.lines()
    }

    pub fn text(&self) -> String {
        self.editor.lines().join("\n")
    }

    /// Line and column, counted from 1.
    pub fn position(&self) -> TextPosition {
        let (line, column) = self.editor.cursor();
        TextPosition {
            line: line + 1,
            column: column + 1,
        }
    }

    /// Moves the cursor to a line and a column, counted from 1.
    pub fn go_to(&mut self, line: usize, column: usize) {
        let jump = CursorMove::Jump(counted_from_zero(line), counted_from_zero(column));
        self.editor.move_cursor(jump);
    }

    /// Moves the cursor to the character under the mouse, by the steps that keys would take.
    pub fn click(&mut self, at: Position) {
        if !self.area.contains(at) {
            return;
        }
        let Some(from) = self.editor.rendered_cursor_position() else {
            return;
        };
        self.editor.cancel_selection();
        let step = if at.y > from.y {
            CursorMove::Down
        } else {
            CursorMove::Up
        };
        self.repeat_move(step, from.y.abs_diff(at.y));
        self.move_along_row(at);
    }

    /// Steps sideways for as long as that brings the cursor nearer to `goal`.
    fn move_along_row(&mut self, goal: Position) {
        self.apply_colours();
        let mut scratch = Buffer::empty(self.area);
        let start = self.cursor_on_screen(&mut scratch).unwrap_or(goal);
        let (toward, back) = if goal.x > start.x {
            (CursorMove::Forward, CursorMove::Back)
        } else {
            (CursorMove::Back, CursorMove::Forward)
        };

        let mut distance = start.x.abs_diff(goal.x);
        while distance > 0 {
            let before = self.editor.cursor();
            self.editor.move_cursor(toward);
            let reached = self.cursor_on_screen(&mut scratch).unwrap_or(goal);
            let is_nearer = reached.y == start.y && reached.x.abs_diff(goal.x) < distance;
            if !is_nearer {
                if self.editor.cursor() != before {
                    self.editor.move_cursor(back);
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

    fn repeat_move(&mut self, step: CursorMove, times: u16) {
        for _ in 0..times {
            self.editor.move_cursor(step);
        }
    }

    /// Replaces everything, as a step that can be undone.
    pub fn replace(&mut self, lines: &[String]) {
        let TextPosition { line, column } = self.position();
        self.editor.select_all();
        self.editor.insert_str(lines.join("\n"));
        self.editor.cancel_selection();
        self.go_to(line, column);
        self.was_replaced = true;
    }

    /// Runs `step`, and returns whether the text changed. The history records [`TextBox::replace`]
    /// as a deletion and an insertion, so the empty text between the two is skipped.
    fn undo_or_redo(&mut self, step: fn(&mut TextArea<'static>) -> bool) -> bool {
        let moved = step(&mut self.editor);
        if self.was_replaced && self.editor.is_empty() {
            step(&mut self.editor);
        }
        moved
    }

    pub fn select_all(&mut self) {
        self.editor.select_all();
    }

    /// Clears the selection. Returns whether any text was selected.
    pub fn deselect(&mut self) -> bool {
        let selection = self.editor.selection_range();
        self.editor.cancel_selection();
        selection.is_some_and(|(from, to)| from != to)
    }

    /// Marks every occurrence of `words`, in any letter case.
    pub fn set_search(&mut self, words: &str, style: Style) {
        let pattern = if words.is_empty() {
            String::new()
        } else {
            format!("(?i){}", regex::escape(words))
        };
        // Only a pattern that is too long fails, and then the earlier one stays.
        let _ = self.editor.set_search_pattern(pattern);
        self.editor.set_search_style(style);
    }

    /// Goes to a match, and returns whether there is one.
    pub fn go_to_match(&mut self, seek: Seek) -> bool {
        self.editor.cancel_selection();
        let counts_match_at_cursor = seek == Seek::Here;
        match seek {
            Seek::Here | Seek::Next => self.editor.search_forward(counts_match_at_cursor),
            Seek::Previous => self.editor.search_back(counts_match_at_cursor),
        }
    }

    /// Replaces any earlier colours.
    pub fn colour(&mut self, colours: Vec<Colour>) {
        self.colours = colours;
    }

    /// The line, counted from 0, that starts on a row of the last frame. The text area does not
    /// tell, so this reads the number that it drew.
    pub fn line_starting_at(&self, buffer: &Buffer, y: u16) -> Option<usize> {
        let digits = self.editor.lines().len().to_string().len() as u16;
        let cells = (0..=digits).filter_map(|column| buffer.cell((self.area.x + column, y)));
        let number: String = cells.map(|cell| cell.symbol()).collect();
        number.trim().parse::<usize>().ok()?.checked_sub(1)
    }

    /// Passes the colours to the text area. They may predate an edit, so ranges that no longer fit
    /// are skipped: the text area panics on a range that ends inside a character.
    fn apply_colours(&mut self) {
        self.editor.clear_custom_highlight();
        for Colour { line, range, style } in self.colours.iter().cloned() {
            let Some(text) = self.editor.lines().get(line) else {
                continue;
            };
            if text.get(range.clone()).is_some() {
                let start = (line, range.start);
                let end = (line, range.end);
                self.editor
                    .custom_highlight((start, end), style, COLOUR_PRIORITY);
            }
        }
    }

    /// Handles a key or a paste. Returns whether the text changed, as do the helpers below.
    pub fn input(&mut self, input: &Input) -> bool {
        match input {
            Input::Key(key) => self.key(key),
            Input::Paste(text) => self.paste(text),
            _ => false,
        }
    }

    fn paste(&mut self, text: &str) -> bool {
        if !self.is_multi_line() {
            return self.editor.insert_str(one_line(text));
        }
        // Terminals send a pasted line break as a carriage return.
        let text = text.replace("\r\n", "\n");
        let lines: Vec<_> = text.split(['\n', '\r']).map(visible_line).collect();
        self.editor.insert_str(lines.join("\n"))
    }

    fn key(&mut self, key: &KeyEvent) -> bool {
        let Some(step) = cursor_move(key) else {
            return self.edit(key);
        };

        let selects = key.modifiers.contains(KeyModifiers::SHIFT);
        if selects && !self.editor.is_selecting() {
            self.editor.start_selection();
        } else if !selects && self.editor.is_selecting() {
            self.editor.cancel_selection();
        }
        let times = match key.code {
            KeyCode::PageUp | KeyCode::PageDown => movement::page_rows(self.area.height),
            _ => 1,
        };
        self.repeat_move(step, times);
        false
    }

    fn edit(&mut self, key: &KeyEvent) -> bool {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let alt = key.modifiers.contains(KeyModifiers::ALT);
        match key.code {
            KeyCode::Char(letter) if control => self.shortcut(letter),
            KeyCode::Char(typed) if !alt => {
                self.editor.insert_char(typed);
                true
            }
            KeyCode::Enter => self.break_line(),
            KeyCode::Tab if self.is_multi_line() => self.editor.insert_tab(),
            KeyCode::Backspace if control || alt => self.editor.delete_word(),
            KeyCode::Backspace => self.editor.delete_char(),
            KeyCode::Delete if control => self.editor.delete_next_word(),
            KeyCode::Delete => self.editor.delete_next_char(),
            _ => false,
        }
    }

    /// Handles a letter that was pressed with Ctrl.
    fn shortcut(&mut self, letter: char) -> bool {
        match letter {
            'j' => self.break_line(),
            'h' => self.editor.delete_char(),
            'w' => self.editor.delete_word(),
            'u' => self.editor.delete_line_by_head(),
            'k' => self.editor.delete_line_by_end(),
            'z' => self.undo_or_redo(TextArea::undo),
            'y' => self.undo_or_redo(TextArea::redo),
            'v' => self.editor.paste(),
            'x' if self.editor.is_selecting() => {
                let changed = self.editor.cut();
                self.copy();
                changed
            }
            'c' if self.editor.is_selecting() => {
                self.copy();
                false
            }
            'a' => {
                self.editor.select_all();
                false
            }
            'e' => {
                self.editor.move_cursor(CursorMove::End);
                false
            }
            _ => false,
        }
    }

    fn break_line(&mut self) -> bool {
        if !self.is_multi_line() {
            return false;
        }
        self.editor.insert_newline();
        true
    }

    /// Takes the selection, or what was just cut, for the system clipboard.
    fn copy(&mut self) {
        self.editor.copy();
        self.copied = Some(self.editor.yank_text());
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let area = area.intersection(canvas.buffer.area);
        if area.is_empty() {
            return;
        }
        self.area = area;

        let wraps = self.may_wrap && (self.is_multi_line() || area.height > 1);
        let mode = if wraps {
            WrapMode::WordOrGlyph
        } else {
            WrapMode::None
        };
        if self.editor.wrap_mode() != mode {
            self.editor.set_wrap_mode(mode);
        }
        self.apply_colours();
        self.editor.render(area, canvas.buffer);
        if focus.is_focused() {
            canvas.cursor = self.editor.rendered_cursor_position();
        }
    }
}

/// The step that a key takes, if it is one that moves the cursor. Control or Alt makes it go further.
fn cursor_move(key: &KeyEvent) -> Option<CursorMove> {
    let is_long_jump = key
        .modifiers
        .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
    let step = match key.code {
        KeyCode::Left if is_long_jump => CursorMove::WordBack,
        KeyCode::Left => CursorMove::Back,
        KeyCode::Right if is_long_jump => CursorMove::WordForward,
        KeyCode::Right => CursorMove::Forward,
        KeyCode::Up | KeyCode::PageUp => CursorMove::Up,
        KeyCode::Down | KeyCode::PageDown => CursorMove::Down,
        KeyCode::Home if is_long_jump => CursorMove::Jump(0, 0),
        KeyCode::Home => CursorMove::Head,
        KeyCode::End if is_long_jump => CursorMove::Jump(u16::MAX, u16::MAX),
        KeyCode::End => CursorMove::End,
        _ => return None,
    };
    Some(step)
}

fn counted_from_zero(number: usize) -> u16 {
    u16::try_from(number.saturating_sub(1)).unwrap_or(u16::MAX)
}
