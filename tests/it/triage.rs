//! Drift in its document, and clearing many findings at once.

use indoc::indoc;

use crate::support::{CTX_TUI, Sandbox, cells};

fn rotten() -> Sandbox {
    Sandbox::with_tree(indoc! {"
        -- AGENTS.md --
        Provider calls go through `src/gateway.py`, never `src/ledger.py`.
        -- docs/README.md --
        - [One](one.md)
        - [Two](two.md)
        - [Three](three.md)
        - [Kept](kept.md)
        -- src/README.md --
        ```
        src/
        ├── README.md    # this
        ├── gateway.py   # calls out
        ├── ledger.py    # books
        └── payouts.py   # exports
        ```
        -- docs/one.md --
        # One is long enough to be followed
        -- docs/two.md --
        # Two has other words altogether
        -- docs/three.md --
        # Three
        -- docs/kept.md --
        # Kept
        -- src/gateway.py --
        # The client of the card provider.
        -- src/ledger.py --
        # Double-entry bookkeeping.
        -- src/payouts.py --
        # Nightly export.
        -- @commit 9 --
        -- @mv src/gateway.py src/psp.py --
        -- @rm src/payouts.py --
        -- @mv docs/one.md docs/first.md --
        -- @mv docs/two.md docs/second.md --
        -- @rm docs/three.md --
        -- @commit 3 --
    "})
}

#[test]
fn the_worst_document_is_first_and_every_view_of_a_document_marks_its_claims() {
    let sandbox = rotten();
    let mut tui = sandbox.pty(CTX_TUI, "", 120, 36);
    tui.see("└ was renamed to src/psp.py")
        .see("1 of 2 claims fails");
    tui.until("the claim that holds underlined", |screen| {
        let underlined = cells(screen).filter(|cell| cell.underline());
        underlined
            .map(|cell| cell.contents())
            .collect::<String>()
            .contains("src/ledger.py")
    });
    tui.keys("<tab>e")
        .see("│! 1 Provider")
        .see("! src/gateway.py was renamed");
    tui.keys("x").see_no("│! 1");
    tui.keys("^z<esc>3").see("began 3 d");

    let screen = tui.whole_frame(&["3 of 4 claims fail", "+ - [One](first.md)"]);
    let place = |title: &str| screen.find(title).unwrap();
    assert!(place("▾ docs/README.md") < place("▾ src/README.md"));
    assert!(place("▾ src/README.md") < place("▾ AGENTS.md"));
    tui.keys("h").see("▸ docs/README.md");
    tui.keys("o").see("▸ AGENTS.md");
}

#[test]
fn like_findings_are_ignored_in_three_keys_and_committed() {
    let sandbox = rotten();
    let mut tui = sandbox.tui();
    tui.keys("3mi").see("Ignore 3 findings?");
    tui.keys("<enter>").see("0 errors").see("c commit");
    assert_eq!(sandbox.findings("").len(), 3);

    tui.keys("ai<enter>").see("No drift");
    tui.keys("c").see("3 files").keys("^s").see("Committed");
    assert_eq!(sandbox.git_status(""), "");
}

#[test]
fn an_unticked_change_is_left_out() {
    let sandbox = rotten();
    let mut tui = sandbox.tui();
    tui.keys("3gf").see("Fix 2 findings?").see("Left as it is");
    tui.keys(" ").see("apply 1 of 2");
    tui.keys("<enter>").see("2 errors");
    assert!(
        sandbox
            .read("docs/README.md")
            .starts_with("- [One](one.md)\n- [Two](second.md)\n")
    );
}

#[test]
fn a_dead_line_is_deleted_and_a_tree_stays_well_drawn() {
    let sandbox = rotten();
    let mut tui = sandbox.tui();
    tui.see("Drift")
        .keys("3/payouts<enter>d")
        .see("Delete line 6 of README.md?");
    tui.keys("<enter>").see("No finding has that text");
    tui.keys("<esc>/three<enter>d<enter>")
        .see("No finding has that text");
    tui.keys("<esc>Gkkd")
        .see("Only a row, a bullet or a line of a tree");
    tui.keys("F<enter>").see("No drift");
    let tree = indoc! {"
        ```
        src/
        ├── README.md    # this
        ├── psp.py       # calls out
        └── ledger.py    # books
        ```
    "};
    assert_eq!(sandbox.read("src/README.md"), tree);
    assert_eq!(sandbox.read("docs/README.md").lines().count(), 3);
}

#[test]
fn a_folders_count_leads_to_its_findings_and_f_fixes_only_there() {
    let sandbox = rotten();
    let mut tui = sandbox.tui();
    tui.see("3 Drift (6)")
        .click("!2")
        .see("In src")
        .see("0 errors");
    tui.keys("<esc>").see("3 errors");
    tui.keys("2k!").see("In docs").see("0 warnings");
    tui.keys("2f")
        .see("Fix 2 findings?")
        .keys("<enter>")
        .see("3 Drift (4)");
    assert!(sandbox.read("AGENTS.md").contains("gateway"));
}
