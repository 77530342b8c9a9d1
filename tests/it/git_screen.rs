//! The Git screen: staging, discarding and the log.

use crate::support::Sandbox;

/// Thirty lines, of which the first and the last are given.
fn text(first: &str, last: &str) -> String {
    format!("{first}\r\n{}{last}\r\n", "same\r\n".repeat(28))
}

fn project_with_two_hunks() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("README.md", text("low tide", "new moon"));
    sandbox.commit("", "Start");
    sandbox.write("README.md", text("high tide", "full moon"));
    sandbox
}

/// The letters that the diff's pane shows in reverse video.
fn marked_in_diff(screen: &vt100::Screen) -> String {
    let mut marked = String::new();
    for row in 3..28 {
        for column in 42..100 {
            let cell = screen.cell(row, column).unwrap();
            if cell.inverse() {
                marked += cell.contents();
            }
        }
    }
    marked
}

#[test]
fn a_hunk_is_staged_and_unstaged_and_its_changed_word_is_marked() {
    let sandbox = project_with_two_hunks();
    let second_hunk_only = text("low tide", "full moon");
    let mut tui = sandbox.tui();
    tui.see("4 Git (1)");
    tui.keys("4").see("+ high tide");
    tui.until("only the changed words marked", |screen| {
        marked_in_diff(screen) == "lowhighnewfull"
    });
    tui.keys("<enter>]").see("hunk 2 of 2");
    tui.keys(" ").see("Staged");
    assert_eq!(sandbox.git("", "show :README.md"), second_hunk_only);
    tui.keys("<esc>a").see_no("Not staged");
    assert_eq!(sandbox.git_status(""), "M  README.md\n");
    tui.keys("<enter> ").see("Not staged");
    assert_eq!(sandbox.git("", "show :README.md"), second_hunk_only);
}

#[test]
fn discarding_a_hunk_a_file_or_a_new_file_can_be_undone() {
    let sandbox = project_with_two_hunks();
    sandbox.write("scratch.txt", "an idea\n");
    let before = sandbox.contents();
    let mut tui = sandbox.tui();
    tui.see("4 Git (2)");
    tui.keys("4<enter>d").see("Discard this hunk of README.md?");
    tui.keys("y").see_no("high tide");
    assert_eq!(sandbox.read("README.md"), text("low tide", "full moon"));
    tui.keys("<esc>dy").see("an idea");
    tui.keys("dy").see("Nothing to commit");
    assert_eq!(sandbox.git_status(""), "");
    tui.keys("uuu").see("4 Git (2)");
    tui.keys("g").see("high tide");
    assert_eq!(sandbox.contents(), before);
}

#[test]
fn the_log_shows_each_commit_and_one_documents_history_across_a_rename() {
    let sandbox = Sandbox::with_task();
    sandbox
        .ctx_with_input("add doc Plan --stdin", b"Shadow the old flow.\n")
        .ok();
    let mut tui = sandbox.tui();
    tui.see("docs");
    tui.keys("4").see("with no commit yet");
    tui.keys("p").see("there is no remote to pull with");

    sandbox.ctx("commit -m 'First draft'").ok();
    sandbox.ctx("add doc Other").ok();
    sandbox.ctx("commit -m Unrelated").ok();
    sandbox.ctx("mv 01-01 rollout").ok();
    sandbox.ctx("commit -m 'Better name'").ok();
    tui.see("Better name");
    tui.keys("<tab>j").see("+ # Other");
    tui.keys("1<enter>").see("01-rollout.md");
    tui.keys("H")
        .see("History of 01-rollout.md")
        .see_no("Unrelated");
    tui.keys("j").see("+ Shadow the old flow.");
}

#[test]
fn with_no_task_here_the_screen_is_on_the_project_and_not_on_some_domain() {
    let sandbox = project_with_two_hunks();
    sandbox.write("@other/task/01-note.md", "# Not this project's\n");
    sandbox.git("@other", "init -q");
    let mut tui = sandbox.tui();
    tui.see("Folders");
    tui.keys("1").see("01-note.md");
    tui.keys("4").see("project (project)");
}
