//! `index --as`: writing a project's indexes from its code, and merging with what is there.

use crate::support::{Sandbox, utf16};

const DIALECTS: [(&str, &str); 5] = [
    ("claude", "CLAUDE.md"),
    ("agents", "AGENTS.md"),
    ("structure", "STRUCTURE.md"),
    ("summary", "index.md"),
    ("module", "INDEX.md"),
];

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    for (path, content) in [
        (
            "README.md",
            "# harbour\n\nThe tide tables of a harbour. More.\n",
        ),
        (
            "pyproject.toml",
            "[project]\nname = 'harbour'\ndependencies = ['httpx>=1', 'pytest']\n",
        ),
        ("Makefile", "build:\n\ttrue\n"),
        ("src/tides/__init__.py", "\"\"\"Water levels.\"\"\"\n"),
        (
            "src/tides/gauge.py",
            "\"\"\"Reads the gauge | twice.\"\"\"\nimport httpx, os\n\ndef level():\n    \"\"\"In metres. Never feet.\"\"\"\n\ndef unused(): pass\n",
        ),
        ("src/tides/moon.py", "class Phase: pass\n"),
        ("src/web/page.py", "from tides.gauge import level\n"),
        ("src/empty/.gitkeep", ""),
        ("tests/test_gauge.py", "from tides import gauge\n"),
        ("node_modules/x/index.js", ""),
    ] {
        sandbox.write(path, content);
    }
    sandbox.commit("", "Start");
    sandbox
}

fn undated(text: &str) -> String {
    regex::Regex::new(r"\d{4}-\d\d-\d\d")
        .unwrap()
        .replace_all(text, "DATE")
        .into_owned()
}

#[test]
fn each_dialect_writes_its_files_without_drift_and_then_rests() {
    for (dialect, _) in DIALECTS {
        let sandbox = project();
        let before = sandbox.contents();
        sandbox.ctx(&format!("index --as {dialect}")).ok();
        let after = sandbox.contents();
        let new = after.keys().filter(|path| !before.contains_key(*path));
        let written: String = new
            .map(|path| format!("==> {path}\n{}\n", sandbox.read(path)))
            .collect();
        insta::assert_snapshot!(dialect, undated(&written));
        assert_eq!(
            [
                sandbox.findings(""),
                sandbox.findings("--hints --rule stale-fact")
            ]
            .concat(),
            [""; 0],
            "{dialect}"
        );
        assert!(
            sandbox
                .ctx("index .")
                .err
                .contains("0 created, 0 updated, 0 flagged"),
            "{dialect}"
        );
        sandbox.ctx("undo").ok();
        assert_eq!(sandbox.contents(), before, "{dialect}");
    }
}

#[test]
fn a_persons_words_survive_a_rename_and_only_changed_folders_are_dated() {
    let sandbox = project();
    sandbox.ctx("index --as agents").ok();
    let dates = regex::Regex::new(r"\d{4}-\d\d-\d\d").unwrap();
    for path in ["src/tides/AGENTS.md", "tests/AGENTS.md"] {
        let own = sandbox
            .read(path)
            .replace("Reads the gauge \\| twice", "My words")
            .replace("`httpx`", "`httpx` — pinned");
        sandbox.write(
            path,
            dates.replace_all(&own, "2020-01-01").into_owned() + "Mine: `gauge.py`\n",
        );
    }
    sandbox.commit("", "Index");
    let untouched = sandbox.read("tests/AGENTS.md");
    sandbox.git("", "mv src/tides/gauge.py src/tides/sensor.py");
    sandbox.write("src/tides/moon.py", "class Orbit: pass\n");
    sandbox.write("tests/test_gauge.py", "from tides import sensor\n");
    sandbox.ctx("index .").ok();
    let index = sandbox.read("src/tides/AGENTS.md");
    for kept in [
        "Generated: 2020-01-01",
        "| `sensor.py` | My words |",
        "| `moon.py` | Defines `Orbit` |",
        "`httpx` — pinned",
        "-->\nMine: `gauge.py`\n",
    ] {
        assert!(index.contains(kept), "{kept} in {index}");
    }
    assert!(!index.contains("Updated: 2020"));
    assert_eq!(sandbox.read("tests/AGENTS.md"), untouched);
}

#[test]
fn a_hand_written_file_gains_a_section_in_its_own_encoding_and_loses_nothing() {
    for (dialect, name) in DIALECTS {
        let (plain, saved, path) = (project(), project(), format!("src/tides/{name}"));
        let own = "# Tides\n\nAsk before changing the datum.\n";
        plain.write(&path, own);
        saved.write(&path, utf16(&own.replace('\n', "\r\n")));
        [&plain, &saved]
            .iter()
            .for_each(|sandbox| drop(sandbox.ctx(&format!("index src/tides --as {dialect}")).ok()));
        let text = plain.read(&path);
        assert!(
            own.lines().all(|line| text.contains(line)) && text.contains("gauge.py"),
            "{text}"
        );
        assert_eq!(
            saved.contents()[&path],
            utf16(&text.replace('\n', "\r\n")),
            "{dialect}"
        );
        assert!(
            plain
                .ctx(&format!("index src/tides --as {dialect}"))
                .err
                .contains("0 created, 0 updated"),
            "{text}"
        );
    }
}

#[test]
fn one_dialect_never_takes_anothers_file() {
    let sandbox = project();
    sandbox.ctx("index src/tides --as summary").ok();
    sandbox.ctx("map").ok();
    sandbox.link("src/CLAUDE.md", "../README.md");
    let before = sandbox.contents();
    for (command, why) in [
        (
            "index src/tides --as module",
            "INDEX.md: would differ only in letter case from index.md",
        ),
        (
            "index README.md --as structure",
            "STRUCTURE.md: is an index in the map dialect",
        ),
        ("index src/CLAUDE.md --as claude", "CLAUDE.md: is a link"),
    ] {
        let report = sandbox.ctx(command).err;
        assert!(
            report.contains(why) && report.contains("Coverage: 0 of 1"),
            "{report}"
        );
    }
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn files_in_trouble_are_named_and_never_stop_the_run() {
    let sandbox = project();
    sandbox
        .ctx("index .")
        .fails(2, "choose a dialect with --as");
    sandbox.write("src/tides/broken.py", "def (((\n");
    sandbox.write("src/tides/bundle.min.js", "a()");
    sandbox.write("src/tides/made.py", "# Generated by protoc. Do not edit.\n");
    sandbox.write(
        "src/tides/odd `name`.py",
        "# See [this](gone.md), `docs/gone.md` and @x/y <b>\n",
    );
    let report = sandbox.ctx("index --as claude").err;
    for named in [
        "broken.py: parses only in part",
        "bundle.min.js: is minified",
    ] {
        assert!(report.contains(named), "{report}");
    }
    assert!(
        sandbox
            .read("src/tides/CLAUDE.md")
            .contains("| `` odd `name`.py `` | See this, docs/gone.md and `@x/y` \\<b> | |")
    );
    assert_eq!(sandbox.findings(""), [""; 0]);
}

#[test]
fn imports_are_resolved_in_every_language() {
    let cases: [&[(&str, &str)]; 4] = [
        &[
            ("Cargo.toml", "[package]\nname = 'a'"),
            ("src/lib.rs", "mod core;"),
            ("src/core/mod.rs", "pub struct Tide;"),
            ("src/web/page.rs", "use crate::core::Tide;"),
        ],
        &[
            (
                "tsconfig.json",
                "{ // aliases\n\"compilerOptions\": {\"paths\": {\"#/*\": [\"./src/*\"]}}}",
            ),
            ("src/core/index.ts", "export class Tide {}"),
            ("src/web/page.ts", "import { Tide } from '#/core';"),
        ],
        &[
            ("go.mod", "module x.org/m\n"),
            ("src/core/tide.go", "package core\ntype Tide int"),
            (
                "src/web/page.go",
                "package web\nimport \"x.org/m/src/core\"",
            ),
        ],
        &[
            ("src/core/Tide.java", "package core;\npublic class Tide {}"),
            ("src/web/Page.java", "package web;\nimport core.Tide;"),
        ],
    ];
    for (files, expected) in cases.into_iter().zip([
        "- `src/core/` → `Tide`\n",
        "- `src/core/` → `Tide`\n",
        "- `src/core/`\n",
        "- `src/core/` → `Tide`\n",
    ]) {
        let sandbox = Sandbox::new();
        files
            .iter()
            .for_each(|(path, content)| sandbox.write(path, content));
        sandbox.ctx("index --as agents").ok();
        assert!(
            sandbox.read("src/web/AGENTS.md").contains(expected),
            "{files:?}: {}",
            sandbox.read("src/web/AGENTS.md")
        );
    }
}

#[test]
fn the_rules_that_need_code_speak_only_where_the_formats_are_used() {
    let sandbox = project();
    let hints = || {
        sandbox.findings("--hints --rule stale-fact --rule missing-header --rule oversized-file --rule import-cycle --rule stale-symbol")
    };
    sandbox.write(
        "src/tides/moon.py",
        format!(
            "from . import gauge\nclass Phase: pass\n{}",
            "x = 1\n".repeat(300)
        ),
    );
    sandbox.write(
        "src/tides/gauge.py",
        "\"\"\"Reads.\"\"\"\nfrom . import moon\ndef level(): pass\n",
    );
    assert_eq!(hints(), [""; 0]);
    sandbox.ctx("index --as module").ok();
    let standing = [
        "import-cycle src/tides/gauge.py src/tides/moon.py",
        "missing-header src/tides/moon.py src/tides/moon.py",
        "oversized-file src/tides/moon.py src/tides/moon.py",
    ];
    assert_eq!(hints(), standing);

    sandbox.write("src/jobs/nightly.py", "from tides.gauge import level\n");
    let stale = [
        "stale-fact AGENTS.md modules",
        "stale-fact src/tides/INDEX.md fan",
        "stale-fact src/tides/INDEX.md dependents",
    ];
    assert_eq!(hints(), [stale, standing].concat());
    sandbox.ctx("fix --hints").ok();
    assert_eq!(hints(), standing);
    assert!(sandbox.read("src/tides/INDEX.md").contains("**Fan-in**: 2"));

    sandbox.write(
        "src/tides/gauge.py",
        "# level() is gone\ndef height(): return old.level()\n",
    );
    assert_eq!(
        sandbox.findings(""),
        ["stale-symbol src/tides/INDEX.md level"]
    );
}

#[test]
fn the_project_screen_shows_the_diff_first() {
    let sandbox = project();
    sandbox.write("AGENTS.md", "# Harbour\n");
    let mut tui = sandbox.tui();
    tui.see("Folders")
        .keys("=")
        .see("Index as")
        .keys("claude<enter>")
        .see("Files: 5 created")
        .see("+ # harbour");
    assert!(!sandbox.exists("CLAUDE.md"));
    tui.keys("<enter>")
        .see("Done: Update the indexes")
        .keys("=")
        .see("CLAUDE.md, in use here")
        .keys("<enter>")
        .see("Nothing to change");
    tui.keys(":feature map<enter>")
        .see("Update the feature map?")
        .keys("<enter>")
        .see("Done: Update the feature map");
    assert!(sandbox.read("STRUCTURE.md").contains("**Stack**: Python"));
}

#[test]
fn without_proof_only_a_row_with_no_words_goes_and_an_open_fence_is_not_added_to() {
    let sandbox = project();
    let head = "| File | What | When to read |\n|-|-|-|\n| `page.py` | | |\n| `a.py` | | Adding a page |\n";
    sandbox.write(
        "src/web/CLAUDE.md",
        format!("{head}| `b.py` | Defines `B` | |\n"),
    );
    sandbox.write("src/CLAUDE.md", "# src\n\n```sh\nmake\n");
    sandbox.write(".gitignore", "tides/CLAUDE.md\n/src/tides/CLAUDE.md\n");
    let report = sandbox.ctx("index src").err;
    assert_eq!(sandbox.read("src/web/CLAUDE.md"), head);
    for note in [
        "a.py does not exist",
        "src/CLAUDE.md: ends inside a code block",
        "git ignores 1 of the new files",
    ] {
        assert!(report.contains(note), "{report}");
    }
    assert!(
        sandbox
            .ctx("index src")
            .err
            .contains("0 created, 0 updated")
    );
}
