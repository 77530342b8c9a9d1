//! Wiki links: `[[note]]`, `[[note#Heading|label]]` and `![[image.png]]`.

use super::link::{Link, LinkKind};
use super::{Document, holding};
use crate::base::text::pattern;

pub(super) fn links(doc: &Document, source: &str) -> Vec<Link> {
    let mut links = vec![];
    // TOML front matter writes a list of tables as `[[name]]`.
    let toml = source
        .strip_prefix("+++")
        .and_then(|rest| rest.find("\n+++"));
    for found in pattern!(r"\[\[[^\[\]\r\n]+\]\]").find_iter(source) {
        let inner = found.start() + "[[".len()..found.end() - "]]".len();
        let text = &source[inner.clone()];
        let (name, label) = text.split_once('|').unwrap_or((text, text));
        // A table needs its pipe escaped.
        let name = name.trim_end_matches(['\\', ' ']);
        // A shell's `[[ -f lid ]]` has a space inside each bracket, and `[[toc]]` is a directive.
        let is_name = !name.is_empty()
            && !name.starts_with(' ')
            && !name.trim_matches('_').eq_ignore_ascii_case("toc");
        let is_text = holding(&doc.code_spans, inner.start, |code| &code.range).is_none()
            && holding(&doc.code_blocks, inner.start, |code| &code.range).is_none()
            && holding(&doc.html, inner.start, |html| html).is_none()
            && toml.is_none_or(|end| inner.start > end)
            && !source[..found.start()].ends_with(is_before_subscript);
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

/// As in `rows[[first]]`. A backslash makes the brackets plain text too.
fn is_before_subscript(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, ')' | '\\')
}

#[cfg(test)]
mod tests {
    use crate::base::text::Text;
    use crate::markdown::Document;

    #[test]
    fn double_brackets_have_other_uses() {
        let source =
            "+++\n[[menu]]\n+++\n\n[[toc]] rows[[first]] \\[[no]] [[ -f lid ]] [[a b#c|d]]";
        let doc = Document::parse(Text::new(source));
        let urls: Vec<&str> = doc.links.iter().map(|link| link.url.as_str()).collect();
        assert_eq!(urls, ["a b#c"]);
    }
}
