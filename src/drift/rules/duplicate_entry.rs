//! An inventory that lists one target twice.

use std::collections::HashMap;

use super::{Check, Rule};
use crate::base::text::one_line;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::index::{Coverage, Entry};

pub static RULE: Rule = Rule::new(
    "duplicate-entry",
    Severity::Warning,
    Check::Document(check),
    "An inventory lists one target twice",
    "Two descriptions of one file drift apart, and a reader cannot tell which holds. It is usually left by a merge. \
     Where an index lists only key files, rows that differ may each be about one part of the file, and are a hint.\n\n\
     The fix is automatic when the rows are equal: the later is removed.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked.index() else {
        return vec![];
    };
    let (doc, mut findings) = (checked.doc, vec![]);
    let mut first: HashMap<(usize, &str), &Entry> = HashMap::new();
    for (listed, entry) in checked
        .listed()
        .filter(|(_, entry)| entry.names.len() == 1 && !entry.names[0].path.contains('*'))
    {
        let [path] = listed.found() else { continue };
        let earlier = *first
            .entry((
                if index.is_numbered() {
                    0
                } else {
                    listed.section
                },
                path,
            ))
            .or_insert(entry);
        if earlier.range == entry.range || doc.slice(&earlier.remark) != doc.slice(&entry.remark) {
            continue;
        }
        let name = &entry.names[0];
        let finding = checked.finding(
            &RULE,
            name.whole.clone(),
            &name.path,
            format!(
                "{} is also listed on line {}",
                name.path,
                doc.lines.line(earlier.range.start)
            ),
        );
        let [was, is] = [earlier, entry].map(|entry| {
            one_line(doc.slice(&entry.range))
                .replace(" |", "|")
                .replace("| ", "|")
        });
        let remove = Some(vec![entry.remove(doc, 0)]);
        findings.push(match was == is {
            true => finding.fixed_by("Remove this entry", remove),
            false => {
                let offered = finding.offer("Remove this entry", remove).offer(
                    "Remove the earlier entry",
                    Some(vec![earlier.remove(doc, 0)]),
                );
                offered.hint_if(matches!(
                    index.dialect.coverage,
                    Coverage::KeyFiles | Coverage::MarkdownFiles
                ))
            }
        });
    }
    findings
}
