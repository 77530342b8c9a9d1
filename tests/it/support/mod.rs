//! A scratch HOME with a project in it, and ways to run the binaries there.

pub mod mcp;
mod pty;
pub mod tree;

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
pub use pty::Pty;
use serde_json::Value;

pub const CTX: &str = env!("CARGO_BIN_EXE_ctx");
pub const CTX_TUI: &str = env!("CARGO_BIN_EXE_ctx-tui");
pub const TABLE: &str = "| ID | Filename | Description |\n| --- | --- | --- |\n";

/// Paths given to its methods start at the project, or with `~/` at HOME, or with `@` at the store's domains.
pub struct Sandbox {
    _folder: tempfile::TempDir,
    pub home: PathBuf,
    pub env: BTreeMap<String, String>,
}

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn fails(self, code: i32, words: &str) {
        assert!(
            self.code == code && self.err.contains(words),
            "exit {}: {}{}",
            self.code,
            self.out,
            self.err
        );
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err))
    }
}

impl Sandbox {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let home = folder.path().canonicalize().unwrap();
        let (path, own) = (std::env::var("PATH").unwrap(), home.to_str().unwrap());
        let env = [
            ("HOME", own),
            ("PATH", &path),
            ("TMPDIR", own),
            ("LANG", "C.UTF-8"),
            ("TERM", "xterm-256color"),
            ("GIT_CONFIG_NOSYSTEM", "1"),
        ];
        let sandbox = Self {
            env: env
                .map(|(name, value)| (name.to_owned(), value.to_owned()))
                .into(),
            _folder: folder,
            home,
        };
        fs::create_dir(sandbox.path("")).unwrap();
        let config = "[user]\nname = Test\nemail = test@example.invalid\n[init]\ndefaultBranch = main\n[protocol \"file\"]\nallow = always\n[gc]\nauto = 0\n[maintenance]\nauto = false\n";
        sandbox.write("~/.gitconfig", config);
        sandbox
    }

    /// With the task `work/tides` active.
    pub fn with_task() -> Self {
        let sandbox = Self::new();
        sandbox.ctx("new tides --domain work --create-domain").ok();
        sandbox
    }

    pub fn path(&self, path: &str) -> PathBuf {
        match (path.strip_prefix("~/"), path.strip_prefix('@')) {
            (Some(rest), _) => self.home.join(rest),
            (_, Some(rest)) => self.home.join(".agents/ctxlayer/domains").join(rest),
            _ => self.home.join("project").join(path),
        }
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), content).unwrap();
    }

    /// Gives its absolute path.
    pub fn script(&self, path: &str, body: &str) -> String {
        // Written by a child, since a file that this process has open for writing cannot be run by another thread's child.
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        let mut writer = Command::new("sh");
        assert_eq!(
            run(
                writer.args(["-c", "cat > \"$0\""]).arg(self.path(path)),
                format!("#!/bin/sh\n{body}\n").as_bytes()
            )
            .code,
            0
        );
        self.chmod(path, 0o755);
        self.path(path).display().to_string()
    }

    pub fn chmod(&self, path: &str, mode: u32) {
        fs::set_permissions(self.path(path), fs::Permissions::from_mode(mode)).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    pub fn exists(&self, path: &str) -> bool {
        self.path(path).symlink_metadata().is_ok()
    }

    pub fn remove(&self, path: &str) {
        fs::remove_file(self.path(path))
            .or_else(|_| fs::remove_dir_all(self.path(path)))
            .unwrap();
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::create_dir_all(self.path(to).parent().unwrap()).unwrap();
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    pub fn link(&self, path: &str, target: impl AsRef<Path>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, self.path(path)).unwrap();
    }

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

    pub fn ctx(&self, line: &str) -> Ran {
        self.ctx_with_input(line, b"")
    }

    pub fn ctx_with_input(&self, line: &str, input: &[u8]) -> Ran {
        run(&mut self.command(CTX, "", line), input)
    }

    #[track_caller]
    pub fn git(&self, folder: &str, line: &str) -> String {
        run(&mut self.command("git", folder, line), b"").ok()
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

    /// Each finding of `check` with these arguments, as "rule path target".
    pub fn findings(&self, arguments: &str) -> Vec<String> {
        let report = self.ctx(&format!("check --json {arguments}")).json();
        let line = |finding: &Value| {
            ["rule", "path", "target"]
                .map(|key| finding[key].as_str().unwrap())
                .join(" ")
        };
        report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(line)
            .collect()
    }

    /// Every file, link and folder of the project and the store, outside git's own folders.
    pub fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        let walk = |root: &str| {
            walkdir::WalkDir::new(self.path(root))
                .min_depth(1)
                .into_iter()
                .filter_entry(|entry| entry.file_name() != ".git")
        };
        let read = |path: &Path| {
            fs::read_link(path)
                .map(|target| target.into_os_string().into_encoded_bytes())
                .or_else(|_| fs::read(path))
        };
        let name = |path: &Path| {
            path.strip_prefix(self.path(""))
                .or(path.strip_prefix(&self.home))
                .unwrap()
                .display()
                .to_string()
        };
        walk("")
            .chain(walk("@"))
            .flatten()
            .map(|entry| (name(entry.path()), read(entry.path()).unwrap_or_default()))
            .collect()
    }

    pub fn tui(&self) -> Pty {
        self.pty(CTX_TUI, "", 100, 30)
    }

    pub fn pty(&self, program: &str, line: &str, columns: u16, rows: u16) -> Pty {
        Pty::spawn(self, program, line, columns, rows)
    }
}

pub fn run(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).into_owned();
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// In Unix seconds.
pub fn days_ago(days: i64) -> i64 {
    jiff::Timestamp::now().as_second() - days * 24 * 60 * 60
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect()
}

/// Asserts a property of the same random values on every run.
pub fn for_all<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 100,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let holds = |value| {
        property(value);
        Ok(())
    };
    runner.run(&values, holds).unwrap();
}
