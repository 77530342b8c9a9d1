//! `scaffold`: real facts, nothing overwritten, and no new drift.

use std::path::Path;

use indoc::indoc;

use crate::support::samples::shop;
use crate::support::{CTX, Sandbox, assert_contains, assert_lacks};

const KINDS: [&str; 7] = [
    "memory",
    "deploy",
    "docs",
    "architecture",
    "onboard",
    "project",
    "readme",
];

/// Gives the paths that it prints, one to a line.
fn scaffold_every_kind(sandbox: &Sandbox) -> String {
    let mut created = String::new();
    for kind in KINDS {
        created += &sandbox.ctx(&format!("scaffold {kind}")).ok();
    }
    created
}

#[test]
fn every_scaffold_is_made_of_facts_adds_no_finding_and_is_done_after_one_run() {
    let sandbox = shop();
    let before = sandbox.contents();
    let created = scaffold_every_kind(&sandbox);
    let pages: String = created
        .lines()
        .chain([".gitignore"])
        .filter(|path| *path != "CLAUDE.md")
        .map(|path| format!("==> {path}\n{}\n", sandbox.read(path)))
        .collect();
    insta::assert_snapshot!("shop", pages);
    let target = sandbox.path("CLAUDE.md").read_link().unwrap();
    assert_eq!(target, Path::new("AGENTS.md"));
    assert_eq!(
        sandbox.findings("--hints"),
        ["missing-doc CHANGELOG.md CHANGELOG.md"]
    );

    let after = sandbox.contents();
    assert_eq!(scaffold_every_kind(&sandbox), "");
    assert_eq!(sandbox.contents(), after);
    let journal = sandbox.ctx("undo --list --json").json();
    sandbox.undo(journal["changes"].as_array().unwrap().len());
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn what_exists_is_kept_in_any_spelling() {
    let sandbox = shop();
    let own = indoc! {"
        -- CLAUDE.md --
        mine
        -- Readme.rst --
        mine
        -- architecture.md --
        mine
        -- .claude/settings.json --
        mine
    "};
    sandbox.write_tree(own);
    assert_contains(scaffold_every_kind(&sandbox), "DEPLOY.md");
    sandbox.assert_files(own);
    assert!(!sandbox.path("CLAUDE.md").is_symlink());
    assert!(!sandbox.exists("README.md"));
    assert!(!sandbox.exists("ARCHITECTURE.md"));
}

#[test]
fn an_index_that_lists_everything_gains_the_new_files() {
    let sandbox = shop();
    sandbox.ctx("index . --as claude").ok();
    scaffold_every_kind(&sandbox);
    sandbox.assert_no_findings("");
    assert_contains(
        sandbox.read("CLAUDE.md"),
        "| `DEPLOY.md` | Deploying shop |",
    );
}

#[test]
fn a_plain_project_gets_no_padding_and_a_malformed_manifest_is_named() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- package.json --
        {\"scripts\":
        -- Makefile --
        deploy:
        \tscp site.html host:
        -- .env --
        REAL_SECRET=1
        -- @link .env.example .env --
    "});
    sandbox
        .ctx("scaffold readme")
        .says("package.json is malformed, so it is skipped");
    let readme = sandbox.read("README.md");
    assert_contains(&readme, "`make deploy`");
    assert_lacks(&readme, "npm");
    assert_lacks(&readme, "REAL_SECRET");
    assert_eq!(readme.matches("## ").count(), 1, "{readme}");

    sandbox
        .ctx("scaffold deploy")
        .says("The deployment is trivial");
    assert!(!sandbox.exists("DEPLOY.md"));
    sandbox.ctx("scaffold").fails(2, "KIND: docs, onboard");
}

#[test]
fn a_monorepo_is_onboarded_whole_by_member_or_each() {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- package.json --
        {"name": "all", "workspaces": ["apps/*", "libs/*"]}
        -- apps/web/package.json --
        {"name": "web", "scripts": {"test": "x"}, "dependencies": {"@all/ui": "*"}}
        -- libs/ui/package.json --
        {"name": "@all/ui", "description": "Buttons"}
        -- services/pay/Cargo.toml --
        [package]
        name = "pay"
        -- @commit --
    "#});
    let created = indoc! {"
        apps/web/CLAUDE.md
        apps/web/.claude/settings.json
        apps/web/.claudeignore
    "};
    assert_eq!(sandbox.ctx("scaffold onboard --package web").ok(), created);
    assert_eq!(
        sandbox.read("apps/web/.gitignore"),
        ".claude/settings.local.json\n"
    );
    sandbox
        .ctx("scaffold onboard --package wbe")
        .fails(2, "unknown package");

    sandbox.ctx("scaffold onboard --each").ok();
    let settings = sandbox.read("services/pay/.claude/settings.json");
    assert_contains(&settings, "Bash(cargo test *)");
    assert_lacks(&settings, "npm");
    assert!(!sandbox.exists("CLAUDE.md"));

    let mut command = sandbox.pty(CTX, "scaffold onboard", 100, 20);
    command.see("Only libs/ui").keys("<enter>").exits_with(0);
    assert_contains(sandbox.read("CLAUDE.md"), "| `apps/web/` | | `ui` |");
}

#[test]
fn the_palette_and_a_hint_both_lead_to_a_scaffold() {
    let sandbox = shop();
    let mut tui = sandbox.tui();
    tui.see("Context");
    tui.keys(":scaffold<enter>").see("AGENTS.md as the map");
    tui.keys("memory<enter>").see("Scaffold memory?");
    tui.keys("<enter>").see("Done");
    assert!(sandbox.exists(".claude/memory/journal.md"));
    tui.keys("3./README<enter>").see("ctx scaffold readme");
    tui.keys("f").see("Done: Scaffold readme");
    assert_contains(sandbox.read("README.md"), "`pnpm run dev`");
}

#[test]
fn a_command_that_would_only_fail_is_left_out() {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- package.json --
        {"scripts": {"test": "echo \"Error: no test specified\" && exit 1"}}
        -- Cargo.toml --
        [package]
        name = "two"
        -- src/main.rs --
        -- src/bin/other.rs --
    "#});
    sandbox.ctx("scaffold readme").ok();
    let readme = sandbox.read("README.md");
    assert_contains(&readme, "cargo test");
    assert_lacks(&readme, "cargo run");
    assert_lacks(&readme, "npm run");
}

#[test]
fn a_deployment_uses_the_compose_file_for_production() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- compose.yml --
        services: {web: {build: .}}
        -- compose.override.yml --
        services: {web: {ports: ['80:80']}}
        -- compose.prod.yml --
        services: {web: {restart: always}}
    "});
    sandbox.ctx("scaffold deploy").ok();
    assert_contains(
        sandbox.read("DEPLOY.md"),
        "docker compose -f compose.yml -f compose.prod.yml up -d --build",
    );
}

#[test]
fn each_stack_and_each_member_gets_its_usual_commands() {
    for (tree, commands) in [
        (
            "-- pom.xml --\n<project><parent><artifactId>spring-boot-starter-parent</artifactId></parent><build><plugins><plugin><artifactId>spring-boot-maven-plugin</artifactId></plugin></plugins></build></project>\n-- mvnw --\n-- src/A.java --\n",
            &["./mvnw spring-boot:run", "./mvnw test"][..],
        ),
        (
            "-- Tides.csproj --\n<Project Sdk=\"Microsoft.NET.Sdk.Web\"></Project>\n",
            &["dotnet run", "dotnet build", "the .NET SDK"],
        ),
        (
            "-- composer.json --\n{\"require\": {\"laravel/framework\": \"11\"}}\n-- artisan --\n-- database/migrations/a.php --\n",
            &[
                "composer install",
                "php artisan migrate",
                "php artisan serve",
            ],
        ),
        (
            "-- backend/go.mod --\nmodule tides\n-- backend/a_test.go --\n-- frontend/package.json --\n{\"scripts\": {\"test\": \"vitest\"}}\n",
            &["cd backend && go test ./...", "cd frontend && npm"],
        ),
    ] {
        let sandbox = Sandbox::with_tree(tree);
        sandbox.ctx("scaffold readme").ok();
        for command in commands {
            assert_contains(sandbox.read("README.md"), command);
        }
        sandbox.assert_no_findings("");
    }
}
