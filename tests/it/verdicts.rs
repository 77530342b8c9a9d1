//! What the history says of a failing claim: its reason, its cause, and clones that lack the past.

use indoc::indoc;

use crate::support::{Sandbox, assert_contains, json_lines};

const KILN: &str = indoc! {"
    -- AGENTS.md --
    Call `coolDown()` in `src/oven.js`, and mix `src/glaze.js`.
    -- src/oven.js --
    export function coolDown(pot) {}
    -- src/glaze.js --
    export const celadon = 1;
    -- @commit --
    -- @rm src/glaze.js --
    -- src/oven.js --
    export function anneal(pot) {}
    -- @commit --
"};

fn findings(sandbox: &Sandbox, arguments: &str, keys: &[&str]) -> Vec<String> {
    let report = sandbox.ctx(&format!("check --json {arguments}")).json();
    json_lines(&report["findings"], keys)
}

#[test]
fn a_finding_says_why_we_are_sure_and_says_the_same_from_the_cache() {
    let sandbox = Sandbox::with_tree(KILN);
    let head = sandbox.git("", "rev-parse --short=7 HEAD");
    let head = head.trim();
    let expected = [
        format!("src/oven.js defined it when this line was written, and {head} took it out"),
        format!("src/glaze.js was here when this line was written, and {head} deleted it"),
    ];
    assert_eq!(findings(&sandbox, "", &["reason"]), expected);
    assert_eq!(findings(&sandbox, "", &["reason"]), expected);
    assert_contains(&sandbox.ctx("check").out, "Write anneal");
}

#[test]
fn a_name_is_gone_before_its_removal_is_committed_and_back_when_it_returns() {
    let sandbox = Sandbox::with_tree(KILN);
    sandbox.write("AGENTS.md", "Call `anneal()`.\n");
    sandbox.write("src/oven.js", "export const lid = 1;\n");
    let reason =
        "src/oven.js defined it when this line was written, and an uncommitted change took it out";
    assert_eq!(findings(&sandbox, "", &["reason"]), [reason]);

    sandbox.write("src/heat.js", "export function anneal() {}\n");
    assert_eq!(findings(&sandbox, "", &["reason"]), [""; 0]);
}

#[test]
fn a_shallow_or_partial_clone_gives_no_names_says_so_and_fetches_nothing() {
    let sandbox = Sandbox::with_tree(KILN);
    sandbox.git("", "config uploadpack.allowFilter true");
    let origin = sandbox.absolute("");
    for (option, kind) in [("--depth=1", "shallow"), ("--filter=blob:none", "partial")] {
        let clone = sandbox.absolute(&format!("~/{kind}"));
        sandbox.git("", &format!("clone -q {option} file://{origin} {clone}"));
        let objects = sandbox.git(&format!("~/{kind}"), "count-objects -v");

        let report = sandbox.ctx(&format!("check --json {clone}")).json();
        let rules = json_lines(&report["findings"], &["rule"]);
        assert!(!rules.contains(&"stale-symbol".to_owned()), "{rules:?}");
        let note = report["notes"][0].as_str().unwrap();
        assert_contains(note, kind);
        assert_contains(note, "names are not checked");
        assert_eq!(
            sandbox.git(&format!("~/{kind}"), "count-objects -v"),
            objects
        );
    }
}

#[test]
fn a_rename_made_in_a_merge_is_followed() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- README.md --
        [Tides](docs/a.md)
        -- docs/a.md --
        # High and low water
        -- @commit --
    "});
    sandbox.git("", "checkout -qb side");
    sandbox.write("x.txt", "x\n");
    sandbox.commit("", "On the side");
    sandbox.git("", "checkout -q -");
    sandbox.write("y.txt", "y\n");
    sandbox.commit("", "On main");
    sandbox.git("", "merge -q --no-commit side");
    sandbox.git("", "mv docs/a.md docs/b.md");
    sandbox.commit("", "Merge");

    sandbox.ctx("fix").ok();
    assert_eq!(sandbox.read("README.md"), "[Tides](docs/b.md)\n");
}

#[test]
fn a_page_left_alone_gets_hints_until_someone_keeps_it_up_and_leads_to_it() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- docs/glazing.md --
        Mix with `src/glaze.js`.
        -- src/glaze.js --
        export const celadon = 1;
        -- @commit 90 --
        -- @mv src/glaze.js src/glazes.js --
        -- @commit 80 --
    "});
    let arguments = "--hints --rule dead-path";
    assert_eq!(findings(&sandbox, arguments, &["severity"]), ["warning"]);
    for _ in 0..31 {
        sandbox.git("", "commit -q --allow-empty -m Work");
    }
    assert_eq!(findings(&sandbox, arguments, &["severity"]), ["hint"]);

    sandbox.write("docs/glazing.md", "Mix with `src/glaze.js`.\n\nThen dip.\n");
    sandbox.commit("", "Say more");
    assert_eq!(findings(&sandbox, arguments, &["severity"]), ["hint"]);
    sandbox.write("README.md", "See [glazing](docs/glazing.md).\n");
    assert_eq!(findings(&sandbox, arguments, &["severity"]), ["warning"]);
}

#[test]
fn a_move_carries_every_form_of_path_and_leaves_a_route() {
    let sandbox = Sandbox::with_tree(indoc! {"
        -- AGENTS.md --
        Read kiln/fire.py and `kiln/*.py`. The page is at `/kiln`, and `kiln` is the command.

        ```sh
        python ./kiln/fire.py --hot
        ```
        -- kiln/fire.py --
    "});
    sandbox.ctx("mv kiln oven").ok();
    let expected = indoc! {"
        Read oven/fire.py and `oven/*.py`. The page is at `/kiln`, and `kiln` is the command.

        ```sh
        python ./oven/fire.py --hot
        ```
    "};
    assert_eq!(sandbox.read("AGENTS.md"), expected);
}
