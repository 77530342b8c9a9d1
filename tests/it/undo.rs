//! The write path as a user meets it: dry runs, all or nothing, roots, undo and redo.

use std::fs;

use indoc::formatdoc;

use crate::support::{
    Sandbox, TABLE, assert_contains, assert_ends_with, assert_starts_with, days_ago,
};

const INDEX: &str = "@work/tides/INDEX.md";

#[test]
fn a_dry_run_prints_the_diff_and_writes_nothing() {
    let sandbox = Sandbox::with_task();
    let before = sandbox.contents();
    let diff = sandbox
        .ctx("add doc Plan --in .ctxlayer/work/tides --dry-run")
        .ok();
    assert_starts_with(&diff, "--- /dev/null\n+++ b/work/tides/01-plan.md\n");
    assert_ends_with(&diff, "+| 01 | 01-plan.md | Plan |\n");
    assert_ends_with(
        sandbox.ctx("delete domain work --dry-run").ok(),
        "trash work\n",
    );
    assert_contains(
        sandbox.ctx("undo --dry-run").ok(),
        "unlink .ctxlayer/work/tides",
    );
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn undo_and_redo_walk_the_history_and_say_what_they_did() {
    let sandbox = Sandbox::new();
    let empty = sandbox.contents();
    sandbox.ctx("new tides --domain work --create-domain").ok();
    let with_task = sandbox.contents();
    sandbox.ctx("add doc One").ok();
    let with_document = sandbox.contents();
    sandbox.ctx("describe Words").ok();

    let report = sandbox.ctx("undo --list --json").json();
    assert_eq!(report["changes"][1]["title"], "Add docs/01-one.md");
    assert_eq!(
        sandbox.ctx("undo").messages(),
        "Undid \"Describe the task\", made by a command.\n"
    );
    for (line, expected) in [
        ("undo", &with_task),
        ("undo", &empty),
        ("redo", &with_task),
        ("redo", &with_document),
    ] {
        sandbox.ctx(line).ok();
        assert_eq!(&sandbox.contents(), expected, "{line}");
    }
    sandbox.ctx("add doc Two").ok();
    sandbox.ctx("redo").fails(2, "nothing to redo");
    sandbox
        .ctx(&format!("-C {} undo", sandbox.home.display()))
        .fails(2, "nothing to undo in this project");
}

#[test]
fn undo_refuses_whole_when_a_file_has_changed_since() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc One").ok();
    sandbox.write("@work/tides/docs/01-one.md", "an agent's work");
    let before = sandbox.contents();
    sandbox.ctx("undo").fails(2, "01-one.md has changed since");
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn undo_does_not_take_away_a_new_domain_that_has_gained_commits() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("commit").ok();
    let before = sandbox.contents();
    sandbox.ctx("undo").fails(2, "work has changed since");
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_read_only_file_or_folder_stops_the_whole_plan() {
    let sandbox = Sandbox::with_task();
    let before = sandbox.contents();
    for path in [INDEX, "@work/tides"] {
        let mode = sandbox.mode(path);
        sandbox.chmod(path, mode & !0o222);
        sandbox.ctx("add doc One").fails(2, "is read-only");
        sandbox.chmod(path, mode);
        assert_eq!(sandbox.contents(), before);
    }
}

#[test]
fn a_write_goes_through_links_keeps_the_mode_and_stays_in_its_root() {
    let sandbox = Sandbox::with_task();
    let real = "@work/tides/.real.md";
    sandbox.rename(INDEX, real);
    sandbox.link(INDEX, ".real.md");
    sandbox.chmod(real, 0o640);
    sandbox.ctx("describe One").ok();
    fs::hard_link(sandbox.path(real), sandbox.path("~/twin.md")).unwrap();
    sandbox.ctx("describe Two").ok();
    assert!(sandbox.path(INDEX).is_symlink());
    assert_contains(sandbox.read("~/twin.md"), "Two");
    assert_eq!(sandbox.mode(real), 0o640);

    sandbox.write("~/outside.md", TABLE);
    sandbox.remove(INDEX);
    sandbox.link(INDEX, sandbox.path("~/outside.md"));
    sandbox
        .ctx("describe Three")
        .fails(2, "outside the project and the store");
    assert_eq!(sandbox.read("~/outside.md"), TABLE);
}

/// This is the journal as version 1 wrote it. Every later release must still undo it.
#[test]
fn a_version_1_journal_is_undone_and_pruned_only_after_30_days() {
    let sandbox = Sandbox::with_task();
    let journal = format!("~/.local/state/ctx-tui/journal/{}", sandbox.project_key());
    assert_eq!(sandbox.mode(&journal), 0o700);

    let root = sandbox.absolute("~/project");
    let trash = sandbox.absolute(&format!("{journal}/00000002/kept-3"));
    let expired = days_ago(31);
    let recent = days_ago(29);
    sandbox.write_tree(&formatdoc! {r#"
        -- {journal}/00000001/record.json --
        {{"version":1,"title":"Old","front":"screen","time":{expired},"state":"applied"}}
        -- {journal}/00000002/record.json --
        {{"version":1,"title":"Old","front":"screen","time":{recent},"state":"applied"}}
        -- {journal}/00000002/steps.json --
        [
          {{"step":"make-folder","path":"{root}/new"}},
          {{"step":"write","path":"{root}/new/a","before":null,"after":"YQ=="}},
          {{"step":"link","path":"{root}/l","before":"new/a","after":null}},
          {{"step":"move","from":"{root}/b","to":"{trash}","digest":null}}
        ]
        -- {journal}/00000002/kept-3 --
        b
        -- new/a [no-eol] --
        a
    "#});

    sandbox.ctx("describe Words").ok();
    sandbox.ctx("undo").ok();
    assert_eq!(
        sandbox.ctx("undo").messages(),
        "Undid \"Old\", made on screen.\n"
    );
    assert_eq!(sandbox.read("b"), "b\n");
    assert!(sandbox.path("l").is_symlink());
    assert!(!sandbox.exists("new"));
    sandbox.ctx("undo").fails(2, "nothing to undo");
}
