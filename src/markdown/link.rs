//! Links, images and definitions: where the destination is written and what it points to.

use std::slice;

use percent_encoding::percent_decode_str;

use super::destination::{self, Syntax, unescaped_chars};
use super::{Document, escape, html};
use crate::base::paths;
use crate::base::text::{Edit, Span, Text, apply_edits, line_around};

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
        let label_end = match unescaped_chars(&source[range.clone()]).find(|&(_, c)| c == ']') {
            Some((at, _)) => range.start + at,
            None => range.end,
        };
        let label_start = label_end.min(range.start + "[".len());
        let after_colon = range.end.min(label_end + "]:".len());
        Self {
            kind: LinkKind::Definition,
            label: label_start..label_end,
            url: url.into(),
            destination_span: Some(destination::locate(source, after_colon..range.end, url)),
            range,
        }
    }

    /// The value of an `href` or `src` attribute at `range`.
    fn attribute(source: &str, range: Span) -> Self {
        Self {
            kind: LinkKind::Html,
            label: range.start..range.start,
            url: Syntax::Attribute.decode(&source[range.clone()]).into(),
            destination_span: Some(range.clone()),
            range,
        }
    }

    /// The destination as a path and a fragment. `None` for an external URL.
    pub fn local(&self) -> Option<LocalUrl> {
        LocalUrl::parse(&self.url)
    }

    /// Points the link at another path, keeping its style, fragment and title. A label that shows
    /// the old path is updated too. `None` if that cannot be done safely, and for a reference link:
    /// repoint its definition instead.
    pub fn repoint(&self, doc: &Document, path: &str) -> Option<Vec<Edit>> {
        let written = self.written_path(doc.source())?;
        let old = self.local()?;
        // Bytes that are not UTF-8, as in `caf%E9.md`, were lost in decoding.
        if path.contains(char::REPLACEMENT_CHARACTER) {
            return None;
        }
        let new = LocalUrl {
            path: paths::styled_like(&old.path, path),
            fragment: old.fragment,
        };
        let mut edits = vec![self.rewrite(doc, written, &new.path, &new)?];
        edits.extend(self.relabel(doc, &old.path, &new.path));
        Some(edits)
    }

    /// Points the link at another fragment of the same file. `None` as for [`Self::repoint`].
    pub fn set_fragment(&self, doc: &Document, fragment: &str) -> Option<Vec<Edit>> {
        let span = self.destination_span.as_ref()?;
        let hash = self.syntax(doc.source()).find(doc.slice(span), &['#'])?;
        let new = LocalUrl {
            path: self.local()?.path,
            fragment: Some(fragment.to_owned()),
        };
        let written = span.start + hash.end..span.end;
        Some(vec![self.rewrite(doc, written, fragment, &new)?])
    }

    /// The edit that puts `text` in place of one `part` of the destination. `None` unless the
    /// destination decodes to the parser's URL before the edit, and parses to `intended` after it.
    fn rewrite(&self, doc: &Document, part: Span, text: &str, intended: &LocalUrl) -> Option<Edit> {
        let source = doc.source();
        let span = self.destination_span.clone()?;
        let syntax = self.syntax(source);
        let written = doc.slice(&span);
        if written.contains('\n') || syntax.decode(written) != self.url {
            return None;
        }

        let before = &source[span.start..part.start];
        let after = &source[part.end..span.end];
        for spelling in syntax.spellings(text) {
            let Some(url) = syntax.parse(&format!("{before}{spelling}{after}")) else {
                continue;
            };
            let edit = Edit::replace(part.clone(), spelling);
            if LocalUrl::parse(&url).as_ref() == Some(intended) && self.survives(doc, &edit, &url) {
                return Some(edit);
            }
        }
        None
    }

    /// Whether the document has a link to `url` here after `edit`. Only a destination that opens its
    /// line is in doubt, since `1.` or `===` there may start another block.
    fn survives(&self, doc: &Document, edit: &Edit, url: &str) -> bool {
        let line = line_around(doc.source(), edit.range.start);
        let opens_line = line.start > self.range.start
            && doc.source()[line.start..edit.range.start]
                .trim_matches(['>', ' ', '\t'])
                .is_empty();
        let looks_like_marks =
            !edit.text.contains(char::is_alphabetic) || edit.text.starts_with(['~', '[']);
        if !opens_line || !looks_like_marks {
            return true;
        }
        let edited = apply_edits(doc.source(), slice::from_ref(edit));
        let edited = Document::parse(Text::new(edited));
        let here = edited.links_in(&(self.range.start..self.range.start + 1));
        here.iter().any(|link| link.url == url)
    }

    fn syntax(&self, source: &str) -> Syntax {
        match &self.destination_span {
            _ if self.kind == LinkKind::Html => Syntax::Attribute,
            Some(span) if source[..span.start].ends_with('<') => Syntax::Angled,
            _ => Syntax::Bare,
        }
    }

    /// The edit for a label that spells the old path, as plain text or as one code span.
    fn relabel(&self, doc: &Document, old_path: &str, new_path: &str) -> Option<Edit> {
        // A definition's label is the name by which links find it.
        if self.kind == LinkKind::Definition {
            return None;
        }
        // In a label these could open a code span or end a table's cell.
        if new_path.contains(['`', '|']) {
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
        if let Some(mark) = self.syntax(source).find(&source[path.clone()], &['#', '?']) {
            path.end = path.start + mark.start;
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

/// The links and images of a piece of HTML, outside its comments.
pub(super) fn in_html(source: &str, html: &Span) -> Vec<Link> {
    let mut links = vec![];
    for attribute in html::attributes(source, html) {
        let url = &source[attribute.value.clone()];
        // Braces without quotes hold an expression of JSX or of a template.
        let is_url = !url.is_empty()
            && !url.contains(['<', '>'])
            && (attribute.is_quoted || !url.contains(['{', '\\', '“', '”']));
        if is_url
            && attribute.is_named(&["href", "src"])
            && attribute.is_of_tag(&["a", "img", "source"])
        {
            links.push(Link::attribute(source, attribute.value));
        }
    }
    links
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_fragment_leaves_the_path_as_it_is_written() {
        let doc = Document::parse(Text::new("> [a](\n> &#97;.md#old 'T')\n"));
        let edits = doc.links[0].set_fragment(&doc, "new one").unwrap();
        assert_eq!(
            apply_edits(doc.source(), &edits),
            "> [a](\n> &#97;.md#new%20one 'T')\n"
        );
    }
}
