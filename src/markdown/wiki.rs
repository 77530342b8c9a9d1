//! Wiki links: `[[note]]`, `[[note#Heading|label]]` and `![[image.png]]`.

use super::link::{Link, LinkKind};
use super::{Document, holding};
use crate::base::text::pattern;

pub(super) fn links(doc: &Document, source: &str) -> Vec<Link> {
    let mut links = vec![];
    for found in pattern!(r"\[\[[^\[\]\r\n]+\]\]").find_iter(source) {
        let inner = found.start() + "[[".len()..found.end() - "]]".len();
        let text = &source[inner.clone()];
        let (name, label) = text.split_once('|').unwrap_or((text, text));
        // A table needs its pipe escaped.
        let name = name.trim_end_matches(['\\', ' ']);
        // A shell's `[[ -f lid ]]` has a space inside each bracket.
        let is_name = !name.is_empty() && !name.starts_with(' ');
        let is_text = holding(&doc.code_spans, inner.start, |code| &code.range).is_none()
            && holding(&doc.code_blocks, inner.start, |code| &code.range).is_none()
            && holding(&doc.html, inner.start, |html| html).is_none()
            && !source[..found.start()].ends_with('\\');
        if is_name && is_text && !doc.has_link_at(inner.start) {
            links.push(Link {
                range: found.range(),
                label: inner.end - label.len()..inner.end,
                ..Link::plain(
                    LinkKind::Wiki,
                    source,
                    inner.start..inner.start + name.len(),
                )
            });
        }
    }
    links
}
