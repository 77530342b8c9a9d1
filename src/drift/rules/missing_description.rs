//! An entry that says nothing about its file.

use indoc::indoc;

use crate::base::paths;
use crate::classify::file_names;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::{Entry, Index, Section, dialect};
use crate::markdown::Document;
use crate::snapshot::{Listed, summary};

pub static RULE: Rule = Rule {
    id: "missing-description",
    severity: Severity::Hint,
    summary: "An entry's description is empty",
    explanation: "An agent must open the file to learn what it is, which is what the index was there to spare it.\n\n\
        A plain list of names, in which no entry has a description, is not reported.\n\n\
        There is no automatic fix. If the file describes itself, its own words are offered; `describe` sets \
        any others.",
    example: Example {
        script: indoc! {"
            cat > INDEX.md <<END
            | ID | Filename | Description |
            | --- | --- | --- |
            | 01 | 01-plan.md | The plan |
            | 02 | 02-risks.md | |
            END
            touch 01-plan.md 02-risks.md
        "},
        finding: "INDEX.md:4:8: hint[missing-description] 02-risks.md has no description",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked.index() else {
        return vec![];
    };
    if index.dialect.is(&dialect::LINKS) {
        return vec![];
    }
    checked
        .listed()
        .filter_map(|(listed, _)| check_entry(checked, index, listed))
        .collect()
}

fn check_entry(checked: &CheckedFile, index: &Index, listed: &Listed) -> Option<Finding> {
    // An entry with several names has one description, so it is reported for the first only.
    if listed.name_index != 0 {
        return None;
    }
    let path = listed.found().first()?;
    if index.is_numbered() && file_names::is_exempt_from_numbering(paths::name(path)) {
        return None;
    }
    let section = listed.section(index);
    let entry = listed.entry(index);
    let name = listed.name(index);
    if !expects_description(checked.doc, index, section, entry)
        || !entry.remark.is_empty()
        || !entry.description_text(checked.doc).is_empty()
    {
        return None;
    }

    let message = format!("{} has no description", name.path);
    let finding = checked.finding(&RULE, name.whole.clone(), &name.path, message);
    let own_words = summary::description_of(checked.snapshot, path);
    if own_words.is_empty() {
        return Some(finding);
    }
    let edits = section.describe(checked.doc, entry, &own_words);
    Some(finding.offer("Use the file's own words", edits))
}

fn expects_description(doc: &Document, index: &Index, section: &Section, entry: &Entry) -> bool {
    let Some(columns) = &section.columns else {
        let is_described = |other: &Entry| !other.description_text(doc).is_empty();
        return index.dialect.is(&dialect::STRUCTURE) || section.entries.iter().any(is_described);
    };
    // In a row that lacks a cell, the description stands one column early.
    let is_shifted = entry.cells.len() < doc.tables[columns.table].header.cells.len()
        && entry
            .cells
            .last()
            .is_some_and(|cell| doc.slice(cell).trim().contains(' '));
    columns.description.is_some() && !is_shifted
}
