//! Starting, limiting and stopping programs.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::{env, io};

use rustix::process::{self, Pid};
use signal_hook::consts::SIGINT;

use super::is_executable;

pub const DEFAULT_EDITOR: &str = "vi";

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

/// Runs `main` with as large a stack as the limits on nesting assume. Unix gives it one already.
pub fn with_full_stack<T: Send>(main: impl FnOnce() -> T + Send) -> T {
    main()
}

/// The words of a command that a user wrote as one line.
pub fn split_command(line: &str) -> Result<Vec<String>, shell_words::ParseError> {
    shell_words::split(line)
}

/// Runs a program that a user named.
pub fn command(program: &Path) -> Command {
    Command::new(program)
}

/// Whether a folder in `PATH` holds a program of this name.
pub fn is_on_path(name: &str) -> bool {
    let Some(folders) = env::var_os("PATH") else {
        return false;
    };
    env::split_paths(&folders)
        .filter_map(|folder| folder.join(name).metadata().ok())
        .any(|file| is_executable(&file))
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
pub fn kill_group(leader: &mut Child) {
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
