//! Starting, limiting and stopping programs.

use std::os::windows::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{io, panic, thread};

pub const DEFAULT_EDITOR: &str = "notepad";
/// What Unix gives the main thread. Windows gives it an eighth.
const STACK_BYTES: usize = 8 << 20;
const CREATE_NEW_PROCESS_GROUP: u32 = 0x0200;
const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

/// That would take a job object, which has no safe interface.
pub fn limit_memory(_bytes: u64) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Runs `main` with as large a stack as the limits on nesting assume.
pub fn with_full_stack<T: Send>(main: impl FnOnce() -> T + Send) -> T {
    let builder = thread::Builder::new().stack_size(STACK_BYTES);
    let outcome = thread::scope(|scope| {
        let started = builder.spawn_scoped(scope, main);
        started.expect("a new process can start one thread").join()
    });
    outcome.unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// The words of a command that a user wrote as one line. A backslash is part of a path, and escapes nothing.
pub fn split_command(line: &str) -> Result<Vec<String>, shell_words::ParseError> {
    // No command can hold this character, so it can stand in.
    const BACKSLASH: &str = "\0";
    let words = shell_words::split(&line.replace('\\', BACKSLASH))?;
    Ok(words
        .iter()
        .map(|word| word.replace(BACKSLASH, "\\"))
        .collect())
}

/// Runs a program that a user named. `Command` alone finds only an `.exe`, and npm installs `claude.cmd`.
pub fn command(program: &Path) -> Command {
    Command::new(which::which_global(program).unwrap_or_else(|_| program.to_owned()))
}

/// Whether a folder in `PATH` holds a program of this name.
pub fn is_on_path(name: &str) -> bool {
    which::which_global(name).is_ok()
}

/// Runs a line without a shell, since `cmd` would parse the arguments that are added to it.
pub fn shell(line: &str) -> Command {
    let words = split_command(line).unwrap_or_default();
    let Some((program, arguments)) = words.split_first() else {
        // Starting this fails, with the line in the message.
        return Command::new(line);
    };
    let mut command = command(Path::new(program));
    command.args(arguments);
    command
}

pub fn is_root() -> bool {
    false
}

/// Keeps a Ctrl-C from the program, so that we decide when it stops.
pub fn in_own_group(command: &mut Command) -> &mut Command {
    command.creation_flags(CREATE_NEW_PROCESS_GROUP)
}

/// Kills a child and all that it started.
pub fn kill_group(leader: &mut Child) {
    let mut taskkill = Command::new("taskkill");
    taskkill.args(["/T", "/F", "/PID", &leader.id().to_string()]);
    if let Err(error) = taskkill
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .status()
    {
        log::warn!("cannot stop what a program started: {error}");
    }
    // It is usually gone already.
    let _ = leader.kill();
}

/// A child's exit code, or 1 for one that does not fit.
pub fn exit_code(status: ExitStatus) -> u8 {
    let code = status.code().and_then(|code| u8::try_from(code).ok());
    code.unwrap_or(1)
}

/// Whether Ctrl-C ended the child.
pub fn was_interrupted(status: ExitStatus) -> bool {
    status.code() == Some(STATUS_CONTROL_C_EXIT.cast_signed())
}
