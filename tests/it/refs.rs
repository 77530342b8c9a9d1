//! `refs`, as a command and as a tool.

use indoc::indoc;
use serde_json::{Value, json};

use crate::support::mcp::call;
use crate::support::{Sandbox, assert_contains, assert_lacks};

fn ferry() -> Sandbox {
    Sandbox::with_tree(indoc! {"
        -- src/fees.py --
        def charge_night(dry_run): ...
        -- src/CLAUDE.md --
        | File | What | When to read |
        | --- | --- | --- |
        | `fees.py` | Fees | Pricing |
        -- CLAUDE.md --
        # Tern

        Fees are in `src/fees.py`, and so `src/fees.py` is long.
        Not in `src/fees.pyi`, nor in `src2/berths.py`.
        -- docs/a.md --
        Call `charge_night()`, or pass `--dry-run`.
        Neither `charge_nights()` nor a charge_night in prose is that.
        See [the source](../src/fees.py#L1).
        In short, `fees.py`.
        -- @commit --
    "})
}

/// Each reference as `path:line`.
fn places(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let listed = sandbox.ctx(&format!("refs {arguments}")).ok();
    let place = |line: &str| line.split_once(": ").unwrap().0.to_owned();
    listed.lines().map(place).collect()
}

const TO_FEES: [&str; 4] = [
    "CLAUDE.md:3",
    "docs/a.md:3",
    "docs/a.md:4",
    "src/CLAUDE.md:3",
];

#[test]
fn a_path_is_found_in_text_links_and_rows_even_once_it_is_gone() {
    let sandbox = ferry();
    assert_eq!(places(&sandbox, "src/fees.py"), TO_FEES);
    let mut below = TO_FEES.to_vec();
    below.insert(1, "CLAUDE.md:4");
    assert_eq!(places(&sandbox, "src/"), below);
    assert_eq!(places(&sandbox, "-C docs ../src/fees.py"), TO_FEES);
    assert_eq!(places(&sandbox, "src2/berths.py"), ["CLAUDE.md:4"]);
    assert_eq!(places(&sandbox, "src2"), ["CLAUDE.md:4"]);

    sandbox.remove("src/fees.py");
    assert_eq!(places(&sandbox, "src/fees.py"), TO_FEES);
}

#[test]
fn a_bare_file_name_is_not_taken_for_one_of_two_files() {
    let sandbox = ferry();
    sandbox.write("lib/fees.py", "");
    assert!(!places(&sandbox, "src/fees.py").contains(&"docs/a.md:4".to_owned()));
}

#[test]
fn a_name_is_found_in_code_in_any_of_its_spellings() {
    let sandbox = ferry();
    assert_eq!(
        sandbox.ctx("refs charge_night").ok(),
        "docs/a.md:1: Call `charge_night()`, or pass `--dry-run`.\n"
    );
    for name in ["'fees.charge_night()'", "--dry-run", "dry_run"] {
        assert_eq!(places(&sandbox, name), ["docs/a.md:1"], "{name}");
    }
    sandbox.ctx("refs charge").says("No document refers to it.");
    sandbox.ctx("refs").fails(2, "PATH|NAME");
}

#[test]
fn the_tool_gives_the_commands_json_and_stays_in_the_project() {
    let sandbox = ferry();
    let printed = sandbox.ctx("refs --dry-run --json").json();
    let text = "Call `charge_night()`, or pass `--dry-run`.";
    let references = json!([{"path": "docs/a.md", "line": 1, "text": text}]);
    assert_eq!(printed, json!({"version": 1, "references": references}));

    let answer = call(&sandbox, "refs", json!({"target": "--dry-run"})).unwrap();
    let answer: Value = serde_json::from_str(&answer).unwrap();
    assert_eq!(answer["references"], references);
    assert!(call(&sandbox, "refs", json!({"target": "src2/berths.py"})).is_ok());
    let outside = call(&sandbox, "refs", json!({"target": "../private"}));
    assert_contains(outside.unwrap_err(), "outside the project");
}

#[test]
fn a_document_with_a_credential_is_named_and_not_quoted() {
    let sandbox = ferry();
    let noise = "aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0iL3oR6";
    sandbox.write("notes.md", format!("Give `charge_night()` ghp_{noise}\n"));
    let listed = sandbox.ctx("refs charge_night").ok();
    assert_contains(&listed, "notes.md:1: (not quoted");
    assert_lacks(listed, noise);
}

#[test]
fn an_item_of_a_task_is_found_in_its_index() {
    let sandbox = Sandbox::with_task();
    let path = sandbox.ctx("add doc Currents").ok();
    assert_contains(sandbox.ctx(&format!("refs {path}")).ok(), "docs/INDEX.md:");
}
