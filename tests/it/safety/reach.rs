//! A task stays in its own project, and costs grow with the input.

use serde_json::{Map, Value, json};

use crate::support::{CTX, Ran, Sandbox, run};

const NEW_TASK: &str = "new tides --domain work --create-domain";

fn ctx_in(sandbox: &Sandbox, folder: &str, line: &str) -> Ran {
    run(&mut sandbox.command(CTX, folder, line), b"")
}

fn has_task(sandbox: &Sandbox, folder: &str) -> bool {
    ctx_in(sandbox, folder, "status").out.contains("tides")
}

#[test]
fn a_task_in_the_home_folder_stays_there() {
    let sandbox = Sandbox::new();
    sandbox.write("~/code/app/main.py", "");
    ctx_in(&sandbox, "~/", NEW_TASK).ok();
    assert!(has_task(&sandbox, "~/"));
    assert!(!has_task(&sandbox, "~/code/app"));
    assert!(!sandbox.exists("~/.gitignore"));

    // Any other folder is still the project of those below it.
    ctx_in(&sandbox, "~/code", "set --domain work --task tides").ok();
    assert!(sandbox.exists("~/code/.ctxlayer"));
    assert!(has_task(&sandbox, "~/code/app"));
    assert!(!sandbox.exists("~/code/.gitignore"));
}

#[test]
fn a_repository_in_the_home_folder_reaches_only_what_it_tracks() {
    let sandbox = Sandbox::new();
    sandbox.write("~/code/app/main.py", "");
    sandbox.write("~/bin/backup", "");
    sandbox.git("~/", "init -q");
    sandbox.git("~/", "add bin");
    ctx_in(&sandbox, "~/", NEW_TASK).ok();
    assert!(has_task(&sandbox, "~/bin"));
    assert!(!has_task(&sandbox, "~/code/app"));
}

#[test]
fn a_lost_ignore_line_is_put_back_unless_git_has_no_need_of_it() {
    let sandbox = Sandbox::new();
    sandbox.git_init("-q");
    sandbox.ctx(NEW_TASK).ok();
    for command in ["set --task tides", "new charts --use-current-domain"] {
        sandbox.remove(".gitignore");
        sandbox.ctx(command).ok();
        assert_eq!(sandbox.read(".gitignore"), "/.ctxlayer/\n");
    }

    sandbox.remove(".gitignore");
    sandbox.write(".git/info/exclude", ".ctxlayer/\n");
    sandbox.ctx("set --task tides").ok();
    assert!(!sandbox.exists(".gitignore"));

    sandbox.write(".git/info/exclude", "");
    sandbox.git("", "add .ctxlayer/config.yaml");
    sandbox.ctx("set --task charts").ok();
    assert!(!sandbox.exists(".gitignore"));
}

#[test]
fn several_words_name_one_task_to_drop() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("new tide charts --use-current-domain").ok();
    sandbox.ctx("drop task tide charts").ok();
    assert!(!sandbox.exists(".ctxlayer/work/tide charts"));
    assert!(sandbox.exists(".ctxlayer/work/tides"));
}

fn numbered_lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|number| line(number) + "\n").collect()
}

#[test]
fn each_of_many_broken_anchors_is_found_and_a_typo_among_them_gets_an_offer() {
    const LINKS: usize = 1000;
    let sandbox = Sandbox::new();
    let sections = numbered_lines(LINKS, |number| {
        format!("## Section {number}\n\n[a](#gone-{number}) [b](#section-{number})\n")
    });
    // Half of the links work, or else the page would get one hint for all.
    sandbox.write("README.md", sections + "[typo](#sectoin-321) [up](#top)\n");
    let report = sandbox.ctx("check --json").json();
    assert_eq!(report["summary"]["errors"], LINKS + 1);
    assert_eq!(report["findings"][LINKS]["fix"], "human");
}

#[test]
fn each_of_many_dead_commands_is_found() {
    const COMMANDS: usize = 1000;
    let sandbox = Sandbox::new();
    let scripts: Map<String, Value> = (0..COMMANDS)
        .map(|number| (format!("job-{number}"), json!("true")))
        .collect();
    sandbox.write("package.json", json!({"scripts": scripts}).to_string());
    let calls = numbered_lines(COMMANDS, |number| {
        format!("- `npm run job-{number}` and `npm run gone-{number}`")
    });
    sandbox.write("CLAUDE.md", calls);
    let report = sandbox.ctx("check --json").out;
    assert_eq!(report.matches("has no script gone-").count(), COMMANDS);
    assert_eq!(report.matches("has no script job-").count(), 0);
}

#[test]
fn files_that_all_import_each_other_are_each_listed_once() {
    const FILES: usize = 200;
    let sandbox = Sandbox::new();
    let imports = numbered_lines(FILES, |number| format!("@i{number}.md"));
    for number in 0..FILES {
        sandbox.write(&format!("i{number}.md"), &imports);
    }
    sandbox.write("CLAUDE.md", &imports);

    let load = sandbox.ctx("load --agent claude --json").json();
    let files = load["agents"][0]["files"].as_array().unwrap();
    assert_eq!(files.len(), FILES + 1);
    assert!(files.iter().all(|file| file["status"] == "loaded"));
}
