//! Tasks over time: finishing, reopening and renaming them.

use indoc::indoc;

use crate::support::{Sandbox, assert_contains, assert_lacks, assert_starts_with};

fn with_two_tasks() -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Gauges").ok();
    sandbox.write(
        "@work/moon/docs/01-pull.md",
        "See [the gauges](../../tides/docs/01-gauges.md).\n",
    );
    sandbox.commit_at("@work", "Start", 1_600_000_000);
    sandbox
}

#[test]
fn finishing_marks_the_index_and_reopening_restores_it() {
    let sandbox = with_two_tasks();
    let before = sandbox.contents();
    sandbox.ctx("finish task").says("Finished work/tides");
    assert_starts_with(sandbox.read("@work/tides/INDEX.md"), "---\nfinished: 20");
    sandbox
        .ctx("finish task tides")
        .fails(2, "finished already");
    let tasks = &sandbox.ctx("ls --tasks --json").json()["domains"][0]["tasks"];
    assert_eq!(
        [&tasks[0]["finished"], &tasks[1]["finished"]],
        [false, true]
    );
    assert_eq!(tasks[0]["changed"], 1_600_000_000);
    assert_contains(sandbox.ctx("ls").ok(), "01-gauges.md");
    sandbox.assert_no_findings("");

    sandbox.ctx("reopen task tides").ok();
    assert_eq!(sandbox.contents(), before);
    sandbox.ctx("reopen task").fails(2, "is not finished");

    sandbox.ctx("finish task moon").ok();
    assert_contains(sandbox.read("@work/moon/INDEX.md"), "| docs/ |");
}

#[test]
fn a_renamed_task_keeps_its_links_and_is_committed_whole() {
    let sandbox = with_two_tasks();
    sandbox.write(
        "AGENTS.md",
        "Read [this](.ctxlayer/work/tides/docs/01-gauges.md).\n",
    );
    let before = sandbox.contents();
    sandbox.ctx("rename task tides Moon").fails(2, "is taken");
    sandbox
        .ctx("rename task tides a/b")
        .fails(2, "path separator");
    sandbox.ctx("rename task tides ebb").ok();

    assert_starts_with(sandbox.read(".ctxlayer/work/ebb/INDEX.md"), "# ebb\n");
    assert_contains(sandbox.read(".ctxlayer/config.yaml"), "active-task: ebb");
    assert_contains(sandbox.read("@work/moon/docs/01-pull.md"), "../../ebb/docs");
    assert_contains(sandbox.read("AGENTS.md"), ".ctxlayer/work/ebb/docs");
    sandbox.undo(1);
    assert_eq!(sandbox.contents(), before);

    sandbox.ctx("redo").ok();
    sandbox.ctx("commit -m Rename").ok();
    assert_eq!(sandbox.git_status("@work"), "");
}

#[test]
fn another_project_is_offered_the_new_name_of_a_task_or_a_domain() {
    let sandbox = with_two_tasks();
    sandbox.write("~/other/.ctxlayer/config.yaml", "");
    let other = format!("-C {}", sandbox.absolute("~/other"));
    sandbox
        .ctx(&format!("{other} set --domain work --task tides"))
        .ok();
    sandbox.ctx(&format!("{other} rename task tides ebb")).ok();
    sandbox.ctx(&format!("{other} rename domain work sea")).ok();
    assert!(sandbox.exists("~/other/.ctxlayer/sea/ebb/INDEX.md"));
    assert!(!sandbox.exists("~/other/.ctxlayer/work"));
    assert_contains(sandbox.git("@sea", "log --oneline"), "Start");

    let mut tui = sandbox.tui();
    tui.see("Drift (1)")
        .keys("3")
        .see("work/tides was renamed to sea/ebb");
    tui.keys("f").see("No drift").see("● sea / ebb");
    assert!(sandbox.exists(".ctxlayer/sea/ebb/INDEX.md"));
}

#[test]
fn a_rename_that_git_shows_is_followed_by_the_same_command() {
    let sandbox = with_two_tasks();
    sandbox.git("@work", "mv tides ebb");
    sandbox.commit("@work", "Rename by hand");
    let report = sandbox.ctx("check --format json").out;
    assert_contains(report, "ctx rename task tides ebb --domain work");
    sandbox.ctx("rename task tides ebb").ok();
    assert_contains(sandbox.ctx("ls").ok(), "01-gauges.md");
}

#[test]
fn on_screen_the_newest_task_is_first_and_finished_ones_fold_away() {
    let sandbox = with_two_tasks();
    sandbox.write("@work/zenith/docs/01-sun.md", "# At noon\n");
    let mut tui = sandbox.tui();
    tui.see("Gauges").keys("hhg").see("At noon");
    tui.keys("X").see("▸ 1 finished").see("See the gauges");
    tui.keys("rluna<enter>")
        .see("Rename task work/moon to luna?");
    tui.keys("<enter>").see("Done").see("luna ─");
    tui.keys("G<enter>j").see("At noon").see("X reopen");
    tui.keys("X").see("Reopened").see_no("1 finished");
    tui.keys("hrsea<enter><enter>").see("● sea / tides");
    assert_lacks(sandbox.read("@sea/zenith/INDEX.md"), "finished");
}

#[test]
fn a_task_is_a_tree_whose_marked_documents_move_or_go_together() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | docs/ | Notes on `gauges` |
        | 02 | old/ | |
        -- @work/tides/docs/01-a.md --
        Alpha, and [b](02-b.md).
        -- @work/tides/docs/02-b.md --
        Beta
        -- @work/tides/docs/03-c.md --
        Gamma
        -- @work/tides/old/01-z.md --
        Zeta
    "});
    let mut tui = sandbox.tui();
    tui.see("▾ docs/")
        .see("Notes on gauges")
        .see("01-02")
        .see("Alpha, and");
    tui.keys("G<right>").see("Zeta");
    tui.keys("<left><enter>").see("▸ old/");
    tui.keys("gjvv").see("2 marked");
    tui.keys("mold<enter>").see("Move 2 items to old?");
    tui.keys("<enter>").see("02-03");
    assert_eq!(
        sandbox.read("@work/tides/old/02-a.md"),
        "Alpha, and [b](03-b.md).\n"
    );

    tui.keys("vvd").see("Delete 2 items?");
    tui.keys("<enter>").see_no("02-03");
    assert!(!sandbox.exists("@work/tides/old/02-a.md"));
    assert!(sandbox.exists("@work/tides/old/01-z.md"));
}

#[test]
fn a_push_with_no_remote_asks_for_one() {
    let sandbox = with_two_tasks();
    let remote = sandbox.absolute("~/remote.git");
    sandbox.git("", &format!("init -q --bare {remote}"));
    let mut tui = sandbox.tui();
    tui.see("Gauges").keys("4P").see("Add a remote");
    tui.keys(&format!("{remote}<enter>")).see("Pushed");
    assert_contains(sandbox.git("~/remote.git", "log --all --oneline"), "Start");
}

#[test]
fn the_palette_offers_nothing_far_fetched_and_a_hit_keeps_its_task() {
    let sandbox = with_two_tasks();
    let deep = "@work/moon/docs/02-a-folder-with-a-long-name/01-and-a-document-with-another.md";
    sandbox.write(deep, "Perigee\n");
    let mut tui = sandbox.tui();
    tui.see("Gauges").keys(":archive").see("Nothing matches");
    tui.keys("<esc>/<tab><tab>Perigee").see("moon 01-and-a");
}
