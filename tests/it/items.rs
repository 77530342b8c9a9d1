//! Adding, listing, showing and describing a task's items.

use std::collections::BTreeSet;
use std::fs;
use std::process::Stdio;

use crate::support::{CTX, Sandbox, TABLE, utf16};

#[test]
fn a_first_document_gets_its_folder_its_index_and_the_folders_row() {
    let sandbox = Sandbox::with_task();
    let printed = sandbox.ctx("add doc 'Read | write <b>paths'").ok();
    assert_eq!(
        printed,
        format!(
            "{}\n",
            sandbox
                .path("@work/tides/docs/01-read-write-b-paths.md")
                .display()
        )
    );
    assert_eq!(
        sandbox.read("@work/tides/INDEX.md"),
        format!("# tides\n\n{TABLE}| 01 | docs/ | |\n")
    );
    assert_eq!(
        sandbox.read("@work/tides/docs/INDEX.md"),
        format!("# docs\n\n{TABLE}| 01 | 01-read-write-b-paths.md | Read \\| write \\<b>paths |\n")
    );
    sandbox
        .ctx_with_input("add doc Plan --stdin", b"# Three steps\r\n")
        .ok();
    assert_eq!(
        sandbox.ctx("ls").ok(),
        "01     docs/\n01-01    01-read-write-b-paths.md  Read | write <b>paths\n01-02    02-plan.md                Three steps\n"
    );
    assert_eq!(sandbox.ctx("show 2").ok(), "# Three steps\n");
    assert_eq!(sandbox.findings(""), [""; 0]);
}

#[test]
fn a_new_row_copies_its_neighbours_and_the_file_keeps_its_form() {
    let sandbox = Sandbox::with_task();
    let index = "| id  | description | filename                  |\r\n|-|-|-|\r\n| 007 | Marées      | [`007-a.md`](./007-a.md)  |";
    sandbox.write("@work/tides/01-docs/INDEX.md", utf16(index));
    sandbox.write("@work/tides/01-docs/007-a.md", "");
    sandbox.ctx("add doc b --description été").ok();
    let expected = format!("{index}\r\n| 008 | été         | [`008-b.md`](./008-b.md)  |");
    assert_eq!(
        fs::read(sandbox.path("@work/tides/01-docs/INDEX.md")).unwrap(),
        utf16(&expected)
    );
}

#[test]
fn the_row_goes_to_the_ancestor_that_lists_the_folders_files() {
    let sandbox = Sandbox::with_task();
    let rows = "| 01 | docs/ | Notes |\n| 01-04 | docs/04-gone.md | Lost |\n";
    sandbox.write(
        "@work/tides/INDEX.md",
        format!("{TABLE}{rows}| 02 | data/ | Logs |\n"),
    );
    sandbox.write("@work/tides/docs/.keep", "");
    sandbox.ctx("add doc Next").ok();
    assert_eq!(
        sandbox.read("@work/tides/INDEX.md"),
        format!("{TABLE}{rows}| 01-05 | docs/05-next.md | Next |\n| 02 | data/ | Logs |\n")
    );
}

#[test]
fn an_older_task_browses_without_an_index_and_gets_one_from_disk() {
    let sandbox = Sandbox::with_task();
    sandbox.remove("@work/tides/INDEX.md");
    sandbox.write("@work/tides/docs/01-old.md", "# Old notes\n");
    sandbox.write("@work/tides/data/.env", "TOKEN=1");
    assert_eq!(sandbox.ctx("show 1").ok(), "# Old notes\n");
    sandbox.ctx("add doc New").ok();
    assert_eq!(
        sandbox.read("@work/tides/docs/INDEX.md"),
        format!("# docs\n\n{TABLE}| 01 | 01-old.md | Old notes |\n| 02 | 02-new.md | New |\n")
    );
    assert_eq!(
        sandbox.read("@work/tides/INDEX.md"),
        format!("# tides\n\n{TABLE}| 01 | docs/ | |\n| 02 | data/ | |\n")
    );
}

#[test]
fn a_folder_with_its_own_conventions_is_followed() {
    let sandbox = Sandbox::with_task();
    sandbox.write(
        "@work/tides/docs/INDEX.md",
        format!(
            "## Indexing Rules\n\nNamed by date.\n\n{TABLE}| 1 | 2026-03-02-kickoff.md | Start |\n"
        ),
    );
    sandbox.write("@work/tides/docs/2026-03-02-kickoff.md", "");
    let added = sandbox.ctx("add doc Review");
    let name = added.out.trim().rsplit('/').next().unwrap();
    assert!(
        added.err.contains("Named by date.")
            && name[..10].parse::<jiff::civil::Date>().is_ok()
            && name.ends_with("-review.md")
    );
    sandbox.ctx("add doc Other --name agenda.md").ok();
    assert!(
        sandbox
            .read("@work/tides/docs/INDEX.md")
            .ends_with(&format!(
                "| 2 | {name} | Review |\n| 3 | agenda.md | Other |\n"
            ))
    );
}

#[test]
fn ids_walk_down_folders_and_an_ambiguous_one_lists_its_candidates() {
    let sandbox = Sandbox::with_task();
    [
        "add folder Logs",
        "add folder North --in 1",
        "add doc Gauge --in 01-001",
    ]
    .iter()
    .for_each(|line| drop(sandbox.ctx(line).ok()));
    assert!(
        sandbox
            .ctx("path 1-1-1")
            .ok()
            .ends_with("tides/01-logs/01-north/01-gauge.md\n")
    );
    sandbox.write("@work/tides/01-twin.md", "");
    sandbox.ctx("show 1").fails(2, "01-logs\n  01-twin.md");
    sandbox.ctx("show 9").fails(2, "no item 9");
    let items = sandbox.ctx("ls --json").json()["items"].clone();
    assert_eq!(
        items[2],
        serde_json::json!({"id": "01-01-01", "path": "01-logs/01-north/01-gauge.md", "kind": "file", "state": "listed", "description": "Gauge"})
    );
    assert_eq!(items[3]["state"], "unlisted");
}

#[test]
fn describe_changes_only_the_description() {
    let sandbox = Sandbox::with_task();
    sandbox.write(
        "@work/tides/INDEX.md",
        format!(
            "# tides\n{TABLE}| 01 | 01-a.md | Old <!-- ctx-ignore naming --> |\n\nClosing words.\n"
        ),
    );
    sandbox.write("@work/tides/01-a.md", "");
    sandbox.ctx("describe 1 'new\nwords'").ok();
    sandbox.ctx("describe 'First try'").ok();
    sandbox.ctx("describe 'High water'").ok();
    let expected = format!(
        "# tides\n\nHigh water\n\n{TABLE}| 01 | 01-a.md | new words <!-- ctx-ignore naming --> |\n\nClosing words.\n"
    );
    assert_eq!(sandbox.read("@work/tides/INDEX.md"), expected);
    sandbox.ctx("describe 1").fails(2, "missing TEXT");
}

#[test]
fn twenty_parallel_additions_get_twenty_ids_and_leave_no_drift() {
    let sandbox = Sandbox::with_task();
    let children: Vec<_> = (0..20)
        .map(|n| {
            sandbox
                .command(CTX, "", &format!("add doc note {n}"))
                .stdout(Stdio::piped())
                .spawn()
                .unwrap()
        })
        .collect();
    let printed = children
        .into_iter()
        .map(|child| String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap());
    let ids: BTreeSet<u32> = printed
        .map(|path| path.rsplit('/').next().unwrap()[..2].parse().unwrap())
        .collect();
    assert_eq!(ids, (1..=20).collect());
    assert_eq!(sandbox.findings(""), [""; 0]);
}
