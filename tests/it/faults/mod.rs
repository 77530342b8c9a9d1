//! A fault at every call with which a many-file plan changes the disk: afterwards it is wholly made or not at all.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

pub mod trial;

use crate::support::Contents;
use trial::{Fault, Outcome, Trial};

const REORDER: &str = "mv 6 --before 1";
const ADD: &str = "add doc Plan --in .ctxlayer/work/tides";
const DELETE: &str = "delete task --domain work --task tides --yes --permanent";
const INDEX: &str = ".agents/ctxlayer/domains/work/tides/INDEX.md";
const ADDED: &str = ".agents/ctxlayer/domains/work/tides/08-plan.md";
/// What the shim writes as the other program.
const THEIRS: &[u8] = b"THEIRS\n";

fn trials() -> [Trial; 12] {
    [
        Trial::new(&[], REORDER),
        Trial::new(&[REORDER], "undo"),
        Trial::new(&[REORDER, "undo"], "redo"),
        Trial::new(&["rm 1 --yes"], "renumber"),
        Trial::new(&["rm 1 --yes", "renumber"], "undo"),
        Trial::new(&[], "mv 1 --before 7"),
        Trial::new(&[], "mv 4 --before 2").with_hard_link(),
        Trial::new(&[], "rm 7 --yes"),
        Trial::new(&["rm 7 --yes"], "undo"),
        Trial::new(&["add doc Plan"], "undo"),
        Trial::new(&[], "new harbour --domain work"),
        Trial::new(&[], DELETE),
    ]
}

#[test]
fn a_kill_at_any_call_leaves_all_or_nothing() {
    let mut kills = 0;
    for trial in trials() {
        kills += trial.at_every_call(Fault::Kill, |outcome, found| {
            let was_killed = outcome.ran.code == -1;
            was_killed && (*found == trial.before || *found == trial.after)
        });
    }
    println!("{kills} kills");
    assert!(kills >= 500, "only {kills} kills");
}

#[test]
fn a_kill_while_a_change_is_taken_back_loses_nothing() {
    let mut kills = 0;
    for trial in [
        Trial::new(&[], REORDER),
        Trial::new(&["rm 7 --yes"], "undo"),
    ] {
        let calls = trial.at_every_call(Fault::Nothing, |outcome, _| outcome.ran.code == 0);
        // The last calls mark the change as made.
        let nearly_done = calls - 2;
        for call in 1.. {
            trial.reset();
            trial
                .run_with(trial.line, Fault::Kill, nearly_done)
                .unwrap();
            let second_kill = trial.run_with("ls --tasks", Fault::Kill, call);
            let found = trial.contents_after_restart();
            assert!(found == trial.before, "{}: call {call}", trial.line);
            if second_kill.is_none() {
                break;
            }
            kills += 1;
        }
    }
    println!("{kills} kills");
    assert!(kills >= 50, "only {kills} kills");
}

#[test]
fn a_disk_that_fills_at_any_call_leaves_all_or_nothing_and_says_which() {
    for trial in trials() {
        let faults = trial.at_every_call(Fault::FullDisk, |outcome, found| {
            if outcome.ran.code == 0 {
                return *found == trial.after;
            }
            *found == trial.before && outcome.ran.err.contains("no space left on device")
        });
        println!("{faults} full disks");
        assert!(faults > 10);
    }
}

/// Whether the change is wholly made or refused as stale, with the other program's line on top.
fn keeps_theirs(trial: &Trial, fault: Fault, outcome: &Outcome, found: &Contents) -> bool {
    let file = fault.file();
    let succeeded = outcome.ran.code == 0;
    if !succeeded && !outcome.ran.err.contains("changed") {
        return false;
    }
    // A file that was there before the plan was made is simply numbered around.
    if succeeded && matches!(fault, Fault::Create(_)) && found[file] == THEIRS {
        return true;
    }
    let mut expected = if succeeded {
        trial.after.clone()
    } else {
        trial.before.clone()
    };
    if outcome.other_program_wrote {
        expected.entry(file.into()).or_default().extend(THEIRS);
    }
    *found == expected
}

#[test]
fn what_another_program_writes_at_any_call_is_never_lost() {
    for (trial, fault) in [
        (Trial::new(&[], REORDER), Fault::Append(INDEX)),
        (Trial::new(&[], ADD), Fault::Create(ADDED)),
        (Trial::new(&[ADD], "undo"), Fault::Append(ADDED)),
    ] {
        let faults = trial.at_every_call(fault, |outcome, found| {
            keeps_theirs(&trial, fault, outcome, found)
        });
        println!("{faults} other writers");
        assert!(faults > 10);
    }
}

#[test]
fn any_one_read_only_file_stops_the_whole_plan() {
    let trial = Trial::new(&[], REORDER);
    let mut paths = vec!["@work/tides".to_owned(), "@work/tides/INDEX.md".to_owned()];
    for number in 1..=6 {
        paths.push(format!("@work/tides/0{number}-note.md"));
    }
    for path in paths {
        trial.reset();
        trial.sandbox.chmod(&path, 0o555);
        trial.sandbox.ctx(REORDER).fails(2, "is read-only");
        trial.sandbox.chmod(&path, 0o755);
        assert!(trial.sandbox.contents() == trial.before, "{path}");
    }
}
