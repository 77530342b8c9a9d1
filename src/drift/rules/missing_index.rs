//! A folder without an index, among folders that have one.

use indoc::indoc;

use crate::base::paths;
use crate::classify::folders;
use crate::codebase::Codebase;
use crate::drift::finding::{Finding, Remedy};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::{Snapshot, Tree, index_free, indexes};

pub static RULE: Rule = Rule {
    id: "missing-index",
    severity: Severity::Hint,
    summary: "A folder has no index, though most of its siblings do",
    explanation: "An agent that has learned to start from each folder's index finds none here.\n\n\
        It is reported when at least two of the sibling folders, and at least half, have one. A folder with \
        a single item, or whose files the index above lists, needs none.\n\n\
        Outside a source folder, or with under four indexed siblings for each without, it is reported only \
        when the rule is named, with `--rule` or in the settings.\n\n\
        There is no automatic fix. Writing one with `index` is offered.",
    example: Example {
        script: indoc! {"
            mkdir api web jobs
            touch api/a.go api/b.go web/a.go web/b.go jobs/a.go jobs/b.go
            ctx index api --as claude
            ctx index web --as claude
        "},
        finding: "jobs:1:1: hint[missing-index] jobs/ has no CLAUDE.md, though 2 of its siblings do",
    },
    check: Check::Tree(check),
    ..Rule::DEFAULT
};

/// With fewer indexes than this among sibling folders, there is no pattern to follow.
const MIN_INDEXED: usize = 2;

/// With this many indexed siblings for each one without, an index is the custom.
const INDEXED_PER_EXCEPTION: usize = 4;

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let folders = snapshot.tree.folders();
    folders
        .filter(|parent| !folders::is_vendored_or_fixture(parent))
        .flat_map(|parent| check_subfolders(snapshot, parent))
        .collect()
}

fn check_subfolders(snapshot: &Snapshot, parent: &str) -> Vec<Finding> {
    let (indexed, unindexed): (Vec<_>, Vec<_>) = subfolders(&snapshot.tree, parent)
        .into_iter()
        .partition(|folder| indexes::exists_in(snapshot, folder));
    let siblings = indexed.len();
    if siblings < MIN_INDEXED || siblings < unindexed.len() {
        return vec![];
    }
    let Some(sibling_index) = indexes::path(snapshot, &indexed[0]) else {
        return vec![];
    };

    let name = paths::name(&sibling_index);
    let is_custom = siblings >= unindexed.len() * INDEXED_PER_EXCEPTION;
    let mut findings = vec![];
    for folder in unindexed {
        let may_have_one =
            snapshot.layer.is_store() || !index_free::is_served_or_packaged(snapshot, &folder);
        if may_have_one
            && snapshot.tree.count(&folder) > 1
            && indexes::governing(snapshot, &folder).is_none()
        {
            let message = format!("{folder}/ has no {name}, though {siblings} of its siblings do");
            let finding = Finding::about(&RULE, &folder, name, message);
            let label = "Write it, as `ctx index` does";
            let is_expected = is_custom && is_product_code(&folder);
            let finding = finding.on_request_if(!is_expected);
            findings.push(finding.offer_remedy(label, Remedy::Index(folder)));
        }
    }
    findings
}

fn is_product_code(folder: &str) -> bool {
    folders::is_among_code(folder)
        && folders::is_own(folder)
        && !folders::is_test(&format!("{folder}/"))
}

/// The project's own visible folders directly inside `parent`.
fn subfolders(tree: &Tree, parent: &str) -> Vec<String> {
    tree.children(parent)
        .iter()
        .filter(|node| node.is_visible() && node.kind.is_folder())
        .map(|node| paths::join(parent, &node.name))
        .filter(|path| tree.was_entered(path) && !folders::is_vendored_or_fixture(path))
        .collect()
}
