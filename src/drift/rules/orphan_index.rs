//! An index in a folder that holds nothing else.

use indoc::indoc;

use crate::base::paths;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::dialect;
use crate::snapshot::genre::Genre;
use crate::snapshot::indexes;

pub static RULE: Rule = Rule {
    id: "orphan-index",
    severity: Severity::Hint,
    summary: "An index is all that its folder holds",
    explanation: "The folder's files were moved or deleted, and the index left behind describes nothing.\n\n\
        An index that still lists them is reported as `stale-entry` instead. A numbered index with no rows \
        yet is simply new, and a template, or a folder that git shows never held more, is meant to be so.\n\n\
        There is no automatic fix.",
    example: Example {
        script: indoc! {r"
            mkdir api && touch api/main.go
            printf '<!-- Parent: ../AGENTS.md -->\n# api\n' > api/AGENTS.md
            git add . && git commit -qm Start
            git rm -q api/main.go && git commit -qm Remove
        "},
        finding: "api/AGENTS.md:1:1: hint[orphan-index] api/ holds nothing but AGENTS.md",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let folder = checked.folder();
    let is_tool_folder = paths::name(folder).starts_with('.');
    if folder.is_empty() || is_tool_folder || !is_folder_index(checked) {
        return vec![];
    }
    if !holds_only_indexes(checked) || checked.listed().next().is_some() {
        return vec![];
    }
    if checked.genre == Genre::Template || never_held_more(checked) {
        return vec![];
    }

    let name = paths::name(&checked.file.path);
    let message = format!("{folder}/ holds nothing but {name}");
    vec![checked.finding(&RULE, 0..0, name, message)]
}

/// Whether the document is its folder's index, and neither a numbered one nor a list of links.
fn is_folder_index(checked: &CheckedFile) -> bool {
    let Some(index) = checked.index() else {
        return false;
    };
    !index.is_numbered()
        && !index.dialect.is(&dialect::LINKS)
        && indexes::is_an_index(checked.snapshot, &checked.file.path)
}

fn never_held_more(checked: &CheckedFile) -> bool {
    let snapshot = checked.snapshot;
    snapshot.history().is_some_and(|history| {
        let folder = snapshot.repo_path(checked.folder());
        let mut ever = history.files_under(&folder);
        !history.is_shallow() && ever.all(|(path, _)| dialect::is_index_name(path))
    })
}

fn holds_only_indexes(checked: &CheckedFile) -> bool {
    let children = checked.snapshot.tree.children(checked.folder());
    children
        .iter()
        .all(|node| indexes::is_an_index(checked.snapshot, &node.name))
}
