//! The editor's unsaved text outlives the program, and is offered back.

use std::fs;
use std::time::{Duration, Instant};

use serde_json::json;

use crate::editor::{NOTE, edit};
use crate::support::{Pty, Sandbox, assert_lacks, days_ago, utf16};

const UNSAVED: &str = "~/.local/state/ctx-tui/unsaved";

/// What all editors have kept, end to end.
fn kept_text(sandbox: &Sandbox) -> String {
    let Ok(folders) = fs::read_dir(sandbox.path(UNSAVED)) else {
        return String::new();
    };
    folders
        .map(|folder| folder.unwrap().path().join("text.json"))
        .filter_map(|file| fs::read_to_string(file).ok())
        .collect()
}

/// The text is kept in the background, and nothing on screen says when.
fn wait_until_kept(sandbox: &Sandbox, tui: &mut Pty, words: &str) {
    let deadline = Instant::now() + Duration::from_secs(20);
    while !kept_text(sandbox).contains(words) {
        assert!(Instant::now() < deadline, "{words:?} was never kept");
        tui.press("<end>");
    }
}

#[test]
fn unsaved_text_survives_a_hang_up_or_a_kill_and_is_offered_back() {
    for signal in ["HUP", "KILL"] {
        let sandbox = Sandbox::with_task();
        let mut first = edit(&sandbox, utf16("one\r\n"));
        first.keys("mine ").see("mine one");
        if signal == "KILL" {
            wait_until_kept(&sandbox, &mut first, "mine one");
        }

        // A living editor's text is its own.
        let mut second = sandbox.tui();
        assert_lacks(second.see("01-note.md").text(), "Restore");
        second
            .keys(":restore<enter>")
            .see("No unsaved text is waiting");

        first.signal(signal).exit_code();
        assert_eq!(sandbox.mode(UNSAVED), 0o700);

        let mut putting_off = sandbox.tui();
        putting_off.see("Restore 01-note.md?");
        putting_off.keys("<esc>q").exits_with(0);

        let mut restoring = sandbox.tui();
        restoring.see("+ mine one");
        restoring.keys("<enter>").see("● unsaved");
        assert_eq!(sandbox.read_bytes(NOTE), utf16("one\r\n"));
        restoring.keys("^s").see("Saved");
        restoring.keys("<esc>q").exits_with(0);
        assert_eq!(sandbox.read_bytes(NOTE), utf16("mine one\r\n"));
        assert_eq!(kept_text(&sandbox), "");
    }
}

/// This is unsaved text as version 1 kept it. Every later release must still offer it.
#[test]
fn version_1_text_is_offered_for_30_days_with_a_warning_if_the_file_changed() {
    let sandbox = Sandbox::with_task();
    let mut discarding = edit(&sandbox, "theirs\n");
    discarding.keys("x<esc>").see("Save 01-note.md?");
    discarding.keys("dq").exits_with(0);
    for days in [29, 31] {
        let kept = json!({
            "version": 1,
            "project": sandbox.path("~/project"),
            "path": sandbox.path(NOTE),
            "time": days_ago(days),
            "base": 1,
            "text": format!("day {days}\n"),
        });
        sandbox.write(&format!("{UNSAVED}/{days}/text.json"), kept.to_string());
    }

    let mut restoring = sandbox.tui();
    restoring.see("+ day 29").see("has changed since");
    restoring.keys("<enter>^s").see("The file changed on disk");
    restoring.keys("<esc>x").see("xday 29");
    restoring.signal("HUP").exit_code();

    let mut last = sandbox.tui();
    last.see("Restore");
    last.keys("<esc>").see_no("+ xday 29");
    last.keys(":restore<enter>").see("+ xday 29");
    last.keys("dq").exits_with(0);
    assert_eq!(kept_text(&sandbox), "");
    assert_eq!(sandbox.read(NOTE), "theirs\n");
}
