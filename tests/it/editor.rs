//! The inline editor, and the hand-over to the user's own.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Pty, Sandbox, utf16};

const NOTE: &str = "@work/tides/01-note.md";

fn editing(content: impl AsRef<[u8]>) -> (Sandbox, Pty) {
    let sandbox = Sandbox::with_task();
    sandbox.write(NOTE, content);
    let mut tui = sandbox.tui();
    tui.see("01-note.md").keys("e").see("ctrl-s save");
    (sandbox, tui)
}

#[test]
fn saving_keeps_the_encoding_and_the_line_ends() {
    let (sandbox, mut tui) = editing(utf16("un\r\ndeux\r\n"));
    tui.see("UTF-16LE CRLF")
        .keys("<end><enter>潮<paste> a\rb</paste>^s")
        .see("Saved");
    assert_eq!(
        fs::read(sandbox.path(NOTE)).unwrap(),
        utf16("un\r\n潮 a\r\nb\r\ndeux\r\n")
    );
}

#[test]
fn a_character_that_the_code_page_lacks_offers_utf_8() {
    let (sandbox, mut tui) = editing(b"caf\xe9 cr\xe8me br\xfbl\xe9e\n");
    tui.keys("潮^s")
        .see("Convert to UTF-8?")
        .keys("<enter>")
        .see("Saved");
    assert_eq!(sandbox.read(NOTE), "潮café crème brûlée\n");
}

#[test]
fn search_selection_and_undo() {
    let (sandbox, mut tui) = editing("one\ntwo (Three) four\n");
    tui.keys("^f(thr")
        .see("2:5")
        .keys("x")
        .see("no match")
        .keys("<esc><shift-end>^x")
        .see_no("four")
        .see_raw("\x1b]52;c;KFRocmVlKSBmb3Vy");
    tui.keys("<up>^v^z^y^s").see("Saved");
    assert_eq!(sandbox.read(NOTE), "one(Three) four\ntwo \n");
}

#[test]
fn leaving_asks_before_it_discards() {
    let (sandbox, mut tui) = editing("one\n");
    tui.keys("x<esc>")
        .see("Save 01-note.md?")
        .keys("<esc>y<esc>")
        .see("+ xyone")
        .keys("d")
        .see("Domains");
    assert_eq!(sandbox.read(NOTE), "one\n");
    tui.keys("ez<esc><enter>").see("Saved").see("Domains");
    assert_eq!(sandbox.read(NOTE), "zone\n");
}

#[test]
fn a_change_made_outside_is_never_overwritten_unasked() {
    let (sandbox, mut tui) = editing("one\n");
    sandbox.write(NOTE, "followed\n");
    tui.see("followed").keys("mine ").see("unsaved");
    sandbox.write(NOTE, "theirs\n");
    tui.see("changed on disk")
        .keys("^s")
        .see("- theirs")
        .see("+ mine followed");
    assert_eq!(sandbox.read(NOTE), "theirs\n");
    tui.keys("t")
        .see("This is what is on disk")
        .see_no("mine followed")
        .keys("^aagain")
        .see("again");
    sandbox.write(NOTE, "theirs, twice\n");
    tui.keys("^s").see("- theirs, twice").keys("m").see("Saved");
    assert_eq!(sandbox.read(NOTE), "again\n");
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.read(NOTE), "theirs, twice\n");
}

#[test]
fn the_users_own_editor_gets_the_terminal_the_keys_and_the_line() {
    let mut sandbox = Sandbox::with_task();
    let file = "@work/tides/01-$(touch pwned) it's.md";
    sandbox.write(file, "old\n");
    let editor = sandbox.script(
        "~/bin/nano",
        "printf '%s %s? ' \"$1\" \"$2\"; read words; echo \"$words\" > \"$3\"",
    );
    sandbox
        .env
        .insert("EDITOR".into(), format!("{editor} --flag"));
    let mut tui = sandbox.tui();
    tui.see("old").keys("E").see("--flag +1?");
    assert!(tui.is_restored());
    tui.keys("typed outside<enter>")
        .see("Domains")
        .see("typed outside");
    assert_eq!(
        (sandbox.read(file).as_str(), sandbox.exists("pwned")),
        ("typed outside\n", false)
    );
    sandbox.remove("~/bin/nano");
    assert_eq!(
        tui.keys("E")
            .see("There is no editor")
            .keys("q")
            .exit_code(),
        0
    );
}

#[test]
fn one_undo_brings_my_text_back_after_taking_theirs() {
    let sandbox = Sandbox::with_task();
    sandbox.write(NOTE, "first\n");
    let mut tui = sandbox.tui();
    tui.see("first").keys("emine ").see("mine first");
    sandbox.write(NOTE, "theirs\n");
    tui.keys("^s")
        .see("- theirs")
        .keys("t")
        .see("Undo brings")
        .keys("^z^s")
        .see("Saved");
    assert_eq!(sandbox.read(NOTE), "mine first\n");
}

fn kept_texts(sandbox: &Sandbox) -> Vec<String> {
    let folders = fs::read_dir(sandbox.path("~/.local/state/ctx-tui/unsaved"))
        .into_iter()
        .flatten()
        .flatten();
    folders
        .filter_map(|folder| fs::read_to_string(folder.path().join("text.json")).ok())
        .collect()
}

#[test]
fn unsaved_text_survives_a_hang_up_or_a_kill_and_is_offered_back() {
    for signal in ["HUP", "KILL"] {
        let (sandbox, mut tui) = editing(utf16("one\r\n"));
        tui.keys("mine ").see("mine one");
        while signal == "KILL" && !kept_texts(&sandbox).concat().contains("mine one") {
            tui.press("<end>");
        }
        let mut second = sandbox.tui();
        assert!(
            !second.see("01-note.md").text().contains("Restore"),
            "a living editor's text is its own"
        );
        tui.signal(signal).exit_code();
        let mode = sandbox
            .path("~/.local/state/ctx-tui/unsaved")
            .metadata()
            .unwrap()
            .permissions()
            .mode();
        assert_eq!(mode & 0o777, 0o700);

        assert_eq!(
            sandbox
                .tui()
                .see("Restore 01-note.md?")
                .keys("<esc>q")
                .exit_code(),
            0
        );
        let mut tui = sandbox.tui();
        tui.see("+ mine one").keys("<enter>").see("● unsaved");
        assert_eq!(fs::read(sandbox.path(NOTE)).unwrap(), utf16("one\r\n"));
        assert_eq!(tui.keys("^s").see("Saved").keys("<esc>q").exit_code(), 0);
        assert_eq!(fs::read(sandbox.path(NOTE)).unwrap(), utf16("mine one\r\n"));
        assert_eq!(kept_texts(&sandbox), [""; 0]);
    }
}

/// This is unsaved text as version 1 kept it. Every later release must still offer it.
#[test]
fn version_1_text_is_offered_for_30_days_with_a_warning_if_the_file_changed() {
    let (sandbox, mut tui) = editing("theirs\n");
    assert_eq!(
        tui.keys("x<esc>")
            .see("Save 01-note.md?")
            .keys("dq")
            .exit_code(),
        0
    );
    for days in [29, 31] {
        let kept = serde_json::json!({"version": 1, "project": sandbox.path("~/project"), "path": sandbox.path(NOTE),
            "time": jiff::Timestamp::now().as_second() - days * 86400, "base": 1, "text": format!("day {days}\n")});
        sandbox.write(
            &format!("~/.local/state/ctx-tui/unsaved/{days}/text.json"),
            kept.to_string(),
        );
    }
    let mut tui = sandbox.tui();
    tui.see("+ day 29")
        .see("has changed since")
        .keys("<enter>^s")
        .see("The file changed on disk");
    tui.keys("<esc>x").see("xday 29").signal("HUP").exit_code();
    assert_eq!(
        sandbox
            .tui()
            .see("Restore")
            .keys("<esc>:restore<enter>")
            .see("+ xday 29")
            .keys("dq")
            .exit_code(),
        0
    );
    assert_eq!(
        (kept_texts(&sandbox), sandbox.read(NOTE)),
        (vec![], "theirs\n".into())
    );
}

#[test]
fn a_match_at_the_start_of_a_wrapped_line_is_drawn() {
    let (_sandbox, mut tui) = editing(format!("top\nneedle {}\n", "hay ".repeat(60)));
    tui.keys("^fneedle")
        .see("2:1")
        .keys("<esc><end>")
        .see("2:248");
}

#[test]
fn a_wide_character_typed_into_coloured_markup_is_drawn_before_the_colours_catch_up() {
    let (sandbox, mut tui) = editing("`a` and `b`\n");
    tui.until("the colours", |screen| {
        (0..20).any(|column| {
            screen.cell(2, column).is_some_and(|cell| {
                cell.contents() == "b" && cell.fgcolor() != vt100::Color::Default
            })
        })
    });
    tui.keys("潮潮潮^s").see("Saved");
    assert_eq!(sandbox.read(NOTE), "潮潮潮`a` and `b`\n");
}
