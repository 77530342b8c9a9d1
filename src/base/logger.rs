//! The log that `--verbose` prints to standard error.
//!
//! Use `log::warn!` for a failure that is passed over, and `log::info!` for a file that is skipped
//! or judged leniently. Name the path and the reason, never a file's content.

use std::collections::HashSet;
use std::io::{self, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use log::{Level, LevelFilter, Log, Metadata, Record};

use super::text::visible;

static LINES: LazyLock<Mutex<Lines>> = LazyLock::new(Mutex::default);

#[derive(Default)]
struct Lines {
    /// Several rules ask the same question about a file, and the screens read it again and again.
    seen: HashSet<String>,
    /// `Some` while the screens have the terminal.
    held: Option<Vec<String>>,
}

struct Logger;

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        let crate_name = metadata.target().split("::").next();
        crate_name == Some(env!("CARGO_CRATE_NAME"))
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let label = match record.level() {
            Level::Error | Level::Warn => "warn",
            Level::Info | Level::Debug | Level::Trace => "info",
        };
        let line = format!("{label}: {}", visible(&record.args().to_string()));

        let mut lines = lines();
        if !lines.seen.insert(line.clone()) {
            return;
        }
        match &mut lines.held {
            Some(held) => held.push(line),
            None => print(&line),
        }
    }

    fn flush(&self) {}
}

/// Turns the log on. Until then, a log call costs one comparison.
pub fn start() {
    if log::set_logger(&Logger).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
}

/// Runs `work`, which draws on the terminal, and only afterwards prints what it logged.
pub fn hold_during<T>(work: impl FnOnce() -> T) -> T {
    lines().held = Some(vec![]);
    let result = work();
    let held = lines().held.take();
    for line in held.into_iter().flatten() {
        print(&line);
    }
    result
}

fn lines() -> MutexGuard<'static, Lines> {
    LINES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn print(line: &str) {
    // There is nowhere left to report that standard error failed.
    let _ = writeln!(io::stderr(), "{line}");
}
