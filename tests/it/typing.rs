//! Writing markdown in the editor, and saving it beside another program.

use crate::editor::{NOTE, edit};
use crate::support::Sandbox;

#[test]
fn lists_tables_and_boxes_are_kept_in_shape_and_each_action_is_one_undo() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "1. one\r\n2. three\r\n");
    tui.keys("<end><enter>two<enter><tab>deep^t^t<ctrl-end><enter>|a|b|<tab>long<tab>潮<tab>^z^s")
        .see("Saved");
    let expected = "1. one\n2. two\n   1. [x] deep\n3. three\n\n| a    | b   |\n| ---- | --- |\n| long | 潮    |\n";
    assert_eq!(sandbox.read(NOTE), expected.replace('\n', "\r\n"));
}

#[test]
fn a_character_is_what_a_person_sees() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "cafe\u{301}\n🇳🇴🇸🇪👩‍👩‍👧\n");
    tui.keys("<end><left>x<down><end><bs><left><bs>^s")
        .see("Saved");
    assert_eq!(sandbox.read(NOTE), "cafxe\u{301}\n🇸🇪\n");
}

#[test]
fn matches_are_replaced_one_by_one_or_all_at_once() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "tide tide\nTide tide tide\n");
    tui.keys("^rtide<tab>ebb tide<enter>")
        .see("Replace with \"ebb tide\"?");
    tui.keys("yna")
        .see("Made 3 replacements")
        .see("Tide ebb tide ebb tide");
    tui.keys("^z^s").see("Saved");
    assert_eq!(sandbox.read(NOTE), "ebb tide tide\nTide tide tide\n");
}

#[test]
fn paths_notes_and_headings_are_completed() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/02-neap tides.md", "# Neap\n\n## High water\n");
    let mut tui = edit(&sandbox, "\n");
    tui.keys("[a](nea")
        .see("02-neap%20tides.md")
        .see("its headings");
    tui.keys("#high<tab> [[nea<enter> @ind<tab> @ind<enter>end^s")
        .see("Saved");
    let expected = "[a](02-neap%20tides.md#high-water) [[02-neap tides]] @INDEX.md @ind\nend\n";
    assert_eq!(sandbox.read(NOTE), expected);
}

#[test]
fn dragging_selects() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "one two three\n");
    tui.keys("\x1b[<0;10;3M\x1b[<32;14;3M\x1b[<0;14;3m<bs>^s")
        .see("Saved");
    assert_eq!(sandbox.read(NOTE), "one three\n");
}

#[test]
fn saving_merges_and_asks_only_about_each_overlap() {
    let sandbox = Sandbox::with_task();
    let mut tui = edit(&sandbox, "a\n\nb\n\nc\n");
    tui.keys("1").see("unsaved");
    sandbox.write(NOTE, "a\r\n\r\nb\r\n\r\nc\r\nd\r\n");
    tui.keys("^s").see("merged with what another program wrote");
    assert_eq!(sandbox.read(NOTE), "1a\r\n\r\nb\r\n\r\nc\r\nd\r\n");

    tui.keys("2<down><down>3").see("b3");
    sandbox.write(NOTE, "A\n\nB\n\nc\nd\ne\n");
    tui.keys("^s")
        .see("Overlap 1 of 2, at line 1")
        .see("- A")
        .see("+ 12a");
    tui.keys("t").see("Overlap 2 of 2, at line 3");
    assert_eq!(sandbox.read(NOTE), "A\n\nB\n\nc\nd\ne\n");
    tui.keys("b").see("Saved");
    assert_eq!(sandbox.read(NOTE), "A\n\nb3\nB\n\nc\nd\ne\n");
}

#[test]
fn links_follow_a_renamed_heading_on_request() {
    let sandbox = Sandbox::with_task();
    let other = "@work/tides/02-other.md";
    sandbox.write(
        other,
        "[a](01-note.md#ebb) [[01-note#Ebb]] [b](#ebb) [c](01-note.md#flood)\n",
    );
    let mut tui = edit(&sandbox, "## Ebb\n\n[up](#ebb)\n\n## Flood\n");
    tui.keys("<end> tide^s")
        .see("Point 3 links to the renamed heading?");
    tui.keys("<enter>")
        .see("the links follow")
        .see("[up](#ebb-tide)");
    let expected =
        "[a](01-note.md#ebb-tide) [[01-note#Ebb tide]] [b](#ebb) [c](01-note.md#flood)\n";
    assert_eq!(sandbox.read(other), expected);
}

#[test]
fn a_file_that_cannot_be_saved_says_so_before_the_typing() {
    let sandbox = Sandbox::with_task();
    sandbox.write(NOTE, "kept\n");
    sandbox.chmod(NOTE, 0o444);
    let mut tui = sandbox.tui();
    tui.see("kept")
        .keys("e")
        .see("could not be saved")
        .see("read-only")
        .see("Domains");
}
