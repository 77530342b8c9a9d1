//! `draft --all`, and the same gaps over MCP, with a small script as the agent.

use indoc::{formatdoc, indoc};
use serde_json::{Value, json};

use crate::support::mcp::call;
use crate::support::{CTX, Sandbox, USER_SETTINGS, assert_contains, assert_lacks};

/// Fills each key of the object that ends the brief with words that name the document.
const FILL_ALL: &str =
    r#"sed -n '/^```json$/,$p' "$brief" | sed "s|\": \"\"|\": \"Words for $name\"|""#;

fn indexed_project() -> Sandbox {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- main.py --
        from tides.gauge import read_level
        DB_PASSWORD = "hunter2-hunter2"
        def main(): pass
        -- tides/gauge.py --
        def read_level(): pass
        -- tides/moon.py --
        """Works out the phase of the moon."""
    "#});
    sandbox.ctx("index --as claude").ok();
    sandbox.commit("", "Index the tides");
    sandbox
}

/// The agent logs the document that it is asked about in `~/calls`, and keeps the briefs in `~/briefs`.
fn answer_with(sandbox: &Sandbox, script: &str) {
    let body = formatdoc! {r#"
        brief=~/brief.$$; cat > "$brief"; cat "$brief" >> ~/briefs
        name=$(sed -n '1s/^Write the missing words of \([^ ]*\)\.md .*/\1/p' "$brief")
        echo "$name" >> ~/calls
        {script}
    "#};
    let agent = sandbox.script("~/agent", &body);
    sandbox.write(USER_SETTINGS, format!("agent:\n  command: {agent}\n"));
}

#[test]
fn children_are_asked_first_and_all_is_one_undo() {
    let sandbox = indexed_project();
    let before = sandbox.contents();
    answer_with(&sandbox, FILL_ALL);
    sandbox
        .ctx("draft --all")
        .fails(2, "2 calls for 7 gaps in 2 documents");
    assert!(!sandbox.exists("~/calls"));

    sandbox.ctx("draft --all --yes").ok();
    assert_eq!(sandbox.read("~/calls"), "tides/CLAUDE\nCLAUDE\n");
    let briefs = sandbox.read("~/briefs");
    assert_contains(&briefs, "gauge.py: Words for tides/CLAUDE");
    assert_contains(&briefs, "DB_PASSWORD = \"…\"");
    let index = sandbox.read("tides/CLAUDE.md");
    assert_contains(&index, "| `gauge.py` | Words for tides/CLAUDE | Words for");
    assert_contains(
        &index,
        "| `moon.py` | Works out the phase of the moon | Words for",
    );

    sandbox
        .ctx("draft --all --yes")
        .says("No words are missing");
    sandbox.undo(1);
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn finished_answers_outlive_a_failure_but_not_a_change_to_their_file() {
    let sandbox = indexed_project();
    answer_with(
        &sandbox,
        &format!("[ $name = CLAUDE ] && exit 3; {FILL_ALL}"),
    );
    sandbox
        .ctx("draft --all --yes")
        .fails(2, "The answers so far are kept");
    assert_eq!(sandbox.git_status(""), "");

    answer_with(&sandbox, FILL_ALL);
    sandbox.ctx("draft --all --yes").says("1 call for 4 gaps");
    sandbox.undo(1);
    sandbox.write("tides/gauge.py", "def read_depth(): pass\n");
    sandbox.ctx("draft --all --yes").says("1 call for 2 gaps");
    sandbox.undo(1);
    sandbox
        .ctx("draft --all --yes --fresh")
        .says("2 calls for 7 gaps");
}

#[test]
fn ctrl_c_keeps_what_has_been_answered() {
    let sandbox = indexed_project();
    let stall = "[ $name = CLAUDE ] && tail -f /dev/null";
    answer_with(&sandbox, &format!("{stall}; {FILL_ALL}"));
    let mut command = sandbox.pty(CTX, "draft --all --yes", 200, 20);
    command.see("1/2").keys("^c").exits_with(130);

    answer_with(&sandbox, FILL_ALL);
    sandbox.ctx("draft --all --yes").says("1 call for 4 gaps");
}

#[test]
fn an_agent_with_nothing_to_say_is_not_asked_again() {
    let sandbox = indexed_project();
    answer_with(&sandbox, r#"sed -n '/^```json$/,$p' "$brief""#);
    sandbox.ctx("draft --all --yes").ok();
    sandbox
        .ctx("draft --all --yes")
        .says("`--fresh` asks again");
    assert_eq!(sandbox.read("~/calls").lines().count(), 2);
    assert_eq!(sandbox.git_status(""), "");
}

fn fill(sandbox: &Sandbox, words: Value) -> Value {
    let arguments =
        json!({"document": "tides/CLAUDE.md", "cells": {"gauge.py: description": words}});
    serde_json::from_str(&call(sandbox, "fill_gaps", arguments).unwrap()).unwrap()
}

#[test]
fn an_answer_that_is_too_long_or_names_what_is_not_there_is_refused() {
    let sandbox = indexed_project();
    for (words, why) in [
        (json!("long ".repeat(50)), "over 200 characters"),
        (json!(7), "not text"),
        (json!("Feeds `tides/chart.py`"), "no tides/chart.py"),
        (json!("Wraps `read_depth()`"), "no read_depth()"),
        (json!("See [it](moon.py)"), "has a link"),
    ] {
        assert_contains(fill(&sandbox, words)["refused"].to_string(), why);
        assert_eq!(sandbox.git_status(""), "");
    }
    let words = "Gives `read_level()` to `main.py` | and/or @a/b.md";
    assert_eq!(fill(&sandbox, json!(words))["refused"], json!([]));
    assert_contains(
        sandbox.read("tides/CLAUDE.md"),
        r"`main.py` \| and/or `@a/b.md` |",
    );
    sandbox.assert_no_findings("");
}

#[test]
fn with_no_agent_the_gaps_are_listed_and_given_out_over_mcp() {
    let sandbox = indexed_project();
    assert_eq!(
        sandbox.ctx("draft --all").ok(),
        "tides/CLAUDE.md: 3 gaps\nCLAUDE.md: 4 gaps\n"
    );
    let mut documents = vec![];
    loop {
        let gaps: Value =
            serde_json::from_str(&call(&sandbox, "gaps", json!({})).unwrap()).unwrap();
        let Some(brief) = gaps["brief"].as_str() else {
            break;
        };
        let object = brief.rsplit("```json").next().unwrap().replace("```", "");
        let cells: Value =
            serde_json::from_str(&object.replace(": \"\"", ": \"Some words\"")).unwrap();
        call(
            &sandbox,
            "fill_gaps",
            json!({"document": gaps["document"], "cells": cells}),
        )
        .unwrap();
        documents.push(gaps["documents"].clone());
        assert!(documents.len() <= 2);
    }
    assert_eq!(documents, [2, 1]);
    assert_lacks(sandbox.read("CLAUDE.md"), "| |");
}

#[test]
fn sections_are_written_as_text_and_replace_the_request_for_them() {
    let sandbox = indexed_project();
    sandbox.ctx("scaffold architecture").ok();
    let cells = json!({"Overview": "# Tides\n<!-- all", "Boundaries": ["One way"], "Invariants": "- Metres\n- UTC"});
    let arguments = json!({"document": "ARCHITECTURE.md", "cells": cells});
    call(&sandbox, "fill_gaps", arguments).unwrap();
    let page = sandbox.read("ARCHITECTURE.md");
    assert_contains(&page, "## Overview\n\n\\# Tides\n\n\\<!-- all\n");
    assert_contains(
        &page,
        "## Boundaries\n\n- One way\n\n## Invariants\n\n- Metres\n- UTC\n",
    );
    assert_lacks(&page, "For a person to add");
}

#[test]
fn the_screen_counts_the_calls_and_then_shows_one_diff() {
    let sandbox = indexed_project();
    answer_with(&sandbox, FILL_ALL);
    let mut tui = sandbox.tui();
    tui.see("main.py").keys("^w").see("2 calls for 7 gaps");
    assert!(!sandbox.exists("~/calls"));
    tui.keys("<enter>").see("Words for CLAUDE");
    tui.keys("<enter>").see("Done");
    assert_contains(sandbox.read("tides/CLAUDE.md"), "Words for tides/CLAUDE");
}
