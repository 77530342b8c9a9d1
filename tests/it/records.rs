//! Decisions and the other records, in both layouts.

use indoc::{formatdoc, indoc};
use regex::{Captures, Regex};

use crate::support::{Sandbox, assert_contains, crlf, utf16};

const DECISIONS: &str = ".claude/memory/decisions.md";
const TABLE: &str = indoc! {"
    # Decisions

    | ID | Date | Title | Status |
    |----|----|----|----|
    | BDR-001 | 2026-01-02 | Use UTC | accepted |
"};
const ENTRIES: &str = indoc! {"
    ## BDR-001 — Use UTC

    - **Date**: 2026-01-02
    - **Status**: accepted (for now)
    - **Reason**: one clock

    ## BDR-007 — Not in the table

    - **Date**: 2026-01-03
    - **Status**: proposed
    - **Reason**: forgotten
"};

/// A file with `TODAY` for every date but the fixtures' own.
fn undated(sandbox: &Sandbox, path: &str) -> String {
    let date = Regex::new(r"\d{4}-\d\d-\d\d").unwrap();
    let text = sandbox.read(path);
    let undated = date.replace_all(&text, |found: &Captures| match &found[0] {
        "2026-01-02" | "2026-01-03" => found[0].to_owned(),
        _ => "TODAY".to_owned(),
    });
    undated.into_owned()
}

fn with_decisions() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(DECISIONS, format!("{TABLE}\n{ENTRIES}"));
    sandbox
}

#[test]
fn an_inline_record_adds_one_row_and_one_entry_after_the_highest_id() {
    let sandbox = with_decisions();
    sandbox
        .ctx("add decision 'Metres | feet' --description 'Charts use them'")
        .ok();
    let expected = formatdoc! {r"
        {TABLE}| BDR-008 | TODAY | Metres \| feet | accepted |

        {ENTRIES}
        ## BDR-008 — Metres | feet

        - **Date**: TODAY
        - **Status**: accepted
        - **Reason**: Charts use them
    "};
    assert_eq!(undated(&sandbox, DECISIONS), expected);

    sandbox.write(".claude/memory/archive/ZBDR-041.md", "# Archived\n");
    sandbox.ctx("add decision Next").says("BDR-042");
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

    let table = TABLE.replace("accepted", "superseded by BDR-008");
    let entries = ENTRIES.replace("accepted", "superseded by BDR-008");
    let expected = formatdoc! {"
        {table}| BDR-008 | TODAY | Use local time | accepted |

        {entries}
        ## BDR-008 — Use local time

        - **Date**: TODAY
        - **Status**: accepted
        - **Supersedes**: BDR-001
    "};
    assert_eq!(undated(&sandbox, DECISIONS), expected);
}

#[test]
fn a_registry_keeps_its_encoding_and_line_ends() {
    let plain = with_decisions();
    let on_windows = Sandbox::new();
    on_windows.write(DECISIONS, utf16(&crlf(&plain.read(DECISIONS))));
    plain.ctx("add decision Été --supersedes BDR-001").ok();
    on_windows.ctx("add decision Été --supersedes BDR-001").ok();
    let expected = plain.read(DECISIONS);
    assert_contains(&expected, "## BDR-008 — Été");
    assert_eq!(on_windows.read_bytes(DECISIONS), utf16(&crlf(&expected)));
}

#[test]
fn one_file_per_entry_is_followed_in_the_registrys_language() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- .claude/memory/decisions.md --
        | ID | Date | Titre | Tags | Statut |
        |--|--|--|--|--|
        | [BDR-01](decisions/BDR-01.md) | 2026-01-02 | Heure UTC | #temps | actif |
        -- .claude/memory/decisions/BDR-01.md --
        ---
        id: BDR-01
        type: decision
        date: 2026-01-02
        ---

        # BDR-01 — Heure UTC
    "});
    let table = sandbox.read(DECISIONS);
    sandbox
        .ctx("add decision Mètres --description 'Comme les cartes' --field tags=#unités")
        .ok();
    let row = "| [BDR-02](decisions/BDR-02.md) | TODAY | Mètres | #unités | actif |\n";
    assert_eq!(undated(&sandbox, DECISIONS), format!("{table}{row}"));
    let entry = indoc! {"
        ---
        id: BDR-02
        type: decision
        date: TODAY
        ---

        # BDR-02 — Mètres

        - **Date** : TODAY
        - **Statut** : actif
        - **Décision** : Comme les cartes
    "};
    assert_eq!(
        undated(&sandbox, ".claude/memory/decisions/BDR-02.md"),
        entry
    );
    sandbox.assert_no_findings("");
}

struct Kind {
    name: &'static str,
    /// The file that lists the records of this kind.
    list: &'static str,
    /// How it shows the second of them.
    second: &'static str,
}

const KINDS: [Kind; 7] = [
    Kind {
        name: "decision",
        list: DECISIONS,
        second: "| BDR-002 | TODAY | Second | accepted |\n",
    },
    Kind {
        name: "learning",
        list: ".claude/memory/learnings.md",
        second: "| LRN-002 | TODAY | Second | |\n",
    },
    Kind {
        name: "blocker",
        list: ".claude/memory/blockers.md",
        second: "| BLK-002 | TODAY | Second | open |\n",
    },
    Kind {
        name: "eval",
        list: ".claude/memory/evals.md",
        second: "| EVAL-002 | TODAY | Second | keep |\n",
    },
    Kind {
        name: "journal",
        list: ".claude/memory/journal.md",
        second: "# Journal\n\n## TODAY\n\n- First\n- Second\n",
    },
    Kind {
        name: "design-doc",
        list: "docs/design-docs/index.md",
        second: "| [Second](second.md) | draft |\n",
    },
    Kind {
        name: "spec",
        list: "docs/product-specs/index.md",
        second: "| [Second](second.md) | draft |\n",
    },
];

#[test]
fn a_first_record_of_each_kind_creates_its_list_without_drift() {
    let sandbox = Sandbox::new();
    for kind in KINDS {
        sandbox.ctx(&format!("add {} First", kind.name)).ok();
        sandbox.ctx(&format!("add {} Second", kind.name)).ok();
        assert_contains(undated(&sandbox, kind.list), kind.second);
    }
    sandbox.assert_no_findings("");
    sandbox.ctx("add spec SECOND").fails(2, "second.md");
    sandbox.ctx("add spec index").fails(2, "index.md");
    sandbox.undo(2 * KINDS.len());
    assert!(sandbox.contents().is_empty());
}

#[test]
fn the_screen_lists_filters_changes_a_status_and_supersedes() {
    let sandbox = with_decisions();
    let mut tui = sandbox.tui();
    tui.see("5 Records");
    tui.keys("5").see("Reason: forgotten");
    tui.keys("v")
        .see_no("Not in the table")
        .see("Reason: one clock");
    tui.keys("<esc>").see("Not in the table");

    tui.keys("gs").see("Status of BDR-007");
    tui.keys("dep<enter>").see("BDR-007 is deprecated");
    let entries = ENTRIES.replace("proposed", "deprecated");
    assert_eq!(sandbox.read(DECISIONS), format!("{TABLE}\n{entries}"));

    tui.keys("GS").see("Supersede BDR-001");
    tui.keys("Local time<tab>Sailors asked<enter>")
        .see("Recorded BDR-008")
        .see("Reason: Sailors asked")
        .see("Supersedes: BDR-001");
    assert_contains(
        sandbox.read(DECISIONS),
        "| Use UTC | superseded by BDR-008 |",
    );
}

#[test]
fn a_project_commit_offers_a_record_that_cites_it() {
    let sandbox = Sandbox::new();
    sandbox.write("AGENTS.md", "# Tides\n");
    sandbox.git("", "init -q");
    let mut tui = sandbox.tui();
    tui.see("AGENTS.md");
    tui.keys("c^aGuide the agents^s")
        .see("L records a decision, learning or blocker");
    tui.keys("Llearn<enter>").see("New learning");
    tui.keys("Agents read this first<enter>")
        .see("Recorded LRN-001");
    let id = sandbox.git("", "rev-parse --short HEAD");
    assert_contains(
        sandbox.read(".claude/memory/learnings.md"),
        &format!("- **Commit**: {}", id.trim()),
    );
}
