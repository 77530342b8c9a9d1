//! Committing in steps.

use std::time::{Duration, SystemTime};

use crate::support::Sandbox;

/// Dates the files a minute apart, in this order.
fn written_in_order(sandbox: &Sandbox, paths: &[&str]) {
    for (minutes, path) in (0..).zip(paths) {
        let time = SystemTime::now() - Duration::from_secs(3600 - minutes * 60);
        std::fs::File::open(sandbox.path(path))
            .unwrap()
            .set_modified(time)
            .unwrap();
    }
}

fn task_with_two_new_documents() -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Start").ok();
    sandbox.ctx("commit -m Start").ok();
    sandbox.ctx("add doc Plan").ok();
    sandbox.ctx("add doc Risks").ok();
    written_in_order(
        &sandbox,
        &[
            "@work/tides/docs/03-risks.md",
            "@work/tides/docs/02-plan.md",
        ],
    );
    sandbox
}

#[test]
fn each_document_goes_with_its_own_row_in_the_order_written() {
    let sandbox = task_with_two_new_documents();
    let step = |name: &str| {
        format!(
            "tides: add {name}\n  new      tides/docs/{name}\n  modified tides/docs/INDEX.md (some lines)\n"
        )
    };
    assert_eq!(
        sandbox.ctx("commit --steps --dry-run").ok(),
        format!("1. {}2. {}", step("03-risks.md"), step("02-plan.md"))
    );
    assert_eq!(sandbox.git("@work", "log --format=%s"), "Start\n");

    let before = sandbox.contents();
    sandbox.ctx("commit --steps").ok();
    let halfway = sandbox.git("@work", "show HEAD~:tides/docs/INDEX.md");
    assert!(
        halfway.contains("03-risks.md") && !halfway.contains("02-plan.md"),
        "{halfway}"
    );
    assert_eq!(
        (sandbox.contents(), sandbox.git("@work", "status --short")),
        (before, String::new())
    );
}

#[test]
fn a_rename_and_its_link_updates_are_one_commit() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Plan").ok();
    sandbox
        .ctx_with_input("add doc Notes --stdin", b"See [the plan](01-plan.md).\n")
        .ok();
    sandbox.ctx("commit -m Start").ok();
    sandbox.ctx("mv 01-01 rollout").ok();
    sandbox.ctx("commit --steps").ok();
    assert_eq!(
        sandbox.git("@work", "rev-list --count HEAD") + &sandbox.git("@work", "status --short"),
        "2\n"
    );
    assert_eq!(
        sandbox.git("@work", "log -1 --format=%s"),
        "tides: rename 01-plan.md to 01-rollout.md\n"
    );
}

#[test]
fn code_goes_with_its_test_and_messages_follow_conventional_commits() {
    let sandbox = Sandbox::new();
    for message in ["feat: start", "fix(api): mend", "docs: explain"] {
        sandbox.write("README.md", message);
        sandbox.commit("", message);
    }
    let files = ["src/tide.py", "docs/guide.md", "tests/test_tide.py", ".env"];
    files
        .iter()
        .for_each(|path| sandbox.write(path, format!("{path}\n")));
    written_in_order(&sandbox, &files);
    sandbox.ctx("commit --project --steps").ok();
    assert_eq!(
        sandbox.git("", "log -2 --reverse --format=%s --name-only"),
        "feat: add tide.py, test_tide.py\n\nsrc/tide.py\ntests/test_tide.py\ndocs: add guide.md\n\ndocs/guide.md\n"
    );
    assert_eq!(sandbox.git("", "status --short"), "?? .env\n");
}

#[test]
fn steps_are_regrouped_and_reworded_and_survive_a_failure() {
    let sandbox = task_with_two_new_documents();
    sandbox.script(
        "@work/.git/hooks/commit-msg",
        "if grep -q Second \"$1\"; then echo 'say more' >&2; exit 1; fi",
    );
    let mut tui = sandbox.tui();
    tui.see("docs")
        .keys("C")
        .see("in 2 steps")
        .keys("J")
        .see("1. tides: add 02-plan.md");
    tui.keys("<enter>Second<enter>")
        .see("2. Second")
        .keys("jn")
        .see("in 3 steps")
        .keys("K")
        .see("in 2 steps");
    tui.keys("^s").see("git: say more").see("1. Second");
    assert_eq!(
        sandbox.git("@work", "log --format=%s"),
        "tides: add 02-plan.md\nStart\n"
    );
    tui.keys("<enter>List the risks<enter>^s")
        .see("Made 1 commit");
    assert_eq!(
        sandbox.git("@work", "log -1 --format=%s") + &sandbox.git("@work", "status --short"),
        "List the risks\n"
    );
}

#[test]
fn a_staged_rename_comes_first_with_its_row() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "CLAUDE.md",
        "| File | What | When to read |\n|-|-|-|\n| `a.py` | Tides | |\n",
    );
    sandbox.write("a.py", "def level():\n    return 1\n");
    sandbox.commit("", "Start");
    sandbox.write("c.py", "x = 1\n");
    sandbox.git("", "mv a.py tide.py");
    sandbox.ctx("fix").ok();
    sandbox.ctx("commit --project --steps").ok();
    assert_eq!(
        sandbox.git("", "log --format=%s"),
        "Add c.py\nRename a.py to tide.py\nStart\n"
    );
    assert!(
        sandbox
            .git("", "show HEAD~:CLAUDE.md")
            .ends_with("|-|-|-|\n| `tide.py` | Tides | |\n")
    );
}

#[test]
fn a_renamed_image_or_utf16_file_is_one_step() {
    for content in [
        b"\x89PNG\0\0 pixels".to_vec(),
        crate::support::utf16("High tide\r\n"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("old.dat", content);
        sandbox.commit("", "Start");
        sandbox.rename("old.dat", "new.dat");
        sandbox.ctx("commit --project --steps").ok();
        assert_eq!(
            sandbox.git("", "log --format=%s"),
            "Rename old.dat to new.dat\nStart\n"
        );
    }
}
