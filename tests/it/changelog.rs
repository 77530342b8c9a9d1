//! `changelog`.

use indoc::{formatdoc, indoc};

use crate::support::samples::shop;
use crate::support::{CTX, Sandbox};

/// Makes an empty commit, and gives its short ID.
fn commit(sandbox: &Sandbox, subject: &str) -> String {
    sandbox.git("", &format!("commit -q --allow-empty -m '{subject}'"));
    sandbox.git("", "rev-parse HEAD")[..7].to_owned()
}

#[test]
fn entries_are_written_only_when_confirmed_and_never_twice() {
    let sandbox = shop();
    commit(&sandbox, "feat: released already");
    sandbox.git("", "tag v1");
    let fix = commit(&sandbox, "fix: escape <script> and *stars*");
    let feature = commit(&sandbox, "feat(cart)!: add coupons");
    for left_out in [
        "chore: tidy",
        "feat: add a wishlist",
        "Update README.md",
        "Revert \"feat: add a wishlist\"",
    ] {
        commit(&sandbox, left_out);
    }
    sandbox.ctx("changelog").fails(2, "--yes");
    let mut command = sandbox.pty(CTX, "changelog", 100, 30);
    command.see("Write these entries?");
    command.keys("n<enter>").exits_with(130);
    assert!(!sandbox.exists("CHANGELOG.md"));

    sandbox
        .ctx("changelog --yes")
        .says("2 new changes since v1");
    sandbox.assert_files(&formatdoc! {r"
        -- CHANGELOG.md --
        # Changelog

        ## [Unreleased]

        ### Added

        - **Breaking:** Add coupons ({feature})

        ### Fixed

        - Escape \<script> and \*stars\* ({fix})
    "});

    sandbox.replace("CHANGELOG.md", "Add coupons", "Coupons at checkout");
    sandbox.replace("CHANGELOG.md", &format!(" ({fix})"), "");
    let reworded = sandbox.read("CHANGELOG.md");
    sandbox.ctx("changelog --yes").says("0 new changes");
    assert_eq!(sandbox.read("CHANGELOG.md"), reworded);
}

#[test]
fn an_existing_changelog_keeps_its_form() {
    let sandbox = shop();
    sandbox.write_tree(indoc! {"
        -- Changelog.md [utf16 crlf] --
        # Log

        ## Unreleased

        ### Added

        * Maps

        ## 1.0

        * First
    "});
    sandbox.commit("", "docs: log");
    let added = commit(&sandbox, "Add charts");
    let fixed = commit(&sandbox, "Fix dates");
    let mut tui = sandbox.tui();
    tui.see("Context");
    tui.keys(":changelog<enter>")
        .see("Add 2 changes to the changelog?");
    tui.keys("<enter>").see("Done");
    sandbox.assert_files(&formatdoc! {"
        -- Changelog.md [utf16 crlf] --
        # Log

        ## Unreleased

        ### Added

        * Maps
        * Add charts ({added})

        ### Fixed

        * Fix dates ({fixed})

        ## 1.0

        * First
    "});
}

#[test]
fn a_repository_with_no_commit_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.git("", "init -q");
    sandbox.ctx("changelog").fails(2, "no commit yet");
}

#[test]
fn footers_reverts_and_gitmoji_are_read_since_the_last_release() {
    let sandbox = shop();
    commit(&sandbox, "feat: released already");
    sandbox.git("", "tag v1.0.0");
    let coupons = commit(
        &sandbox,
        "feat: add coupons\n\nBREAKING CHANGE: prices are in cents",
    );
    sandbox.git("", "tag deployed");
    let search = commit(&sandbox, "✨ Search by boat");
    sandbox.git("", "tag v1.1.0-rc1");
    let crash = commit(&sandbox, ":bug: Stop the crash");
    commit(&sandbox, "📝 Explain the search");
    let wishlist = commit(&sandbox, "feat: add a wishlist");
    commit(
        &sandbox,
        &format!("revert: it was too slow\n\nRefs: {wishlist}"),
    );

    sandbox
        .ctx("changelog --yes")
        .says("3 new changes since v1.0.0");
    let changelog = sandbox.read("CHANGELOG.md");
    let entries: Vec<&str> = changelog
        .lines()
        .filter(|line| line.starts_with("- ") || line.starts_with("###"))
        .collect();
    assert_eq!(
        entries,
        [
            "### Added".to_owned(),
            format!("- **Breaking:** Add coupons. Prices are in cents ({coupons})"),
            format!("- Search by boat ({search})"),
            "### Fixed".to_owned(),
            format!("- Stop the crash ({crash})"),
        ]
    );
}
