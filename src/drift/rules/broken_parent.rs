//! A Parent tag that does not resolve.

use indoc::indoc;

use crate::base::paths;
use crate::base::text::Edit;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::dialect;
use crate::snapshot::Presence;
use crate::snapshot::genre::Genre;

pub static RULE: Rule = Rule {
    id: "broken-parent",
    severity: Severity::Error,
    summary: "A Parent tag points to a file that is not there",
    explanation: "The tag is how an agent climbs from a folder's AGENTS.md to the wider instructions.\n\n\
        It may skip levels or say `none (root)`.\n\n\
        The fix is automatic when a folder above has the file: the tag then points to the nearest.",
    example: Example {
        script: indoc! {"
            echo '# Harbour' > AGENTS.md
            mkdir api && touch api/main.go
            echo '<!-- Parent: ../src/AGENTS.md -->' > api/AGENTS.md
        "},
        finding: "api/AGENTS.md:1:14: error[broken-parent] the parent ../src/AGENTS.md does not exist",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    if checked.index().is_none() {
        return vec![];
    }
    let Some(tag) = dialect::parent_tag(checked.doc) else {
        return vec![];
    };
    let written = checked.doc.slice(&tag);
    let target = checked.link_target(written);
    let tree = &checked.snapshot.tree;
    if tree.presence(&target) != Presence::Absent || tree.is_ignored(&target) {
        return vec![];
    }

    let message = format!("the parent {written} does not exist");
    let fate = checked.snapshot.fate(&target);
    let reason = match fate.commit() {
        Some(commit) => format!(
            "The tag leads to {target}, and {} took that away",
            commit.short_id()
        ),
        None => format!("The tag leads to {target}, and no file is there"),
    };
    let mut finding = checked
        .finding(&RULE, tag.clone(), written, message)
        .caused_by(fate.commit())
        .because(reason);
    if let Some(parent) = nearest_above(checked, paths::name(written)) {
        let shown = checked.relative_path(&parent);
        let label = format!("Point to {shown}");
        finding = finding.fixed_by(label, Some(vec![Edit::replace(tag, shown)]));
    }

    if checked.folder().is_empty() && paths::leaves_root(&target) {
        finding = finding.doubted("The tag may be right in a larger project that holds this one");
    } else if checked.genre == Genre::Template {
        finding = finding.doubted("This page is a template, whose parent may be elsewhere");
    }
    vec![finding]
}

/// The nearest file of this name in a folder above the document's.
fn nearest_above(checked: &CheckedFile, name: &str) -> Option<String> {
    paths::ancestors(checked.folder())
        .skip(1)
        .map(|folder| paths::join(folder, name))
        .find(|path| checked.snapshot.tree.presence(path) == Presence::File)
}
