//! `handover`: the gate, the audit loop, and the document.

use indoc::{formatdoc, indoc};

use crate::support::samples::shop;
use crate::support::{CTX, Sandbox, USER_SETTINGS, assert_contains, assert_lacks};

const HARDEN: &str = ".claude/audits/HARDEN.md";

/// With only git and a few tools on PATH, so that no PDF engine of this machine is used.
fn site() -> Sandbox {
    let mut sandbox = shop();
    for tool in ["git", "sh", "cat"] {
        sandbox.link(&format!("~/bin/{tool}"), sandbox.which(tool));
    }
    sandbox.set_env("PATH", &sandbox.absolute("~/bin"));
    sandbox.write_tree(indoc! {"
        -- .claude/audits/SEO.md --
        Score SEO (classique) : 18.5 / 20
        Score GEO (IA) : 17 / 20
        -- .claude/audits/HARDEN.md --
        **Score:** 85/100
    "});
    sandbox
}

fn set_audit(sandbox: &Sandbox, name: &str, script: &str) {
    let command = sandbox.script("~/audit", script);
    sandbox.write(USER_SETTINGS, format!("audits:\n  {name}: {command}\n"));
}

#[test]
fn a_passing_project_gets_its_chapters_and_a_page_where_text_stays_text() {
    let sandbox = site();
    for line in [
        "add decision 'Host in <Europe>' --description 'Use **one** region' --field Why='It is near'",
        "add blocker 'The bank has not answered'",
        "add blocker 'Run /harden again'",
        "add blocker '<script>alert(1)</script> ![x](http://a/b.png) [l](javascript:x)'",
    ] {
        sandbox.ctx(line).ok();
    }
    for subject in [
        "feat: book a boat online",
        "feat: run /seo on src/a.ts",
        "fix: oops",
    ] {
        sandbox.git("", &format!("commit -q --allow-empty -m '{subject}'"));
    }
    sandbox.write_tree(indoc! {r##"
        -- ~/.config/ctx-tui/logo.svg --
        <svg/>
        -- ~/.config/ctx-tui/config.yaml --
        brand:
          name: A & <B>
          colour: "#123456"
          logo: logo.svg
          contact: us@example.invalid
    "##});
    sandbox
        .ctx("handover --include-deploy")
        .says("There is no PDF: no engine is on PATH; install WeasyPrint");
    let date = regex::Regex::new(r"\d+ \w+ 20\d\d").unwrap();
    let document = sandbox.read("HANDOVER.md");
    insta::assert_snapshot!("en", date.replace_all(&document, "DATE"));

    let page = sandbox.read("HANDOVER.html");
    for part in [
        "A &amp; &lt;B&gt;",
        "#123456",
        "data:image/svg+xml;base64,",
        "&lt;script&gt;alert(1)",
        "<mark>[TO COMPLETE]</mark>",
        "id=\"2-results\"",
    ] {
        assert_contains(&page, part);
    }
    for markup in ["<script", "src=\"http", "href=\"java"] {
        assert_lacks(&page, markup);
    }
    sandbox.assert_no_findings("");

    sandbox.ctx("handover --lang fr --output ~out/").ok();
    assert_contains(
        sandbox.read("~out/LIVRAISON.md"),
        "| Moteurs de recherche | 18,5/20 | **Validé** |",
    );
}

#[test]
fn a_low_unreadable_or_absent_score_fails_and_writes_the_roadmap() {
    let low = indoc! {"
        -- .claude/audits/HARDEN.md --
        Score: 16.99/20

        ## Issues

        - No HSTS
    "};
    let one_score_of_two = indoc! {"
        -- .claude/audits/SEO.md --
        Score: 20/20
    "};
    let no_score = indoc! {"
        -- .claude/audits/VALIDATE.md --
        All fine.
    "};
    let absent = "-- @rm .claude/audits/HARDEN.md --";
    for (change, why) in [
        (low, "16.99/20, below 17/20)\n  - No HSTS"),
        (
            one_score_of_two,
            "GEO to 17/20 before the handover (no score out of 20 or 100 can be read in SEO.md)",
        ),
        (
            no_score,
            "no score out of 20 or 100 can be read in VALIDATE.md",
        ),
        (absent, "there is no HARDEN.md"),
    ] {
        let sandbox = site();
        sandbox.write_tree(change);
        sandbox
            .ctx("handover --skip-audits")
            .fails(1, "HANDOVER-ROADMAP.md");
        assert_contains(sandbox.read(".claude/audits/HANDOVER-ROADMAP.md"), why);
        assert!(!sandbox.exists("HANDOVER.md"));

        let once = sandbox.contents();
        sandbox.ctx("handover").fails(1, "17/20");
        assert_eq!(sandbox.contents(), once);
    }
    shop().ctx("handover").fails(
        2,
        "there are no audits to go by: this project needs SEO.md and HARDEN.md",
    );
    Sandbox::new().ctx("handover").fails(2, "in no repository");
}

/// A site that fails its security audit. Each run of the audit adds a line to `~/runs`.
fn insecure_site(script: &str) -> Sandbox {
    let sandbox = site();
    sandbox.write(HARDEN, "Score: 9/20\n");
    let audit = sandbox.script("~/audit", &format!("echo >> ~/runs; {script}"));
    let settings = formatdoc! {"
        audits:
          harden: {audit}
          seo: /never/run/while/fresh
    "};
    sandbox.write(USER_SETTINGS, settings);
    sandbox.ctx("handover --skip-audits").fails(1, "below");
    sandbox
}

#[test]
fn an_audit_runs_until_it_passes() {
    let sandbox = insecure_site(r#"echo "Score: $((14 + CTX_RUN))/20" > "$CTX_REPORT""#);
    sandbox.ctx("handover").says("run 3: 17/20, passes");
    assert_eq!(sandbox.read("~/runs").lines().count(), 3);
    assert_contains(
        sandbox.read("HANDOVER.md"),
        "| Site security | 9/20 | 17/20 |",
    );
}

#[test]
fn an_audit_that_changes_nothing_has_stalled() {
    let sandbox = insecure_site(r#"echo 'Score: 9/20' > "$CTX_REPORT"; exit 1"#);
    sandbox.ctx("handover").fails(1, "has stalled");
    assert_eq!(sandbox.read("~/runs").lines().count(), 1);
    assert!(!sandbox.exists("HANDOVER.md"));
}

#[test]
fn an_audit_that_keeps_changing_files_runs_out() {
    let sandbox = insecure_site(r#"echo "$CTX_RUN" > headers.txt"#);
    sandbox.ctx("handover").fails(1, "after 6 runs");
    assert_eq!(sandbox.read("~/runs").lines().count(), 6);
    assert!(!sandbox.exists("HANDOVER.md"));
}

/// Gives the exit code.
fn answer_whether_deployed(sandbox: &Sandbox, keys: &str) -> u32 {
    let mut command = sandbox.pty(CTX, "handover", 100, 30);
    command
        .see("It deploys with Docker")
        .see("Is the latest version deployed?");
    command.keys(keys).exit_code()
}

#[test]
fn the_live_site_is_validated_only_after_the_pause() {
    let sandbox = site();
    let script = r#"echo 'Score: 19/20' > "$CTX_REPORT""#;
    set_audit(&sandbox, "validate", script);
    sandbox.ctx("handover").fails(2, "--yes");
    assert_eq!(answer_whether_deployed(&sandbox, "<down><enter>"), 130);
    assert!(!sandbox.exists(".claude/audits/VALIDATE.md"));
    assert_eq!(answer_whether_deployed(&sandbox, "<enter>"), 0);
    assert_contains(
        sandbox.read("HANDOVER.md"),
        "| Standards and accessibility | 19/20 | **Passed** |",
    );

    sandbox.write(".ctx-tui.yaml", "audits:\n  seo: evil\n");
    sandbox.ctx("check").fails(2, "unknown key \"audits\"");
}

#[test]
fn an_edited_document_is_never_overwritten_unasked_and_is_checked_when_rendered() {
    let sandbox = site();
    sandbox.script("~/bin/weasyprint", r#"{ echo %PDF; cat "$1"; } > "$2""#);
    let mut tui = sandbox.tui();
    tui.see("Context");
    tui.keys(":handover<enter>").see("Français");
    tui.keys("<enter>").see("Write the handover document?");
    tui.keys("<enter>").see("Done");
    drop(tui);
    let written = sandbox.contents();
    sandbox
        .ctx("handover")
        .says("no records in .claude/memory/");
    assert_eq!(sandbox.contents(), written);

    let original = sandbox.read("HANDOVER.md");
    let summary = "The work was recorded";
    let too_long = "word ".repeat(300);
    for (words, fault) in [
        (too_long.as_str(), "over the cap of 300"),
        ("See SEO.md.", "chapter 3 names SEO.md"),
        ("[x](#gone)", "#gone leads to no heading"),
    ] {
        sandbox.replace("HANDOVER.md", summary, words);
        sandbox.ctx("handover --render").fails(1, fault);
        sandbox.write("HANDOVER.md", &original);
    }

    sandbox.replace("HANDOVER.md", summary, "You can sell charts.");
    sandbox.ctx("handover").fails(2, "HANDOVER.md exists");
    sandbox.ctx("handover --render").ok();
    assert_contains(sandbox.read("HANDOVER.pdf"), "You can sell charts.");
    sandbox.ctx("handover --yes").ok();
    assert_eq!(sandbox.read("HANDOVER.md"), original);
}

#[test]
fn a_page_that_is_someone_elses_is_kept_and_a_score_that_differs_is_named() {
    let sandbox = site();
    sandbox.write("index.md", "# Site notes\n");
    sandbox.write("index.html", "<h1>My site</h1>");
    sandbox
        .ctx("handover --render --output index.md")
        .fails(2, "index.html exists, and is no handover's");
    assert_eq!(sandbox.read("index.html"), "<h1>My site</h1>");

    sandbox.ctx("handover").ok();
    sandbox.write(HARDEN, "Score: 19/20\n");
    sandbox
        .ctx("handover --render")
        .says("HARDEN now scores 19/20, and the document says otherwise");
}

#[test]
fn an_audit_has_its_folder_and_one_that_crashes_does_not_pass_on_an_old_report() {
    let sandbox = Sandbox::new();
    sandbox.write("a.py", "");
    sandbox.commit("", "Add a");
    let works_only_once = r#"[ ! -e "$CTX_REPORT" ] && echo 'Score: 18/20' > "$CTX_REPORT""#;
    set_audit(&sandbox, "cso", works_only_once);
    sandbox.write("HANDOVER.md", "");
    sandbox.ctx("handover").fails(2, "run 1: 18/20, passes");

    let report = std::fs::File::open(sandbox.path(".claude/audits/CSO.md")).unwrap();
    report.set_modified(std::time::UNIX_EPOCH).unwrap();
    sandbox.ctx("handover --yes").fails(
        2,
        "audits.cso, ended with exit status: 1 and wrote no report",
    );
}

#[test]
fn the_first_scores_stay_as_before_from_run_to_run() {
    let sandbox = site();
    sandbox.write(HARDEN, "Score: 9/20\n");
    sandbox.ctx("handover --skip-audits").fails(1, "9/20");
    for score in [18, 19] {
        sandbox.write(HARDEN, format!("Score: {score}/20\n"));
        sandbox.ctx("handover --skip-audits --yes").ok();
        assert_contains(
            sandbox.read("HANDOVER.md"),
            &format!("| 9/20 | {score}/20 |"),
        );
    }
}
