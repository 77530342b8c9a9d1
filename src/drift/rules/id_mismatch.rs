//! A row whose ID is not the one in its file's name.

use std::collections::HashSet;

use indoc::indoc;

use crate::base::paths;
use crate::base::text::{Edit, Span};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::{Entry, Id, Index, WrittenId};
use crate::snapshot::{Listed, numbering};

pub static RULE: Rule = Rule {
    id: "id-mismatch",
    severity: Severity::Error,
    summary: "A row's ID differs from its file's prefix",
    explanation: "\"Document 3\" then means one file to someone who reads the index and another to someone who reads \
        the folder.\n\n\
        `1`, `01` and `001` are one ID. A folder with its own indexing conventions is not checked.\n\n\
        The fix gives the row its file's ID. It is automatic when no other row has that ID.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 02 | 01-plan.md | The plan |
            END
            touch 01-plan.md
        "},
        finding: "INDEX.md:3:3: error[id-mismatch] 01-plan.md is listed with ID 02",
    },
    check: Check::Document(check),
    compares_entries: true,
    ..Rule::DEFAULT
};

/// A listed path, with the ID that its row gives it.
struct Row<'a> {
    listed: &'a Listed,
    entry: &'a Entry,
    path: &'a str,
    id: Id,
    /// Where that ID is written.
    digits: Span,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !checked.index().is_some_and(Index::follows_numbering) {
        return vec![];
    }
    let rows = rows_with_ids(checked);
    let taken: HashSet<(&str, u32)> = rows
        .iter()
        .map(|row| (paths::parent(row.path), row.id.number))
        .collect();

    let mut findings = vec![];
    for row in rows {
        if row.entry.names.len() != 1 || row.listed.found().is_empty() {
            continue;
        }
        let Some(file_id) = numbering::id_in_name(checked.snapshot, row.path) else {
            continue;
        };
        if file_id == row.id {
            continue;
        }

        let name = &row.entry.names[row.listed.name_index].path;
        let message = format!("{name} is listed with ID {}", row.id);
        let finding = checked
            .finding(&RULE, row.digits.clone(), name, message)
            .because(format!(
                "The row says {}, and the file's name says {file_id}",
                row.id
            ));
        let label = format!("Change the ID to {file_id}");
        let edit = Edit::replace(row.digits, file_id.padded_like(row.id).to_string());
        if taken.contains(&(paths::parent(row.path), file_id.number)) {
            findings.push(finding.offer(label, Some(vec![edit])));
        } else {
            findings.push(finding.fixed_by(label, Some(vec![edit])));
        }
    }
    findings
}

fn rows_with_ids<'a>(checked: &CheckedFile<'a>) -> Vec<Row<'a>> {
    let mut rows = vec![];
    for (listed, entry) in checked.listed() {
        if let Some(path) = listed.path()
            && let Some(WrittenId { id, digits }) = entry.own_id(checked.doc)
        {
            rows.push(Row {
                listed,
                entry,
                path,
                id,
                digits,
            });
        }
    }
    rows
}
