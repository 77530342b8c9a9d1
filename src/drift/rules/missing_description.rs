//! An entry that says nothing about its file.

use super::{Check, Rule};
use crate::base::paths;
use crate::classify;
use crate::drift::checked::CheckedFile;
use crate::drift::{Finding, Severity};
use crate::index::{Entry, dialect};
use crate::snapshot::Listed;
use crate::snapshot::summary;

pub static RULE: Rule = Rule::new(
    "missing-description",
    Severity::Hint,
    Check::Document(check),
    "An entry's description is empty",
    "An agent must open the file to learn what it is, which is what the index was there to spare it.\n\n\
     There is no automatic fix. If the file describes itself, its own words are offered; `describe` sets any others.",
);

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked
        .index()
        .filter(|index| !index.dialect.is(&dialect::LINKS))
    else {
        return vec![];
    };
    let finding = |(listed, entry): (&Listed, &Entry)| {
        let (section, _, name) = listed.parts(index);
        let expected = section
            .columns
            .as_ref()
            .is_none_or(|columns| columns.description.is_some())
            && entry.remark.is_empty();
        let path = listed
            .found()
            .first()
            .filter(|path| !(index.is_numbered() && classify::keeps_its_name(paths::name(path))))
            .filter(|_| expected && listed.name == 0 && entry.words(checked.doc).is_empty())?;
        let own_words =
            Some(summary::description_of(checked.snapshot, path)).filter(|words| !words.is_empty());
        let finding = checked.finding(
            &RULE,
            name.whole.clone(),
            &name.path,
            format!("{} has no description", name.path),
        );
        Some(finding.offer(
            "Use the file's own words",
            own_words.and_then(|words| section.describe(checked.doc, entry, &words)),
        ))
    };
    checked.listed().filter_map(finding).collect()
}
