//! The help, `completions`, `man`, and the examples in the docs.

use std::fs;
use std::path::Path;

use regex::Regex;

use crate::support::{CTX, CTX_TUI, Sandbox, assert_contains, assert_starts_with};

/// The commands that the help lists.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.ctx("--help").ok();
    let (_, rest) = help.split_once("Commands:\n").unwrap();
    let (list, _) = rest.split_once("\n\n").unwrap();
    let names: Vec<String> = list
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split_whitespace().next())
        .filter(|name| *name != "help")
        .map(str::to_owned)
        .collect();
    assert!(names.len() > 30, "{help}");
    names
}

#[test]
fn the_man_page_has_a_section_for_every_command() {
    let sandbox = Sandbox::new();
    let page = sandbox.ctx("man").ok();
    assert_contains(&page, "\\-C \\fIDIR");
    for command in commands(&sandbox) {
        let heading = Regex::new(&format!(r#"(?m)^\.SS "ctx {command}[ "]"#)).unwrap();
        assert!(heading.is_match(&page), "{command}");
    }
}

#[test]
fn each_shell_is_offered_every_command() {
    let sandbox = Sandbox::new();
    let bash = sandbox.ctx("completions bash").ok();
    let zsh = sandbox.ctx("completions zsh").ok();
    let fish = sandbox.ctx("completions fish").ok();
    for command in commands(&sandbox) {
        assert_contains(&bash, &format!(" ctx,{command})\n"));
        assert_contains(&zsh, &format!("\n'{command}:"));
        assert_contains(&fish, &format!("_needs_command\" -f -a \"{command}\""));
    }
}

#[test]
fn a_completion_script_is_for_the_binary_that_printed_it() {
    let sandbox = Sandbox::new();
    assert_starts_with(sandbox.ctx("completions zsh").ok(), "#compdef ctx\n");
    let script = sandbox.run(CTX_TUI, "completions zsh").ok();
    assert_starts_with(script, "#compdef ctx-tui\n");
}

fn page(name: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// What a script prints in an empty repository.
fn output_of(script: &str) -> String {
    let mut sandbox = Sandbox::new();
    let programs = Path::new(CTX).parent().unwrap().display();
    sandbox.set_env("PATH", &format!("{programs}:{}", sandbox.env["PATH"]));
    sandbox.write("~/example.sh", format!("git init -q\n{script}"));
    sandbox.run("sh", "-e ../example.sh").out
}

#[test]
fn each_rules_example_gives_the_finding_that_it_shows() {
    let page = page("docs/rules.md");
    let example =
        Regex::new(r"(?s)````sh\n(.*?ctx check --rule [\w-]+\n)# ([^\n]+)\n````").unwrap();
    let mut count = 0;
    for found in example.captures_iter(&page) {
        let output = output_of(&found[1]);
        let findings: Vec<_> = output
            .lines()
            .filter(|line| line.contains("] ") && !line.starts_with(' '))
            .collect();
        assert_eq!(findings, [&found[2]], "{}", &found[1]);
        count += 1;
    }
    assert_eq!(count, Sandbox::new().ctx("rules").ok().lines().count());
}

#[test]
fn ctx_alone_says_what_it_needs() {
    let mut sandbox = Sandbox::new();
    fs::copy(CTX, sandbox.path("~/ctx")).unwrap();
    sandbox.set_env("PATH", "");
    let ran = sandbox.run(&sandbox.absolute("~/ctx"), "status");
    assert_eq!(ran.code, 127);
    assert_contains(&ran.err, "ctx needs ctx-tui");

    let programs = Path::new(CTX_TUI).parent().unwrap();
    sandbox.set_env("PATH", programs.to_str().unwrap());
    assert_starts_with(
        sandbox.run(&sandbox.absolute("~/ctx"), "--version").ok(),
        "ctx 0",
    );
}

/// Runs each script that a page shows with its output. A script with none is the set-up for those after it.
fn assert_examples_hold(name: &str, expected_count: usize) {
    let page = page(name);
    let example =
        Regex::new(r"(?s)````sh\n(.*?)````\n(?:\n````(?:text|markdown)\n(.*?)````)?").unwrap();
    let date_or_commit = Regex::new(r"\d{4}-\d\d-\d\d|\b[0-9a-f]{7}\b").unwrap();
    let mut set_up = String::new();
    let mut count = 0;
    for found in example.captures_iter(&page) {
        let Some(shown) = found.get(2) else {
            set_up += &found[1];
            continue;
        };
        let output = output_of(&format!("{set_up}{}", &found[1]));
        assert_eq!(
            date_or_commit.replace_all(&output, "_"),
            date_or_commit.replace_all(shown.as_str(), "_")
        );
        count += 1;
    }
    assert_eq!(count, expected_count);
}

#[test]
fn each_dialect_looks_as_the_manual_shows_it() {
    assert_examples_hold("docs/dialects.md", 6);
}

#[test]
fn a_report_looks_as_the_manual_shows_it() {
    assert_examples_hold("docs/drift.md", 1);
}
