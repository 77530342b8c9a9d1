//! A failure is shown, and never passed over in silence.

use std::fs::{self, File};
use std::io;
use std::process::Stdio;

use indoc::indoc;
use serde_json::json;

use crate::support::{CTX, CTX_TUI, Sandbox, assert_contains, assert_lacks, mcp};

/// Two commits, and nothing that `check` can find without them.
fn with_history() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "# Tern\n");
    sandbox.write("src/a.js", "1\n");
    sandbox.commit("", "Start");
    sandbox.write("src/b.js", "22\n");
    sandbox.commit("", "Add b");
    sandbox
}

fn remove_object(sandbox: &Sandbox, revision: &str) {
    let id = sandbox.git("", &format!("rev-parse {revision}"));
    let (folder, name) = id.trim().split_at(2);
    sandbox.remove(&format!(".git/objects/{folder}/{name}"));
}

#[track_caller]
fn assert_check_says(sandbox: &Sandbox, words: &str) {
    let strict = sandbox.ctx("check --strict");
    assert_eq!(strict.code, 1, "{}{}", strict.out, strict.err);
    assert_contains(strict.out, words);
    assert_contains(sandbox.ctx("check").ok(), words);
    let json = sandbox.ctx("check --json").json();
    assert_contains(json["history_errors"][0].to_string(), words);
    sandbox.ctx("fix").says(words);
    sandbox.ctx("check --write-baseline").fails(2, words);
}

#[track_caller]
fn assert_every_command_says(sandbox: &Sandbox, words: &str) {
    assert_check_says(sandbox, words);
    for line in [
        "check --since HEAD~1",
        "changelog --dry-run",
        "refresh",
        "refresh HEAD~1",
        "handover --dry-run",
        "commit --project -m Work",
    ] {
        let ran = sandbox.ctx(line);
        assert_eq!(ran.code, 2, "{line}: {}{}", ran.out, ran.err);
        assert_contains(format!("{line}: {}", ran.err), words);
    }
}

#[test]
fn a_repository_that_git_refuses_is_reported_on_every_front() {
    let words = "dubious ownership";
    let mut sandbox = with_history();
    sandbox.ctx("new tides --domain work --create-domain").ok();
    sandbox.set_env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1");
    assert_every_command_says(&sandbox, words);

    sandbox.ctx("status").says(words);
    let status = sandbox.ctx("status --json").json();
    assert_contains(status["git_error"].to_string(), words);
    let sarif = sandbox.ctx("check --format sarif").json();
    let invocation = &sarif["runs"][0]["invocations"][0];
    assert_eq!(invocation["executionSuccessful"], false);
    assert_contains(invocation.to_string(), words);
    assert_contains(sandbox.ctx("check --format github").ok(), words);
    for tool in ["check", "fix", "status"] {
        assert_contains(mcp::call(&sandbox, tool, json!({})).unwrap(), words);
    }

    let mut tui = sandbox.tui();
    tui.keys("3").see("cannot read the history").see("dubious");
    tui.keys("4").see("cannot be read").see("dubious");
    tui.see_no("No commits yet");
}

#[test]
fn a_missing_git_program_is_named() {
    let mut sandbox = with_history();
    sandbox.set_env("PATH", "/nonexistent");
    assert_every_command_says(&sandbox, "git is not installed");
}

#[test]
fn a_damaged_repository_is_not_taken_for_an_empty_one() {
    let sandbox = with_history();
    remove_object(&sandbox, "HEAD");
    assert_every_command_says(&sandbox, "bad object");

    let sandbox = with_history();
    sandbox.remove(".git");
    sandbox.write(".git", "gitdir: ../gone\n");
    assert_every_command_says(&sandbox, "not a git repository");

    let sandbox = with_history();
    sandbox.write(".git/refs/heads/main", "nonsense\n");
    assert_check_says(&sandbox, "broken");

    let sandbox = with_history();
    remove_object(&sandbox, "HEAD~1^{tree}");
    assert_check_says(&sandbox, "tree");

    // The repository around it must not answer in its place.
    let sandbox = with_history();
    sandbox.git("~/", "init -q");
    sandbox.remove(".git/HEAD");
    assert_check_says(&sandbox, "not a git repository");
}

#[test]
fn since_names_an_old_document_that_git_cannot_give() {
    let sandbox = with_history();
    sandbox.write("README.md", "# Tern\n\nA bird.\n");
    sandbox.commit("", "Say what it is");
    assert_lacks(sandbox.ctx("check --since HEAD~1 --strict").ok(), "cannot");

    remove_object(&sandbox, "HEAD~1:README.md");
    let ran = sandbox.ctx("check --since HEAD~1 --strict");
    assert_eq!(ran.code, 1, "{}{}", ran.out, ran.err);
    assert_contains(ran.out, "cannot read README.md as it was at HEAD~1: git:");
}

#[test]
fn no_repository_and_no_commit_are_no_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "# Tern\n");
    assert_lacks(sandbox.ctx("check --strict").ok(), "history");
    fs::create_dir(sandbox.path(".git")).unwrap();
    assert_lacks(sandbox.ctx("check --strict").ok(), "history");
    sandbox.git("", "init -q");
    assert_lacks(sandbox.ctx("check --strict --json").ok(), "history");
    sandbox.ctx("changelog").fails(2, "no commit yet");
}

#[test]
fn lost_output_is_an_error_and_a_closed_pipe_is_not() {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "# Tern");
    sandbox.write("~/request", mcp::request(1, "ping", json!({})) + "\n");
    for line in [
        "",
        "--help",
        "--version",
        "show README.md",
        "check",
        "check --format sarif",
        "completions bash",
        "man",
        "mcp",
    ] {
        let run = |stdout: Stdio| {
            let mut command = sandbox.command(CTX, "", line);
            command.stdin(File::open(sandbox.path("~/request")).unwrap());
            command.stdout(stdout).stderr(Stdio::piped());
            command.output().unwrap()
        };
        let full = run(File::options()
            .write(true)
            .open("/dev/full")
            .unwrap()
            .into());
        assert_eq!(full.status.code(), Some(2), "{line}");
        assert_contains(String::from_utf8_lossy(&full.stderr), "no space left");

        if line != "mcp" {
            let (reader, writer) = io::pipe().unwrap();
            drop(reader);
            assert_eq!(run(writer.into()).status.code(), Some(0), "{line}");
        }
    }
}

#[test]
fn verbose_says_why_each_file_is_skipped_or_spared() {
    let sandbox = Sandbox::new();
    for path in [
        "README.md",
        "planets.md",
        "vendor/lib/README.md",
        "private/a.md",
        "build/b.md",
        "CHANGELOG.md",
        "templates/page.md",
        "skills/tides/SKILL.md",
        "docs/page.md",
        "bell\x07.md",
    ] {
        sandbox.write(path, "# Title\n");
    }
    sandbox.write("mkdocs.yml", "site_name: Tern\n");
    sandbox.write("binary.md", "\0\0\0\x01");
    sandbox.write("old.md", "[a](gone.md)\n");
    sandbox.write("quiet.md", "[a](gone.md) <!-- ctx-ignore -->\n");
    sandbox.write(".gitignore", "build/\n");
    sandbox.write(".ctx-tui.yaml", "exclude: [private]\n");
    sandbox.commit("", "Start");
    sandbox.ctx("check --write-baseline").ok();

    let quiet = sandbox.ctx("check");
    assert_eq!(quiet.err, "");
    for line in ["check --verbose", "--verbose check"] {
        let ran = sandbox.ctx(line);
        assert_eq!(ran.out, quiet.out);
        for expected in [
            "vendor/lib/README.md: skipped: vendor/ holds vendored code",
            "private/a.md: skipped: it is excluded in .ctx-tui.yaml",
            "build: skipped: git ignores it",
            "binary.md: skipped: it is a binary file",
            "bell␇.md: skipped",
            "CHANGELOG.md: judged leniently, as a record of the past",
            "its name has the word \"changelog\"",
            "templates/page.md: judged leniently, as a template",
            "SKILL.md: judged leniently, as a prompt",
            "docs/page.md: links are read as MkDocs reads them",
            "old.md:1: broken-link is not reported: the baseline",
            "quiet.md:1: broken-link is not reported: a ctx-ignore comment",
        ] {
            assert_eq!(
                ran.err.matches(expected).count(),
                1,
                "{expected}\n{}",
                ran.err
            );
        }
        assert_lacks(ran.err, "planets.md");
    }
}

#[test]
fn verbose_keeps_exit_codes_and_waits_for_the_screens_to_close() {
    let sandbox = Sandbox::new();
    sandbox.ctx("--verbose status").fails(1, "no config");

    sandbox.write("vendor/a.md", "# A\n");
    let mut tui = sandbox.pty(CTX_TUI, "--verbose", 100, 30);
    tui.keys("3").see("No drift");
    assert_lacks(tui.raw(), "skipped");
    tui.keys("q").see_raw("vendor/a.md: skipped");
    tui.exits_with(0);
}

#[test]
fn a_baseline_that_cannot_be_loaded_is_not_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "[a](gone.md)\n");
    for (content, words) in [
        ("<<<<<<< ours\n", "is not a baseline"),
        (r#"{"version": 9, "findings": []}"#, "upgrade"),
    ] {
        sandbox.write(".ctx-tui-baseline.json", content);
        sandbox.ctx("check --write-baseline").fails(2, words);
        assert_eq!(sandbox.read(".ctx-tui-baseline.json"), content);
    }
}

#[test]
fn the_screen_counts_only_the_fixes_that_it_makes_and_names_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("src/a.py", "x = 1\n");
    sandbox.write("CHANGELOG.md", "# Changes\n");
    sandbox.write("CLAUDE.md", "# Tern\n\nSee [it](SRC/a.py).\n");
    sandbox.commit("", "Start");

    let mut tui = sandbox.tui();
    tui.keys("3").see("SRC/a.py");
    tui.keys(".  ").see("2 marked");
    tui.keys("f").see("Fix 1 finding?").see("Left as it is");
    tui.keys("<enter>").see("Done: Fix 1 finding.");
    assert_contains(sandbox.read("CLAUDE.md"), "(src/a.py)");
    assert!(!sandbox.exists("README.md"));
}

#[test]
fn a_row_never_takes_the_fix_of_a_file_whose_name_ends_like_its_own() {
    let sandbox = Sandbox::new();
    let index = indoc! {"
        | File | What | When to read |
        | --- | --- | --- |
        | `b.py` | Beta | Adding |
        | `a.py` | Alpha | Adding |
    "};
    sandbox.write("CLAUDE.md", index);
    sandbox.write("a.py", "alpha = 1\n");
    sandbox.write("b.py", "beta = 2\n");
    sandbox.commit("", "Start");
    sandbox.rename("a.py", "old b.py");
    sandbox.commit("", "Rename");

    let mut tui = sandbox.tui();
    tui.see("Beta").click("Beta");
    tui.keys("f").see("b.py has no drift");
}

#[test]
fn a_failed_read_is_not_shown_as_an_empty_list() {
    let sandbox = Sandbox::new();
    sandbox.write("~/.agents/ctxlayer/domains", "a file in the folder's place");
    sandbox.write(".claude/memory/decisions.md", "\0\0\0\x01");

    let mut tui = sandbox.tui();
    tui.keys("5").see("decisions.md: it is a binary file");
    tui.see_no("no records yet");
    tui.keys("1").see("directory").see_no("Welcome");
    sandbox.ctx("ls --tasks").fails(2, "not a directory");
}

#[test]
fn a_damaged_staging_area_fails_a_strict_check_that_needs_it() {
    let sandbox = with_history();
    sandbox.write("docs/a.md", "[g](../gone.md)\n");
    sandbox.commit("", "Add docs");
    sandbox.write(".gitignore", "docs/\n");
    sandbox.write(".git/index", "junk\n");
    assert_check_says(&sandbox, "index file");
}

#[test]
fn a_document_that_cannot_be_searched_is_named_by_mv_and_rm() {
    let sandbox = Sandbox::new();
    sandbox.write("old.md", "# Old\n");
    sandbox.write("big.md", "[o](old.md)\n".repeat(800_000));
    for line in [
        "mv old.md new.md --dry-run",
        "mv old.md new.md",
        "rm new.md",
    ] {
        sandbox.ctx(line).says("big.md was not searched");
    }
    assert_lacks(sandbox.ctx("rm big.md").messages(), "searched");
}

#[test]
fn status_starts_no_git_for_a_sound_domain() {
    let mut sandbox = Sandbox::with_task();
    let path = sandbox.env["PATH"].clone();
    for _ in ["before the first commit", "after it"] {
        sandbox.set_env("PATH", "/nonexistent");
        assert_lacks(sandbox.ctx("status --json").ok(), "git_error");
        sandbox.set_env("PATH", &path);
        sandbox.git("@work", "commit -q --allow-empty -m Start");
    }
    sandbox.write("@work/.git/refs/heads/main", "nonsense\n");
    sandbox.ctx("status").says("broken");
}

#[test]
fn a_refusal_shows_once_and_whole_on_a_small_screen() {
    let mut sandbox = with_history();
    sandbox.ctx("new tides --domain work --create-domain").ok();
    sandbox.set_env("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1");

    let mut tui = sandbox.pty(CTX_TUI, "", 80, 24);
    let git = tui.keys("4").whole_frame(&["safe.directory"]);
    assert_eq!(git.matches("dubious").count(), 1, "{git}");
    assert_lacks(&git, "pull");

    let drift = tui.keys("3").whole_frame(&["No drift was found"]);
    assert_eq!(drift.matches("! cannot read the").count(), 2, "{drift}");
    assert_eq!(drift.matches("…\n").count(), 2, "{drift}");

    let list = tui.keys("Z").whole_frame(&["Undo a change"]);
    assert_eq!(list.matches('╭').count(), 1, "{list}");
}
