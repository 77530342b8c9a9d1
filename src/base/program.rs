//! Running another program for its output: never through a shell, and never for longer than allowed.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, thread};

use serde::Deserialize;

use crate::base::error::{At, Error, Result, cause, refusal};
use crate::base::text::size;
use crate::base::{paths, platform};

const MAX_OUTPUT_BYTES: u64 = 1 << 20;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// A program and its arguments. In the settings it is a list, or one line that is split as a shell would.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "CommandSetting")]
pub struct Program {
    pub name: String,
    arguments: Vec<String>,
}

/// The two ways to write a [`Program`] in the settings.
#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a command, as one line or a list of words"
)]
enum CommandSetting {
    Line(String),
    Words(Vec<String>),
}

impl TryFrom<CommandSetting> for Program {
    type Error = &'static str;

    fn try_from(setting: CommandSetting) -> Result<Self, Self::Error> {
        let words = match setting {
            CommandSetting::Line(line) => platform::split_command(&line)
                .map_err(|_| "the command has a quote that is never closed")?,
            CommandSetting::Words(words) => words,
        };
        let (name, arguments) = words.split_first().ok_or("the command is empty")?;
        Ok(Self {
            name: name.clone(),
            arguments: arguments.into(),
        })
    }
}

impl Program {
    /// The command that runs the program in `folder`.
    pub fn command(&self, folder: &Path) -> Command {
        let executable = paths::in_home(&self.name).unwrap_or_else(|| PathBuf::from(&self.name));
        let mut command = platform::command(&executable);
        command.args(&self.arguments).current_dir(folder);
        command
    }
}

/// Runs the command with `input` on its stdin and returns its stdout. The program and its children
/// are killed after `limit`, or when `cancelled` is set.
pub fn output(
    command: &mut Command,
    input: String,
    limit: Duration,
    cancelled: &AtomicBool,
) -> Result<Vec<u8>> {
    let mut running = Running::start(command, input)?;
    let status = running.wait(limit, cancelled)?;

    // A Ctrl-C can reach the program in the moment before it has a group of its own.
    if platform::was_interrupted(status) {
        return Err(Error::Cancelled);
    }
    if !status.success() {
        let stderr = running.stderr.read()?;
        return Err(failure(&running.name, status, &stderr));
    }
    running.stdout.read()
}

/// The error for a program that failed, with the last line that it wrote to `stderr`.
fn failure(name: &str, status: ExitStatus, stderr: &[u8]) -> Error {
    let code = platform::exit_code(status);
    let stderr = String::from_utf8_lossy(stderr);
    match stderr.trim().lines().last() {
        Some(last_line) => refusal!("{name} failed with exit code {code}: {last_line}"),
        None => refusal!("{name} failed with exit code {code}"),
    }
}

/// A program that has been started.
struct Running {
    name: String,
    child: Child,
    stdout: OutputFile,
    stderr: OutputFile,
}

impl Running {
    fn start(command: &mut Command, input: String) -> Result<Self> {
        let name = command.get_program().display().to_string();
        let stdout = OutputFile::new()?;
        let stderr = OutputFile::new()?;
        let mut child = platform::in_own_group(command)
            .stdin(Stdio::piped())
            .stdout(stdout.writer()?)
            .stderr(stderr.writer()?)
            .spawn()
            .map_err(|error| refusal!("cannot start {name}: {}", cause(&error)))?;

        if let Some(mut stdin) = child.stdin.take() {
            thread::spawn(move || {
                // A program may end without reading all of its input.
                let _ = stdin.write_all(input.as_bytes());
            });
        }
        Ok(Self {
            name,
            child,
            stdout,
            stderr,
        })
    }

    fn wait(&mut self, limit: Duration, cancelled: &AtomicBool) -> Result<ExitStatus> {
        let name = &self.name;
        let started = Instant::now();
        let reason_to_kill = loop {
            let status = self.child.try_wait().at("wait for", name.as_ref())?;
            if self.stdout.is_too_large() || self.stderr.is_too_large() {
                break refusal!("{name} wrote over {}", size(MAX_OUTPUT_BYTES));
            }
            if let Some(status) = status {
                return Ok(status);
            }
            if cancelled.load(Ordering::Relaxed) {
                break Error::Cancelled;
            }
            if started.elapsed() > limit {
                break refusal!("{name} gave no answer in {} s", limit.as_secs());
            }
            thread::sleep(POLL_INTERVAL);
        };

        platform::kill_group(&mut self.child);
        // This only reaps the process; the error to report is why it was killed.
        let _ = self.child.wait();
        Err(reason_to_kill)
    }
}

/// A temporary file that takes a program's output. Unlike a pipe it never fills up, and reading
/// it does not wait for a grandchild that still has it open.
struct OutputFile {
    file: File,
}

impl OutputFile {
    fn new() -> Result<Self> {
        let file = tempfile::tempfile().at("create a file in", &env::temp_dir())?;
        Ok(Self { file })
    }

    /// A second handle, for the program.
    fn writer(&self) -> Result<File> {
        self.file
            .try_clone()
            .at("create a file in", &env::temp_dir())
    }

    fn is_too_large(&self) -> bool {
        let metadata = self.file.metadata();
        metadata.is_ok_and(|metadata| metadata.len() > MAX_OUTPUT_BYTES)
    }

    fn read(&mut self) -> Result<Vec<u8>> {
        let folder = env::temp_dir();
        let mut bytes = vec![];
        self.file.rewind().at("read in", &folder)?;
        self.file.read_to_end(&mut bytes).at("read in", &folder)?;
        Ok(bytes)
    }
}
