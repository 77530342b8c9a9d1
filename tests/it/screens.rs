//! The screens, driven through a pty.

use crate::support::{CTX_TUI, Sandbox, TABLE};

#[test]
fn from_the_first_run_to_a_fixed_and_committed_task() {
    let sandbox = Sandbox::new();
    let mut tui = sandbox.tui();
    tui.see("Welcome to ctx-tui");
    assert!(
        sandbox.contents().is_empty() && !sandbox.exists("~/.local"),
        "opening writes nothing"
    );

    tui.keys("ntides<tab>^awork<tab>High water<enter>")
        .see("● work / tides")
        .see("High water");
    assert_eq!(
        sandbox.read(".ctxlayer/config.yaml"),
        "active-domain: work\nactive-task: tides\n"
    );

    // Typed without a pause: keys wait for the editor, and never run as commands.
    tui.keys("aFirst findings<enter>quick data^s")
        .see("Saved 01-first-findings.md")
        .keys("<esc>")
        .see("tides / docs")
        .see("quick data");
    assert_eq!(
        sandbox.read("@work/tides/docs/01-first-findings.md"),
        "# First findings\n\nquick data\n"
    );

    tui.keys("c")
        .see("tides: add 01-first-findings.md")
        .keys("^s")
        .see("Committed 3 files");
    assert_eq!(
        sandbox.git("@work", "log --format=%s") + &sandbox.git("@work", "status --short"),
        "tides: add 01-first-findings.md\n"
    );

    sandbox.write("@work/tides/docs/02-stray.md", "# From an agent\n");
    tui.see("unlisted")
        .see("3 Drift (1)")
        .keys("3")
        .see("+ | 02 | 02-stray.md | From an agent |")
        .keys("f")
        .see("No drift");
    assert!(
        sandbox
            .read("@work/tides/docs/INDEX.md")
            .ends_with("| 02 | 02-stray.md | From an agent |\n")
    );
    tui.keys("u")
        .see("02-stray.md is not listed")
        .keys("F")
        .see("Fix 1 finding?")
        .keys("<enter>")
        .see("No drift");

    sandbox.write(
        "@work/moon/INDEX.md",
        format!("# moon\n\nLunar phases\n\n{TABLE}"),
    );
    tui.keys("^pmoon<enter>")
        .see("Lunar phases")
        .keys(" ")
        .see("● work / moon")
        .see("→ tides");
    assert_eq!(
        sandbox.read(".ctxlayer/config.yaml"),
        "active-domain: work\nactive-task: moon\n"
    );
    assert_eq!(tui.keys("q").exit_code(), 0);
}

#[test]
fn tasks_and_domains_are_made_linked_described_dropped_and_deleted() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/older/docs/01-notes.md", "# Notes with no index\n");
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet")
        .keys("hk")
        .see("no index")
        .keys("<enter><enter>")
        .see("Notes with no index");
    tui.keys("i")
        .see("→ older")
        .keys("TOld work<enter>")
        .see("Described the task");
    assert!(
        sandbox.exists(".ctxlayer/work/older")
            && sandbox
                .read("@work/older/INDEX.md")
                .starts_with("# older\n\nOld work\n")
    );
    tui.keys("x")
        .see("Dropped the link")
        .keys("hd")
        .see("It has 2 uncommitted files")
        .keys("<enter>y")
        .see("Deleted the task work/older");
    assert!(!sandbox.exists("@work/older") && !sandbox.exists(".ctxlayer/work/older"));
    tui.keys("u")
        .see("Undid \"Delete task work/older\", made on screen");

    tui.keys("hna/b<enter>")
        .see("it holds a path separator")
        .keys("<bs><bs><enter>")
        .see("Added the domain a")
        .see("No tasks yet");
    assert!(sandbox.exists("@a/.git"));
    tui.keys("hdy")
        .see("Deleted the domain a")
        .keys("x<enter>")
        .see("Dropped the links to work");
    assert!(
        !sandbox.exists("@a") && !sandbox.exists(".ctxlayer/work") && sandbox.exists("@work/older")
    );

    sandbox.commit("@work", "start");
    tui.keys(&format!(
        "O{}<tab>copy<enter>",
        sandbox.path("@work").display()
    ))
    .see("Added the domain copy");
    assert!(sandbox.exists("@copy/older/INDEX.md"));
}

#[test]
fn odd_files_get_a_notice_and_escapes_are_shown_not_obeyed() {
    let sandbox = Sandbox::with_task();
    sandbox.write(
        "@work/tides/INDEX.md",
        format!("{TABLE}| 05 | 05-gone.md | \x1b]0;cell\x07 |\n"),
    );
    sandbox.write("@work/tides/01-\x1b[5m.md", "# \x1b]0;title\x07\n");
    sandbox.write("@work/tides/02-image.png", b"\x89PNG\0\0\0");
    sandbox.write("@work/tides/03-huge.md", "word ".repeat(2_000_000));
    sandbox
        .command("mkfifo", "@work/tides", "04-pipe.md")
        .status()
        .unwrap();
    let mut tui = sandbox.tui();
    tui.see("01-␛[5m.md")
        .see("␛]0;title␇")
        .keys("j")
        .see("A binary file of 7 B")
        .keys("j")
        .see("9.5 MiB, too large to preview");
    tui.keys("j")
        .see("not a regular file")
        .keys("j")
        .see("it is not on disk")
        .see("missing");
    assert!(!tui.raw().contains("\x1b]0;") && !tui.raw().contains("\x1b[5m"));
    assert!(!sandbox.ctx("ls").ok().contains('\x1b'));
}

#[test]
fn a_garbled_config_or_a_dangling_link_is_a_message_and_not_an_exit() {
    let sandbox = Sandbox::with_task();
    sandbox.write(".ctxlayer/config.yaml", "{{{");
    let mut tui = sandbox.tui();
    tui.see("\"active-domain:\"")
        .keys(" ")
        .see("● work / tides");
    sandbox.remove("@work/tides");
    tui.see("✗ tides")
        .see("The active task is gone")
        .keys("x")
        .see("No tasks yet")
        .see("no active task");
}

#[test]
fn code_is_highlighted() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/01-a.md", "```rust\nfn tide() {}\n```\n");
    let keyword_is_magenta = |screen: &vt100::Screen| {
        let mut cells =
            (0..30).flat_map(|row| (0..100).filter_map(move |column| screen.cell(row, column)));
        cells.any(|cell| cell.contents() == "f" && cell.fgcolor() == vt100::Color::Idx(5))
    };
    sandbox
        .tui()
        .until("a coloured keyword", keyword_is_magenta);
}

#[test]
fn the_demo_at_three_sizes() {
    let commit_id = regex::Regex::new(r"\b[0-9a-f]{7}\b").unwrap();
    for (columns, rows) in [(80, 24), (160, 45), (50, 15)] {
        let sandbox = Sandbox::new();
        let mut tui = sandbox.pty(CTX_TUI, "demo", columns, rows);
        let mut screens = vec![];
        for (keys, texts) in [
            ("", &["modified", "!1", "(2)", "+How refunds settle"][..]),
            ("<enter>", &["How refunds settle", "esc back"]),
            ("e", &["1:1"]),
            ("<esc>c", &["ctrl-s commit"]),
            ("<esc>2G<tab>", &["missing", "e edit", "+def pay"]),
            (
                "3G",
                &["f fix", "payouts.py was deleted", "+Fix: Remove the entry"],
            ),
            ("4t", &["Not staged", "+50 euros", "+Start on"]),
            ("C", &["in 2 steps"]),
            ("<esc>5", &["BDR-002", "+the bank had no API"]),
            ("6", &["595 tok", "102 tok", "+minor units"]),
            ("?", &["Keys"]),
        ] {
            tui.keys(keys);
            // A text after `+` is in a pane that shows only where there is room for several.
            let shown = texts
                .iter()
                .filter(|text| columns > 70 || !text.starts_with('+'))
                .map(|text| text.trim_start_matches('+'));
            // The first two screens name the branch, once it is read.
            let branch = (columns > 100 && screens.len() < 5).then_some("refund-flow  main");
            screens.push(tui.whole_frame(&shown.chain(branch).collect::<Vec<_>>()));
        }
        // Commit IDs depend on the time at which the demo was built.
        let screens = commit_id
            .replace_all(&screens.join("\n"), "0000000")
            .into_owned();
        insta::assert_snapshot!(format!("demo-{columns}x{rows}"), screens);
        assert_eq!(tui.keys("<esc>q").exit_code(), 0);
        assert_eq!(
            std::fs::read_dir(&sandbox.home).unwrap().count(),
            2,
            "only the project and .gitconfig are in HOME"
        );
    }
}
