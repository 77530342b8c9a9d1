//! `handover`: the gate, the audit loop, and the document.

use crate::scaffold::shop;
use crate::support::{CTX, Sandbox};

const SETTINGS: &str = "~/.config/ctx-tui/config.yaml";
const SEO: &str = "Score SEO (classique) : 18.5 / 20\nScore GEO (IA) : 17 / 20\n";

/// With only git and a few tools on PATH, so that no PDF engine of this machine is used.
fn site() -> Sandbox {
    let mut sandbox = shop();
    std::fs::create_dir(sandbox.path("~/bin")).unwrap();
    for tool in ["git", "sh", "cat"] {
        let path = std::env::split_paths(&sandbox.env["PATH"])
            .map(|folder| folder.join(tool))
            .find(|path| path.exists());
        sandbox.link(&format!("~/bin/{tool}"), path.unwrap());
    }
    sandbox
        .env
        .insert("PATH".into(), sandbox.path("~/bin").display().to_string());
    sandbox.write(".claude/audits/SEO.md", SEO);
    sandbox.write(".claude/audits/HARDEN.md", "**Score:** 85/100\n");
    sandbox
}

#[test]
fn a_passing_project_gets_its_chapters_and_a_page_where_text_stays_text() {
    let sandbox = site();
    sandbox
        .ctx("add decision 'Host in <Europe>' --description 'Use **one** region' --field Why='It is near'")
        .ok();
    sandbox.ctx("add blocker 'The bank has not answered'").ok();
    sandbox.ctx("add blocker 'Run /harden again'").ok();
    for subject in [
        "feat: book a boat online",
        "feat: run /seo on src/a.ts",
        "fix: <script>alert(1)</script> ![x](http://a/b.png) [l](javascript:x)",
    ] {
        sandbox.git("", &format!("commit -q --allow-empty -m '{subject}'"));
    }
    sandbox.write("~/.config/ctx-tui/logo.svg", "<svg/>");
    sandbox.write(
        SETTINGS,
        "brand:\n  name: A & <B>\n  colour: \"#123456\"\n  logo: logo.svg\n  contact: us@example.invalid\n",
    );
    sandbox.ctx("handover --include-deploy").fails(
        0,
        "There is no PDF: no engine is on PATH; install WeasyPrint",
    );
    let undated = regex::Regex::new(r"\d+ \w+ 20\d\d").unwrap();
    insta::assert_snapshot!(
        "en",
        undated.replace_all(&sandbox.read("HANDOVER.md"), "DATE")
    );

    let page = sandbox.read("HANDOVER.html");
    for part in [
        "A &amp; &lt;B&gt;",
        "#123456",
        "data:image/svg+xml;base64,",
        "&lt;script&gt;alert(1)",
        "<mark>[TO COMPLETE]</mark>",
        "id=\"2-results\"",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(
        !page.contains("<script") && !page.contains("src=\"http") && !page.contains("href=\"java")
    );
    assert_eq!(sandbox.findings(""), [""; 0]);

    sandbox.ctx("handover --lang fr --output ~out/").ok();
    assert!(
        sandbox
            .read("~out/LIVRAISON.md")
            .contains("| Moteurs de recherche | 18,5/20 | **Validé** |")
    );
}

#[test]
fn a_low_unreadable_or_absent_score_fails_and_writes_the_roadmap() {
    for (report, content, why) in [
        (
            "HARDEN",
            Some("Score: 16.99/20\n\n## Issues\n\n- No HSTS\n"),
            "16.99/20, below 17/20)\n  - No HSTS",
        ),
        (
            "SEO",
            Some("Score: 20/20\n"),
            "GEO to 17/20 before the handover (no score out of 20 or 100 can be read in SEO.md)",
        ),
        (
            "VALIDATE",
            Some("All fine.\n"),
            "no score out of 20 or 100 can be read in VALIDATE.md",
        ),
        ("HARDEN", None, "there is no HARDEN.md"),
    ] {
        let (sandbox, path) = (site(), format!(".claude/audits/{report}.md"));
        content.map_or_else(
            || sandbox.remove(&path),
            |content| sandbox.write(&path, content),
        );
        sandbox
            .ctx("handover --skip-audits")
            .fails(1, "HANDOVER-ROADMAP.md");
        let roadmap = sandbox.read(".claude/audits/HANDOVER-ROADMAP.md");
        assert!(
            roadmap.contains(why) && !sandbox.exists("HANDOVER.md"),
            "{roadmap}"
        );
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

#[test]
fn an_audit_runs_until_it_passes_stalls_or_runs_out() {
    for (script, runs, exit_code, words) in [
        (
            "echo \"Score: $((14 + CTX_RUN))/20\" > \"$CTX_REPORT\"",
            3,
            0,
            "run 3: 17/20, passes",
        ),
        (
            "echo 'Score: 9/20' > \"$CTX_REPORT\"; exit 1",
            1,
            1,
            "has stalled",
        ),
        ("echo \"$CTX_RUN\" > headers.txt", 6, 1, "after 6 runs"),
    ] {
        let sandbox = site();
        sandbox.write(".claude/audits/HARDEN.md", "Score: 9/20\n");
        let audit = sandbox.script("~/audit", &format!("echo >> ~/runs; {script}"));
        sandbox.write(
            SETTINGS,
            format!("audits:\n  harden: {audit}\n  seo: /never/run/while/fresh\n"),
        );
        sandbox.ctx("handover --skip-audits").fails(1, "below");
        sandbox.ctx("handover").fails(exit_code, words);
        assert_eq!(sandbox.read("~/runs").len(), runs);
        assert_eq!(
            exit_code == 0,
            sandbox.exists("HANDOVER.md")
                && sandbox
                    .read("HANDOVER.md")
                    .contains("| Site security | 9/20 | 17/20 |")
        );
    }
}

#[test]
fn the_live_site_is_validated_only_after_the_pause() {
    let sandbox = site();
    sandbox.write(
        SETTINGS,
        format!(
            "audits:\n  validate: {}\n",
            sandbox.script("~/validate", "echo 'Score: 19/20' > \"$CTX_REPORT\"")
        ),
    );
    sandbox.ctx("handover").fails(2, "--yes");
    let answer = |keys: &str| {
        sandbox
            .pty(CTX, "handover", 100, 30)
            .see("It deploys with Docker")
            .see("Is the latest version deployed?")
            .keys(keys)
            .exit_code()
    };
    assert_eq!(
        (
            answer("<down><enter>"),
            sandbox.exists(".claude/audits/VALIDATE.md")
        ),
        (130, false)
    );
    assert_eq!(answer("<enter>"), 0);
    assert!(
        sandbox
            .read("HANDOVER.md")
            .contains("| Standards and accessibility | 19/20 | **Passed** |")
    );

    sandbox.write(".ctx-tui.yaml", "audits:\n  seo: evil\n");
    sandbox.ctx("check").fails(2, "unknown key \"audits\"");
}

#[test]
fn an_edited_document_is_never_overwritten_unasked_and_is_checked_when_rendered() {
    let sandbox = site();
    sandbox.script("~/bin/weasyprint", "{ echo %PDF; cat \"$1\"; } > \"$2\"");
    sandbox
        .tui()
        .see("Context")
        .keys(":handover<enter>")
        .see("Français")
        .keys("<enter>")
        .see("Write the handover document?")
        .keys("<enter>")
        .see("Done");
    let written = sandbox.contents();
    sandbox
        .ctx("handover")
        .fails(0, "no records in .claude/memory/");
    assert_eq!(sandbox.contents(), written);

    let original = sandbox.read("HANDOVER.md");
    let edit = |words: &str| {
        sandbox.write(
            "HANDOVER.md",
            original.replace("The work was recorded", words),
        )
    };
    for (words, fault) in [
        (&*"word ".repeat(300), "over the cap of 300"),
        ("See SEO.md.", "chapter 3 names SEO.md"),
        ("[x](#gone)", "#gone leads to no heading"),
    ] {
        edit(words);
        sandbox.ctx("handover --render").fails(1, fault);
    }
    edit("You can sell charts.");
    sandbox.ctx("handover").fails(2, "HANDOVER.md exists");
    sandbox.ctx("handover --render").ok();
    assert!(
        sandbox
            .read("HANDOVER.pdf")
            .contains("You can sell charts.")
    );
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
    sandbox.write(".claude/audits/HARDEN.md", "Score: 19/20\n");
    sandbox.ctx("handover --render").fails(
        0,
        "HARDEN now scores 19/20, and the document says otherwise",
    );
}

#[test]
fn an_audit_has_its_folder_and_one_that_crashes_does_not_pass_on_an_old_report() {
    let sandbox = Sandbox::new();
    sandbox.write("a.py", "");
    sandbox.commit("", "Add a");
    let audit = sandbox.script(
        "~/audit",
        "[ ! -e \"$CTX_REPORT\" ] && echo 'Score: 18/20' > \"$CTX_REPORT\"",
    );
    sandbox.write(SETTINGS, format!("audits:\n  cso: {audit}\n"));
    sandbox.write("HANDOVER.md", "");
    sandbox.ctx("handover").fails(2, "run 1: 18/20, passes");
    let report = std::fs::File::open(sandbox.path(".claude/audits/CSO.md")).unwrap();
    report.set_modified(std::time::UNIX_EPOCH).unwrap();
    sandbox.ctx("handover --yes").fails(
        2,
        "audits.cso, ended with exit status: 1 and wrote no report",
    );
}
