//! The MCP server, over its standard input and output.

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::support::mcp::{call, exchange, request};

#[test]
fn every_tool_does_what_its_command_does_and_can_be_undone() {
    let sandbox = Sandbox::with_task();
    let json = |name: &str, arguments: Value| {
        serde_json::from_str::<Value>(&call(&sandbox, name, arguments).unwrap()).unwrap()
    };
    assert_eq!(
        json(
            "add_document",
            json!({"title": "Gauge plan", "body": "# Plan\n\nNeap tides.\n"})
        )["id"],
        "01-01"
    );
    assert_eq!(
        json(
            "describe",
            json!({"ref": "01-01", "description": "a | b\nc"})
        )["changed"],
        true
    );
    assert!(
        sandbox
            .read("@work/tides/docs/INDEX.md")
            .contains("| 01 | 01-gauge-plan.md | a \\| b c |")
    );
    assert_eq!(
        call(&sandbox, "read", json!({"ref": "01-01"})).unwrap(),
        "# Plan\n\nNeap tides.\n"
    );
    assert_eq!(
        json("search", json!({"query": "neap"}))["hits"],
        sandbox.ctx("search neap --json").json()["hits"]
    );

    sandbox.write("@work/tides/docs/02-stray.md", "# Stray\n");
    for (tool, arguments, command) in [
        ("status", json!({}), "status"),
        ("list", json!({}), "ls"),
        ("list", json!({"tasks": true}), "ls --tasks"),
        ("check", json!({}), "check"),
    ] {
        assert_eq!(
            json(tool, arguments),
            sandbox.ctx(&format!("{command} --json")).json()
        );
    }
    assert_eq!(
        json("fix", json!({"dry_run": true})),
        json("fix", json!({}))
    );
    assert_eq!(sandbox.findings(""), [""; 0]);
    sandbox
        .ctx("undo")
        .fails(0, "Undid \"Fix 1 finding\", made by an agent, through MCP");
}

#[test]
fn nothing_outside_the_project_and_the_store_is_read_or_written() {
    let sandbox = Sandbox::with_task();
    sandbox.write("~/private/notes.md", "Private");
    sandbox.write(".env", "KEY=1");
    sandbox.write("sub/a.md", "A");
    sandbox.commit("", "Start");
    [
        ("out.md", "../private/notes.md"),
        ("sub/INDEX.md", "../../private/notes.md"),
        ("plain.md", ".env"),
    ]
    .iter()
    .for_each(|(path, target)| sandbox.link(path, target));
    let absolute = sandbox.path("~/private/notes.md").display().to_string();
    for reference in [
        "../private/notes.md",
        "../private/absent.md",
        &absolute,
        "out.md",
        "sub",
        ".git/config",
    ] {
        assert!(
            call(&sandbox, "read", json!({"ref": reference}))
                .unwrap_err()
                .contains("outside the project"),
            "{reference}"
        );
    }
    [".env", "plain.md"].iter().for_each(|path| {
        assert!(
            call(&sandbox, "read", json!({"ref": path}))
                .unwrap_err()
                .contains("secret")
        )
    });
    for (tool, arguments) in [
        ("list", json!({"ref": "../private"})),
        ("list", json!({"ref": "sub"})),
        ("check", json!({"path": "../private"})),
        (
            "search",
            json!({"query": "P", "domain": "../../..", "task": "private"}),
        ),
        (
            "add_document",
            json!({"title": "x", "folder": "../private"}),
        ),
    ] {
        assert!(
            call(&sandbox, tool, arguments)
                .unwrap_err()
                .contains("outside the project"),
            "{tool}"
        );
    }
}

#[test]
fn bad_messages_get_protocol_errors_and_read_only_drops_the_writing_tools() {
    let sandbox = Sandbox::with_task();
    let bad = [
        "{not json",
        "[1]",
        r#"{"jsonrpc": "2.0", "id": 7}"#,
        r#"{"jsonrpc": "2.0", "id": 8, "method": "nope"}"#,
    ]
    .map(String::from);
    let write = request(1, "tools/call", json!({"name": "fix"}));
    let answers = exchange(
        &sandbox,
        "--read-only",
        &[&bad[..], &[write, request(2, "tools/list", json!({}))]].concat(),
    );
    let mut codes: Vec<i64> = answers
        .iter()
        .filter_map(|answer| answer["error"]["code"].as_i64())
        .collect();
    codes.sort();
    assert_eq!(codes, [-32700, -32602, -32601, -32600, -32600]);
    let tools = answers
        .iter()
        .find_map(|answer| answer["result"]["tools"].as_array())
        .unwrap();
    assert_eq!(
        tools.iter().map(|tool| &tool["name"]).collect::<Vec<_>>(),
        ["status", "list", "read", "search", "check"]
    );
    assert!(
        call(&sandbox, "read", json!({"reff": "1"}))
            .unwrap_err()
            .contains("did you mean \"ref\"")
    );
    assert_eq!(
        call(&sandbox, "read", json!({})).unwrap_err(),
        "ref is required"
    );
}
