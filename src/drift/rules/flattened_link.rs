//! An instruction file that was a symbolic link, and now only holds its target's name.

use indoc::indoc;

use crate::base::paths;
use crate::base::text::span_in;
use crate::classify::genres::is_instruction_file;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::Presence;

pub static RULE: Rule = Rule {
    id: "flattened-link",
    severity: Severity::Warning,
    summary: "An instruction file holds nothing but the name of another",
    explanation: "Where links are turned off, as is usual on Windows, git checks one out as a small file with its \
        target's name. An agent then reads that name in place of the instructions.\n\n\
        There is no fix, since git may still take the file for a link. Restore the link, or replace it with a file \
        that says `@AGENTS.md`, which works everywhere.",
    example: Example {
        script: indoc! {"
            echo '# Harbour' > AGENTS.md
            printf AGENTS.md > CLAUDE.md
        "},
        finding: r#"CLAUDE.md:1:1: warning[flattened-link] this file only says "AGENTS.md", so an agent never gets the text of AGENTS.md"#,
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let source = checked.doc.source();
    let name = source.trim();
    if name.contains('\n') || !paths::is_markdown(name) || !is_instruction_file(&checked.file.path)
    {
        return vec![];
    }
    let target = paths::join(checked.folder(), name);
    if target == checked.file.path || checked.snapshot.tree.presence(&target) != Presence::File {
        return vec![];
    }
    let message =
        format!("this file only says \"{name}\", so an agent never gets the text of {target}");
    let finding = checked.finding(&RULE, span_in(source, name), name, message);
    vec![finding.because("That is how git checks out a symbolic link where links are turned off")]
}
