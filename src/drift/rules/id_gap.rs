//! Numbers that a folder skips.

use super::{Check, Rule};
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::index::Id;
use crate::snapshot::Listing;

pub static RULE: Rule = Rule::new(
    "id-gap",
    Severity::Hint,
    Check::Document(check),
    "A folder's IDs have a gap",
    "A gap is harmless, but a reader may look for the missing document. The first gap of each folder is reported. A \
     folder with its own indexing conventions is not checked.\n\n\
     There is no automatic fix, since people may know the items by their numbers. `renumber` closes the gaps.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let first_gap = |listing: &Listing| {
        let mut expected = 1;
        let (item, id) = listing
            .items
            .iter()
            .filter_map(|item| Some((item, item.id?)))
            .find(|(_, id)| {
                let skips = id.number > expected;
                expected = if skips { expected } else { id.number + 1 };
                skips
            })?;
        let (span, missing) = (
            listing
                .entry(item)
                .and_then(|(_, _, entry)| entry.id.clone()),
            Id {
                number: expected,
                ..id
            },
        );
        Some(
            checked
                .finding(
                    &RULE,
                    span.unwrap_or(checked.index_anchor()),
                    missing.to_string(),
                    format!(
                        "no item has ID {missing}; the next is {}",
                        checked.way_to(&item.path)
                    ),
                )
                .offer_renumbering(&listing.folder),
        )
    };
    checked
        .listings()
        .iter()
        .filter(|listing| listing.conventions.is_none())
        .filter_map(first_gap)
        .collect()
}
