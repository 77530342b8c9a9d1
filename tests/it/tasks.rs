//! The commands shared with the original `ctx`, and the files that they leave for it.

use std::fs;

use crate::support::{CTX, CTX_TUI, Sandbox, TABLE, run, utf16};

const CONFIG: &str = ".ctxlayer/config.yaml";

#[test]
fn new_lays_out_the_store_and_the_workspace() {
    let sandbox = Sandbox::new();
    sandbox.write(".gitignore", "target");
    sandbox
        .ctx("new fix: login '#12' --domain work --create-domain --description '# Users | cannot log in'")
        .ok();
    assert_eq!(
        sandbox.read(CONFIG),
        "active-domain: work\nactive-task: fix: login #12\n"
    );
    assert_eq!(
        sandbox.read("@work/fix: login #12/INDEX.md"),
        format!("# fix: login #12\n\n\\# Users | cannot log in\n\n{TABLE}")
    );
    assert_eq!(
        fs::read_link(sandbox.path(".ctxlayer/work/fix: login #12")).unwrap(),
        sandbox.path("@work/fix: login #12")
    );
    assert_eq!(
        sandbox.git("@work", "status --short"),
        "?? \"fix: login #12/\"\n"
    );
    assert!(
        sandbox
            .ctx("status")
            .ok()
            .starts_with("Active domain: work\nActive task:   fix: login #12\n")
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
        assert_eq!(
            sandbox.ctx("status --json").json()["path"],
            sandbox.path("@work/tides").to_str().unwrap()
        );
    }
    sandbox.write(CONFIG, "# mine\r\nactive-domain: work\r\nother: 1\r\n");
    assert!(sandbox.ctx("status").ok().contains("Active task:   (none)"));
    sandbox.ctx("set --task tides").ok();
    assert_eq!(
        sandbox.read(CONFIG),
        "# mine\r\nactive-domain: work\r\nother: 1\r\nactive-task: tides\r\n"
    );
}

#[test]
fn a_missing_empty_or_garbled_config_is_explained_and_set_repairs_it() {
    Sandbox::new().ctx("status").fails(1, "no config found");
    let sandbox = Sandbox::with_task();
    let broken: [(&[u8], _); 4] = [
        (b"", "names no active domain"),
        (b"{{{ what", "no \"active-domain:\" line"),
        (b"\0\0\0\x01", "binary"),
        (b"active-domain: ../..", "separator"),
    ];
    for (config, words) in broken {
        sandbox.write(CONFIG, config);
        sandbox.ctx("status").fails(1, words);
        sandbox.ctx("set --domain work --task tides").ok();
        assert_eq!(sandbox.ctx("status --json").json()["task"], "tides");
    }
}

#[test]
fn the_workspace_is_found_from_a_subfolder_a_linked_task_and_the_environment() {
    let sandbox = Sandbox::with_task();
    sandbox.write("src/deep/a.rs", "");
    assert!(sandbox.ctx("-C src/deep status").ok().contains("tides"));
    let status = |folder: &str, name: &str, value: &str| {
        run(
            sandbox
                .command(CTX, folder, "status")
                .env(name, sandbox.path(value)),
            b"",
        )
    };
    assert!(
        status(".ctxlayer/work/tides", "PWD", ".ctxlayer/work/tides")
            .ok()
            .contains("tides")
    );
    assert!(status("~/", "CONTEXT_LAYER_CWD", "").ok().contains("tides"));
    run(
        sandbox
            .command(CTX, "", "new x --domain d --create-domain")
            .env("CONTEXT_LAYER_HOME", sandbox.path("~/other")),
        b"",
    )
    .ok();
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
    assert!(sandbox.exists("@only/one") && !sandbox.exists(".ctxlayer"));
    sandbox
        .ctx("set --clone-from ../team.git --task three")
        .fails(1, "it has: one, two");
    sandbox
        .ctx("import --clone-from ../team.git --task one")
        .ok();
    sandbox.ctx("import --task two").ok();
    let status = sandbox.ctx("status").ok();
    assert!(
        status.contains("Active task:   one\n\nGit branch: main\nRepo:       team\nRemote:     "),
        "{status}"
    );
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
    assert!(!sandbox.exists("@work/tides") && !sandbox.exists(".ctxlayer/work"));
    assert_eq!(sandbox.read(CONFIG), "active-domain: work\n");
    sandbox.ctx("delete domain work --yes").ok();
    assert_eq!(
        (sandbox.exists("@work"), sandbox.read(CONFIG)),
        (false, String::new())
    );
    (0..2).for_each(|_| drop(sandbox.ctx("undo").ok()));
    assert_eq!(sandbox.contents(), before);
    sandbox
        .ctx("delete task --task tides --yes --permanent")
        .ok();
    assert_eq!(
        fs::read_dir(sandbox.path("@work")).unwrap().count(),
        1,
        "only .git is left"
    );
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
    assert_eq!(
        sandbox.findings(""),
        [format!(
            "dangling-symlink .ctxlayer/work/tides {}",
            sandbox.path("@work/tides").display()
        )]
    );
    sandbox.ctx("drop task tides").ok();
    assert!(!sandbox.exists(".ctxlayer/work") && sandbox.findings("").is_empty());
}

#[test]
fn on_a_terminal_what_is_missing_is_asked_for() {
    let sandbox = Sandbox::new();
    let mut new = sandbox.pty(CTX, "new", 80, 24);
    new.see("Create a new domain")
        .keys("<enter>")
        .see("Name of the domain")
        .keys("work<enter>");
    new.see("Name of the task")
        .keys("a/b<enter>")
        .see("path separator")
        .keys("<bs><bs><enter>");
    assert_eq!(
        (new.exit_code(), sandbox.read(CONFIG).as_str()),
        (0, "active-domain: work\nactive-task: a\n")
    );

    let mut delete = sandbox.pty(CTX, "delete task", 100, 24);
    delete
        .see("Which domain?")
        .keys("<enter>")
        .see("Which task?")
        .keys("<enter>")
        .see("It has 1 uncommitted file")
        .keys("n<enter>");
    assert_eq!(delete.exit_code(), 130);
    assert_eq!(
        sandbox
            .pty(CTX, "set", 80, 24)
            .see("Which domain?")
            .keys("^c")
            .exit_code(),
        130
    );
    assert!(sandbox.exists("@work/a"));
}

#[test]
fn without_a_terminal_or_arguments_each_binary_points_to_the_commands() {
    let sandbox = Sandbox::new();
    assert!(
        sandbox
            .ctx("")
            .ok()
            .contains("Usage: ctx [OPTIONS] [COMMAND]")
    );
    run(&mut sandbox.command(CTX_TUI, "", ""), b"")
        .fails(2, "need a terminal; without one, use the commands");
}
