//! An item that is not named `NN-kebab-case`.

use indoc::indoc;

use crate::base::text::kebab;
use crate::classify::file_names;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::{Item, Listing, numbering};

pub static RULE: Rule = Rule {
    id: "naming",
    severity: Severity::Hint,
    summary: "An item of a numbered folder is not named NN-kebab-case",
    explanation: "With its ID in its name, an item can be found from the ID without opening the index.\n\n\
        `docs/`, `data/` and README.md keep their names, and a folder with its own indexing conventions is \
        not checked.\n\n\
        There is no automatic fix. `renumber` gives an item its prefix, and `mv` renames it.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 01 | 01-My_Notes.md | Notes |
            END
            touch 01-My_Notes.md
        "},
        finding: "INDEX.md:3:8: hint[naming] 01-My_Notes.md is not in kebab-case",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// `kebab` shortens a long name, so a name of this length or more is not checked.
const LONG_NAME_BYTES: usize = 80;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for listing in checked.standard_listings() {
        let items = listing.items.iter();
        findings.extend(items.filter_map(|item| check_item(checked, listing, item)));
    }
    findings
}

fn check_item(checked: &CheckedFile, listing: &Listing, item: &Item) -> Option<Finding> {
    let is_on_disk = item.kind.is_some();
    if !is_on_disk || file_names::is_exempt_from_numbering(&item.name) {
        return None;
    }
    if numbering::id_in_name(checked.snapshot, &item.path).is_none() {
        let finding = report(checked, listing, item, "has no ID in its name")?;
        return Some(finding.offer_renumbering(&listing.folder));
    }

    let stem = item.name.split('.').next().unwrap_or_default();
    if kebab(stem) == stem || stem.len() >= LONG_NAME_BYTES {
        return None;
    }
    report(checked, listing, item, "is not in kebab-case")
}

/// A finding at the item's row. An item with no row is not reported.
fn report(checked: &CheckedFile, listing: &Listing, item: &Item, fault: &str) -> Option<Finding> {
    let (_, _, entry) = listing.entry(item)?;
    let span = entry.names.first()?.whole.clone();
    let name = checked.relative_path(&item.path);
    Some(checked.finding(&RULE, span, &name, format!("{name} {fault}")))
}
