//! Nothing is read from outside the project and the store, and no secret is quoted.

use indoc::{formatdoc, indoc};
use serde_json::json;

use crate::support::mcp::call;
use crate::support::{Sandbox, USER_SETTINGS, assert_contains, assert_lacks};

const MARKER: &str = "MARKER";
const OUTSIDE: &str = "it leads outside the project and the store";
const TO_SECRET: &str = "it is a link to a file that may hold a secret";
const DECISIONS: &str = indoc! {"
    # Decisions

    ## BDR-001: MARKER

    - **Date**: 2026-01-01
    - **Status**: accepted
    - **Decision**: Words
"};

/// In two halves, so that no scanner takes this file for a leak.
fn token() -> String {
    ["ghp", "q7Zr2Lk9Vw4Tn8Bc1Hs6Jd3Fg5Mp0MARKERy"].join("_")
}

/// A project that is ready for a handover, beside a private document, and with a secret that git ignores.
fn project() -> Sandbox {
    let mut sandbox = Sandbox::with_tree(indoc! {"
        -- .gitignore --
        .env
        -- .env --
        DB_PASSWORD=MARKER
        -- src/a.py --
        x = 1
        -- .claude/audits/CSO.md --
        Score: 19/20
        -- ~/private/README.md --
        # MARKER

        The MARKER is private.
        -- @commit --
    "});
    // No PDF engine of this machine is used.
    sandbox.link("~/bin/git", sandbox.which("git"));
    sandbox.set_env("PATH", &sandbox.absolute("~/bin"));
    sandbox
}

/// Runs each generator, and asserts that none says or writes the marker. Gives their messages.
#[track_caller]
fn generate_all(sandbox: &Sandbox) -> String {
    let before = sandbox.contents();
    let mut said = String::new();
    for line in [
        "scaffold onboard",
        "scaffold architecture",
        "index --as agents",
        "handover --yes",
    ] {
        let ran = sandbox.ctx(line);
        assert_eq!(ran.code, 0, "{line}: {}", ran.err);
        said += &ran.out;
        said += &ran.err;
    }
    assert_lacks(&said, MARKER);
    for path in sandbox.contents().keys() {
        if !before.contains_key(path) && sandbox.path(path).is_file() {
            assert_lacks(sandbox.read(path), MARKER);
        }
    }
    said
}

#[test]
fn generators_quote_nothing_through_a_link_and_say_so() {
    let sandbox = project();
    sandbox.write("~/decisions.md", DECISIONS);
    sandbox.link("README.md", ".env");
    sandbox.link(".claude/memory/decisions.md", "../../../decisions.md");

    let said = generate_all(&sandbox);
    assert_contains(&said, &format!("README.md is not quoted: {TO_SECRET}"));
    assert_contains(&said, &format!("decisions.md is not quoted: {OUTSIDE}"));
}

#[test]
fn a_linked_folder_on_the_way_leads_nowhere_either() {
    let sandbox = project();
    sandbox.write("~/private/decisions.md", DECISIONS);
    sandbox.link(".claude/memory", "../../private");
    sandbox.link("docs", "../private");

    generate_all(&sandbox);
    for line in [
        "show docs/README.md",
        "show docs",
        "ls docs",
        "draft docs/README.md#marker",
    ] {
        sandbox.ctx(line).fails(2, OUTSIDE);
    }
}

#[test]
fn check_gives_one_hint_and_one_log_line_for_each_refused_document() {
    let sandbox = project();
    sandbox.write("conf/dev", format!("GITHUB={}\n", token()));
    sandbox.write("conf/plain", "DB=MARKER\n");
    sandbox.link(".env.local", "conf/plain");
    sandbox.write("AGENTS.md", "# Rules\n");
    for (link, target) in [
        ("CLAUDE.md", "AGENTS.md"),
        ("by-content.md", "conf/dev"),
        ("by-name.md", ".env"),
        ("in-git.md", ".git/config"),
        ("outside.md", "../private/README.md"),
        ("two-steps.md", ".env.local"),
    ] {
        sandbox.link(link, target);
    }

    let refused = ["by-content", "by-name", "in-git", "outside", "two-steps"];
    let expected = refused.map(|name| format!("unreadable-file {name}.md {name}.md"));
    assert_eq!(sandbox.findings(""), expected);
    let log = sandbox.ctx("check --verbose").messages();
    assert_eq!(log.matches("outside.md is not used").count(), 1, "{log}");
}

#[test]
fn settings_that_link_away_are_refused_without_being_quoted() {
    for (target, why) in [(".env", TO_SECRET), ("../private/README.md", OUTSIDE)] {
        for (file, line) in [
            (".ctx-tui.yaml", "check"),
            (".ctx-tui-baseline.json", "check"),
            (".ctx-tui-baseline.json", "check --write-baseline"),
            (".ctxlayer/config.yaml", "ls"),
            ("HANDOVER.md", "handover --render"),
            ("HANDOVER.html", "handover --yes"),
        ] {
            let sandbox = project();
            sandbox.link(file, sandbox.path(target));
            let ran = sandbox.ctx(line);
            assert_lacks(format!("{}{}", ran.out, ran.err), MARKER);
            ran.fails(2, why);
            assert_eq!(sandbox.read(".env"), "DB_PASSWORD=MARKER\n");
        }
    }
}

#[test]
fn an_error_in_the_settings_does_not_quote_a_token() {
    let sandbox = project();
    sandbox.write(".ctx-tui.yaml", token());
    let ran = sandbox.ctx("check");
    assert_lacks(&ran.err, MARKER);
    ran.fails(2, "may hold a secret");
}

#[test]
fn a_pipe_is_not_waited_for() {
    let sandbox = Sandbox::with_tree("-- .claude/audits/CSO.md --\nScore: 19/20\n-- @commit --\n");
    sandbox.run("mkfifo", "HANDOVER.html").ok();
    sandbox.ctx("handover --yes").fails(2, "not a regular file");
}

#[test]
fn a_file_that_holds_a_token_is_checked_but_never_quoted() {
    let sandbox = project();
    let token = token();
    sandbox.write(
        "README.md",
        format!("# Tides\n\nUse {token} in [a](gone.md).\n"),
    );
    sandbox.write(
        "src/b.py",
        format!("def b():\n    \"\"\"Sends {token}.\"\"\"\n"),
    );
    sandbox.write("Makefile", format!("test: ## with {token}\n\ttrue\n"));
    sandbox.write(
        ".claude/memory/decisions.md",
        DECISIONS.replace(MARKER, &token),
    );

    let report = sandbox.ctx("check").out;
    assert_contains(&report, "gone.md");
    assert_lacks(report, MARKER);
    assert_eq!(sandbox.ctx("search ghp_ --project").out, "");
    let read = call(&sandbox, "read", json!({"ref": "./README.md"}));
    assert_contains(read.unwrap_err(), "may hold a secret");
    sandbox
        .ctx("draft README.md#tides")
        .fails(2, "may hold a secret");
    generate_all(&sandbox);

    sandbox.write("HANDOVER.md", format!("# Handover\n\n{token}\n"));
    sandbox
        .ctx("handover --render")
        .fails(2, "may hold a secret");
}

#[test]
fn a_document_about_passwords_is_no_secret() {
    let sandbox = project();
    let words = "Each password is changed yearly";
    sandbox.write(
        "README.md",
        formatdoc! {"
            # Passwords

            {words}. Set `GITHUB_TOKEN=ghp_xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx`.
        "},
    );
    sandbox.ctx("scaffold onboard").ok();
    assert_contains(sandbox.read("CLAUDE.md"), words);
    let read = call(&sandbox, "read", json!({"ref": "./README.md"}));
    assert_contains(read.unwrap(), words);
    assert_contains(sandbox.ctx("search yearly --project").ok(), words);
}

#[test]
fn a_link_within_the_project_or_into_a_linked_domain_is_followed() {
    let sandbox = Sandbox::with_task();
    sandbox.rename("@work", "~/elsewhere");
    sandbox.link("@work", sandbox.path("~/elsewhere"));
    sandbox.write("@work/tides/about.md", "# Tides\n\nIt charts the tides.\n");
    sandbox.link("README.md", ".ctxlayer/work/tides/about.md");
    sandbox.link("GUIDE.md", "README.md");

    assert_contains(sandbox.ctx("show GUIDE.md").ok(), "charts");
    assert_contains(sandbox.ctx("show about.md").ok(), "charts");
    sandbox.ctx("scaffold onboard").ok();
    assert_contains(sandbox.read("CLAUDE.md"), "It charts the tides");
    sandbox.assert_no_findings("--rule unreadable-file");
}

#[test]
fn a_task_cannot_lead_out_of_the_store() {
    let sandbox = Sandbox::with_task();
    sandbox.write("~/private/INDEX.md", "# Private\n\nThe MARKER.\n");
    sandbox.link("@work/away", sandbox.path("~/private"));
    sandbox.link("@work/half/INDEX.md", sandbox.path("~/private/INDEX.md"));

    let tasks = call(&sandbox, "list", json!({"tasks": true})).unwrap();
    assert_contains(&tasks, "half");
    assert_lacks(tasks, MARKER);
    assert_lacks(sandbox.ctx("ls --task half --json").ok(), MARKER);
    sandbox.ctx("ls --task away").fails(2, OUTSIDE);
    sandbox.ctx("search MARKER --task away").fails(2, OUTSIDE);
}

#[test]
fn a_person_sees_what_they_name_and_not_what_a_link_puts_in_its_place() {
    let sandbox = project();
    sandbox.link("README.md", ".env");
    sandbox.link("guide.md", "../private/README.md");

    assert_contains(sandbox.ctx("show .env").ok(), MARKER);
    assert_contains(sandbox.ctx("show ../private/README.md").ok(), MARKER);
    sandbox.ctx("show README.md").fails(2, TO_SECRET);
    sandbox.ctx("show guide.md").fails(2, OUTSIDE);

    let mut tui = sandbox.tui();
    tui.keys("2").see("Cannot show this file");
    tui.keys("e").see("cannot read");
    assert_lacks(tui.raw(), MARKER);
}

#[test]
fn the_users_own_files_may_be_links_and_are_still_measured() {
    let sandbox = project();
    sandbox.write("~/dotfiles/settings.yaml", "theme: dark\n");
    sandbox.link(USER_SETTINGS, sandbox.path("~/dotfiles/settings.yaml"));
    sandbox.link("~/.claude/CLAUDE.md", "../private/README.md");
    sandbox.link("CLAUDE.md", "../dotfiles/settings.yaml");
    sandbox.write("~/rule.md", "---\npaths: MARKER\n---\n");
    sandbox.link(".claude/rules/style.md", sandbox.path("~/rule.md"));

    let load = sandbox.ctx("load --agent claude --json").json();
    let files = &load["agents"][0]["files"];
    let statuses = crate::support::json_lines(files, &["path", "status"]);
    assert_eq!(
        statuses,
        [
            "~/.claude/CLAUDE.md loaded",
            "CLAUDE.md loaded",
            ".claude/rules/style.md on-demand"
        ]
    );
    assert_lacks(load.to_string(), MARKER);
    sandbox.ctx("handover --yes").ok();
}

#[test]
fn no_plan_writes_into_gits_own_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("z.md", "# Z\n");
    sandbox.write("s/a.md", "# A\n");
    sandbox.commit("", "Start");
    for line in [
        "mv z.md .git/",
        "mv z.md .git/ --dry-run",
        "mv z.md s/.git",
        "mv z.md s/.GIT",
        "add doc Q --in .git",
    ] {
        sandbox.ctx(line).fails(2, "belongs to git");
    }
    assert_eq!(sandbox.git_status(""), "");
    sandbox.ctx("mv z.md .github").ok();
}
