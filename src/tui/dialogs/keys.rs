//! What keys and clicks mean in a dialog.

use crossterm::event::{Event as Input, KeyCode, KeyModifiers, MouseEventKind};
use ratatui::layout::Position;

use crate::tui::commands::Command;
use crate::tui::widgets::Cursor;

/// The key that was pressed, ignoring modifiers. Ctrl-C counts as Esc, since both mean "stop".
pub fn key_code(input: &Input) -> Option<KeyCode> {
    let key = input.as_key_event()?;
    if key.code == KeyCode::Char('c') && has_ctrl(input) {
        return Some(KeyCode::Esc);
    }
    Some(key.code)
}

/// Like [`key_code`], but `None` for any key other than Ctrl-C that was pressed with Ctrl.
pub fn plain_key_code(input: &Input) -> Option<KeyCode> {
    let key = input.as_key_event()?;
    if has_ctrl(input) && key.code != KeyCode::Char('c') {
        return None;
    }
    key_code(input)
}

/// Whether the input is a key that was pressed with Ctrl.
pub fn has_ctrl(input: &Input) -> bool {
    input
        .as_key_event()
        .is_some_and(|key| key.modifiers.contains(KeyModifiers::CONTROL))
}

/// How an input moves the cursor of a list below a text field. `usual` is what the input is bound to
/// elsewhere. For a key it does not count, so that letters such as `j` type instead.
pub fn list_movement(input: &Input, usual: Option<Command>) -> Option<Command> {
    let Some(code) = key_code(input) else {
        // The wheel moves as it does anywhere.
        return usual;
    };
    match code {
        KeyCode::Down | KeyCode::Tab => Some(Command::Down),
        KeyCode::Up | KeyCode::BackTab => Some(Command::Up),
        KeyCode::Char('n') if has_ctrl(input) => Some(Command::Down),
        KeyCode::Char('p') if has_ctrl(input) => Some(Command::Up),
        KeyCode::PageDown => Some(Command::PageDown),
        KeyCode::PageUp => Some(Command::PageUp),
        _ => None,
    }
}

/// If the input is a click on a row of a list, selects that row. Returns whether it was selected already.
pub fn click_row(input: &Input, cursor: &mut Cursor, length: usize) -> bool {
    let Some(mouse) = input.as_mouse_event() else {
        return false;
    };
    if !matches!(mouse.kind, MouseEventKind::Down(_)) {
        return false;
    }
    cursor.click(Position::new(mouse.column, mouse.row), length)
}
