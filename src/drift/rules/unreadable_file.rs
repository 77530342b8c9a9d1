//! A context file that could not be checked.

use std::path::Path;

use indoc::indoc;
use serde::de::IgnoredAny;

use crate::base::text::line_around;
use crate::base::{paths, yaml};
use crate::codebase::Codebase;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::{MAX_EXPANSIONS, Target, expand_braces};

pub static RULE: Rule = Rule {
    id: "unreadable-file",
    severity: Severity::Hint,
    summary: "A markdown file or a folder could not be read, or has bad front matter",
    explanation: "A clean result must not hide a file that was not checked, so this hint is always printed.\n\n\
        The file is binary, past a limit or not readable, is a link that leads out of the project and the \
        store or to a secret, holds bytes that are not valid in its encoding, or is an instruction file or \
        index whose front matter is not YAML or whose braces stand for too many names.",
    example: Example {
        script: indoc! {r"
            printf '%s\n' '---' 'globs: [src' '---' 'Use tabs.' > AGENTS.md
        "},
        finding: "AGENTS.md:3:1: hint[unreadable-file] the front matter is not valid YAML: did not find expected ',' or ']'",
    },
    check: Check::Several(&[
        Check::Unreadable(not_checked),
        Check::Document(check_document),
        Check::Tree(check_folders),
        Check::Tree(check_links),
    ]),
    always_listed: true,
    ..Rule::DEFAULT
};

fn not_checked(path: &str, why: &str) -> Finding {
    let name = paths::name(path);
    Finding::about(&RULE, path, name, format!("{name} was not checked: {why}"))
}

fn check_folders(codebase: &Codebase) -> Vec<Finding> {
    let folders = codebase.snapshot.tree.unreadable_folders();
    folders.map(|(path, why)| not_checked(path, why)).collect()
}

/// A link is never checked as a document. That hides nothing as long as its target is in the project or the store.
fn check_links(codebase: &Codebase) -> Vec<Finding> {
    let snapshot = &codebase.snapshot;
    let mut findings = vec![];
    for (folder, node) in snapshot.tree.nodes() {
        if !node.link || !paths::is_markdown(&node.name) {
            continue;
        }
        let path = paths::join(folder, &node.name);
        if let Some(why) = snapshot.refusal_of(&path) {
            findings.push(not_checked(&path, &why.to_string()));
        }
    }
    findings
}

fn check_document(checked: &CheckedFile) -> Vec<Finding> {
    let name = paths::name(&checked.file.path);
    let text = &checked.doc.text;
    if text.check_lossless(Path::new(name)).is_err() {
        let encoding = text.storage_name();
        let message =
            format!("{name} holds bytes that are not valid {encoding}, so it is never rewritten");
        return vec![checked.finding(&RULE, 0..0, name, message)];
    }

    let mut findings = check_brace_sets(checked);
    if let Some(finding) = check_front_matter(checked) {
        findings.push(finding);
    }
    findings
}

fn check_brace_sets(checked: &CheckedFile) -> Vec<Finding> {
    let mut findings = vec![];
    for (listed, entry) in checked.listed() {
        let name = &entry.names[listed.name_index];
        let is_unchecked_set = listed.target == Target::Unchecked && name.path.contains('{');
        if is_unchecked_set && expand_braces(&name.path).is_none() {
            let message = format!(
                "these braces stand for over {MAX_EXPANSIONS} names, so they were not checked"
            );
            findings.push(checked.finding(&RULE, name.whole.clone(), &name.path, message));
        }
    }
    findings
}

fn check_front_matter(checked: &CheckedFile) -> Option<Finding> {
    let doc = checked.doc;
    let name = paths::name(&checked.file.path);
    // Cursor writes `globs: *.ts` without quotes. That is invalid YAML, but Cursor accepts it.
    if !checked.genre.is_current() || paths::has_extension(name, &["mdc"]) {
        return None;
    }
    let front_matter = doc.front_matter.as_ref()?;
    let error = yaml::read::<IgnoredAny>(doc.slice(front_matter)).err()?;

    let (offset, what) = match error.location() {
        Some(location) => (location.index(), "is not valid YAML"),
        None => (0, "was not read"),
    };
    let at = doc
        .source()
        .floor_char_boundary(front_matter.start + offset);
    let error = error.to_string();
    let why = error.split(" at line").next().unwrap_or_default();
    let message = format!("the front matter {what}: {why}");
    Some(checked.finding(&RULE, line_around(doc.source(), at), name, message))
}
