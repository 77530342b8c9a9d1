//! Repositories as items: added, moved, removed, committed and cloned.

use indoc::indoc;

use crate::support::{CTX, Sandbox, assert_ends_with, assert_starts_with};

/// Makes a repository to add, and gives its URL, quoted.
fn create_library(sandbox: &Sandbox) -> String {
    sandbox.write("~/Gauge Lib/README.md", "# Reads gauges\n");
    sandbox.commit("~/Gauge Lib", "start");
    format!("'{}'", sandbox.absolute("~/Gauge Lib"))
}

#[track_caller]
fn assert_works_in_a_fresh_clone(sandbox: &Sandbox, path: &str) {
    let submodule = format!("@work/{path}");
    assert_eq!(sandbox.git(&submodule, "rev-parse --show-prefix"), "\n");
    assert_eq!(sandbox.git_status(&submodule), "");
    // git starts the line with a space for a submodule that is initialised and at its commit.
    assert_starts_with(sandbox.git("@work", "submodule status"), " ");
    sandbox.ctx("commit").ok();
    assert_eq!(sandbox.git_status("@work"), "");

    let domain = sandbox.absolute("@work");
    let clone = format!("clone -q --recurse-submodules {domain} fresh");
    sandbox.git("~/", &clone);
    assert_eq!(
        sandbox.read(&format!("~/fresh/{path}/README.md")),
        "# Reads gauges\n"
    );
    sandbox.remove("~/fresh");
}

#[test]
fn an_added_repository_is_a_numbered_submodule_and_survives_a_move() {
    let sandbox = Sandbox::with_task();
    let url = create_library(&sandbox);
    let before = sandbox.contents();
    sandbox.ctx(&format!("add repo {url}")).ok();
    assert_ends_with(
        sandbox.read("@work/tides/data/INDEX.md"),
        "| 01 | 01-gauge-lib/ | Reads gauges |\n",
    );
    sandbox.ctx("undo").ok();
    assert_eq!(sandbox.contents(), before);
    assert_eq!(sandbox.git_status("@work"), "?? tides/\n");
    sandbox.ctx("redo").ok();
    assert_works_in_a_fresh_clone(&sandbox, "tides/data/01-gauge-lib");
    sandbox.ctx("mv 1-1 .").ok();
    assert_works_in_a_fresh_clone(&sandbox, "tides/02-gauge-lib");

    let domain = sandbox.absolute("@work");
    let line = format!("import --domain copy --clone-from {domain}");
    let mut command = sandbox.pty(CTX, &line, 80, 24);
    command.see("Fetch its 1 submodule too?");
    command.keys("y<enter>").exits_with(0);
    assert!(sandbox.exists("@copy/tides/02-gauge-lib/README.md"));
}

#[test]
fn a_submodule_that_git_itself_added_can_be_moved_removed_and_brought_back() {
    let sandbox = Sandbox::with_task();
    let url = create_library(&sandbox);
    let add = format!("submodule -q add {url} 07-repos/03-lib");
    sandbox.git("@work/tides", &add);
    sandbox.write_tree(indoc! {"
        -- @work/tides/INDEX.md --
        | ID | Filename | Description |
        | --- | --- | --- |
        | 07 | 07-repos/ | Code |
    "});
    sandbox.commit("@work", "start");
    let before = sandbox.contents();

    sandbox.ctx("renumber").ok();
    sandbox.ctx("mv 1-3 .").ok();
    assert_works_in_a_fresh_clone(&sandbox, "tides/02-lib");
    sandbox.ctx("rm 2").ok();
    assert_eq!(sandbox.read("@work/.gitmodules"), "");
    assert_eq!(sandbox.git("@work", "submodule status"), "");

    sandbox.undo(3);
    assert_eq!(sandbox.contents(), before);
    assert_works_in_a_fresh_clone(&sandbox, "tides/07-repos/03-lib");
}
