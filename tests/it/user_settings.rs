//! The user's keys, theme and mouse setting on screen.

use indoc::indoc;
use vt100::{Cell, Color, Screen};

use crate::support::{CTX_TUI, Sandbox, TAKE_MOUSE, USER_SETTINGS, assert_lacks, cells};

const LIGHT_BACKGROUND: Color = Color::Rgb(0xfb, 0xfa, 0xf7);
const FOUND_ON_DARK: Color = Color::Rgb(0xe6, 0xbf, 0x6e);

fn has_light_background(screen: &Screen) -> bool {
    cells(screen).any(|cell| cell.bgcolor() == LIGHT_BACKGROUND)
}

fn is_uncoloured(cell: &Cell) -> bool {
    cell.fgcolor() == Color::Default && cell.bgcolor() == Color::Default
}

#[test]
fn settings_rebind_keys_and_choose_a_theme_and_no_color_wins() {
    let mut sandbox = Sandbox::with_task();
    let settings = indoc! {"
        version: 1
        theme: light
        mouse: false
        keys:
          add-doc: ctrl-n q
    "};
    sandbox.write(USER_SETTINGS, settings);
    let mut tui = sandbox.tui();
    tui.see("ctrl-n add doc")
        .until("the light background", has_light_background);
    tui.keys("aq").see("Add a document");
    assert_lacks(tui.raw(), TAKE_MOUSE);

    sandbox.set_env("NO_COLOR", "1");
    sandbox
        .tui()
        .see("add doc")
        .until("no colour", |screen| cells(screen).all(is_uncoloured));
}

#[test]
fn a_mistake_in_the_settings_is_named_and_the_screens_still_open() {
    let sandbox = Sandbox::with_task();
    for (settings, words) in [
        ("\nthem: dark", "config.yaml:2: unknown key \"them\""),
        ("keys: {add-dco: x}", "\"add-doc\"?"),
        ("theme: drak", "\"dark\"?"),
    ] {
        sandbox.write(USER_SETTINGS, settings);
        sandbox.pty(CTX_TUI, "", 160, 30).see(words).see("Domains");
    }
}

fn count_marked_letters(screen: &Screen) -> usize {
    cells(screen)
        .filter(|cell| cell.contents() == "z" && cell.bgcolor() == FOUND_ON_DARK)
        .count()
}

#[test]
fn found_text_stays_readable_on_the_selected_row_of_a_painted_theme() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/01-a.md", "zzz\n");
    sandbox.write(USER_SETTINGS, "theme: dark\n");
    let mut tui = sandbox.tui();
    tui.see("01-a.md");
    tui.keys("/zzz").see("1 hit");
    tui.until("the hit marked in the list and in the preview", |screen| {
        count_marked_letters(screen) == 6
    });
}
