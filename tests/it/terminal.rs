//! The terminal is given back as it was found, and no size or key breaks a screen.

use crate::support::{CTX_TUI, Sandbox};

#[test]
fn quitting_and_signals_restore_the_terminal() {
    let sandbox = Sandbox::with_task();
    for (signal, exit_code) in [("", 0), ("TERM", 143), ("HUP", 129), ("INT", 130)] {
        let mut tui = sandbox.tui();
        assert!(!tui.see("Domains").is_restored());
        if signal.is_empty() {
            tui.keys("q")
        } else {
            tui.signal(signal)
        };
        assert_eq!(tui.exit_code(), exit_code);
        assert!(tui.is_restored(), "{signal}");
    }
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_back() {
    let sandbox = Sandbox::with_task();
    let script = sandbox.script(
        "~/job",
        &format!("set -m; {CTX_TUI}; echo stopped; read go; fg; echo ended $?"),
    );
    let mut shell = sandbox.pty(&script, "", 80, 24);
    shell.see("Domains").keys("^z").see("stopped");
    assert!(shell.is_restored());
    shell
        .keys("<enter>")
        .see("Domains")
        .keys("q")
        .see("ended 0");
}

#[test]
fn a_key_that_comes_together_with_a_resize_is_not_left_unread() {
    let sandbox = Sandbox::with_task();
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet")
        .signal("STOP")
        .resize(90, 28)
        .keys("?")
        .signal("CONT")
        .see("Keys");
}

#[test]
fn a_terminal_that_hangs_up_ends_the_program_without_a_crash() {
    let sandbox = Sandbox::with_task();
    let pty = portable_pty::native_pty_system()
        .openpty(Default::default())
        .unwrap();
    let mut command = portable_pty::CommandBuilder::new(CTX_TUI);
    command.env_clear();
    command.cwd(sandbox.path(""));
    sandbox
        .env
        .iter()
        .for_each(|(name, value)| command.env(name, value));
    let mut child = pty.slave.spawn_command(command).unwrap();
    let mut output = std::io::BufReader::new(pty.master.try_clone_reader().unwrap());
    // The corner of a pane: the first frame is being drawn.
    std::io::BufRead::skip_until(&mut output, "╭".as_bytes()[0]).unwrap();
    drop((output, pty));
    let status = child.wait().unwrap();
    assert!(
        status.signal().is_none() && [2, 129].contains(&status.exit_code()),
        "{status}"
    );
}
