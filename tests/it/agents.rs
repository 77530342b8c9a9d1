//! `load`, its two rules, the Agents screen, and `skill`.

use crate::support::Sandbox;

/// Each file as "status path", indented by its depth.
fn loaded(sandbox: &Sandbox, agent: &str, folder: &str) -> Vec<String> {
    let report = sandbox
        .ctx(&format!("load {folder} --agent {agent} --json"))
        .json();
    let line = |file: &serde_json::Value| {
        format!(
            "{}{} {}",
            " ".repeat(file["depth"].as_u64().unwrap() as usize),
            file["status"].as_str().unwrap(),
            file["path"].as_str().unwrap()
        )
    };
    report["agents"][0]["files"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

fn project(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.git("", "init -q");
    files
        .iter()
        .for_each(|(path, content)| sandbox.write(path, content));
    sandbox
}

fn lines(count: usize, ending: &str) -> String {
    format!("{}{ending}", "word ".repeat(20)[ending.len()..].to_owned()).repeat(count)
}

#[test]
fn claude_follows_imports_four_deep_and_a_cycle_ends() {
    let sandbox = project(&[
        ("~/.claude/CLAUDE.md", "Mine\n"),
        (
            "CLAUDE.md",
            "<!-- hidden -->\nhello world @a.md `@code.md`\n",
        ),
        ("a.md", "@b.md @CLAUDE.md"),
        ("b.md", "@c.md @a.md"),
        ("c.md", "@d.md"),
        ("d.md", "@e.md"),
        ("e.md", "Too deep"),
        ("code.md", "In code"),
        ("AGENTS.md", "For others"),
        (".claude/rules/all.md", "Always"),
        (".claude/rules/api.md", "---\npaths:\n  - src/**\n---\n"),
        ("src/CLAUDE.local.md", "Local"),
    ]);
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
    let file = &sandbox.ctx("load --agent claude --json").json()["agents"][0]["files"][1];
    assert_eq!([&file["bytes"], &file["loaded_bytes"]], [45, 29]);
    assert_eq!(
        sandbox.findings("--rule unloaded-instructions"),
        [
            "unloaded-instructions AGENTS.md AGENTS.md",
            "unloaded-instructions e.md e.md"
        ]
    );

    let only_agents = project(&[
        ("~/.claude/CLAUDE.md", "Mine\n"),
        ("AGENTS.md", "hello world"),
    ]);
    assert_eq!(
        loaded(&only_agents, "claude", "."),
        ["loaded ~/.claude/CLAUDE.md", "loaded AGENTS.md"]
    );
    assert_eq!(
        only_agents.ctx("load --agent codex --json").json()["agents"][0]["tokens"],
        2
    );
    assert_eq!(only_agents.findings("--hints"), [""; 0]);
}

fn over_budget() -> Sandbox {
    project(&[
        ("~/.codex/AGENTS.md", &lines(500, "\n")),
        ("AGENTS.md", &lines(300, "\n")),
        ("a/AGENTS.override.md", " \n"),
        ("a/AGENTS.md", "Hidden"),
        ("a/b/AGENTS.md", &lines(40, "\r\n")),
        ("a/b/c/AGENTS.md", "Never reached"),
    ])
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
    let cut = &sandbox.ctx("load a/b --agent codex --json").json()["agents"][0]["files"][2];
    assert_eq!(
        [&cut["loaded_bytes"], &cut["cut_line"]],
        [32_768 - 30_000, 28]
    );
    let findings = sandbox.ctx("check --json").json()["findings"].clone();
    assert_eq!(findings.as_array().unwrap().len(), 1);
    assert_eq!(
        (
            &findings[0]["rule"],
            &findings[0]["path"],
            &findings[0]["line"]
        ),
        (&"over-budget".into(), &"a/b/AGENTS.md".into(), &28.into())
    );

    assert!(
        sandbox
            .ctx("load --agent codex")
            .ok()
            .contains("Started in a/b/, it loses 1.2 KiB of a/b/AGENTS.md: cut in line 28.")
    );

    sandbox.write(".codex/config.toml", "project_doc_max_bytes = 65536\n");
    assert_eq!(sandbox.findings(""), [""; 0]);
    assert!(
        sandbox
            .ctx("load a/b --agent codex")
            .ok()
            .contains("cut in line 28")
    );
    let root = sandbox.path("").display().to_string();
    sandbox.write(
        "~/.codex/config.toml",
        format!(
            "[projects.\"{}\"]\ntrust_level = \"trusted\"\n",
            root.trim_end_matches('/')
        ),
    );
    assert_eq!(loaded(&sandbox, "codex", "a/b")[2], "loaded a/b/AGENTS.md");

    assert_eq!(
        project(&[("CLAUDE.md", &lines(400, "\n"))]).findings(""),
        [""; 0]
    );
    assert_eq!(
        project(&[("CLAUDE.md", &lines(42_000, "\n"))]).findings(""),
        ["over-budget CLAUDE.md CLAUDE.md"]
    );
}

#[test]
fn gemini_cursor_and_copilot_each_have_their_own_rules() {
    let sandbox = project(&[
        ("AGENTS.md", "All"),
        ("src/AGENTS.md", "Near"),
        ("GEMINI.md", "@./x.md @../out.md"),
        ("x.md", "@GEMINI.md"),
        ("~/out.md", "Outside"),
        (
            ".gemini/settings.json",
            "// Ours\n{\"context\": {\"fileName\": \"AGENTS.md\"}}",
        ),
        (".cursor/rules/always.mdc", "---\nalwaysApply: true\n---\n"),
        (".cursor/rules/plain.md", "Ignored"),
        (
            ".cursor/rules/ts.mdc",
            "---\nglobs: **/*.ts\nalwaysApply: false\n---\n",
        ),
        (".github/copilot-instructions.md", "Repository"),
        (
            ".github/instructions/all.instructions.md",
            "---\napplyTo: \"**\"\n---\n",
        ),
        (
            ".github/instructions/py.instructions.md",
            "---\napplyTo: \"**/*.py\"\n---\n",
        ),
    ]);
    let read = |agent: &str, files: usize| loaded(&sandbox, agent, "src")[..files].join(", ");
    assert_eq!(
        read("gemini", 5),
        "loaded AGENTS.md, loaded GEMINI.md,  loaded x.md, loaded src/AGENTS.md,  never ~/out.md"
    );
    assert_eq!(
        read("cursor", 5),
        "loaded .cursor/rules/always.mdc, loaded AGENTS.md, loaded src/AGENTS.md, never .cursor/rules/plain.md, on-demand .cursor/rules/ts.mdc"
    );
    assert_eq!(
        read("copilot", 5),
        "loaded .github/copilot-instructions.md, loaded .github/instructions/all.instructions.md, loaded src/AGENTS.md, \
         on-demand .github/instructions/py.instructions.md, never AGENTS.md"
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
    let mut screen = sandbox.tui();
    screen
        .see("Context")
        .keys("6")
        .see("tides, read on request")
        .see("29.3 KiB of 32.0 KiB");
    screen
        .keys("/")
        .see("Start the agents in")
        .keys("a/b/<enter>j")
        .see("cut in line 28")
        .see("Codex stops here, in line 28");
    screen.keys("e").see("28:1");
}

#[test]
fn the_skill_is_installed_for_every_agent_and_names_only_real_commands() {
    let sandbox = Sandbox::with_task();
    let skill = sandbox.ctx("skill").ok();
    for command in skill
        .split("`ctx-tui ")
        .skip(1)
        .map(|rest| rest.split([' ', '`']).next().unwrap())
    {
        sandbox.ctx(&format!("{command} --help")).ok();
    }
    sandbox.write("~/.agents/skills/ctx-tui/SKILL.md", "Mine");
    sandbox.ctx("skill install").fails(2, "--yes");
    sandbox.ctx("skill install --yes").ok();
    assert!(skill.starts_with("---\nname: ctx-tui\ndescription: "));
    assert_eq!(
        [
            sandbox.read("~/.claude/skills/ctx-tui/SKILL.md"),
            sandbox.read("~/.agents/skills/ctx-tui/SKILL.md")
        ],
        [&*skill; 2]
    );
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.read("~/.agents/skills/ctx-tui/SKILL.md"), "Mine");

    std::fs::create_dir(sandbox.path(".agents")).unwrap();
    sandbox.link(".claude", ".agents");
    assert_eq!(
        sandbox.ctx("skill install --project").ok().lines().count(),
        1
    );
}
