//! History in every kind of repository, and its cache.

use std::fs;

use indoc::{formatdoc, indoc};

use crate::support::{Sandbox, assert_contains, assert_lacks, json_lines, run};

const EDITED_RENAME: &str = indoc! {"
    -- CLAUDE.md --
    | File | What | When to read |
    |-|-|-|
    | `a.py` | A | Changing |
    | `far/` | Far | Looking |
    -- far/away.py --
    -- a.py --
    one = 1
    two = 2
    three = 3
    four = 4
    -- @commit --
    -- @rm a.py --
    -- b.py --
    one = 1
    two = 2
    three = 3
    four = 5
    -- @commit --
"};
const RENAMED: &str = "auto a.py was renamed to b.py";
const WITHOUT_HISTORY: [&str; 2] = ["auto b.py is not listed", "human a.py does not exist"];

/// Each finding in a folder, as "fix message".
fn messages(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let line = format!("check --json {}", sandbox.absolute(folder));
    json_lines(&sandbox.ctx(&line).json()["findings"], &["fix", "message"])
}

#[test]
fn a_rename_is_followed_in_every_repository_format() {
    for options in ["", "--object-format=sha256", "--ref-format=reftable"] {
        let sandbox = Sandbox::new();
        if !sandbox.git_init(options) {
            continue;
        }
        sandbox.write_tree(EDITED_RENAME);
        assert_eq!(messages(&sandbox, ""), [RENAMED], "{options}");
    }
}

#[test]
fn worktrees_and_sparse_partial_and_shallow_clones() {
    let sandbox = Sandbox::with_tree(EDITED_RENAME);
    let url = format!("file://{}", sandbox.absolute(""));
    sandbox.git("", "config uploadpack.allowFilter true");
    sandbox.git("", "worktree add -q ../linked");
    sandbox.git("~/", &format!("clone -q --sparse {url} sparse"));
    sandbox.git("~/", &format!("clone -q --filter=blob:none {url} partial"));
    sandbox.git("~/", &format!("clone -q --depth 1 {url} shallow"));
    assert!(!sandbox.exists("~/sparse/far"));

    assert_eq!(messages(&sandbox, "~/linked"), [RENAMED]);
    assert_eq!(messages(&sandbox, "~/sparse"), [RENAMED]);
    // Without the old content a rename cannot be ruled out, so the row is never removed unasked.
    assert_eq!(
        messages(&sandbox, "~/partial"),
        ["auto b.py is not listed", "human a.py was deleted"]
    );
    assert_eq!(messages(&sandbox, "~/shallow"), WITHOUT_HISTORY);
    assert_contains(sandbox.ctx("check ../shallow").err, "history is incomplete");
}

#[test]
fn without_git_the_rules_that_need_no_history_still_run() {
    let mut sandbox = Sandbox::with_tree(EDITED_RENAME);
    sandbox.set_env("PATH", "/nonexistent");
    assert_eq!(messages(&sandbox, ""), WITHOUT_HISTORY);
}

fn add_empty_commits(sandbox: &Sandbox, count: usize) {
    let mut script = String::new();
    for time in 0..count {
        script += &formatdoc! {"
            commit refs/heads/main
            committer T <t@example.invalid> {time} +0000
            data 0
        "};
        if time == 0 {
            script += "from refs/heads/main^0\n";
        }
    }
    let mut import = sandbox.command("git", "", "fast-import --quiet");
    run(&mut import, script.as_bytes()).ok();
}

/// From now on, each call of git adds its arguments to `~/calls`.
fn record_git_calls(sandbox: &mut Sandbox) {
    let real = sandbox.which("git");
    let script = format!(r#"echo "$*" >> ~/calls; exec {} "$@""#, real.display());
    sandbox.script("~/bin/git", &script);
    let path = format!("{}:{}", sandbox.absolute("~/bin"), sandbox.env["PATH"]);
    sandbox.set_env("PATH", &path);
}

/// Checks the project for this one finding, and gives the calls of git that read history.
#[track_caller]
fn history_calls(sandbox: &Sandbox, expected: &str) -> Vec<String> {
    sandbox.write("~/calls", "");
    assert_eq!(messages(sandbox, ""), [expected]);
    sandbox
        .read("~/calls")
        .lines()
        .filter(|call| call.contains(" log ") || call.contains("diff-tree"))
        .map(str::to_owned)
        .collect()
}

#[test]
fn the_cache_is_extended_as_head_moves_and_dropped_when_history_is_rewritten() {
    let mut sandbox = Sandbox::with_tree(EDITED_RENAME);
    add_empty_commits(&sandbox, 120);
    record_git_calls(&mut sandbox);
    assert_eq!(history_calls(&sandbox, RENAMED).len(), 2);
    assert_eq!(history_calls(&sandbox, RENAMED).len(), 0);

    let renamed_again = "auto a.py was renamed to c.py";
    let range = "..";
    sandbox.git("", "mv b.py c.py");
    assert_eq!(messages(&sandbox, ""), [renamed_again]);
    sandbox.commit("", "again");
    assert_contains(&history_calls(&sandbox, renamed_again)[0], range);
    sandbox.git("", "reset -q --hard HEAD~");
    assert_lacks(&history_calls(&sandbox, RENAMED)[0], range);

    for file in fs::read_dir(sandbox.path("~/.cache/ctx-tui")).unwrap() {
        fs::write(file.unwrap().path(), "damaged, but long enough").unwrap();
    }
    assert_eq!(history_calls(&sandbox, RENAMED).len(), 2);
}

#[test]
fn a_removed_script_names_its_commit_and_has_a_successor_by_what_it_runs() {
    let sandbox = Sandbox::new();
    sandbox.write_tree(indoc! {r#"
        -- README.md --
        Run `npm run grade`.
        -- package.json --
        {"scripts": {"grade": "node a.js"}}
        -- @commit --
        -- package.json --
        {"scripts": {"score": "node a.js"}}
        -- @commit --
    "#});
    let report = sandbox.ctx("check --json").json();
    let finding = &report["findings"][0];
    let removal = sandbox.git("", "rev-parse --short=7 HEAD");
    assert_eq!(finding["commit"], removal.trim());
    assert_contains(finding.to_string(), "package.json had the script grade");
    assert_eq!(finding["fix"], "human");
}

#[test]
fn a_folder_went_with_its_last_file_though_a_branch_edited_an_earlier_one() {
    let sandbox = Sandbox::new();
    sandbox.git_init("");
    sandbox.write("AGENTS.md", "See [the core](core/).\n");
    sandbox.write("core/keys.py", "KEYS = 1\n");
    sandbox.write("core/view.py", "VIEW = 2\n");
    sandbox.commit_at("", "Start", 1_700_001_000);
    sandbox.git("", "branch side");
    sandbox.remove("core/keys.py");
    sandbox.commit_at("", "Drop the keys", 1_700_002_000);
    sandbox.git("", "checkout -q side");
    sandbox.write("core/keys.py", "KEYS = 3\n");
    sandbox.commit_at("", "Edit the keys", 1_700_003_000);
    sandbox.git("", "checkout -q -");
    sandbox.git("", "merge -q -s ours --no-commit side");
    sandbox.commit_at("", "Merge", 1_700_004_000);
    sandbox.remove("core");
    sandbox.commit_at("", "Drop the core", 1_700_005_000);

    assert_contains(sandbox.ctx("check").out, "Drop the core");
}
