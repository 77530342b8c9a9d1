//! `refresh`.

use indoc::indoc;

use crate::support::samples::shop;
use crate::support::{Sandbox, assert_contains, assert_lacks, json_lines};

/// What is left for a person, as "path section message".
fn review(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let report = sandbox.ctx(&format!("refresh --json {arguments}")).json();
    json_lines(&report["review"], &["path", "section", "message"])
}

#[test]
fn fact_sections_follow_a_change_and_a_persons_words_stay() {
    let sandbox = shop();
    let page = ".claude/PROJECT.md";
    sandbox.ctx("scaffold project").ok();
    sandbox.replace(page, "| Run |", "| Start it, with hot reload |");
    sandbox.commit("", "docs: add the project page");
    let quiet = sandbox.ctx("refresh");
    assert_eq!(quiet.err, "");
    assert_eq!(quiet.ok(), "");

    let before = sandbox.read(page);
    sandbox.write("package.json", "{");
    sandbox.ctx("refresh").says("package.json is malformed");
    assert_eq!(sandbox.read(page), before);
    sandbox.git("", "restore package.json");

    sandbox.replace("package.json", r#""seed""#, r#""lint""#);
    let with_stripe = r#""stripe": "14.0.0", "react""#;
    sandbox.replace("package.json", r#""react""#, with_stripe);
    sandbox.replace(".env.example", "PORT", "HOST");
    sandbox.write("jobs/index.ts", "// Nightly work\n");
    assert_contains(sandbox.ctx("refresh --dry-run").ok(), "+- `stripe` 14.0.0");
    assert_eq!(sandbox.read(page), before);

    assert_eq!(sandbox.ctx("refresh").ok().matches("done: ").count(), 4);
    let after = sandbox.read(page);
    assert_contains(&after, "| `pnpm run lint` | Lint |");
    assert_contains(&after, "| Start it, with hot reload |");
    assert_contains(&after, "| `HOST` | 3000 |");
    assert_contains(&after, "| `jobs/` | Nightly work |");
    assert_lacks(&after, "PORT");
    assert_lacks(&after, "seed");
    assert_eq!(sandbox.ctx("refresh").ok(), "");
}

/// On the branch `feature`, with changes that are not committed.
fn documented_and_changed() -> Sandbox {
    let sandbox = shop();
    sandbox.write_tree(indoc! {"
        -- README.md --
        # Shop

        ## Commands

        Run `pnpm seed` once.

        ## API

        REST.

        ## Orders

        See `src/index.ts`.
        -- docs/billing.md --
        # Billing
        -- CHANGELOG.md --
        # Changelog

        - Added `src/index.ts`
        -- .ctx-tui.yaml --
        covers:
          docs/billing.md: [src/pay/]
        -- @commit --
        -- @rm src/index.ts --
        -- src/api/refunds.ts --
        export const refunds = 1
        -- src/pay/card.ts --
        export const card = 1
    "});
    sandbox.replace("package.json", r#""seed""#, r#""migrate""#);
    sandbox.git("", "switch -qc feature");
    sandbox
}

#[test]
fn the_rest_is_tagged_for_a_person_from_the_work_tree_a_branch_or_a_range() {
    let sandbox = documented_and_changed();
    let expected = [
        "README.md Commands ADDED pnpm run migrate",
        "README.md Commands REMOVED pnpm run seed",
        "README.md API ADDED src/api/refunds.ts",
        "README.md Orders REMOVED src/index.ts",
        "docs/billing.md Billing ADDED src/pay/card.ts",
    ];
    assert_eq!(review(&sandbox, ""), expected);
    let report = sandbox.ctx("refresh --json").json();
    assert_eq!(report["changed"]["API"][0], "src/api/refunds.ts");

    let mut tui = sandbox.tui();
    tui.keys("3r")
        .see("Affected by uncommitted changes")
        .see("5 sections")
        .see("REMOVED src/index.ts");
    tui.keys("r").see("Worst first");

    sandbox.commit("", "feat: refunds");
    assert_eq!(review(&sandbox, ""), Vec::<String>::new());
    for revision in ["main", "feature", "HEAD~1", "main..feature", "main...HEAD"] {
        assert_eq!(review(&sandbox, revision), expected, "{revision}");
    }
    sandbox.git("", "switch -q main");
    sandbox
        .ctx("refresh feature")
        .says("feature is not checked out or merged");
    sandbox.ctx("refresh nope").fails(2, "no revision \"nope\"");
    Sandbox::new().ctx("refresh").fails(2, "in no repository");
}

#[test]
fn the_tracker_gains_new_debt_and_resolves_what_is_gone() {
    let sandbox = shop();
    sandbox.write_tree(indoc! {"
        -- docs/exec-plans/tech-debt-tracker.md --
        # Debt

        ## Active Debt

        | Debt | File |
        | --- | --- |
        | TODO: cache | `src/index.ts:1` |
        -- src/index.ts --
        // TODO: cache
        -- src/old.ts --
        // TODO: not part of this change
        -- @commit --
        -- src/index.ts --
        // Cached
        -- src/new.ts --
        // FIXME: a | b
    "});
    sandbox.ctx("refresh").ok();
    sandbox.assert_files(indoc! {r"
        -- docs/exec-plans/tech-debt-tracker.md --
        # Debt

        ## Active Debt

        | Debt | File |
        | --- | --- |
        | FIXME: a \| b | `src/new.ts:1` |

        ## Resolved Debt

        | Debt | File |
        | --- | --- |
        | TODO: cache | `src/index.ts:1` |
    "});
    assert_eq!(sandbox.ctx("refresh").ok(), "");
}

#[test]
fn the_readme_audit_gives_each_section_a_status() {
    let sandbox = shop();
    sandbox.write_tree(indoc! {"
        -- @rm Dockerfile --
        -- README.md --
        # Shop

        ## Install

        `pnpm install`

        ## Run

        `pnpm run gone`

        ## Docker

        `docker build .`
    "});
    let report = sandbox.ctx("refresh --audit --json").json();
    assert_eq!(
        json_lines(&report["sections"], &["section", "status"]),
        [
            "Shop current",
            "Install current",
            "Run outdated",
            "Docker obsolete",
            "Test missing",
            "Configuration missing"
        ]
    );
    let mut tui = sandbox.tui();
    tui.see("Context");
    tui.keys(":audit-readme<enter>").see("obsolete  Docker");
}

#[test]
fn a_line_number_is_as_it_stands_after_the_update() {
    let sandbox = shop();
    sandbox.write_tree(indoc! {"
        -- README.md --
        # Shop

        | Variable | Default |
        | --- | --- |
        | `PORT` | 3000 |
        | `STRIPE_KEY` | |

        ## Orders

        See `src/index.ts`.
        -- @commit --
        -- @rm src/index.ts --
    "});
    sandbox.replace(".env.example", "PORT=", "HOST=a\nREGION=b\nPORT=");
    let report = sandbox.ctx("refresh --json").json();
    assert_eq!(report["review"][0]["line"], 12);
    let readme = sandbox.read("README.md");
    assert_eq!(readme.lines().nth(11), Some("See `src/index.ts`."));
}
