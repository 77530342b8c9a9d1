//! Starting, limiting and stopping programs.

use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};

use rustix::process::{self, Pid};
use signal_hook::consts::SIGINT;

/// A shell reports a process that a signal ended with this plus the signal's number.
const SIGNAL_EXIT_BASE: i32 = 128;

/// Makes this process fail rather than take more memory than this.
pub fn limit_memory(bytes: u64) -> io::Result<()> {
    let limit = process::Rlimit {
        current: Some(bytes),
        maximum: Some(bytes),
    };
    Ok(process::setrlimit(process::Resource::Data, limit)?)
}

/// Runs a line of shell. Arguments added to the command are passed on to it, and never parsed.
pub fn shell(line: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("{line} \"$@\""), "sh"]);
    command
}

pub fn is_root() -> bool {
    process::geteuid().is_root()
}

/// Gives the program its own process group, so that [`kill_group`] also kills its children.
pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.process_group(0)
}

/// Kills a child and all that it started.
pub fn kill_group(leader: &Child) {
    // The group may be gone already.
    let _ = process::kill_process_group(Pid::from_child(leader), process::Signal::KILL);
}

/// A child's exit code as a shell would report it.
pub fn exit_code(status: ExitStatus) -> u8 {
    if let Some(code) = status.code() {
        return code as u8;
    }
    status.signal().map_or(1, exit_code_of_signal)
}

pub(super) fn exit_code_of_signal(signal: i32) -> u8 {
    (SIGNAL_EXIT_BASE + signal) as u8
}

/// Whether Ctrl-C ended the child.
pub fn was_interrupted(status: ExitStatus) -> bool {
    status.signal() == Some(SIGINT)
}
