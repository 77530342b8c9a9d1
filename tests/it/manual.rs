//! `completions` and `man`.

use crate::support::{CTX_TUI, Sandbox, run};

#[test]
fn completions_and_the_man_page_cover_every_command_under_the_binarys_own_name() {
    let sandbox = Sandbox::new();
    let (help, page) = (sandbox.ctx("--help").ok(), sandbox.ctx("man").ok());
    let listed = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .lines()
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| *name != "help")
        .collect();
    let scripts =
        ["bash", "zsh", "fish"].map(|shell| sandbox.ctx(&format!("completions {shell}")).ok());
    assert!(commands.len() > 30 && page.contains("\\-C \\fIDIR"));
    for command in commands {
        assert!(page.contains(&format!(".SS \"ctx {command}")), "{command}");
        assert!(
            scripts.iter().all(|script| script.contains(command)),
            "{command}"
        );
    }
    let script = run(&mut sandbox.command(CTX_TUI, "", "completions zsh"), b"").ok();
    assert!(script.starts_with("#compdef ctx-tui\n"));
}
