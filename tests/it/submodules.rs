//! Repositories as items: added, moved, removed, committed and cloned.

use crate::support::{CTX, Sandbox, TABLE};

fn with_library() -> (Sandbox, String) {
    let sandbox = Sandbox::with_task();
    sandbox.write("~/Gauge Lib/README.md", "# Reads gauges\n");
    sandbox.commit("~/Gauge Lib", "start");
    let url = format!("'{}'", sandbox.path("~/Gauge Lib").display());
    (sandbox, url)
}

#[track_caller]
fn assert_works_in_a_fresh_clone(sandbox: &Sandbox, path: &str) {
    assert_eq!(
        sandbox
            .git(&format!("@work/{path}"), "status --short --branch")
            .lines()
            .count(),
        1
    );
    assert!(
        sandbox.git("@work", "submodule status").starts_with(' '),
        "initialised and at its commit"
    );
    sandbox.ctx("commit").ok();
    assert_eq!(sandbox.git("@work", "status --short"), "");
    sandbox.git(
        "~/",
        &format!(
            "clone -q --recurse-submodules {} fresh",
            sandbox.path("@work").display()
        ),
    );
    assert_eq!(
        sandbox.read(&format!("~/fresh/{path}/README.md")),
        "# Reads gauges\n"
    );
    sandbox.remove("~/fresh");
}

#[test]
fn an_added_repository_is_a_numbered_submodule_and_survives_a_move() {
    let (sandbox, url) = with_library();
    let before = sandbox.contents();
    sandbox.ctx(&format!("add repo {url}")).ok();
    assert!(
        sandbox
            .read("@work/tides/data/INDEX.md")
            .ends_with("| 01 | 01-gauge-lib/ | Reads gauges |\n")
    );
    sandbox.ctx("undo").ok();
    assert_eq!(
        (sandbox.contents(), sandbox.git("@work", "status --short")),
        (before, "?? tides/\n".into())
    );
    sandbox.ctx("redo").ok();
    assert_works_in_a_fresh_clone(&sandbox, "tides/data/01-gauge-lib");
    sandbox.ctx("mv 1-1 .").ok();
    assert_works_in_a_fresh_clone(&sandbox, "tides/02-gauge-lib");

    let mut import = sandbox.pty(
        CTX,
        &format!(
            "import --domain copy --clone-from {}",
            sandbox.path("@work").display()
        ),
        80,
        24,
    );
    assert_eq!(
        import
            .see("Fetch its 1 submodule too?")
            .keys("y<enter>")
            .exit_code(),
        0
    );
    assert!(sandbox.exists("@copy/tides/02-gauge-lib/README.md"));
}

#[test]
fn a_submodule_that_git_itself_added_can_be_moved_removed_and_brought_back() {
    let (sandbox, url) = with_library();
    sandbox.git(
        "@work/tides",
        &format!("submodule -q add {url} 07-repos/03-lib"),
    );
    sandbox.write(
        "@work/tides/INDEX.md",
        format!("{TABLE}| 07 | 07-repos/ | Code |\n"),
    );
    sandbox.commit("@work", "start");
    let before = sandbox.contents();
    sandbox.ctx("renumber").ok();
    sandbox.ctx("mv 1-3 .").ok();
    assert_works_in_a_fresh_clone(&sandbox, "tides/02-lib");
    sandbox.ctx("rm 2").ok();
    assert_eq!(
        sandbox.read("@work/.gitmodules") + &sandbox.git("@work", "submodule status"),
        ""
    );
    (0..3).for_each(|_| drop(sandbox.ctx("undo").ok()));
    assert_eq!(sandbox.contents(), before);
    assert_works_in_a_fresh_clone(&sandbox, "tides/07-repos/03-lib");
}
