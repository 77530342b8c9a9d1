//! Committing a task through real git.

use indoc::indoc;

use crate::support::{CTX, Sandbox, assert_contains};

const HOOK: &str = "@work/.git/hooks/pre-commit";
const REFUSE: &str = "echo 'not on a Friday' >&2; exit 1";

#[test]
fn only_the_tasks_own_files_are_committed() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("new 't*' --use-current-domain").ok();
    sandbox.ctx("add doc Plan").ok();
    sandbox.write("@work/staged.md", "someone else's");
    sandbox.write("@work/.gitmodules", "");
    sandbox.git("@work", "add staged.md");
    sandbox.ctx("commit").ok();
    let expected = indoc! {"
        t*: add 01-plan.md

        .gitmodules
        t*/INDEX.md
        t*/docs/01-plan.md
        t*/docs/INDEX.md
    "};
    let committed = sandbox.git("@work", "show --format=%s --name-only");
    assert_eq!(committed, expected);
    assert_eq!(sandbox.git_status("@work"), "A  staged.md\n?? tides/\n");
    sandbox
        .ctx("commit")
        .fails(2, "nothing to commit in work/t*");

    sandbox.ctx("delete task --task 't*' --yes").ok();
    sandbox.ctx("commit --task 't*' -m '#12 is done'").ok();
    assert_eq!(sandbox.git("@work", "log -1 --format=%s"), "#12 is done\n");
    let left = sandbox.git("@work", "ls-tree -r --name-only HEAD");
    assert_eq!(left, ".gitmodules\n");
}

#[test]
fn a_failing_hook_is_quoted_and_leaves_the_staging_area_as_it_was() {
    let sandbox = Sandbox::with_task();
    sandbox.script(HOOK, REFUSE);
    sandbox.ctx("commit -m 'My words'").fails(
        2,
        "not on a Friday\nnothing was committed; the message was: My words",
    );
    assert_eq!(sandbox.git_status("@work"), "?? tides/\n");
}

#[test]
fn a_missing_identity_or_a_missing_git_is_named_and_the_rest_still_works() {
    let mut sandbox = Sandbox::with_task();
    sandbox.write("~/.gitconfig", "[user]\nuseConfigOnly = true\n");
    sandbox
        .ctx("commit")
        .fails(2, "git config --global user.email");

    sandbox.set_env("PATH", "/nonexistent");
    sandbox.ctx("commit").fails(2, "git is not installed");
    sandbox.ctx("git status").fails(1, "git is not installed");
    sandbox.ctx("new moon --domain other --create-domain").ok();
    sandbox.write("@other/moon/01-stray.md", "");
    assert_eq!(
        sandbox.findings(""),
        ["unlisted-file .ctxlayer/other/moon/INDEX.md 01-stray.md"]
    );
}

#[test]
fn the_dialog_shows_gits_words_and_keeps_the_message() {
    let sandbox = Sandbox::with_task();
    sandbox.script(HOOK, REFUSE);
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet");
    tui.keys("c^aMy own words^s")
        .see("git: not on a Friday")
        .see("My own words");
    tui.keys("<esc>").see_no("My own words");
    sandbox.remove(HOOK);
    tui.keys("c^s").see("Committed 1 file as");
    assert_eq!(sandbox.git("@work", "log --format=%s"), "My own words\n");
}

/// A hook that passes only if the answer on the terminal is "yes".
fn asking(question: &str) -> String {
    format!(r#"printf '{question} ' >/dev/tty; read answer </dev/tty; test "$answer" = yes"#)
}

#[test]
fn a_hook_can_ask_a_question_on_the_terminal() {
    let sandbox = Sandbox::with_task();
    sandbox.script(HOOK, &asking("Sure?"));
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet");
    tui.keys("c^aAsked first^s").see("Sure?");
    tui.keys("no<enter>")
        .see("git failed with exit code 1")
        .see("Asked first");

    sandbox.script(HOOK, &asking("Really?"));
    tui.keys("^s").see("Really?");
    tui.keys("yes<enter>").see("Committed 1 file as");
    assert_eq!(sandbox.git("@work", "log --format=%s"), "Asked first\n");

    sandbox.ctx("add doc Plan").ok();
    let mut command = sandbox.pty(CTX, "commit -m Again", 80, 24);
    command.see("Really?").keys("yes<enter>").exits_with(0);
    assert_eq!(sandbox.git("@work", "log -1 --format=%s"), "Again\n");
}

#[test]
fn commits_are_signed_when_git_is_set_to_sign() {
    let sandbox = Sandbox::with_task();
    let signs = indoc! {r"
        cat >/dev/null
        printf '\n[GNUPG:] SIG_CREATED \n' >&2
        printf -- '-----BEGIN PGP SIGNATURE-----\nstub\n-----END PGP SIGNATURE-----\n'
    "};
    let signer = sandbox.script("~/signer", signs);
    sandbox.git("@work", &format!("config gpg.program {signer}"));
    sandbox.git("@work", "config commit.gpgsign true");
    sandbox.ctx("commit").ok();
    assert_contains(
        sandbox.git("@work", "cat-file commit HEAD"),
        "gpgsig -----BEGIN PGP SIGNATURE-----\n stub",
    );

    sandbox.script("~/signer", "exit 2");
    sandbox.ctx("add doc Plan").ok();
    sandbox
        .ctx("commit -m Kept")
        .fails(2, "the message was: Kept");
}

#[test]
fn every_kind_of_repository_is_shown_staged_and_committed() {
    for (options, setup) in [
        ("", "update-index --split-index"),
        ("", "sparse-checkout set --sparse-index src"),
        ("--ref-format=reftable", "status"),
        ("--object-format=sha256", "status"),
    ] {
        let sandbox = Sandbox::new();
        if !sandbox.git_init(options) {
            continue;
        }
        for path in ["README.md", "src/a.rs", "src/b.rs", "far/away.rs"] {
            sandbox.write(path, "old\n");
        }
        sandbox.commit("", "Start");
        sandbox.git("", setup);
        sandbox.write("src/a.rs", "fresh\n");
        sandbox.write("src/b.rs", "later\n");

        let mut tui = sandbox.tui();
        tui.see("4 Git");
        tui.keys("4").see("+ fresh").see("Start").see_no("away");
        tui.keys(" ").see("Staged");
        tui.keys("c^s").see("Committed 1 file as");
        sandbox.ctx("commit --project").ok();
        assert_eq!(
            sandbox.git("", "log -2 --format= --name-status"),
            "M\tsrc/b.rs\nM\tsrc/a.rs\n",
            "{options} {setup}"
        );
        assert_eq!(sandbox.git_status(""), "", "{options} {setup}");
    }
}

#[test]
fn likely_secrets_stay_out_until_they_are_included() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- .env --
        A=1
        -- .env.example --
        A=1
        -- conf/credentials.json --
        A=1
        -- deploy --
        -----BEGIN OPENSSH PRIVATE KEY-----
    "});
    sandbox.git("", "init -q");
    let messages = sandbox.ctx("commit --project").messages();
    let left_out = messages.matches("may hold a secret and is left out");
    assert_eq!(left_out.count(), 3, "{messages}");
    assert_eq!(sandbox.git("", "ls-files"), ".env.example\n");
    sandbox
        .ctx("commit --project")
        .fails(2, "nothing to commit in the project but what is left out");
    sandbox
        .ctx("commit --project --include typo")
        .fails(2, "not among the changes");
    sandbox
        .ctx("commit --project --include credentials.json")
        .ok();
    assert_eq!(
        sandbox.git("", "ls-files"),
        ".env.example\nconf/credentials.json\n"
    );

    let mut tui = sandbox.tui();
    tui.see("4 Git");
    tui.keys("4").see("secret?").see_no("A=1");
    tui.keys("c").see("! .env may hold a secret");
    tui.keys("^o").see("Files to commit");
    tui.keys(" <enter>").see("1 file");
    tui.keys("^s").see("Committed 1 file");
    assert_eq!(sandbox.git_status(""), "?? deploy\n");
}

#[test]
fn what_is_staged_is_the_commit() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- a.txt --
        0
        -- b.txt --
        0
        -- @commit --
        -- a.txt --
        1
        -- b.txt --
        1
    "});
    sandbox.git("", "add a.txt");
    sandbox.write("a.txt", "2\n");
    sandbox
        .ctx("commit --project")
        .says("only what is staged is committed");
    assert_eq!(sandbox.git("", "show HEAD:a.txt"), "1\n");
    assert_eq!(sandbox.git("", "show HEAD:b.txt"), "0\n");
    assert_eq!(sandbox.git_status(""), " M a.txt\n M b.txt\n");
}

#[test]
fn drift_in_a_commit_is_shown_and_one_key_from_its_fix() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Plan").ok();
    sandbox.ctx("commit").ok();
    sandbox.rename(
        "@work/tides/docs/01-plan.md",
        "@work/tides/docs/01-rollout.md",
    );
    sandbox
        .ctx("commit --dry-run")
        .says("01-plan.md was renamed to 01-rollout.md");

    let mut tui = sandbox.tui();
    tui.see("docs");
    tui.keys("c^aMy words").see("01-plan.md was renamed");
    tui.keys("^f").see("+ | 01 | 01-rollout.md");
    tui.keys("<enter>").see("3 files").see("My words");
    tui.keys("^s").see("Committed 3 files");
    sandbox.assert_no_findings("");
    assert_eq!(sandbox.git_status("@work"), "");
}

#[test]
fn a_lock_a_detached_head_or_a_conflict_stops_a_commit_and_says_why() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "base\n");
    sandbox.commit("", "Start");
    sandbox.write("a.txt", "side\n");
    sandbox.write(".git/index.lock", "");
    sandbox.ctx("commit --project -m Mine").fails(
        2,
        "index.lock\nnothing was committed; the message was: Mine",
    );
    sandbox.remove(".git/index.lock");
    sandbox.git("", "switch -q --detach");
    sandbox.ctx("commit --project").fails(2, "HEAD is detached");

    sandbox.git("", "switch -qc side");
    sandbox.commit("", "Side");
    sandbox.git("", "switch -q main");
    sandbox.write("a.txt", "main\n");
    sandbox.commit("", "Main");
    assert_eq!(sandbox.run("git", "merge side").code, 1);
    sandbox
        .ctx("commit --project")
        .fails(2, "a.txt has a merge conflict");
    sandbox.write("a.txt", "both\n");
    sandbox.git("", "add a.txt");
    sandbox.ctx("commit --project").ok();
    assert_eq!(
        sandbox.git("", "log --merges --format=%s"),
        "Merge branch 'side'\n"
    );
}
