//! A source file of an indexed module that does not say what it is for.

use super::{Check, Rule};
use crate::classify;
use crate::codebase::Codebase;
use crate::drift::{Finding, Severity};
use crate::snapshot::summary;

pub static RULE: Rule = Rule::new(
    "missing-header",
    Severity::Hint,
    Check::Tree(check),
    "A source file in an indexed module has no opening comment",
    "An agent must read the whole file to learn what it is for. It is reported only in a folder with a module \
     `INDEX.md`, and not for tests, generated files, or a file whose one public symbol has a doc comment.\n\n\
     There is no automatic fix.",
);

fn check(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &*codebase.snapshot;
    let is_silent = |path: &String| {
        let is_explained_inside = || {
            let facts = codebase.facts(path);
            facts.trouble.is_some()
                || facts.symbols.is_empty()
                || matches!(&facts.symbols[..], [only] if !only.doc.is_empty())
        };
        !classify::is_barrel(path)
            && summary::description_of(snapshot, path).is_empty()
            && !is_explained_inside()
    };
    let finding = |path: String| {
        Finding::about(
            &RULE,
            &path,
            &path,
            format!("{path} does not open with a comment on what it is for"),
        )
    };
    codebase
        .module_sources()
        .into_iter()
        .filter(is_silent)
        .map(finding)
        .collect()
}
