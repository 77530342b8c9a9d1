//! `mv`, `rm`, `renumber`, `index`, `add file` and `search`.

use crate::support::{CTX, Sandbox, TABLE, utf16};

const INDEX: &str = "@work/tides/INDEX.md";
const OTHER: &str = "@work/moon/notes.md";

/// Three listed documents, a listed folder, and another task that links in.
pub fn tidy_task() -> Sandbox {
    let sandbox = Sandbox::with_task();
    let rows = "| 01 | 01-a.md | First |\n| 02 | [`02-b.md`](./02-b.md) | Second, after [a](01-a.md) |\n| 03 | 03-c.md | Third |\n| 04 | 04-old/ | Attic |\n";
    sandbox.write(INDEX, format!("# tides\n\n{TABLE}{rows}\nClosing words.\n"));
    sandbox.write("@work/tides/01-a.md", "# A\n\nSee [b](02-b.md#part).\n");
    sandbox.write(
        "@work/tides/02-b.md",
        "# B\n\n## Part\n\nBack to [a](./01-a.md).\n",
    );
    sandbox.write(
        "@work/tides/03-c.md",
        "# C\n\nRead documents 1 and 2 by 2026-01-02.\n",
    );
    sandbox.write("@work/tides/04-old/INDEX.md", TABLE);
    sandbox.write(OTHER, "[theirs](../tides/02-b.md)\n\nOwn words.\n");
    sandbox.commit("@work", "start");
    sandbox
}

#[test]
fn every_kind_of_reference_follows_a_rename_in_its_own_style() {
    let sandbox = tidy_task();
    let text = |name: &str| {
        format!(
            "[x](<{name}#part> \"T\") [{name}](./{name}) ![i]({name}) [r] `{name}:3` `tides/{name}` `.ctxlayer/work/tides/{name}`\r\n\
             @{name} <a href=\"{name}\">h</a> and plain {name}, not 102-b.md or `other/02-b.md`.\r\n\r\n[r]: {name} 'T'\r\n\r\n```\r\n02-b.md\r\n```\r\n"
        )
    };
    sandbox.write("@work/tides/03-c.md", utf16(&text("02-b.md")));
    assert!(
        sandbox
            .ctx("mv 2 'The Better Plan'")
            .ok()
            .ends_with("/tides/02-the-better-plan.md\n")
    );
    assert_eq!(
        std::fs::read(sandbox.path("@work/tides/03-c.md")).unwrap(),
        utf16(&text("02-the-better-plan.md"))
    );
    assert!(sandbox.read(INDEX).contains(
        "| 02 | [`02-the-better-plan.md`](./02-the-better-plan.md) | Second, after [a](01-a.md) |\n"
    ));
    assert!(
        sandbox
            .read(OTHER)
            .starts_with("[theirs](../tides/02-the-better-plan.md)")
    );
}

#[test]
fn a_moved_document_takes_the_next_id_its_row_and_its_own_links() {
    let sandbox = tidy_task();
    sandbox.link("@work/tides/.latest", "02-b.md");
    sandbox.ctx("mv 2 4").ok();
    assert_eq!(
        sandbox.read("@work/tides/04-old/INDEX.md"),
        format!("{TABLE}| 01 | 01-b.md | Second, after [a](../01-a.md) |\n")
    );
    assert!(
        sandbox
            .read("@work/tides/.latest")
            .ends_with("[a](../01-a.md).\n")
            && !sandbox.read(INDEX).contains("Second")
    );
    assert!(
        sandbox
            .read("@work/tides/01-a.md")
            .contains("(04-old/01-b.md#part)")
    );
    sandbox.ctx("mv 4 ../moon").ok();
    assert!(
        sandbox.read(OTHER).starts_with("[theirs](01-old/01-b.md)")
            && sandbox
                .read("@work/moon/INDEX.md")
                .contains("| 01 | 01-old/ | Attic |")
    );
    assert_eq!(
        [sandbox.findings(""), sandbox.findings("--task moon")].concat(),
        [""; 0]
    );
}

#[test]
fn reordering_passes_ids_along_and_bare_numbers_change_only_on_request() {
    let sandbox = tidy_task();
    let listed = sandbox.ctx("mv 3 --before 1");
    assert!(
        listed.err.contains("tides/03-c.md:3: 1 → 2")
            && listed.err.contains("tides/03-c.md:3: 2 → 3")
            && !listed.err.contains("01-02 →"),
        "{}",
        listed.err
    );
    let rows = "| 01 | 01-c.md | Third |\n| 02 | 02-a.md | First |\n| 03 | [`03-b.md`](./03-b.md) | Second, after [a](02-a.md) |\n| 04 | 04-old/ | Attic |\n";
    assert_eq!(
        sandbox.read(INDEX),
        format!("# tides\n\n{TABLE}{rows}\nClosing words.\n")
    );
    assert!(
        sandbox
            .read("@work/tides/01-c.md")
            .contains("documents 1 and 2")
    );
    sandbox.ctx("undo").ok();
    sandbox.ctx("mv 3 --before 1 --numbers").ok();
    assert!(
        sandbox
            .read("@work/tides/01-c.md")
            .contains("documents 2 and 3 by 2026-01-02")
    );
    sandbox.ctx("undo").ok();
    assert_eq!(
        sandbox
            .pty(CTX, "mv 3 --before 1", 120, 24)
            .see("2 → 3")
            .keys("<down> <enter>")
            .exit_code(),
        0
    );
    assert!(
        sandbox
            .read("@work/tides/01-c.md")
            .contains("documents 1 and 3")
    );
}

#[test]
fn renumber_closes_gaps_numbers_strays_and_leaves_heaps_and_conventions() {
    let sandbox = Sandbox::with_task();
    let rows = "| 03 | docs/ | Notes |\n| 03-05 | docs/05-note.md | Five |\n| 03-09 | docs/09-note.md | Nine |\n| 07 | 07-logs/ | Heap |\n| 08 | 08-meetings/ | Own |\n";
    sandbox.write(INDEX, format!("{TABLE}{rows}"));
    sandbox.write(
        "@work/tides/08-meetings/INDEX.md",
        format!("## Indexing Rules\n\nAs they come.\n\n{TABLE}| 4 | 9-x.md | X |\n"),
    );
    for path in [
        "docs/05-note.md",
        "docs/09-note.md",
        "docs/stray.md",
        "README.md",
        "07-logs/5-a.log",
        "08-meetings/9-x.md",
    ] {
        sandbox.write(&format!("@work/tides/{path}"), "# Own words\n");
    }
    sandbox.ctx("renumber").ok();
    let rows = "| 01 | docs/ | Notes |\n| 01-01 | docs/01-note.md | Five |\n| 01-02 | docs/02-note.md | Nine |\n| 01-03 | docs/03-stray.md | Own words |\n\
                | 02 | 02-logs/ | Heap |\n| 03 | 03-meetings/ | Own |\n| 04 | README.md | Own words |\n";
    assert_eq!(sandbox.read(INDEX), format!("{TABLE}{rows}"));
    assert!(
        sandbox.exists("@work/tides/02-logs/5-a.log")
            && sandbox.exists("@work/tides/03-meetings/9-x.md")
    );
    assert_eq!(sandbox.ctx("renumber").err, "Nothing to change.\n");
    sandbox.ctx("renumber 3").fails(2, "conventions of its own");
}

#[test]
fn rm_shows_what_links_there_first() {
    let sandbox = tidy_task();
    let before = sandbox.contents();
    sandbox.ctx("rm 2").fails(
        2,
        "named on 2 lines:\n  moon/notes.md:1: [theirs](../tides/02-b.md)\n  tides/01-a.md:3:",
    );
    sandbox.ctx("rm 2 --yes").ok();
    sandbox.ctx("rm 4").ok();
    assert_eq!(
        sandbox.read(INDEX),
        format!(
            "# tides\n\n{TABLE}| 01 | 01-a.md | First |\n| 03 | 03-c.md | Third |\n\nClosing words.\n"
        )
    );
    (0..2).for_each(|_| drop(sandbox.ctx("undo").ok()));
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_refusal_leaves_everything_as_it_was() {
    let sandbox = tidy_task();
    sandbox.write("@work/tides/03-C2.md", "");
    let before = sandbox.contents();
    for (line, words) in [
        ("mv 03-c.md 03-c2.md", "is taken"),
        ("mv 1 02-other.md", "02-b.md has ID 02 already"),
        ("mv 4 04-old/inner/", "into itself"),
        ("mv 3 x", "could be any of these"),
        ("mv 1 2", "use --before"),
        ("mv 1 ../..", "only move within"),
        ("mv 1", "DEST or --before"),
        ("rm INDEX.md", "is not an item"),
        ("add file nowhere.txt", "cannot find"),
        ("add repo ../nowhere", "does not exist"),
        ("add repo -- --upload-pack=x", "starts with a dash"),
    ] {
        sandbox.ctx(line).fails(2, words);
    }
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_commit_takes_our_edits_to_other_tasks_and_nothing_else_there() {
    let sandbox = tidy_task();
    sandbox.ctx("mv 2 one").ok();
    sandbox.write(
        OTHER,
        sandbox.read(OTHER).replace("Own words", "Unfinished"),
    );
    sandbox.ctx("mv 2 two").ok();
    sandbox.ctx("commit").ok();
    assert_eq!(
        sandbox.git("@work", "show HEAD:moon/notes.md"),
        "[theirs](../tides/02-two.md)\n\nOwn words.\n"
    );
    assert_eq!(sandbox.git("@work", "status --short"), " M moon/notes.md\n");
}

#[test]
fn in_a_project_rows_and_links_follow_and_the_past_is_left_alone() {
    let sandbox = Sandbox::new();
    let head = "| File | What | When to read |\n| --- | --- | --- |\n";
    sandbox.write(
        "src/CLAUDE.md",
        format!(
            "{head}| `a.py` | Alpha | Adding |\n| `b.py` | Beta | Fixing |\n| `c.py` | Gamma | Testing |\n"
        ),
    );
    sandbox.write(
        "lib/CLAUDE.md",
        format!("{head}| `z.py` | Omega | Ending |\n"),
    );
    ["src/a.py", "src/b.py", "src/c.py", "lib/z.py"]
        .iter()
        .for_each(|path| sandbox.write(path, ""));
    ["README.md", "CHANGELOG.md"]
        .iter()
        .for_each(|path| sandbox.write(path, "`src/a.py` [a](/src/a.py)\n"));
    sandbox.ctx("mv src/a.py lib/y.py").ok();
    sandbox.ctx("mv src/c.py --before src/b.py").ok();
    assert_eq!(
        sandbox.read("src/CLAUDE.md"),
        format!("{head}| `c.py` | Gamma | Testing |\n| `b.py` | Beta | Fixing |\n")
    );
    assert!(
        sandbox
            .read("lib/CLAUDE.md")
            .ends_with("| `y.py` | Alpha | Adding |\n")
    );
    assert_eq!(
        [sandbox.read("README.md"), sandbox.read("CHANGELOG.md")],
        ["`lib/y.py` [a](/lib/y.py)\n", "`src/a.py` [a](/lib/y.py)\n"]
    );
}

#[test]
fn index_keeps_descriptions_and_rebuild_takes_them_from_the_files() {
    let sandbox = Sandbox::with_task();
    sandbox.write(INDEX, format!("Intro.\n\n{TABLE}| 02 | 02-b.md | Mine |\n| 01 | 01-a.bin | Kept |\n| 09 | 09-gone.md | Lost |\n\nOutro.\n"));
    sandbox.write("@work/tides/01-a.bin", b"\0");
    sandbox.write("@work/tides/02-b.md", "# Its own\n");
    sandbox.write("@work/tides/docs/01-n.md", "# Note\n");
    sandbox.ctx("index").ok();
    assert_eq!(
        sandbox.read(INDEX),
        format!(
            "Intro.\n\n{TABLE}| 02 | 02-b.md | Mine |\n| 01 | 01-a.bin | Kept |\n| 10 | docs/ | |\n\nOutro.\n"
        )
    );
    assert_eq!(
        sandbox.read("@work/tides/docs/INDEX.md"),
        format!("# docs\n\n{TABLE}| 01 | 01-n.md | Note |\n")
    );
    assert_eq!(
        sandbox.ctx("index").err,
        "Files: 0 created, 0 updated, 0 flagged.\n"
    );
    sandbox.ctx("index --rebuild").ok();
    assert_eq!(
        sandbox.read(INDEX),
        format!(
            "Intro.\n\n{TABLE}| 01 | 01-a.bin | Kept |\n| 02 | 02-b.md | Its own |\n| 10 | docs/ | |\n\nOutro.\n"
        )
    );
}

#[test]
fn add_file_copies_numbers_and_lists_it() {
    let sandbox = Sandbox::with_task();
    sandbox.write("Gauge Dump.tar.gz", b"\0\x01");
    sandbox.write("read.py", "\"\"\"Reads the gauge.\"\"\"\n");
    assert!(
        sandbox
            .ctx("add file 'Gauge Dump.tar.gz'")
            .ok()
            .ends_with("tides/data/01-gauge-dump.tar.gz\n")
    );
    sandbox.ctx("add file read.py").ok();
    assert!(
        sandbox
            .read("@work/tides/data/INDEX.md")
            .ends_with("| 01 | 01-gauge-dump.tar.gz | |\n| 02 | 02-read.py | Reads the gauge |\n")
    );
    sandbox.ctx("undo").ok();
    assert!(sandbox.exists("read.py") && !sandbox.exists("@work/tides/data/02-read.py"));
}

#[test]
fn search_reads_every_encoding_and_skips_secrets_and_ignored_files() {
    let sandbox = tidy_task();
    sandbox.write("@work/tides/03-c.md", utf16("x\r\nune Marée (haute)\r\n"));
    sandbox.write("@work/moon/b.md", b"La mar\xe9e (haute) \xe0 c\xf4t\xe9\n");
    ["@work/tides/credentials.json", ".claude/a.md", "out/b.md"]
        .iter()
        .for_each(|path| sandbox.write(path, "marée (haute)"));
    sandbox.write(".gitignore", "out/\n");
    assert_eq!(
        sandbox.ctx("search 'marée (h'").ok(),
        "03-c.md:2: une Marée (haute)\n"
    );
    assert_eq!(
        sandbox.ctx("search marée --project").ok(),
        ".claude/a.md:1: marée (haute)\n"
    );
    let paths = |query: &str| {
        sandbox.ctx(&format!("search {query} --all --json")).json()["hits"]
            .as_array()
            .unwrap()
            .iter()
            .map(|hit| hit["path"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(paths("marée"), ["work/moon/b.md", "work/tides/03-c.md"]);
    assert_eq!(paths("Marée"), ["work/tides/03-c.md"]);
}
