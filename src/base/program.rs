//! Running another program for its answer: never through a shell, and never for longer than allowed.

use std::io::{Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::Deserialize;

use crate::base::error::{At, Error, Result, cause, refusal, refuse};
use crate::base::{paths, platform};

const MAX_OUTPUT_BYTES: u64 = 1 << 20;
const LOOK_INTERVAL: Duration = Duration::from_millis(10);

/// A program and its arguments. In the settings it is a list, or one line that is split as a shell would.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Written")]
pub struct Program {
    pub name: String,
    arguments: Vec<String>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a command, as one line or a list of words"
)]
enum Written {
    Line(String),
    Words(Vec<String>),
}

impl TryFrom<Written> for Program {
    type Error = &'static str;

    fn try_from(written: Written) -> Result<Self, Self::Error> {
        let words = match written {
            Written::Line(line) => shell_words::split(&line)
                .map_err(|_| "the command has a quote that is never closed")?,
            Written::Words(words) => words,
        };
        let (name, arguments) = words.split_first().ok_or("the command is empty")?;
        Ok(Self {
            name: name.clone(),
            arguments: arguments.into(),
        })
    }
}

impl Program {
    pub fn command(&self, folder: &Path) -> Command {
        let mut command =
            Command::new(paths::in_home(&self.name).unwrap_or(self.name.clone().into()));
        command.args(&self.arguments).current_dir(folder);
        command
    }
}

pub fn is_on_path(name: &str) -> bool {
    let has_it = |folder: std::path::PathBuf| {
        folder
            .join(name)
            .metadata()
            .is_ok_and(|file| platform::is_executable(&file))
    };
    std::env::var_os("PATH").is_some_and(|path| std::env::split_paths(&path).any(has_it))
}

/// Pipes `input` in and gives the output. Past `limit`, or once `cancelled` is set, the program and all that it started end.
pub fn answer(
    command: &mut Command,
    input: String,
    limit: Duration,
    cancelled: &AtomicBool,
) -> Result<Vec<u8>> {
    let (name, scratch) = (
        command.get_program().display().to_string(),
        std::env::temp_dir(),
    );
    // Files never fill up as pipes do, and need no end of file from a grandchild that lingers.
    let file = || {
        tempfile::tempfile()
            .and_then(|file| Ok((file.try_clone()?, file)))
            .at("create a file in", &scratch)
    };
    let ((output, stdout), (messages, stderr)) = (file()?, file()?);
    platform::in_own_group(command)
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(stderr);
    let mut child = command
        .spawn()
        .map_err(|error| refusal!("cannot start {name}: {}", cause(&error)))?;
    let (stdin, started) = (child.stdin.take(), Instant::now());
    std::thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));

    let outcome = loop {
        let ended = child.try_wait().at("wait for", name.as_ref())?;
        let is_huge = [&output, &messages].iter().any(|file| {
            file.metadata()
                .is_ok_and(|file| file.len() > MAX_OUTPUT_BYTES)
        });
        match ended {
            _ if is_huge => {
                break Err(refusal!(
                    "{name} wrote over {}",
                    crate::base::text::size(MAX_OUTPUT_BYTES)
                ));
            }
            Some(status) => break Ok(status),
            None if cancelled.load(Ordering::Relaxed) => break Err(Error::Cancelled),
            None if started.elapsed() > limit => {
                break Err(refusal!("{name} gave no answer in {} s", limit.as_secs()));
            }
            None => std::thread::sleep(LOOK_INTERVAL),
        }
    };
    if outcome.is_err() {
        platform::kill_group(&child);
        let _ = child.wait();
    }
    let read = |mut file: std::fs::File| {
        let mut bytes = vec![];
        file.rewind()
            .and_then(|()| file.read_to_end(&mut bytes))
            .at("read in", &scratch)
            .map(|_| bytes)
    };
    let status = outcome?;
    // A Ctrl-C can reach the program in the moment before it has a group of its own.
    if platform::was_interrupted(status) {
        return Err(Error::Cancelled);
    }
    if !status.success() {
        let words = String::from_utf8_lossy(&read(messages)?)
            .trim()
            .lines()
            .last()
            .map(|last| format!(": {last}"));
        refuse!(
            "{name} failed with exit code {}{}",
            platform::exit_code(status),
            words.unwrap_or_default()
        );
    }
    read(output)
}
