//! Remembers that standard output could not be written, so that the run ends with an error.
//!
//! A closed pipe, as in `ctx ls | head`, is not a failure: its reader has all that it wanted.

use std::io::{self, Write};
use std::sync::OnceLock;

use super::error::{Result, cause, refuse};

/// The cause of the first write that failed.
static FAILURE: OnceLock<String> = OnceLock::new();

/// Takes the result of a write to standard output.
pub fn record(written: &io::Result<()>) {
    if let Err(error) = written
        && error.kind() != io::ErrorKind::BrokenPipe
    {
        FAILURE.get_or_init(|| cause(error));
    }
}

pub fn has_failed() -> bool {
    FAILURE.get().is_some()
}

/// Writes what is still buffered, and fails if any output was lost.
pub fn finish() -> Result<()> {
    record(&io::stdout().flush());
    if let Some(cause) = FAILURE.get() {
        refuse!("cannot write to standard output: {cause}; the output is incomplete");
    }
    Ok(())
}
