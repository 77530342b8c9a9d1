//! The screens, driven through a pty.

use indoc::indoc;

use crate::support::{
    CTX_TUI, Sandbox, TABLE, assert_contains, assert_ends_with, assert_lacks, assert_starts_with,
    cells,
};

#[test]
fn from_the_first_run_to_a_fixed_and_committed_task() {
    let sandbox = Sandbox::new();
    let mut tui = sandbox.tui();
    tui.see("Welcome to ctx-tui");
    assert!(sandbox.contents().is_empty(), "opening writes nothing");
    assert!(!sandbox.exists("~/.local"), "opening writes nothing");

    tui.keys("ntides<tab>^awork<tab>High water<enter>")
        .see("● work / tides")
        .see("High water");
    assert_eq!(
        sandbox.read(".ctxlayer/config.yaml"),
        "active-domain: work\nactive-task: tides\n"
    );

    // Typed without a pause: keys wait for the editor, and never run as commands.
    tui.keys("aFirst findings<enter>quick data^s")
        .see("Saved 01-first-findings.md");
    tui.keys("<esc>").see("▾ docs/").see("quick data");
    assert_eq!(
        sandbox.read("@work/tides/docs/01-first-findings.md"),
        "# First findings\n\nquick data\n"
    );

    tui.keys("c").see("tides: add 01-first-findings.md");
    tui.keys("^s").see("Committed 3 files");
    assert_eq!(
        sandbox.git("@work", "log --format=%s"),
        "tides: add 01-first-findings.md\n"
    );
    assert_eq!(sandbox.git_status("@work"), "");

    sandbox.write("@work/tides/docs/02-stray.md", "# From an agent\n");
    tui.see("unlisted").see("3 Drift (1)");
    tui.keys("3").see("+ | 02 | 02-stray.md | From an agent |");
    tui.keys("f").see("No drift");
    assert_ends_with(
        sandbox.read("@work/tides/docs/INDEX.md"),
        "| 02 | 02-stray.md | From an agent |\n",
    );
    tui.keys("u").see("02-stray.md is not listed");
    tui.keys("F").see("Fix 1 finding?");
    tui.keys("<enter>").see("No drift");

    sandbox.write_tree(indoc! {"
        -- @work/moon/INDEX.md --
        # moon

        Lunar phases

        | ID | Filename | Description |
        | --- | --- | --- |
    "});
    tui.keys("^pmoon<enter>").see("Lunar phases");
    tui.keys(" ").see("● work / moon").see("→ tides");
    assert_eq!(
        sandbox.read(".ctxlayer/config.yaml"),
        "active-domain: work\nactive-task: moon\n"
    );
    tui.keys("q").exits_with(0);
}

#[test]
fn tasks_and_domains_are_made_linked_described_dropped_and_deleted() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/older/docs/01-notes.md", "# Notes with no index\n");
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet");
    tui.keys("hg").see("no index");
    tui.keys("<enter>").see("Notes with no index");
    tui.keys("i").see("→ older");
    tui.keys("TOld work<enter>").see("Described the task");
    assert!(sandbox.exists(".ctxlayer/work/older"));
    assert_starts_with(
        sandbox.read("@work/older/INDEX.md"),
        "# older\n\nOld work\n",
    );

    tui.keys("x").see("Dropped the link");
    tui.keys("hhd").see("It has 2 uncommitted files");
    tui.keys("<enter>y").see("Deleted the task work/older");
    assert!(!sandbox.exists("@work/older"));
    assert!(!sandbox.exists(".ctxlayer/work/older"));
    tui.keys("u")
        .see("Undid \"Delete task work/older\", made on screen");

    tui.keys("hna/b<enter>").see("it holds a path separator");
    tui.keys("<bs><bs><enter>")
        .see("Added the domain a")
        .see("No tasks yet");
    assert!(sandbox.exists("@a/.git"));
    tui.keys("hdy").see("Deleted the domain a");
    tui.keys("x<enter>").see("Dropped the links to work");
    assert!(!sandbox.exists("@a"));
    assert!(!sandbox.exists(".ctxlayer/work"));
    assert!(sandbox.exists("@work/older"));

    sandbox.commit("@work", "start");
    let url = sandbox.absolute("@work");
    tui.keys(&format!("O{url}<tab>copy<enter>"))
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
    sandbox.write("@work/tides/02-image.bin", b"\x89PNG\0\0\0");
    sandbox.write("@work/tides/03-huge.md", "word ".repeat(2_000_000));
    let pipe = sandbox.absolute("@work/tides/04-pipe.md");
    sandbox.run("mkfifo", &pipe).ok();

    let mut tui = sandbox.tui();
    tui.see("01-␛[5m.md").see("␛]0;title␇");
    tui.keys("j").see("A binary file of 7 B");
    tui.keys("j").see("9.5 MiB, too large to preview");
    tui.keys("j").see("not a regular file");
    tui.keys("j").see("it is not on disk").see("missing");
    assert_lacks(tui.raw(), "\x1b]0;");
    assert_lacks(tui.raw(), "\x1b[5m");

    let listing = sandbox.ctx("ls").ok();
    assert_contains(&listing, "01-␛[5m.md");
    assert_lacks(&listing, "\x1b");
}

#[test]
fn a_garbled_config_or_a_dangling_link_is_a_message_and_not_an_exit() {
    let sandbox = Sandbox::with_task();
    sandbox.write(".ctxlayer/config.yaml", "{{{");
    let mut tui = sandbox.tui();
    tui.see("\"active-domain:\"");
    tui.keys(" ").see("● work / tides");
    sandbox.remove("@work/tides");
    tui.see("✗ tides").see("The active task is gone");
    tui.keys("x").see("No tasks yet").see("no active task");
}

#[test]
fn code_is_highlighted() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/01-a.md --
        ```rust
        fn tide() {}
        ```
    "});
    let magenta = vt100::Color::Idx(5);
    sandbox.tui().until("a coloured keyword", |screen| {
        cells(screen).any(|cell| cell.contents() == "f" && cell.fgcolor() == magenta)
    });
}

/// One screen of the demo, and how to tell that all of it has been read.
struct View {
    keys: &'static str,
    shows: &'static [&'static str],
    /// In a pane that is there only where there is room for several.
    shows_if_wide: &'static [&'static str],
}

const TOUR: [View; 12] = [
    View {
        keys: "",
        shows: &["modified", "(7)", "•"],
        shows_if_wide: &["How refunds settle"],
    },
    View {
        keys: "<enter>",
        shows: &["How refunds settle", "esc back"],
        shows_if_wide: &[],
    },
    View {
        keys: "e",
        shows: &["1:1"],
        shows_if_wide: &[],
    },
    View {
        keys: "<esc>c",
        shows: &["ctrl-s commit"],
        shows_if_wide: &[],
    },
    View {
        keys: "<esc>2G<tab>",
        shows: &["missing", "e edit"],
        shows_if_wide: &["def pay"],
    },
    View {
        keys: "3jj",
        shows: &["f fix", "payouts.py"],
        shows_if_wide: &["Fix: Remove the entry", "└ was deleted · 6"],
    },
    View {
        keys: "4t",
        shows: &["Not staged"],
        shows_if_wide: &["50 euros", "Start on"],
    },
    View {
        keys: "C",
        shows: &["in 2 steps"],
        shows_if_wide: &[],
    },
    View {
        keys: "<esc>5",
        shows: &["BDR-002"],
        shows_if_wide: &["the bank had no API"],
    },
    View {
        keys: "6",
        shows: &["612 tok", "102 tok"],
        shows_if_wide: &["minor units"],
    },
    View {
        keys: "7",
        shows: &["2 not seen"],
        shows_if_wide: &["3 lines are new"],
    },
    View {
        keys: "?",
        shows: &["Keys"],
        shows_if_wide: &[],
    },
];

/// On a wide terminal the first views name the branch, once it is read.
const VIEWS_WITH_BRANCH: usize = 5;

#[test]
fn the_demo_at_three_sizes() {
    // Commit IDs depend on the time at which the demo was built.
    let commit_id = regex::Regex::new(r"\b[0-9a-f]{7}\b").unwrap();
    for (columns, rows) in [(80, 24), (160, 45), (50, 15)] {
        let sandbox = Sandbox::new();
        let mut tui = sandbox.pty(CTX_TUI, "demo", columns, rows);
        let mut frames = vec![];
        for (number, view) in TOUR.iter().enumerate() {
            let mut texts = view.shows.to_vec();
            if columns > 70 {
                texts.extend(view.shows_if_wide);
            }
            if columns > 70 && number < VIEWS_WITH_BRANCH {
                texts.push("refund-flow  main");
            }
            frames.push(tui.keys(view.keys).whole_frame(&texts));
        }
        let frames = frames.join("\n");
        let screens = commit_id.replace_all(&frames, "0000000");
        insta::assert_snapshot!(format!("demo-{columns}x{rows}"), screens);

        tui.keys("<esc>q").exits_with(0);
        let in_home = std::fs::read_dir(&sandbox.home).unwrap().count();
        assert_eq!(in_home, 2, "only the project and .gitconfig are in HOME");
    }
}
