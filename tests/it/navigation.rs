//! Reorganising, finding and reading on screen; the mouse, and live reload.

use indoc::{formatdoc, indoc};
use vt100::MouseProtocolMode;

use crate::support::samples::tidy_task;
use crate::support::{TAKE_MOUSE, assert_contains};

#[test]
fn items_are_renamed_reordered_moved_renumbered_and_deleted() {
    let sandbox = tidy_task();
    let mut tui = sandbox.tui();
    tui.see("First");
    tui.keys("rStart here<enter>")
        .see("move work/tides/01-a.md -> work/tides/01-start-here.md");
    tui.keys("<enter>").see("Done: Rename");

    tui.keys("J").see("Numbers in prose").see("2 → 1");
    tui.keys(" <enter>").see("Move 01-start-here.md down?");
    tui.keys("<enter>").see("02   02-start-here.md");
    assert_contains(sandbox.read("@work/tides/03-c.md"), "documents 2 and 2");

    tui.keys("mold<enter><enter>")
        .see("Move 02-start-here.md to");
    tui.keys("<enter>").see("04-01");
    tui.keys("<esc>kR<enter>").see("03-old/");
    tui.keys("gd").see("It is still named on 2 lines");
    tui.keys("<enter>").see("Done: Delete 01-b.md").see_no("•");

    sandbox.write("@work/tides/09-stray.md", "# Stray\n");
    sandbox.write("in.csv", "a,b\n");
    tui.see("unlisted");
    tui.keys("=<enter>").see_no("unlisted");
    tui.keys("+in.csv<enter>").see("Added data/01-in.csv");
    let listing = indoc! {"
        02     02-c.md             Third
        03     03-old/             Attic
        03-01    01-start-here.md  First
        09     09-stray.md         Stray
        10     data/
        10-01    01-in.csv
    "};
    assert_eq!(sandbox.ctx("ls").ok(), listing);
}

#[test]
fn a_repository_is_added_with_gits_own_progress() {
    let sandbox = tidy_task();
    sandbox.write("~/lib/README.md", "# Library\n");
    sandbox.commit("~/lib", "start");
    let mut tui = sandbox.tui();
    tui.see("First");
    tui.keys("S../lib<enter>")
        .see_raw("Cloning into")
        .see("Added data/01-lib");
    let submodules = sandbox.git("@work", "submodule status");
    assert_contains(submodules, "tides/data/01-lib");
}

#[test]
fn the_finder_search_and_palette_lead_anywhere() {
    let sandbox = tidy_task();
    let padding = "line\n\n".repeat(99);
    sandbox.write_tree(&formatdoc! {"
        -- @work/tides/04-old/02-deep.md --
        # Deep

        {padding}The neap tide
        -- README.md --
        Neap in the project
    "});
    let mut tui = sandbox.tui();
    tui.see("First");
    tui.keys("^p4-2<enter>").see("04-02").see("Deep");
    tui.keys("^pmoonnot<enter>").see("Own words");
    tui.keys("^pREADME<enter>").see("Neap in the project");

    tui.keys("/neap")
        .see("Search the project")
        .see("README.md:1");
    tui.keys("<tab>")
        .see("Search all tasks")
        .see("02-deep.md:201");
    tui.keys("<enter>").see("Domains").see("The neap tide");
    tui.keys("e").see("ctrl-s save");
    tui.keys("<esc>:rebuild<enter>").see("Rebuild the indexes?");
}

#[test]
fn the_preview_has_links_with_a_way_back_an_outline_find_and_zoom() {
    let sandbox = tidy_task();
    let padding = "line\n\n".repeat(40);
    sandbox.write_tree(&formatdoc! {"
        -- @work/tides/02-b.md --
        # B

        Top words

        {padding}## Part

        Part words

        {padding}Last words
    "});
    let mut tui = sandbox.tui();
    tui.see("See b");
    tui.keys("<enter>]").see("02-b.md#part");
    tui.keys("<enter>").see("Part words");
    tui.keys("<esc>").see("See b");
    tui.keys("<esc>j").see("Top words");
    tui.keys("opart<enter>").see("Part words");
    tui.keys("/last<enter>").see("Last words");
    tui.keys("z").see_no("Domains");
    tui.keys("z").see("Domains");

    tui.keys("y")
        .see("Copied: `.ctxlayer/work/tides/02-b.md` (context layer: domain work, task tides, item 02)")
        .see_raw("\x1b]52;c;YC5jdHhsYXllci93b3Jr");
    tui.keys("b").see("tides/01-a.md:3");
    tui.keys("moon<enter>").see("Own words");
    tui.keys("e^p<ctrl-end>- **live**").see("• live");
}

#[test]
fn a_change_on_disk_keeps_the_selection_and_the_scroll() {
    let sandbox = tidy_task();
    let lines: String = (0..60).map(|number| format!("line {number}\n\n")).collect();
    sandbox.write("@work/tides/02-b.md", format!("{lines}old end\n"));
    let mut tui = sandbox.tui();
    tui.see("First");
    tui.keys("j<enter>G").see("old end");

    sandbox.write("@work/tides/00-first.md", "");
    sandbox.write("@work/tides/02-b.md", format!("{lines}new end\n"));
    tui.see("new end")
        .see("line 59")
        .see("›02")
        .see("3 Drift (2)");
    sandbox.write("@work/tides/04-old/new/deeper/a.md", "");
    tui.see("3 Drift (3)");
}

#[test]
fn the_mouse_clicks_and_scrolls_and_can_be_released() {
    let sandbox = tidy_task();
    let mut tui = sandbox.tui();
    tui.see("See b").see_raw(TAKE_MOUSE);
    tui.click("Third").see("Read documents");
    tui.scroll_up_over("Third").see("Back to a");
    tui.click("2 Project").see("Folders");
    tui.click("1 Context").see("Domains").see("r rename");
    tui.click("e edit").see("1:1");
    tui.click("to [a]").see("5:6");
    tui.keys("<esc>M").until("the mouse released", |screen| {
        screen.mouse_protocol_mode() == MouseProtocolMode::None
    });
}
