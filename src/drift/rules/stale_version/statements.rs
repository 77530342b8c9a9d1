//! Finding the versions that a document states, each with the words before it.

use crate::base::text::{Span, line_around};
use crate::base::version::Version;
use crate::classify::stack;

/// A name is no further than this from its version, even with a link's address between them.
const MAX_LEAD_BYTES: usize = 200;
const MARKS: [char; 16] = [
    ' ', '*', '`', ':', '|', '(', '@', '>', '=', '≥', '^', '~', '"', '_', '：', ']',
];

pub struct Statement<'a> {
    /// The numbers alone.
    pub span: Span,
    pub version: Version,
    /// The word that the version belongs to. It is empty in "Version: 1.2.3".
    pub name: &'a str,
    /// The rest of the line before the name.
    pub before: &'a str,
    /// From the name to the version.
    pub between: &'a str,
    /// The rest of the line.
    pub after: &'a str,
}

pub fn statements(source: &str) -> Vec<Statement<'_>> {
    let bytes = source.as_bytes();
    let mut found = vec![];
    let mut at = 0;
    while let Some(skipped) = bytes[at..].iter().position(u8::is_ascii_digit) {
        let start = at + skipped;
        let run = bytes[start..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit() || **byte == b'.');
        at = start + run.count();
        let end = start + source[start..at].trim_end_matches('.').len();
        if stands_alone(&source[..start], &source[end..]) {
            found.extend(statement_at(source, start..end));
        }
    }
    found
}

/// Whether a number is no part of a word, a path, a date or a prerelease.
fn stands_alone(before: &str, after: &str) -> bool {
    let is_prerelease = after
        .strip_prefix('-')
        .is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    before.strip_suffix('v').unwrap_or(before).ends_with(MARKS)
        && !after.starts_with(|c: char| c.is_ascii_alphanumeric() || "%/_".contains(c))
        && !is_prerelease
}

fn statement_at(source: &str, span: Span) -> Option<Statement<'_>> {
    let earliest = source.ceil_char_boundary(span.start.saturating_sub(MAX_LEAD_BYTES));
    let latest = source.floor_char_boundary(span.end + MAX_LEAD_BYTES);
    let nearby = &source[earliest..latest];
    let line = line_around(nearby, span.start - earliest);
    let lead = &source[earliest + line.start..span.start];

    let mut rest = lead;
    let name = loop {
        rest = without_trailing_marks(rest);
        let word = last_word(rest);
        if !stack::is_filler(word) {
            break word;
        }
        rest = &rest[..rest.len() - word.len()];
    };
    if name.ends_with('.') || name.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    Some(Statement {
        version: Version::at_start(&source[span.clone()])?,
        name,
        before: &rest[..rest.len() - name.len()],
        between: &lead[rest.len()..],
        after: &source[span.end..earliest + line.end],
        span,
    })
}

/// Also drops the address of a link, so that `[Go](https://go.dev) 1.21` reads as `Go 1.21`.
fn without_trailing_marks(text: &str) -> &str {
    let text = text.trim_end_matches(MARKS);
    match text
        .strip_suffix(')')
        .and_then(|link| link.rsplit_once("]("))
    {
        Some((label, address)) if !address.contains(' ') => label.trim_end_matches(MARKS),
        _ => text,
    }
}

pub fn last_word(text: &str) -> &str {
    let rest = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || ".-_/@".contains(c));
    &text[rest.len()..]
}
