//! A generated block whose facts the code no longer bears out.

use super::{Check, Rule};
use crate::author::generate::facts;
use crate::drift::subject::Subject;
use crate::drift::{Finding, Severity};
use crate::index::blocks;
use crate::text::line_around;

pub static RULE: Rule = Rule::new(
    "stale-fact",
    Severity::Hint,
    Check::Document(check),
    "A generated section differs from the code",
    "Dependents, fan-in, exports, counts, routes and the stack are facts that `index` and `map` wrote below a \
     `<!-- ctx: NAME -->` comment. Sections that a person or another tool wrote are not judged, since they may count \
     in another way.\n\n\
     `fix --hints` brings the section up to date, and keeps its descriptions.",
);

fn check(subject: &Subject) -> Vec<Finding> {
    let finding = |(name, range): (&str, crate::text::Span)| {
        let edit =
            facts::block(subject.snapshot, &subject.file.path, name)?.update(subject.doc, &range, true)?;
        let marker = line_around(subject.doc.source(), range.start.saturating_sub(1));
        let message = format!("the {} section no longer matches the code", name.replace('-', " "));
        Some(subject.finding(&RULE, marker, name, message).fixed_by("Update the section", Some(vec![edit])))
    };
    // A new or missing file is for the rules about entries to report.
    let is_covered = !subject.unlisted().is_empty() || !subject.stale().is_empty();
    blocks(subject.doc)
        .filter(|(name, _)| !(is_covered && ["sources", "documents", "key-facts"].contains(name)))
        .filter_map(finding)
        .collect()
}
