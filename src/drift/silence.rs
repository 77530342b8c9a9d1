//! `<!-- ctx-ignore RULE -->`: reading these comments, and writing one.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::Finding;
use crate::base::text::{Edit, line_around};
use crate::markdown::{Document, holding};

const MARKER: &str = "ctx-ignore";

struct Ignore<'a> {
    lines: RangeInclusive<usize>,
    /// Rule IDs, and after them any targets that it is limited to. With no rule it silences all.
    words: Vec<&'a str>,
}

fn ignores(doc: &Document) -> Vec<Ignore<'_>> {
    let source = doc.source();
    let in_comment = |at: &usize| {
        source[..*at].trim_end().ends_with("<!--")
            && holding(&doc.html, *at, |range| range).is_some()
    };
    let ignore = |at: usize| {
        let inside = source[at + MARKER.len()..]
            .split("-->")
            .next()
            .unwrap_or_default();
        let (own, line) = (doc.lines.line(at), line_around(source, at));
        let alone = doc.slice(&line).trim_start().starts_with("<!--")
            && doc.slice(&line).trim_end().ends_with("-->");
        let next = line.end + source[line.end..].len() - source[line.end..].trim_start().len();
        // A comment cannot stand inside a code block, so one above it covers all of it.
        let reach = holding(&doc.code_blocks, next, |block| &block.range)
            .map_or(next, |block| block.range.end - 1);
        let words = inside
            .split([' ', ',', '\n'])
            .filter(|word| !word.is_empty())
            .collect();
        Ignore {
            lines: own..=if alone { doc.lines.line(reach) } else { own },
            words,
        }
    };
    source
        .match_indices(MARKER)
        .map(|(at, _)| at)
        .filter(in_comment)
        .map(ignore)
        .collect()
}

pub fn drop_ignored(findings: &mut Vec<Finding>, doc: &Document) {
    let ignores = ignores(doc);
    let mut by_line: HashMap<usize, Vec<&Ignore>> = HashMap::new();
    for ignore in &ignores {
        ignore
            .lines
            .clone()
            .for_each(|line| by_line.entry(line).or_default().push(ignore));
    }
    findings.retain(|finding| {
        !by_line
            .get(&finding.line())
            .into_iter()
            .flatten()
            .any(|ignore| ignore.covers(finding))
    });
}

impl Ignore<'_> {
    fn covers(&self, finding: &Finding) -> bool {
        let mut targets = self
            .words
            .iter()
            .filter_map(|word| word.strip_prefix("target="))
            .peekable();
        (self.words.is_empty() || self.words.contains(&finding.rule.id))
            && (targets.peek().is_none()
                || targets.any(|target| target == as_word(&finding.target)))
    }
}

fn as_word(target: &str) -> String {
    crate::markdown::escape::destination(target, false).replace(',', "%2C")
}

/// The edit that silences a finding without changing how its document renders.
pub fn comment_for(finding: &Finding, doc: &Document) -> Edit {
    let (source, at) = (doc.source(), finding.span.start);
    let line = line_around(source, at);
    // Every unlisted file of an index is reported on one line, so there the comment names its file.
    let target = if finding.rule.shares_its_line {
        format!(" target={}", as_word(&finding.target))
    } else {
        String::new()
    };
    let comment = format!("<!-- {MARKER} {}{target} -->", finding.rule.id);
    let above = |offset: usize| {
        let line = line_around(source, offset);
        let indent = &source[line.start..line.end - doc.slice(&line).trim_start().len()];
        Edit::insert(
            line.start,
            format!("{}{comment}\n", if indent.len() < 4 { indent } else { "" }),
        )
    };
    let mut rows = doc
        .tables
        .iter()
        .flat_map(|table| [&table.header].into_iter().chain(&table.rows));
    let is_definition = doc
        .links_in(&line)
        .iter()
        .any(|link| link.kind == crate::markdown::LinkKind::Definition);
    match (
        holding(&doc.code_blocks, at, |block| &block.range),
        rows.find(|row| row.range == line)
            .and_then(|row| row.cells.last()),
    ) {
        (Some(block), _) => above(block.range.start),
        (None, Some(cell)) => Edit::insert(
            cell.start + doc.slice(cell).trim_end().len(),
            format!(" {comment}"),
        ),
        (None, None) if is_definition => above(at),
        (None, None) => Edit::insert(
            line.start + doc.slice(&line).trim_end_matches([' ', '\\']).len(),
            format!(" {comment}"),
        ),
    }
}
