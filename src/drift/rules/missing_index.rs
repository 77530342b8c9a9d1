//! A folder without an index, among folders that have one.

use super::{Check, Rule};
use crate::base::paths;
use crate::classify;
use crate::codebase::Codebase;
use crate::drift::{Finding, Remedy, Severity};
use crate::snapshot::indexes;

pub static RULE: Rule = Rule::new(
    "missing-index",
    Severity::Hint,
    Check::Tree(check),
    "A folder has no index, though most of its siblings do",
    "An agent that has learned to start from each folder's index finds none here. It is reported when at least two \
     of the sibling folders, and at least half, have one. A folder with a single item, or whose files the index above \
     lists, needs none.\n\n\
     There is no automatic fix. Writing one with `index` is offered.",
);

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let mut findings = vec![];
    for parent in snapshot
        .tree
        .folders()
        .filter(|folder| !classify::is_foreign(folder))
    {
        let children = snapshot.tree.children(parent);
        let folders = children
            .iter()
            .filter(|node| node.is_visible() && node.kind.is_folder())
            .map(|node| paths::join(parent, &node.name));
        let (with, without): (Vec<_>, Vec<_>) = folders
            .filter(|path| snapshot.tree.was_entered(path) && !classify::is_foreign(path))
            .partition(|path| indexes::exists_in(snapshot, path));
        let Some(model) = with
            .first()
            .filter(|_| with.len() >= without.len().max(2))
            .and_then(|folder| indexes::path(snapshot, folder))
        else {
            continue;
        };
        let needs_one = |folder: &&String| {
            snapshot.tree.count(folder) > 1 && indexes::governing(snapshot, folder).is_none()
        };
        let (name, siblings) = (paths::name(&model), with.len());
        findings.extend(without.iter().filter(needs_one).map(|folder| {
            Finding::about(
                &RULE,
                folder,
                name,
                format!("{folder}/ has no {name}, though {siblings} of its siblings do"),
            )
            .offer_remedy(
                "Write it, as `ctx index` does",
                Remedy::Index(folder.clone()),
            )
        }));
    }
    findings
}
