//! Two items of a folder with one ID.

use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Rule, Severity};
use crate::snapshot::{Item, Listing, Node};

pub static RULE: Rule = Rule {
    id: "duplicate-id",
    severity: Severity::Error,
    summary: "Two items of a folder share an ID",
    explanation: "The ID no longer names one item. It usually means that two people each added the next document. The \
        later by name is reported. A folder with its own indexing conventions is not checked.\n\n\
        There is no automatic fix, because references to the ID may mean either item. `renumber` gives each its own.",
    check: Check::Document(check),
    compares_entries: true,
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for listing in checked.standard_listings() {
        let items: Vec<&Item> = listing
            .items
            .iter()
            .filter(|item| item.id.is_some() && is_visible(checked, item))
            .collect();
        for same_id in items.chunk_by(|a, b| a.id == b.id) {
            let first = same_id[0];
            for later in &same_id[1..] {
                if !share_a_row(listing, first, later) {
                    findings.push(duplicate(checked, listing, first, later));
                }
            }
        }
    }
    findings
}

fn is_visible(checked: &CheckedFile, item: &Item) -> bool {
    checked
        .snapshot
        .tree
        .node(&item.path)
        .is_some_and(Node::is_visible)
}

/// Files that one row names together, such as a diagram and its source, are one item.
fn share_a_row(listing: &Listing, a: &Item, b: &Item) -> bool {
    match (listing.entry(a), listing.entry(b)) {
        (Some((_, _, a)), Some((_, _, b))) => a.range == b.range,
        _ => false,
    }
}

fn duplicate(checked: &CheckedFile, listing: &Listing, first: &Item, later: &Item) -> Finding {
    let name = checked.relative_path(&later.path);
    let message = format!("{name} has the same ID as {}", first.name);
    checked
        .finding(&RULE, checked.id_anchor(listing, later), name, message)
        .offer_renumbering(&listing.folder)
}
