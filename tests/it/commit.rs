//! Committing a task through real git.

use crate::support::{CTX, Sandbox};

#[test]
fn only_the_tasks_own_files_are_committed() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("new 't*' --use-current-domain").ok();
    sandbox.ctx("add doc Plan").ok();
    sandbox.write("@work/staged.md", "someone else's");
    sandbox.write("@work/.gitmodules", "");
    sandbox.git("@work", "add staged.md");
    sandbox.ctx("commit").ok();
    let expected =
        "t*: add 01-plan.md\n\n.gitmodules\nt*/INDEX.md\nt*/docs/01-plan.md\nt*/docs/INDEX.md\n";
    assert_eq!(
        sandbox.git("@work", "show --format=%s --name-only"),
        expected
    );
    assert_eq!(
        sandbox.git("@work", "status --short"),
        "A  staged.md\n?? tides/\n"
    );
    sandbox
        .ctx("commit")
        .fails(2, "nothing to commit in work/t*");

    sandbox.ctx("delete task --task 't*' --yes").ok();
    sandbox.ctx("commit --task 't*' -m '#12 is done'").ok();
    assert_eq!(
        sandbox.git("@work", "log -1 --format=%s")
            + &sandbox.git("@work", "ls-tree -r --name-only HEAD"),
        "#12 is done\n.gitmodules\n"
    );
}

#[test]
fn a_failing_hook_is_quoted_and_leaves_the_staging_area_as_it_was() {
    let sandbox = Sandbox::with_task();
    sandbox.script(
        "@work/.git/hooks/pre-commit",
        "echo 'not on a Friday' >&2; exit 1",
    );
    sandbox.ctx("commit -m 'My words'").fails(
        2,
        "not on a Friday\nnothing was committed; the message was: My words",
    );
    assert_eq!(sandbox.git("@work", "status --short"), "?? tides/\n");
}

#[test]
fn a_missing_identity_or_a_missing_git_is_named_and_the_rest_still_works() {
    let mut sandbox = Sandbox::with_task();
    sandbox.write("~/.gitconfig", "[user]\nuseConfigOnly = true\n");
    sandbox
        .ctx("commit")
        .fails(2, "git config --global user.email");
    sandbox.env.insert("PATH".into(), "/nonexistent".into());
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
    sandbox.script(
        "@work/.git/hooks/pre-commit",
        "echo 'not on a Friday' >&2; exit 1",
    );
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet")
        .keys("c^aMy own words^s")
        .see("git: not on a Friday")
        .see("My own words");
    tui.keys("<esc>").see_no("My own words");
    sandbox.remove("@work/.git/hooks/pre-commit");
    tui.keys("c^s").see("Committed 1 file as");
    assert_eq!(sandbox.git("@work", "log --format=%s"), "My own words\n");
}

#[test]
fn a_hook_can_ask_a_question_on_the_terminal() {
    let sandbox = Sandbox::with_task();
    let ask = |question: &str| {
        let hook = format!(
            "printf '{question} ' >/dev/tty; read answer </dev/tty; test \"$answer\" = yes"
        );
        sandbox.script("@work/.git/hooks/pre-commit", &hook);
    };
    ask("Sure?");
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet")
        .keys("c^aAsked first^s")
        .see("Sure?")
        .keys("no<enter>");
    tui.see("git failed with exit code 1").see("Asked first");
    ask("Really?");
    tui.keys("^s")
        .see("Really?")
        .keys("yes<enter>")
        .see("Committed 1 file as");
    assert_eq!(sandbox.git("@work", "log --format=%s"), "Asked first\n");

    sandbox.ctx("add doc Plan").ok();
    assert_eq!(
        sandbox
            .pty(CTX, "commit -m Again", 80, 24)
            .see("Really?")
            .keys("yes<enter>")
            .exit_code(),
        0
    );
    assert_eq!(sandbox.git("@work", "log -1 --format=%s"), "Again\n");
}

#[test]
fn commits_are_signed_when_git_is_set_to_sign() {
    let sandbox = Sandbox::with_task();
    let signer = "cat >/dev/null; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2\n\
                  printf -- '-----BEGIN PGP SIGNATURE-----\\nstub\\n-----END PGP SIGNATURE-----\\n'";
    sandbox.git(
        "@work",
        &format!("config gpg.program {}", sandbox.script("~/signer", signer)),
    );
    sandbox.git("@work", "config commit.gpgsign true");
    sandbox.ctx("commit").ok();
    assert!(
        sandbox
            .git("@work", "cat-file commit HEAD")
            .contains("gpgsig -----BEGIN PGP SIGNATURE-----\n stub")
    );

    sandbox.script("~/signer", "exit 2");
    sandbox.ctx("add doc Plan").ok();
    sandbox
        .ctx("commit -m Kept")
        .fails(2, "the message was: Kept");
}

#[test]
fn every_kind_of_repository_is_shown_staged_and_committed() {
    for (init, setup) in [
        ("init -q", "update-index --split-index"),
        ("init -q", "sparse-checkout set --sparse-index src"),
        ("init -q --ref-format=reftable", "status"),
        ("init -q --object-format=sha256", "status"),
    ] {
        let sandbox = Sandbox::new();
        // reftable needs git 2.45.
        if !sandbox
            .command("git", "", init)
            .output()
            .unwrap()
            .status
            .success()
        {
            continue;
        }
        ["README.md", "src/a.rs", "src/b.rs", "far/away.rs"]
            .iter()
            .for_each(|path| sandbox.write(path, "old\n"));
        sandbox.commit("", "Start");
        sandbox.git("", setup);
        sandbox.write("src/a.rs", "fresh\n");
        sandbox.write("src/b.rs", "later\n");
        let mut tui = sandbox.tui();
        tui.see("4 Git")
            .keys("4")
            .see("+ fresh")
            .see("Start")
            .see_no("away")
            .keys(" ")
            .see("Staged");
        tui.keys("c^s").see("Committed 1 file as");
        sandbox.ctx("commit --project").ok();
        assert_eq!(
            sandbox.git("", "log -2 --format= --name-status"),
            "M\tsrc/b.rs\nM\tsrc/a.rs\n",
            "{init} {setup}"
        );
        assert_eq!(sandbox.git("", "status --short"), "", "{init} {setup}");
    }
}

#[test]
fn likely_secrets_stay_out_until_they_are_included() {
    let sandbox = Sandbox::new();
    sandbox.git("", "init -q");
    [".env", ".env.example", "conf/credentials.json"]
        .iter()
        .for_each(|path| sandbox.write(path, "A=1\n"));
    sandbox.write("deploy", "-----BEGIN OPENSSH PRIVATE KEY-----\n");
    let ran = sandbox.ctx("commit --project");
    assert_eq!(
        ran.err.matches("may hold a secret and is left out").count(),
        3,
        "{}",
        ran.err
    );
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
    tui.see("4 Git")
        .keys("4")
        .see("secret?")
        .see_no("A=1")
        .keys("c")
        .see("! .env may hold a secret");
    tui.keys("^o")
        .see("Files to commit")
        .keys(" <enter>")
        .see("1 file")
        .keys("^s")
        .see("Committed 1 file");
    assert_eq!(sandbox.git("", "status --short"), "?? deploy\n");
}

#[test]
fn what_is_staged_is_the_commit() {
    let sandbox = Sandbox::new();
    ["a.txt", "b.txt"]
        .iter()
        .for_each(|path| sandbox.write(path, "0\n"));
    sandbox.commit("", "Start");
    ["a.txt", "b.txt"]
        .iter()
        .for_each(|path| sandbox.write(path, "1\n"));
    sandbox.git("", "add a.txt");
    sandbox.write("a.txt", "2\n");
    assert!(
        sandbox
            .ctx("commit --project")
            .err
            .contains("only what is staged is committed")
    );
    assert_eq!(
        sandbox.git("", "show HEAD:a.txt HEAD:b.txt") + &sandbox.git("", "status --short"),
        "1\n0\n M a.txt\n M b.txt\n"
    );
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
    assert!(
        sandbox
            .ctx("commit --dry-run")
            .err
            .contains("01-plan.md was renamed to 01-rollout.md")
    );
    let mut tui = sandbox.tui();
    tui.see("docs")
        .keys("c^aMy words")
        .see("01-plan.md was renamed")
        .keys("^f")
        .see("+ | 01 | 01-rollout.md");
    tui.keys("<enter>")
        .see("3 files")
        .see("My words")
        .keys("^s")
        .see("Committed 3 files");
    assert_eq!(
        (sandbox.findings(""), sandbox.git("@work", "status --short")),
        (vec![], String::new())
    );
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
    sandbox.command("git", "", "merge side").output().unwrap();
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
