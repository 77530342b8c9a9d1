//! The write path as a user meets it: dry runs, all or nothing, roots, undo and redo.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::support::{Sandbox, TABLE};

#[test]
fn a_dry_run_prints_the_diff_and_writes_nothing() {
    let sandbox = Sandbox::with_task();
    let before = sandbox.contents();
    let diff = sandbox
        .ctx("add doc Plan --in .ctxlayer/work/tides --dry-run")
        .ok();
    assert!(
        diff.starts_with("--- /dev/null\n+++ b/work/tides/01-plan.md\n")
            && diff.ends_with("+| 01 | 01-plan.md | Plan |\n"),
        "{diff}"
    );
    assert!(
        sandbox
            .ctx("delete domain work --dry-run")
            .ok()
            .ends_with("trash work\n")
    );
    assert!(
        sandbox
            .ctx("undo --dry-run")
            .ok()
            .contains("unlink .ctxlayer/work/tides")
    );
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn undo_and_redo_walk_the_history_and_say_what_they_did() {
    let sandbox = Sandbox::new();
    let mut states = vec![sandbox.contents()];
    for line in [
        "new tides --domain work --create-domain",
        "add doc One",
        "describe Words",
    ] {
        sandbox.ctx(line).ok();
        states.push(sandbox.contents());
    }
    assert_eq!(
        sandbox.ctx("undo --list --json").json()["changes"][1]["title"],
        "Add docs/01-one.md"
    );
    assert_eq!(
        sandbox.ctx("undo").err,
        "Undid \"Describe the task\", made by a command.\n"
    );
    for (line, state) in [("undo", 1), ("undo", 0), ("redo", 1), ("redo", 2)] {
        sandbox.ctx(line).ok();
        assert_eq!(sandbox.contents(), states[state], "{line}");
    }
    sandbox.ctx("add doc Two").ok();
    sandbox.ctx("redo").fails(2, "nothing to redo");
    sandbox
        .ctx(
            "-C ~ undo"
                .replace('~', sandbox.home.to_str().unwrap())
                .as_str(),
        )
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
    for (path, read_only, writable) in [
        ("@work/tides/INDEX.md", 0o444, 0o644),
        ("@work/tides", 0o555, 0o755),
    ] {
        sandbox.chmod(path, read_only);
        sandbox.ctx("add doc One").fails(2, "is read-only");
        sandbox.chmod(path, writable);
        assert_eq!(sandbox.contents(), before);
    }
}

#[test]
fn a_write_goes_through_links_keeps_the_mode_and_stays_in_its_root() {
    let sandbox = Sandbox::with_task();
    sandbox.rename("@work/tides/INDEX.md", "@work/tides/.real.md");
    sandbox.link("@work/tides/INDEX.md", ".real.md");
    sandbox.chmod("@work/tides/.real.md", 0o640);
    sandbox.ctx("describe One").ok();
    fs::hard_link(
        sandbox.path("@work/tides/.real.md"),
        sandbox.path("~/twin.md"),
    )
    .unwrap();
    sandbox.ctx("describe Two").ok();
    assert!(
        sandbox.path("@work/tides/INDEX.md").is_symlink()
            && sandbox.read("~/twin.md").contains("Two")
    );
    assert_eq!(
        sandbox
            .path("@work/tides/.real.md")
            .metadata()
            .unwrap()
            .permissions()
            .mode()
            & 0o777,
        0o640
    );

    sandbox.write("~/outside.md", TABLE);
    sandbox.remove("@work/tides/INDEX.md");
    sandbox.link("@work/tides/INDEX.md", sandbox.path("~/outside.md"));
    sandbox
        .ctx("describe Three")
        .fails(2, "outside the project and the store");
    assert_eq!(sandbox.read("~/outside.md"), TABLE);
}

/// This is the journal as version 1 wrote it. Every later release must still undo it.
#[test]
fn a_version_1_journal_is_undone_and_pruned_only_after_30_days() {
    let sandbox = Sandbox::with_task();
    let project = fs::read_dir(sandbox.path("~/.local/state/ctx-tui/journal"))
        .unwrap()
        .next()
        .unwrap()
        .unwrap()
        .path();
    assert_eq!(
        project.metadata().unwrap().permissions().mode() & 0o777,
        0o700
    );
    let key = xxhash_rust::xxh3::xxh3_64(sandbox.path("~/project").as_os_str().as_encoded_bytes());
    assert!(project.ends_with(format!("{key:016x}")));
    let record = |days: i64| {
        format!(
            r#"{{"version":1,"title":"Old","front":"screen","time":{},"state":"applied"}}"#,
            jiff::Timestamp::now().as_second() - days * 86400
        )
    };
    let (entry, root) = (project.join("00000002"), sandbox.path("~/project"));
    let steps = r#"[{"step":"make-folder","path":"ROOT/new"},{"step":"write","path":"ROOT/new/a","before":null,"after":"YQ=="},
        {"step":"link","path":"ROOT/l","before":"new/a","after":null},{"step":"move","from":"ROOT/b","to":"ENTRY/kept-3","digest":null}]"#;
    fs::create_dir(&entry).unwrap();
    fs::write(
        entry.join("steps.json"),
        steps
            .replace("ROOT", root.to_str().unwrap())
            .replace("ENTRY", entry.to_str().unwrap()),
    )
    .unwrap();
    fs::write(entry.join("record.json"), record(29)).unwrap();
    fs::write(entry.join("kept-3"), "b").unwrap();
    fs::write(project.join("00000001/record.json"), record(31)).unwrap();
    sandbox.write("new/a", "a");

    sandbox.ctx("describe Words").ok();
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.ctx("undo").err, "Undid \"Old\", made on screen.\n");
    assert!(sandbox.read("b") == "b" && sandbox.path("l").is_symlink() && !sandbox.exists("new"));
    sandbox.ctx("undo").fails(2, "nothing to undo");
}
