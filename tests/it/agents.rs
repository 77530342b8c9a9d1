//! `load`, its two rules, and the Agents screen.

use indoc::{formatdoc, indoc};
use serde_json::Value;

use crate::support::{Sandbox, assert_contains, json_lines};

/// What `load` reports about one agent that starts in a folder.
fn load(sandbox: &Sandbox, agent: &str, folder: &str) -> Value {
    let line = format!("load {folder} --agent {agent} --json");
    sandbox.ctx(&line).json()["agents"][0].clone()
}

/// Each file as "status path", indented by its depth.
fn loaded(sandbox: &Sandbox, agent: &str, folder: &str) -> Vec<String> {
    let report = load(sandbox, agent, folder);
    let mut lines = vec![];
    for file in report["files"].as_array().unwrap() {
        let indent = " ".repeat(file["depth"].as_u64().unwrap() as usize);
        let status = file["status"].as_str().unwrap();
        let path = file["path"].as_str().unwrap();
        lines.push(format!("{indent}{status} {path}"));
    }
    lines
}

fn repository(tree: &str) -> Sandbox {
    let sandbox = Sandbox::with_tree(tree);
    sandbox.git("", "init -q");
    sandbox
}

/// Lines of 100 bytes each, their ending included.
fn lines(count: usize, ending: &str) -> String {
    let words = "word ".repeat(20);
    format!("{}{ending}", &words[ending.len()..]).repeat(count)
}

#[test]
fn claude_follows_imports_four_deep_and_a_cycle_ends() {
    let sandbox = repository(indoc! {"
        -- ~/.claude/CLAUDE.md --
        Mine
        -- CLAUDE.md --
        <!-- hidden -->
        hello world @a.md `@code.md`
        -- a.md --
        @b.md @CLAUDE.md
        -- b.md --
        @c.md @a.md
        -- c.md [no-eol] --
        @d.md
        -- d.md --
        @e.md
        -- e.md --
        Too deep
        -- code.md --
        In code
        -- AGENTS.md --
        For others
        -- .claude/rules/all.md --
        Always
        -- .claude/rules/api.md --
        ---
        paths:
          - src/**
        ---
        -- src/CLAUDE.local.md --
        Local
    "});
    assert_eq!(
        loaded(&sandbox, "claude", "src"),
        [
            "loaded ~/.claude/CLAUDE.md",
            "loaded CLAUDE.md",
            " loaded a.md",
            "  loaded b.md",
            "   loaded c.md",
            "    loaded d.md",
            "loaded .claude/rules/all.md",
            "loaded src/CLAUDE.local.md",
            "     never e.md",
            "on-demand .claude/rules/api.md",
            "never AGENTS.md"
        ]
    );
    let with_comment = &load(&sandbox, "claude", "")["files"][1];
    assert_eq!(with_comment["bytes"], 45);
    assert_eq!(with_comment["loaded_bytes"], 29);
    assert_eq!(
        sandbox.findings("--rule unloaded-instructions"),
        [
            "unloaded-instructions AGENTS.md AGENTS.md",
            "unloaded-instructions e.md e.md"
        ]
    );
}

#[test]
fn claude_loads_agents_md_where_the_project_has_no_claude_md() {
    let sandbox = repository(indoc! {"
        -- ~/.claude/CLAUDE.md --
        Mine
        -- AGENTS.md [no-eol] --
        hello world
    "});
    assert_eq!(
        loaded(&sandbox, "claude", "."),
        ["loaded ~/.claude/CLAUDE.md", "loaded AGENTS.md"]
    );
    assert_eq!(load(&sandbox, "codex", "")["tokens"], 2);
    sandbox.assert_no_findings("--hints");
}

fn over_budget() -> Sandbox {
    let sandbox = repository(indoc! {"
        -- a/AGENTS.md --
        Hidden
        -- a/b/c/AGENTS.md --
        Never reached
    "});
    sandbox.write("~/.codex/AGENTS.md", lines(500, "\n"));
    sandbox.write("AGENTS.md", lines(300, "\n"));
    sandbox.write("a/AGENTS.override.md", " \n");
    sandbox.write("a/b/AGENTS.md", lines(40, "\r\n"));
    sandbox
}

#[test]
fn codex_cuts_at_its_budget_of_stored_bytes() {
    let sandbox = over_budget();
    assert_eq!(
        loaded(&sandbox, "codex", "a/b/c"),
        [
            "loaded ~/.codex/AGENTS.md",
            "loaded AGENTS.md",
            "cut a/b/AGENTS.md",
            "skipped a/b/c/AGENTS.md",
            "never a/AGENTS.override.md",
            "never a/AGENTS.md"
        ]
    );
    let cut = &load(&sandbox, "codex", "a/b")["files"][2];
    assert_eq!(cut["loaded_bytes"], 32_768 - 30_000);
    assert_eq!(cut["cut_line"], 28);

    let findings = &sandbox.ctx("check --json").json()["findings"];
    assert_eq!(
        json_lines(findings, &["rule", "path"]),
        ["over-budget a/b/AGENTS.md"]
    );
    assert_eq!(findings[0]["line"], 28);
    assert_contains(
        sandbox.ctx("load --agent codex").ok(),
        "Started in a/b/, it loses 1.2 KiB of a/b/AGENTS.md: cut in line 28.",
    );
}

#[test]
fn codex_takes_a_projects_own_budget_only_once_it_is_trusted() {
    let sandbox = over_budget();
    sandbox.write(".codex/config.toml", "project_doc_max_bytes = 65536\n");
    sandbox.assert_no_findings("");
    assert_contains(sandbox.ctx("load a/b --agent codex").ok(), "cut in line 28");

    let root = sandbox.absolute("~/project");
    sandbox.write_tree(&formatdoc! {r#"
        -- ~/.codex/config.toml --
        [projects."{root}"]
        trust_level = "trusted"
    "#});
    assert_eq!(loaded(&sandbox, "codex", "a/b")[2], "loaded a/b/AGENTS.md");
}

#[test]
fn a_claude_md_has_a_far_larger_budget() {
    let sandbox = repository("");
    sandbox.write("CLAUDE.md", lines(400, "\n"));
    sandbox.assert_no_findings("");
    sandbox.write("CLAUDE.md", lines(42_000, "\n"));
    assert_eq!(sandbox.findings(""), ["over-budget CLAUDE.md CLAUDE.md"]);
}

#[test]
fn gemini_cursor_and_copilot_each_have_their_own_rules() {
    let sandbox = repository(indoc! {r#"
        -- AGENTS.md --
        All
        -- src/AGENTS.md --
        Near
        -- GEMINI.md --
        @./x.md @../out.md
        -- x.md --
        @GEMINI.md
        -- ~/out.md --
        Outside
        -- src/.gemini/settings.json --
        // Ours
        {"context": {"fileName": "AGENTS.md"}}
        -- .cursor/rules/always.mdc --
        ---
        alwaysApply: true
        ---
        -- .cursor/rules/plain.md --
        Ignored
        -- .cursor/rules/ts.mdc --
        ---
        globs: **/*.ts
        alwaysApply: false
        ---
        -- .github/copilot-instructions.md --
        Repository
        -- .github/instructions/all.instructions.md --
        ---
        applyTo: "**"
        ---
        -- .github/instructions/py.instructions.md --
        ---
        applyTo: "**/*.py"
        ---
    "#});
    assert_eq!(
        loaded(&sandbox, "gemini", "src")[..5],
        [
            "loaded AGENTS.md",
            "loaded GEMINI.md",
            " loaded x.md",
            "loaded src/AGENTS.md",
            " never ~/out.md"
        ]
    );
    assert_eq!(
        loaded(&sandbox, "cursor", "src")[..5],
        [
            "loaded .cursor/rules/always.mdc",
            "loaded AGENTS.md",
            "loaded src/AGENTS.md",
            "never .cursor/rules/plain.md",
            "on-demand .cursor/rules/ts.mdc"
        ]
    );
    assert_eq!(
        loaded(&sandbox, "copilot", "src")[..5],
        [
            "loaded .github/copilot-instructions.md",
            "loaded .github/instructions/all.instructions.md",
            "loaded src/AGENTS.md",
            "on-demand .github/instructions/py.instructions.md",
            "never AGENTS.md"
        ]
    );
    assert_eq!(
        sandbox.findings("--rule unloaded-instructions"),
        ["unloaded-instructions .cursor/rules/plain.md plain.md"]
    );
}

#[test]
fn the_screen_shows_the_cut_beside_the_active_task() {
    let sandbox = over_budget();
    sandbox.ctx("new tides --domain work --create-domain").ok();
    let mut tui = sandbox.tui();
    tui.see("Context");
    tui.keys("6")
        .see("tides, read on request")
        .see("29.3 KiB of 32.0 KiB");
    tui.keys("/").see("Start the agents in");
    tui.keys("a/b/<enter>j")
        .see("cut in line 28")
        .see("Codex stops here, in line 28");
    tui.keys("e").see("28:1");
}

#[test]
fn files_that_one_large_parent_crowds_out_are_one_finding() {
    let sandbox = repository("-- skills/tide/SKILL.md --\n");
    sandbox.write("AGENTS.md", lines(320, "\n"));
    for folder in ["a", "b", "c"] {
        sandbox.write(&format!("{folder}/AGENTS.md"), lines(20, "\n"));
    }
    sandbox.write("skills/tide/AGENTS.md", lines(900, "\n"));
    assert_eq!(sandbox.findings(""), ["over-budget AGENTS.md AGENTS.md"]);
}

#[test]
fn front_matter_is_yaml_and_a_bare_glob_is_read_all_the_same() {
    let sandbox = repository("");
    for paths in [
        "\n  # the server\n  - \"api/**\"\n  - app/[slug]",
        " [\n  \"api/**\",\n  \"app/[slug]\",\n]",
        "\n\n  - api/**\n  - app/[slug]\nnote: *not YAML",
    ] {
        sandbox.write(
            ".claude/rules/api.md",
            format!("---\npaths:{paths}\n---\nBe brief.\n"),
        );
        assert_eq!(
            load(&sandbox, "claude", "")["files"][0]["reason"],
            "for files that match api/**, app/[slug]"
        );
    }
}

#[test]
fn claude_has_its_excludes_its_memory_and_the_descriptions_of_skills() {
    let sandbox = repository(indoc! {r#"
        -- CLAUDE.md --
        Read @a.md, please.
        -- a.md --
        -- .claude/settings.json --
        {"claudeMdExcludes": ["**/rules/old.md"], /* for now */}
        -- .claude/rules/old.md --
        Old ways
        -- .claude/skills/tide/SKILL.md --
        ---
        name: tide
        description: >
          Reads tide tables.
        ---
        Many steps.
    "#});
    let project = sandbox
        .absolute("~/project")
        .replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    let memory = format!("~/.claude/projects/{project}/memory/MEMORY.md");
    sandbox.write(&memory, "- note\n".repeat(250));
    assert_eq!(
        loaded(&sandbox, "claude", ""),
        [
            "loaded CLAUDE.md",
            &format!("cut {memory}"),
            " never a.md",
            "never .claude/rules/old.md",
            "on-demand .claude/skills/tide/SKILL.md",
        ]
    );
    let report = load(&sandbox, "claude", "");
    assert_eq!(report["files"][1]["cut_line"], 201);
    assert_eq!(
        report["files"][4]["loaded_bytes"],
        "tide: Reads tide tables.".len()
    );
    assert_contains(report["notes"].to_string(), "one user's report");

    sandbox.write(
        ".claude/settings.local.json",
        r#"{"autoMemoryEnabled": false}"#,
    );
    assert!(loaded(&sandbox, "claude", "").contains(&format!("never {memory}")));
}

#[test]
fn gemini_takes_settings_only_where_it_starts_and_nothing_where_it_is_distrusted() {
    let sandbox = repository(indoc! {r#"
        -- .gemini/settings.json --
        {"context": {"fileName": "docs/RULES.md"} // Ours
        }
        -- docs/RULES.md --
        -- GEMINI.md --
        -- web/a.txt --
    "#});
    assert_eq!(
        loaded(&sandbox, "gemini", ""),
        ["loaded GEMINI.md", "loaded docs/RULES.md"]
    );
    assert_eq!(loaded(&sandbox, "gemini", "web"), ["loaded GEMINI.md"]);

    let root = sandbox.absolute("~/project");
    sandbox.write(
        "~/.gemini/trustedFolders.json",
        format!(r#"{{"/": "TRUST_FOLDER", "{root}": "DO_NOT_TRUST"}}"#),
    );
    assert_eq!(loaded(&sandbox, "gemini", ""), ["never GEMINI.md"]);
}

#[test]
fn copilot_skips_a_file_that_excludes_its_agent_but_not_one_that_excludes_reviews() {
    let sandbox = repository("");
    for agent in ["coding-agent", "code-review"] {
        sandbox.write(
            &format!(".github/instructions/{agent}.instructions.md"),
            format!("---\napplyTo: '**'\nexcludeAgent: {agent}\n---\n"),
        );
    }
    assert_eq!(
        loaded(&sandbox, "copilot", ""),
        [
            "loaded .github/instructions/code-review.instructions.md",
            "never .github/instructions/coding-agent.instructions.md",
        ]
    );
}
