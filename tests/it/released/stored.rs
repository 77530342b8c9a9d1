//! What the release stored opens whole in this build.

use serde_json::Value;

use super::fixture;
use crate::support::{
    Contents, Sandbox, TAKE_MOUSE, assert_contains, assert_lacks, days_ago, json_lines,
};

/// Lays a fixture out as if the release had just written it in this sandbox.
fn restore(sandbox: &Sandbox, name: &str) {
    let tree = fixture(&format!("stored/{name}"))
        .replace("{HOME}", sandbox.home.to_str().unwrap())
        .replace("{PROJECT-KEY}", &sandbox.project_key())
        .replace("{NOW}", &days_ago(0).to_string())
        .replace("{TODAY}", &jiff::ZonedDateTime::now().date().to_string())
        .replace("{NUL}", "\0");
    sandbox.write_tree(&tree);
}

/// The files from which the journals start. The sandbox is left empty.
fn contents_at_the_start(sandbox: &Sandbox) -> Contents {
    restore(sandbox, "journal-start.txt");
    let contents = sandbox.contents();
    sandbox.remove("~/.agents");
    sandbox.remove("~/project");
    contents
}

#[test]
fn a_journal_is_listed_undone_with_its_trash_and_redone() {
    let sandbox = Sandbox::new();
    let start = contents_at_the_start(&sandbox);
    restore(&sandbox, "journal.txt");
    let end = sandbox.contents();

    let report = sandbox.ctx("undo --list --json").json();
    let changes = report["changes"].as_array().unwrap();
    let fronts = json_lines(&report["changes"], &["front"]);
    assert_eq!(
        fronts,
        [
            "command", "command", "command", "command", "command", "screen", "mcp"
        ]
    );
    assert_eq!(changes[0]["title"], "Delete task work/moon");

    sandbox.undo(changes.len());
    assert_eq!(sandbox.contents(), start);
    sandbox.ctx("undo").fails(2, "nothing to undo");
    for _ in changes {
        sandbox.ctx("redo").ok();
    }
    assert_eq!(sandbox.contents(), end);

    // The release itself undid this one.
    sandbox.ctx("redo").ok();
    assert_eq!(sandbox.read("@work/tides/docs/02-later.md"), "Redone.\n");
}

#[test]
fn a_change_that_was_killed_halfway_is_taken_back() {
    let sandbox = Sandbox::new();
    let start = contents_at_the_start(&sandbox);
    restore(&sandbox, "journal-killed.txt");
    assert_ne!(sandbox.contents(), start);
    sandbox.ctx("ls").ok();
    assert_eq!(sandbox.contents(), start);
}

#[test]
fn a_journal_that_stages_a_submodule_is_redone_and_undone() {
    let mut sandbox = Sandbox::new();
    restore(&sandbox, "journal-submodule.txt");
    // The journal names the submodule's commit, so it must get the same ID again.
    for name in ["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"] {
        sandbox.set_env(name, "1600000000 +0000");
    }
    sandbox.commit("@work/tides/01-repos/01-lib", "Start");
    sandbox.git("@work", "init -q");
    sandbox.git("@work", "submodule -q add ../lib tides/01-repos/01-lib");
    sandbox.commit("@work", "Start");
    let start = sandbox.contents();

    sandbox.ctx("redo").ok();
    let status = sandbox.git("@work", "submodule status");
    assert!(
        status.starts_with(' ') && status.contains(" tides/02-lib "),
        "{status}"
    );
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.contents(), start);
    assert_eq!(sandbox.git_status("@work"), "");
}

#[test]
fn a_baseline_hides_each_finding_as_often_as_it_accepted_it() {
    let sandbox = Sandbox::new();
    restore(&sandbox, "baseline.txt");
    sandbox.ctx("check --strict").ok();

    let readme = sandbox.read("README.md");
    sandbox.write("README.md", format!("{readme}[A third time](gone.md)\n"));
    assert_eq!(sandbox.findings(""), ["broken-link README.md gone.md"]);
    sandbox.remove(".ctx-tui-baseline.json");
    assert_eq!(sandbox.findings("").len(), 5);
}

/// Of each finding of one rule.
fn severities<'a>(report: &'a Value, rule: &str) -> Vec<&'a str> {
    let findings = report["findings"].as_array().unwrap();
    findings
        .iter()
        .filter(|finding| finding["rule"] == rule)
        .map(|finding| finding["severity"].as_str().unwrap())
        .collect()
}

#[test]
fn every_setting_of_the_project_takes_effect() {
    let sandbox = Sandbox::new();
    restore(&sandbox, "project-settings.txt");
    let report = sandbox.ctx("check --json --hints").json();
    assert_eq!(severities(&report, "broken-link"), ["warning"]);
    assert_eq!(severities(&report, "broken-anchor"), ["hint"]);
    assert_eq!(severities(&report, "stale-doc"), ["error"]);
    assert!(severities(&report, "broken-import").is_empty());

    sandbox.remove(".ctx-tui.yaml");
    let report = sandbox.ctx("check --json --hints").json();
    assert_eq!(severities(&report, "broken-link"), ["error", "error"]);
    assert_eq!(severities(&report, "broken-import"), ["error"]);
    assert!(severities(&report, "stale-doc").is_empty());
}

#[test]
fn the_users_theme_mouse_and_keys_take_effect() {
    let sandbox = Sandbox::with_task();
    restore(&sandbox, "user-settings.txt");
    let mut tui = sandbox.tui();
    tui.see("ctrl-n add doc")
        .until("a painted theme", |screen| {
            let corner = screen.cell(0, 0).unwrap();
            matches!(corner.bgcolor(), vt100::Color::Rgb(..))
        });
    assert_lacks(tui.raw(), TAKE_MOUSE);
}

#[test]
fn the_users_agent_audits_and_brand_take_effect() {
    let sandbox = Sandbox::new();
    restore(&sandbox, "user-settings.txt");
    sandbox.commit("", "feat: show the tides");

    sandbox.ctx("draft README.md#tides --yes").ok();
    assert_contains(sandbox.read("README.md"), "Words of the agent.");

    sandbox.ctx("handover --yes").ok();
    for report in ["SEO", "HARDEN", "VALIDATE"] {
        assert!(sandbox.exists(&format!(".claude/audits/{report}.md")));
    }
    let page = sandbox.read("HANDOVER.html");
    for part in [
        "Tidewater Studio",
        "Websites for harbours",
        "hello@studio.example",
        "#123456",
        "data:image/svg+xml;base64,",
    ] {
        assert_contains(&page, part);
    }
}

#[test]
fn unsaved_text_is_offered_back_and_saved() {
    let sandbox = Sandbox::new();
    restore(&sandbox, "unsaved.txt");
    let mut tui = sandbox.tui();
    let offer = tui.whole_frame(&["Restore 01-plan.md?", "+ Marée 潮 # Plan"]);
    assert_lacks(offer, "has changed since");
    tui.keys("<enter>^s").see("Saved");
    assert_eq!(
        sandbox.read("@work/tides/01-plan.md"),
        "Marée 潮 # Plan\n\nSail at high water.\n"
    );
}

/// A section loses a line only while its stamp shows that nobody has edited its facts.
#[test]
fn generated_sections_still_follow_the_code() {
    let sandbox = Sandbox::new();
    restore(&sandbox, "generated.txt");
    sandbox.commit("", "Start");
    for path in ["src/web/app.py", "src/tides/gauge.py", ".env.example"] {
        let changed = sandbox
            .read(path)
            .replace("ebb", "flood")
            .replace("EBB", "FLOOD");
        sandbox.write(path, changed);
    }
    for command in ["index src/tides --as module", "map", "refresh"] {
        sandbox.ctx(command).ok();
    }
    for path in [
        "src/tides/INDEX.md",
        "docs/structure/api-routes.md",
        ".claude/PROJECT.md",
    ] {
        let page = sandbox.read(path).to_lowercase();
        assert_contains(&page, "flood");
        assert_lacks(&page, "ebb");
    }
}
