//! Reading keys and clicks.

use std::io;
use std::time::Duration;

use crossterm::event::{self, DisableMouseCapture, EnableMouseCapture, Event};
use crossterm::execute;

/// The longest that the reader keeps the console after it is asked to stop.
const WAIT: Duration = Duration::from_millis(100);

pub fn report_mouse(wanted: bool) -> io::Result<()> {
    if wanted {
        execute!(io::stdout(), EnableMouseCapture)
    } else {
        execute!(io::stdout(), DisableMouseCapture)
    }
}

/// Waits for an event, but only for a moment, since nothing can wake the reader.
pub fn read_terminal() -> io::Result<Option<Event>> {
    if !event::poll(WAIT)? {
        return Ok(None);
    }
    event::read().map(Some)
}

/// The reader wakes by itself.
pub fn wake_terminal_reader() {}
