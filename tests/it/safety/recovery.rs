//! An interrupted change ends whole or undone, and harms nothing else.
#![cfg(all(target_os = "linux", target_env = "gnu"))]

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use rustix::fs::{XattrFlags, getxattr, setxattr};
use serde_json::json;

use crate::faults::trial::{Fault, Trial};
use crate::support::{CTX, CTX_TUI, Ran, Sandbox, TABLE, assert_contains, assert_lacks, run};

const REORDER: &str = "mv 6 --before 1";
const STATE: &str = "~/.local/state/ctx-tui";
const INDEX: &str = "@work/tides/INDEX.md";
/// The user that a test runs as where root would be let through.
const ORDINARY_USER: u32 = 54321;

/// Kills the trial's command at the first call after which `has_got_far_enough`.
fn kill_once(trial: &Trial, has_got_far_enough: impl Fn(&Sandbox) -> bool) {
    for call in 1.. {
        trial.reset();
        trial.run_with(trial.line, Fault::Kill, call).unwrap();
        if has_got_far_enough(&trial.sandbox) {
            return;
        }
    }
}

fn has_edited_a_note(sandbox: &Sandbox) -> bool {
    sandbox.read("@work/tides/01-note.md").contains("03-note")
}

#[test]
fn recovery_names_an_edited_file_and_takes_back_the_rest() {
    let trial = Trial::new(&[], REORDER);
    kill_once(&trial, has_edited_a_note);
    let note = "@work/tides/01-note.md";
    trial.sandbox.write(note, "my line\n");

    let said = trial.sandbox.ctx("rules").messages();

    assert_contains(&said, "tides/01-note.md");
    assert_lacks(&said, "02-note.md");
    assert_eq!(trial.sandbox.read(note), "my line\n");
    trial.sandbox.write(note, "[next](02-note.md)\n");
    assert!(trial.sandbox.contents() == trial.before);
}

#[test]
fn recovery_leaves_alone_a_tree_that_git_has_restored() {
    let trial = Trial::new(&[], REORDER);
    let sandbox = &trial.sandbox;
    trial.reset();
    let git = "--git-dir=../saved.git --work-tree=../.agents";
    for line in ["init -q", "add -A", "commit -qm Start"] {
        sandbox.git("", &format!("{git} {line}"));
    }

    for call in (1..).step_by(3) {
        trial.reset();
        if trial.run_with(REORDER, Fault::Kill, call).is_none() {
            assert!(call > 50);
            break;
        }
        sandbox.git("", &format!("{git} reset -q --hard"));
        sandbox.git("", &format!("{git} clean -fdq"));
        assert!(trial.contents_after_restart() == trial.before, "{call}");
    }
}

#[test]
fn a_moved_file_that_has_changed_stays_and_strands_no_other() {
    let trial = Trial::new(&[], REORDER);
    kill_once(&trial, |sandbox| sandbox.contents() == trial.after);
    let note = "@work/tides/03-note.md";
    trial.sandbox.write(note, "my line\n");

    let said = trial.sandbox.ctx("rules").messages();

    assert_contains(said, "tides/03-note.md");
    assert_eq!(trial.sandbox.read(note), "my line\n");
    assert!(trial.sandbox.contents().keys().eq(trial.before.keys()));
}

#[test]
fn a_signal_at_any_call_leaves_all_or_nothing_without_another_run() {
    for (signal, line) in [
        ("int", REORDER),
        ("term", "rm 7 --yes"),
        ("hup", "add doc A"),
    ] {
        let trial = Trial::new(&[], line);
        let mut finished = 0;
        for call in (1..).step_by(2) {
            trial.reset();
            let Some(outcome) = trial.run_with(line, Fault::Signal(signal), call) else {
                break;
            };
            assert_eq!(outcome.ran.code, -1, "{signal} at {call} was passed over");
            let found = trial.sandbox.contents();
            if found != trial.before {
                assert!(found == trial.after, "{signal} at {call}");
                assert_contains(outcome.ran.err, "after finishing");
                finished += 1;
            }
        }
        assert!(finished > 3, "{signal}");
    }
}

/// A project from which `b.md` has been deleted, and then `c.md`. Gives the last change's folder.
fn with_two_deletions() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.git_init("-q");
    for name in ["a.md", "b.md", "c.md"] {
        sandbox.write(name, "# Title\n");
    }
    sandbox.ctx("rm b.md --yes").ok();
    sandbox.ctx("rm c.md --yes").ok();
    let entry = format!("{STATE}/journal/{}/00000002", sandbox.project_key());
    (sandbox, entry)
}

fn mark_pending(sandbox: &Sandbox, entry: &str) {
    let pending = json!({"entry": sandbox.absolute(entry), "goal": "undone"});
    sandbox.write(&format!("{STATE}/pending.json"), pending.to_string());
}

#[test]
fn a_damaged_note_of_a_change_is_set_aside_once() {
    let (sandbox, _) = with_two_deletions();
    sandbox.write(&format!("{STATE}/pending.json"), "");
    sandbox.ctx("check").says("has been set aside in");
    assert_eq!(sandbox.ctx("completions bash").messages(), "");
    sandbox.ctx("undo").ok();
    assert!(sandbox.exists("c.md"));
}

#[test]
fn a_damaged_entry_is_set_aside_with_its_trash_and_the_others_can_be_undone() {
    for file in ["record.json", "steps.json"] {
        for (line, code) in [("check", 0), ("undo --list", 0), ("undo", 2)] {
            let (sandbox, entry) = with_two_deletions();
            sandbox.write(&format!("{entry}/{file}"), "{");
            if line == "check" {
                mark_pending(&sandbox, &entry);
            }

            let ran = sandbox.ctx(line);

            assert_eq!(ran.code, code, "{line}: {}", ran.err);
            let (_, rest) = ran.err.split_once("deleted is in ").expect(&ran.err);
            let (folder, _) = rest.split_once(", ").unwrap();
            assert_eq!(sandbox.read(&format!("{folder}/kept-0")), "# Title\n");
            assert!(!sandbox.exists("b.md"));
            sandbox.ctx("undo").ok();
            assert!(sandbox.exists("b.md"));
        }
    }
}

#[test]
fn a_newer_releases_change_is_not_taken_for_damage() {
    let (sandbox, entry) = with_two_deletions();
    sandbox.write(&format!("{entry}/record.json"), r#"{"version":99}"#);
    mark_pending(&sandbox, &entry);
    sandbox.ctx("check").says("upgrade");
    sandbox.ctx("rm a.md --yes").fails(2, "upgrade");
    assert!(sandbox.exists(&format!("{entry}/kept-0")));
}

#[test]
fn a_change_that_cannot_be_taken_back_is_set_aside_and_can_be_tried_again() {
    let trial = Trial::new(&[], REORDER);
    let sandbox = &trial.sandbox;
    kill_once(&trial, has_edited_a_note);
    sandbox.chmod("@work/tides/01-note.md", 0o444);

    let said = sandbox.ctx("ls").messages();
    assert_contains(&said, "01-note.md is read-only");
    assert_eq!(sandbox.ctx("rules").messages(), "");

    sandbox.chmod("@work/tides/01-note.md", 0o644);
    let (_, rest) = said.split_once("move the files in ").unwrap();
    let (folder, _) = rest.split_once(" to ").unwrap();
    sandbox
        .run("sh", &format!("-c 'mv {folder}/* {folder}/..'"))
        .ok();
    assert!(trial.contents_after_restart() == trial.before);
}

/// Runs a command as a user whom permissions bind. Root first gives that user `folders`.
fn ctx_as_ordinary_user(sandbox: &Sandbox, folders: &str, line: &str) -> Ran {
    if !rustix::process::geteuid().is_root() {
        return sandbox.ctx(line);
    }
    // The build folder may be closed to other users.
    let binary = sandbox.absolute("~/ctx");
    if !sandbox.exists(&binary) {
        sandbox.run("cp", &format!("{CTX_TUI} {binary}")).ok();
    }
    let owner = format!("-R {ORDINARY_USER}:{ORDINARY_USER} {folders}");
    sandbox.run("chown", &owner).ok();
    let mut command = sandbox.command(&binary, "", line);
    run(command.uid(ORDINARY_USER).gid(ORDINARY_USER), b"")
}

#[test]
fn a_state_folder_that_cannot_be_written_stops_only_changes() {
    let (sandbox, _) = with_two_deletions();
    let ctx = |line| ctx_as_ordinary_user(&sandbox, "..", line);
    let pending = format!("{STATE}/pending.json");
    sandbox.chmod(&format!("{STATE}/lock"), 0o444);

    for is_pending in [false, true] {
        if is_pending {
            sandbox.write(&pending, "");
        }
        sandbox.chmod(STATE, 0o555);
        ctx("check").ok();
        assert_contains(ctx("undo --list").ok(), "c.md");
        assert_contains(ctx("undo --dry-run").ok(), "c.md");
        ctx("rm a.md --yes").fails(2, "XDG_STATE_HOME");
        assert!(sandbox.exists("a.md"));
        sandbox.chmod(STATE, 0o700);
    }
}

#[test]
fn a_closed_folder_is_not_taken_for_an_empty_one() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Plan").ok();
    let ctx = |line| ctx_as_ordinary_user(&sandbox, "..", line);
    let while_closed = |path: &str, check: &dyn Fn()| {
        let mode = sandbox.mode(path);
        sandbox.chmod(path, 0);
        check();
        sandbox.chmod(path, mode);
    };

    let journals = format!("{STATE}/journal");
    for folder in [&format!("{journals}/{}", sandbox.project_key()), &journals] {
        while_closed(folder, &|| {
            for line in ["undo --list", "undo", "redo"] {
                ctx(line).fails(2, "cannot read the undo journal");
            }
        });
    }
    while_closed("@work/tides/docs", &|| {
        ctx("ls").says("docs: permission denied");
        assert_contains(ctx("ls --json").json()["unreadable"].to_string(), "docs");
        let ran = ctx("index");
        assert_contains(ran.out + &ran.err, "1 flagged");
    });
    while_closed("@work/tides/docs/INDEX.md", &|| {
        ctx("ls").says("INDEX.md: permission denied");
    });

    sandbox.write("old.md", "# Old\n");
    sandbox.write("closed/a.md", "[o](../old.md)\n");
    while_closed("closed", &|| {
        ctx("mv old.md new.md").says("closed was not searched");
    });
}

#[test]
fn a_hard_linked_twin_does_not_move_at_the_cost_of_the_other() {
    let sandbox = Sandbox::new();
    sandbox.write("old.md", "# Old\n");
    sandbox.write("s/keep.md", "# Keep\n");
    sandbox.write("a.md", "[o](old.md)\n");
    fs::hard_link(sandbox.path("a.md"), sandbox.path("b.md")).unwrap();
    let before = sandbox.contents();
    sandbox.ctx("mv a.md s/").fails(2, "break old.md in b.md");
    assert_eq!(sandbox.contents(), before);

    sandbox.ctx("mv a.md c.md").ok();
    sandbox.rename("b.md", "~/b.md");
    sandbox.ctx("mv c.md s/").says("has a hard link elsewhere");
}

#[test]
fn a_folder_with_a_read_only_part_goes_to_a_trash_on_another_disk_and_back() {
    let other_disk = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir());
    let other_disk = other_disk.unwrap();
    let state = other_disk.path().to_str().unwrap();
    let mut sandbox = Sandbox::new();
    sandbox.set_env("XDG_STATE_HOME", state);
    sandbox.git_init("-q");
    sandbox.write("vendor/lib/f", "x");
    sandbox.chmod("vendor/lib", 0o555);
    let before = sandbox.contents();
    let ctx = |line| ctx_as_ordinary_user(&sandbox, &format!(".. {state}"), line);

    ctx("rm vendor --yes").ok();
    assert!(sandbox.contents().is_empty());
    ctx("undo").ok();
    assert_eq!(sandbox.contents(), before);
    assert_eq!(sandbox.mode("vendor/lib"), 0o555);
    sandbox.chmod("vendor/lib", 0o755);
}

#[test]
fn writers_with_their_own_state_folders_lose_no_row() {
    let sandbox = Sandbox::with_task();
    let start = |number: usize| {
        let mut command = sandbox.command(CTX, "", &format!("add doc W{number}"));
        command.env("XDG_STATE_HOME", sandbox.path(&format!("~/state{number}")));
        command.stdout(Stdio::null()).spawn().unwrap()
    };
    // They all start while the store is locked, so they all want it at once.
    let store = File::open(sandbox.path("@")).unwrap();
    store.lock().unwrap();
    let writers: Vec<_> = (0..8).map(start).collect();
    store.unlock().unwrap();

    for (number, mut writer) in writers.into_iter().enumerate() {
        assert!(writer.wait().unwrap().success());
        let index = sandbox.read("@work/tides/docs/INDEX.md");
        assert_contains(index, &format!("-w{number}.md"));
    }
    sandbox.assert_no_findings("");
}

/// An ACL, as Linux stores it, that lets one more user write and the group do nothing.
fn acl() -> Vec<u8> {
    let nobody = u32::MAX;
    let entries: [(u16, u16, u32); 5] = [
        (1, 6, nobody),
        (2, 6, 1234),
        (4, 0, nobody),
        (16, 6, nobody),
        (32, 0, nobody),
    ];
    let mut bytes = 2_u32.to_le_bytes().to_vec();
    for (tag, permissions, id) in entries {
        bytes.extend(tag.to_le_bytes());
        bytes.extend(permissions.to_le_bytes());
        bytes.extend(id.to_le_bytes());
    }
    bytes
}

#[test]
fn an_edit_keeps_a_files_attributes_and_gains_none() {
    const ACL: &str = "system.posix_acl_access";
    let sandbox = Sandbox::new();
    sandbox.git_init("-q");
    sandbox.write("a.md", "# A\n");
    sandbox.write("shared.md", "[a](a.md)\n");
    sandbox.write("plain.md", "[a](a.md)\n");
    let set =
        |path, name, value: &[u8]| setxattr(sandbox.path(path), name, value, XattrFlags::empty());
    let get = |path, name| {
        let mut value = [0; 100];
        let length = getxattr(sandbox.path(path), name, &mut value).ok()?;
        Some(value[..length].to_vec())
    };
    if set("shared.md", ACL, &acl())
        .and(set("shared.md", "user.tag", b"red"))
        .is_err()
    {
        eprintln!("skipped: this file system has no extended attributes");
        return;
    }
    set("", "system.posix_acl_default", &acl()).unwrap();

    for line in ["mv a.md b.md", "undo"] {
        let before = sandbox.read("shared.md");
        sandbox.ctx(line).ok();
        assert_ne!(sandbox.read("shared.md"), before);
        assert_eq!(get("shared.md", ACL), Some(acl()));
        assert_eq!(get("shared.md", "user.tag"), Some(b"red".to_vec()));
        assert_eq!(get("plain.md", ACL), None);
    }
}

#[test]
fn hard_linked_twins_are_edited_once_and_a_copy_on_its_own() {
    let sandbox = Sandbox::new();
    let text = "# A\n\n[o](old.md)\n";
    sandbox.write("old.md", "# Old\nsome words\n");
    sandbox.write("AGENTS.md", text);
    sandbox.write("copy.md", text);
    fs::hard_link(sandbox.path("AGENTS.md"), sandbox.path("CLAUDE.md")).unwrap();
    sandbox.commit("", "Start");
    sandbox.git("", "mv old.md new.md");
    sandbox.commit("", "Rename");
    let assert_all_link_to = |target: &str| {
        for name in ["AGENTS.md", "CLAUDE.md", "copy.md"] {
            assert_eq!(sandbox.read(name), text.replace("old.md", target));
        }
    };

    sandbox.ctx("fix").ok();
    assert_all_link_to("new.md");
    sandbox.ctx("mv new.md newer.md").ok();
    assert_all_link_to("newer.md");
    sandbox.undo(2);
    assert_all_link_to("old.md");
    sandbox.write("AGENTS.md", "still one file");
    assert_eq!(sandbox.read("CLAUDE.md"), "still one file");
}

#[test]
fn a_link_leads_no_write_from_the_project_into_the_store() {
    let sandbox = Sandbox::with_task();
    let in_store = "@work/tides/config.yaml";
    sandbox.rename(".ctxlayer/config.yaml", in_store);
    sandbox.link(".ctxlayer/config.yaml", sandbox.path(in_store));
    let before = sandbox.contents();

    let new = sandbox.ctx("new moon --domain work");

    new.fails(1, "config.yaml, in the store");
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_link_leads_no_write_from_the_store_into_the_project() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Fine --in .ctxlayer/work/tides").ok();
    sandbox.write("table.md", TABLE);
    sandbox.remove(INDEX);
    sandbox.link(INDEX, sandbox.path("table.md"));
    let before = sandbox.contents();

    sandbox.ctx("describe Words").fails(2, "outside the store");
    assert_eq!(sandbox.contents(), before);
}
