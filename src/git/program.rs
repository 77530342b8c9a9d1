//! Running the `git` program: never through a shell, and with git's message in every error.

use std::borrow::Cow;
use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{ChildStderr, Command, Output, Stdio};
use std::thread;

use tempfile::NamedTempFile;

use super::Repo;
use crate::base::error::{At, Error, Result, cause, refusal};
use crate::base::platform;
use crate::classify::addresses::without_logins;

/// git sets these for a hook. If the hook runs `ctx`, they would point git at the wrong repository.
const HOOK_VARIABLES: [&str; 5] = [
    "GIT_DIR",
    "GIT_WORK_TREE",
    "GIT_INDEX_FILE",
    "GIT_COMMON_DIR",
    "GIT_PREFIX",
];

/// These would change what our paths match, and how our diffs look.
const STYLE_VARIABLES: [&str; 5] = [
    "GIT_LITERAL_PATHSPECS",
    "GIT_GLOB_PATHSPECS",
    "GIT_NOGLOB_PATHSPECS",
    "GIT_ICASE_PATHSPECS",
    "GIT_DIFF_OPTS",
];

/// Whether git may talk to the user while it runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Terminal {
    /// Its messages show as they come, and it may ask questions.
    Interactive,
    /// It shows nothing and asks nothing.
    Silent,
}

/// A `git` command that works in `folder`, with no arguments yet.
pub(super) fn command(folder: &Path) -> Command {
    let mut git = users_command(folder);
    for variable in STYLE_VARIABLES {
        git.env_remove(variable);
    }
    git
}

/// Like [`command`], but for arguments that the user wrote.
fn users_command(folder: &Path) -> Command {
    let mut git = Command::new("git");
    git.current_dir(folder).stdin(Stdio::null());
    for variable in HOOK_VARIABLES {
        git.env_remove(variable);
    }
    git
}

/// Runs git to completion and returns its output.
pub(super) fn run(git: &mut Command, terminal: Terminal) -> Result<Vec<u8>> {
    let output = match terminal {
        Terminal::Silent => git.env("GIT_TERMINAL_PROMPT", "0").output(),
        Terminal::Interactive => run_echoing(git),
    };
    let output = output.map_err(start_error)?;
    if !output.status.success() {
        return Err(exit_error(&output));
    }
    Ok(output.stdout)
}

/// Runs git with `input` as its standard input, and returns its output.
pub(super) fn run_with_input(git: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let file = temporary_file(input)?;
    git.stdin(file.reopen().at("open", file.path())?);
    run(git, Terminal::Silent)
}

/// Runs git with the user's own arguments and streams, and returns its exit code.
pub fn pass_through(folder: &Path, arguments: &[OsString]) -> Result<u8> {
    let mut git = users_command(folder);
    git.args(arguments).stdin(Stdio::inherit());
    let status = git.status().map_err(start_error)?;
    Ok(platform::exit_code(status))
}

fn start_error(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => refusal!("git is not installed, or not on PATH"),
        _ => refusal!("cannot run git: {}", cause(&error)),
    }
}

/// An error with git's message, or with its exit code if it printed nothing.
fn exit_error(output: &Output) -> Error {
    let message = if output.stderr.is_empty() {
        String::from_utf8_lossy(&output.stdout)
    } else {
        String::from_utf8_lossy(&output.stderr)
    };
    // A progress meter redraws its line; only the last state of each is worth keeping.
    let lines: Vec<_> = message
        .trim()
        .lines()
        .filter_map(|line| line.trim_end().rsplit('\r').next())
        .collect();
    if lines.is_empty() {
        let code = platform::exit_code(output.status);
        return refusal!("git failed with exit code {code}");
    }
    refusal!("git: {}", without_logins(&lines.join("\n")))
}

/// Like [`Command::output`], but the user sees git's messages as they come and can answer them.
fn run_echoing(git: &mut Command) -> io::Result<Output> {
    let mut child = git
        .stdin(Stdio::inherit())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let messages = child.stderr.take();
    let echoing = thread::spawn(move || messages.map(echo).unwrap_or_default());

    let mut output = child.wait_with_output()?;
    output.stderr = echoing.join().unwrap_or_default();
    Ok(output)
}

/// Copies git's messages to standard error as they come, and returns them all at the end.
fn echo(mut messages: ChildStderr) -> Vec<u8> {
    let mut all = vec![];
    let mut shown = 0;
    let mut chunk = [0; 4096];
    while let Ok(length) = messages.read(&mut chunk)
        && length > 0
    {
        all.extend_from_slice(&chunk[..length]);
        let unshown = &all[shown..];
        let last_space = unshown.iter().rposition(u8::is_ascii_whitespace);
        let last_word = last_space.map_or(0, |space| space + 1);
        // An address is held back until it is whole, so that its login can be taken out.
        let is_address = unshown[last_word..].windows(2).any(|pair| pair == b":/");
        let ready = if is_address || length == chunk.len() {
            last_word
        } else {
            unshown.len()
        };
        show(&unshown[..ready]);
        shown += ready;
    }
    show(&all[shown..]);
    all
}

fn show(message: &[u8]) {
    let message = without_logins(&String::from_utf8_lossy(message));
    // git must be able to finish even if nobody can see its messages.
    let _ = io::stderr().write_all(message.as_bytes());
}

/// A file for git to read, which is deleted when it is dropped.
pub(super) fn temporary_file(content: &[u8]) -> Result<NamedTempFile> {
    let folder = env::temp_dir();
    let mut file = NamedTempFile::new().at("create a file in", &folder)?;
    file.write_all(content).at("write in", &folder)?;
    Ok(file)
}

/// Splits the NUL-separated output that git prints with `-z`.
pub(super) fn fields(output: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    raw_fields(output).map(String::from_utf8_lossy)
}

/// Like [`fields`], but exact where a name is not UTF-8.
pub(super) fn raw_fields(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output
        .split(|&byte| byte == 0)
        .filter(|field| !field.is_empty())
}

/// A path that git will not read as a pattern.
pub(super) fn literal(path: &str) -> String {
    let path = if path.is_empty() { "." } else { path };
    format!(":(literal){path}")
}

/// Like [`literal`], for a file whose name may not be UTF-8.
pub(super) fn exact_literal(path: &Path) -> OsString {
    let mut pathspec = OsString::from(":(literal)");
    pathspec.push(path);
    pathspec
}

impl Repo {
    /// A command that takes no lock and fetches nothing.
    pub(super) fn read_only_command(&self) -> Command {
        let mut git = command(&self.root);
        git.arg("--no-optional-locks").env("GIT_NO_LAZY_FETCH", "1");
        // An older git does not know that variable. An empty list allows it no way to connect.
        git.env("GIT_ALLOW_PROTOCOL", "");
        git
    }

    /// The output of a command that changes nothing.
    pub(super) fn read(
        &self,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Result<Vec<u8>> {
        run(self.read_only_command().args(arguments), Terminal::Silent)
    }

    /// Like [`Repo::read`], but as trimmed text. `None` if git fails or prints nothing.
    pub(super) fn answer(
        &self,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Option<String> {
        let mut git = self.read_only_command();
        let output = run(git.args(arguments), Terminal::Silent)
            .inspect_err(|error| {
                let name = git.get_args().nth(1).unwrap_or_default().display();
                log::warn!("no answer from `git {name}`: {error}");
            })
            .ok()?;
        let answer = String::from_utf8_lossy(&output).trim().to_owned();
        if answer.is_empty() {
            return None;
        }
        Some(answer)
    }
}
