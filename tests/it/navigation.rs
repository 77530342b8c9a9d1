//! Reorganising, finding and reading on screen; the mouse, keys, themes and live reload.

use crate::reorganise::tidy_task;
use crate::support::Sandbox;

const SETTINGS: &str = "~/.config/ctx-tui/config.yaml";

#[test]
fn items_are_renamed_reordered_moved_renumbered_and_deleted() {
    let sandbox = tidy_task();
    let mut tui = sandbox.tui();
    tui.see("First")
        .keys("rStart here<enter>")
        .see("move work/tides/01-a.md -> work/tides/01-start-here.md")
        .keys("<enter>")
        .see("Done: Rename");
    tui.keys("J")
        .see("Numbers in prose")
        .see("2 → 1")
        .keys(" <enter>")
        .see("Move 01-start-here.md down?")
        .keys("<enter>")
        .see("02  02-start-here.md");
    assert!(
        sandbox
            .read("@work/tides/03-c.md")
            .contains("documents 2 and 2")
    );
    tui.keys("mold<enter><enter>")
        .see("Move 02-start-here.md to")
        .keys("<enter>")
        .see("tides / 04-old")
        .keys("<esc>R<enter>")
        .see("03  03-old/");
    tui.keys("gd")
        .see("It is still named on 2 lines")
        .keys("<enter>")
        .see("Done: Delete 01-b.md");
    sandbox.write("@work/tides/09-stray.md", "# Stray\n");
    sandbox.write("in.csv", "a,b\n");
    tui.see("unlisted")
        .keys("=<enter>")
        .see_no("unlisted")
        .keys("+in.csv<enter>")
        .see("Added data/01-in.csv");
    let listed = "02     02-c.md             Third\n03     03-old/             Attic\n03-01    01-start-here.md  First\n09     09-stray.md         Stray\n10     data/\n10-01    01-in.csv\n";
    assert_eq!(sandbox.ctx("ls").ok(), listed);
}

#[test]
fn a_repository_is_added_with_gits_own_progress() {
    let sandbox = tidy_task();
    sandbox.write("~/lib/README.md", "# Library\n");
    sandbox.commit("~/lib", "start");
    sandbox
        .tui()
        .see("First")
        .keys("S../lib<enter>")
        .see_raw("Cloning into")
        .see("Added data/01-lib");
    assert!(
        sandbox
            .git("@work", "submodule status")
            .contains("tides/data/01-lib")
    );
}

#[test]
fn the_finder_search_and_palette_lead_anywhere() {
    let sandbox = tidy_task();
    sandbox.write(
        "@work/tides/04-old/02-deep.md",
        format!("# Deep\n\n{}The neap tide\n", "line\n\n".repeat(99)),
    );
    sandbox.write("README.md", "Neap in the project\n");
    let mut tui = sandbox.tui();
    tui.see("First")
        .keys("^p4-2<enter>")
        .see("tides / 04-old")
        .see("Deep")
        .keys("^pmoonnot<enter>")
        .see("Own words")
        .keys("^pREADME<enter>")
        .see("Neap in the project");
    tui.keys("/neap")
        .see("Search the project")
        .see("README.md:1")
        .keys("<tab>")
        .see("Search all tasks")
        .see("02-deep.md:201");
    tui.keys("<enter>")
        .see("Domains")
        .see("The neap tide")
        .keys("e")
        .see("ctrl-s save")
        .keys("<esc>");
    tui.keys(":rebuild<enter>").see("Rebuild the indexes?");
}

#[test]
fn the_preview_has_links_with_a_way_back_an_outline_find_and_zoom() {
    let sandbox = tidy_task();
    sandbox.write(
        "@work/tides/02-b.md",
        format!(
            "# B\n\nTop words\n\n{0}## Part\n\nPart words\n\n{0}Last words\n",
            "line\n\n".repeat(40)
        ),
    );
    let mut tui = sandbox.tui();
    tui.see("See b")
        .keys("<enter>]")
        .see("02-b.md#part")
        .keys("<enter>")
        .see("Part words")
        .keys("<esc>")
        .see("See b");
    tui.keys("<esc>j")
        .see("Top words")
        .keys("opart<enter>")
        .see("Part words")
        .keys("/last<enter>")
        .see("Last words")
        .keys("z")
        .see_no("Domains")
        .keys("z");
    tui.keys("y")
        .see("Copied: `.ctxlayer/work/tides/02-b.md` (context layer: domain work, task tides, item 02)")
        .see_raw("\x1b]52;c;YC5jdHhsYXllci93b3Jr");
    tui.keys("b")
        .see("tides/01-a.md:3")
        .keys("moon<enter>")
        .see("Own words")
        .keys("e^p<ctrl-end>- **live**")
        .see("• live");
}

#[test]
fn a_change_on_disk_keeps_the_selection_and_the_scroll() {
    let sandbox = tidy_task();
    let long = |end: &str| {
        format!(
            "{}{end}\n",
            (0..60).map(|n| format!("line {n}\n\n")).collect::<String>()
        )
    };
    sandbox.write("@work/tides/02-b.md", long("old end"));
    let mut tui = sandbox.tui();
    tui.see("First").keys("j<enter>G").see("old end");
    sandbox.write("@work/tides/00-first.md", "");
    sandbox.write("@work/tides/02-b.md", long("new end"));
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
    tui.see("See b")
        .click("Third")
        .see("Read documents")
        .scroll_up_over("Third")
        .see("Back to a")
        .click("2 Project")
        .see("Folders");
    tui.click("1 Context")
        .see("Domains")
        .see("r rename")
        .click("e edit")
        .see("1:1")
        .click("to [a]")
        .see("5:6")
        .keys("<esc>M");
    tui.until("the mouse released", |screen| {
        screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    });
}

fn has_colour(screen: &vt100::Screen, is: impl Fn(vt100::Color) -> bool) -> bool {
    (0..30)
        .flat_map(|row| (0..100).filter_map(move |column| screen.cell(row, column)))
        .any(|cell| is(cell.fgcolor()) || is(cell.bgcolor()))
}

#[test]
fn settings_rebind_keys_and_choose_a_theme_and_no_color_wins() {
    let mut sandbox = Sandbox::with_task();
    sandbox.write(
        SETTINGS,
        "version: 1\ntheme: light\nmouse: false\nkeys:\n  add-doc: ctrl-n q\n",
    );
    let mut tui = sandbox.tui();
    tui.see("ctrl-n add doc")
        .until("the light background", |screen| {
            has_colour(screen, |colour| {
                colour == vt100::Color::Rgb(0xfb, 0xfa, 0xf7)
            })
        });
    assert!(
        !tui.keys("aq")
            .see("Add a document")
            .raw()
            .contains("\x1b[?1000h")
    );
    sandbox.env.insert("NO_COLOR".into(), "1".into());
    sandbox.tui().see("add doc").until("no colour", |screen| {
        !has_colour(screen, |colour| colour != vt100::Color::Default)
    });
    for (settings, words) in [
        ("\nthem: dark", "config.yaml:2: unknown key \"them\""),
        ("keys: {add-dco: x}", "\"add-doc\"?"),
        ("theme: drak", "\"dark\"?"),
    ] {
        sandbox.write(SETTINGS, settings);
        sandbox
            .pty(crate::support::CTX_TUI, "", 160, 30)
            .see(words)
            .see("Domains");
    }
}

#[test]
fn found_text_stays_readable_on_the_selected_row_of_a_painted_theme() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/01-a.md", "zzz\n");
    sandbox.write("~/.config/ctx-tui/config.yaml", "theme: dark\n");
    let mut tui = sandbox.tui();
    tui.see("01-a.md").keys("/zzz").see("1 hit").until(
        "the hit marked in the list and in the preview",
        |screen| {
            let cells =
                (0..30).flat_map(|row| (0..100).filter_map(move |column| screen.cell(row, column)));
            cells
                .filter(|cell| {
                    cell.contents() == "z" && cell.bgcolor() == vt100::Color::Rgb(0xe6, 0xbf, 0x6e)
                })
                .count()
                == 6
        },
    );
}
