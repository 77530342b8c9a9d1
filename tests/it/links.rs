//! `mv` in sites and vaults, where a link is not always a file's path.

use indoc::indoc;

use crate::support::{Sandbox, assert_contains};

fn project(tree: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_tree(tree);
    sandbox
}

fn hugo_site() -> Sandbox {
    project(indoc! {"
        -- site/hugo.toml --
        title = 'Harbour'
        -- site/static/buoy.png --
        -- site/content/docs/tides.md --
        # Tides
        -- site/content/docs/fees.md --
        ---
        url: /docs/fees/
        ---
        -- site/content/docs/mooring.md --
        [a](/docs/tides/#tides) [b](../tides/) [c](/docs/fees/) [d](/tags/) ![e](/buoy.png)
    "})
}

#[test]
fn a_route_follows_its_page() {
    let sandbox = hugo_site();
    sandbox
        .ctx("mv site/content/docs/tides.md site/content/Sea.md")
        .ok();
    assert_eq!(
        sandbox.read("site/content/docs/mooring.md"),
        "[a](/sea/#tides) [b](../../sea/) [c](/docs/fees/) [d](/tags/) ![e](/buoy.png)\n"
    );
}

#[test]
fn a_route_that_front_matter_declares_is_not_rewritten() {
    let sandbox = hugo_site();
    sandbox
        .ctx("mv site/content/docs/fees.md site/content/tolls.md")
        .ok();
    assert_contains(
        sandbox.read("site/content/docs/mooring.md"),
        "[c](/docs/fees/)",
    );
}

#[test]
fn moving_a_whole_site_changes_none_of_its_links() {
    let sandbox = hugo_site();
    let before = sandbox.read("site/content/docs/mooring.md");
    sandbox.ctx("mv site website").ok();
    assert_eq!(sandbox.read("website/content/docs/mooring.md"), before);
}

#[test]
fn a_vaults_link_changes_only_when_its_ending_does() {
    let sandbox = project(indoc! {"
        -- .obsidian/app.json --
        {}
        -- boats/Dinghy.md --
        -- sheds/keep.md --
        -- notes/log.md --
        [it](Dinghy)
    "});
    sandbox.ctx("mv boats/Dinghy.md sheds/Dinghy.md").ok();
    assert_eq!(sandbox.read("notes/log.md"), "[it](Dinghy)\n");
    sandbox.ctx("mv sheds/Dinghy.md sheds/Skiff.md").ok();
    assert_eq!(sandbox.read("notes/log.md"), "[it](sheds/Skiff)\n");
}

#[test]
fn an_agents_link_from_the_root_stays_from_the_root() {
    let sandbox = project(indoc! {"
        -- src/a.py --
        -- .github/copilot-instructions.md --
        See [it](src/a.py).
    "});
    sandbox.ctx("mv src/a.py src/b.py").ok();
    assert_eq!(
        sandbox.read(".github/copilot-instructions.md"),
        "See [it](src/b.py).\n"
    );
}

#[test]
fn a_link_to_a_folder_with_a_readme_is_not_made_a_route() {
    let sandbox = project(indoc! {"
        -- _config.yml --
        theme: minimal
        -- docs/README.md --
        -- docs/fees.md --
        -- README.md --
        [a](docs)
    "});
    sandbox.ctx("mv docs/README.md docs/intro.md").ok();
    assert_eq!(sandbox.read("README.md"), "[a](docs)\n");
}
