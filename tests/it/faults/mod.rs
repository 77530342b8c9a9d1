//! A fault at every call with which a many-file plan changes the disk: afterwards it is wholly made or not at all.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::support::{CTX, Ran, Sandbox, TABLE, run};

const REORDER: &str = "mv 6 --before 1";
const INDEX: &str = ".agents/ctxlayer/domains/work/tides/INDEX.md";

static SHIM: LazyLock<PathBuf> = LazyLock::new(|| {
    let library =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("shim-{}.so", std::process::id()));
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/it/faults/shim.c");
    run(
        Command::new("cc")
            .args(["-shared", "-fPIC", source, "-ldl", "-o"])
            .arg(&library),
        b"",
    )
    .ok();
    library
});

type Contents = BTreeMap<String, Vec<u8>>;

/// A command, and the files before and after it.
struct Trial {
    sandbox: Sandbox,
    line: &'static str,
    /// The store, the project and the journal, each with a copy from before.
    copies: Vec<(PathBuf, PathBuf)>,
    before: Contents,
    after: Contents,
    _elsewhere: tempfile::TempDir,
}

impl Trial {
    /// A task of linked documents. The trash is on another file system, where the machine has one.
    fn new(earlier: &[&str], line: &'static str) -> Self {
        let mut sandbox = Sandbox::new();
        let elsewhere = tempfile::tempdir_in("/dev/shm")
            .or_else(|_| tempfile::tempdir())
            .unwrap();
        let state = elsewhere.path().join("state");
        fs::create_dir(&state).unwrap();
        sandbox
            .env
            .insert("XDG_STATE_HOME".into(), state.display().to_string());
        let mut index = format!("{TABLE}| 07 | 07-data/ | Data |\n");
        for number in 1..=6 {
            let name = format!("0{number}-note.md");
            sandbox.write(
                &format!("@work/tides/{name}"),
                format!("[next](0{}-note.md)\n", number % 6 + 1),
            );
            sandbox.write(&format!("@work/tides/07-data/{name}"), "data");
            index += &format!("| 0{number} | {name} | Note {number} |\n");
        }
        sandbox.write("@work/tides/INDEX.md", index);
        sandbox.write("@work/other/INDEX.md", TABLE);
        ["set --domain work --task tides"]
            .iter()
            .chain(earlier)
            .for_each(|line| drop(sandbox.ctx(line).ok()));
        let copies = [sandbox.path("~/.agents"), sandbox.path("~/project"), state]
            .map(|folder| (folder.with_extension("copy"), folder));
        copies
            .iter()
            .for_each(|(copy, folder)| copy_all(folder, copy));
        let before = sandbox.contents();
        sandbox.ctx(line).ok();
        let after = sandbox.contents();
        assert_ne!(before, after);
        Self {
            sandbox,
            line,
            copies: copies.into(),
            before,
            after,
            _elsewhere: elsewhere,
        }
    }

    fn reset(&self) {
        for (copy, folder) in &self.copies {
            fs::remove_dir_all(folder).unwrap();
            copy_all(copy, folder);
        }
        // A file with two names is written in place.
        let (file, twin) = (
            self.sandbox.path("@work/tides/03-note.md"),
            self.sandbox.path("~/twin"),
        );
        let _ = fs::remove_file(&twin).and_then(|()| fs::hard_link(file, twin));
    }

    /// How a command ended, and whether the other writer wrote. `None` if it ended before that call.
    fn run_with(&self, line: &str, fault: &str, call: usize, file: &str) -> Option<(Ran, bool)> {
        let (log, mut command) = (
            self.sandbox.path("~/fault"),
            self.sandbox.command(CTX, "", line),
        );
        let _ = fs::remove_file(&log);
        command
            .env("LD_PRELOAD", &*SHIM)
            .env("FAULT", fault)
            .env("FAULT_AT", call.to_string());
        let ran = run(
            command
                .env("FAULT_LOG", &log)
                .env("FAULT_FILE", self.sandbox.path(file)),
            b"",
        );
        fs::read_to_string(log)
            .ok()
            .map(|noted| (ran, noted == "wrote"))
    }

    /// Judges the files after each fault and the next start. Gives the number of faults.
    fn at_every_call(
        &self,
        fault: &str,
        file: &str,
        judge: impl Fn(Ran, bool, Contents) -> bool,
    ) -> usize {
        let once = |call: &usize| {
            self.reset();
            let Some((ran, wrote)) = self.run_with(self.line, fault, *call, file) else {
                return false;
            };
            let said = format!(
                "{}: {fault} at call {call}: exit {}: {}",
                self.line, ran.code, ran.err
            );
            self.sandbox.ctx("ls --tasks").ok();
            let found = self.sandbox.contents();
            assert!(
                judge(ran, wrote, found.clone()),
                "{said}\n{:#?}",
                found.keys()
            );
            true
        };
        (1..).take_while(once).count()
    }
}

fn copy_all(from: &Path, to: &Path) {
    for entry in walkdir::WalkDir::new(from).into_iter().flatten() {
        let copy = to.join(entry.path().strip_prefix(from).unwrap());
        match fs::read_link(entry.path()) {
            Ok(target) => std::os::unix::fs::symlink(target, copy).unwrap(),
            _ if entry.file_type().is_dir() => fs::create_dir_all(copy).unwrap(),
            _ => drop(fs::copy(entry.path(), copy).unwrap()),
        }
    }
}

fn trials() -> [Trial; 12] {
    let in_place = Trial::new(&[], "mv 4 --before 2");
    in_place.sandbox.write("~/twin", "");
    [
        Trial::new(&[], REORDER),
        Trial::new(&[REORDER], "undo"),
        Trial::new(&[REORDER, "undo"], "redo"),
        Trial::new(&["rm 1 --yes"], "renumber"),
        Trial::new(&["rm 1 --yes", "renumber"], "undo"),
        Trial::new(&[], "mv 1 --before 7"),
        in_place,
        Trial::new(&[], "rm 7 --yes"),
        Trial::new(&["rm 7 --yes"], "undo"),
        Trial::new(&["add doc Plan"], "undo"),
        Trial::new(&[], "new harbour --domain work"),
        Trial::new(
            &[],
            "delete task --domain work --task tides --yes --permanent",
        ),
    ]
}

#[test]
fn a_kill_at_any_call_leaves_all_or_nothing() {
    let kills = |trial: &Trial| {
        trial.at_every_call("kill", "", |ran, _, found| {
            ran.code == -1 && (found == trial.before || found == trial.after)
        })
    };
    let total: usize = trials().iter().map(kills).sum();
    println!("{total} kills");
    assert!(total >= 500, "only {total} kills");
}

#[test]
fn a_kill_while_a_change_is_taken_back_loses_nothing() {
    let mut total = 0;
    for trial in [
        Trial::new(&[], REORDER),
        Trial::new(&["rm 7 --yes"], "undo"),
    ] {
        let calls = trial.at_every_call("none", "", |ran, _, _| ran.code == 0);
        let kill_twice = |call: &usize| {
            trial.reset();
            // The last calls mark the change as made.
            trial.run_with(trial.line, "kill", calls - 2, "");
            let killed = trial.run_with("ls --tasks", "kill", *call, "").is_some();
            trial.sandbox.ctx("ls --tasks").ok();
            assert!(
                trial.sandbox.contents() == trial.before,
                "{}: call {call}",
                trial.line
            );
            killed
        };
        total += (1..).take_while(kill_twice).count();
    }
    println!("{total} kills");
    assert!(total >= 50, "only {total} kills");
}

#[test]
fn a_disk_that_fills_at_any_call_leaves_all_or_nothing_and_says_which() {
    for trial in trials() {
        let faults = trial.at_every_call("full", "", |ran, _, found| match ran.code {
            0 => found == trial.after,
            _ => found == trial.before && ran.err.contains("no space left on device"),
        });
        println!("{faults} full disks");
        assert!(faults > 10);
    }
}

#[test]
fn what_another_program_writes_at_any_call_is_never_lost() {
    let new_note = INDEX.replace("INDEX.md", "08-plan.md");
    for (trial, fault, file) in [
        (Trial::new(&[], REORDER), "append", INDEX),
        (
            Trial::new(&[], "add doc Plan --in .ctxlayer/work/tides"),
            "create",
            &new_note,
        ),
        (
            Trial::new(&["add doc Plan --in .ctxlayer/work/tides"], "undo"),
            "append",
            &new_note,
        ),
    ] {
        let faults = trial.at_every_call(fault, &format!("~/{file}"), |ran, wrote, found| {
            let mut expected = if ran.code == 0 {
                trial.after.clone()
            } else {
                trial.before.clone()
            };
            if wrote {
                expected.entry(file.into()).or_default().extend(b"THEIRS\n");
            }
            // A file that was there before the plan was made is simply numbered around.
            let planned_around = fault == "create" && ran.code == 0 && found[file] == b"THEIRS\n";
            (found == expected || planned_around) && (ran.code == 0 || ran.err.contains("changed"))
        });
        println!("{faults} other writers");
        assert!(faults > 10);
    }
}

#[test]
fn any_one_read_only_file_stops_the_whole_plan() {
    let trial = Trial::new(&[], REORDER);
    for name in (1..=6)
        .map(|number| format!("0{number}-note.md"))
        .chain(["INDEX.md".into(), String::new()])
    {
        trial.reset();
        let path = format!("@work/tides/{name}");
        trial.sandbox.chmod(&path, 0o555);
        trial.sandbox.ctx(REORDER).fails(2, "is read-only");
        trial.sandbox.chmod(&path, 0o755);
        assert!(trial.sandbox.contents() == trial.before, "{name}");
    }
}
