//! Adding, listing, showing and describing a task's items.

use std::collections::BTreeSet;
use std::process::Stdio;

use indoc::indoc;
use serde_json::json;

use crate::support::{CTX, Sandbox, assert_contains, assert_ends_with};

/// The last name of the path that `add` prints.
fn added_name(printed: &str) -> &str {
    let (_, name) = printed.trim_end().rsplit_once('/').unwrap();
    name
}

#[test]
fn a_first_document_gets_its_folder_its_index_and_the_folders_row() {
    let sandbox = Sandbox::with_task();
    let printed = sandbox.ctx("add doc 'Read | write <b>paths'").ok();
    let path = sandbox.absolute("@work/tides/docs/01-read-write-b-paths.md");
    assert_eq!(printed, format!("{path}\n"));
    sandbox.assert_files(indoc! {r"
        -- @work/tides/INDEX.md --
        # tides

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | docs/ | |
        -- @work/tides/docs/INDEX.md --
        # docs

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-read-write-b-paths.md | Read \| write \<b>paths |
    "});

    sandbox
        .ctx_with_input("add doc Plan --stdin", b"# Three steps\r\n")
        .ok();
    let listing = indoc! {"
        01     docs/
        01-01    01-read-write-b-paths.md  Read | write <b>paths
        01-02    02-plan.md                Three steps
    "};
    assert_eq!(sandbox.ctx("ls").ok(), listing);
    assert_eq!(sandbox.ctx("show 2").ok(), "# Three steps\n");
    sandbox.assert_no_findings("");
}

#[test]
fn a_new_row_copies_its_neighbours_and_the_file_keeps_its_form() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/01-docs/INDEX.md [utf16 crlf no-eol] --
        | id  | description | filename                  |
        |-|-|-|
        | 007 | Marées      | [`007-a.md`](./007-a.md)  |
        -- @work/tides/01-docs/007-a.md --
    "});
    sandbox.ctx("add doc b --description été").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/01-docs/INDEX.md [utf16 crlf no-eol] --
        | id  | description | filename                  |
        |-|-|-|
        | 007 | Marées      | [`007-a.md`](./007-a.md)  |
        | 008 | été         | [`008-b.md`](./008-b.md)  |
    "});
}

#[test]
fn the_row_goes_to_the_ancestor_that_lists_the_folders_files() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | docs/ | Notes |
        | 01-04 | docs/04-gone.md | Lost |
        | 02 | data/ | Logs |
        -- @work/tides/docs/.keep --
    "});
    sandbox.ctx("add doc Next").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | docs/ | Notes |
        | 01-04 | docs/04-gone.md | Lost |
        | 01-05 | docs/05-next.md | Next |
        | 02 | data/ | Logs |
    "});
}

#[test]
fn an_older_task_browses_without_an_index_and_gets_one_from_disk() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @rm @work/tides/INDEX.md --
        -- @work/tides/docs/01-old.md --
        # Old notes
        -- @work/tides/data/.env --
        TOKEN=1
    "});
    assert_eq!(sandbox.ctx("show 1").ok(), "# Old notes\n");
    sandbox.ctx("add doc New").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        # tides

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | docs/ | |
        | 02 | data/ | |
        -- @work/tides/docs/INDEX.md --
        # docs

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-old.md | Old notes |
        | 02 | 02-new.md | New |
    "});
}

#[test]
fn a_folder_with_its_own_conventions_is_followed() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/docs/INDEX.md --
        ## Indexing Rules

        Named by date.

        | ID | Filename | Description |
        | --- | --- | --- |
        | 1 | 2026-03-02-kickoff.md | Start |
        -- @work/tides/docs/2026-03-02-kickoff.md --
    "});
    let added = sandbox.ctx("add doc Review");
    assert_contains(&added.err, "Named by date.");
    let name = added_name(&added.out);
    let date = name.strip_suffix("-review.md").unwrap();
    assert!(date.parse::<jiff::civil::Date>().is_ok(), "{name}");

    sandbox.ctx("add doc Other --name agenda.md").ok();
    assert_ends_with(
        sandbox.read("@work/tides/docs/INDEX.md"),
        &format!("| 2 | {name} | Review |\n| 3 | agenda.md | Other |\n"),
    );
}

#[test]
fn ids_walk_down_folders_and_an_ambiguous_one_lists_its_candidates() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add folder Logs").ok();
    sandbox.ctx("add folder North --in 1").ok();
    sandbox.ctx("add doc Gauge --in 01-001").ok();
    assert_ends_with(
        sandbox.ctx("path 1-1-1").ok(),
        "tides/01-logs/01-north/01-gauge.md\n",
    );

    sandbox.write("@work/tides/01-twin.md", "");
    sandbox.ctx("show 1").fails(2, "01-logs\n  01-twin.md");
    sandbox.ctx("show 9").fails(2, "no item 9");
    let items = &sandbox.ctx("ls --json").json()["items"];
    let gauge = json!({
        "id": "01-01-01",
        "path": "01-logs/01-north/01-gauge.md",
        "kind": "file",
        "state": "listed",
        "description": "Gauge",
    });
    assert_eq!(items[2], gauge);
    assert_eq!(items[3]["state"], "unlisted");
}

#[test]
fn describe_changes_only_the_description() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        # tides
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-a.md | Old <!-- ctx-ignore naming --> |

        Closing words.
        -- @work/tides/01-a.md --
    "});
    sandbox.ctx("describe 1 'new\nwords'").ok();
    sandbox.ctx("describe 'First try'").ok();
    sandbox.ctx("describe 'High water'").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        # tides

        High water

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-a.md | new words <!-- ctx-ignore naming --> |

        Closing words.
    "});
    sandbox.ctx("describe 1").fails(2, "missing TEXT");
}

#[test]
fn twenty_parallel_additions_get_twenty_ids_and_leave_no_drift() {
    let sandbox = Sandbox::with_task();
    let mut children = vec![];
    for number in 0..20 {
        let mut command = sandbox.command(CTX, "", &format!("add doc note {number}"));
        children.push(command.stdout(Stdio::piped()).spawn().unwrap());
    }
    let mut ids = BTreeSet::<u32>::new();
    for child in children {
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success());
        let printed = String::from_utf8(output.stdout).unwrap();
        let (id, _) = added_name(&printed).split_once('-').unwrap();
        ids.insert(id.parse().unwrap());
    }
    assert_eq!(ids, (1..=20).collect());
    sandbox.assert_no_findings("");
}

#[test]
fn add_file_copies_numbers_and_lists_it() {
    let sandbox = Sandbox::with_task();
    sandbox.write("Gauge Dump.tar.gz", b"\0\x01");
    sandbox.write("read.py", "\"\"\"Reads the gauge.\"\"\"\n");
    assert_ends_with(
        sandbox.ctx("add file 'Gauge Dump.tar.gz'").ok(),
        "tides/data/01-gauge-dump.tar.gz\n",
    );
    sandbox.ctx("add file read.py").ok();
    let rows = indoc! {"
        | 01 | 01-gauge-dump.tar.gz | |
        | 02 | 02-read.py | Reads the gauge |
    "};
    assert_ends_with(sandbox.read("@work/tides/data/INDEX.md"), rows);
    let copy = "@work/tides/data/02-read.py";
    assert_eq!(sandbox.read(copy), sandbox.read("read.py"));

    sandbox.ctx("undo").ok();
    assert!(sandbox.exists("read.py"));
    assert!(!sandbox.exists(copy));
}

#[test]
fn index_keeps_descriptions_and_rebuild_takes_them_from_the_files() {
    let sandbox = Sandbox::with_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        Intro.

        | ID | Filename | Description |
        | --- | --- | --- |
        | 02 | 02-b.md | Mine |
        | 01 | 01-a.bin | Kept |
        | 09 | 09-gone.md | Lost |

        Outro.
        -- @work/tides/02-b.md --
        # Its own
        -- @work/tides/docs/01-n.md --
        # Note
    "});
    sandbox.write("@work/tides/01-a.bin", b"\0");
    sandbox.ctx("index").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        Intro.

        | ID | Filename | Description |
        | --- | --- | --- |
        | 02 | 02-b.md | Mine |
        | 01 | 01-a.bin | Kept |
        | 10 | docs/ | |

        Outro.
        -- @work/tides/docs/INDEX.md --
        # docs

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-n.md | Note |
    "});
    assert_eq!(
        sandbox.ctx("index").messages(),
        "Files: 0 created, 0 updated, 0 flagged.\n"
    );

    sandbox.ctx("index --rebuild").ok();
    sandbox.assert_files(indoc! {"
        -- @work/tides/INDEX.md --
        Intro.

        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-a.bin | Kept |
        | 02 | 02-b.md | Its own |
        | 10 | docs/ | |

        Outro.
    "});
}
