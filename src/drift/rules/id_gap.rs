//! Numbers that a folder skips.

use indoc::indoc;

use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::Id;
use crate::snapshot::Listing;

pub static RULE: Rule = Rule {
    id: "id-gap",
    severity: Severity::Hint,
    summary: "A folder's IDs have a gap",
    explanation: "A gap is harmless, but a reader may look for the missing document.\n\n\
        The first gap of each folder is reported. A folder with its own indexing conventions is not checked.\n\n\
        There is no automatic fix, since people may know the items by their numbers. `renumber` closes the \
        gaps.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 01 | 01-plan.md | The plan |
            | 03 | 03-risks.md | The risks |
            END
            touch 01-plan.md 03-risks.md
        "},
        finding: "INDEX.md:4:3: hint[id-gap] no item has ID 02; the next is 03-risks.md",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    checked
        .standard_listings()
        .filter_map(|listing| first_gap(checked, listing))
        .collect()
}

fn first_gap(checked: &CheckedFile, listing: &Listing) -> Option<Finding> {
    let mut expected = 1;
    for item in &listing.items {
        let Some(id) = item.id else { continue };
        if id.number <= expected {
            expected = id.number + 1;
            continue;
        }

        let missing = Id {
            number: expected,
            ..id
        };
        let next = checked.relative_path(&item.path);
        let message = format!("no item has ID {missing}; the next is {next}");
        let span = checked.id_anchor(listing, item);
        let finding = checked.finding(&RULE, span, missing.to_string(), message);
        return Some(finding.offer_renumbering(&listing.folder));
    }
    None
}
