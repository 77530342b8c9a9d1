//! `<!-- ctx-ignore RULE -->`: reading these comments, and writing one.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::finding::Finding;
use crate::base::text::{Edit, Span, line_around};
use crate::markdown::{Document, LinkKind, body_start, escape, holding};

const MARKER: &str = "ctx-ignore";
/// Markdown reads a line with this much indent as code.
const CODE_INDENT: usize = 4;

/// What a comment stands between. An HTML comment would break the build of an MDX page.
struct Delimiters {
    open: &'static str,
    close: &'static str,
}

impl Delimiters {
    fn of(doc: &Document) -> Self {
        let (open, close) = if doc.is_mdx {
            ("{/*", "*/}")
        } else {
            ("<!--", "-->")
        };
        Self { open, close }
    }
}

/// One `ctx-ignore` comment.
struct Ignore<'a> {
    /// The lines that it applies to.
    lines: RangeInclusive<usize>,
    /// Rule IDs and optional `target=NAME` words. A comment with no words silences every rule.
    words: Vec<&'a str>,
}

impl<'a> Ignore<'a> {
    /// Reads the comment around the marker at this offset, if the marker opens one.
    fn read(doc: &'a Document, at: usize) -> Option<Self> {
        let source = doc.source();
        let Delimiters { open, close } = Delimiters::of(doc);
        let before = source[..at].trim_end().strip_suffix(open)?;
        let is_in_code = holding(&doc.code_spans, at, |code| &code.range).is_some()
            || holding(&doc.code_blocks, at, |block| &block.range).is_some();
        if is_in_code {
            return None;
        }
        // A comment cannot stand inside the front matter, so one right below it covers it.
        let first_line = if before.len() == body_start(source) {
            1
        } else {
            doc.lines.line(at)
        };
        let after_marker = &source[at + MARKER.len()..];
        let inside = after_marker.split(close).next().unwrap_or_default();
        let words = inside
            .split([' ', ',', '\n'])
            .filter(|word| !word.is_empty());
        Some(Self {
            lines: first_line..=last_line_covered(doc, at),
            words: words.collect(),
        })
    }

    fn covers(&self, finding: &Finding) -> bool {
        if !self.words.is_empty() && !self.words.contains(&finding.rule.id) {
            return false;
        }
        let targets: Vec<&str> = self
            .words
            .iter()
            .filter_map(|word| word.strip_prefix("target="))
            .collect();
        targets.is_empty() || targets.contains(&as_word(&finding.target).as_str())
    }
}

/// A comment covers its own line. Alone on that line, it also covers the next line with text.
fn last_line_covered(doc: &Document, at: usize) -> usize {
    let source = doc.source();
    let line = line_around(source, at);
    let text = doc.slice(&line).trim();
    let Delimiters { open, close } = Delimiters::of(doc);
    let is_alone = text.starts_with(open) && text.ends_with(close);
    if !is_alone {
        return doc.lines.line(at);
    }

    let next_text = source.len() - source[line.end..].trim_start().len();
    // Comments may be stacked, one for each rule.
    let after_open = source[next_text..].strip_prefix(open);
    if after_open.is_some_and(|rest| rest.trim_start().starts_with(MARKER)) {
        return last_line_covered(doc, next_text);
    }
    match holding(&doc.code_blocks, next_text, |block| &block.range) {
        // A comment cannot stand inside a code block, so one above it covers all of it.
        Some(block) => doc.lines.line(block.range.end - 1),
        None => doc.lines.line(next_text),
    }
}

/// Drops the findings that a comment in their document silences.
pub fn drop_ignored(findings: &mut Vec<Finding>, doc: &Document) {
    let markers = doc.source().match_indices(MARKER);
    let ignores: Vec<Ignore> = markers
        .filter_map(|(at, _)| Ignore::read(doc, at))
        .collect();
    let mut by_line: HashMap<usize, Vec<&Ignore>> = HashMap::new();
    for ignore in &ignores {
        for line in ignore.lines.clone() {
            by_line.entry(line).or_default().push(ignore);
        }
    }

    findings.retain(|finding| {
        let line = finding.line();
        let mut on_line = by_line.get(&line).into_iter().flatten();
        let is_silenced = on_line.any(|ignore| ignore.covers(finding));
        if is_silenced {
            let Finding { path, rule, .. } = finding;
            log::info!(
                "{path}:{line}: {} is not reported: a {MARKER} comment silences it",
                rule.id
            );
        }
        !is_silenced
    });
}

/// A target, escaped so that it is one word of a comment.
fn as_word(target: &str) -> String {
    escape::destination(target).replace(',', "%2C")
}

/// The edit that silences a finding without changing how its document renders.
pub fn comment_for(finding: &Finding, doc: &Document) -> Edit {
    let comment = comment_text(finding, doc);
    let at = finding.span.start;
    let body = body_start(doc.source());
    if at < body {
        let line_end = if doc.source()[..body].ends_with('\n') {
            ""
        } else {
            "\n"
        };
        return Edit::insert(body, format!("{line_end}{comment}\n"));
    }
    if let Some(block) = holding(&doc.code_blocks, at, |block| &block.range) {
        return insert_above(doc, block.range.start, &comment);
    }

    let line = line_around(doc.source(), at);
    if let Some(cell) = last_cell(doc, &line) {
        let end = cell.start + doc.slice(cell).trim_end().len();
        return Edit::insert(end, format!(" {comment}"));
    }
    let links = doc.links_in(&line);
    if links.iter().any(|link| link.kind == LinkKind::Definition) {
        return insert_above(doc, at, &comment);
    }

    // Spaces or a backslash at the end are a line break, and must stay last.
    let end = line.start + doc.slice(&line).trim_end_matches([' ', '\\']).len();
    Edit::insert(end, format!(" {comment}"))
}

fn comment_text(finding: &Finding, doc: &Document) -> String {
    let Delimiters { open, close } = Delimiters::of(doc);
    let rule = finding.rule.id;
    if !finding.rule.shares_its_line {
        return format!("{open} {MARKER} {rule} {close}");
    }
    // Naming the target keeps the comment from silencing the other findings on the line.
    let target = as_word(&finding.target);
    format!("{open} {MARKER} {rule} target={target} {close}")
}

/// Puts a comment on a line of its own, above the line that holds `offset`.
fn insert_above(doc: &Document, offset: usize, comment: &str) -> Edit {
    let line = line_around(doc.source(), offset);
    let text = doc.slice(&line);
    let mut indent = &text[..text.len() - text.trim_start().len()];
    if indent.len() >= CODE_INDENT {
        indent = "";
    }
    Edit::insert(line.start, format!("{indent}{comment}\n"))
}

/// The last cell of a line that is a table's header or one of its rows.
fn last_cell<'a>(doc: &'a Document, line: &Span) -> Option<&'a Span> {
    for table in &doc.tables {
        if table.header.range == *line {
            return table.header.cells.last();
        }
        if let Some(row) = table.rows.iter().find(|row| row.range == *line) {
            return row.cells.last();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::{Text, apply_edits};
    use crate::drift::rule::Rule;
    use crate::snapshot::File;
    use std::sync::Arc;

    static RULE: Rule = Rule {
        id: "dead-path",
        ..Rule::DEFAULT
    };

    fn finding_in(path: &str, source: &str) -> Finding {
        let at = source.find("gone").unwrap();
        Finding {
            file: Some(Arc::new(File::parse(path, Text::new(source)))),
            span: at..at + 4,
            ..Finding::about(&RULE, path, "gone", "")
        }
    }

    #[test]
    fn a_comment_suits_its_page_and_stays_out_of_the_front_matter() {
        for (path, source, expected) in [
            (
                "a.mdx",
                "See gone.\n",
                "See gone. {/* ctx-ignore dead-path */}\n",
            ),
            (
                "a.md",
                "---\nglobs: gone\n---\nText\n",
                "---\nglobs: gone\n---\n<!-- ctx-ignore dead-path -->\nText\n",
            ),
        ] {
            let finding = finding_in(path, source);
            let edit = comment_for(&finding, &finding.file.as_ref().unwrap().doc);
            assert_eq!(apply_edits(source, &[edit]), expected);

            let silenced = finding_in(path, expected);
            let file = silenced.file.clone().unwrap();
            let mut findings = vec![silenced];
            drop_ignored(&mut findings, &file.doc);
            assert!(findings.is_empty(), "{path}");
        }
    }
}
