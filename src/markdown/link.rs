//! Links, images and definitions: where the destination is written and what it points to.

use percent_encoding::percent_decode_str;

use super::{Document, escape};
use crate::base::paths;
use crate::base::text::{Edit, Span, pattern};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkKind {
    Link,
    Image,
    /// `[label]: destination`, the target of a reference link.
    Definition,
    /// An `href` or `src` attribute.
    Html,
}

#[derive(Debug)]
pub struct Link {
    pub kind: LinkKind,
    pub range: Span,
    /// Between the square brackets.
    pub label: Span,
    /// Where it leads, with any reference resolved.
    pub url: String,
    /// The destination in the source, without angle brackets. A link by reference has none: its
    /// definition does.
    pub destination_span: Option<Span>,
}

/// A link destination that is a file path or a fragment, percent-decoded.
#[derive(Debug, PartialEq)]
pub struct LocalUrl {
    /// Empty for a link within the page.
    pub path: String,
    pub fragment: Option<String>,
}

impl LocalUrl {
    /// `None` for an empty URL, and for one that has a scheme or a host.
    pub fn parse(url: &str) -> Option<Self> {
        if url.is_empty() || url.starts_with("//") || has_scheme(url) {
            return None;
        }
        let path = url.split(['#', '?']).next().unwrap_or_default();
        let fragment = url.split_once('#').map(|(_, fragment)| fragment);
        Some(Self {
            path: percent_decode(path),
            fragment: fragment.map(percent_decode),
        })
    }
}

fn has_scheme(url: &str) -> bool {
    let first_part = url.split(['/', '#', '?']).next().unwrap_or_default();
    let Some((scheme, rest)) = first_part.split_once(':') else {
        return false;
    };
    // As in `main.rs:12`.
    let is_file_and_line = scheme.contains('.') && rest.starts_with(|c: char| c.is_ascii_digit());
    !is_file_and_line
}

fn percent_decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

impl Link {
    /// The `[label]: destination` line at `range`.
    pub(super) fn definition(source: &str, range: Span, url: &str) -> Self {
        let label_end = match source[range.clone()].find("]:") {
            Some(at) => range.start + at,
            None => range.end,
        };
        let label_start = label_end.min(range.start + "[".len());
        let after_colon = range.end.min(label_end + "]:".len());
        Self {
            kind: LinkKind::Definition,
            label: label_start..label_end,
            url: url.into(),
            destination_span: Some(destination(source, after_colon..range.end)),
            range,
        }
    }

    /// The value of an `href` or `src` attribute at `range`.
    fn attribute(source: &str, range: Span) -> Self {
        Self {
            kind: LinkKind::Html,
            label: range.start..range.start,
            url: source[range.clone()].into(),
            destination_span: Some(range.clone()),
            range,
        }
    }

    /// The destination as a path and a fragment. `None` for an external URL.
    pub fn local(&self) -> Option<LocalUrl> {
        LocalUrl::parse(&self.url)
    }

    /// Points the link at another path, keeping its style, fragment and title. A label that shows
    /// the old path is updated too. `None` for a reference link: repoint its definition instead.
    pub fn repoint(&self, doc: &Document, path: &str) -> Option<Vec<Edit>> {
        let written = self.written_path(doc.source())?;
        let old_path = self.local()?.path;
        let new_path = paths::styled_like(&old_path, path);

        let in_angle_brackets = doc.source()[..written.start].ends_with('<');
        let destination = if in_angle_brackets {
            escape::destination_in_angle_brackets(&new_path)
        } else {
            escape::destination(&new_path)
        };
        let mut edits = vec![Edit::replace(written, destination)];
        if let Some(edit) = self.relabel(doc, &old_path, &new_path) {
            edits.push(edit);
        }
        Some(edits)
    }

    /// The edit for a label that spells the old path, as plain text or as one code span.
    fn relabel(&self, doc: &Document, old_path: &str, new_path: &str) -> Option<Edit> {
        // A definition's label is the name by which links find it.
        if self.kind == LinkKind::Definition {
            return None;
        }
        match doc.code_spans_in(&self.label) {
            [] => {
                let label = respell(doc.slice(&self.label), old_path, new_path)?;
                Some(Edit::replace(self.label.clone(), escape::label(&label)))
            }
            [code] if code.range == self.label => {
                let label = respell(doc.slice(&code.inner), old_path, new_path)?;
                Some(Edit::replace(code.inner.clone(), label))
            }
            _ => None,
        }
    }

    /// The written destination without its query and fragment.
    pub fn written_path(&self, source: &str) -> Option<Span> {
        let mut path = self.destination_span.clone()?;
        if let Some(at) = source[path.clone()].find(['#', '?']) {
            path.end = path.start + at;
        }
        Some(path)
    }
}

/// If `label` is a spelling of the old path, such as its bare file name, returns the new path
/// spelled the same way.
fn respell(label: &str, old_path: &str, new_path: &str) -> Option<String> {
    let position = spellings(old_path).iter().position(|old| old == label)?;
    spellings(new_path).into_iter().nth(position)
}

/// The ways in which a label may spell a path, always in the same order.
fn spellings(path: &str) -> Vec<String> {
    let without_dots = path.trim_start_matches("./").trim_start_matches("../");
    let mut spellings = vec![path.to_owned(), without_dots.to_owned()];

    // A name with no dot or hyphen could be an ordinary word.
    let name = paths::name(path.trim_end_matches('/'));
    if name.contains(['.', '-']) {
        spellings.push(name.to_owned());
        spellings.push(format!("{name}/"));
    }
    spellings
}

/// The destination that `range` starts with, without angle brackets.
pub(super) fn destination(source: &str, range: Span) -> Span {
    let text = source[range.clone()].trim_start();
    if let Some(inside) = text.strip_prefix('<') {
        let start = range.end - inside.len();
        return start..start + inside.find('>').unwrap_or(inside.len());
    }
    let start = range.end - text.len();
    start..start + bare_destination_length(text)
}

/// Without angle brackets, a destination ends at white space or at a `)` that it did not open.
fn bare_destination_length(text: &str) -> usize {
    let mut depth = 0;
    let mut is_escaped = false;
    for (at, c) in text.char_indices() {
        match c {
            '(' if !is_escaped => depth += 1,
            ')' if !is_escaped => depth -= 1,
            _ => {}
        }
        if depth < 0 || c.is_ascii_whitespace() {
            return at;
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    text.len()
}

/// The links and images of a piece of HTML, outside its comments.
pub(super) fn in_html(source: &str, html: &Span) -> Vec<Link> {
    let text = &source[html.clone()];
    if !text.contains("href=") && !text.contains("src=") {
        return vec![];
    }

    // Captures the URL of `<a href="…">`, `<img src="…">` or `<source src="…">`. A comment matches
    // too, with no capture, so that the tags inside it are skipped.
    let comment_or_tag = pattern!(
        r#"(?s)<!--.*?-->|<(?:a|img|source)[ \n](?:[^>]*?[ \n])??(?:href|src)=["']([^"'<>]+)["']"#
    );
    comment_or_tag
        .captures_iter(text)
        .filter_map(|tag| tag.get(1))
        .map(|url| Link::attribute(source, html.start + url.start()..html.start + url.end()))
        .collect()
}
