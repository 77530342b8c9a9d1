//! `completions` and `man`.

use crate::support::{CTX_TUI, Sandbox, assert_contains, assert_starts_with};

/// The commands that the help lists.
fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.ctx("--help").ok();
    let (_, rest) = help.split_once("Commands:\n").unwrap();
    let (list, _) = rest.split_once("\n\n").unwrap();
    let names: Vec<String> = list
        .lines()
        .filter_map(|line| line.split_whitespace().next())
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
        let heading = regex::Regex::new(&format!(r#"(?m)^\.SS "ctx {command}[ "]"#)).unwrap();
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
