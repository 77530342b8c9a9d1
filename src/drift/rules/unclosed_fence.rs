//! A code fence that is not closed, and so hides the text after it.

use indoc::indoc;

use crate::base::text::{count, line_around};
use crate::drift::checked::CheckedFile;
use crate::drift::finding::Finding;
use crate::drift::rule::{Check, Example, Rule, Severity};
use crate::markdown::CodeBlock;

pub static RULE: Rule = Rule {
    id: "unclosed-fence",
    severity: Severity::Hint,
    summary: "A code fence is never closed",
    explanation: "Everything after an open fence is read as code, so no rule checks its links, paths or headings.\n\n\
        A fence is reported when it runs to the end of the file. So is a block of code that holds a heading and then \
        the opening of another block, whose closing fence ends it by accident. A sample of markdown may hold both.\n\n\
        There is no fix, since only a person knows where the code ends.",
    example: Example {
        script: indoc! {r"
            printf '%s\n' '```sh' 'make' '' '## Tests' > README.md
        "},
        finding: "README.md:1:1: hint[unclosed-fence] this fence is never closed",
    },
    check: Check::Document(check),
    ..Rule::DEFAULT
};

/// A block in one of these may rightly hold headings.
const PROSE_LANGUAGES: [&str; 6] = ["", "md", "markdown", "mdx", "text", "txt"];
/// A line that is indented this far is code, and not a fence.
const CODE_INDENT: &str = "    ";

fn check(checked: &CheckedFile) -> Vec<Finding> {
    let blocks = checked.doc.code_blocks.iter();
    blocks
        .filter_map(|block| check_block(checked, block))
        .collect()
}

fn check_block(checked: &CheckedFile, block: &CodeBlock) -> Option<Finding> {
    let doc = checked.doc;
    let (opening, body) = doc.slice(&block.range).trim_end().split_once('\n')?;
    let fence = fence_of(opening)?;
    let line = line_around(doc.source(), block.range.start);
    let is_indented =
        doc.slice(&line).starts_with('\t') || doc.slice(&line).starts_with(CODE_INDENT);
    if is_indented && block.language.is_empty() {
        return None;
    }
    let span = block.range.start..block.range.start + opening.trim_end().len();
    let finding = |message| checked.finding(&RULE, span.clone(), opening.trim_end(), message);

    let is_last = doc.source()[block.range.end..].trim().is_empty();
    if is_last
        && !body
            .lines()
            .next_back()
            .is_some_and(|last| closes(last, fence))
    {
        let hidden = count(body.lines().count(), "line");
        let reason =
            format!("The file ends in this block, so its last {hidden} can only be read as code");
        return Some(finding("this fence is never closed").because(reason));
    }
    if PROSE_LANGUAGES.contains(&block.language.as_str()) {
        return None;
    }
    let heading = swallowed_heading(body, fence)?;
    let line = doc.lines.line(block.range.start) + heading + 1;
    let reason =
        format!("The heading on line {line} is read as code, and so is the next opening fence");
    Some(finding("this fence is not closed before the next one opens").because(reason))
}

/// The three or more backticks or tildes that a line starts with.
fn fence_of(line: &str) -> Option<&str> {
    let mark = line
        .chars()
        .next()
        .filter(|mark| matches!(mark, '`' | '~'))?;
    let length = line.len() - line.trim_start_matches(mark).len();
    (length >= 3).then(|| &line[..length])
}

fn closes(line: &str, fence: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '>']).trim_end();
    line.starts_with(fence) && fence_of(line) == Some(line)
}

/// The index of a line that is a heading, if an opening fence follows it.
fn swallowed_heading(body: &str, fence: &str) -> Option<usize> {
    if !body.contains("\n##") {
        return None;
    }
    let lines: Vec<&str> = body.lines().collect();
    let next_opening = lines
        .iter()
        .position(|line| fence_of(line) == Some(fence) && !closes(line, fence))?;
    // One `#` starts a comment in many languages.
    let is_heading =
        |line: &str| line.starts_with("##") && line.trim_start_matches('#').starts_with(' ');
    lines[..next_opening]
        .iter()
        .position(|line| is_heading(line))
}
