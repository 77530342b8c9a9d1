//! The MCP server, over its standard input and output.

use indoc::indoc;
use serde_json::{Value, json};

use crate::support::mcp::{call, exchange, request};
use crate::support::{Sandbox, assert_contains, json_lines};

fn call_for_json(sandbox: &Sandbox, tool: &str, arguments: Value) -> Value {
    serde_json::from_str(&call(sandbox, tool, arguments).unwrap()).unwrap()
}

#[track_caller]
fn assert_refused(sandbox: &Sandbox, tool: &str, arguments: Value, words: &str) {
    match call(sandbox, tool, arguments.clone()) {
        Ok(text) => panic!("{tool} {arguments} gave {text}"),
        Err(message) => assert_contains(message, words),
    }
}

#[test]
fn every_tool_does_what_its_command_does_and_can_be_undone() {
    let sandbox = Sandbox::with_task();
    let body = "# Plan\n\nNeap tides.\n";
    let document = json!({"title": "Gauge plan", "body": body});
    let added = call_for_json(&sandbox, "add_document", document);
    assert_eq!(added["id"], "01-01");

    let description = json!({"ref": "01-01", "description": "a | b\nc"});
    let described = call_for_json(&sandbox, "describe", description);
    assert_eq!(described["changed"], true);
    assert_contains(
        sandbox.read("@work/tides/docs/INDEX.md"),
        r"| 01 | 01-gauge-plan.md | a \| b c |",
    );

    let read = call(&sandbox, "read", json!({"ref": "01-01"}));
    assert_eq!(read.unwrap(), body);

    let found = call_for_json(&sandbox, "search", json!({"query": "neap"}));
    let printed = sandbox.ctx("search neap --json").json();
    assert_eq!(json_lines(&found["hits"], &["text"]), ["Neap tides."]);
    assert_eq!(found["hits"], printed["hits"]);

    sandbox.write("@work/tides/docs/02-stray.md", "# Stray\n");
    for (tool, arguments, command) in [
        ("status", json!({}), "status --json"),
        ("list", json!({}), "ls --json"),
        ("list", json!({"tasks": true}), "ls --tasks --json"),
        ("check", json!({}), "check --json"),
    ] {
        let answer = call_for_json(&sandbox, tool, arguments);
        assert_eq!(answer, sandbox.ctx(command).json());
    }

    let proposed = call_for_json(&sandbox, "fix", json!({"dry_run": true}));
    assert_eq!(json_lines(&proposed["fixed"], &["rule"]), ["unlisted-file"]);
    assert_eq!(call_for_json(&sandbox, "fix", json!({})), proposed);
    sandbox.assert_no_findings("");
    sandbox
        .ctx("undo")
        .says("Undid \"Fix 1 finding\", made by an agent, through MCP");
}

#[test]
fn nothing_outside_the_project_and_the_store_is_read_or_written() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- ~/private/notes.md --
        Private
        -- .env --
        KEY=1
        -- sub/a.md --
        A
        -- @commit --
        -- @link out.md ../private/notes.md --
        -- @link sub/INDEX.md ../../private/notes.md --
        -- @link plain.md .env --
    "});
    for path in [".env", "plain.md"] {
        assert_refused(&sandbox, "read", json!({"ref": path}), "secret");
    }
    let absolute = sandbox.absolute("~/private/notes.md");
    let other_task = json!({"query": "P", "domain": "../../..", "task": "private"});
    let new_document = json!({"title": "x", "folder": "../private"});
    for (tool, arguments) in [
        ("read", json!({"ref": "../private/notes.md"})),
        ("read", json!({"ref": "../private/absent.md"})),
        ("read", json!({"ref": absolute})),
        ("read", json!({"ref": "out.md"})),
        ("read", json!({"ref": "sub"})),
        ("read", json!({"ref": ".git/config"})),
        ("list", json!({"ref": "../private"})),
        ("list", json!({"ref": "sub"})),
        ("check", json!({"path": "../private"})),
        ("search", other_task),
        ("add_document", new_document),
    ] {
        assert_refused(&sandbox, tool, arguments, "outside the project");
    }
}

#[test]
fn bad_messages_get_protocol_errors_and_read_only_drops_the_writing_tools() {
    let messages = [
        "{not json".to_owned(),
        "[1]".to_owned(),
        json!({"jsonrpc": "2.0", "id": 7}).to_string(),
        json!({"jsonrpc": "2.0", "id": 8, "method": "nope"}).to_string(),
        request(1, "tools/call", json!({"name": "fix"})),
        request(2, "tools/list", json!({})),
    ];
    let answers = exchange(&Sandbox::with_task(), "--read-only", &messages);
    let mut codes: Vec<i64> = answers
        .iter()
        .filter_map(|answer| answer["error"]["code"].as_i64())
        .collect();
    codes.sort();
    assert_eq!(codes, [-32700, -32602, -32601, -32600, -32600]);

    let list = answers.iter().find(|answer| answer["id"] == 2).unwrap();
    assert_eq!(
        json_lines(&list["result"]["tools"], &["name"]),
        ["status", "list", "read", "search", "check", "refs", "gaps"]
    );
}

#[test]
fn a_mistyped_or_missing_parameter_is_named() {
    let sandbox = Sandbox::with_task();
    let mistyped = json!({"reff": "1"});
    assert_refused(&sandbox, "read", mistyped, "did you mean \"ref\"");
    let missing = call(&sandbox, "read", json!({}));
    assert_eq!(missing.unwrap_err(), "ref is required");
}
