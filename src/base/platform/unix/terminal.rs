//! Reading keys and clicks.

use std::io;

use crossterm::event::{self, Event};
use crossterm::{execute, style};
use signal_hook::consts::SIGWINCH;
use signal_hook::low_level;

/// Clicks, drags and the wheel only. Reporting every movement too would wake an idle program.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";

pub fn report_mouse(wanted: bool) -> io::Result<()> {
    let sequence = if wanted { MOUSE_ON } else { MOUSE_OFF };
    execute!(io::stdout(), style::Print(sequence))
}

/// Waits for an event, or for [`wake_terminal_reader`].
pub fn read_terminal() -> io::Result<Option<Event>> {
    event::read().map(Some)
}

/// Raises a resize signal, which the reader gets as an event.
pub fn wake_terminal_reader() {
    let _ = low_level::raise(SIGWINCH);
}
