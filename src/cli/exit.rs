//! The exit codes. Scripts depend on them, so they must not change.

pub const SUCCESS: u8 = 0;
/// The command ran, and found something wrong.
pub const FINDINGS: u8 = 1;
/// The code that shells use for Ctrl-C: 128 + SIGINT.
pub const CANCELLED: u8 = 130;
/// For a mistyped flag of `hook`. An agent takes the usual code for an order to go on working.
pub const HOOK_ERROR: u8 = 1;

const ERROR: u8 = 2;
/// Commands inherited from the original `ctx` keep its error code.
const ORIGINAL_ERROR: u8 = 1;
const ORIGINAL_COMMANDS: [&str; 7] = ["new", "import", "set", "status", "git", "drop", "delete"];

/// The exit code to use if the named command fails.
pub fn error_code(command: &str) -> u8 {
    if ORIGINAL_COMMANDS.contains(&command) {
        ORIGINAL_ERROR
    } else {
        ERROR
    }
}
