//! Links, images and definitions: where the destination is written and what it points to.

use percent_encoding::percent_decode_str;

use super::{Document, escape};
use crate::base::paths;
use crate::base::text::{Edit, Span, pattern};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkKind {
    Link,
    Image,
    Definition,
    /// An `href` or `src` attribute.
    Html,
}

#[derive(Debug)]
pub struct Link {
    pub kind: LinkKind,
    pub range: Span,
    pub label: Span,
    pub url: String,
    /// The destination in the source, without angle brackets. A link by reference has none: its definition does.
    pub written: Option<Span>,
}

/// A destination in the same tree, percent-decoded.
#[derive(Debug, PartialEq)]
pub struct LocalUrl {
    /// Empty for a link within the page.
    pub path: String,
    pub fragment: Option<String>,
}

impl LocalUrl {
    pub fn parse(url: &str) -> Option<Self> {
        let first = url.split(['/', '#', '?']).next().unwrap_or_default();
        let has_scheme = first.split_once(':').is_some_and(|(scheme, rest)| {
            // `main.rs:12` is a file and a line.
            !scheme.contains('.') || !rest.starts_with(|c: char| c.is_ascii_digit())
        });
        if has_scheme || url.starts_with("//") || url.is_empty() {
            return None;
        }
        let decode = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
        let (address, fragment) = url
            .split_once('#')
            .map_or((url, None), |(a, f)| (a, Some(decode(f))));
        Some(Self {
            path: decode(address.split('?').next().unwrap_or_default()),
            fragment,
        })
    }
}

impl Link {
    pub(super) fn definition(source: &str, range: Span, url: &str) -> Self {
        let colon = source[range.clone()]
            .find("]:")
            .map_or(range.end, |at| range.start + at);
        let written = destination(source, (colon + 2).min(range.end)..range.end);
        let label = (range.start + 1).min(colon)..colon;
        Self {
            kind: LinkKind::Definition,
            range,
            label,
            url: url.into(),
            written: Some(written),
        }
    }

    pub fn local(&self) -> Option<LocalUrl> {
        LocalUrl::parse(&self.url)
    }

    /// Points the link at another path, keeping its style, fragment and title. A label that spells
    /// the old path follows. A link by reference is changed at its definition instead.
    pub fn repoint(&self, doc: &Document, path: &str) -> Option<Vec<Edit>> {
        let (written, old) = (self.written_path(doc.source())?, self.local()?.path);
        let new = paths::styled_like(&old, path);
        let in_brackets = doc.source()[..written.start].ends_with('<');
        let mut edits = vec![Edit::replace(
            written,
            escape::destination(&new, in_brackets),
        )];
        let label = self
            .bare_label(doc)
            .filter(|_| self.kind != LinkKind::Definition);
        if let Some((label, in_code)) = label {
            let spellings = |path: &str| {
                let bare = path.trim_start_matches("./").trim_start_matches("../");
                let name = paths::name(path.trim_end_matches('/'));
                let name = Some(name).filter(|name| name.contains(['.', '-']));
                [
                    Some(path.to_owned()),
                    Some(bare.to_owned()),
                    name.map(str::to_owned),
                    name.map(|name| format!("{name}/")),
                ]
            };
            let spelled = spellings(&old)
                .into_iter()
                .zip(spellings(&new))
                .find(|(old, _)| old.as_deref() == Some(doc.slice(&label)));
            if let Some((_, Some(new))) = spelled {
                edits.push(Edit::replace(
                    label,
                    if in_code { new } else { escape::label(&new) },
                ));
            }
        }
        Some(edits)
    }

    /// The label without its backticks, and whether it had them.
    fn bare_label(&self, doc: &Document) -> Option<(Span, bool)> {
        match doc.code_spans_in(&self.label) {
            [] => Some((self.label.clone(), false)),
            [code] if code.range == self.label => Some((code.inner.clone(), true)),
            _ => None,
        }
    }

    /// The written destination without its query and fragment.
    pub fn written_path(&self, source: &str) -> Option<Span> {
        let written = self.written.clone()?;
        Some(
            written.start
                ..source[written.clone()]
                    .find(['#', '?'])
                    .map_or(written.end, |at| written.start + at),
        )
    }
}

/// The destination that starts `range`.
pub(super) fn destination(source: &str, range: Span) -> Span {
    let rest = source[range.clone()].trim_start();
    let start = range.end - rest.len();
    if let Some(inside) = rest.strip_prefix('<') {
        return start + 1..start + 1 + inside.find('>').unwrap_or(inside.len());
    }
    let (mut depth, mut escaped) = (0, false);
    let length = rest.find(|c: char| {
        match c {
            '(' if !escaped => depth += 1,
            ')' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = c == '\\' && !escaped;
        depth < 0 || c.is_ascii_whitespace()
    });
    start..start + length.unwrap_or(rest.len())
}

/// The links and images of a piece of HTML, outside its comments.
pub(super) fn in_html(source: &str, html: &Span) -> Vec<Link> {
    let text = &source[html.clone()];
    if !text.contains("href=") && !text.contains("src=") {
        return vec![];
    }
    let link = |url: regex::Match| {
        let range = html.start + url.start()..html.start + url.end();
        let (label, written) = (range.start..range.start, Some(range.clone()));
        Link {
            kind: LinkKind::Html,
            range,
            label,
            url: url.as_str().into(),
            written,
        }
    };
    pattern!(
        r#"(?s)<!--.*?-->|<(?:a|img|source)[ \n](?:[^>]*?[ \n])??(?:href|src)=["']([^"'<>]+)["']"#
    )
    .captures_iter(text)
    .filter_map(|tag| tag.get(1))
    .map(link)
    .collect()
}
