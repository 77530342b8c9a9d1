//! A text field with the usual editing keys. Only this folder uses tui-textarea.

mod cursor;
mod history;
mod keys;
mod mouse;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use tui_textarea::{CursorMove, CursorRenderMode, TextArea, WrapMode};

pub use self::cursor::TextPosition;
use self::history::{ActionKind, History, Replacement, difference};
use super::{Canvas, Focus};
use crate::base::text::{Span, visible};
use crate::edit::typing::{Caret, Typed, uses_tabs};

/// The whole text is wrapped anew at every key, so a longer one scrolls sideways instead.
const MAX_WRAPPED_BYTES: usize = 256 * 1024;
/// Below the text area's own selection and search matches, so that those show over colours.
const COLOUR_PRIORITY: u8 = 1;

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
    history: History,
    /// The column that the cursor had before it went up or down to a shorter line.
    goal_column: Option<usize>,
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
        let history = History::new(editor.lines().to_vec());
        editor.set_hard_tab_indent(uses_tabs(editor.lines()));
        editor.set_cursor_line_style(Style::new());
        editor.set_cursor_render_mode(CursorRenderMode::Hidden);
        editor.set_selection_style(Style::new().reversed());
        // Its own history would make two steps of one replacement.
        editor.set_max_histories(0);
        Self {
            editor,
            shape,
            may_wrap: bytes <= MAX_WRAPPED_BYTES,
            area: Rect::ZERO,
            copied: None,
            history,
            goal_column: None,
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

    /// Runs an action as one step of undo. Returns whether the text changed.
    fn act(&mut self, kind: ActionKind, action: impl FnOnce(&mut Self)) -> bool {
        let from = self.caret();
        action(self);
        self.goal_column = None;
        let to = self.caret();
        self.history.record(self.editor.lines(), from, to, kind)
    }

    /// Lets `action` change a copy of the text, and takes that over unless it returns false.
    pub fn change(&mut self, action: impl FnOnce(&mut Typed) -> bool) -> bool {
        let caret = self.caret();
        let other_end = |(from, to)| if from == caret { to } else { from };
        let mut typed = Typed {
            lines: self.content().to_vec(),
            caret,
            anchor: self.selection().map(other_end),
        };
        if !action(&mut typed) {
            return false;
        }
        self.act(ActionKind::Other, |field| field.take_over(typed));
        true
    }

    fn take_over(
        &mut self,
        Typed {
            mut lines,
            caret,
            anchor,
        }: Typed,
    ) {
        self.editor.cancel_selection();
        if let Some((old, new)) = difference(self.content(), &lines) {
            let new = lines.drain(new).collect();
            self.replace_lines(Replacement { old, new, caret });
        }
        match anchor {
            Some(anchor) => self.select(anchor, caret),
            None => self.move_to(caret),
        }
    }

    /// Replaces everything, as a step that can be undone. The cursor stays with its line.
    pub fn replace(&mut self, lines: &[String]) {
        self.change(|typed| {
            typed.caret.line =
                crate::change::line_after_edit(&typed.lines, lines, typed.caret.line);
            typed.lines = lines.to_vec();
            typed.anchor = None;
            !lines.is_empty()
        });
    }

    /// Types over the lines where it can, because setting the whole text loses the scroll.
    fn replace_lines(&mut self, Replacement { old, new, caret }: Replacement) {
        let last = old.end - 1;
        let end = Caret::new(last, self.content()[last].len());
        self.select(Caret::new(old.start, 0), end);
        if self.caret() == end {
            self.editor.insert_str(new.join("\n"));
        } else {
            let mut lines = self.content().to_vec();
            lines.splice(old, new);
            self.editor.set_lines(lines, (0, 0));
        }
        self.editor.cancel_selection();
        self.move_to(caret);
    }

    pub fn select_all(&mut self) {
        self.editor.select_all();
    }

    /// Clears the selection. Returns whether any text was selected.
    pub fn deselect(&mut self) -> bool {
        let selection = self.selection();
        self.editor.cancel_selection();
        selection.is_some()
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
