//! Any listed change can be taken back.

use std::fs;

use crate::support::{Ran, Sandbox, assert_contains, assert_lacks};

const INDEX: &str = "@work/tides/docs/INDEX.md";
const PRECIOUS: &str = "@work/tides/docs/01-precious.md";

/// A task whose first document has just been deleted.
fn with_deleted_document(others: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Precious").ok();
    sandbox.write(PRECIOUS, "# Precious\n\nDear words.\n");
    sandbox.ctx("describe 01-01 Irreplaceable").ok();
    for title in others {
        sandbox.ctx(&format!("add doc {title}")).ok();
    }
    sandbox.ctx("rm 01-01 --yes").ok();
    sandbox
}

/// A project in `~/old` from which `notes.md` has just been deleted.
fn project_with_trash() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("~/old/notes.md", "precious\n");
    in_folder(&sandbox, "~/old", "rm notes.md --yes").ok();
    sandbox
}

fn in_folder(sandbox: &Sandbox, folder: &str, line: &str) -> Ran {
    sandbox.ctx(&format!("-C {} {line}", sandbox.absolute(folder)))
}

#[test]
fn a_deleted_document_comes_back_past_later_work_and_redo_deletes_it_again() {
    let sandbox = with_deleted_document(&["Keep"]);
    sandbox.ctx("add doc Next").ok();
    sandbox.write("@work/tides/docs/03-next.md", "# Next\n\nMy words.\n");
    let before = sandbox.contents();

    let list = sandbox.ctx("undo --list --json").json();
    assert_eq!(list["changes"][1]["number"], 2);
    assert_eq!(list["changes"][1]["title"], "Delete 01-precious.md");
    let diff = sandbox.ctx("undo 2 --dry-run").ok();
    assert_contains(&diff, "move trash -> work/tides/docs/01-precious.md");
    assert_eq!(sandbox.contents(), before);

    sandbox
        .ctx("undo 2")
        .says("Undid \"Delete 01-precious.md\"");
    assert_contains(sandbox.read(PRECIOUS), "Dear words.");
    assert_contains(sandbox.read(INDEX), "01-precious.md | Irreplaceable |");
    assert_contains(sandbox.read("@work/tides/docs/03-next.md"), "My words.");
    sandbox.ctx("check --strict").ok();

    let restored = sandbox.contents();
    sandbox.ctx("redo").says("Redid \"Delete 01-precious.md\"");
    assert_eq!(sandbox.contents(), before);
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.contents(), restored);
}

#[test]
fn a_deleted_document_whose_id_or_name_is_taken_gets_the_next_id() {
    for (title, newcomer) in [("Other", "01-other.md"), ("Precious", "01-precious.md")] {
        let sandbox = with_deleted_document(&[]);
        sandbox.ctx(&format!("add doc {title}")).ok();
        let newcomer = format!("@work/tides/docs/{newcomer}");
        let its_text = sandbox.read(&newcomer);

        sandbox
            .ctx("undo 2")
            .says("comes back as work/tides/docs/02-precious.md");
        assert_contains(
            sandbox.read("@work/tides/docs/02-precious.md"),
            "Dear words.",
        );
        assert_contains(
            sandbox.read(INDEX),
            "| 02 | 02-precious.md | Irreplaceable |",
        );
        assert_eq!(sandbox.read(&newcomer), its_text);
        sandbox.ctx("check --strict").ok();
    }
}

#[test]
fn an_id_that_was_doubled_before_the_deletion_is_not_taken() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Precious").ok();
    sandbox.write("@work/tides/docs/01-twin.md", "# Twin\n");
    let before = sandbox.contents();
    sandbox
        .ctx(&format!("rm {} --yes", sandbox.absolute(PRECIOUS)))
        .ok();
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn a_deleted_document_follows_its_folder_and_outlives_its_index() {
    let sandbox = with_deleted_document(&["Keep"]);
    sandbox.ctx("mv 01 papers").ok();
    sandbox.remove("@work/tides/01-papers/INDEX.md");
    sandbox.ctx("undo 2").ok();
    assert_contains(
        sandbox.read("@work/tides/01-papers/01-precious.md"),
        "Dear words.",
    );
    assert_contains(
        sandbox.read("@work/tides/01-papers/INDEX.md"),
        "Irreplaceable",
    );
}

#[test]
fn a_deleted_document_makes_its_folder_again_but_waits_for_its_task() {
    let sandbox = with_deleted_document(&["Keep"]);
    sandbox.ctx("rm 01 --yes").ok();
    sandbox.ctx("delete task --task tides --yes").ok();
    sandbox
        .ctx("undo 3")
        .fails(2, "first restore that with `ctx undo 1`");
    sandbox.ctx("undo 1").ok();
    sandbox.ctx("undo 2").ok();
    assert_contains(sandbox.read(INDEX), "01-precious.md | Irreplaceable |");
    sandbox.ctx("check").ok();
}

#[test]
fn plain_undo_restores_a_row_into_an_index_that_was_edited_by_hand() {
    let sandbox = Sandbox::new();
    let head = "# Docs\r\n\r\n| ID | Filename | Description |\r\n| --- | --- | --- |\r\n";
    let rows = "| 01 | a.md | First |\r\n| 02 | b.md | Second |\r\n";
    sandbox.write("docs/INDEX.md", format!("{head}{rows}"));
    sandbox.write("docs/a.md", "# A\n");
    sandbox.write("docs/b.md", "# B\n");
    sandbox.ctx("rm docs/a.md --yes").ok();
    assert_lacks(sandbox.read("docs/INDEX.md"), "a.md");
    sandbox.replace("docs/INDEX.md", "Second", "Reworded");

    sandbox.ctx("undo").ok();
    let rows = rows.replace("Second", "Reworded");
    assert_eq!(sandbox.read("docs/INDEX.md"), format!("{head}{rows}"));
    assert_eq!(sandbox.read("docs/a.md"), "# A\n");
}

#[test]
fn a_file_or_a_task_whose_name_is_taken_comes_back_beside_its_namesake() {
    let sandbox = project_with_trash();
    sandbox.write("~/old/notes.md", "newer\n");
    in_folder(&sandbox, "~/old", "undo").says("comes back as notes-restored.md");
    assert_eq!(sandbox.read("~/old/notes.md"), "newer\n");
    assert_eq!(sandbox.read("~/old/notes-restored.md"), "precious\n");

    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Precious").ok();
    sandbox.ctx("delete task --task tides --yes").ok();
    sandbox.ctx("new tides --domain work").ok();
    sandbox
        .ctx("undo 2")
        .says("comes back as work/tides-restored");
    assert!(sandbox.exists("@work/tides-restored/docs/01-precious.md"));
}

#[test]
fn an_earlier_addition_or_rename_is_taken_back_and_redo_goes_in_reverse() {
    let sandbox = Sandbox::with_task();
    for line in [
        "add doc One",
        "add doc Two",
        "mv 01-02 second",
        "add doc Three",
        "add doc Four",
    ] {
        sandbox.ctx(line).ok();
    }
    let mut states = vec![];
    for line in ["undo", "undo 2", "undo 3"] {
        states.push(sandbox.contents());
        sandbox.ctx(line).ok();
        sandbox.ctx("check").ok();
    }
    assert!(!sandbox.exists("@work/tides/docs/01-one.md"));
    assert!(sandbox.exists("@work/tides/docs/02-two.md"));
    assert!(sandbox.exists("@work/tides/docs/03-three.md"));

    while let Some(state) = states.pop() {
        sandbox.ctx("redo").ok();
        assert_eq!(sandbox.contents(), state);
    }
    sandbox.ctx("redo").fails(2, "nothing to redo");
}

#[test]
fn undoing_a_rename_names_the_documents_that_use_the_new_name() {
    let sandbox = Sandbox::with_task();
    for line in ["add doc One", "mv 01-01 first", "add doc Two"] {
        sandbox.ctx(line).ok();
    }
    sandbox.write("@work/tides/docs/02-two.md", "See [it](01-first.md).\n");
    sandbox
        .ctx("undo 2")
        .says("02-two.md still refers to work/tides/docs/01-first.md");
}

#[test]
fn a_refusal_names_the_file_and_the_remedy_and_changes_nothing() {
    let sandbox = Sandbox::with_task();
    for line in [
        "add doc One",
        "describe 01-01 First",
        "describe 01-01 Second",
    ] {
        sandbox.ctx(line).ok();
    }
    let before = sandbox.contents();
    for line in ["undo 2", "undo 2 --dry-run"] {
        sandbox.ctx(line).fails(
            2,
            "docs/INDEX.md has changed since; first undo the later change",
        );
    }
    sandbox.ctx("undo 0").fails(2, "there is no change 0");
    sandbox
        .ctx("undo 9")
        .fails(2, "`ctx undo --list` shows 4 changes");
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn the_journal_follows_a_moved_project_in_order() {
    let sandbox = project_with_trash();
    fs::create_dir(sandbox.path("~/deep")).unwrap();
    sandbox.rename("~/old", "~/deep/new");
    sandbox.write("~/deep/new/later.md", "later\n");
    in_folder(&sandbox, "~/deep/new", "rm later.md --yes").ok();

    in_folder(&sandbox, "~/deep/new", "undo").says("Delete later.md");
    in_folder(&sandbox, "~/deep/new", "undo").says("Delete notes.md");
    assert_eq!(sandbox.read("~/deep/new/notes.md"), "precious\n");
    assert!(!sandbox.exists("~/old"));

    sandbox.rename("~/deep/new", "~/third");
    in_folder(&sandbox, "~/third", "redo").says("Delete notes.md");
    assert!(!sandbox.exists("~/third/notes.md"));
}

#[test]
fn a_new_folder_at_the_old_path_does_not_take_the_trash() {
    let sandbox = project_with_trash();
    sandbox.rename("~/old", "~/new");
    sandbox.write("~/old/a.md", "another project\n");
    in_folder(&sandbox, "~/old", "undo").fails(2, "in another folder that had this path");
    in_folder(&sandbox, "~/new", "undo").ok();
    assert!(sandbox.exists("~/new/notes.md"));
    assert!(!sandbox.exists("~/old/notes.md"));
}

#[test]
fn a_project_restored_from_a_copy_can_undo_an_edit() {
    let sandbox = Sandbox::new();
    sandbox.write("~/old/a.md", "# A\n");
    in_folder(&sandbox, "~/old", "mv a.md b.md").ok();
    sandbox.rename("~/old", "~/backup");
    sandbox.write("~/old/b.md", "# A\n");
    in_folder(&sandbox, "~/old", "undo").ok();
    assert_eq!(sandbox.read("~/old/a.md"), "# A\n");
}

#[test]
fn a_project_that_cannot_be_recognised_is_told_where_the_trash_is() {
    // The new folder is likely to get the inode of the deleted one.
    let sandbox = project_with_trash();
    sandbox.remove("~/old");
    sandbox.write("~/new/a.md", "another project\n");
    in_folder(&sandbox, "~/new", "undo").fails(2, "00000001/kept-0");

    // The first release kept no origin.
    let sandbox = project_with_trash();
    let journals = sandbox.path("~/.local/state/ctx-tui/journal");
    let journal = fs::read_dir(journals).unwrap().next().unwrap().unwrap();
    fs::remove_file(journal.path().join("00000001/origin.json")).unwrap();
    sandbox.rename("~/old", "~/new");
    in_folder(&sandbox, "~/new", "undo --list").says("00000001/kept-0");
}

#[test]
fn on_screen_undo_asks_about_a_change_from_an_earlier_run() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Precious").ok();
    let mut tui = sandbox.tui();
    tui.see("Tasks")
        .keys("u")
        .see("Undo \"Add docs/01-precious.md\"?");
    tui.see("trash work/tides/docs/01-precious.md");
    assert!(sandbox.exists(PRECIOUS));
    tui.keys("y").see("Undid \"Add docs/01-precious.md\"");
    assert!(!sandbox.exists(PRECIOUS));
}

#[test]
fn on_screen_undo_is_immediate_until_the_change_is_committed() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("commit").ok();
    let mut tui = sandbox.tui();
    tui.see("Tasks")
        .keys("TFirst<enter>")
        .see("Press u to undo");
    tui.keys("u").see("Undid \"Describe");
    tui.keys("U").see("Redid \"Describe");
    sandbox.ctx("commit").ok();
    tui.keys("u").see("It has been committed");
    assert_contains(sandbox.read("@work/tides/INDEX.md"), "First");
}

#[test]
fn on_screen_any_change_is_undone_from_the_list() {
    let sandbox = with_deleted_document(&["Keep"]);
    sandbox.ctx("add doc Next").ok();
    let mut tui = sandbox.tui();
    tui.see("Tasks").keys("Z").see("+ | 03 | 03-next.md");
    tui.keys("j").see("trash work/tides/docs/01-precious.md");
    tui.keys("<enter>").see("Undo \"Delete 01-precious.md\"?");
    tui.keys("y").see("Undid \"Delete 01-precious.md\"");
    assert_contains(sandbox.read(PRECIOUS), "Dear words.");

    tui.keys("ZG<enter>").see("cannot undo \"Create task");
}

#[test]
fn a_restore_under_a_new_id_names_the_links_that_it_leaves_broken() {
    let sandbox = Sandbox::with_task();
    for title in ["A", "B", "C"] {
        sandbox.ctx(&format!("add doc {title}")).ok();
    }
    sandbox.write("@work/tides/docs/02-b.md", "[a](01-a.md)\n[c](03-c.md)\n");
    sandbox.write("@work/tides/docs/03-c.md", "[b](02-b.md)\n");
    sandbox.ctx("rm 01-02 --yes").ok();
    sandbox.ctx("renumber").ok();

    let said = sandbox.ctx("undo 2").messages();
    assert_contains(
        &said,
        "02-c.md:1 still refers to 02-b.md, and not to 03-b.md",
    );
    assert_contains(&said, "03-b.md:2 links to work/tides/docs/03-c.md");
    assert_lacks(&said, "01-a.md");
}
