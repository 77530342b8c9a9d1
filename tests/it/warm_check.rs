//! A check that uses the results of an earlier one says what a first check would.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, SystemTime};

use indoc::indoc;

use crate::support::{Sandbox, assert_lacks};

const REPORT: &str = "check --hints --format json";
/// A little longer than the time for which a file's stamp is not trusted.
const SETTLED: Duration = Duration::from_millis(80);

/// Two documents make each claim, so that one of them finds a shared value worked out already.
const CLAIMS: &str = indoc! {"
    # Kiln

    Call `fire_kiln()`, as src/kiln.py:3 does. Read [the steps](/docs/guide.md#cooling).

    Run `npm run glaze`. It writes [a log](/out/log.txt), `cache/a.txt` and [notes](/docs/notes.md#ash).
"};

fn project() -> Sandbox {
    let sandbox = Sandbox::with_tree(indoc! {r#"
        -- .gitignore --
        out/
        private/
        -- package.json --
        {"name": "kiln", "scripts": {"glaze": "true"}}
        -- src/kiln.py --
        import os

        def fire_kiln():
            pass
        -- docs/guide.md --
        # Cooling
        -- private/notes.md --
        # Ash
        -- @link docs/notes.md ../private/notes.md --
        -- out/log.txt --
        -- cache/a.txt --
    "#});
    sandbox.write("README.md", CLAIMS);
    sandbox.write("AGENTS.md", CLAIMS);
    for number in 0..100 {
        sandbox.write(&format!("pages/{number}.md"), "# Page\n");
    }
    sandbox.commit("", "Start");
    sandbox
}

/// Waits until the last write is old enough for a check to keep what it finds.
fn settle() {
    let written = SystemTime::now();
    while written.elapsed().is_ok_and(|since| since < SETTLED) {
        thread::sleep(SETTLED / 8);
    }
}

fn cache_files(sandbox: &Sandbox) -> Vec<PathBuf> {
    let folder = fs::read_dir(sandbox.path("~/.cache/ctx-tui")).unwrap();
    folder.map(|entry| entry.unwrap().path()).collect()
}

fn results_file(sandbox: &Sandbox) -> PathBuf {
    let is_results = |path: &PathBuf| path.to_string_lossy().contains("/results-");
    cache_files(sandbox).into_iter().find(is_results).unwrap()
}

fn report_without_cache(sandbox: &Sandbox) -> String {
    sandbox.rename("~/.cache", "~/kept");
    let report = sandbox.ctx(REPORT).out;
    sandbox.remove("~/.cache");
    sandbox.rename("~/kept", "~/.cache");
    report
}

/// Makes a change that must alter the report, between checks that share a cache.
#[track_caller]
fn assert_seen(sandbox: &Sandbox, change: impl FnOnce()) {
    settle();
    let before = sandbox.ctx(REPORT).out;
    change();
    let at_once = sandbox.ctx(REPORT).out;
    assert_ne!(at_once, before, "the change makes no difference");
    assert_eq!(at_once, report_without_cache(sandbox));
    settle();
    for _ in 0..2 {
        assert_eq!(sandbox.ctx(REPORT).out, at_once);
    }
}

#[test]
fn a_second_check_works_nothing_out_again() {
    let sandbox = project();
    sandbox.write("pages/1.md", "See [this](gone.md).\n");
    settle();
    let first = sandbox.ctx("check").out;
    let written = results_file(&sandbox).metadata().unwrap().ino();
    assert_eq!(sandbox.ctx("check").out, first);
    assert_eq!(results_file(&sandbox).metadata().unwrap().ino(), written);
}

#[test]
fn an_edit_is_seen_from_every_document_that_it_concerns() {
    let sandbox = project();
    for (path, old, new) in [
        ("README.md", "#cooling", "#heating"),
        ("docs/guide.md", "Cooling", "Heating"),
        ("src/kiln.py", "fire_kiln", "heat_kiln"),
        ("src/kiln.py", "import os\n\n", ""),
        ("package.json", "glaze", "gloss"),
        ("private/notes.md", "Ash", "Tar"),
    ] {
        assert_seen(&sandbox, || sandbox.replace(path, old, new));
    }
}

#[test]
fn a_page_that_comes_to_include_another_is_seen_from_a_third() {
    let sandbox = project();
    sandbox.write("mkdocs.yml", "site_name: Kiln\n");
    sandbox.write("docs/part.md", "# Part\n");
    sandbox.write("docs/index.md", "# Home\n\nSee [it](part.md#cooling).\n");
    sandbox.commit("", "Add a site");
    assert_seen(&sandbox, || {
        sandbox.write("docs/guide.md", "# Cooling\n\n--8<-- \"part.md\"\n");
    });
}

#[test]
fn an_edit_that_keeps_the_size_and_the_time_is_seen() {
    let sandbox = project();
    let path = sandbox.path("docs/guide.md");
    let modified = path.metadata().unwrap().modified().unwrap();
    assert_seen(&sandbox, || {
        fs::write(&path, "# Heating\n").unwrap();
        let file = fs::File::options().write(true).open(&path).unwrap();
        file.set_modified(modified).unwrap();
    });
}

#[test]
fn a_change_to_the_tree_the_history_or_the_settings_is_seen() {
    let sandbox = project();
    assert_seen(&sandbox, || sandbox.remove("out/log.txt"));
    assert_seen(&sandbox, || sandbox.remove("cache"));
    assert_seen(&sandbox, || sandbox.commit("", "Drop the cache"));
    assert_seen(&sandbox, || {
        sandbox.replace(".gitignore", "out/", "out/\ncache/");
    });
    sandbox.write(".ctx-tui.yaml", "version: 1\n");
    assert_seen(&sandbox, || {
        sandbox.write(".ctx-tui.yaml", "rules: {missing-doc: error}\n");
    });
}

#[test]
fn a_damaged_or_unwritable_cache_changes_nothing() {
    let sandbox = project();
    sandbox.replace("src/kiln.py", "fire_kiln", "heat_kiln");
    settle();
    let first = sandbox.ctx(REPORT).out;
    for path in cache_files(&sandbox) {
        let mut bytes = fs::read(&path).unwrap();
        let middle = bytes.len() / 2;
        bytes[middle] ^= 1;
        fs::write(path, bytes).unwrap();
    }
    assert_eq!(sandbox.ctx(REPORT).out, first);

    sandbox.remove("~/.cache");
    sandbox.write("~/.cache", "not a folder");
    assert_eq!(sandbox.ctx(REPORT).out, first);
}

#[test]
fn a_finding_that_quotes_a_credential_is_not_kept() {
    let sandbox = project();
    // In two halves, so that no scanner takes this file for a leak.
    let token = ["ghp", "q7Zr2Lk9Vw4Tn8Bc1Hs6Jd3Fg5Mp0Xa7Ue2y"].join("_");
    sandbox.write("pages/1.md", format!("See [this]({token}.md).\n"));
    settle();
    assert_lacks(sandbox.ctx("check").out, &token);
    let kept = fs::read(results_file(&sandbox)).unwrap();
    assert_lacks(String::from_utf8_lossy(&kept), &token);
}
