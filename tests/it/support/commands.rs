//! Running the binaries and git in a sandbox.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::{CTX, CTX_TUI, Pty, Sandbox, json_lines};

/// How a program ended.
pub struct Ran {
    /// -1 if a signal ended it.
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// Asserts success, and gives the standard output.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// Asserts success, and gives the messages on standard error.
    #[track_caller]
    pub fn messages(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.err
    }

    /// Asserts success, with these words among the messages.
    #[track_caller]
    pub fn says(self, words: &str) {
        self.fails(0, words);
    }

    #[track_caller]
    pub fn fails(self, code: i32, words: &str) {
        let Self { out, err, .. } = &self;
        assert_eq!(self.code, code, "{out}{err}");
        assert!(err.contains(words), "no {words:?} in:\n{err}");
    }

    #[track_caller]
    pub fn json(self) -> Value {
        match serde_json::from_str(&self.out) {
            Ok(value) => value,
            Err(error) => panic!("{error}:\n{}{}", self.out, self.err),
        }
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A program may end without reading its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

impl Sandbox {
    /// `line` is split as a shell would split it.
    pub fn command(&self, program: &str, folder: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(shell_words::split(line).unwrap())
            .current_dir(self.path(folder))
            .env_clear()
            .envs(&self.env);
        command
    }

    /// Runs any program in the project.
    pub fn run(&self, program: &str, line: &str) -> Ran {
        run(&mut self.command(program, "", line), b"")
    }

    /// Where a program is on the sandbox's PATH.
    pub fn which(&self, program: &str) -> PathBuf {
        std::env::split_paths(&self.env["PATH"])
            .map(|folder| folder.join(program))
            .find(|path| path.exists())
            .unwrap()
    }

    pub fn ctx(&self, line: &str) -> Ran {
        self.run(CTX, line)
    }

    pub fn ctx_with_input(&self, line: &str, input: &[u8]) -> Ran {
        run(&mut self.command(CTX, "", line), input)
    }

    #[track_caller]
    pub fn undo(&self, changes: usize) {
        for _ in 0..changes {
            self.ctx("undo").ok();
        }
    }

    /// Each finding of `check` with these arguments, as "rule path target".
    #[track_caller]
    pub fn findings(&self, arguments: &str) -> Vec<String> {
        let report = self.ctx(&format!("check --json {arguments}")).json();
        json_lines(&report["findings"], &["rule", "path", "target"])
    }

    #[track_caller]
    pub fn assert_no_findings(&self, arguments: &str) {
        let findings = self.findings(arguments);
        assert!(findings.is_empty(), "{findings:#?}");
    }

    #[track_caller]
    pub fn git(&self, folder: &str, line: &str) -> String {
        run(&mut self.command("git", folder, line), b"").ok()
    }

    #[track_caller]
    pub fn git_status(&self, folder: &str) -> String {
        self.git(folder, "status --short")
    }

    /// Makes the project a repository. Gives false where git is too old for reftable, which came in 2.45.
    #[track_caller]
    pub fn git_init(&self, options: &str) -> bool {
        let ran = self.run("git", &format!("init {options}"));
        if ran.code != 0 && options.contains("reftable") {
            return false;
        }
        ran.ok();
        true
    }

    /// Commits everything in a folder, which becomes a repository if it is none.
    pub fn commit(&self, folder: &str, message: &str) {
        self.stage_all(folder);
        self.git(folder, &format!("commit -qm '{message}'"));
    }

    /// `time` is in Unix seconds.
    pub fn commit_at(&self, folder: &str, message: &str, time: i64) {
        self.stage_all(folder);
        let mut command = self.command("git", folder, &format!("commit -qm '{message}'"));
        command.env("GIT_COMMITTER_DATE", format!("{time} +0000"));
        run(&mut command, b"").ok();
    }

    fn stage_all(&self, folder: &str) {
        if !self.path(folder).join(".git").exists() {
            self.git(folder, "init -q");
        }
        self.git(folder, "add -A");
    }

    pub fn tui(&self) -> Pty {
        self.pty(CTX_TUI, "", 100, 30)
    }

    pub fn pty(&self, program: &str, line: &str, columns: u16, rows: u16) -> Pty {
        Pty::spawn(self, program, line, columns, rows)
    }
}
