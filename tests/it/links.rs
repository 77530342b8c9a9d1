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

#[test]
fn a_rename_carries_every_form_of_link() {
    let log = indoc! {r#"
        ---
        see: "[Fees](fees.md)"
        ---
        [[Fees]] [[fees#Night|at night]] [short](fees) [rule](mdc:docs/fees.md) `[[fees]]`
        <https://github.com/sea/harbour/blob/main/docs/fees.md#night>

        <video poster="logo.svg"><source srcset="a,b.svg 1x, logo.svg 2x"></video>
    "#};
    let sandbox = project("-- docs/fees.md --\n# Night\n-- docs/logo.svg --\n");
    sandbox.write("docs/log.md", log);
    sandbox.git(".", "init");
    sandbox.git(".", "remote add origin git@github.com:sea/harbour.git");
    sandbox.ctx("mv docs/fees.md docs/tariff.md").ok();
    sandbox.ctx("mv docs/logo.svg docs/mark.svg").ok();
    let expected = indoc! {r#"
        ---
        see: "[Fees](tariff.md)"
        ---
        [[tariff]] [[tariff#Night|at night]] [short](tariff) [rule](mdc:docs/tariff.md) `[[fees]]`
        <https://github.com/sea/harbour/blob/main/docs/tariff.md#night>

        <video poster="mark.svg"><source srcset="a,b.svg 1x, mark.svg 2x"></video>
    "#};
    assert_eq!(sandbox.read("docs/log.md"), expected);
}

#[test]
fn references_into_a_linked_task_are_checked_and_follow_a_new_number() {
    let sandbox = Sandbox::with_task();
    sandbox.ctx("add doc Tides").ok();
    sandbox.ctx("add doc Fees").ok();
    let text = "@.ctxlayer/work/tides/docs/02-fees.md\n\n\
        [Fees](.ctxlayer/work/tides/docs/02-fees.md)\n";
    sandbox.write("CLAUDE.md", text);
    sandbox.write(".gitignore", ".ctxlayer/\n");
    sandbox.write(
        "README.md",
        "[Not linked here](.ctxlayer/work/other/a.md)\n",
    );
    sandbox.ctx("mv 01-02 --before 01-01").ok();
    assert_eq!(sandbox.findings("").len(), 2);
    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.read("CLAUDE.md"), text.replace("02-", "01-"));
}

#[test]
fn removing_a_page_names_the_routes_to_it() {
    let ran = hugo_site().ctx("rm site/content/docs/tides.md --dry-run");
    assert_contains(ran.out + &ran.err, "mooring.md");
}

#[test]
fn a_moved_page_keeps_a_components_value_that_is_no_path() {
    let sandbox = project(indoc! {r#"
        -- docs/buoy.png --
        -- docs/sea/keep.md --
        -- docs/start.mdx --
        <Sandbox src="index.js" /> <Figure src="buoy.png" />
    "#});
    sandbox.ctx("mv docs/start.mdx docs/sea/start.mdx").ok();
    assert_eq!(
        sandbox.read("docs/sea/start.mdx"),
        "<Sandbox src=\"index.js\" /> <Figure src=\"../buoy.png\" />\n"
    );
}
