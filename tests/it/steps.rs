//! Committing in steps.

use std::fs::File;
use std::time::{Duration, SystemTime};

use indoc::indoc;

use crate::support::{
    Sandbox, USER_SETTINGS, assert_contains, assert_ends_with, assert_lacks, utf16,
};

/// Dates the files a minute apart, in this order.
fn date_in_order(sandbox: &Sandbox, paths: &[&str]) {
    let mut time = SystemTime::now() - Duration::from_secs(3600);
    for path in paths {
        let file = File::open(sandbox.path(path)).unwrap();
        file.set_modified(time).unwrap();
        time += Duration::from_secs(60);
    }
}

fn task_with_two_new_documents() -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Start").ok();
    sandbox.ctx("commit -m Start").ok();
    sandbox.ctx("add doc Plan").ok();
    sandbox.ctx("add doc Risks").ok();
    let risks = "@work/tides/docs/03-risks.md";
    let plan = "@work/tides/docs/02-plan.md";
    date_in_order(&sandbox, &[risks, plan]);
    sandbox
}

#[test]
fn each_document_goes_with_its_own_row_in_the_order_written() {
    let sandbox = task_with_two_new_documents();
    let steps = indoc! {"
        1. tides: add 03-risks.md
          new      tides/docs/03-risks.md
          modified tides/docs/INDEX.md (some lines)
        2. tides: add 02-plan.md
          new      tides/docs/02-plan.md
          modified tides/docs/INDEX.md (some lines)
    "};
    assert_eq!(sandbox.ctx("commit --steps --dry-run").ok(), steps);
    assert_eq!(sandbox.git("@work", "log --format=%s"), "Start\n");

    let before = sandbox.contents();
    sandbox.ctx("commit --steps").ok();
    let halfway = sandbox.git("@work", "show HEAD~:tides/docs/INDEX.md");
    assert_contains(&halfway, "03-risks.md");
    assert_lacks(&halfway, "02-plan.md");
    assert_eq!(sandbox.contents(), before);
    assert_eq!(sandbox.git_status("@work"), "");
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
        sandbox.git("@work", "log --format=%s"),
        "tides: rename 01-plan.md to 01-rollout.md\nStart\n"
    );
    assert_eq!(sandbox.git_status("@work"), "");
}

#[test]
fn code_goes_with_its_test_and_messages_follow_conventional_commits() {
    let sandbox = Sandbox::new();
    for message in ["feat: start", "fix(api): mend", "docs: explain"] {
        sandbox.write("README.md", message);
        sandbox.commit("", message);
    }
    let files = ["src/tide.py", "docs/guide.md", "tests/test_tide.py", ".env"];
    for path in files {
        sandbox.write(path, format!("{path}\n"));
    }
    date_in_order(&sandbox, &files);
    sandbox.ctx("commit --project --steps").ok();
    let expected = indoc! {"
        feat: add tide.py, test_tide.py

        src/tide.py
        tests/test_tide.py
        docs: add guide.md

        docs/guide.md
    "};
    let log = sandbox.git("", "log -2 --reverse --format=%s --name-only");
    assert_eq!(log, expected);
    assert_eq!(sandbox.git_status(""), "?? .env\n");
}

#[test]
fn steps_are_regrouped_and_reworded_and_survive_a_failure() {
    let sandbox = task_with_two_new_documents();
    sandbox.script(
        "@work/.git/hooks/commit-msg",
        r#"if grep -q Second "$1"; then echo 'say more' >&2; exit 1; fi"#,
    );
    let mut tui = sandbox.tui();
    tui.see("docs");
    tui.keys("C").see("in 2 steps");
    tui.keys("J").see("1. tides: add 02-plan.md");
    tui.keys("<enter>Second<enter>").see("2. Second");
    tui.keys("jn").see("in 3 steps");
    tui.keys("K").see("in 2 steps");
    tui.keys("^s").see("git: say more").see("1. Second");
    assert_eq!(
        sandbox.git("@work", "log --format=%s"),
        "tides: add 02-plan.md\nStart\n"
    );

    tui.keys("<enter>List the risks<enter>^s")
        .see("Made 1 commit");
    let subject = sandbox.git("@work", "log -1 --format=%s");
    assert_eq!(subject, "List the risks\n");
    assert_eq!(sandbox.git_status("@work"), "");
}

#[test]
fn a_staged_rename_comes_first_with_its_row() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- CLAUDE.md --
        | File | What | When to read |
        |-|-|-|
        | `a.py` | Tides | |
        -- a.py --
        def level():
            return 1
    "});
    sandbox.commit("", "Start");
    sandbox.write("c.py", "x = 1\n");
    sandbox.git("", "mv a.py tide.py");
    sandbox.ctx("fix").ok();
    sandbox.ctx("commit --project --steps").ok();
    assert_eq!(
        sandbox.git("", "log --format=%s"),
        "Add c.py\nRename a.py to tide.py\nStart\n"
    );
    assert_ends_with(
        sandbox.git("", "show HEAD~:CLAUDE.md"),
        "|-|-|-|\n| `tide.py` | Tides | |\n",
    );
}

#[test]
fn a_renamed_image_or_utf16_file_is_one_step() {
    for content in [b"\x89PNG\0\0 pixels".to_vec(), utf16("High tide\r\n")] {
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

/// Three pieces of work: a new module with its user and its dependency, a rename, and a typo.
fn mixed_work() -> Sandbox {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- package.json --
        {"dependencies": {}}
        -- package-lock.json --
        {}
        -- src/page.ts --
        export const page = 1
        -- src/clock.ts --
        export const hours = 24
        -- src/alarm.ts --
        import { hours } from './clock'
        -- src/words.ts --
        // Helo
    "#});
    sandbox.commit("", "Start");
    sandbox.rename("src/clock.ts", "src/timer.ts");
    sandbox.write_tree(indoc! {r#"
        -- package.json --
        {"dependencies": {"dayjs": "1"}}
        -- package-lock.json --
        {"packages": {}}
        -- src/gauge.ts --
        import dayjs from 'dayjs'
        export const level = 1
        -- src/page.ts --
        import { level } from './gauge'
        export const page = 1
        -- src/alarm.ts --
        import { hours } from './timer'
        -- src/words.ts --
        // Hello
    "#});
    sandbox
}

#[test]
fn changes_that_need_each_other_are_one_step_and_others_are_not() {
    let sandbox = mixed_work();
    sandbox.ctx("commit --project --steps").ok();
    let files_of = |commit: usize| {
        let names = sandbox.git(
            "",
            &format!("show --format= --name-only --no-renames HEAD~{commit}"),
        );
        names.trim().replace('\n', " ")
    };
    let mut steps: Vec<String> = (0..3).map(files_of).collect();
    steps.sort();
    assert_eq!(
        steps,
        [
            "package-lock.json package.json src/gauge.ts src/page.ts",
            "src/alarm.ts src/clock.ts src/timer.ts",
            "src/words.ts",
        ]
    );
}

#[test]
fn the_users_agent_words_the_steps() {
    let sandbox = mixed_work();
    sandbox
        .ctx("commit --project --steps --draft")
        .fails(2, "agent.command");
    let agent = sandbox.script("~/agent", r#"cat > ~/brief; echo '{"step 2": "Say why"}'"#);
    sandbox.write(USER_SETTINGS, format!("agent:\n  command: {agent}\n"));
    let series = sandbox
        .ctx("commit --project --steps --draft --dry-run")
        .ok();
    assert_contains(series, "\n2. Say why\n");
    assert_contains(sandbox.read("~/brief"), "+ // Hello");

    let mut tui = sandbox.tui();
    tui.see("Welcome")
        .keys("2")
        .see("src/")
        .keys("C")
        .see("w draft");
    tui.keys("w").see("Say why");
}
