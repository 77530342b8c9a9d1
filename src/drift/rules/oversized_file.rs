//! A source file of an indexed module that is too long to read whole.

use super::{Check, Rule};
use crate::classify::FileType;
use crate::codebase::Codebase;
use crate::codebase::source::Trouble;
use crate::drift::{Finding, Severity};

pub static RULE: Rule = Rule::new(
    "oversized-file",
    Severity::Hint,
    Check::Tree(check),
    "A source file in an indexed module is over 300 lines, or 500 in a wordy language",
    "Agents read whole files, so a long one fills their context with what the task does not need. It is reported only \
     in a folder with a module `INDEX.md`, and not for tests or generated files. The limit is 300 lines for Python, \
     Ruby, JavaScript and TypeScript, and 500 for the others.\n\n\
     There is no automatic fix.",
);

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let finding = |path: String| {
        let source = snapshot.text(&path).ok()?.content;
        let limit = if FileType::of(&path).is_some_and(|known| known.is_terse) {
            300
        } else {
            500
        };
        let (lines, is_written) = (
            source.lines().count(),
            Trouble::of(&path, &source) != Some(Trouble::Generated),
        );
        (lines > limit && is_written).then(|| {
            Finding::about(
                &RULE,
                &path,
                &path,
                format!("{path} has {lines} lines, over {limit}"),
            )
        })
    };
    codebase
        .module_sources()
        .into_iter()
        .filter_map(finding)
        .collect()
}
