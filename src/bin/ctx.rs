//! The `ctx` program. It hands over to the `ctx-tui` beside it, so that the code is built and installed once.

use std::env;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode};

/// The library has this too. Sharing it would link all of the library in.
const AS_CTX: &str = "--as-ctx";
/// What a shell reports for a program that it cannot find.
const NOT_FOUND: u8 = 127;

fn main() -> ExitCode {
    let program = main_program();
    let mut command = Command::new(&program);
    command.arg(AS_CTX).args(env::args_os().skip(1));

    let error = hand_over(&mut command);
    // There is nowhere left to report that stderr failed.
    let _ = writeln!(
        io::stderr(),
        "error: cannot start {}: {error}\nctx needs ctx-tui, in the same folder or on PATH. Install both.",
        program.display()
    );
    ExitCode::from(NOT_FOUND)
}

/// The one beside this program, or else the name to look for on `PATH`.
fn main_program() -> PathBuf {
    let name = format!("ctx-tui{}", env::consts::EXE_SUFFIX);
    // macOS gives the path that was typed, which may be a link.
    match env::current_exe().and_then(dunce::canonicalize) {
        Ok(this) if this.with_file_name(&name).is_file() => this.with_file_name(&name),
        _ => name.into(),
    }
}

/// Becomes the other program. It returns only if that cannot start.
#[cfg(unix)]
fn hand_over(command: &mut Command) -> io::Error {
    std::os::unix::process::CommandExt::exec(command)
}

/// Runs the other program, and ends as it does. It returns only if that cannot start.
#[cfg(windows)]
fn hand_over(command: &mut Command) -> io::Error {
    // Ctrl-C reaches both programs, and the other one decides when to stop.
    if let Err(error) = ctrlc::set_handler(|| {}) {
        return io::Error::other(error);
    }
    match command.status() {
        Ok(status) => std::process::exit(status.code().unwrap_or(1)),
        Err(error) => error,
    }
}
