//! The attributes and headings in a piece of HTML, in any spelling that a browser accepts.

use super::destination::Syntax;
use crate::base::text::{Span, pattern};

/// An attribute that has a value.
pub(super) struct Attribute<'a> {
    tag: &'a str,
    name: &'a str,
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
    // A comment matches too, with no capture, so that the tags inside it are skipped.
    let comment_or_tag =
        pattern!(r#"(?s)<!--.*?-->|<([A-Za-z][A-Za-z0-9-]*)((?:"[^"]*"|'[^']*'|[^<>])*)"#);
    let attribute = pattern!(
        r#"([^ \t\r\n"'=/]+)[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)'|([^ \t\r\n"']+))"#
    );

    let mut attributes = vec![];
    for found in comment_or_tag.captures_iter(text) {
        let (Some(tag), Some(rest)) = (found.get(1), found.get(2)) else {
            continue;
        };
        let start = html.start + rest.start();
        for parts in attribute.captures_iter(rest.as_str()) {
            let quoted = parts.get(2).or(parts.get(3));
            let (Some(name), Some(value)) = (parts.get(1), quoted.or(parts.get(4))) else {
                continue;
            };
            attributes.push(Attribute {
                tag: tag.as_str(),
                name: name.as_str(),
                value: start + value.start()..start + value.end(),
                is_quoted: quoted.is_some(),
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
