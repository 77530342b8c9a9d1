//! The attributes and headings in a piece of HTML, in any spelling that a browser accepts.

use super::destination::Syntax;
use crate::base::text::{Span, pattern};

/// An attribute that has a value.
pub(super) struct Attribute<'a> {
    pub tag: &'a str,
    pub name: &'a str,
    /// In the source, without its quotes.
    pub value: Span,
    pub is_quoted: bool,
}

impl Attribute<'_> {
    pub fn is_named(&self, names: &[&str]) -> bool {
        is_any_of(self.name, names)
    }

    pub fn is_of_tag(&self, tags: &[&str]) -> bool {
        is_any_of(self.tag, tags)
    }
}

fn is_any_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|other| word.eq_ignore_ascii_case(other))
}

/// The attributes of each opening tag at `html`, outside comments.
pub(super) fn attributes<'a>(source: &'a str, html: &Span) -> Vec<Attribute<'a>> {
    let text = &source[html.clone()];
    if !text.contains('=') {
        return vec![];
    }
    // A comment matches too, so that the tags inside it are skipped. Neither pattern has groups,
    // which would make it several times slower.
    let comment_or_tag =
        pattern!(r#"(?s)<!--.*?-->|<[A-Za-z][A-Za-z0-9-]*[ \t\r\n](?:"[^"]*"|'[^']*'|[^<>])*"#);
    let attribute =
        pattern!(r#"[^ \t\r\n"'=/]+[ \t\r\n]*=[ \t\r\n]*(?:"[^"]*"|'[^']*'|[^ \t\r\n"']+)"#);

    let mut attributes = vec![];
    for found in comment_or_tag.find_iter(text) {
        let opening = found.as_str()[1..].split_once(char::is_whitespace);
        let Some((tag, rest)) = opening.filter(|(tag, _)| !tag.starts_with('!')) else {
            continue;
        };
        let start = html.start + found.end() - rest.len();
        for pair in attribute.find_iter(rest) {
            let Some((name, value)) = pair.as_str().split_once('=') else {
                continue;
            };
            let value = value.trim_start_matches([' ', '\t', '\r', '\n']);
            let is_quoted = value.starts_with(['"', '\'']);
            let (end, quote) = (start + pair.end(), usize::from(is_quoted));
            attributes.push(Attribute {
                tag,
                name: name.trim_end(),
                value: end - value.len() + quote..end - quote,
                is_quoted,
            });
        }
    }
    attributes
}

/// The offset and the text of each `<h1>` to `<h6>` that opens at `html`. It may close later.
pub(super) fn headings(source: &str, html: &Span) -> Vec<(usize, String)> {
    const MAX_HEADING_BYTES: usize = 4096;

    let text = &source[html.clone()];
    if !text.contains("<h") && !text.contains("<H") {
        return vec![];
    }
    let mut headings = vec![];
    for opening in pattern!(r"(?s)<!--.*?-->|<[hH][1-6](?:[ \t\r\n][^>]*)?>").find_iter(text) {
        if opening.as_str().starts_with("<!") {
            continue;
        }
        let rest = &source[html.start + opening.end()..];
        let rest = &rest[..rest.floor_char_boundary(MAX_HEADING_BYTES)];
        let Some(closing) = pattern!("</[hH][1-6]").find(rest) else {
            continue;
        };
        let words = pattern!("<[^>]*>").replace_all(&rest[..closing.start()], "");
        let words = Syntax::Attribute.decode(&words).into_owned();
        headings.push((html.start + opening.start(), words));
    }
    headings
}
