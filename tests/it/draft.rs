//! `draft`, with a small script as the agent.

use crate::support::{CTX, Sandbox};

const INDEX: &str = "# Source\n\n| File | What | When to read |\n| --- | --- | --- |\n| `a.rs` | | Adding tides |\n| `b.rs` | Gauges | b |\n";

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("CLAUDE.md", INDEX);
    sandbox.write("a.rs", "fn neap() {}\n");
    sandbox.write("b.rs", "fn gauge() {}\n");
    sandbox.commit("", "Add the tides");
    sandbox
}

fn answer_with(sandbox: &Sandbox, script: &str) {
    let agent = sandbox.script("~/agent", &format!("cat > ~/brief; {script}"));
    sandbox.write(
        "~/.config/ctx-tui/config.yaml",
        format!("agent:\n  command: {agent} --print\n"),
    );
}

#[test]
fn with_no_agent_the_brief_is_printed_or_copied() {
    let sandbox = project();
    let brief = sandbox.ctx("draft a.rs").ok();
    for part in [
        "Write the description of a.rs.",
        "CLAUDE.md:5: a.rs has no description",
        "fn neap() {}",
        "Add the tides",
    ] {
        assert!(brief.contains(part), "{brief}");
    }
    assert!(
        sandbox
            .ctx("draft b.rs")
            .ok()
            .starts_with("Write \"When to read\" of b.rs.")
    );
    sandbox
        .tui()
        .see("a.rs")
        .keys("\tw")
        .see("Copied a brief")
        .see_raw("\x1b]52;");

    sandbox.write("CLAUDE.md", format!("{INDEX}| `keys.pem` | | |\n"));
    sandbox.write("keys.pem", "PRIVATE");
    assert!(!sandbox.ctx("draft keys.pem").ok().contains("PRIVATE"));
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
    assert!(
        sandbox
            .ctx("draft a.rs --yes")
            .ok()
            .contains(r"+| `a.rs` | Neap \| spring tides \<!-- | Adding tides |")
    );
    assert!(sandbox.read("~/brief").contains("fn neap"));

    answer_with(&sandbox, "echo Debugging gauges");
    let mut screen = sandbox.tui();
    screen
        .see("Drift")
        .keys("3.")
        .see("only repeats the name")
        .keys("/repeats<enter>w")
        .see("Debugging gauges")
        .keys("<esc>")
        .see_no("Debugging gauges");
    assert!(!sandbox.read("CLAUDE.md").contains("Debugging"));
    screen
        .keys("w")
        .see("Debugging gauges")
        .keys("<enter>")
        .see("Done");
    assert!(
        sandbox
            .read("CLAUDE.md")
            .ends_with("| `b.rs` | Gauges | Debugging gauges |\n")
    );
}

#[test]
fn a_section_or_a_handover_summary_is_replaced_and_nothing_else() {
    let sandbox = project();
    let page = |words: &str| {
        format!(
            "# Tides\n\n## How it works\n\n{words}\n\n| A | B |\n| - | - |\n| 1 | 2 |\n\n## Other\n\nKept.\n"
        )
    };
    sandbox.write("README.md", page("Old."));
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
    answer_with(
        &sandbox,
        r"printf '## How it works\n\nNew.\n\n| A | B |\n| - | - |\n| 1 | 2 |\n'",
    );
    sandbox.ctx("draft 'README.md#How it works' --yes").ok();
    assert_eq!(sandbox.read("README.md"), page("New."));

    sandbox.write(
        "HANDOVER.md",
        "## 3. What was done\n\n[TO COMPLETE: a few sentences]\n\nMore.\n",
    );
    answer_with(&sandbox, r"printf '# You can\nread tides.'");
    sandbox.ctx("draft HANDOVER.md --yes").ok();
    assert_eq!(
        sandbox.read("HANDOVER.md"),
        "## 3. What was done\n\n\\# You can read tides.\n\nMore.\n"
    );
}

#[test]
fn a_slow_agent_is_cancelled_or_runs_out_of_time() {
    let sandbox = project();
    answer_with(&sandbox, "tail -f /dev/null");
    assert_eq!(
        sandbox
            .pty(CTX, "draft a.rs", 200, 20)
            .see("Ctrl-C cancels")
            .keys("^c")
            .exit_code(),
        130
    );
    sandbox
        .tui()
        .see("a.rs")
        .keys("\tw")
        .see("Waiting")
        .keys("<esc>")
        .see_no("Waiting")
        .keys("?")
        .see("Moving about");
    sandbox.write(
        "~/.config/ctx-tui/config.yaml",
        "agent:\n  command: [tail, -f, /dev/null]\n  timeout: 0\n",
    );
    sandbox
        .ctx("draft a.rs")
        .fails(2, "tail gave no answer in 0 s");
    assert_eq!(sandbox.read("CLAUDE.md"), INDEX);
}
