//! The Drift and Project screens.

use crate::support::{Sandbox, TABLE};

const HEAD: &str = "| File | What | When to read |\n| --- | --- | --- |\n";

fn drifted() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("AGENTS.md", "Read [the set-up](setup.md).\n");
    sandbox.write(
        "src/CLAUDE.md",
        format!("{HEAD}| `a.py` | Alpha | Adding |\n| `b.py` | Beta | Adding |\n"),
    );
    ["src/a.py", "src/b.py", "one/setup.md", "two/setup.md"]
        .iter()
        .for_each(|path| sandbox.write(path, format!("# {path}\n")));
    sandbox.commit("", "start");
    sandbox.rename("src/a.py", "src/c.py");
    sandbox.remove("src/b.py");
    sandbox.commit("", "Tidy the source");
    sandbox
}

#[test]
fn a_project_with_context_opens_on_its_tree_with_coverage_and_drift() {
    let sandbox = drifted();
    let mut tui = sandbox.tui();
    tui.see("2/4 indexed")
        .see("✗3")
        .keys("jj")
        .see("CLAUDE.md · claude ✗2")
        .see("Alpha")
        .see("missing");
    tui.keys("<tab>f")
        .see("a.py was renamed to c.py")
        .keys("<enter>")
        .see("claude ✗1")
        .keys("gsFirst<enter>")
        .see("AlphaFirst");
    tui.keys("I").see("3:1").keys("<esc>").see("Folders");
    assert_eq!(
        sandbox.read("src/CLAUDE.md"),
        format!("{HEAD}| `c.py` | AlphaFirst | Adding |\n| `b.py` | Beta | Adding |\n")
    );
}

#[test]
fn findings_are_grouped_filtered_marked_and_fixed() {
    let sandbox = drifted();
    let mut tui = sandbox.pty(crate::support::CTX_TUI, "", 140, 40);
    tui.keys("3")
        .see("3 errors")
        .see("Possible fix 1 of 2")
        .keys("]")
        .see("+ Read [the set-up](two/setup.md).")
        .keys("f")
        .see("2 errors");
    assert_eq!(
        sandbox.read("AGENTS.md"),
        "Read [the set-up](two/setup.md).\n"
    );
    tui.see("Tidy the source")
        .see("The index and the disk")
        .keys("vv")
        .see("Findings by commit")
        .keys("/b.py<enter>")
        .see("1 error");
    tui.keys("e")
        .see("4:1")
        .keys("<esc><esc>")
        .see("2 errors")
        .keys("g  ")
        .see("2 marked")
        .keys("f")
        .see("Fix 2 findings?")
        .keys("<enter>")
        .see("No drift");
    assert_eq!(
        sandbox.read("src/CLAUDE.md"),
        format!("{HEAD}| `c.py` | Alpha | Adding |\n")
    );
}

#[test]
fn ignoring_writes_a_comment_that_silences_just_that_finding() {
    let sandbox = Sandbox::new();
    sandbox.write("INDEX.md", format!("{TABLE}| 01 | 01-gone.md | Lost |\n"));
    ["02-a b.md", "03-c.md"]
        .iter()
        .for_each(|path| sandbox.write(path, ""));
    sandbox
        .tui()
        .keys("3")
        .see("2 warnings")
        .keys("i")
        .see("1 warning")
        .keys("Gi")
        .see("0 errors");
    let expected = "| ID | Filename | Description <!-- ctx-ignore unlisted-file target=02-a%20b.md --> |\n| --- | --- | --- |\n\
                    | 01 | 01-gone.md | Lost <!-- ctx-ignore stale-entry --> |\n";
    assert_eq!(sandbox.read("INDEX.md"), expected);
    assert_eq!(sandbox.findings(""), ["unlisted-file INDEX.md 03-c.md"]);
}

#[test]
fn hints_show_a_stale_documents_timeline_and_move_explanation_to_the_readme() {
    let mut sandbox = Sandbox::new();
    sandbox.write(
        "src/CLAUDE.md",
        format!("# src\n\n{HEAD}| `a.py` | Alpha | Adding |\n\n## Design\n\nOne.\nTwo.\n"),
    );
    sandbox.write("src/a.py", "");
    sandbox
        .env
        .insert("GIT_COMMITTER_DATE".into(), "1600000000 +0000".into());
    sandbox.commit("", "start");
    sandbox.env.remove("GIT_COMMITTER_DATE");
    sandbox.write("src/a.py", "changed");
    sandbox.commit("", "Rework alpha");
    let mut tui = sandbox.tui();
    tui.keys("3")
        .see("No drift")
        .keys("./stale-doc<enter>")
        .see("document  ●──")
        .see("──●")
        .see("Rework alpha");
    tui.keys("<esc>/misplaced<enter>")
        .see("src/README.md (new)")
        .keys("f")
        .see("Done");
    assert_eq!(
        sandbox.read("src/README.md"),
        "# src\n\n## Design\n\nOne.\nTwo.\n"
    );
    assert_eq!(
        sandbox.read("src/CLAUDE.md"),
        format!("# src\n\n{HEAD}| `a.py` | Alpha | Adding |\n| `README.md` | Design | |\n")
    );
}
