//! What changed while the user was away, and coming back to where they were.

use indoc::indoc;

use crate::support::{CTX_TUI, Sandbox, assert_contains, assert_lacks};

const SEEN: &str = "~/.local/state/ctx-tui/seen";
const LONG_AGO: i64 = 1_600_000_000;

fn with_notes() -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox
        .ctx_with_input(
            "add doc Gauges --stdin",
            b"# Gauges\n\nRead them at dawn.\n",
        )
        .ok();
    sandbox
        .ctx_with_input("add doc Fees --stdin", b"# Fees\n\nPer berth.\n")
        .ok();
    sandbox.write(
        "@work/moon/docs/01-phases.md",
        "# Phases\n\nEight of them.\n",
    );
    sandbox.commit_at("@work", "Start", LONG_AGO);
    sandbox
}

fn look_once(sandbox: &Sandbox) {
    let mut tui = sandbox.tui();
    tui.see("Read them at dawn").keys("7").see("01-phases.md");
    tui.keys("1q").exits_with(0);
}

#[test]
fn a_change_is_marked_down_to_its_lines_until_it_has_been_looked_at() {
    let sandbox = with_notes();
    look_once(&sandbox);
    sandbox.write(
        "@work/moon/docs/01-phases.md",
        "# Phases\n\nEight of them.\n\nAnd a blue one.\n",
    );
    // A checkout gives a file a new date and the same words.
    sandbox.write(
        "@work/tides/docs/01-gauges.md",
        "# Gauges\n\nRead them at dawn.\n",
    );

    let mut tui = sandbox.tui();
    tui.see("7 Recent (1)").see("• 2").see("• now");
    tui.keys("7")
        .see("• moon")
        .see("1 line is new")
        .see("▌ And a blue one.");
    assert_lacks(tui.text(), "▌ Eight");
    tui.keys("j").see_no("Recent (1)").see_no("• moon");
    tui.keys("k<enter>")
        .see("Tasks")
        .see("And a blue one")
        .see_no("▌");
    tui.keys("q").exits_with(0);

    let mut tui = sandbox.tui();
    tui.see("And a blue one").keys("7").see("02-fees.md");
    assert_lacks(tui.text(), "•");
}

#[test]
fn following_shows_each_write_as_it_comes() {
    let sandbox = with_notes();
    let mut tui = sandbox.tui();
    tui.see("Read them at dawn")
        .keys("W")
        .see("following")
        .see("01-phases.md");
    let filler = "A line.\n\n".repeat(60);
    sandbox.write("@work/moon/docs/02-log.md", format!("# Log\n\n{filler}"));
    tui.see("• moon   docs/02-log.md");
    sandbox.write(
        "@work/moon/docs/02-log.md",
        format!("# Log\n\n{filler}The last word.\n"),
    );
    tui.see("▌ The last word.");
    sandbox.write("AGENTS.md", "# For agents\n\nMind the quay.\n");
    tui.see("▌ Mind the quay.");
    tui.keys("j").see_no("stop following");
    tui.keys("a").see("Everything counts as seen").see_no("• ");
}

#[test]
fn the_users_own_edit_is_no_news_and_a_clean_file_has_gits_date() {
    let sandbox = with_notes();
    let mut tui = sandbox.pty(CTX_TUI, "", 120, 30);
    tui.see("Read them at dawn").see(" y │");
    tui.keys("e").see("1:1").keys("<end>!^s").see("Saved");
    tui.keys("<esc>j")
        .see("Per berth")
        .see(" now │")
        .keys("7")
        .see("01-phases.md");
    assert_lacks(tui.text(), "•");
}

#[test]
fn a_damaged_or_newer_record_costs_only_the_marks() {
    let sandbox = with_notes();
    look_once(&sandbox);
    assert_contains(
        sandbox.read(&format!("{SEEN}/origin.json")),
        r#""version":1"#,
    );
    for (position, entry) in sandbox.path(SEEN).read_dir().unwrap().enumerate() {
        let content = [r#"{"version": 99}"#, "\0\0"][position % 2];
        std::fs::write(entry.unwrap().path(), content).unwrap();
    }
    let before = sandbox.contents();
    look_once(&sandbox);
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_restart_returns_to_the_document_unless_another_task_was_made_active() {
    let sandbox = with_notes();
    let mut tui = sandbox.tui();
    tui.see("Read them at dawn")
        .keys("^pphases<enter>")
        .see("Eight of them");
    tui.keys("q").exits_with(0);

    let mut tui = sandbox.tui();
    tui.see("Eight of them").keys("^p").see("Jump to");
    let screen = tui.whole_frame(&["work/tides/docs/02-fees.md"]);
    assert!(
        screen.find("work/moon/docs/01-phases.md") < screen.find("work/tides"),
        "{screen}"
    );
    tui.keys("<esc>q").exits_with(0);

    sandbox.ctx("new stars --use-current-domain").ok();
    sandbox.tui().see("Nothing here yet");
}

#[test]
fn a_path_opens_where_it_leads_and_a_mistyped_command_is_still_an_error() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- README.md --
        # Tern

        A harbour's ledger.
        -- docs/tides.md --
        # Tides

        Twice a day.
        -- @commit --
    "});
    sandbox.tui().see("A harbour's ledger");
    sandbox
        .pty(CTX_TUI, "docs/tides.md", 100, 30)
        .see("Twice a day")
        .see("esc back");
    sandbox
        .pty(CTX_TUI, "docs", 100, 30)
        .see("/ docs")
        .see("Twice a day");
    sandbox.run(CTX_TUI, "docs/gone.md").fails(2, "gone.md");
    sandbox.run(CTX_TUI, "chek").fails(2, "check");
}
