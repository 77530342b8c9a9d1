//! `check` and `fix` as commands: formats, gates, settings, baselines and bad input.

use serde_json::json;

use crate::support::{Sandbox, TABLE, utf16};

/// With a rename that left one link behind.
fn renamed() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("docs/a, b.md", "# Tides\n");
    sandbox.write("my docs/README.md", "潮 [tides](<../docs/a, b.md>)\n");
    sandbox.commit("", "start");
    sandbox.rename("docs/a, b.md", "docs/100%.md");
    sandbox.commit("", "Rename the page");
    sandbox
}

#[test]
fn every_format_says_where_what_and_since_when() {
    let sandbox = renamed();
    let commit = sandbox
        .git("", "rev-parse --short=7 HEAD")
        .trim()
        .to_owned();
    let message = "../docs/a, b.md was renamed to ../docs/100%.md";
    let text = sandbox.ctx("check");
    let expected = format!(
        "my docs/README.md:1:12: error[broken-link] {message}\n    1 │ 潮 [tides](<../docs/a, b.md>)\n      │             ^^^^^^^^^^^^^^^\n      \
         = since {commit} Rename the page\n      = fix: Point to ../docs/100%.md\n\n1 error and 0 warnings in 2 files. `ctx fix` mends 1.\n"
    );
    assert_eq!((text.code, text.out), (1, expected));
    let finding = json!({"rule": "broken-link", "severity": "error", "path": "my docs/README.md", "line": 1, "column": 12,
        "target": "../docs/a, b.md", "message": message, "fix": "auto", "commit": commit});
    let summary = json!({"files": 2, "errors": 1, "warnings": 0, "hints": 0});
    assert_eq!(
        sandbox.ctx("check --format json").json(),
        json!({"version": 1, "findings": [finding], "summary": summary})
    );
    let annotation = "::error file=my docs/README.md,line=1,col=12,title=broken-link::../docs/a, b.md was renamed to ../docs/100%25.md\n";
    assert_eq!(sandbox.ctx("check --format github").out, annotation);
    let run = &sandbox.ctx("check --format sarif").json()["runs"][0];
    let result = &run["results"][0];
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "broken-link"
    );
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "my%20docs/README.md"
    );
    assert!(
        sandbox
            .ctx("fix --dry-run")
            .ok()
            .ends_with("+潮 [tides](<../docs/100%25.md>)\n")
    );
}

#[test]
fn warnings_fail_only_when_strict_and_hints_show_only_on_request() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/03-stray.md", "");
    assert_eq!(
        [
            sandbox.ctx("check").code,
            sandbox.ctx("check --strict").code,
            sandbox.ctx("check . --strict").code
        ],
        [0, 1, 0]
    );
    assert_eq!(
        sandbox.findings("--task tides"),
        ["unlisted-file INDEX.md 03-stray.md"]
    );
    assert_eq!(
        sandbox.findings("--rule id-gap"),
        ["id-gap .ctxlayer/work/tides/INDEX.md 01"]
    );
    sandbox
        .ctx("check --rule id-gaps")
        .fails(2, "did you mean \"id-gap\"");
    sandbox.ctx("check nowhere").fails(2, "cannot find nowhere");
    assert!(
        sandbox
            .ctx("rules dead-path")
            .ok()
            .starts_with("dead-path (warning)\n")
    );
}

#[test]
fn settings_exclude_paths_and_change_severities_however_they_are_saved() {
    let sandbox = renamed();
    sandbox.write(
        ".ctx-tui.yaml",
        utf16("version: 1\r\nrules:\r\n  broken-link: warning\r\n"),
    );
    assert_eq!(
        sandbox.ctx("check --json").json()["findings"][0]["severity"],
        "warning"
    );
    for settings in [
        "rules: {broken-link: off}",
        "exclude: ['my docs/']",
        "exclude:\n  - README.md",
    ] {
        sandbox.write(".ctx-tui.yaml", settings);
        assert_eq!(sandbox.findings(""), [""; 0], "{settings}");
    }
    for (settings, words) in [
        (
            "# mine\nexclued: []",
            ".ctx-tui.yaml:2: unknown key \"exclued\"; did you mean \"exclude\"?",
        ),
        (
            "rules:\n  broken-lnk: off",
            ".ctx-tui.yaml:2: unknown rule \"broken-lnk\"; did you mean \"broken-link\"?",
        ),
        ("rules:\n  broken-link: warn", "did you mean \"warning\"?"),
        ("version: 2", "upgrade"),
    ] {
        sandbox.write(".ctx-tui.yaml", settings);
        sandbox.ctx("check").fails(2, words);
    }
}

#[test]
fn a_baseline_survives_moved_lines_and_lets_new_drift_through() {
    let sandbox = renamed();
    sandbox.ctx("check --write-baseline").ok();
    let version_1 = "{\"version\": 1, \"findings\": [\n  {\"path\":\"my docs/README.md\",\"rule\":\"broken-link\",\"target\":\"../docs/a, b.md\"}\n]}\n";
    assert_eq!(sandbox.read(".ctx-tui-baseline.json"), version_1);
    sandbox.write(
        "my docs/README.md",
        "# Moved down\n\n[tides](<../docs/a, b.md>)\n",
    );
    sandbox.ctx("check docs --write-baseline").ok();
    assert!(sandbox.ctx("check").ok().contains("The baseline hides 1."));
    sandbox.write(
        "my docs/README.md",
        "[tides](<../docs/a, b.md>) [again](<../docs/a, b.md>)\n",
    );
    assert_eq!(sandbox.findings("").len(), 1);
}

#[test]
fn since_reports_only_what_the_change_caused() {
    let sandbox = renamed();
    sandbox.write(
        "guide/AGENTS.md",
        "[old](gone.md) [heading](../docs/100%25.md#tides) [file](../src/a.py)\n",
    );
    sandbox.write("src/a.py", "a = 1\n");
    sandbox.commit("", "more");
    assert_eq!(sandbox.findings("--since HEAD"), [""; 0]);
    sandbox.git("", "mv guide manual");
    sandbox.remove("src");
    sandbox.write("docs/100%.md", "# Currents\n");
    sandbox.write("new.md", "[new](nope.md)\n");
    let caused = [
        "broken-anchor manual/AGENTS.md ../docs/100%25.md#tides",
        "broken-link manual/AGENTS.md ../src/a.py",
        "broken-link new.md nope.md",
    ];
    assert_eq!(sandbox.findings("--since HEAD"), caused);
    assert_eq!(sandbox.findings("--since HEAD~2").len(), 5);
    sandbox
        .ctx("check --since=--output=x")
        .fails(2, "knows no revision");
}

#[test]
fn a_bad_file_gives_one_note_and_hides_no_other() {
    let sandbox = Sandbox::new();
    sandbox.write("a/AGENTS.md", b"\0\0\0\x01binary");
    sandbox.write("b/AGENTS.md", "x".repeat(9 << 20));
    sandbox.write("c/AGENTS.md", "---\nname: [oops\n---\n[gone](gone.md)\n");
    sandbox.write(
        "d/INDEX.md",
        [
            format!("é è à {TABLE}").replace("à |", "à\n\n|").as_bytes(),
            b"\xff",
        ]
        .concat(),
    );
    sandbox.write("d/01-a.md", "");
    sandbox.link("loop.md", "loop.md");
    sandbox.link("c/up", "..");
    let expected = [
        "unreadable-file a/AGENTS.md AGENTS.md",
        "unreadable-file b/AGENTS.md AGENTS.md",
        "unreadable-file c/AGENTS.md AGENTS.md",
        "broken-link c/AGENTS.md gone.md",
        "unreadable-file d/INDEX.md INDEX.md",
        "unlisted-file d/INDEX.md 01-a.md",
        "dangling-symlink loop.md loop.md",
    ];
    assert_eq!(sandbox.findings(""), expected);
    let before = sandbox.contents();
    sandbox.ctx("fix").ok();
    assert!(sandbox.contents() == before);
}

#[test]
fn hints_are_fixed_only_when_asked() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "docs/tech-debt-tracker.md",
        "| Item | File |\n| --- | --- |\n",
    );
    sandbox.write("a.py", "x = 1  # FIXME: a | b\n");
    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.read("docs/tech-debt-tracker.md").lines().count(), 2);
    (0..2).for_each(|_| drop(sandbox.ctx("fix --hints").ok()));
    assert_eq!(
        sandbox.read("docs/tech-debt-tracker.md"),
        "| Item | File |\n| --- | --- |\n| FIXME: a \\| b | `a.py:1` |\n"
    );
}

#[test]
fn a_file_outside_the_project_is_not_read_for_its_headings() {
    let sandbox = Sandbox::new();
    sandbox.write("~/outside.md", "# Private\n");
    sandbox.write("inside.md", "# Public\n");
    sandbox.link("linked.md", "../outside.md");
    sandbox.write(
        "README.md",
        "[a](../outside.md#guess) [b](linked.md#guess) [c](inside.md#guess)\n",
    );
    assert_eq!(
        sandbox.findings(""),
        ["broken-anchor README.md inside.md#guess"]
    );
}

/// The hook is taken from the manual, so that the recipe there is known to work.
#[test]
fn the_manuals_pre_commit_hook_stops_only_new_errors() {
    let page =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/install.md")).unwrap();
    let hook = page
        .lines()
        .find(|line| line.starts_with("exec ctx-tui"))
        .unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "[old](gone.md) [plan](plan.md)\n");
    sandbox.write("plan.md", "# Plan\n");
    sandbox.commit("", "Start");
    sandbox.script(
        ".git/hooks/pre-commit",
        &hook.replace("ctx-tui", crate::support::CTX_TUI),
    );
    sandbox.write("notes.md", "# Notes\n");
    sandbox.commit("", "Add notes");
    sandbox.git("", "mv plan.md rollout.md");
    crate::support::run(&mut sandbox.command("git", "", "commit -am Rename"), b"")
        .fails(1, "plan.md was renamed");
}
