//! An index in a folder that holds nothing else.

use super::{Check, Rule};
use crate::base::paths;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::index::dialect;
use crate::snapshot::indexes;

pub static RULE: Rule = Rule::new(
    "orphan-index",
    Severity::Hint,
    Check::Document(check),
    "An index is all that its folder holds",
    "The folder's files were probably moved or deleted, and the index left behind. An index that still lists them is \
     reported as `stale-entry` instead, and a numbered index with no rows yet is simply new.\n\n\
     There is no automatic fix.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let (snapshot, folder) = (checked.snapshot, checked.folder());
    let is_tool_folder = paths::name(folder).starts_with('.');
    let lists_a_folder = checked
        .index()
        .is_some_and(|index| !index.is_numbered() && !index.dialect.is(&dialect::LINKS))
        && indexes::is_an_index(snapshot, &checked.file.path);
    let is_alone = || {
        snapshot
            .tree
            .children(folder)
            .iter()
            .all(|node| indexes::is_an_index(snapshot, &node.name))
    };
    let (name, orphaned) = (
        paths::name(&checked.file.path),
        lists_a_folder
            && !folder.is_empty()
            && !is_tool_folder
            && is_alone()
            && checked.listed().next().is_none(),
    );
    orphaned
        .then(|| {
            checked.finding(
                &RULE,
                0..0,
                name,
                format!("{folder}/ holds nothing but {name}"),
            )
        })
        .into_iter()
        .collect()
}
