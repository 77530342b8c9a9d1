//! The terminal is given back as it was found, and no size or key breaks a screen.

use std::io::{BufRead, BufReader};

use portable_pty::{PtySize, native_pty_system};

use crate::support::{CTX_TUI, Sandbox, pty_command};

#[test]
fn quitting_restores_the_terminal() {
    let sandbox = Sandbox::with_task();
    let mut tui = sandbox.tui();
    assert!(!tui.see("Domains").is_restored());
    tui.keys("q").exits_with(0);
    assert!(tui.is_restored());
}

#[test]
fn a_signal_restores_the_terminal() {
    let sandbox = Sandbox::with_task();
    for (signal, exit_code) in [("TERM", 143), ("HUP", 129), ("INT", 130)] {
        let mut tui = sandbox.tui();
        assert!(!tui.see("Domains").is_restored());
        tui.signal(signal).exits_with(exit_code);
        assert!(tui.is_restored(), "{signal}");
    }
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_back() {
    let sandbox = Sandbox::with_task();
    let job = format!("set -m; {CTX_TUI}; echo stopped; read go; fg; echo ended $?");
    let script = sandbox.script("~/job", &job);
    let mut shell = sandbox.pty(&script, "", 80, 24);
    shell.see("Domains");
    shell.keys("^z").see("stopped");
    assert!(shell.is_restored());
    shell.keys("<enter>").see("Domains");
    shell.keys("q").see("ended 0");
}

#[test]
fn a_key_that_comes_together_with_a_resize_is_not_left_unread() {
    let sandbox = Sandbox::with_task();
    let mut tui = sandbox.tui();
    tui.see("Nothing here yet");
    tui.signal("STOP").resize(90, 28).keys("?");
    tui.signal("CONT").see("Keys");
}

/// It opens a pty of its own, since `Pty` keeps its end open for as long as the program runs.
#[test]
fn a_terminal_that_hangs_up_ends_the_program_without_a_crash() {
    let sandbox = Sandbox::with_task();
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let command = pty_command(&sandbox, CTX_TUI, "");
    let mut child = pty.slave.spawn_command(command).unwrap();
    let mut output = BufReader::new(pty.master.try_clone_reader().unwrap());
    // The corner of a pane: the first frame is being drawn.
    output.skip_until("╭".as_bytes()[0]).unwrap();
    drop(output);
    drop(pty);
    let status = child.wait().unwrap();
    assert_eq!(status.signal(), None);
    assert!([2, 129].contains(&status.exit_code()), "{status}");
}
