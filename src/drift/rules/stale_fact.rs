//! A generated block whose facts the code no longer bears out.

use super::{Check, Rule};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::generate::facts;
use crate::index::{Placed, blocks};

pub static RULE: Rule = Rule::new(
    "stale-fact",
    Severity::Hint,
    Check::Document(check),
    "A generated section differs from the code",
    "Dependents, fan-in, exports, counts, routes and the stack are facts that `index`, `map` and `scaffold` wrote below a \
     `<!-- ctx: … -->` comment. Sections that a person or another tool wrote are not judged, since they may count \
     in another way.\n\n\
     `fix --hints` brings the section up to date, and keeps its descriptions.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    // A new or missing file is for the rules about entries to report.
    let is_covered = !checked.unlisted().is_empty() || !checked.stale().is_empty();
    blocks(checked.doc)
        .filter(|placed| {
            !(is_covered && ["sources", "documents", "key-facts"].contains(&placed.name))
        })
        .filter_map(|placed| finding(checked, &placed))
        .collect()
}

pub fn finding(checked: &CheckedFile, placed: &Placed) -> Option<Finding> {
    let merged = facts::merge(checked.codebase, checked.file, placed, false)
        .filter(|merged| merged.is_stale)?;
    let message = format!("the {} section no longer matches the code", placed.name);
    let finding = checked.finding(&RULE, placed.marker.clone(), placed.name, message);
    Some(finding.fixed_by(
        format!("Update the {} section", placed.name),
        Some(merged.edits),
    ))
}
