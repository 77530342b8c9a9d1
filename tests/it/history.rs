//! History in every kind of repository, and its cache.

use std::fs;

use crate::support::{Sandbox, run};

const INDEX: &str = "| File | What | When to read |\n|-|-|-|\n| `a.py` | A | Changing |\n| `far/` | Far | Looking |\n";
const RENAMED: &str = "a.py was renamed to b.py";

/// `init` is the options for `git init`. Gives `None` where this git does not know them.
fn with_edited_rename(init: &str) -> Option<Sandbox> {
    let sandbox = Sandbox::new();
    (run(
        &mut sandbox.command("git", "", &format!("init {init}")),
        b"",
    )
    .code
        == 0)
        .then_some(())?;
    sandbox.write("CLAUDE.md", INDEX);
    sandbox.write("far/away.py", "");
    sandbox.write("a.py", "one = 1\ntwo = 2\nthree = 3\nfour = 4\n");
    sandbox.commit("", "start");
    sandbox.remove("a.py");
    sandbox.write("b.py", "one = 1\ntwo = 2\nthree = 3\nfour = 5\n");
    sandbox.commit("", "rename");
    Some(sandbox)
}

fn messages(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let report = sandbox
        .ctx(&format!("check --json {}", sandbox.path(folder).display()))
        .json();
    report["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|finding| {
            format!(
                "{} ({})",
                finding["message"].as_str().unwrap(),
                finding["fix"].as_str().unwrap_or("-")
            )
        })
        .collect()
}

#[test]
fn a_rename_is_followed_in_every_repository_format() {
    let formats = ["", "--object-format=sha256", "--ref-format=reftable"]
        .into_iter()
        .filter_map(with_edited_rename)
        .collect::<Vec<_>>();
    assert!(
        formats.len() >= 2,
        "reftable needs git 2.45, and the others far less"
    );
    for sandbox in formats {
        assert_eq!(messages(&sandbox, ""), [format!("{RENAMED} (auto)")]);
    }
}

#[test]
fn worktrees_and_sparse_partial_and_shallow_clones() {
    let sandbox = with_edited_rename("").unwrap();
    let url = format!("file://{}", sandbox.path("").display());
    sandbox.git("", "config uploadpack.allowFilter true");
    sandbox.git("", "worktree add -q ../linked");
    for (name, options) in [
        ("sparse", "--sparse"),
        ("partial", "--filter=blob:none"),
        ("shallow", "--depth 1"),
    ] {
        sandbox.git("~/", &format!("clone -q {options} {url} {name}"));
    }
    assert!(!sandbox.exists("~/sparse/far"));
    for folder in ["~/linked", "~/sparse"] {
        assert_eq!(
            messages(&sandbox, folder),
            [format!("{RENAMED} (auto)")],
            "{folder}"
        );
    }
    // Without the old content a rename cannot be ruled out, so the row is never removed unasked.
    assert_eq!(
        messages(&sandbox, "~/partial"),
        ["b.py is not listed (auto)", "a.py was deleted (human)"]
    );
    assert_eq!(
        messages(&sandbox, "~/shallow"),
        ["b.py is not listed (auto)", "a.py does not exist (human)"]
    );
    assert!(
        sandbox
            .ctx("check ../shallow")
            .err
            .contains("history is incomplete")
    );
}

#[test]
fn without_git_the_rules_that_need_no_history_still_run() {
    let mut sandbox = with_edited_rename("").unwrap();
    sandbox.env.insert("PATH".into(), "/nonexistent".into());
    assert_eq!(
        messages(&sandbox, ""),
        ["b.py is not listed (auto)", "a.py does not exist (human)"]
    );
}

#[test]
fn the_cache_is_extended_as_head_moves_and_dropped_when_history_is_rewritten() {
    let mut sandbox = with_edited_rename("").unwrap();
    let commit = |n: usize| {
        format!(
            "commit refs/heads/main\ncommitter T <t@example.invalid> {n} +0000\ndata 0\n{}",
            if n == 0 {
                "from refs/heads/main^0\n"
            } else {
                ""
            }
        )
    };
    run(
        &mut sandbox.command("git", "", "fast-import --quiet"),
        (0..120).map(commit).collect::<String>().as_bytes(),
    )
    .ok();
    let real = run(&mut sandbox.command("sh", "", "-c 'command -v git'"), b"").ok();
    sandbox.script(
        "~/bin/git",
        &format!(
            "echo \"$*\" >> \"$HOME/calls\"; exec {} \"$@\"",
            real.trim()
        ),
    );
    sandbox.env.insert(
        "PATH".into(),
        format!(
            "{}:{}",
            sandbox.path("~/bin").display(),
            sandbox.env["PATH"]
        ),
    );
    let check = |expected: &str| {
        sandbox.write("~/calls", "");
        assert_eq!(messages(&sandbox, ""), [format!("{expected} (auto)")]);
        sandbox
            .read("~/calls")
            .lines()
            .filter(|call| call.contains(" log ") || call.contains("diff-tree"))
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    assert_eq!(check(RENAMED).len(), 2);
    assert_eq!(check(RENAMED).len(), 0);
    sandbox.git("", "mv b.py c.py");
    check("a.py was renamed to c.py");
    sandbox.commit("", "again");
    assert!(check("a.py was renamed to c.py")[0].contains(".."));
    sandbox.git("", "reset -q --hard HEAD~");
    assert!(!check(RENAMED)[0].contains(".."));
    fs::read_dir(sandbox.path("~/.cache/ctx-tui"))
        .unwrap()
        .for_each(|file| fs::write(file.unwrap().path(), "damaged, but long enough").unwrap());
    assert_eq!(check(RENAMED).len(), 2);
}
