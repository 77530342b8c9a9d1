//! `search`.

use indoc::indoc;

use crate::support::samples::tidy_task;
use crate::support::{Sandbox, json_lines};

fn paths_in_any_task(sandbox: &Sandbox, query: &str) -> Vec<String> {
    let report = sandbox.ctx(&format!("search {query} --all --json")).json();
    json_lines(&report["hits"], &["path"])
}

#[test]
fn search_reads_every_encoding_and_skips_secrets_and_ignored_files() {
    let sandbox = tidy_task();
    sandbox.write_tree(indoc! {"
        -- @work/tides/03-c.md [utf16 crlf] --
        x
        une Marée (haute)
        -- @work/moon/b.md [cp1252] --
        La marée (haute) à côté
        -- @work/tides/credentials.json --
        marée (haute)
        -- .claude/a.md [no-eol] --
        marée (haute)
        -- out/b.md --
        marée (haute)
        -- .gitignore --
        out/
    "});
    assert_eq!(
        sandbox.ctx("search 'marée (h'").ok(),
        "03-c.md:2: une Marée (haute)\n"
    );
    assert_eq!(
        sandbox.ctx("search marée --project").ok(),
        ".claude/a.md:1: marée (haute)\n"
    );
    assert_eq!(
        paths_in_any_task(&sandbox, "marée"),
        ["work/moon/b.md", "work/tides/03-c.md"]
    );
    assert_eq!(paths_in_any_task(&sandbox, "Marée"), ["work/tides/03-c.md"]);
}
