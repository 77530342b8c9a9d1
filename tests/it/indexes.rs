//! `index --as`: writing a project's indexes from its code, and merging with what is there.

use indoc::indoc;

use crate::support::{Sandbox, assert_contains, assert_lacks, crlf, utf16};

/// Each with the name of its files.
const DIALECTS: [(&str, &str); 5] = [
    ("claude", "CLAUDE.md"),
    ("agents", "AGENTS.md"),
    ("structure", "STRUCTURE.md"),
    ("summary", "index.md"),
    ("module", "INDEX.md"),
];
const NOTHING_WRITTEN: &str = "Files: 0 created, 0 updated";

fn project() -> Sandbox {
    Sandbox::with_tree(indoc! {r#"
        -- README.md --
        # harbour

        The tide tables of a harbour. More.
        -- pyproject.toml --
        [project]
        name = 'harbour'
        dependencies = ['httpx>=1', 'pytest']
        -- Makefile --
        build:
        	true
        -- src/tides/__init__.py --
        """Water levels."""
        -- src/tides/gauge.py --
        """Reads the gauge | twice."""
        import httpx, os

        def level():
            """In metres. Never feet."""

        def unused(): pass
        -- src/tides/moon.py --
        class Phase: pass
        -- src/web/page.py --
        from tides.gauge import level
        -- src/empty/.gitkeep --
        -- tests/test_gauge.py --
        from tides import gauge
        -- node_modules/x/index.js --
        -- @commit --
    "#})
}

fn with_dates_as(text: &str, replacement: &str) -> String {
    let date = regex::Regex::new(r"\d{4}-\d\d-\d\d").unwrap();
    date.replace_all(text, replacement).into_owned()
}

#[test]
fn each_dialect_writes_its_files_without_drift_and_a_second_run_writes_nothing() {
    for (dialect, _) in DIALECTS {
        println!("{dialect}");
        let sandbox = project();
        let before = sandbox.contents();
        sandbox.ctx(&format!("index --as {dialect}")).ok();
        let written: String = sandbox
            .contents()
            .keys()
            .filter(|path| !before.contains_key(*path))
            .map(|path| format!("==> {path}\n{}\n", sandbox.read(path)))
            .collect();
        insta::assert_snapshot!(dialect, with_dates_as(&written, "DATE"));
        sandbox.assert_no_findings("");
        sandbox.assert_no_findings("--hints --rule stale-fact");
        sandbox
            .ctx("index .")
            .says("Files: 0 created, 0 updated, 0 flagged");
        sandbox.ctx("undo").ok();
        assert_eq!(sandbox.contents(), before);
    }
}

#[test]
fn a_persons_words_survive_a_rename_and_only_changed_folders_are_dated() {
    let sandbox = project();
    let changed = "src/tides/AGENTS.md";
    let unchanged = "tests/AGENTS.md";
    sandbox.ctx("index --as agents").ok();
    sandbox.replace(changed, r"Reads the gauge \| twice", "My words");
    sandbox.replace(changed, "`httpx`", "`httpx` — pinned");
    for path in [changed, unchanged] {
        let old = with_dates_as(&sandbox.read(path), "2020-01-01");
        sandbox.write(path, format!("{old}Mine: `gauge.py`\n"));
    }
    sandbox.commit("", "Index");
    let before = sandbox.read(unchanged);

    sandbox.git("", "mv src/tides/gauge.py src/tides/sensor.py");
    sandbox.write("src/tides/moon.py", "class Orbit: pass\n");
    sandbox.write("tests/test_gauge.py", "from tides import sensor\n");
    sandbox.ctx("index .").ok();
    let index = sandbox.read(changed);
    for part in [
        "Generated: 2020-01-01",
        "Updated: 20",
        "| `sensor.py` | My words |",
        "| `moon.py` | Defines `Orbit` |",
        "`httpx` — pinned",
        "-->\nMine: `gauge.py`\n",
    ] {
        assert_contains(&index, part);
    }
    assert_lacks(&index, "Updated: 2020");
    assert_eq!(sandbox.read(unchanged), before);
}

#[test]
fn a_hand_written_file_gains_a_section_in_its_own_encoding_and_loses_nothing() {
    let own = "# Tides\n\nAsk before changing the datum.\n";
    for (dialect, name) in DIALECTS {
        let path = format!("src/tides/{name}");
        let command = format!("index src/tides --as {dialect}");

        let plain = project();
        plain.write(&path, own);
        plain.ctx(&command).ok();
        let text = plain.read(&path);
        assert_contains(&text, "# Tides\n");
        assert_contains(&text, "\nAsk before changing the datum.\n");
        assert_contains(&text, "gauge.py");
        plain.ctx(&command).says(NOTHING_WRITTEN);

        let on_windows = project();
        on_windows.write(&path, utf16(&crlf(own)));
        on_windows.ctx(&command).ok();
        let expected = utf16(&crlf(&text));
        assert_eq!(on_windows.read_bytes(&path), expected, "{dialect}");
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
        let report = sandbox.ctx(command).messages();
        assert_contains(&report, why);
        assert_contains(&report, "Coverage: 0 of 1");
    }
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn files_in_trouble_are_named_and_never_stop_the_run() {
    let sandbox = project();
    sandbox
        .ctx("index .")
        .fails(2, "choose a dialect with --as");
    sandbox.write_tree(indoc! {"
        -- src/tides/broken.py --
        def (((
        -- src/tides/bundle.min.js --
        a()
        -- src/tides/made.py --
        # Generated by protoc. Do not edit.
        -- src/tides/odd `name`.py --
        # See [this](gone.md), `docs/gone.md` and @x/y <b>
    "});
    let report = sandbox.ctx("index --as claude").messages();
    assert_contains(&report, "broken.py: parses only in part");
    assert_contains(&report, "bundle.min.js: is minified");
    assert_contains(
        sandbox.read("src/tides/CLAUDE.md"),
        r"| `` odd `name`.py `` | See this, docs/gone.md and `@x/y` \<b> | |",
    );
    sandbox.assert_no_findings("");
}

/// What `index` writes about `src/web/` in this tree.
fn index_of_web(tree: &str) -> String {
    let sandbox = Sandbox::with_tree(tree);
    sandbox.ctx("index --as agents").ok();
    sandbox.read("src/web/AGENTS.md")
}

#[test]
fn imports_are_resolved_in_rust() {
    let index = index_of_web(indoc! {"
        -- Cargo.toml --
        [package]
        name = 'a'
        -- src/lib.rs --
        mod core;
        -- src/core/mod.rs --
        pub struct Tide;
        -- src/web/page.rs --
        use crate::core::Tide;
    "});
    assert_contains(index, "- `src/core/` → `Tide`\n");
}

#[test]
fn imports_are_resolved_in_typescript() {
    let index = index_of_web(indoc! {r##"
        -- tsconfig.json --
        { // aliases
          "compilerOptions": {"paths": {"#/*": ["./src/*"]}}
        }
        -- src/core/index.ts --
        export class Tide {}
        -- src/web/page.ts --
        import { Tide } from '#/core';
    "##});
    assert_contains(index, "- `src/core/` → `Tide`\n");
}

#[test]
fn imports_are_resolved_in_go() {
    let index = index_of_web(indoc! {r#"
        -- go.mod --
        module x.org/m
        -- src/core/tide.go [no-eol] --
        package core
        type Tide int
        -- src/web/page.go [no-eol] --
        package web
        import "x.org/m/src/core"
    "#});
    assert_contains(index, "- `src/core/`\n");
}

#[test]
fn imports_are_resolved_in_java() {
    let index = index_of_web(indoc! {"
        -- src/core/Tide.java --
        package core;
        public class Tide {}
        -- src/web/Page.java --
        package web;
        import core.Tide;
    "});
    assert_contains(index, "- `src/core/` → `Tide`\n");
}

#[test]
fn the_rules_that_need_code_apply_only_where_the_formats_are_used() {
    let sandbox = project();
    let rules = "--hints --rule stale-fact --rule missing-header --rule oversized-file \
                 --rule import-cycle --rule stale-symbol";
    sandbox.write_tree(indoc! {r#"
        -- src/tides/gauge.py --
        """Reads."""
        from . import moon
        def level(): pass
    "#});
    let padding = "x = 1\n".repeat(300);
    sandbox.write(
        "src/tides/moon.py",
        format!("from . import gauge\nclass Phase: pass\n{padding}"),
    );
    sandbox.assert_no_findings(rules);

    sandbox.ctx("index --as module").ok();
    let about_the_code = [
        "import-cycle src/tides/gauge.py src/tides/moon.py",
        "missing-header src/tides/moon.py src/tides/moon.py",
        "oversized-file src/tides/moon.py src/tides/moon.py",
    ];
    assert_eq!(sandbox.findings(rules), about_the_code);

    sandbox.write("src/jobs/nightly.py", "from tides.gauge import level\n");
    let stale = [
        "stale-fact AGENTS.md modules",
        "stale-fact src/tides/INDEX.md fan",
        "stale-fact src/tides/INDEX.md dependents",
    ];
    assert_eq!(sandbox.findings(rules), [stale, about_the_code].concat());
    sandbox.ctx("fix --hints").ok();
    assert_eq!(sandbox.findings(rules), about_the_code);
    assert_contains(sandbox.read("src/tides/INDEX.md"), "**Fan-in**: 2");

    sandbox.write_tree(indoc! {"
        -- src/tides/gauge.py --
        # level() is gone
        def height(): return old.level()
    "});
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
    tui.see("Folders");
    tui.keys("=").see("Index as");
    tui.keys("claude<enter>")
        .see("Files: 5 created")
        .see("+ # harbour");
    assert!(!sandbox.exists("CLAUDE.md"));
    tui.keys("<enter>").see("Done: Update the indexes");
    tui.keys("=").see("CLAUDE.md, in use here");
    tui.keys("<enter>").see("Nothing to change");
    tui.keys(":feature map<enter>")
        .see("Update the feature map?");
    tui.keys("<enter>").see("Done: Update the feature map");
    assert_contains(sandbox.read("STRUCTURE.md"), "**Stack**: Python");
}

#[test]
fn without_proof_only_a_row_with_no_words_goes_and_an_open_fence_is_not_added_to() {
    let sandbox = project();
    sandbox.write_tree(indoc! {"
        -- src/web/CLAUDE.md --
        | File | What | When to read |
        |-|-|-|
        | `page.py` | | |
        | `a.py` | | Adding a page |
        | `b.py` | Defines `B` | |
        -- src/CLAUDE.md --
        # src

        ```sh
        make
        -- .gitignore --
        tides/CLAUDE.md
        /src/tides/CLAUDE.md
    "});
    let report = sandbox.ctx("index src").messages();
    let expected = indoc! {"
        | File | What | When to read |
        |-|-|-|
        | `page.py` | | |
        | `a.py` | | Adding a page |
    "};
    assert_eq!(sandbox.read("src/web/CLAUDE.md"), expected);
    assert_contains(&report, "a.py does not exist");
    assert_contains(&report, "src/CLAUDE.md: ends inside a code block");
    assert_contains(&report, "git ignores 1 of the new files");
    sandbox.ctx("index src").says(NOTHING_WRITTEN);
}

/// The folders that have an index after `index` has run on these files.
fn indexed_folders(files: &[&str]) -> Vec<String> {
    let sandbox = Sandbox::new();
    for path in files {
        sandbox.write(path, "\n");
    }
    sandbox.ctx("index --as claude").ok();
    sandbox.commit("", "Index");
    let indexes = sandbox.git("", "ls-files '*/CLAUDE.md'");
    indexes
        .lines()
        .map(|path| path.replace("/CLAUDE.md", ""))
        .collect()
}

#[test]
fn a_folder_that_is_packed_or_served_gets_no_index_but_its_namesake_does() {
    let files = [
        "app/AndroidManifest.xml",
        "app/res/values/strings.xml",
        "app/res/values/colours.xml",
        "db/meta/_journal.json",
        "db/meta/0000_snapshot.json",
        "db/schema.ts",
        "public/robots.txt",
        "public/app.js",
        "server/res/reply.py",
        "server/static/files.py",
        "server/meta/about.py",
    ];
    let expected = [
        "app",
        "db",
        "server",
        "server/meta",
        "server/res",
        "server/static",
    ];
    assert_eq!(indexed_folders(&files), expected);
}

#[test]
fn a_chain_of_single_folders_has_one_index_at_its_end() {
    let files = [
        "pom.xml",
        "lib/com/tides/app/A.java",
        "lib/com/tides/app/B.java",
    ];
    assert_eq!(indexed_folders(&files), ["lib/com/tides/app"]);
}

#[test]
fn a_new_claude_md_imports_the_agents_md_that_it_would_hide() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- AGENTS.md --
        Keep to metres.
        -- a.py --
    "});
    sandbox.ctx("index --as claude").ok();
    assert_contains(sandbox.read("CLAUDE.md"), "\n@AGENTS.md\n");
    sandbox.assert_no_findings("");
}

#[test]
fn imports_are_resolved_in_components_through_a_tsconfig_with_comments() {
    let index = index_of_web(indoc! {r#"
        -- tsconfig.json --
        { /* shared */ "extends": "./tsconfig.base.json", }
        -- tsconfig.base.json --
        {"compilerOptions": {"paths": {"@/*": ["./src/*"], }}} // aliases
        -- src/tides/gauge.ts --
        export const level = 1
        -- src/moon/phase.ts --
        export const phase = 1
        -- src/sun/rise.ts --
        export const rise = 1
        -- src/web/Chart.vue --
        <template><p>import { rise } from '@/sun/rise'</p></template>
        <script setup lang="ts">
        import { level } from '@/tides/gauge'
        </script>
        -- src/web/Dial.svelte --
        <script>import { phase } from '../moon/phase'</script>
    "#});
    assert_contains(&index, "tides/");
    assert_contains(&index, "moon/");
    assert!(!index.contains("sun/"), "{index}");
}

#[test]
fn a_purpose_is_a_whole_sentence_where_a_cell_cuts_it_short() {
    let sentence = format!(
        "Draws the tide{} and the moon.",
        ", and then the next".repeat(8)
    );
    let index = index_of_web(&format!(
        "-- src/web/README.md --\n# Web\n\n{sentence} More.\n-- src/web/a.ts --\n"
    ));
    assert_contains(&index, &format!("## Purpose\n\n{sentence}\n"));
    assert_contains(&index, "… |");
}

#[test]
fn javadoc_tags_become_their_words() {
    let index = index_of_web(indoc! {"
        -- src/web/Tide.java --
        /** Models a {@link Port port's} tide, as {@code metres}. */
        public class Tide {}
    "});
    assert_contains(index, "| Models a port's tide, as `metres` |");
}
