//! Reading in the preview: following paths and names, ticking boxes, diagrams and images.

use std::io::Cursor;

use image::{ImageFormat, Rgb, RgbImage};

use crate::editor::NOTE;
use crate::support::{Pty, Sandbox, cells};

/// Puts the focus on the preview of a note.
fn read(sandbox: &Sandbox, content: &str) -> Pty {
    sandbox.write(NOTE, content);
    let mut tui = sandbox.tui();
    tui.see("01-note.md").keys("<enter>").see("outline");
    tui
}

#[test]
fn a_name_a_path_and_a_wiki_link_open_where_they_lead() {
    let sandbox = Sandbox::with_task();
    let padding = "# nothing\n".repeat(80);
    sandbox.write(
        "src/ledger.py",
        format!("settle_now()\n{padding}def settle_now():\n{padding}last = 1\n"),
    );
    sandbox.write(
        "@work/tides/02-far.md",
        format!("{padding}## Far end\n\nthe quay\n"),
    );
    let mut tui = read(
        &sandbox,
        "`ledger.settle_now()` `ledger.py:163` [[02-far#Far end]] `no_such_name`\n",
    );
    tui.keys("]<enter>").see("def settle_now");
    tui.keys("<esc>")
        .see("no_such_name")
        .keys("]<enter>")
        .see("last = 1");
    tui.keys("<esc>")
        .see("no_such_name")
        .keys("]<enter>")
        .see("the quay");
    tui.keys("<esc>")
        .see("no_such_name")
        .keys("]]]]<enter>")
        .see("no file or definition named no_such_name");
}

#[test]
fn a_key_ticks_a_box() {
    let sandbox = Sandbox::with_task();
    let mut tui = read(&sandbox, "- [x] one\r\n- [ ] two\r\n");
    tui.keys("t]t").see("[✓] two");
    assert_eq!(sandbox.read(NOTE), "- [x] one\r\n- [x] two\r\n");
}

#[test]
fn a_diagram_is_drawn_scrolls_sideways_and_has_its_source_one_key_away() {
    let sandbox = Sandbox::with_task();
    let boats: String = (1..14)
        .map(|n| format!("Boat{n}->>Boat{}: hail\n", n + 1))
        .collect();
    let mut tui = read(
        &sandbox,
        &format!("```mermaid\nsequenceDiagram\n{boats}```\n"),
    );
    tui.see("scroll sideways").see_no("->>").see_no("Boat14");
    tui.keys(&">".repeat(20)).see("Boat14");
    tui.keys("V").see("Boat1->>Boat2");
}

#[test]
fn what_cannot_be_drawn_says_why() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/torn.png", b"\x89PNG\r\n\x1a\ntorn");
    // A header that promises 60,000 by 60,000 pixels.
    sandbox.write("@work/tides/vast.gif", b"GIF89a\x60\xea\x60\xea\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0\x60\xea\x60\xea\0\x02\x02D\x01\0;");
    let large = "A --> B\n".repeat(3000);
    let source = format!(
        "![a](torn.png)\n\n![b](vast.gif)\n\n```mermaid\nnonsense\n```\n```mermaid\ngraph LR\n{large}```\n"
    );
    let mut tui = read(&sandbox, &source);
    tui.keys("z")
        .see("the image is damaged")
        .see("the image is too large")
        .see("▏ nonsense")
        .see("the diagram is over 16");
}

fn write_red_image(sandbox: &Sandbox) {
    let mut png = Cursor::new(vec![]);
    RgbImage::from_pixel(64, 48, Rgb([255, 0, 0]))
        .write_to(&mut png, ImageFormat::Png)
        .unwrap();
    sandbox.write("@work/tides/buoy.png", png.into_inner());
}

#[test]
fn an_image_is_drawn_in_half_blocks() {
    let sandbox = Sandbox::with_task();
    write_red_image(&sandbox);
    let is_red =
        |cell: &&vt100::Cell| cell.contents() == "▀" && cell.bgcolor() == vt100::Color::Idx(196);
    read(&sandbox, "![A buoy](buoy.png)\n").until("the image", |screen| {
        cells(screen).filter(is_red).count() == 8 * 3
    });
}

#[test]
fn a_terminal_that_shows_images_is_sent_one_and_asked_nothing() {
    for (variable, value, sequence) in [
        ("TERM", "xterm-kitty", "\x1b_G"),
        ("TERM_PROGRAM", "WezTerm", "\x1b]1337;File="),
        ("TERM", "foot", "\x1bP"),
    ] {
        let mut sandbox = Sandbox::with_task();
        sandbox.set_env(variable, value);
        write_red_image(&sandbox);
        let mut tui = read(&sandbox, "![A buoy](buoy.png)\n");
        assert!(!tui.see_raw(sequence).raw().contains("\x1b[c"));
    }
}
