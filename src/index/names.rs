//! The file names at the start of a cell or a list item, in whatever markup they come.

use crate::base::paths;
use crate::base::text::{Span, trim_range};
use crate::markdown::{Document, Link, LinkKind, escape};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    Code,
    Link { code_label: bool },
}

#[derive(Debug)]
pub struct Name {
    /// Without markup, quotes or escapes. It may be a glob or a brace set.
    pub path: String,
    pub style: Style,
    /// With its markup.
    pub whole: Span,
    /// Where the path itself is written; for a link, its destination. A link by reference has no such place.
    pub written: Option<Span>,
}

impl Name {
    pub fn is_folder(&self) -> bool {
        self.path.ends_with('/')
    }
}

/// What may stand between two names, or dress one.
const JOINERS: [&str; 13] = [
    ",", "/", "+", "&", ";", "·", "and ", "or ", "<br>", "<br/>", "*", "📁", "📄",
];

/// The names that `range` opens with, and where the words after them start.
pub(super) fn marked_up(doc: &Document, range: &Span) -> (Vec<Name>, usize) {
    let (mut names, mut end) = (vec![], range.start);
    loop {
        let mut rest = doc.source()[end..range.end].trim_start();
        while let Some(shorter) = JOINERS.iter().find_map(|joiner| rest.strip_prefix(joiner)) {
            rest = shorter.trim_start();
        }
        let here = range.end - rest.len()..(range.end - rest.len() + 1).min(range.end);
        let link = doc
            .links_in(&here)
            .first()
            .filter(|link| link.kind == LinkKind::Link);
        let name = link.and_then(|link| linked(doc, link)).or_else(|| {
            let span = doc.code_spans_in(&here).first()?;
            Some(unquoted(
                doc,
                Style::Code,
                span.range.clone(),
                span.inner.clone(),
            ))
        });
        match name.filter(|name| name.whole.end <= range.end) {
            Some(name) => {
                end = name.whole.end;
                names.push(name);
            }
            None => {
                return (
                    names,
                    range.end - doc.source()[end..range.end].trim_start_matches('*').len(),
                );
            }
        }
    }
}

/// The names in a cell that has no markup, and where its remark starts. With `spaces` the cell is one name.
pub(super) fn plain(doc: &Document, cell: &Span, spaces: bool) -> (Vec<Name>, usize) {
    let source = doc.source();
    let text = escape::without_comment(doc.slice(cell));
    let is_remark = |(name, _): &(&str, &str)| {
        text.ends_with(')') && (name.ends_with('/') || paths::extension(name).is_some())
    };
    let listed = text
        .split_once(" (")
        .filter(is_remark)
        .map_or(text, |(name, _)| name);
    let (mut names, mut start) = (vec![], cell.start);
    for piece in listed.split(|c| c == ',' && !spaces && !listed.contains('{')) {
        let whole = trim_range(source, start..start + piece.len());
        start += piece.len() + 1;
        let bold = doc
            .slice(&whole)
            .strip_prefix("**")
            .is_some_and(|rest| rest.ends_with("**"));
        let written = if bold {
            whole.start + 2..whole.end - 2
        } else {
            whole.clone()
        };
        let name = unquoted(doc, Style::Plain, whole, written);
        let is_wording =
            name.path.starts_with(['(', '_', '*']) && name.path.ends_with([')', '_', '*']);
        if !name.path.contains(char::is_alphanumeric)
            || is_wording
            || (!spaces && name.path.contains(' '))
        {
            return (vec![], cell.start);
        }
        names.push(name);
    }
    (names, cell.start + listed.len())
}

fn linked(doc: &Document, link: &Link) -> Option<Name> {
    let path = link
        .local()
        .map(|url| url.path)
        .filter(|path| !path.is_empty())?;
    let style = Style::Link {
        code_label: doc.slice(&link.label).starts_with('`'),
    };
    Some(Name {
        path,
        style,
        whole: link.range.clone(),
        written: link.written_path(doc.source()),
    })
}

fn unquoted(doc: &Document, style: Style, whole: Span, mut written: Span) -> Name {
    if doc
        .slice(&written)
        .strip_prefix('"')
        .is_some_and(|rest| rest.ends_with('"'))
    {
        written = written.start + 1..written.end - 1;
    }
    let mut path = doc.slice(&written).replace("\\|", "|");
    if style == Style::Plain {
        path = path.replace("\\_", "_").replace("\\*", "*");
    }
    Name {
        path,
        style,
        whole,
        written: Some(written),
    }
}
