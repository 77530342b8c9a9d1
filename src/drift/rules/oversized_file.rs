//! A source file of an indexed module that is too long to read whole.

use indoc::indoc;

use crate::base::paths;
use crate::classify::file_types::FileType;
use crate::codebase::Codebase;
use crate::codebase::Trouble;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::indexes;

pub static RULE: Rule = Rule {
    id: "oversized-file",
    severity: Severity::Hint,
    summary: "A source file in an indexed module is over 300 lines, or 500 in a wordy language",
    explanation: "Agents read whole files, so a long one fills their context with what the task does not need.\n\n\
        It is reported only in a folder with a module `INDEX.md`, and not for tests or generated files. The \
        limit is 300 lines for Python, Ruby, JavaScript and TypeScript, and 500 for the others.\n\n\
        Where the index has no section that we generated, it is reported only when the rule is named, with \
        `--rule` or in the settings.\n\n\
        There is no automatic fix.",
    example: Example {
        script: indoc! {r#"
            mkdir fees && echo '"""Fees."""' > fees/__init__.py
            echo '"""Night rates."""' > fees/night.py
            yes 'rate = 1' | head -n 400 >> fees/night.py
            ctx index fees --as module
        "#},
        finding: "fees/night.py:1:1: hint[oversized-file] fees/night.py has 401 lines, over 300",
    },
    check: Check::Tree(check),
    needs_generated_sections: true,
    ..Rule::DEFAULT
};

const MAX_TERSE_LINES: usize = 300;
const MAX_WORDY_LINES: usize = 500;

fn check(codebase: &Codebase) -> Vec<Finding> {
    let sources = codebase.module_sources();
    sources
        .iter()
        .filter_map(|path| check_file(codebase, path))
        .collect()
}

fn check_file(codebase: &Codebase, path: &str) -> Option<Finding> {
    let snapshot = &codebase.snapshot;
    let is_terse = FileType::of(path).is_some_and(|file_type| file_type.is_terse);
    let limit = if is_terse {
        MAX_TERSE_LINES
    } else {
        MAX_WORDY_LINES
    };
    let lines = codebase.remember(("too many lines", path), || {
        let source = snapshot.text(path).ok()?.content;
        let lines = source.lines().count();
        (lines > limit && Trouble::of(path, &source) != Some(Trouble::Generated)).then_some(lines)
    })?;
    let message = format!("{path} has {lines} lines, over {limit}");
    let is_ours = indexes::has_generated_section(snapshot, paths::parent(path));
    Some(Finding::about(&RULE, path, path, message).on_request_if(!is_ours))
}
