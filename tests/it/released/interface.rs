//! A program written against the release keeps working. Anything may be added, and nothing taken away.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::fixture;
use crate::support::tree::{Section, Tree, entries};
use crate::support::{CTX, CTX_TUI, Sandbox, mcp};

/// The project and the store that the release answered about.
fn sample() -> Sandbox {
    let sandbox = Sandbox::with_tree(&fixture("interface/sample.txt"));
    sandbox.commit("@work", "Start");
    sandbox.git(
        "@work",
        "remote add origin https://example.invalid/team/work.git",
    );
    sandbox.git("@work", "config branch.main.remote origin");
    sandbox.ctx("set --domain work --task tides").ok();
    sandbox
}

fn sections(name: &str) -> Vec<Section> {
    Tree::parse(&fixture(name)).unwrap().sections
}

/// Adds `PATH: TYPE` for each key of a value, and `PATH = VALUE` for each that holds no others.
fn describe(value: &Value, path: &str, lines: &mut BTreeSet<String>) {
    lines.insert(format!("{path}: {}", type_name(value)));
    match value {
        Value::Object(fields) => {
            for (key, field) in fields {
                describe(field, &format!("{path}.{key}"), lines);
            }
        }
        Value::Array(items) => {
            for item in items {
                describe(item, &format!("{path}[]"), lines);
            }
        }
        _ => {
            lines.insert(format!("{path} = {value}"));
        }
    }
}

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Null => "null",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    }
}

#[track_caller]
fn assert_has_released_keys(answer: &Value, released: &Section) {
    let mut current = BTreeSet::new();
    describe(answer, "", &mut current);
    let mut gone = entries(&released.body);
    gone.retain(|line| !current.contains(*line));
    assert!(
        gone.is_empty(),
        "`{}` lacks {gone:#?} in {answer:#}",
        released.name
    );
}

/// `--help` runs nothing, and is reached only if all that stands before it is accepted.
fn is_accepted(sandbox: &Sandbox, program: &str, line: &str) -> bool {
    sandbox.run(program, &format!("{line} --help")).code == 0
}

#[test]
fn every_command_argument_and_flag_is_accepted_by_both_binaries() {
    let sandbox = Sandbox::new();
    let commands = fixture("interface/commands.txt");
    for program in [CTX, CTX_TUI] {
        let mut refused = entries(&commands);
        refused.retain(|line| !is_accepted(&sandbox, program, line));
        assert!(refused.is_empty(), "{program} refuses {refused:#?}");
    }
}

#[test]
fn what_was_never_released_is_not_accepted() {
    let sandbox = Sandbox::new();
    for line in [
        "no-such-command",
        "add no-such-kind",
        "check --no-such-flag",
        "check --format=no-such-format",
        "check --strict=x",
        "check --since",
        "status x",
    ] {
        assert!(!is_accepted(&sandbox, CTX, line), "{line}");
    }
}

#[test]
fn every_command_exits_with_the_same_code() {
    let sandbox = sample();
    for entry in entries(&fixture("interface/exit-codes.txt")) {
        let (code, line) = entry.split_once(' ').unwrap();
        let ran = sandbox.ctx(line.trim());
        assert_eq!(ran.code.to_string(), code, "{line}: {}", ran.err);
    }
}

#[test]
fn a_cancelled_question_exits_with_130() {
    let sandbox = sample();
    let mut prompt = sandbox.pty(CTX, "delete domain work", 100, 24);
    prompt.see("(y/N)").keys("^c").exits_with(130);
}

#[test]
fn every_json_key_is_still_printed() {
    let sandbox = sample();
    for released in sections("interface/json.txt") {
        assert_has_released_keys(&sandbox.ctx(&released.name).json(), &released);
    }
}

#[test]
fn github_annotations_keep_their_fields() {
    let annotations = sample().ctx("check --hints --format github").out;
    for start in entries(&fixture("interface/annotations.txt")) {
        assert!(
            annotations.lines().any(|line| line.starts_with(start)),
            "no {start} in\n{annotations}"
        );
    }
}

#[test]
fn every_rule_is_listed_and_can_be_named_in_a_flag_and_in_the_settings() {
    let sandbox = Sandbox::new();
    let report = sandbox.ctx("rules --json").json();
    let listed = report["rules"].as_array().unwrap();
    for id in entries(&fixture("interface/rules.txt")) {
        assert!(listed.iter().any(|rule| rule["id"] == id), "{id} is gone");
        sandbox.write(".ctx-tui.yaml", format!("rules:\n  {id}: off\n"));
        sandbox.ctx(&format!("check --rule {id}")).ok();
    }
}

#[test]
fn every_command_of_the_screens_can_be_bound_to_every_named_key() {
    let sandbox = Sandbox::with_task();
    let settings = fixture("interface/key-bindings.txt");
    sandbox.write_tree(&settings);
    // One unknown name would leave every key at its default.
    sandbox.tui().see("f9 help");

    sandbox.write_tree(&format!("{settings}  no-such-command: x\n"));
    sandbox.tui().see("? help");
}

/// A tool's parameters, each as `NAME: TYPE`.
fn parameters(tool: &Value) -> Vec<String> {
    let properties = tool["inputSchema"]["properties"].as_object().unwrap();
    properties
        .iter()
        .map(|(name, schema)| format!("{name}: {}", schema["type"].as_str().unwrap()))
        .collect()
}

#[test]
fn every_mcp_tool_takes_its_parameters_and_requires_no_new_one() {
    let list = mcp::request(1, "tools/list", json!({}));
    let answers = mcp::exchange(&Sandbox::new(), "", &[list]);
    let tools = answers[0]["result"]["tools"].as_array().unwrap();
    for released in sections("interface/mcp-tools.txt") {
        let name = released.name.as_str();
        let Some(tool) = tools.iter().find(|tool| tool["name"] == name) else {
            panic!("the tool {name} is gone");
        };
        let lines = entries(&released.body);
        for line in &lines {
            let parameter = line.trim_end_matches(", required").to_owned();
            assert!(
                parameters(tool).contains(&parameter),
                "{name} lacks {parameter}"
            );
        }
        let was_required: Vec<&str> = lines
            .iter()
            .filter_map(|line| line.strip_suffix(": string, required"))
            .collect();
        for parameter in tool["inputSchema"]["required"].as_array().unwrap() {
            assert!(
                was_required.contains(&parameter.as_str().unwrap()),
                "{name} now requires {parameter}"
            );
        }
    }
}

#[test]
fn every_mcp_result_keeps_its_keys() {
    let sandbox = sample();
    for released in sections("interface/mcp-results.txt") {
        let (tool, arguments) = released.name.split_once(' ').unwrap();
        let arguments = serde_json::from_str(arguments).unwrap();
        let text = mcp::call(&sandbox, tool, arguments).unwrap();
        if tool == "read" {
            assert_eq!(text, released.body);
        } else {
            assert_has_released_keys(&serde_json::from_str(&text).unwrap(), &released);
        }
    }
}
