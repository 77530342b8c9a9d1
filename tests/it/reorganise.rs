//! `mv`, `rm` and `renumber`.

use indoc::{formatdoc, indoc};

use crate::support::samples::tidy_task;
use crate::support::{
    CTX, Sandbox, assert_contains, assert_ends_with, assert_lacks, assert_starts_with,
};

const INDEX: &str = "@work/tides/INDEX.md";
const OTHER_TASKS_NOTES: &str = "@work/moon/notes.md";

/// A document that refers to a file in every way, and has some words that only look as if they do.
fn references_to(name: &str) -> String {
    formatdoc! {r#"
        -- @work/tides/03-c.md [utf16 crlf] --
        [x](<{name}#part> "T") [{name}](./{name}) ![i]({name}) [r]
        `{name}:3` `tides/{name}` `.ctxlayer/work/tides/{name}`
        @{name} <a href="{name}">h</a> and plain {name}, not 102-b.md or `other/02-b.md`.

        [r]: {name} 'T'

        ```
        02-b.md
        ```
    "#}
}

#[test]
fn every_kind_of_reference_follows_a_rename_in_its_own_style() {
    let sandbox = tidy_task();
    sandbox.write_tree(&references_to("02-b.md"));
    assert_ends_with(
        sandbox.ctx("mv 2 'The Better Plan'").ok(),
        "/tides/02-the-better-plan.md\n",
    );
    sandbox.assert_files(&references_to("02-the-better-plan.md"));
    assert_contains(
        sandbox.read(INDEX),
        "| 02 | [`02-the-better-plan.md`](./02-the-better-plan.md) | Second, after [a](01-a.md) |\n",
    );
    assert_starts_with(
        sandbox.read(OTHER_TASKS_NOTES),
        "[theirs](../tides/02-the-better-plan.md)",
    );
}

#[test]
fn a_moved_document_takes_the_next_id_its_row_and_its_own_links() {
    let sandbox = tidy_task();
    sandbox.link("@work/tides/.latest", "02-b.md");
    sandbox.ctx("mv 2 4").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/04-old/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-b.md | Second, after [a](../01-a.md) |
    "});
    assert_ends_with(sandbox.read("@work/tides/.latest"), "[a](../01-a.md).\n");
    assert_lacks(sandbox.read(INDEX), "Second");
    assert_contains(sandbox.read("@work/tides/01-a.md"), "(04-old/01-b.md#part)");

    sandbox.ctx("mv 4 ../moon").ok();
    assert_starts_with(sandbox.read(OTHER_TASKS_NOTES), "[theirs](01-old/01-b.md)");
    assert_contains(
        sandbox.read("@work/moon/INDEX.md"),
        "| 01 | 01-old/ | Attic |",
    );
    sandbox.assert_no_findings("");
    sandbox.assert_no_findings("--task moon");
}

#[test]
fn reordering_passes_ids_along_and_bare_numbers_change_only_on_request() {
    let sandbox = tidy_task();
    let moved = "@work/tides/01-c.md";
    let numbers = sandbox.ctx("mv 3 --before 1").messages();
    assert_contains(&numbers, "tides/03-c.md:3: 1 → 2");
    assert_contains(&numbers, "tides/03-c.md:3: 2 → 3");
    assert_lacks(&numbers, "01-02 →");
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        # tides

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-c.md | Third |
        | 02 | 02-a.md | First |
        | 03 | [`03-b.md`](./03-b.md) | Second, after [a](02-a.md) |
        | 04 | 04-old/ | Attic |

        Closing words.
    "});
    assert_contains(sandbox.read(moved), "documents 1 and 2");

    sandbox.ctx("undo").ok();
    sandbox.ctx("mv 3 --before 1 --numbers").ok();
    assert_contains(sandbox.read(moved), "documents 2 and 3 by 2026-01-02");

    sandbox.ctx("undo").ok();
    let mut command = sandbox.pty(CTX, "mv 3 --before 1", 120, 24);
    command.see("2 → 3").keys("<down> <enter>").exits_with(0);
    assert_contains(sandbox.read(moved), "documents 1 and 3");
}

#[test]
fn renumber_closes_gaps_numbers_strays_and_leaves_unindexed_folders_and_conventions() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 03 | docs/ | Notes |
        | 03-05 | docs/05-note.md | Five |
        | 03-09 | docs/09-note.md | Nine |
        | 07 | 07-logs/ | Heap |
        | 08 | 08-meetings/ | Own |
        -- @work/tides/08-meetings/INDEX.md --
        ## Indexing Rules

        As they come.

        | ID | Filename | Description |
        | --- | --- | --- |
        | 4 | 9-x.md | X |
    "});
    for path in [
        "docs/05-note.md",
        "docs/09-note.md",
        "docs/stray.md",
        "README.md",
        "07-logs/5-a.log",
        "08-meetings/9-x.md",
    ] {
        sandbox.write(&format!("@work/tides/{path}"), "# Own words\n");
    }
    sandbox.ctx("renumber").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | docs/ | Notes |
        | 01-01 | docs/01-note.md | Five |
        | 01-02 | docs/02-note.md | Nine |
        | 01-03 | docs/03-stray.md | Own words |
        | 02 | 02-logs/ | Heap |
        | 03 | 03-meetings/ | Own |
        | 04 | README.md | Own words |
    "});
    assert!(sandbox.exists("@work/tides/02-logs/5-a.log"));
    assert!(sandbox.exists("@work/tides/03-meetings/9-x.md"));
    assert_eq!(sandbox.ctx("renumber").messages(), "Nothing to change.\n");
    sandbox.ctx("renumber 3").fails(2, "conventions of its own");
}

#[test]
fn rm_shows_what_links_there_first() {
    let sandbox = tidy_task();
    let before = sandbox.contents();
    let backlinks = indoc! {"
        named on 2 lines:
          moon/notes.md:1: [theirs](../tides/02-b.md)
          tides/01-a.md:3:"
    };
    sandbox.ctx("rm 2").fails(2, backlinks);
    sandbox.ctx("rm 2 --yes").ok();
    sandbox.ctx("rm 4").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        # tides

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-a.md | First |
        | 03 | 03-c.md | Third |

        Closing words.
    "});
    sandbox.undo(2);
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_refusal_leaves_everything_as_it_was() {
    let sandbox = tidy_task();
    sandbox.write("@work/tides/03-C2.md", "");
    let before = sandbox.contents();
    for (line, words) in [
        ("mv 03-c.md 03-c2.md", "is taken"),
        ("mv 1 02-other.md", "02-b.md has ID 02 already"),
        ("mv 4 04-old/inner/", "into itself"),
        ("mv 3 x", "could be any of these"),
        ("mv 1 2", "use --before"),
        ("mv 1 ../..", "only move within"),
        ("mv 1", "DEST or --before"),
        ("rm INDEX.md", "is not an item"),
        ("add file nowhere.txt", "cannot find"),
        ("add repo ../nowhere", "does not exist"),
        ("add repo -- --upload-pack=x", "starts with a dash"),
    ] {
        sandbox.ctx(line).fails(2, words);
    }
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_commit_takes_our_edits_to_other_tasks_and_nothing_else_there() {
    let sandbox = tidy_task();
    sandbox.ctx("mv 2 one").ok();
    sandbox.replace(OTHER_TASKS_NOTES, "Own words", "Unfinished");
    sandbox.ctx("mv 2 two").ok();
    sandbox.ctx("commit").ok();
    assert_eq!(
        sandbox.git("@work", "show HEAD:moon/notes.md"),
        "[theirs](../tides/02-two.md)\n\nOwn words.\n"
    );
    assert_eq!(sandbox.git_status("@work"), " M moon/notes.md\n");
}

#[test]
fn in_a_project_rows_and_links_follow_and_the_past_is_left_alone() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- src/CLAUDE.md --
        | File | What | When to read |
        | --- | --- | --- |
        | `a.py` | Alpha | Adding |
        | `b.py` | Beta | Fixing |
        | `c.py` | Gamma | Testing |
        -- src/a.py --
        -- src/b.py --
        -- src/c.py --
        -- lib/CLAUDE.md --
        | File | What | When to read |
        | --- | --- | --- |
        | `z.py` | Omega | Ending |
        -- lib/z.py --
        -- README.md --
        `src/a.py` [a](/src/a.py)
        -- CHANGELOG.md --
        `src/a.py` [a](/src/a.py)
    "});
    sandbox.ctx("mv src/a.py lib/y.py").ok();
    sandbox.ctx("mv src/c.py --before src/b.py").ok();
    sandbox.assert_files(indoc! {"
        -- src/CLAUDE.md --
        | File | What | When to read |
        | --- | --- | --- |
        | `c.py` | Gamma | Testing |
        | `b.py` | Beta | Fixing |
        -- lib/CLAUDE.md --
        | File | What | When to read |
        | --- | --- | --- |
        | `z.py` | Omega | Ending |
        | `y.py` | Alpha | Adding |
        -- README.md --
        `lib/y.py` [a](/lib/y.py)
        -- CHANGELOG.md --
        `src/a.py` [a](/lib/y.py)
    "});
}
