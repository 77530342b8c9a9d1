//! Explanation inside a CLAUDE.md that is otherwise a pure index.

use super::{Check, Rule};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Remedy, Severity};
use crate::index::dialect;
use crate::markdown::Heading;

pub static RULE: Rule = Rule::new(
    "misplaced-content",
    Severity::Hint,
    Check::Document(check),
    "A folder's CLAUDE.md index holds explanation",
    "The file is loaded whenever an agent works in the folder, so it is kept to the index and to commands. A section \
     on architecture, design, invariants or the like belongs in the README beside it. The root CLAUDE.md, which holds \
     the project's instructions, is not judged.\n\n\
     There is no automatic fix. Moving the section to README.md is offered.",
);

const EXPLANATORY: [&str; 13] = [
    "architecture",
    "design",
    "decision",
    "overview",
    "invariant",
    "constraint",
    "rationale",
    "why",
    "data flow",
    "tradeoff",
    "trade-off",
    "how it works",
    "background",
];

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked
        .index()
        .filter(|index| index.dialect.is(&dialect::CLAUDE) && !checked.folder().is_empty())
    else {
        return vec![];
    };
    let finding = |heading: &Heading| {
        let (section, title) = (checked.doc.section(heading), heading.text.to_lowercase());
        let explains = EXPLANATORY.iter().any(|word| title.contains(word))
            && checked
                .doc
                .slice(&section)
                .lines()
                .filter(|line| !line.trim().is_empty())
                .count()
                > 2;
        let lists_files = index
            .sections
            .iter()
            .any(|list| section.contains(&list.start));
        let finding = checked.finding(
            &RULE,
            heading.range.clone(),
            &heading.text,
            format!(
                "\"{}\" explains, where the file should only index",
                heading.text
            ),
        );
        (explains && !lists_files).then(|| {
            finding.offer_remedy(
                "Move the section to README.md",
                Remedy::MoveToReadme(section),
            )
        })
    };
    checked
        .doc
        .headings
        .iter()
        .filter(|heading| heading.level == 2)
        .filter_map(finding)
        .collect()
}
