//! A row whose ID is not the one in its file's name.

use std::collections::HashSet;

use super::{Check, Rule};
use crate::base::paths;
use crate::base::text::Edit;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::index::Id;
use crate::snapshot::numbering;

pub static RULE: Rule = Rule::new(
    "id-mismatch",
    Severity::Error,
    Check::Document(check),
    "A row's ID differs from its file's prefix",
    "\"Document 3\" then means one file to someone who reads the index and another to someone who reads \
     the folder. `1`, `01` and `001` are one ID. A folder with its own indexing conventions is not checked.\n\n\
     The fix gives the row its file's ID. It is automatic when no other row has that ID.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !checked
        .index()
        .is_some_and(|index| index.follows_numbering())
    {
        return vec![];
    }
    let rows = || {
        checked.listed().filter_map(|(listed, entry)| {
            Some((listed, entry, listed.path()?, entry.own_id(checked.doc)?))
        })
    };
    let taken: HashSet<(&str, u32)> = rows()
        .map(|(_, _, path, (id, _))| (paths::parent(path), id.number))
        .collect();
    let mut findings = vec![];
    for (listed, entry, path, (written, digits)) in
        rows().filter(|(listed, entry, ..)| entry.names.len() == 1 && !listed.found().is_empty())
    {
        let Some(own): Option<Id> =
            numbering::id_in_name(checked.snapshot, path).filter(|own| *own != written)
        else {
            continue;
        };
        let name = &entry.names[listed.name].path;
        let finding = checked.finding(
            &RULE,
            digits.clone(),
            name,
            format!("{name} is listed with ID {written}"),
        );
        let (label, edits) = (
            format!("Change the ID to {own}"),
            Some(vec![Edit::replace(
                digits,
                own.padded_like(written).to_string(),
            )]),
        );
        let contested = taken.contains(&(paths::parent(path), own.number));
        findings.push(if contested {
            finding.offer(label, edits)
        } else {
            finding.fixed_by(label, edits)
        });
    }
    findings
}
