//! Past each limit there is a clear refusal, within a cap on memory and processor time.

use crate::support::{CTX, Ran, Sandbox, TABLE, assert_contains, run};

/// With 256 MiB of data and 20 s of processor time. Going over either kills it.
fn capped(sandbox: &Sandbox, line: &str) -> Ran {
    let script = format!("ulimit -d 262144 && ulimit -t 20 && exec \"$0\" {line}");
    let mut command = sandbox.command("sh", "", "-c");
    command.args([&script, CTX]).env("RAYON_NUM_THREADS", "2");
    run(&mut command, b"")
}

/// Forty lines of YAML, each of which doubles the one before.
fn alias_bomb() -> String {
    let mut yaml = "a0: &a0 x\n".to_owned();
    for level in 1..40 {
        let below = level - 1;
        yaml += &format!("a{level}: &a{level} [*a{below}, *a{below}]\n");
    }
    yaml
}

#[track_caller]
fn assert_noted_and_others_checked(path: &str, content: &str, note: &str) {
    let sandbox = Sandbox::new();
    sandbox.write(path, content);
    sandbox.write("docs/other.md", "[a](gone.md)\n");
    let ran = capped(&sandbox, "check");
    assert_eq!(ran.code, 1, "{}{}", ran.out, ran.err);
    assert_contains(&ran.out, note);
    assert_contains(&ran.out, "error[broken-link] gone.md");
}

#[test]
fn a_document_past_a_limit_gets_one_note_and_the_others_are_checked() {
    let large = "word ".repeat(2 << 20);
    assert_noted_and_others_checked("big.md", &large, "over the limit of 8.0 MiB");

    let wide = "`src/a.rs` ".repeat(100_000);
    let note = "line 1 has over 1000 links or code spans";
    assert_noted_and_others_checked("wide.md", &wide, note);

    let deep = format!("{}README.md", "a/".repeat(101));
    assert_noted_and_others_checked(&deep, "", "nested over 100 folders deep");

    let many_names = format!("{TABLE}| 01 | `{}.md` | Many |\n", "{a,b}".repeat(40));
    assert_noted_and_others_checked("INDEX.md", &many_names, "over 256 names");
}

#[test]
fn front_matter_past_a_limit_gets_one_note_and_the_others_are_checked() {
    let deep = format!("a: {}\n", "[".repeat(500_000));
    let long = "a: b\n".repeat(300_000);
    for (yaml, note) in [
        (alias_bomb(), "aliases expand past the limit"),
        (deep, "nested over 100 deep"),
        (long, "limit of 1 MiB for YAML"),
    ] {
        assert_noted_and_others_checked("AGENTS.md", &format!("---\n{yaml}---\n"), note);
    }
}

#[test]
fn settings_and_manifests_past_a_limit_are_refused_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("pubspec.yaml", alias_bomb());
    capped(&sandbox, "scaffold readme")
        .says("pubspec.yaml is malformed, so it is skipped: its aliases expand");
    sandbox.write(".ctx-tui.yaml", alias_bomb());
    capped(&sandbox, "check").fails(
        2,
        ".ctx-tui.yaml: its aliases expand past the limit of 16 MiB",
    );
}
