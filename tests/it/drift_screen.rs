//! The Drift and Project screens.

use indoc::{formatdoc, indoc};

use crate::support::{CTX_TUI, Sandbox};

fn drifted() -> Sandbox {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- AGENTS.md --
        Read [the set-up](setup.md).
        -- src/CLAUDE.md --
        | File | What | When to read |
        | --- | --- | --- |
        | `a.py` | Alpha | Adding |
        | `b.py` | Beta | Adding |
        -- src/a.py --
        # src/a.py
        -- src/b.py --
        # src/b.py
        -- one/setup.md --
        # one/setup.md
        -- two/setup.md --
        # two/setup.md
        -- @commit --
        -- @mv src/a.py src/c.py --
        -- @rm src/b.py --
    "});
    sandbox.commit("", "Tidy the source");
    sandbox
}

#[test]
fn a_project_with_context_opens_on_its_tree_with_coverage_and_drift() {
    let sandbox = drifted();
    let mut tui = sandbox.tui();
    tui.see("2/4 indexed").see("✗3");
    tui.keys("jj")
        .see("CLAUDE.md · claude ✗2")
        .see("Alpha")
        .see("missing");
    tui.keys("<tab>f").see("a.py was renamed to c.py");
    tui.keys("<enter>").see("claude ✗1");
    tui.keys("gsFirst<enter>").see("AlphaFirst");
    tui.keys("I").see("3:1");
    tui.keys("<esc>").see("Folders");
    let expected = indoc! {"
        | File | What | When to read |
        | --- | --- | --- |
        | `c.py` | AlphaFirst | Adding |
        | `b.py` | Beta | Adding |
    "};
    assert_eq!(sandbox.read("src/CLAUDE.md"), expected);
}

#[test]
fn findings_are_grouped_filtered_marked_and_fixed() {
    let sandbox = drifted();
    let mut tui = sandbox.pty(CTX_TUI, "", 140, 40);
    tui.keys("3G").see("3 errors").see("Possible fix 1 of 2");
    tui.keys("]").see("+ Read [the set-up](two/setup.md).");
    tui.keys("f").see("2 errors");
    assert_eq!(
        sandbox.read("AGENTS.md"),
        "Read [the set-up](two/setup.md).\n"
    );

    tui.see("Tidy the source").see("The index and the disk");
    tui.keys("vv").see("Findings by commit");
    tui.keys("/b.py<enter>").see("1 error");
    tui.keys("e").see("4:1");
    tui.keys("<esc><esc>").see("2 errors");
    tui.keys("gj  ").see("2 marked");
    tui.keys("f").see("Fix 2 findings?");
    tui.keys("<enter>").see("No drift");
    let expected = indoc! {"
        | File | What | When to read |
        | --- | --- | --- |
        | `c.py` | Alpha | Adding |
    "};
    assert_eq!(sandbox.read("src/CLAUDE.md"), expected);
}

#[test]
fn ignoring_writes_a_comment_that_silences_just_that_finding() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 01 | 01-gone.md | Lost |
        -- 02-a b.md --
        -- 03-c.md --
    "});
    let mut tui = sandbox.tui();
    tui.keys("3").see("2 warnings");
    tui.keys("i").see("1 warning");
    tui.keys("Gi").see("0 errors");
    let expected = indoc! {"
        | ID | Filename | Description <!-- ctx-ignore unlisted-file target=02-a%20b.md --> |
        | --- | --- | --- |
        | 01 | 01-gone.md | Lost <!-- ctx-ignore stale-entry --> |
    "};
    assert_eq!(sandbox.read("INDEX.md"), expected);
    assert_eq!(sandbox.findings(""), ["unlisted-file INDEX.md 03-c.md"]);
}

#[test]
fn hints_show_a_stale_documents_timeline_and_move_explanation_to_the_readme() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- src/CLAUDE.md --
        # src

        | File | What | When to read |
        | --- | --- | --- |
        | `a.py` | Alpha | Adding |

        ## Design

        One.
        Two.
        -- .ctx-tui.yaml --
        rules:
          stale-doc: hint
        -- src/a.py --
        -- @commit 2000 --
        -- src/a.py --
        changed
    "});
    sandbox.commit("", "Rework alpha");
    let mut tui = sandbox.tui();
    tui.keys("3").see("No drift");
    tui.keys("./stale-doc<enter>")
        .see("document  ●──")
        .see("──●")
        .see("Rework alpha");
    tui.keys("<esc>/misplaced<enter>")
        .see("src/README.md (new)");
    tui.keys("f").see("Done");

    let readme = indoc! {"
        # src

        ## Design

        One.
        Two.
    "};
    assert_eq!(sandbox.read("src/README.md"), readme);
    let index = indoc! {"
        # src

        | File | What | When to read |
        | --- | --- | --- |
        | `a.py` | Alpha | Adding |
        | `README.md` | Design | |
    "};
    assert_eq!(sandbox.read("src/CLAUDE.md"), index);
}

#[test]
fn a_small_terminal_shows_the_reason_and_the_fix_of_a_long_line() {
    let old = "docs/operations/harbour/the-night-shift-handbook.md";
    let words = "Whoever keeps the gauges running after dark needs this. ".repeat(4);
    let sandbox = Sandbox::with_tree(&formatdoc! {"
        -- {old} --
        # Nights
        -- AGENTS.md --
        # Gauges
        {words}See [the handbook]({old}). {words}
        [a](a.md) [b](b.md) [c](c.md) [d](d.md) [e](e.md) [f](f.md)
        -- @commit --
        -- @mv {old} docs/nights.md --
    "});
    sandbox.commit("", &"Shorten the name of the handbook ".repeat(3));
    let mut tui = sandbox.pty(CTX_TUI, "", 80, 24);
    tui.keys("3").see("was here when this").see("moved it");
    tui.see("2 + …").see("(docs/nights.md)");
}

#[test]
fn the_quick_findings_come_first_and_the_selection_stays_when_the_rest_arrives() {
    let mut sandbox = Sandbox::with_tree(indoc! {"
        -- AGENTS.md --
        Call `charge_night()`.
        -- README.md --
        [a](gone.md)

        [b](old.md)
        -- old.md --
        # Old
        -- fees.py --
        def charge_night(): ...
        -- @commit --
        -- @mv old.md new.md --
        -- fees.py --
        fee = 1
        -- @commit --
    "});
    // The history cannot be read for as long as the file `hold` is there.
    let hold = sandbox.absolute("~/hold");
    let git = sandbox.which("git");
    let script = formatdoc! {r#"
        case " $* " in *" log "*) while [ -e '{hold}' ]; do sleep 0.05; done;; esac
        exec '{}' "$@"
    "#, git.display()};
    sandbox.script("~/bin/git", &script);
    sandbox.write("~/hold", "");
    let path = format!("{}:{}", sandbox.absolute("~/bin"), sandbox.env["PATH"]);
    sandbox.set_env("PATH", &path);

    let mut tui = sandbox.tui();
    tui.keys("3").see("Still looking… 2 so far");
    tui.keys("j").see("README.md:3");
    for key in ["f", "F", "i", "w"] {
        tui.keys(key).see("nothing was changed");
        tui.keys("j").see_no("nothing was changed");
    }

    sandbox.remove("~/hold");
    tui.see("charge_night is gone").see_no("Still looking");
    tui.see("README.md:3").see("+ [b](new.md)");
    assert_eq!(sandbox.read("README.md"), "[a](gone.md)\n\n[b](old.md)\n");
    tui.keys("f").see("1 error");
    assert_eq!(sandbox.read("README.md"), "[a](gone.md)\n\n[b](new.md)\n");
}
