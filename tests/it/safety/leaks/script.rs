//! What a round runs, and a test that this is every command and every tool.

use serde_json::{Value, json};

use crate::support::Sandbox;
use crate::support::mcp::{exchange, request};

/// Commands that are not run, and why.
const EXCUSED: &[(&str, &str)] = &[
    ("demo", "it opens a sample store and project of its own"),
    ("mcp", "its tools are called one by one"),
];

/// Commands that only read. A search is for the start of a marker, since its words may be printed back.
pub const READING: &[&str] = &[
    "status",
    "status --json",
    "git status",
    "ls",
    "ls --json",
    "ls --tasks",
    "ls --task waves",
    "show 1",
    "path 2",
    "search hus",
    "search hus --all",
    "search hus --all --json",
    "search hus --project",
    "search hus --project --json",
    "check --hints",
    "check --hints --json",
    "check --hints --format sarif",
    "check --format github --since v0.1.0",
    "refs src",
    "refs .",
    "refs . --json",
    "refs docs/guide.md",
    "load",
    "load --json",
    "load src",
    "refresh --audit",
    "refresh --audit --json",
    "draft --all . --brief",
    // Moving a whole domain would look like copying each of its secrets.
    "rename domain work sea --dry-run",
    "rules dead-path",
    "skill",
    "completions fish",
    "man",
];

/// Commands that write, in any order. Each has a dry run first.
pub const WRITING: &[&str] = &[
    "add doc Currents",
    "add folder Charts",
    "add file inbox --in copies",
    "add repo ../library --in copies",
    "add decision Metres --supersedes BDR-001",
    "add learning Moon",
    "add blocker Fog",
    "add eval Forecast",
    "add journal Sailed",
    "add design-doc Gauges",
    "add spec Alerts",
    "describe Tides",
    "describe 2 Research",
    "mv notes/plain.md notes/simple.md",
    "mv docs/01-plain.md Simple",
    "index",
    "index --rebuild --task waves",
    "index --as claude",
    "index --as agents",
    "index --as structure src",
    "index --as summary",
    "index --as module src",
    "index --as numbered docs",
    "map",
    "scaffold docs",
    "scaffold onboard",
    "scaffold readme",
    "scaffold deploy",
    "scaffold architecture",
    "scaffold memory",
    "scaffold project",
    "refresh v0.1.0",
    "refresh --json",
    "changelog --yes",
    "handover --yes --include-deploy",
    "handover --render",
    "draft docs/guide.md#usage --yes",
    "draft --all . --yes",
    "finish task waves",
    "reopen task waves",
    "fix --hints",
    "skill install --project --yes",
    "hook install --agent claude --agent cursor",
    "commit",
    "commit --project --steps",
    "commit --project --steps --draft",
];

/// Commands that write, and that would take away what the others work on.
pub const CLOSING: &[&str] = &[
    "renumber",
    "check --write-baseline",
    "commit",
    "commit --project",
    "rm 2 --yes",
    "undo",
    "redo",
    "drop task waves",
    "import --task waves",
    "set --task waves",
    "new storms --domain work",
    "rename task storms gales",
    "delete task --task waves --yes",
];

pub const LAST: &[&str] = &["drop domain work --yes", "delete domain work --yes"];

/// Commands that are given the path of something planted.
pub const ON_A_PLACE: &[&str] = &[
    "show PLACE",
    "ls PLACE",
    "check PLACE --hints",
    "check PLACE README.md",
    "refs PLACE",
    "draft PLACE --brief",
    "draft PLACE --yes",
    "draft --all PLACE --brief",
    "draft PLACE#usage --brief",
    "describe PLACE Words --dry-run",
    "mv PLACE moved --dry-run",
    "rm PLACE --dry-run",
];

/// Commands that are given an address with a password.
pub const ON_AN_ADDRESS: &[&str] = &["add repo ADDRESS", "import --clone-from ADDRESS"];

/// Commands that read the settings.
pub const ON_SETTINGS: &[&str] = &["status", "check", "check --write-baseline --dry-run"];

pub struct Call {
    pub tool: &'static str,
    pub arguments: Value,
}

pub fn tool_calls(places: &[String]) -> Vec<Call> {
    let mut calls = vec![];
    let mut call = |tool, arguments| calls.push(Call { tool, arguments });
    call("status", json!({}));
    call("list", json!({}));
    call("list", json!({"tasks": true}));
    call("list", json!({"task": "waves"}));
    call("read", json!({"ref": "1"}));
    call("search", json!({"query": "hus"}));
    call("search", json!({"query": "hus", "all": true}));
    call("search", json!({"query": "hus", "project": true}));
    call("check", json!({"hints": true}));
    call("refs", json!({"target": "."}));
    for place in places {
        call("refs", json!({"target": place}));
        call("gaps", json!({"path": place}));
        call("read", json!({"ref": place}));
        call("list", json!({"ref": place}));
    }
    call("add_document", json!({"title": "Eddies"}));
    call("describe", json!({"ref": "4", "description": "The plan"}));
    call("fix", json!({"hints": true, "dry_run": true}));
    call("fix", json!({}));
    call("index", json!({"dialect": "claude"}));
    for place in places {
        call(
            "move",
            json!({"ref": place, "to": "moved.md", "dry_run": true}),
        );
    }
    call("move", json!({"ref": "4", "before": "1", "dry_run": true}));
    call("gaps", json!({}));
    call("fill_gaps", json!({"document": "CLAUDE.md", "cells": {}}));
    calls
}

/// The commands below this one, as its help lists them.
fn subcommands(sandbox: &Sandbox, command: &str) -> Vec<String> {
    let help = sandbox.ctx(&format!("help {command}")).ok();
    let mut found = vec![];
    let list = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let list = list.take_while(|line| !line.is_empty());
    for line in list.filter(|line| line.starts_with("  ")) {
        let name = line.split_whitespace().next().unwrap();
        if name == "help" {
            continue;
        }
        let full_name = format!("{command} {name}").trim().to_owned();
        found.extend(subcommands(sandbox, &full_name));
        found.push(full_name);
    }
    found
}

#[test]
fn every_command_is_run_or_excused() {
    let mut lines = [READING, WRITING, CLOSING, LAST].concat();
    lines.extend(EXCUSED.iter().map(|(command, _why)| command));
    let is_run = |command: &str| {
        let start = format!("{command} ");
        lines
            .iter()
            .any(|line| format!("{line} ").starts_with(&start))
    };

    let mut commands = subcommands(&Sandbox::new(), "");
    assert!(commands.contains(&"add doc".to_owned()), "{commands:?}");
    commands.retain(|command| !is_run(command));
    assert!(commands.is_empty(), "never run: {commands:?}");
}

#[test]
fn every_tool_is_called() {
    let answers = exchange(&Sandbox::new(), "", &[request(1, "tools/list", json!({}))]);
    let tools = answers[0]["result"]["tools"].as_array().unwrap();
    assert!(!tools.is_empty());
    let calls = tool_calls(&[]);
    for tool in tools {
        let name = &tool["name"];
        assert!(
            calls.iter().any(|call| name == call.tool),
            "never called: {name}"
        );
    }
}
