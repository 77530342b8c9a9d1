//! A generated section whose facts no longer match the code.

use indoc::indoc;

use crate::base::inputs;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::generate::facts;
use crate::index::{BlockLocation, MergeMode, blocks};

pub static RULE: Rule = Rule {
    id: "stale-fact",
    severity: Severity::Hint,
    summary: "A generated section differs from the code",
    explanation: "An agent takes a generated section for the current facts of the code.\n\n\
        Dependents, fan-in, exports, counts, routes and the stack are facts that `index`, `map` and \
        `scaffold` wrote below a `<!-- ctx: … -->` comment. Sections that a person or another tool wrote are \
        not judged, since they may count in another way.\n\n\
        `fix --hints` brings the section up to date, and keeps its descriptions.",
    example: Example {
        script: indoc! {r#"
            mkdir fees && echo '"""Fees."""' > fees/__init__.py
            echo '"""Night rates."""' > fees/night.py
            echo 'def night_rate(): pass' >> fees/night.py
            ctx index fees --as module
            echo 'def late_fee(): pass' >> fees/night.py
        "#},
        finding: "fees/INDEX.md:11:1: hint[stale-fact] the public-api section no longer matches the code",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// The generated sections that change whenever a file is added or removed.
const SECTIONS_ABOUT_FILES: [&str; 3] = ["sources", "documents", "key-facts"];

fn check(checked: &CheckedFile) -> Vec<Finding> {
    // `unlisted-file` and `stale-entry` already report new and missing files.
    let files_differ = !checked.unlisted().is_empty() || !checked.stale().is_empty();
    let mut findings = vec![];
    for block in blocks(checked.doc) {
        if files_differ && SECTIONS_ABOUT_FILES.contains(&block.name) {
            continue;
        }
        if let Some(finding) = check_section(checked, &block) {
            findings.push(finding);
        }
    }
    findings
}

/// The finding for one generated section, if it is out of date.
pub fn check_section(checked: &CheckedFile, block: &BlockLocation) -> Option<Finding> {
    // A generator may read anything.
    inputs::note_unknown();
    let merged = facts::merge(checked.codebase, checked.file, block, MergeMode::Update)?;
    if !merged.is_stale {
        return None;
    }
    let name = block.name;
    let message = format!("the {name} section no longer matches the code");
    let finding = checked.finding(&RULE, block.marker.clone(), name, message);
    Some(finding.fixed_by(format!("Update the {name} section"), Some(merged.edits)))
}
