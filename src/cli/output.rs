//! Prints results to stdout and messages to stderr, in colour if the stream supports it.
//!
//! A failed write to stdout does not stop the command halfway. [`stdout::finish`] reports it.

use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstyle::{AnsiColor, Style};
use serde::Serialize;

use crate::base::stdout;
use crate::base::text::visible_line;
use crate::change::{DiffLine, LineKind, Plan};
use crate::store::Workspace;

pub const PLAIN: Style = Style::new();
pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const RED: Style = AnsiColor::Red.on_default();
pub const YELLOW: Style = AnsiColor::Yellow.on_default();
pub const GREEN: Style = AnsiColor::Green.on_default();
const CYAN: Style = AnsiColor::Cyan.on_default();

const MIN_COLUMNS: usize = 40;
/// Longer lines are hard to read, however wide the terminal is.
const MAX_COLUMNS: usize = 100;

/// The width to lay results out in: that of the terminal, or for a pipe `COLUMNS`.
pub fn columns() -> usize {
    let known = if io::stdout().is_terminal() {
        let size = crossterm::terminal::size().ok();
        size.map(|(columns, _)| usize::from(columns))
    } else {
        env::var("COLUMNS").ok().and_then(|text| text.parse().ok())
    };
    let known = known.filter(|columns| *columns > 0);
    known.map_or(MAX_COLUMNS, |known| known.clamp(MIN_COLUMNS, MAX_COLUMNS))
}

/// Prints text that may contain colour codes. The caller must escape user text with `visible`.
pub fn print(text: &str) {
    stdout::record(&anstream::stdout().lock().write_all(text.as_bytes()));
}

/// Prints user text unchanged to a pipe or file. On a terminal, control characters are escaped.
pub fn print_verbatim(text: &str) {
    let mut stream = io::stdout().lock();
    if stream.is_terminal() {
        let lines: Vec<_> = text.split('\n').map(visible_line).collect();
        stdout::record(&stream.write_all(lines.join("\n").as_bytes()));
    } else {
        stdout::record(&stream.write_all(text.as_bytes()));
    }
}

/// Like [`print_verbatim`], with a trailing newline.
pub fn print_line(line: impl Display) {
    print_verbatim(&format!("{line}\n"));
}

pub fn print_json(value: &impl Serialize) {
    match serde_json::to_string_pretty(value) {
        Ok(json) => print_line(json),
        Err(error) => stdout::record(&Err(error.into())),
    }
}

/// Prints a message to stderr, escaping its control characters.
pub fn say(message: &str) {
    let lines: Vec<_> = message.lines().map(visible_line).collect();
    say_styled(&lines.join("\n"));
}

/// Like [`print()`], but to stderr and with a trailing newline.
pub fn say_styled(message: &str) {
    // There is nowhere left to report that stderr failed.
    let _ = writeln!(anstream::stderr(), "{message}");
}

pub fn say_notes(notes: &[String]) {
    for note in notes {
        say(&format!("note: {note}"));
    }
}

/// Prints `error: MESSAGE` to stderr. The caller must escape user text with `visible`.
pub fn print_error(message: &str) {
    let style = RED.bold();
    say_styled(&format!("{style}error:{style:#} {message}"));
}

/// Prints a plan as a unified diff.
pub fn print_plan(workspace: &Workspace, plan: &Plan) {
    print_diff(&plan.diff(&|path| workspace.short_name(path)));
}

pub fn print_diff(lines: &[DiffLine]) {
    let diff: String = lines.iter().map(diff_line).collect();
    print(&diff);
}

fn diff_line(line: &DiffLine) -> String {
    let text = visible_line(&line.text);
    let (style, text) = match line.kind {
        LineKind::File { created: true } => (BOLD, format!("--- /dev/null\n+++ b/{text}")),
        LineKind::File { created: false } => (BOLD, format!("--- a/{text}\n+++ b/{text}")),
        LineKind::Note => (BOLD, text),
        LineKind::Hunk => (CYAN, text),
        LineKind::Same => (PLAIN, format!(" {text}")),
        LineKind::Added => (GREEN, format!("+{text}")),
        LineKind::Removed => (RED, format!("-{text}")),
    };
    format!("{style}{text}{style:#}\n")
}
