//! A link's destination in the source: finding it, decoding it, and spelling a new one.
//!
//! The parser gives a link's URL but not where that is written. So we look for the place ourselves,
//! and trust it only if it decodes to the parser's URL.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use pulldown_cmark::{Event, Parser, Tag};
use regex::{Captures, Regex};

use super::escape;
use crate::base::text::{Span, pattern};

/// The characters that may mean something to markdown or in a URL.
const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');
const BLANKS: [char; 4] = [' ', '\t', '\u{b}', '\u{c}'];

/// How a destination is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Bare,
    /// Between `<` and `>`.
    Angled,
    /// The value of an HTML attribute, where a backslash escapes nothing.
    Attribute,
}

impl Syntax {
    /// The URL that `written` stands for.
    pub fn decode(self, written: &str) -> Cow<'_, str> {
        if !written.contains(['\\', '&']) {
            return written.into();
        }
        self.escapes()
            .replace_all(written, |escape: &Captures| unescaped(&escape[0]))
    }

    /// Matches a backslash escape or an entity.
    fn escapes(self) -> &'static Regex {
        match self {
            Self::Attribute => pattern!("&#?[0-9A-Za-z]+;"),
            Self::Bare | Self::Angled => pattern!(r"\\[[:punct:]]|&#?[0-9A-Za-z]+;"),
        }
    }

    /// Where the first of `marks` is written, whether plainly, after a backslash or as an entity.
    pub fn find(self, written: &str, marks: &[char]) -> Option<Span> {
        let plain = written.match_indices(marks).map(|(at, _)| at..at + 1);
        if !written.contains(['\\', '&']) {
            return plain.min_by_key(|mark| mark.start);
        }
        let mut found: Vec<Span> = plain.collect();
        for escape in self.escapes().find_iter(written) {
            // The `#` of `&#97;` starts no fragment.
            found.retain(|mark| !escape.range().contains(&mark.start));
            if unescaped(escape.as_str()).starts_with(marks) {
                found.push(escape.range());
            }
        }
        found.into_iter().min_by_key(|mark| mark.start)
    }

    /// The ways to write a path or a fragment: the readable one, and one that is safe anywhere.
    pub fn spellings(self, text: &str) -> [String; 2] {
        let readable = match self {
            Self::Angled => escape::destination_in_angle_brackets(text),
            Self::Bare | Self::Attribute => escape::destination(text),
        };
        // A backtick could close a code span that an earlier one in the paragraph left open.
        let readable = readable.replace('`', "%60");
        // As in `main.rs:12`, which editors open at that line.
        let readable = pattern!("%3A([0-9]+)$")
            .replace(&readable, ":$1")
            .into_owned();
        [readable, utf8_percent_encode(text, UNSAFE).to_string()]
    }

    /// The URL that the parser reads from `written`. `None` if that is no destination.
    pub fn parse(self, written: &str) -> Option<String> {
        let link = match self {
            Self::Attribute => return Some(self.decode(written).into_owned()),
            Self::Bare => format!("[]({written})"),
            Self::Angled => format!("[](<{written}>)"),
        };
        for (event, range) in Parser::new(&link).into_offset_iter() {
            if let Event::Start(Tag::Link { dest_url, .. }) = event
                && range.len() == link.len()
            {
                return Some(dest_url.into_string());
            }
        }
        None
    }
}

/// The text that one backslash escape or entity stands for. An unknown entity stands for itself.
fn unescaped(escape: &str) -> String {
    let text = Syntax::Angled.parse(escape);
    text.unwrap_or_else(|| escape.to_owned())
}

/// The destination that `range` opens with, without angle brackets. `url` is the parser's reading of it.
pub(super) fn locate(source: &str, range: Span, url: &str) -> Span {
    let mut rest = source[range.clone()].trim_start_matches(BLANKS);
    let is_on_next_line = rest.starts_with(['\r', '\n']);
    loop {
        rest = rest
            .trim_start_matches(['\r', '\n'])
            .trim_start_matches(BLANKS);
        let start = range.end - rest.len();
        let (span, syntax) = match rest.strip_prefix('<') {
            Some(inside) => (start + 1..start + 1 + angled_length(inside), Syntax::Angled),
            None => (start..start + bare_length(rest), Syntax::Bare),
        };
        // A `>` there is the mark of a quote, unless the URL itself starts with it.
        match rest.strip_prefix('>') {
            Some(after) if is_on_next_line && syntax.decode(&source[span.clone()]) != url => {
                rest = after;
            }
            _ => return span,
        }
    }
}

/// The characters of `text` that no backslash escapes, each with its offset.
pub(super) fn unescaped_chars(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut follows_backslash = false;
    text.char_indices().filter(move |&(_, c)| {
        let is_escaped = follows_backslash && c.is_ascii_punctuation();
        follows_backslash = c == '\\' && !is_escaped;
        !is_escaped
    })
}

fn angled_length(text: &str) -> usize {
    let closing = unescaped_chars(text).find(|&(_, c)| c == '>');
    closing.map_or(text.len(), |(at, _)| at)
}

/// Without angle brackets, a destination ends at white space or at a `)` that it did not open.
fn bare_length(text: &str) -> usize {
    let mut depth = 0;
    for (at, c) in unescaped_chars(text) {
        match c {
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        if depth < 0 || c <= ' ' {
            return at;
        }
    }
    text.len()
}
