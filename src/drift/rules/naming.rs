//! An item that is not named `NN-kebab-case`.

use super::{Check, Rule};
use crate::base::text::kebab;
use crate::classify;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::snapshot::numbering;
use crate::snapshot::{Item, Listing};

pub static RULE: Rule = Rule::new(
    "naming",
    Severity::Hint,
    Check::Document(check),
    "An item of a numbered folder is not named NN-kebab-case",
    "With its ID in its name, an item can be found from the ID without opening the index. `docs/`, `data/` and \
     README.md keep their names, and a folder with its own indexing conventions is not checked.\n\n\
     There is no automatic fix. `renumber` gives an item its prefix, and `mv` renames it.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let finding = |listing: &Listing, item: &Item| {
        let stem = item.name.split('.').next().unwrap_or_default();
        let fault = match numbering::id_in_name(checked.snapshot, &item.path) {
            _ if item.kind.is_none() || classify::keeps_its_name(&item.name) => return None,
            None => "has no ID in its name",
            Some(_) if kebab(stem) != stem && stem.len() < 80 => "is not in kebab-case",
            Some(_) => return None,
        };
        let (span, name) = (
            listing.entry(item)?.2.names.first()?.whole.clone(),
            checked.way_to(&item.path),
        );
        let finding = checked.finding(&RULE, span, &name, format!("{name} {fault}"));
        Some(
            if numbering::id_in_name(checked.snapshot, &item.path).is_none() {
                finding.offer_renumbering(&listing.folder)
            } else {
                finding
            },
        )
    };
    let listings = checked
        .listings()
        .iter()
        .filter(|listing| listing.conventions.is_none());
    listings
        .flat_map(|listing| {
            listing
                .items
                .iter()
                .filter_map(move |item| finding(listing, item))
        })
        .collect()
}
