//! `hook`, as each agent calls it, and `hook install`.

use indoc::indoc;
use serde_json::{Value, json};

use crate::support::mcp::call;
use crate::support::{Sandbox, assert_contains, assert_lacks};

/// Its instructions have two old faults, one of which never held.
fn project() -> Sandbox {
    Sandbox::with_tree(indoc! {"
        -- src/fees.py --
        RATE = 3
        CURRENCY = 'EUR'
        -- src/boats.py --
        def count_boats(harbour):
            return len(harbour)
        -- old.md --
        -- CLAUDE.md --
        # Harbour

        Fees are in `src/fees.py`.

        Call `count_boats()` first.

        See [the old notes](old.md) and [the plan](never.md).
        -- @commit --
        -- @rm old.md --
        -- @commit --
    "})
}

fn reply(sandbox: &Sandbox, event: &Value) -> Option<Value> {
    let output = sandbox
        .ctx_with_input("hook", event.to_string().as_bytes())
        .ok();
    (!output.is_empty()).then(|| serde_json::from_str(&output).unwrap())
}

fn stop(sandbox: &Sandbox, session: &str) -> Option<String> {
    let event = json!({"hook_event_name": "Stop", "session_id": session, "cwd": sandbox.path(""), "stop_hook_active": false});
    let reply = reply(sandbox, &event)?;
    assert_eq!(reply["decision"], "block");
    Some(reply["reason"].as_str().unwrap().to_owned())
}

#[test]
fn an_agent_is_told_of_its_own_drift_mends_it_over_mcp_and_is_let_go() {
    let sandbox = project();
    assert_eq!(stop(&sandbox, "a"), None);
    sandbox.rename("src/fees.py", "src/tariff.py");
    sandbox.replace("src/boats.py", "count_boats", "count_ships");

    let told = stop(&sandbox, "a").unwrap();
    let lines: Vec<&str> = told.lines().collect();
    assert_eq!(lines.len(), 4, "{told}");
    assert_contains(lines[1], "CLAUDE.md:3: ");
    assert_contains(lines[1], "src/tariff.py");
    assert_contains(lines[2], "CLAUDE.md:5: ");
    assert_contains(lines[2], "count_ships");

    assert_contains(
        call(&sandbox, "fix", json!({"accept": "nothing"})).unwrap_err(),
        "no finding about nothing",
    );
    call(&sandbox, "fix", json!({"accept": "count_boats"})).unwrap();
    assert_contains(
        sandbox.read("CLAUDE.md"),
        "`src/tariff.py`.\n\nCall `count_ships()`",
    );
    assert_eq!(stop(&sandbox, "b"), None);
}

#[test]
fn a_new_line_and_a_tasks_unlisted_document_count_but_a_moved_documents_old_faults_do_not() {
    let sandbox = project();
    sandbox.git("", "mv CLAUDE.md AGENTS.md");
    assert_eq!(stop(&sandbox, "a"), None);

    sandbox.replace(
        "AGENTS.md",
        "# Harbour\n",
        "# Harbour\n\nRead [this](new.md).\n",
    );
    sandbox.ctx("new tides --domain work --create-domain").ok();
    sandbox.write("@work/tides/01-stray.md", "# Stray\n");
    let told = stop(&sandbox, "a").unwrap();
    assert_contains(&told, "AGENTS.md:3: ");
    assert_contains(&told, "01-stray.md");
    assert_lacks(&told, "never.md");
    assert_lacks(&told, "old.md");
}

#[test]
fn it_says_a_thing_once_in_twenty_lines_and_never_blocks_twice_in_a_row() {
    let sandbox = project();
    let links: String = (0..30)
        .map(|number| format!("\n[Berth](berth-{number}.md)\n"))
        .collect();
    sandbox.write("AGENTS.md", links);
    for number in 0..30 {
        sandbox.write(&format!("berth-{number}.md"), "");
    }
    sandbox.commit("", "Add the berths");
    sandbox.git("", "rm -q 'berth-*'");
    assert_eq!(stop(&sandbox, "a").unwrap().lines().count(), 20);
    assert_eq!(reply(&sandbox, &json!({"stop_hook_active": true})), None);
    assert_contains(stop(&sandbox, "a").unwrap(), "13 places");
    assert_eq!(stop(&sandbox, "a"), None);

    // This agent does not say whether it was just blocked.
    let silent_about_it = json!({"sessionId": "b", "stopReason": "end_turn"});
    let blocks = [(); 3].map(|()| reply(&sandbox, &silent_about_it).is_some());
    assert_eq!(blocks, [true, false, true]);
}

#[test]
fn each_agent_gets_its_own_form_and_other_events_get_nothing() {
    let sandbox = project();
    sandbox.remove("src/fees.py");
    let cursor =
        |status: &str| json!({"hook_event_name": "stop", "status": status, "loop_count": 0});
    assert_contains(
        reply(&sandbox, &cursor("completed")).unwrap()["followup_message"].to_string(),
        "src/fees.py",
    );
    assert_eq!(reply(&sandbox, &cursor("aborted")), None);

    let gemini = json!({"hook_event_name": "AfterAgent", "stop_hook_active": false});
    assert_eq!(reply(&sandbox, &gemini).unwrap()["decision"], "block");
    assert_eq!(
        reply(&sandbox, &json!({"hook_event_name": "PreToolUse"})),
        None
    );
}

#[test]
fn a_fault_of_ours_never_holds_the_agent_up() {
    let sandbox = project();
    sandbox.remove("src/fees.py");
    sandbox.ctx_with_input("hook", b"{oops").says("not JSON");
    sandbox.ctx("hook --oops").fails(1, "unexpected argument");
    sandbox.write(".ctx-tui.yaml", "rules: [");
    assert_eq!(stop(&sandbox, "a"), None);
}

#[test]
fn install_keeps_what_the_settings_have_and_adds_the_hook_once() {
    let sandbox = project();
    let old = indoc! {r#"
        {
            // Ours
            "model": "large",
            "hooks": {
                "Stop": [
                    {"hooks": [{"type": "command", "command": "say done"}]}
                ]
            }
        }
    "#}
    .replace('\n', "\r\n");
    sandbox.write(".claude/settings.json", &old);
    sandbox.ctx("hook install").ok();
    let new = sandbox.read(".claude/settings.json");
    assert_contains(&new, &old[..old.find("]}\r\n").unwrap() + 2]);
    assert_contains(&new, "\"command\": \"ctx-tui hook\"\r\n");
    sandbox.ctx("hook install").says("there already");
    sandbox.undo(1);
    assert_eq!(sandbox.read(".claude/settings.json"), old);

    for broken in ["{\"hooks\": ", "{\"hooks\": {\"Stop\": 1}}", "[]"] {
        sandbox.write(".claude/settings.json", broken);
        sandbox.ctx("hook install").fails(2, "is left as it is");
        assert_eq!(sandbox.read(".claude/settings.json"), broken);
    }
}

#[test]
fn install_writes_each_agents_own_settings() {
    let mut sandbox = project();
    sandbox
        .ctx("hook install --agent codex --agent gemini --agent cursor --agent copilot")
        .ok();
    sandbox.set_env("CLAUDE_CONFIG_DIR", &sandbox.absolute("~/claude-work"));
    sandbox.ctx("hook install --user").ok();
    for (path, pointer) in [
        (
            "~/claude-work/settings.json",
            "/hooks/Stop/0/hooks/0/command",
        ),
        (".codex/hooks.json", "/hooks/Stop/0/hooks/0/command"),
        (
            ".gemini/settings.json",
            "/hooks/AfterAgent/0/hooks/0/command",
        ),
        (".cursor/hooks.json", "/hooks/stop/0/command"),
        (".github/hooks/ctx-tui.json", "/hooks/agentStop/0/bash"),
    ] {
        let settings: Value = serde_json::from_str(&sandbox.read(path)).unwrap();
        assert_eq!(settings.pointer(pointer).unwrap(), "ctx-tui hook", "{path}");
    }
}
