//! Explanation inside a CLAUDE.md that is otherwise a pure index.

use indoc::indoc;

use crate::base::paths;
use crate::classify::prose;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::{Finding, Remedy};
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::index::{Index, dialect};
use crate::markdown::Heading;

pub static RULE: Rule = Rule {
    id: "misplaced-content",
    severity: Severity::Hint,
    summary: "A folder's CLAUDE.md index holds explanation",
    explanation: "The file is loaded whenever an agent works in the folder, so explanation there costs context in \
        every task.\n\n\
        A section on architecture, design, invariants or the like belongs in the README beside it. The root \
        CLAUDE.md, which holds the project's instructions, is not judged, and neither is a skill's.\n\n\
        There is no automatic fix. Moving the section to README.md is offered.",
    example: Example {
        script: indoc! {"
            mkdir api && touch api/main.go
            cat > api/CLAUDE.md <<END
            | File | What | When to read |
            | --- | --- | --- |
            | main.go | The server | Adding a route |

            ## Architecture

            One thread accepts.
            Four others answer.
            END
        "},
        finding: r#"api/CLAUDE.md:5:1: hint[misplaced-content] "Architecture" explains, where the file should only index"#,
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// A section with fewer lines of text, its heading included, is too short to move.
const MIN_LINES: usize = 3;

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some(index) = checked.index() else {
        return vec![];
    };
    if !index.dialect.is(&dialect::CLAUDE) || checked.folder().is_empty() {
        return vec![];
    }
    if checked
        .snapshot
        .tree
        .exists(&paths::join(checked.folder(), "SKILL.md"))
    {
        return vec![];
    }
    let headings = checked.doc.headings.iter();
    headings
        .filter_map(|heading| check_section(checked, index, heading))
        .collect()
}

fn check_section(checked: &CheckedFile, index: &Index, heading: &Heading) -> Option<Finding> {
    if heading.level != 2 || !prose::is_explanatory_heading(&heading.text) {
        return None;
    }
    let section = checked.doc.section(heading);
    let text = checked.doc.slice(&section);
    let lines = text.lines().filter(|line| !line.trim().is_empty()).count();
    let lists_files = index
        .sections
        .iter()
        .any(|list| section.contains(&list.start));
    if lines < MIN_LINES || lists_files {
        return None;
    }

    let title = &heading.text;
    let message = format!("\"{title}\" explains, where the file should only index");
    let finding = checked.finding(&RULE, heading.range.clone(), title, message);
    let remedy = Remedy::MoveToReadme(section);
    Some(finding.offer_remedy("Move the section to README.md", remedy))
}
