//! A document that a project of this size and shape would be expected to have.

use indoc::indoc;

use crate::base::paths;
use crate::classify::sites::Page;
use crate::classify::{file_types, folders};
use crate::codebase::Codebase;
use crate::drift::finding::{Finding, Remedy};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::generate::scaffold::Scaffold;
use crate::snapshot::{Layer, Node, Tree, indexes};

pub static RULE: Rule = Rule {
    id: "missing-doc",
    severity: Severity::Hint,
    summary: "A project has no README, or no DEPLOY, ARCHITECTURE or CHANGELOG page where it needs one",
    explanation: "A newcomer, or an agent, looks for this page first, and must otherwise work its facts out from the \
        code.\n\n\
        A repository with source code is expected to have a README and a CHANGELOG. It is expected to have \
        an ARCHITECTURE page above about 5,000 lines of source, and a DEPLOY page when Docker, Kubernetes, \
        Terraform, hosting or pipeline files deploy it. A page of that name in any folder counts.\n\n\
        Unless the root has a section that we generated, pages other than the README are reported only when \
        the rule is named, with `--rule` or in the settings.\n\n\
        There is no automatic fix. The matching `scaffold`, or `changelog`, is offered.",
    example: Example {
        script: indoc! {"
            echo 'print(1)' > main.py
            echo '# Changelog' > CHANGELOG.md
        "},
        finding: "README.md:1:1: hint[missing-doc] the project has no README.md",
    },
    check: Check::Tree(check),
    ..Rule::DEFAULT
};

/// About 5,000 lines of 36 bytes. Using sizes avoids reading the files.
const LARGE_SOURCE_BYTES: u64 = 5000 * 36;

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let tree = &snapshot.tree;
    if snapshot.layer == Layer::Task || snapshot.repo().is_none() || sources(tree).next().is_none()
    {
        return vec![];
    }

    let mut findings = vec![];
    if !has_readme(tree) {
        findings.push(offer_scaffold(missing("README.md", ""), Scaffold::Readme));
    }
    if !has_page(tree, Page::Changelog) {
        let label = "Write it, as `ctx changelog` does";
        findings.push(missing("CHANGELOG.md", "").offer_remedy(label, Remedy::Changelog));
    }
    if !has_page(tree, Page::Architecture) && is_large(tree) {
        let finding = missing("ARCHITECTURE.md", ", and over 5,000 lines of source");
        findings.push(offer_scaffold(finding, Scaffold::Architecture));
    }
    if let Some(file) = codebase.complex_deployment()
        && !has_page(tree, Page::Deploy)
    {
        let reason = format!(", though it deploys with {}", file.name);
        findings.push(offer_scaffold(
            missing("DEPLOY.md", &reason),
            Scaffold::Deploy,
        ));
    }

    // Most projects do well without the other pages.
    let has_scaffolds = indexes::has_generated_section(snapshot, paths::ROOT);
    for finding in &mut findings {
        finding.is_on_request = !has_scaffolds && finding.path != "README.md";
    }
    findings
}

/// The project's own source files, each with its folder.
fn sources(tree: &Tree) -> impl Iterator<Item = (&str, &Node)> {
    tree.nodes().filter(|(folder, node)| {
        file_types::is_source(&node.name) && !folders::is_vendored_or_fixture(folder)
    })
}

/// GitHub shows one from any of these folders.
fn has_readme(tree: &Tree) -> bool {
    [paths::ROOT, ".github", "docs"].into_iter().any(|folder| {
        let children = tree.children(folder);
        children
            .iter()
            .any(|node| Page::Readme.is_named_by(&node.name))
    })
}

/// Whether any folder holds the page, as a document or as a folder of them.
fn has_page(tree: &Tree, page: Page) -> bool {
    tree.nodes()
        .filter(|(_, node)| page.is_named_by(&node.name))
        .any(|(_, node)| node.kind.is_folder() || Page::has_page_extension(&node.name))
}

fn is_large(tree: &Tree) -> bool {
    let mut bytes = 0;
    for (folder, node) in sources(tree) {
        let path = tree.observed(&paths::join(folder, &node.name));
        if let Ok(metadata) = path.metadata() {
            bytes += metadata.len();
        }
        if bytes > LARGE_SOURCE_BYTES {
            return true;
        }
    }
    false
}

fn missing(name: &str, reason: &str) -> Finding {
    let message = format!("the project has no {name}{reason}");
    Finding::about(&RULE, name, name, message)
}

fn offer_scaffold(finding: Finding, scaffold: Scaffold) -> Finding {
    let label = format!("Write it, as `ctx scaffold {}` does", scaffold.name());
    finding.offer_remedy(label, Remedy::Scaffold(scaffold))
}
