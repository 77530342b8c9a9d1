//! `draft`, with a small script as the agent.

use indoc::{formatdoc, indoc};

use crate::support::{
    CTX, Sandbox, USER_SETTINGS, assert_contains, assert_ends_with, assert_lacks,
    assert_starts_with,
};

const INDEX: &str = indoc! {"
    # Source

    | File | What | When to read |
    | --- | --- | --- |
    | `a.rs` | | Adding tides |
    | `b.rs` | Gauges | b |
"};

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("CLAUDE.md", INDEX);
    sandbox.write("a.rs", "fn neap() {}\n");
    sandbox.write("b.rs", "fn gauge() {}\n");
    sandbox.commit("", "Add the tides");
    sandbox
}

/// The agent keeps its brief in `~/brief`, and then runs the script.
fn answer_with(sandbox: &Sandbox, script: &str) {
    let agent = sandbox.script("~/agent", &format!("cat > ~/brief; {script}"));
    let settings = formatdoc! {"
        agent:
          command: {agent} --print
    "};
    sandbox.write(USER_SETTINGS, settings);
}

#[test]
fn with_no_agent_the_brief_is_printed_or_copied() {
    let sandbox = project();
    let brief = sandbox.ctx("draft a.rs").ok();
    assert_contains(&brief, "Write the description of a.rs.");
    assert_contains(&brief, "CLAUDE.md:5: a.rs has no description");
    assert_contains(&brief, "fn neap() {}");
    assert_contains(&brief, "Add the tides");
    assert_starts_with(
        sandbox.ctx("draft b.rs").ok(),
        "Write \"When to read\" of b.rs.",
    );

    let mut tui = sandbox.tui();
    tui.see("a.rs");
    tui.keys("<tab>w").see("Copied a brief").see_raw("\x1b]52;");
}

#[test]
fn a_brief_holds_no_secret() {
    let sandbox = project();
    sandbox.write("CLAUDE.md", format!("{INDEX}| `keys.pem` | | |\n"));
    sandbox.write("keys.pem", "PRIVATE");
    let brief = sandbox.ctx("draft keys.pem").ok();
    assert_contains(&brief, "Write the description of keys.pem.");
    assert_lacks(&brief, "PRIVATE");
}

#[test]
fn a_project_cannot_name_the_agent() {
    let sandbox = project();
    sandbox.write(".ctx-tui.yaml", "agent:\n  command: touch ran\n");
    sandbox.ctx("draft a.rs").fails(2, "unknown key \"agent\"");
    assert!(!sandbox.exists("ran"));
}

#[test]
fn an_answer_is_a_diff_to_accept_and_cannot_break_a_table() {
    let sandbox = project();
    for (script, why) in [
        ("echo", "is empty"),
        ("seq 500", "a cell takes at most 300"),
        ("yes", "wrote over 1.0 MiB"),
        (
            "echo 'not logged in' >&2; exit 3",
            "exit code 3: not logged in",
        ),
        ("echo Fine", "--yes"),
    ] {
        answer_with(&sandbox, script);
        sandbox.ctx("draft a.rs").fails(2, why);
        assert_eq!(sandbox.read("CLAUDE.md"), INDEX);
    }
    answer_with(
        &sandbox,
        r"printf '```\n\033[1mNeap | spring\n\ntides <!--\n```\n'",
    );
    assert_contains(
        sandbox.ctx("draft a.rs --yes").ok(),
        r"+| `a.rs` | Neap \| spring tides \<!-- | Adding tides |",
    );
    assert_contains(sandbox.read("~/brief"), "fn neap");

    answer_with(&sandbox, "echo Debugging gauges");
    let mut tui = sandbox.tui();
    tui.see("Drift");
    tui.keys("3.").see("only repeats the name");
    tui.keys("/repeats<enter>w").see("Debugging gauges");
    tui.keys("<esc>").see_no("Debugging gauges");
    assert_lacks(sandbox.read("CLAUDE.md"), "Debugging");
    tui.keys("w").see("Debugging gauges");
    tui.keys("<enter>").see("Done");
    assert_ends_with(
        sandbox.read("CLAUDE.md"),
        "| `b.rs` | Gauges | Debugging gauges |\n",
    );
}

fn readme_with(words: &str) -> String {
    formatdoc! {"
        # Tides

        ## How it works

        {words}

        | A | B |
        | - | - |
        | 1 | 2 |

        ## Other

        Kept.
    "}
}

#[test]
fn a_section_or_a_handover_summary_is_replaced_and_nothing_else() {
    let sandbox = project();
    sandbox.write("README.md", readme_with("Old."));
    for broken in [
        "No table",
        r"| A | B |\n| - | - |\n| 1 | 2 | 3 |",
        r"```\n| A | B |\n| - | - |",
    ] {
        answer_with(&sandbox, &format!("printf '{broken}'"));
        sandbox
            .ctx("draft README.md#how-it-works --yes")
            .fails(2, "would change the document's headings, tables");
    }
    sandbox.write_tree(indoc! {"
        -- ~/answer --
        ## How it works

        New.

        | A | B |
        | - | - |
        | 1 | 2 |
    "});
    answer_with(&sandbox, "cat ~/answer");
    sandbox.ctx("draft 'README.md#How it works' --yes").ok();
    assert_eq!(sandbox.read("README.md"), readme_with("New."));

    sandbox.write_tree(indoc! {"
        -- HANDOVER.md --
        ## 3. What was done

        [TO COMPLETE: a few sentences]

        More.
    "});
    answer_with(&sandbox, r"printf '# You can\nread tides.'");
    sandbox.ctx("draft HANDOVER.md --yes").ok();
    let expected = indoc! {r"
        ## 3. What was done

        \# You can read tides.

        More.
    "};
    assert_eq!(sandbox.read("HANDOVER.md"), expected);
}

#[test]
fn a_slow_agent_is_cancelled_or_runs_out_of_time() {
    let sandbox = project();
    answer_with(&sandbox, "tail -f /dev/null");
    let mut command = sandbox.pty(CTX, "draft a.rs", 200, 20);
    command.see("Ctrl-C cancels").keys("^c").exits_with(130);

    let mut tui = sandbox.tui();
    tui.see("a.rs");
    tui.keys("<tab>w").see("Waiting");
    tui.keys("<esc>").see_no("Waiting");
    tui.keys("?").see("Moving about");

    let settings = indoc! {"
        agent:
          command: [tail, -f, /dev/null]
          timeout: 0
    "};
    sandbox.write(USER_SETTINGS, settings);
    sandbox
        .ctx("draft a.rs")
        .fails(2, "tail gave no answer in 0 s");
    assert_eq!(sandbox.read("CLAUDE.md"), INDEX);
}
