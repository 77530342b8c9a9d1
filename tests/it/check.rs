//! `check` and `fix` as commands: formats, gates, settings, baselines and bad input.

use indoc::{formatdoc, indoc};
use serde_json::json;

use crate::support::mcp::call;
use crate::support::{
    CTX_TUI, Sandbox, TABLE, assert_contains, assert_ends_with, assert_lacks, assert_starts_with,
    json_lines,
};

/// With a rename that left one link behind.
fn renamed() -> Sandbox {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- docs/a, b.md --
        # Tides
        -- my docs/README.md --
        潮 [tides](<../docs/a, b.md>)
        -- @commit --
    "});
    sandbox.rename("docs/a, b.md", "docs/100%.md");
    sandbox.commit("", "Rename the page");
    sandbox
}

#[test]
fn every_format_says_where_what_and_since_when() {
    let sandbox = renamed();
    let commit = &sandbox.git("", "rev-parse HEAD")[..7];
    let message = "../docs/a, b.md was renamed to ../docs/100%.md";

    let reason =
        format!("docs/a, b.md was here when this line was written, and {commit} renamed it");

    let text = sandbox.ctx("check");
    let expected = formatdoc! {"
        my docs/README.md:1:12: error[broken-link] {message}
            1 │ 潮 [tides](<../docs/a, b.md>)
              │             ^^^^^^^^^^^^^^^
              = {reason} (\"Rename the page\")
              = fix: Point to ../docs/100%.md

        1 error and 0 warnings in 2 files. `ctx fix` mends 1. 0 of 1 claim holds.
    "};
    assert_eq!(text.code, 1);
    assert_eq!(text.out, expected);

    let expected = json!({
        "version": 1,
        "findings": [{
            "rule": "broken-link",
            "severity": "error",
            "path": "my docs/README.md",
            "line": 1,
            "column": 12,
            "target": "../docs/a, b.md",
            "message": message,
            "reason": reason,
            "fix": "auto",
            "offer": "Point to ../docs/100%.md",
            "commit": commit,
        }],
        "summary": {"files": 2, "errors": 1, "warnings": 0, "hints": 0, "claims": 1, "claims_holding": 0},
    });
    assert_eq!(sandbox.ctx("check --format json").json(), expected);

    assert_eq!(
        sandbox.ctx("check --format github").out,
        format!(
            "::error file=my docs/README.md,line=1,col=12,title=broken-link\
         ::../docs/a, b.md was renamed to ../docs/100%25.md%0A{reason}\n"
        )
    );

    let run = &sandbox.ctx("check --format sarif").json()["runs"][0];
    let result = &run["results"][0];
    let rule = result["ruleIndex"].as_u64().unwrap() as usize;
    assert_eq!(run["tool"]["driver"]["rules"][rule]["id"], "broken-link");
    assert_eq!(result["message"]["text"], format!("{message}\n{reason}"));
    let location = &result["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "my%20docs/README.md");

    assert_ends_with(
        sandbox.ctx("fix --dry-run").ok(),
        "+潮 [tides](<../docs/100%25.md>)\n",
    );
}

#[test]
fn sarif_has_what_github_requires_and_the_fixes() {
    let sandbox = renamed();
    sandbox.link("nowhere.md", "absent.md");
    let run = &sandbox.ctx("check --format sarif").json()["runs"][0];
    for rule in run["tool"]["driver"]["rules"].as_array().unwrap() {
        let length = rule["fullDescription"]["text"].as_str().unwrap().len();
        assert!((1..=1024).contains(&length), "{rule}");
    }
    let [link, dangling] = &run["results"].as_array().unwrap()[..] else {
        panic!("{run}");
    };
    let region = json!({"startLine": 1, "startColumn": 12, "endLine": 1, "endColumn": 27});
    assert_eq!(link["locations"][0]["physicalLocation"]["region"], region);
    // The value that GitHub's own method gives for this line.
    let fingerprints = json!({"primaryLocationLineHash": "4a81eab5af6af084:1"});
    assert_eq!(link["partialFingerprints"], fingerprints);
    assert_eq!(
        link["fixes"][0]["artifactChanges"][0]["replacements"],
        json!([{"deletedRegion": region, "insertedContent": {"text": "../docs/100%25.md"}}])
    );

    assert!(dangling["partialFingerprints"]["primaryLocationLineHash"].is_string());
    assert_eq!(
        dangling["locations"][0]["physicalLocation"]["region"]["endLine"],
        1
    );
}

#[test]
fn check_and_fix_take_several_paths_as_a_hook_passes_them() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- a.md --
        [x](old.md)
        -- docs/b.md --
        [y](../old.md)
        -- c.md --
        [z](old.md)
        -- tool.py --
        # [w](old.md)
        -- old.md --
        # Old
        -- @commit --
        -- @mv old.md new.md --
        -- @commit --
    "});
    let paths = "docs/b.md tool.py a.md docs a.md";
    assert_eq!(
        sandbox.findings(paths),
        ["broken-link a.md old.md", "broken-link docs/b.md ../old.md"]
    );
    assert_starts_with(sandbox.ctx("check tool.py").ok(), "No drift in 0 files.");
    sandbox
        .ctx("check a.md lost.md")
        .fails(2, "cannot find lost.md");

    sandbox.ctx(&format!("fix {paths}")).ok();
    assert_eq!(sandbox.findings(""), ["broken-link c.md old.md"]);
    sandbox.git("", "mv c.md d.md");
    sandbox.assert_no_findings("--since HEAD a.md d.md");
}

#[test]
fn paths_in_a_task_and_in_another_project_are_reported_from_this_one() {
    let sandbox = Sandbox::with_task();
    for path in ["a.md", "inner/a.md", "@work/tides/a.md"] {
        sandbox.write(path, "[x](gone.md)\n");
    }
    sandbox.commit("inner", "Start");
    let paths = ".ctxlayer/work/tides/a.md inner/a.md a.md";
    assert_eq!(
        sandbox.findings(paths),
        [
            "broken-link a.md gone.md",
            "broken-link inner/a.md gone.md",
            "broken-link .ctxlayer/work/tides/a.md gone.md",
        ]
    );
    sandbox
        .ctx(&format!("check --write-baseline {paths}"))
        .fails(2, "a baseline of its own");
}

#[test]
fn the_summary_counts_claims_and_not_words_that_look_like_them() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- src/fees.py --
        def charge_night(): ...
        -- guide.md --
        # Guide
        -- AGENTS.md --
        `charge_night()` is in `src/fees.py`, says [the guide](guide.md).
        [Its end](guide.md#end) and [the rest](gone.md) are missing.
        Node.js, e.g. `os.path` or `read_csv()`, and/or v1.2 are none of ours.
        -- @commit --
    "});
    let summary = &sandbox.ctx("check --json").json()["summary"];
    assert_eq!(summary["claims"], 5);
    assert_eq!(summary["claims_holding"], 3);
    assert_ends_with(sandbox.ctx("check").out, "3 of 5 claims hold.\n");
    assert_lacks(sandbox.ctx("check --rule id-gap").ok(), "claim");
}

#[test]
fn since_and_refresh_show_the_names_and_paths_that_a_change_removes_and_no_older_ones() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- src/fees.py --
        def charge_night(): ...
        def charge_day(): ...
        def charge_week(): ...
        -- src/port/berths.py --
        berths = 1
        -- src/port/cranes.py --
        cranes = 1
        -- src/port/quays.py --
        quays = 1
        -- AGENTS.md --
        # Tern

        ## Fees

        Call `charge_night()`.
        Call `charge_day()`.
        Call `charge_week()`.

        ## Port

        Read `src/port/berths.py`.
        Read `port/quays.py`.
        Read `src/port/cranes.py`.
        -- @commit --
        -- src/fees.py --
        def charge_night(): ...
        def charge_week(): ...
        -- @rm src/port/cranes.py --
        -- @commit --
    "});
    assert_eq!(sandbox.findings("").len(), 2);
    sandbox.assert_no_findings("--since HEAD");

    let assert_only_new_drift = |since: &str, refresh: &str| {
        assert_eq!(
            sandbox.findings(&format!("--since {since}")),
            [
                "stale-symbol AGENTS.md charge_night",
                "dead-path AGENTS.md src/port/berths.py",
            ]
        );
        let report = sandbox.ctx(&format!("refresh --json {refresh}")).json();
        assert_eq!(
            json_lines(&report["review"], &["section", "message"]),
            [
                "Fees REMOVED charge_night",
                "Port REMOVED src/port/berths.py"
            ]
        );
    };
    sandbox.write("src/fees.py", "def charge_week(): ...\n");
    sandbox.remove("src/port/berths.py");
    assert_only_new_drift("HEAD", "");
    sandbox.commit("", "Drop the night fee");
    assert_only_new_drift("HEAD~1", "HEAD~1");

    sandbox.git("", "mv src/port/quays.py src/port/piers.py");
    assert_contains(sandbox.ctx("refresh").ok(), "REMOVED src/port/quays.py");
}

#[test]
fn a_long_reason_wraps_and_names_its_commit_once() {
    let path = "docs/operations/harbour/the-night-shift-handbook.md";
    let mut sandbox = Sandbox::with_tree(&formatdoc! {"
        -- {path} --
        # Nights
        -- README.md --
        Whoever keeps the gauges running after dark should first read [the handbook]({path}).
        -- @commit --
        -- @rm {path} --
    "});
    sandbox.commit("", &"Retire the night shift ".repeat(6));
    let commit = &sandbox.git("", "rev-parse HEAD")[..7];
    for columns in [80, 100] {
        sandbox.set_env("COLUMNS", &columns.to_string());
        let text = sandbox.ctx("check").out;
        assert_eq!(text.matches(commit).count(), 1, "{text}");
        assert_contains(&text, "(\"Retire the night shift");
        for line in text.lines().filter(|line| line.starts_with(' ')) {
            assert!(line.chars().count() <= columns, "{text}");
        }
    }
}

#[test]
fn no_report_gives_out_a_credential() {
    // Put together here, so that this file holds no secret itself.
    let noise = "aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0iL3oR6";
    let sandbox = Sandbox::with_tree(&formatdoc! {"
        -- a.md --
        [x](gone.md?t=ghp_{noise})

        [y](old.md?t=ghp_{noise}) [z](#ghp_{noise})
        -- b.md --
        [plain](lost.md?t=ghp_your_token)
        -- old.md --
        # Old
        -- @commit --
        -- @mv old.md new.md --
    "});
    sandbox.commit("", &format!("Rotate ghp_{noise}"));
    let findings = sandbox.findings("");
    assert_eq!(findings[0], "broken-link a.md gone.md?t=***");
    assert_contains(findings.join("\n"), "lost.md?t=ghp_your_token");

    let mut outputs = vec![call(&sandbox, "check", json!({})).unwrap()];
    for format in ["text", "json", "sarif", "github"] {
        outputs.push(sandbox.ctx(&format!("check --format {format}")).out);
    }
    outputs.push(sandbox.ctx("fix").ok());
    assert_contains(sandbox.read("a.md"), &format!("(new.md?t=ghp_{noise})"));
    sandbox.ctx("check --write-baseline").ok();
    let baseline = ".ctx-tui-baseline.json";
    outputs.push(sandbox.read(baseline));
    for output in outputs {
        assert_lacks(output.to_lowercase(), &noise.to_lowercase());
    }

    sandbox.assert_no_findings("");
    // As an earlier release wrote it.
    sandbox.replace(baseline, "t=***", &format!("t=ghp_{noise}"));
    sandbox.assert_no_findings("");
}

#[test]
fn warnings_fail_only_when_strict_and_hints_show_only_on_request() {
    let sandbox = Sandbox::with_task();
    sandbox.write("@work/tides/03-stray.md", "");
    assert_eq!(sandbox.ctx("check").code, 0);
    assert_eq!(sandbox.ctx("check --strict").code, 1);
    assert_eq!(sandbox.ctx("check . --strict").code, 0);
    assert_eq!(
        sandbox.findings("--task tides"),
        ["unlisted-file INDEX.md 03-stray.md"]
    );
    assert_eq!(
        sandbox.findings("--rule id-gap"),
        ["id-gap .ctxlayer/work/tides/INDEX.md 01"]
    );
    sandbox
        .ctx("check --rule id-gaps")
        .fails(2, "did you mean \"id-gap\"");
    sandbox.ctx("check nowhere").fails(2, "cannot find nowhere");
    assert_starts_with(sandbox.ctx("rules dead-path").ok(), "dead-path (warning)\n");
}

#[test]
fn settings_exclude_paths_and_change_severities_however_they_are_saved() {
    let sandbox = renamed();
    sandbox.write_tree(indoc! {"
        -- .ctx-tui.yaml [utf16 crlf] --
        version: 1
        rules:
          broken-link: warning
    "});
    let report = sandbox.ctx("check --json").json();
    assert_eq!(report["findings"][0]["severity"], "warning");

    for settings in [
        "rules: {broken-link: off}",
        "exclude: ['my docs/']",
        "exclude:\n  - README.md",
    ] {
        sandbox.write(".ctx-tui.yaml", settings);
        assert_eq!(sandbox.findings(""), Vec::<String>::new(), "{settings}");
    }
    for (settings, words) in [
        (
            "# mine\nexclued: []",
            ".ctx-tui.yaml:2: unknown key \"exclued\"; did you mean \"exclude\"?",
        ),
        (
            "rules:\n  broken-lnk: off",
            ".ctx-tui.yaml:2: unknown rule \"broken-lnk\"; did you mean \"broken-link\"?",
        ),
        ("rules:\n  broken-link: warn", "did you mean \"warning\"?"),
        ("version: 2", "upgrade"),
    ] {
        sandbox.write(".ctx-tui.yaml", settings);
        sandbox.ctx("check").fails(2, words);
    }
}

#[test]
fn a_baseline_survives_moved_lines_and_lets_new_drift_through() {
    let sandbox = renamed();
    sandbox.ctx("check --write-baseline").ok();
    let version_1 = indoc! {r#"
        {"version": 1, "findings": [
          {"path":"my docs/README.md","rule":"broken-link","target":"../docs/a, b.md"}
        ]}
    "#};
    assert_eq!(sandbox.read(".ctx-tui-baseline.json"), version_1);

    sandbox.write_tree(indoc! {"
        -- my docs/README.md --
        # Moved down

        [tides](<../docs/a, b.md>)
    "});
    sandbox.ctx("check docs --write-baseline").ok();
    assert_contains(sandbox.ctx("check").ok(), "The baseline hides 1.");

    sandbox.write(
        "my docs/README.md",
        "[tides](<../docs/a, b.md>) [again](<../docs/a, b.md>)\n",
    );
    assert_eq!(
        sandbox.findings(""),
        ["broken-link my docs/README.md ../docs/a, b.md"]
    );
}

#[test]
fn since_reports_only_what_the_change_caused() {
    let sandbox = renamed();
    sandbox.write_tree(indoc! {"
        -- guide/AGENTS.md --
        [old](gone.md) [heading](../docs/100%25.md#tides) [file](../src/a.py)
        -- src/a.py --
        a = 1
        -- @commit --
    "});
    sandbox.assert_no_findings("--since HEAD");

    sandbox.git("", "mv guide manual");
    sandbox.write_tree(indoc! {"
        -- @rm src --
        -- docs/100%.md --
        # Currents
        -- new.md --
        [new](nope.md)
    "});
    assert_eq!(
        sandbox.findings("--since HEAD"),
        [
            "broken-anchor manual/AGENTS.md ../docs/100%25.md#tides",
            "broken-link manual/AGENTS.md ../src/a.py",
            "broken-link new.md nope.md",
        ]
    );
    assert_eq!(
        sandbox.findings("--since HEAD~2"),
        [
            "broken-link manual/AGENTS.md gone.md",
            "broken-anchor manual/AGENTS.md ../docs/100%25.md#tides",
            "broken-link manual/AGENTS.md ../src/a.py",
            "broken-link my docs/README.md ../docs/a, b.md",
            "broken-link new.md nope.md",
        ]
    );
    sandbox
        .ctx("check --since=--output=x")
        .fails(2, "knows no revision");
}

#[test]
fn a_bad_file_gives_one_note_and_hides_no_other() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- c/AGENTS.md --
        ---
        name: [oops
        ---
        [gone](gone.md)
        -- d/01-a.md --
        -- @link loop.md loop.md --
        -- @link c/up .. --
    "});
    sandbox.write("a/AGENTS.md", b"\0\0\0\x01binary");
    sandbox.write("b/AGENTS.md", "x".repeat(9 << 20));
    let mut damaged = format!("é è à\n\n{TABLE}").into_bytes();
    damaged.push(0xff);
    sandbox.write("d/INDEX.md", damaged);
    assert_eq!(
        sandbox.findings(""),
        [
            "unreadable-file a/AGENTS.md AGENTS.md",
            "unreadable-file b/AGENTS.md AGENTS.md",
            "unreadable-file c/AGENTS.md AGENTS.md",
            "broken-link c/AGENTS.md gone.md",
            "unreadable-file d/INDEX.md INDEX.md",
            "unlisted-file d/INDEX.md 01-a.md",
            "dangling-symlink loop.md loop.md",
        ]
    );
    let before = sandbox.contents();
    sandbox.ctx("fix").ok();
    // Not `assert_eq`, which would print 9 MiB.
    assert!(sandbox.contents() == before);
}

#[test]
fn hints_are_fixed_only_when_asked() {
    let tracker = "docs/tech-debt-tracker.md";
    let header = "| Item | File |\n| --- | --- |\n";
    let sandbox = Sandbox::new();
    sandbox.write(tracker, header);
    sandbox.write("a.py", "x = 1  # FIXME: a | b\n");
    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.read(tracker), header);

    sandbox.ctx("fix --hints").ok();
    sandbox.ctx("fix --hints").ok();
    assert_eq!(
        sandbox.read(tracker),
        format!("{header}| FIXME: a \\| b | `a.py:1` |\n")
    );
}

#[test]
fn a_file_outside_the_project_is_not_read_for_its_headings() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- ~/outside.md --
        # Private
        -- inside.md --
        # Public
        -- @link linked.md ../outside.md --
        -- README.md --
        [a](../outside.md#guess) [b](linked.md#guess) [c](inside.md#guess)
    "});
    assert_eq!(
        sandbox.findings(""),
        [
            "broken-anchor README.md inside.md#guess",
            "unreadable-file linked.md linked.md"
        ]
    );
}

/// The hook is taken from the manual, so that the recipe there is known to work.
#[test]
fn the_manuals_pre_commit_hook_stops_only_new_errors() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/install.md");
    let page = std::fs::read_to_string(manual).unwrap();
    let hook = page
        .lines()
        .find(|line| line.starts_with("exec ctx-tui"))
        .unwrap();
    let sandbox = Sandbox::with_tree(indoc! {"
        -- README.md --
        [old](gone.md) [plan](plan.md)
        -- plan.md --
        # Plan
        -- @commit --
    "});
    sandbox.script(".git/hooks/pre-commit", &hook.replace("ctx-tui", CTX_TUI));
    sandbox.write("notes.md", "# Notes\n");
    sandbox.commit("", "Add notes");
    sandbox.git("", "mv plan.md rollout.md");
    sandbox
        .run("git", "commit -am Rename")
        .fails(1, "plan.md was renamed");
}
