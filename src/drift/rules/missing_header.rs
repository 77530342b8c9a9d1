//! A source file of an indexed module that does not say what it is for.

use indoc::indoc;

use crate::base::paths;
use crate::classify::file_names;
use crate::codebase::Codebase;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::{indexes, summary};

pub static RULE: Rule = Rule {
    id: "missing-header",
    severity: Severity::Hint,
    summary: "A source file in an indexed module has no opening comment",
    explanation: "An agent must read the whole file to learn what it is for.\n\n\
        It is reported only in a folder with a module `INDEX.md`, and not for tests, generated files, or a \
        file whose one public symbol has a doc comment.\n\n\
        Where the index has no section that we generated, it is reported only when the rule is named, with \
        `--rule` or in the settings.\n\n\
        There is no automatic fix.",
    example: Example {
        script: indoc! {r#"
            mkdir fees && echo '"""Fees."""' > fees/__init__.py
            echo '"""Night rates."""' > fees/night.py
            printf 'def day(): pass\ndef week(): pass\n' > fees/day.py
            ctx index fees --as module
        "#},
        finding: "fees/day.py:1:1: hint[missing-header] fees/day.py does not open with a comment on what it is for",
    },
    check: Check::Tree(check),
    needs_generated_sections: true,
    ..Rule::DEFAULT
};

fn check(codebase: &Codebase) -> Vec<Finding> {
    let mut findings = vec![];
    for path in codebase.module_sources() {
        if codebase.remember(("needs a header", &path), || needs_header(codebase, &path)) {
            let message = format!("{path} does not open with a comment on what it is for");
            let is_ours = indexes::has_generated_section(&codebase.snapshot, paths::parent(&path));
            findings.push(Finding::about(&RULE, &path, &path, message).on_request_if(!is_ours));
        }
    }
    findings
}

fn needs_header(codebase: &Codebase, path: &str) -> bool {
    if file_names::is_folder_entry_point(path)
        || !summary::description_of(&codebase.snapshot, path).is_empty()
    {
        return false;
    }
    // A file that holds a secret gives no description, whatever it opens with.
    if codebase.snapshot.quotable_text(path).is_err() {
        return false;
    }
    let facts = codebase.facts(path);
    if facts.trouble.is_some() {
        return false;
    }
    match &facts.symbols[..] {
        [] => false,
        [only] => only.doc.is_empty(),
        _ => true,
    }
}
