//! Committing a task through real git.

use crate::support::Sandbox;

#[test]
fn only_the_tasks_own_files_are_committed() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("new 't*' --use-current-domain").ok();
    sandbox.ctx("add doc Plan").ok();
    sandbox.write("@work/staged.md", "someone else's");
    sandbox.write("@work/.gitmodules", "");
    sandbox.git("@work", "add staged.md");
    sandbox.ctx("commit").ok();
    let expected = "t*: add 01-plan.md\n\n.gitmodules\nt*/INDEX.md\nt*/docs/01-plan.md\nt*/docs/INDEX.md\n";
    assert_eq!(sandbox.git("@work", "show --format=%s --name-only"), expected);
    assert_eq!(sandbox.git("@work", "status --short"), "A  staged.md\n?? tides/\n");
    sandbox.ctx("commit").fails(2, "nothing to commit in work/t*");

    sandbox.ctx("delete task --task 't*' --yes").ok();
    sandbox.ctx("commit --task 't*' -m '#12 is done'").ok();
    assert_eq!(
        sandbox.git("@work", "log -1 --format=%s") + &sandbox.git("@work", "ls-tree -r --name-only HEAD"),
        "#12 is done\n.gitmodules\n"
    );
}

#[test]
fn a_failing_hook_is_quoted_and_leaves_the_staging_area_as_it_was() {
    let sandbox = Sandbox::with_task();
    sandbox.script("@work/.git/hooks/pre-commit", "echo 'not on a Friday' >&2; exit 1");
    sandbox
        .ctx("commit -m 'My words'")
        .fails(2, "not on a Friday\nnothing was committed; the message was: My words");
    assert_eq!(sandbox.git("@work", "status --short"), "?? tides/\n");
}

#[test]
fn a_missing_identity_or_a_missing_git_is_named_and_the_rest_still_works() {
    let mut sandbox = Sandbox::with_task();
    sandbox.write("~/.gitconfig", "[user]\nuseConfigOnly = true\n");
    sandbox.ctx("commit").fails(2, "git config --global user.email");
    sandbox.env.insert("PATH".into(), "/nonexistent".into());
    sandbox.ctx("commit").fails(2, "git is not installed");
    sandbox.ctx("git status").fails(1, "git is not installed");
    sandbox.ctx("new moon --domain other --create-domain").ok();
    sandbox.write("@other/moon/01-stray.md", "");
    assert_eq!(sandbox.findings(""), ["unlisted-file .ctxlayer/other/moon/INDEX.md 01-stray.md"]);
}

#[test]
fn the_dialog_shows_gits_words_and_keeps_the_message() {
    let sandbox = Sandbox::with_task();
    sandbox.script("@work/.git/hooks/pre-commit", "echo 'not on a Friday' >&2; exit 1");
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet").keys("c^aMy own words^s").see("git: not on a Friday").see("My own words");
    tui.keys("<esc>").see_no("My own words");
    sandbox.remove("@work/.git/hooks/pre-commit");
    tui.keys("c^s").see("Committed 1 file as");
    assert_eq!(sandbox.git("@work", "log --format=%s"), "My own words\n");
}
