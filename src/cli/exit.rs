//! The exit codes. They are released, so none may change.

pub const SUCCESS: u8 = 0;
/// The command ran, and found something wrong.
pub const FINDINGS: u8 = 1;
/// What a shell gives for Ctrl-C.
pub const CANCELLED: u8 = 130;

const ERROR: u8 = 2;
/// The commands that the original `ctx` has too fail as they do there.
const ORIGINAL_ERROR: u8 = 1;
const ORIGINAL_COMMANDS: [&str; 7] = ["new", "import", "set", "status", "git", "drop", "delete"];

/// The code with which the command of this name fails.
pub fn error_code(command: &str) -> u8 {
    if ORIGINAL_COMMANDS.contains(&command) {
        ORIGINAL_ERROR
    } else {
        ERROR
    }
}
