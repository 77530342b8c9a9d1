//! Running the user's own editor on a line of a file.

use std::env;
use std::ffi::OsString;
use std::path::Path;

use crate::base::error::{Result, cause, refusal, refuse};
use crate::base::platform;

/// The exit code of a shell that cannot find the program.
const COMMAND_NOT_FOUND: i32 = 127;

pub fn run(path: &Path, line: usize) -> Result<()> {
    let command = editor_command();
    let words = platform::split_command(&command).unwrap_or_default();
    let program = words.first().map_or("", String::as_str);

    // As in git, `$EDITOR` is run by the shell, so it may be `code --wait`. The file name is passed
    // as a separate argument, so that the shell never interprets it.
    let status = platform::shell(&command)
        .args(arguments(program, path, line))
        .status()
        .map_err(|error| refusal!("cannot start {command}: {}", cause(&error)))?;
    match status.code() {
        Some(0) => Ok(()),
        Some(COMMAND_NOT_FOUND) => {
            refuse!("There is no editor \"{program}\"; set $VISUAL or $EDITOR.")
        }
        Some(code) => refuse!("{program} ended with exit code {code}."),
        None => refuse!("{program} ended with a signal."),
    }
}

fn editor_command() -> String {
    for variable in ["VISUAL", "EDITOR"] {
        if let Ok(command) = env::var(variable)
            && !command.trim().is_empty()
        {
            return command;
        }
    }
    platform::DEFAULT_EDITOR.to_owned()
}

/// Returns the arguments that open `path` at `line`. An unknown editor gets only the path.
fn arguments(program: &str, path: &Path, line: usize) -> Vec<OsString> {
    let mut path_and_line = path.as_os_str().to_owned();
    path_and_line.push(format!(":{line}"));
    let name = Path::new(program).file_stem().unwrap_or_default();
    match &*name.to_string_lossy() {
        "vi" | "vim" | "nvim" | "gvim" | "nano" | "emacs" | "emacsclient" | "micro" | "kak"
        | "joe" | "gedit" => vec![format!("+{line}").into(), path.into()],
        "code" | "codium" | "cursor" => vec!["--goto".into(), path_and_line],
        "hx" | "helix" | "subl" | "zed" => vec![path_and_line],
        _ => vec![path.into()],
    }
}
