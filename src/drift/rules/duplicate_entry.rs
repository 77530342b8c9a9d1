//! An inventory that lists one target twice.

use std::collections::HashMap;

use indoc::indoc;

use crate::base::text::one_line;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::{Certainty, Coverage, Entry, Index};
use crate::markdown::Document;

pub static RULE: Rule = Rule {
    id: "duplicate-entry",
    severity: Severity::Warning,
    summary: "An inventory lists one target twice",
    explanation: "Two descriptions of one file drift apart, and a reader cannot tell which holds.\n\n\
        It is usually left by a merge. Where an index lists only key files, rows that differ may each be \
        about one part of the file, and are a hint. A procedure may name a file twice.\n\n\
        The fix is automatic when the rows are equal: the later is removed.",
    example: Example {
        script: indoc! {"
            cat > CLAUDE.md <<END
            | File | What | When to read |
            | --- | --- | --- |
            | fees.py | Rates | Changing a price |
            | fees.py | Rates | Changing a price |
            END
            touch fees.py
        "},
        finding: "CLAUDE.md:4:3: warning[duplicate-entry] fees.py is also listed on line 3",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// Two entries with the same key are duplicates.
#[derive(Eq, Hash, PartialEq)]
struct Key<'a> {
    /// `None` in a numbered index, whose sections all count as one list.
    section: Option<usize>,
    path: &'a str,
}

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked.index() else {
        return vec![];
    };
    let doc = checked.doc;
    let mut findings = vec![];
    let mut first_entries: HashMap<Key, &Entry> = HashMap::new();
    for (listed, entry) in checked.listed() {
        let [name] = &entry.names[..] else { continue };
        let [path] = listed.found() else { continue };
        // A procedure may well come back to a file.
        if name.path.contains('*') || listed.section(index).claim == Certainty::Procedure {
            continue;
        }

        let section = if index.is_numbered() {
            None
        } else {
            Some(listed.section_index)
        };
        let first = *first_entries.entry(Key { section, path }).or_insert(entry);
        if first.range != entry.range && doc.slice(&first.remark) == doc.slice(&entry.remark) {
            findings.push(duplicate(checked, index, first, entry));
        }
    }
    findings
}

fn duplicate(checked: &CheckedFile, index: &Index, earlier: &Entry, entry: &Entry) -> Finding {
    let doc = checked.doc;
    let name = &entry.names[0];
    let line = doc.lines.line(earlier.range.start);
    let message = format!("{} is also listed on line {line}", name.path);
    let finding = checked.finding(&RULE, name.whole.clone(), &name.path, message);

    let remove = Some(vec![entry.remove(doc, 0)]);
    if without_padding(doc, earlier) == without_padding(doc, entry) {
        return finding
            .because(format!("This row repeats line {line} word for word"))
            .fixed_by("Remove this entry", remove);
    }
    let remove_earlier = Some(vec![earlier.remove(doc, 0)]);
    let is_selective = matches!(
        index.dialect.coverage,
        Coverage::KeyFiles | Coverage::MarkdownFiles
    );
    finding
        .offer("Remove this entry", remove)
        .offer("Remove the earlier entry", remove_earlier)
        .because(format!(
            "This row and line {line} both describe {}, in different words",
            name.path
        ))
        .hint_if(is_selective)
}

fn without_padding(doc: &Document, entry: &Entry) -> String {
    one_line(doc.slice(&entry.range))
        .replace(" |", "|")
        .replace("| ", "|")
}
