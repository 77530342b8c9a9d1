//! An import of a file that is there, written so that its agent does not follow it.

use indoc::indoc;

use crate::agents::{ImportSyntax, Skip};
use crate::base::paths;
use crate::base::text::Edit;
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::snapshot::Presence;

pub static RULE: Rule = Rule {
    id: "skipped-import",
    severity: Severity::Warning,
    summary: "An `@path` import is written so that its agent skips it",
    explanation: "The file is never loaded, and the agent says nothing.\n\n\
        Claude Code and Gemini CLI end a path at the first space. Gemini CLI also takes punctuation and a `#heading` \
        for part of the path, and wants it to start with a letter, a dot or a slash. That Claude Code stops at a colon \
        or a comma rests on one report, so that is a hint.\n\n\
        The fix is offered: a space after the path, or `./` before it. A file with a space in its path needs another name.",
    example: Example {
        script: indoc! {"
            echo 'Follow @style.md.' > GEMINI.md
            echo '# Style' > style.md
        "},
        finding: r#"GEMINI.md:1:9: warning[skipped-import] Gemini CLI does not load style.md: the "." after it is taken for part of the path"#,
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let Some((syntax, agent)) = reader_of(checked).filter(|_| checked.genre.is_current()) else {
        return vec![];
    };
    let tree = &checked.snapshot.tree;
    let mut is_file = |path: &str| {
        !path.starts_with(['/', '~'])
            && tree.presence(&paths::join(checked.folder(), path)) == Presence::File
    };
    let imports = syntax.imports_in(checked.doc, &mut is_file);

    let mut findings = vec![];
    for import in &imports {
        let is_also_followed = imports
            .iter()
            .any(|other| other.path == import.path && other.skipped.is_none());
        let Some(skip) = import.skipped.filter(|_| !is_also_followed) else {
            continue;
        };
        let span = import.span.clone();
        let message = format!("{agent} does not load {}: {}", import.path, skip.reason());
        let mut finding = checked.finding(&RULE, span.clone(), &import.path, message);
        finding = match skip {
            Skip::Punctuation(_) => finding.offer(
                "Put a space after the path",
                Some(vec![Edit::insert(span.end, " ")]),
            ),
            Skip::FirstCharacter(_) => finding.offer(
                "Put ./ before the path",
                Some(vec![Edit::insert(span.start, "./")]),
            ),
            Skip::Fragment => finding.offer(
                "Import the whole file",
                Some(vec![Edit::replace(span, &import.path)]),
            ),
            Skip::Space => finding,
        };
        findings.push(if syntax.rests_on_one_report(skip) {
            finding.doubted("This rests on one user's report, and the docs do not say")
        } else {
            finding.because("The file is there, but not under the path that the agent reads")
        });
    }
    findings
}

/// The agent that follows this document's imports.
fn reader_of(checked: &CheckedFile) -> Option<(ImportSyntax, &'static str)> {
    let path = &checked.file.path;
    let is_imported_by = |name: &str| {
        let beside = checked.snapshot.text(&paths::join(checked.folder(), name));
        beside.is_ok_and(|text| {
            text.content == checked.doc.source() || text.content.contains("@AGENTS.md")
        })
    };
    let is_claudes = match paths::name(path) {
        "GEMINI.md" => return Some((ImportSyntax::Gemini, "Gemini CLI")),
        "CLAUDE.md" | "CLAUDE.local.md" => true,
        "AGENTS.md" => checked.doc.at_mentions().next().is_some() && is_imported_by("CLAUDE.md"),
        _ => path.contains(".claude/rules/"),
    };
    is_claudes.then_some((ImportSyntax::Claude, "Claude Code"))
}
