//! Git's own rules hold.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;

use crate::support::{CTX, Sandbox, assert_contains, assert_lacks, crlf};

const PRE_COMMIT: &str = ".git/hooks/pre-commit";

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", "# Tern\n");
    sandbox.commit("", "Start");
    sandbox
}

#[test]
fn tracked_files_are_never_ignored_and_their_untracked_neighbours_are() {
    for (options, setup) in [
        ("", "status"),
        ("", "update-index --split-index"),
        ("", "update-index --index-version 4"),
        ("--object-format=sha256", "status"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.git_init(options);
        sandbox.write("guide.md", "# Guide\n");
        sandbox.write("CLAUDE.md", "[Guide](guide.md), [b](gone.md)\n");
        sandbox.write("notes/deep/kept.md", "[b](../../lost.md), [c](later.md)\n");
        sandbox.commit("", "Start");
        sandbox.write(".gitignore", "CLAUDE.md\nnote*/\n!mine.md\n");
        sandbox.write("notes/deep/mine.md", "[b](../../gone.md)\n");
        sandbox.write("note/other.md", "[b](../gone.md)\n");
        sandbox.git("", setup);

        let expected = [
            "broken-link CLAUDE.md gone.md",
            "broken-link notes/deep/kept.md ../../lost.md",
        ];
        assert_eq!(sandbox.findings(""), expected, "{options} {setup}");
        let hits = sandbox.ctx("search --project '[b]'").ok();
        assert_contains(&hits, "notes/deep/kept.md");
        assert_lacks(&hits, "mine.md");
        sandbox.ctx("mv guide.md manual.md").ok();
        assert_contains(sandbox.read("CLAUDE.md"), "(manual.md)");
    }
}

#[test]
fn a_tracked_file_in_an_ignored_folder_is_staged() {
    let sandbox = Sandbox::new();
    sandbox.write("out/kept.txt", "old\n");
    sandbox.commit("", "Start");
    sandbox.write(".git/info/exclude", "out/\n");
    sandbox.write("out/kept.txt", "fresh\n");
    sandbox.write("out/junk.txt", "junk\n");
    let mut tui = sandbox.tui();
    tui.see("4 Git (1)");
    tui.keys("4").see("+ fresh");
    tui.keys(" ").see("Staged").see_no("ignored");
    assert_eq!(sandbox.git_status(""), "M  out/kept.txt\n");
}

#[test]
fn a_move_that_would_take_a_tracked_file_out_of_git_says_so() {
    let sandbox = project();
    sandbox.write("notes/a.md", "# A\n");
    sandbox.write("notes/b.md", "# B\n");
    sandbox.commit("", "Notes");
    sandbox.write(".gitignore", "notes/\n");
    sandbox
        .ctx("mv notes/a.md notes/c.md")
        .says("git ignores notes/c.md");
    assert_lacks(sandbox.ctx("mv notes/b.md ./b.md").messages(), "ignore");
}

/// A project with a link that is broken unless `~/ignore` applies.
fn project_with_a_link_to_notes() -> Sandbox {
    let sandbox = project();
    sandbox.write("README.md", "# Tern\n\n[a](notes/a.md)\n");
    sandbox.write("~/ignore", "notes/\n");
    sandbox.write("~/more", "[core]\nexcludesFile = ~/ignore\n");
    sandbox
}

#[test]
fn the_excludes_file_counts_wherever_it_is_set() {
    for setup in [
        "config core.excludesFile ../ignore",
        "config --global include.path more",
        "config --global includeIf.gitdir:~/project/.path more",
        "config --global includeIf.hasconfig:remote.*.url:/up.path more",
        "config --worktree core.excludesFile ~/ignore",
    ] {
        let sandbox = project_with_a_link_to_notes();
        sandbox.git("", "remote add origin /up");
        sandbox.git("", "config extensions.worktreeConfig true");
        assert_eq!(sandbox.findings("").len(), 1);
        sandbox.git("", setup);
        sandbox.git("", "check-ignore notes/a.md");
        assert_eq!(sandbox.findings(""), [""; 0], "{setup}");
    }

    let mut sandbox = project_with_a_link_to_notes();
    sandbox.set_env("GIT_CONFIG_GLOBAL", &sandbox.absolute("~/more"));
    sandbox.assert_no_findings("");
}

#[test]
fn the_default_excludes_file_counts_until_another_is_set() {
    let sandbox = project_with_a_link_to_notes();
    sandbox.write("~/.config/git/ignore", "notes/\n");
    sandbox.assert_no_findings("");
    sandbox.git("", "config core.excludesFile ~/none");
    assert_eq!(sandbox.findings("").len(), 1);
}

#[test]
fn a_linked_work_tree_shares_info_exclude() {
    let sandbox = project_with_a_link_to_notes();
    sandbox.commit("", "Link");
    sandbox.git("", "worktree add -q ../linked");
    let check = || crate::support::run(&mut sandbox.command(CTX, "~/linked", "check"), b"");
    assert_eq!(check().code, 1);
    sandbox.write(".git/info/exclude", "notes/\n");
    check().ok();
}

#[test]
fn what_a_hook_stages_reaches_the_staging_area() {
    let sandbox = project();
    sandbox.write("stamp.txt", "0\n");
    sandbox.write("old.txt", "0\n");
    sandbox.commit("", "Stamp");
    let hook = "echo 1 >stamp.txt; echo 1 >new.txt; git add stamp.txt new.txt; git rm -q old.txt";
    sandbox.script(PRE_COMMIT, hook);
    sandbox.write("README.md", "# Tern\n\nMore.\n");
    sandbox.ctx("commit --project -m More").ok();
    assert_eq!(sandbox.git_status(""), "");
    assert_eq!(sandbox.git("", "show HEAD:stamp.txt"), "1\n");
}

#[test]
fn a_step_that_a_hook_has_committed_already_is_passed_over() {
    let sandbox = project();
    sandbox.script(PRE_COMMIT, "git add -A");
    sandbox.write("tides.md", "# Tides\n");
    sandbox.write("src/moon.rs", "fn moon() {}\n");
    assert_contains(
        sandbox.ctx("commit --project --steps --dry-run").ok(),
        "2. ",
    );
    sandbox
        .ctx("commit --project --steps")
        .says("Made 1 commit");
    assert_eq!(sandbox.git_status(""), "");
}

/// On `main`, with a branch `side` whose one commit, by Ada, conflicts with it.
fn project_with_a_rival_branch() -> Sandbox {
    let sandbox = project();
    sandbox.git("", "switch -qc side");
    sandbox.write("README.md", "# Side\n");
    sandbox.git("", "commit -qam Side --author 'Ada <ada@example.invalid>'");
    sandbox.git("", "switch -q main");
    sandbox.write("README.md", "# Main\n");
    sandbox.commit("", "Main");
    sandbox
}

#[test]
fn a_paused_rebase_gets_an_ordinary_commit_and_stays_paused() {
    for todo in ["edit main", "pick main\\nbreak", "pick main\\nexec false"] {
        let mut sandbox = project_with_a_rival_branch();
        sandbox.set_env("GIT_SEQUENCE_EDITOR", &format!("printf '{todo}\\n' >"));
        sandbox.run("git", "rebase -i HEAD~");
        sandbox.write("c.md", "c\n");
        sandbox.git("", "add c.md");
        sandbox.ctx("commit --project -m 'Add c'").ok();
        assert!(sandbox.exists(".git/rebase-merge"), "{todo}");
        sandbox.git("", "rebase --continue");
        assert_eq!(sandbox.git("", "log --format=%s"), "Add c\nMain\nStart\n");
    }
}

#[test]
fn a_rebase_goes_on_after_a_conflict_with_its_author_and_any_new_message() {
    for (backend, flags, subject) in [
        ("--merge", "", "Side"),
        ("--apply", "", "Side"),
        ("--merge", "-m Both", "Both"),
    ] {
        let sandbox = project_with_a_rival_branch();
        let rebase = sandbox.run("git", &format!("rebase {backend} main side"));
        assert_eq!(rebase.code, 1);
        sandbox.write("README.md", "# Both\n");
        sandbox.git("", "add README.md");
        sandbox.ctx(&format!("commit --project {flags}")).ok();
        assert_eq!(sandbox.git("", "branch --show-current"), "side\n");
        let log = sandbox.git("", "log --format='%an %s'");
        assert_eq!(log, format!("Ada {subject}\nTest Main\nTest Start\n"));
    }
}

#[test]
fn a_cherry_pick_a_revert_or_a_mailed_patch_is_left_to_git() {
    for (command, argument) in [
        ("cherry-pick", "side"),
        ("revert", "side"),
        ("am", "../mail"),
    ] {
        let sandbox = project_with_a_rival_branch();
        sandbox.write("~/mail", sandbox.git("", "format-patch -1 --stdout side"));
        assert_ne!(sandbox.run("git", &format!("{command} {argument}")).code, 0);
        sandbox.write("README.md", "# Both\n");
        sandbox.git("", "add README.md");
        sandbox
            .ctx("commit --project -m Mine")
            .fails(2, &format!("git {command} --continue"));
    }
}

#[test]
fn pathspec_variables_change_nothing() {
    for style in ["LITERAL", "GLOB", "NOGLOB", "ICASE"] {
        let mut sandbox = Sandbox::with_task();
        sandbox.write("@work/TIDES/other.md", "# Another task\n");
        sandbox.set_env(&format!("GIT_{style}_PATHSPECS"), "1");
        sandbox.ctx("commit -m One").ok();
        assert_eq!(sandbox.git_status("@work"), "?? TIDES/\n", "{style}");
    }
}

#[test]
fn untracked_files_that_git_hides_stay_out_of_a_project_commit() {
    let sandbox = project();
    sandbox.git("", "config --global status.showUntrackedFiles no");
    sandbox.write("scratch.txt", "private\n");
    for flags in ["-m More", "--steps"] {
        sandbox.write("README.md", format!("# Tern {flags}\n"));
        sandbox
            .ctx(&format!("commit --project {flags}"))
            .says("leaves 1 untracked file");
        assert_eq!(sandbox.git("", "ls-files"), "README.md\n");
    }
    sandbox
        .tui()
        .see("4 Git")
        .keys("4")
        .see("Nothing to commit");
    sandbox.ctx("commit --project --include scratch.txt").ok();
    assert_contains(sandbox.git("", "ls-files"), "scratch.txt");

    // A task's new documents are what its commit is for.
    sandbox.ctx("new tides --domain work --create-domain").ok();
    sandbox.ctx("commit").ok();
    assert_eq!(sandbox.git("@work", "ls-files"), "tides/INDEX.md\n");
}

#[test]
#[cfg_attr(target_os = "macos", ignore = "its file system refuses such names")]
fn names_that_are_not_utf8_are_staged_and_committed() {
    let sandbox = project();
    let names = [b"caf\xe8.txt", b"caf\xe9.txt"];
    let paths = names.map(|name| sandbox.path("").join(OsStr::from_bytes(name)));
    for flags in ["-m New", "--steps"] {
        for path in &paths {
            fs::write(path, flags).unwrap();
        }
        sandbox.ctx(&format!("commit --project {flags}")).ok();
        assert_eq!(sandbox.git_status(""), "");
    }

    fs::write(&paths[1], "fresh\n").unwrap();
    assert_contains(sandbox.ctx("search --project fresh").ok(), "caf");
    let mut tui = sandbox.tui();
    tui.see("4 Git (1)");
    tui.keys("4").see("caf\\351.txt").see("+ fresh");
    tui.keys(" ").see("Staged");
    tui.keys("c^s").see("Committed 1 file");
    assert_eq!(sandbox.git_status(""), "");
}

#[test]
fn steps_split_an_index_whatever_git_does_to_line_ends() {
    // The setting, whether the index has CRLF on disk, and whether git has it so too.
    for (autocrlf, on_disk, in_git) in [
        ("true", false, false),
        ("true", true, false),
        ("input", true, false),
        ("true", true, true),
    ] {
        let sandbox = Sandbox::with_task();
        let index = "@work/tides/docs/INDEX.md";
        let setting = format!("config core.autocrlf {autocrlf}");
        sandbox.ctx("add doc First").ok();
        if on_disk {
            sandbox.write(index, crlf(&sandbox.read(index)));
        }
        if !in_git {
            sandbox.git("@work", &setting);
        }
        sandbox.commit("@work", "Start");
        sandbox.git("@work", &setting);
        sandbox.ctx("add doc Second").ok();
        sandbox.ctx("add doc Third").ok();

        sandbox.ctx("commit --steps").says("Made 2 commits");
        let changed = sandbox.git("@work", "log -2 --format= --numstat -- tides/docs/INDEX.md");
        let one_row_each = "1\t0\ttides/docs/INDEX.md\n".repeat(2);
        assert_eq!(changed, one_row_each, "{autocrlf} {on_disk} {in_git}");
        assert_eq!(sandbox.git_status("@work"), "");
    }
}

#[test]
fn discarding_under_autocrlf_leaves_nothing_modified() {
    let text = |first: &str, last: &str| format!("{first}\n{}{last}\n", "same\n".repeat(20));
    let sandbox = Sandbox::new();
    sandbox.git("", "config --global core.autocrlf true");
    sandbox.write("README.md", text("low tide", "new moon"));
    sandbox.commit("", "Start");
    let mixed = |first| crlf(&text(first, "full moon")).replacen("same\r", "same", 1);
    sandbox.write("README.md", mixed("high tide"));

    let mut tui = sandbox.tui();
    tui.see("4 Git (1)");
    tui.keys("4<enter>d").see("Discard this hunk of README.md?");
    tui.keys("y").see_no("high tide");
    assert_contains(sandbox.read("README.md"), "low tide\r\n");
    tui.keys("<esc>dy").see("Nothing to commit");
    assert_eq!(
        sandbox.read("README.md"),
        crlf(&text("low tide", "new moon"))
    );
    assert_eq!(sandbox.git_status(""), "");
    tui.keys("u").see("full moon");
}

#[test]
fn a_nested_repository_or_work_tree_is_never_committed_as_a_link() {
    let sandbox = project();
    sandbox.write("clone/notes.txt", "words\n");
    sandbox.commit("clone", "Notes");
    sandbox.git("", "init -q empty");
    sandbox.git("", "worktree add -q trees/side");
    sandbox.link("shortcut", "clone");
    sandbox
        .ctx("commit --project --include clone")
        .fails(2, "a clone would get an empty folder");
    sandbox
        .ctx("commit --project")
        .says("trees/side is a repository of its own");

    sandbox.git("", "add clone");
    sandbox.write("README.md", "# More\n");
    sandbox.ctx("commit --project --steps").ok();
    let committed = sandbox.git("", "ls-tree -r --name-only HEAD");
    assert_eq!(committed, "README.md\nshortcut\n");
}

#[test]
fn a_folder_with_a_repository_in_it_is_not_added_as_a_copy() {
    let sandbox = Sandbox::with_task();
    sandbox.write("~/outer/sample/notes.txt", "words\n");
    sandbox.commit("~/outer/sample", "Notes");
    for source in ["../outer", "../outer/sample"] {
        sandbox
            .ctx(&format!("add file {source}"))
            .fails(2, "ctx add repo");
    }
    sandbox.write("~/plain/.gitignore", "*.log\n");
    sandbox.ctx("add file ../plain").ok();
    sandbox.ctx("add file ../outer/sample/notes.txt").ok();
}

#[test]
fn a_permanent_delete_names_the_work_that_is_nowhere_else() {
    let sandbox = Sandbox::with_task();
    sandbox.write("~/up/README.md", "# Up\n");
    sandbox.commit("~/up", "Start");
    let module = sandbox.ctx("add repo ../up").ok().trim().to_owned();
    sandbox.write("@work/.gitignore", "*.csv\n");
    sandbox.commit("@work", "Start");
    sandbox.git("", "init -q --bare ../bare");
    sandbox.git(
        "@work",
        &format!("remote add origin {}", sandbox.absolute("~/bare")),
    );
    sandbox.git("@work", "push -qu origin main");
    let warning = || {
        sandbox
            .ctx("delete domain work --permanent --dry-run")
            .messages()
    };
    assert!(!warning().contains("warning"));

    sandbox.git(&module, "switch -qc work");
    sandbox.git(&module, "commit -q --allow-empty -m Mine");
    sandbox.git(&module, "switch -q main");
    sandbox.write(&format!("{module}/README.md"), "# Stashed\n");
    sandbox.git(&module, "stash -q");
    sandbox.write("@work/tides/data.csv", "the only copy\n");
    let mut delete = sandbox.pty(CTX, "delete domain work --permanent", 250, 10);
    delete
        .see("It has ignored files (tides/data.csv).")
        .see("up has 1 unpushed commit and 1 stashed change.");

    sandbox.git("@work", "submodule deinit -q --all");
    assert_contains(warning(), "up has 1 unpushed commit");
    sandbox.write("@work/.git/index", "damaged");
    assert_contains(warning(), "cannot be checked");
}

#[test]
fn a_conflict_marker_on_the_first_line_stops_staging() {
    let sandbox = project_with_a_rival_branch();
    assert_eq!(sandbox.run("git", "merge side").code, 1);
    let mut tui = sandbox.tui();
    tui.see("4 Git (1)");
    tui.keys("4").see("Conflicts");
    tui.keys(" ").see("still has conflict markers");
}
