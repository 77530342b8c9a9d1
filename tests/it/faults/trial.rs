//! Runs a command again and again from the same files, with a fault at one call after another.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use walkdir::WalkDir;

use crate::support::{CTX_TUI, Contents, Ran, Sandbox, TABLE, run};

/// `shim.c`, compiled.
static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/faults/shim.c");
    let name = format!("shim-{}.so", std::process::id());
    let library = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let mut compiler = Command::new("cc");
    compiler
        .args(["-shared", "-fPIC", source, "-ldl", "-o"])
        .arg(&library);
    run(&mut compiler, b"").ok();
    library
});

/// A second name of the task's third note, where a trial has one.
const HARD_LINK: &str = "~/twin";

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    /// Only counts the calls.
    Nothing,
    Kill,
    /// `int`, `term` or `hup`.
    Signal(&'static str),
    FullDisk,
    /// Another program adds a line to this file, which is named from HOME.
    Append(&'static str),
    /// Another program creates this file.
    Create(&'static str),
}

impl Fault {
    /// As the shim knows it.
    fn name(self) -> &'static str {
        match self {
            Self::Nothing => "none",
            Self::Kill => "kill",
            Self::Signal(name) => name,
            Self::FullDisk => "full",
            Self::Append(_) => "append",
            Self::Create(_) => "create",
        }
    }

    pub fn file(self) -> &'static str {
        match self {
            Self::Append(file) | Self::Create(file) => file,
            Self::Nothing | Self::Kill | Self::Signal(_) | Self::FullDisk => "",
        }
    }
}

/// How a command that met a fault ended.
pub struct Outcome {
    pub ran: Ran,
    pub other_program_wrote: bool,
}

/// A folder, and a copy of it from before the command.
struct Backup {
    folder: PathBuf,
    copy: PathBuf,
}

impl Backup {
    fn of(folder: PathBuf) -> Self {
        let copy = folder.with_extension("copy");
        copy_all(&folder, &copy);
        Self { folder, copy }
    }

    fn restore(&self) {
        fs::remove_dir_all(&self.folder).unwrap();
        copy_all(&self.copy, &self.folder);
    }
}

/// A command, and the files before and after it.
pub struct Trial {
    pub sandbox: Sandbox,
    pub line: &'static str,
    pub before: Contents,
    pub after: Contents,
    /// Of the store, the project and the journal.
    backups: [Backup; 3],
    _other_file_system: tempfile::TempDir,
}

impl Trial {
    /// Runs the earlier commands on a task of linked documents. The trash is on another file system, where the
    /// machine has one.
    pub fn new(earlier: &[&str], line: &'static str) -> Self {
        let other_file_system = tempfile::tempdir_in("/dev/shm")
            .or_else(|_| tempfile::tempdir())
            .unwrap();
        let state = other_file_system.path().join("state");
        fs::create_dir(&state).unwrap();
        let mut sandbox = Sandbox::new();
        sandbox.set_env("XDG_STATE_HOME", state.to_str().unwrap());
        write_linked_notes(&sandbox);
        sandbox.ctx("set --domain work --task tides").ok();
        for line in earlier {
            sandbox.ctx(line).ok();
        }

        let folders = [sandbox.path("~/.agents"), sandbox.path("~/project"), state];
        let backups = folders.map(Backup::of);
        let before = sandbox.contents();
        sandbox.ctx(line).ok();
        let after = sandbox.contents();
        assert_ne!(before, after);
        Self {
            sandbox,
            line,
            before,
            after,
            backups,
            _other_file_system: other_file_system,
        }
    }

    /// A file with two names is written in place, and not replaced.
    pub fn with_hard_link(self) -> Self {
        self.sandbox.write(HARD_LINK, "");
        self
    }

    pub fn reset(&self) {
        for backup in &self.backups {
            backup.restore();
        }
        if self.sandbox.exists(HARD_LINK) {
            self.sandbox.remove(HARD_LINK);
            let note = self.sandbox.path("@work/tides/03-note.md");
            fs::hard_link(note, self.sandbox.path(HARD_LINK)).unwrap();
        }
    }

    /// `None` if the command ended before that call.
    pub fn run_with(&self, line: &str, fault: Fault, call: usize) -> Option<Outcome> {
        let log = "~/fault";
        if self.sandbox.exists(log) {
            self.sandbox.remove(log);
        }
        // Not through `ctx`: the library is kept from whatever a program starts.
        let mut command = self.sandbox.command(CTX_TUI, "", line);
        command
            .env("LD_PRELOAD", &*SHIM)
            .env("FAULT", fault.name())
            .env("FAULT_AT", call.to_string())
            .env("FAULT_FILE", self.sandbox.home.join(fault.file()))
            .env("FAULT_LOG", self.sandbox.path(log));
        let ran = run(&mut command, b"");
        if !self.sandbox.exists(log) {
            return None;
        }
        Some(Outcome {
            ran,
            other_program_wrote: self.sandbox.read(log) == "wrote",
        })
    }

    /// The files once the next start has taken back what was half done.
    pub fn contents_after_restart(&self) -> Contents {
        self.sandbox.ctx("ls --tasks").ok();
        self.sandbox.contents()
    }

    /// Judges the files after each fault and the next start. Gives the number of faults.
    pub fn at_every_call(
        &self,
        fault: Fault,
        is_sound: impl Fn(&Outcome, &Contents) -> bool,
    ) -> usize {
        let mut call = 1;
        loop {
            self.reset();
            let Some(outcome) = self.run_with(self.line, fault, call) else {
                return call - 1;
            };
            let found = self.contents_after_restart();
            assert!(
                is_sound(&outcome, &found),
                "{}: {fault:?} at call {call}: exit {}: {}\n{:#?}",
                self.line,
                outcome.ran.code,
                outcome.ran.err,
                found.keys()
            );
            call += 1;
        }
    }
}

/// Six notes, each of which links to the next, and a folder of six files.
fn write_linked_notes(sandbox: &Sandbox) {
    let mut index = format!("{TABLE}| 07 | 07-data/ | Data |\n");
    for number in 1..=6 {
        let name = format!("0{number}-note.md");
        let link = format!("[next](0{}-note.md)\n", number % 6 + 1);
        sandbox.write(&format!("@work/tides/{name}"), link);
        sandbox.write(&format!("@work/tides/07-data/{name}"), "data");
        index += &format!("| 0{number} | {name} | Note {number} |\n");
    }
    sandbox.write("@work/tides/INDEX.md", index);
    sandbox.write("@work/other/INDEX.md", TABLE);
}

fn copy_all(from: &Path, to: &Path) {
    for entry in WalkDir::new(from) {
        let entry = entry.unwrap();
        let copy = to.join(entry.path().strip_prefix(from).unwrap());
        if let Ok(target) = fs::read_link(entry.path()) {
            std::os::unix::fs::symlink(target, copy).unwrap();
        } else if entry.file_type().is_dir() {
            fs::create_dir_all(copy).unwrap();
        } else {
            fs::copy(entry.path(), copy).unwrap();
        }
    }
}
