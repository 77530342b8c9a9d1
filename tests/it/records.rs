//! Decisions and the other records, in both layouts.

use crate::support::{Sandbox, utf16};

const DECISIONS: &str = ".claude/memory/decisions.md";
const HEAD: &str = "# Decisions\n\n| ID | Date | Title | Status |\n|----|----|----|----|\n| BDR-001 | 2026-01-02 | Use UTC | accepted |\n";
const ENTRIES: &str = "\n## BDR-001 — Use UTC\n\n- **Date**: 2026-01-02\n- **Status**: accepted (for now)\n- **Reason**: one clock\n\n## BDR-007 — Not in the table\n\n- **Date**: 2026-01-03\n- **Status**: proposed\n- **Reason**: forgotten\n";

/// A file with today's date spelled out as TODAY.
fn undated(sandbox: &Sandbox, path: &str) -> String {
    let dates = regex::Regex::new(r"\d{4}-\d\d-\d\d").unwrap();
    let text = sandbox.read(path);
    dates
        .replace_all(&text, |date: &regex::Captures| {
            if date[0].starts_with("2026-01-0") {
                date[0].to_owned()
            } else {
                "TODAY".into()
            }
        })
        .into_owned()
}

fn with_decisions() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(DECISIONS, format!("{HEAD}{ENTRIES}"));
    sandbox
}

#[test]
fn an_inline_record_adds_one_row_and_one_entry_after_the_highest_id() {
    let sandbox = with_decisions();
    sandbox
        .ctx("add decision 'Metres | feet' --description 'Charts use them'")
        .ok();
    let entry = "\n## BDR-008 — Metres | feet\n\n- **Date**: TODAY\n- **Status**: accepted\n- **Reason**: Charts use them\n";
    assert_eq!(
        undated(&sandbox, DECISIONS),
        format!("{HEAD}| BDR-008 | TODAY | Metres \\| feet | accepted |\n{ENTRIES}{entry}")
    );

    sandbox.write(".claude/memory/archive/ZBDR-041.md", "# Archived\n");
    assert!(sandbox.ctx("add decision Next").err.contains("BDR-042"));
}

#[test]
fn superseding_changes_only_the_old_status() {
    let sandbox = with_decisions();
    sandbox
        .ctx("add decision Other --supersedes BDR-9")
        .fails(2, "there is no decision BDR-9");
    sandbox
        .ctx("add decision 'Use local time' --supersedes bdr-1")
        .ok();
    sandbox
        .ctx("add decision Again --supersedes BDR-001")
        .fails(2, "BDR-001 is already superseded by BDR-008");
    sandbox
        .ctx("add decision Typo --status acepted")
        .fails(2, "did you mean \"accepted\"?");
    let [head, entries] =
        [HEAD, ENTRIES].map(|old| old.replace("accepted", "superseded by BDR-008"));
    let entry = "\n## BDR-008 — Use local time\n\n- **Date**: TODAY\n- **Status**: accepted\n- **Supersedes**: BDR-001\n";
    assert_eq!(
        undated(&sandbox, DECISIONS),
        format!("{head}| BDR-008 | TODAY | Use local time | accepted |\n{entries}{entry}")
    );
}

#[test]
fn a_registry_keeps_its_encoding_and_line_ends() {
    let (plain, saved) = (with_decisions(), Sandbox::new());
    let as_windows = |text: String| utf16(&text.replace('\n', "\r\n"));
    saved.write(DECISIONS, as_windows(plain.read(DECISIONS)));
    [&plain, &saved]
        .iter()
        .for_each(|sandbox| drop(sandbox.ctx("add decision Été --supersedes BDR-001").ok()));
    assert_eq!(
        saved.contents()[DECISIONS],
        as_windows(plain.read(DECISIONS))
    );
}

#[test]
fn one_file_per_entry_is_followed_in_the_registrys_language() {
    let sandbox = Sandbox::new();
    let table = "| ID | Date | Titre | Tags | Statut |\n|--|--|--|--|--|\n| [BDR-01](decisions/BDR-01.md) | 2026-01-02 | Heure UTC | #temps | actif |\n";
    sandbox.write(DECISIONS, table);
    sandbox.write(
        ".claude/memory/decisions/BDR-01.md",
        "---\nid: BDR-01\ntype: decision\ndate: 2026-01-02\n---\n\n# BDR-01 — Heure UTC\n",
    );
    sandbox
        .ctx("add decision Mètres --description 'Comme les cartes' --field tags=#unités")
        .ok();
    assert_eq!(
        undated(&sandbox, DECISIONS),
        format!("{table}| [BDR-02](decisions/BDR-02.md) | TODAY | Mètres | #unités | actif |\n")
    );
    assert_eq!(
        undated(&sandbox, ".claude/memory/decisions/BDR-02.md"),
        "---\nid: BDR-02\ntype: decision\ndate: TODAY\n---\n\n# BDR-02 — Mètres\n\n- **Date** : TODAY\n- **Statut** : actif\n- **Décision** : Comme les cartes\n"
    );
    assert_eq!(sandbox.findings(""), [""; 0]);
}

#[test]
fn a_first_record_of_each_kind_creates_its_home_without_drift() {
    let sandbox = Sandbox::new();
    for (kind, home, listed) in [
        (
            "decision",
            DECISIONS,
            "| BDR-002 | TODAY | Second | accepted |\n",
        ),
        (
            "learning",
            ".claude/memory/learnings.md",
            "| LRN-002 | TODAY | Second | |\n",
        ),
        (
            "blocker",
            ".claude/memory/blockers.md",
            "| BLK-002 | TODAY | Second | open |\n",
        ),
        (
            "eval",
            ".claude/memory/evals.md",
            "| EVAL-002 | TODAY | Second | keep |\n",
        ),
        (
            "journal",
            ".claude/memory/journal.md",
            "# Journal\n\n## TODAY\n\n- First\n- Second\n",
        ),
        (
            "design-doc",
            "docs/design-docs/index.md",
            "| [Second](second.md) | draft |\n",
        ),
        (
            "spec",
            "docs/product-specs/index.md",
            "| [Second](second.md) | draft |\n",
        ),
    ] {
        ["First", "Second"]
            .iter()
            .for_each(|title| drop(sandbox.ctx(&format!("add {kind} {title}")).ok()));
        assert!(
            undated(&sandbox, home).contains(listed),
            "{}",
            sandbox.read(home)
        );
    }
    assert_eq!(sandbox.findings(""), [""; 0]);
    sandbox.ctx("add spec SECOND").fails(2, "second.md");
    sandbox.ctx("add spec index").fails(2, "index.md");
    (0..14).for_each(|_| drop(sandbox.ctx("undo").ok()));
    assert!(sandbox.contents().is_empty());
}

#[test]
fn the_screen_lists_filters_restates_and_supersedes() {
    let sandbox = with_decisions();
    let mut tui = sandbox.tui();
    tui.see("5 Records")
        .keys("5")
        .see("Reason: forgotten")
        .keys("v")
        .see_no("Not in the table")
        .see("Reason: one clock");
    tui.keys("<esc>")
        .see("Not in the table")
        .keys("gs")
        .see("Status of BDR-007")
        .keys("dep<enter>")
        .see("BDR-007 is deprecated");
    assert_eq!(
        sandbox.read(DECISIONS),
        format!("{HEAD}{}", ENTRIES.replace("proposed", "deprecated"))
    );
    tui.keys("GS")
        .see("Supersede BDR-001")
        .keys("Local time<tab>Sailors asked<enter>")
        .see("Recorded BDR-008");
    tui.see("Reason: Sailors asked").see("Supersedes: BDR-001");
    assert!(
        sandbox
            .read(DECISIONS)
            .contains("| Use UTC | superseded by BDR-008 |")
    );
}

#[test]
fn a_project_commit_offers_a_record_that_cites_it() {
    let sandbox = Sandbox::new();
    sandbox.write("AGENTS.md", "# Tides\n");
    sandbox.git("", "init -q");
    let mut tui = sandbox.tui();
    tui.see("AGENTS.md")
        .keys("c^aGuide the agents^s")
        .see("L records a decision, learning or blocker");
    tui.keys("Llearn<enter>")
        .see("New learning")
        .keys("Agents read this first<enter>")
        .see("Recorded LRN-001");
    let id = sandbox.git("", "rev-parse --short HEAD");
    assert!(
        sandbox
            .read(".claude/memory/learnings.md")
            .contains(&format!("- **Commit**: {}", id.trim()))
    );
}
