//! The commands shared with the original `ctx`, and the files that they leave for it.

use std::fs;

use indoc::indoc;

use crate::support::{CTX, CTX_TUI, Sandbox, assert_contains, assert_starts_with, run, utf16};

const CONFIG: &str = ".ctxlayer/config.yaml";

#[test]
fn new_lays_out_the_store_and_the_workspace() {
    let sandbox = Sandbox::new();
    sandbox.write(".gitignore", "target");
    let flags = "--domain work --create-domain --description '# Users | cannot log in'";
    sandbox.ctx(&format!("new fix: login '#12' {flags}")).ok();
    sandbox.assert_files(indoc! {r"
        -- .ctxlayer/config.yaml --
        active-domain: work
        active-task: fix: login #12
    "});
    let index = indoc! {r"
        # fix: login #12

        \# Users | cannot log in

        | ID | Filename | Description |
        | --- | --- | --- |
    "};
    assert_eq!(sandbox.read("@work/fix: login #12/INDEX.md"), index);
    assert_eq!(
        fs::read_link(sandbox.path(".ctxlayer/work/fix: login #12")).unwrap(),
        sandbox.path("@work/fix: login #12")
    );
    assert_eq!(sandbox.git_status("@work"), "?? \"fix: login #12/\"\n");
    assert_starts_with(
        sandbox.ctx("status").ok(),
        "Active domain: work\nActive task:   fix: login #12\n",
    );
    sandbox.ctx("new second --use-current-domain").ok();
    assert_eq!(sandbox.read(".gitignore"), "target\n/.ctxlayer/\n");
}

#[test]
fn a_refused_command_names_the_cause_and_writes_nothing() {
    let sandbox = Sandbox::with_task();
    let before = sandbox.contents();
    for (line, words) in [
        ("new ../x --use-current-domain", "path separator"),
        ("new .hidden --use-current-domain", "starts with a dot"),
        (
            "new 'a\x1b[2J' --use-current-domain",
            "\"a␛[2J\" cannot name a task",
        ),
        ("new TIDES --use-current-domain", "already exists"),
        (
            "new tides --use-current-domain",
            "`ctx set` makes it active",
        ),
        ("new x --domain wrok", "did you mean \"work\""),
        ("new x", "--domain or --use-current-domain"),
        ("new --use-current-domain", "--task"),
        ("new x --no-such-flag", "--no-such-flag"),
        ("set --task nope", "no task \"nope\""),
        ("import --clone-from -oops", "starts with a dash"),
        ("import --clone-from ../nowhere", "does not exist"),
        ("delete task --task tides", "--yes"),
        ("delete task --task .. --yes", "starts with a dot"),
        ("drop task other", "not linked"),
    ] {
        sandbox.ctx(line).fails(1, words);
    }
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn the_config_is_read_however_it_was_saved_and_keeps_its_other_lines() {
    let sandbox = Sandbox::with_task();
    let windows = "active-domain: \"work\"\r\nactive-task: tides # for now\r\n";
    for config in [
        format!("\u{feff}{windows}").into_bytes(),
        utf16(windows),
        "active-task:   'tides'\nactive-domain: work".into(),
    ] {
        sandbox.write(CONFIG, config);
        let status = sandbox.ctx("status --json").json();
        assert_eq!(status["path"], sandbox.absolute("@work/tides"));
    }

    sandbox.write_tree(indoc! {"
        -- .ctxlayer/config.yaml [crlf] --
        # mine
        active-domain: work
        other: 1
    "});
    assert_contains(sandbox.ctx("status").ok(), "Active task:   (none)");
    sandbox.ctx("set --task tides").ok();
    sandbox.assert_files(indoc! {"
        -- .ctxlayer/config.yaml [crlf] --
        # mine
        active-domain: work
        other: 1
        active-task: tides
    "});
}

#[test]
fn a_missing_empty_or_garbled_config_is_explained_and_set_repairs_it() {
    Sandbox::new().ctx("status").fails(1, "no config found");
    let sandbox = Sandbox::with_task();
    for (config, words) in [
        ("", "names no active domain"),
        ("{{{ what", "no \"active-domain:\" line"),
        ("\0\0\0\x01", "binary"),
        ("active-domain: ../..", "separator"),
    ] {
        sandbox.write(CONFIG, config);
        sandbox.ctx("status").fails(1, words);
        sandbox.ctx("set --domain work --task tides").ok();
        assert_eq!(sandbox.ctx("status --json").json()["task"], "tides");
    }
}

#[test]
fn the_workspace_is_found_from_a_subfolder_a_linked_task_and_the_environment() {
    let mut sandbox = Sandbox::with_task();
    let found = "Active domain: work\nActive task:   tides\n";
    sandbox.write("src/deep/a.rs", "");
    assert_starts_with(sandbox.ctx("-C src/deep status").ok(), found);

    let link = ".ctxlayer/work/tides";
    let mut through_link = sandbox.command(CTX, link, "status");
    through_link.env("PWD", sandbox.path(link));
    assert_starts_with(run(&mut through_link, b"").ok(), found);

    let mut from_home = sandbox.command(CTX, "~/", "status");
    from_home.env("CONTEXT_LAYER_CWD", sandbox.path(""));
    assert_starts_with(run(&mut from_home, b"").ok(), found);

    sandbox.set_env("CONTEXT_LAYER_HOME", &sandbox.absolute("~/other"));
    sandbox.ctx("new x --domain d --create-domain").ok();
    assert!(sandbox.exists("~/other/domains/d/x/INDEX.md"));
}

#[test]
fn import_clones_and_activates_only_when_nothing_is_active() {
    let sandbox = Sandbox::new();
    sandbox.write("~/team.git/one/INDEX.md", "# one\n");
    sandbox.write("~/team.git/two/INDEX.md", "# two\n");
    sandbox.commit("~/team.git", "start");
    sandbox
        .ctx("import --clone-from ../team.git --domain only")
        .ok();
    assert!(sandbox.exists("@only/one"));
    assert!(!sandbox.exists(".ctxlayer"));

    sandbox
        .ctx("set --clone-from ../team.git --task three")
        .fails(1, "it has: one, two");
    sandbox
        .ctx("import --clone-from ../team.git --task one")
        .ok();
    sandbox.ctx("import --task two").ok();
    let status = indoc! {"
        Active task:   one

        Git branch: main
        Repo:       team
        Remote:     "
    };
    assert_contains(sandbox.ctx("status").ok(), status);
    assert_eq!(
        sandbox.ctx("ls --tasks --domain team").ok(),
        "team\n● one\n→ two\n"
    );
}

#[test]
fn git_gets_its_arguments_untouched_and_gives_its_exit_code() {
    let sandbox = Sandbox::with_task();
    assert_eq!(sandbox.ctx("git rev-parse --show-prefix").ok(), "tides/\n");
    assert_eq!(
        sandbox.ctx("git -C .. rev-parse --sq-quote -- --help").ok(),
        " '--' '--help'\n"
    );
    assert_eq!(sandbox.ctx("git log").code, 128);
}

#[test]
fn delete_leaves_no_link_or_active_task_behind_and_undo_restores_all() {
    let sandbox = Sandbox::with_task();
    let before = sandbox.contents();
    sandbox.ctx("delete task --task tides --yes").ok();
    assert!(!sandbox.exists("@work/tides"));
    assert!(!sandbox.exists(".ctxlayer/work"));
    assert_eq!(sandbox.read(CONFIG), "active-domain: work\n");

    sandbox.ctx("delete domain work --yes").ok();
    assert!(!sandbox.exists("@work"));
    assert_eq!(sandbox.read(CONFIG), "");
    sandbox.undo(2);
    assert_eq!(sandbox.contents(), before);

    sandbox
        .ctx("delete task --task tides --yes --permanent")
        .ok();
    let left = fs::read_dir(sandbox.path("@work")).unwrap().count();
    assert_eq!(left, 1, "only .git is left");
}

#[test]
fn a_dangling_link_is_reported_and_can_be_dropped_but_a_real_file_never_is() {
    let sandbox = Sandbox::with_task();
    sandbox.write(".ctxlayer/work/notes.md", "mine");
    sandbox
        .ctx("drop domain work --yes")
        .fails(1, "notes.md is not a link");
    sandbox.remove(".ctxlayer/work/notes.md");

    sandbox.remove("@work/tides");
    let target = sandbox.absolute("@work/tides");
    assert_eq!(
        sandbox.findings(""),
        [format!("dangling-symlink .ctxlayer/work/tides {target}")]
    );
    sandbox.ctx("drop task tides").ok();
    assert!(!sandbox.exists(".ctxlayer/work"));
    sandbox.assert_no_findings("");
}

#[test]
fn on_a_terminal_what_is_missing_is_asked_for() {
    let sandbox = Sandbox::new();
    let mut new = sandbox.pty(CTX, "new", 80, 24);
    new.see("Create a new domain");
    new.keys("<enter>").see("Name of the domain");
    new.keys("work<enter>").see("Name of the task");
    new.keys("a/b<enter>").see("path separator");
    new.keys("<bs><bs><enter>").exits_with(0);
    assert_eq!(
        sandbox.read(CONFIG),
        "active-domain: work\nactive-task: a\n"
    );

    let mut delete = sandbox.pty(CTX, "delete task", 100, 24);
    delete.see("Which domain?");
    delete.keys("<enter>").see("Which task?");
    delete.keys("<enter>").see("It has 1 uncommitted file");
    delete.keys("n<enter>").exits_with(130);

    let mut set = sandbox.pty(CTX, "set", 80, 24);
    set.see("Which domain?").keys("^c").exits_with(130);
    assert!(sandbox.exists("@work/a"));
}

#[test]
fn without_a_terminal_or_arguments_each_binary_points_to_the_commands() {
    let sandbox = Sandbox::new();
    assert_contains(sandbox.ctx("").ok(), "Usage: ctx [OPTIONS] [COMMAND]");
    sandbox
        .run(CTX_TUI, "")
        .fails(2, "need a terminal; without one, use the commands");
}

#[test]
fn a_new_work_tree_has_the_main_checkouts_task_until_it_takes_its_own() {
    let sandbox = Sandbox::with_task();
    sandbox.write(".gitignore", "/.ctxlayer/\n");
    sandbox.commit("", "Start");
    sandbox.git("", "worktree add -q ../side");
    let task_in =
        |folder: &str| sandbox.ctx(&format!("-C {folder} status --json")).json()["task"].clone();
    assert_eq!(task_in("../side"), "tides");
    sandbox.ctx("-C ../side add doc Plan").ok();
    assert!(sandbox.exists("@work/tides/docs/01-plan.md"));
    assert!(!sandbox.exists("~/side/.ctxlayer"));

    sandbox.ctx("-C ../side new waves --domain work").ok();
    assert_eq!(task_in("../side"), "waves");
    assert_eq!(task_in("."), "tides");
}
