//! Works out the row that a movement command leads to, in a list or a page.

use crate::tui::commands::Command;

/// The row that a command leads to from `at`, in a pane of this height. `None` for a command that does not move.
pub fn destination(command: Command, at: usize, last: usize, height: u16) -> Option<usize> {
    let page = usize::from(page_rows(height));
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

/// How far a page key moves. One row stays in sight, so that the reader keeps their place.
pub fn page_rows(height: u16) -> u16 {
    height.saturating_sub(1).max(1)
}
