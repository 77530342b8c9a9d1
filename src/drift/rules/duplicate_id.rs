//! Two items of a folder with one ID.

use super::{Check, Rule};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::snapshot::Item;

pub static RULE: Rule = Rule::new(
    "duplicate-id",
    Severity::Error,
    Check::Document(check),
    "Two items of a folder share an ID",
    "The ID no longer names one item. It usually means that two people each added the next document. The \
     later by name is reported. A folder with its own indexing conventions is not checked.\n\n\
     There is no automatic fix, because references to the ID may mean either item. `renumber` gives each its own.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for listing in checked
        .listings()
        .iter()
        .filter(|listing| listing.conventions.is_none())
    {
        let counts = |item: &&Item| {
            item.id.is_some()
                && checked
                    .snapshot
                    .tree
                    .node(&item.path)
                    .is_some_and(|node| node.is_visible())
        };
        let present: Vec<&Item> = listing.items.iter().filter(counts).collect();
        for twins in present.chunk_by(|a, b| a.id == b.id) {
            let row = |item: &Item| listing.entry(item).map(|(_, _, entry)| entry.range.clone());
            // Files that one row names together, such as a diagram and its source, are one item.
            for later in twins[1..]
                .iter()
                .filter(|later| row(later).is_none() || row(later) != row(twins[0]))
            {
                let span = listing
                    .entry(later)
                    .and_then(|(_, _, entry)| entry.id.clone())
                    .unwrap_or(checked.index_anchor());
                let name = checked.way_to(&later.path);
                findings.push(
                    checked
                        .finding(
                            &RULE,
                            span,
                            &name,
                            format!("{name} has the same ID as {}", twins[0].name),
                        )
                        .offer_renumbering(&listing.folder),
                );
            }
        }
    }
    findings
}
