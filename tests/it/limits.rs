//! Past each limit there is a clear refusal, within a cap on memory and processor time.

use crate::support::{CTX, Ran, Sandbox, TABLE, run};

/// With 256 MiB of data and 20 s of processor time. Going over either kills it.
fn capped(sandbox: &Sandbox, line: &str) -> Ran {
    let line = format!("-c 'ulimit -d 262144 && ulimit -t 20 && exec \"$0\" {line}' {CTX}");
    run(
        sandbox
            .command("sh", "", &line)
            .env("RAYON_NUM_THREADS", "2"),
        b"",
    )
}

fn alias_bomb() -> String {
    (1..40).fold("a0: &a0 x\n".into(), |yaml, n| {
        format!("{yaml}a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1)
    })
}

#[test]
fn a_document_past_a_limit_gets_one_note_and_the_others_are_checked() {
    let deep = format!("{}README.md", "a/".repeat(101));
    for (path, content, note) in [
        (
            "big.md",
            "word ".repeat(2 << 20),
            "over the limit of 8.0 MiB",
        ),
        (
            "wide.md",
            "`src/a.rs` ".repeat(100_000),
            "line 1 has over 1000 links or code spans",
        ),
        (&deep, String::new(), "100"),
        (
            "AGENTS.md",
            format!("---\n{}---\n", alias_bomb()),
            "aliases expand past the limit",
        ),
        (
            "AGENTS.md",
            format!("---\na: {}\n---\n", "[".repeat(500_000)),
            "nested over 100 deep",
        ),
        (
            "AGENTS.md",
            format!("---\n{}---\n", "a: b\n".repeat(300_000)),
            "limit of 1 MiB for YAML",
        ),
        (
            "INDEX.md",
            format!("{TABLE}| 01 | `{}.md` | Many |\n", "{a,b}".repeat(40)),
            "over 256 names",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(path, content);
        sandbox.write("docs/other.md", "[a](gone.md)\n");
        let Ran { code, out, err } = capped(&sandbox, "check");
        assert!(
            code == 1 && out.contains(note) && out.contains("gone.md"),
            "{note}: exit {code}: {out}{err}"
        );
    }
}

#[test]
fn settings_and_manifests_past_a_limit_are_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("pubspec.yaml", alias_bomb());
    capped(&sandbox, "scaffold readme").fails(
        0,
        "pubspec.yaml is malformed, so it is skipped: its aliases expand",
    );
    sandbox.write(".ctx-tui.yaml", alias_bomb());
    capped(&sandbox, "check").fails(
        2,
        ".ctx-tui.yaml: its aliases expand past the limit of 16 MiB",
    );
}
