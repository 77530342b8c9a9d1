//! A document that a project of this size and shape would be expected to have.

use super::{Check, Rule};
use crate::base::paths;
use crate::classify;
use crate::codebase::Codebase;
use crate::drift::{Finding, Remedy, Severity};
use crate::generate::scaffold::Scaffold;
use crate::snapshot::Layer;

pub static RULE: Rule = Rule::new(
    "missing-doc",
    Severity::Hint,
    Check::Tree(check),
    "A project has no README, or no DEPLOY, ARCHITECTURE or CHANGELOG page where it needs one",
    "A repository with source code is expected to have a README and a CHANGELOG. It is expected to have an \
     ARCHITECTURE page above about 5,000 lines of source, and a DEPLOY page when Docker, Kubernetes, \
     Terraform, hosting or pipeline files deploy it. A page of that name in any folder counts.\n\n\
     There is no automatic fix. The matching `scaffold`, or `changelog`, is offered.",
);

/// About 5,000 lines, without reading any.
const LARGE_SOURCE_BYTES: u64 = 5000 * 36;
fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let tree = &snapshot.tree;
    let sources = || {
        tree.nodes().filter(|(folder, node)| {
            classify::is_source(&node.name) && !classify::is_foreign(folder)
        })
    };
    if snapshot.layer == Layer::Task || snapshot.repo().is_none() || sources().next().is_none() {
        return vec![];
    }
    let starts = |name: &str, word: &str| {
        name.get(..word.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let lacks = |word: &str| {
        !tree.nodes().any(|(_, node)| {
            starts(&node.name, word)
                && (node.kind.is_folder()
                    || paths::has_extension(&node.name, &["md", "mdx", "rst", "txt"]))
        })
    };
    let is_large = || {
        let sizes = sources().filter_map(|(folder, node)| {
            tree.absolute(&paths::join(folder, &node.name))
                .metadata()
                .ok()
        });
        sizes
            .scan(0, |total, file| {
                *total += file.len();
                Some(*total)
            })
            .any(|total| total > LARGE_SOURCE_BYTES)
    };
    let has_changelog = !["change", "release", "history", "news"]
        .into_iter()
        .all(lacks);
    let deployed_by = codebase.complex_deployment().filter(|_| lacks("deploy"));
    let gates = [
        (
            "README.md",
            Some(Scaffold::Readme),
            (!tree
                .children("")
                .iter()
                .any(|node| starts(&node.name, "readme")))
            .then(String::new),
        ),
        ("CHANGELOG.md", None, (!has_changelog).then(String::new)),
        (
            "ARCHITECTURE.md",
            Some(Scaffold::Architecture),
            (lacks("architecture") && is_large())
                .then(|| ", and over 5,000 lines of source".into()),
        ),
        (
            "DEPLOY.md",
            Some(Scaffold::Deploy),
            deployed_by.map(|file| format!(", though it deploys with {}", file.name)),
        ),
    ];
    let finding = |(name, scaffold, why): (&str, Option<Scaffold>, Option<String>)| {
        let command = scaffold.map_or("changelog".into(), |kind| {
            format!("scaffold {}", kind.name())
        });
        let finding = Finding::about(
            &RULE,
            name,
            name,
            format!("the project has no {name}{}", why?),
        );
        Some(finding.offer_remedy(
            format!("Write it, as `ctx {command}` does"),
            scaffold.map_or(Remedy::Changelog, Remedy::Scaffold),
        ))
    };
    gates.into_iter().filter_map(finding).collect()
}
