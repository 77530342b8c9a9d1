//! `scaffold`: real facts, nothing overwritten, and no new drift.

use crate::support::Sandbox;

const KINDS: [&str; 7] = [
    "memory",
    "deploy",
    "docs",
    "architecture",
    "onboard",
    "project",
    "readme",
];

pub fn shop() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "package.json",
        r#"{"name": "shop", "description": "Sells <b>tide</b> charts", "engines": {"node": ">=20"},
            "scripts": {"dev": "vite", "pretest": "x", "test": "vitest", "build": "vite build", "seed": "node s", "a; rm": "x"},
            "dependencies": {"react": "^18.2.0"}}"#,
    );
    sandbox.write("pnpm-lock.yaml", "");
    sandbox.write(
        ".env.example",
        "# Where to listen\nPORT=3000\nSTRIPE_KEY=sk_live_1\n",
    );
    sandbox.write(".env", "REAL_SECRET=hunter2\n");
    sandbox.write(".gitignore", ".env");
    sandbox.write("Dockerfile", "FROM node\n");
    sandbox.write("src/index.ts", "// The storefront\n");
    sandbox.write("src/api/orders.ts", "export const orders = 1\n");
    sandbox.commit("", "chore: start");
    sandbox
}

fn monorepo() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "package.json",
        r#"{"name": "all", "workspaces": ["apps/*", "libs/*"]}"#,
    );
    sandbox.write(
        "apps/web/package.json",
        r#"{"name": "web", "scripts": {"test": "x"}, "dependencies": {"@all/ui": "*"}}"#,
    );
    sandbox.write(
        "libs/ui/package.json",
        r#"{"name": "@all/ui", "description": "Buttons"}"#,
    );
    sandbox.write("services/pay/Cargo.toml", "[package]\nname = \"pay\"\n");
    sandbox.commit("", "Start");
    sandbox
}

#[test]
fn every_scaffold_is_made_of_facts_adds_no_finding_and_is_done_after_one_run() {
    let sandbox = shop();
    let before = sandbox.contents();
    let created: String = KINDS
        .iter()
        .map(|kind| sandbox.ctx(&format!("scaffold {kind}")).ok())
        .collect();
    let page = |path: &str| format!("==> {path}\n{}\n", sandbox.read(path));
    insta::assert_snapshot!(
        "shop",
        created
            .lines()
            .chain([".gitignore"])
            .filter(|path| *path != "CLAUDE.md")
            .map(page)
            .collect::<String>()
    );
    assert_eq!(
        std::fs::read_link(sandbox.path("CLAUDE.md"))
            .unwrap()
            .to_str(),
        Some("AGENTS.md")
    );
    assert_eq!(
        sandbox.findings("--hints"),
        ["missing-doc CHANGELOG.md CHANGELOG.md"]
    );

    let after = sandbox.contents();
    KINDS
        .iter()
        .for_each(|kind| assert_eq!(sandbox.ctx(&format!("scaffold {kind}")).ok(), ""));
    assert_eq!(sandbox.contents(), after);
    while sandbox.ctx("undo").code == 0 {}
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn what_exists_is_kept_in_any_spelling() {
    let sandbox = shop();
    let own = [
        "CLAUDE.md",
        "Readme.rst",
        "architecture.md",
        ".claude/settings.json",
    ];
    own.iter().for_each(|path| sandbox.write(path, "mine\n"));
    KINDS
        .iter()
        .for_each(|kind| drop(sandbox.ctx(&format!("scaffold {kind}")).ok()));
    own.iter()
        .for_each(|path| assert_eq!(sandbox.read(path), "mine\n"));
    assert!(
        !sandbox.path("CLAUDE.md").is_symlink()
            && !sandbox.exists("README.md")
            && !sandbox.exists("ARCHITECTURE.md")
    );
}

#[test]
fn an_index_that_lists_everything_gains_the_new_files() {
    let sandbox = shop();
    sandbox.ctx("index . --as claude").ok();
    KINDS
        .iter()
        .for_each(|kind| drop(sandbox.ctx(&format!("scaffold {kind}")).ok()));
    assert_eq!(sandbox.findings(""), [""; 0]);
    assert!(
        sandbox
            .read("CLAUDE.md")
            .contains("| `DEPLOY.md` | Deploying shop |")
    );
}

#[test]
fn a_plain_project_gets_no_padding_and_a_malformed_manifest_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("package.json", "{\"scripts\": ");
    sandbox.write("Makefile", "deploy:\n\tscp site.html host:\n");
    sandbox.write(".env", "REAL_SECRET=1\n");
    sandbox.link(".env.example", ".env");
    sandbox
        .ctx("scaffold readme")
        .fails(0, "package.json is malformed, so it is skipped");
    let readme = sandbox.read("README.md");
    assert!(
        readme.contains("`make deploy`")
            && readme.matches("## ").count() == 1
            && !readme.contains("npm"),
        "{readme}"
    );
    sandbox
        .ctx("scaffold deploy")
        .fails(0, "The deployment is trivial");
    assert!(!sandbox.exists("DEPLOY.md"));
    sandbox.ctx("scaffold").fails(2, "KIND: docs, onboard");
}

#[test]
fn a_monorepo_is_onboarded_whole_by_member_or_each() {
    let sandbox = monorepo();
    assert_eq!(
        sandbox.ctx("scaffold onboard --package web").ok(),
        "apps/web/CLAUDE.md\napps/web/.claude/settings.json\napps/web/.claudeignore\n"
    );
    assert_eq!(
        sandbox.read("apps/web/.gitignore"),
        ".claude/settings.local.json\n"
    );
    sandbox
        .ctx("scaffold onboard --package wbe")
        .fails(2, "unknown package");
    sandbox.ctx("scaffold onboard --each").ok();
    let pay = sandbox.read("services/pay/.claude/settings.json");
    assert!(
        pay.contains("Bash(cargo test *)") && !pay.contains("npm") && !sandbox.exists("CLAUDE.md"),
        "{pay}"
    );

    let mut asked = sandbox.pty(crate::support::CTX, "scaffold onboard", 100, 20);
    assert_eq!(asked.see("Only libs/ui").keys("<enter>").exit_code(), 0);
    assert!(
        sandbox
            .read("CLAUDE.md")
            .contains("| `apps/web/` | | `ui` |"),
        "{}",
        sandbox.read("CLAUDE.md")
    );
}

#[test]
fn the_palette_and_a_hint_both_lead_to_a_scaffold() {
    let sandbox = shop();
    let mut screen = sandbox.tui();
    screen
        .see("Context")
        .keys(":scaffold<enter>")
        .see("AGENTS.md as the map")
        .keys("memory<enter>")
        .see("Scaffold memory?")
        .keys("<enter>")
        .see("Done");
    assert!(sandbox.exists(".claude/memory/journal.md"));
    screen
        .keys("3./README<enter>")
        .see("ctx scaffold readme")
        .keys("f")
        .see("Done: Scaffold readme");
    assert!(sandbox.read("README.md").contains("`pnpm run dev`"));
}

#[test]
fn a_command_that_would_only_fail_is_left_out() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "package.json",
        r#"{"scripts": {"test": "echo \"Error: no test specified\" && exit 1"}}"#,
    );
    sandbox.write("Cargo.toml", "[package]\nname = \"two\"\n");
    ["src/main.rs", "src/bin/other.rs"]
        .iter()
        .for_each(|path| sandbox.write(path, ""));
    sandbox.ctx("scaffold readme").ok();
    let readme = sandbox.read("README.md");
    assert!(
        readme.contains("cargo test")
            && !readme.contains("cargo run")
            && !readme.contains("npm run"),
        "{readme}"
    );
}
