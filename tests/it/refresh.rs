//! `refresh` and `changelog`.

use crate::scaffold::shop;
use crate::support::{CTX, Sandbox, utf16};

fn replace(sandbox: &Sandbox, path: &str, old: &str, new: &str) {
    assert!(sandbox.read(path).contains(old), "{}", sandbox.read(path));
    sandbox.write(path, sandbox.read(path).replace(old, new));
}

/// What is left for a person, as "path section message".
fn review(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let report = sandbox.ctx(&format!("refresh --json {arguments}")).json();
    let line = |entry: &serde_json::Value| {
        ["path", "section", "message"]
            .map(|key| entry[key].as_str().unwrap())
            .join(" | ")
    };
    report["review"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

#[test]
fn fact_sections_follow_a_change_and_a_persons_words_stay() {
    let sandbox = shop();
    sandbox.ctx("scaffold project").ok();
    replace(
        &sandbox,
        ".claude/PROJECT.md",
        "| Run |",
        "| Start it, with hot reload |",
    );
    sandbox.commit("", "docs: add the project page");
    let quiet = sandbox.ctx("refresh");
    assert_eq!((quiet.code, &*quiet.out, &*quiet.err), (0, "", ""));

    let before = sandbox.read(".claude/PROJECT.md");
    let manifest = sandbox.read("package.json");
    sandbox.write("package.json", "{");
    sandbox.ctx("refresh").fails(0, "package.json is malformed");
    assert_eq!(sandbox.read(".claude/PROJECT.md"), before);

    sandbox.write(
        "package.json",
        manifest
            .replace("\"seed\"", "\"lint\"")
            .replace("\"react\"", "\"stripe\": \"14.0.0\", \"react\""),
    );
    replace(&sandbox, ".env.example", "PORT", "HOST");
    sandbox.write("jobs/index.ts", "// Nightly work\n");
    assert!(
        sandbox
            .ctx("refresh --dry-run")
            .ok()
            .contains("+- `stripe` 14.0.0")
    );
    assert_eq!(sandbox.read(".claude/PROJECT.md"), before);
    assert_eq!(sandbox.ctx("refresh").ok().matches("done: ").count(), 4);
    let after = sandbox.read(".claude/PROJECT.md");
    for line in [
        "| `pnpm run lint` | Lint |",
        "| Start it, with hot reload |",
        "| `HOST` | 3000 |",
        "| `jobs/` | Nightly work |",
    ] {
        assert!(after.contains(line), "{after}");
    }
    assert!(
        !after.contains("PORT") && !after.contains("seed"),
        "{after}"
    );
    assert_eq!(sandbox.ctx("refresh").ok(), "");
}

fn documented() -> Sandbox {
    let sandbox = shop();
    sandbox.write("README.md", "# Shop\n\n## Commands\n\nRun `pnpm seed` once.\n\n## API\n\nREST.\n\n## Orders\n\nSee `src/index.ts`.\n");
    sandbox.write("docs/billing.md", "# Billing\n");
    sandbox.write("CHANGELOG.md", "# Changelog\n\n- Added `src/index.ts`\n");
    sandbox.write(".ctx-tui.yaml", "covers:\n  docs/billing.md: [src/pay/]\n");
    sandbox.commit("", "docs: describe it");
    sandbox.git("", "switch -qc feature");
    replace(&sandbox, "package.json", "\"seed\"", "\"migrate\"");
    sandbox.remove("src/index.ts");
    sandbox.write("src/api/refunds.ts", "export const refunds = 1\n");
    sandbox.write("src/pay/card.ts", "export const card = 1\n");
    sandbox
}

#[test]
fn the_rest_is_tagged_for_a_person_from_the_work_tree_a_branch_or_a_range() {
    let sandbox = documented();
    let expected = [
        "README.md | Commands | ADDED pnpm run migrate",
        "README.md | Commands | REMOVED pnpm run seed",
        "README.md | API | ADDED src/api/refunds.ts",
        "README.md | Orders | REMOVED src/index.ts",
        "docs/billing.md | Billing | ADDED src/pay/card.ts",
    ];
    assert_eq!(review(&sandbox, ""), expected);
    assert_eq!(
        sandbox.ctx("refresh --json").json()["changed"]["API"][0],
        "src/api/refunds.ts"
    );
    let mut screen = sandbox.tui();
    screen
        .keys("3r")
        .see("Affected by uncommitted changes")
        .see("5 sections")
        .see("REMOVED src/index.ts")
        .keys("r")
        .see("Findings by file");

    sandbox.commit("", "feat: refunds");
    assert_eq!(review(&sandbox, ""), [""; 0]);
    for revision in ["main", "feature", "HEAD~1", "main..feature", "main...HEAD"] {
        assert_eq!(review(&sandbox, revision), expected, "{revision}");
    }
    sandbox.git("", "switch -q main");
    sandbox
        .ctx("refresh feature")
        .fails(0, "feature is not checked out or merged");
    sandbox.ctx("refresh nope").fails(2, "no revision \"nope\"");
    Sandbox::new().ctx("refresh").fails(2, "in no repository");
}

#[test]
fn the_tracker_gains_new_debt_and_resolves_what_is_gone() {
    let (sandbox, tracker) = (shop(), "docs/exec-plans/tech-debt-tracker.md");
    let head = "| Debt | File |\n| --- | --- |\n";
    sandbox.write(
        tracker,
        format!("# Debt\n\n## Active Debt\n\n{head}| TODO: cache | `src/index.ts:1` |\n"),
    );
    sandbox.write("src/index.ts", "// TODO: cache\n");
    sandbox.write("src/old.ts", "// TODO: not part of this change\n");
    sandbox.commit("", "docs: track debt");
    sandbox.write("src/index.ts", "// Cached\n");
    sandbox.write("src/new.ts", "// FIXME: a | b\n");
    sandbox.ctx("refresh").ok();
    assert_eq!(
        sandbox.read(tracker),
        format!(
            "# Debt\n\n## Active Debt\n\n{head}| FIXME: a \\| b | `src/new.ts:1` |\n\n## Resolved Debt\n\n{head}| TODO: cache | `src/index.ts:1` |\n"
        )
    );
    assert_eq!(sandbox.ctx("refresh").ok(), "");
}

#[test]
fn the_readme_audit_gives_each_section_a_status() {
    let sandbox = shop();
    sandbox.remove("Dockerfile");
    sandbox.write("README.md", "# Shop\n\n## Install\n\n`pnpm install`\n\n## Run\n\n`pnpm run gone`\n\n## Docker\n\n`docker build .`\n");
    let report = sandbox.ctx("refresh --audit --json").json();
    let line = |section: &serde_json::Value| {
        ["section", "status"]
            .map(|key| section[key].as_str().unwrap())
            .join(" ")
    };
    assert_eq!(
        report["sections"]
            .as_array()
            .unwrap()
            .iter()
            .map(line)
            .collect::<Vec<_>>(),
        [
            "Shop current",
            "Install current",
            "Run outdated",
            "Docker obsolete",
            "Test missing",
            "Configuration missing"
        ]
    );
    sandbox
        .tui()
        .see("Context")
        .keys(":audit-readme<enter>")
        .see("obsolete  Docker");
}

/// Gives its short ID.
fn commit(sandbox: &Sandbox, subject: &str) -> String {
    sandbox.git("", &format!("commit -q --allow-empty -m '{subject}'"));
    sandbox.git("", "rev-parse HEAD")[..7].to_owned()
}

#[test]
fn changelog_entries_are_written_only_when_confirmed_and_never_twice() {
    let sandbox = shop();
    commit(&sandbox, "feat: released already");
    sandbox.git("", "tag v1");
    let [fix, feature] = [
        "fix: escape <script> and *stars*",
        "feat(cart)!: add coupons",
    ]
    .map(|subject| commit(&sandbox, subject));
    for unsaid in [
        "chore: tidy",
        "feat: add a wishlist",
        "Update README.md",
        "Revert \"feat: add a wishlist\"",
    ] {
        commit(&sandbox, unsaid);
    }
    sandbox.ctx("changelog").fails(2, "--yes");
    assert_eq!(
        sandbox
            .pty(CTX, "changelog", 100, 30)
            .see("Write these entries?")
            .keys("n<enter>")
            .exit_code(),
        130
    );
    assert!(!sandbox.exists("CHANGELOG.md"));

    sandbox
        .ctx("changelog --yes")
        .fails(0, "2 new changes since v1");
    let expected = format!(
        "# Changelog\n\n## [Unreleased]\n\n### Added\n\n- **Breaking:** Add coupons ({feature})\n\n### Fixed\n\n- Escape \\<script> and \\*stars\\* ({fix})\n"
    );
    assert_eq!(sandbox.read("CHANGELOG.md"), expected);
    let reworded = expected
        .replace("Add coupons", "Coupons at checkout")
        .replace(&format!(" ({fix})"), "");
    sandbox.write("CHANGELOG.md", &reworded);
    sandbox.ctx("changelog --yes").fails(0, "0 new changes");
    assert_eq!(sandbox.read("CHANGELOG.md"), reworded);
}

#[test]
fn an_existing_changelog_keeps_its_form() {
    let sandbox = shop();
    let page = |added: &str, fixed: &str| {
        format!(
            "# Log\n\n## Unreleased\n\n### Added\n\n* Maps{added}{fixed}\n\n## 1.0\n\n* First\n"
        )
        .replace('\n', "\r\n")
    };
    sandbox.write("Changelog.md", utf16(&page("", "")));
    sandbox.commit("", "docs: log");
    let [added, fixed] = ["Add charts", "Fix dates"].map(|subject| commit(&sandbox, subject));
    sandbox
        .tui()
        .see("Context")
        .keys(":changelog<enter>")
        .see("Add 2 changes to the changelog?")
        .keys("<enter>")
        .see("Done");
    let expected = page(
        &format!("\n* Add charts ({added})"),
        &format!("\n\n### Fixed\n\n* Fix dates ({fixed})"),
    );
    assert_eq!(sandbox.contents()["Changelog.md"], utf16(&expected));

    let empty = Sandbox::new();
    empty.git("", "init -q");
    empty.ctx("changelog").fails(2, "no commit yet");
}

#[test]
fn a_line_number_is_as_it_stands_after_the_update() {
    let sandbox = shop();
    let table = "| Variable | Default |\n| --- | --- |\n| `PORT` | 3000 |\n| `STRIPE_KEY` | |\n";
    sandbox.write(
        "README.md",
        format!("# Shop\n\n{table}\n## Orders\n\nSee `src/index.ts`.\n"),
    );
    sandbox.commit("", "docs: describe it");
    replace(&sandbox, ".env.example", "PORT=", "HOST=a\nREGION=b\nPORT=");
    sandbox.remove("src/index.ts");
    let line = sandbox.ctx("refresh --json").json()["review"][0]["line"]
        .as_u64()
        .unwrap();
    assert_eq!(
        (line, sandbox.read("README.md").lines().nth(11)),
        (12, Some("See `src/index.ts`."))
    );
}
