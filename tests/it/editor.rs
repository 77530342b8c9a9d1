//! The inline editor, and opening the user's own.

use indoc::indoc;

use crate::support::{Pty, Sandbox, utf16};

pub const NOTE: &str = "@work/tides/01-note.md";

/// Opens the editor on a note with this content.
pub fn edit(sandbox: &Sandbox, content: impl AsRef<[u8]>) -> Pty {
    sandbox.write(NOTE, content);
    let mut tui = sandbox.tui();
    tui.see("01-note.md").keys("e").see("ctrl-s save");
    tui
}

#[test]
fn saving_keeps_the_encoding_and_the_line_ends() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, utf16("un\r\ndeux\r\n"));
    tui.see("UTF-16LE CRLF");
    tui.keys("<end><enter>潮<paste> a\rb</paste>^s")
        .see("Saved");
    assert_eq!(
        sandbox.read_bytes(NOTE),
        utf16("un\r\n潮 a\r\nb\r\ndeux\r\n")
    );
}

#[test]
fn a_character_that_the_code_page_lacks_offers_utf_8() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, b"caf\xe9 cr\xe8me br\xfbl\xe9e\n");
    tui.keys("潮^s").see("Convert to UTF-8?");
    tui.keys("<enter>").see("Saved");
    assert_eq!(sandbox.read(NOTE), "潮café crème brûlée\n");
}

#[test]
fn search_selection_and_undo() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "one\ntwo (Three) four\n");
    tui.keys("^f(thr").see("2:5");
    tui.keys("x").see("no match");
    // "(Three) four" goes to the clipboard, in base 64.
    tui.keys("<esc><shift-end>^x")
        .see_no("four")
        .see_raw("\x1b]52;c;KFRocmVlKSBmb3Vy");
    tui.keys("<up>^v^z^y^s").see("Saved");
    assert_eq!(sandbox.read(NOTE), "one(Three) four\ntwo \n");
}

#[test]
fn leaving_asks_before_it_discards() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "one\n");
    tui.keys("x<esc>").see("Save 01-note.md?");
    tui.keys("<esc>y<esc>").see("+ xyone");
    tui.keys("d").see("Domains");
    assert_eq!(sandbox.read(NOTE), "one\n");
    tui.keys("ez<esc><enter>").see("Saved").see("Domains");
    assert_eq!(sandbox.read(NOTE), "zone\n");
}

#[test]
fn a_change_made_outside_is_never_overwritten_unasked() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "one\n");
    sandbox.write(NOTE, "followed\n");
    tui.see("followed");
    tui.keys("mine ").see("unsaved");

    sandbox.write(NOTE, "theirs\n");
    tui.see("changed on disk");
    tui.keys("^s").see("- theirs").see("+ mine followed");
    assert_eq!(sandbox.read(NOTE), "theirs\n");
    tui.keys("t")
        .see("This is what is on disk")
        .see_no("mine followed");
    tui.keys("^aagain").see("again");

    sandbox.write(NOTE, "theirs, twice\n");
    tui.keys("^s").see("- theirs, twice");
    tui.keys("m").see("Saved");
    assert_eq!(sandbox.read(NOTE), "again\n");
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.read(NOTE), "theirs, twice\n");
}

#[test]
fn the_users_own_editor_gets_the_terminal_the_keys_and_the_line() {
    let mut sandbox = Sandbox::with_task();
    let file = "@work/tides/01-$(touch pwned) it's.md";
    sandbox.write(file, "old words\n");
    let script = indoc! {r#"
        printf '%s %s? ' "$1" "$2"
        read words
        echo "$words" > "$3"
    "#};
    let editor = sandbox.script("~/bin/nano", script);
    sandbox.set_env("EDITOR", &format!("{editor} --flag"));

    let mut tui = sandbox.tui();
    tui.see("old words");
    tui.keys("E").see("--flag +1?");
    assert!(tui.is_restored());
    tui.keys("typed outside<enter>")
        .see("Domains")
        .see("typed outside");
    assert_eq!(sandbox.read(file), "typed outside\n");
    assert!(!sandbox.exists("pwned"));
    assert!(!sandbox.exists("@work/tides/pwned"));

    sandbox.remove("~/bin/nano");
    tui.keys("E").see("There is no editor");
    tui.keys("q").exits_with(0);
}

#[test]
fn one_undo_brings_my_text_back_after_taking_theirs() {
    let sandbox = Sandbox::with_task();
    sandbox.write(NOTE, "first\n");
    let mut tui = sandbox.tui();
    tui.see("first");
    tui.keys("emine ").see("mine first");
    sandbox.write(NOTE, "theirs\n");
    tui.keys("^s").see("- theirs");
    tui.keys("t").see("Undo brings");
    tui.keys("^z^s").see("Saved");
    assert_eq!(sandbox.read(NOTE), "mine first\n");
}

#[test]
fn a_match_at_the_start_of_a_wrapped_line_is_drawn() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, format!("top\nneedle {}\n", "hay ".repeat(60)));
    tui.keys("^fneedle").see("2:1");
    tui.keys("<esc><end>").see("2:248");
}

fn has_coloured_code_span(screen: &vt100::Screen) -> bool {
    let first_row_of_text = 2;
    (0..20)
        .filter_map(|column| screen.cell(first_row_of_text, column))
        .any(|cell| cell.contents() == "b" && cell.fgcolor() != vt100::Color::Default)
}

#[test]
fn a_wide_character_typed_into_coloured_markup_is_drawn_before_the_colours_catch_up() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "`a` and `b`\n");
    tui.until("the colours", has_coloured_code_span);
    tui.keys("潮潮潮^s").see("Saved");
    assert_eq!(sandbox.read(NOTE), "潮潮潮`a` and `b`\n");
}
