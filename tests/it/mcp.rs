//! The MCP server, over its standard input and output.

use indoc::indoc;
use serde_json::{Value, json};

use crate::support::mcp::{call, exchange, request};
use crate::support::{CTX, Sandbox, assert_contains, json_lines, run};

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

#[test]
fn empty_added_and_stringly_typed_arguments_mean_what_they_seem_to() {
    let sandbox = Sandbox::with_task();
    sandbox.write("docs/manual.md", "# Manual\n");
    for (arguments, path) in [
        (
            json!({"title": "A", "folder": "", "domain": "", "task": " "}),
            "docs/01-a.md",
        ),
        (
            json!({"title": "B", "folder": "docs/", "task_progress": "- [x] all"}),
            "docs/02-b.md",
        ),
        (json!(r#"{"title": 3, "folder": "null"}"#), "docs/03-3.md"),
    ] {
        call(&sandbox, "add_document", arguments).unwrap();
        assert!(sandbox.exists(&format!("@work/tides/{path}")), "{path}");
    }

    sandbox.write("@work/tides/docs/04-stray.md", "# Stray\n");
    let before = sandbox.contents();
    for arguments in [json!({"dry_run": "True"}), json!({"dryRun": 1, "path": ""})] {
        assert_eq!(
            json_lines(
                &call_for_json(&sandbox, "fix", arguments)["fixed"],
                &["rule"]
            ),
            ["unlisted-file"]
        );
    }
    assert_refused(
        &sandbox,
        "fix",
        json!({"dry_rnu": true}),
        "did you mean \"dry_run\"",
    );
    assert_refused(
        &sandbox,
        "fix",
        json!({"dry_run": "perhaps"}),
        "true or false",
    );
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_long_answer_comes_in_pages_that_add_up_to_the_whole() {
    let sandbox = Sandbox::with_task();
    let text: String = (0..3000)
        .map(|line| format!("- tide {line}, 潮汐\n"))
        .collect();
    sandbox.write("long.md", &text);

    let mut read = String::new();
    let mut pages = 0;
    while read.len() < text.len() {
        let page = call(
            &sandbox,
            "read",
            json!({"ref": "long.md", "offset": read.len().to_string()}),
        )
        .unwrap();
        assert!(page.len() < 47_000);
        read += page.split("\n\n(Cut after").next().unwrap();
        assert!(read == text || page.contains(&format!("\"offset\": {}.", read.len())));
        pages += 1;
    }
    assert_eq!((read == text, pages), (true, 3));

    let mut hits = vec![];
    let mut offset = json!(0);
    while !offset.is_null() {
        let page = call_for_json(
            &sandbox,
            "search",
            json!({"query": "潮", "project": true, "offset": offset}),
        );
        hits.extend(page["hits"].as_array().unwrap().clone());
        assert_eq!(page["left_out"], 3000 - hits.len());
        offset = page["next_offset"].clone();
    }
    assert_eq!(
        json!(hits),
        sandbox.ctx("search 潮 --project --json").json()["hits"]
    );
}

#[test]
fn only_a_tool_that_just_adds_says_that_it_destroys_nothing() {
    let answers = exchange(&Sandbox::new(), "", &[request(1, "tools/list", json!({}))]);
    let mut tools = answers[0]["result"]["tools"].as_array().unwrap().clone();
    tools.retain(|tool| tool["annotations"]["destructiveHint"] == true);
    assert_eq!(
        json_lines(&json!(tools), &["name"]),
        ["describe", "fix", "fill_gaps", "move", "index"]
    );
}

/// The answers of a server that starts in the home folder.
fn started_at_home(sandbox: &Sandbox, lines: &[String]) -> Vec<Value> {
    let output = run(
        &mut sandbox.command(CTX, "~/", "mcp"),
        (lines.join("\n") + "\n").as_bytes(),
    )
    .ok();
    output
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn tool_call(name: &str, arguments: Value) -> String {
    request(
        1,
        "tools/call",
        json!({"name": name, "arguments": arguments}),
    )
}

fn text_of(answer: &Value) -> &str {
    answer["result"]["content"][0]["text"].as_str().unwrap()
}

#[test]
fn the_home_folder_is_never_the_project_by_accident() {
    let mut sandbox = Sandbox::with_task();
    sandbox.write("~/diary.md", "Private\n");
    let diary = sandbox.absolute("~/diary.md");
    let answers = started_at_home(
        &sandbox,
        &[
            tool_call("fix", json!({})),
            tool_call(
                "read",
                json!({"ref": diary, "domain": "work", "task": "tides"}),
            ),
            tool_call(
                "add_document",
                json!({"title": "Plan", "domain": "work", "task": "tides"}),
            ),
        ],
    );
    assert_contains(text_of(&answers[0]), "outside any project");
    assert_contains(text_of(&answers[1]), "outside the project");
    assert_contains(text_of(&answers[2]), "01-plan.md");

    sandbox.set_env("CLAUDE_PROJECT_DIR", &sandbox.absolute("~/project"));
    let answers = started_at_home(&sandbox, &[tool_call("status", json!({}))]);
    assert_contains(text_of(&answers[0]), r#""task":"tides""#);
}

#[test]
fn the_project_is_the_clients_root_with_or_without_a_handshake() {
    let sandbox = Sandbox::new();
    sandbox.write("~/my boats/a.md", "Boats\n");
    let uri = format!(
        "file://{}",
        sandbox.absolute("~/my boats").replace(' ', "%20")
    );
    let roots = json!({"roots": [{"uri": "file:///no/such/folder"}, {"uri": uri}]});
    let answers = started_at_home(
        &sandbox,
        &[
            request(
                0,
                "initialize",
                json!({"protocolVersion": "2025-06-18", "capabilities": {"roots": {}}}),
            ),
            tool_call("read", json!({"ref": "a.md"})),
            request(2, "ping", json!({})),
            json!({"jsonrpc": "2.0", "id": "ctx-tui-1", "result": roots}).to_string(),
        ],
    );
    assert_eq!(answers[0]["result"]["protocolVersion"], "2025-06-18");
    assert_eq!(answers[1]["method"], "roots/list");
    assert_eq!(text_of(&answers[2]), "Boats\n");
    assert_eq!(answers[3]["id"], 2);

    let mut params = json!({"name": "read", "arguments": {"ref": "a.md"}, "_meta": {
        "io.modelcontextprotocol/protocolVersion": "2026-07-28",
        "io.modelcontextprotocol/clientCapabilities": {"roots": {}},
    }});
    let first = request(1, "tools/call", params.clone());
    params["inputResponses"] = json!({"roots": roots});
    let answers = started_at_home(&sandbox, &[first, request(2, "tools/call", params)]);
    assert_eq!(answers[0]["result"]["resultType"], "input_required");
    assert_eq!(answers[1]["result"]["resultType"], "complete");
    assert_eq!(text_of(&answers[1]), "Boats\n");
}

#[test]
fn an_agent_moves_and_indexes_but_never_renames_a_secret() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Plan").ok();
    call(&sandbox, "move", json!({"ref": "01-01", "to": "Rollout"})).unwrap();
    assert_contains(sandbox.read("@work/tides/docs/INDEX.md"), "01-rollout.md");

    sandbox.write_tree(indoc! {"
        -- README.md --
        See [it](notes.md).
        -- notes.md --
        -- deploy/.env --
        KEY=1
    "});
    call(
        &sandbox,
        "move",
        json!({"ref": "notes.md", "to": "guide.md"}),
    )
    .unwrap();
    assert_eq!(sandbox.read("README.md"), "See [it](guide.md).\n");
    for (from, to, why) in [
        ("deploy/.env", "plain.txt", "secret"),
        ("guide.md", "Makefile", "is a document"),
        ("guide.md", "README.md", "is taken"),
        ("guide.md", "../guide.md", "outside"),
    ] {
        assert_refused(&sandbox, "move", json!({"ref": from, "to": to}), why);
    }

    call(&sandbox, "index", json!({"dialect": "structure"})).unwrap();
    assert_contains(sandbox.read("STRUCTURE.md"), "guide.md");
}
