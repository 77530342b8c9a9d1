//! An `@path` import with no target.

use indoc::indoc;

use crate::base::paths;
use crate::classify::genres::is_instruction_document;
use crate::classify::{file_types, placeholders};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::drift::task_reference;
use crate::drift::trace::{Reporting, Trace};
use crate::drift::verdict::Weight;
use crate::snapshot::claims::{Claim, Form, Reading, Spelling, State};
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule {
    id: "broken-import",
    severity: Severity::Error,
    summary: "An instruction file imports a file that is not there",
    explanation: "The agent skips the import without a word, and works without those instructions.\n\n\
        `@word` with no slash or extension, a package such as `@scope/name` or `@scope/plot.js`, an import from the home \
        folder, and one of an ignored file are not reported. One that works only from a folder above is a hint.\n\n\
        The fix is automatic when the import worked as its line was written and git shows a rename, or when the target \
        differs only in letter case.",
    example: Example {
        script: indoc! {"
            echo '@docs/style.md' > CLAUDE.md
            mkdir docs && echo '# Tests' > docs/tests.md
        "},
        finding: "CLAUDE.md:1:2: error[broken-import] docs/style.md does not exist",
    },
    check: Check::Document(check),
    judges_claims: true,
    ..Rule::DEFAULT
};

const VERB: &str = "Import";

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if !is_instruction_document(&checked.file.path, checked.doc) {
        return vec![];
    }
    checked
        .claims()
        .filter(|claim| claim.form == Form::Import)
        .filter_map(|claim| check_import(checked, claim))
        .collect()
}

fn check_import(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let written = checked.doc.slice(&claim.span);
    let is_pattern = placeholders::is_placeholder(written) || written.contains(['*', '\\', '(']);
    if is_pattern || written.starts_with(['~', '/']) {
        return None;
    }
    let finding = match claim.state {
        State::Holds => found_elsewhere(checked, claim)?,
        State::Fails => missing(checked, claim)?,
        State::Unchecked => return None,
    };
    if checked.genre == Genre::Template {
        return Some(finding.doubted("This page is a template"));
    }
    Some(finding)
}

/// An import that works only from a folder above its file.
fn found_elsewhere(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let found = claim.readings.first()?;
    let from_own_folder = Spelling::From(checked.folder().to_owned());
    // Copilot has no imports, and its agent looks for a named file from the root.
    let is_copilots = checked.file.path.starts_with(".github/");
    if found.spelling == from_own_folder || is_cursor_rule(checked) || is_copilots {
        return None;
    }
    let written = checked.doc.slice(&claim.span);
    let message = format!("{written} is not beside this file, where imports start");
    let to = Reading {
        path: found.path.clone(),
        spelling: from_own_folder,
    };
    let label = format!("{VERB} {}", checked.relative_path(&to.path));
    let finding = checked
        .finding(&RULE, claim.span.clone(), written, message)
        .offer(label, claim.repoint(checked.doc, &checked.file.path, &to));
    Some(finding.doubted("Some agents read an import from the project's root"))
}

fn missing(checked: &CheckedFile, claim: &Claim) -> Option<Finding> {
    let written = checked.doc.slice(&claim.span);
    if checked
        .snapshot
        .tree
        .is_ignored(&claim.readings.first()?.path)
    {
        return task_reference::judge(checked, claim, &RULE);
    }
    let trace = Trace::of(checked, claim)?;
    let was_a_file = trace.verdict.meant.is_some() || trace.successor.is_some();
    if !was_a_file && !can_only_be_a_file(checked, written) {
        return None;
    }
    // Cursor's editor writes just the name of the file that was picked.
    let is_picked =
        is_cursor_rule(checked) && checked.snapshot.tree.ending_with(written).next().is_some();
    if is_picked && !was_a_file {
        return None;
    }
    let reporting = Reporting {
        rule: &RULE,
        written,
        verb: VERB,
        weight: Weight::Link,
    };
    Some(trace.finding(checked, claim, &reporting))
}

fn is_cursor_rule(checked: &CheckedFile) -> bool {
    paths::has_extension(&checked.file.path, &["mdc"])
}

/// False for what may be a package, such as `@scope/name` or `@scope/plot.js`, or a person.
fn can_only_be_a_file(checked: &CheckedFile, written: &str) -> bool {
    if written.starts_with('.') || paths::is_markdown(written) {
        return true;
    }
    let is_in_own_folder = paths::ancestors(checked.folder()).any(|base| {
        let folder = paths::join(base, paths::parent(written));
        checked.snapshot.tree.was_entered(&folder)
    });
    is_in_own_folder && file_types::has_known_extension(written)
}
