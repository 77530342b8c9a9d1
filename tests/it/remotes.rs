//! Two clones of a bare repository: pulling, pushing, and both adding the same number.

use indoc::indoc;

use crate::support::{Sandbox, assert_contains, assert_ends_with};

const INDEX: &str = "@work/tides/docs/INDEX.md";
const FIRST_NOTE: &str = "@work/tides/docs/01-note-1.md";

/// The domains `work` and `theirs` are clones of one remote, and their task has four documents.
fn two_clones() -> Sandbox {
    let sandbox = Sandbox::with_task();
    for number in 1..=4 {
        sandbox.ctx(&format!("add doc 'Note {number}'")).ok();
    }
    sandbox.ctx("commit").ok();
    let remote = sandbox.absolute("~/remote.git");
    sandbox.git("~/", "init -q --bare remote.git");
    sandbox.git("@work", &format!("remote add origin {remote}"));
    sandbox.git("@work", "push -qu origin main");
    sandbox.git("@", &format!("clone -q {remote} theirs"));
    sandbox
}

fn they_push(sandbox: &Sandbox, command: &str) {
    let their_task = "--domain theirs --task tides";
    sandbox.ctx(&format!("{command} {their_task}")).ok();
    sandbox.ctx(&format!("commit {their_task}")).ok();
    sandbox.git("@theirs", "push -q");
}

fn both_add_a_fifth() -> Sandbox {
    let sandbox = two_clones();
    they_push(&sandbox, "add doc Theirs");
    sandbox.ctx("add doc Mine --description 'My words'").ok();
    sandbox.write(FIRST_NOTE, "See [mine](05-mine.md).\n");
    sandbox.ctx("commit").ok();
    sandbox
}

#[track_caller]
fn assert_both_are_kept(sandbox: &Sandbox) {
    let last_rows = indoc! {"
        | 04 | 04-note-4.md | Note 4 |
        | 05 | 05-theirs.md | Theirs |
        | 06 | 06-mine.md | My words |
    "};
    assert_ends_with(sandbox.read(INDEX), last_rows);
    assert_eq!(sandbox.read(FIRST_NOTE), "See [mine](06-mine.md).\n");
    sandbox.assert_no_findings("");
    assert_eq!(sandbox.git_status("@work"), "");
    assert_eq!(sandbox.git("@work", "branch --show-current"), "main\n");
}

#[test]
fn a_pull_offers_to_keep_both_rows_and_renumber_the_local_one() {
    for rebase in [false, true] {
        let sandbox = both_add_a_fifth();
        sandbox.git("@work", &format!("config pull.rebase {rebase}"));
        let mut tui = sandbox.tui();
        tui.see("docs");
        tui.keys("4").see("↑1 to push");
        tui.keys("P").see("The push was rejected");
        tui.keys("<esc>p")
            .see("renumber your 05-mine.md to 06-mine.md");
        tui.keys("<enter>").see("Resolved, and committed");
        assert_both_are_kept(&sandbox);
        tui.keys("P").see("Pushed.").see("up to date");
        assert_eq!(
            sandbox.git("~/remote.git", "rev-parse main"),
            sandbox.git("@work", "rev-parse HEAD")
        );
    }
}

#[test]
fn the_commands_resolve_the_same_conflict_and_undo_brings_it_back() {
    let sandbox = both_add_a_fifth();
    assert_eq!(sandbox.ctx("git pull --no-rebase").code, 1);
    sandbox
        .ctx("commit")
        .fails(2, "INDEX.md has a merge conflict");

    let contents = sandbox.contents();
    let status = sandbox.git_status("@work");
    sandbox.ctx("renumber").ok();
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.contents(), contents);
    assert_eq!(sandbox.git_status("@work"), status);

    sandbox.ctx("renumber").ok();
    sandbox.ctx("commit").ok();
    assert_both_are_kept(&sandbox);
}

#[test]
fn two_wordings_of_one_row_are_left_to_a_person() {
    let sandbox = two_clones();
    they_push(&sandbox, "describe 01-02 Theirs");
    sandbox.ctx("describe 01-02 Mine").ok();
    sandbox.ctx("commit").ok();
    let mut tui = sandbox.tui();
    tui.see("docs");
    tui.keys("4p").see("more than rows that both sides added");
    tui.keys("<esc>").see("Conflicts");
    assert_contains(sandbox.read(INDEX), "<<<<<<<");
}

#[test]
fn a_clean_pull_shows_what_came_and_an_unreachable_remote_is_named() {
    let sandbox = two_clones();
    they_push(&sandbox, "add doc Theirs");
    sandbox.git("@work", "fetch -q");
    let mut tui = sandbox.tui();
    tui.see("docs");
    tui.keys("4").see("↓1 to pull");
    tui.keys("p").see("Pulled.").see("add 05-theirs.md");
    sandbox.remove("~/remote.git");
    tui.keys("p").see("The remote cannot be reached.");
}

#[test]
fn a_rebase_of_two_commits_is_offered_twice_and_a_link_to_an_old_number_is_fixable() {
    let sandbox = both_add_a_fifth();
    they_push(&sandbox, "add doc 'Theirs too'");
    sandbox
        .ctx_with_input("add doc Later --stdin", b"After [mine](05-mine.md).\n")
        .ok();
    sandbox.ctx("commit").ok();
    sandbox.git("@work", "config pull.rebase true");
    let mut tui = sandbox.tui();
    tui.see("docs");
    tui.keys("4p").see("05-mine.md to 07-mine.md");
    tui.keys("<enter>").see("06-later.md to 08-later.md");
    tui.keys("<enter>")
        .see("Resolved, and committed")
        .see("3 Drift (1)");
    sandbox.ctx("fix").ok();
    assert_ends_with(
        sandbox.read("@work/tides/docs/08-later.md"),
        "After [mine](07-mine.md).\n",
    );
}
