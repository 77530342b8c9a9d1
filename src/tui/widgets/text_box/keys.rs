//! The keys that every text field has.

use crossterm::event::{Event as Input, KeyCode, KeyEvent, KeyModifiers};
use tui_textarea::CursorMove;

use super::TextBox;
use super::history::{ActionKind, History, Replacement};
use crate::base::text::{one_line, visible_line};
use crate::edit::typing::Caret;
use crate::tui::widgets::movement;

impl TextBox {
    /// Handles a key or a paste. Returns whether the text changed, as do the helpers below.
    pub fn input(&mut self, input: &Input) -> bool {
        match input {
            Input::Key(key) => self.key(key),
            Input::Paste(text) => self.act(ActionKind::Other, |field| field.paste(text)),
            _ => false,
        }
    }

    fn paste(&mut self, text: &str) {
        if !self.is_multi_line() {
            self.editor.insert_str(one_line(text));
            return;
        }
        // Terminals send a pasted line break as a carriage return.
        let text = text.replace("\r\n", "\n");
        let lines: Vec<_> = text.split(['\n', '\r']).map(visible_line).collect();
        self.editor.insert_str(lines.join("\n"));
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
            KeyCode::Char(typed) if !alt => self.type_character(typed),
            KeyCode::Enter => self.break_line(),
            KeyCode::Tab if self.is_multi_line() && self.selection().is_none() => {
                self.act(ActionKind::Other, |field| _ = field.editor.insert_tab())
            }
            KeyCode::Backspace if control || alt => self.erase(CursorMove::WordBack),
            KeyCode::Backspace => self.erase(CursorMove::Back),
            KeyCode::Delete if control || alt => self.erase(CursorMove::WordForward),
            KeyCode::Delete => self.erase(CursorMove::Forward),
            _ => false,
        }
    }

    fn type_character(&mut self, typed: char) -> bool {
        self.act(ActionKind::Typing, |field| field.editor.insert_char(typed));
        if typed.is_whitespace() {
            self.history.end_step();
        }
        true
    }

    /// Removes the selection, or else what the cursor would pass over in a step.
    fn erase(&mut self, step: CursorMove) -> bool {
        let is_one_character = matches!(step, CursorMove::Back | CursorMove::Forward);
        let mut kind = ActionKind::Other;
        if is_one_character && self.selection().is_none() {
            kind = ActionKind::Erasing;
        }
        self.act(kind, |field| {
            if field.selection().is_none() {
                let caret = field.caret();
                field.editor.cancel_selection();
                field.step(step);
                field.erase_between(caret.min(field.caret()), caret.max(field.caret()));
            } else {
                field.editor.insert_str("");
            }
        })
    }

    fn erase_between(&mut self, from: Caret, to: Caret) {
        let lines = self.content();
        let joined = format!(
            "{}{}",
            &lines[from.line][..from.byte],
            &lines[to.line][to.byte..]
        );
        self.replace_lines(Replacement {
            old: from.line..to.line + 1,
            new: vec![joined],
            caret: from,
        });
    }

    /// Handles a letter that was pressed with Ctrl.
    fn shortcut(&mut self, letter: char) -> bool {
        let other = ActionKind::Other;
        match letter {
            'j' => self.break_line(),
            'h' => self.erase(CursorMove::Back),
            'w' => self.erase(CursorMove::WordBack),
            'u' => self.act(other, |field| _ = field.editor.delete_line_by_head()),
            'k' => self.act(other, |field| _ = field.editor.delete_line_by_end()),
            'z' => self.undo_or_redo(History::undo),
            'y' => self.undo_or_redo(History::redo),
            'v' => self.act(other, |field| _ = field.editor.paste()),
            'x' if self.editor.is_selecting() => {
                let changed = self.act(other, |field| _ = field.editor.cut());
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

    fn undo_or_redo(&mut self, step: fn(&mut History) -> Option<Replacement>) -> bool {
        let Some(replacement) = step(&mut self.history) else {
            return false;
        };
        self.replace_lines(replacement);
        true
    }

    fn break_line(&mut self) -> bool {
        self.is_multi_line() && self.act(ActionKind::Other, |field| field.editor.insert_newline())
    }

    /// Takes the selection, or what was just cut, for the system clipboard.
    fn copy(&mut self) {
        self.editor.copy();
        self.copied = Some(self.editor.yank_text());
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
