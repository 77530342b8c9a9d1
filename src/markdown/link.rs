//! Links, images and definitions: where the destination is written and what it points to.

use std::slice;

use percent_encoding::percent_decode_str;

use super::destination::{self, Syntax, unescaped_chars};
use super::html::Attribute;
use super::{Document, FileAddress, escape};
use crate::base::paths;
use crate::base::text::{Edit, Span, Text, apply_edits, line_around, span_in};

/// How Cursor marks a link to a file of the project.
const CURSOR_SCHEME: &str = "mdc:";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinkKind {
    Link,
    Image,
    /// `[label]: destination`, the target of a reference link.
    Definition,
    /// An attribute such as `href`, `src` or `srcset`.
    Html,
    /// The same of a component, which may do anything with it.
    Prop,
    /// `[[note]]`.
    Wiki,
    /// In the front matter. The label of a plain value is its key.
    Field,
    /// The web address of a repository's file, with no label.
    Address,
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

    /// A link that is just its destination, in which nothing is escaped.
    pub(super) fn plain(kind: LinkKind, source: &str, range: Span) -> Self {
        Self {
            kind,
            label: range.clone(),
            url: source[range.clone()].to_owned(),
            destination_span: Some(range.clone()),
            range,
        }
    }

    /// The value of an attribute at `range`.
    fn attribute(kind: LinkKind, source: &str, range: Span) -> Self {
        Self {
            kind,
            label: range.start..range.start,
            url: Syntax::Attribute.decode(&source[range.clone()]).into(),
            destination_span: Some(range.clone()),
            range,
        }
    }

    /// The destination as a path and a fragment. `None` for an external URL.
    pub fn local(&self) -> Option<LocalUrl> {
        if self.kind != LinkKind::Wiki {
            return LocalUrl::parse(&self.url);
        }
        let parts = self.url.split_once('#');
        Some(LocalUrl {
            path: parts.map_or(&*self.url, |(path, _)| path).to_owned(),
            fragment: parts.map(|(_, fragment)| fragment.to_owned()),
        })
    }

    /// What stands before the path: Cursor's `mdc:`, or the web address of a repository's branch.
    pub fn prefix(&self) -> &str {
        if self.url.starts_with(CURSOR_SCHEME) {
            return CURSOR_SCHEME;
        }
        FileAddress::parse(&self.url).map_or("", |address| address.prefix)
    }

    /// Like [`Self::local`], but also for what follows a prefix.
    pub fn target(&self) -> Option<LocalUrl> {
        match self.prefix() {
            "" => self.local(),
            prefix => LocalUrl::parse(&self.url[prefix.len()..]),
        }
    }

    /// Points the link at another path, keeping its style, fragment and title. A label that shows
    /// the old path is updated too. `None` if that cannot be done safely, and for a reference link:
    /// repoint its definition instead.
    pub fn repoint(&self, doc: &Document, path: &str) -> Option<Vec<Edit>> {
        let mut written = self.written_path(doc.source())?;
        written.start = written.end - doc.slice(&written).strip_prefix(self.prefix())?.len();
        let old = self.target()?;
        // Bytes that are not UTF-8, as in `caf%E9.md`, were lost in decoding.
        if path.contains(char::REPLACEMENT_CHARACTER) {
            return None;
        }
        let new = LocalUrl {
            path: paths::styled_like(&old.path, path),
            fragment: old.fragment,
        };
        let mut edits = vec![self.rewrite(doc, written, &new.path, &new)?];
        let whole = |path: &str| format!("{}{path}", self.prefix());
        let label = self.relabel(doc, &old.path, &new.path);
        edits.extend(label.or_else(|| self.relabel(doc, &whole(&old.path), &whole(&new.path))));
        Some(edits)
    }

    /// Points the link at another fragment of the same file. `None` as for [`Self::repoint`].
    pub fn set_fragment(&self, doc: &Document, fragment: &str) -> Option<Vec<Edit>> {
        let span = self.destination_span.as_ref()?;
        let hash = self.syntax(doc.source()).find(doc.slice(span), &['#'])?;
        let new = LocalUrl {
            path: self.target()?.path,
            fragment: Some(fragment.to_owned()),
        };
        let written = span.start + hash.end..span.end;
        Some(vec![self.rewrite(doc, written, fragment, &new)?])
    }

    /// The edit that puts `text` in place of one `part` of the destination. `None` unless the
    /// destination decodes to the parser's URL before the edit, and parses to `intended` after it.
    fn rewrite(&self, doc: &Document, part: Span, text: &str, intended: &LocalUrl) -> Option<Edit> {
        if matches!(self.kind, LinkKind::Wiki | LinkKind::Field) {
            return self.can_hold(doc, text).then(|| Edit::replace(part, text));
        }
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
            let parsed = url.strip_prefix(self.prefix()).and_then(LocalUrl::parse);
            if parsed.as_ref() == Some(intended) && self.survives(doc, &edit, &url) {
                return Some(edit);
            }
        }
        None
    }

    /// Whether `text` can stand as it is in a wiki link or in YAML, where nothing can be escaped.
    fn can_hold(&self, doc: &Document, text: &str) -> bool {
        let marks = match self.kind {
            LinkKind::Wiki if doc.is_literal(self.range.start) => "/._- ()",
            LinkKind::Wiki => "/._- (),'&+!?@",
            _ => "/._-",
        };
        text.chars()
            .all(|c| c.is_alphanumeric() || marks.contains(c))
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
            _ if matches!(
                self.kind,
                LinkKind::Html | LinkKind::Prop | LinkKind::Address
            ) =>
            {
                Syntax::Attribute
            }
            Some(span) if source[..span.start].ends_with('<') => Syntax::Angled,
            _ => Syntax::Bare,
        }
    }

    /// The edit for a label that spells the old path, as plain text or as one code span.
    fn relabel(&self, doc: &Document, old_path: &str, new_path: &str) -> Option<Edit> {
        // A definition's label is the name by which links find it, and the other kinds show no path.
        if !matches!(self.kind, LinkKind::Link | LinkKind::Image) {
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
        let marks: &[char] = if self.kind == LinkKind::Wiki {
            &['#']
        } else {
            &['#', '?']
        };
        if let Some(mark) = self.syntax(source).find(&source[path.clone()], marks) {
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

/// The links in one attribute of a tag.
pub(super) fn in_attribute(source: &str, attribute: &Attribute) -> Vec<Link> {
    let value = &source[attribute.value.clone()];
    // Braces without quotes hold an expression of JSX or of a template.
    let is_url = !value.is_empty()
        && !value.contains(['<', '>'])
        && (attribute.is_quoted || !value.contains(['{', '\\', '“', '”']));
    if !is_url || !attribute.is_named(&["href", "src", "srcset", "poster", "to", "link", "img"]) {
        return vec![];
    }
    let is_standard = attribute.is_of_tag(&["a", "img", "source", "video", "audio", "track"])
        && attribute.is_named(&["href", "src", "srcset", "poster"]);
    // `<Video>` is a component, and `<VIDEO>` is HTML.
    let is_component =
        attribute.tag.starts_with(char::is_uppercase) && attribute.tag.contains(char::is_lowercase);
    let kind = match (is_component, is_standard) {
        (true, _) => LinkKind::Prop,
        (false, true) => LinkKind::Html,
        (false, false) => return vec![],
    };
    let urls = if attribute.is_named(&["srcset"]) {
        in_source_set(value)
    } else {
        vec![value]
    };
    let link = |url| Link::attribute(kind, source, span_in(source, url));
    urls.into_iter().map(link).collect()
}

/// The URLs in `a.png, b.png 2x`. A comma inside a URL is part of it.
fn in_source_set(value: &str) -> Vec<&str> {
    let mut urls = vec![];
    let mut rest = value.trim_start();
    while let Some(word) = rest.split_whitespace().next() {
        urls.push(word.trim_end_matches(','));
        rest = &rest[word.len()..];
        if !word.ends_with(',') {
            rest = rest.split_once(',').map_or("", |(_, next)| next);
        }
        rest = rest.trim_start();
    }
    // With a template's value in it, the words are no URLs.
    urls.retain(|url| !url.is_empty() && !value.contains('{'));
    urls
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
