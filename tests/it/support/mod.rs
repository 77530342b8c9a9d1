//! A scratch HOME with a project in it, and ways to run the binaries there.

mod assert;
mod commands;
pub mod mcp;
mod property;
mod pty;
pub mod samples;
mod sandbox;
pub mod tree;

use serde_json::Value;

pub use assert::{assert_contains, assert_ends_with, assert_lacks, assert_starts_with};
pub use commands::{Ran, run};
pub use property::for_all;
pub use pty::{Pty, cells, pty_command};
pub use sandbox::{Contents, Sandbox};

pub const CTX: &str = env!("CARGO_BIN_EXE_ctx");
pub const CTX_TUI: &str = env!("CARGO_BIN_EXE_ctx-tui");
pub const USER_SETTINGS: &str = "~/.config/ctx-tui/config.yaml";
/// The header of a task's index.
pub const TABLE: &str = "| ID | Filename | Description |\n| --- | --- | --- |\n";
/// What a program sends to the terminal to be told of clicks.
pub const TAKE_MOUSE: &str = "\x1b[?1000h";

/// In Unix seconds.
pub fn days_ago(days: i64) -> i64 {
    jiff::Timestamp::now().as_second() - days * 24 * 60 * 60
}

pub fn crlf(text: &str) -> String {
    text.replace('\n', "\r\n")
}

/// Little-endian, with a byte-order mark.
pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// Each object of a JSON list as one line: the text of these keys, with spaces between.
#[track_caller]
pub fn json_lines(list: &Value, keys: &[&str]) -> Vec<String> {
    let mut lines = vec![];
    for object in list.as_array().unwrap() {
        let texts: Vec<&str> = keys
            .iter()
            .map(|key| object[key].as_str().unwrap())
            .collect();
        lines.push(texts.join(" "));
    }
    lines
}
