//! Running the `git` program: never through a shell, and with its own words in every failure.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::NamedTempFile;

use super::Repo;
use crate::base::error::{At, Error, Result, cause, refusal};
use crate::base::platform;

/// Whether git may talk to the user while it runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Terminal {
    /// Its messages show as they come, and it may ask questions.
    Shared,
    Withheld,
}

pub(super) fn command(folder: &Path) -> Command {
    let mut git = Command::new("git");
    git.current_dir(folder).stdin(Stdio::null());
    // Set while a hook runs us, and they would point git at that hook's repository.
    for inherited in [
        "GIT_DIR",
        "GIT_WORK_TREE",
        "GIT_INDEX_FILE",
        "GIT_COMMON_DIR",
        "GIT_PREFIX",
    ] {
        git.env_remove(inherited);
    }
    git
}

pub(super) fn not_started(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => refusal!("git is not installed, or not on PATH"),
        _ => refusal!("cannot run git: {}", cause(&error)),
    }
}

/// Runs git to its end and gives its output.
pub(super) fn run(git: &mut Command, terminal: Terminal) -> Result<Vec<u8>> {
    let output = match terminal {
        Terminal::Withheld => git.env("GIT_TERMINAL_PROMPT", "0").output(),
        Terminal::Shared => run_echoing(git),
    };
    let output = output.map_err(not_started)?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let words = String::from_utf8_lossy(if output.stderr.is_empty() {
        &output.stdout
    } else {
        &output.stderr
    });
    // A progress meter redraws its line; only the last state of each is worth keeping.
    let lines: Vec<_> = words
        .trim()
        .lines()
        .filter_map(|line| line.trim_end().rsplit('\r').next())
        .collect();
    Err(match lines.is_empty() {
        true => refusal!(
            "git failed with exit code {}",
            platform::exit_code(output.status)
        ),
        false => refusal!("git: {}", lines.join("\n")),
    })
}

fn run_echoing(git: &mut Command) -> io::Result<Output> {
    let mut child = git
        .stdin(Stdio::inherit())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let messages = child.stderr.take();
    let echo = std::thread::spawn(move || {
        let (mut kept, mut chunk) = (vec![], [0; 4096]);
        let Some(mut messages) = messages else {
            return kept;
        };
        while let Ok(length @ 1..) = messages.read(&mut chunk) {
            let _ = io::stderr().write_all(&chunk[..length]);
            kept.extend_from_slice(&chunk[..length]);
        }
        kept
    });
    let output = child.wait_with_output()?;
    Ok(Output {
        stderr: echo.join().unwrap_or_default(),
        ..output
    })
}

/// Runs git with the user's own arguments and streams, and gives its exit code.
pub fn pass_through(folder: &Path, arguments: &[OsString]) -> Result<u8> {
    command(folder)
        .args(arguments)
        .stdin(Stdio::inherit())
        .status()
        .map(platform::exit_code)
        .map_err(not_started)
}

/// The entries of `-z` output.
pub(super) fn fields(output: &[u8]) -> impl Iterator<Item = Cow<'_, str>> {
    output
        .split(|&byte| byte == 0)
        .filter(|field| !field.is_empty())
        .map(String::from_utf8_lossy)
}

/// A path that git will not read as a pattern.
pub(super) fn literal(path: &str) -> String {
    format!(":(literal){}", if path.is_empty() { "." } else { path })
}

impl Repo {
    /// A command that takes no lock and fetches nothing.
    pub(super) fn reader(&self) -> Command {
        let mut git = command(&self.root);
        git.arg("--no-optional-locks").env("GIT_NO_LAZY_FETCH", "1");
        git
    }

    pub(super) fn read(
        &self,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Result<Vec<u8>> {
        run(self.reader().args(arguments), Terminal::Withheld)
    }

    /// A one-line answer, or `None` where git has none.
    pub(super) fn line(
        &self,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Option<String> {
        let answer = String::from_utf8_lossy(&self.read(arguments).ok()?)
            .trim()
            .to_owned();
        (!answer.is_empty()).then_some(answer)
    }
}

pub(super) fn with_input(git: &mut Command, input: &[u8]) -> Result<Vec<u8>> {
    let file = scratch_file(input)?;
    run(
        git.stdin(file.reopen().at("open", file.path())?),
        Terminal::Withheld,
    )
}

pub(super) fn scratch_file(content: &[u8]) -> Result<NamedTempFile> {
    let folder = std::env::temp_dir();
    let mut file = NamedTempFile::new().at("create a file in", &folder)?;
    file.write_all(content).at("write in", &folder)?;
    Ok(file)
}
